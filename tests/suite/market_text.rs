//! Reading and writing a market's text, and refusing a bad one.

use super::common::market::*;
use super::common::*;
use ycurve::{
    Contract, Conventions, CurveLine, DayCount, ErrorKind, Line, Market, Start, Tenor, Term, Turn,
};

#[test]
fn text_is_read_as_people_type_it() {
    let tidy = market(&format!(
        "curve sofr cubic ends=not_a_knot pillar=payment\n{SOFR}sofr 7Y frequency=6M -0.1%"
    ));
    let untidy = "\u{feff}# close\r\n\r\nSOFR\t5y\u{a0}3.3 %#mid\rsofr 7Y Frequency = Semi-Annual \u{2212}10bp\nsofr 24M 0.033\n sofr 1Y 360 BP
        Sofr 6M +3.85%\nsofr 3M 4.02e0%\nsofr 1M 4.14%\nCurve SOFR Pillar = Payment Cubic ends = not a knot\nTODAY 2025-09-15";
    assert!(
        market(untidy).curve("Sofr").unwrap().pillars().eq(tidy.curve("sofr").unwrap().pillars())
    );
}

#[test]
fn the_text_comes_back_with_the_current_quotes() {
    let mut solved = market(
        "today 2025-09-15 # close\r\nsofr Z25 96.2 convexity=1bp\r\nsofr 2Y 330bp\r\nsofr 5Y 3.3 % # mid",
    );
    solved.update(&[96.25, 0.033, 0.0345]).unwrap();
    let expected = "today 2025-09-15 # close\r\nsofr Z25 96.25 convexity=1bp\r\nsofr 2Y 330bp\r\nsofr 5Y 3.45% # mid";
    assert_eq!(solved.text().unwrap().to_string(), expected);
    assert_eq!(solved.instrument(0).unwrap().to_string(), "sofr Z25 convexity=0.01%");
    assert_eq!(
        solved.instrument(3).unwrap_err().to_string(),
        "there is no such quote; the market has 3"
    );
    assert!(solved.curve_names().eq(["sofr"]));
}

#[test]
fn typed_lines_are_the_twins_of_the_text() {
    let (meetings, holidays) = ([iso("2025-10-30")], [iso("2025-09-16")]);
    let conventions = Conventions::default()
        .with_calendar("Toronto + UK")
        .with_day_count(DayCount::Act365F)
        .with_spot_lag(1);
    let swap = |years| Contract::new("corra", Term::Tenor(Tenor::Years(years)));
    let lines = [
        Line::Today(iso("2025-09-15")),
        Line::Curve(
            CurveLine::new("corra", options("pchip"))
                .with_like("sofr")
                .with_conventions(conventions),
        ),
        Line::Meetings("corra", &meetings),
        Line::Holidays("corra", &holidays),
        Line::Fixing("corra", iso("2025-09-12"), 0.0275),
        Line::Turn(
            "corra",
            Turn { start: iso("2025-12-31"), end: iso("2026-01-02"), spike: 0.001 },
        ),
        Line::Quote(Contract::new("corra", Term::Overnight), 0.027),
        Line::Quote(swap(1).with_start(Start::On(iso("2025-09-12"))), 0.025),
        Line::Quote(swap(5), 0.026),
    ];
    let mut storage = vec![0; Market::storage_len_of_lines(&lines).unwrap()];
    let typed = Market::from_lines(&lines, &mut storage).unwrap();
    let reread = market(&typed.text().unwrap().to_string());
    assert!(typed.curve("corra").unwrap().pillars().eq(reread.curve("corra").unwrap().pillars()));
    assert_eq!(
        reread.list(Market::pillar_times)[0],
        2.0 / 365.0,
        "the holiday lengthens the night"
    );
}

