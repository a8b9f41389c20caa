//! A desk's sheet on any day: crowded quotes, steps on meetings, warnings, and markets that are singular.

use super::common::market::*;
use super::common::*;
use proptest::prelude::*;
use ycurve::{Date, ErrorKind, Market};

fn warnings(text: &str) -> Vec<String> {
    market(text).warnings().map(|warning| warning.to_string()).collect()
}

fn code(year: i32, months: u32) -> String {
    format!("{}{}", &"FGHJKMNQUVXZ"[months as usize % 12..][..1], year % 100 + months as i32 / 12)
}

/// ON, one-month and three-month futures from those that are running, and swaps.
fn instruments(today: Date) -> Vec<String> {
    let (year, month, _) = today.year_month_day();
    let monthly =
        (month - 1..month + 5).map(|months| format!("sofr {} months=1", code(year, months)));
    let has_ended = |months: &u32| {
        Date::from_futures_code(&code(year - 1, months + 3), today).unwrap() <= today
    };
    let quarters = (8..).step_by(3).skip_while(has_ended).take(12);
    let quarterly = quarters.map(|months| format!("sofr {}", code(year - 1, months)));
    let swaps = [2, 3, 4, 5, 10].map(|years| format!("sofr {years}Y"));
    ["sofr ON".to_owned()].into_iter().chain(monthly).chain(quarterly).chain(swaps).collect()
}

/// Each day's sheet has the rounded quotes of a flat curve.
fn roll_through_a_year(first_day: Date, level: f64, head: &str) {
    for serial in first_day.serial()..first_day.serial() + 365 {
        let day = |back: i32| Date::from_serial(serial - back).unwrap();
        let past: String =
            (1..100).map(|back| format!("fixing sofr {} {level}%\n", day(back))).collect();
        let truth = market(&format!("today {}\nsofr 1W {level}%\n{past}", day(0)));
        let line = |instrument: &String| match truth.quote(&contract(instrument)).unwrap() {
            price if price > 1.0 => {
                format!("{instrument} {:.3}\n", (price / 0.005).round() * 0.005)
            }
            rate => format!("{instrument} {:.3}%\n", 100.0 * rate),
        };
        let sheet: String = instruments(day(0)).iter().map(line).collect();
        let solved = market(&format!("today {}\n{head}\n{sheet}{past}", day(0)));

        let (_, deltas) = solved.risk("sofr 10Y rate=4% notional=1");
        assert!((-10.0..-7.0).contains(deltas.last().unwrap()), "{} {deltas:?}", day(0));
        let (curve, flat) =
            (solved.curve("sofr").unwrap(), truth.curve("sofr").unwrap().zero_rate(1.0));
        let errors = (0..1500)
            .map(|days| (curve.instantaneous_forward(f64::from(days) / 365.0) - flat).abs());
        let is_warned = solved.warnings().count() > 0;
        assert!(errors.fold(0.0, f64::max) < 25e-4 || is_warned, "{}", day(0));
        assert!(!(is_warned && head.contains("drop")), "{}", day(0));
    }
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn one_sheet_solves_on_every_day_of_a_year(first in 45_658..46_000, level in 100..500) {
        let first_day = Date::from_serial(first).unwrap();
        let meetings: Vec<_> = (1..18).map(|k| Date::from_serial(first + 46 * k).unwrap().to_string()).collect();
        let stepped = format!("curve sofr crowded=drop\nmeetings sofr {}", meetings.join(" "));
        for head in ["", "curve sofr cubic crowded=drop", &stepped] {
            roll_through_a_year(first_day, f64::from(level) / 100.0, head);
        }
    }
}

/// The 2Y swap ends on 2027-09-17, two days after the future.
const CROWDED: &str =
    "today 2025-09-15\nsofr 1Y 3.6%\nsofr M27 96.9\nsofr 2Y 3.35%\nsofr 5Y 3.3%\n";

#[test]
fn crowded_quotes_are_both_fitted_with_a_warning() {
    market(CROWDED).assert_reprices();
    assert_eq!(
        warnings(CROWDED),
        [
            "line 4: 'sofr 2Y' ends 2 days from 'sofr M27' on line 3, so the forward between them magnifies their rounding; crowded=drop on the line 'curve sofr' leaves it out"
        ]
    );
    assert_eq!(market(CROWDED).warnings().next().unwrap().line(), 4);
}

