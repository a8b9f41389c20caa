//! The kernel's main step: reading a quantity from a curve at a block of times.

use super::quantity::{Quantity, Size};
use crate::curve::CurveView;
use crate::curve::layout::{Header, Layer};
use crate::math::lanes::{GROUP, Lanes, Twin};
use crate::segment::{Basis, Formula, Segment, Shape, for_shape};
use crate::vector::{Backend, Kernel};
use core::marker::PhantomData;
use core::ops::Range;

/// The most times in a block.
pub(super) const BLOCK: usize = 256;
/// A block is a whole number of these, so that no loop has a remainder at any width.
pub(super) const STRIDE: usize = 4 * GROUP;

/// The two numbers of a quantity at each time.
pub(super) type Pairs<'a> = [&'a mut [f64]; 2];

/// What a sweep reads and writes. All are as long as `times`, or longer.
pub(super) struct Buffers<'a> {
    pub(super) times: &'a [f64],
    pub(super) cells: &'a mut [f64],
    pub(super) pairs: Pairs<'a>,
}

/// Writes a quantity at each time, over all the curve's layers. Returns whether the curve covers them all.
#[inline(never)]
pub(super) fn sweep<Q: Quantity>(
    backend: Backend,
    curve: &CurveView,
    buffers: Buffers<'_>,
) -> bool {
    let mut layers = curve.layers();
    let Some(base @ Layer { header, .. }) = layers.next() else { return false };
    if layers.0.is_empty() {
        return sweep_layer::<Q>(backend, header, base, buffers);
    }
    let Buffers { times, cells, pairs: [first, second] } = buffers;
    let [own_first, own_second] = &mut [[0.0; BLOCK]; 2];
    curve.layers().enumerate().all(|(index, layer)| {
        let own = Buffers { times, cells, pairs: [own_first, own_second] };
        let covered = sweep_layer::<Q>(backend, header, layer, own);
        let (own, totals) = ([&own_first[..], own_second], [&mut *first, &mut *second]);
        let (is_first, cap) = (index == 0, layer.table.form.cap);
        covered && backend.run(AddLayer::<Q> { is_first, cap, times, own, totals, of: PhantomData })
    })
}

/// As [`sweep`], for one layer, which is read no later than its cap. A curve's last layer has no cap,
/// and so sees every bad time.
#[inline(never)]
pub(super) fn sweep_layer<Q: Quantity>(
    backend: Backend,
    header: &Header,
    layer: Layer<'_>,
    buffers: Buffers<'_>,
) -> bool {
    let (cap, mut capped) = (layer.table.form.cap, None);
    let mut times = buffers.times;
    if cap < f64::INFINITY {
        let capped = part(capped.insert([0.0; BLOCK]), 0..times.len());
        capped.iter_mut().zip(times).for_each(|(slot, time)| *slot = time.lesser(cap));
        times = capped;
    }
    let Buffers { cells, pairs: [first, second], .. } = buffers;
    backend.run(Sweep::<Q, false>::new(
        header,
        layer,
        Buffers { times, cells, pairs: [first, second] },
        Unfinished { size: Size::Small, out: &mut [] },
    ))
}

/// Its output is false if the layers overflow in opposite directions, and so add up to NaN.
struct AddLayer<'a, Q> {
    is_first: bool,
    cap: f64,
    times: &'a [f64],
    own: [&'a [f64]; 2],
    totals: Pairs<'a>,
    of: PhantomData<Q>,
}

impl<Q: Quantity> Kernel for AddLayer<'_, Q> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(mut self) -> bool {
        let mut numbers = L::splat(0.0).at_most(L::splat(0.0));
        let own = self.own[0].chunks_exact(L::WIDTH).zip(self.own[1].chunks_exact(L::WIDTH));
        for (own, mut vector) in own.zip(vectors::<L>(self.times, &mut self.totals, 0..BLOCK)) {
            let own = [L::load(own.0), L::load(own.1)];
            let own = select(L::load(vector.times).less(L::splat(self.cap)), own, Q::past_cap(own));
            let total = if self.is_first { own } else { Q::combine(vector.load(), own) };
            numbers =
                L::both(numbers, L::both(total[0].at_most(total[0]), total[1].at_most(total[1])));
            vector.store(total);
        }
        L::all(numbers)
    }
}

/// A block whose exponentials are still to be taken.
pub(super) struct Unfinished<'a> {
    pub(super) size: Size,
    pub(super) out: &'a mut [f64],
}

