//! A trade's value, and its deltas to the quotes.
//!
//! With `J` the residuals' derivatives to the pillars, the pillars move by `J^-1` times a move in the quotes.
//! So the deltas to the quotes solve `J^T x = g`, where `g` is those to the pillars.
//!
//! The groups go from last to first. Each passes on to those before it what it owes to the times at which it read them.

use super::value::{Exposure, VisitReads, finite_value};
use crate::error::{Certain, Error, ErrorKind, check_length, check_room};
use crate::fitted::layout::FitParts;
use crate::fitted::risk::FitTape;
use crate::market::conventions::definition::MOST_CURVES;
use crate::market::model::group::Group;
use crate::market::model::layout::{Equation, MarketCounts, SolverParts};
use crate::market::model::solve::empty;
use crate::market::model::solved::{Adjoints, Solved};
use crate::math::dense::{self, largest};
use crate::math::slices::{Numbers, Parts, listed};
use crate::risk::tape::take;
use crate::solver::singular;

/// Refinement stops once a correction is this small beside the largest delta. The next would be far smaller.
const SETTLED: f64 = 1e-10;
const MOST_REFINEMENTS: usize = 8;
const VECTORS: usize = 4;

impl MarketCounts {
    pub(crate) fn workspace_len(&self) -> usize {
        let through_fits = self.carried() + self.fit_workspace as usize;
        self.matrix() + VECTORS * self.quotes as usize + through_fits + self.adjoint_words()
    }

    /// Without a fit there is one group, which passes nothing on.
    fn carried(&self) -> usize {
        if self.fit_words > 0 { self.reads() } else { 0 }
    }
}

/// Shows a visitor each time at which a result reads one curve's own `Y`, and its derivative to that.
type Load<'a> = &'a dyn Fn(usize, VisitReads<'_>) -> Result<(), Error>;

/// A solved market with a workspace.
pub(crate) struct Deltas<'a> {
    pub(crate) solved: &'a Solved<'a>,
    /// The solver's, which is that of some earlier tick.
    kept_inverse: &'a [f64],
    matrix: &'a mut [f64],
    /// `g`, `x`, and two more.
    by_pillar: &'a mut [f64],
    by_quote: &'a mut [f64],
    remainder: &'a mut [f64],
    correction: &'a mut [f64],
    /// The result's derivative to `Y` at each read, through the groups that are done.
    carried: &'a mut [f64],
    for_fits: &'a mut [u64],
    adjoints: Adjoints<'a>,
}

/// Shows `visit` what a result reads of a curve, itself and through later groups. Returns whether that is anything.
fn load_all(
    solved: &Solved<'_>,
    curve: usize,
    load: Load<'_>,
    carried: &[f64],
    visit: VisitReads<'_>,
) -> Result<bool, Error> {
    let mut is_read = false;
    let mut visit = |times: &[f64], weights: &[f64]| {
        if weights.iter().any(|weight| *weight != 0.0) {
            is_read = true;
            visit(times, weights);
        }
    };
    load(curve, &mut visit)?;
    if !carried.is_empty() {
        let moved = solved.prepared.reads_moved_by(curve);
        moved.for_each(|read| visit(&[solved.prepared.read_times.at(read)], &[carried.at(read)]));
    }
    Ok(is_read)
}

impl<'a> Deltas<'a> {
    /// `market` is all of a market's words.
    pub(crate) fn with<T>(
        mut market: &[u64],
        workspace: &mut [u64],
        body: impl FnOnce(&mut Deltas<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let solved = Solved::take(&mut market).ok_or_else(|| empty("market"))?;
        let solver = SolverParts::take(&mut market, &solved.prepared.header.counts)
            .ok_or_else(|| empty("market"))?;
        body(&mut Deltas::new(&solved, solver.inverse, workspace)?)
    }

    fn new(
        solved: &'a Solved<'a>,
        kept_inverse: &'a [f64],
        mut words: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (counts, count) = (&solved.prepared.header.counts, solved.prepared.equations.len());
        check_room("workspace", words.len(), counts.workspace_len())?;
        let mut deltas = Deltas {
            solved,
            kept_inverse,
            matrix: take(&mut words, counts.matrix())?,
            by_pillar: take(&mut words, count)?,
            by_quote: take(&mut words, count)?,
            remainder: take(&mut words, count)?,
            correction: take(&mut words, count)?,
            carried: take(&mut words, counts.carried())?,
            for_fits: take(&mut words, counts.fit_workspace as usize)?,
            adjoints: Adjoints::take(counts, words)?,
        };
        deltas.adjoints.clear(&solved.prepared);
        Ok(deltas)
    }

    /// Returns the value of some cash flows, and writes their deltas.
    pub(crate) fn of(
        &mut self,
        exposure: &mut dyn Exposure,
        deltas: &mut [f64],
    ) -> Result<f64, Error> {
        let solved = self.solved;
        check_length("deltas", deltas.len(), solved.prepared.equations.len())?;
        let (values, exchange) = solved.price(exposure)?;
        let value = finite_value(exchange.total(&values))?;
        exposure.weigh(&exchange.rates);
        let load = |curve: usize, visit: VisitReads<'_>| {
            exchange.load(&solved.prepared, &values, curve, visit);
            exposure.load(solved, curve, &exchange.rates, visit)
        };
        self.write(&load, deltas)?;
        exchange.add_spot_deltas(solved, &values, deltas);
        Ok(value)
    }

