//! The kinds of segment.
//!
//! Write `Y(t) = -ln DF(t)` and `x = t - anchor`. A segment holds a function `S(x)` with `S(0) = 0`,
//! in one [`Basis`], and a [`Link`] says how `S` gives `Y`.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    /// `S = c0 x`
    Line,
    /// `S = c0 x + c1 x^2 + c2 x^3`
    Cubic,
    /// `S = c0 x + c1 x^2 + c2 x^3 + rate x^4`, under the log link, which has no other use for `rate`
    Quartic,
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

/// A basis with a link, for each pair that some fit uses. All the segments of a fit have one shape.
#[derive(Clone, Copy, PartialEq, bytemuck::Contiguous)]
#[repr(u32)]
pub(crate) enum Shape {
    LineLog,
    CubicLog,
    CubicZero,
    CubicDiscount,
    HyperbolicLog,
    HyperbolicZero,
    HyperbolicDiscount,
    RationalZero,
    QuarticLog,
}

impl Shape {
    /// The shape of a forward that decays to a limit, after a fit of any other shape.
    pub(crate) const DECAY: Shape = Shape::HyperbolicLog;

    /// The simplest shape that holds a basis under a link.
    pub(crate) fn of(basis: Basis, link: Link) -> Shape {
        match (basis, link) {
            (Basis::Line, Link::Log) => Shape::LineLog,
            (Basis::Cubic, Link::Log) => Shape::CubicLog,
            (Basis::Line | Basis::Cubic, Link::Zero) => Shape::CubicZero,
            (Basis::Line | Basis::Cubic, Link::Discount) => Shape::CubicDiscount,
            (Basis::Hyperbolic, Link::Log) => Shape::HyperbolicLog,
            (Basis::Hyperbolic, Link::Zero) => Shape::HyperbolicZero,
            (Basis::Hyperbolic, Link::Discount) => Shape::HyperbolicDiscount,
            (Basis::Rational, _) => Shape::RationalZero,
            (Basis::Quartic, _) => Shape::QuarticLog,
        }
    }

    #[inline(always)]
    pub(crate) fn basis(self) -> Basis {
        match self {
            Shape::LineLog => Basis::Line,
            Shape::CubicLog | Shape::CubicZero | Shape::CubicDiscount => Basis::Cubic,
            Shape::HyperbolicLog | Shape::HyperbolicZero | Shape::HyperbolicDiscount => {
                Basis::Hyperbolic
            }
            Shape::RationalZero => Basis::Rational,
            Shape::QuarticLog => Basis::Quartic,
        }
    }

    #[inline(always)]
    pub(crate) fn link(self) -> Link {
        match self {
            Shape::LineLog | Shape::CubicLog | Shape::QuarticLog | Shape::HyperbolicLog => {
                Link::Log
            }
            Shape::CubicZero | Shape::HyperbolicZero | Shape::RationalZero => Link::Zero,
            Shape::CubicDiscount | Shape::HyperbolicDiscount => Link::Discount,
        }
    }
}

/// Evaluates `$body` with `$name` bound to a formula. Its shape is a constant for the commonest shapes, so that each of those gets its
/// own loop. The others share one, in which choosing among them costs little beside their formulas. So do all in a debug build, which
/// then compiles sooner.
macro_rules! for_formula {
    ($formula:expr, $name:ident => $body:expr) => {
        if cfg!(debug_assertions) {
            let $name = $formula;
            $body
        } else {
            for_formula!($formula, $name => $body, else $body)
        }
    };
    ($formula:expr, $name:ident => $body:expr, else $otherwise:expr) => {{
        use $crate::segment::{Formula, Shape};
        let $name: Formula = $formula;
        let sigma = $name.sigma;
        match $name.shape {
            Shape::LineLog => { let $name = Formula::<true> { shape: Shape::LineLog, sigma }; $body }
            Shape::CubicLog => { let $name = Formula::<true> { shape: Shape::CubicLog, sigma }; $body }
            Shape::CubicZero => { let $name = Formula::<true> { shape: Shape::CubicZero, sigma }; $body }
            _ => $otherwise,
        }
    }};
}
pub(crate) use for_formula;
