//! Reading a decimal as the nearest double, with ties to even.
//!
//! Rust's own reader gives the same bits, but the linker cannot prove that it never panics, and a portfolio may read its
//! trades while it is being valued. Nor can it move the point, and `3.45%` must be the very number that `0.0345` is.
//!
//! The number is a ratio of two whole numbers. Where doubles hold both exactly, one division rounds once. Otherwise the
//! 53 bits come one at a time, by long division.

use crate::math::slices::Parts;
use core::cmp::Ordering;

/// A double holds every whole number of so many digits, and every power of ten up to that.
const EXACT_DIGITS: usize = 15;
const EXACT_POWER: u64 = 22;
/// No tie between two doubles has more digits than this, so later ones matter only by not being 0.
const MOST_DIGITS: usize = 780;
/// Outside these powers of ten, a number is 0 or infinite.
const MAGNITUDES: core::ops::RangeInclusive<i64> = -330..=310;
const MOST_LIMBS: usize = limbs_for(MOST_DIGITS + 331);
const LEAST_EXPONENT: i32 = f64::MIN_EXP - 1;

/// Reads what `str::parse` does.
pub(crate) fn read_number(text: &str) -> Option<f64> {
    let (sign, word) = split_sign(text);
    let is = |name: &str| name.eq_ignore_ascii_case(word);
    match read_decimal(text, 0) {
        None if is("inf") || is("infinity") => Some(sign * f64::INFINITY),
        None if is("nan") => Some(f64::NAN),
        number => number,
    }
}

/// Reads a decimal, with its point moved so many places to the left.
pub(crate) fn read_decimal(text: &str, places: i32) -> Option<f64> {
    let (sign, unsigned) = split_sign(text);
    let (whole, rest) = leading_digits(unsigned.as_bytes());
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), leading_digits);
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let exponent: i32 = match rest {
        [] => 0,
        [b'e' | b'E', exponent @ ..] => core::str::from_utf8(exponent).ok()?.parse().ok()?,
        _ => return None,
    };
    let power = i64::from(exponent) - i64::from(places) - fraction.len() as i64;
    let digits = whole.iter().chain(fraction).map(|digit| u64::from(digit - b'0'));
    if whole.len() + fraction.len() <= EXACT_DIGITS && power.unsigned_abs() <= EXACT_POWER {
        let number = digits.fold(0, |number, digit| 10 * number + digit) as f64;
        let scale = (0..power.unsigned_abs()).fold(1.0, |scale, _| 10.0 * scale);
        return Some(sign * if power < 0 { number / scale } else { number * scale });
    }
    Some(sign * nearest(digits.skip_while(|digit| *digit == 0), power))
}

fn split_sign(text: &str) -> (f64, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn leading_digits(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.cut(bytes.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// A digit is under 10/3 bits, and the division needs two bits more.
const fn limbs_for(digits: usize) -> usize {
    (digits * 10 / 3 + 3).div_ceil(64)
}

/// The double nearest to the whole number that has these digits, times `10^power`.
#[inline(never)]
fn nearest(mut digits: impl Iterator<Item = u64> + Clone, power: i64) -> f64 {
    let count = digits.clone().count();
    let magnitude = power + count as i64;
    if count == 0 || magnitude < *MAGNITUDES.start() {
        return 0.0;
    }
    if magnitude > *MAGNITUDES.end() {
        return f64::INFINITY;
    }
    // One more digit stands for all those that are dropped.
    let kept = count.min(MOST_DIGITS);
    let power = magnitude - (kept as i64 + 1);
    let (up, down) = (power.max(0) as usize, (-power).max(0) as usize);
    let limbs = limbs_for((kept + 1 + up).max(down + 1));
    let (mut above, mut below) = ([0; MOST_LIMBS + 1], [0; MOST_LIMBS + 1]);
    let mut numerator = WholeNumber(above.part_mut(..limbs));
    let mut denominator = WholeNumber(below.part_mut(..limbs));
    digits.by_ref().take(kept).for_each(|digit| numerator.multiply_and_add(10, digit));
    numerator.multiply_and_add(10, digits.any(|digit| digit != 0).into());
    denominator.multiply_and_add(0, 1);
    (0..up).for_each(|_| numerator.multiply_and_add(10, 0));
    (0..down).for_each(|_| denominator.multiply_and_add(10, 0));
    divide(numerator, denominator)
}

fn divide(mut numerator: WholeNumber<'_>, mut denominator: WholeNumber<'_>) -> f64 {
    // This brings the ratio to between 1 and 2, or below 1 for a subnormal number.
    let mut exponent = 0;
    while numerator.compare(&denominator).is_ge() {
        denominator.multiply_and_add(2, 0);
        exponent += 1;
    }
    while numerator.compare(&denominator).is_lt() && exponent > LEAST_EXPONENT {
        numerator.multiply_and_add(2, 0);
        exponent -= 1;
    }
    if exponent >= f64::MAX_EXP {
        return f64::INFINITY;
    }
    let mut mantissa = 0;
    for _ in 0..f64::MANTISSA_DIGITS {
        let goes_in = numerator.compare(&denominator).is_ge();
        if goes_in {
            numerator.subtract(&denominator);
        }
        numerator.multiply_and_add(2, 0);
        mantissa = 2 * mantissa + u64::from(goes_in);
    }
    let rounding = match numerator.compare(&denominator) {
        Ordering::Less => 0,
        Ordering::Equal => mantissa % 2,
        Ordering::Greater => 1,
    };
    // The mantissa's leading bit, and any carry out of it, add to the exponent's field.
    f64::from_bits((((exponent - LEAST_EXPONENT) as u64) << 52) + mantissa + rounding)
}

/// Its limbs, from the lowest up. The two numbers of a ratio have as many.
struct WholeNumber<'a>(&'a mut [u64]);

impl WholeNumber<'_> {
    fn multiply_and_add(&mut self, factor: u64, mut carry: u64) {
        for limb in self.0.iter_mut() {
            (*limb, carry) = limb.carrying_mul(factor, carry);
        }
        debug_assert_eq!(carry, 0);
    }

    fn subtract(&mut self, smaller: &WholeNumber<'_>) {
        let mut borrow = false;
        for (limb, other) in self.0.iter_mut().zip(&*smaller.0) {
            (*limb, borrow) = limb.borrowing_sub(*other, borrow);
        }
    }

    fn compare(&self, other: &WholeNumber<'_>) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}
