//! The kernel for many times in no order on a [`Simple`] curve.

use super::CurveView;
use super::kernel::{Batch, Size, second_pass, write_cells};
use super::layout::Layer;
use super::simple::Simple;
use crate::math::lanes::{Lanes, Twin};
use crate::segment::table::Table;
use crate::segment::{Segment, Shape, Terms};
use crate::vector::Kernel;

const BLOCK: usize = 256;
type Wide<L> = Twin<Twin<L>>;
type Block = [f64; BLOCK];

/// Lookups keep the integer units busy, and exponentials the floating-point ones. So one loop looks up
/// a block of times while it takes the exponentials of the block before.
///
/// It stops before a block with a bad time or an extreme exponent, and before a partial one.
pub(super) struct Pipeline<'a>(pub(super) Batch<'a>);

impl Pipeline<'_> {
    /// Whether the curve is simple, there are enough times, and a sample of them is not one run that
    /// needs no lookup.
    pub(super) fn suits(curve: &CurveView, times: &[f64]) -> bool {
        let half = times.get(times.len() / 2..).filter(|half| half.len() >= 2 * BLOCK);
        let sample = half.and_then(|half| half.first_chunk::<16>());
        let (Some([first, rest @ ..]), Some(Simple { table, .. })) = (sample, curve.simple())
        else {
            return false;
        };
        let segment = table.find(*first);
        rest.iter().any(|time| !(table.start(segment)..segment.end).contains(time))
    }
}

impl Kernel for Pipeline<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<L: Lanes>(self) -> usize {
        let Batch { curve, times, out } = self.0;
        let Some(Layer { header, table, .. }) = curve.layers().next().filter(|_| L::WIDTH > 1)
        else {
            return 0;
        };
        let (mut stage, mut nowhere) = (
            Stage { cells: [0.0; BLOCK], scales: [0.0; BLOCK], rises: [0.0; BLOCK] },
            [0.0; BLOCK],
        );
        let (mut size, mut done) = (Size::Small, 0);
        while let Some((before, after)) = out.split_at_mut_checked(done) {
            let pending = before.last_chunk_mut().unwrap_or(&mut nowhere);
            let block = times
                .map_or(Some(&*after), |times| times.get(done..))
                .and_then(|rest| rest.first_chunk());
            let Some(block) = block
                .filter(|block| write_cells::<Twin<L>>(header, &table, *block, &mut stage.cells))
            else {
                second_pass::<L>(size, &stage.scales, &stage.rises, pending);
                break;
            };
            // Each shape and size gets a loop of its own.
            macro_rules! advance {
                ($($shape:literal)*) => {
                    match (table.form.shape, size) {
                        $(
                            ($shape, Size::Small) => stage.advance::<L>(&table, Shape::ALL[$shape], Size::Small, block, pending),
                            ($shape, _) => stage.advance::<L>(&table, Shape::ALL[$shape], Size::Moderate, block, pending),
                        )*
                        _ => Size::Extreme,
                    }
                };
            }
            size = advance!(0 1 2 3);
            if size == Size::Extreme {
                break;
            }
            done += BLOCK;
        }
        done
    }
}

/// The cells of the next block, and the terms of the one before.
struct Stage {
    cells: Block,
    scales: Block,
    rises: Block,
}

impl Stage {
    /// Finishes the terms at hand, whose size is given, and replaces them by those of `times`.
    #[inline(always)]
    fn advance<L: Lanes>(
        &mut self,
        table: &Table<'_>,
        shape: Shape,
        size: Size,
        times: &Block,
        out: &mut Block,
    ) -> Size {
        let (formula, finder) = (table.body(shape), table.finder());
        for vector in 0..BLOCK / L::WIDTH {
            let at = vector * L::WIDTH;
            let found = finder.find_lanes::<L>(&self.cells[at..], &times[at..]);
            let discount = size.discount(L::load(&self.scales[at..]), L::load(&self.rises[at..]));
            let Terms { scale, rise } =
                formula.terms(&Segment::gather(&found), L::load(&times[at..]));
            scale.store(&mut self.scales[at..]);
            rise.store(&mut self.rises[at..]);
            discount.store(&mut out[at..]);
        }
        // Apart from that loop, which has no register to spare.
        let mut largest = Wide::<L>::splat(0.0);
        for rises in self.rises.chunks_exact(Wide::<L>::WIDTH) {
            largest = Wide::load(rises).magnitude().greater(largest);
        }
        Size::of(largest)
    }
}
