//! What this crate's own tests need from inside it. It is no part of the API, and may change in any release.
//!
//! Unit tests would need none of this, but would compile the vector kernels a second time, which takes longer than all
//! the tests do.

use crate::curve::CurveView;
use crate::error::Error;
use crate::math;
pub use crate::query::request::{Moments, Query};
use crate::risk::RiskBasis;
use crate::risk::tape::Tape;
use crate::vector::Backend;

/// The largest argument of `exp_and_excess_small`.
pub const SMALL: f64 = math::expm1::SMALL;

macro_rules! expose {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $function:path;)*) => {$(
        pub fn $name($($argument: $kind),*) -> $result {
            $function($($argument),*)
        }
    )*};
}

expose! {
    exp(x: f64) -> f64 = math::exp::exp_one;
    expm1(x: f64) -> f64 = math::expm1::expm1;
    exp_and_excess(x: f64) -> (f64, f64) = math::expm1::exp_and_excess;
    exp_and_excess_small(x: f64) -> (f64, f64) = math::expm1::exp_and_excess_small;
    log(x: f64) -> f64 = math::log::log;
    log1p(x: f64) -> f64 = math::log::log1p;
    read_number(text: &str) -> Option<f64> = crate::decimal::read_number;
    read_decimal(text: &str, places: i32) -> Option<f64> = crate::decimal::read_decimal;
}

/// A curve on a chosen back end, and the first layer of its table.
pub trait Probe {
    fn batch_on(&self, backend: Backend, query: Query<'_>, out: &mut [f64]) -> Result<(), Error>;

    /// `flows` is the times and the amounts.
    fn risk_on(
        &self,
        backend: Backend,
        flows: [&[f64]; 2],
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error>;

    fn segment_ends(&self) -> impl Iterator<Item = f64>;

    /// Whether the index's cell for a time has several boundaries.
    fn is_crowded_at(&self, time: f64) -> bool;
}

impl Probe for CurveView {
    fn batch_on(&self, backend: Backend, query: Query<'_>, out: &mut [f64]) -> Result<(), Error> {
        self.fill(backend, query, out)
    }

    fn risk_on(
        &self,
        backend: Backend,
        [times, amounts]: [&[f64]; 2],
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let mut tape = Tape::for_deltas(self, deltas, workspace)?;
        let value = self.value_on(backend, times, amounts, Some(&mut tape))?;
        tape.pull_back(RiskBasis::Zero, deltas).map(|()| value)
    }

    fn segment_ends(&self) -> impl Iterator<Item = f64> {
        self.layers().take(1).flat_map(|layer| layer.table.rows).map(|row| row.end)
    }

    fn is_crowded_at(&self, time: f64) -> bool {
        let Some(table) = self.layers().next().map(|layer| layer.table) else { return false };
        table.finder().find_uncrowded(table.form.grid.cell(time), time.to_bits()).is_none()
    }
}
