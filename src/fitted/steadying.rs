//! What keeps a formula sensible away from its quotes: a penalty on its roughness, a plain tail, and a check between them.

use super::layout::{FitParts, FitPartsMut};
use crate::curve::CurveView;
use crate::error::SAME_TIME;
use crate::flows::quoting::QuoteKind;
use crate::math::dense::{add_multiple, largest};
use crate::math::exp::exp_one;
use crate::math::slices::Numbers;
use crate::options::{Method, Right};
use crate::recipe::svensson::decayed;
use crate::segment::hyperbolic::COMPLETE;

/// The penalty's points are this far apart in `ln t`, so that they follow a decay of any speed.
const SPACING: f64 = 0.35;
/// Half the period over which the forward at one time is taken.
const MOMENT: f64 = 1e-4;
/// A zero rate that is this far outside those of the quotes on each side of it gets a warning.
const FURTHEST_STRAY: f64 = 50e-4;
/// A gap between maturities is checked if it is over this share of the last one, at so many points.
const LEAST_GAP: f64 = 0.005;
const SAMPLES: u8 = 16;

/// The rows whose squares add up to the penalty times the integral of the forward's squared slope, by the midpoint rule in `ln t`.
#[derive(Clone, Copy)]
pub(super) struct Roughness {
    rows: [usize; 2],
    penalty: f64,
    last: f64,
}

/// The second derivatives in time of `[S, H, K, L]`.
fn bends(time: f64, tau: f64) -> [f64; 4] {
    let speed = 1.0 / tau.max(f64::MIN_POSITIVE);
    if tau == 0.0 || time > COMPLETE * tau {
        return [0.0; 4];
    }
    let x = time * speed;
    let size = exp_one(-x) * speed;
    [-1.0, 1.0 - x, (3.0 - x) * x - 1.0, ((6.0 - x) * x - 7.0) * x + 1.0]
        .map(|factor| factor * size)
}

impl Roughness {
    /// Writes its rows of the first `N` of a formula's columns.
    pub(super) fn write<const N: usize>(self, taus: [f64; 2], columns: &mut [f64]) {
        let [first, height] = self.rows;
        for row in first..height {
            let time = self.last * exp_one(-SPACING * ((row - first) as f64 + 0.5));
            let [[s1, h1, k1, l1], [_, h2, k2, l2]] = taus.map(|tau| bends(time, tau));
            let weight = libm::sqrt(self.penalty * SPACING * time);
            for (column, bend) in [s1, h1, 0.0, h2, k1, k2, l1, l2].into_iter().take(N).enumerate()
            {
                columns.set(column * height + row, weight * bend);
            }
        }
    }
}

impl FitPartsMut<'_> {
    pub(super) fn roughness(&self) -> Roughness {
        let rows = [self.quotes.len(), self.header.counts.formula_rows()];
        Roughness { rows, penalty: self.header.penalty, last: self.last_time() }
    }
}

/// How a formula goes on after its last maturity.
pub(super) struct Tail {
    window: [f64; 2],
    /// The speed at which that forward decays, if it does.
    alpha: Option<f64>,
}

/// A place between two quotes where a fitted curve's zero rate is far outside theirs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Excursion {
    /// In years.
    pub time: f64,
    /// How far outside it is, as a decimal: above both if it is positive, and below both if it is negative.
    pub size: f64,
}

impl core::fmt::Display for Excursion {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let (size, side, time) =
            (1e4 * self.size.abs(), if self.size > 0.0 { "above" } else { "below" }, self.time);
        write!(
            f,
            "at {time:.2} years the fitted zero rate is {size:.0} bp {side} those of the quotes on each side; penalty= steadies a spline or a formula"
        )
    }
}

impl FitParts<'_> {
    pub(super) fn last_time(&self) -> f64 {
        self.times[self.header.reads as usize - 1]
    }

    fn maturities(&self) -> impl Iterator<Item = f64> {
        self.quotes.iter().filter(|quote| quote.scale > 0.0).map(|quote| quote.maturity)
    }

    /// The period whose average forward goes on after the last maturity, unless the formula itself does.
    pub(super) fn tail_window(&self, right: Option<Right>) -> Option<[f64; 2]> {
        let (last, latest) = (self.last_time(), largest(self.maturities()));
        match right? {
            Right::FlatForward => {
                Some([largest(self.maturities().filter(|time| *time < latest - SAME_TIME)), last])
            }
            Right::FlatZero => Some([0.0, last]),
            Right::SmoothForward | Right::Ufr => Some([(last - MOMENT).max(0.0), last + MOMENT]),
            Right::Error => None,
        }
    }

    pub(super) fn tail(&self, curve: &CurveView) -> Option<Tail> {
        Some(Tail { window: self.tail_window(curve.options()?.right)?, alpha: curve.alpha() })
    }

    /// Adds `weight` times the derivatives of the curve's `Y(time)` to a formula's parameters.
    pub(super) fn load_formula(
        &self,
        tail: Option<&Tail>,
        time: f64,
        weight: f64,
        gradient: &mut [f64],
    ) {
        let mut load = |time: f64, weight: f64| {
            add_multiple(gradient, weight, &self.header.point.gradient_at(time))
        };
        let past = time - self.last_time();
        let Some(&Tail { window: [start, end], alpha }) = tail.filter(|_| past > 0.0) else {
            return load(time, weight);
        };
        let on_rise = weight * alpha.map_or(past, |alpha| decayed(alpha, past)) / (end - start);
        load(self.last_time(), weight);
        load(end, on_rise);
        load(start, -on_rise);
    }

    /// The worst, if any is over 50 bp. A quote that is no zero rate counts as the curve's own at its maturity.
    pub(crate) fn excursion(&self, curve: &CurveView) -> Option<Excursion> {
        // That method is meant to leave its later quotes.
        if self.header.counts.method() == Method::Eiopa2027 {
            return None;
        }
        let rate_at = |time: f64| {
            let given = self.quotes.iter().find(|quote| {
                quote.kind == QuoteKind::ZERO && quote.scale > 0.0 && quote.maturity == time
            });
            given.map_or_else(|| curve.zero_rate(time), |quote| quote.target)
        };
        let (mut reached, mut worst) =
            (self.maturities().fold(f64::MAX, f64::min), Excursion { time: 0.0, size: 0.0 });
        loop {
            reached += LEAST_GAP * self.last_time();
            let Some(end) = self.maturities().filter(|time| *time > reached).reduce(f64::min)
            else {
                break;
            };
            let start = largest(self.maturities().filter(|time| *time < end));
            let (first, second) = (rate_at(start), rate_at(end));
            for sample in 1..SAMPLES {
                let time = start + (end - start) * f64::from(sample) / f64::from(SAMPLES);
                let rate = curve.zero_rate(time);
                let size = rate - rate.max(first.min(second)).min(first.max(second));
                worst =
                    if size.abs() > worst.size.abs() { Excursion { time, size } } else { worst };
            }
            reached = end;
        }
        (worst.size.abs() > FURTHEST_STRAY).then_some(worst)
    }
}
