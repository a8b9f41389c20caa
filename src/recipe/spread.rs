//! A base curve plus a spread.

use super::{Recipe, sealed};
use crate::curve::{Curve, CurveView};
use crate::error::{Error, Rule, finite};
use crate::options::{Input, Options};

/// The capacity that a curve's fixed part takes up when it joins another's storage.
pub(crate) const JOINING_CAPACITY: usize = 4;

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
    let capacity = base.capacity_of_layers()
        + spread.capacity_of_layers()
        + JOINING_CAPACITY
        + super::capacity_for(clock);
    curve.check_capacity(capacity)?;
    let middle = curve.append(0, base);
    let words = curve.append(middle, spread);
    let header = curve.header_mut()?;
    (header.earliest, header.latest) = (earliest, latest);
    curve.seal(words, capacity, clock)
}
