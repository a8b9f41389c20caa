//! A base curve plus a spread, and the spread that gives cash flows a price.

use super::{Curve, CurveView, Recipe, sealed};
use crate::error::{Error, ErrorKind, Rule, finite};
use crate::math::exp::exp_one;
use crate::math::root::Search;
use crate::{Input, Options};

/// The capacity that a curve's fixed part takes up when it joins another's storage.
pub(super) const JOINING_CAPACITY: usize = 4;

/// The recipe for a base curve plus a spread: a basis curve or a credit curve.
///
/// Continuous zero rates and forwards add, so discount factors multiply. The result holds copies of
/// both, and answers every query. Its pillars, and so its deltas, are the base's and then the spread's.
/// The capacity needed is that of the two, plus 4.
///
/// # Errors
/// Building refuses an empty curve, a constant that is not finite, two curves with different
/// reference dates or day counts, and two whose closed ends leave no time in common.
///
/// ```
/// use ycurve::{Curve, Spread};
///
/// let base = Curve::<2>::new(&[1.0, 5.0], &[0.04, 0.05], "input=zero".parse()?)?;
/// let credit = Curve::<8>::build(&Spread::constant(&base, 0.01))?;
/// assert!((credit.zero_rate(5.0) - 0.06).abs() < 1e-15);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Spread<'a> {
    base: &'a CurveView,
    over: Over<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Over<'a> {
    Curve(&'a CurveView),
    Constant(f64),
}

impl<'a> Spread<'a> {
    /// `base` plus a curve with its own pillars and method, whose rates are the spreads.
    pub fn new(base: &'a CurveView, spread: &'a CurveView) -> Self {
        Spread { base, over: Over::Curve(spread) }
    }

    /// `base` plus one continuously compounded spread, which is one more pillar, at time 1.
    pub fn constant(base: &'a CurveView, spread: f64) -> Self {
        Spread { base, over: Over::Constant(spread) }
    }
}

impl Recipe for Spread<'_> {}

impl sealed::Build for Spread<'_> {
    fn build_in(&self, curve: &mut CurveView) -> Result<(), Error> {
        match self.over {
            Over::Curve(spread) => join(curve, self.base, spread),
            Over::Constant(rate) => join_constant(curve, self.base, rate),
        }
    }
}

#[inline(never)]
fn join_constant(curve: &mut CurveView, base: &CurveView, rate: f64) -> Result<(), Error> {
    let options = Options::default().with_input(Input::Zero);
    join(curve, base, &Curve::<1>::new(&[1.0], &[finite("spread", rate)?], options)?)
}

fn join(curve: &mut CurveView, base: &CurveView, spread: &CurveView) -> Result<(), Error> {
    let (first, second) = (base.check_built()?, spread.check_built()?);
    let clock = base.clock().shared_with(spread.clock())?;
    let (earliest, latest) = (first.earliest.max(second.earliest), first.latest.min(second.latest));
    if earliest > latest {
        return Err(Error::unsupported(Rule::CommonRange));
    }
    let capacity = base.required_capacity() + spread.required_capacity() + JOINING_CAPACITY;
    curve.check_capacity(capacity)?;
    let middle = curve.append(0, base);
    let words = curve.append(middle, spread);
    let header = curve.header_mut()?;
    (header.earliest, header.latest) = (earliest, latest);
    clock.write(header);
    curve.seal(words, capacity)
}

impl CurveView {
    /// The constant, continuously compounded spread over this curve at which the cash flows are worth
    /// `price`.
    ///
    /// Cash flows of both signs can have several such spreads; the search goes outward from 0 and
    /// stops at the first.
    ///
    /// # Errors
    /// Those of [`present_value`](Self::present_value); a price that is not finite; or
    /// [`NoSpread`](ErrorKind::NoSpread) if none lies within 10,000% of zero.
    pub fn z_spread(&self, times: &[f64], amounts: &[f64], price: f64) -> Result<f64, Error> {
        self.present_value(times, amounts)?;
        finite("price", price)?;
        let mut excess = |spread: f64| {
            let value = |(time, amount): (&f64, &f64)| {
                amount * self.discount(*time) * exp_one(-spread * time)
            };
            times.iter().zip(amounts).map(value).sum::<f64>() - price
        };
        let search = Search { guess: 0.0, step: 1e-3, limit: 100.0, tolerance: 0.0 };
        search
            .nearest_root(&mut excess)
            .ok_or_else(|| Error::of(ErrorKind::NoSpread, "price", price))
    }
}
