//! Shortcuts to a few discount factors on the commonest curves.
//!
//! Successive calls overlap in the processor only as far as their instructions fit in its window, so
//! these are kept short and call nothing. Whatever is unusual they leave to the general code.

use super::CurveView;
use super::kernel::{Batch, covered};
use super::layout::{Header, take_table};
use crate::math::exp::{MODERATE, SMALL, exp_moderate, exp_small, within};
use crate::math::lanes::{GROUP, Lanes, Twin};
use crate::segment::index::NOWHERE;
use crate::segment::table::Table;
use crate::segment::{Segment, Shape, Terms};
use crate::vector::{self, Kernel};

/// A curve that is one layer, and polynomial from end to end.
#[derive(Clone, Copy)]
pub(crate) struct Simple<'a> {
    pub(crate) header: &'a Header,
    pub(crate) table: Table<'a>,
}

impl CurveView {
    /// A target with one lane is likely to be short of flash, and does without the shortcuts.
    #[inline(always)]
    pub(super) fn simple(&self) -> Option<Simple<'_>> {
        let (header, table) = take_table(&mut &self.0)?;
        (cfg!(vectorised) && header.is_whole(&self.0) && header.simple_end != 0)
            .then_some(Simple { header, table })
    }
}

impl Simple<'_> {
    /// Gives nothing for a bad time, a crowded cell or an extreme exponent.
    #[inline(always)]
    pub(crate) fn discount(self, time: f64) -> Option<f64> {
        // Times order as their bits do, and a negative one or a NaN has more than any.
        let bits = time.to_bits();
        if bits < self.header.earliest.to_bits() || bits >= self.header.simple_end {
            unusual();
            return None;
        }
        let segment = self.table.finder().find_uncrowded(self.table.form.grid.cell(time), bits)?;
        self.finish(&[segment], time)
    }

    /// The same for one to four times, on the vectors that need no check of the processor.
    #[inline(always)]
    pub(crate) fn discounts<const N: usize>(self, times: [f64; N]) -> Option<[f64; N]> {
        if N == 1 {
            self.discount(times[0]).map(|discount| [discount; N])
        } else {
            vector::run_inline(Tiny(self, times))
        }
    }

    #[inline(always)]
    fn vector<L: Lanes>(self, times: &[f64]) -> Option<L> {
        let (time, mut cells, mut found) = (L::load(times), [0.0; GROUP], [&NOWHERE; GROUP]);
        if !L::all(covered(self.header, time)) {
            return None;
        }
        self.table.form.grid.cells(time).store(&mut cells);
        for lane in 0..L::WIDTH {
            found[lane] = self
                .table
                .finder()
                .find_uncrowded(cells[lane].to_bits() as usize, times[lane].to_bits())?;
        }
        self.finish(&found, time)
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, found: &[&Segment], time: L) -> Option<L> {
        let segments = Segment::gather(found);
        discount(match self.table.form.shape {
            0 => self.table.body(Shape::ALL[0]).terms(&segments, time),
            1 => self.table.body(Shape::ALL[1]).terms(&segments, time),
            other => {
                unusual();
                self.table
                    .body(if other == 2 { Shape::ALL[2] } else { Shape::ALL[3] })
                    .terms(&segments, time)
            }
        })
    }
}

#[inline(always)]
fn discount<L: Lanes>(Terms { scale, rise }: Terms<L>) -> Option<L> {
    // The exponential needs the square anyway.
    if L::all((rise * rise).at_most(L::splat(SMALL * SMALL))) {
        return Some(scale * exp_small(rise.negated()));
    }
    unusual();
    within(rise, MODERATE).then_some(scale * exp_moderate(rise.negated()))
}

/// Has the compiler put the path that calls this out of the way of the others.
#[cold]
pub(crate) fn unusual() {}

struct Tiny<'a, const N: usize>(Simple<'a>, [f64; N]);

impl<const N: usize> Kernel for Tiny<'_, N> {
    type Output = Option<[f64; N]>;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Option<[f64; N]> {
        let (times, mut out): ([f64; GROUP], _) =
            (core::array::from_fn(|lane| self.1[lane.min(N - 1)]), [0.0; GROUP]);
        match (L::WIDTH, N) {
            (2, 2) => self.0.vector::<L>(&times)?.store(&mut out),
            (2, 3 | 4) => self.0.vector::<Twin<L>>(&times)?.store(&mut out),
            _ => return None,
        }
        out.first_chunk().copied()
    }
}

/// One vector at a time, with no scratch. The last vector overlaps the one before it.
pub(super) struct Few<'a>(pub(super) Batch<'a>);

impl Kernel for Few<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self) -> usize {
        let Batch { curve, times, out } = self.0;
        let (Some(simple), Some(end)) = (curve.simple(), out.len().checked_sub(L::WIDTH)) else {
            return 0;
        };
        // It is worked out first, because the others may overwrite its times.
        let Some(last) = times.unwrap_or(out).get(end..end + L::WIDTH) else { return 0 };
        let Some(last) = simple.vector::<L>(last) else { return 0 };
        let mut done = 0;
        while done < end {
            let Some(given) = times.unwrap_or(out).get(done..done + L::WIDTH) else { return done };
            let (Some(discounts), Some(slots)) =
                (simple.vector::<L>(given), out.get_mut(done..done + L::WIDTH))
            else {
                return done;
            };
            discounts.store(slots);
            done += L::WIDTH;
        }
        last.store(&mut out[end..]);
        out.len()
    }
}
