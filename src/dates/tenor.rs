//! Tenors, and adding one to a date.

use super::date::{Date, month_length};
use crate::error::{Error, ErrorKind, Rule};
use crate::words::choices;

/// A length of calendar time. Its text is a whole number and `D`, `W`, `M` or `Y`, in any letter case.
///
/// Several units add up if they descend, as in `1Y6M`. `5Y5Y` and `6M1Y` mean forward starts, and are
/// refused.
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
    /// Months and then days, both of one sign, such as `1M2W`.
    MonthsAndDays(i32, i32),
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
        let refusal = || Error::new(ErrorKind::BadTenor, text.trim());
        let (sign, unsigned) = match text.trim().split_at_checked(1) {
            Some(("-", rest)) => (-1, rest),
            Some(("+", rest)) => (1, rest),
            _ => (1, text.trim()),
        };
        let mut parts = unsigned
            .split_inclusive(|letter: char| letter.is_ascii_alphabetic())
            .map(|part| Tenor::of_one_unit(sign, part).ok_or_else(refusal));
        let mut last = parts.next().ok_or_else(refusal)??;
        let mut total = last;
        for part in parts {
            let part = part?;
            if part.unit_rank() >= last.unit_rank() {
                return Err(refusal().detail(Rule::ForwardStart as u32));
            }
            (total, last) = (total.plus(part).ok_or_else(refusal)?, part);
        }
        Ok(total)
    }
}

impl Tenor {
    /// Reads digits and one unit, such as `18M`.
    fn of_one_unit(sign: i64, text: &str) -> Option<Tenor> {
        let mut letters = text.chars();
        let unit = letters.next_back()?.to_ascii_uppercase();
        let digits = letters.as_str().trim();
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let count = i32::try_from(sign * digits.parse::<i64>().ok()?).ok()?;
        match unit {
            'D' => Some(Tenor::Days(count)),
            'W' => Some(Tenor::Weeks(count)),
            'M' => Some(Tenor::Months(count)),
            'Y' => Some(Tenor::Years(count)),
            _ => None,
        }
    }

    /// Higher for a longer last unit.
    fn unit_rank(self) -> u8 {
        match self {
            Tenor::Days(_) | Tenor::MonthsAndDays(..) => 0,
            Tenor::Weeks(_) => 1,
            Tenor::Months(_) => 2,
            Tenor::Years(_) => 3,
        }
    }

    /// The whole months, and then the days.
    pub(crate) fn months_and_days(self) -> (i32, i32) {
        match self {
            Tenor::Days(days) => (0, days),
            Tenor::Weeks(weeks) => (0, weeks.saturating_mul(7)),
            Tenor::Months(months) => (months, 0),
            Tenor::Years(years) => (years.saturating_mul(12), 0),
            Tenor::MonthsAndDays(months, days) => (months, days),
        }
    }

    fn plus(self, other: Tenor) -> Option<Tenor> {
        let (first, second) = (self.months_and_days(), other.months_and_days());
        Some(match (first.0.checked_add(second.0)?, first.1.checked_add(second.1)?) {
            (0, days) => Tenor::Days(days),
            (months, 0) => Tenor::Months(months),
            (months, days) => Tenor::MonthsAndDays(months, days),
        })
    }
}

impl core::fmt::Display for Tenor {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Tenor::Days(count) => write!(f, "{count}D"),
            Tenor::Weeks(count) => write!(f, "{count}W"),
            Tenor::Months(count) => write!(f, "{count}M"),
            Tenor::Years(count) => write!(f, "{count}Y"),
            Tenor::MonthsAndDays(0, days) => write!(f, "{days}D"),
            Tenor::MonthsAndDays(months, days) => {
                write!(f, "{months}M{}D", i64::from(*days) * i64::from(months.signum()))
            }
        }
    }
}

impl Date {
    /// The date a tenor later, or earlier for a negative one. It is not moved off a weekend or holiday.
    ///
    /// # Errors
    /// The result is out of range.
    pub fn add_tenor(self, tenor: Tenor, month_end: MonthEnd) -> Result<Date, Error> {
        let (months, days) = tenor.months_and_days();
        let moved = if months == 0 { self } else { self.add_months(months, month_end)? };
        Date::from_serial(moved.serial().saturating_add(days))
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
