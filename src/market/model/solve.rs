//! Solving a stored market group by group, from nothing or after a tick.

use super::equations::Solving;
use super::group::Group;
use super::layout::{Equation, SolverPartsMut, open_mut};
use super::solved::Adjoints;
use crate::curve::CurveView;
use crate::dates::{Date, DayCount};
use crate::error::{Error, ErrorKind, Rule, check_length};
use crate::fitted::layout::FitPartsMut;
use crate::flows::flow::NO_CURVE;
use crate::market::conventions::definition::Definition;
use crate::math::slices::{Numbers, Parts};
use crate::solver::{Equations, Solver, Stage, scratch_len};

/// A rate that moves by more than this, and by more than that multiple, was given in the wrong unit.
const LARGEST_MOVE: f64 = 0.25;
const LARGEST_MULTIPLE: f64 = 10.0;

pub(crate) fn empty(name: &str) -> Error {
    Error::new(ErrorKind::EmptyMarket, name)
}

/// The error for a quote whose pillar is that of the quote on another line.
pub(crate) fn same_pillar(
    definition: &Definition,
    date: Option<Date>,
    time: f64,
    other_line: u32,
) -> Error {
    let error =
        Error::of(ErrorKind::SameMaturity, definition.name(), time).against(other_line.into());
    match date {
        Some(date) => error.with_value(date.serial().into()).detail(Rule::AreDates as u32),
        None => error.detail(Rule::SameTimeAsLine as u32),
    }
}

#[inline]
fn open(words: &mut [u64]) -> Result<(Solving<'_>, SolverPartsMut<'_>), Error> {
    let (prepared, solution, mut parts) = open_mut(words).ok_or_else(|| empty("market"))?;
    let solving = Solving {
        prepared,
        solution,
        adjoints: Adjoints::take(&prepared.header.counts, core::mem::take(&mut parts.adjoints))?,
        group: Group { pillars: 0..0, fitted: None },
        stage: Stage::Final,
        is_priced: true,
        settled: Default::default(),
        alone: None,
    };
    Ok((solving, parts))
}

/// Solves a market that has just been stored.
#[inline(never)]
pub(crate) fn solve(words: &mut [u64]) -> Result<(), Error> {
    let (mut solving, mut parts) = open(words)?;
    solving.set_quotes(|_, equation| equation.first_quote);
    for group in Group::all(&solving.prepared) {
        solving.group = group;
        solving.check_within_pillars()?;
        if let Some(curve) = solving.group.fitted {
            solving.fit(curve)?;
            continue;
        }
        parts.solver(&mut solving).0.solve_for_ticks()?;
        solving.check_jumps()?;
    }
    solving.price();
    Ok(())
}

/// A refusal leaves every later result as it would have been.
pub(crate) fn update(words: &mut [u64], quotes: &[f64]) -> Result<(), Error> {
    let (mut solving, mut parts) = open(words)?;
    check_length("quotes", quotes.len(), solving.prepared.equations.len())?;
    let quote_of = |equation: &Equation| quotes.at(equation.position as usize);
    for (equation, before) in solving.prepared.equations.iter().zip(&*solving.solution.quotes) {
        check_move(equation, *before, quote_of(equation))
            .map_err(|error| error.on_line(equation.line as usize))?;
    }
    parts.kept_unknowns.copy_from(parts.unknowns);
    parts.kept_quotes.copy_from(solving.solution.quotes);
    solving.set_quotes(|_, equation| quote_of(equation));

    let mut new_inverses = 0_u32;
    let outcome = Group::all(&solving.prepared).enumerate().try_for_each(|(number, group)| {
        solving.group = group;
        let (outcome, has_new_inverse) = solving.tick(&mut parts);
        new_inverses |= u32::from(has_new_inverse) << number;
        outcome
    });
    if outcome.is_err() {
        solving.go_back(&mut parts, new_inverses)?;
    }
    solving.price();
    outcome
}

#[inline]
fn check_move(equation: &Equation, before: f64, quote: f64) -> Result<(), Error> {
    equation.kind.check(quote)?;
    if !equation.kind.is_rate() || (quote - before).abs() <= LARGEST_MOVE {
        return Ok(());
    }
    let (smaller, larger) = (quote.abs().min(before.abs()), quote.abs().max(before.abs()));
    if larger <= LARGEST_MULTIPLE * smaller {
        return Ok(());
    }
    Err(Rule::RateLeap.error(ErrorKind::NoSolution, "").with_value(quote).against(before))
}

