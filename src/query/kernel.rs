//! The block kernel, behind every batch and every present value.
//!
//! A block of queries takes three steps, each a short loop whose iterations overlap well: times are
//! read or worked out from dates, a [`sweep`] reads the curve, and a last step makes discount factors
//! or rates. The kernel gives the bits of the scalar call, or leaves a slot to that call: a short
//! period, or any slot in a block with a bad time or an extreme exponent.

use super::finish::{AddGrowth, Exponentials, Rates, Sizing};
use super::quantity::{Discount, Forward, Log};
use super::request::{Moments, Query};
use super::sweep::{
    BLOCK, Buffers, STRIDE, Sweep, Unfinished, gains_from_pipelining, sweep, sweep_layer,
};
use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::dates::DayCount;
use crate::dates::batch::{Starts, YearFractions};
use crate::error::Error;
use crate::vector::Backend;
use core::ops::Range;

/// A short batch works in blocks of this size, and so has less scratch to clear.
const SHORT_BLOCK: usize = 64;

pub(super) struct Batch<'a> {
    pub(super) backend: Backend,
    pub(super) curve: &'a CurveView,
    pub(super) query: Query<'a>,
    pub(super) outcome: &'a mut Result<(), Error>,
}

impl Batch<'_> {
    #[inline(never)]
    pub(super) fn fill(&mut self, out: &mut [f64]) {
        match self.query {
            Query::Discount(at) => with_scratch(out, |out, room| self.discounts(at, out, room)),
            Query::InstantaneousForward(at) => self.instantaneous_forwards(at, out),
            Query::ZeroRate(ends, compounding) => self.rates(None, ends, compounding, out),
            Query::Forward([from, to], compounding) => self.rates(Some(from), to, compounding, out),
            Query::ForwardOn([from, to], _, compounding) => {
                self.rates(Some(Moments::Dates(from)), Moments::Dates(to), compounding, out);
            }
        }
    }

    fn discounts(&mut self, moments: Moments<'_>, out: &mut [f64], scratch: [&mut [f64]; 4]) {
        let [buffer, cells, scales, rises] = scratch;
        let (backend, mut layers) = (self.backend, self.curve.layers());
        let pipelined_layer = layers
            .next()
            .filter(|layer| layers.0.is_empty() && gains_from_pipelining(layer.table.shape()));
        let mut waiting: Option<Unfinished<'_>> = None;
        for (first, slots) in blocks(out, buffer.len()) {
            let times = self.times(moments, first, slots, buffer).unwrap_or_default();
            if let Some(block) = waiting.take_if(|block| block.out.len() != times.len()) {
                backend.run(Exponentials { block, scales, rises });
            }
            let buffers = Buffers { times, cells, pairs: [scales, rises] };
            let covered = match pipelined_layer.zip(waiting.take()) {
                Some((layer, earlier)) => {
                    backend.run(Sweep::<Discount, true>::new(layer.header, layer, buffers, earlier))
                }
                None => !times.is_empty() && sweep::<Discount>(backend, self.curve, buffers),
            };
            let read = rises.get(..times.len()).filter(|_| covered);
            let Some(size) = read.and_then(|rises| backend.run(Sizing(rises))) else {
                self.deliver(None, &[], first, slots);
                continue;
            };
            // Sorted times need no lookups, so there would be nothing for the exponentials to overlap.
            let waits = pipelined_layer.is_some() && !starts_in_order(times);
            let block = Unfinished { size, out: slots };
            if waits {
                waiting = Some(block);
            } else {
                backend.run(Exponentials { block, scales, rises });
            }
        }
        if let Some(block) = waiting {
            backend.run(Exponentials { block, scales, rises });
        }
    }

    fn instantaneous_forwards(&mut self, moments: Moments<'_>, out: &mut [f64]) {
        with_scratch(out, |out, [buffer, cells, forwards, unused]| {
            for (first, slots) in blocks(out, buffer.len()) {
                let times = self.times(moments, first, slots, buffer).unwrap_or_default();
                let buffers = Buffers { times, cells, pairs: [forwards, unused] };
                let read = !times.is_empty() && sweep::<Forward>(self.backend, self.curve, buffers);
                self.deliver(read.then_some(true), forwards, first, slots);
            }
        });
    }

    /// With no `starts`, each period starts at time 0.
    fn rates(
        &mut self,
        starts: Option<Moments<'_>>,
        ends: Moments<'_>,
        compounding: Compounding,
        out: &mut [f64],
    ) {
        with_scratch::<8>(out, |out, [for_starts, for_ends, growths, mut scratch @ ..]| {
            for (first, slots) in blocks(out, growths.len()) {
                let mut rates_of_block = || {
                    let ends = self.times(ends, first, slots, for_ends)?;
                    let starts = match starts {
                        Some(starts) => Some(self.times(starts, first, slots, for_starts)?),
                        None => None,
                    };
                    self.growths(starts, ends, growths, &mut scratch).then_some(())?;
                    let accruals = self.accruals(first..first + slots.len(), scratch[0])?;
                    let starts = starts.unwrap_or(&[0.0; BLOCK]);
                    Some(self.backend.run(Rates { starts, ends, accruals, growths, compounding }))
                };
                let complete = rates_of_block();
                self.deliver(complete, growths, first, slots);
            }
        });
    }

    /// Writes what `Y` rises by over each period, and returns whether the curve covers them. Each layer
    /// has a difference of its own, so that a spread's digits are not lost beside the base's `Y`.
    fn growths(
        &self,
        starts: Option<&[f64]>,
        ends: &[f64],
        growths: &mut [f64],
        scratch: &mut [&mut [f64]; 5],
    ) -> bool {
        // With no starts, `Y` at them keeps the zeros that scratch begins with.
        let [cells, early_logs, early_rises, logs, rises] = scratch;
        let growths = growths.get_mut(..ends.len()).unwrap_or_default();
        growths.fill(0.0);
        let Some(header) = self.curve.header() else { return false };
        self.curve.layers().all(|layer| {
            let read =
                |buffers: Buffers<'_>| sweep_layer::<Log>(self.backend, header, layer, buffers);
            let covered = read(Buffers { times: ends, cells, pairs: [logs, rises] })
                && starts.is_none_or(|times| {
                    read(Buffers { times, cells, pairs: [early_logs, early_rises] })
                });
            let (early, late) = ([&early_logs[..], early_rises], [&logs[..], rises]);
            self.backend.run(AddGrowth { early, late, growths });
            covered
        })
    }

    /// What a block of periods between dates accrues. Other periods accrue their own lengths.
    fn accruals<'b>(
        &self,
        block: Range<usize>,
        buffer: &'b mut [f64],
    ) -> Option<Option<&'b [f64]>> {
        let Query::ForwardOn([starts, ends], day_count, _) = self.query else { return Some(None) };
        let starts = Starts::Each(starts.get(block.clone())?);
        self.years(day_count, starts, ends.get(block)?, buffer).map(Some)
    }

    /// The times of a block of slots, up to a whole stride. Gives nothing if one is no date of the curve.
    fn times<'b>(
        &self,
        moments: Moments<'b>,
        first: usize,
        slots: &'b [f64],
        buffer: &'b mut [f64],
    ) -> Option<&'b [f64]> {
        let range = first..first + slots.len();
        let given = match moments {
            Moments::Times(times) => times.get(range)?,
            Moments::InPlace => slots,
            Moments::Dates(serials) => {
                let clock = self.curve.clock();
                let starts = Starts::All(clock.reference?);
                return self.years(clock.day_count, starts, serials.get(range)?, buffer);
            }
        };
        if given.len().is_multiple_of(STRIDE) {
            return Some(given);
        }
        buffer.get_mut(..given.len())?.copy_from_slice(given);
        padded(buffer, given.len())
    }

    /// The year fractions of a block of periods, if all are between dates and none runs backwards.
    fn years<'b>(
        &self,
        day_count: DayCount,
        starts: Starts<'_>,
        ends: &[i32],
        buffer: &'b mut [f64],
    ) -> Option<&'b [f64]> {
        let periods =
            YearFractions { day_count, calendar: self.curve.calendar(), starts, ends, out: buffer };
        self.backend.run(periods).then_some(())?;
        padded(buffer, ends.len())
    }

    /// Writes a block's results. `complete` says whether none is NaN, or is `None` if none can be used.
    #[inline(never)]
    fn deliver(
        &mut self,
        complete: Option<bool>,
        results: &[f64],
        first: usize,
        slots: &mut [f64],
    ) {
        let results = results.get(..slots.len()).filter(|_| complete.is_some()).unwrap_or_default();
        if complete == Some(true) && results.len() == slots.len() {
            return slots.copy_from_slice(results);
        }
        for (offset, slot) in slots.iter_mut().enumerate() {
            match results.get(offset) {
                Some(result) if !result.is_nan() => *slot = *result,
                _ => self.query.answer(self.curve, first + offset, slot, self.outcome),
            }
        }
    }
}

