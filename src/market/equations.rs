//! One group of a market's curves, as equations for the solver.

use super::events::{self, MOST_MEETINGS, MOST_TURNS};
use super::group::Group;
use super::layout::{Equation, Extent, Term};
use super::outline::Definition;
use super::system::{Adjoints, Settled, System};
use crate::curve::CurveView;
use crate::dates::Date;
use crate::error::{Error, ErrorKind, Rule};
use crate::math::dense::largest;
use crate::options::{Options, PillarAt, Right};
use crate::recipe::pillars::{Pillars, Turn};
use crate::recipe::spread::Spread;
use crate::solver::flow::{NO_CURVE, Sums};
use crate::solver::{Equations, Stage, hint_at_percent};
use core::ops::Range;

/// A market's equations, with all that solving them changes.
pub(super) struct Solving<'a> {
    pub(super) today: Date,
    pub(super) curves: &'a mut [u64],
    pub(super) definitions: &'a [Definition],
    pub(super) extents: &'a [Extent],
    pub(super) meetings: &'a [f64],
    pub(super) turns: &'a [[f64; 3]],
    pub(super) equations: &'a [Equation],
    pub(super) times: &'a [f64],
    pub(super) quotes: &'a mut [f64],
    pub(super) terms: &'a [Term],
    pub(super) sums: &'a mut [Sums],
    pub(super) read_times: &'a [f64],
    pub(super) read_values: &'a mut [f64],
    pub(super) adjoints: Adjoints<'a>,
    pub(super) fits: &'a mut [u64],
    /// The curves in hand. To the solver, its first pillar is pillar 0.
    pub(super) group: Group,
    pub(super) stage: Stage,
    /// Whether the reads and the sums are those of the curves as they stand.
    pub(super) is_priced: bool,
    /// In a sweep from nothing, the start of each leg of the quote in hand.
    pub(super) settled: [Settled; 3],
}

impl<'a> Solving<'a> {
    fn system(&self) -> System<'_> {
        let Solving {
            curves,
            definitions,
            extents,
            equations,
            terms,
            sums,
            read_times,
            read_values,
            ..
        } = self;
        System { curves, definitions, extents, equations, terms, sums, read_times, read_values }
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = Group> + use<'a> {
        Group::all(self.equations, self.extents)
    }

    /// The group's curves from the one that has one of its pillars on, in the order in which they are solved.
    fn curves_from(&self, pillar: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.group.curves_from(self.group.pillars.start + pillar, self.equations, self.extents)
    }

    fn fitted_meetings(&self, curve: usize) -> impl Iterator<Item = f64> + use<'a> {
        let extent = &self.extents[curve];
        events::fitted(
            &self.meetings[extent.meetings.range()],
            &self.equations[extent.pillars.range()],
        )
    }

    fn equation(&self, pillar: usize) -> &'a Equation {
        &self.equations[self.group.pillars.start + pillar]
    }

    fn options(&self, curve: usize) -> Options {
        if self.stage == Stage::Final {
            self.definitions[curve].options()
        } else {
            Options::default()
        }
    }

    fn own_mut(&mut self, curve: usize) -> &mut CurveView {
        CurveView::wrap_mut(&mut self.curves[self.extents[curve].own.range()])
    }

    #[inline(never)]
    fn build_own(&mut self, curve: usize, discounts: &[f64]) -> Result<(), Error> {
        let extent = &self.extents[curve];
        let mut pillars = Pillars::new(
            &self.times[extent.pillars.range()],
            &discounts[self.group.within(extent)],
        );
        let turns = self.turns[extent.turns.range()].iter().map(|&[start, end, spike]| Turn {
            start,
            end,
            spike,
        });
        let meetings: heapless::Vec<f64, MOST_MEETINGS> = self.fitted_meetings(curve).collect();
        let turns: heapless::Vec<Turn, MOST_TURNS> = turns.collect();
        if self.stage == Stage::Final {
            pillars = pillars.with_meetings(&meetings).with_turns(&turns);
        }
        let pillars = pillars.with_options(self.options(curve)).in_market(self.today);
        self.own_mut(curve).rebuild(&pillars)
    }

    /// Adds a spread to its base. Both come before the whole curve's words.
    pub(super) fn join(&mut self, curve: usize) -> Result<(), Error> {
        let (extent, base) = (&self.extents[curve], self.definitions[curve].over);
        if base == NO_CURVE {
            return Ok(());
        }
        let (before, whole) =
            self.curves[..extent.whole.range().end].split_at_mut(extent.whole.start as usize);
        let [base, spread] = [self.extents[base as usize].whole, extent.own]
            .map(|span| CurveView::wrap(&before[span.range()]));
        CurveView::wrap_mut(whole).rebuild(&Spread::new(base, spread))
    }

    /// A batch on each curve, and then the sums, unless they are up to date.
    pub(super) fn price(&mut self) {
        if self.is_priced {
            return;
        }
        for extent in self.extents {
            let (curve, reads) =
                (CurveView::wrap(&self.curves[extent.whole.range()]), extent.reads.range());
            // A time off the curve gives NaN, which the solver finds in its residuals.
            let _ =
                curve.discount_batch(&self.read_times[reads.clone()], &mut self.read_values[reads]);
        }
        for (index, term) in self.terms.iter().enumerate().skip(1) {
            let own = term.flow.sums(term.reads.map(|read| self.read_values[read as usize]));
            self.sums[index] = self.sums[term.previous as usize] + own;
        }
        self.is_priced = true;
    }

    /// Puts an error at a time down to the quote whose interval that is in, or to the curve's last.
    fn blame_time(&self, error: Error, curve: usize, time: f64) -> Error {
        let equations = &self.equations[self.extents[curve].pillars.range()];
        let equation = equations.iter().find(|equation| equation.time > time).or(equations.last());
        error.on_line(equation.map_or(0, |equation| equation.line as usize))
    }

    pub(super) fn blame_curve(&self, error: Error, curve: usize) -> Error {
        match error.kind {
            ErrorKind::TouchesZero => self.blame_time(error, curve, error.value),
            _ => error.on_line(self.definitions[curve].line as usize),
        }
    }

    /// Refuses `right=error` on a curve that some quote reads after its last pillar.
    pub(super) fn check_within_pillars(&self) -> Result<(), Error> {
        for curve in self
            .curves_from(0)
            .filter(|curve| self.definitions[*curve].options().right == Some(Right::Error))
        {
            let last_pillar = self.times[self.extents[curve].pillars.range().end - 1];
            let system = self.system();
            let last_read = largest(system.reads_moved_by(curve).map(|read| self.read_times[read]));
            if last_read > last_pillar {
                let error = Error::of(ErrorKind::OutOfRange, "a quote's payment", last_read)
                    .against(last_pillar);
                return Err(self.blame_curve(error, curve));
            }
        }
        Ok(())
    }

    pub(super) fn check_jumps(&self) -> Result<(), Error> {
        for curve in self.curves_from(0).filter(|curve| self.extents[*curve].meetings.count > 0) {
            self.system().own(curve).check_jumps().map_err(|error| {
                self.blame_time(
                    error,
                    curve,
                    self.fitted_meetings(curve).nth(error.index).unwrap_or_default(),
                )
            })?;
        }
        Ok(())
    }
}

