//! The terms of booked trades and their cash flows, against QuantLib and closed forms.

use super::common::market::*;
use super::common::*;
use ycurve::{
    Calendar, CalendarName, CashFlow, Contract, Date, ErrorKind, Leg, Market, Notionals, Side,
    Trade,
};

const EURO: &str = "today 2025-09-15\nestr 5Y 2%\neuribor6m 0x6 2.1%\neuribor6m 5Y 2.4%\neuribor3m 5Y basis=euribor6m 6bp\n";

fn value(market: &Owned, trade: &str) -> f64 {
    market.value(&contract(trade)).unwrap()
}

fn flows(market: &Owned, trade: &str) -> Vec<CashFlow> {
    let mut flows = vec![];
    market.cash_flows(&contract(trade), |flow| flows.push(flow)).unwrap();
    flows
}

fn growth(market: &Owned, name: &str, start: &str, end: &str) -> f64 {
    let curve = market.curve(name).unwrap();
    curve.discount_on(iso(start)) / curve.discount_on(iso(end))
}

/// The same rate on each business day of the 200 before 2025-09-15.
fn fixings(name: &str, calendar: CalendarName, rate: &str) -> String {
    let calendar = Calendar::new(calendar);
    let days = (45715..45915).map(|serial| Date::from_serial(serial).unwrap());
    days.filter(|day| calendar.is_business_day(*day).unwrap())
        .map(|day| format!("fixing {name} {day} {rate}\n"))
        .collect()
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, ycurve::Error>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause) && message.len() < 320, "{message}");
}

#[test]
fn booked_terms_and_the_newer_names_match_quantlib() {
    assert!(check_against_quantlib(include_str!("../reference/trades.txt")) > 40);
}

#[test]
fn one_period_quotes_are_their_forwards() {
    for (line, start, end, years) in [
        ("estr TN", "2025-09-16", "2025-09-17", 1.0 / 360.0),
        ("estr S/N", "2025-09-17", "2025-09-18", 1.0 / 360.0),
        ("euribor6m 3M kind=deposit", "2025-09-17", "2025-12-17", 91.0 / 360.0),
        ("sofr 1D start=2027-07-30", "2027-07-30", "2027-08-02", 3.0 / 360.0),
        ("bills 0x6", "2025-09-17", "2026-03-17", 181.0 / 365.0),
        ("weekly 1W", "2025-09-17", "2025-09-24", 7.0 / 365.0),
    ] {
        let curves = "curve bills like=euribor6m day_count=ACT/365F
            curve weekly like=sofr index_tenor=1W index_day_count=ACT/365F day_count=ACT/365F";
        let solved = market(&format!("today 2025-09-15\n{curves}\n{line} 4.25%"));
        let name = line.split(' ').next().unwrap();
        assert_close(growth(&solved, name, start, end), 1.0 + 0.0425 * years, 1e-15, line);
    }
}

#[test]
fn spot_counts_from_a_closed_day_and_needs_no_fixing() {
    for (name, start) in
        [("sofr", "2025-09-16"), ("euribor6m", "2025-09-16"), ("sonia", "2025-09-15")]
    {
        let solved = market(&format!("today 2025-09-13\n{name} 2Y 3%"));
        assert_eq!(flows(&solved, &format!("{name} 2Y rate=3% notional=1"))[0].start, iso(start));
    }
    let solved = market("today 2025-09-13\neuribor6m 2Y 3%");
    let booked = contract("euribor6m 2Y start=2025-09-16 rate=3% notional=1");
    assert_says(solved.value(&booked), "the fixing of 2025-09-12");
}

#[test]
fn a_future_pays_the_exchanges_tick_until_it_expires() {
    let history = fixings("sofr", CalendarName::Sofr, "4.3%");
    let solved = market(&format!("{SOFR}{history}euribor3m 2Y 2%\ntreasury 2Y 3.5%"));
    for (future, years) in [
        ("sofr H28", 0.25),
        ("sofr M25", 0.25),
        ("sofr G26 months=1", 1.0 / 12.0),
        ("euribor3m Z25", 0.25),
    ] {
        let price = solved.quote(&contract(future)).unwrap();
        let bought = value(&solved, &format!("{future} rate=5% notional=1e6 side=buy"));
        assert_close(bought, 1e6 * years * (price - 95.0) / 100.0, 1e-8, future);
    }
    assert_close(
        solved.quote(&contract("sofr Q25 months=1")).unwrap(),
        95.7,
        1e-12,
        "a final price",
    );
    for ended in [
        "sofr H25",
        "sofr Q25 months=1",
        "euribor3m M25",
        "euribor3m 2025-10-01 start=2025-07-01 kind=fra",
        "treasury 2025-08-15",
    ] {
        assert_eq!(value(&solved, &format!("{ended} rate=3% notional=1e6")), 0.0, "{ended}");
    }
}

