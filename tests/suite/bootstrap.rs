//! The bootstrap, against QuantLib, closed forms and bumping.

use super::common::*;
use proptest::prelude::*;
use ycurve::{
    Bootstrap, CurveView, Error, ErrorKind, Instrument, InstrumentKind, MAX_INSTRUMENTS, Period,
    RiskBasis, bootstrap_workspace_len, workspace_len,
};

fn workspace(count: usize) -> Vec<u64> {
    // Whatever a workspace held before must not matter.
    vec![u64::MAX; bootstrap_workspace_len(count)]
}

fn solve(text: &str, instruments: &[Instrument<'_>]) -> Result<TestCurve, Error> {
    TestCurve::build(
        Bootstrap::new(instruments)
            .with_options(options(text))
            .solve(&mut workspace(instruments.len()))?,
    )
}

/// One of each kind, out of order.
fn market() -> [Instrument<'static>; 8] {
    [
        Instrument::swap(7.0, 0.0395, 1, 4),
        Instrument::deposit(1.0 / 365.0, 0.0433).with_accrual_factor(365.0 / 360.0),
        Instrument::fra(0.25, 0.5, 0.039),
        Instrument::deposit(0.25, 0.0415),
        Instrument::ois(1.5, 0.0361, 1).with_start(0.005),
        Instrument::ois(30.0, 0.0428, 1),
        Instrument::par_bond(3.0, 0.0357, 2),
        Instrument::bond(12.3, 107.5, 2, 0.05),
    ]
}

/// The quotes of `market`, from discount factors alone.
fn repriced(curve: &CurveView) -> [f64; 8] {
    let df = |time: f64| curve.discount(time);
    let annuity = |end: f64, count: i32, step: f64| {
        (0..count).map(|k| step * df(end - step * f64::from(k))).sum::<f64>()
    };
    [
        (1.0 - df(7.0)) / annuity(7.0, 7, 1.0),
        (1.0 / df(1.0 / 365.0) - 1.0) * 360.0,
        (df(0.25) / df(0.5) - 1.0) * 4.0,
        (1.0 / df(0.25) - 1.0) * 4.0,
        (df(0.005) - df(1.5)) / (0.495 * df(0.5) + df(1.5)),
        (1.0 - df(30.0)) / annuity(30.0, 30, 1.0),
        (1.0 - df(3.0)) / annuity(3.0, 6, 0.5),
        5.0 * annuity(12.3, 25, 0.5) + 100.0 * df(12.3) - 5.0 * 0.2,
    ]
}

#[test]
fn curves_match_quantlibs_on_one_curve_two_curves_and_negative_rates() {
    let (mut given, mut last, mut curves) = (Vec::new(), TestCurve::empty(), 0);
    for (label, _, numbers) in reference("bootstrap") {
        if let Some((method, role)) =
            label.strip_prefix("curve:").and_then(|rest| rest.split_once(':'))
        {
            let instruments: Vec<_> = given.iter().map(from_reference).collect();
            let bootstrap = Bootstrap::new(&instruments)
                .with_options(options(&format!("{method} left=origin right=smooth_forward")));
            let bootstrap =
                if role == "alone" { bootstrap } else { bootstrap.with_discount(&last) };
            last = TestCurve::build(bootstrap.solve(&mut workspace(given.len())).unwrap()).unwrap();
            for pair in numbers.chunks(2) {
                assert_close(last.discount(pair[0]), pair[1], 1e-13, (&label, curves, pair[0]));
            }
            (given, curves) = (Vec::new(), curves + 1);
        } else if let [start, end, payment, accrual] = numbers[..] {
            let (_, _, legs) = given.last_mut().unwrap();
            legs[usize::from(label == "floating")].push(Period { start, end, payment, accrual });
        } else {
            given.push((label, numbers, [Vec::new(), Vec::new()]));
        }
    }
    assert_eq!(curves, 12);
}

fn from_reference((kind, numbers, legs): &(String, Vec<f64>, [Vec<Period>; 2])) -> Instrument<'_> {
    use InstrumentKind::*;
    let kind = [Deposit, Fra, Ois, Swap, Bond]
        .into_iter()
        .find(|known| known.to_string() == *kind)
        .unwrap();
    let instrument =
        Instrument::on_periods(kind, &legs[0], numbers[0]).with_floating_periods(&legs[1]);
    if kind == Bond {
        instrument.with_coupon(numbers[1]).with_start(numbers[2])
    } else {
        instrument
    }
}

