//! Step forwards at the short end, and a cubic spline of log-discounts after them.

use super::Plan;
use super::spline::End;
use crate::Join;

/// The time nearest the cutoff, and the earlier of two that are as near.
pub(super) fn nearest(times: impl Iterator<Item = f64>, cutoff: f64) -> f64 {
    // Distances that differ only by the rounding of decimal times are a tie.
    let closer = |time: f64, best: f64| time - cutoff < (cutoff - best) - 4.0 * f64::EPSILON * time;
    times
        .reduce(|best, time| if time <= cutoff || closer(time, best) { time } else { best })
        .unwrap_or(0.0)
}

/// The spline's first node and its condition there.
pub(super) fn spline_start(plan: &Plan) -> (usize, End) {
    match plan.join {
        Join::Smooth if plan.cut > 0 => (plan.cut, End::Secant(plan.cut - 1)),
        Join::Smooth | Join::Split => (plan.cut, plan.ends.0),
        Join::Shared => (plan.first, plan.ends.0),
    }
}
