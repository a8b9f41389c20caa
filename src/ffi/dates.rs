//! Dates, queries by date, and swaps.

use super::arguments::{call, view};
use super::query::compounded;
use super::{OpaqueCurve, PlainError, Status};
use crate::curve::CurveView;
use crate::dates::{Date, DayCount, MonthEnd};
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

const _: () = assert!(
    YC_ACT_365F == DayCount::Act365F as u32
        && YC_ACT_360 == DayCount::Act360 as u32
        && YC_30_360_BOND == DayCount::Thirty360Bond as u32
        && YC_30E_360 == DayCount::ThirtyE360 as u32
        && YC_ACT_ACT_ISDA == DayCount::ActActIsda as u32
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

/// The years from `start` to `end` under a day count; negative if `end` is the earlier.
#[unsafe(no_mangle)]
pub extern "C" fn yc_year_fraction(day_count: u32, start: i32, end: i32) -> f64 {
    match (DayCount::from_code(day_count), Date::checked(start), Date::checked(end)) {
        (Ok(day_count), Some(start), Some(end)) => day_count.year_fraction(start, end),
        _ => f64::NAN,
    }
}

/// Gives a curve that was built on times a reference date, so that it can be queried by date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_set_reference_date(
    curve: *mut OpaqueCurve,
    reference: i32,
    day_count: u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.built(curve)?
                .open_curve()
                .set_reference_date(Date::from_serial(reference)?, DayCount::from_code(day_count)?)
        })
    }
}

/// Writes the curve's reference date and day count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_reference_date(
    curve: *const OpaqueCurve,
    reference: *mut i32,
    day_count: *mut u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface. Each pointer is checked before either is written.
    unsafe {
        call(error, |a| {
            a.output("reference", reference, 1)?;
            a.output("day_count", day_count, 1)?;
            let clock = a.curve("curve", curve)?.clock();
            let date =
                clock.reference.ok_or_else(|| Error::new(ErrorKind::NoReferenceDate, "curve"))?;
            (*reference, *day_count) = (date.serial(), clock.day_count.code());
            Ok(())
        })
    }
}

unsafe fn on(
    curve: *const OpaqueCurve,
    date: i32,
    query: impl FnOnce(&CurveView, Date) -> f64,
) -> f64 {
    // SAFETY: the caller's contract.
    Date::checked(date).map_or(f64::NAN, |date| query(unsafe { view(curve) }, date))
}

/// The time of a date, in years, by the curve's day count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_time_on(curve: *const OpaqueCurve, date: i32) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { on(curve, date, CurveView::time_on) }
}

/// The discount factor on a date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_discount_on(curve: *const OpaqueCurve, date: i32) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { on(curve, date, CurveView::discount_on) }
}

/// The zero rate to a date, on the curve's day count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_zero_rate_on(
    curve: *const OpaqueCurve,
    date: i32,
    compounding: u32,
) -> f64 {
    // SAFETY: the contract of the C interface.
    compounded(compounding, |compounding| unsafe {
        on(curve, date, |curve, date| curve.zero_rate_on(date, compounding))
    })
}

/// The instantaneous forward on a date.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_instantaneous_forward_on(curve: *const OpaqueCurve, date: i32) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { on(curve, date, CurveView::instantaneous_forward_on) }
}

/// The forward rate between two dates, accruing on `day_count`. With `YC_COMPOUNDING_SIMPLE` and the
/// index's day count, it is the index's projected fixing. NaN unless the period accrues some time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_forward_on(
    curve: *const OpaqueCurve,
    start: i32,
    end: i32,
    day_count: u32,
    compounding: u32,
) -> f64 {
    // SAFETY: the contract of the C interface.
    let curve = unsafe { view(curve) };
    match (Date::checked(start), Date::checked(end), DayCount::find(day_count)) {
        (Some(start), Some(end), Some(day_count)) => compounded(compounding, |compounding| {
            curve.forward_on(start, end, day_count, compounding)
        }),
        _ => f64::NAN,
    }
}

/// Says why a query on a date would give NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_check_date(
    curve: *const OpaqueCurve,
    date: i32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe { call(error, |a| a.curve("curve", curve)?.check_date(Date::from_serial(date)?)) }
}

/// Writes the value of one unit a year, paid on a schedule of `count` dates: the start, and then each
/// period's end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_annuity(
    curve: *const OpaqueCurve,
    schedule: *const i32,
    count: usize,
    day_count: u32,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                a.curve("curve", curve)?
                    .annuity(a.dates("date", schedule, count)?, DayCount::from_code(day_count)?)
            })
        })
    }
}

/// Writes the fixed rate at which a swap is worth nothing, discounting on `curve` and projecting on
/// `projection`, which may be the same curve. Schedules are as for `yc_annuity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_par_rate(
    curve: *const OpaqueCurve,
    projection: *const OpaqueCurve,
    fixed_schedule: *const i32,
    fixed_count: usize,
    fixed_day_count: u32,
    floating_schedule: *const i32,
    floating_count: usize,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                let (fixed, floating) = (
                    a.dates("date", fixed_schedule, fixed_count)?,
                    a.dates("date", floating_schedule, floating_count)?,
                );
                let (curve, projection) =
                    (a.curve("curve", curve)?, a.curve("projection", projection)?);
                curve.par_rate(projection, fixed, DayCount::from_code(fixed_day_count)?, floating)
            })
        })
    }
}
