//! Present values, deltas and validation.

use super::arguments::{Arguments, call};
use super::{OpaqueCurve, PlainError, Status};
use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::error::Error;
use crate::risk::{RiskBasis, workspace_len};
use crate::validation::{Arbitrage, Report, Stretch};
use crate::words::Choice;
use core::ffi::c_void;

/// The bytes of workspace, aligned to 8, for risk or a report on a curve of this many pillars; 0 past
/// `YC_MAX_PILLARS`. A curve with meetings, turns, a spread or a path needs its
/// `yc_curve_required_capacity`. Each thread needs a workspace of its own.
#[unsafe(no_mangle)]
pub extern "C" fn yc_workspace_size(pillars: usize) -> usize {
    8 * workspace_len(pillars)
}

/// Writes the value of `amounts` paid at `times`, by the vector path. An error names the cash flow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_present_value(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    pv: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("pv", pv, || {
                a.curve("curve", curve)?.present_value(
                    a.input("times", times, count)?,
                    a.input("amounts", amounts, count)?,
                )
            })
        })
    }
}

/// Checks the arguments that every call for deltas has, and runs `risk` on them.
pub(super) unsafe fn with_deltas<T>(
    a: &Arguments,
    curve: *const OpaqueCurve,
    basis: u32,
    (deltas, pillars): (*mut f64, usize),
    (workspace, size): (*mut c_void, usize),
    risk: impl FnOnce(&CurveView, RiskBasis, &mut [f64], &mut [u64]) -> Result<T, Error>,
) -> Result<T, Error> {
    let (deltas, workspace) = (a.output("deltas", deltas, pillars)?, a.workspace(workspace, size)?);
    // SAFETY: the caller's contract. An input that `risk` takes is checked against the two outputs
    // before a reference to it is made.
    unsafe {
        risk(
            a.curve("curve", curve)?,
            RiskBasis::from_code(basis)?,
            deltas.open(),
            workspace.open(),
        )
    }
}

/// Writes the present value, and its exact derivative to each pillar, in one pass.
///
/// `basis` is a `YC_BASIS_`. With 0, `deltas[i]` is dPV/dz, z being that pillar's continuous zero rate;
/// multiply by 1e-4 for a basis point. `pillars` is the curve's number of pillars. On bad input the
/// outputs are untouched, and `yc_present_value_risk_checked` says which cash flow or buffer it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_present_value_risk(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    basis: u32,
    pv: *mut f64,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
) -> Status {
    let error = core::ptr::null_mut();
    // SAFETY: the contract of the C interface.
    unsafe {
        yc_present_value_risk_checked(
            curve,
            times,
            amounts,
            count,
            basis,
            pv,
            deltas,
            pillars,
            workspace,
            workspace_size,
            error,
        )
    }
}

/// `yc_present_value_risk`, with an error that names what was wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_present_value_risk_checked(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    basis: u32,
    pv: *mut f64,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("pv", pv, || {
                with_deltas(
                    a,
                    curve,
                    basis,
                    (deltas, pillars),
                    (workspace, workspace_size),
                    |curve, basis, deltas, workspace| {
                        let (times, amounts) =
                            (a.input("times", times, count)?, a.input("amounts", amounts, count)?);
                        curve.present_value_risk(times, amounts, basis, deltas, workspace)
                    },
                )
            })
        })
    }
}

/// Writes the change in present value, to first order, when every pillar's zero rate rises by one
/// basis point. It is negative for money received. On a spread curve only the base moves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_dv01(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    out: *mut f64,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let workspace = a.workspace(workspace, workspace_size)?;
            a.put("out", out, || {
                let (times, amounts) =
                    (a.input("times", times, count)?, a.input("amounts", amounts, count)?);
                a.curve("curve", curve)?.dv01(times, amounts, workspace.open())
            })
        })
    }
}

