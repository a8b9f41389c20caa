//! Valuing a portfolio's netted terms. A total is a batch for each curve and one sum, however many trades there are.

use super::layout::Ledger;
use crate::error::{Error, check_room};
use crate::flows::flow::{NO_CURVE, Sums};
use crate::market::conventions::definition::MOST_CURVES;
use crate::market::model::layout::Prepared;
use crate::market::model::solved::Solved;
use crate::market::risk::exchange::{ByPurse, Exchange, Purses};
use crate::market::risk::value::{Exposure, VisitReads, finite_value};
use crate::math::non_empty::NonEmpty;
use crate::math::slices::{Numbers, Parts};
use crate::risk::tape::take;

/// A portfolio on a market that suits it.
struct Netted<'a> {
    ledger: &'a Ledger<'a>,
    /// The market's number for each of the portfolio's curves.
    numbers: [u32; MOST_CURVES],
    /// The discount factor at each read.
    discounts: &'a mut [f64],
    /// The total's derivative to `Y` at each read; or, for each term, what a unit of cash and one of growth are worth.
    scratch: &'a mut [f64],
}

impl Ledger<'_> {
    pub(crate) fn scratch_len(&self) -> usize {
        self.times.len() + self.times.len().max(2 * self.terms.len())
    }

    /// Nothing, unless the market is of the day that the flows were netted on, with the same conventions, holidays and fixings.
    pub(crate) fn numbers_in(&self, prepared: &Prepared<'_>) -> Option<[u32; MOST_CURVES]> {
        let mut numbers = [NO_CURVE; MOST_CURVES];
        for (number, fingerprint) in
            numbers.iter_mut().zip(self.fingerprints).filter(|(_, fingerprint)| **fingerprint != 0)
        {
            *number = prepared.curve_with(*fingerprint)?;
        }
        Some(numbers)
    }

    fn netted<'s>(
        &'s self,
        prepared: &Prepared<'_>,
        mut scratch: &'s mut [u64],
    ) -> Result<Option<Netted<'s>>, Error> {
        check_room("workspace", scratch.len(), self.scratch_len())?;
        let Some(numbers) = self.numbers_in(prepared) else { return Ok(None) };
        let discounts = take(&mut scratch, self.times.len())?;
        Ok(Some(Netted {
            ledger: self,
            numbers,
            discounts,
            scratch: bytemuck::cast_slice_mut(scratch),
        }))
    }

    /// Lends its netted terms if the market suits them, and otherwise its trades one by one.
    pub(crate) fn with_exposure<T>(
        &self,
        solved: &Solved<'_>,
        scratch: &mut [u64],
        body: impl FnOnce(&mut dyn Exposure) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match self.netted(&solved.prepared, scratch)? {
            Some(mut netted) => body(&mut netted),
            None => self.booked()?.with_exposure(solved, body),
        }
    }

    pub(crate) fn total(&self, solved: &Solved<'_>, scratch: &mut [u64]) -> Result<f64, Error> {
        self.with_exposure(solved, scratch, |exposure| solved.total(exposure))
    }

    /// `out` has a slot for each trade.
    pub(crate) fn values(
        &self,
        solved: &Solved<'_>,
        scratch: &mut [u64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        if let Some(mut netted) = self.netted(&solved.prepared, scratch)? {
            netted.read_curves(solved)?;
            netted.write_values(&Exchange::new(solved, &self.header.purses)?.rates, out);
            return out
                .iter()
                .find(|value| !value.is_finite())
                .map_or(Ok(()), |value| finite_value(*value).map(drop));
        }
        let mut slots = out.iter_mut();
        self.booked()?
            .values(solved, &mut |value| slots.next().into_iter().for_each(|slot| *slot = value))
    }
}

impl Netted<'_> {
    fn read_curves(&mut self, solved: &Solved<'_>) -> Result<(), Error> {
        self.discounts.set(0, 1.0);
        for (span, number) in
            self.ledger.spans.iter().zip(self.numbers).filter(|(span, _)| span.count > 0)
        {
            let read = solved.whole(number as usize).discount_batch(
                self.ledger.times.part(span.range()),
                self.discounts.part_mut(span.range()),
            );
            // The trades one by one say which is at fault.
            read.or_else(|error| {
                self.ledger.booked()?.values(solved, &mut |_| {}).and(Err(error))
            })?;
        }
        Ok(())
    }

    fn write_values(&mut self, rates: &ByPurse, out: &mut [f64]) {
        let Some(units) = NonEmpty::new_mut(self.scratch.as_chunks_mut::<2>().0) else {
            return out.fill(f64::NAN);
        };
        for (unit, term) in units.iter_mut().zip(self.ledger.terms) {
            let [start, end, paid] = term.discounts(self.discounts);
            let paid = paid * rates.at(term.previous as usize);
            *unit = [paid, (start / end - 1.0) * paid];
        }
        let mut start = 0;
        for (value, end) in out.iter_mut().zip(self.ledger.ends) {
            let mut sums = [0.0; 2];
            for holding in self.ledger.holdings.part(start..*end as usize) {
                let [per_cash, per_growth] = units[holding.term as usize];
                sums = [sums[0] + holding.cash * per_cash, sums[1] + holding.growth * per_growth];
            }
            (*value, start) = (sums[0] + sums[1], *end as usize);
        }
    }
}

impl Exposure for Netted<'_> {
    fn purses(&self) -> &Purses {
        &self.ledger.header.purses
    }

    fn price(&mut self, solved: &Solved<'_>, values: &mut ByPurse) -> Result<(), Error> {
        self.read_curves(solved)?;
        let (mut purse, mut sum) = (0, 0.0);
        for term in self.ledger.terms {
            if term.previous != purse {
                values.add_at(
                    core::mem::replace(&mut purse, term.previous) as usize,
                    core::mem::take(&mut sum),
                );
            }
            sum += term.amounts.sums(term.discounts(self.discounts)).value;
        }
        values.add_at(purse as usize, sum);
        Ok(())
    }

    fn weigh(&mut self, rates: &ByPurse) {
        let on_reads = self.scratch.part_mut(..self.discounts.len());
        on_reads.fill(0.0);
        for term in self.ledger.terms {
            let on_sums = Sums { value: rates.at(term.previous as usize), annuity: 0.0 };
            for (read, weight) in term
                .reads
                .into_iter()
                .zip(term.amounts.pull_back(term.discounts(self.discounts), on_sums))
            {
                on_reads.add_at(read as usize, weight);
            }
        }
    }

    fn load(
        &self,
        solved: &Solved<'_>,
        curve: usize,
        _: &ByPurse,
        visit: VisitReads<'_>,
    ) -> Result<(), Error> {
        for (span, number) in self.ledger.spans.iter().zip(self.numbers) {
            if span.count > 0 && solved.prepared.moves(curve, number) {
                visit(self.ledger.times.part(span.range()), self.scratch.part(span.range()));
            }
        }
        Ok(())
    }
}
