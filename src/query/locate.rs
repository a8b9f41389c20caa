//! The kernel's first loop: the row of each time.
//!
//! A small table is [searched](super::search), where the processor is good at that. Otherwise this loop finds only each time's cell
//! of the index. The step from there to the row takes integer work, which overlaps with reading it.
#![allow(unsafe_code)]

use super::columns::Columns;
use super::search::{Doubt, RowNumbers, TOGETHER, Tree};
use super::stride::{BLOCK, STRIDE, Stride};
use crate::curve::layout::{Header, Layer};
use crate::interpolation::node::Node;
use crate::math::lanes::Lanes;
use crate::segment::Segment;
use crate::segment::index::Finder;

/// What makes a layer quicker to read at many times.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortcuts<'a> {
    pub(super) tree: Option<&'a Tree>,
    pub(super) columns: Option<&'a Columns>,
}

/// The rows of a block's times.
pub(super) trait Located {
    /// No narrower back end finds rows this way, and so none needs the code to read them.
    const FEWEST_LANES: usize = 1;

    /// For each vector of the times, its segments and `Y` at their anchors. The compiler drops the loads that go unused.
    fn rows<L: Lanes>(&self, vector: usize) -> Option<(Segment<L>, L)>;
}

/// Each number is that of a row of the layer, and each such row has its node.
pub(super) struct Searched<'a> {
    layer: &'a Layer<'a>,
    numbers: heapless::Vec<RowNumbers, BLOCK>,
}

impl<'a> Searched<'a> {
    #[inline(always)]
    pub(super) fn new(layer: &'a Layer<'a>) -> Self {
        Searched { layer, numbers: heapless::Vec::new() }
    }

    /// Gives nothing unless the curve covers every time.
    #[inline(always)]
    pub(super) fn find<L: Lanes>(
        &mut self,
        header: &Header,
        tree: &Tree,
        times: &[Stride],
    ) -> Option<()> {
        let Layer { table, nodes, .. } = self.layer;
        // The last interval has no second piece, and so no time is in that row.
        let last = table.rows.len().checked_sub(1 + table.second_pieces())?;
        (table.node_of(last) < nodes.len()).then_some(())?;
        for strides in times.chunks(TOGETHER) {
            let searched = match strides.as_array() {
                Some(whole) => tree.rows::<L::Keys>(whole, last as u32),
                None => tree.rows::<L::Keys>(&[*strides.first()?; TOGETHER], last as u32),
            };
            let numbers = match searched {
                (numbers, Doubt::None) => numbers,
                (numbers, doubt) => one_by_one(
                    header,
                    self.layer,
                    strides,
                    last,
                    (doubt == Doubt::Early).then_some(numbers),
                )?,
            };
            self.numbers.push(numbers[0]).ok()?;
            self.numbers.push(numbers[1]).ok()?;
        }
        Some(())
    }
}

/// For the strides that a search cannot place. `early` has rows that are no later than the times' own, if any are known.
#[cold]
#[inline(never)]
fn one_by_one(
    header: &Header,
    layer: &Layer<'_>,
    strides: &[Stride],
    last: usize,
    early: Option<[RowNumbers; TOGETHER]>,
) -> Option<[RowNumbers; TOGETHER]> {
    let (table, mut numbers) = (&layer.table, early.unwrap_or_default());
    for (number, time) in numbers.as_flattened_mut().iter_mut().zip(strides.as_flattened()) {
        if early.is_some() && *time < table.row(*number as usize).end {
            continue;
        }
        header.covers(*time).then_some(())?;
        *number = table.number(table.find(*time)).min(last) as u32;
    }
    Some(numbers)
}

impl Located for Searched<'_> {
    const FEWEST_LANES: usize = 4;

    #[inline(always)]
    fn rows<L: Lanes>(&self, vector: usize) -> Option<(Segment<L>, L)> {
        let (numbers, Layer { table, nodes, .. }) =
            (part::<L, _>(self.numbers.as_flattened(), vector)?, self.layer);
        // SAFETY: `find` keeps no number after that of a row which the table has.
        let segment = |lane: usize| unsafe { table.rows.get_unchecked(numbers[lane] as usize) };
        // SAFETY: it has also seen that this last row has a node, and so have those before it.
        let node =
            |lane: usize| unsafe { nodes.get_unchecked(table.node_of(numbers[lane] as usize)) };
        Some((Segment::gather(segment), anchor_logs(node)))
    }
}

