//! Flows that are prepared once, so that a curve is read only once at each distinct time.
//!
//! Each flow becomes a *summand*, which may follow another. An instrument is then a chain, and goes by its last
//! summand. Instruments that start alike can share the start of their chains. Summand 0 is nothing, and read 0 is
//! always 1.

use super::flow::{Amounts, Flow, NO_CURVE, Sums};
use crate::curve::CurveView;
use crate::math::non_empty::NonEmpty;
use crate::math::slices::{Numbers, Parts};
use crate::storage::{Span, keep_distinct};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Summand {
    pub(crate) amounts: Amounts,
    /// Positions among the distinct reads.
    pub(crate) reads: [u32; 3],
    pub(crate) previous: u32,
}

impl Summand {
    #[inline(always)]
    pub(crate) fn discounts(&self, by_read: &[f64]) -> [f64; 3] {
        self.reads.map(|read| by_read.at(read as usize))
    }
}

/// The summands that so many flows may need.
pub(crate) const fn most_summands(flows: usize) -> usize {
    flows + 1
}

/// The reads that so many flows may need.
pub(crate) const fn most_reads(flows: usize) -> usize {
    3 * flows + 1
}

#[derive(Clone, Copy)]
pub(crate) struct FlowTable<'a> {
    pub(crate) summands: &'a [Summand],
    /// The time of each read, and the reads of each curve. Those are in order.
    pub(crate) times: &'a [f64],
    pub(crate) spans: &'a [Span],
}

impl<'a> FlowTable<'a> {
    /// The curve and the time of a read.
    #[inline]
    pub(crate) fn read(&self, read: u32) -> (u32, f64) {
        let curve = self.spans.iter().position(|span| span.range().contains(&(read as usize)));
        (curve.map_or(NO_CURVE, |curve| curve as u32), self.times.at(read as usize))
    }

    /// The read of a curve at a time, or within rounding of it. Time 0 has read 0.
    pub(crate) fn find(&self, curve: u32, time: f64) -> u32 {
        find(self.times, self.spans, curve, time)
    }

    /// The summands of an instrument, from its last to its first, each with its number.
    pub(crate) fn chain(
        &self,
        mut last: u32,
    ) -> impl Iterator<Item = (u32, &'a Summand)> + use<'a> {
        let summands = self.summands;
        core::iter::from_fn(move || {
            let summand = summands.get(last as usize).filter(|_| last != 0)?;
            Some((core::mem::replace(&mut last, summand.previous), summand))
        })
    }

    pub(crate) fn flow(&self, summand: &Summand) -> Flow {
        let [(first, start), (second, end), (discount, paid)] =
            summand.reads.map(|read| self.read(read));
        // Only one of a period's two reads can be at time 0, which has no curve.
        Flow { amounts: summand.amounts, start, end, paid, projection: first.min(second), discount }
    }

    /// Writes the discount factor at each read, with one batch for each curve.
    pub(crate) fn read_curves<'c>(
        &self,
        curve: impl Fn(usize) -> &'c CurveView,
        discounts: &mut [f64],
    ) {
        discounts.set(0, 1.0);
        for (number, reads) in self.spans.iter().enumerate().filter(|(_, reads)| reads.count > 0) {
            // A time off the curve gives NaN, which the caller finds in its result.
            let _ = curve(number)
                .discount_batch(self.times.part(reads.range()), discounts.part_mut(reads.range()));
        }
    }

    /// Writes the sums of each chain, up to and with each summand.
    pub(crate) fn sum(&self, discounts: &[f64], sums: &mut NonEmpty<Sums>) {
        for (index, summand) in self.summands.iter().enumerate().skip(1) {
            sums[index] = sums[summand.previous as usize]
                + summand.amounts.sums(summand.discounts(discounts));
        }
    }

    /// `sum` in reverse. It takes a result's derivatives out of `on_sums`, and adds those to `Y` to `on_reads`.
    /// No summand after `last` has any.
    pub(crate) fn pull_back(
        &self,
        discounts: &[f64],
        last: u32,
        on_sums: &mut NonEmpty<Sums>,
        on_reads: &mut [f64],
    ) {
        for (index, summand) in
            self.summands.part(..=last as usize).iter().enumerate().skip(1).rev()
        {
            let on_own = core::mem::take(&mut on_sums[index]);
            if on_own.value == 0.0 && on_own.annuity == 0.0 {
                continue;
            }
            on_sums[summand.previous as usize] = on_sums[summand.previous as usize] + on_own;
            let weights = summand.amounts.pull_back(summand.discounts(discounts), on_own);
            for (read, weight) in summand.reads.into_iter().zip(weights) {
                on_reads.add_at(read as usize, weight);
            }
        }
        on_sums[0] = Sums::default();
        on_reads.set(0, 0.0);
    }
}

