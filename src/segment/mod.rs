//! The pieces a curve is made of, and their formulas. Nothing here knows about methods.
//!
//! Write `Y(t) = -ln DF(t)` and `x = t - anchor`. A segment holds a function `S(x)` with `S(0) = 0`,
//! in one [`Basis`], and a [`Link`] says how `S` gives `Y`. The anchor is a pillar, so the curve
//! returns that pillar's discount factor exactly.

mod average;
pub(crate) mod hyperbolic;
pub(crate) mod index;
pub(crate) mod slopes;
pub(crate) mod table;

use crate::math::lanes::Lanes;

/// One piece of a curve, or one piece for each lane. It is 64 bytes, and is loaded in pairs.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Segment<L = f64> {
    /// The time at which `x` is 0: the left pillar, or the right one for an interval's second piece.
    pub(crate) anchor: L,
    /// The discount factor at the anchor.
    pub(crate) discount: L,
    pub(crate) c: [L; 3],
    /// The constant part of the forward, for the links that have one.
    pub(crate) rate: L,
    /// For the hyperbolic basis: see [`hyperbolic`].
    pub(crate) damping: L,
    /// Where the next segment takes over.
    pub(crate) end: L,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    /// `S = c0 x`
    Line,
    /// `S = c0 x + c1 x^2 + c2 x^3`
    Cubic,
    /// `S = c0 x + c1 F(x) + c2 G(x)`
    Hyperbolic,
    /// `S = c0 x + c1 x^2 / (1 + c2 x)`
    Rational,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    /// `Y(t) = Y(anchor) + S`
    Log,
    /// `Y(t) = Y(anchor) + rate x + t S`: the zero rate is `rate + S`.
    Zero,
    /// `DF(t) = DF(anchor) (1 + S) exp(-rate x)`
    Discount,
}

/// A basis with a link. All the segments of a fit have one shape.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shape {
    pub(crate) basis: Basis,
    pub(crate) link: Link,
}

/// Evaluates `$body` with `$shape` bound to a constant, so that each shape gets its own loop.
macro_rules! for_shape {
    ($code:expr, $shape:ident => $body:expr) => {
        for_shape!(@ $code, $shape => $body; 0 1 2 3 4 5 6)
    };
    (@ $code:expr, $shape:ident => $body:expr; $($known:literal)*) => {
        match $code {
            $($known => { let $shape = $crate::segment::Shape::ALL[$known]; $body })*
            _ => { let $shape = $crate::segment::Shape::ALL[7]; $body }
        }
    };
}
pub(crate) use for_shape;

impl Shape {
    /// The shapes that some fit uses. A curve stores a position in this list. The polynomials come first.
    pub(crate) const ALL: [Shape; 8] = [
        Shape { basis: Basis::Line, link: Link::Log },
        Shape { basis: Basis::Cubic, link: Link::Log },
        Shape { basis: Basis::Cubic, link: Link::Zero },
        Shape { basis: Basis::Cubic, link: Link::Discount },
        Shape { basis: Basis::Hyperbolic, link: Link::Log },
        Shape { basis: Basis::Hyperbolic, link: Link::Zero },
        Shape { basis: Basis::Hyperbolic, link: Link::Discount },
        Shape { basis: Basis::Rational, link: Link::Zero },
    ];

    /// The shape of a forward that decays to a limit, after a fit of any other shape.
    pub(crate) const DECAY: Shape = Shape { basis: Basis::Hyperbolic, link: Link::Log };

    pub(crate) fn code(self) -> u8 {
        Shape::ALL.iter().position(|shape| *shape == self).unwrap_or(0) as u8
    }
}

/// A shape with the tension that the hyperbolic basis needs: all it takes to read a segment.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Formula {
    pub(crate) shape: Shape,
    pub(crate) sigma: f64,
}

/// A discount factor as `scale * exp(-rise)`.
#[derive(Clone, Copy)]
pub(crate) struct Terms<L> {
    pub(crate) scale: L,
    pub(crate) rise: L,
}

