//! Deltas through a fit.
//!
//! At the solution, the model's own stiffness balances the pull `G^T mu` of the quotes. `G` is the residuals' derivatives to
//! `Y`, and `mu` the residuals themselves, or EIOPA's multipliers. Differentiating that balance gives, for a result's
//! derivatives `g`, a move `x` in `Y` with
//!
//! ```text
//! x = P (g - S x),     S = the sum of mu times each residual's second derivatives
//! ```
//!
//! `P` is what the model does when the quotes are linear. `S` is small beside it, or the fit would not have converged, so the
//! equation is solved by repeating it. Each delta is then read off `nu = G x`, or for `eiopa` off the multipliers of `P`.

use super::layout::FitParts;
use super::settling::{MOST_ROUNDS, Settling};
use super::steadying::Tail;
use crate::curve::CurveView;
use crate::error::{Certain, Error, ErrorKind};
use crate::flows::quoting::QuoteKind;
use crate::math::dense::{add_multiple, dot, largest, multiply_transposed};
use crate::math::real::{Dual, Real};
use crate::math::slices::{Numbers, Parts};
use crate::options::Method;
use crate::risk::RiskBasis;
use crate::risk::tape::{Tape, take};

/// A result's derivatives to a fitted curve, and their way back to the quotes.
pub(crate) struct FitTape<'a> {
    parts: FitParts<'a>,
    curve: &'a CurveView,
    /// A spline's curve and Smith-Wilson's have pillars that are as good as their parameters. The others have not.
    tape: Option<Tape<'a>>,
    tail: Option<Tail>,
    /// `g`, and a copy to work in.
    gradient: &'a mut [f64],
    total: &'a mut [f64],
    /// `x`, by read; and three more such lists.
    moves: &'a mut [f64],
    spare: &'a mut [f64],
    /// `nu`, by quote; as it was a round ago; and one more such list.
    shifts: &'a mut [f64],
    last_shifts: &'a mut [f64],
    excess: &'a mut [f64],
}

impl<'a> FitTape<'a> {
    pub(crate) fn new(
        parts: FitParts<'a>,
        curve: &'a CurveView,
        mut workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (counts, reads, words) =
            (parts.header.counts, parts.header.reads as usize, &mut workspace);
        let (gradient, total): (&mut [f64], &mut [f64]) =
            (take(words, counts.gradient())?, take(words, counts.gradient())?);
        let (moves, spare): (&mut [f64], _) = (take(words, reads)?, take(words, 3 * reads)?);
        let (shifts, excess) = (take(words, parts.quotes.len())?, take(words, parts.quotes.len())?);
        let last_shifts: &mut [f64] = take(words, parts.quotes.len())?;
        last_shifts.fill(0.0);
        gradient.fill(0.0);
        moves.fill(0.0);
        let has_pillars = matches!(counts.method(), Method::BSpline | Method::Eiopa);
        let tape = has_pillars
            .then(|| Tape::for_deltas(curve, total.part(..curve.pillar_count()), workspace))
            .transpose()?;
        Ok(FitTape {
            tail: counts.method().is_formula().then(|| parts.tail(curve)).flatten(),
            parts,
            curve,
            tape,
            gradient,
            total,
            moves,
            spare,
            shifts,
            last_shifts,
            excess,
        })
    }

    /// Adds `weight` times `Y(time)` to the result.
    pub(crate) fn load_log(&mut self, time: f64, weight: f64) {
        match &mut self.tape {
            Some(tape) => tape.load_log(time, weight),
            None if self.parts.steps.is_empty() => {
                self.parts.load_formula(self.tail.as_ref(), time, weight, self.gradient)
            }
            None => {
                self.parts.load_steps(self.curve.alpha().certain(), time, weight, self.gradient)
            }
        }
    }

    /// Writes the result's derivative to each quote. `on_others` sees the number of each curve that a quote reads, a time,
    /// and the derivative to its `Y` there. For the fitted curve itself, that is to any base that it is a spread over.
    pub(crate) fn pull_back(
        mut self,
        deltas: &mut [f64],
        on_others: &mut dyn FnMut(u32, f64, f64),
    ) -> Result<(), Error> {
        self.load_pillars()?;
        let mut settling = Settling::new(1e-13);
        let has_settled = (0..MOST_ROUNDS).any(|_| settling.is_done(self.improve()));
        if !has_settled || !(0..deltas.len()).all(|index| self.delta(index).is_finite()) {
            return Err(Error::new(ErrorKind::Overflow, "a delta"));
        }
        for (index, delta) in deltas.iter_mut().enumerate() {
            let (shift, pull) = (self.shifts.at(index), self.pull(index));
            *delta = self.delta(index);
            self.each_slope(index, |read, slope| {
                let (curve, time) = self.parts.table().read(read);
                on_others(curve, time, -(shift * slope.value() + pull * slope.gradient[0]));
            });
        }
        Ok(())
    }

