//! A trade's value, and its deltas to the quotes.
//!
//! With `J` the residuals' derivatives to the pillars, the pillars move by `J^-1` times a move in the quotes.
//! So the deltas to the quotes solve `J^T x = g`, where `g` is those to the pillars.
//!
//! The groups go from last to first. Each passes on to those before it what it owes to the times at which it read them.

use super::group::Group;
use super::layout::{Counts, Equation, Parts};
use super::outline::MOST_CURVES;
use super::system::{Adjoints, System};
use crate::error::{Error, ErrorKind, check_length, check_room};
use crate::fitted;
use crate::fitted::risk::FitTape;
use crate::math::dense::{self, largest};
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
        let through_fits = self.carried() + self.fit_workspace as usize;
        self.matrix() + VECTORS * self.quotes as usize + through_fits + self.adjoint_words()
    }

    /// Without a fit there is one group, which passes nothing on.
    fn carried(&self) -> usize {
        if self.fit_words > 0 { self.reads() } else { 0 }
    }
}

struct Workspace<'w> {
    matrix: &'w mut [f64],
    /// `g`, `x`, and two more.
    by_pillar: &'w mut [f64],
    solution: &'w mut [f64],
    remainder: &'w mut [f64],
    correction: &'w mut [f64],
    /// The result's derivative to `Y` at each read, through the groups that are done.
    carried: &'w mut [f64],
    for_fits: &'w mut [u64],
    adjoints: Adjoints<'w>,
}

