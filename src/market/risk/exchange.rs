//! Values in several currencies, as one.
//!
//! A unit of a pair's other currency is worth `S D_usd(spot) / D_pair(spot)` dollars today, where `S` is the spot rate in
//! dollars. With no quote but the spot rate, it is worth `S`.

use crate::error::{Error, Rule, check_limit};
use crate::market::conventions::definition::MOST_CURVES;
use crate::market::model::layout::Prepared;
use crate::market::model::solved::Solved;
use crate::market::text::currency::Currency;
use crate::math::slices::Numbers;
use bytemuck::{Pod, Zeroable};

pub(crate) const MOST_PURSES: usize = MOST_CURVES + 1;

/// A number for each purse.
pub(crate) type ByPurse = [f64; MOST_PURSES];

/// The currencies of some cash flows. The first is that of their value; it also takes those that have none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Purses {
    codes: [[u8; 4]; MOST_PURSES],
    count: u32,
}

impl Purses {
    pub(crate) fn valued_in(currency: Option<Currency>) -> Purses {
        let mut purses = Purses { count: 1, ..Purses::zeroed() };
        purses.codes[0] = Currency::code(currency);
        purses
    }

    pub(crate) fn count(&self) -> usize {
        (self.count as usize).min(MOST_PURSES)
    }

    pub(crate) fn currency(&self, purse: usize) -> Option<Currency> {
        Currency::of_code(*self.codes.get(purse)?)
    }

    /// A currency's purse, which is opened if it has none.
    #[inline]
    pub(crate) fn of(&mut self, currency: Option<Currency>) -> Result<usize, Error> {
        let (code, count) = (Currency::code(currency), self.count());
        if let Some(purse) =
            self.codes[..count].iter().position(|own| *own == code || currency.is_none())
        {
            return Ok(purse);
        }
        check_limit("currencies", count + 1, MOST_PURSES)?;
        (self.codes[count], self.count) = (code, self.count + 1);
        Ok(count)
    }
}

/// What each purse is worth in the first.
pub(crate) struct Exchange {
    pub(crate) rates: ByPurse,
    /// Where each purse's spot rate is among the quotes. The dollar has none.
    spots: [Option<u16>; MOST_PURSES],
    count: usize,
}

impl Prepared<'_> {
    /// Where the spot rate of a currency against the dollar is among the quotes; nothing for the dollar.
    pub(crate) fn spot_for(&self, currency: Option<Currency>) -> Result<Option<usize>, Error> {
        let Some(currency) = currency.filter(|currency| *currency != Currency::DOLLAR) else {
            return Ok(None);
        };
        let pairs = self
            .definitions
            .iter()
            .zip(0..)
            .filter(|(pair, _)| pair.index.currency() == Some(currency));
        let spot = pairs.filter_map(|(_, number)| self.spot_of(number)).next();
        spot.map(Some).ok_or_else(|| Rule::NoExchangeRate.showing(currency))
    }

    /// The pair's curve and the dollar's, if the pair has one; and the time of spot.
    fn curves_at_spot(&self, spot: usize) -> Option<([u32; 2], f64)> {
        let quote = &self.equations[spot];
        let pair = &self.definitions[quote.curve as usize];
        (pair.quotes > 0).then_some(([quote.curve, pair.discount], quote.time))
    }

    /// 1 if a spot rate is in dollars, and otherwise -1.
    fn direction_of(&self, spot: usize) -> f64 {
        if self.definitions[self.equations[spot].curve as usize].is_dollar_first() {
            -1.0
        } else {
            1.0
        }
    }
}

impl Solved<'_> {
    fn dollars_today(&self, spot: usize) -> f64 {
        let quote = self.solution.quotes[spot];
        let at_spot = if self.prepared.direction_of(spot) > 0.0 { quote } else { 1.0 / quote };
        let Some(([pair, dollar], time)) = self.prepared.curves_at_spot(spot) else {
            return at_spot;
        };
        at_spot * self.whole(dollar as usize).discount(time)
            / self.whole(pair as usize).discount(time)
    }
}

impl Exchange {
    #[inline]
    pub(crate) fn new(solved: &Solved<'_>, purses: &Purses) -> Result<Exchange, Error> {
        let mut exchange = Exchange { rates: [1.0; _], spots: [None; _], count: purses.count() };
        if exchange.count == 1 {
            return Ok(exchange);
        }
        for purse in 0..exchange.count {
            let spot = solved.prepared.spot_for(purses.currency(purse))?;
            exchange.spots[purse] = spot.map(|spot| spot as u16);
            exchange.rates[purse] = spot.map_or(1.0, |spot| solved.dollars_today(spot));
        }
        let first = exchange.rates[0];
        exchange.rates.iter_mut().for_each(|rate| *rate /= first);
        Ok(exchange)
    }

    /// The rates that the curves imply for a later time.
    pub(crate) fn forward(mut self, solved: &Solved<'_>, time: f64) -> Exchange {
        let growth = |spot: Option<u16>| {
            let curves = spot.and_then(|spot| solved.prepared.curves_at_spot(spot.into()));
            curves.map_or(1.0, |([pair, dollar], _)| {
                solved.whole(pair as usize).discount(time)
                    / solved.whole(dollar as usize).discount(time)
            })
        };
        for purse in 1..self.count {
            self.rates[purse] *= growth(self.spots[purse]) / growth(self.spots[0]);
        }
        self
    }

    pub(crate) fn total(&self, values: &ByPurse) -> f64 {
        (1..self.count)
            .fold(values[0], |total, purse| total + self.rates.at(purse) * values.at(purse))
    }

    /// Each spot rate that a total depends on, and the total's derivative to the logarithm of that currency's worth in dollars.
    fn exposures(&self, values: &ByPurse) -> impl Iterator<Item = (usize, f64)> {
        let exposure = move |purse: usize| match purse {
            0 => values[0] - self.total(values),
            _ => self.rates.at(purse) * values.at(purse),
        };
        (0..self.count)
            .filter_map(move |purse| Some(((*self.spots.get(purse)?)?.into(), exposure(purse))))
    }

    /// Shows `visit` the total's derivatives, through the rates, to one curve's own `Y`.
    pub(crate) fn load(
        &self,
        prepared: &Prepared<'_>,
        values: &ByPurse,
        curve: usize,
        visit: &mut dyn FnMut(&[f64], &[f64]),
    ) {
        for (spot, exposure) in self.exposures(values) {
            let Some((curves, time)) = prepared.curves_at_spot(spot) else { continue };
            for (read, weight) in curves.into_iter().zip([exposure, -exposure]) {
                if prepared.moves(curve, read) {
                    visit(&[time], &[weight]);
                }
            }
        }
    }

    /// Adds those to the spot rates themselves, by the positions of their lines.
    pub(crate) fn add_spot_deltas(
        &self,
        solved: &Solved<'_>,
        values: &ByPurse,
        deltas: &mut [f64],
    ) {
        for (spot, exposure) in self.exposures(values) {
            let position = solved.prepared.equations[spot].position as usize;
            deltas.add_at(
                position,
                exposure * solved.prepared.direction_of(spot) / solved.solution.quotes[spot],
            );
        }
    }
}