    fn delta(&self, index: usize) -> f64 {
        let (quote, pull) = (&self.parts.quotes[index], self.pull(index));
        self.shifts.at(index) * (quote.scale * quote.target_slope - 2.0 * pull * quote.scale_slope)
            + 0.0
    }

    fn method(&self) -> Method {
        self.parts.header.counts.method()
    }

    /// `mu`.
    fn pull(&self, quote: usize) -> f64 {
        if self.method() == Method::Eiopa {
            self.parts.multipliers.at(quote)
        } else {
            self.parts.residuals.at(quote)
        }
    }

    fn load_pillars(&mut self) -> Result<(), Error> {
        let Some(tape) = self.tape.take() else { return Ok(()) };
        let on_rates = self.total.part_mut(..self.curve.pillar_count());
        tape.pull_back(RiskBasis::Zero, on_rates)?;
        for (pillar, ((time, _), on_rate)) in self.curve.pillars().zip(on_rates).enumerate() {
            if self.parts.header.counts.method() == Method::Eiopa {
                self.gradient.set(pillar + 1, *on_rate / time);
            } else {
                self.parts.load_spline(time, *on_rate / time, self.gradient);
            }
        }
        Ok(())
    }

    /// Shows `visit` a residual's derivative to `Y` at each read of each flow, and what `x` moves that by.
    fn each_slope(&self, index: usize, mut visit: impl FnMut(u32, Dual<1>)) {
        let quote = &self.parts.quotes[index];
        if quote.kind == QuoteKind::ZERO {
            return;
        }
        let discount = |read: usize| {
            let discount = self.parts.discounts[read];
            Dual::new(discount, |_| -discount * self.moves.at(read))
        };
        self.parts.implied(quote, discount, |read, slope| visit(read, slope * quote.scale));
    }

    /// Applies the equation once. Returns how far `nu` moved, beside its size.
    fn improve(&mut self) -> f64 {
        let all = core::mem::take(&mut self.spare);
        let (next, spare) = all.cut_mut(self.moves.len());
        let forces = spare.part_mut(..next.len());
        forces.fill(0.0);
        for index in 0..self.parts.quotes.len() {
            let pull = self.pull(index);
            self.each_slope(index, |read, slope| {
                forces.add_at(self.parts.own_read(read), -(pull * slope.gradient[0]))
            });
        }
        self.total.copy_from(self.gradient);
        match self.method() {
            Method::Eiopa => self.move_eiopa(spare, next),
            // An exact fit has no pull, so `x` does not matter.
            Method::Eiopa2027 => {
                next.fill(0.0);
                multiply_transposed(self.parts.inverse, self.gradient, self.shifts);
            }
            _ => self.move_least_squares(forces, next),
        }
        let change =
            largest(self.shifts.iter().zip(&*self.last_shifts).map(|(shift, last)| shift - last));
        self.last_shifts.copy_from(self.shifts);
        self.moves.copy_from(next);
        self.spare = all;
        change / largest(self.shifts.iter().copied()).max(f64::MIN_POSITIVE)
    }

    fn move_least_squares(&mut self, forces: &[f64], next: &mut [f64]) {
        let (parts, point) = (&self.parts, &self.parts.header.point);
        if self.method() == Method::BSpline {
            parts
                .times
                .iter()
                .zip(forces)
                .for_each(|(time, force)| parts.load_spline(*time, *force, self.total));
            parts.move_spline(self.total, next);
        } else {
            let gradients =
                || parts.functions.iter().map(|functions| point.gradient_from(functions));
            gradients()
                .zip(forces)
                .for_each(|(gradient, force)| add_multiple(self.total, *force, &gradient));
            point.solve(self.total);
            next.iter_mut()
                .zip(gradients())
                .for_each(|(slot, gradient)| *slot = dot(&gradient, self.total.part(..6)));
        }
        self.shifts
            .iter_mut()
            .zip(parts.linear().apply(next))
            .for_each(|(shift, value)| *shift = value);
    }

    /// `spare` starts with the forces. EIOPA's smoothness is of `U` and not of `Y`, which adds `G^T mu` to the diagonal of `S`.
    fn move_eiopa(&mut self, spare: &mut [f64], next: &mut [f64]) {
        let (projection, total) = (self.parts.projection(), self.total.part_mut(..next.len()));
        self.parts.linear().apply_transposed(self.parts.multipliers, next);
        for (read, total) in total.iter_mut().enumerate().skip(1) {
            *total += spare.at(read) - next.at(read) * self.moves.at(read);
        }
        projection.smooth(total, next);
        self.excess.fill(0.0);
        projection.correct(next, self.excess, self.shifts, spare);
    }
}
