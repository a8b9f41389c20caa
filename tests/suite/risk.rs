//! Deltas against bumping and closed forms.

use super::common::*;
use proptest::prelude::*;
use ycurve::{
    BSpline, Compounding, Continuation, CurveView, ErrorKind, Instrument, InstrumentKind, Period,
    Pillars, RiskBasis, Spread, Turn, workspace_len,
};

fn flows() -> (Vec<f64>, Vec<f64>) {
    grid(0.0, 1.0, 90).map(|u| (40.0 * u.powi(3), (50.0 * u).sin())).unzip()
}

/// Runs a call for deltas in exactly the workspace that the curve asks for.
fn deltas_by<T>(
    curve: &CurveView,
    call: impl Fn(&mut [f64], &mut [u64]) -> Result<T, ycurve::Error>,
) -> Vec<f64> {
    let mut deltas = vec![f64::NAN; curve.pillar_count()];
    call(&mut deltas, &mut vec![u64::MAX; workspace_len(curve.required_capacity())]).unwrap();
    deltas
}

fn deltas(curve: &CurveView, basis: RiskBasis) -> Vec<f64> {
    let (times, amounts) = flows();
    deltas_by(curve, |deltas, workspace| {
        curve.present_value_risk(&times, &amounts, basis, deltas, workspace)
    })
}

fn value(curve: &CurveView) -> f64 {
    let (times, amounts) = flows();
    times.iter().zip(amounts).map(|(time, amount)| amount * curve.discount(*time)).sum()
}

/// Compares deltas with central bumps of the curve's own inputs.
#[track_caller]
fn assert_matches_bumping(curve: &TestCurve, deltas: &[f64], result: impl Fn(&CurveView) -> f64) {
    let values: Vec<f64> = curve.pillars().map(|pillar| pillar.1).collect();
    let discounts = curve.options().unwrap().input == ycurve::Input::Discount;
    for (i, (time, _)) in
        curve.pillars().enumerate().filter(|(_, pillar)| !(discounts && pillar.0 == 0.0))
    {
        let step = if discounts { 1e-8 * time } else { 1e-8 };
        let at = |by: f64| {
            let mut moved = curve.clone();
            moved.refit(&bumped(&values, i, by)).unwrap();
            result(&moved)
        };
        let expected = (at(step) - at(-step)) / (2.0 * step);
        assert_close(deltas[i], expected, 1e-5 * expected.abs() + 4e-14 / step, (curve, i));
    }
}

#[test]
fn every_method_and_end_matches_bumping_in_every_basis() {
    let logs: Vec<f64> = TIMES.iter().zip(RATES).map(|(time, rate)| time * rate).collect();
    let discounts: Vec<f64> = logs.iter().map(|log| (-log).exp()).collect();
    let forwards: Vec<f64> = (0..9)
        .map(
            |i| if i == 0 { RATES[0] } else { (logs[i] - logs[i - 1]) / (TIMES[i] - TIMES[i - 1]) },
        )
        .collect();
    for text in every_method_and_end() {
        let curve = build(&text, &TIMES, &discounts);
        assert_matches_bumping(&curve, &deltas(&curve, RiskBasis::Input), value);
        assert_matches_bumping(
            &on_zeros(&text, &TIMES, &RATES),
            &deltas(&curve, RiskBasis::Zero),
            value,
        );
        let periods = build(&format!("{text} input=period_forward"), &TIMES, &forwards);
        assert_matches_bumping(&periods, &deltas(&curve, RiskBasis::PeriodForward), value);
    }
}

#[test]
fn every_form_of_input_matches_bumping() {
    let from_origin = [&[0.0], &TIMES[1..]].concat();
    for times in
        [&TIMES[..], &from_origin, &TIMES[..1], &TIMES[3..5], &from_origin[..2], &TIMES[3..6]]
    {
        let percent: Vec<f64> = RATES[..times.len()].iter().map(|rate| 100.0 * rate).collect();
        let inputs = [
            "input=zero compounding=simple",
            "input=zero compounding=semiannual",
            "input=period_forward compounding=simple",
        ];
        let texts =
            METHODS.iter().flat_map(|(_, method)| inputs.map(|input| format!("{method} {input}")));
        for text in texts.chain(["linear on=forward input=forward compounding=annual".to_owned()]) {
            let curve = build(&format!("{text} unit=percent"), times, &percent);
            assert_matches_bumping(&curve, &deltas(&curve, RiskBasis::Input), value);
        }
    }
}

