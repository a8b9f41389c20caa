//! `ycurve._core`. It translates, and holds no curve mathematics. Python's habits are in the package around it.
//!
//! Dates cross as serial numbers, and choices as their names.
#![deny(unsafe_code)]

mod build;
mod curve;
mod dates;
mod error;
mod fit;
mod instrument;
mod market;
mod portfolio;
mod query;
mod reading;
mod risk;
mod spline;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        build::{
            bootstrapped, continued, on_clock, on_dates, on_times, path, refitted, spread, svensson,
        },
        curve::Curve,
        dates::{Calendar, add_tenor, convert_rate, futures_date, schedule, year_fraction},
        error::Error,
        fit::Fit,
        instrument::{implied_quote, implied_quote_risk, quote_deltas},
        market::{Market, Trade},
        portfolio::Portfolio,
        query::{annuity, forward_on, forwards, par_rate, times_on},
        reading::{
            check_kind, has_heading, instrument_text, is_market, market_text, market_with_method,
            moment, number, options_with_method, quotes_text, read_file, read_fixings,
            read_history, read_trades, trades_text, usual_methods,
        },
        risk::{
            Book, arbitrage, dv01, present_value, present_value_risk, query_risk, report, z_spread,
        },
        spline::{spline_basis, spline_curve, spline_edit, spline_of, spline_values},
    };

    /// PyO3 lists every name in `__all__`, though none here is for users.
    #[pymodule_init]
    fn hide(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        pyo3::types::PyAnyMethods::delattr(module.as_any(), "__all__")
    }

    /// The version of the library, and the name of its vector back end.
    #[pyo3::pyfunction]
    fn version() -> (&'static str, &'static str) {
        (env!("CARGO_PKG_VERSION"), ycurve::Backend::active().name())
    }
}
