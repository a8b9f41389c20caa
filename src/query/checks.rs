//! Why a query has no answer.

use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::error::{Error, ErrorKind, is_time};

impl CurveView {
    /// [`discount`](Self::discount), or why there is none.
    ///
    /// # Errors
    /// Those of [`check_time`](Self::check_time).
    pub fn try_discount(&self, time: f64) -> Result<f64, Error> {
        self.check_time(time).map(|()| self.discount(time))
    }

    /// [`zero_rate_in`](Self::zero_rate_in), or why there is none.
    ///
    /// # Errors
    /// Those of [`check_time`](Self::check_time).
    pub fn try_zero_rate(&self, time: f64, compounding: Compounding) -> Result<f64, Error> {
        self.check_time(time).map(|()| self.zero_rate_in(time, compounding))
    }

    /// [`instantaneous_forward`](Self::instantaneous_forward), or why there is none.
    ///
    /// # Errors
    /// Those of [`check_time`](Self::check_time).
    pub fn try_instantaneous_forward(&self, time: f64) -> Result<f64, Error> {
        self.check_time(time).map(|()| self.instantaneous_forward(time))
    }

    /// [`forward`](Self::forward), or why there is none.
    ///
    /// # Errors
    /// Those of [`check_time`](Self::check_time), or `end` is before `start`.
    pub fn try_forward(
        &self,
        start: f64,
        end: f64,
        compounding: Compounding,
    ) -> Result<f64, Error> {
        self.check_period(start, end).map(|()| self.forward(start, end, compounding))
    }

    /// Says why a query at `time` would give NaN.
    ///
    /// # Errors
    /// The curve is empty; or the time is negative, not finite, or beyond a closed end.
    pub fn check_time(&self, time: f64) -> Result<(), Error> {
        self.check_item("query", usize::MAX, time)
    }

    pub(crate) fn check_period(&self, start: f64, end: f64) -> Result<(), Error> {
        self.check_time(start)?;
        self.check_time(end)?;
        if start <= end {
            Ok(())
        } else {
            Err(Error::of(ErrorKind::NotIncreasing, "end", end).against(start))
        }
    }

    /// [`check_time`](Self::check_time) for one item of a list.
    pub(crate) fn check_item(&self, name: &str, index: usize, time: f64) -> Result<(), Error> {
        let header = self.check_built()?;
        if header.covers(time) {
            Ok(())
        } else if is_time(time) {
            let end = if time < header.earliest { header.earliest } else { header.latest };
            Err(Error::at(ErrorKind::OutOfRange, name, index, time).against(end))
        } else {
            Err(Error::at(ErrorKind::BadTime, name, index, time))
        }
    }

    /// The reason for a result that is not finite: the time, or else overflow.
    #[cold]
    pub(crate) fn why_not_finite(&self, name: &str, index: usize, time: f64) -> Error {
        let checked = self.check_item(name, index, time);
        checked.err().unwrap_or_else(|| Error::at(ErrorKind::Overflow, name, index, time))
    }
}
