//! Markets, and prepared trades.

use crate::curve::Curve;
use crate::error::{Outcome, Refusal, named};
use pyo3::prelude::*;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use ycurve::{CashFlow, Contract, Date, OwnedMarket};
use ycurve_cells::market::curve_name;
use ycurve_cells::portfolio::figures;

pub(crate) type Owned = OwnedMarket<Vec<u64>>;

/// No call needs the interpreter while it holds the lock, so the two cannot wait on each other.
#[pyclass(frozen, module = "ycurve._core")]
pub(crate) struct Market(RwLock<Owned>);

#[pyclass(frozen, module = "ycurve._core")]
pub(crate) struct Trade(Vec<u64>);

#[derive(FromPyObject)]
enum Number {
    Written(String),
    Plain(f64),
}

impl Market {
    pub(crate) fn read(&self) -> RwLockReadGuard<'_, Owned> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }
}

fn list(
    market: &Owned,
    write: fn(&ycurve::Market, &mut [f64]) -> Result<(), ycurve::Error>,
) -> Outcome<Vec<f64>> {
    let mut out = vec![0.0; market.quote_count()];
    write(market, &mut out)?;
    Ok(out)
}

/// The leg, three dates, the currency and six numbers.
pub(crate) type CashFlowRow = (String, [i32; 3], Option<String>, [Option<f64>; 6]);

pub(crate) fn row_of(flow: &CashFlow) -> CashFlowRow {
    (
        flow.leg.to_string(),
        [flow.start, flow.end, flow.payment].map(|date| date.serial()),
        flow.currency.map(|currency| currency.to_string()),
        [
            Some(flow.notional),
            flow.accrual,
            flow.rate,
            Some(flow.amount),
            Some(flow.discount),
            Some(flow.value),
        ],
    )
}

#[pymethods]
impl Market {
    #[new]
    fn solve(py: Python<'_>, text: &str) -> Outcome<Market> {
        Ok(Market(RwLock::new(py.detach(|| Owned::from_text(text))?)))
    }

    /// Sets the quotes at some positions, or all of them.
    fn update(
        &self,
        py: Python<'_>,
        positions: Option<Vec<usize>>,
        quotes: Vec<f64>,
    ) -> Outcome<()> {
        py.detach(|| {
            let mut market = self.0.write().unwrap_or_else(PoisonError::into_inner);
            let Some(positions) = positions else { return Ok(market.update(&quotes)?) };
            let mut all = list(&market, ycurve::Market::quotes)?;
            for (position, quote) in positions.into_iter().zip(quotes) {
                all.get_mut(position).into_iter().for_each(|slot| *slot = quote);
            }
            Ok(market.update(&all)?)
        })
    }

    /// A curve's name, a copy of it, and the quotes that it is of.
    fn curve(&self, name: Option<&str>) -> Outcome<(String, Curve, Vec<f64>)> {
        let market = self.read();
        let name = curve_name(&market, name)?;
        let curve = market.curve(name).unwrap_or(ycurve::CurveView::from_storage(&[]));
        Ok((name.to_owned(), Curve::of(curve)?, list(&market, ycurve::Market::quotes)?))
    }

    fn curve_names(&self) -> Vec<String> {
        self.read().curve_names().map(str::to_owned).collect()
    }

    fn instruments(&self) -> Outcome<Vec<String>> {
        let market = self.read();
        (0..market.quote_count())
            .map(|position| Ok(market.instrument(position)?.to_string()))
            .collect()
    }

    /// Text as the quote at a position: as a market's text has it, or else as a cell may.
    fn parse_quote(&self, position: usize, text: &str) -> Outcome<f64> {
        let market = self.read();
        let instrument = market.instrument(position)?;
        match named(text, |entry| entry.number()) {
            Ok(number)
                if !text.contains(['%', 'b', 'B']) || instrument.parse_quote("1%").is_ok() =>
            {
                Ok(number)
            }
            _ => Ok(instrument.parse_quote(text)?),
        }
    }

