//! Portfolios against their own trades one by one, which `trades.rs` holds to QuantLib.

use super::common::market::*;
use super::common::{assert_close, bumped, iso};
use ycurve::{Market, OwnedPortfolio, Portfolio};

const TEXT: &str = "today 2025-09-15\nsofr 1Y 3.6%\nsofr 2Y 3.3%\nsofr 7Y 3.4%\nestr 1Y 1.9%\nestr 7Y 2.2%\n\
    eurusd spot 1.175\neurusd 1Y 200\neurusd 7Y basis=estr -4.5bp\n";
/// Users hold files like this one, so it is never written again.
const STORED: &str = include_str!("../stored/portfolio-1.txt");

fn prepared(market: &Market, text: &str) -> OwnedPortfolio<Vec<u64>> {
    OwnedPortfolio::prepare(market, text, None).unwrap()
}

fn worth(portfolio: &Portfolio, market: &Market) -> f64 {
    portfolio.value(market, &mut vec![u64::MAX; portfolio.workspace_len(market)]).unwrap()
}

#[test]
fn a_portfolio_text_of_format_1_opens_whole() {
    let solved = market(TEXT);
    let (portfolio, mut values) = (prepared(&solved, STORED), [0.0; 5]);
    portfolio.values(&solved, &mut values, &mut vec![0; portfolio.workspace_len(&solved)]).unwrap();
    let [dollar, euro] =
        ["sofr", "eurusd"].map(|name| solved.curve(name).unwrap().discount_on(iso("2025-09-17")));
    for (trade, value) in STORED.lines().skip(2).zip(values) {
        let rate_for_today = if trade.starts_with("estr") { 1.175 * dollar / euro } else { 1.0 };
        assert_close(value, rate_for_today * solved.value(&contract(trade)).unwrap(), 1e-6, trade);
    }
    assert_eq!(portfolio.text().unwrap().to_string(), STORED);
}

#[test]
fn deltas_gammas_and_scenarios_agree_with_moving_the_market() {
    let solved = market(TEXT);
    let (portfolio, quotes, ticks) =
        (prepared(&solved, STORED), solved.list(Market::quotes), solved.list(Market::tick_sizes));
    let (count, mut work) = (quotes.len(), vec![u64::MAX; portfolio.workspace_len(&solved)]);
    let (mut deltas, mut gammas) = (vec![0.0; count], vec![0.0; count * count]);
    let value = portfolio.value_risk(&solved, &mut deltas, &mut work).unwrap();
    portfolio.gammas(&solved, &mut gammas, &mut work).unwrap();
    for (index, tick) in ticks.into_iter().enumerate() {
        let step = 0.1 * tick;
        let [up, down] = [step, -step].map(|by| {
            let (mut moved, mut change) = (solved.clone(), [0.0]);
            moved.update(&bumped(&quotes, index, by)).unwrap();
            portfolio
                .scenarios(&solved, &bumped(&vec![0.0; count], index, by), &mut change, &mut work)
                .unwrap();
            assert_close(change[0], worth(&portfolio, &moved) - value, 1e-4, index);
            change[0]
        });
        assert_close(deltas[index] * step, 0.5 * (up - down), 1e-3, index);
        assert_close(gammas[index * count + index] * step * step, up + down, 1e-3, index);
    }
}

#[test]
fn on_unchanged_forwards_the_carry_is_interest_on_the_value() {
    let earlier = market(SOFR);
    let (portfolio, day) = (prepared(&earlier, "sofr 3Y rate=5% notional=1e8"), iso("2025-10-15"));
    let later = market(&earlier.roll(day).unwrap().to_string());
    let mut work = vec![u64::MAX; portfolio.explain_workspace_len(&later, &earlier)];
    let parts = portfolio
        .explain(&later, &earlier, &mut vec![0.0; later.quote_count()], &mut work)
        .unwrap();
    let then = worth(&portfolio, &earlier);
    assert_close(
        parts.carry,
        then / earlier.curve("sofr").unwrap().discount_on(day) - then,
        1e-5,
        "carry",
    );
    assert_close(
        parts.total,
        worth(&portfolio.renewed(&later).unwrap(), &later) - then,
        1e-5,
        "total",
    );
    assert_close(parts.total, parts.carry + parts.roll_down, 1e-5, "the other parts");
}

#[test]
fn refusals_name_the_trade_the_scenario_or_the_limit() {
    let solved = market(TEXT);
    let refusal = |text: &str| {
        let error = Portfolio::storage_len(&solved, text, None).unwrap_err();
        Portfolio::error_message(error, text).to_string()
    };
    assert!(
        refusal("sofr 1Y rate=3% notional=1\nsofr 1Y rate=3% id=T-9").starts_with("T-9, line 2: ")
    );
    assert!(
        refusal("sofr 1Y rate=3% notional=1\nestr 1Y rate=3% notional=1").contains("usd and eur")
    );
    assert!(refusal(&"x\n".repeat(ycurve::MAX_PORTFOLIO_LINES + 1)).contains("4000000"));
    let (portfolio, mut shifts) = (prepared(&solved, STORED), [0.0; 16]);
    shifts[8 + 5] = -2.0;
    let outcome = portfolio.scenarios(
        &solved,
        &shifts,
        &mut [0.0; 2],
        &mut vec![0; portfolio.workspace_len(&solved)],
    );
    assert_eq!(outcome.unwrap_err().index(), Some(1));
}
