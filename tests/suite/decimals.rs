//! The reader of decimals, against Rust's own.
#![cfg(feature = "internals")]

use ycurve::internals::{read_decimal, read_number};

fn assert_reads_as_rust_does(text: &str) {
    let bits = |number: f64| if number.is_nan() { 0x7FF8 << 48 } else { number.to_bits() };
    assert_eq!(read_number(text).map(bits), text.parse().ok().map(bits), "{text}");
}

#[test]
fn odd_spellings_and_the_ends_of_the_range_read_as_in_rust() {
    let texts = "|.|-|+.5|5.|-0|-0e500|1e|e1|1e+2|1E-2|1e+-2|--1|1.2.3|1_000|0x10| 1|1 |\u{661}|inf|-Infinity|+nan|infinite|1e22|1e23|\
        9007199254740993|9007199254740995|1.7976931348623158e308|1.7976931348623159e308|1e309|1e400|2.2250738585072011e-308|\
        2.4703282292062327e-324|2.4703282292062328e-324|1e-400|0.000000000000000000000000000001e30";
    texts.split('|').for_each(assert_reads_as_rust_does);
}

#[test]
fn random_doubles_and_the_ties_between_them_read_as_in_rust() {
    let mut state = 1_u64;
    for round in 0..3000 {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let shift = [1, 12, 1][round % 3];
        let any = f64::from_bits(state >> shift).min(f64::MAX);
        let number = if round % 3 == 2 { (state >> 11) as f64 / 1e17 } else { any };
        for text in [format!("{number:e}"), format!("{number:.*e}", round % 25)] {
            assert_reads_as_rust_does(&text);
        }
        // An odd whole number of 54 bits is midway between two doubles.
        let tie = state >> 10 | 1 << 53 | 1;
        let far: String = "0".repeat(round % 900);
        for text in [format!("{tie}.{far}"), format!("{tie}.{far}1"), format!("{tie}{far}1e-1200")]
        {
            assert_reads_as_rust_does(&text);
        }
    }
}

#[test]
fn moving_the_point_rounds_only_once() {
    for text in ["3.45", "4.123456789012345678", "-0.07", "1e-20"] {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let moved = format!("{digits}e{}", exponent.parse::<i32>().unwrap() - 2);
        assert_eq!(read_decimal(text, 2), moved.parse().ok());
    }
}
