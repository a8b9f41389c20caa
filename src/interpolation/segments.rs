//! The fit itself: from nodes to segments.

use super::interval::Interval;
use super::node::{Node, width};
use super::plan::Plan;
use super::rules::{local_slope, neighbours, pieces, wide_slope};
use super::{
    ends, forward_cubic, hermite, hyman, learned, least_tension, linear, positivity, smith_wilson,
};
use crate::error::{Error, ErrorKind};
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::options::{Filter, Method};
use crate::segment::{Basis, Link, Segment, for_formula};

/// The work that depends only on the times and the options, which a refit does not repeat.
pub(crate) fn prepare(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    if let Some(spline) = plan.spline(nodes.len()) {
        spline.factor(plan.sigma, nodes);
    }
}

/// Writes the segments through prepared nodes whose `log` and `discount` are set.
///
/// With `alpha=auto`, the alpha found is left in the plan.
#[cfg_attr(not(vectorised), inline(always))]
pub(crate) fn fit(
    plan: &mut Plan,
    nodes: &mut NonEmpty<Node>,
    rows: &mut NonEmpty<Segment>,
) -> Result<(), Error> {
    if plan.shape.basis() == Basis::Line {
        linear::write_steps(nodes, rows);
    } else {
        set_values(plan, nodes);
        if let Some((convergence, spline)) = plan.convergence.zip(plan.spline(nodes.len())) {
            plan.alpha = smith_wilson::find_alpha(spline, nodes, convergence)?;
            plan.sigma = plan.alpha;
        }
        let mut search = least_tension::TensionSearch::START;
        if plan.auto_sigma {
            least_tension::check_period_forwards(nodes)?;
            plan.sigma = 0.0;
        }
        loop {
            fit_intervals(plan, nodes, rows);
            let Some(sigma) =
                (if plan.auto_sigma { search.next(plan, nodes, rows)? } else { None })
            else {
                break;
            };
            plan.sigma = sigma;
        }
        if plan.integrates() {
            forward_cubic::integrate(plan, nodes, rows)?;
        }
        ends::write_head(plan, nodes, rows);
    }
    ends::write_tail(plan, nodes, rows);
    check(plan, rows)
}

/// What [`fit`] does under the default options, with no plan and so no other method's code.
pub(crate) fn fit_step_forward(
    nodes: &NonEmpty<Node>,
    rows: &mut NonEmpty<Segment>,
) -> Result<(), Error> {
    linear::write_steps(nodes, rows);
    let (last, end) = (nodes.len() - 1, nodes.last());
    let forward = rows[last - 1].c[0];
    rows[last] = Segment::flat(Link::Log, end.time, end.discount, forward, f64::INFINITY);
    check_finite(rows)
}

#[inline(always)]
fn fit_intervals(plan: &Plan, nodes: &mut NonEmpty<Node>, rows: &mut NonEmpty<Segment>) {
    if plan.auto_sigma {
        prepare(plan, nodes);
    }
    if plan.has_wide_slopes(nodes.len()) {
        for i in plan.first..nodes.len() {
            [nodes[i].slope, nodes[i].near] = wide_slope(plan, nodes, i);
        }
    } else {
        set_slopes(plan, nodes);
    }
    // The plain cubic is the commonest spline, and gets a loop with no choices left in it.
    if cfg!(vectorised) && plan.method == Method::Cubic && plan.filter == Filter::None {
        for_formula!(plan.formula(), formula => write_cubics(&Plan { shape: formula.shape, ..*plan }, nodes, rows));
    } else if plan.method == Method::Learned {
        learned::write_intervals(plan.first, nodes, rows);
    } else {
        write_intervals(plan, nodes, rows);
    }
}

#[inline(always)]
fn write_cubics(plan: &Plan, nodes: &NonEmpty<Node>, rows: &mut NonEmpty<Segment>) {
    for ([left, right], row) in nodes[plan.first..].array_windows().zip(&mut rows[plan.first..]) {
        let piece = hermite::piece(span(left, right, [left.slope, right.slope]));
        *row = segment(plan, left, piece.left, piece.damping, right.time);
    }
}

#[cfg_attr(vectorised, inline(always))]
#[cfg_attr(not(vectorised), inline(never))]
fn write_intervals(plan: &Plan, nodes: &NonEmpty<Node>, rows: &mut NonEmpty<Segment>) {
    let mut left = filtered_slope(plan, nodes, plan.first);
    for interval in plan.first..nodes.len() - 1 {
        let right = filtered_slope(plan, nodes, interval + 1);
        write_interval(plan, nodes, interval, [left, right], rows);
        left = right;
    }
}

