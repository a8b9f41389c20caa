//! A market as plain words, with no pointers. Pillars are numbered curve by curve, in the order in which
//! the curves are solved, and then by time.
#![allow(unsafe_code)]

use super::outline::Definition;
use super::{Market, Trade};
use crate::curve::layout::{take, take_mut, words_of};
use crate::curve::storage_len;
use crate::dates::Calendar;
use crate::recipe::spread::JOINING_CAPACITY;
use crate::risk::workspace_len;
use crate::solver::flow::{Flow, NO_CURVE, Quoting, Sums};
use crate::solver::scratch_len;
use bytemuck::{Pod, Zeroable};
use core::ops::Range;

/// Marks a solved market. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"ycmrkt\x00\x01");

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    pub(super) tag: u64,
    pub(crate) words: u32,
    pub(super) today: i32,
    /// A hash of all that a prepared trade depends on.
    pub(super) identity: u64,
    pub(super) counts: Counts,
    /// The terms in use.
    pub(super) terms: u64,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Counts {
    pub(super) curves: u32,
    pub(super) quotes: u32,
    /// Of all quotes, before any are shared.
    pub(super) flows: u32,
    pub(super) fixings: u32,
    pub(super) meetings: u32,
    pub(super) turns: u32,
    pub(super) curve_words: u32,
    pub(super) largest_capacity: u32,
    pub(super) text: u32,
    pub(super) unused: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) count: u32,
}

impl Span {
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.count) as usize
    }

    /// The next `count` items after the `used`.
    fn after(used: &mut u32, count: u32) -> Span {
        Span { start: core::mem::replace(used, *used + count), count }
    }
}

/// One curve's share of each part.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Extent {
    pub(super) pillars: Span,
    pub(super) fixings: Span,
    pub(super) meetings: Span,
    pub(super) turns: Span,
    pub(super) reads: Span,
    /// The words of the curve through its own pillars, and of the whole curve. They differ for a spread.
    pub(super) own: Span,
    pub(super) whole: Span,
    whole_capacity: u64,
}

/// A quote, as the equation of its pillar.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Equation {
    pub(super) quoting: Quoting,
    pub(super) time: f64,
    /// The quote that the market was built with.
    pub(super) first_quote: f64,
    /// The first time at which it reads its own curve.
    pub(super) first_read: f64,
    /// The last term of each of its legs.
    pub(super) legs: [u32; 3],
    pub(super) curve: u32,
    /// Its position among the quotes, and its line.
    pub(super) position: u32,
    pub(super) line: u32,
    pub(super) is_price: u64,
}

/// A flow that follows another in a leg. Legs that start alike share those terms. Term 0 is nothing.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Term {
    pub(super) flow: Flow,
    /// Positions among the distinct reads. Read 0 is always 1.
    pub(super) reads: [u32; 3],
    pub(super) previous: u32,
    /// The terms that follow this one are a list, used only while preparing.
    pub(super) first_follower: u32,
    pub(super) next_sibling: u32,
}

impl Counts {
    /// Gives a curve its spans, whose counts are known. Its base has been placed.
    pub(super) fn place(&mut self, extents: &mut [Extent], number: usize, definition: &Definition) {
        let base_capacity = (definition.over != NO_CURVE)
            .then(|| extents[definition.over as usize].whole_capacity as usize);
        let extent = &mut extents[number];
        extent.pillars = Span::after(&mut self.quotes, definition.quotes);
        extent.fixings = Span::after(&mut self.fixings, extent.fixings.count);
        extent.meetings = Span::after(&mut self.meetings, extent.meetings.count);
        extent.turns = Span::after(&mut self.turns, extent.turns.count);

        let capacity =
            (definition.quotes + 2 * (extent.meetings.count + extent.turns.count) + 8) as usize;
        let whole_capacity =
            base_capacity.map_or(capacity, |base| base + capacity + JOINING_CAPACITY);
        self.largest_capacity = self.largest_capacity.max(capacity as u32);
        extent.whole_capacity = whole_capacity as u64;
        extent.own = Span::after(&mut self.curve_words, storage_len(capacity) as u32);
        extent.whole = match base_capacity {
            Some(_) => Span::after(&mut self.curve_words, storage_len(whole_capacity) as u32),
            None => extent.own,
        };
    }

