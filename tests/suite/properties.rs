//! What holds for every method on any pillars, awkward ones included.

use super::common::*;
use proptest::prelude::*;
use ycurve::{Compounding, Curve, CurveView, Pillars, storage_len};

/// A time inside each interval, and one beyond the last pillar.
fn probes(times: &[f64], share: f64) -> Vec<(f64, f64)> {
    let edges = [&[0.0], times, &[times[times.len() - 1] + 5.0]].concat();
    edges
        .windows(2)
        .map(|pair| (pair[0] + share * (pair[1] - pair[0]), pair[1] - pair[0]))
        .collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn pillars_are_reproduced_exactly((times, rates) in any_pillars()) {
        let values: Vec<f64> = times.iter().zip(&rates).map(|(t, z)| (-t * z).exp()).collect();
        for (_, method) in METHODS {
            let Some(on_rates) = try_on_zeros(method, &times, &rates) else { continue };
            let curve = build(method, &times, &values);
            for (i, time) in times.iter().enumerate() {
                prop_assert_eq!(curve.discount(*time), values[i], "{}", method);
                assert_close(on_rates.zero_rate(*time), rates[i], 1e-15, method);
            }
            prop_assert_eq!(curve.discount(0.0), 1.0);
        }
    }

    #[test]
    fn the_forward_is_the_slope_of_the_log_discount((times, rates) in any_pillars(), share in 0.05..0.95, end in 0..ENDS.len()) {
        for (_, method) in METHODS {
            let Some(curve) = try_on_zeros(&with_end(method, ENDS[end]), &times, &rates) else { continue };
            for (time, width) in probes(&times, share) {
                let (step, forward) = (1e-5 * width, curve.instantaneous_forward(time));
                let slope = (log(&curve, time + step) - log(&curve, time - step)) / (2.0 * step);
                assert_close(forward, slope, 2e-6 * (1.0 + forward.abs()), (method, time));
                if log(&curve, time).abs() < 600.0 {
                    assert_close(-curve.discount(time).ln(), log(&curve, time), 1e-12, (method, time));
                }
            }
        }
    }

    #[test]
    fn each_method_is_as_smooth_as_it_claims((times, rates) in pillars(-0.05..0.1, 0.0)) {
        for (smoothness, method) in METHODS {
            let Some(curve) = try_on_zeros(method, &times, &rates) else { continue };
            let forward = |time: f64| curve.instantaneous_forward(time);
            for (i, &time) in times.iter().enumerate() {
                // Rounding grows with the swing of the curve, which a not-a-knot end can make huge.
                let swing = 1.0 + forward(time.next_down()).abs() * time;
                assert_close(log(&curve, time.next_down()), log(&curve, time), 2e-13 * swing, method);
                let inside = i > 0 && i + 1 < times.len();
                if inside && smoothness >= 1 {
                    assert_close(forward(time.next_down()), forward(time), 1e-8, (method, time));
                }
                if inside && smoothness >= 2 {
                    let slope = |step: f64| (4.0 * forward(time + step) - forward(time + 2.0 * step) - 3.0 * forward(time)) / (2.0 * step);
                    assert_close(slope(-1e-6), slope(1e-6), 1e-5 * (1.0 + slope(1e-6).abs()), (method, time));
                }
            }
        }
    }

    #[test]
    fn two_pieces_join_smoothly((times, rates) in any_pillars()) {
        for method in ["rational", "monotone_convex"] {
            let curve = on_zeros(method, &times, &rates);
            for pair in times.windows(2) {
                let middle = pair[0] + 0.5 * (pair[1] - pair[0]);
                assert_close(log(&curve, middle.next_down()), log(&curve, middle.next_up()), 1e-12, method);
                assert_close(curve.instantaneous_forward(middle.next_down()), curve.instantaneous_forward(middle.next_up()), 1e-9, method);
            }
        }
    }

    #[test]
    fn a_tiny_change_of_an_input_makes_a_tiny_change(
        (times, rates) in prop_oneof![pillars(-0.05..0.1, 0.4), pillars(-1e-13..1e-13, 0.4)],
        pillar: prop::sample::Index, share in 0.0..1.0, by in prop_oneof![Just(1e-13), Just(-1e-13)],
    ) {
        let moved = bumped(&rates, pillar.index(rates.len()), by);
        // A pillar a day from its neighbour swings a ten-year interval by the ratio of the gaps.
        let lever = probes(&times, 0.0).iter().map(|(_, width)| 10.0 / width).fold(1.0, f64::max);
        // Akima's slope, by its definition, jumps where two straight stretches meet.
        for (_, method) in METHODS.into_iter().filter(|(_, method)| !method.starts_with("akima")) {
            let (Some(a), Some(b)) = (try_on_zeros(method, &times, &rates), try_on_zeros(method, &times, &moved)) else { continue };
            let lever = if method.contains("not_a_knot") { lever * lever } else { lever };
            for (time, _) in probes(&times, share) {
                assert_close(log(&a, time), log(&b, time), 1e-11 * lever * (1.0 + time), (method, time));
            }
        }
    }

    #[test]
    fn monotone_forwards_are_never_negative((times, rates) in prop_oneof![pillars(1e-6..0.1, 0.3), pillars(1e-6..1.5, 0.3)]) {
        for method in ["monotone_convex", "pchip", "cubic filter=hyman", "kruger", "learned"] {
            let curve = on_zeros(method, &times, &rates);
            for (time, _) in grid(0.0, 1.0, 40).flat_map(|share| probes(&times, share)) {
                let forward = curve.instantaneous_forward(time);
                // The others touch zero at a pillar, up to rounding.
                prop_assert!(forward >= if method == "monotone_convex" { 0.0 } else { -1e-15 }, "{method}: {forward} at {time}");
            }
        }
    }

    #[test]
    fn local_methods_are_local((times, rates) in pillars(-0.05..0.1, 0.2), pillar: prop::sample::Index, share in 0.0..1.0) {
        let pillar = pillar.index(times.len());
        let local = [("step_forward", 1), ("linear on=zero", 1), ("linear on=discount", 1), ("pchip", 2), ("rational", 2), ("monotone_convex", 2),
            ("kruger", 2), ("parabolic", 2), ("akima", 3), ("learned", 4)];
        for (method, reach) in local {
            let (a, b) = (on_zeros(method, &times, &rates), on_zeros(method, &times, &bumped(&rates, pillar, 1e-3)));
            for (interval, (time, _)) in probes(&times, share).into_iter().enumerate().take(times.len()) {
                if interval + reach <= pillar || interval > pillar + reach {
                    prop_assert_eq!(a.discount(time), b.discount(time), "{} at {}", method, time);
                }
            }
        }
    }

    #[test]
    fn batches_equal_scalar_calls((times, rates) in any_pillars(), mut at in prop::collection::vec(0.0..60.0, 0..300), sorted: bool, end in 0..ENDS.len()) {
        at.extend(&times);
        if sorted {
            at.sort_by(f64::total_cmp);
        }
        let (later, mut out): (Vec<f64>, _) = (at.iter().map(|time| time + 0.5).collect(), vec![0.0; at.len()]);
        let equal = |out: &[f64], scalar: &dyn Fn(f64) -> f64| out.iter().zip(&at).all(|(got, time)| got.to_bits() == scalar(*time).to_bits());
        for (_, method) in METHODS {
            let Some(curve) = try_on_zeros(&with_end(method, ENDS[end]), &times, &rates) else { continue };
            curve.discount_batch(&at, &mut out).unwrap();
            prop_assert!(equal(&out, &|time| curve.discount(time)), "{method}");
            curve.zero_rate_batch(&at, Compounding::Annual, &mut out).unwrap();
            prop_assert!(equal(&out, &|time| curve.zero_rate_in(time, Compounding::Annual)), "{method}");
            curve.instantaneous_forward_batch(&at, &mut out).unwrap();
            prop_assert!(equal(&out, &|time| curve.instantaneous_forward(time)), "{method}");
            curve.forward_batch(&at, &later, Compounding::Simple, &mut out).unwrap();
            prop_assert!(equal(&out, &|time| curve.forward(time, time + 0.5, Compounding::Simple)), "{method}");
        }
    }

    #[test]
    fn a_refit_has_the_bits_of_a_fresh_build((times, rates) in pillars(0.0..0.06, 0.2), end in 0..ENDS.len()) {
        let methods = METHODS.map(|method| method.1).into_iter().chain(["smith_wilson ufr=0.03 alpha=auto convergence=200"]);
        for method in methods {
            let options = options(&format!("{} input=zero", with_end(method, ENDS[end])));
            let [mut fresh, mut refitted] = [0, 1].map(|_| vec![0; storage_len(times.len())]);
            let built = CurveView::empty_in(&mut fresh).rebuild(&Pillars::new(&times, &rates).with_options(options));
            let curve = CurveView::empty_in(&mut refitted);
            curve.rebuild(&Pillars::new(&times, &vec![0.001; times.len()]).with_options(options)).or_else(|_| {
                curve.rebuild(&Pillars::new(&times, &vec![0.03; times.len()]).with_options(options))
            }).ok();
            if !curve.is_empty() {
                prop_assert_eq!(curve.refit(&rates), built);
                prop_assert!(built.is_err() || fresh == refitted, "{method}");
            }
        }
    }

    #[test]
    fn any_grid_finds_the_right_interval(gaps in prop::collection::vec(-30.0..8.0_f64, 1..60)) {
        let times: Vec<f64> = gaps.iter().scan(0.0, |time: &mut f64, gap| { *time = (*time + gap.exp()).next_up(); Some(*time) }).collect();
        let values: Vec<f64> = (0..times.len()).map(|i| 0.99 - 0.01 * i as f64).collect();
        for method in ["step_forward", "monotone_convex"] {
            let curve = Curve::<60>::new(&times, &values, options(method)).unwrap();
            for (i, time) in times.iter().enumerate() {
                prop_assert_eq!(curve.discount(*time), values[i]);
                prop_assert!(curve.discount(time.next_down()) >= values[i] - 1e-15);
            }
        }
    }
}