#[test]
fn every_method_reprices_every_kind_and_is_rebuilt_from_its_pillars() {
    let auto = "smith_wilson ufr=0.033 alpha=auto convergence=60".to_owned();
    for text in every_method_and_end().chain([auto]) {
        let curve = solve(&text, &market()).unwrap_or_else(|error| panic!("{text}: {error}"));
        for (instrument, quote) in market().iter().zip(repriced(&curve)) {
            // A point of price on this bond is about 10 bp of yield.
            let tolerance = if instrument.kind == InstrumentKind::Bond { 1e-9 } else { 1e-12 };
            assert!(
                (quote - instrument.quote).abs() <= tolerance,
                "{text}: {instrument:?} gives {quote}"
            );
            assert_close(curve.implied_quote(instrument, None).unwrap(), quote, 1e-13, &text);
        }
        let (times, values): (Vec<_>, Vec<_>) = curve.pillars().unzip();
        let rebuilt = build(&text, &times, &values);
        assert!(
            grid(0.0, 40.0, 50).all(|time| rebuilt.discount(time) == curve.discount(time)),
            "{text}"
        );
    }
}

#[test]
fn quote_deltas_match_bumping_the_quotes_in_every_basis() {
    let (times, amounts) =
        ([0.1, 0.4, 2.2, 5.0, 9.0, 21.0, 35.0], [3.0, -2.0, 5.0, 1.0, -4.0, 2.0, 1.0]);
    for (_, method) in METHODS {
        let (market, curve) = (market(), solve(method, &market()).unwrap());
        let value = |index: usize, by: f64| {
            let mut moved = market;
            moved[index].quote += by;
            solve(method, &moved).unwrap().present_value(&times, &amounts).unwrap()
        };
        for basis in [RiskBasis::Zero, RiskBasis::Input, RiskBasis::PeriodForward] {
            let (mut deltas, mut out) = ([0.0; 8], [0.0; 8]);
            curve
                .present_value_risk(&times, &amounts, basis, &mut deltas, &mut workspace(8))
                .unwrap();
            Bootstrap::new(&market)
                .quote_deltas(&curve, basis, &deltas, &mut out, &mut workspace(8))
                .unwrap();
            for (index, delta) in out.into_iter().enumerate() {
                assert_close(
                    delta,
                    (value(index, 1e-7) - value(index, -1e-7)) / 2e-7,
                    2e-6,
                    (method, index),
                );
            }
        }
    }
}

#[test]
fn a_par_swap_among_the_inputs_has_risk_in_its_own_bucket_only() {
    // Receiving the fixed rate is holding its coupons and the notional, against the notional now.
    let (times, mut amounts) = ([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], [0.0395; 7]);
    amounts[6] += 1.0;
    for (_, method) in METHODS {
        let (curve, mut deltas, mut out) = (solve(method, &market()).unwrap(), [0.0; 8], [0.0; 8]);
        curve
            .present_value_risk(&times, &amounts, RiskBasis::Zero, &mut deltas, &mut workspace(8))
            .unwrap();
        Bootstrap::new(&market())
            .quote_deltas(&curve, RiskBasis::Zero, &deltas, &mut out, &mut workspace(8))
            .unwrap();
        out[0] += curve.present_value(&times, &[1.0; 7]).unwrap();
        assert!(out.iter().all(|rest| rest.abs() < 1e-10), "{method}: {out:?}");
    }
}

#[test]
fn a_projection_curves_quote_risk_matches_bumping() {
    let discount = on_zeros("cubic", &TIMES, &RATES);
    let rates = RATES.map(|rate| rate + 0.003);
    let quote = |rates: &[f64], swap: &Instrument<'_>| {
        on_zeros("cubic", &TIMES, rates).implied_quote(swap, Some(&discount)).unwrap()
    };
    for instrument in market() {
        let (curve, mut deltas) = (on_zeros("cubic", &TIMES, &rates), [0.0; 9]);
        curve
            .implied_quote_risk(
                &instrument,
                Some(&discount),
                RiskBasis::Zero,
                &mut deltas,
                &mut [0; workspace_len(9)],
            )
            .unwrap();
        for (pillar, delta) in deltas.into_iter().enumerate() {
            let [up, down] =
                [1e-6, -1e-6].map(|by| quote(&bumped(&rates, pillar, by), &instrument));
            assert_close(delta, (up - down) / 2e-6, 1e-7, (instrument, pillar));
        }
    }
}

