//! The quotes as linear functions of `Y` at the reads, near some curve.
//!
//! A zero rate is exactly that, and a price or a swap rate nearly. So each model need only fit such functions.

use super::layout::{FitParts, FitPartsMut, FittedQuote, Slope};
use crate::error::Certain;
use crate::flows::flow::Sums;
use crate::flows::quoting::QuoteKind;
use crate::flows::table::Summand;
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::math::real::Real;
use crate::math::slices::{Numbers, Parts};
use bytemuck::Zeroable;

/// The residuals' derivatives to `Y`: a sparse matrix, with a row for each quote and a column for each time.
#[derive(Clone, Copy)]
pub(super) struct Linear<'a> {
    pub(super) quotes: &'a [FittedQuote],
    pub(super) entries: &'a [Slope],
}

impl<'a> Linear<'a> {
    pub(super) fn rows(self) -> impl Iterator<Item = &'a [Slope]> {
        self.quotes.iter().map(move |quote| self.entries.part(quote.entries.range()))
    }

    /// What each residual moves by, when `Y` moves by so much at each read.
    pub(super) fn apply(self, moves: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        self.rows().map(move |row| {
            row.iter().map(|entry| entry.slope * moves.at(entry.read as usize)).sum()
        })
    }

    /// The same for the first `N` of several moves at once. They go to `N` columns, one after another.
    #[inline(always)]
    pub(super) fn apply_each<const N: usize>(
        self,
        moves: &NonEmpty<[f64; 8]>,
        columns: &mut [f64],
        height: usize,
    ) {
        for (index, row) in self.rows().enumerate() {
            let mut sums = [0.0; N];
            for entry in row {
                let moves = &moves[entry.read as usize];
                sums = core::array::from_fn(|column| sums[column] + entry.slope * moves[column]);
            }
            for (column, sum) in sums.into_iter().enumerate() {
                columns.set(column * height + index, sum);
            }
        }
    }

    /// Writes the derivatives to `Y` of a weighted sum of the residuals.
    pub(super) fn apply_transposed(self, weights: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (row, weight) in self.rows().zip(weights) {
            row.iter().for_each(|entry| out.add_at(entry.read as usize, weight * entry.slope));
        }
    }
}

impl<'a> FitParts<'a> {
    pub(super) fn linear(&self) -> Linear<'a> {
        Linear { quotes: self.quotes, entries: self.entries }
    }

    /// A read's position among the curve's own, or 0 if it is of another curve.
    #[inline(always)]
    pub(super) fn own_read(&self, read: u32) -> usize {
        if read < self.header.reads { read as usize } else { 0 }
    }

    /// The implied quote, given the curve's own discount factor at each of its reads. `visit` sees each read of each
    /// flow, with the quote's derivative to `Y` there.
    #[inline]
    pub(super) fn implied<T: Real>(
        &self,
        quote: &FittedQuote,
        own_discount: impl Fn(usize) -> T,
        mut visit: impl FnMut(u32, T),
    ) -> T {
        let summands = &self.summands[quote.summands.range()];
        let discounts = |summand: &Summand| {
            summand
                .reads
                .map(|read| own_discount(self.own_read(read)) * self.factors[read as usize])
        };
        let nothing = Sums { value: T::zero(), annuity: T::zero() };
        let sums = summands
            .iter()
            .fold(nothing, |sums, summand| sums + summand.amounts.sums(discounts(summand)));
        let on_sums = quote.quoting.slopes(sums);
        for summand in summands {
            let slopes = summand.amounts.pull_back(discounts(summand), on_sums);
            summand.reads.into_iter().zip(slopes).for_each(|(read, slope)| visit(read, slope));
        }
        quote.quoting.quote(sums)
    }

    /// The same on the curve as it stands, for any kind of quote.
    #[inline]
    fn implied_now(&self, quote: &FittedQuote, mut visit: impl FnMut(u32, f64)) -> f64 {
        if quote.kind != QuoteKind::ZERO {
            return self.implied(quote, |read| self.discounts[read], visit);
        }
        let read = self.summands[quote.summands.start as usize].reads[2];
        visit(read, 1.0 / quote.maturity);
        self.logs[read as usize] / quote.maturity
    }

    /// The implied quote less its target.
    pub(crate) fn error_of(&self, index: usize) -> f64 {
        self.implied_now(&self.quotes[index], |_, _| {}) - self.quotes[index].target
    }
}

impl FitPartsMut<'_> {
    /// Whether one linear fit is the whole answer.
    pub(super) fn is_linear(&self) -> bool {
        self.quotes.iter().all(|quote| quote.kind == QuoteKind::ZERO)
    }

    /// Writes the residuals and their derivatives, on the curve that `logs` gives.
    pub(super) fn linearise(&mut self) {
        let reads = self.header.reads as usize;
        if !self.is_linear() {
            self.discounts
                .iter_mut()
                .zip(&self.logs[..reads])
                .for_each(|(discount, log)| *discount = exp_one(-log));
        }
        let (entries, residuals) =
            (core::mem::take(&mut self.entries), core::mem::take(&mut self.residuals));
        let parts = self.shared();
        for (quote, residual) in parts.quotes.iter().zip(residuals.iter_mut()) {
            let mut slots = entries.part_mut(quote.entries.range()).iter_mut();
            let implied = parts.implied_now(quote, |read, slope| {
                if parts.own_read(read) != 0 {
                    *slots.next().certain_or(&mut Slope::zeroed()) =
                        Slope { read: read.into(), slope: quote.scale * slope };
                }
            });
            *residual = quote.scale * (implied - quote.target);
        }
        (self.entries, self.residuals) = (entries, residuals);
    }
}
