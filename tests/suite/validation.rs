//! The arbitrage check and the report, against dense sampling and closed forms.

use super::common::*;
use proptest::prelude::*;
use ycurve::{
    BSpline, CurveView, ErrorKind, Pillars, Report, Spread, Stretch, Turn, workspace_len,
};

fn report(curve: &CurveView) -> Report {
    curve.report(0.0, &mut [], &mut vec![0; workspace_len(curve.required_capacity())]).unwrap()
}

#[track_caller]
fn assert_agrees_with_sampling(curve: &CurveView, end: f64, floor: f64) {
    let mut stretches = [Stretch::default(); 64];
    let found = curve.check_arbitrage(0.0, end, floor, &mut stretches).unwrap();
    let stretches = &stretches[..found.stretch_count];
    let forward = |time: f64| curve.instantaneous_forward(time);
    for time in grid(0.0, end * 0.999_99, 2000) {
        let (value, slack) = (forward(time), 1e-13 * (1.0 + forward(time).abs()));
        assert!(
            found.least_forward - slack <= value && value <= found.greatest_forward + slack,
            "{curve:?} at {time}"
        );
        let inside = stretches.iter().any(|stretch| stretch.start <= time && time < stretch.end);
        assert!(inside == (value < floor) || (value - floor).abs() < 1e-12, "{curve:?} at {time}");
    }
    let ends =
        [(found.least_time, found.least_forward), (found.greatest_time, found.greatest_forward)];
    for (time, value) in
        stretches.iter().map(|stretch| (stretch.least_time, stretch.least_forward)).chain(ends)
    {
        let nearest = [time, time.next_down().max(0.0)].map(|time| (forward(time) - value).abs());
        assert!(
            nearest[0].min(nearest[1]) < 1e-9 * (1.0 + value.abs()),
            "{curve:?} is not {value} at {time}"
        );
    }
}

