//! Gaussian elimination with row pivoting on a band matrix. A band as wide as the matrix is dense.

use super::non_empty::NonEmpty;
use super::slices::Numbers;
use core::ops::Deref;

/// A square matrix that is zero more than `reach` places from its diagonal, in borrowed storage.
///
/// Each row has room for the entries that pivoting fills in, and a last slot for its pivot's row.
pub(crate) struct Banded<S> {
    cells: S,
    size: usize,
    reach: usize,
}

/// The doubles that a matrix needs.
pub(crate) const fn storage_len(size: usize, reach: usize) -> usize {
    size * (row_width(size, reach) + 1)
}

const fn row_width(size: usize, reach: usize) -> usize {
    if 3 * reach + 1 < size { 3 * reach + 1 } else { size }
}

impl<S: Deref<Target = NonEmpty<f64>>> Banded<S> {
    pub(crate) fn new(cells: S, size: usize, reach: usize) -> Self {
        Banded { cells, size, reach }
    }

    /// Where column 0 of the row would be, were it stored.
    fn origin(&self, row: usize) -> usize {
        let width = row_width(self.size, self.reach);
        let skipped = if width < self.size { row.saturating_sub(self.reach) } else { 0 };
        row * (width + 1) - skipped
    }

    fn pivot_slot(&self, row: usize) -> usize {
        (row + 1) * (row_width(self.size, self.reach) + 1) - 1
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[self.origin(row) + column]
    }

    fn after(&self, index: usize, reach: usize) -> core::ops::Range<usize> {
        index + 1..self.size.min(index + reach + 1)
    }

    /// Replaces a right-hand side by the solution. The matrix has been factored.
    pub(crate) fn solve(&self, values: &mut NonEmpty<f64>) {
        for k in 0..self.size {
            values.exchange(k, self.cells[self.pivot_slot(k)] as usize);
            for row in self.after(k, self.reach) {
                values[row] -= self.at(row, k) * values[k];
            }
        }
        for k in (0..self.size).rev() {
            for column in self.after(k, 2 * self.reach) {
                values[k] -= self.at(k, column) * values[column];
            }
            values[k] /= self.at(k, k);
        }
    }
}

impl Banded<&mut NonEmpty<f64>> {
    pub(crate) fn clear(&mut self) {
        let used = storage_len(self.size, self.reach);
        self.cells.iter_mut().take(used).for_each(|cell| *cell = 0.0);
    }

    pub(crate) fn entry(&mut self, row: usize, column: usize) -> &mut f64 {
        let slot = self.origin(row) + column;
        &mut self.cells[slot]
    }

    /// Factors in place. Returns false if the matrix is singular.
    pub(crate) fn factor(&mut self) -> bool {
        for k in 0..self.size {
            let mut best = k;
            for row in self.after(k, self.reach) {
                if self.at(row, k).abs() > self.at(best, k).abs() {
                    best = row;
                }
            }
            if !self.at(best, k).is_normal() {
                return false;
            }
            let slot = self.pivot_slot(k);
            self.cells[slot] = best as f64;
            let (top, other) = (self.origin(k), self.origin(best));
            let columns = self.after(k, 2 * self.reach);
            for column in k..columns.end {
                self.cells.exchange(top + column, other + column);
            }
            for row in self.after(k, self.reach) {
                let origin = self.origin(row);
                let multiple = self.cells[origin + k] / self.cells[top + k];
                self.cells[origin + k] = multiple;
                for column in columns.clone() {
                    self.cells[origin + column] -= multiple * self.cells[top + column];
                }
            }
        }
        true
    }
}
