//! The options of a fit: those of any curve, and a few keys more.

use crate::dates::Tenor;
use crate::decimal::read_number;
use crate::error::{Error, ErrorKind, Rule, check_limit, finite};
use crate::math::slices::Parts;
use crate::options::text::MoreKeys;
use crate::options::{Input, Left, Method, Options, Variable};
use crate::reader::Words;
use crate::words::{Number, rate_with_unit, without_suffix};
use core::fmt::{self, Formatter};
use core::str::FromStr;

/// The most knots inside a fitted spline.
pub const MAX_KNOTS: usize = 64;
const MOST_LLFR_WEIGHTS: usize = 8;
/// More than this is a number of basis points that lacks its `bp`.
const MAX_CRA: f64 = 0.01;

/// The options text with the keys that only a fit has: `knots`, `penalty`, `cra`, `smoothing_point` and `llfr`.
///
/// ```
/// use ycurve::{FitOptions, Method, Options};
///
/// let options: FitOptions = "b_spline knots=6M,5,10 penalty=1e-4".parse()?;
/// assert_eq!(options, FitOptions::new(Options::new(Method::BSpline)).with_knots(&[0.5, 5.0, 10.0])?.with_penalty(1e-4));
/// assert_eq!(options.to_string(), "b_spline knots=0.5,5,10 penalty=0.0001");
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// The method, and the keys that any curve has.
    pub options: Options,
    /// For a spline or a formula, the weight of the integral of the forward's squared slope. `None` is 0.
    pub penalty: Option<f64>,
    /// For EIOPA's methods, the credit risk adjustment: a decimal that is taken off each rate.
    pub cra: Option<f64>,
    /// For `eiopa_2027`, the maturity in years after which the curve is extrapolated.
    pub smoothing_point: Option<f64>,
    knots: heapless::Vec<f64, MAX_KNOTS>,
    llfr: heapless::Vec<(f64, f64), MOST_LLFR_WEIGHTS>,
}

impl FitOptions {
    /// These options, and no key of a fit.
    pub fn new(options: Options) -> Self {
        FitOptions { options, ..FitOptions::default() }
    }

    /// Sets the times of a `b_spline`'s knots, between time 0 and the last maturity. With none, they are chosen.
    ///
    /// # Errors
    /// There are more than [`MAX_KNOTS`].
    pub fn with_knots(self, knots: &[f64]) -> Result<Self, Error> {
        check_limit("knots", knots.len(), MAX_KNOTS)?;
        Ok(FitOptions { knots: knots.iter().copied().collect(), ..self })
    }

    /// Sets [`penalty`](Self::penalty).
    #[must_use]
    pub fn with_penalty(self, penalty: f64) -> Self {
        FitOptions { penalty: Some(penalty), ..self }
    }

    /// Sets [`cra`](Self::cra).
    #[must_use]
    pub fn with_cra(self, cra: f64) -> Self {
        FitOptions { cra: Some(cra), ..self }
    }

    /// Sets [`smoothing_point`](Self::smoothing_point).
    #[must_use]
    pub fn with_smoothing_point(self, years: f64) -> Self {
        FitOptions { smoothing_point: Some(years), ..self }
    }

    /// Sets each maturity in the last liquid forward rate of `eiopa_2027`, with its weight. By default all is on the smoothing point.
    ///
    /// # Errors
    /// There are more than 8.
    pub fn with_llfr(self, weights: &[(f64, f64)]) -> Result<Self, Error> {
        check_limit("llfr weights", weights.len(), MOST_LLFR_WEIGHTS)?;
        Ok(FitOptions { llfr: weights.iter().copied().collect(), ..self })
    }

    /// The maturities and weights that were given.
    pub fn llfr(&self) -> &[(f64, f64)] {
        &self.llfr
    }

