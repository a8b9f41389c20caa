//! Queries by date.

use super::request::{Moments, Query};
use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::dates::{Date, DayCount, Moment};
use crate::error::{Error, ErrorKind};

/// A dated curve turns a date into a time by its own day count, and then answers as any curve does.
/// A query gives NaN if the curve has no reference date, or if the date is before it.
impl CurveView {
    /// The time of a date, in years.
    pub fn time_on(&self, date: Date) -> f64 {
        date.time(self.clock())
    }

    /// The discount factor on a date.
    pub fn discount_on(&self, date: Date) -> f64 {
        self.discount(self.time_on(date))
    }

    /// The zero rate to a date, on the curve's day count.
    pub fn zero_rate_on(&self, date: Date, compounding: Compounding) -> f64 {
        self.zero_rate_in(self.time_on(date), compounding)
    }

    /// The instantaneous forward on a date.
    pub fn instantaneous_forward_on(&self, date: Date) -> f64 {
        self.instantaneous_forward(self.time_on(date))
    }

    /// The forward rate between two dates, accruing on `day_count`. With simple compounding and the
    /// index's day count, it is the index's projected fixing.
    ///
    /// It is NaN unless the period accrues some time. Business/252 is on the curve's own calendar.
    pub fn forward_on(
        &self,
        start: Date,
        end: Date,
        day_count: DayCount,
        compounding: Compounding,
    ) -> f64 {
        self.try_forward_on(start, end, day_count, compounding).unwrap_or(f64::NAN)
    }

    /// Says why a query on a date would give NaN.
    ///
    /// # Errors
    /// The curve is empty or has no reference date; or the date is before that, or beyond a closed end.
    pub fn check_date(&self, date: Date) -> Result<(), Error> {
        self.checked_time("query", usize::MAX, date).map(|_| ())
    }

    /// Writes the discount factor on each date.
    ///
    /// # Errors
    /// As for [`discount_batch`](Self::discount_batch).
    pub fn discount_on_batch(&self, dates: &[Date], out: &mut [f64]) -> Result<(), Error> {
        self.fill_checked(Query::Discount(moments(dates)), &[dates.len()], out)
    }

    /// Writes the zero rate to each date.
    ///
    /// # Errors
    /// As for [`discount_batch`](Self::discount_batch).
    pub fn zero_rate_on_batch(
        &self,
        dates: &[Date],
        compounding: Compounding,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_checked(Query::ZeroRate(moments(dates), compounding), &[dates.len()], out)
    }

    /// Writes the instantaneous forward on each date.
    ///
    /// # Errors
    /// As for [`discount_batch`](Self::discount_batch).
    pub fn instantaneous_forward_on_batch(
        &self,
        dates: &[Date],
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_checked(Query::InstantaneousForward(moments(dates)), &[dates.len()], out)
    }

    /// Writes the forward rate over each period. For a schedule, pass `&dates[..n]` and `&dates[1..]`.
    ///
    /// # Errors
    /// As for [`discount_batch`](Self::discount_batch).
    pub fn forward_on_batch(
        &self,
        starts: &[Date],
        ends: &[Date],
        day_count: DayCount,
        compounding: Compounding,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let query = Query::ForwardOn([starts, ends].map(Date::serials), day_count, compounding);
        self.fill_checked(query, &[starts.len(), ends.len()], out)
    }

    pub(super) fn try_forward_on(
        &self,
        start: Date,
        end: Date,
        day_count: DayCount,
        compounding: Compounding,
    ) -> Result<f64, Error> {
        let (from, to) = (
            self.checked_time("query", usize::MAX, start)?,
            self.checked_time("query", usize::MAX, end)?,
        );
        let accrual = day_count.accrual(self.calendar(), "end", usize::MAX, [start, end])?;
        Ok(self.rate(from, to, accrual, compounding))
    }

    pub(crate) fn checked_time(&self, name: &str, index: usize, date: Date) -> Result<f64, Error> {
        self.check_built()?;
        let clock = self.clock();
        if clock.reference.is_none() {
            return Err(Error::new(ErrorKind::NoReferenceDate, "curve"));
        }
        let time = clock.checked_time(name, index, date)?;
        self.check_item(name, index, time).map(|()| time)
    }
}

fn moments(dates: &[Date]) -> Moments<'_> {
    Moments::Dates(Date::serials(dates))
}
