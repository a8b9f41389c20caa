//! Numerical tools that know nothing about curves.

pub(crate) mod banded;
pub(crate) mod dense;
pub(crate) mod exp;
pub(crate) mod expm1;
pub(crate) mod keys;
pub(crate) mod lanes;
pub(crate) mod log;
pub(crate) mod non_empty;
pub(crate) mod qr;
pub(crate) mod real;
pub(crate) mod root;
pub(crate) mod slices;
