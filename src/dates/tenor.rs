//! Tenors, and adding one to a date.

use super::Date;
use super::date::month_length;
use crate::error::{Error, ErrorKind};
use crate::options::choice::choices;

/// A length of calendar time. Its text is a whole number and `D`, `W`, `M` or `Y`, in any letter case.
///
/// ```
/// use ycurve::{Date, MonthEnd};
///
/// let date = Date::new(2026, 2, 28)?;
/// assert_eq!(date.add_tenor("1m".parse()?, MonthEnd::Ignore)?, Date::new(2026, 3, 28)?);
/// assert_eq!(date.add_tenor("1M".parse()?, MonthEnd::Keep)?, Date::new(2026, 3, 31)?);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tenor {
    /// Calendar days.
    Days(i32),
    /// Weeks.
    Weeks(i32),
    /// Months.
    Months(i32),
    /// Years.
    Years(i32),
}

/// The end-of-month rule, for tenors in months or years.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum MonthEnd {
    /// The day of the month stays, unless the new month is too short for it.
    #[default]
    Ignore = 0,
    /// The last day of a month goes to the last day of the new month.
    Keep = 1,
}
choices!(MonthEnd, "month_end": Ignore "ignore", Keep "keep");

impl core::str::FromStr for Tenor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Tenor, Error> {
        let mut letters = text.trim().chars();
        let unit = letters.next_back().map(|unit| unit.to_ascii_uppercase());
        match (letters.as_str().trim_end().parse(), unit) {
            (Ok(count), Some('D')) => Ok(Tenor::Days(count)),
            (Ok(count), Some('W')) => Ok(Tenor::Weeks(count)),
            (Ok(count), Some('M')) => Ok(Tenor::Months(count)),
            (Ok(count), Some('Y')) => Ok(Tenor::Years(count)),
            _ => Err(Error::new(ErrorKind::BadTenor, text)),
        }
    }
}

impl core::fmt::Display for Tenor {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Tenor::Days(count) => write!(f, "{count}D"),
            Tenor::Weeks(count) => write!(f, "{count}W"),
            Tenor::Months(count) => write!(f, "{count}M"),
            Tenor::Years(count) => write!(f, "{count}Y"),
        }
    }
}

impl Date {
    /// The date a tenor later, or earlier for a negative one. It is not moved off a weekend or holiday.
    ///
    /// # Errors
    /// The result is out of range.
    pub fn add_tenor(self, tenor: Tenor, month_end: MonthEnd) -> Result<Date, Error> {
        let add_days = |days: i32| Date::from_serial(self.serial().saturating_add(days));
        match tenor {
            Tenor::Days(days) => add_days(days),
            Tenor::Weeks(weeks) => add_days(weeks.saturating_mul(7)),
            Tenor::Months(months) => self.add_months(months, month_end),
            Tenor::Years(years) => self.add_months(years.saturating_mul(12), month_end),
        }
    }

    fn add_months(self, months: i32, month_end: MonthEnd) -> Result<Date, Error> {
        let (year, month, day) = self.year_month_day();
        let to_the_end = month_end == MonthEnd::Keep && day == month_length(year, month);
        let total = (12 * year + month as i32 - 1).saturating_add(months);
        let (year, month) = (total.div_euclid(12), total.rem_euclid(12) as u32 + 1);
        let length = month_length(year, month);
        Date::new(year, month, if to_the_end { length } else { day.min(length) })
    }
}