/// Other shapes keep the floating-point units busy by themselves.
#[inline(always)]
pub(super) fn gains_from_pipelining(shape: Shape) -> bool {
    matches!(shape.basis(), Basis::Line | Basis::Cubic | Basis::Quartic)
}

/// One layer, at times that are not past its cap. Its output is whether the curve covers them all.
///
/// Lookups keep the integer units busy, and exponentials the floating-point ones. So with `PIPELINED`,
/// the pairs come in as the scales and rises of the block before, and each vector of them is
/// turned into discount factors in `earlier` by the same turn of the loop that replaces it.
pub(super) struct Sweep<'a, Q, const PIPELINED: bool> {
    header: &'a Header,
    layer: Layer<'a>,
    buffers: Buffers<'a>,
    earlier: Unfinished<'a>,
    of: PhantomData<Q>,
}

impl<Q: Quantity, const PIPELINED: bool> Kernel for Sweep<'_, Q, PIPELINED> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(mut self) -> bool {
        let table = self.layer.table;
        let covered = for_shape!(table.shape(), shape => self.body::<L>(table.body(shape)));
        if let Some(last) = table.decaying() {
            self.decay::<L>(last);
        }
        covered
    }
}

impl<'a, Q: Quantity, const PIPELINED: bool> Sweep<'a, Q, PIPELINED> {
    #[inline(always)]
    pub(super) fn new(
        header: &'a Header,
        layer: Layer<'a>,
        buffers: Buffers<'a>,
        earlier: Unfinished<'a>,
    ) -> Self {
        Sweep { header, layer, buffers, earlier, of: PhantomData }
    }

    /// Sorted times come in runs within one segment, which need no lookup. Where there is no run, the
    /// times are looked up: a few of them if a run has just ended, and otherwise all that are left.
    #[inline(always)]
    fn body<L: Lanes>(&mut self, formula: Formula) -> bool {
        if PIPELINED && !gains_from_pipelining(formula.shape) {
            return false;
        }
        let (count, mut at, mut covered) = (self.buffers.times.len(), 0, true);
        while at < count {
            let run_end = if PIPELINED { at } else { self.run_from::<Twin<L>>(at, formula) };
            at = if run_end > at { count.min(run_end + Twin::<L>::WIDTH) } else { count };
            covered &= self.write_cells::<Twin<L>>(run_end..at);
            // The hyperbolic basis is one long chain, so two vectors go through it together.
            if formula.shape.basis() == Basis::Hyperbolic {
                self.look_up::<Twin<L>>(run_end..at, formula);
            } else {
                self.look_up::<L>(run_end..at, formula);
            }
        }
        covered
    }

    /// Goes on for as long as the times stay in the first one's segment. Returns where that ends.
    #[inline(always)]
    fn run_from<L: Lanes>(&mut self, start: usize, formula: Formula) -> usize {
        let Buffers { times, pairs, .. } = &mut self.buffers;
        let found = self.layer.table.find(times.get(start).copied().unwrap_or_default());
        let from = L::splat(self.layer.table.start(found).max(self.header.earliest));
        let to = L::splat(found.end.min(self.header.latest));
        let (segment, anchor_log) = (found.splat::<L>(), L::splat(self.layer.anchor_log(found)));
        let mut end = start;
        for mut vector in vectors::<L>(times, pairs, start..times.len()) {
            let time = L::load(vector.times);
            if !L::all(L::both(from.at_most(time), time.less(to))) {
                break;
            }
            vector.store(Q::read(formula, &segment, anchor_log, time));
            end += L::WIDTH;
        }
        end
    }

    /// Returns whether the curve covers the times. In a loop of their own, cells are ready when needed.
    #[inline(always)]
    fn write_cells<L: Lanes>(&mut self, range: Range<usize>) -> bool {
        // Copies, so that the compiler need not read them again after each store.
        let (grid, earliest, latest) = (
            self.layer.table.form.grid,
            L::splat(self.header.earliest),
            L::splat(self.header.latest),
        );
        let times =
            self.buffers.times.get(range.clone()).unwrap_or_default().chunks_exact(L::WIDTH);
        let mut covered = earliest.at_most(latest);
        for (times, cells) in times.zip(part(self.buffers.cells, range).chunks_exact_mut(L::WIDTH))
        {
            let time = L::load(times);
            covered = L::both(covered, L::both(earliest.at_most(time), time.at_most(latest)));
            grid.cells(time).store(cells);
        }
        L::all(covered)
    }

