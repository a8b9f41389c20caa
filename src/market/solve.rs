//! Solving a stored market group by group, from nothing or after a tick.

use super::equations::Solving;
use super::group::Group;
use super::layout::{Equation, PartsMut};
use super::survey::{check_value, same_pillar};
use super::system::Adjoints;
use crate::curve::CurveView;
use crate::dates::{Date, DayCount};
use crate::error::{Error, ErrorKind, check_length};
use crate::fitted;
use crate::solver::flow::NO_CURVE;
use crate::solver::{Equations, Solver, Stage, scratch_len};

/// The solver's own parts, and what a refused update goes back to.
struct Unknowns<'a> {
    discounts: &'a mut [f64],
    inverse: &'a mut [f64],
    scratch: &'a mut [f64],
    kept_inverse: &'a mut [f64],
    kept_discounts: &'a mut [f64],
    kept_quotes: &'a mut [f64],
}

impl Unknowns<'_> {
    /// The solver of the group in hand, and where it may keep its inverse.
    fn solver<'s>(&'s mut self, solving: &'s mut Solving<'_>) -> (Solver<'s>, &'s mut [f64]) {
        let (pillars, matrix) =
            (solving.group.pillars.clone(), solving.group.matrix(self.discounts.len()));
        let (times, scratch) =
            (&solving.times[pillars.clone()], &mut self.scratch[..scratch_len(pillars.len())]);
        let solver = Solver::new(
            solving,
            times,
            &mut self.discounts[pillars],
            &mut self.inverse[matrix.clone()],
            scratch,
        );
        (solver, &mut self.kept_inverse[matrix])
    }
}

impl<'a> PartsMut<'a> {
    pub(super) fn solve(self) -> Result<(), Error> {
        let (mut solving, mut unknowns) = self.split()?;
        for group in solving.groups() {
            solving.group = group;
            solving.check_within_pillars()?;
            if let Some(curve) = solving.group.fitted {
                solving.fit(curve)?;
                continue;
            }
            let (mut solver, _) = unknowns.solver(&mut solving);
            solver.solve()?;
            solver.prepare_ticks();
            solving.check_jumps()?;
        }
        solving.price();
        Ok(())
    }

    /// A refusal leaves every later result as it would have been.
    pub(super) fn update(self, quotes: &[f64]) -> Result<(), Error> {
        check_length("quotes", quotes.len(), self.equations.len())?;
        let quote_of = |equation: &Equation| quotes[equation.position as usize];
        for equation in self.equations.iter() {
            check_value(quote_of(equation), equation.is_price())
                .map_err(|error| error.on_line(equation.line as usize))?;
        }
        let (mut solving, mut unknowns) = self.split()?;
        unknowns.kept_discounts.copy_from_slice(unknowns.discounts);
        unknowns.kept_quotes.copy_from_slice(solving.quotes);
        solving
            .quotes
            .iter_mut()
            .zip(solving.equations)
            .for_each(|(quote, equation)| *quote = quote_of(equation));

        let mut new_inverses = 0_u32;
        let outcome = solving.groups().enumerate().try_for_each(|(number, group)| {
            solving.group = group;
            let (outcome, has_new_inverse) = solving.tick(&mut unknowns);
            new_inverses |= u32::from(has_new_inverse) << number;
            outcome
        });
        if outcome.is_err() {
            solving.go_back(&mut unknowns, new_inverses)?;
        }
        solving.price();
        outcome
    }

    fn split(self) -> Result<(Solving<'a>, Unknowns<'a>), Error> {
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
            fits: self.fits,
            group: Group { pillars: 0..0, fitted: None },
            stage: Stage::Final,
            is_priced: true,
            settled: Default::default(),
        };
        let PartsMut {
            discounts, inverse, scratch, kept_inverse, kept_discounts, kept_quotes, ..
        } = self;
        Ok((
            solving,
            Unknowns { discounts, inverse, scratch, kept_inverse, kept_discounts, kept_quotes },
        ))
    }
}

impl Solving<'_> {
    /// Solves the group in hand again. Also returns whether that changed its inverse.
    fn tick(&mut self, unknowns: &mut Unknowns<'_>) -> (Result<(), Error>, bool) {
        let pillars = self.group.pillars.clone();
        if let Some(curve) = self.group.fitted {
            let may_have_moved = self.quotes[..pillars.end] != unknowns.kept_quotes[..pillars.end];
            return (if may_have_moved { self.fit(curve) } else { Ok(()) }, false);
        }
        self.stage = Stage::Final;
        // A curve before these may have moved.
        if pillars.start > 0 && !self.refit(&unknowns.discounts[pillars], 0..0) {
            return (Err(self.blame(ErrorKind::NoConvergence, 0, f64::NAN)), false);
        }
        let (mut solver, backup) = unknowns.solver(self);
        let (outcome, has_new_inverse) = (solver.tick(backup), solver.used_backup());
        (outcome.and_then(|()| self.check_jumps()), has_new_inverse)
    }

    /// `new_inverses` has a bit for each group whose inverse has changed.
    fn go_back(&mut self, unknowns: &mut Unknowns<'_>, new_inverses: u32) -> Result<(), Error> {
        unknowns.discounts.copy_from_slice(unknowns.kept_discounts);
        self.quotes.copy_from_slice(unknowns.kept_quotes);
        for (number, group) in self.groups().enumerate() {
            let (pillars, matrix) = (group.pillars.clone(), group.matrix(self.times.len()));
            if new_inverses >> number & 1 == 1 {
                unknowns.inverse[matrix.clone()].copy_from_slice(&unknowns.kept_inverse[matrix]);
            }
            self.group = group;
            match self.group.fitted {
                Some(curve) => self.fit(curve)?,
                None => self.build(Stage::Final, &unknowns.discounts[pillars])?,
            }
        }
        Ok(())
    }

    /// Fits a curve, given those before it.
    #[inline(never)]
    fn fit(&mut self, curve: usize) -> Result<(), Error> {
        let (extents, base) = (self.extents, self.definitions[curve].over);
        let mut fit = fitted::layout::PartsMut::take(&mut self.fits[extents[curve].fit.range()])
            .ok_or_else(|| Error::new(ErrorKind::EmptyMarket, "market"))?;
        fit.read_others(
            &|number, time| match if number as usize == curve { base } else { number } {
                NO_CURVE => 1.0,
                other => CurveView::wrap(&self.curves[extents[other as usize].whole.range()])
                    .discount(time),
            },
        );
        self.is_priced = false;
        let own = CurveView::wrap_mut(&mut self.curves[extents[curve].own.range()]);
        let solved = fit.solve(&self.quotes[extents[curve].pillars.range()], own);
        let dated = solved.and_then(|()| own.set_reference_date(self.today, DayCount::default()));
        dated.and_then(|()| self.join(curve)).map_err(|error| self.blame_fit(error, curve))
    }

    fn blame_fit(&self, error: Error, curve: usize) -> Error {
        let line_of = |quote: usize| self.equations[self.group.pillars.start + quote].line as usize;
        match error.kind {
            ErrorKind::NoConvergence => error.on_line(line_of(error.index)),
            ErrorKind::SameMaturity => same_pillar(
                self.today,
                &self.definitions[curve],
                error.value,
                line_of(error.other as usize),
            )
            .on_line(line_of(error.index)),
            _ => self.blame_curve(error, curve),
        }
    }
}
