//! Dates, tenors and day counts.

use super::arguments::call;
use super::{OpaqueCalendar, PlainError, Status};
use crate::dates::{Date, DayCount, DayCountTerms, MonthEnd};
use crate::error::{Error, ErrorKind};
use crate::words::Choice;
use core::ffi::c_char;

/// Days over 365.
pub const YC_ACT_365F: u32 = 0;
/// Days over 360.
pub const YC_ACT_360: u32 = 1;
/// 30/360 bond basis.
pub const YC_30_360_BOND: u32 = 2;
/// 30E/360.
pub const YC_30E_360: u32 = 3;
/// ACT/ACT ISDA.
pub const YC_ACT_ACT_ISDA: u32 = 4;
/// ACT/ACT ICMA, which needs a coupon period.
pub const YC_ACT_ACT_ICMA: u32 = 5;
/// Business days over 252, which needs a calendar.
pub const YC_BUSINESS_252: u32 = 6;
/// 30/360 US, with its rule for February.
pub const YC_30_360_US: u32 = 7;
/// 30E/360 ISDA.
pub const YC_30E_360_ISDA: u32 = 8;

const _: () = assert!(
    YC_ACT_365F == DayCount::Act365F as u32
        && YC_ACT_360 == DayCount::Act360 as u32
        && YC_30_360_BOND == DayCount::Thirty360Bond as u32
        && YC_30E_360 == DayCount::ThirtyE360 as u32
        && YC_ACT_ACT_ISDA == DayCount::ActActIsda as u32
        && YC_ACT_ACT_ICMA == DayCount::ActActIcma as u32
        && YC_BUSINESS_252 == DayCount::Business252 as u32
        && YC_30_360_US == DayCount::Thirty360Us as u32
        && YC_30E_360_ISDA == DayCount::ThirtyE360Isda as u32
);

/// Writes the serial number of a date. The month runs from 1 to 12.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_make(
    year: i32,
    month: u32,
    day: u32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe { call(error, |a| a.put("out", out, || Ok(Date::new(year, month, day)?.serial()))) }
}

/// Writes the year, month and day of a serial number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_split(
    date: i32,
    year: *mut i32,
    month: *mut u32,
    day: *mut u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface. Each pointer is checked before any is written.
    unsafe {
        call(error, |a| {
            a.output("year", year, 1)?;
            a.output("month", month, 1)?;
            a.output("day", day, 1)?;
            (*year, *month, *day) = Date::from_serial(date)?.year_month_day();
            Ok(())
        })
    }
}

/// Writes the date a tenor later. The tenor is text such as "2D", "1w", "1Y6M" or "-10Y", and
/// `month_end` is a `YC_MONTH_END_`. The result is not moved off a weekend or holiday.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_add_tenor(
    date: i32,
    tenor: *const c_char,
    month_end: u32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                let tenor = a.text("tenor", tenor, ErrorKind::BadTenor)?.parse()?;
                Ok(Date::from_serial(date)?
                    .add_tenor(tenor, MonthEnd::from_code(month_end)?)?
                    .serial())
            })
        })
    }
}

/// The years from `start` to `end` under a day count; negative if `end` is the earlier. It is NaN for a
/// day count that needs `yc_year_fraction_with`.
#[unsafe(no_mangle)]
pub extern "C" fn yc_year_fraction(day_count: u32, start: i32, end: i32) -> f64 {
    match (DayCount::from_code(day_count), Date::checked(start), Date::checked(end)) {
        (Ok(day_count), Some(start), Some(end)) => day_count.year_fraction(start, end),
        _ => f64::NAN,
    }
}

/// What some day counts need beside two dates. Zero it, and set the fields that yours needs.
#[repr(C)]
pub struct PlainDayCountTerms {
    /// For `YC_ACT_ACT_ICMA`: the start of a regular coupon period, of whole months. For a first stub
    /// it is the period that ends with the stub, and for a last stub the one that starts with it.
    pub coupon_start: i32,
    /// That period's end.
    pub coupon_end: i32,
    /// For `YC_30E_360_ISDA`: the maturity, whose day stays as it is in February.
    pub maturity: i32,
    /// Must be 0.
    pub reserved_date: i32,
    /// For `YC_BUSINESS_252`.
    pub calendar: *const OpaqueCalendar,
    /// Must be 0.
    pub reserved: [u64; 3],
}

/// Writes the years from `start` to `end` under any day count. `terms` may be null if it needs none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_year_fraction_with(
    day_count: u32,
    start: i32,
    end: i32,
    terms: *const PlainDayCountTerms,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                let mut typed = DayCountTerms::new();
                if let [terms] = a.input("terms", terms, usize::from(!terms.is_null()))? {
                    if terms.reserved_date != 0 || terms.reserved != [0; 3] {
                        return Err(Error::new(ErrorKind::BadChoice, "reserved"));
                    }
                    if (terms.coupon_start, terms.coupon_end) != (0, 0) {
                        typed = typed.with_coupon_period(
                            Date::from_serial(terms.coupon_start)?,
                            Date::from_serial(terms.coupon_end)?,
                        );
                    }
                    typed.maturity = (terms.maturity != 0)
                        .then(|| Date::from_serial(terms.maturity))
                        .transpose()?;
                    typed.calendar = a.optional_calendar(terms.calendar)?;
                }
                DayCount::from_code(day_count)?.year_fraction_with(
                    Date::from_serial(start)?,
                    Date::from_serial(end)?,
                    &typed,
                )
            })
        })
    }
}

/// Writes the day count that a name means, such as "A/360", "Actual/365 (Fixed)" or "Bond Basis".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_day_count_parse(
    text: *const c_char,
    out: *mut u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                Ok(a.text("text", text, ErrorKind::UnknownName)?.parse::<DayCount>()?.code())
            })
        })
    }
}

/// Writes the serial number of a date in ISO form, such as "2025-09-15".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_parse(
    text: *const c_char,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                Ok(a.text("text", text, ErrorKind::BadDate)?.parse::<Date>()?.serial())
            })
        })
    }
}

/// The day of the week, from 1 for Monday to 7 for Sunday; 0 if it is no date.
#[unsafe(no_mangle)]
pub extern "C" fn yc_date_weekday(date: i32) -> u32 {
    Date::checked(date).map_or(0, Date::weekday)
}

/// Writes the third Wednesday of a month.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_third_wednesday(
    year: i32,
    month: u32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| a.put("out", out, || Ok(Date::third_wednesday(year, month)?.serial())))
    }
}

/// Writes the third Wednesday of the month that a futures code names, such as "Z25". A year of one digit
/// means the first such month that is no more than three months before that of `today`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_date_from_futures_code(
    code: *const c_char,
    today: i32,
    out: *mut i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                let code = a.text("code", code, ErrorKind::BadDate)?;
                Ok(Date::from_futures_code(code, Date::from_serial(today)?)?.serial())
            })
        })
    }
}