impl Equations for Solving<'_> {
    fn build(&mut self, stage: Stage, discounts: &[f64]) -> Result<(), Error> {
        (self.stage, self.is_priced, self.settled) = (stage, false, Default::default());
        self.curves_from(0).try_for_each(|curve| {
            let built = self.build_own(curve, discounts).and_then(|()| self.join(curve));
            built.map_err(|error| self.blame_curve(error, curve))
        })
    }

    fn refit(&mut self, discounts: &[f64], moved: Range<usize>) -> bool {
        self.is_priced = false;
        self.curves_from(moved.start).all(|curve| {
            let pillars = self.group.within(&self.extents[curve]);
            if pillars.start < moved.end {
                let options = self.options(curve);
                if !self.own_mut(curve).try_discounts(&options, &discounts[pillars]) {
                    return false;
                }
            }
            self.join(curve).is_ok()
        })
    }

    fn settle_before(&mut self, pillar: usize) {
        let (equation, is_first) = (self.equation(pillar), pillar == self.curve_of(pillar).start);
        let (time, earlier) = match is_first {
            true => (0.0, Default::default()),
            false => (self.equation(pillar - 1).time, self.settled),
        };
        let (system, curve) = (self.system(), equation.curve as usize);
        self.settled =
            [0, 1, 2].map(|leg| system.settle(equation.legs[leg], curve, time, &earlier[leg]));
    }

    fn residual(&self, pillar: usize) -> f64 {
        let pillar = self.group.pillars.start + pillar;
        let (system, equation) = (self.system(), &self.equations[pillar]);
        let curve = equation.curve as usize;
        let within_curve = pillar - self.extents[curve].pillars.start as usize;
        let is_stepped = within_curve < system.stepped(curve);
        let miss = if is_stepped { system.misses(curve).nth(within_curve) } else { None };
        equation.quoting.residual(system.fresh_sums(equation, &self.settled), self.quotes[pillar])
            - miss.unwrap_or(0.0)
    }

    fn residuals(&mut self, out: &mut [f64]) {
        self.price();
        let system = self.system();
        let given = self.equations.iter().zip(&*self.quotes).skip(self.group.pillars.start);
        for (residual, (equation, quote)) in out.iter_mut().zip(given) {
            *residual = equation.quoting.residual(system.sums_of(equation), *quote);
        }
        for curve in self.curves_from(0).filter(|curve| self.extents[*curve].meetings.count > 0) {
            out[self.group.within(&self.extents[curve])]
                .iter_mut()
                .zip(system.misses(curve))
                .for_each(|(residual, miss)| *residual -= miss);
        }
    }

    fn gradient(&mut self, pillar: usize, residual: f64, out: &mut [f64]) -> bool {
        let mut adjoints = core::mem::take(&mut self.adjoints);
        let weighted = core::iter::once((self.group.pillars.start + pillar, 1.0, residual));
        let outcome = self.system().pull_back(&self.group, weighted, &mut adjoints, out);
        self.adjoints = adjoints;
        outcome.is_ok()
    }

    fn noise(&self, pillar: usize) -> f64 {
        self.equation(pillar).quoting.noise
    }

    fn curve_of(&self, pillar: usize) -> Range<usize> {
        self.group.within(&self.extents[self.equation(pillar).curve as usize])
    }

    fn is_solved_by_a_sweep(&self) -> bool {
        false
    }

    fn searches(&self) -> bool {
        self.curves_from(0).any(|curve| self.definitions[curve].options().searches())
    }

    fn blame(&self, kind: ErrorKind, pillar: usize, residual: f64) -> Error {
        let equation = self.equation(pillar);
        let definition = &self.definitions[equation.curve as usize];
        let is_lagged =
            definition.pillar_at() == PillarAt::Payment && definition.convention.payment_lag > 0;
        let error = Error::of(kind, definition.name(), residual).detail(if is_lagged {
            Rule::LaggedPillar as u32
        } else {
            0
        });
        let rates =
            self.quotes.iter().zip(self.equations).filter(|(_, equation)| !equation.is_price());
        hint_at_percent(error, rates.map(|(rate, _)| *rate)).on_line(equation.line as usize)
    }
}
