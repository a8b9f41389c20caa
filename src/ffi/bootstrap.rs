//! Curves from market quotes, and deltas to those quotes.

use super::arguments::{Arguments, call};
use super::risk::with_deltas;
use super::{OpaqueCurve, PlainError, Status};
use crate::bootstrap::system::Quotes;
use crate::bootstrap::{Instrument, MAX_INSTRUMENTS, bootstrap_workspace_len};
use crate::curve::CurveView;
use crate::dates::Period;
use crate::error::{Error, ErrorKind, check_limit};
use crate::options::plain::PlainOptions;
use crate::risk::RiskBasis;
use crate::words::Choice;
use core::ffi::c_void;

/// A market quote, and the instrument that it is for. Rates are decimals.
///
/// Start from zeros or from `yc_instrument_make`. A regular schedule runs back from `maturity` in steps
/// of `1 / frequency`, so any short period is the first. For real dates, give the periods instead.
#[repr(C)]
pub struct PlainInstrument {
    /// A `YC_KIND_` constant.
    pub kind: u32,
    /// A regular schedule's periods a year. A deposit or FRA has one period, whatever this is.
    pub frequency: u32,
    /// The same for a swap's floating leg; or 0, for the periods of the fixed leg.
    pub floating_frequency: u32,
    /// Must be 0.
    pub reserved_choice: u32,
    /// A rate, or a bond's price.
    pub quote: f64,
    /// When a regular schedule starts. A `YC_KIND_BOND` settles then, on any schedule.
    pub start: f64,
    /// When a regular schedule ends.
    pub maturity: f64,
    /// What a year of a regular schedule accrues, such as 365.0 / 360 for ACT/360. 0 means 1.
    pub accrual_factor: f64,
    /// The coupon rate of a `YC_KIND_BOND`, and otherwise 0.
    pub coupon: f64,
    /// If there are any, they replace the regular schedule. They are in order.
    pub periods: *const Period,
    /// How many there are.
    pub period_count: usize,
    /// Likewise for a swap's floating leg.
    pub floating_periods: *const Period,
    /// How many there are.
    pub floating_period_count: usize,
    /// Must be 0.
    pub reserved: [u64; 5],
}

impl PlainInstrument {
    unsafe fn typed<'a>(&self, a: &Arguments) -> Result<Instrument<'a>, Error> {
        if self.reserved_choice != 0 || self.reserved != [0; 5] {
            return Err(Error::new(ErrorKind::BadChoice, "reserved"));
        }
        // SAFETY: the caller's contract.
        unsafe {
            Ok(Instrument {
                start: self.start,
                floating_frequency: self.floating_frequency,
                accrual_factor: if self.accrual_factor == 0.0 { 1.0 } else { self.accrual_factor },
                coupon: self.coupon,
                periods: a.input("periods", self.periods, self.period_count)?,
                floating_periods: a.input(
                    "floating_periods",
                    self.floating_periods,
                    self.floating_period_count,
                )?,
                ..Instrument::new(
                    Choice::from_code(self.kind)?,
                    self.maturity,
                    self.quote,
                    self.frequency,
                )
            })
        }
    }
}

