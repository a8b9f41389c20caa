//! The vector kernel for discount factors.
//!
//! It works a block at a time, in two passes. The first finds each time's segment and evaluates it to a
//! scale and an exponent, once for each layer. The second takes the exponentials. Apart, each pass is
//! a short loop whose iterations overlap well.

use super::CurveView;
use super::layout::Header;
use crate::math::exp::{MODERATE, SMALL, exp_extreme, exp_moderate, exp_one, exp_small};
use crate::math::lanes::{Lanes, Twin};
use crate::segment::table::Table;
use crate::segment::{Basis, Formula, Segment, Shape, Terms, for_shape};
use crate::vector::Kernel;
use core::iter::Zip;
use core::slice::ChunksExactMut;

/// The times in a block, for a short batch and for a long one. A short one has less to clear.
const SHORT: usize = 64;
const LONG: usize = 512;
/// A run in one segment is worth its set-up if it is this long.
const RUN: usize = 16;

/// The index and time of the first slot that is NaN.
pub(super) type FirstBad = Option<(usize, f64)>;

/// With no `times`, they are read from `out`. A kernel returns how many slots it filled, from the
/// first on; the scalar loop does the rest.
pub(super) struct Batch<'a> {
    pub(super) curve: &'a CurveView,
    pub(super) times: Option<&'a [f64]>,
    pub(super) out: &'a mut [f64],
}

pub(super) struct Many<'a>(pub(super) Batch<'a>, pub(super) &'a mut FirstBad);

impl Kernel for Many<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self) -> usize {
        let Many(Batch { curve, times, out }, bad) = self;
        let Some(header) = curve.header().filter(|_| L::WIDTH > 1) else { return 0 };
        let (mut short, mut long, mut spare) = (None, None, None);
        let [scales, rises, cells] = if out.len() <= 4 * SHORT {
            buffers::<SHORT>(&mut short)
        } else {
            buffers::<LONG>(&mut long)
        };
        let (mut done, whole) = (0, out.len() - out.len() % L::WIDTH);
        while done < whole {
            let range = done..whole.min(done + scales.len());
            let Some(block) = times.unwrap_or(out).get(range.clone()) else { break };
            let mut pass = Pass { header, largest: L::splat(0.0), covered: true };
            for (index, layer) in curve.layers().enumerate() {
                let (table, capped) = (&layer.table, layer.table.form.cap < f64::INFINITY);
                let (mut block, mut own) = (block, (&mut *scales, &mut *rises));
                if capped || index > 0 {
                    let [more_scales, more_rises, times] = buffers::<LONG>(&mut spare);
                    if capped {
                        // The path that takes over is not capped, so it still sees every bad time.
                        times
                            .iter_mut()
                            .zip(block)
                            .for_each(|(slot, time)| *slot = time.lesser(table.form.cap));
                        block = times.get(..block.len()).unwrap_or_default();
                    }
                    if index > 0 {
                        own = (more_scales, more_rises);
                    }
                }
                pass.layer(table, block, own.0, own.1, cells);
                if let Some([more_scales, more_rises, _]) = spare.as_ref().filter(|_| index > 0) {
                    pass.combine((more_scales, more_rises), range.len(), scales, rises);
                }
            }
            let size = if pass.covered { Size::of(pass.largest) } else { Size::Extreme };
            if size == Size::Extreme {
                mark_bad(header, block, scales, rises, done, bad);
            }
            let Some(block) = out.get_mut(range.clone()) else { break };
            second_pass::<L>(size, scales, rises, block);
            done = range.end;
        }
        done
    }
}

/// Three buffers, which are cleared only when they are first needed.
#[inline(always)]
fn buffers<const N: usize>(storage: &mut Option<[[f64; N]; 3]>) -> [&mut [f64]; 3] {
    let [a, b, c] = storage.get_or_insert_with(|| [[0.0; N]; 3]);
    [a, b, c]
}

#[inline(always)]
pub(super) fn covered<L: Lanes>(header: &Header, times: L) -> L::Mask {
    L::both(L::splat(header.earliest).at_most(times), times.at_most(L::splat(header.latest)))
}

#[cold]
#[inline(never)]
fn mark_bad(
    header: &Header,
    times: &[f64],
    scales: &[f64],
    rises: &mut [f64],
    offset: usize,
    bad: &mut FirstBad,
) {
    for (index, ((time, scale), rise)) in times.iter().zip(scales).zip(rises).enumerate() {
        // Layers together can give a scale of 0 or infinity, and an exponential of the other.
        if !header.covers(*time)
            || rise.is_nan()
            || !scale.is_normal() && (scale * exp_one(-*rise)).is_nan()
        {
            *rise = f64::NAN;
            *bad = bad.or(Some((offset + index, *time)));
        }
    }
}