#[test]
fn a_refusal_names_its_line_and_leaves_the_storage_alone() {
    let mut kept = market(SOFR);
    kept.0.resize(100_000, 7);
    let before = kept.0.clone();
    for (extra, cause) in [
        ("sofr 10Y 3.6", "'3.6' is too large for a decimal rate; write 3.6%"),
        ("sofr 10Y 3,6%", "'3,6%' is not a rate"),
        ("sofr 10Y nan", "'nan' is not a rate"),
        ("sofer 10Y 3.6%", "unknown name 'sofer'"),
        ("sofr 10Y", "the line lacks a quote"),
        ("sofr", "the line lacks a tenor or a date"),
        ("curve", "the line lacks a curve's name"),
        ("sofr 60M 3.4%", "has its pillar on 2030-09-17, as line 7 does"),
        (
            "sofr 5Y5Y 3.6%",
            "'5Y5Y' means a forward start; write the term and then the start, as in '5Y start=5Y'",
        ),
        ("sofr 10Y 3.6% 3.7%", "'3.7%' is one word too many"),
        ("sofr 10Y colour=red 3.6%", "unknown key 'colour'"),
        ("sofr 10Y coupon=4% 99", "the key 'coupon' does not apply"),
        ("sofr 10Y rate=4% 3.6%", "the key 'rate' does not apply"),
        ("sofr 10Y start=1Y start=2Y 3.6%", "the key 'start' is given twice"),
        ("sofr 10Y spot_lag=99 3.6%", "'99' is not a number of business days"),
        ("sofr 10Y frequency=0M 3.6%", "'0M' is not a frequency"),
        ("sofr 10Y day_count=ACT/ACT 3.6%", "unknown day count 'ACT/ACT'"),
        ("sofr 90Y 3.6%", "2115-09-17 is outside the calendar's years"),
        ("sofr 2025-02-30 3.6%", "2025-02-30 is not a date"),
        ("sofr 2025-01-15 start=2024-01-15 3.6%", "has ended"),
        ("sofr 2025-09-16 3.6%", "2025-09-16 is not after 2025-09-17"),
        ("sofr 3x6 3.6%", "'sofr' has no such instrument"),
        ("euribor6m 3x6 2%", "'euribor6m' has no such instrument"),
        ("sofr Z25 3.6", "'3.6' is not a price"),
        ("sofr A25 96", "'A25' is not a futures code"),
        ("sofr Z25 months=2 96", "'months=2' is not accepted"),
        ("sofr U25 months=1 95.8", "it needs the fixing of 2025-08-29"),
        ("euribor3m 5Y basis=euribor6m 5bp", "no quotes for the curve 'euribor6m'"),
        ("sofr 9Y basis=sofr 5bp", "'basis=sofr' must name another index"),
        ("today 2025-09-16", "'today' is given on line 1 too"),
        ("curve sofr cubik", "unknown method 'cubik'"),
        ("curve sofr input=zero", "it takes no input="),
        ("curve sofr over=sofr", "makes a curve a spread over itself"),
        ("curve sofr discount=estr", "no quotes for the curve 'estr'"),
        ("curve corra like=libor", "'like=libor' is not accepted; like takes sofr, fedfunds"),
        ("curve 9lives like=sofr", "'9lives' is not a curve's name"),
        ("fixing sofr 2025-09-16 4%", "the fixing of 2025-09-16 is after today"),
        ("meetings sofr 2025-10-30 soon", "'soon' is not a date"),
        ("turn sofr 2026-01-02 2025-12-31 5bp", "must end after it starts"),
        ("holidays sofr 1999-01-01", "outside the calendar's years"),
    ] {
        let error = Market::from_text(&format!("{SOFR}{extra}"), &mut kept.0).unwrap_err();
        let message = error.to_string();
        assert!(
            error.line() == Some(8) && message.starts_with("line 8: ") && message.contains(cause),
            "{extra}: {message}"
        );
        assert!(kept.0 == before && message.len() < 320, "{extra}");
    }
}