/// The derivatives of `Y` to a segment's `Y(anchor)`, `c0`, `c1`, `c2` and `rate`.
pub(crate) type Gradient<L = f64> = [L; 5];

impl Formula {
    /// `S`.
    #[cfg_attr(vectorised, inline(always))]
    pub(crate) fn spline<L: Lanes>(self, segment: &Segment<L>, time: L) -> L {
        let (x, [c0, c1, c2]) = (time - segment.anchor, segment.c);
        match self.shape.basis {
            Basis::Line => c0 * x,
            Basis::Cubic => x * (c0 + x * (c1 + x * c2)),
            Basis::Rational => x * (c0 + c1 * x / (L::splat(1.0) + c2 * x)),
            Basis::Hyperbolic => {
                let (f, g) = hyperbolic::basis(segment, self.sigma, time);
                c0 * x + (c1 * f + c2 * g)
            }
        }
    }

    /// What `Y` rises by from the anchor, but for the factor `1 + S` of the discount link.
    #[inline(always)]
    fn rise<L: Lanes>(self, segment: &Segment<L>, time: L, spline: L) -> L {
        match self.shape.link {
            Link::Log => spline,
            Link::Zero => segment.rate * (time - segment.anchor) + time * spline,
            Link::Discount => segment.rate * (time - segment.anchor),
        }
    }

    #[inline(always)]
    pub(crate) fn terms<L: Lanes>(self, segment: &Segment<L>, time: L) -> Terms<L> {
        let spline = self.spline(segment, time);
        let scale = match self.shape.link {
            Link::Discount => segment.discount * (L::splat(1.0) + spline),
            _ => segment.discount,
        };
        Terms { scale, rise: self.rise(segment, time, spline) }
    }

    /// `Y(time) - Y(anchor)`.
    pub(crate) fn log_rise(self, segment: &Segment, time: f64) -> f64 {
        let spline = self.spline(segment, time);
        let rise = self.rise(segment, time, spline);
        if self.shape.link == Link::Discount { rise - libm::log1p(spline) } else { rise }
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
        let (f, g) = match self.shape.basis {
            Basis::Hyperbolic => hyperbolic::basis(segment, self.sigma, time),
            _ => (zero, zero),
        };
        let on_spline = match (self.shape.link, self.shape.basis) {
            (Link::Log, _) => weight,
            (Link::Zero, _) => weight * time,
            (Link::Discount, Basis::Hyperbolic) => {
                let [c0, c1, c2] = segment.c;
                (zero - weight) / (one + (c0 * x + (c1 * f + c2 * g)))
            }
            (Link::Discount, _) => (zero - weight) / (one + self.spline(segment, time)),
        };
        let first = on_spline * x;
        let (second, third) = match self.shape.basis {
            Basis::Line => (zero, zero),
            Basis::Cubic => (first * x, first * x * x),
            Basis::Hyperbolic => (on_spline * f, on_spline * g),
            Basis::Rational => {
                let ratio = x / (one + segment.c[2] * x);
                (first * ratio, first * ratio * (zero - segment.c[1] * ratio))
            }
        };
        [weight, first, second, third, weight * x]
    }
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
    pub(crate) fn gather<L: Lanes>(segments: &[&Segment]) -> Segment<L> {
        let pairs = |lane: usize| bytemuck::cast_ref::<Segment, [[f64; 2]; 4]>(segments[lane]);
        let (anchor, discount) = L::unzip(|lane| &pairs(lane)[0]);
        let (c0, c1) = L::unzip(|lane| &pairs(lane)[1]);
        let (c2, rate) = L::unzip(|lane| &pairs(lane)[2]);
        let (damping, end) = L::unzip(|lane| &pairs(lane)[3]);
        Segment { anchor, discount, c: [c0, c1, c2], rate, damping, end }
    }
}
