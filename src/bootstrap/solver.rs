//! Finding the pillars.
//!
//! Under a local method an instrument sees no pillar after its own, so one *sweep* solves them in
//! turn. Any other method starts from the step-forward answer and takes damped Newton steps on all
//! zero rates together. At a kink of a shape-preserving method a step may not help, and a sweep is
//! made instead.

use super::system::{Quotes, System};
use crate::curve::layout::LayerMut;
use crate::curve::{CurveView, storage_len};
use crate::dates::Clock;
use crate::error::{Error, ErrorKind, Rule};
use crate::fit::plan::Plan;
use crate::math::exp::{MODERATE, exp_one};
use crate::math::root::Search;
use crate::options::{Input, Left, Options};
use crate::recipe::inputs::log_of;
use crate::recipe::pillars;
use crate::risk::RiskBasis;
use crate::risk::tape::take;

/// No curve is returned with a larger residual. The solver itself goes on to rounding error.
const TOLERANCE: f64 = 1e-12;
const LARGEST_LOG: f64 = MODERATE - 1.0;
const MOST_STEPS: usize = 60;
const MOST_SWEEPS: usize = 20;
const MOST_HALVINGS: usize = 10;

impl Quotes<'_> {
    pub(crate) fn solve<'w>(
        &self,
        options: &Options,
        mut workspace: &'w mut [u64],
    ) -> Result<&'w CurveView, Error> {
        options.validate()?;
        if options.input != Input::Discount || options.left == Left::Error {
            return Err(Error::unsupported(Rule::BootstrapInput));
        }
        self.check_sizes(workspace)?;
        let curve = CurveView::empty_in(take(&mut workspace, storage_len(self.count))?);
        let (discounts, saved) =
            (take(&mut workspace, self.count)?, take(&mut workspace, self.count)?);
        let system = self.system(workspace)?;
        let (times, sequential) = (system.times, Plan::new(options, false).is_sequential());

        discounts.fill(1.0);
        let trial = Trial {
            curve,
            options: if sequential { *options } else { Options::default() },
            discounts,
        };
        let mut solver = Solver { system, trial, saved };
        solver.trial.build(times)?;
        // Another method may reprice what step forwards cannot, so it still gets its turn.
        let first = solver.sweep(true);
        let later = if sequential { first } else { solver.iterate(options) };
        let misfit =
            later.map(|()| solver.misfit()).map_err(|error| first.err().unwrap_or(error))?;
        if misfit.largest.abs() <= TOLERANCE {
            return Ok(curve);
        }
        first.and(Err(solver.system.failure(
            ErrorKind::NoConvergence,
            misfit.pillar,
            misfit.largest,
        )))
    }
}

struct Solver<'s, 'a> {
    system: System<'s, 'a>,
    trial: Trial<'s>,
    /// The discount factors before the step that is being tried.
    saved: &'s mut [f64],
}

/// The curve so far.
struct Trial<'s> {
    curve: &'s mut CurveView,
    options: Options,
    discounts: &'s mut [f64],
}

/// How far a curve is from repricing the quotes.
struct Misfit {
    squares: f64,
    /// The residual that is largest in size, or NaN; and its pillar.
    largest: f64,
    pillar: usize,
    only_noise: bool,
}

impl Trial<'_> {
    fn build(&mut self, times: &[f64]) -> Result<(), Error> {
        pillars::build(self.curve, Clock::NONE, times, self.discounts, &self.options)
    }

    /// Sets `Y` at some pillars and fits, with the bits of a build from the discount factors. Returns
    /// false if there is no such curve, which must then not be read.
    fn refit(&mut self, logs: impl IntoIterator<Item = (usize, f64)>) -> bool {
        let Some(mut layer) = LayerMut::take(&mut &mut self.curve.0) else { return false };
        for (index, log) in logs {
            self.discounts[index] = exp_one(-log.clamp(-LARGEST_LOG, LARGEST_LOG));
        }
        layer.load(&self.options, self.discounts);
        layer.keep(self.discounts);
        layer.fit(&self.options, None).is_ok()
    }
}

