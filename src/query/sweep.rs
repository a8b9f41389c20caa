//! The kernel's second loop: reading a quantity from the rows that the first has found.

use super::locate::{InCells, InColumns, InOneRow, Inside, Located, Searched, Shortcuts};
use super::quantity::Quantity;
use super::stride::{BLOCK, Pairs, STRIDE, Stride, starts_in_order};
use crate::curve::layout::{Header, Layer};
use crate::math::lanes::{Lanes, Twin};
use crate::segment::table::Table;
use crate::segment::{Formula, Segment, for_formula};
use crate::vector::{Backend, Kernel};
use core::marker::PhantomData;

/// Writes a quantity at times whose rows have been found.
struct Read<'a, Q, R> {
    table: &'a Table<'a>,
    located: &'a R,
    times: &'a [Stride],
    pairs: Pairs<'a>,
    of: PhantomData<Q>,
}

impl<Q: Quantity, R: Located> Kernel for Read<'_, Q, R> {
    type Output = Option<()>;
    const TAKES_EIGHT_LANES: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(mut self) -> Option<()> {
        if const { L::WIDTH < R::FEWEST_LANES } {
            return None;
        }
        // A formula is one long chain, so two vectors go through it together.
        for_formula!(self.table.body(), formula => self.each::<Twin<L>, _>(formula))
    }
}

impl<Q: Quantity, R: Located> Read<'_, Q, R> {
    #[inline(always)]
    fn each<L: Lanes, const COMMON: bool>(&mut self, formula: Formula<COMMON>) -> Option<()> {
        for (index, mut vector) in vectors::<L>(self.times, &mut self.pairs).enumerate() {
            let (segments, anchor_logs) = self.located.rows::<L>(index)?;
            vector.store(Q::read(formula, &segments, anchor_logs, vector.time()));
        }
        Some(())
    }
}

/// Writes one layer's quantity at each time of a block. It gives nothing unless the curve covers them all: a layer is read no later
/// than its cap, but the last has none, and so sees every bad time.
pub(super) struct Sweep<'a, Q> {
    pub(super) backend: Backend,
    pub(super) header: &'a Header,
    pub(super) layer: &'a Layer<'a>,
    pub(super) shortcuts: Shortcuts<'a>,
    pub(super) times: &'a [Stride],
    pub(super) pairs: Pairs<'a>,
    pub(super) of: PhantomData<Q>,
}

impl<Q: Quantity> Kernel for Sweep<'_, Q> {
    type Output = Option<()>;
    const TAKES_EIGHT_LANES: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(mut self) -> Option<()> {
        let (cap, mut capped) = (self.layer.table.form.cap, None);
        let mut times = self.times;
        if cap < f64::INFINITY {
            let capped = capped.insert([[0.0; STRIDE]; BLOCK]);
            capped
                .iter_mut()
                .zip(times)
                .for_each(|(slots, times)| *slots = times.map(|time| time.lesser(cap)));
            times = capped.get(..times.len()).unwrap_or_default();
        }
        self.body::<L>(times)?;
        if let Some(last) = self.layer.table.decaying() {
            self.decay::<L>(times, last);
        }
        Some(())
    }
}

