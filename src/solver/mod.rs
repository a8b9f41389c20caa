//! Finding the pillars that reprice quotes. Markets and bootstraps both come here.
//!
//! There is one equation for each pillar. A *sweep* solves them in turn on step forwards. From that
//! answer, Newton's steps move all pillars together under the methods asked for. The inverse of the
//! Jacobian is kept for as long as it converges fast, within one solve and from one tick to the next.

mod newton;
pub(crate) mod singular;
mod sweep;

use crate::error::{Error, ErrorKind, Rule};
use crate::math::dense::invert;
use crate::math::slices::Parts;
use core::ops::Range;

/// No curve is returned with a larger residual.
const TOLERANCE: f64 = 1e-12;
/// A tick stops here. A solve from nothing goes on to rounding error.
const TICK_AIM: f64 = 1e-13;
/// A sweep that only gives Newton's steps their start stops here.
const GUESS_AIM: f64 = 1e-6;
/// A sweep that fails by less than this leaves hope for another method.
const NEAR_MISS: f64 = 1e-3;
/// A bare rate that is larger than this in size was probably meant as a percentage.
pub(crate) const LARGEST_DECIMAL: f64 = 0.25;

/// A tick that moves a quote further than this is solved from nothing.
const LARGEST_TICK: f64 = 0.05;

/// How long to go on, in passes over all quotes or work worth as much. It keeps a refusal quick.
#[derive(Clone, Copy)]
struct Effort {
    /// Without halving the residuals.
    patience: usize,
    most: usize,
}

/// Where a solution is likely.
const FULL: Effort = Effort { patience: 50, most: 1500 };
/// After a sweep has failed by far; and for a tick, which can start again from nothing.
const BRIEF: Effort = Effort { patience: 10, most: 30 };

/// What the curves are built with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    /// A method under which a pillar leaves the curve before the previous one alone.
    Sweep,
    Final,
}

/// Curves, and the quotes that they must reprice. Residuals are rates.
pub(crate) trait Equations {
    /// Builds the curves on these discount factors.
    fn build(&mut self, stage: Stage, discounts: &[f64]) -> Result<(), Error>;

    /// Fits the curves again, after some pillars have moved. If it returns false they must not be read.
    fn refit(&mut self, discounts: &[f64], moved: Range<usize>) -> bool;

    /// A sweep from nothing has come to this pillar, and moves no earlier one until the next `build`. Returns whether the
    /// pillar stands for a flat rate from time 0, which owes nothing to those before it.
    fn start_on(&mut self, _pillar: usize) -> bool {
        false
    }

    fn residual(&self, pillar: usize) -> f64;

    fn residuals(&mut self, out: &mut [f64]);

    /// After `residuals`, writes one's derivatives to the pillars' zero rates. Returns whether they are finite.
    fn gradient(&mut self, pillar: usize, residual: f64, out: &mut [f64]) -> bool;

    /// The residual that rounding alone may leave.
    fn noise(&self, pillar: usize) -> f64;

    /// The pillars of the curve that has this one.
    fn curve_of(&self, pillar: usize) -> Range<usize>;

    /// Whether the sweep's answer is the final one.
    fn is_solved_by_a_sweep(&self) -> bool;

    /// Whether a fit searches for its alpha or its sigma, which `gradient` holds fixed.
    fn searches(&self) -> bool;

    /// The error that names a pillar's quote.
    fn blame(&self, kind: ErrorKind, pillar: usize, residual: f64) -> Error;

    /// The error that names two quotes that say the same thing.
    fn blame_alike(&self, pillars: [usize; 2]) -> Error;
}

/// The doubles of scratch for so many pillars.
pub(crate) const fn scratch_len(pillars: usize) -> usize {
    3 * pillars
}

/// Adds a hint to a solver's error, if the rates look like percentages.
pub(crate) fn hint_at_percent(error: Error, mut rates: impl Iterator<Item = f64>) -> Error {
    if rates.any(|rate| rate.abs() > LARGEST_DECIMAL) {
        error.detail(Rule::LikePercent as u32)
    } else {
        error
    }
}

