//! Trades: an instrument with a rate and a notional.

use super::convention::Family;
use super::fault::Fault;
use super::layout::Parts;
use super::line::{Contract, Term};
use super::prepare::Indices;
use super::{Market, empty};
use crate::curve::layout::{take, words_of};
use crate::error::{Error, check_room};
use crate::solver::flow::{Emit, Flow, Sums};
use bytemuck::{Pod, Zeroable};

/// Marks a prepared trade. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"yctrde\x00\x01");

/// Its flows follow.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    tag: u64,
    pub(crate) words: u32,
    flows: u32,
    market: u64,
    weights: Sums,
}

/// A trade whose dates and fixings have been worked out once, to be valued on each tick.
///
/// It is plain words in your storage. It suits the market that it was prepared on, and any other with
/// the same date, conventions, holidays and fixings, and the same curves in the same order.
///
/// ```
/// use ycurve::{Contract, Market, Trade};
///
/// let text = "today 2025-09-15\nsonia 1Y 4%";
/// let mut storage = vec![0; Market::storage_len(text)?];
/// let market = Market::from_text(text, &mut storage)?;
/// let swap = Contract::parse("sonia 1Y rate=4% notional=1e6")?;
/// let mut room = vec![0; Trade::storage_len(market, &swap)?];
/// let trade = Trade::prepare(market, &swap, &mut room)?;
/// market.update(&[0.03])?;
/// assert!((trade.value(market)? - 1e4 / 1.03).abs() < 1e-6);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[repr(transparent)]
pub struct Trade([u64]);

impl Indices<'_> {
    /// Emits a trade's flows, and returns its value's derivatives to their sums.
    pub(super) fn unfold_trade(
        &self,
        contract: &Contract<'_>,
        emit: Emit<'_>,
    ) -> Result<Sums, Error> {
        let notional = contract.notional.ok_or_else(|| Fault::TradeNeeds.at("notional="))?;
        let rate = || contract.rate.ok_or_else(|| Fault::TradeNeeds.at("rate="));
        let is_future = matches!(contract.term, Term::Future(_));
        let on_bonds = self.find(contract.curve)?.convention().family() == Family::Bond;
        let is_par_bond = on_bonds
            && contract.coupon.is_none()
            && matches!(contract.term, Term::Tenor(_) | Term::Until(_));
        if is_par_bond {
            return self.unfold_trade(&contract.with_coupon(rate()?), emit);
        }
        self.unfold(contract, emit)?;
        if contract.has_price() && !is_future {
            return Ok(Sums { value: notional / 100.0, annuity: 0.0 });
        }
        let received = rate()? - contract.convexity.unwrap_or_default();
        Ok(Sums { value: -notional, annuity: notional * received })
    }
}

impl Trade {
    /// The words of storage that a trade needs.
    ///
    /// # Errors
    /// Those of [`Market::value`].
    pub fn storage_len(market: &Market, contract: &Contract<'_>) -> Result<usize, Error> {
        let mut words = words_of::<Header>();
        market.parts()?.indices()?.unfold_trade(contract, &mut |_| words += words_of::<Flow>())?;
        Ok(words)
    }

    /// Prepares a trade in `storage`.
    ///
    /// # Errors
    /// Those of [`Market::value`], or the storage is too short. It is then untouched.
    pub fn prepare<'s>(
        market: &Market,
        contract: &Contract<'_>,
        storage: &'s mut [u64],
    ) -> Result<&'s Trade, Error> {
        let (parts, words) = (market.parts()?, Trade::storage_len(market, contract)?);
        check_room("trade", storage.len(), words)?;
        let (header, flows) = storage[..words].split_at_mut(words_of::<Header>());
        let flows: &mut [Flow] = bytemuck::cast_slice_mut(flows);
        let (count, mut slots) = (flows.len() as u32, flows.iter_mut());
        let weights = parts.indices()?.unfold_trade(contract, &mut |flow| {
            slots.next().into_iter().for_each(|slot| *slot = flow)
        })?;
        bytemuck::cast_slice_mut(header).fill(Header {
            tag: TAG,
            words: words as u32,
            flows: count,
            market: parts.header.identity,
            weights,
        });
        Ok(Trade::from_storage(storage))
    }

    /// As [`Market::value`], with the same bits.
    ///
    /// # Errors
    /// The market or the trade is empty, or they do not suit each other.
    pub fn value(&self, market: &Market) -> Result<f64, Error> {
        let parts = market.parts()?;
        parts.value(&self.flows(&parts)?)
    }

    /// As [`Market::value_risk`], with the same bits.
    ///
    /// # Errors
    /// Those of [`value`](Self::value), or a buffer has the wrong size. `deltas` is then untouched.
    pub fn value_risk(
        &self,
        market: &Market,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let parts = market.parts()?;
        parts.value_risk(&self.flows(&parts)?, deltas, workspace)
    }

    fn flows(&self, parts: &Parts<'_>) -> Result<impl Fn(Emit<'_>) -> Result<Sums, Error>, Error> {
        let mut words = &self.0;
        let header =
            take::<Header>(&mut words, 1).and_then(<[_]>::first).filter(|header| header.tag == TAG);
        let header = header.ok_or_else(|| empty("trade"))?;
        let flows: &[Flow] =
            take(&mut words, header.flows as usize).ok_or_else(|| empty("trade"))?;
        if header.market != parts.header.identity {
            return Err(Fault::OtherMarket.at(""));
        }
        Ok(move |emit: Emit<'_>| {
            flows.iter().for_each(|flow| emit(*flow));
            Ok(header.weights)
        })
    }
}

impl core::fmt::Debug for Trade {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Trade")
    }
}
