//! One group of a market's curves, as equations for the solver.

use super::group::Group;
use super::layout::{Equation, Prepared, SolutionMut};
use super::solved::{Adjoints, Settled, Solved};
use crate::curve::CurveView;
use crate::error::{Error, ErrorKind, Rule};
use crate::flows::flow::NO_CURVE;
use crate::math::dense::largest;
use crate::math::slices::{Numbers, Parts, listed};
use crate::options::{Options, PillarAt, Right};
use crate::recipe::pillars::{Pillars, Turn};
use crate::recipe::spread::Spread;
use crate::solver::{Equations, Stage, hint_at_percent};
use core::ops::Range;

pub(crate) const MOST_TURNS: usize = 128;

/// A market's equations, with all that solving them changes.
pub(crate) struct Solving<'a> {
    pub(crate) prepared: Prepared<'a>,
    pub(crate) solution: SolutionMut<'a>,
    pub(crate) adjoints: Adjoints<'a>,
    /// The curves in hand. To the solver, its first pillar is pillar 0.
    pub(crate) group: Group,
    pub(crate) stage: Stage,
    /// Whether the reads and the sums are those of the curves as they stand.
    pub(crate) is_priced: bool,
    /// In a sweep from nothing, the start of the chain of the quote in hand.
    pub(crate) settled: Settled,
    /// In such a sweep, the quote in hand if steps are fitted to it. They are then all its own rate.
    pub(crate) alone: Option<usize>,
}

