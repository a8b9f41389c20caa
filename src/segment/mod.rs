//! The pieces a curve is made of, and their formulas. Nothing here knows about methods.
//!
//! A segment's anchor is a pillar, so the curve returns that pillar's discount factor exactly.

mod average;
pub(crate) mod hyperbolic;
pub(crate) mod index;
pub(crate) mod shape;
pub(crate) mod slopes;
pub(crate) mod table;

use crate::math::lanes::Lanes;
use crate::math::log::log1p;
pub(crate) use shape::{Basis, Link, Shape, for_formula};

/// One piece of a curve, or one piece for each lane. It is 64 bytes, and is loaded in pairs.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Segment<L = f64> {
    /// The time at which `x` is 0: the left pillar, or the right one for an interval's second piece.
    pub(crate) anchor: L,
    /// The discount factor at the anchor.
    pub(crate) discount: L,
    pub(crate) c: [L; 3],
    /// The constant part of the forward, for the links that have one; or a quartic's last coefficient.
    pub(crate) rate: L,
    /// For the hyperbolic basis: see [`hyperbolic`].
    pub(crate) damping: L,
    /// Where the next segment takes over.
    pub(crate) end: L,
}

// Written out because the derive refuses a generic struct.
#[allow(unsafe_code)]
// SAFETY: every field is an `f64` or an array of them, for which zero bytes are valid.
unsafe impl bytemuck::Zeroable for Segment {}
#[allow(unsafe_code)]
// SAFETY: so is any other pattern of bytes, and `repr(C)` puts no padding between fields of one type.
unsafe impl bytemuck::Pod for Segment {}

/// A shape with the tension that the hyperbolic basis needs: all it takes to read a segment.
///
/// `COMMON` says that the shape is one of those that [`for_formula`] gives a loop of their own: a line or a cubic, under the log link or
/// the zero link. The compiler then need not inline the other shapes' formulas into that loop, only to throw them away.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Formula<const COMMON: bool = false> {
    pub(crate) shape: Shape,
    pub(crate) sigma: f64,
}

/// The derivatives of `Y` to a segment's `Y(anchor)`, `c0`, `c1`, `c2` and `rate`.
pub(crate) type Gradient<L = f64> = [L; 5];

#[inline(always)]
pub(crate) fn add(total: &mut Gradient, more: &Gradient) {
    for (total, more) in total.iter_mut().zip(more) {
        *total += more;
    }
}

impl<const COMMON: bool> Formula<COMMON> {
    /// `S`.
    #[cfg_attr(vectorised, inline(always))]
    pub(crate) fn spline<L: Lanes>(self, segment: &Segment<L>, time: L) -> L {
        let (x, [c0, c1, c2]) = (time - segment.anchor, segment.c);
        match self.shape.basis() {
            Basis::Line => c0 * x,
            Basis::Quartic if !COMMON => x * (c0 + x * (c1 + x * (c2 + x * segment.rate))),
            Basis::Rational if !COMMON => x * (c0 + c1 * x / (L::splat(1.0) + c2 * x)),
            Basis::Hyperbolic if !COMMON => {
                let (f, g) = hyperbolic::basis(segment, self.sigma, time);
                c0 * x + (c1 * f + c2 * g)
            }
            // Only a cubic gets here. The others are named so that a new basis cannot be read as one.
            Basis::Cubic | Basis::Quartic | Basis::Rational | Basis::Hyperbolic => {
                cubic(segment.c, x)
            }
        }
    }

    /// What `Y` rises by from the anchor, but for the factor `1 + S` of the discount link.
    #[inline(always)]
    fn rise<L: Lanes>(self, segment: &Segment<L>, time: L, spline: L) -> L {
        match self.shape.link() {
            Link::Log => spline,
            Link::Zero => segment.rate * (time - segment.anchor) + time * spline,
            Link::Discount => segment.rate * (time - segment.anchor),
        }
    }

    /// The discount factor as `scale * exp(-rise)`.
    #[inline(always)]
    pub(crate) fn scale_and_rise<L: Lanes>(self, segment: &Segment<L>, time: L) -> [L; 2] {
        let spline = self.spline(segment, time);
        let scale = match self.shape.link() {
            Link::Discount => segment.discount * (L::splat(1.0) + spline),
            _ => segment.discount,
        };
        [scale, self.rise(segment, time, spline)]
    }

    /// `Y(time) - Y(anchor)`.
    #[cfg_attr(vectorised, inline(always))]
    pub(crate) fn log_rise<L: Lanes>(self, segment: &Segment<L>, time: L) -> L {
        let spline = self.spline(segment, time);
        let rise = self.rise(segment, time, spline);
        if !COMMON && self.shape.link() == Link::Discount { rise - log1p(spline) } else { rise }
    }