    fn check_smoothing(&self) -> Result<(), Error> {
        let point = self
            .smoothing_point
            .ok_or_else(|| Rule::NoSmoothingPoint.error(ErrorKind::BadChoice, "smoothing_point"))?;
        if finite("smoothing_point", point)? < 1.0 {
            return Err(Error::parameter("smoothing_point", point, Rule::SmoothingPointRange));
        }
        for (index, (years, _)) in self.llfr.iter().enumerate() {
            if finite("llfr's maturity", *years)? < point
                || self.llfr.part(..index).iter().any(|(other, _)| other == years)
            {
                return Err(Error::parameter("llfr's maturity", *years, Rule::LlfrMaturities));
            }
        }
        let sum = finite("llfr", self.llfr.iter().map(|(_, weight)| weight).sum())?;
        if !self.llfr.is_empty()
            && ((sum - 1.0).abs() > 1e-9 || self.llfr.iter().any(|(_, weight)| *weight < 0.0))
        {
            return Err(Error::parameter("llfr's sum of weights", sum, Rule::LlfrWeights));
        }
        Ok(())
    }

    /// The knots that were given.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Checks the keys of a fit against the method, which need not be a fitted one.
    pub(crate) fn check_keys(&self) -> Result<(), Error> {
        let method = self.options.method;
        let keys = [
            ("knots", !self.knots.is_empty(), method == Method::BSpline),
            ("penalty", self.penalty.is_some(), method == Method::BSpline || method.is_formula()),
            ("cra", self.cra.is_some(), method.is_eiopa()),
            ("smoothing_point", self.smoothing_point.is_some(), method == Method::Eiopa2027),
            ("llfr", !self.llfr.is_empty(), method == Method::Eiopa2027),
        ];
        if let Some((key, ..)) =
            keys.into_iter().find(|(_, is_given, applies)| *is_given && !applies)
        {
            return Err(irrelevant(key));
        }
        let (penalty, cra) = (self.penalty.unwrap_or(0.0), self.cra.unwrap_or(0.0));
        if finite("penalty", penalty)? < 0.0 {
            return Err(Error::parameter("penalty", penalty, Rule::NotNegative));
        }
        if finite("cra", cra)?.abs() > MAX_CRA {
            return Err(Error::parameter("cra", cra, Rule::CraRange));
        }
        let mut before = 0.0;
        for knot in self.knots.iter().copied() {
            if finite("a knot", knot)? <= core::mem::replace(&mut before, knot) {
                return Err(Error::parameter("a knot", knot, Rule::KnotRange));
            }
        }
        Ok(())
    }

    /// Checks all that does not depend on the quotes.
    pub(crate) fn check_for_fit(&self) -> Result<(), Error> {
        let Options { method, on, left, right, input, .. } = self.options;
        if !method.is_fitted() {
            return Err(Error::unsupported(Rule::NeedsFittedMethod));
        }
        self.options.validate()?;
        if on != Variable::LogDiscount
            || left == Left::Error
            || (method == Method::Eiopa2027 && right.is_some())
        {
            return Err(Error::unsupported(Rule::FitEnds));
        }
        if !matches!(input, Input::Discount | Input::Zero) {
            return Err(Error::unsupported(Rule::FitInput));
        }
        self.check_keys()?;
        if method == Method::Eiopa2027 { self.check_smoothing() } else { Ok(()) }
    }