fn find(times: &[f64], spans: &[Span], curve: u32, time: f64) -> u32 {
    let Some(reads) = spans.get(curve as usize) else { return 0 };
    match times.part(reads.range()).partition_point(|earlier| *earlier <= time) {
        0 => 0,
        count => reads.start + count as u32 - 1,
    }
}

/// The summands that follow one summand are a list, which is needed only while a table is written.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Followers {
    first: u32,
    next_sibling: u32,
}

/// Until it is finished, a summand's reads are curves' numbers, and each summand has three times of its own.
pub(crate) struct TableWriter<'a> {
    summands: &'a mut [Summand],
    times: &'a mut [f64],
    used: usize,
}

impl<'a> TableWriter<'a> {
    /// The lists are zeroed, and have room for [`most_summands`] and [`most_reads`].
    pub(crate) fn new(summands: &'a mut [Summand], times: &'a mut [f64]) -> Self {
        TableWriter { summands, times, used: 1 }
    }

    /// The summands so far, which is also the number of the next.
    pub(crate) fn count(&self) -> u32 {
        self.used as u32
    }

    fn reads(&self, summand: usize) -> [(u32, f64); 3] {
        [0, 1, 2]
            .map(|which| (self.summands[summand].reads[which], self.times[3 * summand - 2 + which]))
    }

    /// Adds a flow after a summand, and returns its own.
    pub(crate) fn append(&mut self, previous: u32, flow: Flow) -> u32 {
        let added = self.used;
        self.summands[added] = Summand {
            amounts: flow.amounts,
            reads: flow.reads().map(|(curve, _)| curve),
            previous,
        };
        self.times[3 * added - 2..][..3].copy_from_slice(&flow.reads().map(|(_, time)| time + 0.0));
        self.used += 1;
        added as u32
    }

    /// The same, unless some chain already has that flow there. `followers` starts as zeros.
    pub(crate) fn share(&mut self, previous: u32, flow: Flow, followers: &mut [Followers]) -> u32 {
        let first = followers[previous as usize].first;
        let mut follower = first as usize;
        while follower != 0 {
            if self.summands[follower].amounts == flow.amounts
                && self.reads(follower) == flow.reads()
            {
                return follower as u32;
            }
            follower = followers[follower].next_sibling as usize;
        }
        let added = self.append(previous, flow);
        followers[added as usize].next_sibling = first;
        followers[previous as usize].first = added;
        added
    }

    /// Adds a flow's amounts to the summand that has the same reads and the same `label`, or else starts one, whose `previous` is that
    /// label. `slots` is a hash table, which starts as zeros and whose length is a power of two.
    #[inline]
    pub(crate) fn net(&mut self, label: u32, flow: &Flow, slots: &mut [u32]) -> u32 {
        let mixed =
            flow.paid.to_bits() ^ flow.start.to_bits().rotate_left(21) ^ u64::from(flow.projection);
        let mut slot =
            (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & (slots.len() - 1);
        while let found @ 1.. = slots[slot] as usize {
            if self.summands[found].previous == label && self.reads(found) == flow.reads() {
                self.summands[found].amounts = self.summands[found].amounts + flow.amounts;
                return found as u32;
            }
            slot = (slot + 1) & (slots.len() - 1);
        }
        let added = self.append(label, *flow);
        if 2 * (added as usize) < slots.len() {
            slots[slot] = added;
        }
        added
    }

    /// Lists each curve's distinct times, with those of `first_curve` first, and points the summands at them. Times that are
    /// no more than `apart` are one. `scratch` has room for the reads.
    pub(crate) fn finish(
        self,
        first_curve: u32,
        apart: f64,
        spans: &mut [Span],
        scratch: &mut [f64],
    ) {
        let others = (0..spans.len() as u32).filter(|curve| *curve != first_curve);
        let mut used = 1;
        for curve in core::iter::once(first_curve).chain(others) {
            let all = (1..self.used).flat_map(|summand| self.reads(summand));
            let own = all.filter(|(own, time)| *own == curve && *time > apart);
            let room = &mut scratch[used as usize..];
            let count = own.zip(&mut *room).map(|((_, time), slot)| *slot = time).count();
            spans[curve as usize] =
                Span::after(&mut used, keep_distinct(&mut room[..count], apart).len() as u32);
        }
        for summand in 1..self.used {
            self.summands[summand].reads =
                self.reads(summand).map(|(curve, time)| find(scratch, spans, curve, time));
        }
        self.times[1..used as usize].copy_from_slice(&scratch[1..used as usize]);
    }
}
