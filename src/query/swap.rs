//! The annuity and par rate of a swap on dates.
//!
//! A schedule is its start date and then each period's end. Each period pays at its end.

use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::dates::{Date, DayCount};
use crate::error::{Error, Rule};

impl CurveView {
    /// The value of one unit a year, paid on a schedule and discounted on this curve.
    ///
    /// `schedule` is the start date and then each period's end.
    ///
    /// # Errors
    /// The curve is empty or not dated; there are fewer than two dates; a period accrues no time; or
    /// a payment is off the curve.
    pub fn annuity(&self, schedule: &[Date], day_count: DayCount) -> Result<f64, Error> {
        self.value_of(schedule, &|index, start, end| {
            day_count.accrual(self.calendar(), "date", index, [start, end])
        })
    }

    /// The fixed rate at which a swap is worth nothing, discounting on this curve and projecting the
    /// floating rate on `projection`, which may be the same curve.
    ///
    /// Each floating rate runs over its own period, so the floating day count cancels out.
    ///
    /// # Errors
    /// Those of [`annuity`](Self::annuity), for either schedule and either curve.
    pub fn par_rate(
        &self,
        projection: &CurveView,
        fixed_schedule: &[Date],
        fixed_day_count: DayCount,
        floating_schedule: &[Date],
    ) -> Result<f64, Error> {
        let floating = self.value_of(floating_schedule, &|index, start, end| {
            DayCount::Act365F.accrual(None, "date", index, [start, end])?;
            let (from, to) = (
                projection.checked_time("date", index - 1, start)?,
                projection.checked_time("date", index, end)?,
            );
            Ok(projection.forward(from, to, Compounding::Simple) * (to - from))
        })?;
        Ok(floating / self.annuity(fixed_schedule, fixed_day_count)?)
    }

    /// The value of what `amount` says each period pays, given the index of its end.
    fn value_of(
        &self,
        schedule: &[Date],
        amount: &dyn Fn(usize, Date, Date) -> Result<f64, Error>,
    ) -> Result<f64, Error> {
        if schedule.len() < 2 {
            return Err(Error::unsupported(Rule::EmptyLeg));
        }
        let mut value = 0.0;
        for (index, period) in (1..).zip(schedule.windows(2)) {
            value += amount(index, period[0], period[1])?
                * self.discount(self.checked_time("date", index, period[1])?);
        }
        Ok(value)
    }
}
