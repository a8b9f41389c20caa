//! Bad pillars, options and queries get an error that names the cause, and nothing is lost.

use super::common::*;
use ErrorKind::*;
use ycurve::{
    Alpha, Compounding, Curve, CurveView, Ends, ErrorKind, MAX_PILLARS, Method, Options, Pillars,
    storage_len,
};

const NAN: f64 = f64::NAN;

#[test]
fn bad_pillars_are_named_and_leave_the_old_curve() {
    let cases: [(_, &[f64], &[f64], _, _); 14] = [
        ("", &[], &[], NoPillars, "a curve needs a pillar after time 0"),
        ("", &[0.0], &[1.0], NoPillars, "a curve needs a pillar after time 0"),
        ("", &[1.0, 2.0], &[0.9], LengthMismatch, "values has 1 entries and needs 2"),
        ("", &[1.0, 5.0, 2.0], &[0.9; 3], NotIncreasing, "pillar 2: time 2 is not after time 5"),
        ("", &[1.0, 1.0], &[0.9; 2], NotIncreasing, "pillar 1: time 1 is not after time 1"),
        ("", &[-1.0, 1.0], &[0.9; 2], BadTime, "pillar 0: time -1 is negative or not finite"),
        ("", &[1.0, NAN], &[0.9; 2], BadTime, "pillar 1: time NaN is negative or not finite"),
        (
            "",
            &[1.0, 2.0],
            &[0.9, 0.0],
            BadDiscount,
            "pillar 1: 0 gives no usable positive discount factor",
        ),
        (
            "",
            &[1.0, 2.0],
            &[NAN, 0.9],
            NotFinite,
            "pillar 0: the value is NaN, not a finite number",
        ),
        (
            "",
            &[0.0, 2.0],
            &[0.99, 0.9],
            OriginNotOne,
            "pillar 0: the discount factor at time 0 is 0.99, not 1",
        ),
        (
            "input=zero compounding=simple",
            &[2.0],
            &[-0.6],
            BadDiscount,
            "pillar 0: -0.6 gives no usable positive discount factor",
        ),
        (
            "input=zero",
            &[30.0],
            &[425.0],
            BadDiscount,
            "pillar 0: 425 gives no usable positive discount factor",
        ),
        (
            "",
            &[1.0, 2.0, 3.0, 4.0],
            &[0.9; 4],
            ShortBuffer,
            "the curve's storage is sized for 3 pillars and needs 4",
        ),
        (
            "smith_wilson ufr=0.03 alpha=auto convergence=2",
            &[2.0],
            &[0.9],
            BadParameter,
            "convergence is 2 and must be after the last pillar",
        ),
    ];
    let mut storage = vec![0; storage_len(3)];
    CurveView::empty_in(&mut storage).rebuild(&Pillars::new(&[1.0, 2.0], &[0.98, 0.96])).unwrap();
    let before = storage.clone();
    for (text, times, values, kind, message) in cases {
        let curve = CurveView::from_storage_mut(&mut storage);
        assert_refused(
            curve.rebuild(&Pillars::new(times, values).with_options(options(text))),
            kind,
            message,
        );
        assert_refused(
            curve.refit(&[0.9, -1.0]),
            BadDiscount,
            "pillar 1: -1 gives no usable positive discount factor",
        );
        assert_eq!(storage, before);
    }
}

#[test]
fn the_pillar_limit_is_a_clear_refusal() {
    let many = vec![1.0; MAX_PILLARS + 1];
    assert_refused(
        Curve::<1>::new(&many, &many, Options::default()),
        TooMany,
        "30001 pillars are more than the limit of 30000",
    );
    assert_eq!(storage_len(MAX_PILLARS + 1), 0);
}

#[test]
fn a_failed_build_leaves_an_empty_curve() {
    let mut curve = build("cubic on=discount", &[1.0, 2.0, 30.0], &[0.98, 0.96, 0.5]);
    assert_refused(
        curve.rebuild(
            &Pillars::new(&[1.0, 2.0, 30.0], &[0.98, 0.5, 0.4])
                .with_options(options("cubic on=discount")),
        ),
        TouchesZero,
        "the discount factor reaches zero between time 2 and time 30",
    );
    assert!(curve.is_empty() && curve.discount(1.0).is_nan() && curve.pillar_count() == 0);
    assert_refused(
        curve.try_discount(1.0),
        EmptyCurve,
        "curve is empty: it was never built, or its fit failed",
    );
    let steep =
        Curve::<2>::new(&[1.0, 2.0], &[0.9, 0.6], options("smith_wilson ufr=0.03 alpha=0.1"));
    assert_refused(steep, TouchesZero, "the discount factor reaches zero after time 2");
}

