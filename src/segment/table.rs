//! A run of segments from time 0 to infinity with its index: all that evaluation reads.

use super::index::{Finder, Grid, NOWHERE};
use super::{Formula, Segment, Shape};
use crate::error::{Certain, SAME_TIME};
use bytemuck::Contiguous;

/// The fixed-size part of a table.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Form {
    pub(crate) grid: Grid,
    /// The table's forward is 0 from this time on. Infinite, unless a path continues the curve.
    pub(crate) cap: f64,
    pub(crate) sigma: f64,
    /// The speed of the last interval if that has [`Shape::DECAY`], and otherwise 0.
    pub(crate) decay: f64,
    /// The number of a [`Shape`].
    pub(crate) shape: u32,
    /// Rows to an interval: 1 or 2. A second piece may be empty.
    pub(crate) pieces: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub(crate) form: &'a Form,
    pub(crate) rows: &'a [Segment],
    pub(crate) cells: &'a [u16],
}

impl<'a> Table<'a> {
    #[inline(always)]
    pub(crate) fn shape(&self) -> Shape {
        Shape::from_integer(self.form.shape).certain_or(Shape::LineLog)
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &'a Segment {
        self.rows.get(row).unwrap_or(&NOWHERE)
    }

    /// The number of a segment that a lookup found.
    #[inline(always)]
    pub(crate) fn number(&self, segment: &Segment) -> usize {
        core::ptr::from_ref(segment).addr().wrapping_sub(self.rows.as_ptr().addr())
            / size_of::<Segment>()
    }

    /// The time at which a segment takes over.
    #[inline(always)]
    pub(crate) fn start(&self, segment: &Segment) -> f64 {
        self.row(self.number(segment).wrapping_sub(1)).end
    }

    /// The node at which a segment is anchored.
    #[inline(always)]
    pub(crate) fn node(&self, segment: &Segment) -> usize {
        self.node_of(self.number(segment))
    }

    #[inline(always)]
    pub(crate) fn node_of(&self, row: usize) -> usize {
        (row + self.second_pieces()) >> self.second_pieces()
    }

    /// 1 if each interval has a second piece, and otherwise 0.
    #[inline(always)]
    pub(crate) fn second_pieces(&self) -> usize {
        (self.form.pieces >> 1 & 1) as usize
    }

    #[inline(always)]
    pub(crate) fn formula(&self, segment: &Segment) -> Formula {
        if self.is_decay(segment) { self.decay() } else { self.body() }
    }

    #[inline(always)]
    pub(crate) fn is_decay(&self, segment: &Segment) -> bool {
        self.form.decay > 0.0 && segment.end == f64::INFINITY
    }

    /// The last segment, if it has a shape of its own.
    #[inline(always)]
    pub(crate) fn decaying(&self) -> Option<&'a Segment> {
        let last = self.rows.get(self.rows.len().wrapping_sub(self.form.pieces as usize));
        last.filter(|last| self.is_decay(last))
    }

    /// The formula of the other segments.
    #[inline(always)]
    pub(crate) fn body(&self) -> Formula {
        Formula { shape: self.shape(), sigma: self.form.sigma }
    }

    #[inline(always)]
    pub(crate) fn decay(&self) -> Formula {
        Formula { shape: Shape::DECAY, sigma: self.form.decay }
    }

    /// The segment that holds `time`; on a boundary, the one that starts there.
    #[inline(always)]
    pub(crate) fn find(&self, time: f64) -> &'a Segment {
        self.finder().find(self.form.grid.cell(time), time.to_bits())
    }

    #[inline(always)]
    pub(crate) fn finder(&self) -> Finder<'a> {
        let (earlier, later) = match self.rows {
            [] => (self.rows, self.rows),
            [earlier @ .., _] => (earlier, &self.rows[1..]),
        };
        Finder { cells: self.cells, earlier, later }
    }

    /// Each segment that a period passes through before the cap, with the times it enters and leaves.
    pub(crate) fn parts(
        self,
        start: f64,
        end: f64,
    ) -> impl Iterator<Item = (&'a Segment, f64, f64)> {
        let end = end.min(self.form.cap);
        let onward = self.rows.iter().skip(self.number(self.find(start)));
        onward
            .map(move |segment| (segment, self.start(segment).max(start), segment.end.min(end)))
            .take_while(move |(_, from, _)| *from < end)
            .filter(|(_, from, to)| from < to)
    }

    /// The forward at `time`, by the segment given.
    pub(crate) fn forward_in(&self, segment: &Segment, time: f64) -> f64 {
        self.formula(segment).forward(segment, time)
    }

    pub(crate) fn forward(&self, time: f64) -> f64 {
        if time < self.form.cap { self.forward_in(self.find(time), time) } else { 0.0 }
    }

    /// What the forward jumps by at `time`, or at a boundary that only rounding keeps from it.
    pub(crate) fn jump(&self, time: f64) -> f64 {
        let segment = self.find(time);
        let nearer = |a: f64, b: f64| if (a - time).abs() <= (b - time).abs() { a } else { b };
        let boundary = nearer(nearer(self.start(segment), segment.end), self.form.cap);
        if (boundary - time).abs() > SAME_TIME || boundary > self.form.cap {
            return 0.0;
        }
        let before = self.find(boundary.next_down().max(0.0));
        self.forward(boundary) - self.forward_in(before, boundary)
    }
}
