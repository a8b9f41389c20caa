//! The search for Svensson's taus.
//!
//! The error has several local minima. So it is worked out on an even grid of `ln tau`, and Newton's steps go down
//! from the best of the grid's own minima. The taus are bounded, and kept apart: as they meet or leave the range of the
//! maturities, the error can go on falling while the betas grow without limit.

use super::formula::{Functions, copy_wanted};
use super::layout::{FitPartsMut, FittedQuote, GRID};
use super::linear::Linear;
use super::point::Point;
use super::quadratic::Pair;
use crate::error::Certain;
use crate::math::dense::{dot, largest};
use crate::math::exp::exp_one;
use crate::math::log::log;
use crate::math::qr;
use crate::math::slices::{Numbers, Parts, listed};
use crate::options::Method;
use crate::vector::Backend;

const STARTS: usize = 10;
const MOST_STEPS: usize = 60;
/// The taus are from the first maturity over this, to the last times this.
const REACH: f64 = 4.0;
const LEAST_TAU: f64 = 0.02;
/// The least difference between the two `ln tau`.
const APART: f64 = 0.01;

/// Room for each start, and a twin.
type Places = heapless::Vec<Pair, { STARTS + 1 }>;

pub(super) struct Decays {
    method: Method,
    /// The range of `ln tau`.
    least: f64,
    most: f64,
    /// The minima that are still in the running.
    minima: Places,
    /// The least true error so far, and its taus.
    least_error: f64,
    best: Option<Pair>,
}

impl Decays {
    pub(super) fn new(method: Method, quotes: &[FittedQuote], least_tau: f64) -> Decays {
        let maturities =
            || quotes.iter().filter(|quote| quote.scale > 0.0).map(|quote| quote.maturity);
        let least =
            (maturities().fold(f64::MAX, f64::min) / REACH).max(least_tau).clamp(LEAST_TAU, 100.0);
        let most = (largest(maturities()) * REACH).max(REACH * least).min(1000.0);
        Decays {
            method,
            least: log(least),
            most: log(most),
            minima: heapless::Vec::new(),
            least_error: f64::INFINITY,
            best: None,
        }
    }

    pub(super) fn least_tau(&self) -> f64 {
        exp_one(self.least)
    }

    fn between(&self, share: f64) -> f64 {
        self.least + share * (self.most - self.least)
    }

    /// Those that suit most curves.
    fn rough_taus(&self) -> Pair {
        [self.between(0.4), self.between(0.7)]
    }

    pub(super) fn fit_roughly(&self, parts: &mut FitPartsMut<'_>) {
        parts.point_at(self.method, self.rough_taus()).write_logs(parts);
    }

    /// Holds the taus where `fit` did best, and fits the betas alone.
    pub(super) fn fit_at_best(&self, parts: &mut FitPartsMut<'_>) {
        let point = parts.point_at(self.method, self.best.unwrap_or(self.rough_taus()));
        point.write_logs(parts);
        parts.header.point = point;
    }

    /// The first call searches. By the second the quotes are linear near the answer, and one minimum is chosen for good.
    pub(super) fn fit(&mut self, parts: &mut FitPartsMut<'_>) {
        let is_first = self.minima.is_empty();
        let error = dot(parts.residuals, parts.residuals);
        if !is_first && error < self.least_error {
            (self.least_error, self.best) = (error, Some(parts.header.point.log_taus));
        }
        let starts = if is_first { self.starts(parts) } else { core::mem::take(&mut self.minima) };
        let mut best =
            starts.into_iter().fold(None, |best, start| Some(self.better(best, parts, start)));
        if is_first && let Some(twin) = best.and_then(|best| self.twin(&best)) {
            best = Some(self.better(best, parts, twin));
        }
        // With no minimum to start from, the rough taus are the fit.
        let mut best = best.unwrap_or_else(|| parts.point_at(self.method, self.rough_taus()));
        if !is_first {
            self.minima = listed([best.log_taus]);
        }
        // On a flat curve the taus do nothing, and their derivatives are rounding error.
        let sizes = best.formula().betas();
        if largest(sizes[1..].iter().copied()) > 1e-10 {
            best.compliance = best.step(0.0, self.corners(best.log_taus)).compliance;
        }
        best.write_logs(parts);
        parts.header.point = best;
    }

    /// Goes down from a start, notes the minimum, and returns that or the best so far.
    fn better(&mut self, best: Option<Point>, parts: &mut FitPartsMut<'_>, start: Pair) -> Point {
        let point = self.descend(parts, start);
        if self.minima.iter().all(|known| distance(*known, point.log_taus) > 1e-3) {
            self.minima.push(point.log_taus).certain();
        }
        best.filter(|best| best.error <= point.error).unwrap_or(point)
    }

    /// A small first hump is nearly a change in the first tau. So it has a twin of the other sign, too near for the grid to part them.
    fn twin(&self, point: &Point) -> Option<Pair> {
        let (formula, [first, second]) = (point.formula(), point.log_taus);
        let twin = (formula.beta2.abs() < 0.5 * formula.beta1.abs())
            .then(|| first + 2.0 * formula.beta2 / formula.beta1)?;
        let is_apart = self.method == Method::NelsonSiegel || (twin - second).abs() >= APART;
        (is_apart && (self.least..=self.most).contains(&twin)).then_some([twin, second])
    }

    /// The triangle of taus that are in the same order as these.
    fn corners(&self, [first, second]: Pair) -> [Pair; 3] {
        let (least, most) = (self.least, self.most);
        let rising = [[least, least + APART], [least, most], [most - APART, most]];
        match self.method {
            Method::NelsonSiegel => [[least, second], [most, second], [most, second]],
            _ if first < second => rising,
            _ => rising.map(|[a, b]| [b, a]),
        }
    }

