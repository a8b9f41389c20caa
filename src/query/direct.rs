//! Discount factors with no scratch, for the batches that gain nothing from a search: a short one, one on a table that is too
//! large, and one that is sorted so densely that it comes in runs within a segment.
//!
//! Finding rows by cells keeps the integer units busy, and exponentials the floating-point ones. So one loop reads each vector
//! while it finishes the one before.

use super::locate::{InCells, Inside, Located};
use super::search::MOST_ROWS;
use super::stride::{BLOCK, STRIDE, Stride, starts_in_order};
use crate::curve::layout::Layer;
use crate::math::exp::{MODERATE, exp_moderate, within};
use crate::math::lanes::{Lanes, Twin};
use crate::segment::{Formula, for_formula};
use crate::vector::Kernel;

/// The longest batch for which this is quicker than a search.
const SHORT: usize = 128;

/// It gives nothing unless it has filled every slot, which takes ordinary times, on a line or a cubic.
pub(super) struct Direct<'a> {
    /// The curve's only layer.
    pub(super) layer: &'a Layer<'a>,
    pub(super) times: &'a [f64],
    pub(super) out: &'a mut [f64],
}

impl Direct<'_> {
    #[inline(always)]
    pub(super) fn suits(first: &Layer<'_>, times: &[f64]) -> bool {
        // The middle of a batch is more typical than its start, where pillars are crowded.
        let strides: &[Stride] = times.as_chunks().0;
        let Some(middle) = strides.get(strides.len() / 2) else { return false };
        let is_dense =
            || middle.is_sorted() && middle[STRIDE - 1] < first.table.find(middle[0]).end;
        first.header.is_one_formula()
            && (times.len() <= SHORT || first.table.rows.len() > MOST_ROWS || is_dense())
    }
}

impl Kernel for Direct<'_> {
    type Output = Option<()>;
    const TAKES_EIGHT_LANES: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Option<()> {
        let Direct { layer, times, out } = self;
        let mut done = 0;
        while done < times.len() {
            // The last stride overlaps the one before it.
            let start = done.min(times.len().checked_sub(STRIDE)?);
            let (strides, out) = (times.get(start..)?.as_chunks().0, out.get_mut(start..)?);
            let filled = for_formula!(layer.table.body(), formula => fill_some::<L>(layer, formula, strides, out), else None)?;
            done = start + STRIDE * filled;
        }
        Some(())
    }
}

/// Fills a run and the stride in which it ends, or else a block. Returns how many strides that is.
#[inline(always)]
fn fill_some<L: Lanes>(
    layer: &Layer<'_>,
    formula: Formula<true>,
    times: &[Stride],
    out: &mut [f64],
) -> Option<usize> {
    let is_sorted = starts_in_order(times.first()?);
    let run = if is_sorted { fill_run::<L::Wide>(layer, formula, times, out)? } else { 0 };
    let end = times.len().min(if run > 0 { run + 1 } else { BLOCK });
    if run < end {
        let (times, out) = (times.get(run..end)?, out.get_mut(STRIDE * run..)?);
        // Eight lanes at a time are enough to hide the wait for each row.
        if const { L::WIDTH < 8 } {
            fill_by_cells::<Twin<L>>(layer, formula, times, out)?;
        } else {
            fill_by_cells::<L>(layer, formula, times, out)?;
        }
    }
    Some(end)
}

/// Goes on for as long as the times stay in the first one's segment. Returns how many whole strides do.
#[inline(always)]
fn fill_run<L: Lanes>(
    layer: &Layer<'_>,
    formula: Formula<true>,
    times: &[Stride],
    out: &mut [f64],
) -> Option<usize> {
    let found = layer.table.find(times.first()?[0]);
    let (segment, span, mut count) =
        (found.splat::<L>(), Inside::of(layer.header, layer, found), 0);
    for (times, slots) in
        times.as_flattened().chunks_exact(L::WIDTH).zip(out.chunks_exact_mut(L::WIDTH))
    {
        if !L::all(span.has(L::load(times))) {
            break;
        }
        finish(formula.scale_and_rise(&segment, L::load(times)), slots)?;
        count += L::WIDTH;
    }
    Some(count / STRIDE)
}

#[inline(always)]
fn fill_by_cells<L: Lanes>(
    layer: &Layer<'_>,
    formula: Formula<true>,
    times: &[Stride],
    out: &mut [f64],
) -> Option<()> {
    let mut cells = InCells::new(layer, times);
    cells.find::<L>(layer.header)?;
    let (mut times, mut slots) =
        (times.as_flattened().chunks_exact(L::WIDTH).enumerate(), out.chunks_exact_mut(L::WIDTH));
    let mut waiting = formula.scale_and_rise(&cells.rows::<L>(0)?.0, L::load(times.next()?.1));
    for (vector, times) in times {
        let segments = cells.rows::<L>(vector)?.0;
        finish(waiting, slots.next()?)?;
        waiting = formula.scale_and_rise(&segments, L::load(times));
    }
    finish(waiting, slots.next()?)
}

#[inline(always)]
fn finish<L: Lanes>([scale, rise]: [L; 2], slots: &mut [f64]) -> Option<()> {
    within(rise, MODERATE).then_some(())?;
    (scale * exp_moderate(rise.negated())).store(slots);
    Some(())
}
