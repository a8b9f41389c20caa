//! The options, resolved into what the fitters ask about.

use super::spline::{End, Spline};
use super::{mixed, smith_wilson};
use crate::segment::{Basis, Formula, Link, Shape};
use crate::{Collar, Ends, Filter, Input, Join, Left, Method, Options, Right, Variable};

#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) method: Method,
    pub(crate) shape: Shape,
    /// Rows to an interval.
    pub(crate) pieces: usize,
    /// The first node in the fit: 0 if time 0 joins it, and otherwise 1.
    pub(crate) first: usize,
    /// The node at which a mixed curve's steps end.
    pub(crate) cut: usize,
    /// The zero rate at time 0, if a pillar gives one. Otherwise it is the next pillar's.
    pub(crate) origin_rate: Option<f64>,
    /// What turns add to `Y` by the last node, which a flat zero rate after it must include.
    pub(crate) turns: f64,
    pub(crate) on_forwards: bool,
    /// Whether the nodes' slopes are the inputs themselves.
    pub(crate) forwards_given: bool,
    pub(super) ends: (End, End),
    pub(crate) join: Join,
    pub(crate) filter: Filter,
    pub(super) collar: Collar,
    /// The tension of a spline: 0 for a cubic, and alpha for Smith-Wilson.
    pub(crate) sigma: f64,
    /// The discount link interpolates `exp(drift t) DF(t)`.
    pub(super) drift: f64,
    pub(super) right: Right,
    /// The ultimate forward rate, continuously compounded.
    pub(super) ufr: f64,
    pub(crate) alpha: f64,
    pub(super) convergence: Option<f64>,
}

fn pieces_of(method: Method) -> usize {
    if matches!(method, Method::MonotoneConvex | Method::Rational) { 2 } else { 1 }
}

impl Plan {
    /// `has_origin` says whether a pillar stands at time 0.
    pub(crate) fn new(options: &Options, has_origin: bool) -> Plan {
        let method = options.method;
        let smith_wilson = method == Method::SmithWilson;
        let on_forwards = options.on == Variable::Forward;
        let from_origin = smith_wilson || on_forwards || method == Method::MonotoneConvex;
        let shape = shape_of(method, options.on);
        let ufr = options.ufr.map_or(0.0, libm::log1p);
        let alpha = options.fixed_alpha().unwrap_or(smith_wilson::LEAST_ALPHA);
        Plan {
            method,
            shape,
            pieces: pieces_of(method),
            first: usize::from(!(has_origin || from_origin || options.left == Left::Origin)),
            cut: 0,
            origin_rate: None,
            turns: 0.0,
            on_forwards,
            forwards_given: options.input == Input::Forward,
            ends: ends_of(options, shape.link),
            join: options.join,
            filter: options.filter,
            collar: options.collar,
            sigma: match method {
                Method::Tension => options.sigma.unwrap_or(1.0),
                Method::SmithWilson => alpha,
                _ => 0.0,
            },
            drift: if smith_wilson { ufr } else { 0.0 },
            right: options.right_or_default(),
            ufr,
            alpha,
            convergence: options.convergence,
        }
    }

    /// The time, among those given, at which a mixed curve's steps end.
    pub(crate) fn cut_time(&self, options: &Options, times: impl Iterator<Item = f64>) -> f64 {
        let origin = (self.first == 0).then_some(0.0);
        mixed::nearest(origin.into_iter().chain(times), options.cutoff.unwrap_or(3.0))
    }

    pub(crate) fn formula(&self) -> Formula {
        Formula { shape: self.shape, sigma: self.sigma }
    }

    /// Whether the last segment has [`Shape::DECAY`] rather than the fit's own shape.
    pub(crate) fn decays(&self) -> bool {
        self.right == Right::Ufr && self.method != Method::SmithWilson
    }

    /// The spline whose slopes the method uses, if it has one and there is an interval for it.
    pub(super) fn spline(&self, nodes: usize) -> Option<Spline> {
        let (first, left) = match self.method {
            Method::Cubic | Method::Tension | Method::SmithWilson => (self.first, self.ends.0),
            Method::Mixed => mixed::spline_start(self),
            _ => return None,
        };
        Spline::new(first, nodes - 1, left, self.ends.1)
    }

    pub(super) fn has_local_slopes(&self, nodes: usize) -> bool {
        let local =
            matches!(self.method, Method::Pchip | Method::MonotoneConvex | Method::Rational);
        local && self.first + 1 < nodes
    }

    /// Whether a pillar moves no more than two intervals on each side.
    pub(crate) fn is_local(&self) -> bool {
        match self.method {
            Method::StepForward
            | Method::Pchip
            | Method::MonotoneConvex
            | Method::Rational
            | Method::BSpline => true,
            Method::Linear => !self.on_forwards,
            Method::Cubic | Method::Tension | Method::Mixed | Method::SmithWilson => false,
        }
    }

    /// Whether a pillar leaves the curve before the previous pillar alone.
    pub(crate) fn is_sequential(&self) -> bool {
        matches!(self.method, Method::StepForward | Method::Linear)
    }
}

fn shape_of(method: Method, on: Variable) -> Shape {
    let link = match (method, on) {
        (Method::Rational, _) | (_, Variable::Zero) => Link::Zero,
        (Method::SmithWilson, _) | (_, Variable::Discount) => Link::Discount,
        _ => Link::Log,
    };
    let basis = match method {
        Method::StepForward | Method::Linear if on == Variable::LogDiscount => Basis::Line,
        Method::Tension | Method::SmithWilson => Basis::Hyperbolic,
        Method::Rational => Basis::Rational,
        _ => Basis::Cubic,
    };
    Shape { basis, link }
}

fn ends_of(options: &Options, link: Link) -> (End, End) {
    // The options give slopes of `ln DF`, and the fit is of its negative.
    let sign = if link == Link::Log { -1.0 } else { 1.0 };
    let clamp = |slope: Option<f64>| End::Slope(sign * slope.unwrap_or(0.0));
    match options.ends {
        _ if options.method == Method::SmithWilson => (End::Natural, End::Decay),
        Ends::Natural => (End::Natural, End::Natural),
        Ends::NotAKnot => (End::NotAKnot, End::NotAKnot),
        Ends::Financial => (End::Natural, End::Slope(0.0)),
        Ends::Clamped => (clamp(options.left_slope), clamp(options.right_slope)),
    }
}