#[cfg_attr(not(vectorised), inline(never))]
fn set_values(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    // At time 0 a rate is a limit, which is given or else is the next node's.
    let rate_at_origin = |next: f64| plan.origin_rate.unwrap_or(next);
    let drifted = |node: &Node| exp_one(plan.drift * node.time - node.log);
    match plan.shape.link() {
        Link::Log if plan.integrates() => {
            set_each(nodes, rate_at_origin(nodes[1].value), &|node| node.value)
        }
        Link::Log => set_each(nodes, nodes[0].log, &|node| node.log),
        Link::Zero => {
            let rate = |node: &Node| node.log / node.time;
            set_each(nodes, rate_at_origin(rate(&nodes[1])), &rate)
        }
        Link::Discount if plan.drift == 0.0 => {
            set_each(nodes, nodes[0].discount, &|node| node.discount)
        }
        Link::Discount => set_each(nodes, drifted(&nodes[0]), &drifted),
    }
}

/// Sets the values and the secants in one loop, whose divisions the compiler can then pair.
#[cfg_attr(vectorised, inline(always))]
#[cfg_attr(not(vectorised), inline(never))]
fn set_each(nodes: &mut NonEmpty<Node>, at_origin: f64, value_at: &dyn Fn(&Node) -> f64) {
    let mut before = at_origin;
    nodes[0].value = before;
    for i in 1..nodes.len() {
        let value = value_at(&nodes[i]);
        nodes[i - 1].secant = (value - before) / width(nodes, i - 1);
        (nodes[i].value, before) = (value, value);
    }
}

#[cfg_attr(not(vectorised), inline(never))]
fn set_slopes(plan: &Plan, nodes: &mut NonEmpty<Node>) {
    if let Some(spline) = plan.spline(nodes.len()) {
        spline.solve(nodes);
    } else if plan.on_forwards && !plan.integrates() {
        linear::set_forwards(plan, nodes);
    } else if plan.has_local_slopes(nodes.len()) {
        for i in plan.first..nodes.len() {
            let intervals = neighbours(plan, nodes.len(), i);
            nodes[i].slope =
                local_slope(plan, nodes, i, intervals, intervals.map(|j| nodes[j].secant));
        }
    }
}

#[inline(always)]
fn filtered_slope(plan: &Plan, nodes: &NonEmpty<Node>, node: usize) -> f64 {
    if plan.filter == Filter::Hyman && plan.first + 1 < nodes.len() {
        hyman::slope(plan, nodes, node, hyman::inputs(nodes, node))
    } else {
        nodes[node].slope
    }
}

#[cfg_attr(vectorised, inline(always))]
#[cfg_attr(not(vectorised), inline(never))]
fn write_interval(
    plan: &Plan,
    nodes: &NonEmpty<Node>,
    interval: usize,
    slopes: [f64; 2],
    rows: &mut NonEmpty<Segment>,
) {
    let (left, right) = (&nodes[interval], &nodes[interval + 1]);
    let span = span(left, right, slopes);
    let pieces = pieces(plan, left, interval, span);
    let segment = |node: &Node, c: [f64; 3], end: f64| segment(plan, node, c, pieces.damping, end);
    // However thin the left piece, it keeps its pillar, whose discount factor must come back exactly.
    let split = pieces.right.map_or(right.time, |(_, share)| {
        (left.time + share * span.width).max(left.time.next_up()).min(right.time)
    });
    let row = interval * plan.pieces;
    rows[row] = segment(left, pieces.left, split);
    if plan.pieces == 2 {
        rows[row + 1] = segment(right, pieces.right.map_or([0.0; 3], |piece| piece.0), right.time);
    }
}

#[inline(always)]
fn span(from: &Node, to: &Node, [left, right]: [f64; 2]) -> Interval<f64> {
    Interval { width: to.time - from.time, secant: from.secant, left, right }
}

/// The segment that hangs from a node, given its coefficients in the fit's own variable.
#[inline(always)]
fn segment(plan: &Plan, node: &Node, c: [f64; 3], damping: f64, end: f64) -> Segment {
    let (c, rate) = match plan.shape.link() {
        Link::Log => (c, 0.0),
        Link::Zero => (c, node.value),
        Link::Discount => (c.map(|c| c / node.value), plan.drift),
    };
    Segment { anchor: node.time, discount: node.discount, c, rate, damping, end }
}

#[cfg_attr(not(vectorised), inline(never))]
fn check(plan: &Plan, rows: &NonEmpty<Segment>) -> Result<(), Error> {
    check_finite(rows)?;
    if plan.shape.link() == Link::Discount { positivity::check(plan, rows) } else { Ok(()) }
}

#[inline(always)]
fn check_finite(rows: &NonEmpty<Segment>) -> Result<(), Error> {
    // With no branch for each row, good ones are passed sooner.
    let add_sizes = |[first, second]: [f64; 2], row: &Segment| {
        [first + (row.c[0].abs() + row.c[2].abs()), second + (row.c[1].abs() + row.rate.abs())]
    };
    if cfg!(vectorised) && rows.iter().fold([0.0; 2], add_sizes).iter().sum::<f64>().is_finite() {
        return Ok(());
    }
    for segment in rows.iter() {
        if !(segment.c[0] + segment.c[1] + segment.c[2] + segment.rate).is_finite() {
            return Err(Error::of(ErrorKind::Overflow, "the fit near time", segment.anchor));
        }
    }
    Ok(())
}
