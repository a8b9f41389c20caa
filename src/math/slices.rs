//! What slices do, with no way to panic. The linker can then prove that a tick and a valuation have none.
//!
//! Positions here depend on counts that the library has checked, and tests assert each one. In a release build, a
//! part that were out of range would be empty, and a number NaN. [`NonEmpty`](super::non_empty::NonEmpty) indexes other items.

use crate::error::Certain;
use core::slice::{ChunksExact, ChunksExactMut, SliceIndex};

pub(crate) trait Parts<T> {
    fn part(&self, range: impl SliceIndex<[T], Output = [T]>) -> &[T];

    fn part_mut(&mut self, range: impl SliceIndex<[T], Output = [T]>) -> &mut [T];

    /// The first `count` items, and the rest.
    fn cut(&self, count: usize) -> (&[T], &[T]);

    fn cut_mut(&mut self, count: usize) -> (&mut [T], &mut [T]);

    /// The rows of a matrix that is stored by rows, or the columns of one that is stored by columns.
    fn runs_of(&self, length: usize) -> ChunksExact<'_, T>;

    fn runs_of_mut(&mut self, length: usize) -> ChunksExactMut<'_, T>;

    /// Copies a list of the same length.
    fn copy_from(&mut self, source: &[T])
    where
        T: Copy;
}

impl<T> Parts<T> for [T] {
    #[inline(always)]
    #[track_caller]
    fn part(&self, range: impl SliceIndex<[T], Output = [T]>) -> &[T] {
        self.get(range).certain()
    }

    #[inline(always)]
    #[track_caller]
    fn part_mut(&mut self, range: impl SliceIndex<[T], Output = [T]>) -> &mut [T] {
        self.get_mut(range).certain()
    }

    #[inline(always)]
    #[track_caller]
    fn cut(&self, count: usize) -> (&[T], &[T]) {
        self.split_at_checked(count).certain()
    }

    #[inline(always)]
    #[track_caller]
    fn cut_mut(&mut self, count: usize) -> (&mut [T], &mut [T]) {
        self.split_at_mut_checked(count).certain()
    }

    #[inline(always)]
    fn runs_of(&self, length: usize) -> ChunksExact<'_, T> {
        debug_assert!(length > 0);
        self.chunks_exact(length.max(1))
    }

    #[inline(always)]
    fn runs_of_mut(&mut self, length: usize) -> ChunksExactMut<'_, T> {
        debug_assert!(length > 0);
        self.chunks_exact_mut(length.max(1))
    }

    #[inline(always)]
    fn copy_from(&mut self, source: &[T])
    where
        T: Copy,
    {
        debug_assert_eq!(self.len(), source.len());
        if self.len() == source.len() {
            self.copy_from_slice(source);
        }
    }
}

pub(crate) trait Numbers {
    fn at(&self, index: usize) -> f64;

    fn set(&mut self, index: usize, value: f64);

    fn add_at(&mut self, index: usize, more: f64);

    fn exchange(&mut self, first: usize, second: usize);
}

impl Numbers for [f64] {
    #[inline(always)]
    #[track_caller]
    fn at(&self, index: usize) -> f64 {
        debug_assert!(index < self.len());
        let Some(number) = self.get(index) else {
            // A branch that is never taken costs less than a choice at each read.
            core::hint::cold_path();
            return f64::NAN;
        };
        *number
    }

    #[inline(always)]
    #[track_caller]
    fn set(&mut self, index: usize, value: f64) {
        debug_assert!(index < self.len());
        if let Some(number) = self.get_mut(index) {
            *number = value;
        }
    }

    #[inline(always)]
    #[track_caller]
    fn add_at(&mut self, index: usize, more: f64) {
        self.set(index, self.at(index) + more);
    }

    #[inline]
    fn exchange(&mut self, first: usize, second: usize) {
        let kept = self.at(first);
        self.set(first, self.at(second));
        self.set(second, kept);
    }
}

/// Collects items that are known to fit.
pub(crate) fn listed<T, const N: usize>(items: impl IntoIterator<Item = T>) -> heapless::Vec<T, N> {
    let mut list = heapless::Vec::new();
    items.into_iter().for_each(|item| list.push(item).certain());
    list
}
