//! Newton's steps on all pillars together.

use super::{Effort, Solver, TOLERANCE};
use crate::error::{Error, ErrorKind};
use crate::math::dense;
use crate::math::exp::exp_one;
use crate::math::slices::{Numbers, Parts};

/// A tenth of a usual tick.
const NEAR: f64 = 1e-5;
const MOST_HALVINGS: usize = 10;
/// In passes over all quotes.
const JACOBIAN_COST: usize = 5;

/// How far the curves are from repricing the quotes.
#[derive(Clone, Copy)]
pub(super) struct Misfit {
    /// Of the residuals that are more than noise.
    squares: f64,
    /// The residual that is largest in size, or NaN; and its pillar.
    pub(super) largest: f64,
    pillar: usize,
}

impl Misfit {
    fn is_tolerable(&self) -> bool {
        self.largest.abs() <= TOLERANCE
    }
}

impl Solver<'_> {
    pub(super) fn measure(&mut self) -> Misfit {
        self.equations.residuals(self.residuals);
        self.work += self.times.len();
        let mut misfit = Misfit { squares: 0.0, largest: 0.0, pillar: 0 };
        for (pillar, residual) in self.residuals.iter().copied().enumerate() {
            if residual.is_nan() {
                return Misfit { squares: f64::INFINITY, largest: residual, pillar };
            }
            if residual.abs() > misfit.largest.abs() {
                (misfit.largest, misfit.pillar) = (residual, pillar);
            }
            let is_noise = residual.abs() <= TOLERANCE
                && (residual.abs() <= self.aim || residual.abs() <= self.equations.noise(pillar));
            if !is_noise {
                misfit.squares += residual * residual;
            }
        }
        misfit
    }

    pub(super) fn judge(&self, misfit: Misfit) -> Result<(), Error> {
        if misfit.is_tolerable() {
            return Ok(());
        }
        Err(self.equations.blame(ErrorKind::NoConvergence, misfit.pillar, misfit.largest))
    }

    /// Steps until only noise is left, or the effort is spent.
    pub(super) fn iterate(&mut self, mut misfit: Misfit, effort: Effort) -> Result<(), Error> {
        let count = self.times.len();
        let (last_chance, mut to_beat) = (self.work + effort.most * count, f64::INFINITY);
        let mut deadline = self.work + effort.patience * count;
        while misfit.squares > 0.0 && self.work < deadline {
            let Some(next) = self.improve(misfit, deadline) else { break };
            misfit = next;
            if misfit.squares < to_beat {
                to_beat = 0.25 * misfit.squares;
                deadline = last_chance.min(self.work + effort.patience * count);
            }
        }
        self.judge(misfit)
    }

    /// Tries the kept inverse, then a new one, then a sweep, which gets past a kink of a shape-preserving
    /// method. Gives nothing if there is no more to gain.
    fn improve(&mut self, misfit: Misfit, deadline: usize) -> Option<Misfit> {
        let was_trusted = self.trusted;
        if was_trusted && let Some(better) = self.take_step(misfit, 0) {
            return Some(better);
        }
        if misfit.is_tolerable() {
            return if !was_trusted && self.renew_inverse() {
                self.take_step(misfit, 0)
            } else {
                None
            };
        }
        if self.renew_inverse()
            && let Some(better) = self.take_step(misfit, MOST_HALVINGS)
        {
            return Some(better);
        }
        self.later_sweep(deadline);
        Some(self.measure())
    }

    /// Takes the longest part of Newton's step that lowers the misfit, or leaves the curves as they were.
    fn take_step(&mut self, misfit: Misfit, most_halvings: usize) -> Option<Misfit> {
        let all = 0..self.times.len();
        dense::multiply(self.inverse, self.residuals, self.step);
        self.before.copy_from(self.discounts);
        self.trusted = false;
        for halvings in 0..=most_halvings {
            let share = 1.0 / f64::from(1 << halvings);
            let moves = self.step.iter().zip(self.times).map(|(step, time)| share * step * time);
            for ((discount, before), fall) in
                self.discounts.iter_mut().zip(&*self.before).zip(moves)
            {
                *discount = moved(*before, fall);
            }
            if !self.equations.refit(self.discounts, all.clone()) {
                continue;
            }
            let after = self.measure();
            if after.squares < misfit.squares * (1.0 - 0.5 * share) {
                self.trusted = after.squares <= fast_enough(all.len()) * misfit.squares
                    || after.is_tolerable();
                return Some(after);
            }
        }
        // These discount factors were fitted before, so they are again.
        self.discounts.copy_from(self.before);
        self.equations.refit(self.discounts, all);
        self.measure();
        None
    }

    /// Returns false if the Jacobian is singular. The curves have just been measured.
    pub(super) fn renew_inverse(&mut self) -> bool {
        let count = self.times.len();
        self.back_up_inverse();
        self.work += JACOBIAN_COST * count;
        self.inverse_is_near = self.residuals.iter().all(|residual| residual.abs() < NEAR);
        // At the edge of what a search can fit, a bump may have no curve. Its parameter is then held.
        let is_found =
            (self.equations.searches() && self.jacobian_by_bumps()) || self.write_gradients();
        is_found && dense::invert(self.inverse, self.step)
    }

    pub(super) fn back_up_inverse(&mut self) {
        if let Some(backup) = self.backup.take() {
            backup.copy_from(self.inverse);
        }
    }

    /// Writes the Jacobian over the inverse. Returns whether it is finite.
    pub(super) fn write_gradients(&mut self) -> bool {
        let mut rows = self.inverse.runs_of_mut(self.times.len()).zip(&*self.residuals).enumerate();
        rows.all(|(pillar, (row, residual))| self.equations.gradient(pillar, *residual, row))
    }

    /// Such a parameter moves with the pillars, through a search that has no derivative.
    fn jacobian_by_bumps(&mut self) -> bool {
        const BUMP: f64 = 1e-8;
        let (count, mut fitted) = (self.times.len(), true);
        for pillar in 0..count {
            let kept = self.discounts.at(pillar);
            self.discounts.set(pillar, kept * (1.0 - BUMP));
            fitted &= self.equations.refit(self.discounts, 0..count);
            self.discounts.set(pillar, kept);
            if !fitted {
                break;
            }
            self.equations.residuals(self.step);
            let column = self.inverse.iter_mut().skip(pillar).step_by(count);
            for ((entry, bumped), residual) in column.zip(&*self.step).zip(&*self.residuals) {
                *entry = (bumped - residual) * self.times.at(pillar) / BUMP;
            }
        }
        self.equations.refit(self.discounts, 0..count);
        self.equations.residuals(self.residuals);
        fitted
    }
}

/// The share of the squared residuals that a step may leave, if its inverse is to be kept. The more pillars
/// there are, the more steps a new inverse costs.
fn fast_enough(pillars: usize) -> f64 {
    let share = (pillars as f64 / 600.0).clamp(0.03, 0.25);
    share * share
}

/// A discount factor after its `Y` falls. The step is linear in it, as quotes nearly are, where that
/// leaves it positive.
fn moved(discount: f64, fall: f64) -> f64 {
    let moved =
        if fall > -1.0 { discount + discount * fall } else { discount * exp_one(fall.max(-50.0)) };
    moved.clamp(1e-303, 1e303)
}
