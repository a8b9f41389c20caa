//! The number type that fitters are written over, so that a formula and its derivative have one source.
//!
//! Fitting runs a formula on `f64`. Risk runs the same formula on [`Dual`].

use core::array::from_fn;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// Rates this close are equal but for rounding. A formula that branches on them is at a kink.
pub(crate) const KINK: f64 = 1e-13;

/// At a kink, every operation here takes the mean of the derivatives on the two sides.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    fn constant(value: f64) -> Self;
    /// The input that has this position.
    fn input(position: usize, value: f64) -> Self;
    fn value(self) -> f64;
    /// Replaces the value and keeps the derivatives.
    fn with_value(self, value: f64) -> Self;

    fn zero() -> Self {
        Self::constant(0.0)
    }

    fn is_noise(self) -> bool {
        self.value().abs() <= KINK
    }

    /// Rounding noise becomes exactly zero.
    fn snapped(self) -> Self {
        if self.is_noise() { self.with_value(0.0) } else { self }
    }

    /// Of a positive number.
    fn sqrt(self) -> Self {
        let root = libm::sqrt(self.value());
        (self * (0.5 / root)).with_value(root)
    }

    fn size(self) -> Self {
        self.most(-self)
    }

    fn least(self, other: Self) -> Self {
        let exact = if self.value() < other.value() { self } else { other };
        let tied = (self - other).is_noise();
        if tied { ((self + other) * 0.5).with_value(exact.value()) } else { exact }
    }

    fn most(self, other: Self) -> Self {
        -(-self).least(-other)
    }

    /// The nearest value between zero and `bound`, which may have either sign.
    fn between_zero_and(self, bound: Self) -> Self {
        if bound.is_noise() {
            if self.is_noise() { Self::zero() } else { (bound * 0.5).with_value(0.0) }
        } else if bound.value() > 0.0 {
            self.most(Self::zero()).least(bound)
        } else {
            self.least(Self::zero()).most(bound)
        }
    }
}

impl Real for f64 {
    fn input(_: usize, value: f64) -> f64 {
        value
    }

    fn constant(value: f64) -> f64 {
        value
    }

    fn value(self) -> f64 {
        self
    }

    fn with_value(self, value: f64) -> f64 {
        value
    }
}

/// A value with its derivatives to `N` inputs.
#[derive(Clone, Copy)]
pub(crate) struct Dual<const N: usize> {
    value: f64,
    pub(crate) gradient: [f64; N],
}

impl<const N: usize> Dual<N> {
    /// The `N` inputs themselves.
    #[inline(always)]
    pub(crate) fn inputs(values: [f64; N]) -> [Self; N] {
        from_fn(|i| Self::input(i, values[i]))
    }

    #[inline(always)]
    pub(crate) fn new(value: f64, derivative: impl Fn(usize) -> f64) -> Self {
        Dual { value, gradient: from_fn(derivative) }
    }
}

impl<const N: usize> Real for Dual<N> {
    #[inline(always)]
    fn input(position: usize, value: f64) -> Self {
        Self::new(value, |k| if k == position { 1.0 } else { 0.0 })
    }

    fn constant(value: f64) -> Self {
        Dual { value, gradient: [0.0; N] }
    }

    fn value(self) -> f64 {
        self.value
    }

    fn with_value(self, value: f64) -> Self {
        Dual { value, ..self }
    }
}

impl<const N: usize> Add for Dual<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, |k| self.gradient[k] + other.gradient[k])
    }
}

impl<const N: usize> Sub for Dual<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.value - other.value, |k| self.gradient[k] - other.gradient[k])
    }
}

impl<const N: usize> Neg for Dual<N> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.value, |k| -self.gradient[k])
    }
}

impl<const N: usize> Mul for Dual<N> {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        Self::new(a * b, |k| self.gradient[k] * b + other.gradient[k] * a)
    }
}

impl<const N: usize> Div for Dual<N> {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let (ratio, inverse) = (self.value / other.value, 1.0 / other.value);
        Self::new(ratio, |k| (self.gradient[k] - other.gradient[k] * ratio) * inverse)
    }
}

impl<const N: usize> Mul<f64> for Dual<N> {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.value * factor, |k| self.gradient[k] * factor)
    }
}

impl<const N: usize> Div<f64> for Dual<N> {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        (self * (1.0 / divisor)).with_value(self.value / divisor)
    }
}