pub(crate) struct Solver<'a> {
    equations: &'a mut dyn Equations,
    times: &'a [f64],
    discounts: &'a mut [f64],
    inverse: &'a mut [f64],
    /// Whether `inverse` is worth another step.
    trusted: bool,
    /// Whether it was found when every residual was small.
    inverse_is_near: bool,
    /// Where `inverse` is copied before it first changes.
    backup: Option<&'a mut [f64]>,
    residuals: &'a mut [f64],
    step: &'a mut [f64],
    /// The discount factors before the step that is being tried.
    before: &'a mut [f64],
    /// The residuals at which Newton's steps stop, if that is before rounding error.
    aim: f64,
    /// The quotes priced so far, or work worth as much.
    work: usize,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        equations: &'a mut dyn Equations,
        times: &'a [f64],
        discounts: &'a mut [f64],
        inverse: &'a mut [f64],
        scratch: &'a mut [f64],
    ) -> Self {
        let (residuals, rest) = scratch.cut_mut(times.len());
        let (step, before) = rest.cut_mut(times.len());
        Solver {
            equations,
            times,
            discounts,
            inverse,
            trusted: false,
            inverse_is_near: false,
            backup: None,
            residuals,
            step,
            before,
            aim: 0.0,
            work: 0,
        }
    }

    /// Solves from nothing.
    pub(crate) fn solve(&mut self) -> Result<(), Error> {
        if self.equations.is_solved_by_a_sweep() {
            self.sweep_from_nothing(0.0)?;
            let misfit = self.measure();
            return self.judge(misfit);
        }
        // A rough guess can turn a tiny forward negative, where a search for a tension has no answer.
        let aim = if self.equations.searches() { 0.0 } else { GUESS_AIM };
        let swept = self.sweep_from_nothing(aim).or_else(|_| self.sweep_from_nothing(0.0));
        // Another method may reprice what step forwards cannot, so it still gets a turn.
        let is_likely = swept.is_ok() || self.measure().largest.abs() < NEAR_MISS;
        let effort = if is_likely { FULL } else { BRIEF };
        let Err(error) = self.finish(effort) else { return Ok(()) };
        // The method may have no curve near the sweep's answer, as when a fit to it touches zero.
        self.discounts.fill(1.0);
        self.finish(effort).map_err(|_| swept.err().unwrap_or(error))
    }

    /// The same, leaving the inverse of the Jacobian at the solution or very near it. Refuses quotes that do not settle their pillars.
    pub(crate) fn solve_for_ticks(&mut self) -> Result<(), Error> {
        if let Err(error) = self.solve() {
            // Two quotes that say the same thing can seldom both be met, and are alike on any curve.
            self.discounts.fill(1.0);
            self.equations.build(Stage::Sweep, self.discounts)?;
            self.measure();
            return Err(self.singularity().unwrap_or(error));
        }
        let is_near = self.trusted && self.inverse_is_near;
        if is_near && singular::is_beyond_doubt(self.inverse) {
            Ok(())
        } else {
            self.check_regular()
        }
    }

    /// Solves from the last solution, after the quotes have moved.
    pub(crate) fn tick(&mut self, backup: &'a mut [f64]) -> Result<(), Error> {
        (self.trusted, self.aim, self.backup) = (true, TICK_AIM, Some(backup));
        let misfit = self.measure();
        if misfit.largest.abs() > LARGEST_TICK || self.iterate(misfit, BRIEF).is_err() {
            return self.solve_for_ticks();
        }
        let is_usable = !self.used_backup() || (self.trusted && singular::is_regular(self.inverse));
        if is_usable { Ok(()) } else { self.check_regular() }
    }

    /// Renews the inverse. The curves have just been measured.
    fn check_regular(&mut self) -> Result<(), Error> {
        if self.renew_inverse() && singular::is_regular(self.inverse) {
            return Ok(());
        }
        Err(self
            .singularity()
            .unwrap_or_else(|| Error::new(ErrorKind::Overflow, "a quote's derivative")))
    }

    /// The error for the quotes that say the same thing on the curves as last measured, if any do. It uses up the inverse.
    #[cold]
    fn singularity(&mut self) -> Option<Error> {
        self.back_up_inverse();
        self.residuals.fill(0.0);
        self.write_gradients().then_some(())?;
        if invert(self.inverse, self.step) && singular::is_regular(self.inverse) {
            return None;
        }
        self.write_gradients();
        Some(self.equations.blame_alike(singular::alike(self.inverse, self.step)))
    }

    /// Whether a tick has changed the inverse, so that the old one is in its backup.
    pub(crate) fn used_backup(&self) -> bool {
        self.backup.is_none()
    }

    fn finish(&mut self, effort: Effort) -> Result<(), Error> {
        self.equations.build(Stage::Final, self.discounts)?;
        self.trusted = false;
        let misfit = self.measure();
        self.iterate(misfit, effort)
    }
}
