//! A trade's value, and its deltas to the quotes.
//!
//! With `J` the residuals' derivatives to the pillars, the pillars move by `J^-1` times a move in the quotes.
//! So the deltas to the quotes solve `J^T x = g`, where `g` is those to the pillars.

use super::layout::{Counts, Parts};
use super::system::{Adjoints, System};
use crate::error::{Error, ErrorKind, check_length, check_room};
use crate::math::dense;
use crate::risk::RiskBasis;
use crate::risk::tape::{Tape, take};
use crate::solver::flow::{Emit, NO_CURVE, Pricer, Sums};

/// Refinement stops once a correction is this small beside the largest delta. The next would be far smaller.
const SETTLED: f64 = 1e-10;
const MOST_REFINEMENTS: usize = 8;
const VECTORS: usize = 4;

/// Emits a trade's flows, and returns its value's derivatives to their sums.
pub(super) type Flows<'a> = &'a dyn Fn(Emit<'_>) -> Result<Sums, Error>;

impl Counts {
    pub(super) fn workspace_len(&self) -> usize {
        self.matrix() + VECTORS * self.quotes as usize + self.adjoint_words()
    }
}

struct Workspace<'w> {
    matrix: &'w mut [f64],
    /// `g`, `x`, and two more.
    by_pillar: &'w mut [f64],
    solution: &'w mut [f64],
    remainder: &'w mut [f64],
    correction: &'w mut [f64],
    adjoints: Adjoints<'w>,
}

