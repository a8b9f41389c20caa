//! The options of a fit: those of any curve, and three keys more.

use crate::dates::Tenor;
use crate::error::{Error, ErrorKind, FIT_KEY, Rule, check_limit, finite};
use crate::options::{Input, Left, Method, Options, Variable};
use crate::words::{Number, rate_with_unit, without_suffix};
use core::fmt::{self, Formatter, Write};
use core::str::FromStr;

/// The most knots inside a fitted spline.
pub const MAX_KNOTS: usize = 64;
pub(crate) const LONGEST_OPTIONS: usize = 1536;
/// More than this is a number of basis points that lacks its `bp`.
const MAX_CRA: f64 = 0.01;

/// The options text with the keys that only a fit has: `knots`, `penalty` and `cra`.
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
    /// For `b_spline`, the weight of the integral of the forward's squared slope. `None` is 0.
    pub penalty: Option<f64>,
    /// For `eiopa`, the credit risk adjustment: a decimal that is taken off each rate.
    pub cra: Option<f64>,
    knots: heapless::Vec<f64, MAX_KNOTS>,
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

    /// The knots that were given.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// Checks the keys of a fit against the method, which need not be a fitted one.
    pub(crate) fn check_keys(&self) -> Result<(), Error> {
        let keys = [
            ("knots", !self.knots.is_empty(), Method::BSpline),
            ("penalty", self.penalty.is_some(), Method::BSpline),
            ("cra", self.cra.is_some(), Method::Eiopa),
        ];
        if let Some((key, ..)) =
            keys.into_iter().find(|(_, given, method)| *given && *method != self.options.method)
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
        let is_formula = matches!(method, Method::NelsonSiegel | Method::Svensson);
        if on != Variable::LogDiscount || left == Left::Error || (is_formula && right.is_some()) {
            return Err(Error::unsupported(Rule::FitEnds));
        }
        if !matches!(input, Input::Discount | Input::Zero) {
            return Err(Error::unsupported(Rule::FitInput));
        }
        self.check_keys()
    }

    /// Returns false if the key is not one of a fit's.
    fn set(&mut self, key: &str, value: &str) -> Result<bool, Error> {
        let refuse = |word: &str| Error::new(ErrorKind::BadChoice, word).detail(FIT_KEY);
        let was_given = if key.eq_ignore_ascii_case("penalty") {
            self.penalty.replace(value.parse().map_err(|_| refuse(value))?).is_some()
        } else if key.eq_ignore_ascii_case("cra") {
            let rate = rate_with_unit(value).or_else(|| value.parse().ok());
            self.cra.replace(rate.ok_or_else(|| refuse(value))?).is_some()
        } else if key.eq_ignore_ascii_case("knots") {
            let (was_given, words) =
                (!self.knots.is_empty(), value.split([',', ';']).map(str::trim));
            check_limit("knots", words.clone().count(), MAX_KNOTS)?;
            self.knots = words
                .map(|word| years(word).ok_or_else(|| refuse(word)))
                .collect::<Result<_, _>>()?;
            was_given
        } else {
            return Ok(false);
        };
        if was_given { Err(Error::new(ErrorKind::RepeatedKey, key)) } else { Ok(true) }
    }
}

pub(crate) fn irrelevant(key: &str) -> Error {
    Error::new(ErrorKind::IrrelevantKey, key).detail(FIT_KEY)
}

/// A number of years, or a tenor.
fn years(word: &str) -> Option<f64> {
    let of_tenor = || {
        let (months, days) = word.parse::<Tenor>().ok()?.months_and_days();
        Some(f64::from(months) / 12.0 + f64::from(days) / 365.0)
    };
    without_suffix(word, "y").unwrap_or(word).parse().ok().or_else(of_tenor)
}

/// The text before its last word, and that word.
fn split_last_word(text: &str) -> (&str, &str) {
    let text = text.trim_end();
    text.rsplit_once(char::is_whitespace).unwrap_or(("", text))
}

impl FromStr for FitOptions {
    type Err = Error;

    /// Reads the options text of any method.
    fn from_str(text: &str) -> Result<FitOptions, Error> {
        let (mut fit, mut others) =
            (FitOptions::default(), heapless::String::<LONGEST_OPTIONS>::new());
        // Between two `=` stand one key's value, and the next key.
        let mut runs = text.split('=').peekable();
        let mut key = None;
        while let Some(run) = runs.next() {
            let (value, next_key) =
                if runs.peek().is_some() { split_last_word(run) } else { (run, "") };
            let written = match key.replace(next_key) {
                None => others.write_str(value),
                Some(key) if fit.set(key, value.trim())? => Ok(()),
                Some(key) => write!(others, " {key}={value}"),
            };
            written.map_err(|_| {
                Error::of(ErrorKind::TooMany, "bytes of options", text.len() as f64)
                    .against(LONGEST_OPTIONS as f64)
            })?;
        }
        fit.options = others.parse()?;
        fit.check_keys()?;
        Ok(fit)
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

impl fmt::Display for FitOptions {
    /// Prints the method and each key that is set. Parsing the text gives the same options.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.options.fmt(f)?;
        write_keys(f, &self.knots, self.penalty, self.cra)
    }
}
