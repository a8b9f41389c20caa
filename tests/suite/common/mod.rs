//! What the tests share.

pub mod market;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ycurve::{Curve, CurveView, Date, Error, ErrorKind, Options, Roll};

pub type TestCurve = Curve<96>;

/// How many derivatives of `-ln DF` a method keeps continuous at its pillars, and its options.
pub const METHODS: [(usize, &str); 34] = [
    (0, "step_forward"),
    (0, "linear on=zero"),
    (0, "linear on=discount"),
    (1, "linear on=forward"),
    (2, "cubic"),
    (2, "cubic on=zero"),
    (2, "cubic on=discount"),
    (2, "cubic ends=not_a_knot"),
    (2, "cubic on=zero ends=financial"),
    (2, "cubic ends=clamped left_slope=-0.03 right_slope=-0.02"),
    (1, "cubic filter=hyman"),
    (1, "cubic filter=hyman on=zero"),
    (1, "pchip"),
    (1, "pchip on=zero"),
    (1, "pchip on=discount"),
    (1, "akima"),
    (1, "akima on=zero"),
    (1, "kruger"),
    (1, "kruger on=zero"),
    (1, "parabolic"),
    (1, "parabolic on=zero"),
    (1, "learned"),
    (1, "monotone_convex"),
    (1, "monotone_convex collar=off"),
    (2, "tension sigma=0"),
    (2, "tension"),
    (2, "tension on=zero sigma=0.3"),
    (2, "tension sigma=30"),
    (1, "rational"),
    (0, "mixed"),
    (0, "mixed join=split ends=not_a_knot"),
    (0, "mixed join=shared cutoff=1"),
    (2, "smith_wilson ufr=0.035 alpha=0.15"),
    (2, "smith_wilson ufr=0.035 alpha=2"),
];

pub const ENDS: [&str; 6] = [
    "",
    "left=origin",
    "right=smooth_forward",
    "right=flat_zero left=origin",
    "right=flat_forward",
    "right=ufr",
];

pub const TIMES: [f64; 9] = [0.02, 0.25, 0.5, 1.0, 2.0, 3.0, 7.0, 12.0, 30.0];
pub const RATES: [f64; 9] = [0.051, 0.049, 0.0475, 0.043, 0.047, 0.0335, 0.036, 0.041, 0.037];

/// In the order of their numbers.
pub const ROLLS: [Roll; 5] = [
    Roll::Unadjusted,
    Roll::Following,
    Roll::ModifiedFollowing,
    Roll::Preceding,
    Roll::ModifiedPreceding,
];

pub fn iso(text: &str) -> Date {
    text.parse().unwrap()
}

pub fn of_serial(serial: f64) -> Date {
    Date::from_serial(serial as i32).unwrap()
}

/// A method with an end, and the parameters that the end needs.
pub fn with_end(method: &str, end: &str) -> String {
    let decay =
        if end == "right=ufr" && !method.contains("ufr") { "ufr=0.03 alpha=0.2" } else { "" };
    format!("{method} {end} {decay}")
}

pub fn every_method_and_end() -> impl Iterator<Item = String> {
    METHODS.iter().flat_map(|(_, method)| ENDS.map(|end| with_end(method, end)))
}

pub fn options(text: &str) -> Options {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn build(text: &str, times: &[f64], values: &[f64]) -> TestCurve {
    Curve::new(times, values, options(text)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn on_zeros(text: &str, times: &[f64], rates: &[f64]) -> TestCurve {
    build(&format!("{text} input=zero"), times, rates)
}

/// As `on_zeros`, but a fit on discount factors may rightly refuse a wild curve.
pub fn try_on_zeros(text: &str, times: &[f64], rates: &[f64]) -> Option<TestCurve> {
    match Curve::new(times, rates, options(&format!("{text} input=zero"))) {
        Err(error) if error.kind() == ErrorKind::TouchesZero => {
            assert!(
                text.contains("smith") || (text.contains("cubic") && text.contains("on=discount")),
                "{text}: {error}"
            );
            None
        }
        other => Some(other.unwrap()),
    }
}

/// `-ln DF`, without underflow.
pub fn log(curve: &CurveView, time: f64) -> f64 {
    curve.zero_rate(time) * time
}

pub fn grid(from: f64, to: f64, steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |i| (from + (to - from) * i as f64 / steps as f64).min(to))
}

pub fn bumped(values: &[f64], index: usize, by: f64) -> Vec<f64> {
    values
        .iter()
        .enumerate()
        .map(|(i, value)| if i == index { value + by } else { *value })
        .collect()
}

#[track_caller]
pub fn assert_close(got: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!((got - expected).abs() <= tolerance, "{what:?}: got {got}, expected {expected}");
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(
    result: Result<T, Error>,
    kind: ErrorKind,
    message: &str,
) {
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
}

/// The lines of a reference file: the label, and the rest as text and as numbers.
pub fn reference(name: &str) -> Vec<(String, String, Vec<f64>)> {
    let text = std::fs::read_to_string(format!(
        "{}/tests/reference/{name}.txt",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let parse = |line: &str| {
        let (label, rest) = line.split_once(' ').unwrap_or((line, ""));
        let rest = rest.split('#').next().unwrap();
        (
            label.to_owned(),
            rest.to_owned(),
            rest.split(' ').filter_map(|word| word.parse().ok()).collect(),
        )
    };
    let lines: Vec<_> = text.lines().skip(1).map(parse).collect();
    assert!(!lines.is_empty());
    lines
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(20_250_808),
        failure_persistence: None,
        ..Config::default()
    }
}

/// One to eleven pillars, from a day to ten years apart, as times and zero rates. The period forwards
/// are within `forwards`, and with the chance `repeats` one equals the one before.
pub fn pillars(
    forwards: std::ops::Range<f64>,
    repeats: f64,
) -> impl Strategy<Value = (Vec<f64>, Vec<f64>)> {
    let gap = prop_oneof![Just(1.0 / 365.0), 0.05..2.0, 0.05..2.0, Just(10.0)];
    prop::collection::vec((gap, forwards, prop::bool::weighted(repeats)), 1..12).prop_map(|steps| {
        let (mut time, mut log, mut forward) = (0.0, 0.0, steps[0].1);
        let pillar = |(gap, next, repeat): (f64, f64, bool)| {
            forward = if repeat { forward } else { next };
            (time, log) = (time + gap, log + forward * gap);
            (time, log / time)
        };
        steps.into_iter().map(pillar).unzip()
    })
}

/// Ordinary curves, some with negative rates and equal forwards, and curves of rates up to 150%.
pub fn any_pillars() -> impl Strategy<Value = (Vec<f64>, Vec<f64>)> {
    prop_oneof![3 => pillars(-0.05..0.1, 0.2), 1 => pillars(-0.05..1.5, 0.2)]
}
