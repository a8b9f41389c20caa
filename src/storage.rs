//! What markets and fits share as plain words: a header, and then lists whose lengths it gives.

use bytemuck::{Pod, Zeroable};
use core::ops::Range;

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

/// Lists the parts once, for their total size and for taking them shared or exclusive. The caller has a `Header`
/// with `counts` in it.
macro_rules! parts {
    ($counts:ident; $($(#[$doc:meta])* $name:ident: $item:ty = $count:expr,)*) => {
        #[derive(Clone, Copy)]
        #[allow(dead_code, reason = "only a solver uses its scratch")]
        pub(crate) struct Parts<'a> {
            pub(super) header: &'a Header,
            $($(#[$doc])* pub(super) $name: &'a [$item],)*
        }

        pub(crate) struct PartsMut<'a> {
            pub(super) header: &'a mut Header,
            $(pub(super) $name: &'a mut [$item],)*
        }

        impl Counts {
            pub(crate) fn words(&self) -> usize {
                let $counts = self;
                words_of::<Header>() $(+ words_of::<$item>() * $count as usize)*
            }
        }

        impl<'a> Parts<'a> {
            pub(crate) fn take(mut words: &'a [u64]) -> Option<Self> {
                let header: &Header = take(&mut words, 1)?.first()?;
                let $counts = header.counts;
                Some(Parts { header, $($name: take(&mut words, $count as usize)?,)* })
            }
        }

        impl<'a> PartsMut<'a> {
            /// The header is in place.
            pub(crate) fn take(mut words: &'a mut [u64]) -> Option<Self> {
                let header: &mut Header = take_mut(&mut words, 1)?.first_mut()?;
                let $counts = header.counts;
                Some(PartsMut { header, $($name: take_mut(&mut words, $count as usize)?,)* })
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
            pub fn from_storage_mut(storage: &mut [u64]) -> &mut $name {
                // SAFETY: the type is a transparent wrapper of `[u64]`.
                unsafe { &mut *(core::ptr::from_mut(storage) as *mut $name) }
            }
        }
    };
}
pub(crate) use in_storage;
