//! A market as plain words, with no pointers. Pillars are numbered curve by curve, in the order in which
//! the curves are solved, and then by time.
#![allow(unsafe_code)]

use super::outline::Definition;
use super::{Market, Trade};
use crate::curve::layout::{take, take_mut, words_of};
use crate::curve::storage_len;
use crate::dates::Calendar;
use crate::fitted::layout::{Counts as FitCounts, kind};
use crate::recipe::spread::JOINING_CAPACITY;
use crate::risk::workspace_len;
use crate::solver::flow::{Flow, NO_CURVE, Quoting, Sums};
use crate::solver::scratch_len;
use crate::storage::{Span, in_storage, parts};
use bytemuck::{Pod, Zeroable};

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
    pub(super) fit_words: u32,
    /// The most that deltas through any one fit need.
    pub(super) fit_workspace: u32,
    pub(super) unused: u32,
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
    /// The words of its fit; none, if it runs through its pillars.
    pub(super) fit: Span,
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
    /// What it is to a fit, and its weight there or a negative number.
    pub(super) kind: u64,
    pub(super) weight: f64,
}

impl Equation {
    pub(super) fn is_price(&self) -> bool {
        self.kind != u64::from(kind::RATE)
    }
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
    pub(super) fn place(
        &mut self,
        extents: &mut [Extent],
        number: usize,
        definition: &Definition,
        fit: Option<FitCounts>,
    ) {
        let base_capacity = (definition.over != NO_CURVE)
            .then(|| extents[definition.over as usize].whole_capacity as usize);
        let extent = &mut extents[number];
        extent.pillars = Span::after(&mut self.quotes, definition.quotes);
        extent.fixings = Span::after(&mut self.fixings, extent.fixings.count);
        extent.meetings = Span::after(&mut self.meetings, extent.meetings.count);
        extent.turns = Span::after(&mut self.turns, extent.turns.count);

        let events = extent.meetings.count + extent.turns.count;
        let capacity = fit.map_or(definition.quotes + 2 * events + 8, |fit| fit.capacity) as usize;
        if let Some(fit) = fit {
            extent.fit = Span::after(&mut self.fit_words, fit.words() as u32);
            self.fit_workspace = self.fit_workspace.max(fit.workspace_len() as u32);
        }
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
    fits: u64 = counts.fit_words,
    text: u64 = counts.text.div_ceil(8),
}

in_storage!(Market, mut);
in_storage!(Trade);