    fn today(&self) -> i32 {
        self.read().today().map_or(0, Date::serial)
    }

    fn tick_sizes(&self) -> Outcome<Vec<f64>> {
        list(&self.read(), ycurve::Market::tick_sizes)
    }

    fn roll(&self, day: i32) -> Outcome<String> {
        Ok(self.read().roll(Date::from_serial(day)?)?.to_string())
    }

    /// Its settlement, and its figures in the order of `ycurve.Bond`.
    fn bond(&self, text: &str, quote: Option<Number>) -> Outcome<(i32, [f64; 7])> {
        let contract = Contract::parse(text)?;
        let quote = match quote {
            Some(Number::Written(word)) => Some(contract.parse_quote(&word)?),
            Some(Number::Plain(number)) => Some(number),
            None => None,
        };
        let bond = self.read().bond(&contract, quote)?;
        Ok((bond.settlement.serial(), figures(bond)))
    }

    fn text(&self) -> Outcome<String> {
        Ok(self.read().text()?.to_string())
    }

    fn quotes(&self) -> Outcome<Vec<f64>> {
        list(&self.read(), ycurve::Market::quotes)
    }

    fn residuals(&self) -> Outcome<Vec<f64>> {
        list(&self.read(), ycurve::Market::residuals)
    }

    fn pillar_times(&self) -> Outcome<Vec<f64>> {
        list(&self.read(), ycurve::Market::pillar_times)
    }

    fn warnings(&self) -> Vec<String> {
        self.read().warnings().map(|warning| warning.to_string()).collect()
    }

    fn jacobian(&self) -> Outcome<Vec<f64>> {
        let market = self.read();
        let mut out = vec![0.0; market.quote_count().pow(2)];
        market.jacobian(&mut out, &mut vec![0; market.workspace_len()])?;
        Ok(out)
    }

    fn meeting_jumps(&self, name: Option<&str>) -> Outcome<Vec<(i32, f64)>> {
        let market = self.read();
        Ok(market
            .meeting_jumps(curve_name(&market, name)?)?
            .map(|(date, jump)| (date.serial(), jump))
            .collect())
    }

    fn quote(&self, instrument: &str) -> Outcome<f64> {
        Ok(self.read().quote(&Contract::parse(instrument)?)?)
    }

    /// Also returns any warning about it.
    fn trade(&self, text: &str) -> Outcome<(Trade, Option<String>)> {
        let (market, contract) = (self.read(), Contract::parse(text)?);
        let named = |error| Refusal::of_trade(error, contract.id);
        let mut storage = vec![0; ycurve::Trade::storage_len(&market, &contract).map_err(named)?];
        ycurve::Trade::prepare(&market, &contract, &mut storage)?;
        Ok((Trade(storage), market.trade_warning(&contract)?.map(|warning| warning.to_string())))
    }

    fn cash_flows(&self, text: &str) -> Outcome<Vec<CashFlowRow>> {
        let (contract, mut rows) = (Contract::parse(text)?, Vec::new());
        let listed = self.read().cash_flows(&contract, |flow| rows.push(row_of(&flow)));
        listed.map_err(|error| Refusal::of_trade(error, contract.id))?;
        Ok(rows)
    }
}

#[pymethods]
impl Trade {
    fn value(&self, market: &Market) -> Outcome<f64> {
        Ok(ycurve::Trade::from_storage(&self.0).value(&market.read())?)
    }

    fn deltas(&self, market: &Market) -> Outcome<Vec<f64>> {
        let market = market.read();
        let (mut deltas, mut workspace) =
            (vec![0.0; market.quote_count()], vec![0; market.workspace_len()]);
        ycurve::Trade::from_storage(&self.0).value_risk(&market, &mut deltas, &mut workspace)?;
        Ok(deltas)
    }
}
