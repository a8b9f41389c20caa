//! Solving a stored market, from nothing or after a tick.

use super::events::{self, MOST_MEETINGS, MOST_TURNS};
use super::layout::{Equation, Extent, PartsMut, Term};
use super::outline::Definition;
use super::survey::check_value;
use super::system::{Adjoints, System};
use crate::curve::CurveView;
use crate::dates::Date;
use crate::error::{Error, ErrorKind, Rule, check_length};
use crate::options::{Options, PillarAt, Right};
use crate::recipe::pillars::{Pillars, Turn};
use crate::recipe::spread::Spread;
use crate::solver::flow::{NO_CURVE, Sums};
use crate::solver::{Equations, Solver, Stage, hint_at_percent};
use core::ops::Range;

/// A market's equations, with all that solving them changes.
struct Solving<'a> {
    today: Date,
    curves: &'a mut [u64],
    definitions: &'a [Definition],
    extents: &'a [Extent],
    meetings: &'a [f64],
    turns: &'a [[f64; 3]],
    equations: &'a [Equation],
    times: &'a [f64],
    quotes: &'a mut [f64],
    terms: &'a [Term],
    sums: &'a mut [Sums],
    read_times: &'a [f64],
    read_values: &'a mut [f64],
    adjoints: Adjoints<'a>,
    stage: Stage,
    /// Whether the reads and the sums are those of the curves as they stand.
    is_priced: bool,
}

/// The solver's own parts.
struct Unknowns<'a> {
    discounts: &'a mut [f64],
    inverse: &'a mut [f64],
    scratch: &'a mut [f64],
}

impl Unknowns<'_> {
    fn solver<'s>(&'s mut self, solving: &'s mut Solving<'_>) -> Solver<'s> {
        let times = solving.times;
        Solver::new(solving, times, self.discounts, self.inverse, self.scratch)
    }
}

impl<'a> PartsMut<'a> {
    pub(super) fn solve(self) -> Result<(), Error> {
        let (mut solving, mut unknowns, _) = self.split()?;
        solving.check_within_pillars()?;
        let mut solver = unknowns.solver(&mut solving);
        solver.solve()?;
        solver.prepare_ticks();
        solving.check_jumps()
    }

    /// A refusal leaves every later result as it would have been.
    pub(super) fn update(self, quotes: &[f64]) -> Result<(), Error> {
        check_length("quotes", quotes.len(), self.equations.len())?;
        let quote_of = |equation: &Equation| quotes[equation.position as usize];
        for equation in self.equations.iter() {
            check_value(quote_of(equation), equation.is_price != 0)
                .map_err(|error| error.on_line(equation.line as usize))?;
        }
        let (mut solving, mut unknowns, [kept_inverse, kept_discounts, kept_quotes]) =
            self.split()?;
        kept_discounts.copy_from_slice(unknowns.discounts);
        kept_quotes.copy_from_slice(solving.quotes);
        solving
            .quotes
            .iter_mut()
            .zip(solving.equations)
            .for_each(|(quote, equation)| *quote = quote_of(equation));

        let mut solver = unknowns.solver(&mut solving);
        let (outcome, inverse_changed) = (solver.tick(kept_inverse), solver.used_backup());
        let Err(error) = outcome.and_then(|()| solving.check_jumps()) else { return Ok(()) };
        if inverse_changed {
            unknowns.inverse.copy_from_slice(kept_inverse);
        }
        unknowns.discounts.copy_from_slice(kept_discounts);
        solving.quotes.copy_from_slice(kept_quotes);
        solving.build(Stage::Final, kept_discounts)?;
        solving.price();
        Err(error)
    }

    fn split(self) -> Result<(Solving<'a>, Unknowns<'a>, [&'a mut [f64]; 3]), Error> {
        let solving = Solving {
            today: Date::from_serial(self.header.today)?,
            curves: self.curves,
            definitions: self.definitions,
            extents: self.extents,
            meetings: self.meetings,
            turns: self.turns,
            equations: self.equations,
            times: self.times,
            quotes: self.quotes,
            terms: &self.terms[..self.header.terms as usize],
            sums: self.sums,
            read_times: self.read_times,
            read_values: self.read_values,
            adjoints: Adjoints::take(&self.header.counts, self.adjoints)?,
            stage: Stage::Final,
            is_priced: true,
        };
        let unknowns =
            Unknowns { discounts: self.discounts, inverse: self.inverse, scratch: self.scratch };
        Ok((solving, unknowns, [self.kept_inverse, self.kept_discounts, self.kept_quotes]))
    }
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

    /// The curves from the one that has a pillar on, in the order in which they are solved.
    fn curves_from(&self, pillar: usize) -> impl Iterator<Item = usize> + use<'a> {
        let (equations, extents) = (self.equations, self.extents);
        let curve_at =
            move |pillar: usize| equations.get(pillar).map(|equation| equation.curve as usize);
        core::iter::successors(curve_at(pillar), move |curve| {
            curve_at(extents[*curve].pillars.range().end)
        })
    }

