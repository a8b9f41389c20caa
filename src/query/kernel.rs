//! The block kernel, behind every batch and every present value.
//!
//! A block of times goes through three short loops, whose iterations overlap well. The first [locates](super::locate) each
//! time's row, the second [reads](super::sweep) that row, and the third [finishes](super::finish) a discount factor or a rate.
//! The kernel gives the bits of the scalar call, or leaves a slot to that call: a short period, a vector with an extreme
//! exponent, or a block with a bad time. Some batches of discount factors skip it for a [direct](super::direct) loop.

use super::columns::Columns;
use super::finish::{self, Copies, Exponentials, Finish, Growths, PeriodRates};
use super::locate::Shortcuts;
use super::quantity::{Discount, Forward, Log, Quantity};
use super::request::{Moments, Query};
use super::search::Tree;
use super::stride::{BLOCK, Pairs, Room, STRIDE, Stride, padded, scratch};
use super::sweep::{Sweep, add_layer};
use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::curve::layout::Layer;
use crate::dates::DayCount;
use crate::dates::batch::{Starts, YearFractions};
use crate::error::Error;
use crate::math::lanes::{Lanes, Twin};
use crate::vector::{Backend, Kernel};
use core::marker::PhantomData;

pub(super) struct Batch<'a> {
    pub(super) backend: Backend,
    pub(super) curve: &'a CurveView,
    pub(super) query: &'a Query<'a>,
    pub(super) outcome: &'a mut Result<(), Error>,
}

/// Some of a batch's slots, and the position of the first.
struct Slots<'a> {
    first: usize,
    slots: &'a mut [f64],
}

/// A batch of a quantity at single times.
struct Points<'a, 'b, Q> {
    batch: &'a mut Batch<'b>,
    at: Moments<'b>,
    out: &'a mut [f64],
    of: PhantomData<Q>,
}

/// A batch of rates. With no `starts`, each period starts at time 0.
struct Rates<'a, 'b> {
    batch: &'a mut Batch<'b>,
    starts: Option<Moments<'b>>,
    ends: Moments<'b>,
    compounding: Compounding,
    out: &'a mut [f64],
}

/// A quantity that is read at single times, with its last step.
trait AtPoints: Quantity {
    fn finish<'a>(pairs: [&'a [f64]; 2]) -> impl Finish + 'a;
}

impl AtPoints for Discount {
    #[inline(always)]
    fn finish<'a>([scales, rises]: [&'a [f64]; 2]) -> impl Finish + 'a {
        Exponentials { scales, rises }
    }
}

impl AtPoints for Forward {
    #[inline(always)]
    fn finish<'a>([forwards, _]: [&'a [f64]; 2]) -> impl Finish + 'a {
        Copies(forwards)
    }
}

impl<Q: AtPoints> Kernel for Points<'_, '_, Q> {
    type Output = ();
    const TAKES_EIGHT_LANES: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Points { batch, at, out, .. } = self;
        let mut room = Room::<{ 3 * BLOCK }>::new();
        let (mut for_tree, mut for_columns) = (None, None);
        let shortcuts = batch.first_shortcuts::<L>(out.len(), &mut for_tree, &mut for_columns);
        let [buffer, firsts, seconds] = scratch(out.len(), &mut room);
        for block in blocks(out, buffer.len() * STRIDE) {
            match batch.times(at, &block, buffer) {
                Some(times)
                    if batch.read::<L, Q>(shortcuts, times, [firsts, seconds]).is_some() =>
                {
                    batch.deliver::<L, L::Wide>(
                        &Q::finish([firsts.as_flattened(), seconds.as_flattened()]),
                        block,
                    );
                }
                _ => batch.answer(block, &[]),
            }
        }
    }
}

impl Kernel for Rates<'_, '_> {
    type Output = ();
    const TAKES_EIGHT_LANES: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Rates { batch, starts, ends, compounding, out } = self;
        let mut room = Room::<{ 8 * BLOCK }>::new();
        let (mut for_tree, mut for_columns) = (None, None);
        let shortcuts = batch.first_shortcuts::<L>(out.len(), &mut for_tree, &mut for_columns);
        let [for_starts, for_ends, for_accruals, earlier, mut pairs @ ..] =
            scratch::<8, _>(out.len(), &mut room);
        for block in blocks(out, earlier.len() * STRIDE) {
            let early = match starts {
                Some(starts) => batch.times(starts, &block, for_starts).map(Some),
                None => Some(None),
            };
            let lists =
                (early, batch.times(ends, &block, for_ends), batch.accruals(&block, for_accruals));
            let (Some(early), Some(late), Some(accruals)) = lists else {
                batch.answer(block, &[]);
                continue;
            };
            let Some(growths) = batch.growths::<L>(shortcuts, early, late, earlier, &mut pairs)
            else {
                batch.answer(block, &[]);
                continue;
            };
            let (starts, ends, accruals) = (
                early.map(<[Stride]>::as_flattened),
                late.as_flattened(),
                accruals.map(<[Stride]>::as_flattened),
            );
            batch.deliver::<L, Twin<L>>(
                &PeriodRates { starts, ends, accruals, growths, compounding },
                block,
            );
        }
    }
}

