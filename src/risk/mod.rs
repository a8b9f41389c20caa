//! Present values, and exact derivatives to every pillar.
//!
//! A result is loaded onto a [`Tape`] as weights on the segments that it reads, and the weights are
//! pulled back through the fit once. The cost is linear in the cash flows plus the pillars.

pub(crate) mod book;
pub(crate) mod tape;
mod valuation;
mod z_spread;

use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::error::{Error, ErrorKind, check_length};
use crate::vector::Backend;
use crate::words::choices;
use tape::Tape;

/// What deltas are derivatives to. Each is per unit, so multiply by 1e-4 for one basis point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum RiskBasis {
    /// Each pillar's continuous zero rate, the others' held.
    #[default]
    Zero = 0,
    /// Each pillar's value as it was given, in its own compounding and unit.
    Input = 1,
    /// The continuous average forward from the previous pillar, the other periods' held.
    PeriodForward = 2,
}
choices!(RiskBasis, "basis": Zero "zero", Input "input", PeriodForward "period_forward");

/// The words of workspace for risk or a report on a curve of this
/// [capacity](CurveView::required_capacity); 0 past [`MAX_PILLARS`](crate::MAX_PILLARS).
pub const fn workspace_len(capacity: usize) -> usize {
    crate::storage_len(capacity)
}

/// Each call that writes `deltas` needs one slot for each pillar, and [`workspace_len`] words of
/// workspace. It refuses an empty curve, buffers of other sizes and a time off the curve, and then
/// leaves `deltas` untouched.
///
/// At a kink of a shape-preserving method, a delta is the mean of the slopes on the two sides. With
/// `alpha=auto`, alpha is held fixed.
impl CurveView {
    /// The value of `amounts` paid at `times`, by the vector path.
    ///
    /// # Errors
    /// The lists differ in length, an amount is not finite, or a time is off the curve. The error
    /// names the cash flow.
    pub fn present_value(&self, times: &[f64], amounts: &[f64]) -> Result<f64, Error> {
        self.value_on(Backend::active(), times, amounts, None)
    }

    /// The present value, with its derivative to each pillar written to `deltas`.
    ///
    /// # Errors
    /// As for [`present_value`](Self::present_value), or a buffer has the wrong size.
    ///
    /// ```
    /// use ycurve::{Curve, RiskBasis, workspace_len};
    ///
    /// let curve = Curve::<2>::new(&[1.0, 2.0], &[0.04, 0.05], "input=zero".parse()?)?;
    /// let (mut deltas, mut workspace) = ([0.0; 2], [0; workspace_len(2)]);
    /// let value = curve.present_value_risk(&[2.0], &[100.0], RiskBasis::Zero, &mut deltas, &mut workspace)?;
    /// assert_eq!(deltas, [0.0, -2.0 * value]);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn present_value_risk(
        &self,
        times: &[f64],
        amounts: &[f64],
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let mut tape = Tape::for_deltas(self, deltas, workspace)?;
        let value = self.value_on(Backend::active(), times, amounts, Some(&mut tape))?;
        tape.pull_back(basis, deltas)?;
        Ok(value)
    }

    /// The change in present value, to first order, when every pillar's zero rate rises by one basis
    /// point. It is negative for money received. On a spread curve only the base moves.
    ///
    /// # Errors
    /// As for [`present_value`](Self::present_value), or the workspace is too small.
    pub fn dv01(
        &self,
        times: &[f64],
        amounts: &[f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let (deltas, mut tape) = Tape::with_deltas(self, workspace)?;
        self.value_on(Backend::active(), times, amounts, Some(&mut tape))?;
        tape.pull_back_or_shift(RiskBasis::Zero, deltas)?;
        let base = self.layers().next().map_or(0, |layer| layer.pillars.len());
        Ok(1e-4 * deltas.iter().take(base).sum::<f64>())
    }

    /// Writes the derivative of the discount factor at `time` to each pillar.
    pub fn discount_risk(
        &self,
        time: f64,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        let mut tape = Tape::for_deltas(self, deltas, workspace)?;
        tape.load_log(time, -self.try_discount(time)?);
        tape.pull_back(basis, deltas)
    }

    /// Writes the derivative of the zero rate at `time` to each pillar.
    pub fn zero_rate_risk(
        &self,
        time: f64,
        compounding: Compounding,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        self.check_time(time)?;
        self.rate_risk([0.0, time], compounding, basis, deltas, workspace)
    }

    /// Writes the derivative of the forward rate from `start` to `end` to each pillar. If the two are
    /// equal, that is the instantaneous forward.
    pub fn forward_risk(
        &self,
        start: f64,
        end: f64,
        compounding: Compounding,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        self.check_period(start, end)?;
        self.rate_risk([start, end], compounding, basis, deltas, workspace)
    }

    fn rate_risk(
        &self,
        [start, end]: [f64; 2],
        compounding: Compounding,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        let mut tape = Tape::for_deltas(self, deltas, workspace)?;
        let continuous = self.rate(start, end, end - start, Compounding::Continuous);
        let slope = compounding.quote_slope(continuous, end - start);
        tape.load_average(start, end, slope);
        tape.pull_back(basis, deltas)
    }

    /// One bad cash flow spoils the sum, so the flows are searched only once that has happened.
    pub(crate) fn value_on(
        &self,
        backend: Backend,
        times: &[f64],
        amounts: &[f64],
        tape: Option<&mut Tape<'_>>,
    ) -> Result<f64, Error> {
        self.check_built()?;
        check_length("amounts", amounts.len(), times.len())?;
        let value = valuation::value(self, backend, times, amounts, tape.map(Tape::weights));
        if value.is_finite() {
            return Ok(value);
        }
        for (index, (time, amount)) in times.iter().zip(amounts).enumerate() {
            if !amount.is_finite() {
                return Err(Error::at(ErrorKind::NotFinite, "cash flow", index, *amount));
            } else if !(amount * self.discount(*time)).is_finite() {
                return Err(self.why_not_finite("cash flow", index, *time));
            }
        }
        Err(Error::new(ErrorKind::Overflow, "the present value"))
    }
}
