//! Preparing a portfolio, and asking a market about it.

use super::market::Market;
use super::warnings::{Furthest, Warning};
use crate::error::{Error, check_length};
use crate::market::model::solve::empty;
use crate::market::portfolio::booked::Booked;
use crate::market::portfolio::explain::{self, Explanation};
use crate::market::portfolio::layout::Ledger;
use crate::market::portfolio::stress::{self, WhatIf};
use crate::market::portfolio::text::NamedError;
use crate::market::risk::cash_flows::CashFlow;
use crate::market::risk::exchange::Exchange;
use crate::market::text::currency::Currency;
use crate::math::slices::Numbers;
use crate::storage::in_storage;
use core::fmt::{self, Display, Formatter};

/// Trades whose dates are fixed and whose flows are netted, to be valued and hedged on each tick.
///
/// It is plain words in your storage. It can be valued on any market that has its curves, on the day that it was dealt or later.
/// That is quick on a market that [suits](Self::suits) it. On any other, each trade is worked out again from its text, unless you
/// [renew](Self::renew) it first.
///
/// Each call takes a workspace of [`workspace_len`](Self::workspace_len) words, and changes neither the portfolio nor the market. So
/// threads can share both. It refuses an empty portfolio or market, a buffer of the wrong size, and a market that is earlier than the
/// trades or lacks a curve, a fixing or a spot rate that they need.
///
/// ```
/// use ycurve::{OwnedMarket, OwnedPortfolio};
///
/// let market = OwnedMarket::<Vec<_>>::from_text("today 2025-09-15\nsonia 1Y 4%\nsonia 2Y 3.8%")?;
/// let trades = "sonia 1Y rate=4% notional=1e8\nsonia 2Y rate=3.8% notional=5e7 side=pay";
/// let portfolio = OwnedPortfolio::<Vec<_>>::prepare(&market, trades, None)?;
/// let (mut hedges, mut workspace) = ([0.0; 2], vec![0; portfolio.workspace_len(&market)]);
/// portfolio.hedges(&market, &mut hedges, &mut workspace)?;
/// assert_eq!(hedges.map(f64::round), [-1e8, 5e7]);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[repr(transparent)]
pub struct Portfolio([u64]);

in_storage!(Portfolio);

impl Portfolio {
    /// The words of storage for preparing a text, which has a trade on each line. Trades in several currencies need a `currency`, here or
    /// in the text.
    ///
    /// # Errors
    /// A trade cannot be [valued](Market::value), or the text is past a limit. The error has its [line](Error::line), and
    /// [`error_message`](Self::error_message) adds its `id`.
    pub fn storage_len(
        market: &Market,
        text: &str,
        currency: Option<Currency>,
    ) -> Result<usize, Error> {
        let solved = market.solved()?;
        Booked::new(&solved, text, currency)?.storage_len(&solved)
    }