#[test]
fn a_quote_that_is_left_out_has_a_residual_and_no_delta() {
    let text = format!("{CROWDED}curve sofr crowded=drop");
    let (mut dropped, without) = (market(&text), market(&CROWDED.replace("sofr 2Y 3.35%\n", "")));
    assert_eq!(dropped.warnings().count(), 0);
    dropped.update(&[0.036, 96.9, 0.05, 0.033]).unwrap();
    let trade = "sofr 3Y rate=3% notional=1e6";
    let ((value, deltas), (expected, others)) = (dropped.risk(trade), without.risk(trade));
    assert_close(value, expected, 1e-6, "the value");
    assert_eq!(deltas[2], 0.0);
    assert_close(deltas[3], others[2], 1e-4, "the delta");
    assert_close(
        dropped.list(Market::residuals)[2],
        without.quote(&contract("sofr 2Y")).unwrap() - 0.05,
        1e-13,
        "the residual",
    );
    assert!(dropped.text().unwrap().to_string().contains("sofr 2Y 5%"));
    check_against_bumping(&text, trade);
}

#[test]
fn with_no_gap_the_future_gives_way() {
    let text = "today 2025-09-15\neuribor3m U25 97.97\neuribor3m 0x3 2.02%\neuribor3m 2Y 2.1%";
    assert!(warnings(text)[0].starts_with(
        "line 2: 'euribor3m U25' is left out, because it ends with 'euribor3m 0x3' on line 3"
    ));
    assert_close(market(text).list(Market::residuals)[0], 0.01, 1e-10, "the future's price");
    let error = try_market("today 2025-09-15\nsofr 1Y 3%\nsofr 12M 3%\ncurve sofr crowded=drop")
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SameMaturity);
}

#[test]
fn a_future_that_is_all_fixed_is_left_out() {
    let past: String = (1..=29).map(|day| format!("fixing sofr 2025-08-{day:02} 4.3%\n")).collect();
    let ladder = "sofr 1Y 3.6%\nsofr 2Y 3.4%\nsofr 5Y 3.3%\nsofr 9Y 3.5%\nsofr 20Y 3.9%";
    for (today, method) in
        [("2025-08-30", "cubic"), ("2025-09-02", "step_forward"), ("2025-08-31", "nelson_siegel")]
    {
        let text =
            format!("today {today}\nsofr Q25 months=1 95.71\n{ladder}\n{past}curve sofr {method}");
        assert!(warnings(&text)[0].starts_with(
            "line 2: 'sofr Q25 months=1' is left out, because every rate of it is fixed"
        ));
        assert_close(market(&text).list(Market::residuals)[0], -0.01, 1e-11, today);
        check_against_bumping(&text, "sofr 4Y rate=3% notional=1e6");
    }
    let error =
        try_market(&format!("today 2025-08-30\nsofr Q25 months=1 95.71\n{past}")).unwrap_err();
    assert!(error.to_string().starts_with("line 2: every rate"), "{error}");
}

#[test]
fn quotes_that_say_the_same_thing_are_named() {
    let alike = "today 2025-09-15\ncurve sofr pillar=payment\nsofr 1M 4%\nsofr 6M 3.8%\nsofr 6M payment_lag=20 ";
    let circle = "today 2025-09-15\nsofr 1Y 4%\nsofr 5Y basis=fedfunds 2bp\nfedfunds 1Y 4%\nfedfunds 5Y basis=sofr -2bp";
    for (text, lines) in [
        (format!("{alike}3.8%"), (5, 4.0)),
        (format!("{alike}3.9%"), (5, 4.0)),
        (circle.to_owned(), (5, 3.0)),
    ] {
        let error = try_market(&text).unwrap_err();
        assert_eq!(
            (error.kind(), (error.line().unwrap(), error.other())),
            (ErrorKind::Singular, lines),
            "{error}"
        );
        assert!(error.to_string().contains("says the same thing as the quote on line"), "{error}");
    }
}

#[test]
fn a_solver_that_fails_names_the_quote() {
    let error = try_market(&format!("{SOFR}sofr 10Y 36%")).unwrap_err();
    assert!(
        error.to_string().starts_with("line 8: no positive discount factor reprices 'sofr 10Y'"),
        "{error}"
    );
}

#[test]
fn a_period_with_no_forward_has_no_tension_that_is_enough() {
    let text = "today 2021-10-18\ncurve treasury tension sigma=auto\ntreasury 1M 0.05%\ntreasury 2M 0.09%\ntreasury 3M 0.06%\ntreasury 6M 0.06%\ntreasury 1Y 0.11%";
    assert_eq!(try_market(text).unwrap_err().kind(), ErrorKind::NoSigma);
}