    pub(super) fn terms(&self) -> usize {
        self.flows as usize + 1
    }

    pub(super) fn reads(&self) -> usize {
        3 * self.flows as usize + 1
    }

    pub(super) fn matrix(&self) -> usize {
        self.quotes as usize * self.quotes as usize
    }

    /// The words of an [`Adjoints`](super::system::Adjoints).
    pub(super) fn adjoint_words(&self) -> usize {
        words_of::<Sums>() * self.terms()
            + self.reads()
            + workspace_len(self.largest_capacity as usize)
    }
}

/// Lists the parts once, for their total size and for taking them shared or exclusive.
macro_rules! parts {
    ($counts:ident; $($(#[$doc:meta])* $name:ident: $item:ty = $count:expr,)*) => {
        #[derive(Clone, Copy)]
        #[allow(dead_code, reason = "only a solver uses its scratch")]
        pub(super) struct Parts<'a> {
            pub(super) header: &'a Header,
            $($(#[$doc])* pub(super) $name: &'a [$item],)*
        }

        pub(super) struct PartsMut<'a> {
            pub(super) header: &'a mut Header,
            $(pub(super) $name: &'a mut [$item],)*
        }

        impl Counts {
            pub(super) fn words(&self) -> usize {
                let $counts = self;
                words_of::<Header>() $(+ words_of::<$item>() * $count as usize)*
            }
        }

        impl<'a> Parts<'a> {
            pub(super) fn take(mut words: &'a [u64]) -> Option<Self> {
                let header: &Header = take(&mut words, 1)?.first()?;
                let $counts = header.counts;
                Some(Parts { header, $($name: take(&mut words, $count as usize)?,)* })
            }
        }

        impl<'a> PartsMut<'a> {
            /// The header is in place.
            pub(super) fn take(mut words: &'a mut [u64]) -> Option<Self> {
                let header: &mut Header = take_mut(&mut words, 1)?.first_mut()?;
                let $counts = header.counts;
                Some(PartsMut { header, $($name: take_mut(&mut words, $count as usize)?,)* })
            }
        }
    };
}

parts! {
    counts;
    curves: u64 = counts.curve_words,
    definitions: Definition = counts.curves,
    extents: Extent = counts.curves,
    calendars: Calendar = counts.curves,
    fixings: f64 = counts.fixings,
    meetings: f64 = counts.meetings,
    /// The start, the end and the spike.
    turns: [f64; 3] = counts.turns,
    /// These four are by pillar.
    equations: Equation = counts.quotes,
    times: f64 = counts.quotes,
    discounts: f64 = counts.quotes,
    quotes: f64 = counts.quotes,
    terms: Term = counts.terms(),
    /// Of each leg, up to and with each term.
    sums: Sums = counts.terms(),
    /// The distinct times at which each curve is read, and its discount factors there.
    read_times: f64 = counts.reads(),
    read_values: f64 = counts.reads(),
    /// Of the residuals' derivatives to the pillars' zero rates, at this solution or an earlier one.
    inverse: f64 = counts.matrix(),
    /// What a refused update goes back to.
    kept_inverse: f64 = counts.matrix(),
    kept_discounts: f64 = counts.quotes,
    kept_quotes: f64 = counts.quotes,
    scratch: f64 = scratch_len(counts.quotes as usize),
    adjoints: u64 = counts.adjoint_words(),
    text: u64 = counts.text.div_ceil(8),
}

macro_rules! wrappers {
    ($($name:ident),*) => {$(
        impl $name {
            /// The one that was made in this storage, or in a copy of it. If there is none, every call refuses it.
            pub fn from_storage(storage: &[u64]) -> &$name {
                // SAFETY: the type is a transparent wrapper of `[u64]`.
                unsafe { &*(core::ptr::from_ref(storage) as *const $name) }
            }
        }
    )*};
}
wrappers!(Market, Trade);

impl Market {
    /// As [`from_storage`](Self::from_storage), for updates.
    pub fn from_storage_mut(storage: &mut [u64]) -> &mut Market {
        // SAFETY: `Market` is a transparent wrapper of `[u64]`.
        unsafe { &mut *(core::ptr::from_mut(storage) as *mut Market) }
    }
}