#[test]
fn todays_term_fixing_pays_trades_and_leaves_a_one_period_quote_to_the_curve() {
    let solved = market(&format!("{EURO}fixing euribor6m 2025-09-15 2%"));
    solved.assert_reprices();
    assert_close(
        growth(&solved, "euribor6m", "2025-09-17", "2026-03-17"),
        1.0 + 0.021 * 181.0 / 360.0,
        1e-15,
        "0x6",
    );
    let (years, discount) =
        (181.0 / 360.0, solved.curve("estr").unwrap().discount_on(iso("2025-09-17")));
    let settled = 1e6 * years * 0.01 / (1.0 + 0.02 * years);
    assert_close(
        value(&solved, "euribor6m 0x6 rate=3% notional=1e6"),
        settled * discount,
        1e-9,
        "a FRA",
    );
}

#[test]
fn a_basis_is_added_to_the_leg_that_is_named() {
    let solved = market(&format!("{SOFR}fedfunds 5Y basis=sofr spread_on=sofr frequency=3M -3bp"));
    let listed =
        flows(&solved, "fedfunds 1Y basis=sofr spread_on=sofr frequency=3M rate=1% notional=1");
    assert_eq!(listed.len(), 8, "both legs are quarterly");
    let [start, end] = [listed[0].start, listed[0].end].map(|date| date.to_string());
    assert_close(
        listed[0].amount,
        growth(&solved, "sofr", &start, &end) - 1.0 + 0.01 * 91.0 / 360.0,
        1e-15,
        "with the spread",
    );
    assert_close(listed[1].amount, 1.0 - growth(&solved, "fedfunds", &start, &end), 1e-15, "flat");
}

#[test]
fn cdi_compounds_annually_in_quotes_fixings_and_deltas() {
    let text = format!(
        "today 2025-09-15\n{}cdi ON 14.9%\ncdi 2027-01-04 14%\ncdi 2031-01-02 13.4%\n",
        fixings("cdi", CalendarName::Brazil, "14.9%")
    );
    let (solved, brazil) = (market(&text), Calendar::new(CalendarName::Brazil));
    let years = |start: &str, end: &str| {
        f64::from(brazil.business_days_between(iso(start), iso(end)).unwrap()) / 252.0
    };
    let ahead = 1.134_f64.powf(years("2025-09-15", "2031-01-02"));
    assert_close(growth(&solved, "cdi", "2025-09-15", "2031-01-02"), ahead, 1e-14, "the curve");
    solved.assert_reprices();

    let trade = "cdi 2031-01-02 start=2025-06-02 rate=13% notional=1e6";
    let (fixed, floating) = (
        1.13_f64.powf(years("2025-06-02", "2031-01-02")),
        1.149_f64.powf(years("2025-06-02", "2025-09-15")) * ahead,
    );
    assert_close(value(&solved, trade), 1e6 * (fixed - floating) / ahead, 1e-7, "seasoned");
    assert_close(
        flows(&solved, "cdi 2031-01-02 rate=13% notional=1")[1].rate.unwrap(),
        0.134,
        1e-14,
        "the floating rate",
    );
    check_against_bumping(&text, "cdi 3Y rate=13% notional=1e6");
}

#[test]
fn a_jgb_pays_half_its_coupon_and_accrues_on_365_days() {
    let solved = market("today 2025-09-16\njgb 2027-03-20 coupon=1% 100.2");
    let trade = "jgb 2027-03-20 coupon=1% notional=100";
    assert_eq!(
        flows(&solved, trade).iter().map(|flow| flow.amount).collect::<Vec<_>>(),
        [0.5, 0.5, 0.5, 0.5, 100.0]
    );
    let dirty = value(&solved, trade) * growth(&solved, "jgb", "2025-09-16", "2025-09-17");
    assert_close(dirty, 100.2 + 181.0 / 365.0, 1e-11, "from 20 March to 17 September");
}

