//! Any text is refused with a message that fits, or gives a market. Any update is
//! refused with nothing changed, or accepted with every quote kept. What the market then prints reads back.
#![no_main]

mod words;

use words::spelt_out;
use ycurve::{Contract, Date, ErrorKind, Market, OwnedMarket, OwnedPortfolio};

const LARGEST: usize = 1 << 20;

fn state(market: &Market) -> (Vec<f64>, Vec<u64>) {
    let mut quotes = vec![0.0; market.quote_count()];
    market.quotes(&mut quotes).unwrap();
    (
        quotes,
        market
            .curve_names()
            .map(|name| market.curve(name).unwrap().discount(0.7).to_bits())
            .collect(),
    )
}

/// What a market prints has the same lines and the same quotes. A tick can reach a solution that a solve from nothing misses.
fn check_reads_back(market: &Market, first_text: &str) {
    let text = market.text().unwrap().to_string();
    assert_eq!(text.lines().count(), first_text.lines().count());
    let mut storage = vec![0; Market::storage_len(&text).unwrap()];
    match Market::from_text(&text, &mut storage) {
        Ok(again) => assert_eq!(state(again).0, state(market).0),
        Err(error) => {
            assert!(error.kind() != ErrorKind::BadMarket && text != first_text, "{error}")
        }
    }
}

/// Each call is refused or gives finite numbers, and a trade is worth the same in a portfolio.
fn check_portfolio(market: &Market, trade: &str, days: u8) -> Result<(), ycurve::Error> {
    let portfolio = OwnedPortfolio::<Vec<_>>::prepare(market, trade, None)?;
    let (mut out, mut work) =
        (vec![0.0; market.quote_count()], vec![0; portfolio.workspace_len(market)]);
    let total = portfolio.value_risk(market, &mut out, &mut work)?;
    if let Ok(alone) = Contract::parse(trade).and_then(|trade| market.value(&trade)) {
        let mut gross = 1e6;
        portfolio.cash_flows(market, |_, flow| gross += flow.value.abs())?;
        assert!((total - alone).abs() <= 1e-6 * gross, "{total} and {alone}");
    }
    if portfolio.hedges(market, &mut out, &mut work).is_ok() {
        assert!(out.iter().all(|hedge| hedge.is_finite()));
    }
    let day = Date::from_serial(market.today().unwrap().serial() + i32::from(days))?;
    let later = OwnedMarket::<Vec<_>>::from_text(&market.roll(day)?.to_string())?;
    let mut work = vec![0; portfolio.explain_workspace_len(&later, market)];
    let parts =
        portfolio.explain(&later, market, &mut vec![0.0; later.quote_count()], &mut work)?;
    assert!(parts.total.is_finite() && parts.rest.is_finite());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(3, |byte| *byte == 0);
    let [lines, trade, moves] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let text = format!("today 2025-09-15\n{}", spelt_out(lines));
    let mut storage = vec![0; Market::storage_len(&text).unwrap_or(0).min(LARGEST)];
    let market = match Market::from_text(&text, &mut storage) {
        Ok(market) => market,
        Err(error) => return assert!(error.to_string().len() < 320),
    };
    for (index, byte) in moves.iter().enumerate().take(6) {
        let before = state(market);
        let mut quotes = before.0.clone();
        quotes[index % before.0.len()] += (f64::from(*byte) - 128.0).powi(5) * 1e-9;
        match market.update(&quotes) {
            Ok(()) => assert_eq!(state(market).0, quotes),
            Err(_) => assert_eq!(state(market), before),
        }
    }
    check_reads_back(market, &text);
    assert!(market.warnings().all(|warning| warning.to_string().starts_with("line ")));
    let (mut deltas, mut workspace) =
        (vec![0.0; market.quote_count()], vec![0; market.workspace_len()]);
    if let Ok(bond) =
        Contract::parse(&spelt_out(trade)).and_then(|bond| market.bond(&bond, Some(99.0)))
    {
        assert!(bond.yield_to_maturity.is_finite() && bond.z_spread.is_finite());
    }
    let trade = format!("{} rate=3% notional=1e6", spelt_out(trade));
    if let Err(error) = check_portfolio(market, &trade, moves.first().copied().unwrap_or(1)) {
        assert!(error.to_string().len() < 320);
    }
    match Contract::parse(&trade)
        .and_then(|trade| market.value_risk(&trade, &mut deltas, &mut workspace))
    {
        Ok(value) => assert!(value.is_finite() && deltas.iter().all(|delta| delta.is_finite())),
        Err(error) => assert!(error.to_string().len() < 320),
    }
});
