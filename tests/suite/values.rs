//! Discount factors and rates against closed forms, SciPy, QuantLib and 50-digit solutions.

use super::common::*;
use ycurve::Compounding::*;
use ycurve::{Curve, CurveView, Discounting, ErrorKind, MAX_PILLARS, Pillars, storage_len};

#[test]
fn curves_match_the_outside_references() {
    let (mut times, mut values, mut text, mut checked) = (vec![], vec![], String::new(), 0);
    for (label, rest, numbers) in reference("curves") {
        match label.as_str() {
            "times" => times = numbers,
            "values" => values = numbers,
            "curve" => text = rest,
            _ => {
                let curve = build(&text, &times, &values);
                for pair in numbers.chunks(2) {
                    let got = if label == "discount" {
                        curve.discount(pair[0])
                    } else {
                        curve.instantaneous_forward(pair[0])
                    };
                    assert_close(got, pair[1], 2e-14, (&text, &times, pair[0]));
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 130);
}

#[test]
fn the_worked_values_hold() {
    let curve = build("", &[1.0, 2.0], &[0.98, 0.96]);
    assert_close(curve.instantaneous_forward(1.5), 0.020619, 5e-7, "forward");
    assert_close(curve.discount(1.5), 0.96994845, 5e-9, "step forward");
    assert_close(
        build("linear on=discount", &[1.0, 2.0], &[0.98, 0.96]).discount(1.5),
        0.97,
        2e-16,
        "linear",
    );
    assert_close(
        build("", &[40.0, 50.0], &[0.2150, 0.1833]).discount(60.0),
        0.15627391,
        5e-9,
        "beyond",
    );
    let months = on_zeros("", &[2.0 / 12.0, 3.0 / 12.0], &[0.0417, 0.0406]);
    assert_close(months.zero_rate(2.5 / 12.0), 0.04104, 1e-16, "zero rate");
}

#[test]
fn every_compounding_and_unit_is_read_and_quoted() {
    let growth = [
        (Continuous, 0.125_f64.exp()),
        (Simple, 1.125),
        (Annual, 1.05_f64.powf(2.5)),
        (Semiannual, 1.025_f64.powi(5)),
        (Quarterly, 1.0125_f64.powi(10)),
        (Monthly, (1.0 + 0.05 / 12.0_f64).powi(30)),
    ];
    for (compounding, growth) in growth {
        let zero =
            build(&format!("input=zero compounding={compounding} unit=percent"), &[2.5], &[5.0]);
        assert_close(zero.discount(2.5), 1.0 / growth, 3e-15, compounding);
        assert_close(zero.zero_rate_in(2.5, compounding), 0.05, 1e-16, compounding);
        let periods = build(
            &format!("input=period_forward compounding={compounding}"),
            &[1.0, 3.5],
            &[0.01, 0.05],
        );
        assert_close(periods.discount(1.0) / periods.discount(3.5), growth, 4e-15, compounding);
        assert_close(periods.forward(1.0, 3.5, compounding), 0.05, 1e-16, compounding);
        assert_close(compounding.discount(0.05, 2.5), 1.0 / growth, 3e-15, compounding);
        assert_close(compounding.rate(1.0 / growth, 2.5), 0.05, 2e-15, compounding);
        assert_close(
            compounding.convert(0.05, 2.5, Simple),
            (growth - 1.0) / 2.5,
            2e-15,
            compounding,
        );
    }
    assert!(
        [Annual.discount(-1.5, 1.0), Simple.rate(-0.5, 1.0), Annual.convert(0.05, -1.0, Simple)]
            .iter()
            .all(|x| x.is_nan())
    );
}

#[test]
fn linear_forwards_are_the_inputs_or_zig_zag() {
    let given = build("linear on=forward input=forward", &[1.0, 3.0], &[0.02, 0.06]);
    assert_eq!([0.5, 1.0].map(|time| given.instantaneous_forward(time)), [0.02, 0.02]);
    assert_close(given.instantaneous_forward(2.0), 0.04, 1e-17, "half way");
    assert_close(given.discount(3.0), (-0.1_f64).exp(), 2e-16, "trapezoid");
    let from_origin = build("linear on=forward input=forward", &[0.0, 2.0], &[0.01, 0.03]);
    assert_close(from_origin.zero_rate(1.0), 0.015, 1e-17, "from the origin");
    let implied =
        build("linear on=forward input=period_forward", &[1.0, 2.0, 3.0], &[0.05, 0.06, 0.05]);
    assert_close(implied.instantaneous_forward(2.0), 0.07, 1e-15, "up");
    assert_close(implied.instantaneous_forward(3.0_f64.next_down()), 0.03, 1e-15, "down");
}

#[test]
fn each_extrapolation_follows_its_definition() {
    // The zero rate is 1% + 1% t, so the forward is 1% + 2% t.
    let curve =
        |ends: &str| on_zeros(&format!("linear on=zero {ends}"), &[1.0, 2.0], &[0.02, 0.03]);
    assert_close(curve("").zero_rate(0.3), 0.02, 1e-17, "left");
    assert_close(curve("").instantaneous_forward(9.0), 0.04, 1e-16, "flat forward");
    assert_close(
        curve("right=smooth_forward").instantaneous_forward(9.0),
        0.05,
        1e-16,
        "smooth forward",
    );
    assert_close(curve("right=flat_zero").zero_rate(9.0), 0.03, 1e-16, "flat zero");
    let (ultimate, decaying) = (1.033_f64.ln(), curve("right=ufr ufr=0.033 alpha=0.25"));
    assert_close(
        decaying.instantaneous_forward(6.0),
        ultimate + (0.05 - ultimate) / 1_f64.exp(),
        1e-16,
        "ufr",
    );
    let integral = 0.06 + 4.0 * ultimate + (0.05 - ultimate) * (1.0 - (-1_f64).exp()) / 0.25;
    assert_close(decaying.discount(6.0), (-integral).exp(), 3e-16, "ufr");
    let closed = curve("left=error right=error");
    assert_eq!(
        [0.99, 1.0, 2.0, 2.01].map(|time| closed.discount(time).is_nan()),
        [true, false, false, true]
    );
    assert_close(closed.instantaneous_forward(2.0), 0.05, 1e-16, "the interval that ends there");
}

#[test]
fn a_pillar_at_time_zero_joins_the_fit() {
    let as_rate = on_zeros("linear on=zero", &[0.0, 2.0], &[0.01, 0.03]);
    assert_close(as_rate.zero_rate(0.0), 0.01, 0.0, "its own rate");
    assert_close(as_rate.zero_rate(1.0), 0.02, 1e-17, "its own rate");
    let as_discount = build("linear on=zero", &[0.0, 2.0], &[1.0, (-0.06_f64).exp()]);
    assert_close(as_discount.zero_rate(1.0), 0.03, 1e-16, "the next pillar's rate");
}

#[test]
fn the_collar_limits_node_forwards_of_either_sign() {
    for sign in [1.0, -1.0] {
        let forwards = [0.08 * sign, 0.01 * sign, 0.08 * sign];
        let at_node =
            |text: &str| build(text, &[1.0, 2.0, 3.0], &forwards).instantaneous_forward(1.0);
        assert_close(
            at_node("monotone_convex input=period_forward"),
            0.02 * sign,
            1e-16,
            "collared",
        );
        assert_close(
            at_node("monotone_convex input=period_forward collar=off"),
            0.045 * sign,
            1e-16,
            "free",
        );
    }
}

#[test]
fn great_tension_gives_straight_lines() {
    let (tight, steps) =
        (on_zeros("tension sigma=1e12", &TIMES, &RATES), on_zeros("", &TIMES, &RATES));
    for time in grid(0.0, 40.0, 999) {
        assert_close(tight.discount(time), steps.discount(time), 1e-13, time);
    }
}

#[test]
fn a_convex_rational_interval_is_one_quadratic_over_linear_piece() {
    let curve = on_zeros("rational", &[1.0, 2.0, 3.0, 4.0], &[0.02, 0.021, 0.024, 0.033]);
    // The secants are 0.001, 0.003 and 0.009, so the middle interval's gaps are 0.001 and 0.003.
    for u in grid(0.0, 1.0, 10) {
        let expected = 0.021 + 0.003 * u - u * (1.0 - u) * 3e-6 / (0.003 * (1.0 - u) + 0.001 * u);
        assert_close(curve.zero_rate(2.0 + u), expected, 1e-16, u);
    }
}

#[test]
fn a_mixed_curve_steps_up_to_the_earlier_of_two_nearest_pillars() {
    let curve = on_zeros("mixed cutoff=0.4", &[0.1, 0.3, 0.5, 2.0], &[0.05, 0.04, 0.042, 0.03]);
    assert_eq!(curve.instantaneous_forward(0.11), curve.instantaneous_forward(0.29));
    assert_close(curve.instantaneous_forward(0.3), 0.035, 1e-16, "smooth join");
    assert!(curve.instantaneous_forward(0.45) > 0.04);
}

#[test]
fn auto_alpha_is_the_least_that_converges() {
    let gap = |text: &str| {
        (on_zeros(text, &TIMES, &RATES).instantaneous_forward(60.0) - 1.05_f64.ln()).abs()
    };
    let auto = "smith_wilson ufr=0.05 alpha=auto convergence=60";
    let alpha = on_zeros(auto, &TIMES, &RATES).alpha().unwrap();
    assert_close(gap(auto), 1e-4, 1e-15, alpha);
    for less in grid(0.05, alpha - 1e-9, 50) {
        assert!(gap(&format!("smith_wilson ufr=0.05 alpha={less}")) > 1e-4);
    }
    assert_eq!(on_zeros(auto, &[5.0], &[1.05_f64.ln()]).alpha(), Some(0.05));
    assert_eq!(on_zeros("cubic", &TIMES, &RATES).alpha(), None);
    let hopeless = Curve::<9>::new(
        &TIMES,
        &RATES,
        options("smith_wilson ufr=0.05 alpha=auto convergence=30.01 input=zero"),
    );
    assert_refused(
        hopeless,
        ErrorKind::NoAlpha,
        "no alpha from 0.05 to 10 brings the forward within 1 bp of the ufr at time 30.01",
    );
}

#[test]
fn rates_over_tiny_periods_keep_their_digits() {
    for text in every_method_and_end() {
        let curve = on_zeros(&text, &TIMES, &RATES);
        for time in [0.0, 5e-324, 1e-200, 1e-14] {
            assert_close(
                curve.zero_rate(time),
                curve.instantaneous_forward(0.0),
                1e-13,
                (&text, time),
            );
        }
        for time in [0.7, 9.0, 45.0] {
            assert_close(
                curve.forward(time, time + 1e-13, Simple),
                curve.instantaneous_forward(time),
                1e-13,
                (&text, time),
            );
        }
    }
}

#[test]
fn huge_times_underflow_or_overflow() {
    for (_, method) in METHODS {
        let curve =
            |rate: f64| on_zeros(&format!("{method} right=flat_zero"), &[1.0, 2.0], &[rate, rate]);
        for time in [1e6, 1e300, f64::MAX] {
            assert_eq!(
                (curve(0.03).discount(time), curve(-0.01).discount(time)),
                (0.0, f64::INFINITY),
                "{method}"
            );
        }
    }
}

#[test]
fn the_largest_curve_reproduces_its_pillars() {
    let times: Vec<f64> = (1..=MAX_PILLARS).map(|day| day as f64 / 365.0).collect();
    let values: Vec<f64> =
        times.iter().map(|t| (-t * (0.03 + 0.002 * (t / 7.0).sin())).exp()).collect();
    let (mut storage, mut out) = (vec![0; storage_len(MAX_PILLARS)], vec![0.0; MAX_PILLARS]);
    let curve = CurveView::empty_in(&mut storage);
    for (_, method) in METHODS {
        curve.rebuild(&Pillars::new(&times, &values).with_options(options(method))).unwrap();
        curve.discount_batch(&times, &mut out).unwrap();
        assert!(out == values, "{method}");
    }
}

#[test]
fn a_curve_gives_back_its_pillars_and_options_and_can_be_shared() {
    fn through_the_trait(curve: impl Discounting + Send + Sync + Clone) -> [f64; 2] {
        let mut out = [0.0; 2];
        curve.discount_batch(&[1.0, 2.0], &mut out).unwrap();
        out
    }
    let curve = build("pchip on=zero", &[1.0, 2.0], &[0.98, 0.96]);
    assert_eq!(curve.pillars().collect::<Vec<_>>(), [(1.0, 0.98), (2.0, 0.96)]);
    assert_eq!(curve.options(), Some(options("pchip on=zero")));
    assert_eq!(
        (through_the_trait(&*curve), through_the_trait(curve)),
        ([0.98, 0.96], [0.98, 0.96])
    );
}

#[test]
fn short_forwards_see_the_boundary_layer_of_high_tension() {
    let (times, rates) = ([1.0, 2.0, 12.0, 20.0], [0.02, 0.025, 0.03, 0.04]);
    // Beside a pillar, the forward closes half the gap between the period forwards as `exp(-sigma x)`.
    let (period_forward, half_gap) = (0.031, 0.012);
    for (sigma, length) in [(1e6, 8e-5), (1e6, 1e-6), (1e9, 1e-5), (1e12, 1e-10)] {
        let curve = on_zeros(&format!("tension sigma={sigma}"), &times, &rates);
        let extent: f64 = sigma * (12.0 - (12.0 - length));
        let expected = period_forward - half_gap * (-extent).exp_m1() / extent;
        let got = curve.forward(12.0 - length, 12.0, Continuous);
        assert_close(got, expected, 0.01 / sigma + 1e-15, (sigma, length));
    }
}

#[test]
fn short_forwards_add_up_to_a_long_one() {
    for text in every_method_and_end() {
        let curve = on_zeros(&text, &TIMES, &RATES);
        for start in [0.0, 0.499, 1.999, 4.499, 29.999, 45.0] {
            let edges: Vec<f64> = grid(start, start + 0.002, 7).collect();
            let growth = |from: f64, to: f64| curve.forward(from, to, Continuous) * (to - from);
            let sum: f64 = edges.windows(2).map(|period| growth(period[0], period[1])).sum();
            assert_close(sum, growth(start, edges[7]), 1e-15, (&text, start));
        }
    }
}

#[test]
fn the_small_step_forward_build_is_the_usual_one() {
    use ycurve::{Input, Options, StepForward};
    let lists: [(&[f64], &[f64]); 7] = [
        (&TIMES, &RATES),
        (&[0.0, 1.0, 2.0], &[1.0, 0.98, 0.96]),
        (&[2.0], &[0.9]),
        (&[2.0, 1.0], &[0.98, 0.96]),
        (&[1.0, 2.0], &[0.98, f64::NAN]),
        (&[1e-310, 1.0], &[0.5, 0.4]),
        (&[], &[]),
    ];
    for (times, values) in lists {
        for input in [Input::Discount, Input::Zero, Input::PeriodForward, Input::Forward] {
            let usual =
                Pillars::new(times, values).with_options(Options::default().with_input(input));
            let small = Curve::<16>::build(&StepForward::new(times, values, input));
            let described = |curve: Result<Curve<16>, ycurve::Error>| {
                let curve = curve.map_err(|error| error.to_string())?;
                let discounts: Vec<_> = grid(0.0, 40.0, 200).map(|at| curve.discount(at)).collect();
                Ok::<_, String>((curve.options(), curve.pillars().collect::<Vec<_>>(), discounts))
            };
            assert_eq!(described(small), described(Curve::build(&usual)), "{times:?} {input}");
        }
    }
}