    /// Levenberg and Marquardt's steps, on the exact Hessian where that curves up.
    fn descend(&self, parts: &mut FitPartsMut<'_>, start: Pair) -> Point {
        let corners = self.corners(start);
        let target = |point: &Point, damping: f64| point.step(damping, corners).place;
        let (mut best, mut reach, mut last_length) =
            (parts.point_at(self.method, start), 0.5, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let place = within(reach, &best, &target);
            let length = distance(place, best.log_taus);
            if length < 1e-12 || best.error <= best.noise {
                break;
            }
            let mut trial = parts.point_at(self.method, place);
            // A straight step leaves a curved valley, and a short one more goes back down into it.
            if trial.error > best.error + best.noise {
                trial = parts.point_at(self.method, within(0.5 * length, &trial, &target));
            }
            if trial.error > best.error + best.noise {
                reach = 0.25 * length;
                continue;
            }
            // The gradient leads on some way after the error has stopped showing a gain.
            let has_stalled = trial.error >= best.error - best.noise && length > 0.5 * last_length;
            (best, reach, last_length) = (trial, reach.max(2.0 * length), length);
            if length < 1e-7 || has_stalled {
                break;
            }
        }
        best
    }

    /// The best of the grid's local minima.
    fn starts(&self, parts: &mut FitPartsMut<'_>) -> Places {
        let log_tau = |index: usize| self.between(index as f64 / (GRID - 1) as f64);
        let seconds = if self.method == Method::Svensson { GRID } else { 1 };
        write_columns(parts, &log_tau);
        (0..GRID).for_each(|first| write_errors(parts, first, seconds));

        let error = |[first, second]: [usize; 2]| parts.grid_errors.at(first * GRID + second);
        let around = |index: usize, count: usize| index.saturating_sub(1)..count.min(index + 2);
        let mut best = heapless::Vec::<[usize; 2], STARTS>::new();
        for cell @ [first, second] in
            (0..GRID).flat_map(|first| (0..seconds).map(move |second| [first, second]))
        {
            let neighbours = around(first, GRID)
                .flat_map(|first| around(second, seconds).map(move |second| [first, second]));
            let mut rivals = neighbours
                .filter(|other| seconds == 1 || (other[0] < other[1]) == (first < second));
            if error(cell).is_finite() && rivals.all(|other| error(other) >= error(cell)) {
                let (better, worse) =
                    best.cut(best.partition_point(|known| error(*known) <= error(cell)));
                best = listed(better.iter().chain([&cell]).chain(worse).take(STARTS).copied());
            }
        }
        listed(best.iter().map(|cell| cell.map(log_tau)))
    }
}

fn distance(a: Pair, b: Pair) -> f64 {
    (a[0] - b[0]).abs().max((a[1] - b[1]).abs())
}

/// Damps a step until it is no longer than `reach`.
fn within(reach: f64, from: &Point, target: &dyn Fn(&Point, f64) -> Pair) -> Pair {
    let (mut damping, mut place) =
        (1e-6 * from.error * from.error + f64::MIN_POSITIVE, target(from, 0.0));
    for _ in 0..200 {
        if distance(place, from.log_taus) <= reach {
            return place;
        }
        (place, damping) = (target(from, damping), 3.0 * damping);
    }
    from.log_taus
}

/// Fills `grid_columns` with what the quotes make of `S` and `H` at each tau of the grid, and then of `t`.
fn write_columns(parts: &mut FitPartsMut<'_>, log_tau: &dyn Fn(usize) -> f64) {
    let (times, rows) =
        (&parts.times[..parts.header.reads as usize], parts.header.counts.formula_rows());
    let (linear, roughness) =
        (Linear { quotes: parts.quotes, entries: parts.entries }, parts.roughness());
    for (index, columns) in parts.grid_columns.runs_of_mut(2 * rows).enumerate() {
        let taus = [exp_one(log_tau(index)), 0.0];
        Backend::active().run(Functions { times, taus, out: parts.functions });
        linear.apply_each::<2>(parts.functions, columns, rows);
        roughness.write::<2>(taus, columns);
    }
    let levels = linear.apply(times).chain(core::iter::repeat(0.0));
    parts
        .grid_columns
        .part_mut(2 * GRID * rows..)
        .iter_mut()
        .zip(levels)
        .for_each(|(slot, level)| *slot = level);
}

/// Writes to `grid_errors` the least squared error with one first tau, and each second one.
fn write_errors(parts: &mut FitPartsMut<'_>, first: usize, seconds: usize) {
    let rows = parts.header.counts.formula_rows();
    let column = |index: usize| parts.grid_columns.part(index * rows..(index + 1) * rows);
    let (basis, left) = parts.columns[..4 * rows].cut_mut(3 * rows);
    for (copy, index) in basis.runs_of_mut(rows).zip([2 * GRID, 2 * first, 2 * first + 1]) {
        copy.copy_from(column(index));
    }
    copy_wanted(parts.wanted, left);
    qr::factor(basis, 3, &mut [0.0; 9]);
    qr::project_out(basis, left, &mut [0.0; 3]);
    let one_hump = dot(left, left);
    for (second, error) in
        parts.grid_errors.part_mut(first * GRID..first * GRID + seconds).iter_mut().enumerate()
    {
        let hump = column(2 * second + 1);
        let (whole, along) = (dot(hump, hump), dot(hump, left));
        let new = basis
            .runs_of(rows)
            .map(|known| dot(known, hump))
            .fold(whole, |new, share| new - share * share);
        *error = match new > 1e-13 * whole {
            _ if seconds == 1 => one_hump,
            true if second != first => one_hump - along * along / new,
            _ => f64::INFINITY,
        };
    }
}
