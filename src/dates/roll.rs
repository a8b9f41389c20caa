//! Moving a date onto a business day.

use super::calendar::Calendar;
use super::date::Date;
use super::tenor::{MonthEnd, Tenor};
use crate::error::Error;
use crate::words::choices;

/// What becomes of a date that is not a business day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Roll {
    /// It stays.
    #[default]
    Unadjusted = 0,
    /// The next business day.
    Following = 1,
    /// The next business day, unless that is in the next month; then the one before.
    ModifiedFollowing = 2,
    /// The business day before.
    Preceding = 3,
    /// The business day before, unless that is in the month before; then the next.
    ModifiedPreceding = 4,
}
choices!(Roll, "roll": Unadjusted "unadjusted", Following "following", ModifiedFollowing "modified_following",
    Preceding "preceding", ModifiedPreceding "modified_preceding");

impl Calendar {
    /// The date itself if it is a business day, and otherwise where the roll takes it.
    ///
    /// # Errors
    /// The date or the result is outside the calendar's years.
    #[inline]
    pub fn roll(&self, date: Date, roll: Roll) -> Result<Date, Error> {
        if roll == Roll::Unadjusted || self.is_business_day(date)? {
            return Ok(date);
        }
        let step = if matches!(roll, Roll::Following | Roll::ModifiedFollowing) { 1 } else { -1 };
        let rolled = self.nearest_business_day(date, step)?;
        let modified = matches!(roll, Roll::ModifiedFollowing | Roll::ModifiedPreceding);
        if modified && rolled.year_month_day().1 != date.year_month_day().1 {
            return self.nearest_business_day(date, -step);
        }
        Ok(rolled)
    }

    /// The date a tenor later, rolled. Days in a tenor are calendar days.
    ///
    /// With [`MonthEnd::Keep`] and a tenor in months or years, a date with no business day after it in
    /// its month goes to the last business day of the new month. With no roll, that rule is for a
    /// month's last calendar day, as in [`Date::add_tenor`].
    ///
    /// # Errors
    /// The date or the result is outside the calendar's years.
    pub fn add_tenor(
        &self,
        date: Date,
        tenor: Tenor,
        roll: Roll,
        month_end: MonthEnd,
    ) -> Result<Date, Error> {
        if roll == Roll::Unadjusted {
            return date.add_tenor(tenor, month_end);
        }
        let later = date.add_tenor(tenor, MonthEnd::Ignore)?;
        if self.keeps_month_end(date, tenor, month_end)? {
            return self.roll(later.month_end(), Roll::Preceding);
        }
        self.roll(later, roll)
    }

    /// Whether the end-of-month rule applies to whole tenors from this date.
    pub(crate) fn keeps_month_end(
        &self,
        date: Date,
        tenor: Tenor,
        month_end: MonthEnd,
    ) -> Result<bool, Error> {
        let (months, days) = tenor.months_and_days();
        if month_end == MonthEnd::Ignore || months == 0 || days != 0 {
            return Ok(false);
        }
        Ok(date >= self.roll(date.month_end(), Roll::Preceding)?)
    }

    /// Holidays come a few together, so a walk is quicker than a search.
    fn nearest_business_day(&self, mut date: Date, step: i32) -> Result<Date, Error> {
        while !self.is_business_day(date)? {
            date = Date::from_serial(date.serial() + step)?;
        }
        Ok(date)
    }
}
