//! The least-squares cubic B-spline of `Y`.
//!
//! It runs from time 0 to the last time that a quote reads. Its first coefficient is 0, since `Y(0)` is. `Y''` is a line
//! on each piece, so Gauss's two-point rule gives the integral of its square exactly: the penalty is two more rows
//! a piece. `functions` keeps the basis.

use super::layout::{FitParts, FitPartsMut};
use super::linear::Linear;
use super::options::{MAX_KNOTS, chosen_knots};
use crate::curve::CurveView;
use crate::dates::Clock;
use crate::error::{Error, ErrorKind, Rule};
use crate::math::exp::exp_one;
use crate::math::qr;
use crate::math::slices::{Numbers, Parts, listed};
use crate::options::{Ends, Left, Method, Options};
use crate::recipe::bspline::basis::Knots;
use crate::recipe::pillars;

const MOST_PARAMETERS: usize = MAX_KNOTS + 3;

/// Writes the knots with each end four times, and returns how many are inside. With none given, each piece
/// gets an equal share of the maturities.
pub(super) fn write_knots(
    given: &[f64],
    maturities: &[f64],
    last: f64,
    out: &mut [f64],
) -> Result<usize, Error> {
    if let Some(knot) = given.iter().find(|knot| **knot >= last) {
        return Err(Error::parameter("a knot", *knot, Rule::KnotRange).against(last));
    }
    let count = if given.is_empty() { chosen_knots(maturities.len()) } else { given.len() };
    for (index, knot) in out[4..4 + count].iter_mut().enumerate() {
        let chosen = || maturities[(index + 1) * maturities.len() / (count + 1) - 1];
        *knot = given.get(index).copied().unwrap_or_else(chosen);
    }
    out[4 + count..].fill(last);
    Ok(count)
}

/// Refuses a piece in which no quote matures. `knots` has each end once.
pub(super) fn check_spans(knots: &[f64], maturities: &[f64]) -> Result<(), Error> {
    let by = |time: f64| maturities.partition_point(|maturity| *maturity <= time);
    match knots.windows(2).find(|span| by(span[0]) == by(span[1])) {
        Some(span) => Err(too_few_between(span[0], span[1])),
        None => Ok(()),
    }
}

fn too_few_between(from: f64, to: f64) -> Error {
    Error::of(ErrorKind::TooFewQuotes, "knots", from).against(to)
}

/// The four basis functions that are not 0 at a time, or a derivative of them.
#[derive(Clone, Copy)]
struct BasisValues {
    /// The piece, which is also the number of the first function.
    piece: usize,
    values: [f64; 4],
}

impl BasisValues {
    fn at(knots: &[f64], time: f64, derivative: usize) -> BasisValues {
        let inside = knots.part(4..knots.len() - 4);
        let piece = inside.partition_point(|knot| *knot <= time);
        BasisValues {
            piece,
            values: Knots { degree: 3, all: knots }.basis(piece + 3, time, derivative),
        }
    }

    fn stored(self) -> [f64; 8] {
        let [a, b, c, d] = self.values;
        [a, b, c, d, self.piece as f64, 0.0, 0.0, 0.0]
    }

    fn from_stored(&[a, b, c, d, piece, ..]: &[f64; 8]) -> BasisValues {
        BasisValues { piece: piece as usize, values: [a, b, c, d] }
    }

    /// Each function's parameter and value. The very first function has no parameter.
    fn terms(self) -> impl Iterator<Item = (usize, f64)> {
        (self.piece..)
            .zip(self.values)
            .filter_map(|(function, value)| Some((function.checked_sub(1)?, value)))
    }

    fn value(self, parameters: &[f64]) -> f64 {
        self.terms().map(|(parameter, value)| parameters.at(parameter) * value).sum()
    }
}