#[test]
fn failures_name_the_instrument() {
    let with = |instrument: Instrument<'_>| {
        solve("cubic", &[Instrument::ois(2.0, 0.04, 1), Instrument::deposit(1.0, 0.04), instrument])
    };
    let refused = |instrument, kind, cause: &str| {
        assert_refused(with(instrument), kind, &format!("instrument 2: {cause}"))
    };
    refused(
        Instrument::par_bond(2.0, 0.04, 2),
        ErrorKind::SameMaturity,
        "it matures at time 2, as instrument 0 does",
    );
    refused(
        Instrument::deposit(3.0, f64::NAN),
        ErrorKind::NotFinite,
        "the value is NaN, not a finite number",
    );
    refused(
        Instrument::fra(4.0, 3.0, 0.04),
        ErrorKind::NotIncreasing,
        "time 3 is not after time 4",
    );
    refused(
        Instrument::deposit(-1.0, 0.04),
        ErrorKind::BadTime,
        "time -1 is negative or not finite",
    );
    refused(
        Instrument::bond(3.0, 0.0, 2, 0.04),
        ErrorKind::BadParameter,
        "the value is 0 and must be a price above 0",
    );
    let frequency =
        "the value is 0 and must be a frequency from 1 to 366 that gives 20,000 periods at most";
    refused(Instrument::ois(3.0, 0.04, 0), ErrorKind::BadParameter, frequency);
    let periods = [Period { start: 0.0, end: 3.0, payment: 3.0, accrual: 0.0 }];
    let accrual = "the value is 0 and must be an accrual above 0";
    refused(
        Instrument::on_periods(InstrumentKind::Ois, &periods, 0.04),
        ErrorKind::BadParameter,
        accrual,
    );

    // The first two coupons alone are worth more than par, so the par rate cannot pass 1 over their annuity.
    let error = with(Instrument::ois(3.0, 0.6, 1)).unwrap_err();
    assert_eq!((error.kind(), error.index()), (ErrorKind::NoSolution, Some(2)));
    assert_close(error.value(), 1.0 / (1.0 / 1.04 + 1.0 / 1.0816) - 0.6, 1e-12, "residual");
    assert_eq!(with(Instrument::deposit(0.5, -2.5)).unwrap_err().kind(), ErrorKind::NoSolution);

    // Over a second, a discount factor's last bit is more than 1e-12 in rate.
    let error = with(Instrument::deposit(3e-8, 0.04)).unwrap_err();
    assert_eq!((error.kind(), error.index()), (ErrorKind::NoConvergence, Some(2)));
    assert!(error.value().abs() > 1e-12);
}

#[test]
fn malformed_schedules_and_nearly_equal_pillars_are_refused() {
    let period =
        |start: f64, end: f64, payment: f64| Period { start, end, payment, accrual: end - start };
    let cause = |instrument: Instrument<'_>| solve("", &[instrument]).unwrap_err().to_string();
    let bond =
        |periods: &[Period]| cause(Instrument::on_periods(InstrumentKind::ParBond, periods, 0.04));
    assert!(
        bond(&[period(0.0, 1.0, 1.0), period(0.0, 2.0, 2.0)])
            .ends_with("the end of the previous period")
    );
    assert!(
        bond(&[period(0.0, 1.0, 3.0), period(1.0, 2.0, 2.0)])
            .ends_with("time 2 is not after time 3")
    );
    assert!(
        cause(Instrument::swap(5.0, 0.04, 1, 0).with_floating_periods(&[period(0.0, 1.0, 1.0)]))
            .ends_with("of the fixed leg")
    );
    let periods = [period(0.0, 1.0, 1.01)];
    let mut lagged = Instrument::on_periods(InstrumentKind::Ois, &periods, 0.04);
    lagged.floating_frequency = 4;
    assert!(cause(lagged).ends_with("give the floating periods too"));
    let twins = [Instrument::deposit(0.3, 0.04), Instrument::fra(0.1, 0.1 + 0.2, 0.04)];
    assert_eq!(solve("", &twins).unwrap_err().kind(), ErrorKind::SameMaturity);
}