#[test]
fn flat_curves_stay_flat() {
    let flat = [
        "step_forward",
        "linear on=zero",
        "linear on=forward",
        "cubic ends=not_a_knot",
        "cubic filter=hyman",
        "pchip",
    ];
    for method in flat.into_iter().chain([
        "monotone_convex",
        "tension",
        "rational",
        "mixed",
        "akima",
        "kruger",
        "parabolic",
        "learned",
    ]) {
        for (count, rate) in [1, 2, 3, 9]
            .into_iter()
            .flat_map(|count| [-0.05, 0.0, 0.02, 1.5].map(|rate| (count, rate)))
        {
            let curve = on_zeros(method, &TIMES[..count], &vec![rate; count]);
            for time in grid(0.0, 40.0, 400) {
                assert_close(curve.instantaneous_forward(time), rate, 1e-13, (method, count, time));
            }
        }
    }
}

#[test]
fn a_rational_curve_is_smooth_beside_equal_rates() {
    let (times, rates) = ([1.0, 2.0, 3.0, 4.0, 5.0, 6.0], [0.05, 0.05, 0.05, 0.06, 0.06, 0.06]);
    let curve = on_zeros("rational", &times, &rates);
    for time in &times[1..5] {
        assert_close(curve.meeting_jump(*time), 0.0, 1e-14, time);
    }
}
