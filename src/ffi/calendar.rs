//! Calendars and rolls.

use super::arguments::{Arguments, Output, call};
use super::{OpaqueCalendar, PlainError, Status};
use crate::dates::{Calendar, Date, MonthEnd, Roll};
use crate::error::{Error, ErrorKind, Rule, check_room};
use crate::words::Choice;
use core::ffi::c_char;

/// The bytes that a calendar needs. It never grows in a later release.
pub const YC_CALENDAR_SIZE: usize = 6144;
const _: () = assert!(size_of::<Calendar>() <= YC_CALENDAR_SIZE);

impl Arguments {
    pub(super) unsafe fn calendar<'a>(
        &self,
        name: &str,
        calendar: *const OpaqueCalendar,
    ) -> Result<&'a Calendar, Error> {
        // SAFETY: the caller's contract. The first word vouches for the rest.
        unsafe {
            let tagged = self
                .input(name, calendar.cast::<u64>(), 1)?
                .iter()
                .all(|word| Calendar::is_tag(*word));
            let whole = self.input(name, calendar.cast::<Calendar>(), usize::from(tagged))?;
            whole.first().ok_or_else(|| Error::unsupported(Rule::NoCalendar))
        }
    }

    pub(super) unsafe fn optional_calendar<'a>(
        &self,
        calendar: *const OpaqueCalendar,
    ) -> Result<Option<&'a Calendar>, Error> {
        // SAFETY: the caller's contract.
        (!calendar.is_null()).then(|| unsafe { self.calendar("calendar", calendar) }).transpose()
    }

    /// Claims a calendar that is to be changed.
    unsafe fn changed_calendar(
        &self,
        calendar: *mut OpaqueCalendar,
    ) -> Result<Output<Calendar>, Error> {
        // SAFETY: the caller's contract.
        unsafe { self.calendar("calendar", calendar) }?;
        self.output("calendar", calendar.cast(), 1)
    }
}

/// Makes a calendar in `size` bytes, which are at least `YC_CALENDAR_SIZE`.
///
/// `names` is one of "weekends", "sofr", "us_government_bond", "federal_reserve", "target", "uk", "japan",
/// "switzerland", "canada", "australia", "sydney", "rits" and "brazil", or a usual alias; or several with "+" between, which
/// are joined. Each is valid from 2000 to 2099, but "weekends" on any date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_init(
    calendar: *mut OpaqueCalendar,
    size: usize,
    names: *const c_char,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            check_room("calendar", size, YC_CALENDAR_SIZE)?;
            a.put("calendar", calendar.cast::<Calendar>(), || {
                a.text("names", names, ErrorKind::UnknownName)?.parse()
            })
        })
    }
}

/// Closes `calendar` on each day that `other` is closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_join(
    calendar: *mut OpaqueCalendar,
    other: *const OpaqueCalendar,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (own, other) = (a.changed_calendar(calendar)?, a.calendar("other", other)?);
            own.open().iter_mut().for_each(|own| own.join(other));
            Ok(())
        })
    }
}

/// Makes days holidays. They are from 2000 to 2099, in any order. A refusal changes none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_add_holidays(
    calendar: *mut OpaqueCalendar,
    dates: *const i32,
    count: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (own, dates) = (a.changed_calendar(calendar)?, a.dates("date", dates, count)?);
            own.open().iter_mut().try_for_each(|own| own.change(dates, false))
        })
    }
}

/// Makes days business days, even at a weekend.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_remove_holidays(
    calendar: *mut OpaqueCalendar,
    dates: *const i32,
    count: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (own, dates) = (a.changed_calendar(calendar)?, a.dates("date", dates, count)?);
            own.open().iter_mut().try_for_each(|own| own.change(dates, true))
        })
    }
}

/// Writes 1 for a business day, and 0 for any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_is_business_day(
    calendar: *const OpaqueCalendar,
    date: i32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                a.calendar("calendar", calendar)?
                    .is_business_day(Date::from_serial(date)?)
                    .map(i32::from)
            })
        })
    }
}

/// Writes the date itself if it is a business day, and otherwise where a `YC_ROLL_` takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_roll(
    calendar: *const OpaqueCalendar,
    date: i32,
    roll: u32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                Ok(a.calendar("calendar", calendar)?
                    .roll(Date::from_serial(date)?, Roll::from_code(roll)?)?
                    .serial())
            })
        })
    }
}

/// Writes the business day that is `days` of them after a date, or before it if `days` is negative. With 0,
/// it is the first on or after the date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_add_business_days(
    calendar: *const OpaqueCalendar,
    date: i32,
    days: i32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                Ok(a.calendar("calendar", calendar)?
                    .add_business_days(Date::from_serial(date)?, days)?
                    .serial())
            })
        })
    }
}

/// Writes the date a tenor later, rolled. With `YC_MONTH_END_KEEP` and a tenor in months or years, a month's
/// last business day goes to the last business day of the new month.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_add_tenor(
    calendar: *const OpaqueCalendar,
    date: i32,
    tenor: *const c_char,
    roll: u32,
    month_end: u32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                let (date, tenor) = (
                    Date::from_serial(date)?,
                    a.text("tenor", tenor, ErrorKind::BadTenor)?.parse()?,
                );
                let (roll, month_end) = (Roll::from_code(roll)?, MonthEnd::from_code(month_end)?);
                Ok(a.calendar("calendar", calendar)?
                    .add_tenor(date, tenor, roll, month_end)?
                    .serial())
            })
        })
    }
}

/// Writes the number of business days from `start` up to the day before `end`; negative if `end` is the earlier.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_calendar_business_days_between(
    calendar: *const OpaqueCalendar,
    start: i32,
    end: i32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                a.calendar("calendar", calendar)?
                    .business_days_between(Date::from_serial(start)?, Date::from_serial(end)?)
            })
        })
    }
}

/// Writes the `YC_ROLL_` that a name means, such as "Modified Following" or "MF".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_roll_parse(
    text: *const c_char,
    out: *mut u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                Ok(a.text("text", text, ErrorKind::UnknownName)?.parse::<Roll>()?.code())
            })
        })
    }
}