fn flat(text: &str, times: &[f64], level: f64) -> Option<TestCurve> {
    try_on_zeros(text, times, &vec![level; times.len()])
}

/// Par swaps that are priced on a curve have that curve for a solution.
fn check_own_curve_is_solved(text: &str, own: &ycurve::CurveView) {
    let par = |years| own.implied_quote(&Instrument::ois(years, 0.0, 1), None).unwrap();
    let swaps: Vec<_> =
        own.pillars().map(|(years, _)| Instrument::ois(years, par(years), 1)).collect();
    let found = solve(text, &swaps)
        .unwrap_or_else(|error| panic!("{text}, {:?}: {error}", own.pillars().collect::<Vec<_>>()));
    for swap in swaps {
        assert_close(found.implied_quote(&swap, None).unwrap(), swap.quote, 1e-12, text);
    }
}

#[test]
fn a_first_guess_that_does_not_fit_is_not_the_end() {
    let (usual, sparse) = ([1.0, 2.0, 5.0, 10.0, 30.0, 50.0], [1.0, 3.0, 10.0, 20.0, 50.0]);
    for (text, times, level) in [
        ("smith_wilson ufr=0.035 alpha=0.15", &usual[..], 0.17),
        ("smith_wilson alpha=auto convergence=90 ufr=0.0345", &sparse, 0.12),
    ] {
        check_own_curve_is_solved(text, &flat(text, times, level).unwrap());
    }
    let automatic = [(2, "smith_wilson alpha=auto convergence=90 ufr=0.0345")];
    for (_, text) in METHODS.iter().chain(&automatic) {
        for (times, percent) in [&usual[..], &sparse]
            .into_iter()
            .flat_map(|times| (-2..=40).map(move |half| (times, f64::from(half) / 2.0)))
        {
            flat(text, times, percent / 100.0).inspect(|own| check_own_curve_is_solved(text, own));
        }
    }
}

proptest::proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn quotes_priced_on_any_methods_own_curve_are_solved(level in -0.01..0.15, bends in proptest::array::uniform8(-0.002..0.002)) {
        let times = [0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0];
        for text in every_method_and_end() {
            try_on_zeros(&text, &times, &bends.map(|bend| level + bend)).inspect(|own| check_own_curve_is_solved(&text, own));
        }
    }
}

#[test]
fn pillars_can_stand_on_maturities_and_errors_say_what_may_help() {
    let day = 1.0 / 365.0;
    let period = |start: f64, end: f64| {
        [Period {
            start: start * day,
            end: end * day,
            payment: 14.0 * day,
            accrual: (end - start) / 360.0,
        }]
    };
    let (first, second) = (period(0.0, 10.0), period(0.0, 11.0));
    let swaps = [(&first, 0.036), (&second, 0.037)]
        .map(|(periods, rate)| Instrument::on_periods(InstrumentKind::Ois, periods, rate));
    assert!(solve("", &swaps).unwrap_err().to_string().ends_with("try the option pillar=maturity"));
    let curve = solve("pillar=maturity", &swaps).unwrap();
    assert_close(
        curve.discount(11.0 * day),
        1.0 / (1.0 + 0.037 * 11.0 / 360.0),
        3e-16,
        "on the maturity",
    );
    let (mut deltas, mut workspace) = ([0.0; 2], [0; bootstrap_workspace_len(2)]);
    Bootstrap::new(&swaps)
        .quote_deltas(&curve, RiskBasis::Input, &[0.0, 1.0], &mut deltas, &mut workspace)
        .unwrap();
    assert_close(deltas[1], -11.0 / 360.0 * curve.discount(11.0 * day).powi(2), 1e-14, "the delta");

    let in_percent =
        [(1.0, 3.3), (2.0, 3.6), (10.0, 3.9)].map(|(years, rate)| Instrument::ois(years, rate, 1));
    assert!(
        solve("cubic", &in_percent)
            .unwrap_err()
            .to_string()
            .contains("if the quotes are percentages")
    );
}

