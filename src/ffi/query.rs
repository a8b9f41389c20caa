//! Queries by time, and conversions between rates.

use super::arguments::{Extent, built_words, call, status, view};
use super::{OpaqueCurve, PlainError, Status, YC_OK};
use crate::curve::batch::why_not;
use crate::curve::layout::take_table;
use crate::curve::opened::Opened;
use crate::curve::simple::{Simple, unusual};
use crate::error::{Error, ErrorKind};
use crate::math::lanes::GROUP;
use crate::options::choice::Choice;
use crate::{Backend, Compounding, CurveView};
use core::slice::{from_raw_parts, from_raw_parts_mut};

#[inline(always)]
pub(super) fn compounded(code: u32, rate: impl FnOnce(Compounding) -> f64) -> f64 {
    Compounding::find(code).map_or(f64::NAN, rate)
}

/// The curve's words, and the curve if it is simple. Rust's own calls must allow for storage that holds
/// any words, and here the contract spares those checks.
#[inline(always)]
unsafe fn simple<'a>(curve: *const OpaqueCurve) -> Option<(&'a CurveView, Simple<'a>)> {
    // SAFETY: the caller's contract.
    let words = unsafe { built_words(curve) }.filter(|_| cfg!(vectorised))?;
    // SAFETY: the library wrote these words, and a curve starts with a header and its table.
    let (header, table) = unsafe { take_table(&mut &*words).unwrap_unchecked() };
    // SAFETY: likewise, a table has a last row.
    unsafe { core::hint::assert_unchecked(!table.rows.is_empty()) };
    (header.simple_end != 0).then_some((CurveView::wrap(words), Simple { header, table }))
}

// The general calls are `extern "C"` so that the shortcuts can jump to them, with no frame of their own.
#[cold]
#[inline(never)]
unsafe extern "C" fn any_discount(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the caller's contract.
    unsafe { view(curve) }.any_discount(time)
}

/// The discount factor at `time`. At a pillar given as a discount factor, it is that very number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_discount(curve: *const OpaqueCurve, time: f64) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe {
        simple(curve)
            .and_then(|(_, simple)| simple.discount(time))
            .unwrap_or_else(|| any_discount(curve, time))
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

/// Checks a batch's buffers. An input may be the output itself, but may not overlap it otherwise.
#[inline(always)]
pub(super) fn check_batch<T>(
    curve: &CurveView,
    inputs: &[*const T],
    out: *mut f64,
    count: usize,
) -> Status {
    let check = || {
        let output = Extent::new(out, count)?;
        for input in inputs {
            let in_place = input.addr() == out.addr() && size_of::<T>() == size_of::<f64>();
            if Extent::new(*input, count)?.overlaps(output) && !in_place {
                return Err(ErrorKind::Overlap);
            }
        }
        if output.overlaps(Extent::of(curve)) { Err(ErrorKind::Overlap) } else { Ok(()) }
    };
    check().map_or_else(|kind| kind as Status, |()| YC_OK)
}

/// Fills `out` with a query of each input's item, and asks `check` about the first that is NaN. It reads
/// and writes by pointer, to work in place.
#[inline(always)]
pub(super) unsafe fn batch<T: Copy, const N: usize>(
    curve: *const OpaqueCurve,
    inputs: [*const T; N],
    out: *mut f64,
    count: usize,
    query: impl Fn(&Opened<'_>, [T; N]) -> f64,
    check: impl Fn(&CurveView, [T; N]) -> Result<(), Error>,
) -> Status {
    // SAFETY: the caller's contract.
    let curve = unsafe { view(curve) };
    let checked = check_batch(curve, &inputs, out, count);
    if checked != YC_OK {
        return checked;
    }
    let (opened, mut first) = (curve.open(), None);
    for index in 0..count {
        // SAFETY: the pointers have been checked, and the caller vouches for the count.
        unsafe {
            let item = inputs.map(|input| *input.add(index));
            let value = opened.as_ref().map_or(f64::NAN, |curve| query(curve, item));
            *out.add(index) = value;
            if value.is_nan() {
                first = first.or(Some(item));
            }
        }
    }
    first.map_or(YC_OK, |item| why_not(check(curve, item)).kind() as Status)
}

/// Writes the discount factor at each time, by the vector path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_discount_batch(
    curve: *const OpaqueCurve,
    times: *const f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        match count {
            1 => tiny_batch::<1>(curve, times, out),
            2 => tiny_batch::<2>(curve, times, out),
            3 => tiny_batch::<3>(curve, times, out),
            4 => tiny_batch::<4>(curve, times, out),
            _ => discount_batch(curve, times, out, count),
        }
    }
}