#[test]
fn discount_factors_zero_rates_and_forwards_match_bumping() {
    let (basis, annual) = (RiskBasis::Zero, Compounding::Annual);
    for text in every_method_and_end() {
        let curve = on_zeros(&text, &TIMES, &RATES);
        for time in [0.0, 0.01, 1.0, 1.3, 6.9, 29.0, 35.0] {
            let deltas = deltas_by(&curve, |out, work| curve.discount_risk(time, basis, out, work));
            assert_matches_bumping(&curve, &deltas, |curve| curve.discount(time));
            let deltas =
                deltas_by(&curve, |out, work| curve.zero_rate_risk(time, annual, basis, out, work));
            assert_matches_bumping(&curve, &deltas, |curve| curve.zero_rate_in(time, annual));
            for end in [time, time + 2.5] {
                let deltas = deltas_by(&curve, |out, work| {
                    curve.forward_risk(time, end, Compounding::Simple, basis, out, work)
                });
                assert_matches_bumping(&curve, &deltas, |curve| {
                    curve.forward(time, end, Compounding::Simple)
                });
            }
        }
    }
}

#[test]
fn turns_meetings_spreads_and_paths_match_bumping() {
    let turns =
        [Turn { start: 0.0, end: 0.01, spike: 0.004 }, Turn { start: 0.9, end: 1.1, spike: 0.002 }];
    let spread = on_zeros("rational", &[0.7, 4.0, 10.0, 15.0], &[0.004, 0.009, 0.012, 0.011]);
    let pillars = |text: &str| {
        Pillars::new(&TIMES, &RATES).with_options(options(&format!("{text} input=zero")))
    };
    let check =
        |curve: &TestCurve| assert_matches_bumping(curve, &deltas(curve, RiskBasis::Zero), value);
    for text in every_method_and_end() {
        let turned = TestCurve::build(&pillars(&text).with_turns(&turns)).unwrap();
        let continued = TestCurve::build(&Continuation::new(
            &turned,
            9.0,
            1.5..4.0,
            &[5.0, 20.0],
            &[0.002, -0.01],
        ))
        .unwrap();
        check(&turned);
        check(&continued);
        check(&TestCurve::build(&Spread::new(&spread, &continued)).unwrap());
    }
    for text in ["step_forward", "mixed", "mixed join=shared", "mixed join=split cutoff=1"] {
        for meetings in
            [&[0.6, 0.7, 0.8, 1.0, 2.5][..], &[0.1], &[0.01, 0.015, 0.3, 0.9, 1.5, 1.7, 50.0]]
        {
            check(
                &TestCurve::build(&pillars(text).with_meetings(meetings).with_turns(&turns))
                    .unwrap(),
            );
        }
    }
}

#[test]
fn a_b_spline_curve_has_the_buckets_of_its_knots() {
    let imported = TestCurve::build(
        &BSpline::<32>::from_curve(&on_zeros("cubic", &[1.0, 3.0, 9.0], &[0.03, 0.04, 0.035]))
            .unwrap(),
    )
    .unwrap();
    let deltas = deltas_by(&imported, |out, work| {
        imported.zero_rate_risk(2.0, Compounding::Continuous, RiskBasis::Zero, out, work)
    });
    deltas
        .iter()
        .zip([0.0, 0.25, 0.75, 0.0])
        .for_each(|(got, expected)| assert_close(*got, expected, 1e-15, &deltas));
}

#[test]
fn deltas_on_a_flat_curve_add_up_to_the_parallel_shift() {
    let (times, amounts) = flows();
    let keeps_flat =
        |text: &&str| !["discount", "clamped", "smith"].iter().any(|word| text.contains(word));
    for method in METHODS.map(|method| method.1).into_iter().filter(keeps_flat) {
        for rate in [0.0, 0.03, -0.01] {
            let curve = on_zeros(method, &TIMES, &[rate; 9]);
            let expected: f64 =
                times.iter().zip(&amounts).map(|(t, amount)| -t * amount * (-rate * t).exp()).sum();
            assert_close(
                deltas(&curve, RiskBasis::Zero).iter().sum(),
                expected,
                1e-10,
                (method, rate),
            );
            assert_close(
                curve.dv01(&times, &amounts, &mut [0; workspace_len(9)]).unwrap(),
                1e-4 * expected,
                1e-14,
                method,
            );
        }
    }
}