#[test]
fn a_refused_refit_leaves_every_byte_as_it_was() {
    let mut bad = RATES;
    bad[7] *= 10.0;
    let turns = [ycurve::Turn { start: 0.3, end: 0.31, spike: 0.002 }];
    for text in [
        "cubic on=discount",
        "smith_wilson ufr=0.035 alpha=0.1",
        "smith_wilson ufr=0.035 alpha=auto convergence=60",
    ] {
        let recipe =
            Pillars::new(&TIMES, &RATES).with_options(options(&format!("{text} input=zero")));
        let (first, second) = (
            build("pchip", &[1.0, 2.0], &[0.99, 0.97]),
            TestCurve::build(&recipe.with_turns(&turns)).unwrap(),
        );
        let sum = TestCurve::build(&ycurve::Spread::new(&first, &second)).unwrap();
        let mut storage = vec![0; storage_len(96)];
        CurveView::empty_in(&mut storage)
            .rebuild(&ycurve::Continuation::new(&sum, 9.0, 1.0..2.0, &[], &[]))
            .unwrap();
        let before = storage.clone();
        assert!(
            CurveView::from_storage_mut(&mut storage)
                .refit(&[&[0.9, 0.8], &bad[..]].concat())
                .is_err(),
            "{text}"
        );
        assert!(storage == before, "{text}");
        CurveView::from_storage_mut(&mut storage)
            .refit(&[&[0.9, 0.8], &RATES[..]].concat())
            .unwrap();
    }
}

#[test]
fn storage_that_is_cut_short_is_an_empty_curve() {
    let mut storage = vec![0; storage_len(9)];
    CurveView::empty_in(&mut storage).rebuild(&on_zeros("", &TIMES, &RATES)).unwrap();
    let whole = CurveView::from_storage(&storage).present_value(&[1.0], &[1.0]).unwrap();
    for length in 0..storage.len() {
        let cut = CurveView::from_storage(&storage[..length]);
        match cut.present_value(&[1.0], &[1.0]) {
            Ok(value) => assert!(value == whole && cut.pillar_count() == 9),
            Err(error) => {
                assert!(error.kind() == EmptyCurve && cut.is_empty() && cut.discount(1.0).is_nan())
            }
        }
    }
}

#[test]
fn options_are_read_as_people_type_them() {
    for (typed, plain) in [
        ("log-linear", "step_forward"),
        ("Log Linear noise = 0.05 bp", "step_forward noise=0.000005"),
        ("Monotone Convex collar= off", "monotone_convex collar=off"),
        (
            "monotoneconvex input =zero compounding=semi-annual",
            "monotone_convex input=zero compounding=semiannual",
        ),
        (
            "input = period forward compounding = Semi Annual",
            "input=period_forward compounding=semiannual",
        ),
        (
            "cubic ends=not a knot on=log discount right=flat zero left=origin",
            "cubic ends=not_a_knot right=flat_zero left=origin",
        ),
        (
            "cubic ends=clamped left slope=-3% right-slope=-2.1e2BP",
            "cubic ends=clamped left_slope=-0.03 right_slope=-0.021",
        ),
        ("Smith\u{2013}Wilson ufr=3.45% alpha=0.1", "smith_wilson ufr=0.0345 alpha=0.1"),
        ("right=ufr ufr=345bps alpha=0.1", "right=ufr ufr=0.0345 alpha=0.1"),
    ] {
        assert_eq!(options(typed), options(plain));
    }
}

#[test]
fn bad_queries_give_nan_or_the_reason() {
    let curve = build("left=error right=error", &[1.0, 2.0], &[0.98, 0.96]);
    for time in [NAN, -1.0, f64::INFINITY, 0.5, 2.5] {
        let answers = [
            curve.discount(time),
            curve.zero_rate(time),
            curve.instantaneous_forward(time),
            curve.forward(1.0, time, Compounding::Simple),
        ];
        assert!(answers.iter().all(|answer| answer.is_nan()));
    }
    assert_refused(curve.try_discount(-1.0), BadTime, "time -1 is negative or not finite");
    assert_refused(
        curve.try_zero_rate(2.5, Compounding::Annual),
        OutOfRange,
        "time 2.5 is beyond the curve's closed end at time 2",
    );
    assert_refused(
        curve.try_forward(2.0, 1.5, Compounding::Simple),
        NotIncreasing,
        "end: time 1.5 is not after time 2",
    );
    let mut out = [0.0; 3];
    assert_refused(
        curve.discount_batch(&[1.0, 0.5, 2.0], &mut out),
        OutOfRange,
        "query 1: time 0.5 is beyond the curve's closed end at time 1",
    );
    assert!(out[0] == 0.98 && out[1].is_nan() && out[2] == 0.96);
    assert_refused(
        curve.discount_batch(&[1.0], &mut out),
        LengthMismatch,
        "out has 3 entries and needs 1",
    );
}

