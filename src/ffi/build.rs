//! Building and refitting curves.

use super::arguments::{call, date_at};
use super::{OpaqueCurve, PlainError, Status};
use crate::curve::storage_len;
use crate::dates::{Clock, Date, DayCount};
use crate::options::Input;
use crate::options::plain::PlainOptions;
use crate::recipe::path::{Continuation, Path};
use crate::recipe::pillars;
use crate::recipe::pillars::{Pillars, Turn};
use crate::recipe::spread::Spread;
use crate::recipe::step_forward::StepForward;
use crate::words::Choice;

/// A spike in the forward over a window, such as a year end.
#[repr(C)]
pub struct PlainTurn {
    /// When the spike starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// What it adds to the continuous forward, as a decimal.
    pub spike: f64,
}

/// A `yc_turn` on dates.
#[repr(C)]
pub struct DatedTurn {
    /// The day the spike starts.
    pub start: i32,
    /// The day it ends.
    pub end: i32,
    /// What it adds to the continuous forward, as a decimal.
    pub spike: f64,
}

/// The bytes that a curve of this many pillars needs, under any method; 0 past `YC_MAX_PILLARS`.
///
/// Meetings, turns, spreads and paths count as more pillars: each `init` function says how many.
#[unsafe(no_mangle)]
pub extern "C" fn yc_curve_size(pillars: usize) -> usize {
    8 * storage_len(pillars)
}

/// Builds the curve through `values` at `times`, in `size` bytes at `curve`.
///
/// Times are in years, at least 0 and strictly increasing. The values are discount factors unless the
/// options say otherwise. Both are copied.
///
/// Bad input leaves the storage untouched. If the fit then fails, the curve is left empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init(
    curve: *mut OpaqueCurve,
    size: usize,
    times: *const f64,
    values: *const f64,
    count: usize,
    options: *const PlainOptions,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let (times, values) =
                (a.input("times", times, count)?, a.input("values", values, count)?);
            // Borrowing the options where they are returned keeps a copy off a small stack.
            let options = a.options(options);
            let options = options.as_ref().map_err(|error| *error)?;
            pillars::build(storage.open_curve(), Clock::NONE, times, values, options)
        })
    }
}

/// As `yc_curve_init`, for step forwards with no option but a `YC_INPUT_`: any rates are continuous decimals.
///
/// Firmware that builds its curves only with this links no other method.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_step_forward(
    curve: *mut OpaqueCurve,
    size: usize,
    times: *const f64,
    values: *const f64,
    count: usize,
    input: u32,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let (times, values) =
                (a.input("times", times, count)?, a.input("values", values, count)?);
            storage.open_curve().rebuild(&StepForward::new(times, values, Input::from_code(input)?))
        })
    }
}

/// As `yc_curve_init`, with central-bank meetings, turns, or both. Either count may be 0.
///
/// With meetings, the forward steps on them and not on the pillars; the method is step-forward, or
/// mixed for steps up to its cutoff. The fit is exact where it can be. With too few pillars it has the
/// smallest jumps, and with too many the least squared error: see `yc_meeting_jump` and
/// `yc_curve_pillar_residuals`. Unless the options give the inputs' `noise`, a jump of over 25% is refused.
/// Turns are in order and do not overlap; the pillars are still reproduced.
///
/// Size the curve for `count + 2 * (meeting_count + turn_count) + 8` pillars.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_events(
    curve: *mut OpaqueCurve,
    size: usize,
    times: *const f64,
    values: *const f64,
    count: usize,
    meetings: *const f64,
    meeting_count: usize,
    turns: *const PlainTurn,
    turn_count: usize,
    options: *const PlainOptions,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface. `PlainTurn` has the layout of `Turn<f64>`.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let pillars =
                Pillars::new(a.input("times", times, count)?, a.input("values", values, count)?)
                    .with_meetings(a.input("meetings", meetings, meeting_count)?)
                    .with_turns(a.input("turns", turns.cast::<Turn>(), turn_count)?)
                    .with_options(a.options(options)?);
            storage.open_curve().rebuild(&pillars)
        })
    }
}

/// As `yc_curve_init`, with pillars on dates. Time runs from `reference` on `day_count`, and the curve
/// can be queried by date. Two dates that give the same time are refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_dated(
    curve: *mut OpaqueCurve,
    size: usize,
    reference: i32,
    day_count: u32,
    dates: *const i32,
    values: *const f64,
    count: usize,
    options: *const PlainOptions,
    error: *mut PlainError,
) -> Status {
    use core::ptr::null;
    // SAFETY: the contract of the C interface.
    unsafe {
        yc_curve_init_dated_events(
            curve,
            size,
            reference,
            day_count,
            dates,
            values,
            count,
            null(),
            0,
            null(),
            0,
            options,
            error,
        )
    }
}