impl SolverPartsMut<'_> {
    /// The solver of the group in hand, and where it may keep its inverse.
    fn solver<'s>(&'s mut self, solving: &'s mut Solving<'_>) -> (Solver<'s>, &'s mut [f64]) {
        let (pillars, matrix) =
            (solving.group.pillars.clone(), solving.group.matrix(self.unknowns.len()));
        let (times, scratch) = (
            &solving.prepared.times[pillars.clone()],
            self.scratch.part_mut(..scratch_len(pillars.len())),
        );
        let solver = Solver::new(
            solving,
            times,
            &mut self.unknowns[pillars],
            self.inverse.part_mut(matrix.clone()),
            scratch,
        );
        (solver, self.kept_inverse.part_mut(matrix))
    }
}

impl Solving<'_> {
    /// `quote` is given each pillar and its equation.
    fn set_quotes(&mut self, quote: impl Fn(usize, &Equation) -> f64) {
        for (pillar, equation) in self.prepared.equations.iter().enumerate() {
            self.solution.quotes[pillar] = quote(pillar, equation);
        }
        for (pillar, target) in self.solution.targets.iter_mut().enumerate() {
            *target = self.prepared.target(pillar, self.solution.quotes)[0];
        }
    }

    /// Solves the group in hand again. Also returns whether that changed its inverse.
    fn tick(&mut self, parts: &mut SolverPartsMut<'_>) -> (Result<(), Error>, bool) {
        let pillars = self.group.pillars.clone();
        if let Some(curve) = self.group.fitted {
            let may_have_moved =
                self.solution.quotes[..pillars.end] != parts.kept_quotes[..pillars.end];
            return (if may_have_moved { self.fit(curve) } else { Ok(()) }, false);
        }
        self.stage = Stage::Final;
        // A curve before these may have moved.
        if pillars.start > 0 && !self.refit(&parts.unknowns[pillars], 0..0) {
            return (Err(self.blame(ErrorKind::NoConvergence, 0, f64::NAN)), false);
        }
        let (mut solver, backup) = parts.solver(self);
        let (outcome, has_new_inverse) = (solver.tick(backup), solver.used_backup());
        (outcome.and_then(|()| self.check_jumps()), has_new_inverse)
    }

    /// `new_inverses` has a bit for each group whose inverse has changed.
    fn go_back(&mut self, parts: &mut SolverPartsMut<'_>, new_inverses: u32) -> Result<(), Error> {
        parts.unknowns.copy_from(parts.kept_unknowns);
        self.set_quotes(|pillar, _| parts.kept_quotes[pillar]);
        for (number, group) in Group::all(&self.prepared).enumerate() {
            let (pillars, matrix) = (group.pillars.clone(), group.matrix(parts.unknowns.len()));
            if new_inverses >> number & 1 == 1 {
                parts.inverse.part_mut(matrix.clone()).copy_from(parts.kept_inverse.part(matrix));
            }
            self.group = group;
            match self.group.fitted {
                Some(curve) => self.fit(curve)?,
                None => self.build(Stage::Final, &parts.unknowns[pillars])?,
            }
        }
        Ok(())
    }

    /// Fits a curve, given those before it.
    #[inline(never)]
    fn fit(&mut self, curve: usize) -> Result<(), Error> {
        let (extents, base) = (self.prepared.extents, self.prepared.definitions[curve].over);
        let solution = &mut self.solution;
        let mut fit = FitPartsMut::of(solution.fits.part_mut(extents[curve].fit.range()))
            .ok_or_else(|| empty("market"))?;
        fit.read_others(
            &|number, time| match if number as usize == curve { base } else { number } {
                NO_CURVE => 1.0,
                other => {
                    CurveView::wrap(solution.curves.part(extents[other as usize].whole.range()))
                        .discount(time)
                }
            },
        );
        self.is_priced = false;
        let own = CurveView::wrap_mut(solution.curves.part_mut(extents[curve].own.range()));
        let solved = fit.solve(&solution.targets[extents[curve].pillars.range()], own);
        let dated = solved
            .and_then(|()| own.set_reference_date(self.prepared.today(), DayCount::default()));
        dated.and_then(|()| self.join(curve)).map_err(|error| self.blame_fit(error, curve))
    }

    fn blame_fit(&self, error: Error, curve: usize) -> Error {
        let equation = |quote: usize| &self.prepared.equations[self.group.pillars.start + quote];
        match error.kind {
            ErrorKind::NoConvergence => {
                let quote = equation(error.index);
                let named = Error::of(error.kind, &self.prepared.label(quote), error.value);
                named.detail(error.detail).on_line(quote.line as usize)
            }
            ErrorKind::SameMaturity => {
                let (own, other) = (equation(error.index), equation(error.other as usize));
                same_pillar(
                    &self.prepared.definitions[curve],
                    Date::checked(own.date),
                    own.time,
                    other.line,
                )
                .on_line(own.line as usize)
            }
            _ => self.blame_curve(error, curve),
        }
    }
}