/// Checks the instruments' pointers and the discount curve, which may be null, and runs `body`.
unsafe fn with_quotes<T>(
    a: &Arguments,
    (instruments, count): (*const PlainInstrument, usize),
    discount: *const OpaqueCurve,
    body: impl FnOnce(&Quotes<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    check_limit("instruments", count, MAX_INSTRUMENTS)?;
    // SAFETY: the caller's contract.
    unsafe { with_any_quotes(a, (instruments, count), discount, body) }
}

/// The same, with no limit on their number.
pub(super) unsafe fn with_any_quotes<T>(
    a: &Arguments,
    (instruments, count): (*const PlainInstrument, usize),
    discount: *const OpaqueCurve,
    body: impl FnOnce(&Quotes<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    // SAFETY: the caller's contract.
    unsafe {
        let given = a.input("instruments", instruments, count)?;
        for (index, instrument) in given.iter().enumerate() {
            instrument
                .typed(a)
                .map_err(|error| Error::at(error.kind, "instrument", index, error.value))?;
        }
        let discount: Option<&CurveView> =
            (!discount.is_null()).then(|| a.curve("discount", discount)).transpose()?;
        // Each has just been read without an error, so the stand-in is never used.
        let instrument =
            |index: usize| given[index].typed(a).unwrap_or(Instrument::deposit(1.0, f64::NAN));
        body(&Quotes { instrument: &instrument, count, discount })
    }
}

/// An instrument of a `YC_KIND_` on a regular schedule from time 0. Set any other field afterwards.
#[unsafe(no_mangle)]
pub extern "C" fn yc_instrument_make(
    kind: u32,
    maturity: f64,
    quote: f64,
    frequency: u32,
) -> PlainInstrument {
    // SAFETY: the fields are numbers and raw pointers, for which zero bytes are valid.
    PlainInstrument { kind, maturity, quote, frequency, ..unsafe { core::mem::zeroed() } }
}

/// The bytes of workspace, aligned to 8, for a bootstrap or its quote deltas; 0 past `YC_MAX_INSTRUMENTS`.
#[unsafe(no_mangle)]
pub extern "C" fn yc_bootstrap_workspace_size(instruments: usize) -> usize {
    8 * bootstrap_workspace_len(instruments)
}

/// Builds the curve that reprices every quote to 1e-12 in rate. Size it for `count` pillars.
///
/// The instruments may be in any order. Each one's pillar is the last time at which it depends on the
/// curve. With a `discount` curve, swaps are discounted on that and this is a projection curve; it may
/// be null. No failure touches the storage. If no curve is found, the error names an instrument and its residual.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_curve_init_bootstrap(
    curve: *mut OpaqueCurve,
    size: usize,
    instruments: *const PlainInstrument,
    count: usize,
    discount: *const OpaqueCurve,
    options: *const PlainOptions,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (storage, workspace) =
                (a.storage(curve, size)?, a.workspace(workspace, workspace_size)?);
            let options = a.options(options)?;
            with_quotes(a, (instruments, count), discount, |quotes| {
                storage.open_curve().rebuild(quotes.solve(&options, workspace.open())?)
            })
        })
    }
}

/// Turns `deltas` to the pillars of a bootstrapped curve, in a `YC_BASIS_`, into deltas to the quotes.
///
/// Pass the instruments and the discount curve of the bootstrap, which is held fixed, and a workspace
/// of `yc_bootstrap_workspace_size`. `deltas` and `out` have `count` slots; `out` is in the instruments' order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_quote_deltas(
    curve: *const OpaqueCurve,
    instruments: *const PlainInstrument,
    count: usize,
    discount: *const OpaqueCurve,
    basis: u32,
    deltas: *const f64,
    out: *mut f64,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            let (out, workspace) =
                (a.output("out", out, count)?, a.workspace(workspace, workspace_size)?);
            let (curve, deltas) = (a.curve("curve", curve)?, a.input("deltas", deltas, count)?);
            with_quotes(a, (instruments, count), discount, |quotes| {
                quotes.deltas(
                    curve,
                    RiskBasis::from_code(basis)?,
                    deltas,
                    out.open(),
                    workspace.open(),
                )
            })
        })
    }
}

/// Writes the quote that the curve implies for an instrument, whose own quote is not used. A swap is
/// discounted on `discount`, unless that is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_implied_quote(
    curve: *const OpaqueCurve,
    instrument: *const PlainInstrument,
    discount: *const OpaqueCurve,
    out: *mut f64,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            a.put("out", out, || {
                with_quotes(a, (instrument, 1), discount, |one| {
                    a.curve("curve", curve)?.implied_quote(&(one.instrument)(0), one.discount)
                })
            })
        })
    }
}

/// Writes the derivative of `yc_implied_quote` to each pillar of `curve`, with `discount` held fixed.
/// The workspace is of `yc_workspace_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_implied_quote_risk(
    curve: *const OpaqueCurve,
    instrument: *const PlainInstrument,
    discount: *const OpaqueCurve,
    basis: u32,
    deltas: *mut f64,
    pillars: usize,
    workspace: *mut c_void,
    workspace_size: usize,
    error: *mut PlainError,
) -> Status {
    // SAFETY: the contract of the C interface.
    unsafe {
        call(error, |a| {
            with_deltas(
                a,
                curve,
                basis,
                (deltas, pillars),
                (workspace, workspace_size),
                |curve, basis, deltas, workspace| {
                    with_quotes(a, (instrument, 1), discount, |one| {
                        curve.implied_quote_risk(
                            &(one.instrument)(0),
                            one.discount,
                            basis,
                            deltas,
                            workspace,
                        )
                    })
                },
            )
        })
    }
}
