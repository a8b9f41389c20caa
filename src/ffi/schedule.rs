//! Schedules.

use super::arguments::{Arguments, call};
use super::{OpaqueCalendar, PlainError, Status};
use crate::dates::{Date, DayCount, MonthEnd, Period, Roll, Schedule, Stub};
use crate::error::{Error, ErrorKind, Rule};
use crate::words::Choice;
use core::ffi::c_char;

/// The rules for a leg's dates. Zero it, and set the start, the frequency, and the end or the tenor.
///
/// A date that rolls onto the one before it, or onto the end, is left out.
#[repr(C)]
pub struct PlainSchedule {
    /// The first date, before any roll.
    pub start: i32,
    /// The last date, before any roll; or 0, with a `tenor`.
    pub end: i32,
    /// The term, such as "10Y"; or null, with an `end`.
    pub tenor: *const c_char,
    /// The length of a regular period, such as "3M".
    pub frequency: *const c_char,
    /// It may be null if there is no roll and no payment lag.
    pub calendar: *const OpaqueCalendar,
    /// A `YC_ROLL_` constant. With a calendar and no roll, each period pays on the first business day from its end.
    pub roll: u32,
    /// A `YC_STUB_` constant.
    pub stub: u32,
    /// A `YC_MONTH_END_` constant.
    pub month_end: u32,
    /// The business days from each period's end to its payment.
    pub payment_lag: u32,
    /// Must be 0.
    pub reserved: [u64; 4],
}

unsafe fn typed<'a>(a: &Arguments, schedule: *const PlainSchedule) -> Result<Schedule<'a>, Error> {
    // SAFETY: the caller's contract.
    unsafe {
        let given = match a.input("schedule", schedule, 1)? {
            [given] if given.reserved == [0; 4] => given,
            _ => return Err(Error::new(ErrorKind::BadChoice, "reserved")),
        };
        let tenor = |name: &str, text| a.text(name, text, ErrorKind::BadTenor)?.parse();
        let (start, frequency) =
            (Date::from_serial(given.start)?, tenor("frequency", given.frequency)?);
        let plain = match (given.end, given.tenor.is_null()) {
            (0, false) => Schedule::for_tenor(start, tenor("tenor", given.tenor)?, frequency),
            (0, true) | (_, false) => return Err(Error::unsupported(Rule::EndOrTenor)),
            (end, true) => Schedule::new(start, Date::from_serial(end)?, frequency),
        };
        let rolled = match (a.optional_calendar(given.calendar)?, Roll::from_code(given.roll)?) {
            (Some(calendar), roll) => plain.with_calendar(calendar, roll),
            (None, Roll::Unadjusted) => plain,
            (None, _) => return Err(Error::new(ErrorKind::NullPointer, "calendar")),
        };
        Ok(rolled
            .with_stub(Stub::from_code(given.stub)?)
            .with_month_end(MonthEnd::from_code(given.month_end)?)
            .with_payment_lag(given.payment_lag))
    }
}

/// Writes the number of periods. There is one date more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_schedule_period_count(
    schedule: *const PlainSchedule,
    out: *mut usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe { call(error, |a| a.put("out", out, || typed(a, schedule)?.period_count())) }
}

/// Writes the start and then each period's end, as `yc_annuity` and `yc_par_rate` take them, and their `count`.
/// If `capacity` is too small, nothing is written and the error's `other` is the number needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_schedule_dates(
    schedule: *const PlainSchedule,
    dates: *mut i32,
    capacity: usize,
    count: *mut usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            // Any `i32` may stand in a `Date` that is only written to.
            let dates = a.output("dates", dates.cast::<Date>(), capacity)?;
            a.put("count", count, || Ok(typed(a, schedule)?.dates(dates.open())?.len()))
        })
    }
}

/// Writes the periods that a `yc_instrument` takes, accruing on `day_count`, and their `count`. Their times are
/// in years from `reference` on `time_day_count`, which is the curve's: usually `YC_ACT_365F`. `capacity` is as
/// for `yc_schedule_dates`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_schedule_periods(
    schedule: *const PlainSchedule,
    day_count: u32,
    reference: i32,
    time_day_count: u32,
    periods: *mut Period,
    capacity: usize,
    count: *mut usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let periods = a.output("periods", periods, capacity)?;
            a.put("count", count, || {
                let (day_count, time_day_count) =
                    (DayCount::from_code(day_count)?, DayCount::from_code(time_day_count)?);
                let (schedule, reference) = (typed(a, schedule)?, Date::from_serial(reference)?);
                Ok(schedule.periods(day_count, reference, time_day_count, periods.open())?.len())
            })
        })
    }
}
