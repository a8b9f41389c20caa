//! B-splines against SciPy, and their exchange with curves.

use super::common::*;
use ycurve::{BSpline, Curve, ErrorKind, bspline_basis};

type Spline = BSpline<64>;

type Lines = Vec<(String, Vec<f64>)>;

fn scipy_splines() -> Vec<(Spline, Lines)> {
    let (mut splines, mut degree, mut knots) = (Vec::new(), 0, vec![]);
    for (label, _, numbers) in reference("bsplines") {
        match label.as_str() {
            "spline" => degree = numbers[0] as usize,
            "knots" => knots = numbers,
            "coefficients" => {
                splines.push((Spline::new(degree, &knots, &numbers).unwrap(), vec![]))
            }
            _ => splines.last_mut().unwrap().1.push((label, numbers)),
        }
    }
    splines
}

fn largest_difference(a: &Spline, b: &Spline) -> f64 {
    let end = a.knots()[a.coefficients().len()];
    grid(0.0, end, 9000)
        .map(|time| (a.value(time, 0).unwrap() - b.value(time, 0).unwrap()).abs())
        .fold(0.0, f64::max)
}

#[test]
fn bases_values_and_insertion_match_scipy() {
    for (spline, lines) in scipy_splines() {
        for (label, numbers) in lines {
            let (time, mut got) = (numbers[0], vec![9.0; spline.coefficients().len()]);
            let expected = if label == "basis" {
                bspline_basis(spline.degree(), spline.knots(), time, numbers[1] as usize, &mut got)
                    .unwrap();
                let value: f64 =
                    numbers[2..].iter().zip(spline.coefficients()).map(|(n, c)| n * c).sum();
                assert_close(
                    spline.value(time, numbers[1] as usize).unwrap(),
                    value,
                    1e-13 * (1.0 + value.abs()),
                    &numbers,
                );
                &numbers[2..]
            } else {
                let mut finer = spline.clone();
                finer.insert_knot(time).unwrap();
                got = finer.coefficients().to_vec();
                &numbers[1..]
            };
            assert_eq!(got.len(), expected.len());
            got.iter().zip(expected).for_each(|(got, want)| {
                assert_close(*got, *want, 1e-14 * (1.0 + want.abs()), &numbers)
            });
        }
    }
}

#[test]
fn inserted_knots_change_nothing_and_can_be_removed() {
    for (spline, _) in scipy_splines() {
        let mut finer = spline.clone();
        for _ in 0..=spline.degree() {
            finer.insert_knot(3.0).unwrap();
            assert!(largest_difference(&spline, &finer) < 2e-15);
        }
        assert_eq!(finer.insert_knot(3.0).unwrap_err().kind(), ErrorKind::BadKnots);
        for _ in 0..=spline.degree() {
            finer.remove_knot(3.0, 1e-14).unwrap();
        }
        assert_eq!(finer.knots(), spline.knots());
        assert!(largest_difference(&spline, &finer) < 1e-14);
    }
}

#[test]
fn a_knot_is_removed_just_when_the_change_is_within_tolerance() {
    for (spline, _) in scipy_splines() {
        for knot in spline.knots().iter().filter(|knot| **knot > 0.0 && **knot < 7.0) {
            let mut coarser = spline.clone();
            let error = coarser.remove_knot(*knot, 1e-9).unwrap_err();
            assert_eq!((error.kind(), &coarser), (ErrorKind::KnotNeeded, &spline));
            coarser.remove_knot(*knot, error.value()).unwrap();
            let change = largest_difference(&spline, &coarser);
            assert!(
                change <= error.value() + 1e-14 && change > 0.99 * error.value(),
                "{knot} of {spline:?}"
            );
        }
    }
}