impl<Q: Quantity> Sweep<'_, Q> {
    /// Sorted times come in runs within one segment, which need no lookup. Where there is no run, the
    /// times are looked up: one stride if a run has just ended, and otherwise all that are left.
    #[inline(always)]
    fn body<L: Lanes>(&mut self, times: &[Stride]) -> Option<()> {
        let mut done = 0;
        while let Some(rest @ [next, ..]) = times.get(done..) {
            let run = if starts_in_order(next) { self.run_from::<L>(rest, done)? } else { 0 };
            let scattered =
                rest.get(run..if run > 0 { rest.len().min(run + 1) } else { rest.len() })?;
            if !scattered.is_empty() {
                self.look_up::<L>(scattered, done + run)?;
            }
            done += run + scattered.len();
        }
        Some(())
    }

    /// Gives nothing unless the curve covers the times.
    #[inline(always)]
    fn look_up<L: Lanes>(&mut self, times: &[Stride], first: usize) -> Option<()> {
        let Shortcuts { tree, columns } = self.shortcuts;
        let Some(tree) = tree.filter(|_| times.len() > 1) else {
            let mut cells = InCells::new(self.layer, times);
            cells.find::<L>(self.header)?;
            return self.read(&cells, times, first);
        };
        let mut searched = Searched::new(self.layer);
        searched.find::<L>(self.header, tree, times)?;
        match columns {
            Some(columns) => self.read(&InColumns(&searched, columns), times, first),
            None => self.read(&searched, times, first),
        }
    }

    #[inline(always)]
    fn read(&mut self, located: &impl Located, times: &[Stride], first: usize) -> Option<()> {
        let [firsts, seconds] = &mut self.pairs;
        let pairs = [firsts.get_mut(first..)?, seconds.get_mut(first..)?];
        self.backend.run(Read::<Q, _> {
            table: &self.layer.table,
            located,
            times,
            pairs,
            of: PhantomData,
        })
    }

    /// Reads for as long as the strides stay in the first time's segment. Returns how many do.
    #[inline(always)]
    fn run_from<L: Lanes>(&mut self, times: &[Stride], first: usize) -> Option<usize> {
        let found = self.layer.table.find(times.first().map_or(0.0, |stride| stride[0]));
        let (span, mut count) = (Inside::<L>::of(self.header, self.layer, found), 0);
        for stride in times {
            let mut inside = span.has(L::load(stride));
            for vector in stride.chunks_exact(L::WIDTH).skip(1) {
                inside = L::both(inside, span.has(L::load(vector)));
            }
            if !L::all(inside) {
                break;
            }
            count += 1;
        }
        if let Some(run @ [_, ..]) = times.get(..count) {
            self.read(&InOneRow(*found, self.layer.anchor_log(found)), run, first)?;
        }
        Some(count)
    }

    /// Reads again the times that are in a last segment with a shape of its own.
    #[inline(always)]
    fn decay<L: Lanes>(&mut self, times: &[Stride], last: &Segment) {
        let (formula, anchor_log) =
            (self.layer.table.decay(), L::splat(self.layer.anchor_log(last)));
        for mut vector in vectors::<L>(times, &mut self.pairs) {
            let (time, anchor) = (vector.time::<L>(), L::splat(last.anchor));
            if L::any(anchor.at_most(time)) {
                let pair = Q::read(formula, &last.splat(), anchor_log, time.greater(anchor));
                vector.store(select(anchor.at_most(time), pair, vector.load()));
            }
        }
    }
}

/// Puts a layer's own quantity with that of the layers before it, if there are any. Returns false if the layers overflow in
/// opposite directions, and so give NaN.
#[inline(always)]
pub(super) fn add_layer<L: Lanes, Q: Quantity>(
    cap: f64,
    times: &[Stride],
    mut own: Pairs<'_>,
    mut totals: Pairs<'_>,
    is_first: bool,
) -> bool {
    let mut numbers = L::splat(0.0).at_most(L::splat(0.0));
    for (own, mut vector) in vectors::<L>(times, &mut own).zip(vectors::<L>(times, &mut totals)) {
        let own =
            select::<L>(own.time::<L>().less(L::splat(cap)), own.load(), Q::past_cap(own.load()));
        let total = if is_first { own } else { Q::combine(vector.load(), own) };
        numbers = L::both(numbers, total[0].at_most(total[0]));
        vector.store(total);
    }
    L::all(numbers)
}

/// One vector of times, and of the pairs at them.
struct Vector<'a> {
    times: &'a [f64],
    pairs: [&'a mut [f64]; 2],
}

impl Vector<'_> {
    #[inline(always)]
    fn time<L: Lanes>(&self) -> L {
        L::load(self.times)
    }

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

/// Each vector of some times, with the pairs at them.
#[inline(always)]
fn vectors<'a, L: Lanes>(
    times: &'a [Stride],
    [firsts, seconds]: &'a mut Pairs<'_>,
) -> impl Iterator<Item = Vector<'a>> {
    let pairs = firsts
        .as_flattened_mut()
        .chunks_exact_mut(L::WIDTH)
        .zip(seconds.as_flattened_mut().chunks_exact_mut(L::WIDTH));
    times
        .as_flattened()
        .chunks_exact(L::WIDTH)
        .zip(pairs)
        .map(|(times, (first, second))| Vector { times, pairs: [first, second] })
}

#[inline(always)]
fn select<L: Lanes>(mask: L::Mask, yes: [L; 2], no: [L; 2]) -> [L; 2] {
    [L::select(mask, yes[0], no[0]), L::select(mask, yes[1], no[1])]
}