    fn fitted_meetings(&self, curve: usize) -> impl Iterator<Item = f64> + use<'a> {
        let extent = &self.extents[curve];
        events::fitted(
            &self.meetings[extent.meetings.range()],
            &self.equations[extent.pillars.range()],
        )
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
        let mut pillars =
            Pillars::new(&self.times[extent.pillars.range()], &discounts[extent.pillars.range()]);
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
    fn join(&mut self, curve: usize) -> Result<(), Error> {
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

    /// A batch on each curve, and then the sums.
    fn price(&mut self) {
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

    fn blame_curve(&self, error: Error, curve: usize) -> Error {
        match error.kind {
            ErrorKind::TouchesZero => self.blame_time(error, curve, error.value),
            _ => error.on_line(self.definitions[curve].line as usize),
        }
    }

    /// Refuses `right=error` on a curve that some quote reads after its last pillar.
    fn check_within_pillars(&self) -> Result<(), Error> {
        for curve in
            self.curves_from(0).filter(|curve| self.options(*curve).right == Some(Right::Error))
        {
            let last_pillar = self.times[self.extents[curve].pillars.range().end - 1];
            let moved = self
                .extents
                .iter()
                .zip(0..)
                .filter(|(_, other)| self.system().moves(curve, *other));
            let last_read = moved
                .filter_map(|(extent, _)| self.read_times[extent.reads.range()].last())
                .fold(0.0, |last, time| time.max(last));
            if last_read > last_pillar {
                let error = Error::of(ErrorKind::OutOfRange, "a quote's payment", last_read)
                    .against(last_pillar);
                return Err(self.blame_curve(error, curve));
            }
        }
        Ok(())
    }

    fn check_jumps(&self) -> Result<(), Error> {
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
        (self.stage, self.is_priced) = (stage, false);
        self.curves_from(0).try_for_each(|curve| {
            let built = self.build_own(curve, discounts).and_then(|()| self.join(curve));
            built.map_err(|error| self.blame_curve(error, curve))
        })
    }

    fn refit(&mut self, discounts: &[f64], moved: Range<usize>) -> bool {
        self.is_priced = false;
        self.curves_from(moved.start).all(|curve| {
            let pillars = self.extents[curve].pillars.range();
            if pillars.start < moved.end {
                let options = self.options(curve);
                if !self.own_mut(curve).try_discounts(&options, &discounts[pillars]) {
                    return false;
                }
            }
            self.join(curve).is_ok()
        })
    }

    fn residual(&self, pillar: usize) -> f64 {
        let (system, equation) = (self.system(), &self.equations[pillar]);
        let curve = equation.curve as usize;
        let within_curve = pillar - self.extents[curve].pillars.start as usize;
        let is_stepped = within_curve < system.stepped(curve);
        let miss = if is_stepped { system.misses(curve).nth(within_curve) } else { None };
        equation.quoting.residual(system.fresh_sums(equation), self.quotes[pillar])
            - miss.unwrap_or(0.0)
    }

    fn residuals(&mut self, out: &mut [f64]) {
        if !self.is_priced {
            self.price();
        }
        let system = self.system();
        for ((residual, equation), quote) in out.iter_mut().zip(self.equations).zip(&*self.quotes) {
            *residual = equation.quoting.residual(system.sums_of(equation), *quote);
        }
        for (curve, extent) in
            self.extents.iter().enumerate().filter(|(_, extent)| extent.meetings.count > 0)
        {
            out[extent.pillars.range()]
                .iter_mut()
                .zip(system.misses(curve))
                .for_each(|(residual, miss)| *residual -= miss);
        }
    }

    fn gradient(&mut self, pillar: usize, residual: f64, out: &mut [f64]) -> bool {
        let Solving {
            curves,
            definitions,
            extents,
            equations,
            terms,
            sums,
            read_times,
            read_values,
            adjoints,
            ..
        } = self;
        let system = System {
            curves,
            definitions,
            extents,
            equations,
            terms,
            sums,
            read_times,
            read_values,
        };
        system.pull_back(core::iter::once((pillar, 1.0, residual)), adjoints, out).is_ok()
    }

    fn noise(&self, pillar: usize) -> f64 {
        self.equations[pillar].quoting.noise
    }

    fn curve_of(&self, pillar: usize) -> Range<usize> {
        self.extents[self.equations[pillar].curve as usize].pillars.range()
    }

    fn is_solved_by_a_sweep(&self) -> bool {
        false
    }

    fn searches(&self) -> bool {
        self.definitions.iter().any(|definition| definition.options().searches())
    }

    fn blame(&self, kind: ErrorKind, pillar: usize, residual: f64) -> Error {
        let equation = &self.equations[pillar];
        let definition = &self.definitions[equation.curve as usize];
        let is_lagged =
            definition.pillar_at() == PillarAt::Payment && definition.convention.payment_lag > 0;
        let error = Error::of(kind, definition.name(), residual).detail(if is_lagged {
            Rule::LaggedPillar as u32
        } else {
            0
        });
        let rates =
            self.quotes.iter().zip(self.equations).filter(|(_, equation)| equation.is_price == 0);
        hint_at_percent(error, rates.map(|(rate, _)| *rate)).on_line(equation.line as usize)
    }
}