#[test]
fn at_a_kink_a_delta_is_the_mean_of_the_two_sides() {
    let times = [1.0, 2.0, 3.5, 5.0, 7.0, 10.0];
    let kinks = [
        ("monotone_convex input=period_forward", [0.02, 0.03, 0.04, 0.04, 0.05, 0.045]),
        ("monotone_convex input=period_forward", [0.02, 0.03, 0.0, 0.04, 0.05, 0.045]),
        ("pchip on=zero input=zero", [0.02, 0.03, 0.04, 0.04, 0.05, 0.045]),
        ("pchip on=zero input=zero", [0.03, 0.03, 0.04, 0.045, 0.05, 0.05]),
        ("cubic filter=hyman on=zero input=zero", [0.02, 0.03, 0.04, 0.04, 0.05, 0.045]),
        ("learned input=period_forward", [0.02, 0.03, 0.0, 0.04, 0.05, 0.045]),
        ("kruger on=zero input=zero", [0.02, 0.03, 0.04, 0.04, 0.05, 0.045]),
        ("akima input=period_forward", [0.02, 0.03, 0.04, 0.04, 0.05, 0.045]),
        ("rational input=zero", [0.02, 0.03, 0.045, 0.04, 0.05, 0.045]),
    ];
    for (text, values) in kinks {
        let curve = build(text, &times, &values);
        assert_matches_bumping(&curve, &deltas(&curve, RiskBasis::Input), value);
    }
}

#[test]
fn auto_alpha_is_held_fixed() {
    let auto = on_zeros("smith_wilson ufr=0.05 alpha=auto convergence=60", &TIMES, &RATES);
    let fixed =
        on_zeros(&format!("smith_wilson ufr=0.05 alpha={}", auto.alpha().unwrap()), &TIMES, &RATES);
    assert_eq!(deltas(&auto, RiskBasis::Zero), deltas(&fixed, RiskBasis::Zero));
}

#[test]
fn the_dv01_of_a_spread_curve_moves_the_base_only() {
    let curve = TestCurve::build(&Spread::constant(&on_zeros("", &TIMES, &RATES), 0.01)).unwrap();
    let dv01 = curve.dv01(&[7.0], &[100.0], &mut [0; workspace_len(14)]).unwrap();
    assert_close(dv01, -0.07 * (-0.046_f64 * 7.0).exp(), 1e-16, "dv01");
}

#[test]
fn bad_cash_flows_and_buffers_are_named_and_nothing_is_written() {
    let curve = on_zeros("cubic right=error", &TIMES, &RATES);
    let refused = |times: &[f64], amounts: &[f64], slots: usize, capacity: usize, kind, message| {
        let mut deltas = vec![7.0; slots];
        assert_refused(
            curve.present_value_risk(
                times,
                amounts,
                RiskBasis::Zero,
                &mut deltas,
                &mut vec![0; workspace_len(capacity)],
            ),
            kind,
            message,
        );
        assert!(deltas.iter().all(|delta| *delta == 7.0));
    };
    refused(
        &[1.0, 2.0],
        &[1.0, f64::INFINITY],
        9,
        9,
        ErrorKind::NotFinite,
        "cash flow 1: the value is inf, not a finite number",
    );
    refused(
        &[1.0, f64::NAN],
        &[1.0, 0.0],
        9,
        9,
        ErrorKind::BadTime,
        "cash flow 1: time NaN is negative or not finite",
    );
    refused(
        &[31.0],
        &[1.0],
        9,
        9,
        ErrorKind::OutOfRange,
        "cash flow 0: time 31 is beyond the curve's closed end at time 30",
    );
    refused(&[1.0; 3], &[1e308; 3], 9, 9, ErrorKind::Overflow, "the present value overflows");
    refused(&[1.0], &[], 9, 9, ErrorKind::LengthMismatch, "amounts has 0 entries and needs 1");
    refused(&[1.0], &[1.0], 8, 9, ErrorKind::LengthMismatch, "deltas has 8 entries and needs 9");
    refused(
        &[1.0],
        &[1.0],
        9,
        8,
        ErrorKind::ShortBuffer,
        "the workspace is sized for 8 pillars and needs 9",
    );
}