/// How large a block's exponents are, which decides how much of `exp` they need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Size {
    Small,
    Moderate,
    Extreme,
}

impl Size {
    #[inline(always)]
    pub(super) fn of<L: Lanes>(largest: L) -> Size {
        if L::all(largest.at_most(L::splat(SMALL))) {
            Size::Small
        } else if L::all(largest.at_most(L::splat(MODERATE))) {
            Size::Moderate
        } else {
            Size::Extreme
        }
    }

    #[inline(always)]
    pub(super) fn discount<L: Lanes>(self, scale: L, rise: L) -> L {
        match self {
            Size::Small => scale * exp_small(rise.negated()),
            Size::Moderate => scale * exp_moderate(rise.negated()),
            Size::Extreme => {
                let product = scale * exp_extreme(rise.negated());
                L::select(product.at_most(product), product, L::splat(f64::NAN))
            }
        }
    }
}

/// Writes each time's cell. Returns whether the curve covers them all.
#[inline(always)]
pub(super) fn write_cells<L: Lanes>(
    header: &Header,
    table: &Table<'_>,
    times: &[f64],
    cells: &mut [f64],
) -> bool {
    // Copies, so that the compiler need not read them again after each store.
    let (grid, earliest, latest) =
        (table.form.grid, L::splat(header.earliest), L::splat(header.latest));
    let mut all = earliest.at_most(latest);
    for (times, cells) in times.chunks_exact(L::WIDTH).zip(cells.chunks_exact_mut(L::WIDTH)) {
        let time = L::load(times);
        all = L::both(all, L::both(earliest.at_most(time), time.at_most(latest)));
        grid.cells(time).store(cells);
    }
    L::all(all)
}

/// The first pass over one block.
struct Pass<'a, L> {
    header: &'a Header,
    largest: L,
    covered: bool,
}