/// Found by fuzzing.
#[test]
fn periods_replace_a_regular_schedule_whatever_that_is() {
    let periods = [Period { start: 0.0, end: 1.0, payment: 1.0, accrual: 1.0 }];
    let mut swap = Instrument::ois(1e300, 0.04, 4);
    swap.periods = &periods;
    assert_close(solve("", &[swap]).unwrap().discount(1.0), 1.0 / 1.04, 1e-15, "discount");
}

#[test]
fn a_smooth_method_reprices_what_step_forwards_cannot() {
    let prices = [
        (1.0, 70.93639903500068),
        (5.0, 28.534108188407416),
        (10.0, 19.612681078538195),
        (20.0, 17.946920886728297),
        (30.0, 17.892434307158783),
    ];
    let bonds = prices.map(|(years, price)| Instrument::bond(years, price, 2, 0.08));
    assert_eq!(solve("", &bonds).unwrap_err().kind(), ErrorKind::NoSolution);
    let curve = solve("cubic", &bonds).unwrap();
    for (years, price) in prices {
        let coupons: f64 =
            (1..=2 * years as i32).map(|k| 4.0 * curve.discount(0.5 * f64::from(k))).sum();
        assert_close(coupons + 100.0 * curve.discount(years), price, 1e-11, years);
    }
}

#[test]
fn bad_sizes_options_and_stale_curves_are_refused() {
    let (market, curve) = (market(), solve("", &market()).unwrap());
    assert_refused(
        Bootstrap::new(&market).solve(&mut workspace(7)),
        ErrorKind::ShortBuffer,
        "the workspace is sized for 7 pillars and needs 8",
    );
    assert_eq!(solve("input=zero", &market).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(solve("", &[]).unwrap_err().kind(), ErrorKind::NoPillars);
    let (mut moved, mut out) = (market, [7.0; 8]);
    moved[3].quote += 1e-4;
    let stale = Bootstrap::new(&moved).quote_deltas(
        &curve,
        RiskBasis::Zero,
        &[1.0; 8],
        &mut out,
        &mut workspace(8),
    );
    assert_refused(
        stale,
        ErrorKind::Unsupported,
        "the curve was not bootstrapped from these instruments and quotes",
    );
    assert_eq!(out, [7.0; 8]);
    let short = on_zeros("right=error", &[10.0], &[0.04]);
    let message = "instrument 5: time 11 is beyond the curve's closed end at time 10";
    assert_refused(
        Bootstrap::new(&market).with_discount(&short).solve(&mut workspace(8)),
        ErrorKind::OutOfRange,
        message,
    );
}

#[test]
fn the_most_instruments_are_solved_and_one_more_is_refused() {
    let swaps: Vec<_> = (1..=MAX_INSTRUMENTS + 1)
        .map(|month| Instrument::ois(month as f64 / 12.0, 0.03 + 2e-5 * month as f64, 1))
        .collect();
    let mut workspace = workspace(MAX_INSTRUMENTS);
    let curve =
        Bootstrap::new(&swaps[1..]).with_options(options("cubic")).solve(&mut workspace).unwrap();
    let annuity: f64 = (1..=40).map(|year| curve.discount(f64::from(year))).sum();
    assert!(((1.0 - curve.discount(40.0)) / annuity - swaps[479].quote).abs() <= 1e-12);
    assert_refused(
        Bootstrap::new(&swaps).solve(&mut workspace),
        ErrorKind::TooMany,
        "501 instruments are more than the limit of 500",
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn rough_markets_from_negative_to_high_rates_are_repriced(level in -0.01..0.12_f64, noise in prop::array::uniform9(-0.001..0.001_f64)) {
        let maturities = [0.25, 0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 20.0];
        let swaps: Vec<_> = maturities.iter().zip(noise).map(|(time, noise)| Instrument::ois(*time, level + noise, 1)).collect();
        for (_, method) in METHODS {
            let curve = solve(method, &swaps).unwrap_or_else(|error| panic!("{method}: {error}"));
            for swap in &swaps {
                let annuity: f64 = (0..swap.maturity.ceil() as i32).map(|k| swap.maturity.min(1.0) * curve.discount(swap.maturity - f64::from(k))).sum();
                prop_assert!(((1.0 - curve.discount(swap.maturity)) / annuity - swap.quote).abs() <= 1e-12, "{method}");
            }
        }
    }
}