impl<'b> Batch<'b> {
    #[inline(always)]
    pub(super) fn fill(&mut self, out: &mut [f64]) {
        let (backend, query) = (self.backend, *self.query);
        let (starts, ends, compounding) = match query {
            Query::Discount(at) => {
                return backend.run(Points::<Discount> { batch: self, at, out, of: PhantomData });
            }
            Query::InstantaneousForward(at) => {
                return backend.run(Points::<Forward> { batch: self, at, out, of: PhantomData });
            }
            Query::ZeroRate(ends, compounding) => (None, ends, compounding),
            Query::Forward([from, to], compounding) => (Some(from), to, compounding),
            Query::ForwardOn([from, to], _, compounding) => {
                (Some(Moments::Dates(from)), Moments::Dates(to), compounding)
            }
        };
        backend.run(Rates { batch: self, starts, ends, compounding, out });
    }

    /// The first layer's serve a whole batch.
    #[inline(always)]
    fn first_shortcuts<'r, L: Lanes>(
        &self,
        slots: usize,
        for_tree: &'r mut Option<Tree>,
        for_columns: &'r mut Option<Columns>,
    ) -> Shortcuts<'r> {
        let Some(first) = self.curve.layers().next() else { return Shortcuts::default() };
        Shortcuts {
            tree: Tree::new::<L::Keys>(first.header, &first.table, slots, for_tree),
            columns: Columns::new::<L>(&first, slots, for_columns),
        }
    }

    /// Writes one layer's quantity. A layer that comes with no shortcuts gets a tree for this block.
    #[inline(always)]
    fn sweep<L: Lanes, Q: Quantity>(
        &self,
        layer: &Layer<'_>,
        shortcuts: Option<Shortcuts<'_>>,
        times: &[Stride],
        [firsts, seconds]: Pairs<'_>,
    ) -> Option<()> {
        let (header, mut room) = (self.curve.header()?, None);
        let shortcuts = match shortcuts {
            Some(shortcuts) => shortcuts,
            None => Shortcuts {
                tree: Tree::new::<L::Keys>(header, &layer.table, times.len() * STRIDE, &mut room),
                columns: None,
            },
        };
        let (backend, pairs) = (self.backend, [firsts, seconds]);
        backend.run(Sweep::<Q> { backend, header, layer, shortcuts, times, pairs, of: PhantomData })
    }

    /// Writes a quantity at each time, over all the curve's layers. Gives nothing unless the curve has it at them all.
    #[inline(always)]
    fn read<L: Lanes, Q: Quantity>(
        &self,
        shortcuts: Shortcuts<'_>,
        times: &[Stride],
        [firsts, seconds]: Pairs<'_>,
    ) -> Option<()> {
        let mut layers = self.curve.layers();
        let base = layers.next()?;
        if layers.0.is_empty() {
            return self.sweep::<L, Q>(&base, Some(shortcuts), times, [firsts, seconds]);
        }
        let [own_firsts, own_seconds] = &mut [[[0.0; STRIDE]; BLOCK]; 2];
        for (index, layer) in self.curve.layers().enumerate() {
            self.sweep::<L, Q>(
                &layer,
                (index == 0).then_some(shortcuts),
                times,
                [own_firsts, own_seconds],
            )?;
            add_layer::<L, Q>(
                layer.table.form.cap,
                times,
                [own_firsts, own_seconds],
                [firsts, seconds],
                index == 0,
            )
            .then_some(())?;
        }
        Some(())
    }

    /// Reads `Y` at each period's ends. Each layer has a difference of its own, so that a spread's digits are not lost beside
    /// the base's `Y`. Gives nothing unless the curve covers them all.
    #[inline(always)]
    fn growths<'s, L: Lanes>(
        &self,
        shortcuts: Shortcuts<'_>,
        starts: Option<&[Stride]>,
        ends: &[Stride],
        earlier: &'s mut [Stride],
        [early_logs, early_rises, logs, rises]: &'s mut [&mut [Stride]; 4],
    ) -> Option<Growths<'s>> {
        // With no starts, `Y` at them keeps the zeros that scratch begins with.
        let mut count = 0;
        for layer in self.curve.layers() {
            if count > 0 {
                Growths::new([early_logs, early_rises, logs, rises], &[])
                    .add_to::<L>(earlier.get_mut(..ends.len())?, count == 1)?;
            }
            let shortcuts = (count == 0).then_some(shortcuts);
            self.sweep::<L, Log>(&layer, shortcuts, ends, [logs, rises])?;
            if let Some(starts) = starts {
                self.sweep::<L, Log>(&layer, shortcuts, starts, [early_logs, early_rises])?;
            }
            count += 1;
        }
        (count > 0).then_some(Growths::new(
            [early_logs, early_rises, logs, rises],
            if count > 1 { earlier } else { &[] },
        ))
    }

    /// What a block of periods between dates accrues. Other periods accrue their own lengths.
    #[inline(always)]
    fn accruals<'s>(
        &self,
        block: &Slots<'_>,
        buffer: &'s mut [Stride],
    ) -> Option<Option<&'s [Stride]>> {
        let Query::ForwardOn([starts, ends], day_count, _) = *self.query else { return Some(None) };
        self.years(day_count, Starts::Each(block.of(starts)?), block.of(ends)?, buffer).map(Some)
    }

    /// The times of a block, up to a whole stride. Gives nothing if one is no date of the curve.
    #[inline(always)]
    fn times<'s>(
        &self,
        moments: Moments<'s>,
        block: &Slots<'_>,
        buffer: &'s mut [Stride],
    ) -> Option<&'s [Stride]> {
        match moments {
            Moments::Times(times) => match block.of(times)?.as_chunks() {
                (whole, []) => Some(whole),
                _ => copied(block.of(times)?, buffer),
            },
            Moments::InPlace => copied(block.slots, buffer),
            Moments::Dates(serials) => {
                let clock = self.curve.clock();
                self.years(
                    clock.day_count,
                    Starts::All(clock.reference?),
                    block.of(serials)?,
                    buffer,
                )
            }
        }
    }

    /// The year fractions of a block of periods, if all are between dates and none runs backwards.
    #[inline(always)]
    fn years<'s>(
        &self,
        day_count: DayCount,
        starts: Starts<'_>,
        ends: &[i32],
        buffer: &'s mut [Stride],
    ) -> Option<&'s [Stride]> {
        let (calendar, out) = (self.curve.calendar(), buffer.as_flattened_mut());
        self.backend.run(YearFractions { day_count, calendar, starts, ends, out }).then_some(())?;
        padded(buffer, ends.len())
    }

    /// Writes a block's results: several vectors at a time while that is possible, and otherwise one.
    #[inline(always)]
    fn deliver<L: Lanes, Several: Lanes>(
        &mut self,
        finish: &impl Finish,
        Slots { first, slots }: Slots<'_>,
    ) {
        let mut at = finish::write::<Several>(finish, 0, slots);
        while let Some(rest @ [_, ..]) = slots.get_mut(at..) {
            let (own, mut results) = (rest.len().min(L::WIDTH), [f64::NAN; STRIDE]);
            match finish.vector::<L>(at) {
                Some((vector, true)) if own == L::WIDTH => vector.store(rest),
                found => {
                    if let Some((vector, _)) = found {
                        vector.store(&mut results);
                    }
                    self.answer(Slots { first: first + at, slots: &mut rest[..own] }, &results);
                }
            }
            at += own;
        }
    }

    /// Fills each slot with its result, or by the scalar call if it has none.
    #[inline(never)]
    fn answer(&mut self, Slots { first, slots }: Slots<'_>, results: &[f64]) {
        for (offset, slot) in slots.iter_mut().enumerate() {
            match results.get(offset) {
                Some(result) if !result.is_nan() => *slot = *result,
                _ => self.query.answer(self.curve, first + offset, slot, self.outcome),
            }
        }
    }
}

impl Slots<'_> {
    /// Their part of a list that has an item for each slot of the batch.
    #[inline(always)]
    fn of<'l, T>(&self, list: &'l [T]) -> Option<&'l [T]> {
        list.get(self.first..self.first + self.slots.len())
    }
}

#[inline(always)]
fn blocks(out: &mut [f64], length: usize) -> impl Iterator<Item = Slots<'_>> {
    let length = length.max(1);
    out.chunks_mut(length)
        .enumerate()
        .map(move |(index, slots)| Slots { first: index * length, slots })
}

#[inline(always)]
fn copied<'s>(times: &[f64], buffer: &'s mut [Stride]) -> Option<&'s [Stride]> {
    buffer.as_flattened_mut().get_mut(..times.len())?.copy_from_slice(times);
    padded(buffer, times.len())
}
