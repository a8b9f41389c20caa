//! Valuing cash flows, and gathering their weights on the segments.
//!
//! Cash flows go in groups of four at every vector width, and each sum has a fixed order within and
//! across groups. So the bits do not depend on the back end.

use crate::curve::CurveView;
use crate::math::lanes::{GROUP, Lanes};
use crate::query::request::{Moments, Query};
use crate::segment::table::Table;
use crate::segment::{Basis, Formula, Gradient, Link, Segment, for_formula};
use crate::vector::{Backend, Kernel};

type Quartet = [f64; GROUP];

/// The groups valued at a time. A target with one lane gains nothing from more, and may be short of stack.
const BLOCK: usize = if cfg!(vectorised) { 128 } else { 1 };

/// The present value, or something not finite if any cash flow is bad. `weights` has one gradient for
/// each row of each layer.
pub(super) fn value(
    curve: &CurveView,
    backend: Backend,
    times: &[f64],
    amounts: &[f64],
    mut weights: Option<&mut [Gradient]>,
) -> f64 {
    let ((times, last_times), (amounts, last_amounts)) = (times.as_chunks(), amounts.as_chunks());
    // A last, partial group is filled up with payments of nothing.
    let padded = ([pad(last_times, last_times.first())], [pad(last_amounts, None)]);
    let last = (!last_times.is_empty()).then_some((&padded.0[..], &padded.1[..]));
    let (mut block, mut sums) = ([[0.0; GROUP]; BLOCK], [0.0; GROUP]);
    for (times, amounts) in times.chunks(BLOCK).zip(amounts.chunks(BLOCK)).chain(last) {
        let values = &mut block[..times.len().min(BLOCK)];
        let query = Query::Discount(Moments::Times(times.as_flattened()));
        if curve.fill(backend, query, values.as_flattened_mut()).is_err() {
            return f64::NAN;
        }
        for (values, amounts) in values.iter_mut().zip(amounts) {
            *values = core::array::from_fn(|i| values[i] * amounts[i]);
            sums = core::array::from_fn(|i| sums[i] + values[i]);
        }
        if let Some(weights) = weights.as_deref_mut() {
            backend.run(Gather { curve, times, values, weights });
        }
    }
    total(&sums)
}

/// Adds derivatives to `Y` at some times to the weights of their rows.
#[inline(never)]
pub(super) fn gather_weights(
    curve: &CurveView,
    times: &[Quartet],
    on_logs: &[Quartet],
    weights: &mut [Gradient],
) {
    let mut block = [[0.0; GROUP]; BLOCK];
    for (times, on_logs) in times.chunks(BLOCK).zip(on_logs.chunks(BLOCK)) {
        block
            .iter_mut()
            .zip(on_logs)
            .for_each(|(values, on_logs)| *values = on_logs.map(|weight| -weight));
        Backend::active().run(Gather { curve, times, values: &block, weights });
    }
}

#[inline(always)]
fn pad(values: &[f64], filler: Option<&f64>) -> Quartet {
    core::array::from_fn(|i| values.get(i).or(filler).map_or(0.0, |value| *value))
}

#[inline(always)]
pub(super) fn total(group: &Quartet) -> f64 {
    (group[0] + group[2]) + (group[1] + group[3])
}

struct Gather<'a> {
    curve: &'a CurveView,
    times: &'a [Quartet],
    values: &'a [Quartet],
    weights: &'a mut [Gradient],
}

impl Kernel for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Gather { curve, times, values, mut weights } = self;
        for layer in curve.layers() {
            let table = &layer.table;
            let Some(own) = weights.split_off_mut(..table.rows.len()) else { return };
            if L::WIDTH == 1 || table.decaying().is_some() {
                gather::<L, _>(table, table.body(), table.decaying(), times, values, own);
            } else {
                for_formula!(table.body(), formula => gather::<L, _>(table, formula, None, times, values, own));
            }
        }
    }
}

/// A value's derivative to `Y` at its own time is minus that value.
#[inline(always)]
fn gather<L: Lanes, const COMMON: bool>(
    table: &Table<'_>,
    formula: Formula<COMMON>,
    decaying: Option<&Segment>,
    times: &[Quartet],
    values: &[Quartet],
    weights: &mut [Gradient],
) {
    let used = match (formula.shape.basis(), formula.shape.link(), decaying) {
        (Basis::Line, _, None) => 2,
        (Basis::Quartic, ..) => 5,
        (_, Link::Log, _) => 4,
        _ => 5,
    };
    let finder = table.finder();
    let mut run = (table.row(0), L::splat(0.0), L::splat(0.0));
    for (times, values) in times.iter().zip(values) {
        let (mut rows, mut parts) = ([0; GROUP], [[0.0; GROUP]; 5]);
        for at in (0..GROUP).step_by(L::WIDTH) {
            let (time, weight) = (
                L::load(&times[at..]).lesser(L::splat(table.form.cap)),
                L::load(&values[at..]).negated(),
            );
            let segments = if L::all(L::both(run.1.at_most(time), time.less(run.2))) {
                rows[at..at + L::WIDTH].fill(table.number(run.0));
                run.0.splat()
            } else {
                let (mut capped, mut cells) = ([0.0; GROUP], [0.0; GROUP]);
                time.store(&mut capped);
                table.form.grid.cells(time).store(&mut cells);
                let found = finder.find_lanes::<L>(&cells, &capped);
                for lane in 0..L::WIDTH {
                    rows[at + lane] = table.number(found[lane]);
                }
                if core::ptr::eq(found[0], found[L::WIDTH - 1])
                    & core::ptr::eq(found[0], found[L::WIDTH / 2])
                {
                    run = (found[0], L::splat(table.start(found[0])), L::splat(found[0].end));
                }
                Segment::gather(|lane| found[lane])
            };
            let mut gradient = formula.gradient(&segments, time, weight);
            if !COMMON && let Some(last) = decaying {
                let (tail, in_last) = (
                    table.decay().gradient(&last.splat(), time, weight),
                    L::splat(last.anchor).at_most(time),
                );
                for k in 0..5 {
                    gradient[k] = L::select(in_last, tail[k], gradient[k]);
                }
            }
            for k in 0..5 {
                gradient[k].store(&mut parts[k][at..]);
            }
        }
        scatter(&rows, &parts[..used], weights);
    }
}

/// A group in one segment is summed first, so that sorted times do not queue on one running total.
#[inline(always)]
fn scatter(rows: &[usize; GROUP], parts: &[Quartet], weights: &mut [Gradient]) {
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
