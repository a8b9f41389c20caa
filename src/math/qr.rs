//! Least squares by `A = Q R`, with the modified Gram-Schmidt process. Both matrices are stored by columns.
//!
//! A right-hand side goes through the same steps as a column, which makes the solution as accurate as Householder's.

use super::dense::{add_multiple, dot};
use super::slices::{Numbers, Parts};

/// A column that keeps less than this share of its length is made of those before it.
const DEPENDENT: f64 = 1e-13;

/// Replaces the `size` columns of `A` by those of `Q`, and writes `R`. Returns the first column that adds nothing
/// to those before it, if there is one. Such a column becomes zeros, and so gets a coefficient of 0.
pub(crate) fn factor(columns: &mut [f64], size: usize, triangle: &mut [f64]) -> Option<usize> {
    let (rows, mut dependent) = (columns.len() / size.max(1), None);
    for (index, above) in triangle.runs_of_mut(size).take(size).enumerate() {
        let (earlier, column) = columns.part_mut(..(index + 1) * rows).cut_mut(index * rows);
        let whole = dot(column, column);
        above.fill(0.0);
        project_out(earlier, column, above);
        let left = dot(column, column);
        if left > DEPENDENT * DEPENDENT * whole {
            above.set(index, libm::sqrt(left));
            let reciprocal = 1.0 / above.at(index);
            column.iter_mut().for_each(|entry| *entry *= reciprocal);
        } else {
            above.set(index, 1.0);
            dependent = dependent.or(Some(index));
            column.fill(0.0);
        }
    }
    dependent
}

/// Writes a vector's share of each column of `Q`, and leaves in it what they cannot make.
pub(crate) fn project_out(columns: &[f64], vector: &mut [f64], shares: &mut [f64]) {
    for (column, share) in columns.runs_of(vector.len()).zip(shares) {
        *share = dot(column, vector);
        add_multiple(vector, -*share, column);
    }
}

/// Replaces `b` by the `x` for which `R x = b`.
pub(crate) fn solve(triangle: &[f64], values: &mut [f64]) {
    let size = values.len();
    for index in (0..size).rev() {
        let column = triangle.part(index * size..(index + 1) * size);
        let value = values.at(index) / column.at(index);
        values.set(index, value);
        add_multiple(values.part_mut(..index), -value, column);
    }
}

/// The same, with `R` transposed.
pub(crate) fn solve_transposed(triangle: &[f64], values: &mut [f64]) {
    for (index, column) in triangle.runs_of(values.len()).take(values.len()).enumerate() {
        let known = dot(column.part(..index), values.part(..index));
        values.set(index, (values.at(index) - known) / column.at(index));
    }
}
