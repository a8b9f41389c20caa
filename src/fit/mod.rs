//! Fitting: from the nodes that a curve passes through to its segments, and back again for risk.
//!
//! Every method takes the same four steps, and supplies only the middle two:
//!
//! 1. each node's *value* in the interpolated variable, and each interval's *secant*;
//! 2. a *slope* at each node;
//! 3. an interval's *pieces*, from its secant and the slopes at its ends;
//! 4. one more segment at each end.
//!
//! Local formulas are generic over [`Real`], so [`adjoint`] differentiates the very code that fits.

pub(crate) mod adjoint;
mod ends;
pub(crate) mod hermite;
mod hyman;
mod linear;
pub(crate) mod meetings;
mod mixed;
mod monotone_convex;
mod pchip;
mod plan;
mod positivity;
mod rational;
mod smith_wilson;
mod spline;
mod tension;

use crate::error::{Error, ErrorKind};
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::math::real::Real;
use crate::segment::{Basis, Link, Segment};
use crate::{Filter, Method};
pub(crate) use plan::Plan;

/// A point that the curve passes through. Node 0 is always time 0, whether or not it is fitted.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Node {
    pub(crate) time: f64,
    /// `Y = -ln DF`.
    pub(crate) log: f64,
    pub(crate) discount: f64,
    /// The interpolated variable.
    pub(crate) value: f64,
    /// The variable's average slope up to the next node.
    pub(crate) secant: f64,
    pub(crate) slope: f64,
    /// What a fitter keeps from one refit to the next. For a spline: the next interval's stiffness
    /// at its near and far end, and the reciprocal of this node's pivot.
    pub(crate) kept: [f64; 3],
}

impl Node {
    pub(crate) fn at(time: f64) -> Node {
        Node { time, log: 0.0, discount: 1.0, value: 0.0, secant: 0.0, slope: 0.0, kept: [0.0; 3] }
    }

    pub(crate) fn set_log(&mut self, log: f64) {
        (self.log, self.discount) = (log, exp_one(-log));
    }
}

/// An interval as its neighbours see it.
#[derive(Clone, Copy)]
struct Step<T> {
    width: f64,
    secant: T,
}

/// What a local slope rule sees around a node.
#[derive(Clone, Copy)]
enum Around<T> {
    /// The node ends the only interval.
    Alone(T),
    /// The node is the first or the last: the interval that it ends, and the next one in.
    End(Step<T>, Step<T>),
    /// The intervals before and after the node.
    Between(Step<T>, Step<T>),
}

impl<T: Real> Around<T> {
    /// The slope, at the node, of the parabola through the three points.
    fn parabola(self) -> T {
        let along = |from: Step<T>, to: Step<T>| {
            (to.secant - from.secant) * (from.width / (from.width + to.width))
        };
        match self {
            Around::Alone(secant) => secant,
            Around::End(near, far) => near.secant - along(near, far),
            Around::Between(before, after) => before.secant + along(before, after),
        }
    }
}

/// All that decides an interval's pieces.
#[derive(Clone, Copy)]
pub(crate) struct Span<T> {
    pub(crate) width: f64,
    pub(crate) secant: T,
    pub(crate) left: T,
    pub(crate) right: T,
}

impl<T: Real> Span<T> {
    /// How far the secant is above the left slope, and the right slope above the secant. Both are
    /// positive on a convex interval.
    fn gaps(self) -> (T, T) {
        (self.secant - self.left, self.right - self.secant)
    }
}

/// The coefficients of an interval, in the fit's basis and in units of its variable.
#[derive(Clone, Copy)]
pub(crate) struct Pieces<T> {
    /// The piece anchored at the left node.
    pub(crate) left: [T; 3],
    /// The piece anchored at the right node, and the share of the interval before it.
    right: Option<([T; 3], f64)>,
    damping: f64,
}

impl<T> Pieces<T> {
    fn one(left: [T; 3]) -> Self {
        Pieces { left, right: None, damping: 0.0 }
    }

    fn two(left: [T; 3], share: f64, right: [T; 3]) -> Self {
        Pieces { left, right: Some((right, share)), damping: 0.0 }
    }
}

/// The work that depends only on the times and the options, which a refit does not repeat.
pub(crate) fn prepare(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    if let Some(spline) = plan.spline(nodes.len()) {
        spline.factor(plan.sigma, nodes);
    }
}

/// Writes the segments through prepared nodes whose `log` and `discount` are set.
///
/// With `alpha=auto`, the alpha found is left in the plan.
pub(crate) fn fit(
    plan: &mut Plan,
    nodes: &mut NonEmpty<Node>,
    rows: &mut NonEmpty<Segment>,
) -> Result<(), Error> {
    if plan.shape.basis == Basis::Line {
        linear::write_steps(nodes, rows);
    } else {
        set_values(plan, nodes);
        if let Some(convergence) = plan.convergence {
            smith_wilson::find_alpha(plan, nodes, convergence)?;
        }
        set_slopes(plan, nodes);
        ends::write_head(plan, nodes, rows);
        let mut left = filtered_slope(plan, nodes, plan.first);
        for interval in plan.first..nodes.len() - 1 {
            let right = filtered_slope(plan, nodes, interval + 1);
            write_interval(plan, nodes, interval, [left, right], rows);
            left = right;
        }
    }
    ends::write_tail(plan, nodes, rows);
    check(plan, rows)
}

