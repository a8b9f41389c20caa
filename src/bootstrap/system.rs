//! The instruments as a system of equations: one for each pillar, in the pillars' order.

use super::pricing::Priced;
use super::{Instrument, MAX_INSTRUMENTS, bootstrap_workspace_len};
use crate::curve::CurveView;
use crate::error::{
    Error, ErrorKind, Rule, SAME_TIME, check_finite, check_length, check_limit, check_room,
};
use crate::math::banded::{self, Banded};
use crate::math::non_empty::NonEmpty;
use crate::risk::tape::{take, take_non_empty};
use crate::risk::{RiskBasis, workspace_len};

/// A curve whose residuals are above this was not found from the instruments at hand.
const STALE: f64 = 1e-9;

/// The instruments, from a slice in Rust or from the caller's structs in C.
#[derive(Clone, Copy)]
pub(crate) struct Quotes<'a> {
    pub(crate) instrument: &'a dyn Fn(usize) -> Instrument<'a>,
    pub(crate) count: usize,
    pub(crate) discount: Option<&'a CurveView>,
}

pub(super) struct System<'s, 'a> {
    quotes: Quotes<'a>,
    /// For each pillar, the index of its instrument.
    order: &'s [u64],
    pub(super) times: &'s [f64],
    /// A right-hand side, and then its solution.
    pub(super) vector: &'s mut NonEmpty<f64>,
    deltas: &'s mut [f64],
    matrix: &'s mut NonEmpty<f64>,
    tape: &'s mut [u64],
}

impl<'a> Quotes<'a> {
    fn priced(&self, index: usize) -> Priced<'a> {
        Priced::new((self.instrument)(index), self.discount)
    }

    pub(super) fn check_sizes(&self, workspace: &[u64]) -> Result<(), Error> {
        check_limit("instruments", self.count, MAX_INSTRUMENTS)?;
        let holds = |count: &usize| bootstrap_workspace_len(*count) <= workspace.len();
        check_room("the workspace", (0..=self.count).rev().find(holds).unwrap_or(0), self.count)?;
        if self.count == 0 { Err(Error::new(ErrorKind::NoPillars, "")) } else { Ok(()) }
    }

    /// Checks the instruments and puts them in order.
    pub(super) fn system<'s>(self, mut workspace: &'s mut [u64]) -> Result<System<'s, 'a>, Error> {
        let (count, workspace) = (self.count, &mut workspace);
        let (order, times): (&mut [u64], &mut [f64]) =
            (take(workspace, count)?, take(workspace, count)?);
        for index in 0..count {
            let priced = self.priced(index);
            priced.check(index)?;
            let time = priced.pillar();
            let place = times[..index].partition_point(|earlier| *earlier < time - SAME_TIME);
            if place < index && times[place] <= time + SAME_TIME {
                return Err(Error::at(ErrorKind::SameMaturity, "instrument", index, time)
                    .against(order[place] as f64));
            }
            times.copy_within(place..index, place + 1);
            order.copy_within(place..index, place + 1);
            (times[place], order[place]) = (time, index as u64);
        }
        Ok(System {
            quotes: self,
            order,
            times,
            vector: take_non_empty(workspace, count)?,
            deltas: take(workspace, count)?,
            matrix: take_non_empty(workspace, banded::storage_len(count, count))?,
            tape: take(workspace, workspace_len(count))?,
        })
    }

    /// With `J` the implied quotes' derivatives to the pillars, the pillars move by `J^-1` times a
    /// move in the quotes. So the deltas to the quotes solve `J^T x = deltas`.
    pub(crate) fn deltas(
        &self,
        curve: &CurveView,
        basis: RiskBasis,
        deltas: &[f64],
        out: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        self.check_sizes(workspace)?;
        curve.check_built()?;
        check_length("deltas", deltas.len(), self.count)?;
        check_length("out", out.len(), self.count)?;
        check_finite("delta", deltas)?;
        let mut system = self.system(workspace)?;
        let fits = |pillar: usize| system.priced(pillar).residual(curve).abs() <= STALE;
        if !curve.pillars().map(|(time, _)| time).eq(system.times.iter().copied())
            || !(0..self.count).all(fits)
        {
            return Err(Error::unsupported(Rule::BootstrapCurve));
        }
        let regular = system.factor(curve, basis, true)?;
        system.vector.copy_from_slice(deltas);
        if !regular || !system.solve() {
            return Err(Error::new(ErrorKind::Overflow, "a delta"));
        }
        for (index, delta) in system.order.iter().zip(system.vector.iter()) {
            out[*index as usize] = *delta;
        }
        Ok(())
    }
}

impl<'a> System<'_, 'a> {
    pub(super) fn priced(&self, pillar: usize) -> Priced<'a> {
        self.quotes.priced(self.order[pillar] as usize)
    }

    pub(super) fn failure(&self, kind: ErrorKind, pillar: usize, residual: f64) -> Error {
        Error::at(kind, "instrument", self.order[pillar] as usize, residual)
    }

    /// Puts a fit that reaches zero down to the instrument whose interval that is in, or to the last.
    pub(super) fn blame_fit(&self, error: Error) -> Error {
        if error.kind != ErrorKind::TouchesZero {
            return error;
        }
        let pillar =
            self.times.partition_point(|time| *time <= error.value).min(self.times.len() - 1);
        self.failure(error.kind, pillar, error.value).against(error.other)
    }

    /// Factors `J` or its transpose, and sets the vector to the implied quotes less the market's.
    /// Returns false if `J` is singular.
    pub(super) fn factor(
        &mut self,
        curve: &CurveView,
        basis: RiskBasis,
        transposed: bool,
    ) -> Result<bool, Error> {
        let count = self.times.len();
        for quote in 0..count {
            self.vector[quote] = self.priced(quote).risk(curve, basis, self.deltas, self.tape)?;
            let mut matrix = Banded::new(&mut *self.matrix, count, count);
            for (pillar, delta) in self.deltas.iter().enumerate() {
                let (row, column) = if transposed { (pillar, quote) } else { (quote, pillar) };
                *matrix.entry(row, column) = *delta;
            }
        }
        Ok(Banded::new(&mut *self.matrix, count, count).factor())
    }

    /// Solves in place with the factored matrix. Returns whether the solution is finite.
    pub(super) fn solve(&mut self) -> bool {
        Banded::new(&*self.matrix, self.times.len(), self.times.len()).solve(self.vector);
        self.vector.iter().all(|value| value.is_finite())
    }
}