    pub(crate) fn jacobian(&mut self, out: &mut [f64]) -> Result<(), Error> {
        let (equations, count) =
            (self.solved.prepared.equations, self.solved.prepared.equations.len());
        check_length("out", out.len(), count * count)?;
        let row_of =
            |own: &Equation| own.position as usize * count..(own.position as usize + 1) * count;
        let prepared = &self.solved.prepared;
        let are_unknowns = prepared.pillars().len() == count
            && prepared.steps.is_empty()
            && self.solved.solution.fits.is_empty();
        if !are_unknowns {
            return equations.iter().try_for_each(|own| {
                let load = |curve: usize, visit: VisitReads<'_>| {
                    if curve == own.curve as usize && own.time > 0.0 {
                        visit(&[own.time], &[1.0 / own.time]);
                    }
                    Ok(())
                };
                self.write(&load, out.part_mut(row_of(own)))
            });
        }
        self.invert_afresh(&Group { pillars: 0..count, fitted: None })?;
        for (own, row) in equations.iter().zip(self.matrix.runs_of(count)) {
            for (pillar, (other, entry)) in equations.iter().zip(row).enumerate() {
                let derivative = self.per_quote(pillar, entry / other.quoting.unit);
                out.part_mut(row_of(own)).set(other.position as usize, derivative);
            }
        }
        Ok(())
    }

    /// From a derivative to a pillar's target to that to its quote.
    fn per_quote(&self, pillar: usize, to_target: f64) -> f64 {
        to_target * self.solved.prepared.target(pillar, self.solved.solution.quotes)[1] + 0.0
    }

    /// Writes a result's derivative to each quote, in the order of their lines.
    fn write(&mut self, load: Load<'_>, deltas: &mut [f64]) -> Result<(), Error> {
        let solved = self.solved;
        self.carried.fill(0.0);
        self.by_quote.part_mut(solved.prepared.pillars().len()..).fill(0.0);
        let groups: heapless::Vec<Group, MOST_CURVES> = listed(Group::all(&solved.prepared));
        for group in groups.iter().rev() {
            match group.fitted.and_then(|curve| Some((curve, solved.fit(curve)?))) {
                Some((curve, fit)) => self.through_fit(curve, fit, load)?,
                None => self.through_pillars(group, load)?,
            }
        }
        self.add_spot_of_points();
        if self.by_quote.iter().any(|delta| !delta.is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a delta"));
        }
        for (pillar, equation) in solved.prepared.equations.iter().enumerate() {
            deltas
                .set(equation.position as usize, self.per_quote(pillar, self.by_quote.at(pillar)));
        }
        Ok(())
    }

    /// An FX swap's target is its forward rate over the spot rate, and so moves with that too.
    fn add_spot_of_points(&mut self) {
        let Solved { prepared, solution } = self.solved;
        for (pillar, equation) in prepared
            .pillars()
            .iter()
            .enumerate()
            .filter(|(_, equation)| equation.conversion.is_of_points())
        {
            let spot = prepared.spot_of(equation.curve).certain();
            self.by_quote.add_at(
                spot,
                -(self.by_quote.at(pillar) * (solution.targets[pillar] - 1.0)
                    / solution.quotes[spot]),
            );
        }
    }

    #[inline(never)]
    fn through_fit(
        &mut self,
        curve: usize,
        fit: FitParts<'_>,
        load: Load<'_>,
    ) -> Result<(), Error> {
        let (solved, table) = (self.solved, self.solved.prepared.table());
        let deltas = self.by_quote.part_mut(solved.prepared.extents[curve].pillars.range());
        let mut tape = FitTape::new(fit, solved.own(curve), self.for_fits)?;
        if !load_all(solved, curve, load, self.carried, &mut |times, weights| {
            times.iter().zip(weights).for_each(|(time, weight)| tape.load_log(*time, *weight))
        })? {
            deltas.fill(0.0);
            return Ok(());
        }
        tape.pull_back(deltas, &mut |other, time, weight| {
            self.carried.add_at(table.find(other, time) as usize, weight)
        })
    }

    fn through_pillars(&mut self, group: &Group, load: Load<'_>) -> Result<(), Error> {
        let (solved, pillars) = (self.solved, group.pillars.clone());
        for curve in group.curves_from(0, &solved.prepared) {
            let deltas = self.by_pillar.part_mut(solved.prepared.extents[curve].pillars.range());
            solved.through_curve(curve, self.adjoints.tape, deltas, |tape| {
                load_all(solved, curve, load, self.carried, &mut |times, weights| {
                    tape.load_logs(times, weights)
                })
            })?;
        }
        if !self.refine(group) {
            self.invert_afresh(group)?;
            dense::multiply_transposed(
                self.matrix,
                self.by_pillar.part(pillars.clone()),
                self.by_quote.part_mut(pillars.clone()),
            );
        }
        if pillars.start > 0 {
            let weighted = pillars.clone().map(|pillar| (pillar, self.by_quote.at(pillar), 0.0));
            solved.take_off_reads(weighted, &mut self.adjoints, self.carried);
        }
        pillars.for_each(|pillar| {
            self.by_quote.set(
                pillar,
                self.by_quote.at(pillar) / solved.prepared.equations[pillar].quoting.unit,
            )
        });
        Ok(())
    }

    /// Each round corrects the kept inverse's answer by what the exact
    /// Jacobian leaves over, which takes one pass backwards. Returns false if that does not settle quickly.
    fn refine(&mut self, group: &Group) -> bool {
        let (inverse, pillars) =
            (self.kept_inverse.part(group.matrix(self.by_quote.len())), || group.pillars.clone());
        let (wanted, solution) =
            (self.by_pillar.part(pillars()), self.by_quote.part_mut(pillars()));
        let (remainder, correction) =
            (self.remainder.part_mut(pillars()), self.correction.part_mut(pillars()));
        dense::multiply_transposed(inverse, wanted, solution);
        for _ in 0..MOST_REFINEMENTS {
            let weighted = pillars().zip(&*solution).map(|(pillar, weight)| (pillar, *weight, 0.0));
            if self.solved.pull_back(group, weighted, &mut self.adjoints, remainder).is_err() {
                break;
            }
            remainder
                .iter_mut()
                .zip(wanted)
                .for_each(|(remainder, wanted)| *remainder = wanted - *remainder);
            dense::multiply_transposed(inverse, remainder, correction);
            dense::add_multiple(solution, 1.0, correction);
            let size = |values: &[f64]| largest(values.iter().copied());
            if size(correction) <= SETTLED * size(solution) {
                // A poor inverse can give a small correction for a large remainder.
                return size(remainder) <= libm::sqrt(SETTLED) * size(wanted);
            }
        }
        false
    }

    fn invert_afresh(&mut self, group: &Group) -> Result<(), Error> {
        let count = group.pillars.len();
        self.write_jacobian(group)?;
        let matrix = self.matrix.part_mut(..count * count);
        if dense::invert(matrix, self.correction.part_mut(..count)) && singular::is_regular(matrix)
        {
            return Ok(());
        }
        self.write_jacobian(group)?;
        let alike = singular::alike(
            self.matrix.part_mut(..count * count),
            self.correction.part_mut(..count),
        );
        let [quote, other] =
            alike.map(|pillar| &self.solved.prepared.equations[group.pillars.start + pillar]);
        Err(self.solved.prepared.singular(quote, other))
    }

    fn write_jacobian(&mut self, group: &Group) -> Result<(), Error> {
        let mut rows = group.pillars.clone().zip(self.matrix.runs_of_mut(group.pillars.len()));
        rows.try_for_each(|(pillar, row)| {
            self.solved.pull_back(
                group,
                core::iter::once((pillar, 1.0, 0.0)),
                &mut self.adjoints,
                row,
            )
        })
    }
}
