//! What markets and fits share as plain words: a header, and then lists whose lengths it gives.

use crate::curve::layout::{take, take_mut, words_of};
use crate::math::non_empty::NonEmpty;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// The header at the front of some storage.
#[inline]
pub(crate) fn header_of<H: Pod>(mut words: &[u64]) -> Option<&H> {
    take(&mut words, 1)?.first()
}

/// A run of items in one of the lists.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) count: u32,
}

impl Span {
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.count) as usize
    }

    /// The next `count` items after the `used`.
    pub(crate) fn after(used: &mut u32, count: u32) -> Span {
        Span { start: core::mem::replace(used, *used + count), count }
    }
}

/// Sorts times that are not negative, and keeps the first of any that are no more than `apart` from it.
pub(crate) fn keep_distinct(times: &mut [f64], apart: f64) -> &[f64] {
    times.sort_unstable_by_key(|time| time.to_bits());
    let mut distinct = 0;
    for index in 0..times.len() {
        if index == 0 || times[index] > times[distinct - 1] + apart {
            times[distinct] = times[index];
            distinct += 1;
        }
    }
    &times[..distinct]
}

/// A list in storage: `[T]`, or `NonEmpty<T>` where there is always an item.
pub(crate) trait Stored {
    const ITEM_WORDS: usize;

    fn take<'a>(words: &mut &'a [u64], count: usize) -> Option<&'a Self>;

    fn take_mut<'a>(words: &mut &'a mut [u64], count: usize) -> Option<&'a mut Self>;
}

impl<T: Pod> Stored for [T] {
    const ITEM_WORDS: usize = words_of::<T>();

    #[inline(always)]
    fn take<'a>(words: &mut &'a [u64], count: usize) -> Option<&'a Self> {
        take(words, count)
    }

    #[inline(always)]
    fn take_mut<'a>(words: &mut &'a mut [u64], count: usize) -> Option<&'a mut Self> {
        take_mut(words, count)
    }
}

impl<T: Pod> Stored for NonEmpty<T> {
    const ITEM_WORDS: usize = words_of::<T>();

    #[inline(always)]
    fn take<'a>(words: &mut &'a [u64], count: usize) -> Option<&'a Self> {
        NonEmpty::new(take(words, count)?)
    }

    #[inline(always)]
    fn take_mut<'a>(words: &mut &'a mut [u64], count: usize) -> Option<&'a mut Self> {
        NonEmpty::new_mut(take_mut(words, count)?)
    }
}

/// Lists some parts of storage once, for their total size and for taking them shared or exclusive. Any
/// single item comes before the lists.
macro_rules! parts {
    (
        $(#[$meta:meta])* $shared:ident, $exclusive:ident, $counts:ident: $counts_type:ty;
        $(one $single:ident: $single_type:ty;)?
        { $($(#[$doc:meta])* $name:ident: $list:ty = $count:expr,)* }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        #[allow(dead_code, reason = "only a solver uses its scratch")]
        pub(crate) struct $shared<'a> {
            $(pub(crate) $single: &'a $single_type,)?
            $($(#[$doc])* pub(crate) $name: &'a $list,)*
        }

        pub(crate) struct $exclusive<'a> {
            $(pub(crate) $single: &'a mut $single_type,)?
            $(pub(crate) $name: &'a mut $list,)*
        }

        impl<'a> $shared<'a> {
            pub(crate) fn words($counts: &$counts_type) -> usize {
                0 $(+ words_of::<$single_type>())? $(+ <$list as Stored>::ITEM_WORDS * $count as usize)*
            }

            /// Takes them from the front of `words`.
            #[inline]
            pub(crate) fn take(words: &mut &'a [u64], $counts: &$counts_type) -> Option<Self> {
                Some($shared { $($single: take(words, 1)?.first()?,)? $($name: Stored::take(words, $count as usize)?,)* })
            }
        }

        impl<'a> $exclusive<'a> {
            #[inline]
            pub(crate) fn take(words: &mut &'a mut [u64], $counts: &$counts_type) -> Option<Self> {
                Some($exclusive {
                    $($single: take_mut(words, 1)?.first_mut()?,)?
                    $($name: Stored::take_mut(words, $count as usize)?,)*
                })
            }

            /// The same parts, for a shorter time.
            #[allow(dead_code, reason = "few callers lend a part out")]
            pub(crate) fn reborrow(&mut self) -> $exclusive<'_> {
                $exclusive { $($single: self.$single,)? $($name: self.$name,)* }
            }

            #[inline(always)]
            #[allow(dead_code, reason = "some parts are only ever written")]
            pub(crate) fn shared(&self) -> $shared<'_> {
                $shared { $($single: self.$single,)? $($name: self.$name,)* }
            }
        }
    };
}

pub(crate) use parts;

/// Gives a transparent wrapper of `[u64]` its ways to be found in storage.
macro_rules! in_storage {
    ($name:ident) => {
        impl $name {
            /// The one that was made in this storage, or in a copy of it. If there is none, every call refuses it.
            #[allow(unsafe_code)]
            pub fn from_storage(storage: &[u64]) -> &$name {
                // SAFETY: the type is a transparent wrapper of `[u64]`.
                unsafe { &*(core::ptr::from_ref(storage) as *const $name) }
            }
        }
    };
    ($name:ident, mut) => {
        in_storage!($name);

        impl $name {
            /// As [`from_storage`](Self::from_storage), for updates.
            #[allow(unsafe_code)]
            pub fn from_storage_mut(storage: &mut [u64]) -> &mut $name {
                // SAFETY: the type is a transparent wrapper of `[u64]`.
                unsafe { &mut *(core::ptr::from_mut(storage) as *mut $name) }
            }
        }
    };
}
pub(crate) use in_storage;
