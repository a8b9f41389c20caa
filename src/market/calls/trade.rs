//! A prepared trade, as plain words: a header, the fingerprints of its curves, and its flows.
//!
//! In the flows, a curve goes by its position among those fingerprints. So the trade finds its curves in any market that has them.

use super::market::Market;
use crate::curve::layout::{take, take_mut, words_of};
use crate::error::{Certain, Error, Rule, check_room};
use crate::flows::flow::{Emit, Flow, NO_CURVE};
use crate::market::conventions::definition::MOST_CURVES;
use crate::market::model::layout::Prepared;
use crate::market::model::solve::empty;
use crate::market::resolve::resolver::Resolver;
use crate::market::risk::deltas::Deltas;
use crate::market::risk::value::{Denomination, Exposure};
use crate::market::text::contract::Contract;
use crate::storage::{header_of, in_storage};
use bytemuck::{Pod, Zeroable};

/// Marks a prepared trade. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"yctrde\x00\x02");

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TradeHeader {
    tag: u64,
    pub(crate) words: u32,
    curves: u16,
    /// For a currency pair's trade, the position of the pair among the curves; otherwise none of them.
    pair: u16,
}

/// A trade whose dates and fixings have been worked out once, to be valued on each tick.
///
/// It is plain words in your storage. It suits the market that it was prepared on, and any other with
/// the same date, in which the trade's own curves have the same conventions, holidays and fixings.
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

in_storage!(Trade);

/// Gives a flow's curves other numbers.
fn renumbered(flow: Flow, number: impl Fn(u32) -> u32) -> Flow {
    let [projection, discount] = [flow.projection, flow.discount]
        .map(|curve| if curve == NO_CURVE { curve } else { number(curve) });
    Flow { projection, discount, ..flow }
}

impl Trade {
    /// The words of storage that a trade needs.
    ///
    /// # Errors
    /// Those of [`Market::value`].
    pub fn storage_len(market: &Market, contract: &Contract<'_>) -> Result<usize, Error> {
        let solved = market.solved()?;
        solved.with_new_trade(contract, |resolver| Trade::words_for(&solved.prepared, resolver))
    }

    fn words_for(prepared: &Prepared<'_>, resolver: &Resolver<'_>) -> Result<usize, Error> {
        let mut words = words_of::<TradeHeader>() + resolver.curves().count_ones() as usize;
        prepared.timing().contract(resolver, &mut |_| words += words_of::<Flow>())?;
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
        let solved = market.solved()?;
        solved.with_new_trade(contract, |resolver| {
            Trade::write(&solved.prepared, resolver, storage)
        })?;
        Ok(Trade::from_storage(storage))
    }

    fn write(
        prepared: &Prepared<'_>,
        resolver: &Resolver<'_>,
        storage: &mut [u64],
    ) -> Result<(), Error> {
        let words = Trade::words_for(prepared, resolver)?;
        check_room("trade", storage.len(), words)?;
        let (curves, mut rest) = (resolver.curves(), &mut storage[..words]);
        let position = |curve: u32| (curves & ((1 << curve) - 1)).count_ones();
        let pair =
            Denomination::of(resolver).foreign.map_or(u16::MAX, |(pair, _)| position(pair) as u16);
        take_mut(&mut rest, 1).certain().fill(TradeHeader {
            tag: TAG,
            words: words as u32,
            curves: curves.count_ones() as u16,
            pair,
        });
        let own = prepared.extents.iter().zip(0..).filter(|(_, curve)| curves >> curve & 1 == 1);
        for (slot, (extent, _)) in
            take_mut::<u64>(&mut rest, curves.count_ones() as usize).certain().iter_mut().zip(own)
        {
            *slot = extent.fingerprint;
        }
        let mut slots = bytemuck::try_cast_slice_mut::<_, Flow>(rest).certain().iter_mut();
        let mut keep =
            |flow: Flow| *slots.next().certain_or(&mut Flow::zeroed()) = renumbered(flow, position);
        prepared.timing().contract(resolver, &mut keep).map(drop)
    }

    /// As [`Market::value`], with the same bits.
    ///
    /// # Errors
    /// The market or the trade is empty, or they do not suit each other.
    pub fn value(&self, market: &Market) -> Result<f64, Error> {
        let solved = market.solved()?;
        self.with_exposure(&solved.prepared, |exposure| solved.total(exposure))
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
        let solved = market.solved()?;
        self.with_exposure(&solved.prepared, |exposure| {
            Deltas::with(market.words(), workspace, |work| work.of(exposure, deltas))
        })
    }

    fn parts(&self) -> Option<(&TradeHeader, &[u64], &[Flow])> {
        let header = header_of::<TradeHeader>(&self.0).filter(|header| header.tag == TAG)?;
        let mut words = self.0.get(words_of::<TradeHeader>()..header.words as usize)?;
        Some((
            header,
            take(&mut words, header.curves.into())?,
            bytemuck::try_cast_slice(words).ok()?,
        ))
    }

    fn with_exposure<T>(
        &self,
        prepared: &Prepared<'_>,
        body: impl FnOnce(&mut dyn Exposure) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (header, fingerprints, flows) = self.parts().ok_or_else(|| empty("trade"))?;
        let mut numbers = [NO_CURVE; MOST_CURVES];
        for (number, fingerprint) in numbers.iter_mut().zip(fingerprints) {
            *number = prepared.curve_with(*fingerprint).ok_or_else(|| Rule::OtherMarket.at(""))?;
        }
        let denomination = match numbers.get(usize::from(header.pair)) {
            Some(pair) => {
                Denomination::of_pair(*pair, prepared.definitions[*pair as usize].index.currency())
            }
            None => Denomination { own: None, foreign: None },
        };
        let emit_all = |emit: Emit<'_>| {
            flows.iter().for_each(|flow| {
                emit(renumbered(*flow, |position| {
                    *numbers.get(position as usize).certain_or(&NO_CURVE)
                }))
            });
            Ok(())
        };
        denomination.with_exposure(denomination.own, &emit_all, body)
    }
}

impl core::fmt::Debug for Trade {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Trade")
    }
}
