//! Queries by date.

use super::CurveView;
use super::layout::Header;
use crate::dates::{Clock, Moment};
use crate::error::{Error, ErrorKind, check_length};
use crate::options::choice::Choice;
use crate::{Compounding, Date, DayCount};

impl Clock {
    pub(crate) fn write(self, header: &mut Header) {
        (header.reference, header.day_count) =
            (self.reference.map_or(0, Date::serial), self.day_count.code());
    }
}

/// A dated curve turns a date into a time by its own day count, and then answers as any curve does.
/// A query gives NaN if the curve has no reference date, or if the date is before it.
impl CurveView {
    /// The date of time 0, if the curve has one.
    pub fn reference_date(&self) -> Option<Date> {
        self.clock().reference
    }

    /// The day count that turns dates into times, if the curve has a reference date.
    pub fn day_count(&self) -> Option<DayCount> {
        self.reference_date().map(|_| self.clock().day_count)
    }

    /// Gives a curve that was built on times a reference date, so that it can be queried by date.
    ///
    /// # Errors
    /// The curve is empty.
    pub fn set_reference_date(
        &mut self,
        reference: Date,
        day_count: DayCount,
    ) -> Result<(), Error> {
        self.check_built()?;
        Clock { reference: Some(reference), day_count }.write(self.header_mut()?);
        Ok(())
    }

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
    /// It is NaN unless the period accrues some time.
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

    /// Writes the discount factor on each date, by the vector path.
    ///
    /// # Errors
    /// As for [`discount_batch`](Self::discount_batch).
    pub fn discount_on_batch(&self, dates: &[Date], out: &mut [f64]) -> Result<(), Error> {
        check_length("out", out.len(), dates.len())?;
        let clock = self.clock();
        for (slot, date) in out.iter_mut().zip(dates) {
            *slot = date.time(clock);
        }
        self.discount_in_place(out).map_err(|error| {
            let date = dates.get(error.index);
            date.and_then(|date| self.checked_time("query", error.index, *date).err())
                .unwrap_or(error)
        })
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
        check_length("out", out.len(), dates.len())?;
        let clock = self.clock();
        self.fill(
            out,
            |curve, i| curve.zero_rate(dates[i].time(clock), compounding),
            |i| self.check_date(dates[i]),
        )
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
        check_length("out", out.len(), dates.len())?;
        let clock = self.clock();
        self.fill(
            out,
            |curve, i| curve.instantaneous_forward(dates[i].time(clock)),
            |i| self.check_date(dates[i]),
        )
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
        check_length("ends", ends.len(), starts.len())?;
        check_length("out", out.len(), starts.len())?;
        let forward = |i: usize| self.try_forward_on(starts[i], ends[i], day_count, compounding);
        self.fill(out, |_, i| forward(i).unwrap_or(f64::NAN), |i| forward(i).map(|_| ()))
    }

    pub(crate) fn try_forward_on(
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
        let accrual = day_count.accrual("end", usize::MAX, start, end)?;
        let growth = self.forward(from, to, Compounding::Continuous) * (to - from);
        Ok(compounding.quote(growth / accrual, accrual))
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

    pub(crate) fn clock(&self) -> Clock {
        self.header().map_or(Clock::NONE, |header| Clock {
            reference: Date::checked(header.reference),
            day_count: DayCount::from_code(header.day_count).unwrap_or_default(),
        })
    }
}
