//! Solving for each pillar in turn, with the others held.

use super::{Solver, Stage, TOLERANCE};
use crate::error::{Error, ErrorKind};
use crate::math::exp::{MODERATE, exp_one};
use crate::math::root::Search;
use crate::math::slices::{Numbers, Parts};
use crate::recipe::inputs::log_of;

const LARGEST_LOG: f64 = MODERATE - 1.0;
/// A payment lag can make a quote read the curve past its pillar, by less than this many years.
const REACH: f64 = 0.1;

/// The pillar before the one in hand.
#[derive(Clone, Copy, Default)]
struct Previous {
    time: f64,
    log: f64,
    forward: f64,
}

impl Previous {
    fn continued(&self, time: f64) -> f64 {
        (self.log + self.forward * (time - self.time)).clamp(-LARGEST_LOG, LARGEST_LOG)
    }

    fn then(&self, time: f64, log: f64) -> Previous {
        Previous { time, log, forward: (log - self.log) / (time - self.time) }
    }
}

impl Solver<'_> {
    /// Each guess continues the last forward. It stops at the first pillar that has no root. Each search
    /// stops at a residual of `aim`, or at rounding error.
    pub(super) fn sweep_from_nothing(&mut self, aim: f64) -> Result<(), Error> {
        self.discounts.fill(1.0);
        self.equations.build(Stage::Sweep, self.discounts)?;
        let mut previous = Previous::default();
        for (pillar, time) in self.times.iter().copied().enumerate() {
            let curve = self.equations.curve_of(pillar);
            if pillar == curve.start {
                previous = Previous::default();
            }
            let within_reach =
                self.times.part(pillar..curve.end).partition_point(|later| *later < time + REACH);
            let moved = pillar..curve.end.min(pillar + within_reach + 1);
            if self.equations.start_on(pillar) {
                previous = Previous { forward: previous.forward, ..Previous::default() };
            }
            let found = self.search(
                pillar,
                previous.continued(time),
                time - previous.time,
                aim,
                &mut |solver, log| {
                    solver.continue_from(previous.then(time, log), moved.clone());
                    solver.equations.refit(solver.discounts, moved.clone())
                },
            );
            match found {
                Ok(log) => previous = previous.then(time, log),
                Err(least) => {
                    self.continue_from(previous, pillar..curve.end);
                    self.equations.refit(self.discounts, pillar..curve.end);
                    return Err(self.equations.blame(ErrorKind::NoSolution, pillar, least));
                }
            }
        }
        Ok(())
    }

    /// Each pillar starts from its present value, and keeps that if it has no root.
    pub(super) fn later_sweep(&mut self, deadline: usize) {
        for (pillar, time) in self.times.iter().copied().enumerate() {
            if self.work >= deadline {
                return;
            }
            let kept = self.discounts.at(pillar);
            let found = self.search(pillar, log_of(kept), time, 0.0, &mut |solver, log| {
                solver.discounts.set(pillar, exp_one(-log));
                solver.equations.refit(solver.discounts, pillar..pillar + 1)
            });
            if found.is_err() {
                self.discounts.set(pillar, kept);
                self.equations.refit(self.discounts, pillar..pillar + 1);
            }
        }
    }

    fn continue_from(&mut self, from: Previous, pillars: core::ops::Range<usize>) {
        for pillar in pillars {
            self.discounts.set(pillar, exp_one(-from.continued(self.times.at(pillar))));
        }
    }

    /// Finds the pillar's `Y`, which `set` puts in the curves, and leaves it there. The error is the least
    /// residual that was found.
    fn search(
        &mut self,
        pillar: usize,
        guess: f64,
        width: f64,
        aim: f64,
        set: &mut dyn FnMut(&mut Self, f64) -> bool,
    ) -> Result<f64, f64> {
        let tolerance = self.equations.noise(pillar).min(0.1 * TOLERANCE).max(aim);
        let search =
            Search { guess, step: 1e-4 * width.clamp(1e-3, 1.0), limit: LARGEST_LOG, tolerance };
        let (mut least, mut last_tried) = (f64::NAN, f64::NAN);
        let root = search.root(&mut |log| {
            (self.work, last_tried) = (self.work + 1, log);
            let residual = if set(self, log) { self.equations.residual(pillar) } else { f64::NAN };
            if least.is_nan() || residual.abs() < least.abs() {
                least = residual;
            }
            residual
        });
        root.filter(|log| *log == last_tried || set(self, *log)).ok_or(least)
    }
}