#[test]
fn a_fitted_curve_survives_the_round_trip() {
    let cubic = |text: &String| {
        !["monotone", "tension", "rational", "smith", "learned"]
            .iter()
            .any(|name| text.starts_with(name))
    };
    for text in every_method_and_end().filter(cubic) {
        let curve = on_zeros(&text, &TIMES, &RATES);
        let spline = Spline::from_curve(&curve).unwrap();
        let copy = TestCurve::build(&spline).unwrap();
        for time in grid(0.0, 40.0, 3001) {
            assert_close(copy.discount(time), curve.discount(time), 1e-13, (&text, time));
        }
    }
}

#[test]
fn a_cubic_from_the_origin_has_simple_knots() {
    let spline =
        Spline::from_curve(&on_zeros("cubic left=origin", &[1.0, 2.0, 5.0], &[0.02, 0.03, 0.025]))
            .unwrap();
    assert_eq!(spline.knots(), [0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 5.0, 5.0, 5.0, 5.0]);
    assert_close(spline.value(2.0, 0).unwrap(), 0.06, 1e-16, "the time-weighted zero rate");
}

#[test]
fn a_curve_from_a_spline_follows_it() {
    let spline = Spline::new(
        2,
        &[0.0, 0.0, 0.0, 1.0, 1.0, 4.0, 9.0, 9.0, 9.0],
        &[0.0, 0.02, 0.05, 0.09, 0.2, 0.33],
    )
    .unwrap();
    let curve = Curve::<4>::build(&spline).unwrap();
    for time in grid(0.0, 8.99, 200) {
        assert_close(curve.discount(time), (-spline.value(time, 0).unwrap()).exp(), 1e-15, time);
        assert_close(
            curve.instantaneous_forward(time),
            spline.value(time, 1).unwrap(),
            1e-15,
            time,
        );
    }
}

#[test]
fn malformed_splines_are_refused() {
    let curve = |degree, knots: &[f64], coefficients: &[f64]| {
        TestCurve::build(&Spline::new(degree, knots, coefficients)?)
    };
    assert_refused(
        curve(4, &[0.0; 10], &[0.0; 5]),
        ErrorKind::BadParameter,
        "degree is 4 and must be from 0 to 3",
    );
    let backwards =
        "knot 3: 1 is below the knot before it, or is repeated more than degree + 1 times";
    assert_refused(curve(1, &[0.0, 0.0, 2.0, 1.0], &[0.0, 0.1]), ErrorKind::BadKnots, backwards);
    assert_refused(
        curve(1, &[0.0, 0.0, 1.0, 1.0], &[0.0]),
        ErrorKind::LengthMismatch,
        "coefficients has 1 entries and needs 2",
    );
    assert_eq!(
        curve(1, &[0.0, 0.0, 1.0, 1.0], &[0.1, 0.2]).unwrap_err().kind(),
        ErrorKind::OriginNotOne
    );
    let jumps = "a curve needs a continuous B-spline of degree 1 to 3";
    assert_refused(
        curve(1, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0], &[0.0, 0.1, 0.2, 0.3]),
        ErrorKind::Unsupported,
        jumps,
    );
    assert_eq!(
        Spline::from_curve(&on_zeros("tension", &TIMES, &RATES)).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    assert_eq!(
        BSpline::<8>::from_curve(&on_zeros("cubic", &TIMES, &RATES)).unwrap_err().kind(),
        ErrorKind::ShortBuffer
    );
    assert_eq!(
        bspline_basis(0, &[0.0, 1.0], 1.5, 0, &mut [0.0]).unwrap_err().kind(),
        ErrorKind::BadParameter
    );
}

#[test]
fn the_stated_number_of_knots_holds_a_curve_with_meetings() {
    let meetings: Vec<f64> = (1..=20).map(|k| 0.04 * f64::from(k)).collect();
    let curve =
        TestCurve::build(&ycurve::Pillars::new(&[1.0], &[0.96]).with_meetings(&meetings)).unwrap();
    assert_eq!(BSpline::<{ 3 * (1 + 20) + 5 }>::from_curve(&curve).unwrap().knots().len(), 68);
}