#[test]
fn bad_options_text_is_refused_by_name_with_the_choices() {
    let methods = "step_forward, linear, cubic, pchip, monotone_convex, tension, rational, mixed, smith_wilson, b_spline, akima, kruger, parabolic, learned, nelson_siegel, svensson, eiopa, eiopa_2027";
    let cases = [
        ("cubik", UnknownMethod, &*format!("unknown method 'cubik'; the methods are {methods}")),
        (
            "cubic sigam=2",
            UnknownKey,
            "unknown key 'sigam'; write key=value with one of on, ends, filter, input, left, right",
        ),
        (
            "cubic on=yield",
            BadChoice,
            "'on=yield' is not accepted; on takes log_discount, discount, zero, forward",
        ),
        (
            "tension on=discount",
            BadChoice,
            "'on=discount' is not accepted; on takes log_discount, zero",
        ),
        (
            "mixed ends=clamped",
            BadChoice,
            "'ends=clamped' is not accepted; ends takes natural, not_a_knot",
        ),
        (
            "tension sigma=1,5",
            BadChoice,
            "'sigma=1,5' is not accepted; sigma takes a number or auto",
        ),
        ("cubic on=zero ON=zero", RepeatedKey, "the key 'on' is given twice"),
        (
            "step_forward sigma=2",
            IrrelevantKey,
            "the key 'sigma' does not apply to these options; those that do are input, left, right, noise",
        ),
        (
            "unit=percent",
            IrrelevantKey,
            "the key 'unit' does not apply to these options; those that do are input, left, right, noise",
        ),
        ("smith_wilson alpha=0.1", MissingKey, "these options need a value for 'ufr'"),
        (
            "smith_wilson ufr=0.03 alpha=auto",
            MissingKey,
            "these options need a value for 'convergence'",
        ),
        ("right=ufr ufr=0.03", MissingKey, "these options need a value for 'alpha'"),
        (
            "cubic ends=clamped left_slope=0",
            MissingKey,
            "these options need a value for 'right_slope'",
        ),
        ("tension sigma=nan", NotFinite, "sigma is NaN, not a finite number"),
        ("tension sigma=-1", BadParameter, "sigma is -1 and must be from 0 to 1e12"),
        ("mixed cutoff=-1", BadParameter, "cutoff is -1 and must be 0 or more"),
        (
            "smith_wilson ufr=3.45 alpha=0.1",
            BadParameter,
            "ufr is 3.45 and must be a decimal between -1 and 1, such as 0.0345",
        ),
        ("smith_wilson ufr=0.03 alpha=0", BadParameter, "alpha is 0 and must be from 1e-6 to 1e12"),
        (
            "noise=0.05",
            BadParameter,
            "noise is 0.05 and must be above 0 and at most 10 bp; write it as in noise=0.05bp",
        ),
        ("tension sigma=5%", BadChoice, "'sigma=5%' is not accepted; sigma takes a number or auto"),
        ("tension on= sigma=2", BadChoice, "'on=' is not accepted; on takes log_discount, zero"),
        (
            "pchip on=zero rate",
            UnknownKey,
            "unknown key 'rate'; write key=value with one of on, input, left, right",
        ),
        (
            "pchip = 3 ==",
            UnknownKey,
            "unknown key 'pchip'; write key=value with one of input, left, right, noise",
        ),
        ("cubic ends=financial", Unsupported, "ends=financial needs on=zero"),
        (
            "input=forward",
            Unsupported,
            "input=forward needs on=forward, with the method linear, cubic or pchip",
        ),
        (
            "right=ufr ufr=0.03 alpha=auto",
            Unsupported,
            "alpha=auto needs the method smith_wilson; give alpha as a number",
        ),
    ];
    for (text, kind, message) in cases {
        assert_refused(text.parse::<Options>(), kind, message);
    }
    assert_eq!("ééééééééééééééééééé".parse::<Options>().unwrap_err().name(), "ééééééééééé");
}

#[test]
fn typed_options_are_checked_as_text_is() {
    let typed = Options::new(Method::Pchip).with_ends(Ends::NotAKnot);
    assert_eq!(
        Curve::<1>::new(&[1.0], &[0.9], typed).unwrap_err(),
        "pchip ends=not_a_knot".parse::<Options>().unwrap_err()
    );
}

#[test]
fn printing_then_parsing_gives_the_same_options() {
    let odd = [
        "",
        "tension sigma=1e-300",
        "mixed cutoff=0",
        "smith_wilson ufr=0 alpha=auto convergence=60.5 input=zero unit=percent",
    ];
    for text in every_method_and_end().chain(odd.map(String::from)) {
        let typed = options(&text);
        assert_eq!(options(&typed.to_string()), typed);
        assert_eq!(Curve::<1>::new(&[1.0], &[0.97], typed).unwrap().options(), Some(typed));
    }
    assert_eq!(
        options("\u{feff} Log_Linear\u{a0}RIGHT=Error\r\n"),
        options("step_forward right=error")
    );
}

#[test]
fn the_longest_options_text_fits_its_buffer() {
    let long = -1.234_567_890_123_456_7e-5;
    let mut typed = options(
        "monotone_convex collar=off input=period_forward compounding=semiannual unit=percent left=origin right=smooth_forward",
    );
    typed = typed
        .with_left_slope(long)
        .with_right_slope(long)
        .with_sigma(long)
        .with_cutoff(long)
        .with_ufr(long);
    typed = typed
        .with_alpha(Alpha::Fixed(long))
        .with_convergence(long)
        .with_ends(Ends::NotAKnot)
        .with_on(ycurve::Variable::Discount);
    typed = typed.with_filter(ycurve::Filter::Hyman).with_join(ycurve::Join::Shared);
    assert!(typed.to_string().len() < 512, "YC_OPTIONS_TEXT_SIZE must hold it");
}