impl<'a> Solving<'a> {
    #[inline(always)]
    fn solved(&self) -> Solved<'_> {
        Solved { prepared: self.prepared, solution: self.solution.shared() }
    }

    /// The group's curves from the one that has one of its pillars on, in the order in which they are solved.
    fn curves_from(&self, pillar: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.group.curves_from(pillar, &self.prepared)
    }

    fn equation(&self, pillar: usize) -> &'a Equation {
        &self.prepared.equations[self.group.pillars.start + pillar]
    }

    fn options(&self, curve: usize) -> Options {
        if self.stage == Stage::Final {
            self.prepared.definitions[curve].options()
        } else {
            Options::default()
        }
    }

    /// A curve's own words, and the discount factors at its nodes.
    #[inline]
    fn nodes<'s>(
        &'s mut self,
        curve: usize,
        unknowns: &'s [f64],
    ) -> (&'s mut CurveView, &'s [f64]) {
        let extent = &self.prepared.extents[curve];
        let (own, pillars) = (
            CurveView::wrap_mut(self.solution.curves.part_mut(extent.own.range())),
            self.group.within(extent),
        );
        let Some(steps) = self.prepared.steps_of(curve) else {
            return (own, unknowns.part(pillars));
        };
        let alone = self
            .alone
            .filter(|pillar| pillars.contains(pillar))
            .map(|pillar| pillar - pillars.start);
        let (misses, scratch) = (
            self.solution.misses.part_mut(extent.misses.range()),
            bytemuck::cast_slice_mut(self.adjoints.tape),
        );
        (own, steps.discounts(unknowns.part(pillars), alone, misses, scratch))
    }

    fn build_own(&mut self, curve: usize, unknowns: &[f64]) -> Result<(), Error> {
        let (prepared, options, is_final) =
            (self.prepared, self.options(curve), self.stage == Stage::Final);
        let (extent, steps) = (&prepared.extents[curve], prepared.steps_of(curve));
        let quoted = &prepared.times[extent.pillars.range()];
        let (own, discounts) = self.nodes(curve, unknowns);
        let mut pillars = Pillars::new(steps.map_or(quoted, |steps| steps.times), discounts)
            .with_options(options)
            .on_day(prepared.today());
        if let Some(steps) = steps.filter(|_| is_final) {
            pillars = pillars.after_steps(steps.ends().len(), quoted);
        }
        match prepared.turns.part(extent.turns.range()) {
            turns @ [_, ..] if is_final => build_with_turns(own, pillars, turns),
            _ => own.rebuild(&pillars),
        }
    }

    /// Adds a spread to its base. Both come before the whole curve's words.
    pub(crate) fn join(&mut self, curve: usize) -> Result<(), Error> {
        let (extent, base) = (&self.prepared.extents[curve], self.prepared.definitions[curve].over);
        if base == NO_CURVE {
            return Ok(());
        }
        let (before, whole) = self
            .solution
            .curves
            .part_mut(..extent.whole.range().end)
            .cut_mut(extent.whole.start as usize);
        let [base, spread] = [self.prepared.extents[base as usize].whole, extent.own]
            .map(|span| CurveView::wrap(before.part(span.range())));
        CurveView::wrap_mut(whole).rebuild(&Spread::new(base, spread))
    }

    /// A batch on each curve, and then the sums, unless they are up to date.
    pub(crate) fn price(&mut self) {
        if self.is_priced {
            return;
        }
        let (table, SolutionMut { curves, discounts, sums, .. }) =
            (self.prepared.table(), &mut self.solution);
        table.read_curves(
            |curve| CurveView::wrap(curves.part(self.prepared.extents[curve].whole.range())),
            discounts,
        );
        table.sum(discounts, sums);
        self.is_priced = true;
    }

    /// Puts an error at a time down to the quote whose interval that is in, or to the curve's last.
    fn blame_time(&self, error: Error, curve: usize, time: f64) -> Error {
        let equations = &self.prepared.equations[self.prepared.extents[curve].pillars.range()];
        let equation = equations.iter().find(|equation| equation.time > time).or(equations.last());
        error.on_line(equation.map_or(0, |equation| equation.line as usize))
    }

    pub(crate) fn blame_curve(&self, error: Error, curve: usize) -> Error {
        match error.kind {
            ErrorKind::TouchesZero => self.blame_time(error, curve, error.value),
            _ => error.on_line(self.prepared.definitions[curve].line as usize),
        }
    }

    /// Refuses `right=error` on a curve that some quote reads after its last pillar.
    pub(crate) fn check_within_pillars(&self) -> Result<(), Error> {
        for curve in self
            .curves_from(0)
            .filter(|curve| self.prepared.definitions[*curve].options().right == Some(Right::Error))
        {
            let last_pillar =
                self.prepared.times[self.prepared.extents[curve].pillars.range().end - 1];
            let last_read = largest(
                self.prepared.reads_moved_by(curve).map(|read| self.prepared.read_times.at(read)),
            );
            if last_read > last_pillar {
                let error = Error::of(ErrorKind::OutOfRange, "a quote's payment", last_read)
                    .against(last_pillar);
                return Err(self.blame_curve(error, curve));
            }
        }
        Ok(())
    }

    /// Refuses free jumps that are larger than any policy's.
    pub(crate) fn check_jumps(&self) -> Result<(), Error> {
        for curve in self.curves_from(0) {
            let Some(steps) =
                self.prepared.steps_of(curve).filter(|steps| steps.header.is_free == 1)
            else {
                continue;
            };
            let checked = self.solved().own(curve).check_jumps(steps.ends().len());
            checked.map_err(|error| self.blame_time(error, curve, steps.times[error.index]))?;
        }
        Ok(())
    }
}

#[inline(never)]
fn build_with_turns(
    own: &mut CurveView,
    pillars: Pillars<'_>,
    turns: &[[f64; 3]],
) -> Result<(), Error> {
    let turns: heapless::Vec<Turn, MOST_TURNS> =
        listed(turns.iter().map(|&[start, end, spike]| Turn { start, end, spike }));
    own.rebuild(&pillars.with_turns(&turns))
}

