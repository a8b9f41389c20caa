//! Least squares by `A = Q R`, with the modified Gram-Schmidt process. Both matrices are stored by columns.
//!
//! A right-hand side goes through the same steps as a column, which makes the solution as accurate as Householder's.

use super::dense::{add_multiple, dot};

/// A column that keeps less than this share of its length is made of those before it.
const DEPENDENT: f64 = 1e-13;

/// Replaces the `size` columns of `A` by those of `Q`, and writes `R`. Returns the first column that adds nothing
/// to those before it, if there is one. Such a column becomes zeros, and so gets a coefficient of 0.
pub(crate) fn factor(columns: &mut [f64], size: usize, triangle: &mut [f64]) -> Option<usize> {
    let (rows, mut dependent) = (columns.len() / size, None);
    for (index, above) in triangle.chunks_exact_mut(size).take(size).enumerate() {
        let (earlier, column) = columns[..(index + 1) * rows].split_at_mut(index * rows);
        let whole = dot(column, column);
        above.fill(0.0);
        project_out(earlier, column, above);
        let left = dot(column, column);
        if left > DEPENDENT * DEPENDENT * whole {
            above[index] = libm::sqrt(left);
            let reciprocal = 1.0 / above[index];
            column.iter_mut().for_each(|entry| *entry *= reciprocal);
        } else {
            (above[index], dependent) = (1.0, dependent.or(Some(index)));
            column.fill(0.0);
        }
    }
    dependent
}

/// Writes a vector's share of each column of `Q`, and leaves in it what they cannot make.
pub(crate) fn project_out(columns: &[f64], vector: &mut [f64], shares: &mut [f64]) {
    for (column, share) in columns.chunks_exact(vector.len()).zip(shares) {
        *share = dot(column, vector);
        add_multiple(vector, -*share, column);
    }
}

/// Replaces `b` by the `x` for which `R x = b`.
pub(crate) fn solve(triangle: &[f64], values: &mut [f64]) {
    for (index, column) in triangle.chunks_exact(values.len()).take(values.len()).enumerate().rev()
    {
        values[index] /= column[index];
        let value = values[index];
        add_multiple(&mut values[..index], -value, column);
    }
}

/// The same, with `R` transposed.
pub(crate) fn solve_transposed(triangle: &[f64], values: &mut [f64]) {
    for (index, column) in triangle.chunks_exact(values.len()).take(values.len()).enumerate() {
        values[index] = (values[index] - dot(&column[..index], &values[..index])) / column[index];
    }
}
