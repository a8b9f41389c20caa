//! The slopes of a C2 spline, cubic or under tension.
//!
//! With `a` and `b` an interval's gaps between its secant and its end slopes, the curvature is
//! `near a - far b` at its left end and `near b - far a` at its right. For a cubic the stiffnesses
//! `near` and `far` are `4 / h` and `2 / h`. Equal curvature on both sides of each node, and one
//! condition at each end, make a tridiagonal system whose matrix depends on the times alone.

use super::adjoint::Adjoint;
use super::{Node, tension, width};
use crate::math::non_empty::NonEmpty;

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

/// The right-hand side of a node's equation: a constant, and weights on two intervals' secants.
struct Source(f64, [(usize, f64); 2]);

const NEAR: usize = 0;
const FAR: usize = 1;
const PIVOT: usize = 2;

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

    /// At an end node: its condition, the interval it ends, and the next one in.
    fn end(&self, node: usize) -> Option<(End, usize, usize)> {
        if node == self.first {
            Some((self.left, node, node + 1))
        } else {
            (node == self.last).then(|| (self.right, node - 1, node.wrapping_sub(2)))
        }
    }

    fn diagonal(&self, sigma: f64, nodes: &NonEmpty<Node>, node: usize) -> f64 {
        let Some((end, outer, inner)) = self.end(node) else {
            return nodes[node - 1].kept[NEAR] + nodes[node].kept[NEAR];
        };
        let [near, far, _] = nodes[outer].kept;
        match end {
            End::Natural => near,
            End::Decay => near + sigma,
            End::Parabola => far,
            End::NotAKnot => far * (1.0 - share(nodes, outer, inner)),
            End::Slope(_) | End::Secant(_) => 1.0,
        }
    }

    /// The weight, in the equation of `node`, of the slope at a neighbouring node.
    #[inline]
    fn coupling(&self, nodes: &NonEmpty<Node>, node: usize, neighbour: usize) -> f64 {
        match self.end(node) {
            Some((End::Slope(_) | End::Secant(_), ..)) => 0.0,
            _ => nodes[node.min(neighbour)].kept[FAR],
        }
    }

    #[inline]
    fn source(&self, nodes: &NonEmpty<Node>, node: usize) -> Source {
        let whole =
            |interval: usize| (interval, nodes[interval].kept[NEAR] + nodes[interval].kept[FAR]);
        let Some((end, outer, inner)) = self.end(node) else {
            return Source(0.0, [whole(node - 1), whole(node)]);
        };
        let (far, nothing) = (nodes[outer].kept[FAR], (outer, 0.0));
        match end {
            End::Natural | End::Decay => Source(0.0, [whole(outer), nothing]),
            End::Parabola => Source(0.0, [(outer, 2.0 * far), nothing]),
            End::Slope(slope) => Source(slope, [nothing; 2]),
            End::Secant(interval) => Source(0.0, [(interval, 1.0), nothing]),
            End::NotAKnot => {
                let p = share(nodes, outer, inner);
                Source(0.0, [(outer, far * (2.0 + p) * (1.0 - p)), (inner, far * p * p)])
            }
        }
    }

    pub(super) fn factor(&self, sigma: f64, nodes: &mut NonEmpty<Node>) {
        for i in self.first..self.last {
            (nodes[i].kept[NEAR], nodes[i].kept[FAR]) = tension::stiffness(sigma, width(nodes, i));
        }
        for i in self.first..=self.last {
            let mut pivot = self.diagonal(sigma, nodes, i);
            if i > self.first {
                pivot -= self.coupling(nodes, i, i - 1)
                    * self.coupling(nodes, i - 1, i)
                    * nodes[i - 1].kept[PIVOT];
            }
            nodes[i].kept[PIVOT] = 1.0 / pivot;
        }
    }

    pub(super) fn solve(&self, nodes: &mut NonEmpty<Node>) {
        for i in self.first..=self.last {
            let Source(constant, [(j, on_j), (k, on_k)]) = self.source(nodes, i);
            let mut sum = constant + (on_j * nodes[j].secant + on_k * nodes[k].secant);
            if i > self.first {
                sum -= self.coupling(nodes, i, i - 1) * nodes[i - 1].slope;
            }
            nodes[i].slope = sum * nodes[i].kept[PIVOT];
        }
        for i in (self.first..self.last).rev() {
            nodes[i].slope -=
                self.coupling(nodes, i, i + 1) * nodes[i].kept[PIVOT] * nodes[i + 1].slope;
        }
    }

    /// Solves the transposed system, which has the same pivots, and passes the result to the secants.
    pub(super) fn pull_back(&self, nodes: &NonEmpty<Node>, adjoints: &mut NonEmpty<Adjoint>) {
        for i in self.first..=self.last {
            if i > self.first {
                adjoints[i].slope -= self.coupling(nodes, i - 1, i) * adjoints[i - 1].slope;
            }
            adjoints[i].slope *= nodes[i].kept[PIVOT];
        }
        for i in (self.first..=self.last).rev() {
            if i < self.last {
                adjoints[i].slope -=
                    self.coupling(nodes, i + 1, i) * nodes[i].kept[PIVOT] * adjoints[i + 1].slope;
            }
            for (interval, weight) in self.source(nodes, i).1 {
                adjoints[interval].secant += weight * adjoints[i].slope;
            }
        }
    }
}

/// The outer interval's share of the two.
fn share(nodes: &NonEmpty<Node>, outer: usize, inner: usize) -> f64 {
    width(nodes, outer) / (width(nodes, outer) + width(nodes, inner))
}
