//! Queries by time, and conversions between rates.

use super::arguments::{built_words, call, view};
use super::{OpaqueCurve, PlainError, Status};
use crate::compounding::Compounding;
use crate::curve::layout::take_table;
use crate::query::scalar::direct_discount;
use crate::words::Choice;

#[inline(always)]
pub(super) fn compounded(code: u32, rate: impl FnOnce(Compounding) -> f64) -> f64 {
    Compounding::find(code).map_or(f64::NAN, rate)
}

/// It is `extern "C"` so that `yc_discount` can jump to it, and needs no frame of its own.
#[cold]
#[inline(never)]
unsafe extern "C" fn layered_discount(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the caller's contract.
    unsafe { view(curve) }.layered_discount(time)
}

/// The discount factor at `time`. At a pillar given as a discount factor, it is that very number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_discount(curve: *const OpaqueCurve, time: f64) -> f64 {
    // This is `CurveView::discount`, less the checks for a slice that may hold any words.
    // SAFETY: by the contract of the C interface the library wrote these words, and a curve starts with
    // a header and a table that has a last row.
    unsafe {
        let Some(mut words) = built_words(curve) else { return f64::NAN };
        let (header, table) = take_table(&mut words).unwrap_unchecked();
        core::hint::assert_unchecked(!table.rows.is_empty());
        direct_discount(header, table, time).unwrap_or_else(|| layered_discount(curve, time))
    }
}

/// The continuously compounded zero rate at `time`. At time 0 it is the limit: the forward there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_zero_rate(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.zero_rate(time)
}

/// The zero rate at `time` in a `YC_COMPOUNDING_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_zero_rate_in(
    curve: *const OpaqueCurve,
    time: f64,
    compounding: u32,
) -> f64 {
    // SAFETY: the contract of the C interface.
    compounded(compounding, |compounding| unsafe { view(curve) }.zero_rate_in(time, compounding))
}

/// The continuous instantaneous forward at `time`. Where it jumps, it is the value just after.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_instantaneous_forward(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.instantaneous_forward(time)
}

/// The forward rate from `start` to `end` in a `YC_COMPOUNDING_`. It is NaN if `end` is the earlier;
/// if the two are equal, it is the instantaneous forward.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_forward(
    curve: *const OpaqueCurve,
    start: f64,
    end: f64,
    compounding: u32,
) -> f64 {
    // SAFETY: the contract of the C interface.
    compounded(compounding, |compounding| unsafe { view(curve) }.forward(start, end, compounding))
}

/// What the forward jumps by at `time`, leaving out turns: the move implied for a meeting there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_meeting_jump(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.meeting_jump(time)
}

/// Says why a query at `time` would give NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_check_time(
    curve: *const OpaqueCurve,
    time: f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe { call(error, |a| a.curve("curve", curve)?.check_time(time)) }
}

/// The discount factor over `time` years at a rate in a `YC_COMPOUNDING_`.
#[unsafe(no_mangle)]
pub extern "C" fn yc_compounding_discount(compounding: u32, rate: f64, time: f64) -> f64 {
    compounded(compounding, |compounding| compounding.discount(rate, time))
}

/// The rate, in a `YC_COMPOUNDING_`, that gives a discount factor over `time` years.
#[unsafe(no_mangle)]
pub extern "C" fn yc_compounding_rate(compounding: u32, discount: f64, time: f64) -> f64 {
    compounded(compounding, |compounding| compounding.rate(discount, time))
}

/// The rate in the compounding `to` that gives the same discount factor over `time` years.
#[unsafe(no_mangle)]
pub extern "C" fn yc_compounding_convert(compounding: u32, rate: f64, time: f64, to: u32) -> f64 {
    compounded(compounding, |from| compounded(to, |to| from.convert(rate, time, to)))
}