/// As `yc_curve_init_events`, with pillars, meetings and turns on dates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_dated_events(
    curve: *mut OpaqueCurve,
    size: usize,
    reference: i32,
    day_count: u32,
    dates: *const i32,
    values: *const f64,
    count: usize,
    meetings: *const i32,
    meeting_count: usize,
    turns: *const DatedTurn,
    turn_count: usize,
    options: *const PlainOptions,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface. `DatedTurn` has the layout of `Turn<Date>`, and its
    // dates are checked before it is read as one.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            for (index, turn) in a.input("turns", turns, turn_count)?.iter().enumerate() {
                date_at("turn", index, turn.start).and(date_at("turn", index, turn.end))?;
            }
            let (dates, values) =
                (a.dates("pillar", dates, count)?, a.input("values", values, count)?);
            let pillars = Pillars::dated(Date::from_serial(reference)?, dates, values)
                .with_day_count(DayCount::from_code(day_count)?)
                .with_meetings(a.dates("meeting", meetings, meeting_count)?)
                .with_turns(a.input("turns", turns.cast::<Turn<Date>>(), turn_count)?)
                .with_options(a.options(options)?);
            storage.open_curve().rebuild(&pillars)
        })
    }
}

/// Builds `base` plus `spread`, a curve whose rates are the spreads. Both are copied.
///
/// Its pillars, and so its deltas, are the base's and then the spread's. Size it for the two curves'
/// capacities plus 4, which is the sum of their sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_spread(
    curve: *mut OpaqueCurve,
    size: usize,
    base: *const OpaqueCurve,
    spread: *const OpaqueCurve,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let recipe = Spread::new(a.curve("base", base)?, a.curve("spread", spread)?);
            storage.open_curve().rebuild(&recipe)
        })
    }
}

/// Builds `base` plus one continuously compounded spread, which is one more pillar. Size it for the
/// base's capacity plus 5.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_constant_spread(
    curve: *mut OpaqueCurve,
    size: usize,
    base: *const OpaqueCurve,
    spread: f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let recipe = Spread::constant(a.curve("base", base)?, spread);
            storage.open_curve().rebuild(&recipe)
        })
    }
}

/// Builds a curve from a view: a continuous forward of `level`, which moves by `jumps[i]` at the time
/// `meetings[i]`. Size it for `count + 1` pillars: the meetings, and one a year after the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_path(
    curve: *mut OpaqueCurve,
    size: usize,
    level: f64,
    meetings: *const f64,
    jumps: *const f64,
    count: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let recipe = Path::new(
                level,
                a.input("meetings", meetings, count)?,
                a.input("jumps", jumps, count)?,
            );
            storage.open_curve().rebuild(&recipe)
        })
    }
}

/// Builds a curve that follows `base` until the time `from`, and a path of meetings after it.
///
/// The path's level is the base's average forward from `window_start` to `window_end`, which is no
/// later than `from` or any meeting. The pillars are the base's. Size the curve for the base's capacity
/// plus `count + 6`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_continuation(
    curve: *mut OpaqueCurve,
    size: usize,
    base: *const OpaqueCurve,
    from: f64,
    window_start: f64,
    window_end: f64,
    meetings: *const f64,
    jumps: *const f64,
    count: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let (meetings, jumps) =
                (a.input("meetings", meetings, count)?, a.input("jumps", jumps, count)?);
            let recipe = Continuation::new(
                a.curve("base", base)?,
                from,
                window_start..window_end,
                meetings,
                jumps,
            );
            storage.open_curve().rebuild(&recipe)
        })
    }
}

/// Copies `source` into `size` bytes at `curve`, or refuses if they are too few. Size it for the
/// source's `yc_curve_required_capacity`, which can be more than its number of pillars.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_copy(
    curve: *mut OpaqueCurve,
    size: usize,
    source: *const OpaqueCurve,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let storage = a.storage(curve, size)?;
            let source = a.curve("source", source)?;
            storage.open_curve().rebuild(source)
        })
    }
}

/// Replaces the pillars' values, keeping everything else. It is faster than building again, and gives
/// the same bits. A refusal leaves the curve as it was. No other thread may be reading the curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_refit(
    curve: *mut OpaqueCurve,
    values: *const f64,
    count: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let curve = a.built(curve)?;
            let values = a.input("values", values, count)?;
            curve.open_curve().refit(values)
        })
    }
}
