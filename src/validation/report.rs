//! One report on a curve: its arbitrage check, fit, smoothness and stability.

use super::walk::{Arc, Forward};
use super::{Arbitrage, Stretch};
use crate::curve::layout::{Layer, LayerMut};
use crate::error::Error;
use crate::options::choice::Choice;
use crate::risk::tape::check_workspace;
use crate::{CurveView, Input};

const BASIS_POINT: f64 = 1e-4;
/// A shift of the forward reaches an interval if it is above this there: a hundredth of the move.
const REACHED: f64 = 1e-6;

/// What to look at before signing a curve off. It covers the curve up to its last pillar or step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[repr(C)]
pub struct Report {
    /// The range of the forward, and how often it is below the floor.
    pub arbitrage: Arbitrage,
    /// The largest difference, in size, between the fitted and the given zero rate at a pillar.
    pub largest_pillar_error: f64,
    /// The largest jump in the forward, in size, counting the one into the extrapolation.
    pub largest_jump: f64,
    /// When that jump is.
    pub largest_jump_time: f64,
    /// The integral of the forward's squared slope. Jumps do not count.
    pub roughness: f64,
    /// The most that the forward moves anywhere when one pillar's zero rate rises by 1 bp.
    pub largest_shift: f64,
    /// The pillar that does that.
    pub largest_shift_pillar: usize,
    /// The most intervals in which such a move of one pillar shifts the forward by over 0.01 bp.
    pub widest_reach: usize,
    /// Always 0.
    reserved: [u64; 8],
}

impl CurveView {
    /// Reports on the curve. Stretches below `floor` are written to `stretches`, as far as they fit.
    ///
    /// Each pillar is moved in turn, in a copy of the curve in the workspace, so the time taken grows
    /// with the square of their number. The workspace has [`workspace_len`](crate::workspace_len) words.
    ///
    /// # Errors
    /// The curve is empty, the workspace is too small or the floor is not finite; or the fit fails
    /// once a pillar has moved.
    ///
    /// ```
    /// use ycurve::{Curve, workspace_len};
    ///
    /// let curve = Curve::<3>::new(&[1.0, 2.0, 3.0], &[0.03, 0.04, 0.045], "input=zero".parse()?)?;
    /// let report = curve.report(0.0, &mut [], &mut [0; workspace_len(3)])?;
    /// assert_eq!((report.arbitrage.stretch_count, report.widest_reach), (0, 2));
    /// assert!((report.largest_jump - 0.02).abs() < 1e-15);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn report(
        &self,
        floor: f64,
        stretches: &mut [Stretch],
        workspace: &mut [u64],
    ) -> Result<Report, Error> {
        check_workspace(self, workspace)?;
        let (start, end) = self.reported_range()?;
        let (mut roughness, mut jump, mut before) =
            (0.0, (0.0, start), self.instantaneous_forward(start));
        let mut note_jump = |size: f64, time: f64| {
            jump = if size.abs() > jump.0 { (size.abs(), time) } else { jump }
        };
        let arbitrage = self.survey(start, end, floor, stretches, &mut |forward, arc| {
            note_jump(arc.from.forward[0] - before, arc.from.time);
            before = arc.to.forward[0];
            roughness += squared_slope(forward, arc);
        })?;
        note_jump(self.instantaneous_forward(end) - before, end);
        let mut report = Report {
            arbitrage,
            largest_pillar_error: self
                .residuals()
                .fold(0.0, |most, residual| residual.abs().max(most)),
            largest_jump: jump.0,
            largest_jump_time: jump.1,
            roughness,
            largest_shift: 0.0,
            largest_shift_pillar: 0,
            widest_reach: 0,
            reserved: [0; 8],
        };
        let moved = CurveView::wrap_mut(workspace);
        for pillar in 0..self.pillar_count() {
            moved.0[..self.words().len()].copy_from_slice(self.words());
            moved.update(&mut |layer, first| raise(layer, pillar.wrapping_sub(first)))?;
            let (shift, reach) = self.shift_to(moved, start, end)?;
            if shift > report.largest_shift {
                (report.largest_shift, report.largest_shift_pillar) = (shift, pillar);
            }
            report.widest_reach = report.widest_reach.max(reach);
        }
        Ok(report)
    }

    fn reported_range(&self) -> Result<(f64, f64), Error> {
        let header = self.check_built()?;
        let last =
            |layer: Layer<'_>| layer.nodes[layer.nodes.len() - 1].time.min(layer.table.form.cap);
        Ok((
            header.earliest,
            self.layers().map(last).fold(header.earliest, f64::max).min(header.latest),
        ))
    }

    /// The largest difference between the two curves' forwards, and the intervals that it reaches.
    fn shift_to(&self, moved: &CurveView, start: f64, end: f64) -> Result<(f64, usize), Error> {
        let difference =
            Forward { plus: moved.layers(), minus: self.layers(), tolerance: 1e-4 * REACHED };
        let (mut largest, mut reach, mut from) = (0.0_f64, 0, start);
        while from < end {
            let to = self.layers().map(|layer| interval_end(&layer, from)).fold(end, f64::min);
            let mut shift = 0.0_f64;
            let mut note = |arc: &Arc| {
                shift = shift.max(arc.from.forward[0].abs()).max(arc.to.forward[0].abs())
            };
            let unchanged =
                self.layers().zip(moved.layers()).all(|(old, new)| same_forward(&old, &new, from));
            if !unchanged {
                difference.walk(from, to, &mut note)?;
            }
            (largest, reach, from) = (largest.max(shift), reach + usize::from(shift > REACHED), to);
        }
        Ok((largest, reach))
    }
}

