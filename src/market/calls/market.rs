//! Building and updating a market, and asking it about a contract.

use crate::curve::CurveView;
use crate::dates::Date;
use crate::error::Error;
use crate::market::build::passes::{build_in, with_checked};
use crate::market::conventions::definition::find_curve;
use crate::market::model::layout::TAG;
use crate::market::model::solve::{self, empty};
use crate::market::model::solved::Solved;
use crate::market::portfolio::roll::Rolled;
use crate::market::risk::bonds::Bond;
use crate::market::risk::cash_flows::CashFlow;
use crate::market::risk::deltas::Deltas;
use crate::market::risk::exchange::{Exchange, Purses};
use crate::market::risk::value::Denomination;
use crate::market::text::contract::Contract;
use crate::market::text::line::Line;
use crate::market::text::source::Source;
use crate::math::slices::Numbers;
use crate::storage::in_storage;

/// Curves that reprice a set of quotes, and follow them as they move.
///
/// It is plain words in your storage, so a copy of those is a copy of the market.
///
/// ```
/// use ycurve::{Contract, Market};
///
/// let text = "today 2025-09-15\nsofr 1Y 3.6%\nsofr 5Y 3.3%";
/// let mut storage = vec![0; Market::storage_len(text)?];
/// let market = Market::from_text(text, &mut storage)?;
/// market.update(&[0.0361, 0.0332])?;
///
/// let swap = Contract::parse("sofr 4Y rate=3.5% notional=1e8")?;
/// let (mut deltas, mut workspace) = ([0.0; 2], vec![0; market.workspace_len()]);
/// let value = market.value_risk(&swap, &mut deltas, &mut workspace)?;
/// assert!(value > 0.0 && deltas[1] < 0.0);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[repr(transparent)]
pub struct Market([u64]);

in_storage!(Market, mut);

impl Market {
    /// The words of storage that a market's text needs.
    ///
    /// # Errors
    /// The text cannot be read, its lines do not go together, or it is past a limit. The error names the
    /// [line](Error::line) and the word at fault.
    pub fn storage_len(text: &str) -> Result<usize, Error> {
        Market::storage_len_of(Source::Text(text))
    }