#[test]
fn lines_that_clash_are_both_named() {
    let cause = |extra: &str| try_market(&format!("{SOFR}{extra}")).unwrap_err().to_string();
    assert_eq!(
        cause("fixing sofr 2025-09-12 4%\nfixing sofr 2025-09-12 4.1%"),
        "line 9: 'fixing 2025-09-12' is given on line 8 too"
    );
    assert_eq!(cause("curve sofr\ncurve SOFR cubic"), "line 9: 'SOFR' is given on line 8 too");
    assert_eq!(
        cause("turn sofr 2025-12-31 2026-01-02 5bp\nturn sofr 2026-01-01 2026-01-05 5bp"),
        "line 9: this turn of 'sofr' overlaps that on line 8"
    );
    market(&format!("{SOFR}fixing sofr 2025-09-12 4%\nfixing sofr 2025-09-12 400bp"));
    assert_refused(
        try_market("sofr 1Y 4%"),
        ErrorKind::BadMarket,
        "a market needs a line such as 'today 2025-09-15'",
    );
    assert_refused(
        try_market("today 2025-09-15"),
        ErrorKind::BadMarket,
        "a market needs a quote, such as 'sofr 5Y 3.3%'",
    );
}

#[test]
fn a_text_with_no_solution_leaves_the_market_empty() {
    for (extra, kind, line) in [
        ("sofr 10Y 36%", ErrorKind::NoSolution, 8),
        ("curve sofr right=error", ErrorKind::OutOfRange, 8),
        ("meetings sofr 2025-10-02\nsofr 2W 40%", ErrorKind::JumpTooLarge, 2),
    ] {
        let text = format!("{SOFR}{extra}");
        let mut kept = market(SOFR);
        kept.0.resize(Market::storage_len(&text).unwrap(), 0);
        let error = Market::from_text(&text, &mut kept.0).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, Some(line)), "{error}");
        assert!(
            kept.curve("sofr").is_none()
                && kept.update(&[]).unwrap_err().kind() == ErrorKind::EmptyMarket
        );
    }
    let error = market(SOFR).update(&[4.14, 4.02, 3.85, 3.6, 3.3, 5.3]).unwrap_err();
    assert!(error.to_string().contains("if the quotes are percentages"), "{error}");
}

#[test]
fn a_bad_trade_is_refused_with_its_cause() {
    let solved = market(&format!("curve sofr right=error payment_lag=0\n{SOFR}"));
    let cause = |text: &str| {
        Contract::parse(text).and_then(|trade| solved.value(&trade)).unwrap_err().to_string()
    };
    assert_eq!(cause("sofr 2Y rate=3%"), "a trade needs 'notional='");
    assert_eq!(cause("sofr 2Y notional=1"), "a trade needs 'rate='");
    assert_eq!(cause("sofr 2Y 3%"), "'3%' is one word too many");
    assert_eq!(
        cause("estr 2Y rate=3% notional=1"),
        "the market has no quotes for the curve 'estr'"
    );
    assert!(cause("sofr 9Y rate=3% notional=1").contains("beyond the curve's closed end"));
    assert!(
        cause("sofr 2Y start=2025-09-11 rate=3% notional=1")
            .starts_with("it needs the fixing of 2025-09-11")
    );
    assert_eq!(solved.value(&contract("sofr 1Y start=2020-01-15 rate=3% notional=1")), Ok(0.0));
}

#[test]
fn the_limits_are_reached_and_then_refused() {
    let mut text = String::from("today 2025-09-15\n");
    for curve in 0..16 {
        text += &format!("curve c{curve} like=sonia\n");
        text.extend((1..=32).map(|months| format!("c{curve} {months}M 4%\n")));
        text.extend(
            (1..=1300).map(|days| {
                format!("fixing c{curve} {} 4%\n", of_serial(45915.0 - f64::from(days)))
            }),
        );
    }
    assert_eq!(market(&text).quote_count(), 512);
    let cause =
        |extra: String| Market::storage_len(&format!("{text}{extra}")).unwrap_err().to_string();
    assert!(cause("sofr 1Y 4%".into()).ends_with("17 curves are more than the limit of 16"));
    assert!(
        cause("c0 9Y 4%\n".repeat(489)).ends_with("1001 quotes are more than the limit of 1000")
    );
    assert!(
        cause("c0 7000Y calendar=weekends frequency=1D 4%".into())
            .ends_with("cash flows are more than the limit of 500000")
    );
}
