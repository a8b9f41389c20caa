//! The exponential that every evaluation uses, at any vector width.
//!
//! With `k` the integer nearest `x / ln 2` and `r = x - k ln 2`, `exp(x) = 2^k (1 + r + r^2 q(r))`.
//! `q` is a minimax polynomial of degree 9 for `|r| <= ln(2) / 2`; it contributes under 0.1 ulp. The
//! product `k ln 2` is taken in two parts, of which the first is exact.
//!
//! The error is below 1 ulp, subnormal results included. Results overflow to infinity and underflow
//! to 0. Any NaN gives `f64::NAN`, whose bits are the same on every target.

use super::lanes::Lanes;

/// Adding this rounds to an integer and leaves its biased exponent in the low bits.
pub(super) const ROUNDER: f64 = ((3u64 << 51) + 1023) as f64;
/// `ln 2` cut to 32 bits, so that its product with any `k` is exact, and the rest.
pub(super) const LN_2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
pub(super) const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
const Q: [f64; 10] = [
    0.500_000_000_000_001_1,
    0.166_666_666_666_664_13,
    0.041_666_666_666_530_12,
    0.008_333_333_333_494_46,
    0.001_388_888_894_363_922_1,
    0.000_198_412_695_066_197_36,
    2.480_149_309_009_585_6e-5,
    2.755_758_631_427_353e-6,
    2.763_025_132_583_952e-7,
    2.500_008_566_546_138_6e-8,
];

/// Within this size, `2^k` and the result are normal numbers.
pub(crate) const MODERATE: f64 = 700.0;
/// Within this size, `k` is 0.
pub(crate) const SMALL: f64 = 0.346;

/// `exp(x)` for any `x`.
#[inline(always)]
pub(crate) fn exp<L: Lanes>(x: L) -> L {
    if within(x, MODERATE) { exp_moderate(x) } else { exp_extreme(x) }
}

/// One copy of the scalar `exp`, for code that is off the hot path.
#[inline(never)]
pub(crate) fn exp_one(x: f64) -> f64 {
    exp(x)
}

/// Whether every lane is a number no larger in size than `bound`.
#[inline(always)]
pub(crate) fn within<L: Lanes>(x: L, bound: f64) -> bool {
    L::all(x.magnitude().at_most(L::splat(bound)))
}

/// The bits of [`exp`] for `|x| <= SMALL`, where the reduction changes nothing.
#[inline(always)]
pub(crate) fn exp_small<L: Lanes>(x: L) -> L {
    L::splat(1.0) + (x + curvature(x))
}

/// The bits of [`exp`] for `|x| <= MODERATE`.
#[inline(always)]
pub(crate) fn exp_moderate<L: Lanes>(x: L) -> L {
    let (rounded, excess) = reduce(x);
    (L::splat(1.0) + excess) * rounded.low_bits_as_exponent()
}

/// `exp(x)` and `exp(x) - 1` for `|x| <= MODERATE`, each to its own relative precision.
#[inline(always)]
pub(crate) fn exp_and_excess<L: Lanes>(x: L) -> (L, L) {
    let (rounded, excess) = reduce(x);
    let power = rounded.low_bits_as_exponent();
    let scaled = power * excess;
    (power + scaled, (power - L::splat(1.0)) + scaled)
}

/// `exp(x) - 1` for any `x`, within 2 ulp.
#[cfg_attr(vectorised, inline(always))]
pub(crate) fn expm1<L: Lanes>(x: L) -> L {
    if within(x, SMALL) {
        return exp_and_excess_small(x).1;
    }
    let moderate = x.magnitude().at_most(L::splat(MODERATE));
    let excess = exp_and_excess(L::select(moderate, x, L::splat(0.0))).1;
    if L::all(moderate) {
        excess
    } else {
        L::select(moderate, excess, exp_extreme(x) - L::splat(1.0))
    }
}

/// The bits of [`exp_and_excess`] for `|x| <= SMALL`.
#[inline(always)]
pub(crate) fn exp_and_excess_small<L: Lanes>(x: L) -> (L, L) {
    let excess = x + curvature(x);
    (L::splat(1.0) + excess, excess)
}

/// Applies `2^k` in two halves, so that only the last product can leave the normal range.
#[inline(always)]
pub(crate) fn exp_extreme<L: Lanes>(x: L) -> L {
    let rounder = L::splat(ROUNDER);
    let (rounded, excess) = reduce(x.greater(L::splat(-750.0)).lesser(L::splat(720.0)));
    let half = (rounded - rounder) * L::splat(0.5) + rounder;
    let rest = (rounded - half) + rounder;
    let result =
        (L::splat(1.0) + excess) * half.low_bits_as_exponent() * rest.low_bits_as_exponent();
    L::select(x.at_most(x), result, L::splat(f64::NAN))
}

/// Returns `k + ROUNDER` and `exp(r) - 1`.
#[cfg_attr(vectorised, inline(always))]
fn reduce<L: Lanes>(x: L) -> (L, L) {
    let rounded = x * L::splat(core::f64::consts::LOG2_E) + L::splat(ROUNDER);
    let k = rounded - L::splat(ROUNDER);
    let (high, low) = (x - k * L::splat(LN_2_HIGH), k * L::splat(LN_2_LOW));
    (rounded, high + (curvature(high - low) - low))
}

/// `r^2 q(r)`, grouped to keep the chain of dependent operations short.
#[inline(always)]
fn curvature<L: Lanes>(r: L) -> L {
    let r2 = r * r;
    let r4 = r2 * r2;
    let high = (term(2, r) + r2 * term(4, r)) + r4 * (term(6, r) + r2 * term(8, r));
    r2 * term(0, r) + r4 * high
}

#[inline(always)]
fn term<L: Lanes>(degree: usize, r: L) -> L {
    L::splat(Q[degree]) + r * L::splat(Q[degree + 1])
}

#[cfg(test)]
mod tests;