    /// Reads a market's text and solves it, in `storage`.
    ///
    /// # Errors
    /// Those of [`storage_len`](Self::storage_len), or the storage is too short; it is then untouched. Or there is
    /// no solution, and the storage is left with an empty market.
    pub fn from_text<'s>(text: &str, storage: &'s mut [u64]) -> Result<&'s mut Market, Error> {
        Market::build(Source::Text(text), storage)
    }

    /// As [`storage_len`](Self::storage_len), for typed lines.
    ///
    /// # Errors
    /// The same. The first line is line 1.
    pub fn storage_len_of_lines(lines: &[Line<'_>]) -> Result<usize, Error> {
        Market::storage_len_of(Source::Lines(lines))
    }

    /// As [`from_text`](Self::from_text), for typed lines.
    ///
    /// # Errors
    /// The same.
    pub fn from_lines<'s>(
        lines: &[Line<'_>],
        storage: &'s mut [u64],
    ) -> Result<&'s mut Market, Error> {
        Market::build(Source::Lines(lines), storage)
    }

    /// Solves again for new quotes, in the order of their lines: decimals, or prices per 100.
    ///
    /// # Errors
    /// The market is empty; there is not one number for each quote that the text would accept; a rate moves by over 25
    /// points and over tenfold; or there is no solution. A refusal leaves the market as it was.
    pub fn update(&mut self, quotes: &[f64]) -> Result<(), Error> {
        if self.0.first() == Some(&TAG) {
            solve::update(&mut self.0, quotes)
        } else {
            Err(empty("market"))
        }
    }

    /// A curve, by its name in any letter case. It is dated, on ACT/365F.
    pub fn curve(&self, name: &str) -> Option<&CurveView> {
        let solved = self.solved().ok()?;
        Some(solved.whole(find_curve(solved.prepared.definitions, name).ok()?))
    }

    /// The par rate or the price that the curves imply for an instrument. A trade's rate and notional are not used.
    ///
    /// # Errors
    /// The market is empty or lacks a curve or a fixing; or the instrument has ended, or does not suit its curve.
    pub fn quote(&self, contract: &Contract<'_>) -> Result<f64, Error> {
        self.solved()?.quote(contract)
    }

    /// Today's value of what a trade pays after today. One that has ended is worth 0.
    ///
    /// # Errors
    /// The market is empty or lacks a curve or a fixing; or the trade lacks its rate or its notional, or does not suit its curve.
    pub fn value(&self, trade: &Contract<'_>) -> Result<f64, Error> {
        let solved = self.solved()?;
        solved.with_exposure(trade, |exposure| solved.total(exposure))
    }

    /// Shows `visit` each payment of a trade after today, in the order of their dates. Their values add up to the trade's.
    ///
    /// ```
    /// use ycurve::{Contract, Leg, OwnedMarket};
    ///
    /// let market = OwnedMarket::<Vec<_>>::from_text("today 2025-09-15\nsonia 1Y 4%")?;
    /// let mut flows = Vec::new();
    /// market.cash_flows(&Contract::parse("sonia 1Y rate=5% notional=100")?, |flow| flows.push(flow))?;
    /// assert_eq!((flows[0].leg, flows[0].amount), (Leg::Fixed, 5.0));
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`value`](Self::value), or it is on your own periods, which have no dates. Nothing is then shown.
    pub fn cash_flows(
        &self,
        trade: &Contract<'_>,
        mut visit: impl FnMut(CashFlow),
    ) -> Result<(), Error> {
        self.value(trade)?;
        let solved = self.solved()?;
        solved.with_new_trade(trade, |resolver| {
            let denomination = Denomination::of(resolver);
            let mut purses = Purses::valued_in(denomination.own);
            let (purse_of, exchange) =
                (denomination.sort_into(&mut purses)?, Exchange::new(&solved, &purses)?);
            solved.cash_flows(
                resolver,
                &|discount| exchange.rates.at(purse_of(discount)),
                &mut visit,
            )
        })
    }

    /// Returns the value, and writes its derivative to each quote, through every curve. The deltas are in
    /// the order of the quotes' lines, and per unit of each. The workspace has [`workspace_len`](Self::workspace_len) words.
    ///
    /// # Errors
    /// Those of [`value`](Self::value), or a buffer has the wrong size. `deltas` is then untouched.
    pub fn value_risk(
        &self,
        trade: &Contract<'_>,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let solved = self.solved()?;
        solved.with_exposure(trade, |exposure| {
            Deltas::with(&self.0, workspace, |work| work.of(exposure, deltas))
        })
    }

    /// A bond's prices, yield, duration and z-spread, at a quote or else at its curve's price. The quote is a clean price, unless the bond
    /// has `quote=yield` or `quote=discount`.
    ///
    /// ```
    /// use ycurve::{Contract, OwnedMarket};
    ///
    /// let market = OwnedMarket::<Vec<_>>::from_text("today 2025-08-14\nsofr 5Y 3.3%")?;
    /// let bond = market.bond(&Contract::parse("treasury 2030-08-15 coupon=4% discount=sofr")?, Some(100.0))?;
    /// assert!((bond.yield_to_maturity - 0.04).abs() < 1e-15 && bond.z_spread > 0.0);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`quote`](Self::quote); it is no bond; or no yield or no z-spread gives its price.
    pub fn bond(&self, bond: &Contract<'_>, quote: Option<f64>) -> Result<Bond, Error> {
        self.solved()?.bond(bond, quote)
    }

    /// The text of the market on a later day, with the same quotes. The fixings in between are those that its curves imply, and what
    /// has ended is dropped. [`OwnedMarket::rolled`](crate::OwnedMarket::rolled) solves it too.
    ///
    /// # Errors
    /// Those of [`text`](Self::text); or the day is before today, or off a curve.
    pub fn roll(&self, day: Date) -> Result<impl core::fmt::Display + '_, Error> {
        Rolled::new(self.solved()?, day, None)
    }

    /// The words of workspace for deltas and the Jacobian; 0 if the market is empty.
    pub fn workspace_len(&self) -> usize {
        self.solved().map_or(0, |solved| solved.prepared.header.counts.workspace_len())
    }

    fn storage_len_of(source: Source<'_>) -> Result<usize, Error> {
        with_checked(source, |checked| Ok(checked.counts.words()))
    }

    fn build<'s>(source: Source<'_>, storage: &'s mut [u64]) -> Result<&'s mut Market, Error> {
        build_in(source, |_| storage).map(Market::from_storage_mut)
    }

    #[inline]
    pub(crate) fn solved(&self) -> Result<Solved<'_>, Error> {
        Solved::take(&mut &self.0).ok_or_else(|| empty("market"))
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }
}

impl core::fmt::Debug for Market {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(
            f,
            "Market({} quotes)",
            self.solved().map_or(0, |solved| solved.prepared.equations.len())
        )
    }
}