/// The times of one segment that the curve covers.
pub(super) struct Inside<L>([L; 2]);

impl<L: Lanes> Inside<L> {
    #[inline(always)]
    pub(super) fn of(header: &Header, layer: &Layer<'_>, segment: &Segment) -> Self {
        let from = layer.table.start(segment).greater(header.earliest);
        Inside([L::splat(from), L::splat(segment.end.lesser(header.latest))])
    }

    #[inline(always)]
    pub(super) fn has(&self, time: L) -> L::Mask {
        L::both(self.0[0].at_most(time), time.less(self.0[1]))
    }
}

/// A segment that holds every time, and `Y` at its anchor.
pub(super) struct InOneRow(pub(super) Segment, pub(super) f64);

impl Located for InOneRow {
    #[inline(always)]
    fn rows<L: Lanes>(&self, _: usize) -> Option<(Segment<L>, L)> {
        Some((self.0.splat(), L::splat(self.1)))
    }
}

/// The rows that a search found, read from columns.
pub(super) struct InColumns<'a>(pub(super) &'a Searched<'a>, pub(super) &'a Columns);

impl Located for InColumns<'_> {
    const FEWEST_LANES: usize = 8;

    #[inline(always)]
    fn rows<L: Lanes>(&self, vector: usize) -> Option<(Segment<L>, L)> {
        Some(self.1.pick(part::<L, _>(self.0.numbers.as_flattened(), vector)?))
    }
}

pub(super) struct InCells<'a> {
    layer: &'a Layer<'a>,
    /// Made once, since the compiler would make it again for each vector.
    finder: Finder<'a>,
    times: &'a [Stride],
    cells: heapless::Vec<Stride, BLOCK>,
}

impl<'a> InCells<'a> {
    #[inline(always)]
    pub(super) fn new(layer: &'a Layer<'a>, times: &'a [Stride]) -> Self {
        InCells { layer, finder: layer.table.finder(), times, cells: heapless::Vec::new() }
    }

    /// Gives nothing unless the curve covers every time.
    #[inline(always)]
    pub(super) fn find<L: Lanes>(&mut self, header: &Header) -> Option<()> {
        // Copies, so that the compiler need not read them again after each store.
        let (grid, earliest, latest) =
            (self.layer.table.form.grid, L::splat(header.earliest), L::splat(header.latest));
        let mut covered = earliest.at_most(latest);
        for stride in self.times {
            let mut cells = [0.0; STRIDE];
            for at in (0..STRIDE).step_by(L::WIDTH) {
                let time = L::load(&stride[at..]);
                covered = L::both(covered, L::both(earliest.at_most(time), time.at_most(latest)));
                grid.cells(time).store(&mut cells[at..]);
            }
            self.cells.push(cells).ok()?;
        }
        L::all(covered).then_some(())
    }
}

impl Located for InCells<'_> {
    #[inline(always)]
    fn rows<L: Lanes>(&self, vector: usize) -> Option<(Segment<L>, L)> {
        let (cells, times) = (
            part::<L, _>(self.cells.as_flattened(), vector)?,
            part::<L, _>(self.times.as_flattened(), vector)?,
        );
        let Layer { table, nodes, .. } = self.layer;
        let found = self.finder.find_lanes::<L>(cells, times);
        Some((
            Segment::gather(|lane| found[lane]),
            anchor_logs(|lane| nodes.get(table.node(found[lane])).unwrap_or(&nodes[0])),
        ))
    }
}

#[inline(always)]
fn part<L: Lanes, T>(list: &[T], vector: usize) -> Option<&[T]> {
    list.get(vector * L::WIDTH..)?.get(..L::WIDTH)
}

#[inline(always)]
fn anchor_logs<'a, L: Lanes>(node: impl Fn(usize) -> &'a Node) -> L {
    L::unzip(|lane| node(lane).time_and_log()).1
}
