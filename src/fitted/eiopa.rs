//! EIOPA's calibration of Smith-Wilson.
//!
//! With `w = ln(1 + ufr)`, write `U(t) = exp(w t) DF(t)`. EIOPA's curve is `U = 1 + W C^T b`, where `C` holds the cash flows and
//!
//! ```text
//! W(t, u) = alpha min(t, u) - (exp(-alpha |t - u|) - exp(-alpha (t + u))) / 2
//! ```
//!
//! It is the smoothest `U` that reprices the quotes, and the `smith_wilson` curve through its own values at the cash flows.
//! Here `C` is the quotes' derivatives, which for a swap or a bond are its cash flows to scale. So a payment lag or another
//! discount curve needs only more rounds.

use super::layout::{FitParts, FitPartsMut, FittedQuote};
use super::linear::Linear;
use super::settling::{EXACT, MOST_ROUNDS, Settling};
use crate::curve::CurveView;
use crate::dates::Clock;
use crate::error::{Error, ErrorKind, Rule, SAME_TIME};
use crate::interpolation::smith_wilson;
use crate::math::dense::{self, largest};
use crate::math::exp::exp_one;
use crate::math::log::log1p;
use crate::math::slices::{Numbers, Parts};
use crate::options::{Alpha, Method, Options};
use crate::recipe::pillars;

/// Alpha is a whole number of millionths, in this range.
const MILLION: f64 = 1e6;
const LEAST_ALPHA: u32 = (smith_wilson::LEAST_ALPHA * MILLION) as u32;
const MOST_ALPHA: u32 = (smith_wilson::MOST_ALPHA * MILLION) as u32;
const TOLERANCE: f64 = 1e-12;

/// What `functions` holds at each read: `alpha t`, `exp(-alpha t)`, the decay from the read before, and `1 / U`.
fn write_kernel(functions: &mut [[f64; 8]], times: &[f64], alpha: f64) {
    let befores = [0.0].iter().chain(times);
    for ((row, time), before) in functions.iter_mut().zip(times).zip(befores) {
        row[..3].copy_from(&[
            alpha * time,
            exp_one(-alpha * time),
            exp_one(-alpha * (time - before)),
        ]);
    }
}

/// Writes `W` times weights on `Y`, as a move in `Y`. Running sums from each end make that linear in the reads.
fn smooth(functions: &[[f64; 8]], weights: &[f64], moves: &mut [f64]) {
    let rows = || functions.iter().zip(weights).map(|(row, weight)| (row, weight * row[3]));
    let reflected: f64 = rows().map(|(row, weight)| row[1] * weight).sum();
    let (mut line, mut near) = (0.0, 0.0);
    for ((row, weight), slot) in rows().zip(moves.iter_mut()) {
        (line, near) = (line + row[0] * weight, near * row[2] + weight);
        *slot = line - 0.5 * (near - row[1] * reflected);
    }
    let (mut later, mut near) = (0.0, 0.0);
    for ((row, weight), slot) in rows().zip(moves.iter_mut()).rev() {
        *slot = (*slot + row[0] * later - 0.5 * near) * row[3];
        (later, near) = (later + weight, (near + weight) * row[2]);
    }
    moves.set(0, 0.0);
}

/// The smoothest correction that makes a move change each residual by as much as is wanted.
pub(super) struct Projection<'a> {
    linear: Linear<'a>,
    functions: &'a [[f64; 8]],
    inverse: &'a [f64],
}

impl Projection<'_> {
    /// `excess` comes in as the residuals that are to go, and the multipliers are written. `spare` has two slots a read.
    pub(super) fn correct(
        &self,
        moves: &mut [f64],
        excess: &mut [f64],
        multipliers: &mut [f64],
        spare: &mut [f64],
    ) {
        excess.iter_mut().zip(self.linear.apply(moves)).for_each(|(excess, more)| *excess += more);
        dense::multiply(self.inverse, excess, multipliers);
        let (weights, correction) = spare.part_mut(..2 * moves.len()).cut_mut(moves.len());
        self.linear.apply_transposed(multipliers, weights);
        smooth(self.functions, weights, correction);
        dense::add_multiple(moves, -1.0, correction);
    }

    pub(super) fn smooth(&self, weights: &[f64], moves: &mut [f64]) {
        smooth(self.functions, weights, moves);
    }
}

impl<'a> FitParts<'a> {
    pub(super) fn projection(&self) -> Projection<'a> {
        Projection { linear: self.linear(), functions: self.functions, inverse: self.inverse }
    }
}

