//! The cubic with given values and slopes at the ends of an interval.

use super::node::Node;
use super::span::{Pieces, Span};
use crate::math::real::Real;

pub(super) fn piece<T: Real>(span: Span<T>) -> Pieces<T> {
    let (a, b) = span.gaps();
    let inverse = 1.0 / span.width;
    Pieces::one([span.left, (a * 2.0 - b) * inverse, (b - a) * inverse * inverse])
}

/// Records an imported piece as its departure from the chord, which stays as it is when a node moves.
pub(crate) fn import(node: &mut Node, span: Span<f64>) {
    (node.near, node.far) = span.gaps();
}

pub(super) fn imported_piece<T: Real>(span: Span<T>, node: &Node) -> Pieces<T> {
    let (a, b) = (T::constant(node.near), T::constant(node.far));
    piece(Span { left: span.secant - a, right: span.secant + b, ..span })
}
