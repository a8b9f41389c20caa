//! The derivatives of a segment in time, as far as the checks on a curve need them.

use super::hyperbolic::{self, decay};
use super::{Basis, Formula, Link, Segment};

impl Formula {
    /// `S` and its first four derivatives.
    ///
    /// In every basis but the quartic, the size of each derivative from the second on is greatest at an end of any
    /// part of the segment: it is monotone, or obeys `D'' = sigma^2 D`. A quartic needs that only of the fourth.
    #[inline(never)]
    pub(crate) fn spline_derivatives(self, segment: &Segment, time: f64) -> [f64; 5] {
        let (x, [_, c1, c2], sigma) = (time - segment.anchor, segment.c, self.sigma);
        let [second, third, fourth] = match self.shape.basis() {
            Basis::Line | Basis::Cubic => [2.0 * c1 + 6.0 * c2 * x, 6.0 * c2, 0.0],
            Basis::Quartic => {
                let c3 = segment.rate;
                [2.0 * c1 + x * (6.0 * c2 + 12.0 * c3 * x), 6.0 * c2 + 24.0 * c3 * x, 24.0 * c3]
            }
            Basis::Rational => {
                let inverse = 1.0 / (1.0 + c2 * x);
                let second = 2.0 * c1 * inverse * inverse * inverse;
                let third = -3.0 * second * c2 * inverse;
                [second, third, -4.0 * third * c2 * inverse]
            }
            Basis::Hyperbolic if segment.damping < 0.0 => {
                let square = sigma * sigma;
                let (even, odd) = hyperbolic::remainders(square * x * x);
                let (cosh, sinh) = (1.0 + square * x * x * even, x * (1.0 + square * x * x * odd));
                let second = c1 * cosh + c2 * sinh;
                [second, c1 * square * sinh + c2 * cosh, square * second]
            }
            Basis::Hyperbolic => {
                let (left, right) = (c1 * decay(sigma, x), c2 * decay(sigma, segment.end - time));
                let (odd, second) = (sigma * (right - left), sigma * sigma * (right + left));
                [second, sigma * sigma * odd, sigma * sigma * second]
            }
        };
        [self.spline(segment, time), self.slope(segment, time), second, third, fourth]
    }

    /// The forward and its first two derivatives.
    #[inline]
    pub(crate) fn forward_derivatives(self, segment: &Segment, time: f64) -> [f64; 3] {
        let [s, s1, s2, s3, _] = self.spline_derivatives(segment, time);
        match self.shape.link() {
            Link::Log => [s1, s2, s3],
            Link::Zero => {
                [segment.rate + (s + time * s1), 2.0 * s1 + time * s2, 3.0 * s2 + time * s3]
            }
            Link::Discount => {
                let (r1, r2, r3) = (s1 / (1.0 + s), s2 / (1.0 + s), s3 / (1.0 + s));
                [segment.rate - r1, r1 * r1 - r2, r1 * (3.0 * r2 - 2.0 * r1 * r1) - r3]
            }
        }
    }

    /// A bound on the size of the forward's third derivative between two times of the segment.
    pub(crate) fn forward_bound(self, segment: &Segment, from: f64, to: f64) -> f64 {
        let (a, b) = (self.spline_derivatives(segment, from), self.spline_derivatives(segment, to));
        let most = |order: usize| a[order].abs().max(b[order].abs());
        match self.shape.link() {
            Link::Log => most(4),
            Link::Zero => 4.0 * most(3) + to * most(4),
            Link::Discount => {
                let width = to - from;
                let least = 1.0 + a[0].min(b[0]) - most(2) * width * width / 8.0;
                if least <= 0.0 {
                    return f64::INFINITY;
                }
                let r1 = (most(1) + most(2) * width / 2.0) / least;
                let (r2, r3, r4) = (most(2) / least, most(3) / least, most(4) / least);
                r4 + 4.0 * r3 * r1 + 3.0 * r2 * r2 + r1 * r1 * (12.0 * r2 + 6.0 * r1 * r1)
            }
        }
    }
}
