//! The exponential that every evaluation uses, at any vector width.
//!
//! With `k` the integer nearest `8 x / ln 2` and `r = x - k ln(2) / 8`, `exp(x) = T + T p(r)`. `T = 2^(k / 8)` comes from a
//! table of eight, and `p` is a polynomial of degree 7 that is within 4e-18 of `exp(r) - 1`. The product with `ln 2` is taken
//! in two parts, of which the first is exact.
//!
//! The error is below 1.1 ulp, subnormal results included. Results overflow to infinity and underflow
//! to 0. Any NaN gives `f64::NAN`, whose bits are the same on every target.

use super::lanes::Lanes;

/// Adding this rounds to an integer, and leaves that in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// `ln 2` cut to 32 bits, so that its product with any `k` is exact, and the rest.
pub(super) const LN_2_HIGH: f64 = f64::from_bits(0x3FE6_2E42_FEE0_0000);
pub(super) const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// The coefficients of `r^2` to `r^7`.
const P: [f64; 6] = [
    0.500_000_000_000_033_8,
    0.166_666_666_666_670_4,
    0.041_666_666_563_783_32,
    0.008_333_333_321_901_927,
    0.001_388_980_304_979_375,
    0.000_198_422_855_703_547_43,
];

/// Within this size, `T` and the result are normal numbers.
pub(crate) const MODERATE: f64 = 700.0;

/// `exp(x)` for any `x`. There is one copy of it, for code that is off the hot path.
#[inline(never)]
pub(crate) fn exp_one(x: f64) -> f64 {
    if within(x, MODERATE) { exp_moderate(x) } else { exp_extreme(x) }
}

/// Whether every lane is a number no larger in size than `bound`.
#[inline(always)]
pub(crate) fn within<L: Lanes>(x: L, bound: f64) -> bool {
    L::all(x.magnitude().at_most(L::splat(bound)))
}

/// `exp(x)` for `|x| <= MODERATE`.
#[inline(always)]
pub(crate) fn exp_moderate<L: Lanes>(x: L) -> L {
    let (rounded, excess) = reduce(x);
    let power = rounded.power_of_eighths();
    power + power * excess
}

/// The same for one lane, or nothing if `x` is larger. The check is on the integer `k`, and so leaves the floating-point units free.
#[inline(always)]
pub(crate) fn exp_if_moderate(x: f64) -> Option<f64> {
    const LARGEST: u64 = (8.0 * core::f64::consts::LOG2_E * MODERATE) as u64 - 1;
    let from_least = nearest_eighths(x).to_bits().wrapping_sub(ROUNDER.to_bits() - LARGEST);
    (from_least <= 2 * LARGEST).then(|| exp_moderate(x))
}

/// `k + ROUNDER`.
#[inline(always)]
fn nearest_eighths<L: Lanes>(x: L) -> L {
    x * L::splat(8.0 * core::f64::consts::LOG2_E) + L::splat(ROUNDER)
}

/// `exp(x)` for any other `x`. Part of the power comes last, so that only that product can leave the normal range.
#[inline(always)]
pub(super) fn exp_extreme<L: Lanes>(x: L) -> L {
    let (rounded, excess) = reduce(x.greater(L::splat(-750.0)).lesser(L::splat(720.0)));
    let deferred = L::select(x.less(L::splat(0.0)), L::splat(-4096.0), L::splat(4096.0));
    let power = (rounded - deferred).power_of_eighths();
    let result = (power + power * excess) * (L::splat(ROUNDER) + deferred).power_of_eighths();
    L::select(x.at_most(x), result, L::splat(f64::NAN))
}

/// Returns `k + ROUNDER` and `p(r)`, which is grouped to keep the chain of dependent operations short.
#[cfg_attr(vectorised, inline(always))]
fn reduce<L: Lanes>(x: L) -> (L, L) {
    let rounded = nearest_eighths(x);
    let k = rounded - L::splat(ROUNDER);
    let r = (x - k * L::splat(LN_2_HIGH / 8.0)) - k * L::splat(LN_2_LOW / 8.0);
    let square = r * r;
    (rounded, r + square * (pair(0, r) + square * (pair(2, r) + square * pair(4, r))))
}

#[inline(always)]
fn pair<L: Lanes>(first: usize, r: L) -> L {
    L::splat(P[first]) + r * L::splat(P[first + 1])
}
