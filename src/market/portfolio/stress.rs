//! A portfolio on a copy of a market whose quotes have moved: scenarios, gammas, and the steadiness of its deltas.

use super::layout::Ledger;
use crate::error::{Error, ErrorKind, Rule, check_length, check_room};
use crate::market::model::layout::MarketCounts;
use crate::market::model::solve::{self, empty};
use crate::market::model::solved::Solved;
use crate::market::model::targets::tick_size;
use crate::market::risk::deltas::Deltas;
use crate::math::dense::largest;
use crate::math::slices::{Numbers, Parts};
use crate::risk::tape::take;

/// As shares of a quote's tick, which for a rate is 1 bp: the step of a central difference, and a move that tries a method's hedges.
pub(super) const GAMMA_STEP: f64 = 0.1;
const STEADINESS_STEP: f64 = 0.5;

/// A market, with room for a copy of it and for deltas on that.
pub(crate) struct WhatIf<'a> {
    pub(super) ledger: &'a Ledger<'a>,
    pub(super) original: &'a [u64],
    pub(super) solved: Solved<'a>,
    pub(super) copy: &'a mut [u64],
    /// The copy's quotes, in the order of their lines.
    pub(super) quotes: &'a mut [f64],
    pub(super) for_deltas: &'a mut [u64],
    pub(super) for_ledger: &'a mut [u64],
}

/// The words of a [`WhatIf`], and of two lists with a number for each quote. A market has more words than the square of its quotes,
/// so the copy's room serves for hedges too.
pub(crate) fn workspace_len(ledger: &Ledger<'_>, counts: &MarketCounts) -> usize {
    counts.words() + 3 * counts.quotes as usize + counts.workspace_len() + ledger.scratch_len()
}

impl<'a> WhatIf<'a> {
    /// Also returns the two spare lists.
    pub(crate) fn new(
        ledger: &'a Ledger<'a>,
        market: &'a [u64],
        mut words: &'a mut [u64],
    ) -> Result<(Self, [&'a mut [f64]; 2]), Error> {
        let solved = Solved::take(&mut &*market).ok_or_else(|| empty("market"))?;
        let (counts, quotes) = (&solved.prepared.header.counts, solved.prepared.equations.len());
        check_room("workspace", words.len(), workspace_len(ledger, counts))?;
        let spare = [take(&mut words, quotes)?, take(&mut words, quotes)?];
        let trial = WhatIf {
            ledger,
            original: market.part(..counts.words()),
            solved,
            copy: take(&mut words, counts.words())?,
            quotes: take(&mut words, quotes)?,
            for_deltas: take(&mut words, counts.workspace_len())?,
            for_ledger: words,
        };
        Ok((trial, spare))
    }

    /// Solves the copy afresh from the market, with a shift added to the quote at each position.
    pub(super) fn shift(&mut self, shift: impl Fn(usize) -> f64) -> Result<(), Error> {
        self.copy.copy_from(self.original);
        for (position, (quote, listing)) in
            self.quotes.iter_mut().zip(self.solved.prepared.listings).enumerate()
        {
            *quote = self.solved.solution.quotes[listing.pillar as usize] + shift(position);
        }
        solve::update(self.copy, self.quotes)
    }

    /// The value on the copy, and its deltas there.
    pub(super) fn moved_deltas(&mut self, deltas: &mut [f64]) -> Result<f64, Error> {
        self.ledger.deltas(self.copy, self.for_deltas, self.for_ledger, deltas)
    }

    /// The same on the market itself.
    pub(crate) fn deltas(&mut self, deltas: &mut [f64]) -> Result<f64, Error> {
        self.ledger.deltas(self.original, self.for_deltas, self.for_ledger, deltas)
    }

    pub(super) fn tick_at(&self, position: usize) -> f64 {
        let pillar = self.solved.prepared.pillar_of(position);
        tick_size(self.solved.prepared.equations[pillar].kind, self.solved.solution.quotes[pillar])
    }

    pub(crate) fn scenarios(&mut self, shifts: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_length("shifts", shifts.len(), out.len().saturating_mul(self.quotes.len()))?;
        let base = self.ledger.total(&self.solved, self.for_ledger)?;
        for (row, (change, shifts)) in
            out.iter_mut().zip(shifts.runs_of(self.quotes.len())).enumerate()
        {
            self.shift(|position| shifts.at(position)).map_err(|error| in_scenario(error, row))?;
            let moved = Solved::take(&mut &*self.copy).ok_or_else(|| empty("market"))?;
            *change = self
                .ledger
                .total(&moved, self.for_ledger)
                .map_err(|_| Error::at(ErrorKind::Overflow, "scenario", row, f64::NAN))?
                - base;
        }
        Ok(())
    }

    /// Central differences of the analytic deltas, made symmetric.
    pub(crate) fn gammas(&mut self, out: &mut [f64], below: &mut [f64]) -> Result<(), Error> {
        let count = self.quotes.len();
        check_length("out", out.len(), count * count)?;
        for (moved, row) in out.runs_of_mut(count).enumerate() {
            let step = GAMMA_STEP * self.tick_at(moved);
            self.deltas_after(moved, step, row)?;
            self.deltas_after(moved, -step, below)?;
            row.iter_mut()
                .zip(&*below)
                .for_each(|(above, below)| *above = (*above - below) / (2.0 * step));
        }
        for (row, column) in (0..count).flat_map(|row| (0..row).map(move |column| (row, column))) {
            let mean = out.at(row * count + column).midpoint(out.at(column * count + row));
            out.set(row * count + column, mean);
            out.set(column * count + row, mean);
        }
        Ok(())
    }

    /// The most that any bucket of the ladder changes when one quote moves by half a tick, over the sum of the buckets' sizes.
    pub(crate) fn ladder_drift(&mut self, [base, moved]: [&mut [f64]; 2]) -> Result<f64, Error> {
        self.deltas(base)?;
        let total: f64 = base
            .iter()
            .enumerate()
            .map(|(position, delta)| (delta * self.tick_at(position)).abs())
            .sum();
        let mut most = 0.0_f64;
        for (position, sign) in
            (0..base.len()).flat_map(|position| [(position, 1.0), (position, -1.0)])
        {
            self.deltas_after(position, sign * STEADINESS_STEP * self.tick_at(position), moved)?;
            let changes = moved
                .iter()
                .zip(&*base)
                .enumerate()
                .map(|(bucket, (moved, base))| (moved - base) * self.tick_at(bucket));
            most = most.max(largest(changes));
        }
        Ok(if total > 0.0 { most / total } else { 0.0 })
    }

    fn deltas_after(&mut self, moved: usize, step: f64, deltas: &mut [f64]) -> Result<(), Error> {
        self.shift(|position| if position == moved { step } else { 0.0 })?;
        self.moved_deltas(deltas).map(drop)
    }
}

impl Ledger<'_> {
    fn deltas(
        &self,
        market: &[u64],
        for_deltas: &mut [u64],
        scratch: &mut [u64],
        deltas: &mut [f64],
    ) -> Result<f64, Error> {
        Deltas::with(market, for_deltas, |work| {
            self.with_exposure(work.solved, scratch, |exposure| work.of(exposure, deltas))
        })
    }
}

/// The error's `other` is the line of the quote at fault.
#[cold]
fn in_scenario(error: Error, row: usize) -> Error {
    let line = error.line().map_or(f64::NAN, |line| line as f64);
    Error {
        index: row,
        ..Rule::Scenario.error(error.kind, "scenario").with_value(error.value).against(line)
    }
}
