//! Meeting paths, meeting fits and turns, against worked values and dense least squares.

use super::common::*;
use ycurve::{
    Compounding, Continuation, CurveView, Date, ErrorKind, Path, Pillars, Turn, storage_len,
};

const MONTH: f64 = 1.0 / 12.0;

fn fitted(text: &str, times: &[f64], rates: &[f64], meetings: &[f64]) -> TestCurve {
    let recipe = Pillars::new(times, rates).with_options(options(&format!("{text} input=zero")));
    TestCurve::build(&recipe.with_meetings(meetings)).unwrap()
}

#[test]
fn a_path_steps_by_each_jump() {
    let (meetings, jumps) =
        ([0.1, 0.22, 0.35, 0.47, 0.6], [-22.5e-4, -17.9e-4, -12.1e-4, -9.5e-4, -6.2e-4]);
    let curve = TestCurve::build(&Path::new(0.0433, &meetings, &jumps)).unwrap();
    for time in grid(0.0, 3.0, 77) {
        let integral: f64 = meetings
            .iter()
            .zip(jumps)
            .map(|(meeting, jump)| jump * (time - meeting).max(0.0))
            .sum();
        assert_close(curve.discount(time), (-0.0433 * time - integral).exp(), 1e-15, time);
    }
    meetings.iter().zip(jumps).for_each(|(meeting, jump)| {
        assert_close(curve.meeting_jump(*meeting), jump, 1e-16, meeting)
    });
    assert_close(
        TestCurve::build(&Path::new(0.04, &[], &[])).unwrap().zero_rate(7.0),
        0.04,
        1e-17,
        "no meetings",
    );
}

#[test]
fn a_continuation_gives_the_worked_values() {
    let (times, cut) = ([1.5 * MONTH, 2.0 * MONTH, 3.0 * MONTH], [2.5 * MONTH]);
    let base = on_zeros("", &times, &[0.0421, 0.0417, 0.0406]);
    let mut curve =
        TestCurve::build(&Continuation::new(&base, times[2], times[0]..times[1], &cut, &[-0.0025]))
            .unwrap();
    assert_close(
        curve.forward(times[0], times[1], Compounding::Continuous),
        0.0405,
        1e-15,
        "level",
    );
    assert_close(curve.instantaneous_forward(times[2]), 0.038, 1e-15, "after the cut");
    assert_close(curve.zero_rate(10.0 / 3.0 * MONTH), 0.04034, 1e-15, "first");
    curve.refit(&[0.0419, 0.0415, 0.0404]).unwrap();
    assert_close(curve.zero_rate(3.5 * MONTH), 0.04002857, 5e-9, "second");
}

#[test]
fn a_continuation_keeps_any_base_until_it_takes_over() {
    for (text, from) in every_method_and_end().zip([5.0, 33.0].into_iter().cycle()) {
        let base = on_zeros(&text, &TIMES, &RATES);
        let curve =
            TestCurve::build(&Continuation::new(&base, from, 1.0..2.0, &[40.0], &[0.01])).unwrap();
        assert!(
            grid(0.0, from, 50).all(|time| curve.discount(time) == base.discount(time)),
            "{text}"
        );
        let mut later = [45.0; 9];
        curve.discount_in_place(&mut later).unwrap();
        assert_close(
            later[0],
            base.discount(from) * (-0.051 * (45.0 - from) - 0.05).exp(),
            1e-15,
            text,
        );
    }
}

#[test]
fn meeting_fits_match_dense_least_squares() {
    for case in reference("meetings").chunks(5) {
        let [times, rates, meetings, residuals, steps] = std::array::from_fn(|i| &case[i].2);
        let (curve, mut got) = (fitted("", times, rates, meetings), vec![0.0; times.len()]);
        curve.pillar_residuals(&mut got).unwrap();
        got.iter()
            .zip(residuals)
            .for_each(|(got, expected)| assert_close(*got, *expected, 1e-15, times));
        assert_close(curve.instantaneous_forward(0.0), steps[0], 1e-13, times);
        meetings
            .iter()
            .zip(&steps[1..])
            .for_each(|(time, jump)| assert_close(curve.meeting_jump(*time), *jump, 1e-13, times));
    }
}

#[test]
fn the_market_fit_recovers_the_view_that_made_it() {
    let (meetings, jumps) = ([0.1, 0.22, 0.35, 0.47], [-25e-4, 0.0, -12e-4, 7e-4]);
    let view = TestCurve::build(&Path::new(0.0433, &meetings, &jumps)).unwrap();
    let times: Vec<f64> =
        (0..=7).map(|month| f64::from(month) * MONTH).chain([2.0, 5.0, 10.0]).collect();
    let rates: Vec<f64> = times
        .iter()
        .map(|time| view.zero_rate(*time) + if *time > 1.0 { 0.001 * time } else { 0.0 })
        .collect();
    let curve = fitted("mixed cutoff=0.6", &times, &rates, &meetings);
    meetings
        .iter()
        .zip(jumps)
        .for_each(|(time, jump)| assert_close(curve.meeting_jump(*time), jump, 1e-15, time));
    for (time, rate) in times.iter().zip(&rates) {
        assert_close(curve.zero_rate(*time), *rate, 1e-15, time);
        assert!(
            *time == 10.0 || curve.meeting_jump(*time).abs() < 1e-15,
            "a step on the pillar at {time}"
        );
    }
}

