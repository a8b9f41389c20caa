//! The slopes of a C2 spline, cubic or under tension.
//!
//! With `a` and `b` an interval's gaps between its secant and its end slopes, the curvature is
//! `near a - far b` at its left end and `near b - far a` at its right. For a cubic the stiffnesses
//! `near` and `far` are `4 / h` and `2 / h`. Equal curvature on both sides of each node, and one
//! condition at each end, make a tridiagonal system whose matrix depends on the times alone.

use super::node::{Adjoint, Node, width};
use super::tension;
use crate::math::non_empty::NonEmpty;
use crate::math::slices::Parts;

/// Over so many nodes, a determinant stays in range for any widths from 1e-70 to 1e70 years.
const RESCALE_EVERY: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// No curvature.
    Natural,
    /// The third derivative is continuous at the next node in.
    NotAKnot,
    /// The last interval is a parabola.
    Parabola,
    Slope(f64),
    /// The slope is the secant of this interval.
    Secant(usize),
    /// `S'' = -sigma S'`: the spline runs on into a decaying exponential.
    Decay,
}

#[derive(Clone, Copy)]
pub(super) struct Spline {
    first: usize,
    last: usize,
    left: End,
    right: End,
}

impl Spline {
    /// With too few nodes for not-a-knot ends the spline drops in degree, as SciPy's does.
    pub(super) fn new(first: usize, last: usize, left: End, right: End) -> Option<Spline> {
        let intervals = last.checked_sub(first).filter(|count| *count > 0)?;
        let lower = |end: End| match (end, intervals) {
            (End::NotAKnot, 1) => End::Secant(first),
            (End::NotAKnot, 2) if left == right => End::Parabola,
            _ => end,
        };
        Some(Spline { first, last, left: lower(left), right: lower(right) })
    }

    /// The first node's equation, once the stiffnesses are in place.
    fn left_equation(&self, sigma: f64, nodes: &NonEmpty<Node>) -> EndEquation {
        EndEquation::new(self.left, sigma, nodes, self.first, self.first + 1)
    }

    fn right_equation(&self, sigma: f64, nodes: &NonEmpty<Node>) -> EndEquation {
        EndEquation::new(self.right, sigma, nodes, self.last - 1, self.last.wrapping_sub(2))
    }

    /// A pivot's reciprocal is the ratio of two successive leading determinants. Their recurrence has no division, so
    /// the processor need not wait for one at each node.
    pub(super) fn factor(&self, sigma: f64, nodes: &mut NonEmpty<Node>) {
        let mut before = set_stiffness(sigma, nodes, self.first);
        let EndEquation { diagonal, coupling: mut upper, .. } = self.left_equation(sigma, nodes);
        let (mut previous, mut determinant) = (1.0, diagonal);
        let mut pivot = previous / determinant;
        nodes[self.first].pivot = pivot;
        for i in self.first + 1..nodes.len() - 1 {
            let own = set_stiffness(sigma, nodes, i);
            let next = (before.near + own.near) * determinant - before.far * upper * previous;
            pivot = determinant / next;
            (previous, determinant) =
                if i % RESCALE_EVERY == 0 { (pivot, 1.0) } else { (determinant, next) };
            (nodes[i].pivot, before, upper) = (pivot, own, own.far);
        }
        let EndEquation { diagonal, coupling, .. } = self.right_equation(sigma, nodes);
        nodes[self.last].pivot = 1.0 / (diagonal - coupling * upper * pivot);
    }

    pub(super) fn solve(&self, nodes: &mut NonEmpty<Node>) {
        let (left_source, left_coupling) =
            self.left_equation(0.0, nodes).source_and_coupling(nodes);
        let (right_source, right_coupling) =
            self.right_equation(0.0, nodes).source_and_coupling(nodes);
        let (first, mut before) = (nodes[self.first], nodes[self.first]);
        let at_first = left_source * first.pivot;
        let before_last = substitute(at_first, self.inner(nodes), |node| {
            let source = whole(&before) * before.secant + whole(node) * node.secant;
            let lower = core::mem::replace(&mut before, *node).far;
            [source * node.pivot, lower * node.pivot]
        });
        let at_last = (right_source - right_coupling * before_last) * nodes[self.last].pivot;
        let after_first = substitute(at_last, self.inner(nodes).rev(), |node| {
            [node.slope, node.far * node.pivot]
        });
        nodes[self.first].slope = at_first - left_coupling * first.pivot * after_first;
        nodes[self.last].slope = at_last;
    }