/// Writes the derivative of the discount factor at `time` to each pillar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_discount_risk(
    curve: *const OpaqueCurve,
    time: f64,
    basis: u32,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    let risk = |curve: &CurveView, basis, deltas: &mut [f64], workspace: &mut [u64]| {
        curve.discount_risk(time, basis, deltas, workspace)
    };
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            with_deltas(a, curve, basis, (deltas, pillars), (workspace, workspace_size), risk)
        })
    }
}

/// Writes the derivative of the zero rate at `time` to each pillar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_zero_rate_risk(
    curve: *const OpaqueCurve,
    time: f64,
    compounding: u32,
    basis: u32,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    let risk = |curve: &CurveView, basis, deltas: &mut [f64], workspace: &mut [u64]| {
        curve.zero_rate_risk(time, Compounding::from_code(compounding)?, basis, deltas, workspace)
    };
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            with_deltas(a, curve, basis, (deltas, pillars), (workspace, workspace_size), risk)
        })
    }
}

/// Writes the derivative of the forward rate from `start` to `end` to each pillar. If the two are
/// equal, that is the instantaneous forward.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_forward_risk(
    curve: *const OpaqueCurve,
    start: f64,
    end: f64,
    compounding: u32,
    basis: u32,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    let risk = |curve: &CurveView, basis, deltas: &mut [f64], workspace: &mut [u64]| {
        curve.forward_risk(
            start,
            end,
            Compounding::from_code(compounding)?,
            basis,
            deltas,
            workspace,
        )
    };
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            with_deltas(a, curve, basis, (deltas, pillars), (workspace, workspace_size), risk)
        })
    }
}

/// Writes the constant, continuously compounded spread over the curve at which the cash flows are
/// worth `price`. Of several, it is the nearest to 0. If there is none within 10,000% of zero, it
/// returns `YC_ERR_NO_SPREAD`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_z_spread(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    price: f64,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    let continuous = Compounding::Continuous.code();
    // SAFETY: the contract of the C interface.
    unsafe { yc_z_spread_in(curve, times, amounts, count, price, continuous, out, error) }
}

/// As `yc_z_spread`, with the spread added to the zero rates in a `YC_COMPOUNDING_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_z_spread_in(
    curve: *const OpaqueCurve,
    times: *const f64,
    amounts: *const f64,
    count: usize,
    price: f64,
    compounding: u32,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                a.curve("curve", curve)?.z_spread_in(
                    a.input("times", times, count)?,
                    a.input("amounts", amounts, count)?,
                    price,
                    Compounding::from_code(compounding)?,
                )
            })
        })
    }
}

/// Finds the range of the forward from `start` to `end`, and each stretch where it is below `floor`.
///
/// Pass a floor of 0 to find where discount factors rise. Up to `capacity` stretches are written, and
/// `capacity` may be 0. A forward below the floor is a finding, not an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_check_arbitrage(
    curve: *const OpaqueCurve,
    start: f64,
    end: f64,
    floor: f64,
    out: *mut Arbitrage,
    stretches: *mut Stretch,
    capacity: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let stretches = a.output("stretches", stretches, capacity)?;
            a.put("out", out, || {
                a.curve("curve", curve)?.check_arbitrage(start, end, floor, stretches.open())
            })
        })
    }
}

/// Reports on a curve up to its last pillar. `floor` and `stretches` are as for `yc_check_arbitrage`.
/// Each pillar is moved in turn. Unless the method is local, the time taken grows with the square of their
/// number, and the limit is 5,000 pillars, divided by the curves that were joined to make this one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_report(
    curve: *const OpaqueCurve,
    floor: f64,
    out: *mut Report,
    stretches: *mut Stretch,
    capacity: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (stretches, workspace) = (
                a.output("stretches", stretches, capacity)?,
                a.workspace(workspace, workspace_size)?,
            );
            a.put("out", out, || {
                a.curve("curve", curve)?.report(floor, stretches.open(), workspace.open())
            })
        })
    }
}
