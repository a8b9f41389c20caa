//! Markets, against QuantLib, closed forms and bumping.

use super::common::market::*;
use super::common::*;
use proptest::prelude::*;
use ycurve::{Contract, CurveLine, ErrorKind, Instrument, Line, Market, Term, Trade};

const EURO: &str = "today 2025-09-15
    euribor3m 0x3 2.02%\n euribor3m Z26 97.9\n euribor3m 5Y basis=euribor6m 6bp\n euribor3m 10Y basis=euribor6m 6.5bp
    euribor6m 0x6 2.10%\n euribor6m 2Y 2.15%\n euribor6m 5Y 2.33%\n euribor6m 10Y 2.64%
    estr 1M 1.93%\n estr 3M 1.90%\n estr 1Y 1.87%\n estr 5Y 2.13%\n estr 7Y 2.27%\n estr 10Y 2.45%\n";
const MEETINGS: &str = "meetings sofr 2025-07-31 2025-12-11, 2025-10-30\n";

#[test]
fn every_instrument_and_convention_matches_quantlib() {
    assert!(check_against_quantlib(include_str!("../reference/markets.txt")) > 200);
}

#[test]
fn deltas_run_through_every_curve_under_every_method() {
    for (_, method) in METHODS.iter().filter(|(_, method)| !method.contains("on=forward")) {
        let text = format!("curve estr {method}\ncurve euribor6m {method}\n{EURO}");
        market(&text).assert_reprices();
        check_against_bumping(&text, "euribor3m 8Y rate=3.5% notional=1e8");
    }
}

#[test]
fn deltas_run_through_meetings_turns_and_spreads() {
    let spread = "curve fedfunds over=sofr\nfedfunds 1Y basis=sofr 4bp\nfedfunds 5Y basis=sofr 2bp\nturn sofr 2025-12-31 2026-01-02 15bp\n";
    for (_, method) in METHODS {
        let text =
            format!("curve sofr {method}\n{MEETINGS}sofr 1W 4.15%\nsofr 2W 4.13%\n{spread}{SOFR}");
        check_against_bumping(&text, "fedfunds 3Y start=2M rate=4% notional=-1e8");
    }
    check_against_bumping(
        &format!("curve sofr noise=0.05bp\n{MEETINGS}{SOFR}"),
        "sofr 2M rate=4% notional=1e8",
    );
    let each_on_the_other = "fedfunds 1Y 3.65%\nfedfunds 5Y basis=sofr -2bp\nfedfunds 10Y 3.7%\nsofr 10Y basis=fedfunds 3bp\n";
    check_against_bumping(&format!("{SOFR}{each_on_the_other}"), "sofr 8Y rate=3% notional=1e8");
    let bonds = "today 2025-09-15\ngilt 2027-03-07 coupon=3.75% 99.8\ngilt 2035-03-07 coupon=4.5% 99.1\ngilt 5Y 4.1%";
    check_against_bumping(bonds, "gilt 7Y rate=4% notional=1e6");
}

#[test]
fn a_quoted_swap_is_its_own_hedge() {
    let solved = market(&format!("curve estr cubic\n{EURO}"));
    let (value, deltas) = solved.risk("euribor6m 5Y rate=2.33% notional=1");
    let annuity = solved.value(&contract("euribor6m 5Y rate=102.33% notional=1")).unwrap();
    assert_close(value, 0.0, 1e-14, "at par");
    for (index, delta) in deltas.into_iter().enumerate() {
        assert_close(delta, if index == 6 { -annuity } else { 0.0 }, 1e-11, index);
    }
    let (value, deltas) = solved.risk("euribor3m Z26 rate=2.2% notional=1e6");
    assert_close(value, 1e6 * 0.001 * 90.0 / 360.0, 1e-7, "a future bought at 97.8");
    assert_close(deltas[1], 2500.0, 1e-7, "for each point");
}

#[test]
fn the_forward_steps_on_meetings_and_any_method_follows() {
    let dated = "today 2026-03-03\nmeetings sonia 2026-03-19 2026-04-30 2040-01-01\nsonia ON 3.72%
        sonia 2026-04-30 start=2026-03-19 3.51%\nsonia 2026-06-18 start=2026-04-30 3.3%\n";
    let level = |rate: f64, days: f64| (rate * days / 365.0).ln_1p() * 365.0 / days;
    let levels = [level(0.0372, 1.0), level(0.0351, 42.0), level(0.033, 49.0)];
    for (_, method) in METHODS {
        let text = format!(
            "curve sonia {method}\n{}sonia 1Y 3.3%\nsonia 5Y 3.5%\nsonia 10Y 3.9%",
            dated.replace(" 2040-01-01", "")
        );
        let solved = market(&text);
        solved.assert_reprices();
        if method.contains("join=shared") {
            continue;
        }
        for (day, expected) in ["2026-03-18", "2026-03-19", "2026-06-17"].into_iter().zip(levels) {
            assert_close(solved.forward("sonia", day), expected, 1e-12, (method, day));
        }
        let is_flat =
            solved.forward("sonia", "2032-01-01") == solved.forward("sonia", "2035-01-01");
        assert_eq!(is_flat, method == "step_forward", "{method}");
    }
    let solved = market(dated);
    let jumps: Vec<_> = solved.meeting_jumps("SONIA").unwrap().collect();
    assert_eq!((jumps[0].0, jumps[2]), (iso("2026-03-19"), (iso("2040-01-01"), 0.0)));
    assert_close(jumps[1].1, levels[2] - levels[1], 1e-12, "the second jump");
}