    /// Prepares a portfolio in `storage`. Afterwards it needs only the first [`used_len`](Self::used_len) words of that.
    ///
    /// # Errors
    /// Those of [`storage_len`](Self::storage_len); or the storage is too short, and [`Error::other`] is the length needed. The
    /// storage is then left with no portfolio.
    pub fn prepare<'s>(
        market: &Market,
        text: &str,
        currency: Option<Currency>,
        storage: &'s mut [u64],
    ) -> Result<&'s Portfolio, Error> {
        let solved = market.solved()?;
        storage.iter_mut().take(1).for_each(|tag| *tag = 0);
        Booked::new(&solved, text, currency)?.prepare(&solved, storage)?;
        Ok(Portfolio::from_storage(storage))
    }

    /// Prepares the same trades, with the same dates, on a later market.
    ///
    /// # Errors
    /// As for [`prepare`](Self::prepare).
    pub fn renew<'s>(
        &self,
        market: &Market,
        storage: &'s mut [u64],
    ) -> Result<&'s Portfolio, Error> {
        self.ledger()?.booked()?.prepare(&market.solved()?, storage)?;
        Ok(Portfolio::from_storage(storage))
    }

    /// An error about a portfolio's text as a sentence, which starts with the `id` of the trade at fault if that has one.
    pub fn error_message(error: Error, text: &str) -> impl Display + '_ {
        NamedError(error, text)
    }

    /// Whether a market is of the day that it was prepared on, with the same conventions, holidays and fixings for its curves.
    pub fn suits(&self, market: &Market) -> bool {
        self.ledger()
            .ok()
            .zip(market.solved().ok())
            .is_some_and(|(ledger, solved)| ledger.numbers_in(&solved.prepared).is_some())
    }

    /// The words that it takes; 0 if it is empty.
    pub fn used_len(&self) -> usize {
        self.ledger().map_or(0, |ledger| ledger.header.words as usize)
    }

    /// The number of trades.
    pub fn trade_count(&self) -> usize {
        self.ledger().map_or(0, |ledger| ledger.ends.len())
    }

    /// That of its values, unless its curves have none.
    pub fn currency(&self) -> Option<Currency> {
        self.ledger().ok()?.header.purses.currency(0)
    }

    /// Its text, with the day of dealing and all else that was left to that day. Store this.
    ///
    /// # Errors
    /// It is empty.
    pub fn text(&self) -> Result<impl Display + '_, Error> {
        self.ledger()?.booked()
    }

    /// The text that it was prepared from, whose lines its errors name.
    pub fn given_text(&self) -> &str {
        self.ledger().and_then(|ledger| ledger.booked()).map_or("", |booked| booked.blotter.text)
    }

    /// The words of workspace for any call on this market but [`explain`](Self::explain); 0 if either is empty.
    pub fn workspace_len(&self, market: &Market) -> usize {
        let both = self.ledger().ok().zip(market.solved().ok());
        both.map_or(0, |(ledger, solved)| {
            stress::workspace_len(&ledger, &solved.prepared.header.counts)
        })
    }

    /// The total value.
    pub fn value(&self, market: &Market, workspace: &mut [u64]) -> Result<f64, Error> {
        self.ledger()?.total(&market.solved()?, workspace)
    }

    /// Writes each trade's value, in the portfolio's currency.
    pub fn values(
        &self,
        market: &Market,
        out: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        let ledger = self.ledger()?;
        check_length("out", out.len(), ledger.ends.len())?;
        ledger.values(&market.solved()?, workspace, out)
    }

    /// Returns the total value, and writes its derivative to each quote, as [`Market::value_risk`] does.
    pub fn value_risk(
        &self,
        market: &Market,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        WhatIf::new(&self.ledger()?, market.words(), workspace)?.0.deltas(deltas)
    }

    /// Shows `visit` the position of each trade, from 0, with each of its payments after today. Their values add up to the total.
    pub fn cash_flows(
        &self,
        market: &Market,
        mut visit: impl FnMut(usize, CashFlow),
    ) -> Result<(), Error> {
        let (booked, solved, mut position) = (self.ledger()?.booked()?, market.solved()?, 0);
        booked.values(&solved, &mut |_| {})?;
        let exchange = Exchange::new(&solved, &booked.purses)?;
        booked.each(&solved, solved.prepared.today(), |resolver| {
            let purse_of = booked.purse_of(resolver)?;
            position += 1;
            solved.cash_flows(
                resolver,
                &|discount| exchange.rates.at(purse_of(discount)),
                &mut |flow| visit(position - 1, flow),
            )
        })
    }

    /// Writes the change in value when each row of `shifts` is added to the quotes and the market is solved again. A row has a shift
    /// for each quote, in its own unit.
    ///
    /// # Errors
    /// Also, a scenario has no solution. The error's [index](Error::index) is its row, and the rows before it have been written.
    pub fn scenarios(
        &self,
        market: &Market,
        shifts: &[f64],
        out: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        WhatIf::new(&self.ledger()?, market.words(), workspace)?.0.scenarios(shifts, out)
    }

    /// Writes the matrix of second derivatives to the quotes. They are central differences of the analytic deltas, with a step of a tenth
    /// of each quote's [tick](Market::tick_sizes).
    pub fn gammas(
        &self,
        market: &Market,
        out: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        let ledger = self.ledger()?;
        let (mut trial, [spare, _]) = WhatIf::new(&ledger, market.words(), workspace)?;
        trial.gammas(out, spare)
    }

    /// Writes the notional of each quote's instrument, at its market rate, that cancels the deltas. A quote that is left out gets 0. Where
    /// several hedges would do, as on a fitted curve, it is that with the least sum of squared notionals.
    pub fn hedges(
        &self,
        market: &Market,
        out: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        let ledger = self.ledger()?;
        let (mut trial, spare) = WhatIf::new(&ledger, market.words(), workspace)?;
        trial.hedges(out, spare)
    }

    /// How unsteady the market's methods make its hedges: the most that any bucket of its ladder changes when one quote moves by half
    /// a [tick](Market::tick_sizes), as a share of the sum of the buckets' sizes.
    pub fn ladder_drift(&self, market: &Market, workspace: &mut [u64]) -> Result<f64, Error> {
        let ledger = self.ledger()?;
        let (mut trial, spare) = WhatIf::new(&ledger, market.words(), workspace)?;
        trial.ladder_drift(spare)
    }

    /// The words of workspace for [`explain`](Self::explain); 0 if any of the three is empty.
    pub fn explain_workspace_len(&self, market: &Market, since: &Market) -> usize {
        let length = || {
            Ok::<_, Error>(explain::workspace_len(
                &self.ledger()?,
                &market.solved()?.prepared,
                &since.solved()?.prepared,
            ))
        };
        length().unwrap_or(0)
    }

    /// Splits the change in value since an earlier market into its causes. `by_quote` gets the delta's part for each of `market`'s quotes.
    ///
    /// # Errors
    /// Also those of [`Market::roll`].
    pub fn explain(
        &self,
        market: &Market,
        since: &Market,
        by_quote: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<Explanation, Error> {
        self.ledger()?.explain(market.words(), &since.solved()?, by_quote, workspace)
    }

    /// As [`Market::trade_warning`], for the trade that runs furthest. There is none unless the market suits the portfolio.
    pub fn warning<'m>(&self, market: &'m Market) -> Option<Warning<'m>> {
        let (ledger, prepared, mut furthest) =
            (self.ledger().ok()?, market.solved().ok()?.prepared, Furthest::default());
        for (span, number) in ledger.spans.iter().zip(ledger.numbers_in(&prepared)?) {
            ledger.times[span.range()]
                .last()
                .into_iter()
                .for_each(|last| furthest.note(&prepared, number, *last));
        }
        furthest.warning(prepared)
    }

    #[inline]
    fn ledger(&self) -> Result<Ledger<'_>, Error> {
        Ledger::of(&self.0).ok_or_else(|| empty("portfolio"))
    }
}

impl fmt::Debug for Portfolio {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "Portfolio({} trades)", self.trade_count())
    }
}