    /// The nodes between the two ends.
    fn inner<'n>(&self, nodes: &'n mut [Node]) -> core::slice::IterMut<'n, Node> {
        nodes.part_mut(self.first + 1..self.last).iter_mut()
    }

    /// Solves the transposed system, which has the same pivots, and passes the result to the secants.
    pub(super) fn pull_back(&self, nodes: &NonEmpty<Node>, adjoints: &mut NonEmpty<Adjoint>) {
        let (left, right) = (self.left_equation(0.0, nodes), self.right_equation(0.0, nodes));
        let mut carried = 0.0;
        for i in self.first..=self.last {
            adjoints[i].slope = (adjoints[i].slope - carried) * nodes[i].pivot;
            carried =
                adjoints[i].slope * if i == self.first { left.coupling } else { nodes[i].far };
        }
        right.pull_back(adjoints[self.last].slope, adjoints);
        let mut lower = right.coupling;
        for i in (self.first..self.last).rev() {
            let weight = adjoints[i].slope - lower * nodes[i].pivot * adjoints[i + 1].slope;
            adjoints[i].slope = weight;
            if i == self.first {
                return left.pull_back(weight, adjoints);
            }
            adjoints[i - 1].secant += whole(&nodes[i - 1]) * weight;
            adjoints[i].secant += whole(&nodes[i]) * weight;
            lower = nodes[i - 1].far;
        }
    }
}

/// Returns the interval's first node.
#[cfg_attr(vectorised, inline(always))]
fn set_stiffness(sigma: f64, nodes: &mut NonEmpty<Node>, interval: usize) -> Node {
    (nodes[interval].near, nodes[interval].far) = tension::stiffness(sigma, width(nodes, interval));
    nodes[interval]
}

/// Sets each node's slope to `a - b s`, where `s` is the slope before and `terms` gives `[a, b]`. Returns the last slope.
/// It takes two nodes a step, which halves the chain of sums that wait for each other.
#[inline(always)]
fn substitute<'n>(
    mut slope: f64,
    mut nodes: impl Iterator<Item = &'n mut Node>,
    mut terms: impl FnMut(&Node) -> [f64; 2],
) -> f64 {
    while let Some(node) = nodes.next() {
        let [a, b] = terms(node);
        node.slope = a - b * slope;
        let Some(next) = nodes.next() else { return node.slope };
        let [c, d] = terms(next);
        slope = (c - d * a) + d * b * slope;
        next.slope = slope;
    }
    slope
}

/// The weight of an interval's secant in the equation of either of its nodes.
fn whole(node: &Node) -> f64 {
    node.near + node.far
}

/// `diagonal * slope + coupling * (the next slope in) = constant + weights on two secants`.
struct EndEquation {
    diagonal: f64,
    coupling: f64,
    constant: f64,
    secants: [(usize, f64); 2],
}

impl EndEquation {
    /// `outer` is the interval that the node ends, and `inner` the next one in. Only the diagonal
    /// depends on `sigma`.
    fn new(end: End, sigma: f64, nodes: &NonEmpty<Node>, outer: usize, inner: usize) -> Self {
        let (Node { near, far, .. }, unused) = (nodes[outer], (outer, 0.0));
        let coupled = |diagonal: f64, secants| EndEquation {
            diagonal,
            coupling: far,
            constant: 0.0,
            secants,
        };
        let fixed = |constant: f64, secants| EndEquation {
            diagonal: 1.0,
            coupling: 0.0,
            constant,
            secants,
        };
        match end {
            End::Natural => coupled(near, [(outer, near + far), unused]),
            End::Decay => coupled(near + sigma, [(outer, near + far), unused]),
            End::Parabola => coupled(far, [(outer, 2.0 * far), unused]),
            End::NotAKnot => {
                let share = width(nodes, outer) / (width(nodes, outer) + width(nodes, inner));
                let on_outer = far * (2.0 + share) * (1.0 - share);
                coupled(far * (1.0 - share), [(outer, on_outer), (inner, far * share * share)])
            }
            End::Slope(slope) => fixed(slope, [unused; 2]),
            End::Secant(interval) => fixed(0.0, [(interval, 1.0), unused]),
        }
    }

    fn source_and_coupling(&self, nodes: &NonEmpty<Node>) -> (f64, f64) {
        let [first, second] =
            self.secants.map(|(interval, weight)| weight * nodes[interval].secant);
        (self.constant + (first + second), self.coupling)
    }

    fn pull_back(&self, on_source: f64, adjoints: &mut NonEmpty<Adjoint>) {
        for (interval, weight) in self.secants {
            adjoints[interval].secant += weight * on_source;
        }
    }
}
