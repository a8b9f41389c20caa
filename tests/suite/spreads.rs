//! Spread curves and z-spreads, against closed forms.

use super::common::*;
use ycurve::{Compounding, Curve, Date, DayCount, ErrorKind, Spread};

#[test]
fn a_spread_curve_adds_rates_and_multiplies_discount_factors() {
    let spread = on_zeros("monotone_convex", &[0.7, 4.0, 10.0], &[0.004, 0.009, 0.012]);
    let times: Vec<f64> = grid(0.0, 45.0, 300).collect();
    for text in every_method_and_end() {
        let base = on_zeros(&text, &TIMES, &RATES);
        let (curve, mut batch) =
            (Curve::<16>::build(&Spread::new(&base, &spread)).unwrap(), times.clone());
        curve.discount_in_place(&mut batch).unwrap();
        for (&time, batch) in times.iter().zip(batch) {
            assert_eq!(curve.discount(time), batch);
            assert_close(
                batch / (base.discount(time) * spread.discount(time)),
                1.0,
                2e-15,
                (&text, time),
            );
            assert_close(
                curve.zero_rate(time),
                base.zero_rate(time) + spread.zero_rate(time),
                1e-16,
                &text,
            );
            let forward = |curve: &ycurve::CurveView| {
                curve.forward(time, time + 1.0, Compounding::Continuous)
            };
            assert_close(forward(&curve), forward(&base) + forward(&spread), 1e-16, &text);
        }
    }
}

#[test]
fn spreads_stack_and_refit() {
    let base = on_zeros("cubic", &[1.0, 5.0], &[0.03, 0.04]);
    let basis = Curve::<7>::build(&Spread::constant(&base, 0.002)).unwrap();
    let mut credit = Curve::<12>::build(&Spread::constant(&basis, 0.01)).unwrap();
    assert_close(credit.zero_rate(5.0), 0.052, 1e-16, "stacked");
    assert_eq!(
        credit.pillars().collect::<Vec<_>>(),
        [(1.0, 0.03), (5.0, 0.04), (1.0, 0.002), (1.0, 0.01)]
    );
    credit.refit(&[0.03, 0.05, 0.001, 0.02]).unwrap();
    assert_close(credit.zero_rate(5.0), 0.071, 1e-16, "refitted");
    assert_refused(
        Curve::<6>::build(&Spread::constant(&base, 0.0)),
        ErrorKind::ShortBuffer,
        "the curve's storage is sized for 6 pillars and needs 7",
    );
}

#[test]
fn a_spread_curve_keeps_closed_ends_and_one_reference_date() {
    let (mut base, mut spread) =
        (build("left=error", &[1.0], &[0.97]), build("right=error", &[5.0], &[0.99]));
    let today = Date::new(2026, 1, 15).unwrap();
    spread.set_reference_date(today, DayCount::Act360).unwrap();
    let curve = TestCurve::build(&Spread::new(&base, &spread)).unwrap();
    assert_eq!([0.9, 3.0, 5.1].map(|time| curve.discount(time).is_nan()), [true, false, true]);
    assert_eq!(curve.reference_date(), Some(today));
    base.set_reference_date(today, DayCount::Act365F).unwrap();
    assert_refused(
        TestCurve::build(&Spread::new(&base, &spread)),
        ErrorKind::Unsupported,
        "the two curves differ in reference date or day count",
    );
}

#[test]
fn the_z_spread_gives_the_price() {
    let curve = on_zeros("monotone_convex", &TIMES, &RATES);
    assert_close(
        curve.z_spread(&[7.0], &[100.0], 70.0).unwrap(),
        (100.0_f64 / 70.0).ln() / 7.0 - 0.036,
        1e-16,
        "one payment",
    );
    let (times, amounts) = ([1.0, 2.0, 3.0], [5.0, 5.0, 105.0]);
    for spread in [-0.3, 0.0, 0.0123, 4.0] {
        let price = (0..3).map(|i| amounts[i] * (-(RATES[i + 3] + spread) * times[i]).exp()).sum();
        assert_close(curve.z_spread(&times, &amounts, price).unwrap(), spread, 1e-15, spread);
    }
    assert_close(
        curve.z_spread(&[1.0, 2.0], &[-1.0, 1.1], 0.0).unwrap(),
        1.1_f64.ln() - 0.051,
        1e-15,
        "both signs",
    );
}

