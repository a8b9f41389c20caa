//! The notional of each quote, at its market rate, that cancels a portfolio's deltas.
//!
//! Each delta gives one linear equation in the notionals. Gram and Schmidt's method takes those in turn, largest first, and drops
//! any that the others imply. Its answer is in their span, and so is the smallest that meets them.

use super::stress::WhatIf;
use crate::error::{Error, check_length};
use crate::flows::quoting::QuoteKind;
use crate::market::model::solved::Solved;
use crate::market::risk::deltas::Deltas;
use crate::market::risk::value::Denomination;
use crate::market::text::contract::Contract;
use crate::market::text::currency::Currency;
use crate::math::dense::{add_multiple, dot};
use crate::math::slices::{Numbers, Parts};

/// An equation that has shrunk to this share of the largest is implied by the others.
const IMPLIED: f64 = 1e-9;

impl WhatIf<'_> {
    pub(crate) fn hedges(
        &mut self,
        out: &mut [f64],
        [wanted, of_unit]: [&mut [f64]; 2],
    ) -> Result<(), Error> {
        let (count, prepared) = (self.quotes.len(), self.solved.prepared);
        check_length("out", out.len(), count)?;
        self.deltas(wanted)?;
        // Each equation is put per unit of rate, so that their sizes can be compared.
        for (scale, listing) in self.quotes.iter_mut().zip(prepared.listings) {
            let pillar = listing.pillar as usize;
            *scale = prepared.equations[pillar].quoting.unit
                / prepared.target(pillar, self.solved.solution.quotes)[1];
        }
        let equations: &mut [f64] = bytemuck::cast_slice_mut(self.copy.part_mut(..count * count));
        for position in 0..count {
            let currency = self.ledger.header.purses.currency(0);
            Deltas::with(self.original, self.for_deltas, |work| {
                work.of_unit(position, currency, of_unit)
            })?;
            let column = equations.iter_mut().skip(position).step_by(count);
            column
                .zip(of_unit.iter().zip(&*self.quotes))
                .for_each(|(slot, (delta, scale))| *slot = delta * scale);
        }
        wanted.iter_mut().zip(&*self.quotes).for_each(|(delta, scale)| *delta *= -scale);
        smallest_solution(equations, wanted, of_unit, out);
        Ok(())
    }
}

impl Deltas<'_> {
    /// Writes the deltas of one unit of a quote's instrument. A quote that is left out has none.
    fn of_unit(
        &mut self,
        position: usize,
        currency: Option<Currency>,
        deltas: &mut [f64],
    ) -> Result<(), Error> {
        let solved = self.solved;
        let Some(trade) = solved.at_market(position)? else {
            deltas.fill(0.0);
            return Ok(());
        };
        solved.with_new_trade(&trade, |resolver| {
            let (denomination, timing) = (Denomination::of(resolver), solved.prepared.timing());
            // With no exchange rate between them, the portfolio has no risk to the instrument's curves.
            let can_convert = [currency, denomination.own]
                .iter()
                .all(|one| solved.prepared.spot_for(*one).is_ok());
            let currency = currency.filter(|_| can_convert).or(denomination.own);
            denomination.with_exposure(
                currency,
                &|emit| timing.contract(resolver, emit).map(drop),
                |exposure| self.of(exposure, deltas).map(drop),
            )
        })
    }
}

impl<'a> Solved<'a> {
    /// A quote's instrument as a trade of one unit at that quote.
    fn at_market(&self, position: usize) -> Result<Option<Contract<'a>>, Error> {
        let (prepared, quotes) = (&self.prepared, self.solution.quotes);
        let pillar = prepared.pillar_of(position);
        let (equation, quote) = (&prepared.equations[pillar], quotes[pillar]);
        let is_tradable_spot = equation.kind == QuoteKind::SPOT
            && prepared.definitions[equation.curve as usize].quotes > 0;
        if equation.is_left_out() && !is_tradable_spot {
            return Ok(None);
        }
        let unit = prepared.written(position)?.0.with_notional(1.0);
        Ok(Some(match equation.kind {
            _ if unit.coupon.is_some() || unit.quoted_by.is_some() => unit,
            QuoteKind::FUTURE => unit.with_rate(1.0 - quote / 100.0),
            QuoteKind::POINTS => unit.with_rate(
                prepared.with_context(equation, quotes, |context| context.spot)
                    * self.solution.targets[pillar],
            ),
            _ => unit.with_rate(quote),
        }))
    }
}

/// The equations, by rows, and their right sides are used up. `pivot` is scratch.
fn smallest_solution(
    equations: &mut [f64],
    wanted: &mut [f64],
    pivot: &mut [f64],
    out: &mut [f64],
) {
    let count = out.len();
    let least = IMPLIED * longest_row(equations, count).1;
    out.fill(0.0);
    for _ in 0..count {
        let (row, length) = longest_row(equations, count);
        if length <= least {
            return;
        }
        pivot
            .iter_mut()
            .zip(equations.part(row * count..))
            .for_each(|(slot, entry)| *slot = entry / length);
        let along = wanted.at(row) / length;
        add_multiple(out, along, pivot);
        for (equation, wanted) in equations.runs_of_mut(count).zip(&mut *wanted) {
            let share = dot(equation, pivot);
            add_multiple(equation, -share, pivot);
            *wanted -= share * along;
        }
    }
}

fn longest_row(equations: &[f64], count: usize) -> (usize, f64) {
    let lengths = equations.runs_of(count).map(|row| libm::sqrt(dot(row, row))).enumerate();
    lengths.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
}
