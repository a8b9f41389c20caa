//! The learned method's guarantees, cubics through given forwards, and the least tension.

use super::common::*;
use proptest::prelude::*;
use ycurve::{Curve, CurveView, ErrorKind, RiskBasis, workspace_len};

const DIPPING: [[f64; 4]; 2] = [[1.0, 2.0, 4.0, 5.0], [0.05, 0.05, 0.026, 0.04]];
const PAID: [f64; 7] = [0.01, 0.4, 1.5, 2.0, 6.0, 20.0, 35.0];
const AMOUNTS: [f64; 7] = [1.0, -2.0, 0.5, 3.0, 1.0, -1.0, 2.0];

fn least_forward(curve: &CurveView, from: f64, to: f64) -> f64 {
    grid(from, to - 1e-9, 4000)
        .map(|time| curve.instantaneous_forward(time))
        .fold(f64::MAX, f64::min)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_learned_forward_is_negative_only_beside_a_negative_period_forward(
        periods in prop::collection::vec((0.01..6.0, prop_oneof![1 => -0.02..0.0, 1 => Just(0.0), 2 => 0.0..0.002, 4 => 0.0..0.3]), 1..14)
    ) {
        let times: Vec<f64> = (1..=periods.len()).map(|count| periods[..count].iter().map(|period| period.0).sum()).collect();
        let forwards: Vec<f64> = periods.iter().map(|period| period.1).collect();
        let curve = build("learned input=period_forward", &times, &forwards);
        for (i, end) in times.iter().enumerate() {
            let is_protected = forwards[i.saturating_sub(1)..forwards.len().min(i + 2)].iter().all(|forward| *forward >= 0.0);
            prop_assert!(!is_protected || least_forward(&curve, end - periods[i].0 + 1e-9, *end) > -1e-11);
        }
    }

    #[test]
    fn a_learned_pillar_moves_four_intervals_on_each_side(rates in prop::array::uniform16(0.03..0.032), pillar in 0..16_usize) {
        let times: Vec<_> = (1..=16).map(f64::from).collect();
        let [curve, moved] = [0.0, 1e-4].map(|by| on_zeros("learned", &times, &bumped(&rates, pillar, by)));
        for time in grid(0.0, 15.9, 200).filter(|time| (time - times[pillar]).abs() >= 4.0) {
            prop_assert_eq!(curve.discount(time), moved.discount(time));
        }
    }

    #[test]
    fn the_least_tension_is_just_enough((times, rates) in pillars(1e-4..0.1, 0.3)) {
        let curve = on_zeros("tension sigma=auto", &times, &rates);
        let least = |curve: &CurveView| curve.check_arbitrage(0.0, times[times.len() - 1], 0.0, &mut []).unwrap().least_forward;
        prop_assert!(least(&curve) > -1e-13);
        let sigma = curve.sigma().unwrap();
        for share in [0.0, 0.5, 0.999].into_iter().filter(|_| sigma > 0.0) {
            let slacker = on_zeros(&format!("tension sigma={}", share * sigma), &times, &rates);
            prop_assert!(least(&slacker) < 0.0);
        }
    }
}

#[test]
fn negative_rates_pass_through_a_learned_curve() {
    // The forward is a line through zero, and no collar bends it by much.
    let curve = on_zeros("learned", &TIMES[3..], &TIMES.map(|time| -0.006 + 0.0005 * time)[3..]);
    assert_close(curve.instantaneous_forward(3.0), -0.003, 2e-4, "before the crossing");
    assert_close(curve.instantaneous_forward(7.0), 0.001, 4e-4, "after it");
}

