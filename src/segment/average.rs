//! The average forward between two times of one segment, and its gradient.
//!
//! A difference of two values of `Y` loses digits as the period shrinks. Here each function's chord has
//! a closed form with that cancellation taken out, so the result is accurate for a period of any
//! length, down to a moment.

use super::{Basis, Formula, Gradient, Link, Segment, hyperbolic};

impl Formula {
    pub(crate) fn average_forward(self, segment: &Segment, from: f64, to: f64) -> f64 {
        let chord = self.chord(segment, from, to);
        match self.shape.link() {
            Link::Log => chord,
            Link::Zero => segment.rate + (self.spline(segment, to) + from * chord),
            Link::Discount => {
                let relative = chord / (1.0 + self.spline(segment, from));
                segment.rate - relative * mean_reciprocal(relative * (to - from))
            }
        }
    }

    /// `weight` times the gradient of the average forward.
    pub(crate) fn average_gradient(
        self,
        segment: &Segment,
        from: f64,
        to: f64,
        weight: f64,
    ) -> Gradient {
        let chords = self.chords_of_partials(segment, from, to);
        // The functions are 0 at the anchor, so each value is a chord from there.
        let partials = |time: f64| {
            let chords = self.chords_of_partials(segment, segment.anchor, time);
            chords.map(|chord| chord * (time - segment.anchor))
        };
        let (at_start, at_end) = (partials(from), partials(to));
        let to_coefficient = |k: usize| match self.shape.link() {
            Link::Log => chords[k],
            Link::Zero => at_end[k] + from * chords[k],
            Link::Discount => {
                let [early, late] = [from, to].map(|time| 1.0 + self.spline(segment, time));
                (self.chord(segment, from, to) * at_start[k] / early - chords[k]) / late
            }
        };
        [
            0.0,
            weight * to_coefficient(0),
            weight * to_coefficient(1),
            weight * to_coefficient(2),
            weight
                * if self.shape.basis() == Basis::Quartic {
                    chord_of_fourth_power(segment, from, to)
                } else {
                    1.0
                },
        ]
    }

    /// The slope of the chord of `S`.
    fn chord(self, segment: &Segment, from: f64, to: f64) -> f64 {
        let ([c0, c1, c2], [_, second, third]) =
            (segment.c, self.chords_of_partials(segment, from, to));
        match self.shape.basis() {
            Basis::Rational => c0 + c1 * second,
            Basis::Quartic => {
                c0 + (c1 * second
                    + (c2 * third + segment.rate * chord_of_fourth_power(segment, from, to)))
            }
            _ => c0 + (c1 * second + c2 * third),
        }
    }

    /// The slopes of the chords of the derivatives of `S` to each coefficient.
    fn chords_of_partials(self, segment: &Segment, from: f64, to: f64) -> [f64; 3] {
        let (a, b) = (from - segment.anchor, to - segment.anchor);
        match self.shape.basis() {
            Basis::Line => [1.0, 0.0, 0.0],
            // Beyond the pillars the bends are 0, and must not overflow before they are multiplied by it.
            Basis::Cubic | Basis::Quartic | Basis::Rational if segment.end == f64::INFINITY => {
                [1.0, 0.0, 0.0]
            }
            Basis::Cubic | Basis::Quartic => [1.0, a + b, a * (a + b) + b * b],
            Basis::Rational => {
                let [_, c1, c2] = segment.c;
                let (over_a, over_b) = (1.0 / (1.0 + c2 * a), 1.0 / (1.0 + c2 * b));
                let (ratio_a, ratio_b) = (a * over_a, b * over_b);
                let of_ratio = over_a * over_b;
                let of_square = ratio_b * ratio_b + a * (ratio_a + ratio_b) * of_ratio;
                [1.0, ratio_b + a * of_ratio, -c1 * of_square]
            }
            Basis::Hyperbolic => {
                let (f, g) = hyperbolic::chords(segment, self.sigma, from, to);
                [1.0, f, g]
            }
        }
    }
}

fn chord_of_fourth_power(segment: &Segment, from: f64, to: f64) -> f64 {
    if segment.end == f64::INFINITY {
        return 0.0;
    }
    let (a, b) = (from - segment.anchor, to - segment.anchor);
    (a + b) * (a * a + b * b)
}

/// `ln(1 + x) / x`: the mean of `1 / (1 + u)` for `u` from 0 to `x`.
fn mean_reciprocal(x: f64) -> f64 {
    let x = if x.abs() < 1e-100 { 1e-100 } else { x };
    libm::log1p(x) / x
}