#[test]
fn a_meeting_fit_refits_to_the_same_bits_in_the_stated_capacity() {
    let meetings: Vec<f64> = (1..200).map(|i| f64::from(i) * 0.125).collect();
    let turns = [Turn { start: 0.3, end: 0.31, spike: 0.002 }];
    for count in [1, 4, 9] {
        let recipe = |rates| {
            Pillars::new(&TIMES[9 - count..], rates)
                .with_options(options("input=zero"))
                .with_meetings(&meetings)
                .with_turns(&turns)
        };
        let [mut fresh, mut refitted] = [0, 1].map(|_| vec![0; storage_len(count + 2 * 200 + 8)]);
        CurveView::empty_in(&mut fresh).rebuild(&recipe(&RATES[9 - count..])).unwrap();
        let curve = CurveView::empty_in(&mut refitted);
        curve.rebuild(&recipe(&RATES[..count])).unwrap();
        curve.refit(&RATES[9 - count..]).unwrap();
        assert_close(curve.zero_rate(30.0), RATES[8], 1e-15, count);
        assert!(fresh == refitted);
    }
}

#[test]
fn turns_spike_the_forward_and_keep_the_pillars() {
    let turns = [
        Turn { start: 0.38, end: 0.39, spike: 0.004 },
        Turn { start: 0.99, end: 1.01, spike: -0.002 },
    ];
    for text in every_method_and_end() {
        let recipe =
            Pillars::new(&TIMES, &RATES).with_options(options(&format!("{text} input=zero")));
        let curve = TestCurve::build(&recipe.with_turns(&turns)).unwrap();
        TIMES.iter().zip(RATES).for_each(|(time, rate)| {
            assert_close(curve.discount(*time), (-rate * time).exp(), 4e-16, &text)
        });
        let jump = |time: f64| {
            curve.instantaneous_forward(time) - curve.instantaneous_forward(time.next_down())
        };
        for turn in turns {
            assert_close(jump(turn.start), turn.spike, 1e-13, &text);
            assert_close(jump(turn.end), -turn.spike, 1e-13, &text);
        }
        if text.contains("right=flat_zero") {
            assert_close(curve.zero_rate(50.0), RATES[8], 1e-16, &text);
        }
    }
}

#[test]
fn meetings_and_turns_can_be_dates() {
    let date = |month, day| Date::new(2025, month, day).unwrap();
    let (dates, meetings) = ([date(10, 15), date(12, 31)], [date(10, 30)]);
    let turns = [Turn { start: date(9, 30), end: date(10, 1), spike: 0.0015 }];
    let recipe = Pillars::dated(date(9, 15), &dates, &[0.04 + 0.0015 / 30.0, 0.038])
        .with_options(options("input=zero"));
    let curve = TestCurve::build(&recipe.with_meetings(&meetings).with_turns(&turns)).unwrap();
    assert_close(curve.instantaneous_forward_on(date(9, 30)), 0.0415, 1e-15, "the turn");
    assert_close(curve.instantaneous_forward_on(date(10, 29)), 0.04, 1e-15, "before the meeting");
    assert_close(
        curve.instantaneous_forward_on(date(10, 30)),
        (0.038 * 107.0 - 0.04 * 45.0 - 0.0015) / 62.0,
        1e-15,
        "after it",
    );
}

#[test]
fn bad_meetings_and_turns_are_named() {
    let pillars = Pillars::new(&[1.0], &[0.96]);
    let turn = |start, end| Turn { start, end, spike: 0.001 };
    let refused =
        |recipe: Pillars, kind, message| assert_refused(TestCurve::build(&recipe), kind, message);
    refused(
        pillars.with_meetings(&[0.5, 0.4]),
        ErrorKind::NotIncreasing,
        "meeting 1: time 0.4 is not after time 0.5",
    );
    refused(
        pillars.with_meetings(&[0.0]),
        ErrorKind::BadParameter,
        "meeting 0: the value is 0 and must be above 0",
    );
    refused(
        pillars.with_meetings(&[0.5]).with_options(options("cubic")),
        ErrorKind::Unsupported,
        "meetings need the method step_forward or mixed",
    );
    refused(
        pillars.with_turns(&[turn(0.2, 0.4), turn(0.3, 0.5)]),
        ErrorKind::NotIncreasing,
        "turn 1: time 0.3 is not after time 0.4",
    );
    assert!(TestCurve::build(&pillars.with_turns(&[turn(0.0, 0.4), turn(0.4, 0.5)])).is_ok());
    let nan_jump = TestCurve::build(&Path::new(0.04, &[0.5], &[f64::NAN]));
    assert_refused(
        nan_jump,
        ErrorKind::NotFinite,
        "meeting 0: the value is NaN, not a finite number",
    );
    let base = build("", &[1.0], &[0.96]);
    assert_eq!(
        TestCurve::build(&Continuation::new(&base, 1.0, 0.2..0.6, &[0.5], &[0.01]))
            .unwrap_err()
            .index(),
        Some(0)
    );
    assert_eq!(
        TestCurve::build(&Continuation::new(&base, 1.0, 0.2..1.5, &[], &[])).unwrap_err().kind(),
        ErrorKind::BadParameter
    );
}

