//! Queries at one time or over one period.

use super::CurveView;
use super::layout::{Header, Layers, role};
use crate::Compounding;
use crate::error::{Error, ErrorKind, is_time};

impl Header {
    #[inline(always)]
    pub(crate) fn covers(&self, time: f64) -> bool {
        self.earliest <= time && time <= self.latest
    }
}

/// Gives every NaN the same bits, which arithmetic does not do from one processor to the next.
#[inline(always)]
pub(crate) fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}

/// Each query gives NaN for a time that is negative, infinite, NaN or beyond a closed end. Its `try_`
/// form gives the reason instead.
impl CurveView {
    /// The discount factor at `time`. At a pillar given as a discount factor, it is that very number.
    #[inline(always)]
    pub fn discount(&self, time: f64) -> f64 {
        self.simple()
            .and_then(|simple| simple.discount(time))
            .unwrap_or_else(|| self.any_discount(time))
    }

    #[inline(never)]
    pub(crate) fn any_discount(&self, time: f64) -> f64 {
        self.open().map_or(f64::NAN, |curve| curve.discount(time))
    }

    /// The continuously compounded zero rate at `time`. At time 0 it is the limit: the forward there.
    pub fn zero_rate(&self, time: f64) -> f64 {
        self.open().map_or(f64::NAN, |curve| curve.zero_rate(time, Compounding::Continuous))
    }

    /// The zero rate at `time` in any compounding.
    pub fn zero_rate_in(&self, time: f64, compounding: Compounding) -> f64 {
        self.open().map_or(f64::NAN, |curve| curve.zero_rate(time, compounding))
    }

    /// The instantaneous forward at `time`, continuously compounded. Where it jumps, it is the value
    /// just after.
    pub fn instantaneous_forward(&self, time: f64) -> f64 {
        self.open().map_or(f64::NAN, |curve| curve.instantaneous_forward(time))
    }

    /// The forward rate from `start` to `end`. It is NaN if `end` is the earlier; if the two are
    /// equal, it is the instantaneous forward.
    ///
    /// ```
    /// # use ycurve::{Compounding, Curve, Options};
    /// let curve = Curve::<4>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
    /// assert!((curve.forward(1.0, 2.0, Compounding::Simple) - (0.98 / 0.96 - 1.0)).abs() < 1e-15);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn forward(&self, start: f64, end: f64, compounding: Compounding) -> f64 {
        self.open().map_or(f64::NAN, |curve| curve.forward(start, end, compounding))
    }

    /// What the forward jumps by at `time`, leaving out turns: the move that the curve implies for a
    /// meeting there. A jump within 1e-9 years counts as there.
    pub fn meeting_jump(&self, time: f64) -> f64 {
        if !self.covers(time) {
            return f64::NAN;
        }
        let layers = self.layers().filter(|layer| layer.header.role != role::TURNS);
        canonical(layers.fold(0.0, |sum, layer| sum + layer.table.jump(time)))
    }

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

    #[inline]
    pub(crate) fn covers(&self, time: f64) -> bool {
        self.header().is_some_and(|header| header.covers(time))
    }
}

impl Layers<'_> {
    pub(crate) fn average_forward(self, start: f64, end: f64) -> f64 {
        canonical(self.fold(0.0, |sum, layer| sum + layer.average_forward(start, end)))
    }
}