/// Each block of slots, with the position of its first.
fn blocks(out: &mut [f64], length: usize) -> impl Iterator<Item = (usize, &mut [f64])> {
    let length = length.max(1);
    out.chunks_mut(length).enumerate().map(move |(index, slots)| (index * length, slots))
}

/// Repeats the last of `count` values up to a whole stride.
fn padded(buffer: &mut [f64], count: usize) -> Option<&[f64]> {
    let (whole, last) = (count.next_multiple_of(STRIDE), *buffer.get(count.checked_sub(1)?)?);
    buffer.get_mut(count..whole)?.fill(last);
    buffer.get(..whole)
}

/// Lends `N` buffers, each of the block size that suits the batch.
#[inline(always)]
fn with_scratch<const N: usize>(out: &mut [f64], work: impl FnOnce(&mut [f64], [&mut [f64]; N])) {
    #[repr(align(32))]
    struct Aligned<const LENGTH: usize>([f64; LENGTH]);

    let (mut short, mut long);
    let scratch = if out.len() <= 2 * SHORT_BLOCK {
        short = [const { Aligned([0.0; SHORT_BLOCK]) }; N];
        short.each_mut().map(|buffer| &mut buffer.0[..])
    } else {
        long = [const { Aligned([0.0; BLOCK]) }; N];
        long.each_mut().map(|buffer| &mut buffer.0[..])
    };
    work(out, scratch);
}

/// It has no branch to mispredict.
fn starts_in_order(times: &[f64]) -> bool {
    times.windows(2).take(8).fold(true, |rising, pair| rising & (pair[0] <= pair[1]))
}
