//! The quotes as linear functions of `Y` at the reads, near some curve.
//!
//! A zero rate is exactly that, and a price or a swap rate nearly. So each model need only fit such functions.

use super::layout::{Entry, Parts, PartsMut, Payment, Quote, kind};
use crate::math::exp::exp;
use crate::math::real::Real;

/// The residuals' derivatives to `Y`: a sparse matrix, with a row for each quote and a column for each time.
#[derive(Clone, Copy)]
pub(super) struct Linear<'a> {
    pub(super) quotes: &'a [Quote],
    pub(super) entries: &'a [Entry],
}

impl<'a> Linear<'a> {
    pub(super) fn rows(self) -> impl Iterator<Item = &'a [Entry]> {
        self.quotes.iter().map(move |quote| &self.entries[quote.entries.range()])
    }

    /// What each residual moves by, when `Y` moves by so much at each read.
    pub(super) fn apply(self, moves: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.rows()
            .map(move |row| row.iter().map(|entry| entry.slope * moves[entry.read as usize]).sum())
    }

    /// The same for the first `N` of several moves at once. They go to `N` columns, one after another.
    #[inline(always)]
    pub(super) fn apply_each<const N: usize>(self, moves: &[[f64; 8]], columns: &mut [f64]) {
        for (index, row) in self.rows().enumerate() {
            let mut sums = [0.0; N];
            for entry in row {
                let moves = &moves[entry.read as usize];
                sums = core::array::from_fn(|column| sums[column] + entry.slope * moves[column]);
            }
            for (column, sum) in sums.into_iter().enumerate() {
                columns[column * self.quotes.len() + index] = sum;
            }
        }
    }

    /// Writes the derivatives to `Y` of a weighted sum of the residuals.
    pub(super) fn apply_transposed(self, weights: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (row, weight) in self.rows().zip(weights) {
            row.iter().for_each(|entry| out[entry.read as usize] += weight * entry.slope);
        }
    }
}

impl<'a> Parts<'a> {
    pub(super) fn linear(&self) -> Linear<'a> {
        Linear { quotes: self.quotes, entries: self.entries }
    }
}

/// The implied quote, given the curve's own discount factor at each read. `visit` sees each payment, with the
/// quote's derivatives to `Y` at its three reads. The formulas are those of [`Flow`](crate::solver::flow::Flow).
pub(super) fn implied<T: Real>(
    quote: &Quote,
    payments: &[Payment],
    discount: impl Fn(u32) -> T,
    mut visit: impl FnMut(&Payment, [T; 3]),
) -> T {
    let parts_of = |Payment { flow, others, reads, .. }: &Payment| {
        let factor = |which: usize| discount(reads[which]) * others[which];
        let paid = factor(2);
        if flow.growth == 0.0 {
            return [paid * flow.cash, paid * flow.accrual, T::zero()];
        }
        let growth = factor(0) / factor(1);
        let amount = T::constant(flow.cash) + (growth - T::constant(1.0)) * flow.growth;
        [amount * paid, paid * flow.accrual, growth * paid * flow.growth]
    };
    let payments = &payments[quote.payments.range()];
    let sums = payments.iter().map(parts_of);
    let (value, annuity) =
        sums.fold((T::zero(), T::zero()), |sum, own| (sum.0 + own[0], sum.1 + own[1]));
    let (ratio, per_value) = (value / annuity, T::constant(quote.quoting.scale) / annuity);
    for payment in payments {
        let [value, annuity, on_end] = parts_of(payment);
        visit(
            payment,
            [-on_end * per_value, on_end * per_value, (ratio * annuity - value) * per_value],
        );
    }
    T::constant(quote.quoting.offset) + ratio * quote.quoting.scale
}

impl PartsMut<'_> {
    /// Whether one linear fit is the whole answer.
    pub(super) fn is_linear(&self) -> bool {
        self.quotes.iter().all(|quote| quote.kind == kind::ZERO)
    }

    /// Writes the residuals and their derivatives, on the curve that `logs` gives.
    pub(super) fn linearise(&mut self) {
        let reads = self.header.reads as usize;
        if !self.is_linear() {
            self.discounts
                .iter_mut()
                .zip(&self.logs[..reads])
                .for_each(|(discount, log)| *discount = exp(-log));
        }
        for (quote, residual) in self.quotes.iter().zip(self.residuals.iter_mut()) {
            let mut slots = self.entries[quote.entries.range()].iter_mut();
            let mut enter = |read: u32, slope: f64| {
                let slot = if read == 0 { None } else { slots.next() };
                slot.into_iter().for_each(|slot| {
                    *slot = Entry { read: read.into(), slope: quote.scale * slope }
                });
            };
            let implied = if quote.kind == kind::ZERO {
                let read = self.payments[quote.payments.start as usize].reads[2];
                enter(read, 1.0 / quote.maturity);
                self.logs[read as usize] / quote.maturity
            } else {
                implied(
                    quote,
                    self.payments,
                    |read| self.discounts[read as usize],
                    |payment, slopes| {
                        payment
                            .reads
                            .into_iter()
                            .zip(slopes)
                            .for_each(|(read, slope)| enter(read, slope));
                    },
                )
            };
            *residual = quote.scale * (implied - quote.target);
        }
    }
}
