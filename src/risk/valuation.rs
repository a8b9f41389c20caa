//! The kernel that values cash flows, and gathers their weights on the segments if asked to.
//!
//! Cash flows go in groups of four at every vector width, and each sum has a fixed order within and
//! across groups. So the bits do not depend on the back end.

use crate::CurveView;
use crate::curve::batch::{Blocks, discount_block, with_blocks};
use crate::curve::layout::Header;
use crate::math::lanes::{GROUP, Lanes};
use crate::segment::table::Table;
use crate::segment::{Basis, Gradient, Link, Segment, Shape, for_shape};
use crate::vector::Kernel;

type Group = [f64; GROUP];

pub(crate) struct Valuation<'a> {
    pub(super) curve: &'a CurveView,
    pub(super) header: &'a Header,
    pub(super) times: &'a [f64],
    pub(super) amounts: &'a [f64],
    /// One for each row of each layer.
    pub(super) weights: Option<&'a mut [Gradient]>,
}

impl Kernel for Valuation<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<L: Lanes>(mut self) -> f64 {
        with_blocks!(L, self.times.len(), [scales, rises, values]: 3);
        let mut blocks = Blocks { scales, rises };
        let ((times, last_times), (amounts, last_amounts)) =
            (self.times.as_chunks(), self.amounts.as_chunks());
        // A last, partial group is filled up with payments of nothing.
        let padded: [(Group, Group); 1] =
            [(pad(last_times, last_times.first()), pad(last_amounts, None))];
        let last = padded.iter().filter(|_| !last_times.is_empty());
        let last = last
            .map(|(times, amounts)| (core::slice::from_ref(times), core::slice::from_ref(amounts)));
        let size = (values.len() / GROUP).max(1);
        let mut sums = [0.0; GROUP];
        for (times, amounts) in times.chunks(size).zip(amounts.chunks(size)).chain(last) {
            let Some(values) = values.as_chunks_mut().0.get_mut(..times.len()) else { break };
            if L::WIDTH == 1 {
                values.iter_mut().zip(times).for_each(|(group, times)| {
                    *group = times.map(|time| self.curve.discount(time))
                });
            } else {
                discount_block::<L>(
                    self.curve,
                    self.header,
                    times.as_flattened(),
                    &mut blocks,
                    values.as_flattened_mut(),
                );
            }
            for (values, amounts) in values.iter_mut().zip(amounts) {
                for at in (0..GROUP).step_by(L::WIDTH) {
                    let value = L::load(&values[at..]) * L::load(&amounts[at..]);
                    (L::load(&sums[at..]) + value).store(&mut sums[at..]);
                    value.store(&mut values[at..]);
                }
            }
            if let Some(weights) = self.weights.as_deref_mut() {
                gather_layers::<L>(self.curve, times, values, weights);
            }
        }
        total(&sums)
    }
}

#[inline(always)]
fn pad(values: &[f64], filler: Option<&f64>) -> Group {
    core::array::from_fn(|i| values.get(i).or(filler).map_or(0.0, |value| *value))
}

#[inline(always)]
fn total(group: &Group) -> f64 {
    (group[0] + group[2]) + (group[1] + group[3])
}

#[inline(always)]
fn gather_layers<L: Lanes>(
    curve: &CurveView,
    times: &[Group],
    values: &[Group],
    mut weights: &mut [Gradient],
) {
    for layer in curve.layers() {
        let table = &layer.table;
        let Some((own, rest)) = weights.split_at_mut_checked(table.rows.len()) else { return };
        if L::WIDTH == 1 {
            gather::<L>(table, table.shape(), times, values, own);
        } else {
            for_shape!(table.form.shape, shape => gather::<L>(table, shape, times, values, own));
        }
        weights = rest;
    }
}

/// A value's derivative to `Y` at its own time is minus that value.
#[inline(always)]
fn gather<L: Lanes>(
    table: &Table<'_>,
    shape: Shape,
    times: &[Group],
    values: &[Group],
    weights: &mut [Gradient],
) {
    let used = match (shape.basis, shape.link) {
        (Basis::Line, _) => 2,
        (_, Link::Log) => 4,
        _ => 5,
    };
    for (times, values) in times.iter().zip(values) {
        let (mut rows, mut parts, mut decayed) = ([0; GROUP], [[0.0; GROUP]; 5], false);
        for at in (0..GROUP).step_by(L::WIDTH) {
            let time = L::load(&times[at..]).lesser(L::splat(table.form.cap));
            let weight = L::splat(0.0) - L::load(&values[at..]);
            let (found, segments) = table.find_lanes(time);
            rows[at..at + L::WIDTH].copy_from_slice(&found[..L::WIDTH]);
            let mut gradient =
                table.body(shape).gradient(&Segment::gather(&segments), time, weight);
            if let Some((last, in_last)) = table.decaying_lanes(time) {
                let tail = table.decay().gradient(&last.splat(), time, weight);
                for k in 0..5 {
                    gradient[k] = L::select(in_last, tail[k], gradient[k]);
                }
                decayed = true;
            }
            for k in 0..5 {
                gradient[k].store(&mut parts[k][at..]);
            }
        }
        if decayed {
            scatter(&rows, &parts, weights)
        } else {
            scatter(&rows, &parts[..used], weights)
        }
    }
}

/// A group in one segment is summed first, so that sorted times do not queue on one running total.
#[inline(always)]
fn scatter(rows: &[usize; GROUP], parts: &[Group], weights: &mut [Gradient]) {
    if (rows[0] ^ rows[1]) | (rows[0] ^ rows[2]) | (rows[0] ^ rows[3]) == 0 {
        if let Some(weights) = weights.get_mut(rows[0]) {
            weights.iter_mut().zip(parts).for_each(|(weight, part)| *weight += total(part));
        }
    } else {
        for (lane, row) in rows.iter().enumerate() {
            if let Some(weights) = weights.get_mut(*row) {
                weights.iter_mut().zip(parts).for_each(|(weight, part)| *weight += part[lane]);
            }
        }
    }
}