    /// Reads the options, among which may stand the keys of a market.
    pub(crate) fn read<'a>(words: Words<'a>, more: MoreKeys<'_, 'a>) -> Result<FitOptions, Error> {
        let mut fit = FitOptions::default();
        fit.options = Options::read(words, &mut |key, words| {
            Ok(fit.read_value(key, words)? || more(key, words)?)
        })?;
        fit.check_keys()?;
        Ok(fit)
    }

    /// Returns false if the key is not one of a fit's.
    fn read_value(&mut self, key: &str, words: &mut Words<'_>) -> Result<bool, Error> {
        let refuse = |word: &str| Rule::BadFitValue.error(ErrorKind::BadChoice, word);
        let refuse_years = |word: &str| Rule::BadSmoothingValue.error(ErrorKind::BadChoice, word);
        let was_given = if key.eq_ignore_ascii_case("penalty") {
            let value = words.values();
            self.penalty.replace(read_number(value).ok_or_else(|| refuse(value))?).is_some()
        } else if key.eq_ignore_ascii_case("cra") {
            let value = words.values();
            let rate = rate_with_unit(value).or_else(|| read_number(value));
            self.cra.replace(rate.ok_or_else(|| refuse(value))?).is_some()
        } else if key.eq_ignore_ascii_case("knots") {
            let list = words.values().split([',', ';']).map(str::trim);
            check_limit("knots", list.clone().count(), MAX_KNOTS)?;
            let knots = list.map(|word| years(word).ok_or_else(|| refuse(word)));
            !core::mem::replace(&mut self.knots, knots.collect::<Result<_, _>>()?).is_empty()
        } else if key.eq_ignore_ascii_case("smoothing_point") {
            let value = words.values();
            self.smoothing_point.replace(years(value).ok_or_else(|| refuse_years(value))?).is_some()
        } else if key.eq_ignore_ascii_case("llfr") {
            let list = words.values().split([',', ';']).map(str::trim);
            check_limit("llfr weights", list.clone().count(), MOST_LLFR_WEIGHTS)?;
            let weights =
                list.map(|word| weighted_maturity(word).ok_or_else(|| refuse_years(word)));
            !core::mem::replace(&mut self.llfr, weights.collect::<Result<_, _>>()?).is_empty()
        } else {
            return Ok(false);
        };
        if was_given { Err(Error::new(ErrorKind::RepeatedKey, key)) } else { Ok(true) }
    }
}

pub(crate) fn irrelevant(key: &str) -> Error {
    Rule::NotFitKey.error(ErrorKind::IrrelevantKey, key)
}

/// A number of years, or a tenor.
fn years(word: &str) -> Option<f64> {
    let of_tenor = || {
        let (months, days) = word.parse::<Tenor>().ok()?.months_and_days();
        Some(f64::from(months) / 12.0 + f64::from(days) / 365.0)
    };
    read_number(without_suffix(word, "y").unwrap_or(word)).or_else(of_tenor)
}

fn weighted_maturity(word: &str) -> Option<(f64, f64)> {
    let (maturity, weight) = word.split_once(':')?;
    Some((
        years(maturity.trim())?,
        rate_with_unit(weight.trim()).or_else(|| read_number(weight.trim()))?,
    ))
}

impl FromStr for FitOptions {
    type Err = Error;

    /// Reads the options text of any method.
    fn from_str(text: &str) -> Result<FitOptions, Error> {
        FitOptions::read(Words::new(text), &mut |_, _| Ok(false))
    }
}

/// Writes each key that is set, with a space before it.
pub(crate) fn write_keys(
    f: &mut Formatter<'_>,
    knots: &[f64],
    penalty: Option<f64>,
    cra: Option<f64>,
) -> fmt::Result {
    for (index, knot) in knots.iter().enumerate() {
        write!(f, "{}{}", if index == 0 { " knots=" } else { "," }, Number(*knot))?;
    }
    penalty.map_or(Ok(()), |penalty| write!(f, " penalty={}", Number(penalty)))?;
    cra.map_or(Ok(()), |cra| write!(f, " cra={}", Number(cra)))
}

/// The same for the keys of `eiopa_2027`.
pub(crate) fn write_smoothing(
    f: &mut Formatter<'_>,
    point: Option<f64>,
    llfr: &[(f64, f64)],
) -> fmt::Result {
    point.map_or(Ok(()), |point| write!(f, " smoothing_point={}", Number(point)))?;
    for (index, (years, weight)) in llfr.iter().enumerate() {
        write!(
            f,
            "{}{}:{}",
            if index == 0 { " llfr=" } else { "," },
            Number(*years),
            Number(*weight)
        )?;
    }
    Ok(())
}

impl fmt::Display for FitOptions {
    /// Prints the method and each key that is set. Parsing the text gives the same options.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.options.fmt(f)?;
        write_keys(f, &self.knots, self.penalty, self.cra)?;
        write_smoothing(f, self.smoothing_point, &self.llfr)
    }
}

/// How many knots so many maturities get. It grows as their square root, as McCulloch proposed.
pub(super) fn chosen_knots(maturities: usize) -> usize {
    maturities.isqrt().saturating_sub(1).min(maturities.saturating_sub(3)).min(MAX_KNOTS)
}
