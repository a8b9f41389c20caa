//! Finding the interval that holds a time, without a search.
//!
//! The top bits of `time + offset` number a cell. Cells are even near time 0 and widen in proportion
//! after it, as tenors do. A cell stores the first interval that reaches it, and is narrow enough to
//! hold one boundary at most, so one comparison finishes the job. Where the table has too few cells
//! for that, it is marked crowded and a cell's boundaries are bisected.

/// How times map to cells.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Grid {
    pub(crate) offset: f64,
    /// The last boundary plus the offset. Later times share its cell.
    pub(crate) last_key: f64,
    first_cell: u64,
    shift: u32,
    pub(crate) crowded: u32,
}

impl Grid {
    /// The cell of `time + offset`, once that is capped at `last_key`.
    #[inline(always)]
    pub(crate) fn cell(&self, key: f64) -> usize {
        key.to_bits().wrapping_shr(self.shift).wrapping_sub(self.first_cell) as usize
    }

    /// Fills the cells for `count` increasing positive boundaries, with `pieces` rows to an interval.
    pub(crate) fn build(
        boundary: impl Fn(usize) -> f64,
        count: usize,
        pieces: usize,
        cells: &mut [u16],
    ) -> Grid {
        let offset = boundary(count / 8);
        let key = |i: usize| (boundary(i) + offset).to_bits();
        // Two keys fall in different cells if the shift leaves a bit in which they differ.
        let closest = (1..count).map(|i| key(i) ^ key(i - 1)).min().unwrap_or(u64::MAX);
        let separating = closest.checked_ilog2().unwrap_or(0).min(52);
        let span = |shift: u32| (key(count - 1) >> shift) - (offset.to_bits() >> shift);
        let mut shift = separating;
        while span(shift) + 2 > cells.len() as u64 {
            shift += 1;
        }
        let grid = Grid {
            offset,
            last_key: f64::from_bits(key(count - 1)),
            first_cell: offset.to_bits() >> shift,
            shift,
            crowded: u32::from(shift > separating || closest == 0),
        };
        let mut filled = 0;
        for i in 0..count {
            let next = grid.cell(f64::from_bits(key(i))) + 1;
            fill_from(cells, filled, next, (i * pieces) as u16);
            filled = next;
        }
        cells[filled] = (count * pieces) as u16;
        grid
    }
}

/// Fills `from..to`, and may fill some way past it: runs are short, and the next one overwrites.
#[inline(always)]
fn fill_from(cells: &mut [u16], from: usize, to: usize, row: u16) {
    match cells[from..].first_chunk_mut::<16>() {
        Some(chunk) if to - from <= 16 => *chunk = [row; 16],
        _ => cells[from..to].fill(row),
    }
}