/// Yearly cash flows worth nothing at just these spreads over zero: a polynomial in `exp(-spread)`.
fn flows_with_roots(roots: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut amounts = vec![100.0];
    for root in roots {
        let at = |k: usize| amounts.get(k).copied().unwrap_or(0.0);
        amounts =
            (0..=amounts.len()).map(|k| at(k.wrapping_sub(1)) - (-root).exp() * at(k)).collect();
    }
    ((1..=amounts.len()).map(|year| year as f64).collect(), amounts)
}

#[test]
fn of_several_spreads_the_nearest_to_zero_is_found() {
    let flat = on_zeros("", &[1.0], &[0.0]);
    let cases: [(&[f64], f64); 6] = [
        (&[0.07, 0.075, 0.4], 1e-11),
        (&[0.07, 0.075], 1e-12),
        (&[-0.19, 0.2], 1e-14),
        (&[0.03, 0.03001, -0.5], 1e-9),
        (&[-2.0, -2.01, 3.0, 5.0], 1e-12),
        // The value touches the price, and does not cross it.
        (&[0.05, 0.05, 0.3], 1e-6),
    ];
    for (roots, tolerance) in cases {
        let (times, amounts) = flows_with_roots(roots);
        assert_close(flat.z_spread(&times, &amounts, 0.0).unwrap(), roots[0], tolerance, roots);
    }
    let never = flat.z_spread(&[1.0, 2.0, 1.0], &[100.0, 5.0, -100.0], 0.0);
    assert_eq!(never.unwrap_err().kind(), ErrorKind::NoSpread);
}

#[test]
fn a_spread_is_added_in_its_own_compounding() {
    let (times, amounts) = (&TIMES[2..8], [2.0, 2.0, -4.0, 4.0, 16.0, 120.0]);
    let curve = on_zeros("cubic", &TIMES, &RATES);
    for (compounding, period) in [
        (Compounding::Simple, None),
        (Compounding::Annual, Some(1.0)),
        (Compounding::Semiannual, Some(0.5)),
    ] {
        for spread in [-0.09, 0.0123, 0.5] {
            let value = |i: usize| {
                let period = period.unwrap_or(times[i]);
                amounts[i]
                    * ((RATES[i + 2] * period).exp() + spread * period).powf(-times[i] / period)
            };
            let found = curve.z_spread_in(times, &amounts, (0..6).map(value).sum(), compounding);
            assert_close(found.unwrap(), spread, 1e-14, compounding);
        }
    }
}

#[test]
fn a_price_that_no_spread_gives_is_refused() {
    let curve = on_zeros("", &TIMES, &RATES);
    assert_refused(
        curve.z_spread(&[1.0], &[100.0], -5.0),
        ErrorKind::NoSpread,
        "no spread gives the cash flows the price -5",
    );
    assert_refused(
        curve.z_spread(&[30.0], &[100.0], 0.0),
        ErrorKind::NoSpread,
        "no spread gives the cash flows the price 0",
    );
    assert_refused(
        curve.z_spread(&[0.0], &[100.0], 99.0),
        ErrorKind::NoSpread,
        "no spread gives the cash flows the price 99",
    );
    assert_refused(
        curve.z_spread(&[0.0, 30.0], &[100.0, 5.0], 100.0),
        ErrorKind::NoSpread,
        "no spread gives the cash flows the price 100",
    );
}

/// Found by fuzzing. The two layers' factors are 0 times infinity.
#[test]
fn a_batch_reports_a_nan_that_comes_of_overflow() {
    let base = build("", &[1.0, 2.0], &[1e-300, 1e-180]);
    let (curve, mut out) = (TestCurve::build(&Spread::new(&base, &base)).unwrap(), [0.0; 8]);
    let result = curve.discount_batch(&[0.1, 0.2, 6.0, 0.3, 0.0, 0.0, 0.0, 0.0], &mut out);
    assert_refused(result, ErrorKind::Overflow, "query 2: the result at time 6 overflows");
    assert!(out[2].is_nan() && curve.discount(6.0).is_nan() && out[7] == 1.0);
}
