//! What a batch is asked, and the scalar call that answers one slot of it.

use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::dates::{Date, DayCount};
use crate::error::{Error, ErrorKind};

/// Where a batch's times come from. A list has one for each slot.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "only `internals` shows it")]
pub enum Moments<'a> {
    Times(&'a [f64]),
    /// The times are in the slots that their results replace.
    InPlace,
    /// Serial numbers. One that is no date gives NaN.
    Dates(&'a [i32]),
}

#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "only `internals` shows it")]
pub enum Query<'a> {
    Discount(Moments<'a>),
    InstantaneousForward(Moments<'a>),
    ZeroRate(Moments<'a>, Compounding),
    /// From the first times to the second.
    Forward([Moments<'a>; 2], Compounding),
    /// From the first dates to the second, accruing on the day count.
    ForwardOn([&'a [i32]; 2], DayCount, Compounding),
}

impl Moments<'_> {
    #[inline(always)]
    fn time(self, curve: &CurveView, index: usize, held: f64) -> Result<f64, Error> {
        match self {
            Moments::Times(times) => Ok(times.get(index).map_or(held, |time| *time)),
            Moments::InPlace => Ok(held),
            Moments::Dates(serials) => curve.checked_time("query", index, date(serials, index)?),
        }
    }
}

impl Query<'_> {
    /// Fills one slot, and keeps the batch's first error in `outcome`. It is inlined, so that firmware
    /// links only the query that it asks.
    #[inline(always)]
    pub(super) fn answer(
        self,
        curve: &CurveView,
        index: usize,
        slot: &mut f64,
        outcome: &mut Result<(), Error>,
    ) {
        let answer = self.value(curve, index, *slot);
        *slot = answer.unwrap_or(f64::NAN);
        if let (Ok(()), Err(error)) = (&outcome, answer) {
            *outcome = Err(if error.kind == ErrorKind::EmptyCurve {
                error
            } else {
                Error { index, ..error }
            });
        }
    }

    #[inline(always)]
    fn value(self, curve: &CurveView, index: usize, held: f64) -> Result<f64, Error> {
        let time = match self {
            Query::Discount(at)
            | Query::InstantaneousForward(at)
            | Query::ZeroRate(at, _)
            | Query::Forward([at, _], _) => at.time(curve, index, held)?,
            Query::ForwardOn([starts, _], ..) => Moments::Dates(starts).time(curve, index, held)?,
        };
        let value = match self {
            Query::Discount(_) => curve.discount(time),
            Query::InstantaneousForward(_) => curve.instantaneous_forward(time),
            Query::ZeroRate(_, compounding) => curve.zero_rate_in(time, compounding),
            Query::Forward([_, ends], compounding) => {
                curve.try_forward(time, ends.time(curve, index, held)?, compounding)?
            }
            Query::ForwardOn([starts, ends], day_count, compounding) => {
                let (start, end) = (date(starts, index)?, date(ends, index)?);
                curve.try_forward_on(start, end, day_count, compounding)?
            }
        };
        if value.is_nan() { Err(curve.why_not_finite("query", index, time)) } else { Ok(value) }
    }
}

fn date(serials: &[i32], index: usize) -> Result<Date, Error> {
    Date::from_serial(serials.get(index).copied().unwrap_or_default())
}