#[test]
fn the_least_tension_is_read_back_refitted_and_refused_with_its_cause() {
    let [times, rates] = DIPPING;
    for text in ["tension sigma=auto", "tension sigma=auto left=origin"] {
        let mut curve = on_zeros(text, &times, &[0.04; 4]);
        assert_eq!(
            (curve.sigma(), curve.options().unwrap().to_string().contains("sigma=auto")),
            (Some(0.0), true)
        );
        curve.refit(&rates).unwrap();
        let fixed =
            on_zeros(&text.replace("auto", &curve.sigma().unwrap().to_string()), &times, &rates);
        assert!(curve.sigma() > Some(1.0) && curve.discount(3.0) == fixed.discount(3.0));
        assert_close(least_forward(&curve, 0.0, 5.0), 0.0, 1e-8, "it just touches");
        assert_eq!(deltas(&curve, RiskBasis::Zero), deltas(&fixed, RiskBasis::Zero));
    }
    let refused = |text: &str, rates: [f64; 4]| Curve::<4>::new(&times, &rates, options(text));
    let negative = "the period forward from time 2 to time 4 is negative, so no sigma keeps every forward at or above 0";
    assert_refused(
        refused("tension sigma=auto input=zero", [0.05, 0.05, 0.02, 0.04]),
        ErrorKind::NoSigma,
        negative,
    );
    let hopeless = "no sigma up to 1000000000 keeps every forward at or above 0";
    assert_refused(
        refused("tension sigma=auto on=zero input=zero", rates),
        ErrorKind::NoSigma,
        hopeless,
    );
    assert_eq!(on_zeros("cubic", &times, &rates).sigma(), None);
}

fn deltas(curve: &CurveView, basis: RiskBasis) -> Result<Vec<f64>, ycurve::Error> {
    let (mut deltas, mut workspace) = (vec![0.0; curve.pillar_count()], vec![0; workspace_len(96)]);
    curve.present_value_risk(&PAID, &AMOUNTS, basis, &mut deltas, &mut workspace).map(|_| deltas)
}

#[test]
fn a_cubic_through_forwards_has_the_deltas_of_bumping() {
    let methods = ["cubic", "cubic ends=not_a_knot", "cubic filter=hyman", "pchip"];
    for (method, end) in methods.into_iter().flat_map(|method| ENDS.map(|end| (method, end))) {
        for (first, count) in [(0.02, 9), (0.0, 9), (0.02, 2), (0.02, 1)] {
            let text = with_end(&format!("{method} on=forward input=forward"), end);
            let mut times = TIMES[..count].to_vec();
            times[0] = first;
            let value = |forwards: &[f64]| {
                build(&text, &times, forwards).present_value(&PAID, &AMOUNTS).unwrap()
            };
            let (forwards, mut curve) =
                (&RATES[..count], build(&text, &times, &[0.01; 9][..count]));
            curve.refit(forwards).unwrap();
            assert_eq!(curve.present_value(&PAID, &AMOUNTS).unwrap(), value(forwards));
            assert_close(curve.instantaneous_forward(first), forwards[0], 1e-16, &text);
            let found = deltas(&curve, RiskBasis::Input).unwrap();
            for (pillar, delta) in found.iter().enumerate() {
                let slope = (value(&bumped(forwards, pillar, 1e-7))
                    - value(&bumped(forwards, pillar, -1e-7)))
                    / 2e-7;
                assert_close(*delta, slope, 1e-6, (&text, first, count, pillar));
            }
            let dv01 = curve.dv01(&PAID, &AMOUNTS, &mut [0; workspace_len(9)]).unwrap();
            assert_close(dv01, 1e-4 * found.iter().sum::<f64>(), 1e-16, &text);
        }
    }
}

#[test]
fn a_cubic_through_forwards_is_exact_for_a_cubic_and_says_what_it_lacks() {
    let forward = |t: f64| 0.03 + t * (0.004 - t * (0.0009 - 0.00005 * t));
    let times = [0.0, 1.0, 2.5, 4.0, 10.0];
    let curve =
        build("cubic ends=not_a_knot on=forward input=forward", &times, &times.map(forward));
    assert_close(curve.zero_rate(8.0), 0.03 + 0.016 - 0.0192 + 0.0064, 1e-16, "the zero rate");
    assert_close(
        curve.forward(7.0, 7.0 + 1e-9, ycurve::Compounding::Continuous),
        forward(7.0 + 5e-10),
        1e-16,
        "a moment",
    );
    let report = curve.report(0.0, &mut [], &mut [0; workspace_len(5)]).unwrap();
    assert!(report.largest_shift >= 1e-4 && report.largest_pillar_error < 1e-16);
    let message = "a cubic through given forwards has deltas to those alone: use the input basis";
    assert_refused(deltas(&curve, RiskBasis::Zero), ErrorKind::Unsupported, message);
    let message = "cubic and pchip take on=forward only with input=forward";
    assert_refused("pchip on=forward".parse::<ycurve::Options>(), ErrorKind::Unsupported, message);
}