impl FitPartsMut<'_> {
    pub(super) fn calibrate(
        &mut self,
        options: &Options,
        curve: &mut CurveView,
    ) -> Result<(), Error> {
        let alpha = match options.fixed_alpha() {
            Some(alpha) => alpha,
            None => self.find_alpha(options, curve)?,
        };
        self.logs.fill(0.0);
        self.calibrate_at(options, alpha, curve)
    }

    fn find_alpha(&mut self, options: &Options, curve: &mut CurveView) -> Result<f64, Error> {
        // EIOPA's rule: 40 years after the last liquid point, and no sooner than 60.
        let last = self.last_time();
        let convergence = options.convergence.unwrap_or((libm::round(last) + 40.0).max(60.0));
        if convergence <= last {
            return Err(
                Error::parameter("convergence", convergence, Rule::AfterLastPillar).against(last)
            );
        }
        let (open, ultimate) =
            (Options { right: None, ..*options }, options.ufr.map_or(0.0, libm::log1p));
        let mut gap = |millionths: u32| match self.calibrate_at(
            &open,
            f64::from(millionths) / MILLION,
            curve,
        ) {
            Ok(()) => Ok(curve.instantaneous_forward(convergence) - ultimate),
            Err(error) if error.kind == ErrorKind::TouchesZero => Ok(f64::INFINITY),
            Err(error) => Err(error),
        };
        let start = gap(LEAST_ALPHA)?;
        // The gap is signed, so a step that jumps right across the tolerance is noticed too.
        let is_reached = |gap: f64| gap * start.signum() <= smith_wilson::TOLERANCE;
        let (mut low, mut high, mut at_high) = (LEAST_ALPHA, LEAST_ALPHA, start);
        while !is_reached(at_high) {
            if high == MOST_ALPHA {
                return Err(Error::of(ErrorKind::NoAlpha, "convergence", convergence)
                    .against(f64::from(high) / MILLION));
            }
            (low, high) = (high, MOST_ALPHA.min(high + high / 10));
            at_high = gap(high)?;
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if is_reached(gap(middle)?) { high = middle } else { low = middle }
        }
        Ok(f64::from(high) / MILLION)
    }

    /// Starts from the curve that `logs` gives.
    fn calibrate_at(
        &mut self,
        options: &Options,
        alpha: f64,
        curve: &mut CurveView,
    ) -> Result<(), Error> {
        let (reads, ultimate) = (self.header.reads as usize, options.ufr.map_or(0.0, libm::log1p));
        write_kernel(self.functions, &self.times[..reads], alpha);
        let mut settling = Settling::new(EXACT);
        let has_settled = (0..MOST_ROUNDS)
            .map_while(|_| self.smoothest_step(ultimate))
            .any(|change| settling.is_done(change));
        if !has_settled || !self.reprice() {
            self.check_for_twins()?;
            return Err(self.diverged());
        }
        self.discounts
            .iter_mut()
            .zip(&self.logs[..reads])
            .for_each(|(discount, log)| *discount = exp_one(-log));
        let Options { ufr, right, .. } = *options;
        let options = Options {
            ufr,
            right,
            alpha: Some(Alpha::Fixed(alpha)),
            ..Options::new(Method::SmithWilson)
        };
        pillars::build(
            curve,
            Clock::NONE,
            &self.times[1..reads],
            &self.discounts[1..reads],
            &options,
        )
    }

    /// Moves to `U = 1`, corrected so as to reprice the quotes. Returns the size of the move, unless there is none.
    fn smoothest_step(&mut self, ultimate: f64) -> Option<f64> {
        let (reads, quotes) = (self.header.reads as usize, self.quotes.len());
        self.linearise();
        for read in 0..reads {
            self.functions[read][3] = exp_one(self.logs[read] - ultimate * self.times[read]);
            self.next_logs[read] = 1.0 - self.functions[read][3];
        }
        let linear = Linear { quotes: self.quotes, entries: self.entries };
        let (weights, moves) = self.spare.part_mut(..2 * reads).cut_mut(reads);
        for (entries, row) in linear.rows().zip(self.inverse.runs_of_mut(quotes)) {
            weights.fill(0.0);
            entries.iter().for_each(|entry| weights.add_at(entry.read as usize, entry.slope));
            smooth(self.functions, weights, moves);
            row.iter_mut().zip(linear.apply(moves)).for_each(|(slot, entry)| *slot = entry);
        }
        dense::invert(self.inverse, &mut self.columns[..quotes]).then_some(())?;
        let change = self.take_corrected_step();
        self.multipliers.copy_from(&self.columns[..quotes]);
        change.is_finite().then_some(change)
    }

    /// Large multipliers leave rounding error in the residuals, which small corrections take out. Returns whether they did.
    fn reprice(&mut self) -> bool {
        for _ in 0..3 {
            self.linearise();
            self.next_logs.fill(0.0);
            self.take_corrected_step();
        }
        self.linearise();
        largest(self.residuals.iter().copied()) <= TOLERANCE
    }

    /// The step in `next_logs` is linear in `U`, which it must leave positive. The multipliers go to `columns`.
    fn take_corrected_step(&mut self) -> f64 {
        let linear = Linear { quotes: self.quotes, entries: self.entries };
        let (moves, multipliers) = (
            &mut self.next_logs[..self.header.reads as usize],
            &mut self.columns[..self.quotes.len()],
        );
        Projection { linear, functions: self.functions, inverse: self.inverse }.correct(
            moves,
            self.residuals,
            multipliers,
            self.spare,
        );
        let change = largest(moves.iter().copied());
        if change.is_finite() {
            let share = 0.5 / change.max(0.5);
            self.logs.iter_mut().zip(moves).for_each(|(log, step)| *log -= log1p(-share * *step));
        }
        change
    }

    /// Two quotes of one instrument leave the equations singular.
    pub(super) fn check_for_twins(&self) -> Result<(), Error> {
        for (index, quote) in self.quotes.iter().enumerate() {
            let is_twin =
                |other: &FittedQuote| (other.maturity - quote.maturity).abs() <= SAME_TIME;
            if let Some(earlier) = self.quotes[..index].iter().position(is_twin) {
                return Err(Error::at(
                    ErrorKind::SameMaturity,
                    "instrument",
                    index,
                    quote.maturity,
                )
                .against(earlier as f64));
            }
        }
        Ok(())
    }
}
