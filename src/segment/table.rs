//! A run of segments from time 0 to infinity with its index: all that evaluation reads.

use super::index::Grid;
use super::{Formula, Segment, Shape, Terms};
use crate::math::lanes::{GROUP, Lanes};

/// The fixed-size part of a table.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Form {
    pub(crate) grid: Grid,
    /// The table's forward is 0 from this time on. Infinite, unless a path continues the curve.
    pub(crate) cap: f64,
    pub(crate) sigma: f64,
    /// The speed of the last interval if that has [`Shape::DECAY`], and otherwise 0.
    pub(crate) decay: f64,
    /// A position in [`Shape::ALL`].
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

/// What a lookup gives for something that is not a time. Callers replace the result by NaN.
static NOWHERE: Segment =
    Segment { anchor: 0.0, discount: 0.0, c: [0.0; 3], rate: 0.0, damping: 0.0, end: 0.0 };

/// A row's number and its segment.
pub(crate) type Found<'a> = (usize, &'a Segment);

impl<'a> Table<'a> {
    #[inline(always)]
    pub(crate) fn shape(&self) -> Shape {
        Shape::ALL[self.form.shape as usize % Shape::ALL.len()]
    }

    #[inline(always)]
    pub(crate) fn paired(&self) -> bool {
        self.form.pieces == 2
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &'a Segment {
        self.rows.get(row).unwrap_or(&NOWHERE)
    }

    /// The time at which a row takes over.
    #[inline(always)]
    pub(crate) fn start(&self, row: usize) -> f64 {
        self.row(row.wrapping_sub(1)).end
    }

    /// The node at which a row is anchored.
    #[inline(always)]
    pub(crate) fn node(&self, row: usize) -> usize {
        if self.paired() { row.div_ceil(2) } else { row }
    }

    /// The formula of a segment, for a table whose own shape is `shape`.
    #[inline(always)]
    pub(crate) fn formula_as(&self, shape: Shape, segment: &Segment) -> Formula {
        if self.decays() && segment.end == f64::INFINITY { self.decay() } else { self.body(shape) }
    }

    #[inline(always)]
    pub(crate) fn formula(&self, segment: &Segment) -> Formula {
        self.formula_as(self.shape(), segment)
    }

    #[inline(always)]
    pub(crate) fn decays(&self) -> bool {
        self.form.decay > 0.0
    }

    #[inline(always)]
    pub(crate) fn body(&self, shape: Shape) -> Formula {
        Formula { shape, sigma: self.form.sigma }
    }

    #[inline(always)]
    pub(crate) fn decay(&self) -> Formula {
        Formula { shape: Shape::DECAY, sigma: self.form.decay }
    }

