//! Reading back what a curve was built from.

use super::arguments::{call, view};
use super::{OpaqueCurve, PlainError, Status};
use crate::error::check_length;
use crate::options::plain::PlainOptions;

/// The number of pillars; 0 for an empty curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_pillar_count(curve: *const OpaqueCurve) -> usize {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.pillar_count()
}

/// The number to give `yc_curve_size` for a copy of this curve, or `yc_workspace_size` for its risk.
/// It is the number of pillars, unless the curve has meetings, turns, a spread or a path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_required_capacity(curve: *const OpaqueCurve) -> usize {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.required_capacity()
}

/// Writes the pillars' times and values, as they were given. `pillars` is their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_pillars(
    curve: *const OpaqueCurve,
    times: *mut f64,
    values: *mut f64,
    pillars: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (times, values) =
                (a.output("times", times, pillars)?, a.output("values", values, pillars)?);
            let curve = a.curve("curve", curve)?;
            check_length("times", pillars, curve.pillar_count())?;
            for ((time, value), pillar) in
                times.open().iter_mut().zip(values.open()).zip(curve.pillars())
            {
                (*time, *value) = pillar;
            }
            Ok(())
        })
    }
}

/// Writes, for each pillar, the fitted continuous zero rate less the given one. It is rounding error,
/// unless the curve has more pillars than its meetings let it fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_pillar_residuals(
    curve: *const OpaqueCurve,
    out: *mut f64,
    pillars: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let out = a.output("out", out, pillars)?;
            a.curve("curve", curve)?.pillar_residuals(out.open())
        })
    }
}

/// Writes the options the curve was built with; those of the base, for a spread curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_options(
    curve: *const OpaqueCurve,
    out: *mut PlainOptions,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| a.put("out", out, || Ok(a.curve("curve", curve)?.check_built()?.options)))
    }
}

/// The tension in use, which for `sigma=auto` is the one found. NaN unless the method is tension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_sigma(curve: *const OpaqueCurve) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.sigma().unwrap_or(f64::NAN)
}

/// The alpha in use, which for `alpha=auto` is the one found. NaN if the curve has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_alpha(curve: *const OpaqueCurve) -> f64 {
    // SAFETY: the contract of the C interface.
    unsafe { view(curve) }.alpha().unwrap_or(f64::NAN)
}
