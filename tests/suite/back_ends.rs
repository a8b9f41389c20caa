//! Every back end that this processor has, against the scalar call.
#![cfg(feature = "internals")]

use ycurve::internals::{Moments, Probe, Query};
use ycurve::*;

const OPTIONS: [&str; 13] = [
    "step_forward",
    "step_forward right=ufr ufr=0.03 alpha=0.2",
    "monotone_convex left=error right=error",
    "cubic on=zero right=ufr ufr=0.03 alpha=0.2",
    "cubic on=discount",
    "cubic",
    "tension sigma=0.4",
    "tension on=zero sigma=90",
    "tension sigma=0",
    "smith_wilson ufr=0.03 alpha=0.2",
    "rational",
    "tension on=zero sigma=0.09",
    "rational right=ufr ufr=0.03 alpha=0.2",
];

fn backends() -> Vec<Backend> {
    let mut backends = vec![Backend::Scalar, Backend::active()];
    if cfg!(target_arch = "x86_64") {
        backends.extend([Backend::Sse2, Backend::Avx2]);
    }
    backends.dedup();
    backends
}

fn curves() -> Vec<Curve<32>> {
    let rates = [0.05, 0.047, 0.04, 0.041, 0.036, 0.044, 0.039];
    // The second grid crowds its index.
    let grids =
        [[0.01, 0.3, 1.0, 2.0, 5.0, 12.0, 30.0], [0.01, 1.0, 4.0, 4.001, 4.002, 12.0, 30.0]];
    let build = |times: &[f64; 7], text: &str| {
        let rates = if times[3] > 4.0 {
            [0.05, 0.047, 0.04, 0.040001, 0.040002, 0.044, 0.043]
        } else {
            rates
        };
        Curve::new(times, &rates, format!("{text} input=zero").parse().unwrap()).unwrap()
    };
    let mut curves: Vec<Curve<32>> =
        grids.iter().flat_map(|times| OPTIONS.map(|text| build(times, text))).collect();
    assert!(curves[OPTIONS.len()].is_crowded_at(4.001));
    curves.push(Curve::build(&Spread::new(&curves[5], &curves[9])).unwrap());
    curves.push(
        Curve::build(&Continuation::new(&curves[3], 20.0, 1.0..3.0, &[25.0], &[0.01])).unwrap(),
    );
    curves
}