/// 4% less 25 bp at each of eight meetings, seen two days after each and rounded to 0.1 bp.
fn rounded_path() -> [Vec<f64>; 3] {
    let meetings: Vec<f64> = (0..8).map(|k| f64::from(30 + 45 * k) / 365.0).collect();
    let times: Vec<f64> =
        [7.0 / 365.0].into_iter().chain(meetings.iter().map(|day| day + 2.0 / 365.0)).collect();
    let rate = |time: &f64| {
        let cuts: f64 = meetings.iter().map(|meeting| 0.0025 * (time - meeting).max(0.0)).sum();
        ((0.04 - cuts / time) * 1e5).round() / 1e5
    };
    let rates = times.iter().map(rate).collect();
    [times, rates, meetings]
}

#[test]
fn an_exact_fit_that_magnifies_rounding_is_refused_with_the_remedy() {
    let [times, rates, meetings] = rounded_path();
    let recipe = Pillars::new(&times, &rates).with_options(options("input=zero"));
    let error = TestCurve::build(&recipe.with_meetings(&meetings)).unwrap_err();
    assert_eq!((error.kind(), error.name()), (ErrorKind::JumpTooLarge, "meeting"));
    assert!(error.value().abs() > 0.25 && error.to_string().contains("noise=0.05bp"));

    let mut live = fitted("", &times, &[0.04; 9], &meetings);
    let before = live.discount(0.9);
    assert_eq!(live.refit(&rates), Err(error));
    assert_eq!(live.discount(0.9), before);
}

#[test]
fn noise_gives_a_rounded_path_back() {
    let [times, rates, meetings] = rounded_path();
    let curve = fitted("noise=0.05bp", &times, &rates, &meetings);
    for (cuts, time) in times.iter().enumerate().take(8) {
        assert_close(curve.instantaneous_forward(*time), 0.04 - 0.0025 * cuts as f64, 1e-4, time);
    }
}

#[test]
fn noisy_meeting_fits_match_dense_least_squares() {
    for case in reference("noisy_meetings").chunks(4) {
        let [times, rates, meetings, steps] = std::array::from_fn(|i| &case[i].2);
        let curve = fitted("noise=0.05bp", times, rates, meetings);
        assert_close(curve.instantaneous_forward(0.0), steps[0], 1e-12, times);
        for (time, jump) in meetings.iter().zip(&steps[1..]) {
            assert_close(curve.meeting_jump(*time), *jump, 1e-12, times);
        }
    }
}

#[test]
fn a_meeting_and_a_pillar_that_differ_by_rounding_are_one_time() {
    for text in ["", "noise=1bp", "mixed cutoff=0.3", "mixed cutoff=0.3 join=split"] {
        for count in [2, 3, 4] {
            let curve = |pillar: f64, meeting: f64| {
                let (times, rates) = ([0.1, pillar, 0.7, 2.0], [0.04, 0.0399, 0.039, 0.038]);
                fitted(text, &times[..count], &rates[..count], &[meeting, 0.5])
            };
            let exact = curve(0.3, 0.3);
            for (pillar, meeting) in [(0.1 + 0.2, 0.3), (0.3, 0.1 + 0.2)] {
                let near = curve(pillar, meeting);
                assert_close(near.meeting_jump(meeting), exact.meeting_jump(0.3), 1e-14, text);
                for time in [0.2, 0.4, 0.6, 1.0] {
                    assert_close(near.discount(time), exact.discount(time), 1e-14, (text, count));
                }
            }
        }
    }
    let twice = Pillars::new(&[1.0], &[0.96]).with_meetings(&[0.3, 0.1 + 0.2]);
    assert_eq!(TestCurve::build(&twice).unwrap_err().index(), Some(1));
}

#[test]
fn an_exact_fit_adds_no_error_of_its_own_to_a_magnifying_grid() {
    let [times, _, meetings] = rounded_path();
    // Each step magnifies the rounding of a double 22 times.
    for (count, tolerance) in [(5, 1e-9), (7, 1e-7), (9, 1e-4)] {
        for extra in [&[][..], &[0.01, 0.015]] {
            let meetings = [extra, &meetings[..]].concat();
            let curve = fitted("", &times[..count], &[0.04; 9][..count], &meetings);
            assert_close(
                curve.instantaneous_forward(times[count - 1]),
                0.04,
                tolerance,
                (count, extra),
            );
        }
    }
}
