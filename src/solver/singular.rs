//! Telling that quotes do not settle their pillars, and which quotes are the cause.

use crate::math::dense::{invert, largest};
use crate::math::slices::{Numbers, Parts};

/// A pillar that moves this much further than the quotes is set by their rounding.
const MOST_MAGNIFICATION: f64 = 1e11;
const USUAL_MAGNIFICATION: f64 = 1e3;
/// Added to a singular matrix's diagonal, it gives an inverse whose rows are mostly the mix of quotes that says nothing.
const NUDGE: f64 = 1e-14;

/// Whether the inverse of a Jacobian, of rates to rates, can be believed.
pub(crate) fn is_regular(inverse: &[f64]) -> bool {
    largest(inverse.iter().copied()) < MOST_MAGNIFICATION
}

/// The same for one that was taken only near the solution, where a residual can make a singular Jacobian look regular.
pub(crate) fn is_beyond_doubt(inverse: &[f64]) -> bool {
    largest(inverse.iter().copied()) < USUAL_MAGNIFICATION
}

/// Given a singular Jacobian, which is used up, the two quotes that most nearly say the same thing, with the later first.
/// They are one quote if that says nothing at all. `pivots` has a slot for each row.
#[cold]
pub(crate) fn alike(jacobian: &mut [f64], pivots: &mut [f64]) -> [usize; 2] {
    let size = pivots.len().max(1);
    jacobian.iter_mut().step_by(size + 1).for_each(|entry| *entry += NUDGE);
    if !invert(jacobian, pivots) {
        return [size - 1; 2];
    }
    let peak = position_of_largest(jacobian);
    let (row, first) = (jacobian.part_mut(peak / size * size..).part_mut(..size), peak % size);
    let most = row.at(first).abs();
    row.set(first, 0.0);
    let second =
        Some(position_of_largest(row)).filter(|second| row.at(*second).abs() > 1e-6 * most);
    let second = second.unwrap_or(first);
    [first.max(second), first.min(second)]
}

fn position_of_largest(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, next| {
        if values.at(next).abs() > values.at(best).abs() { next } else { best }
    })
}
