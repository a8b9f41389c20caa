//! Interest-rate curves from pillar points or market quotes, with no heap.
//!
//! ```
//! use ycurve::{Curve, Options};
//!
//! let curve = Curve::<8>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
//! println!("{}", curve.discount(1.5));
//! # Ok::<(), ycurve::Error>(())
//! ```
//!
//! Time is in years from the reference date. Rates are continuously compounded decimals unless a call
//! or an option says otherwise. Results have the same bits, scalar or batch, on every target.
//!
//! | To | See |
//! |---|---|
//! | Build a curve | [`Curve`], with [`Options`] and a [`Recipe`] such as [`Pillars`] |
//! | Get curves, values and hedges from tenors and quotes | [`Market`], [`Contract`], [`Trade`] |
//! | Value, hedge and stress many trades | [`Portfolio`] |
//! | Solve one curve on your own schedules | [`Bootstrap`], [`Instrument`] |
//! | Fit a curve to more quotes than it has parameters, or take published ones | [`Fit`], [`Svensson`] |
//! | Query it, value cash flows, get deltas, validate it | [`CurveView`] |
//! | Size any of these at run time, in a `Vec` | [`OwnedCurve`], [`OwnedMarket`], [`OwnedFit`], [`OwnedPortfolio`] |
//! | Work in dates | [`Date`], [`DayCount`], [`Tenor`], [`Calendar`], [`Schedule`] |
#![no_std]
#![deny(unsafe_code)]

mod bootstrap;
mod compounding;
mod curve;
mod dates;
mod decimal;
mod error;
#[cfg(feature = "ffi")]
#[allow(unsafe_code)]
mod ffi;
mod fitted;
mod flows;
#[cfg(feature = "internals")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internals;
mod interpolation;
mod market;
mod math;
mod message;
mod options;
mod owned;
mod query;
mod reader;
mod recipe;
mod risk;
mod rule;
mod segment;
mod solver;
mod storage;
mod validation;
mod vector;
mod words;

pub use bootstrap::{
    Bootstrap, Instrument, InstrumentKind, MAX_INSTRUMENTS, bootstrap_workspace_len,
};
pub use compounding::Compounding;
pub use curve::{Curve, CurveView, MAX_PILLARS, storage_len};
pub use dates::{
    Calendar, CalendarName, Date, DayCount, DayCountTerms, MonthEnd, Period, Roll, Schedule, Stub,
    Tenor,
};
pub use error::{Error, ErrorKind};
pub use fitted::{Excursion, Fit, FitInputs, FitOptions, MAX_KNOTS};
pub use market::{
    Bond, CashFlow, Contract, Conventions, Crowded, Currency, CurveLine, Explanation, Leg, Line,
    MAX_PORTFOLIO_LINES, Market, Notionals, Portfolio, QuotedBy, Side, SpreadOn, Start, Term,
    Trade, Warning,
};
pub use options::{
    Alpha, Collar, Ends, Filter, Input, Join, Left, Method, Options, PillarAt, Right, Unit,
    Variable,
};
pub use owned::{OwnedCurve, OwnedFit, OwnedMarket, OwnedPortfolio, Storage};
pub use query::discounting::Discounting;
pub use recipe::bspline::{BSpline, bspline_basis};
pub use recipe::path::{Continuation, Path};
pub use recipe::pillar_list::PillarList;
pub use recipe::pillars::{Pillars, Turn};
pub use recipe::spread::Spread;
pub use recipe::step_forward::StepForward;
pub use recipe::svensson::{SVENSSON_CAPACITY, Svensson};
pub use recipe::{CALENDAR_CAPACITY, Recipe};
pub use risk::book::{Book, book_len};
pub use risk::{RiskBasis, workspace_len};
pub use validation::{Arbitrage, Report, Stretch};
pub use vector::Backend;

/// Compiles and runs the Rust in the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/bootstrap.md")]
#[doc = include_str!("../docs/curves.md")]
#[doc = include_str!("../docs/dates.md")]
#[doc = include_str!("../docs/events.md")]
#[doc = include_str!("../docs/fitting.md")]
#[doc = include_str!("../docs/install.md")]
#[doc = include_str!("../docs/markets.md")]
#[doc = include_str!("../docs/methods.md")]
#[doc = include_str!("../docs/risk.md")]
struct Manual;
