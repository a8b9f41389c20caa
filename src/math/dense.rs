//! Inverting a square matrix, stored by rows. Each sum has a fixed order, so the bits are the same everywhere.

use super::slices::{Numbers, Parts};

/// Inverts in place, by Gauss-Jordan elimination with row pivoting. `pivots` has a slot for each row.
/// Returns false if the matrix is singular.
pub(crate) fn invert(matrix: &mut [f64], pivots: &mut [f64]) -> bool {
    let size = pivots.len();
    for (k, pivot) in pivots.iter_mut().enumerate() {
        let magnitude = |row: usize| matrix.at(row * size + k).abs();
        let best = (k + 1..size)
            .fold(k, |best, row| if magnitude(row) > magnitude(best) { row } else { best });
        if !magnitude(best).is_normal() {
            return false;
        }
        *pivot = best as f64;
        if best != k {
            (0..size).for_each(|column| matrix.exchange(k * size + column, best * size + column));
        }
        eliminate(matrix, size, k);
    }
    // Swapping rows of a matrix swaps the columns of its inverse.
    for (k, best) in pivots.iter().enumerate().rev().filter(|(k, best)| **best != *k as f64) {
        matrix.runs_of_mut(size).for_each(|row| row.exchange(k, *best as usize));
    }
    true
}

/// Clears column `k`, whose place is then taken by that of the inverse.
fn eliminate(matrix: &mut [f64], size: usize, k: usize) {
    let (above, rest) = matrix.cut_mut(k * size);
    let (pivot_row, below) = rest.cut_mut(size);
    let reciprocal = 1.0 / pivot_row.at(k);
    pivot_row.set(k, 1.0);
    pivot_row.iter_mut().for_each(|entry| *entry *= reciprocal);
    // Under a local method, and between curves, most of the matrix is zeros.
    let used = pivot_row.iter().rposition(|entry| *entry != 0.0).map_or(0, |last| last + 1);
    for row in above.runs_of_mut(size).chain(below.runs_of_mut(size)) {
        let multiple = row.at(k);
        row.set(k, 0.0);
        add_multiple(row, -multiple, pivot_row.part(..used));
    }
}

#[inline]
pub(crate) fn add_multiple(sum: &mut [f64], multiple: f64, row: &[f64]) {
    if multiple != 0.0 {
        sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += multiple * entry);
    }
}

#[inline(always)]
pub(crate) fn dot(first: &[f64], second: &[f64]) -> f64 {
    let ((groups, rest), (other_groups, other_rest)) =
        (first.as_chunks::<4>(), second.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in groups.iter().zip(other_groups) {
        sums = core::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    rest.iter().zip(other_rest).fold(total, |total, (a, b)| total + a * b)
}

/// The largest in size, or NaN if any is.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    let larger = |most: f64, value: f64| {
        if most.is_nan() || most >= value.abs() { most } else { value.abs() }
    };
    values.into_iter().fold(0.0, larger)
}

/// Writes the matrix times a vector.
pub(crate) fn multiply(matrix: &[f64], vector: &[f64], out: &mut [f64]) {
    for (row, out) in matrix.runs_of(vector.len()).zip(out) {
        *out = dot(row, vector);
    }
}

/// Writes the transposed matrix times a vector.
pub(crate) fn multiply_transposed(matrix: &[f64], vector: &[f64], out: &mut [f64]) {
    out.fill(0.0);
    for (row, multiple) in matrix.runs_of(out.len()).zip(vector) {
        add_multiple(out, *multiple, row);
    }
}