#[test]
fn the_check_agrees_with_dense_sampling_on_layered_curves() {
    let spread = on_zeros("tension on=zero sigma=3", &[0.7, 4.0, 10.0], &[0.004, -0.009, 0.002]);
    let turns = [Turn { start: 4.9, end: 5.1, spike: -0.05 }];
    for text in every_method_and_end() {
        let pillars =
            Pillars::new(&TIMES, &RATES).with_options(options(&format!("{text} input=zero")));
        let base = TestCurve::build(&pillars.with_turns(&turns)).unwrap();
        assert_agrees_with_sampling(
            &TestCurve::build(&Spread::new(&base, &spread)).unwrap(),
            50.0,
            0.02,
        );
        assert!(base.check_arbitrage(0.0, 1e300, 0.0, &mut []).unwrap().stretch_count >= 1);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_check_agrees_with_dense_sampling((times, rates) in pillars(-0.02..0.1, 0.2), end in 0..ENDS.len()) {
        for (_, method) in METHODS {
            if let Some(curve) = try_on_zeros(&with_end(method, ENDS[end]), &times, &rates) {
                assert_agrees_with_sampling(&curve, times[times.len() - 1] + 3.0, 0.0);
            }
        }
    }
}

#[test]
fn a_dip_of_an_hour_in_a_ten_year_interval_is_found() {
    // The forward is 0.001 ((t - 3.7)^2 - half^2). These are the Bezier points of its integral.
    let half = 0.5 / (24.0 * 365.0);
    let forward = |t: f64| 0.001 * ((t - 3.7).powi(2) - half * half);
    let total = 0.001 * ((6.3_f64.powi(3) + 3.7_f64.powi(3)) / 3.0 - 10.0 * half * half);
    let points = [0.0, forward(0.0) * 10.0 / 3.0, total - forward(10.0) * 10.0 / 3.0, total];
    let curve = TestCurve::build(
        &BSpline::<8>::new(3, &[0.0, 0.0, 0.0, 0.0, 10.0, 10.0, 10.0, 10.0], &points).unwrap(),
    )
    .unwrap();
    let mut stretches = [Stretch::default(); 2];
    let found = curve.check_arbitrage(0.0, 10.0, 0.0, &mut stretches).unwrap();
    assert_eq!(found.stretch_count, 1);
    assert_close(stretches[0].start, 3.7 - half, 1e-9, "start");
    assert_close(stretches[0].end, 3.7 + half, 1e-9, "end");
    assert_close(found.least_forward, forward(3.7), 2e-16, "depth");
    assert_close(found.least_time, 3.7, 1e-6, "where");
    assert_eq!(found.greatest_time, 10.0);
}

#[test]
fn stretches_are_counted_even_with_no_room_for_them() {
    let curve = build(
        "input=period_forward",
        &[1.0, 2.0, 3.0, 4.0, 5.0],
        &[-0.01, -0.02, 0.03, -0.005, 0.0],
    );
    let mut stretches = [Stretch::default(); 1];
    assert_eq!(curve.check_arbitrage(0.5, 9.0, 0.0, &mut stretches).unwrap().stretch_count, 2);
    assert_eq!((stretches[0].start, stretches[0].end, stretches[0].least_time), (0.5, 2.0, 1.0));
    assert_eq!(curve.check_arbitrage(0.5, 9.0, -0.01, &mut []).unwrap().stretch_count, 1);
    assert_refused(
        curve.check_arbitrage(0.0, 1.0, f64::NAN, &mut []),
        ErrorKind::NotFinite,
        "floor is NaN, not a finite number",
    );
    assert_eq!(
        curve.check_arbitrage(2.0, 1.0, 0.0, &mut []).unwrap_err().kind(),
        ErrorKind::NotIncreasing
    );
}

#[test]
fn the_report_on_steps_and_lines_has_its_closed_forms() {
    let steps = report(&on_zeros("", &[1.0, 2.0, 2.5, 10.0], &[0.02, 0.03, 0.03, 0.03]));
    assert_close(steps.largest_jump, 0.02, 1e-16, "jump");
    assert_close(steps.largest_shift, 2.5e-4 / 0.5, 1e-15, "shift");
    assert_eq!(
        (steps.largest_jump_time, steps.roughness, steps.largest_shift_pillar, steps.widest_reach),
        (1.0, 0.0, 2, 2)
    );
    assert!(steps.largest_pillar_error < 1e-17);

    let lines = report(&build(
        "linear on=forward input=forward right=smooth_forward",
        &[1.0, 3.0, 4.0, 5.0],
        &[0.02, 0.06, 0.03, 0.03],
    ));
    assert_close(lines.roughness, 0.02 * 0.02 * 2.0 + 0.03 * 0.03, 1e-18, "roughness");
    assert!(lines.largest_jump < 1e-16 && lines.widest_reach == 4);
}

#[test]
fn the_report_agrees_with_sampling_and_rebuilding() {
    for (_, method) in METHODS {
        let curve = on_zeros(method, &TIMES, &RATES);
        let edges = [&[0.0], &TIMES[..]].concat();
        let samples: Vec<Vec<f64>> = edges
            .windows(2)
            .map(|pair| grid(pair[0], pair[1].next_down(), 4000).collect())
            .collect();
        let (mut shift, mut reach) = (0.0_f64, 0);
        for pillar in 0..9 {
            let moved = on_zeros(method, &TIMES, &bumped(&RATES, pillar, 1e-4));
            let gap = |time: &f64| {
                (moved.instantaneous_forward(*time) - curve.instantaneous_forward(*time)).abs()
            };
            let shifts: Vec<f64> =
                samples.iter().map(|times| times.iter().map(gap).fold(0.0, f64::max)).collect();
            (shift, reach) = (
                shifts.iter().copied().fold(shift, f64::max),
                reach.max(shifts.iter().filter(|shift| **shift > 1e-6).count()),
            );
        }
        let squared_slope = |pair: &[f64]| {
            (curve.instantaneous_forward(pair[1]) - curve.instantaneous_forward(pair[0])).powi(2)
                / (pair[1] - pair[0])
        };
        let roughness: f64 =
            samples.iter().flat_map(|times| times.windows(2)).map(squared_slope).sum();
        let report = report(&curve);
        assert_close(report.largest_shift, shift, 1e-3 * shift, method);
        assert_close(report.roughness, roughness, 1e-3 * roughness, method);
        assert_eq!(report.widest_reach, reach, "{method}");
    }
}

#[test]
fn the_report_shows_a_meeting_fit_missing_its_pillars() {
    let pillars = Pillars::new(&[0.1, 0.2], &[0.04, 0.042]).with_options(options("input=zero"));
    assert_close(
        report(&TestCurve::build(&pillars.with_meetings(&[0.5])).unwrap()).largest_pillar_error,
        0.001,
        1e-16,
        "the mean",
    );
}

/// Found by fuzzing. The bounds on this curve's derivatives are too loose to prove any arc.
#[test]
fn a_report_on_an_absurd_curve_stops_and_says_why() {
    let curve = build(
        "pchip on=discount",
        &[3.7, 4.7, 7.98, 8.0, 8.02],
        &[0.004, 0.004, 0.004, 0.74, 1e16],
    );
    let result = curve.report(0.0, &mut [], &mut [0; workspace_len(5)]);
    assert_refused(result, ErrorKind::Unsupported, "the forward changes too fast to be traced");
}

#[test]
fn the_edges_of_turns_do_not_divide_intervals() {
    let turn = |start: f64| ycurve::Turn { start, end: start + 0.01, spike: 0.002 };
    let turns = [turn(0.3), turn(0.99)];
    let recipe = Pillars::new(&[0.25, 0.5, 1.5], &[0.04; 3]).with_options(options("input=zero"));
    assert_eq!(report(&TestCurve::build(&recipe.with_turns(&turns)).unwrap()).widest_reach, 2);
}

#[test]
fn a_local_report_equals_one_that_fits_the_whole_curve() {
    let turns = [ycurve::Turn { start: 0.3, end: 0.31, spike: 0.002 }];
    let mut from_origin = TIMES;
    from_origin[0] = 0.0;
    for (text, times) in
        every_method_and_end().zip([TIMES, from_origin, TIMES, TIMES, from_origin].iter().cycle())
    {
        let recipe =
            Pillars::new(times, &RATES).with_options(options(&format!("{text} input=zero")));
        let curve = TestCurve::build(&recipe.with_turns(&turns)).unwrap();
        let curve =
            TestCurve::build(&ycurve::Spread::new(&curve, &on_zeros("", &[40.0], &[0.0]))).unwrap();
        // A spline adds nothing here, but makes the report copy and fit the whole curve.
        let whole =
            TestCurve::build(&ycurve::Spread::new(&curve, &on_zeros("cubic", &[40.0], &[0.0])))
                .unwrap();
        let [local, whole] = [report(&curve), report(&whole)];
        assert_close(local.largest_shift, whole.largest_shift, 1e-12, &text);
        assert_eq!(local.largest_shift_pillar, whole.largest_shift_pillar, "{text}");
    }
}

#[test]
fn a_report_on_many_pillars_is_local_or_refused() {
    let times: Vec<f64> = (1..=30_000).map(|day| f64::from(day) / 365.0).collect();
    let rates: Vec<f64> = times.iter().map(|time| 0.04 - 0.01 * (-time).exp()).collect();
    let mut storage = vec![0; ycurve::storage_len(times.len())];
    let curve = CurveView::empty_in(&mut storage);
    let recipe = Pillars::new(&times, &rates);
    curve.rebuild(&recipe.with_options(options("input=zero"))).unwrap();
    let steps = report(curve);
    assert_eq!((steps.widest_reach, steps.largest_shift_pillar), (2, 29_999));
    assert_close(steps.largest_shift, 3.0, 1e-9, "the last pillar's time over one day, in bp");
    curve.rebuild(&recipe.with_options(options("cubic input=zero"))).unwrap();
    assert_refused(
        curve.report(0.0, &mut [], &mut vec![0; workspace_len(30_000)]),
        ycurve::ErrorKind::TooMany,
        "30000 pillars are more than the limit of 5000 for a report on this curve, in which one pillar moves much of the curve",
    );
}
