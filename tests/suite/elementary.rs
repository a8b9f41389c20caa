//! The exponential and the logarithm, against wider arithmetic.
#![cfg(feature = "internals")]

use ycurve::internals::*;

/// A number as the unevaluated sum of two doubles, good to about 100 bits.
#[derive(Clone, Copy)]
struct Exact(f64, f64);

impl Exact {
    fn plus(self, other: Exact) -> Exact {
        let sum = self.0 + other.0;
        let part = sum - self.0;
        let low = (self.0 - (sum - part)) + (other.0 - part) + self.1 + other.1;
        Exact(sum + low, low - ((sum + low) - sum))
    }

    fn times(self, other: Exact) -> Exact {
        let high = self.0 * other.0;
        let low = f64::mul_add(self.0, other.0, -high) + self.0 * other.1 + self.1 * other.0;
        Exact(high, 0.0).plus(Exact(low, 0.0))
    }

    fn reciprocal(n: f64) -> Exact {
        Exact(1.0 / n, f64::mul_add(-1.0 / n, n, 1.0) / n)
    }
}

/// The error of `result` in its last place, by the Taylor series in wide arithmetic.
fn error_in_ulps(x: f64, result: f64) -> f64 {
    let k = (x * core::f64::consts::LOG2_E).round();
    let r = Exact(x, 0.0)
        .plus(Exact(-k, 0.0).times(Exact(core::f64::consts::LN_2, 2.319_046_813_846_299_6e-17)));
    let one = Exact(1.0, 0.0);
    let exact = (1..24)
        .rev()
        .fold(one, |sum, n| one.plus(sum.times(r).times(Exact::reciprocal(f64::from(n)))));
    let unscale = |value: f64| libm::ldexp(value, -k as i32);
    let ulp = unscale(result.next_up() - result).min(unscale(result - result.next_down()));
    ((unscale(result) - exact.0) - exact.1).abs() / ulp
}

#[test]
fn exp_is_within_its_bound_on_fifty_digit_values() {
    let lines: Vec<_> = include_str!("../reference/exp.txt").lines().skip(1).collect();
    assert!(lines.len() > 300);
    for line in lines {
        let numbers: Vec<f64> = line.split(' ').skip(1).map(|word| word.parse().unwrap()).collect();
        let (x, nearest, remainder) = (numbers[0], numbers[1], numbers[2]);
        let error = (exp(x).to_bits() as i64 - nearest.to_bits() as i64) as f64 - remainder;
        assert!(error.abs() < 1.1, "exp({x}) is off by {error} ulp");
    }
}

#[test]
fn exp_is_within_its_bound_over_a_dense_sweep() {
    for (from, to) in [(-1.1, 1.1), (-40.0, 40.0), (-745.0, 709.7), (-745.0, -707.0)] {
        for i in 0..200_000 {
            let x = from + (to - from) * (f64::from(i) * 0.618_033_988_749_895).fract();
            assert!(error_in_ulps(x, exp(x)) < 1.1, "exp({x})");
        }
    }
}

#[test]
fn exp_underflows_and_overflows_without_wrapping() {
    for x in [709.783, 710.0, 1e5, 1e300, f64::INFINITY] {
        assert_eq!(exp(x), f64::INFINITY);
    }
    for x in [-745.14, -746.0, -1e5, -1e300, f64::NEG_INFINITY] {
        assert_eq!(exp(x).to_bits(), 0);
    }
    assert_eq!((exp(0.0), exp(-0.0), exp(5e-324)), (1.0, 1.0, 1.0));
    assert_eq!(exp(-f64::NAN).to_bits(), f64::NAN.to_bits());
}

#[test]
fn the_short_cut_gives_the_same_bits() {
    for i in -100_000..=100_000 {
        let share = f64::from(i) / 1e5;
        assert_eq!(exp_and_excess_small(share * SMALL), exp_and_excess(share * SMALL));
    }
}

/// If `y` is off by `d`, then `exp(y)` is off from `x` by the share `d`, which wide arithmetic can see.
#[test]
fn log_is_within_one_ulp_over_a_dense_sweep() {
    for (from, to) in [(-1e-6, 1e-6), (-0.4, 0.4), (-5.0, 2.0), (-706.0, 706.0)] {
        for i in 1..200_000 {
            let x = libm::exp(from + (to - from) * (f64::from(i) * 0.618_033_988_749_895).fract());
            let y = log(x);
            let share = error_in_ulps(y, x) * (x.next_up() - x).min(x - x.next_down()) / x;
            assert!(share < y.abs().next_up() - y.abs(), "log({x})");
        }
    }
    assert_eq!(log(1.0_f64).to_bits(), 0);
}

#[test]
fn expm1_and_log1p_are_within_two_ulp_of_libm() {
    for size in [1e-12, 1e-3, 0.99, 30.0, 709.0] {
        for i in 1..50_000 {
            let x = size * (2.0 * (f64::from(i) * 0.618_033_988_749_895).fract() - 1.0);
            assert!(expm1(x).to_bits().abs_diff(libm::expm1(x).to_bits()) <= 2, "expm1({x})");
            let x = if size < 1.0 { x } else { x.abs() };
            assert!(log1p(x).to_bits().abs_diff(libm::log1p(x).to_bits()) <= 2, "log1p({x})");
        }
    }
}