#[test]
fn sydney_closes_after_anzac_day_and_aonia_fixes_on_its_state_holidays() {
    let (sydney, rits): (Calendar, Calendar) = ("AUSY".parse().unwrap(), "rits".parse().unwrap());
    for day in ["2026-04-27", "2027-04-26", "2025-08-04", "2025-10-06"].map(iso) {
        assert_eq!(
            (sydney.is_business_day(day), rits.is_business_day(day)),
            (Ok(false), Ok(true)),
            "{day}"
        );
    }
    let solved = market("today 2025-08-05\naonia 1Y 3.5%\nfixing aonia 2025-08-01 3.8%");
    assert_says(
        solved.value(&contract("aonia 1Y start=2025-08-01 rate=3% notional=1")),
        "the fixing of 2025-08-04",
    );
}

#[test]
fn a_like_curve_keeps_its_meaning_under_a_built_in_name() {
    let named = |name: &str| {
        let solved =
            market(&format!("{EURO}curve {name} like=euribor3m\n{name} 1Y 2%\n{name} 5Y 3%"));
        solved.curve(name).unwrap().discount(4.0)
    };
    assert_eq!(named("euribor1m"), named("mine"));
}

#[test]
fn cash_flows_add_up_to_the_value_and_each_is_its_rate_on_its_notional() {
    let solved = market(&format!("{EURO}bund 5Y 2.3%\ncurve x like=estr\nx 1Y 2%"));
    for (instrument, count) in [
        ("euribor6m 2Y spread=5bp side=pay", 6),
        ("euribor3m 1Y basis=euribor6m spread_on=fixed", 7),
        ("estr 18M observation_shift=2", 4),
        ("estr V25 months=1 convexity=1bp", 2),
        ("bund 2027-02-15", 3),
        ("x ON", 2),
    ] {
        let trade = format!("{instrument} rate=3% notional=1e6");
        let listed = flows(&solved, &trade);
        assert!(
            listed.len() == count && listed.is_sorted_by_key(|flow| flow.payment),
            "{listed:?}"
        );
        assert_close(
            listed.iter().map(|flow| flow.value).sum(),
            value(&solved, &trade),
            1e-8,
            &trade,
        );
        for flow in listed {
            let interest = flow.rate.zip(flow.accrual).map(|(rate, accrual)| rate * accrual);
            assert_eq!(interest.is_none(), flow.leg == Leg::Principal);
            assert_close(flow.amount, flow.notional * interest.unwrap_or(1.0), 1e-9, flow);
            assert_eq!(flow.currency, "EUR".parse().ok().filter(|_| instrument != "x ON"));
        }
    }
}

#[test]
fn deltas_run_through_the_new_terms() {
    for trade in [
        "euribor6m 3x9 rate=3% notional=1e8",
        "euribor3m 3Y start=H26 rate=3% notional=1e8/5e7/1e7",
    ] {
        check_against_bumping(&EURO.replace("6bp", "spread_on=fixed 6bp"), trade);
    }
}

#[test]
fn every_key_prints_as_it_is_read() {
    for text in [
        "euribor3m 5Y start=H27 kind=swap basis=estr spread_on=estr month_end=off roll=following stub=long_last observation_shift=2",
        "sofr TN rate=3% spread=0.1% notional=100/80.5 side=sell id=T-17",
    ] {
        assert_eq!(contract(text).to_string(), text);
    }
    let typed =
        contract("sofr 2Y").with_notionals(Notionals::new(&[2.0, 1.0])).with_side(Side::Pay);
    assert_eq!(typed, contract("sofr 2Y Side = PAY notional=2/1"));
}

#[test]
fn a_trade_that_could_be_misread_is_refused() {
    let solved = market(&format!("{EURO}bund 5Y 2.3%\nbbsw3m 1Y 3.5%\ncdi 1Y 14%"));
    for (trade, cause) in [
        ("estr 2Y notional=-1 side=pay", "must not be negative"),
        ("estr 4Y notional=2/1", "2 notionals are given, but the trade has 4 periods"),
        ("estr 2Y notional=530000,265000", "'530000,265000' is not a notional"),
        ("estr 2Y notional=2/1 notional=1", "given twice"),
        ("estr 2Y notional=1 lookback=5", "'lookback=' is not supported"),
        ("estr 2Y notional=1 colour=red", "fx, side, id"),
        ("estr 2030-03-21 start=H27 notional=1", "must end on a third Wednesday"),
        ("euribor6m 3x9 notional=1 side=buy", "can be read two ways"),
        ("euribor6m 2Y notional=1 observation_shift=2", "'observation_shift' does not apply"),
        ("euribor3m 2Y basis=estr spread_on=bund notional=1", "'spread_on=bund' is not accepted"),
        ("euribor3m 2Y basis=bbsw3m notional=1", "is in another currency"),
        ("bund 2027-02-15 coupon=2% notional=1", "differs from its 'coupon='"),
        ("bbsw3m Z25 notional=1", "has no such instrument"),
        ("cdi 2Y frequency=6M notional=1", "'frequency' does not apply"),
    ] {
        let text = format!("{trade} rate=3%");
        assert_says(Contract::parse(&text).and_then(|trade| solved.value(&trade)), cause);
    }
}

