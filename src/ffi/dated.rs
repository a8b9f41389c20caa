//! Curves with a reference date: queries by date, and swaps.

use super::arguments::{call, view};
use super::query::compounded;
use super::{OpaqueCalendar, OpaqueCurve, PlainError, Status};
use crate::curve::CurveView;
use crate::dates::{Date, DayCount};
use crate::error::{Error, ErrorKind};
use crate::words::Choice;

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

/// As `yc_curve_set_reference_date`, with `YC_BUSINESS_252` on a calendar. The curve keeps a copy of that,
/// so its `size` bytes must hold `YC_CALENDAR_CAPACITY` more pillars.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_set_business_252(
    curve: *mut OpaqueCurve,
    size: usize,
    reference: i32,
    calendar: *const OpaqueCalendar,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let calendar = a.calendar("calendar", calendar)?;
            storage.open_curve().set_business_252(Date::from_serial(reference)?, calendar)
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
