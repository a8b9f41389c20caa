//! Day counts, as section 4.16 of the 2006 ISDA definitions gives them.

use super::date::{is_leap, serial_of};
use super::{Date, out_of_order};
use crate::error::Error;
use crate::words::choices;

/// How the days between two dates become years.
///
/// ```
/// use ycurve::{Date, DayCount};
///
/// let (start, end) = (Date::new(2026, 1, 31)?, Date::new(2026, 7, 31)?);
/// assert_eq!(DayCount::Act360.year_fraction(start, end), 181.0 / 360.0);
/// assert_eq!(DayCount::Thirty360Bond.year_fraction(start, end), 0.5);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum DayCount {
    /// Days over 365.
    #[default]
    Act365F = 0,
    /// Days over 360.
    Act360 = 1,
    /// 30/360 bond basis: a start on the 31st is the 30th, and so is an end if the start now is.
    Thirty360Bond = 2,
    /// 30E/360: every 31st is the 30th.
    ThirtyE360 = 3,
    /// The days in each calendar year over that year's length.
    ActActIsda = 4,
}
choices!(DayCount, "day_count": Act365F "ACT/365F", Act360 "ACT/360", Thirty360Bond "30/360",
    ThirtyE360 "30E/360", ActActIsda "ACT/ACT ISDA");

impl DayCount {
    /// The years from `start` to `end`; negative if `end` is the earlier.
    pub fn year_fraction(self, start: Date, end: Date) -> f64 {
        if self == DayCount::ActActIsda && end < start {
            -self.years(end, start)
        } else {
            self.years(start, end)
        }
    }

    /// The formulas. None has a branch that a loop over dates could not vectorise.
    #[inline(always)]
    pub(super) fn years(self, start: Date, end: Date) -> f64 {
        let days = f64::from(end.serial() - start.serial());
        match self {
            DayCount::Act365F => days / 365.0,
            DayCount::Act360 => days / 360.0,
            DayCount::Thirty360Bond => thirty_360(start, end, false),
            DayCount::ThirtyE360 => thirty_360(start, end, true),
            DayCount::ActActIsda => actual_actual(start, end),
        }
    }

    /// The year fraction of a period, which must be positive.
    pub(crate) fn accrual(
        self,
        name: &str,
        index: usize,
        start: Date,
        end: Date,
    ) -> Result<f64, Error> {
        let accrual = self.year_fraction(start, end);
        if accrual > 0.0 { Ok(accrual) } else { Err(out_of_order(name, index, start, end)) }
    }
}

#[inline(always)]
fn thirty_360(start: Date, end: Date, european: bool) -> f64 {
    let ((y1, m1, d1), (y2, m2, d2)) = (start.year_month_day(), end.year_month_day());
    let d2 = if european || d1 >= 30 { d2.min(30) } else { d2 };
    let days = |year: i32, month: u32, day: u32| 360 * year + (30 * month + day) as i32;
    f64::from(days(y2, m2, d2) - days(y1, m1, d1.min(30))) / 360.0
}

#[inline(always)]
fn actual_actual(start: Date, end: Date) -> f64 {
    let (first, last) = (start.year_month_day().0, end.year_month_day().0);
    let share = |days: i32, year: i32| f64::from(days) / if is_leap(year) { 366.0 } else { 365.0 };
    let in_first = serial_of(first + 1, 1, 1).min(end.serial()) - start.serial();
    let in_last = if first < last { end.serial() - serial_of(last, 1, 1) } else { 0 };
    f64::from((last - first - 1).max(0)) + share(in_first, first) + share(in_last, last)
}