impl<'a> Parts<'a> {
    pub(super) fn system(&self) -> System<'a> {
        let Parts {
            curves, definitions, extents, equations, sums, read_times, read_values, ..
        } = *self;
        let terms = &self.terms[..self.header.terms as usize];
        System { curves, definitions, extents, equations, terms, sums, read_times, read_values }
    }

    pub(super) fn with_pricer<T>(&self, body: impl FnOnce(Pricer<'_>) -> T) -> T {
        let system = self.system();
        body(Pricer(&|curve| (curve != NO_CURVE).then(|| system.whole(curve as usize))))
    }

    pub(super) fn value(&self, flows: Flows<'_>) -> Result<f64, Error> {
        self.value_and_weights(flows).map(|(value, ..)| value)
    }

    /// Also returns the value's derivatives to the sums, and one bit for each curve that is read.
    fn value_and_weights(&self, flows: Flows<'_>) -> Result<(f64, Sums, u32), Error> {
        let (mut read, bit) = (0, |curve: u32| 1_u32.checked_shl(curve).unwrap_or(0));
        let noting_curves = |emit: Emit<'_>| {
            flows(&mut |flow| {
                read |= bit(flow.projection) | bit(flow.discount);
                emit(flow);
            })
        };
        let (sums, weights) = self.with_pricer(|pricer| pricer.sums(noting_curves))?;
        let value = weights.value * sums.value + weights.annuity * sums.annuity;
        if value.is_finite() {
            Ok((value, weights, read))
        } else {
            Err(self.why_not_finite(flows, "the value"))
        }
    }

    #[cold]
    pub(super) fn why_not_finite(&self, flows: Flows<'_>, what: &str) -> Error {
        let (system, mut cause) = (self.system(), Ok(()));
        let outcome = flows(&mut |flow| {
            for (curve, time) in flow.reads().into_iter().filter(|(curve, _)| *curve != NO_CURVE) {
                cause = cause.and_then(|()| system.whole(curve as usize).check_time(time));
            }
        });
        outcome.and(cause).err().unwrap_or_else(|| Error::new(ErrorKind::Overflow, what))
    }

    pub(super) fn value_risk(
        &self,
        flows: Flows<'_>,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        check_length("deltas", deltas.len(), self.equations.len())?;
        let mut work = self.workspace(workspace)?;
        let (value, weights, curves_read) = self.value_and_weights(flows)?;
        self.deltas_to_pillars(flows, weights, curves_read, &mut work)?;
        if !self.refine(&mut work) {
            self.invert_afresh(&mut work)?;
            dense::multiply_transposed(work.matrix, work.by_pillar, work.solution);
        }
        if work.solution.iter().any(|delta| !delta.is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a delta"));
        }
        for (equation, delta) in self.equations.iter().zip(work.solution) {
            deltas[equation.position as usize] = *delta / equation.quoting.unit + 0.0;
        }
        Ok(value)
    }

    pub(super) fn jacobian(&self, out: &mut [f64], workspace: &mut [u64]) -> Result<(), Error> {
        let count = self.equations.len();
        check_length("out", out.len(), count * count)?;
        let mut work = self.workspace(workspace)?;
        self.invert_afresh(&mut work)?;
        for (own, row) in self.equations.iter().zip(work.matrix.chunks_exact(count)) {
            for (other, entry) in self.equations.iter().zip(row) {
                out[own.position as usize * count + other.position as usize] =
                    entry / other.quoting.unit + 0.0;
            }
        }
        Ok(())
    }

    fn workspace<'w>(&self, mut words: &'w mut [u64]) -> Result<Workspace<'w>, Error> {
        let (counts, count) = (&self.header.counts, self.equations.len());
        check_room("workspace", words.len(), counts.workspace_len())?;
        let mut work = Workspace {
            matrix: take(&mut words, counts.matrix())?,
            by_pillar: take(&mut words, count)?,
            solution: take(&mut words, count)?,
            remainder: take(&mut words, count)?,
            correction: take(&mut words, count)?,
            adjoints: Adjoints::take(counts, words)?,
        };
        work.adjoints.clear(&self.system());
        Ok(work)
    }

    fn deltas_to_pillars(
        &self,
        flows: Flows<'_>,
        weights: Sums,
        curves_read: u32,
        work: &mut Workspace<'_>,
    ) -> Result<(), Error> {
        let system = self.system();
        for (curve, extent) in self.extents.iter().enumerate() {
            let deltas = &mut work.by_pillar[extent.pillars.range()];
            let is_moved = |other: u32| system.moves(curve, other);
            if !(0..self.extents.len() as u32)
                .any(|other| curves_read >> other & 1 == 1 && is_moved(other))
            {
                deltas.fill(0.0);
                continue;
            }
            let mut tape = Tape::for_deltas(system.own(curve), deltas, work.adjoints.tape)?;
            self.with_pricer(|pricer| pricer.load(flows, weights, is_moved, &mut tape))?;
            tape.pull_back(RiskBasis::Zero, deltas)?;
        }
        Ok(())
    }

    /// The kept inverse is that of some earlier tick. Each round corrects its answer by what the exact
    /// Jacobian leaves over, which takes one pass backwards. Returns false if that does not settle quickly.
    fn refine(&self, work: &mut Workspace<'_>) -> bool {
        let largest =
            |values: &[f64]| values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        dense::multiply_transposed(self.inverse, work.by_pillar, work.solution);
        for _ in 0..MOST_REFINEMENTS {
            let weighted =
                work.solution.iter().enumerate().map(|(pillar, weight)| (pillar, *weight, 0.0));
            if self.system().pull_back(weighted, &mut work.adjoints, work.remainder).is_err() {
                break;
            }
            work.remainder
                .iter_mut()
                .zip(&*work.by_pillar)
                .for_each(|(remainder, wanted)| *remainder = wanted - *remainder);
            dense::multiply_transposed(self.inverse, work.remainder, work.correction);
            work.solution
                .iter_mut()
                .zip(&*work.correction)
                .for_each(|(delta, correction)| *delta += correction);
            if largest(work.correction) < SETTLED * largest(work.solution) {
                return true;
            }
        }
        false
    }

    fn invert_afresh(&self, work: &mut Workspace<'_>) -> Result<(), Error> {
        for (pillar, row) in work.matrix.chunks_exact_mut(self.equations.len()).enumerate() {
            self.system().pull_back(
                core::iter::once((pillar, 1.0, 0.0)),
                &mut work.adjoints,
                row,
            )?;
        }
        let regular = dense::invert(work.matrix, work.correction)
            && work.matrix.iter().all(|entry| entry.is_finite());
        if regular { Ok(()) } else { Err(Error::new(ErrorKind::Overflow, "a delta")) }
    }
}