impl Solver<'_, '_> {
    fn misfit(&self) -> Misfit {
        let mut misfit = Misfit { squares: 0.0, largest: 0.0, pillar: 0, only_noise: true };
        for pillar in 0..self.saved.len() {
            let priced = self.system.priced(pillar);
            let residual = priced.residual(self.trial.curve);
            misfit.squares += residual * residual;
            misfit.only_noise &= residual.abs() <= priced.noise().min(TOLERANCE);
            if residual.is_nan() || residual.abs() > misfit.largest.abs() {
                (misfit.largest, misfit.pillar) = (residual, pillar);
            }
        }
        misfit
    }

    /// Solves for each pillar in turn, with the others held. The first sweep has no values to start
    /// from, and continues the last forward instead. Its error is the first pillar that has no root.
    fn sweep(&mut self, first: bool) -> Result<(), Error> {
        let (mut before, mut forward, mut outcome) = ((0.0, 0.0), 0.0, Ok(()));
        for (pillar, time) in self.system.times.iter().enumerate() {
            let (priced, width, start) =
                (self.system.priced(pillar), time - before.0, log_of(self.trial.discounts[pillar]));
            let guess = if first {
                (before.1 + forward * width).clamp(-LARGEST_LOG, LARGEST_LOG)
            } else {
                start
            };
            let step = 1e-4 * width.clamp(1e-3, 1.0);
            let search = Search {
                guess,
                step,
                limit: LARGEST_LOG,
                tolerance: priced.noise().min(0.1 * TOLERANCE),
            };
            let (mut least, mut tried) = (f64::NAN, f64::NAN);
            let root = search.root(&mut |log| {
                let fitted = self.trial.refit([(pillar, log)]);
                let residual = if fitted { priced.residual(self.trial.curve) } else { f64::NAN };
                (least, tried) = (
                    if least.abs() <= residual.abs() || residual.is_nan() {
                        least
                    } else {
                        residual
                    },
                    log,
                );
                residual
            });
            let log = root.unwrap_or(guess);
            if log != tried && !self.trial.refit([(pillar, log)]) {
                return Err(self.system.failure(ErrorKind::NoConvergence, pillar, least));
            } else if first && root.is_none() {
                outcome =
                    outcome.and(Err(self.system.failure(ErrorKind::NoSolution, pillar, least)));
            }
            (before, forward) = ((*time, log), (log - before.1) / width);
        }
        outcome
    }

    /// Changes to the method asked for, and solves for all pillars together.
    fn iterate(&mut self, options: &Options) -> Result<(), Error> {
        self.trial.options = *options;
        self.trial.build(self.system.times).map_err(|error| self.system.blame_fit(error))?;
        let (mut misfit, mut sweeps) = (self.misfit(), 0..MOST_SWEEPS);
        for _ in 0..MOST_STEPS {
            if misfit.only_noise {
                break;
            }
            // Within the tolerance, one whole step is tried, and kept only if it gains much.
            let good_enough = misfit.largest.abs() <= TOLERANCE;
            misfit = match self.newton_step(misfit.squares, good_enough) {
                Some(better) => better,
                None if good_enough || sweeps.next().is_none() => break,
                None => self.sweep(false).map(|()| self.misfit())?,
            };
        }
        Ok(())
    }

    /// Takes the longest part of Newton's step that lowers the misfit, or leaves the curve as it was.
    fn newton_step(&mut self, squares: f64, polishing: bool) -> Option<Misfit> {
        let regular = self.system.factor(self.trial.curve, RiskBasis::Zero, false) == Ok(true);
        if !regular || !self.system.solve() {
            return None;
        }
        self.saved.copy_from_slice(self.trial.discounts);
        for halvings in 0..if polishing { 1 } else { MOST_HALVINGS } {
            let share = 1.0 / f64::from(1 << halvings);
            let steps = self
                .system
                .vector
                .iter()
                .zip(self.system.times)
                .map(|(step, time)| share * step * time);
            let logs =
                self.saved.iter().zip(steps).map(|(discount, step)| log_of(*discount) - step);
            let misfit = self.trial.refit(logs.enumerate()).then(|| self.misfit());
            if misfit.as_ref().is_some_and(|misfit| misfit.squares < squares * (1.0 - 0.5 * share))
            {
                return misfit;
            }
        }
        self.trial.discounts.copy_from_slice(self.saved);
        // These discount factors were fitted before, so they are again.
        self.trial.build(self.system.times).ok().and(None)
    }
}