#[test]
fn one_step_fits_two_quotes_by_least_squares() {
    let solved = market(
        "today 2026-03-03\nmeetings sonia 2026-04-03\nsonia 1W 3.70%\nsonia 2W 3.72%\nsonia 3M 3.5%",
    );
    let residuals = solved.list(Market::residuals);
    let forward = solved.forward("sonia", "2026-03-05");
    // A rate over `days` moves with the forward by its own growth.
    let slope = |days: f64| (forward * days / 365.0).exp();
    assert_close(
        residuals[0] * slope(7.0) + residuals[1] * slope(14.0),
        0.0,
        1e-13,
        "the gradient",
    );
    assert_close(
        residuals[0],
        (forward * 7.0 / 365.0).exp_m1() * 365.0 / 7.0 - 0.037,
        1e-13,
        "the first",
    );
    assert!(residuals[0] > 9e-5 && residuals[2].abs() < 1e-13);
}

#[test]
fn a_meeting_that_no_quote_can_see_has_no_jump() {
    let ladder =
        "sofr 1W 4.08%\nsofr 2W 4.081%\nsofr 1M 4.086%\nsofr 2M 4.02%\nsofr 1Y 3.6%\nsofr 5Y 3.3%";
    for options in ["", "noise=0.05bp", "noise=0.05bp monotone_convex"] {
        let solved = market(&format!(
            "today 2025-09-17\ncurve sofr {options}\nmeetings sofr 2025-09-18 2025-10-30\n{ladder}"
        ));
        assert_eq!(solved.meeting_jumps("sofr").unwrap().next(), Some((iso("2025-09-18"), 0.0)));
        assert!(solved.list(Market::residuals).iter().all(|residual| residual.abs() < 2e-5));
    }
    market(&format!("curve sofr cubic noise=0.05bp\n{SOFR}")).assert_reprices();
}

#[test]
fn a_step_that_no_quote_covers_is_not_read_from_rounding() {
    let text = "today 2026-03-03\nmeetings sonia 2026-03-19 2026-04-30 2026-06-18\nsonia ON 3.72%\nsonia 2026-06-18 start=2026-04-30 3.405%\n";
    let levels = |solved: Owned| {
        ["2026-03-10", "2026-04-01", "2026-05-05"].map(|day| solved.forward("sonia", day))
    };
    let [before, between, after] = levels(market(text));
    assert!(
        after + 5e-4 < between && between < before - 5e-4,
        "the move is shared by both meetings"
    );
    for noise in ["", "curve sonia noise=0.05bp"] {
        let [before, between, after] =
            levels(market(&format!("{text}sonia 2026-05-20 start=2026-04-30 3.401%\n{noise}")));
        assert_close(between, 0.5 * (before + after), 1e-12, noise);
        assert_close(after, 0.03398, 2e-5, noise);
    }
}

#[test]
fn turns_spike_and_spreads_add() {
    let solved = market(&format!(
        "{SOFR}turn sofr 2025-12-31 2026-01-02 15bp\nturn sofr 2024-12-31 2025-01-02 1%"
    ));
    solved.assert_reprices();
    assert_close(
        solved.forward("sofr", "2026-01-01") - solved.forward("sofr", "2026-01-02"),
        0.0015,
        1e-14,
        "the spike",
    );

    let solved = market(
        "today 2025-09-15\nsonia 6M 4%\nsonia 1Y 3%\ncurve wide like=sonia over=sonia\nwide 1Y 3.5%",
    );
    for day in ["2025-10-01", "2026-08-01"] {
        assert_close(
            solved.forward("wide", day) - solved.forward("sonia", day),
            (1.035_f64 / 1.03).ln(),
            1e-14,
            day,
        );
    }
}