fn set_values(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    // At time 0 the zero rate is a limit, which is set below.
    for node in nodes.iter_mut().skip(usize::from(plan.shape.link == Link::Zero)) {
        node.value = match plan.shape.link {
            Link::Log => node.log,
            Link::Zero => node.log / node.time,
            Link::Discount if plan.drift == 0.0 => node.discount,
            Link::Discount => exp_one(plan.drift * node.time - node.log),
        };
    }
    if plan.shape.link == Link::Zero {
        nodes[0].value = plan.origin_rate.unwrap_or(nodes[1].value);
    }
    for i in 1..nodes.len() {
        nodes[i - 1].secant = (nodes[i].value - nodes[i - 1].value) / width(nodes, i - 1);
    }
}

fn set_slopes(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    if let Some(spline) = plan.spline(nodes.len()) {
        spline.solve(nodes);
    } else if plan.on_forwards {
        linear::set_forwards(plan, nodes);
    } else if plan.has_local_slopes(nodes.len()) {
        for i in plan.first..nodes.len() {
            let intervals = neighbours(plan, nodes.len(), i);
            nodes[i].slope =
                local_slope(plan, nodes, i, intervals, intervals.map(|j| nodes[j].secant));
        }
    }
}

fn filtered_slope(plan: &Plan, nodes: &NonEmpty<Node>, node: usize) -> f64 {
    if plan.filter == Filter::Hyman && plan.first + 1 < nodes.len() {
        hyman::slope(plan, nodes, node, hyman::inputs(nodes, node))
    } else {
        nodes[node].slope
    }
}

fn width(nodes: &NonEmpty<Node>, interval: usize) -> f64 {
    nodes[interval + 1].time - nodes[interval].time
}

/// The two intervals of [`Around`] a node. They are the same if there is only one.
fn neighbours(plan: &Plan, count: usize, node: usize) -> [usize; 2] {
    let (first, last) = (plan.first, count - 2);
    if node == first {
        [first, last.min(first + 1)]
    } else if node > last {
        [last, first.max(last.saturating_sub(1))]
    } else {
        [node - 1, node]
    }
}

#[inline(always)]
fn local_slope<T: Real>(
    plan: &Plan,
    nodes: &NonEmpty<Node>,
    node: usize,
    intervals: [usize; 2],
    secants: [T; 2],
) -> T {
    let step = |k: usize| Step { width: width(nodes, intervals[k]), secant: secants[k] };
    let around = if intervals[0] == intervals[1] {
        Around::Alone(secants[0])
    } else if intervals == [node.wrapping_sub(1), node] {
        Around::Between(step(0), step(1))
    } else {
        Around::End(step(0), step(1))
    };
    match plan.method {
        Method::Pchip => pchip::slope(around, plan.shape.link),
        Method::MonotoneConvex => monotone_convex::node_forward(around, plan.collar),
        _ => around.parabola(),
    }
}

#[inline(always)]
fn pieces<T: Real>(plan: &Plan, node: &Node, interval: usize, span: Span<T>) -> Pieces<T> {
    match plan.method {
        Method::Linear if plan.on_forwards => linear::forward_piece(span),
        Method::StepForward | Method::Linear => linear::piece(span),
        Method::Mixed if interval < plan.cut => linear::piece(span),
        Method::Cubic | Method::Pchip | Method::Mixed => hermite::piece(span),
        Method::BSpline => hermite::imported_piece(span, node),
        Method::MonotoneConvex => monotone_convex::pieces(span),
        Method::Rational => rational::pieces(span),
        Method::Tension | Method::SmithWilson => tension::piece(span, plan.sigma),
    }
}

#[cfg_attr(not(vectorised), inline(never))]
fn write_interval(
    plan: &Plan,
    nodes: &NonEmpty<Node>,
    interval: usize,
    slopes: [f64; 2],
    rows: &mut NonEmpty<Segment>,
) {
    let (left, right) = (&nodes[interval], &nodes[interval + 1]);
    let width = right.time - left.time;
    let span = Span { width, secant: left.secant, left: slopes[0], right: slopes[1] };
    let pieces = pieces(plan, left, interval, span);
    let segment = |node: &Node, c: [f64; 3], end: f64| {
        let (c, rate) = match plan.shape.link {
            Link::Log => (c, 0.0),
            Link::Zero => (c, node.value),
            Link::Discount => (c.map(|c| c / node.value), plan.drift),
        };
        Segment {
            anchor: node.time,
            discount: node.discount,
            c,
            rate,
            damping: pieces.damping,
            end,
        }
    };
    // However thin the left piece, it keeps its pillar, whose discount factor must come back exactly.
    let split = pieces.right.map_or(right.time, |(_, share)| {
        (left.time + share * width).max(left.time.next_up()).min(right.time)
    });
    let row = interval * plan.pieces;
    rows[row] = segment(left, pieces.left, split);
    if plan.pieces == 2 {
        rows[row + 1] = segment(right, pieces.right.map_or([0.0; 3], |piece| piece.0), right.time);
    }
}

fn check(plan: &Plan, rows: &NonEmpty<Segment>) -> Result<(), Error> {
    for segment in rows.iter() {
        if !(segment.c[0] + segment.c[1] + segment.c[2] + segment.rate).is_finite() {
            return Err(Error::of(ErrorKind::Overflow, "the fit near time", segment.anchor));
        }
    }
    if plan.shape.link == Link::Discount { positivity::check(plan, rows) } else { Ok(()) }
}