    #[inline(always)]
    fn look_up<L: Lanes>(&mut self, range: Range<usize>, formula: Formula) {
        let Buffers { times, cells, pairs } = &mut self.buffers;
        let (layer, finder) = (self.layer, self.layer.table.finder());
        let cells = part(cells, range.clone()).chunks_exact(L::WIDTH);
        let work = cells.zip(vectors::<L>(times, pairs, range.clone()));
        if !PIPELINED {
            for (cells, vector) in work {
                Self::read::<L>(
                    &layer,
                    formula,
                    &finder.find_lanes::<L>(cells, vector.times),
                    vector,
                );
            }
            return;
        }
        let Unfinished { size, out } = &mut self.earlier;
        let work = work.zip(part(out, range).chunks_exact_mut(L::WIDTH));
        match size {
            Size::Small => Self::overlap::<L>(&layer, formula, Size::Small, work),
            Size::Moderate => Self::overlap::<L>(&layer, formula, Size::Moderate, work),
        }
    }

    #[inline(always)]
    fn overlap<'w, L: Lanes>(
        layer: &Layer<'_>,
        formula: Formula,
        size: Size,
        work: impl Iterator<Item = ((&'w [f64], Vector<'w>), &'w mut [f64])>,
    ) {
        let finder = layer.table.finder();
        for ((cells, vector), out) in work {
            let (found, discounts) =
                (finder.find_lanes::<L>(cells, vector.times), size.discount::<L>(vector.load()));
            Self::read::<L>(layer, formula, &found, vector);
            discounts.store(out);
        }
    }

    #[inline(always)]
    fn read<L: Lanes>(
        layer: &Layer<'_>,
        formula: Formula,
        found: &[&Segment; 2 * GROUP],
        mut vector: Vector<'_>,
    ) {
        let anchor_log = L::from_fn(|lane| layer.anchor_log(found[lane]));
        vector.store(Q::read(formula, &Segment::gather(found), anchor_log, L::load(vector.times)));
    }

    /// Reads again the times that are in a last segment with a shape of its own.
    #[inline(always)]
    fn decay<L: Lanes>(&mut self, last: &Segment) {
        let (formula, anchor_log) =
            (self.layer.table.decay(), L::splat(self.layer.anchor_log(last)));
        for mut vector in vectors::<L>(self.buffers.times, &mut self.buffers.pairs, 0..BLOCK) {
            let (time, anchor) = (L::load(vector.times), L::splat(last.anchor));
            if L::any(anchor.at_most(time)) {
                let pair = Q::read(formula, &last.splat(), anchor_log, time.greater(anchor));
                vector.store(select(anchor.at_most(time), pair, vector.load()));
            }
        }
    }
}

/// One vector of times, and of the pairs at them.
struct Vector<'a> {
    times: &'a [f64],
    pairs: Pairs<'a>,
}

impl Vector<'_> {
    #[inline(always)]
    fn load<L: Lanes>(&self) -> [L; 2] {
        [L::load(self.pairs[0]), L::load(self.pairs[1])]
    }

    #[inline(always)]
    fn store<L: Lanes>(&mut self, pair: [L; 2]) {
        pair[0].store(self.pairs[0]);
        pair[1].store(self.pairs[1]);
    }
}

/// Each whole vector in a range of a block.
#[inline(always)]
fn vectors<'a, L: Lanes>(
    times: &'a [f64],
    pairs: &'a mut Pairs<'_>,
    range: Range<usize>,
) -> impl Iterator<Item = Vector<'a>> {
    let range = range.start..range.end.min(times.len());
    let [first, second] = pairs;
    let pairs = part(first, range.clone())
        .chunks_exact_mut(L::WIDTH)
        .zip(part(second, range.clone()).chunks_exact_mut(L::WIDTH));
    let times = times.get(range).unwrap_or_default().chunks_exact(L::WIDTH);
    times.zip(pairs).map(|(times, (first, second))| Vector { times, pairs: [first, second] })
}

#[inline(always)]
fn part(buffer: &mut [f64], range: Range<usize>) -> &mut [f64] {
    buffer.get_mut(range).unwrap_or_default()
}

#[inline(always)]
fn select<L: Lanes>(mask: L::Mask, yes: [L; 2], no: [L; 2]) -> [L; 2] {
    [L::select(mask, yes[0], no[0]), L::select(mask, yes[1], no[1])]
}