#[test]
fn no_cash_flows_or_worthless_ones_have_no_risk() {
    for text in every_method_and_end() {
        let curve = on_zeros(&format!("{text} "), &[1.0, 2.0], &[0.03, 0.031]);
        for times in [&[][..], &[1e300]] {
            let deltas = deltas_by(&curve, |out, work| {
                curve.present_value_risk(times, times, RiskBasis::Zero, out, work)
            });
            assert_eq!(deltas, [0.0; 2], "{text}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_present_value_is_the_sum_and_deltas_are_finite((times, rates) in pillars(-0.01..0.1, 0.4)) {
        let (at, amounts) = flows();
        for (_, method) in METHODS {
            let Some(curve) = try_on_zeros(method, &times, &rates) else { continue };
            let scale: f64 = at.iter().map(|time| curve.discount(*time)).sum();
            if scale < 1e100 {
                assert_close(curve.present_value(&at, &amounts).unwrap(), value(&curve), 1e-15 * scale, method);
                prop_assert!(deltas(&curve, RiskBasis::Zero).iter().all(|delta| delta.is_finite()));
            }
        }
    }
}

#[test]
fn short_forwards_have_the_deltas_of_bumping() {
    for text in every_method_and_end().chain(["tension sigma=1e12".into()]) {
        let curve = on_zeros(&text, &TIMES, &RATES);
        for (start, end) in
            [(7.0 - 1e-10, 7.0), (3.0 - 1e-11, 3.0 + 3e-11), (0.7, 0.7005), (33.0, 33.0001)]
        {
            let deltas = deltas_by(&curve, |deltas, workspace| {
                curve.forward_risk(
                    start,
                    end,
                    Compounding::Continuous,
                    RiskBasis::Zero,
                    deltas,
                    workspace,
                )
            });
            assert_matches_bumping(&curve, &deltas, |curve| {
                curve.forward(start, end, Compounding::Continuous)
            });
        }
    }
}

/// Three continuations, each with its level from a window in the ones before, and then a spread.
fn nested_continuations() -> TestCurve {
    let mut curve = on_zeros("cubic", &TIMES, &RATES);
    for (from, window) in [(4.0, 1.5..3.5), (9.0, 3.0..6.0), (15.0, 10.0..12.0)] {
        let meetings = [from - 0.25, from + 2.0];
        curve =
            TestCurve::build(&Continuation::new(&curve, from, window, &meetings, &[0.002, -0.003]))
                .unwrap();
    }
    TestCurve::build(&Spread::new(&on_zeros("", &[3.0, 20.0], &[0.01, 0.012]), &curve)).unwrap()
}

#[test]
fn risk_runs_through_nested_continuations() {
    let curve = nested_continuations();
    assert_matches_bumping(&curve, &deltas(&curve, RiskBasis::Zero), value);
}

#[test]
fn a_forward_after_a_continuation_takes_over_moves_with_its_level_alone() {
    let curve = nested_continuations();
    for (start, end) in
        [(4.0, 4.0), (5.0, 5.0), (3.9999, 4.0001), (3.0, 10.0), (20.0, 20.0), (16.0, 16.0001)]
    {
        let deltas = deltas_by(&curve, |deltas, workspace| {
            curve.forward_risk(start, end, Compounding::Simple, RiskBasis::Zero, deltas, workspace)
        });
        assert_matches_bumping(&curve, &deltas, |curve| {
            curve.forward(start, end, Compounding::Simple)
        });
    }
}

#[test]
fn a_thousand_stacked_continuations_have_their_closed_form() {
    let [mut storage, mut next] = [0, 1].map(|_| vec![0; ycurve::storage_len(6001)]);
    let base = Pillars::new(&[1.0], &[0.04]).with_options(options("input=zero"));
    CurveView::empty_in(&mut storage).rebuild(&base).unwrap();
    for from in (1..=1000).map(|step| 0.01 * f64::from(step)) {
        let recipe = Continuation::new(
            CurveView::from_storage(&storage),
            from,
            0.995 * from..from,
            &[],
            &[],
        );
        CurveView::empty_in(&mut next).rebuild(&recipe).unwrap();
        std::mem::swap(&mut storage, &mut next);
    }
    let curve = CurveView::from_storage(&storage);
    let deltas = deltas_by(curve, |deltas, workspace| {
        curve.discount_risk(20.0, RiskBasis::Zero, deltas, workspace)
    });
    assert_close(deltas[0], -20.0 * (-0.8_f64).exp(), 1e-9, "a flat curve");
}

#[test]
fn a_noisy_meeting_fit_matches_bumping() {
    let recipe = Pillars::new(&TIMES, &RATES).with_options(options("mixed noise=2bp input=zero"));
    let curve = TestCurve::build(&recipe.with_meetings(&[0.1, 0.24, 0.3, 0.9, 2.5])).unwrap();
    assert_matches_bumping(&curve, &deltas(&curve, RiskBasis::Zero), value);
}

#[test]
fn a_swap_with_a_payment_lag_matches_bumping() {
    let period =
        |start: f64| Period { start, end: start + 1.0, payment: start + 1.3, accrual: 1.01 };
    let periods = [0.1, 1.1, 2.1, 3.1].map(period);
    let swap = Instrument::on_periods(InstrumentKind::Ois, &periods, 0.0);
    let (curve, other) = (on_zeros("cubic", &TIMES, &RATES), on_zeros("", &[1.0], &[0.02]));
    for discount in [None, Some(&*other)] {
        let deltas = deltas_by(&curve, |deltas, workspace| {
            curve.implied_quote_risk(&swap, discount, RiskBasis::Zero, deltas, workspace)
        });
        assert_matches_bumping(&curve, &deltas, |curve| {
            curve.implied_quote(&swap, discount).unwrap()
        });
    }
}
