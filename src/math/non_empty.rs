//! A slice whose indexing has no way to panic.
//!
//! The fitters read best with plain indices, and the C library must link with no panic handler. Their
//! indices depend on counts alone, never on a caller's values, and tests assert each one. In a release
//! build, one that were out of range would give the first item, and a range none.
#![allow(unsafe_code)]

use super::slices::Parts;
use core::ops::{Deref, DerefMut, Index, IndexMut};

/// A slice of at least one item.
#[repr(transparent)]
pub(crate) struct NonEmpty<T>([T]);

impl<T> NonEmpty<T> {
    #[inline(always)]
    pub(crate) fn new(items: &[T]) -> Option<&Self> {
        // SAFETY: `NonEmpty<T>` is a transparent wrapper of `[T]`.
        (!items.is_empty()).then(|| unsafe { &*(core::ptr::from_ref(items) as *const Self) })
    }

    #[inline(always)]
    pub(crate) fn new_mut(items: &mut [T]) -> Option<&mut Self> {
        // SAFETY: `NonEmpty<T>` is a transparent wrapper of `[T]`.
        (!items.is_empty()).then(|| unsafe { &mut *(core::ptr::from_mut(items) as *mut Self) })
    }

    pub(crate) fn from_mut(item: &mut T) -> &mut Self {
        // SAFETY: `NonEmpty<T>` is a transparent wrapper of `[T]`.
        unsafe { &mut *(core::ptr::from_mut(core::slice::from_mut(item)) as *mut Self) }
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> &T {
        &self[self.0.len() - 1]
    }

    #[inline(always)]
    fn in_range(&self, index: usize) -> usize {
        debug_assert!(index < self.0.len());
        if index < self.0.len() { index } else { 0 }
    }
}

impl<T> Index<usize> for NonEmpty<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        // SAFETY: the index is below the length, or is 0, and there is at least one item.
        unsafe { self.0.get_unchecked(self.in_range(index)) }
    }
}

impl<T> IndexMut<usize> for NonEmpty<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let index = self.in_range(index);
        // SAFETY: as in `index`.
        unsafe { self.0.get_unchecked_mut(index) }
    }
}

macro_rules! index_by_ranges {
    ($($range:ident)*) => {$(
        impl<T> Index<core::ops::$range<usize>> for NonEmpty<T> {
            type Output = [T];

            #[inline(always)]
            fn index(&self, range: core::ops::$range<usize>) -> &[T] {
                self.0.part(range)
            }
        }

        impl<T> IndexMut<core::ops::$range<usize>> for NonEmpty<T> {
            #[inline(always)]
            fn index_mut(&mut self, range: core::ops::$range<usize>) -> &mut [T] {
                self.0.part_mut(range)
            }
        }
    )*};
}

index_by_ranges!(Range RangeFrom RangeTo);

impl<'a, T> IntoIterator for &'a NonEmpty<T> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T> Deref for NonEmpty<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for NonEmpty<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