#[test]
fn percentages_with_no_sign_are_refused() {
    assert_says(try_market("today 2025-09-15\nsaron 1Y -0.2"), "line 2: '-0.2' is too far below 0");
    assert_says(try_market(&format!("{SOFR}{} 1Y 4%", "x".repeat(30))), "bund, jgb");
    let yen = |rate: &str| {
        format!("today 2025-09-15\ntona 1Y 0.4%\n{}", fixings("tona", CalendarName::Japan, rate))
    };
    assert_says(try_market(&yen("0.227")), "reads as 22.7%, but the curve's short rate is 0.4%");
    assert_says(
        try_market(&format!("{SOFR}fedfunds 1Y basis=sofr 1bp\nfixing fedfunds 2025-09-12 0.2")),
        "line 9: this fixing",
    );

    let mut solved = market(&yen("0.00227"));
    solved.update(&[0.06]).unwrap();
    assert_eq!(
        market(&solved.text().unwrap().to_string()).list(Market::quotes),
        [0.06],
        "its text still loads"
    );
}

#[test]
fn an_update_in_the_wrong_unit_is_refused_and_high_rates_still_tick() {
    let mut solved = market("today 2025-09-15\nsofr Z25 96.35\nsofr 1Y 3.6%");
    assert_says(solved.update(&[96.35, 3.9]), "line 3: the quote moves from 0.036 to 3.9");
    assert_says(
        solved.update(&[3.65, 0.036]),
        "line 2: the quote is 3.65 and must be a future's price",
    );
    let mut high = market("today 2025-09-15\nsonia 1Y 36%");
    high.update(&[0.7]).unwrap();
    assert_says(high.update(&[0.007]), "over tenfold");
}

#[test]
fn a_prepared_trade_depends_on_its_own_curves_alone() {
    let (fixing, text) =
        ("fixing sofr 2025-09-12 4%\n", "sofr 1Y start=2025-09-12 rate=3% notional=1e6");
    let first = market(&format!("{SOFR}fedfunds 1Y 4%\n{fixing}"));
    let mut storage = vec![0; Trade::storage_len(&first, &contract(text)).unwrap()];
    let trade = Trade::prepare(&first, &contract(text), &mut storage).unwrap();
    let with_more = market(&format!("estr 1Y 2%\n{SOFR}{fixing}"));
    assert_close(trade.value(&with_more).unwrap(), value(&first, text), 1e-7, "among other curves");
    let moved = market(&format!("{SOFR}fedfunds 1Y 4%\n{}", fixing.replace("sofr", "fedfunds")));
    assert_eq!(trade.value(&moved).unwrap_err().kind(), ErrorKind::BadMarket);
}

#[test]
fn a_bond_may_settle_today() {
    let solved = market("today 2025-09-15\ncurve bund spot_lag=0\nbund 1Y 4%");
    assert_close(solved.curve("bund").unwrap().discount(1.0), 1.0 / 1.04, 1e-15, "at par");
    assert_close(
        solved.quote(&contract("bund 1Y coupon=0%")).unwrap(),
        100.0 / 1.04,
        1e-13,
        "a price",
    );
}

#[test]
fn a_deposit_of_another_tenor_does_not_take_the_fixing() {
    let solved =
        market(&format!("{EURO}euribor6m 3M kind=deposit 2%\nfixing euribor6m 2025-09-15 2.4%"));
    assert_close(
        value(&solved, "euribor6m 3M kind=deposit rate=2% notional=1"),
        0.0,
        1e-15,
        "at its quote",
    );
    assert_says(
        solved.value(&contract("euribor6m 3M start=2025-09-01 kind=deposit rate=2% notional=1")),
        "no fixing gives its rate",
    );
}

#[test]
fn month_ends_roll_following_at_maturity_too() {
    let listed = flows(&market(SOFR), "sofr 2Y start=2025-10-31 roll=following rate=3% notional=1");
    assert_eq!([listed[0].end, listed[2].end], ["2026-11-02", "2027-11-01"].map(iso));
}