impl Equations for Solving<'_> {
    fn build(&mut self, stage: Stage, discounts: &[f64]) -> Result<(), Error> {
        (self.stage, self.is_priced, self.settled, self.alone) =
            (stage, false, Default::default(), None);
        self.curves_from(0).try_for_each(|curve| {
            let built = self.build_own(curve, discounts).and_then(|()| self.join(curve));
            built.map_err(|error| self.blame_curve(error, curve))
        })
    }

    fn refit(&mut self, discounts: &[f64], moved: Range<usize>) -> bool {
        self.is_priced = false;
        self.curves_from(moved.start).all(|curve| {
            let pillars = self.group.within(&self.prepared.extents[curve]);
            if pillars.start < moved.end {
                let options = self.options(curve);
                let (own, nodes) = self.nodes(curve, discounts);
                if !own.try_discounts(&options, nodes) {
                    return false;
                }
            }
            self.join(curve).is_ok()
        })
    }

    fn start_on(&mut self, pillar: usize) -> bool {
        let is_stepped = self.solved().miss_of(self.group.pillars.start + pillar).is_some();
        let was_alone = core::mem::replace(&mut self.alone, is_stepped.then_some(pillar)).is_some();
        if is_stepped || was_alone {
            self.settled = Default::default();
            return is_stepped;
        }
        let (equation, is_first) = (self.equation(pillar), pillar == self.curve_of(pillar).start);
        let (time, earlier) = match is_first {
            true => (0.0, Default::default()),
            false => (self.equation(pillar - 1).time, self.settled),
        };
        self.settled = self.solved().settle(equation.last, equation.curve as usize, time, &earlier);
        false
    }

    fn residual(&self, pillar: usize) -> f64 {
        let pillar = self.group.pillars.start + pillar;
        let (solved, equation) = (self.solved(), &self.prepared.equations[pillar]);
        let sums = solved.fresh_sums_of(equation, &self.settled);
        let miss = solved.miss_of(pillar).map_or(0.0, |miss| miss.size);
        equation.quoting.residual(sums, self.solution.targets[pillar]) - miss
    }

    fn residuals(&mut self, out: &mut [f64]) {
        self.price();
        let solved = self.solved();
        let given = self
            .prepared
            .equations
            .iter()
            .zip(&*self.solution.targets)
            .skip(self.group.pillars.start);
        for (residual, (equation, quote)) in out.iter_mut().zip(given) {
            *residual = equation.quoting.residual(solved.sums_of(equation), *quote);
        }
        for extent in self.curves_from(0).map(|curve| &self.prepared.extents[curve]) {
            let misses = self.solution.misses.part(extent.misses.range());
            out.part_mut(self.group.within(extent))
                .iter_mut()
                .zip(misses)
                .for_each(|(residual, miss)| *residual -= miss.size);
        }
    }

    fn gradient(&mut self, pillar: usize, residual: f64, out: &mut [f64]) -> bool {
        let mut adjoints = core::mem::take(&mut self.adjoints);
        let weighted = core::iter::once((self.group.pillars.start + pillar, 1.0, residual));
        let outcome = self.solved().pull_back(&self.group, weighted, &mut adjoints, out);
        self.adjoints = adjoints;
        outcome.is_ok()
    }

    fn noise(&self, pillar: usize) -> f64 {
        self.equation(pillar).quoting.noise
    }

    fn curve_of(&self, pillar: usize) -> Range<usize> {
        self.group.within(&self.prepared.extents[self.equation(pillar).curve as usize])
    }

    fn is_solved_by_a_sweep(&self) -> bool {
        false
    }

    fn searches(&self) -> bool {
        self.curves_from(0).any(|curve| self.prepared.definitions[curve].options().searches())
    }

    fn blame(&self, kind: ErrorKind, pillar: usize, residual: f64) -> Error {
        let equation = self.equation(pillar);
        let definition = &self.prepared.definitions[equation.curve as usize];
        let is_lagged =
            definition.pillar_at() == PillarAt::Payment && definition.convention.payment_lag > 0;
        let hint = if is_lagged { Rule::LaggedPillar } else { Rule::SimplerMethod };
        let error = Error::of(kind, &self.prepared.label(equation), residual).detail(hint as u32);
        let quotes = self.solution.quotes.iter().zip(self.prepared.equations);
        let rates = quotes.filter(|(_, equation)| equation.kind.is_rate()).map(|(rate, _)| *rate);
        hint_at_percent(error, rates).on_line(equation.line as usize)
    }

    fn blame_alike(&self, [pillar, other]: [usize; 2]) -> Error {
        self.prepared.singular(self.equation(pillar), self.equation(other))
    }
}