impl FitPartsMut<'_> {
    fn parameters(&self) -> usize {
        self.header.knots as usize + 3
    }

    fn rows(&self) -> usize {
        let pieces = if self.header.penalty > 0.0 { self.header.knots as usize + 1 } else { 0 };
        self.quotes.len() + 2 * pieces
    }

    /// The parameters go to the front of `columns`.
    pub(super) fn fit_spline(&mut self) -> Result<(), Error> {
        if self.header.is_factored == 0 {
            self.factor()?;
            self.header.is_factored = u32::from(self.is_linear());
        }
        let (size, rows) = (self.parameters(), self.rows());
        let (parameters, wanted) = self.columns[..size + rows].cut_mut(size);
        wanted.fill(0.0);
        wanted.part_mut(..self.wanted.len()).copy_from(self.wanted);
        qr::project_out(self.orthogonal.part(..size * rows), wanted, parameters);
        qr::solve(self.upper, parameters);
        for (log, basis) in
            self.next_logs.iter_mut().zip(&self.functions[..self.header.reads as usize])
        {
            *log = BasisValues::from_stored(basis).value(parameters);
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<(), Error> {
        let (size, rows, times) =
            (self.parameters(), self.rows(), &self.times[..self.header.reads as usize]);
        let (knots, matrix) =
            (self.knots.part(..size + 5), self.orthogonal.part_mut(..size * rows));
        for (stored, time) in self.functions.iter_mut().zip(times) {
            *stored = BasisValues::at(knots, *time, 0).stored();
        }
        matrix.fill(0.0);
        let mut add = |row: usize, weight: f64, basis: BasisValues| {
            basis.terms().for_each(|(parameter, value)| {
                matrix.add_at(parameter * rows + row, weight * value)
            });
        };
        for (row, entries) in
            (Linear { quotes: self.quotes, entries: self.entries }).rows().enumerate()
        {
            entries.iter().for_each(|entry| {
                add(
                    row,
                    entry.slope,
                    BasisValues::from_stored(&self.functions[entry.read as usize]),
                )
            });
        }
        for (row, piece) in (self.quotes.len()..rows).step_by(2).zip(knots.part(3..).windows(2)) {
            let (middle, half) = (0.5 * (piece[0] + piece[1]), 0.5 * (piece[1] - piece[0]));
            let (offset, weight) = (half / libm::sqrt(3.0), libm::sqrt(self.header.penalty * half));
            add(row, weight, BasisValues::at(knots, middle - offset, 2));
            add(row + 1, weight, BasisValues::at(knots, middle + offset, 2));
        }
        match qr::factor(matrix, size, self.upper) {
            Some(_) if self.logs.iter().any(|log| *log != 0.0) => Err(self.diverged()),
            Some(parameter) => {
                Err(too_few_between(knots.at(parameter + 1), knots.at(parameter + 5)))
            }
            None => Ok(()),
        }
    }

    /// A not-a-knot cubic has no knot at its first and last inner pillar. So with pillars at the knots, and one more inside
    /// each end piece, it is this very spline. It then has all that a curve through pillars has.
    pub(super) fn build_spline(
        &self,
        options: &Options,
        curve: &mut CurveView,
    ) -> Result<(), Error> {
        let (size, last) = (self.parameters(), self.last_time());
        let knots = self.knots.part(..size + 5);
        let inside = knots.part(4..size + 1);
        let [early, late] = match inside.first().zip(inside.last()) {
            Some((first, latest)) => [0.5 * first, 0.5 * (latest + last)],
            None => [last / 3.0, 2.0 * last / 3.0],
        };
        let times: heapless::Vec<f64, MOST_PARAMETERS> =
            listed([early].iter().chain(inside).chain(&[late, last]).copied());
        let discount = |time: &f64| exp_one(-BasisValues::at(knots, *time, 0).value(self.columns));
        let discounts: heapless::Vec<f64, MOST_PARAMETERS> = listed(times.iter().map(discount));
        let Options { right, ufr, alpha, .. } = *options;
        let cubic = Options {
            right,
            ufr,
            alpha,
            ends: Ends::NotAKnot,
            left: Left::Origin,
            ..Options::new(Method::Cubic)
        };
        pillars::build(curve, Clock::NONE, &times, &discounts, &cubic)
    }
}

impl FitParts<'_> {
    /// Adds `weight` times the derivatives of `Y(time)` to the parameters.
    pub(super) fn load_spline(&self, time: f64, weight: f64, gradient: &mut [f64]) {
        let basis = BasisValues::at(self.knots.part(..self.header.knots as usize + 8), time, 0);
        basis.terms().for_each(|(parameter, value)| gradient.add_at(parameter, weight * value));
    }

    /// Writes the move in `Y` that the inverse of `R^T R` gives for a gradient.
    pub(super) fn move_spline(&self, gradient: &mut [f64], moves: &mut [f64]) {
        let parameters = gradient.part_mut(..self.header.knots as usize + 3);
        qr::solve_transposed(self.upper, parameters);
        qr::solve(self.upper, parameters);
        moves
            .iter_mut()
            .zip(self.functions)
            .for_each(|(slot, basis)| *slot = BasisValues::from_stored(basis).value(parameters));
    }
}
