//! Portfolios.

use crate::error::Outcome;
use crate::market::{CashFlowRow, Market, Owned, row_of};
use crate::query::{Doubles, slice};
use numpy::PyArray1;
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};
use ycurve::Error;
use ycurve_cells::portfolio::{HeldPortfolio, NamedRefusal, explain, prepare};

/// A thread is not worth starting for fewer scenarios.
const LEAST_SHARE: usize = 32;

#[pyclass(frozen, module = "ycurve._core")]
pub(crate) struct Portfolio {
    dealt: Arc<HeldPortfolio>,
    /// As it was last prepared again, for a market that does not suit the first.
    renewed: Mutex<Arc<HeldPortfolio>>,
}

impl Portfolio {
    fn suited_to(&self, market: &Owned) -> Result<Arc<HeldPortfolio>, Error> {
        if self.dealt.suits(market) {
            return Ok(self.dealt.clone());
        }
        let mut renewed = self.renewed.lock().unwrap_or_else(PoisonError::into_inner);
        if !renewed.suits(market) {
            *renewed = Arc::new(self.dealt.renewed(market)?);
        }
        Ok(renewed.clone())
    }

    fn named<T>(&self, result: Result<T, Error>) -> Outcome<T> {
        Ok(result.map_err(|error| NamedRefusal::new(error, self.dealt.given_text()))?)
    }

    /// Asks a question with a workspace, and without the interpreter.
    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        market: &Market,
        question: impl FnOnce(&ycurve::Portfolio, &ycurve::Market, &mut [u64]) -> Result<T, Error>
        + Send,
    ) -> Outcome<T> {
        self.named(py.detach(|| {
            let market = market.read();
            let portfolio = self.suited_to(&market)?;
            question(&portfolio, &market, &mut vec![0; portfolio.workspace_len(&market)])
        }))
    }
}

fn written<T>(
    length: usize,
    write: impl FnOnce(&mut [f64]) -> Result<T, Error>,
) -> Result<Vec<f64>, Error> {
    let mut out = vec![0.0; length];
    write(&mut out).map(|_| out)
}

/// Whether every scenario was solved.
fn share_scenarios(
    portfolio: &ycurve::Portfolio,
    market: &ycurve::Market,
    shifts: &[f64],
    out: &mut [f64],
    threads: usize,
) -> bool {
    let rows = out.len().div_ceil(threads);
    std::thread::scope(|scope| {
        let start = |(shifts, out)| {
            let work = move || {
                portfolio
                    .scenarios(market, shifts, out, &mut vec![0; portfolio.workspace_len(market)])
                    .is_ok()
            };
            std::thread::Builder::new().spawn_scoped(scope, work)
        };
        let started: Vec<_> = shifts
            .chunks(rows * market.quote_count())
            .zip(out.chunks_mut(rows))
            .map(start)
            .collect();
        started.into_iter().all(|thread| thread.is_ok_and(|thread| thread.join().unwrap_or(false)))
    })
}

#[pymethods]
impl Portfolio {
    #[new]
    fn prepare(
        py: Python<'_>,
        market: &Market,
        text: &str,
        currency: Option<&str>,
    ) -> Outcome<Portfolio> {
        let currency = currency.map(str::parse).transpose()?;
        let dealt = Arc::new(py.detach(|| prepare(&market.read(), text, currency))?);
        Ok(Portfolio { renewed: Mutex::new(dealt.clone()), dealt })
    }

    fn __len__(&self) -> usize {
        self.dealt.trade_count()
    }

    fn text(&self) -> Outcome<String> {
        Ok(self.dealt.text()?.to_string())
    }

    fn currency(&self) -> Option<String> {
        self.dealt.currency().map(|currency| currency.to_string())
    }

    fn size(&self) -> usize {
        8 * self.dealt.used_len()
    }

    fn warning(&self, market: &Market) -> Option<String> {
        self.dealt.warning(&market.read()).map(|warning| warning.to_string())
    }

    fn value(&self, py: Python<'_>, market: &Market) -> Outcome<f64> {
        self.ask(py, market, |portfolio, market, work| portfolio.value(market, work))
    }

    fn values<'py>(&self, py: Python<'py>, market: &Market) -> Outcome<Bound<'py, PyArray1<f64>>> {
        let values = self.ask(py, market, |portfolio, market, work| {
            written(portfolio.trade_count(), |out| portfolio.values(market, out, work))
        })?;
        Ok(PyArray1::from_vec(py, values))
    }

    fn deltas(&self, py: Python<'_>, market: &Market) -> Outcome<Vec<f64>> {
        self.ask(py, market, |portfolio, market, work| {
            written(market.quote_count(), |out| portfolio.value_risk(market, out, work))
        })
    }

    fn gammas(&self, py: Python<'_>, market: &Market) -> Outcome<Vec<f64>> {
        self.ask(py, market, |portfolio, market, work| {
            written(market.quote_count().pow(2), |out| portfolio.gammas(market, out, work))
        })
    }

    fn hedges(&self, py: Python<'_>, market: &Market) -> Outcome<Vec<f64>> {
        self.ask(py, market, |portfolio, market, work| {
            written(market.quote_count(), |out| portfolio.hedges(market, out, work))
        })
    }

    fn ladder_drift(&self, py: Python<'_>, market: &Market) -> Outcome<f64> {
        self.ask(py, market, |portfolio, market, work| portfolio.ladder_drift(market, work))
    }

    fn scenarios<'py>(
        &self,
        py: Python<'py>,
        market: &Market,
        shifts: Doubles<'py>,
        threads: usize,
    ) -> Outcome<Bound<'py, PyArray1<f64>>> {
        let shifts = slice(&shifts)?;
        let changes = self.ask(py, market, |portfolio, market, work| {
            written(shifts.len() / market.quote_count(), |out| {
                let threads = threads.min(out.len() / LEAST_SHARE);
                if threads > 1 && share_scenarios(portfolio, market, shifts, out, threads) {
                    return Ok(());
                }
                // After a failure, this finds the first row at fault.
                portfolio.scenarios(market, shifts, out, work)
            })
        })?;
        Ok(PyArray1::from_vec(py, changes))
    }

    /// The position of each flow's trade, and the flows.
    fn cash_flows(
        &self,
        py: Python<'_>,
        market: &Market,
    ) -> Outcome<(Vec<usize>, Vec<CashFlowRow>)> {
        self.ask(py, market, |portfolio, market, _| {
            let mut rows = (Vec::new(), Vec::new());
            portfolio.cash_flows(market, |trade, flow| rows.extend([(trade, row_of(&flow))]))?;
            Ok(rows)
        })
    }

    /// The parts in the order of `ycurve.Explanation`, and the delta's part by quote.
    fn explain(
        &self,
        py: Python<'_>,
        market: &Market,
        since: &Market,
    ) -> Outcome<([f64; 8], Vec<f64>)> {
        // A copy, so that no thread waits for one market while it holds another.
        let since = since.read().clone();
        self.ask(py, market, |portfolio, market, _| explain(portfolio, market, &since))
    }
}