/// Raises a pillar's zero rate by a basis point, if the layer has that pillar.
fn raise(layer: &mut LayerMut<'_>, pillar: usize) {
    let Some(pillar) = layer.pillars.get_mut(pillar) else { return };
    pillar.log += BASIS_POINT * pillar.time;
    if pillar.time == 0.0 {
        layer.header.origin_rate += BASIS_POINT;
    }
    // The fit must now follow `log` alone, whatever the values were.
    layer.header.options.input = Input::Zero.code();
}

/// The rows of the interval that holds `time`.
fn interval_rows(layer: &Layer<'_>, time: f64) -> core::ops::Range<usize> {
    let (row, pieces) =
        (layer.table.number(layer.table.find(time)), layer.table.form.pieces as usize);
    row - row % pieces..row - row % pieces + pieces
}

fn interval_end(layer: &Layer<'_>, time: f64) -> f64 {
    if time < layer.table.form.cap {
        layer.table.row(interval_rows(layer, time).end - 1).end
    } else {
        f64::INFINITY
    }
}

/// Whether two fits of one layer have the same forward on the interval that holds `time`.
fn same_forward(old: &Layer<'_>, new: &Layer<'_>, time: f64) -> bool {
    let formula = |layer: &Layer<'_>, row: usize| {
        let segment = layer.table.row(row);
        (segment.c, segment.rate, segment.end, layer.table.form.sigma)
    };
    interval_rows(old, time).all(|row| formula(old, row) == formula(new, row))
}

/// The integral of the squared slope over an arc, by five-point Gauss-Legendre quadrature. That is
/// exact for polynomial forwards, and an arc is too short for the others to stray far from one.
fn squared_slope(forward: &Forward<'_>, arc: &Arc) -> f64 {
    const INNER: (f64, f64) = (0.538_469_310_105_683_1, 0.478_628_670_499_366_5);
    const OUTER: (f64, f64) = (0.906_179_845_938_664, 0.236_926_885_056_189_1);
    let half = 0.5 * (arc.to.time - arc.from.time);
    let square = |offset: f64| {
        let slope = forward.point(arc.from.time, arc.from.time + half * (1.0 + offset)).forward[1];
        slope * slope
    };
    let pairs = [INNER, OUTER].map(|(offset, weight)| weight * (square(offset) + square(-offset)));
    half * (128.0 / 225.0 * square(0.0) + pairs[0] + pairs[1])
}