    /// `S'`.
    #[inline(always)]
    fn slope<L: Lanes>(self, segment: &Segment<L>, time: L) -> L {
        let (x, [c0, c1, c2]) = (time - segment.anchor, segment.c);
        match self.shape.basis() {
            Basis::Line => c0,
            Basis::Quartic if !COMMON => {
                let bend = L::splat(3.0) * c2 + L::splat(4.0) * segment.rate * x;
                c0 + x * (L::splat(2.0) * c1 + x * bend)
            }
            Basis::Rational if !COMMON => {
                let inverse = L::splat(1.0) / (L::splat(1.0) + c2 * x);
                c0 + c1 * x * inverse * (L::splat(1.0) + inverse)
            }
            Basis::Hyperbolic if !COMMON => {
                let (f, g) = hyperbolic::slopes(segment, self.sigma, time);
                c0 + (c1 * f + c2 * g)
            }
            Basis::Cubic | Basis::Quartic | Basis::Rational | Basis::Hyperbolic => {
                c0 + x * (L::splat(2.0) * c1 + L::splat(3.0) * c2 * x)
            }
        }
    }

    /// The instantaneous forward, `Y'`.
    #[cfg_attr(vectorised, inline(always))]
    pub(crate) fn forward<L: Lanes>(self, segment: &Segment<L>, time: L) -> L {
        let slope = self.slope(segment, time);
        if self.shape.link() == Link::Log {
            return slope;
        }
        let spline = self.spline(segment, time);
        if self.shape.link() == Link::Zero {
            return segment.rate + (spline + time * slope);
        }
        segment.rate - slope / (L::splat(1.0) + spline)
    }

    /// `weight` times the gradient of `Y(time)`. The weight goes in first, so that a cash flow worth
    /// nothing adds nothing however far off it is.
    #[inline(always)]
    pub(crate) fn gradient<L: Lanes>(
        self,
        segment: &Segment<L>,
        time: L,
        weight: L,
    ) -> Gradient<L> {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        let x = time - segment.anchor;
        let (f, g) = match self.shape.basis() {
            Basis::Hyperbolic if !COMMON => hyperbolic::basis(segment, self.sigma, time),
            _ => (zero, zero),
        };
        let on_spline = match (self.shape.link(), self.shape.basis()) {
            (Link::Log, _) => weight,
            (Link::Zero, _) => weight * time,
            (Link::Discount, Basis::Hyperbolic) => {
                let [c0, c1, c2] = segment.c;
                (zero - weight) / (one + (c0 * x + (c1 * f + c2 * g)))
            }
            (Link::Discount, _) => (zero - weight) / (one + cubic(segment.c, x)),
        };
        let first = on_spline * x;
        let (second, third) = match self.shape.basis() {
            Basis::Line => (zero, zero),
            Basis::Cubic => (first * x, first * x * x),
            Basis::Quartic => return [weight, first, first * x, first * x * x, first * x * x * x],
            Basis::Hyperbolic => (on_spline * f, on_spline * g),
            Basis::Rational => {
                let ratio = x / (one + segment.c[2] * x);
                (first * ratio, first * ratio * (zero - segment.c[1] * ratio))
            }
        };
        [weight, first, second, third, weight * x]
    }
}

#[inline(always)]
fn cubic<L: Lanes>([c0, c1, c2]: [L; 3], x: L) -> L {
    x * (c0 + x * (c1 + x * c2))
}

impl Segment {
    /// A constant forward, which every shape can hold.
    pub(crate) fn flat(link: Link, anchor: f64, discount: f64, forward: f64, end: f64) -> Segment {
        let (c0, rate) = if link == Link::Log { (forward, 0.0) } else { (0.0, forward) };
        Segment { anchor, discount, c: [c0, 0.0, 0.0], rate, damping: 0.0, end }
    }

    /// The part of a gradient that is to the forward of a [`Segment::flat`].
    pub(crate) fn flat_part(link: Link, gradient: &Gradient) -> f64 {
        if link == Link::Log { gradient[1] } else { gradient[4] }
    }

    /// The same segment in every lane.
    #[inline(always)]
    pub(crate) fn splat<L: Lanes>(&self) -> Segment<L> {
        Segment {
            anchor: L::splat(self.anchor),
            discount: L::splat(self.discount),
            c: [L::splat(self.c[0]), L::splat(self.c[1]), L::splat(self.c[2])],
            rate: L::splat(self.rate),
            damping: L::splat(self.damping),
            end: L::splat(self.end),
        }
    }

    /// One segment a lane. The compiler drops the loads that a shape does not use.
    #[inline(always)]
    pub(crate) fn gather<'a, L: Lanes>(segment: impl Fn(usize) -> &'a Segment) -> Segment<L> {
        let pairs = |lane: usize| bytemuck::cast_ref::<Segment, [[f64; 2]; 4]>(segment(lane));
        let (anchor, discount) = L::unzip(|lane| &pairs(lane)[0]);
        let (c0, c1) = L::unzip(|lane| &pairs(lane)[1]);
        let (c2, rate) = L::unzip(|lane| &pairs(lane)[2]);
        let (damping, end) = L::unzip(|lane| &pairs(lane)[3]);
        Segment { anchor, discount, c: [c0, c1, c2], rate, damping, end }
    }
}
