//! From trades as people write them to a portfolio, and its results as lists of figures.

use crate::list::Notation;
use crate::market::instrument;
use ycurve::{Bond, Contract, Currency, Error, Explanation, Market, OwnedPortfolio, Portfolio};

/// A portfolio on the heap.
pub type HeldPortfolio = OwnedPortfolio<Vec<u64>>;

/// The library's error about a portfolio, and its sentence with the `id` of the trade at fault.
pub struct NamedRefusal(pub Error, pub String);

impl NamedRefusal {
    /// For an error from any call on the portfolio that has this text.
    pub fn new(error: Error, text: &str) -> NamedRefusal {
        NamedRefusal(error, Portfolio::error_message(error, text).to_string())
    }
}

/// Prepares a text with a trade on each line. A line that the library cannot read is read as a cell would be.
pub fn prepare(
    market: &Market,
    text: &str,
    currency: Option<Currency>,
) -> Result<HeldPortfolio, NamedRefusal> {
    match HeldPortfolio::prepare(market, text, currency) {
        Err(error) if error.line().is_some() => {
            let text: String = text
                .lines()
                .flat_map(|line| line.split('\r'))
                .map(|line| in_form(market, line) + "\n")
                .collect();
            HeldPortfolio::prepare(market, &text, currency)
                .map_err(|error| NamedRefusal::new(error, &text))
        }
        prepared => prepared.map_err(|error| NamedRefusal::new(error, text)),
    }
}

/// With one curve, a trade may start at its tenor.
fn in_form(market: &Market, line: &str) -> String {
    let trade = line.split('#').next().unwrap_or("").trim();
    if !trade.contains('=') || Contract::parse(trade).is_ok() {
        return line.to_owned();
    }
    let whole = match market.curve_names().collect::<Vec<_>>()[..] {
        [name] if trade.starts_with(|first: char| first.is_ascii_digit()) => {
            format!("{name} {trade}")
        }
        _ => trade.to_owned(),
    };
    instrument(&whole, Notation::default()).unwrap_or(whole)
}

/// The labels of what [`explain`] gives.
pub const EXPLANATION: &str = "cash total carry roll_down fixings delta gamma rest";

/// The parts of a change in value, and the delta's part for each quote.
///
/// # Errors
/// Those of [`Portfolio::explain`].
pub fn explain(
    portfolio: &Portfolio,
    market: &Market,
    since: &Market,
) -> Result<([f64; 8], Vec<f64>), Error> {
    let mut by_quote = vec![0.0; market.quote_count()];
    let mut workspace = vec![0; portfolio.explain_workspace_len(market, since)];
    let parts = portfolio.explain(market, since, &mut by_quote, &mut workspace)?;
    let Explanation { cash, total, carry, roll_down, fixings, delta, gamma, rest, .. } = parts;
    Ok(([cash, total, carry, roll_down, fixings, delta, gamma, rest], by_quote))
}

/// The labels of a bond's settlement, and then of its [`figures`].
pub const BOND: &str =
    "settlement clean accrued dirty yield_to_maturity modified_duration convexity z_spread";

/// A bond's prices, yield and risk.
pub fn figures(bond: Bond) -> [f64; 7] {
    let Bond { clean, accrued, dirty, .. } = bond;
    let Bond { yield_to_maturity, modified_duration, convexity, z_spread, .. } = bond;
    [clean, accrued, dirty, yield_to_maturity, modified_duration, convexity, z_spread]
}
