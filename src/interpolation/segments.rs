//! The fit itself: from nodes to segments.

use super::interval::Interval;
use super::node::{Node, width};
use super::plan::Plan;
use super::rules::{local_slope, neighbours, pieces, wide_slope};
use super::{ends, forward_cubic, hyman, learned, least_tension, linear, positivity, smith_wilson};
use crate::error::{Certain, Error, ErrorKind};
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::options::{Filter, Method};
use crate::segment::{Basis, Link, Segment, Shape, for_shape};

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
        let plain = Plan { method: Method::Cubic, filter: Filter::None, pieces: 1, ..*plan };
        for_shape!(plan.shape, shape => write_intervals(&Plan { shape, ..plain }, nodes, rows));
    } else if plan.method == Method::Learned {
        learned::write_intervals(plan.first, nodes, rows);
    } else {
        write_intervals(plan, nodes, rows);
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
    // At time 0 the zero rate is a limit, which is set below.
    let has_rates = plan.link_of_values() == Link::Zero;
    let each = nodes.get_mut(usize::from(has_rates)..).certain().iter_mut();
    match plan.shape.link() {
        Link::Log if has_rates => {}
        Link::Log => each.for_each(|node| node.value = node.log),
        Link::Zero => each.for_each(|node| node.value = node.log / node.time),
        Link::Discount if plan.drift == 0.0 => each.for_each(|node| node.value = node.discount),
        Link::Discount => {
            each.for_each(|node| node.value = exp_one(plan.drift * node.time - node.log))
        }
    }
    if has_rates {
        nodes[0].value = plan.origin_rate.unwrap_or(nodes[1].value);
    }
    for i in 1..nodes.len() {
        nodes[i - 1].secant = (nodes[i].value - nodes[i - 1].value) / width(nodes, i - 1);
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
    let width = right.time - left.time;
    let span = Interval { width, secant: left.secant, left: slopes[0], right: slopes[1] };
    let pieces = pieces(plan, left, interval, span);
    let segment = |node: &Node, c: [f64; 3], end: f64| {
        let (c, rate) = match plan.shape.link() {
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

#[cfg_attr(not(vectorised), inline(never))]
fn check(plan: &Plan, rows: &NonEmpty<Segment>) -> Result<(), Error> {
    check_finite(rows)?;
    if plan.shape.link() == Link::Discount { positivity::check(plan, rows) } else { Ok(()) }
}

#[inline(always)]
fn check_finite(rows: &NonEmpty<Segment>) -> Result<(), Error> {
    for segment in rows.iter() {
        if !(segment.c[0] + segment.c[1] + segment.c[2] + segment.rate).is_finite() {
            return Err(Error::of(ErrorKind::Overflow, "the fit near time", segment.anchor));
        }
    }
    Ok(())
}