/// Scattered times, then the same in order.
fn times(from: f64, to: f64) -> Vec<f64> {
    let mut times: Vec<f64> =
        (0..700).map(|i| from + (to - from) * (f64::from(i) * 0.618_034).fract().powi(2)).collect();
    times.extend([1.0, 4.0, 4.001, 4.0015, 12.0, 30.0]);
    let mut sorted = times.clone();
    sorted.sort_by(f64::total_cmp);
    [times, sorted].concat()
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

#[test]
fn every_back_end_gives_the_scalar_discount_factors() {
    let mut all = times(0.0, 60.0);
    // Long scattered stretches: with small exponents, then large ones, then a bad time far in.
    let scattered = |count: i32, to: f64| {
        (1..count).map(move |i| 0.01 + to * (f64::from(i) * 0.618_034).fract())
    };
    all.extend(
        scattered(600, 5.0)
            .chain(scattered(500, 29.0))
            .chain(scattered(600, 4.0))
            .chain([1e5])
            .chain(scattered(300, 4.0)),
    );
    all.extend([f64::NAN, -1.0, -0.0, 5e-324, f64::INFINITY, 17_000.0, 1e6, f64::MAX, 2.0]);
    let early_nan = [&all[1413..2100], &[f64::NAN], &all[1413..2100]].concat();
    for (curve, all) in curves().iter().flat_map(|curve| [(curve, &all), (curve, &early_nan)]) {
        let expected: Vec<f64> = all.iter().map(|time| curve.discount(*time)).collect();
        let short = (0..20).flat_map(|length| [length..2 * length, all.len() - length..all.len()]);
        let long = [0..all.len(), 3..1400, 1413..all.len(), 1413..2700];
        for range in short.chain(
            long.into_iter().filter(|range| range.start < range.end && range.end <= all.len()),
        ) {
            for backend in backends() {
                let (times, expected) = (&all[range.clone()], &expected[range.clone()]);
                let (mut out, mut in_place) = (vec![0.0; times.len()], times.to_vec());
                let result =
                    curve.batch_on(backend, Query::Discount(Moments::Times(times)), &mut out);
                assert_eq!(
                    result,
                    curve.batch_on(backend, Query::Discount(Moments::InPlace), &mut in_place)
                );
                assert_eq!(
                    result.err().and_then(|error| error.index()),
                    expected.iter().position(|df| df.is_nan())
                );
                assert_eq!(bits(&out), bits(expected), "{curve:?} on {backend:?}");
                assert_eq!(bits(&in_place), bits(expected), "{curve:?} on {backend:?}");
            }
        }
    }
}

/// Each size of search, and a table too large for any; with open ends and closed ones.
fn tables_of_each_size() -> impl Iterator<Item = Curve<80>> {
    let options = ["step_forward", "cubic on=zero left=error right=error", "monotone_convex"];
    [1, 2, 7, 15, 16, 30, 31, 32, 63, 64, 80].into_iter().flat_map(move |count| {
        let times: Vec<f64> = (1..=count).map(|i| f64::from(i * i) / 73.0).collect();
        let rates: Vec<f64> =
            times.iter().map(|time| 0.04 + 0.002 * time.sin() / (1.0 + time)).collect();
        options.map(|text| {
            Curve::new(&times, &rates, format!("{text} input=zero").parse().unwrap()).unwrap()
        })
    })
}

#[test]
fn a_time_one_ulp_from_a_boundary_is_on_its_own_side() {
    for curve in tables_of_each_size() {
        let (first, last) = (curve.pillars().next().unwrap().0, curve.pillars().last().unwrap().0);
        let scattered = |i: usize| first + (last - first) * (i as f64 * 0.618_034).fract();
        let ends = curve.segment_ends();
        let edges = ends.chain([0.0]).flat_map(|end| [end.next_down(), end, end.next_up()]);
        for (number, edge) in edges.chain([-0.0, f64::NAN, -f64::NAN]).enumerate() {
            let mut times: Vec<f64> =
                (0..[17, 47, 129, 161, 530][number % 5]).map(scattered).collect();
            *times.iter_mut().rev().nth(number % 17).unwrap() = edge;
            let given = Moments::Times(&times);
            assert_batch(
                &curve,
                times.iter().map(|time| curve.instantaneous_forward(*time)),
                |backend, out| curve.batch_on(backend, Query::InstantaneousForward(given), out),
            );
            assert_batch(&curve, times.iter().map(|time| curve.discount(*time)), |backend, out| {
                curve.batch_on(backend, Query::Discount(given), out)
            });
            assert_batch(
                &curve,
                times.iter().map(|time| curve.zero_rate(*time)),
                |backend, out| {
                    curve.batch_on(backend, Query::ZeroRate(given, Compounding::Continuous), out)
                },
            );
        }
    }
}

#[test]
fn runs_of_sorted_times_end_on_their_boundaries() {
    for curve in tables_of_each_size() {
        let (first, last) = (curve.pillars().next().unwrap().0, curve.pillars().last().unwrap().0);
        let mut times: Vec<f64> =
            (0..5003).map(|i| first + (last - first) * f64::from(i) / 5003.0).collect();
        let ends = curve.segment_ends().filter(|end| (first.next_up()..last).contains(end));
        times.extend(ends.flat_map(|end| [end.next_down(), end, end.next_up()]));
        times.sort_by(f64::total_cmp);
        for intruder in [times[4000], times[7], last.next_up(), 1e6, -1.0, f64::NAN] {
            times[4000] = intruder;
            assert_batch(&curve, times.iter().map(|time| curve.discount(*time)), |backend, out| {
                curve.batch_on(backend, Query::Discount(Moments::Times(&times)), out)
            });
        }
    }
}

/// Good times alone, so that no block is left to the scalar call; and the same with a few bad ones.
fn good_and_bad(curve: &CurveView) -> [Vec<f64>; 2] {
    let mut good = times(0.01, 60.0);
    good.extend([0.0, 1e-4, 1e-300, 33.0, 300.0, 1e4]);
    good.retain(|time| curve.check_time(*time + 0.26).and(curve.check_time(*time)).is_ok());
    let mut bad = good.clone();
    (bad[3], bad[700], bad[900]) = (f64::NAN, -1.0, f64::MAX);
    [good, bad]
}

#[track_caller]
fn assert_batch(
    what: &CurveView,
    expected: impl Iterator<Item = f64>,
    batch: impl Fn(Backend, &mut [f64]) -> Result<(), Error>,
) {
    let expected: Vec<f64> = expected.collect();
    for backend in backends() {
        let mut out = vec![0.0; expected.len()];
        let first_nan = batch(backend, &mut out).err().and_then(|error| error.index());
        assert_eq!(
            first_nan,
            expected.iter().position(|value| value.is_nan()),
            "{what:?} on {backend:?}"
        );
        assert!(bits(&out) == bits(&expected), "{what:?} on {backend:?}");
    }
}

#[test]
fn every_back_end_gives_the_scalar_rates() {
    for curve in &curves() {
        for all in good_and_bad(curve) {
            for starts in [&all[..], &all[..37], &all[690..811]] {
                let lengths =
                    [0.25, 0.25, 1.0 / 365.0, 0.25, 0.25, 0.0, 0.1, 1e-9, 0.2].iter().cycle();
                let ends: Vec<f64> =
                    starts.iter().zip(lengths).map(|(start, length)| start + length).collect();
                let (given, expected) = (
                    Moments::Times(starts),
                    starts.iter().map(|time| curve.instantaneous_forward(*time)),
                );
                assert_batch(curve, expected, |backend, out| {
                    curve.batch_on(backend, Query::InstantaneousForward(given), out)
                });
                for compounding in
                    [Compounding::Continuous, Compounding::Simple, Compounding::Monthly]
                {
                    let expected = starts.iter().map(|time| curve.zero_rate_in(*time, compounding));
                    assert_batch(curve, expected, |backend, out| {
                        curve.batch_on(backend, Query::ZeroRate(given, compounding), out)
                    });
                    let expected = starts
                        .iter()
                        .zip(&ends)
                        .map(|(start, end)| curve.forward(*start, *end, compounding));
                    assert_batch(curve, expected, |backend, out| {
                        out.copy_from_slice(&ends);
                        curve.batch_on(
                            backend,
                            Query::Forward([given, Moments::InPlace], compounding),
                            out,
                        )
                    });
                }
            }
        }
    }
}

#[test]
fn every_back_end_gives_the_scalar_results_by_date() {
    let today = Date::new(2024, 1, 30).unwrap();
    let starts: Vec<i32> = (0..900).map(|i| today.serial() + 5 + i * 7919 % 9973).collect();
    let mut ends: Vec<i32> = starts
        .iter()
        .zip([91, 1, 182, 2].iter().cycle())
        .map(|(start, days)| start + days)
        .collect();
    (ends[600], ends[880]) = (starts[600] - 1, i32::MAX);
    let day_counts = {
        use DayCount::*;
        [Act365F, Act360, Thirty360Bond, ThirtyE360, ActActIsda, Thirty360Us, ThirtyE360Isda]
    };
    let day_counts = day_counts.iter().cycle();
    for (mut curve, (clock, accrual)) in
        curves().into_iter().zip(day_counts.clone().zip(day_counts.flat_map(|count| [count; 2])))
    {
        curve.set_reference_date(today, *clock).unwrap();
        let on = |query: &dyn Fn(Date) -> f64| {
            ends.iter()
                .map(|end| Date::from_serial(*end).ok().map_or(f64::NAN, query))
                .collect::<Vec<_>>()
                .into_iter()
        };
        assert_batch(&curve, on(&|date| curve.discount_on(date)), |backend, out| {
            curve.batch_on(backend, Query::Discount(Moments::Dates(&ends)), out)
        });
        let expected = on(&|date| curve.instantaneous_forward_on(date));
        assert_batch(&curve, expected, |backend, out| {
            curve.batch_on(backend, Query::InstantaneousForward(Moments::Dates(&ends)), out)
        });
        for compounding in [Compounding::Continuous, Compounding::Simple, Compounding::Annual] {
            let expected = on(&|date| curve.zero_rate_on(date, compounding));
            assert_batch(&curve, expected, |backend, out| {
                curve.batch_on(backend, Query::ZeroRate(Moments::Dates(&ends), compounding), out)
            });
            let forward = |(start, end): (&i32, &i32)| {
                let period = Date::from_serial(*start).ok().zip(Date::from_serial(*end).ok());
                period.map_or(f64::NAN, |(start, end)| {
                    curve.forward_on(start, end, *accrual, compounding)
                })
            };
            let expected = starts.iter().zip(&ends).map(forward);
            assert_batch(&curve, expected, |backend, out| {
                curve.batch_on(
                    backend,
                    Query::ForwardOn([&starts, &ends], *accrual, compounding),
                    out,
                )
            });
        }
    }
}

#[test]
fn every_back_end_gives_the_same_value_and_deltas() {
    for curve in curves() {
        let all = times(0.01, if curve.discount(31.0).is_nan() { 30.0 } else { 60.0 });
        for times in [&all[..], &all[..1], &all[5..66], &all[800..1003]] {
            let amounts: Vec<f64> = times.iter().map(|time| (7.0 * time).sin()).collect();
            let risk = |backend: Backend| {
                let (mut deltas, mut workspace) =
                    (vec![0.0; curve.pillar_count()], vec![0; workspace_len(32)]);
                let value =
                    curve.risk_on(backend, [times, &amounts], &mut deltas, &mut workspace).unwrap();
                (value.to_bits(), bits(&deltas))
            };
            for backend in backends() {
                assert_eq!(risk(backend), risk(Backend::Scalar), "{curve:?} on {backend:?}");
            }
        }
    }
}

#[test]
#[cfg(all(vectorised, target_arch = "x86_64"))]
fn the_widest_back_end_is_chosen() {
    use std::io::Write;
    use std::is_x86_feature_detected as has;
    let has_avx512 = has!("avx512f") && has!("avx512dq") && has!("avx512vl") && has!("avx512vbmi2");
    if !has_avx512 {
        // Written past the test runner's capture, so that it is seen.
        writeln!(
            std::io::stderr(),
            "skipped: this processor lacks AVX-512, so that back end is not tested"
        )
        .unwrap();
    }
    let narrower = if has!("avx2") { "avx2" } else { "sse2" };
    let expected = if has_avx512 { "avx512" } else { narrower };
    assert_eq!(Backend::active().name(), expected);
}