#[test]
fn a_refused_update_changes_no_later_bit() {
    let mut solved = market(&format!("curve estr monotone_convex\n{EURO}"));
    let (mut twin, quotes) = (solved.clone(), solved.list(Market::quotes));
    let refusals = [
        (13, f64::NAN, ErrorKind::NotFinite),
        (13, 0.3, ErrorKind::NoSolution),
        (1, -200.0, ErrorKind::BadParameter),
    ];
    for (index, by, kind) in refusals {
        assert_eq!(solved.update(&bumped(&quotes, index, by)).unwrap_err().kind(), kind);
    }
    assert_refused(
        solved.update(&quotes[1..]),
        ErrorKind::LengthMismatch,
        "quotes has 13 entries and needs 14",
    );
    let trade = "euribor6m 8Y rate=3% notional=1e8";
    assert_eq!(solved.risk(trade), twin.risk(trade));
    for market in [&mut solved, &mut twin] {
        market.update(&bumped(&quotes, 11, 3e-4)).unwrap();
    }
    assert_eq!(solved.risk(trade), twin.risk(trade));
}

#[test]
fn a_prepared_trade_has_the_bits_of_its_text_and_knows_its_market() {
    let (mut solved, text) =
        (market(EURO), "euribor3m 9Y start=1Y basis=euribor6m rate=5bp notional=1e8");
    let mut storage = vec![u64::MAX; Trade::storage_len(&solved, &contract(text)).unwrap()];
    let short = Trade::prepare(&solved, &contract(text), &mut storage[1..]).unwrap_err();
    assert_eq!(
        (short.kind(), Trade::from_storage(&storage).value(&solved).unwrap_err().kind()),
        (ErrorKind::ShortBuffer, ErrorKind::EmptyMarket)
    );
    let trade = Trade::prepare(&solved, &contract(text), &mut storage).unwrap();
    let quotes = bumped(&solved.list(Market::quotes), 7, 1e-4);
    solved.update(&quotes).unwrap();
    let mut deltas = vec![0.0; quotes.len()];
    let value = trade.value_risk(&solved, &mut deltas, &mut solved.workspace()).unwrap();
    assert_eq!((value, deltas), solved.risk(text));
    assert_close(
        trade.value(&market(&solved.text().unwrap().to_string())).unwrap(),
        value,
        1e-3,
        "on the stored text",
    );
    for other in
        [EURO.replace("09-15", "09-16"), format!("{EURO}holidays estr 2030-09-17"), SOFR.into()]
    {
        assert_eq!(trade.value(&market(&other)).unwrap_err().kind(), ErrorKind::BadMarket);
    }
}

#[test]
fn a_market_takes_instruments_on_the_callers_own_periods() {
    let own = |years: f64| Contract::new("mine", Term::Periods(Instrument::ois(years, 0.0, 1)));
    let curve = CurveLine::new("mine", options("cubic")).with_like("sofr");
    let lines = [
        Line::Today(iso("2025-09-15")),
        Line::Curve(curve),
        Line::Quote(own(1.0), 0.04),
        Line::Quote(own(2.0), 0.05),
    ];
    let mut storage = vec![0; Market::storage_len_of_lines(&lines).unwrap()];
    let solved = Market::from_lines(&lines, &mut storage).unwrap();
    assert_close(
        solved.curve("mine").unwrap().discount(2.0),
        (1.0 - 0.05 / 1.04) / 1.05,
        1e-15,
        "two years",
    );
    assert_close(
        solved.value(&own(1.0).with_rate(0.05).with_notional(104.0)).unwrap(),
        1.0,
        1e-13,
        "a trade",
    );
    assert!(solved.text().is_err());
}

#[test]
fn spot_swaps_mix_with_meeting_dated_ones_on_every_day() {
    let dated = "sofr 2026-04-30 start=2026-03-19 3.5%\nsofr 2026-06-18 start=2026-04-30 3.4%\nsofr 1M 3.62%\nsofr 3M 3.53%\nsofr 4M 3.48%";
    for serial in iso("2026-01-02").serial()..iso("2026-02-13").serial() {
        match try_market(&format!("today {}\n{dated}", of_serial(serial.into()))) {
            Ok(solved) => solved.assert_reprices(),
            Err(error) => assert_eq!(error.kind(), ErrorKind::SameMaturity, "{error}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_tick_reprices(method in 0..METHODS.len(), moves in prop::collection::vec((-0.01..0.03, prop::array::uniform6(-2e-4..2e-4)), 6)) {
        let mut solved = market(&format!("curve sofr {}\n{SOFR}", METHODS[method].1));
        let first = solved.list(Market::quotes);
        for (shift, noise) in moves {
            let quotes: Vec<_> = first.iter().zip(noise).map(|(quote, noise)| quote + shift + noise).collect();
            solved.update(&quotes).unwrap();
            solved.assert_reprices();
            prop_assert_eq!(market(&solved.text().unwrap().to_string()).list(Market::quotes), quotes);
        }
    }
}
