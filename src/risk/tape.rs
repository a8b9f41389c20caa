//! Weights on a curve's segments, and their way back to the pillars.

use super::RiskBasis;
use crate::curve::capacity_of;
use crate::curve::inputs::Reader;
use crate::curve::layer::has_origin;
use crate::curve::layout::{Layer, role, take_mut};
use crate::error::{Error, ErrorKind, check_length, check_room};
use crate::fit::adjoint::{self, Adjoint, add};
use crate::fit::meetings;
use crate::segment::Gradient;
use crate::{CurveView, Input, Options};
use core::ops::Range;

/// Over a period shorter than this, the average forward moves as the forward at its start does.
const MOMENT: f64 = 1e-9;

pub(crate) struct Tape<'a> {
    curve: &'a CurveView,
    /// The derivatives of a result to each row of each layer.
    weights: &'a mut [Gradient],
    scratch: &'a mut [u64],
}

pub(crate) fn check_workspace(curve: &CurveView, workspace: &[u64]) -> Result<(), Error> {
    check_room(
        "the workspace",
        capacity_of(workspace.len()),
        curve.check_built()?.capacity as usize,
    )
}

pub(crate) fn take<'a, T: bytemuck::Pod>(
    words: &mut &'a mut [u64],
    count: usize,
) -> Result<&'a mut [T], Error> {
    take_mut(words, count).ok_or_else(|| Error::new(ErrorKind::ShortBuffer, "the workspace"))
}

impl<'a> Tape<'a> {
    /// A blank tape, once the caller's buffers have been checked.
    pub(crate) fn for_deltas(
        curve: &'a CurveView,
        deltas: &[f64],
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        check_workspace(curve, workspace)?;
        check_length("deltas", deltas.len(), curve.pillar_count())?;
        Tape::new(curve, workspace)
    }

    /// A blank tape, and room for the deltas in the workspace.
    pub(crate) fn with_deltas(
        curve: &'a CurveView,
        mut workspace: &'a mut [u64],
    ) -> Result<(&'a mut [f64], Self), Error> {
        check_workspace(curve, workspace)?;
        Ok((take(&mut workspace, curve.pillar_count())?, Tape::new(curve, workspace)?))
    }

    fn new(curve: &'a CurveView, mut workspace: &'a mut [u64]) -> Result<Self, Error> {
        let weights =
            take(&mut workspace, curve.layers().map(|layer| layer.table.rows.len()).sum())?;
        weights.fill([0.0; 5]);
        Ok(Tape { curve, weights, scratch: workspace })
    }

    pub(super) fn weights(&mut self) -> &mut [Gradient] {
        self.weights
    }

    /// Each layer with its weights.
    fn layers(&mut self) -> impl Iterator<Item = (Layer<'a>, &mut [Gradient])> {
        let mut rest = &mut *self.weights;
        self.curve
            .layers()
            .map_while(move |layer| Some((layer, rest.split_off_mut(..layer.table.rows.len())?)))
    }

    /// Adds `weight` times `Y(time)` to the result.
    pub(crate) fn load_log(&mut self, time: f64, weight: f64) {
        self.layers().for_each(|(layer, weights)| load_log(&layer, weights, time, weight));
    }

    /// Adds `weight` times the average forward of some layers to the result.
    pub(super) fn load_average(&mut self, layers: Range<usize>, start: f64, end: f64, weight: f64) {
        for (layer, weights) in self.layers().take(layers.end).skip(layers.start) {
            if end - start >= MOMENT {
                load_log(&layer, weights, end, weight / (end - start));
                load_log(&layer, weights, start, -weight / (end - start));
            } else if start < layer.table.form.cap {
                let segment = layer.table.find(start);
                add(
                    &mut weights[layer.table.number(segment)],
                    &layer.table.formula(segment).forward_gradient(segment, start, weight),
                );
            }
        }
    }

    /// Writes the result's derivative to each pillar.
    pub(crate) fn pull_back(mut self, basis: RiskBasis, deltas: &mut [f64]) -> Result<(), Error> {
        for index in (1..self.curve.layers().count()).rev() {
            self.pull_back_path(index);
        }
        let scratch = core::mem::take(&mut self.scratch);
        let mut rest = &mut *deltas;
        for (layer, weights) in
            self.layers().filter(|(layer, _)| layer.header.role == role::PILLARS)
        {
            let Some(deltas) = rest.split_off_mut(..layer.pillars.len()) else { break };
            let options = layer.header.typed_options();
            pull_back_layer(&layer, &options, weights, scratch, deltas)?;
            let quoted = match basis {
                RiskBasis::Zero => Options::default().with_input(Input::Zero),
                RiskBasis::PeriodForward => Options::default().with_input(Input::PeriodForward),
                RiskBasis::Input => options,
            };
            Reader::new(&quoted).pull_back(layer.pillars, deltas);
        }
        if deltas.iter().all(|delta| delta.is_finite()) {
            return Ok(());
        }
        deltas.fill(f64::NAN);
        Err(Error::new(ErrorKind::Overflow, "a delta"))
    }

    /// A path depends on the pillars through its level, which is a forward of the layers before it.
    fn pull_back_path(&mut self, index: usize) {
        let Some((layer, weights)) =
            self.layers().nth(index).filter(|(layer, _)| layer.header.role == role::PATH)
        else {
            return;
        };
        let steps = layer.table.rows.iter().zip(weights).skip(1);
        let on_level = steps
            .map(|(row, weight)| weight[0] * (row.anchor - layer.nodes[1].time) + weight[1])
            .sum();
        let words = |layers: Range<usize>| -> usize {
            self.curve
                .layers()
                .take(layers.end)
                .skip(layers.start)
                .map(|layer| layer.header.counts.words())
                .sum()
        };
        let first = (0..index)
            .find(|first| words(*first..index) == layer.header.reach as usize)
            .unwrap_or(0);
        self.load_average(first..index, layer.header.window[0], layer.header.window[1], on_level);
    }
}

fn load_log(layer: &Layer<'_>, weights: &mut [Gradient], time: f64, weight: f64) {
    let time = time.min(layer.table.form.cap);
    let segment = layer.table.find(time);
    add(
        &mut weights[layer.table.number(segment)],
        &layer.table.formula(segment).gradient(segment, time, weight),
    );
}

/// Writes the derivative to `Y` at each pillar; or, at time 0, to the pillar's zero rate.
fn pull_back_layer(
    layer: &Layer<'_>,
    options: &Options,
    weights: &mut [Gradient],
    mut scratch: &mut [u64],
    deltas: &mut [f64],
) -> Result<(), Error> {
    let adjoints: &mut [Adjoint] = take(&mut scratch, layer.nodes.len())?;
    bytemuck::fill_zeroes(adjoints);
    let on_origin =
        adjoint::pull_back(&layer.plan(options), layer.nodes, layer.table.rows, weights, adjoints);
    let origin = usize::from(has_origin(layer.pillars));
    deltas[..origin].fill(on_origin);
    let (pillars, deltas) = (&layer.pillars[origin..], &mut deltas[origin..]);
    let (first_pillar, first_node) = layer.header.first_direct();
    for (delta, adjoint) in deltas[first_pillar..].iter_mut().zip(&adjoints[first_node..]) {
        *delta = adjoint.log;
    }
    if let Some(steps) = layer.header.steps(&|i| pillars[i].time) {
        let scratch = take(&mut scratch, meetings::scratch_len(steps.knots))?;
        steps.pull_back(&|knot| adjoints[knot].log, layer.nodes, layer.meetings, scratch, deltas);
    }
    Ok(())
}