#[cfg_attr(vectorised, inline(never))]
unsafe extern "C" fn tiny_batch<const N: usize>(
    curve: *const OpaqueCurve,
    times: *const f64,
    out: *mut f64,
) -> Status {
    // SAFETY: the caller's contract. Both pointers are checked before they are used.
    unsafe {
        if let Some((view, simple)) = simple(curve)
            && check_batch(view, &[times], out, N) == YC_OK
            && let Some(discounts) = simple.discounts(times.cast::<[f64; N]>().read())
        {
            out.cast::<[f64; N]>().write(discounts);
            return YC_OK;
        }
        unusual();
        if cfg!(vectorised) && N < GROUP {
            one_by_one(curve, times, out, N)
        } else {
            discount_batch(curve, times, out, N)
        }
    }
}

#[inline(never)]
unsafe extern "C" fn one_by_one(
    curve: *const OpaqueCurve,
    times: *const f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the caller's contract.
    unsafe {
        batch(
            curve,
            [times],
            out,
            count,
            |curve, [time]| curve.discount(time),
            |curve, [time]| curve.check_time(time),
        )
    }
}

#[inline(never)]
unsafe extern "C" fn discount_batch(
    curve: *const OpaqueCurve,
    times: *const f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the caller's contract. The slices are checked, and are apart if there are two.
    unsafe {
        let curve = view(curve);
        let checked = check_batch(curve, &[times], out, count);
        if checked != YC_OK || count == 0 {
            return checked;
        }
        let times = (times != out).then(|| from_raw_parts(times, count));
        status(curve.outcome(curve.discounts(
            Backend::active(),
            times,
            from_raw_parts_mut(out, count),
        )))
    }
}

/// Writes the zero rate at each time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_zero_rate_batch(
    curve: *const OpaqueCurve,
    times: *const f64,
    compounding: u32,
    out: *mut f64,
    count: usize,
) -> Status {
    let query = |curve: &Opened<'_>, [time]: [f64; 1]| {
        compounded(compounding, |compounding| curve.zero_rate(time, compounding))
    };
    // SAFETY: the contract of the C interface.
    unsafe {
        batch(curve, [times], out, count, query, |curve, [time]| {
            Compounding::from_code(compounding).and(curve.check_time(time))
        })
    }
}

/// Writes the instantaneous forward at each time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_instantaneous_forward_batch(
    curve: *const OpaqueCurve,
    times: *const f64,
    out: *mut f64,
    count: usize,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        batch(
            curve,
            [times],
            out,
            count,
            |curve, [time]| curve.instantaneous_forward(time),
            |curve, [time]| curve.check_time(time),
        )
    }
}

/// Writes the forward rate over each period.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_forward_batch(
    curve: *const OpaqueCurve,
    starts: *const f64,
    ends: *const f64,
    compounding: u32,
    out: *mut f64,
    count: usize,
) -> Status {
    let query = |curve: &Opened<'_>, [start, end]: [f64; 2]| {
        compounded(compounding, |compounding| curve.forward(start, end, compounding))
    };
    // SAFETY: the contract of the C interface.
    unsafe {
        batch(curve, [starts, ends], out, count, query, |curve, [start, end]| {
            Compounding::from_code(compounding).and(curve.check_period(start, end))
        })
    }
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