/// Shows a visitor each time at which a result reads one curve's own `Y`, and its derivative to that.
type Load<'a> = &'a dyn Fn(usize, &mut dyn FnMut(f64, f64)) -> Result<(), Error>;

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
        let (system, all) = (self.system(), 0..self.extents.len() as u32);
        let load = |curve: usize, visit: &mut dyn FnMut(f64, f64)| {
            let is_moved = |other: u32| system.moves(curve, other);
            if !all.clone().any(|other| curves_read >> other & 1 == 1 && is_moved(other)) {
                return Ok(());
            }
            self.with_pricer(|pricer| pricer.load(flows, weights, is_moved, visit)).map(drop)
        };
        self.write_deltas(&load, &mut work, deltas)?;
        Ok(value)
    }

    pub(super) fn jacobian(&self, out: &mut [f64], workspace: &mut [u64]) -> Result<(), Error> {
        let count = self.equations.len();
        check_length("out", out.len(), count * count)?;
        let mut work = self.workspace(workspace)?;
        let row_of =
            |own: &Equation| own.position as usize * count..(own.position as usize + 1) * count;
        if !self.fits.is_empty() {
            return self.equations.iter().try_for_each(|own| {
                let load = |curve: usize, visit: &mut dyn FnMut(f64, f64)| {
                    visit(own.time, f64::from(curve == own.curve as usize) / own.time);
                    Ok(())
                };
                self.write_deltas(&load, &mut work, &mut out[row_of(own)])
            });
        }
        self.invert_afresh(&Group { pillars: 0..count, fitted: None }, &mut work)?;
        for (own, row) in self.equations.iter().zip(work.matrix.chunks_exact(count)) {
            for (other, entry) in self.equations.iter().zip(row) {
                out[row_of(own)][other.position as usize] = entry / other.quoting.unit + 0.0;
            }
        }
        Ok(())
    }

    /// The fit of a curve that has one.
    pub(super) fn fit(&self, curve: usize) -> Option<fitted::layout::Parts<'a>> {
        fitted::layout::Parts::take(&self.fits[self.extents[curve].fit.range()])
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
            carried: take(&mut words, counts.carried())?,
            for_fits: take(&mut words, counts.fit_workspace as usize)?,
            adjoints: Adjoints::take(counts, words)?,
        };
        work.adjoints.clear(&self.system());
        Ok(work)
    }

    /// Writes a result's derivative to each quote, in the order of their lines.
    fn write_deltas(
        &self,
        load: Load<'_>,
        work: &mut Workspace<'_>,
        deltas: &mut [f64],
    ) -> Result<(), Error> {
        work.carried.fill(0.0);
        let groups: heapless::Vec<Group, MOST_CURVES> =
            Group::all(self.equations, self.extents).collect();
        for group in groups.iter().rev() {
            match group.fitted.and_then(|curve| Some((curve, self.fit(curve)?))) {
                Some((curve, fit)) => self.through_fit(curve, fit, load, work)?,
                None => self.through_pillars(group, load, work)?,
            }
        }
        if work.solution.iter().any(|delta| !delta.is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a delta"));
        }
        for (equation, delta) in self.equations.iter().zip(&*work.solution) {
            deltas[equation.position as usize] = *delta + 0.0;
        }
        Ok(())
    }

    /// Shows `visit` what the result reads of a curve, itself and through later groups. Returns whether that is anything.
    fn load_all(
        &self,
        curve: usize,
        load: Load<'_>,
        carried: &[f64],
        visit: &mut dyn FnMut(f64, f64),
    ) -> Result<bool, Error> {
        let mut is_read = false;
        let mut visit = |time: f64, weight: f64| {
            if weight != 0.0 {
                is_read = true;
                visit(time, weight);
            }
        };
        load(curve, &mut visit)?;
        if !carried.is_empty() {
            self.system()
                .reads_moved_by(curve)
                .for_each(|read| visit(self.read_times[read], carried[read]));
        }
        Ok(is_read)
    }

    #[inline(never)]
    fn through_fit(
        &self,
        curve: usize,
        fit: fitted::layout::Parts<'_>,
        load: Load<'_>,
        work: &mut Workspace<'_>,
    ) -> Result<(), Error> {
        let deltas = &mut work.solution[self.extents[curve].pillars.range()];
        let mut tape = FitTape::new(fit, self.system().own(curve), work.for_fits)?;
        if !self
            .load_all(curve, load, work.carried, &mut |time, weight| tape.load_log(time, weight))?
        {
            deltas.fill(0.0);
            return Ok(());
        }
        tape.pull_back(deltas, &mut |other, time, weight| {
            let Some(reads) = self.extents.get(other as usize).map(|extent| extent.reads.range())
            else {
                return;
            };
            work.carried[reads.start
                + self.read_times[reads].partition_point(|earlier| *earlier < time)] += weight;
        })
    }

    fn through_pillars(
        &self,
        group: &Group,
        load: Load<'_>,
        work: &mut Workspace<'_>,
    ) -> Result<(), Error> {
        let (system, pillars) = (self.system(), group.pillars.clone());
        for curve in system.curves_of(group) {
            let deltas = &mut work.by_pillar[self.extents[curve].pillars.range()];
            let mut tape = Tape::for_deltas(system.own(curve), deltas, work.adjoints.tape)?;
            if self.load_all(curve, load, work.carried, &mut |time, weight| {
                tape.load_log(time, weight)
            })? {
                tape.pull_back(RiskBasis::Zero, deltas)?;
            } else {
                deltas.fill(0.0);
            }
        }
        if !self.refine(group, work) {
            self.invert_afresh(group, work)?;
            dense::multiply_transposed(
                work.matrix,
                &work.by_pillar[pillars.clone()],
                &mut work.solution[pillars.clone()],
            );
        }
        if pillars.start > 0 {
            let weighted = pillars.clone().map(|pillar| (pillar, work.solution[pillar], 0.0));
            system.take_off_reads(weighted, &mut work.adjoints, work.carried);
        }
        pillars.for_each(|pillar| work.solution[pillar] /= self.equations[pillar].quoting.unit);
        Ok(())
    }

    /// The kept inverse is that of some earlier tick. Each round corrects its answer by what the exact
    /// Jacobian leaves over, which takes one pass backwards. Returns false if that does not settle quickly.
    fn refine(&self, group: &Group, work: &mut Workspace<'_>) -> bool {
        let (inverse, pillars) =
            (&self.inverse[group.matrix(self.equations.len())], || group.pillars.clone());
        let (wanted, solution) = (&work.by_pillar[pillars()], &mut work.solution[pillars()]);
        let (remainder, correction) =
            (&mut work.remainder[pillars()], &mut work.correction[pillars()]);
        dense::multiply_transposed(inverse, wanted, solution);
        for _ in 0..MOST_REFINEMENTS {
            let weighted = pillars().zip(&*solution).map(|(pillar, weight)| (pillar, *weight, 0.0));
            if self.system().pull_back(group, weighted, &mut work.adjoints, remainder).is_err() {
                break;
            }
            remainder
                .iter_mut()
                .zip(wanted)
                .for_each(|(remainder, wanted)| *remainder = wanted - *remainder);
            dense::multiply_transposed(inverse, remainder, correction);
            dense::add_multiple(solution, 1.0, correction);
            if largest(correction.iter().copied()) <= SETTLED * largest(solution.iter().copied()) {
                return true;
            }
        }
        false
    }

    fn invert_afresh(&self, group: &Group, work: &mut Workspace<'_>) -> Result<(), Error> {
        let count = group.pillars.len();
        let matrix = &mut work.matrix[..count * count];
        for (pillar, row) in group.pillars.clone().zip(matrix.chunks_exact_mut(count)) {
            self.system().pull_back(
                group,
                core::iter::once((pillar, 1.0, 0.0)),
                &mut work.adjoints,
                row,
            )?;
        }
        let regular = dense::invert(matrix, &mut work.correction[..count])
            && matrix.iter().all(|entry| entry.is_finite());
        if regular { Ok(()) } else { Err(Error::new(ErrorKind::Overflow, "a delta")) }
    }
}