    /// The segment that holds `time`; on a boundary, the one that starts there.
    #[inline(always)]
    pub(crate) fn find(&self, time: f64) -> Found<'a> {
        self.find_keyed(self.keys(time), time, self.paired(), self.form.grid.crowded != 0)
    }

    /// The segment that holds the times just before `time`.
    pub(crate) fn find_before(&self, time: f64) -> Found<'a> {
        self.find(time.next_down().max(0.0))
    }

    #[inline(always)]
    fn keys<L: Lanes>(&self, times: L) -> L {
        (times + L::splat(self.form.grid.offset)).lesser(L::splat(self.form.grid.last_key))
    }

    #[inline(always)]
    fn find_keyed(&self, key: f64, time: f64, paired: bool, crowded: bool) -> Found<'a> {
        let cell = self.form.grid.cell(key);
        let Some(&first) = self.cells.get(cell) else { return (0, &NOWHERE) };
        let first = if crowded { self.bisect(cell, time) } else { usize::from(first) };
        let past = |segment: &Segment| usize::from(time >= segment.end);
        if paired {
            let Some(rows) = self.rows.get(first..first + 4) else { return (0, &NOWHERE) };
            let interval = 2 * past(&rows[1]);
            let step = interval + past(&rows[interval]);
            (first + step, &rows[step])
        } else {
            let Some(rows) = self.rows.get(first..first + 2) else { return (0, &NOWHERE) };
            let step = past(&rows[0]);
            (first + step, &rows[step])
        }
    }

    /// The first row of the interval that holds `time`, or of the one before.
    #[inline(never)]
    fn bisect(&self, cell: usize, time: f64) -> usize {
        let shift = usize::from(self.paired());
        let interval =
            |cell: usize| self.cells.get(cell).map_or(0, |row| usize::from(*row) >> shift);
        let (mut low, mut high) = (interval(cell), interval(cell + 1));
        while high > low + 1 {
            let middle = (low + high) / 2;
            if time >= self.start(middle << shift) { low = middle } else { high = middle }
        }
        low << shift
    }

    /// [`Table::find`] for each lane.
    #[inline(always)]
    pub(crate) fn find_lanes<L: Lanes>(&self, times: L) -> ([usize; GROUP], [&'a Segment; GROUP]) {
        let (mut at, mut keys) = ([0.0; GROUP], [0.0; GROUP]);
        times.store(&mut at);
        self.keys(times).store(&mut keys);
        let (mut rows, mut segments) = ([0; GROUP], [&NOWHERE; GROUP]);
        macro_rules! each_lane {
            ($paired:expr, $crowded:expr) => {
                for lane in 0..L::WIDTH {
                    (rows[lane], segments[lane]) =
                        self.find_keyed(keys[lane], at[lane], $paired, $crowded);
                }
            };
        }
        match (self.paired(), self.form.grid.crowded != 0) {
            (false, false) => each_lane!(false, false),
            (true, false) => each_lane!(true, false),
            (paired, true) => each_lane!(paired, true),
        }
        (rows, segments)
    }

    /// The terms of one segment a lane, any of which may be the decaying last one.
    #[inline(always)]
    pub(crate) fn terms_of<L: Lanes>(
        &self,
        shape: Shape,
        segments: &[&Segment],
        times: L,
    ) -> Terms<L> {
        let body = self.body(shape).terms(&Segment::gather(segments), times);
        let Some((last, in_last)) = self.decaying_lanes(times) else { return body };
        let tail = self.decay().terms(&last.splat(), times);
        Terms {
            scale: L::select(in_last, tail.scale, body.scale),
            rise: L::select(in_last, tail.rise, body.rise),
        }
    }

    /// The last segment and the lanes that are in it, if it decays and any are.
    #[inline(always)]
    pub(crate) fn decaying_lanes<L: Lanes>(&self, times: L) -> Option<(&'a Segment, L::Mask)> {
        if !self.decays() {
            return None;
        }
        let last = self.rows.last()?;
        let in_last = L::splat(last.anchor).at_most(times);
        L::any(in_last).then_some((last, in_last))
    }

    /// The terms at one time.
    #[inline(always)]
    pub(crate) fn terms(&self, time: f64) -> Terms<f64> {
        let time = time.lesser(self.form.cap);
        let (_, segment) = self.find(time);
        match (self.form.shape, self.decays()) {
            (0, false) => self.body(Shape::ALL[0]).terms(segment, time),
            (1, false) => self.body(Shape::ALL[1]).terms(segment, time),
            _ => any_terms(self.form, segment, time),
        }
    }

    /// The forward at `time`, by the segment given.
    pub(crate) fn forward_in(&self, segment: &Segment, time: f64) -> f64 {
        self.formula(segment).forward(segment, time)
    }

    pub(crate) fn forward(&self, time: f64) -> f64 {
        if time < self.form.cap { self.forward_in(self.find(time).1, time) } else { 0.0 }
    }

    /// The limit of the forward from the left.
    pub(crate) fn forward_before(&self, time: f64) -> f64 {
        if time <= self.form.cap { self.forward_in(self.find_before(time).1, time) } else { 0.0 }
    }
}

/// Kept apart so that the common shapes' scalar call stays short.
#[inline(never)]
fn any_terms(form: &Form, segment: &Segment, time: f64) -> Terms<f64> {
    Table { form, rows: &[], cells: &[] }.formula(segment).terms(segment, time)
}