const OVERFITTED: &str = "today 2026-03-03\nmeetings sonia 2026-03-19 2026-04-30\nsonia ON 3.72%\nsonia 1W 3.70%\nsonia 1M 3.66%
    sonia 2026-04-30 start=2026-03-19 3.51%\nsonia 2Y 3.4%\nsonia 3M 3.56%\nsonia 6W 3.6%\n";

#[test]
fn no_other_steps_fit_the_quotes_better() {
    let solved = market(OVERFITTED);
    let steps = ["2026-03-10", "2026-04-01", "2026-05-05"].map(|day| solved.forward("sonia", day));
    // In days from today: each quote's period, and each step's end.
    let quotes = [
        (0.0, 1.0, 3.72),
        (0.0, 7.0, 3.70),
        (0.0, 35.0, 3.66),
        (16.0, 58.0, 3.51),
        (0.0, 92.0, 3.56),
        (0.0, 42.0, 3.6),
    ];
    let squares = |steps: &[f64]| -> f64 {
        let log = |day: f64| {
            (steps[0] * day
                + (steps[1] - steps[0]) * (day - 16.0).max(0.0)
                + (steps[2] - steps[1]) * (day - 58.0).max(0.0))
                / 365.0
        };
        let error = |(start, end, rate): (f64, f64, f64)| {
            (log(end) - log(start)).exp_m1() * 365.0 / (end - start) - rate / 100.0
        };
        quotes.map(error).iter().map(|error| error * error).sum()
    };
    assert_close(
        squares(&steps),
        solved.list(Market::residuals).iter().map(|error| error * error).sum(),
        1e-16,
        "the squares",
    );
    for step in 0..3 {
        let slope =
            (squares(&bumped(&steps, step, 1e-7)) - squares(&bumped(&steps, step, -1e-7))) / 2e-7;
        assert_close(slope, 0.0, 1e-11, step);
    }
    assert!(
        warnings(OVERFITTED)[0]
            .starts_with("line 4: the steps on meetings miss 'sonia 1W' by 1.93 bp")
    );
}

#[test]
fn deltas_and_the_jacobian_go_through_least_squares() {
    for head in [
        "",
        "curve sonia monotone_convex noise=0.5bp\nturn sonia 2026-03-31 2026-04-01 20bp\n",
        "curve sonia mixed cutoff=0.1\n",
    ] {
        check_against_bumping(
            &format!("{head}{OVERFITTED}"),
            "sonia 18M start=1M rate=3% notional=1e6",
        );
    }
}

#[test]
fn rounding_is_not_read_as_a_policy_move() {
    let solved = market(
        "today 2025-05-05\nmeetings estr 2026-03-25 2026-05-06 2026-06-17\nestr 10M 2.015%\nestr 11M 2.016%\nestr 12M 2.018%\nestr 15M 2.016%",
    );
    assert!(solved.meeting_jumps("estr").unwrap().all(|(_, jump)| jump.abs() < 10e-4));
    assert_eq!(solved.warnings().count(), 0);
}

#[test]
fn units_and_currencies_that_look_wrong_have_warnings() {
    assert!(warnings(SOFR).is_empty());
    let yen = |quotes: &str| warnings(&format!("today 2025-09-15\n{quotes}")).len();
    assert_eq!([yen("tona 1Y 0.2\ntona 2Y 0.24"), yen("saron 1Y 0.1")], [1, 1]);
    assert_eq!([yen("tona 1Y 0.2\ntona 2Y 20%"), yen("tona 1Y 0.02"), yen("sonia 1Y 0.2")], [0; 3]);
    assert_eq!(
        warnings(&format!("{SOFR}estr 1Y 2%\ncurve estr discount=sofr")),
        ["line 9: 'estr' is discounted on 'sofr', which is in another currency"]
    );
}

#[test]
fn a_trade_far_past_the_last_pillar_has_a_warning() {
    let solved = market(SOFR);
    let warning = |term: &str| {
        solved
            .trade_warning(&contract(&format!("sofr {term} rate=3% notional=1")))
            .unwrap()
            .map(|found| found.to_string())
    };
    assert_eq!(warning("70M"), None);
    assert!(warning("8Y").unwrap().starts_with("line 7: the trade runs 3.0 years past 'sofr 5Y'"));
}