impl<L: Lanes> Pass<'_, L> {
    #[inline(always)]
    fn layer(
        &mut self,
        table: &Table<'_>,
        times: &[f64],
        scales: &mut [f64],
        rises: &mut [f64],
        cells: &mut [f64],
    ) {
        let (mut at, mut stride) = (0, LONG);
        while let (Some(times @ [first, ..]), Some(scales), Some(rises)) =
            (times.get(at..), scales.get_mut(at..), rises.get_mut(at..))
        {
            let segment = table.find(*first);
            let span = [
                table.start(segment).max(self.header.earliest),
                segment.end.min(self.header.latest),
            ];
            let mut done = 0;
            if times.get(RUN - 1).is_some_and(|later| (span[0] <= *later) & (*later < span[1]))
                && !table.is_decay(segment)
            {
                done = for_shape!(table.form.shape, shape => self.run(table.body(shape), segment, span, times, scales, rises));
                // After a real run, the next one is likely to be near.
                stride = if done > 0 { RUN } else { stride };
            }
            if done == 0 {
                let times = &times[..times.len().min(stride)];
                self.covered &= write_cells::<L>(self.header, table, times, cells);
                for_shape!(table.form.shape, shape => self.scattered(table, shape, times, cells, scales, rises));
                if let Some(last) = table.decaying() {
                    self.decay(table, last, times, scales, rises);
                }
                (done, stride) = (times.len(), LONG.min(2 * stride));
            }
            at += done;
        }
    }

    /// Goes on for as long as the times stay in one segment, with no lookup. Returns how many did.
    #[inline(always)]
    fn run(
        &mut self,
        formula: Formula,
        segment: &Segment,
        [from, to]: [f64; 2],
        times: &[f64],
        scales: &mut [f64],
        rises: &mut [f64],
    ) -> usize {
        let (segment, width) = (segment.splat::<Twin<L>>(), Twin::<L>::WIDTH);
        let mut done = 0;

        for (given, (scales, rises)) in
            times.chunks_exact(width).zip(slots::<Twin<L>>(scales, rises))
        {
            let time = Twin::<L>::load(given);
            if !Twin::<L>::all(Twin::<L>::both(
                Twin::splat(from).at_most(time),
                time.less(Twin::splat(to)),
            )) {
                break;
            }
            self.put_twin(formula.terms(&segment, time), scales, rises);
            done += width;
        }
        done
    }

    #[inline(always)]
    fn scattered(
        &mut self,
        table: &Table<'_>,
        shape: Shape,
        times: &[f64],
        cells: &[f64],
        scales: &mut [f64],
        rises: &mut [f64],
    ) {
        let (formula, finder) = (table.body(shape), table.finder());
        // The hyperbolic basis is one long chain, so two vectors go through it together.
        let (width, mut done) = (Twin::<L>::WIDTH, 0);
        if shape.basis == Basis::Hyperbolic {
            let given = times.chunks_exact(width).zip(cells.chunks_exact(width));
            for ((times, cells), (scales, rises)) in given.zip(slots::<Twin<L>>(scales, rises)) {
                let segments = Segment::gather(&finder.find_lanes::<Twin<L>>(cells, times));
                self.put_twin(formula.terms(&segments, Twin::load(times)), scales, rises);
                done += width;
            }
        }
        let (Some(times), Some(cells), Some(scales), Some(rises)) =
            (times.get(done..), cells.get(done..), scales.get_mut(done..), rises.get_mut(done..))
        else {
            return;
        };
        let given = times.chunks_exact(L::WIDTH).zip(cells.chunks_exact(L::WIDTH));
        for ((times, cells), (scales, rises)) in given.zip(slots::<L>(scales, rises)) {
            let segments = Segment::gather(&finder.find_lanes::<L>(cells, times));
            self.put(formula.terms(&segments, L::load(times)), scales, rises);
        }
    }

    /// Replaces the terms of the times that are in a last segment with a shape of its own.
    #[inline(always)]
    fn decay(
        &mut self,
        table: &Table<'_>,
        last: &Segment,
        times: &[f64],
        scales: &mut [f64],
        rises: &mut [f64],
    ) {
        for (times, (scales, rises)) in times.chunks_exact(L::WIDTH).zip(slots::<L>(scales, rises))
        {
            let in_last = L::splat(last.anchor).at_most(L::load(times));
            let Terms { scale, rise } = table.decay().terms(&last.splat(), L::load(times));
            let (scale, rise) = (
                L::select(in_last, scale, L::load(scales)),
                L::select(in_last, rise, L::load(rises)),
            );
            self.put(Terms { scale, rise }, scales, rises);
        }
    }

    /// Adds a further layer's terms to those so far.
    #[inline(always)]
    fn combine(
        &mut self,
        more: (&[f64], &[f64]),
        count: usize,
        scales: &mut [f64],
        rises: &mut [f64],
    ) {
        let more =
            more.0.chunks_exact(L::WIDTH).zip(more.1.chunks_exact(L::WIDTH)).take(count / L::WIDTH);
        for ((scale, rise), (scales, rises)) in more.zip(slots::<L>(scales, rises)) {
            self.put(
                Terms {
                    scale: L::load(scales) * L::load(scale),
                    rise: L::load(rises) + L::load(rise),
                },
                scales,
                rises,
            );
        }
    }

    #[inline(always)]
    fn put_twin(
        &mut self,
        Terms { scale, rise }: Terms<Twin<L>>,
        scales: &mut [f64],
        rises: &mut [f64],
    ) {
        self.put(Terms { scale: scale.0, rise: rise.0 }, scales, rises);
        self.put(
            Terms { scale: scale.1, rise: rise.1 },
            &mut scales[L::WIDTH..],
            &mut rises[L::WIDTH..],
        );
    }

    #[inline(always)]
    fn put(&mut self, terms: Terms<L>, scales: &mut [f64], rises: &mut [f64]) {
        self.largest = terms.rise.magnitude().greater(self.largest);
        terms.scale.store(scales);
        terms.rise.store(rises);
    }
}

/// Two buffers, a vector at a time.
#[inline(always)]
fn slots<'a, L: Lanes>(
    first: &'a mut [f64],
    second: &'a mut [f64],
) -> Zip<ChunksExactMut<'a, f64>, ChunksExactMut<'a, f64>> {
    first.chunks_exact_mut(L::WIDTH).zip(second.chunks_exact_mut(L::WIDTH))
}

#[inline(always)]
pub(super) fn second_pass<L: Lanes>(size: Size, scales: &[f64], rises: &[f64], out: &mut [f64]) {
    let done = match size {
        Size::Small => exponentials::<Twin<L>>(Size::Small, scales, rises, out),
        Size::Moderate => exponentials::<Twin<Twin<L>>>(Size::Moderate, scales, rises, out),
        Size::Extreme => 0,
    };
    if let (Some(scales), Some(rises), Some(out)) =
        (scales.get(done..), rises.get(done..), out.get_mut(done..))
    {
        exponentials::<L>(size, scales, rises, out);
    }
}

/// Returns how many slots made up whole vectors.
#[inline(always)]
fn exponentials<L: Lanes>(size: Size, scales: &[f64], rises: &[f64], out: &mut [f64]) -> usize {
    let terms = scales.chunks_exact(L::WIDTH).zip(rises.chunks_exact(L::WIDTH));
    for (slots, (scale, rise)) in out.chunks_exact_mut(L::WIDTH).zip(terms) {
        size.discount(L::load(scale), L::load(rise)).store(slots);
    }
    out.len() - out.len() % L::WIDTH
}
