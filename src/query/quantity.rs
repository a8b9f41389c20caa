//! The three things that a query can read from a segment, and how the layers of a curve add up.

use crate::curve::layout::Layer;
use crate::math::lanes::Lanes;
use crate::segment::{Formula, Segment};

/// A pair of numbers that each layer has at each time.
pub(super) trait Quantity {
    /// `anchor_log` is `Y` at the segment's anchor. The compiler drops the loads that go unused.
    fn read<L: Lanes, const COMMON: bool>(
        formula: Formula<COMMON>,
        segment: &Segment<L>,
        anchor_log: L,
        time: L,
    ) -> [L; 2];

    #[inline(always)]
    fn combine<L: Lanes>(total: [L; 2], more: [L; 2]) -> [L; 2] {
        [total[0] + more[0], total[1] + more[1]]
    }

    /// What a layer has from its cap on, given what it has there.
    #[inline(always)]
    fn past_cap<L: Lanes>(at_cap: [L; 2]) -> [L; 2] {
        at_cap
    }

    /// The pair of one layer at one time.
    #[cfg_attr(vectorised, inline(always))]
    fn of_layer(layer: &Layer<'_>, time: f64) -> [f64; 2] {
        let cap = layer.table.form.cap;
        let (capped, table) = (time.lesser(cap), &layer.table);
        let segment = table.find(capped);
        let pair = Self::read(table.formula(segment), segment, layer.anchor_log(segment), capped);
        if time < cap { pair } else { Self::past_cap(pair) }
    }
}

/// The discount factor, as `[scale, rise]` for `scale * exp(-rise)`.
pub(super) struct Discount;

impl Quantity for Discount {
    #[inline(always)]
    fn read<L: Lanes, const COMMON: bool>(
        formula: Formula<COMMON>,
        segment: &Segment<L>,
        _: L,
        time: L,
    ) -> [L; 2] {
        formula.scale_and_rise(segment, time)
    }

    #[inline(always)]
    fn combine<L: Lanes>(total: [L; 2], more: [L; 2]) -> [L; 2] {
        [total[0] * more[0], total[1] + more[1]]
    }
}

/// `Y`, as its value at the anchor and its rise from there. Kept apart, the first cancels exactly from
/// a forward within one segment.
pub(super) struct Log;

impl Quantity for Log {
    #[inline(always)]
    fn read<L: Lanes, const COMMON: bool>(
        formula: Formula<COMMON>,
        segment: &Segment<L>,
        anchor_log: L,
        time: L,
    ) -> [L; 2] {
        [anchor_log, formula.log_rise(segment, time)]
    }
}

impl Log {
    /// What `Y` rises by over a period.
    #[inline(always)]
    pub(super) fn growth<L: Lanes>(early: [L; 2], late: [L; 2]) -> L {
        (late[0] - early[0]) + (late[1] - early[1])
    }
}

/// The instantaneous forward, and a 0.
pub(super) struct Forward;

impl Quantity for Forward {
    #[inline(always)]
    fn read<L: Lanes, const COMMON: bool>(
        formula: Formula<COMMON>,
        segment: &Segment<L>,
        _: L,
        time: L,
    ) -> [L; 2] {
        [formula.forward(segment, time), L::splat(0.0)]
    }

    #[inline(always)]
    fn past_cap<L: Lanes>(_: [L; 2]) -> [L; 2] {
        [L::splat(0.0); 2]
    }
}

/// Whether a difference of two values of `Y` keeps enough digits over this period.
#[inline(always)]
pub(crate) fn is_long<L: Lanes>(start: L, end: L) -> L::Mask {
    (end * L::splat(1e-5)).greater(L::splat(1e-3)).at_most(end - start)
}
