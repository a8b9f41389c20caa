//! A market's residuals and their derivatives.
//!
//! A residual is the implied quote less the market's, as a rate. Where meetings' steps cannot pass through
//! a pillar, the zero rate by which they miss it is taken off. So at the solution each quote's error is the
//! meeting fit's own, and the quotes are fitted by that least squares.

use super::group::Group;
use super::layout::{Counts, Equation, Extent, Term};
use super::outline::{Definition, chain};
use crate::curve::CurveView;
use crate::error::Error;
use crate::risk::RiskBasis;
use crate::risk::tape::{Tape, take};
use crate::solver::flow::Sums;

/// What reading a solved market, or one in the middle of a solve, takes.
#[derive(Clone, Copy)]
pub(super) struct System<'a> {
    pub(super) curves: &'a [u64],
    pub(super) definitions: &'a [Definition],
    pub(super) extents: &'a [Extent],
    pub(super) equations: &'a [Equation],
    pub(super) terms: &'a [Term],
    pub(super) sums: &'a [Sums],
    pub(super) read_times: &'a [f64],
    pub(super) read_values: &'a [f64],
}

/// The start of a leg, up to a term, whose sums a sweep no longer changes.
#[derive(Clone, Copy, Default)]
pub(super) struct Settled {
    term: u32,
    sums: Sums,
}

/// A result's derivatives to the terms' sums and to `Y` at the reads. They are all 0 between uses.
#[derive(Default)]
pub(super) struct Adjoints<'a> {
    on_sums: &'a mut [Sums],
    on_reads: &'a mut [f64],
    pub(super) tape: &'a mut [u64],
}

impl<'a> Adjoints<'a> {
    pub(super) fn take(counts: &Counts, mut words: &'a mut [u64]) -> Result<Self, Error> {
        Ok(Adjoints {
            on_sums: take(&mut words, counts.terms())?,
            on_reads: take(&mut words, counts.reads())?,
            tape: words,
        })
    }

    pub(super) fn clear(&mut self, system: &System<'_>) {
        self.on_sums[..system.terms.len()].fill(Sums::default());
        system.extents.iter().for_each(|extent| self.on_reads[extent.reads.range()].fill(0.0));
        self.on_reads[0] = 0.0;
    }
}

impl<'a> System<'a> {
    pub(super) fn whole(&self, curve: usize) -> &'a CurveView {
        CurveView::wrap(&self.curves[self.extents[curve].whole.range()])
    }

    pub(super) fn own(&self, curve: usize) -> &'a CurveView {
        CurveView::wrap(&self.curves[self.extents[curve].own.range()])
    }

    /// Whether a curve's own pillars move another, which is itself or a spread over it.
    pub(super) fn moves(&self, curve: usize, other: u32) -> bool {
        chain(self.definitions, other).any(|base| base as usize == curve)
    }

    #[inline]
    pub(super) fn sums_of(&self, equation: &Equation) -> Sums {
        let [first, second, third] = equation.legs.map(|term| self.sums[term as usize]);
        first + second + third
    }

    /// The same from the curves themselves, for when the reads are stale.
    pub(super) fn fresh_sums(&self, equation: &Equation, settled: &[Settled; 3]) -> Sums {
        let legs = equation.legs.into_iter().zip(settled);
        legs.fold(Sums::default(), |sums, (last, settled)| sums + self.leg_sums(last, settled))
    }

    /// The sums of a leg up to one of its terms.
    #[inline]
    fn leg_sums(&self, mut index: u32, settled: &Settled) -> Sums {
        let (mut sums, mut known) = (Sums::default(), (0, 1.0));
        while index != 0 {
            if index == settled.term {
                return sums + settled.sums;
            }
            let Term { flow, reads, previous, .. } = &self.terms[index as usize];
            let discount = |which: usize| match (reads[which], flow.reads()[which]) {
                (0, _) => 1.0,
                (read, _) if read == known.0 => known.1,
                (_, (curve, time)) => self.whole(curve as usize).discount(time),
            };
            let discounts = [discount(0), discount(1), discount(2)];
            // Going backwards, one period's start is the next one's end.
            known = (reads[0], discounts[0]);
            (sums, index) = (sums + flow.sums(discounts), *previous);
        }
        sums
    }

    /// The longest start of a leg that reads nothing of `curve` after `time`. `earlier` is one that is known not to.
    pub(super) fn settle(&self, last: u32, curve: usize, time: f64, earlier: &Settled) -> Settled {
        let is_moved = |(other, at): (u32, f64)| at > time && self.moves(curve, other);
        let (mut index, mut term) = (last, last);
        while index != 0 && index != earlier.term {
            let Term { flow, previous, .. } = &self.terms[index as usize];
            if flow.reads().into_iter().any(is_moved) {
                term = *previous;
            }
            index = *previous;
        }
        Settled { term, sums: self.leg_sums(term, earlier) }
    }

    /// How many of a curve's first pillars are fitted by steps on meetings.
    pub(super) fn stepped(&self, curve: usize) -> usize {
        self.own(curve).header().map_or(0, |header| header.counts.short as usize)
    }

    /// The zero rates by which the steps miss those pillars.
    pub(super) fn misses(&self, curve: usize) -> impl Iterator<Item = f64> + 'a {
        self.own(curve).residuals().take(self.stepped(curve))
    }

    pub(super) fn curves_of(&self, group: &Group) -> impl Iterator<Item = usize> + use<'a> {
        group.curves_from(group.pillars.start, self.equations, self.extents)
    }

    /// The reads that a curve's own pillars move.
    pub(super) fn reads_moved_by(&self, curve: usize) -> impl Iterator<Item = usize> {
        let moved =
            self.extents.iter().zip(0..).filter(move |(_, other)| self.moves(curve, *other));
        moved.flat_map(|(extent, _)| extent.reads.range())
    }

    /// Writes the derivatives, to the zero rates of a group's pillars, of a weighted sum of its residuals. `weighted` gives
    /// pillars, each with its weight and its residual; see [`Quoting::on_sums`](crate::solver::flow::Quoting::on_sums).
    pub(super) fn pull_back(
        &self,
        group: &Group,
        weighted: impl Iterator<Item = (usize, f64, f64)> + Clone,
        adjoints: &mut Adjoints<'_>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.pull_back_to_reads(weighted.clone(), adjoints);
        let outcome = self.curves_of(group).try_for_each(|curve| {
            self.pull_back_curve(
                curve,
                weighted.clone(),
                adjoints,
                &mut out[group.within(&self.extents[curve])],
            )
        });
        self.extents.iter().for_each(|extent| adjoints.on_reads[extent.reads.range()].fill(0.0));
        outcome
    }

    /// Takes the derivatives of such a sum to `Y` at each read off those in `totals`.
    pub(super) fn take_off_reads(
        &self,
        weighted: impl Iterator<Item = (usize, f64, f64)>,
        adjoints: &mut Adjoints<'_>,
        totals: &mut [f64],
    ) {
        self.pull_back_to_reads(weighted, adjoints);
        for read in self.extents.iter().flat_map(|extent| extent.reads.range()) {
            totals[read] -= core::mem::take(&mut adjoints.on_reads[read]);
        }
    }

    fn pull_back_to_reads(
        &self,
        weighted: impl Iterator<Item = (usize, f64, f64)>,
        adjoints: &mut Adjoints<'_>,
    ) {
        let mut last_term = 0;
        for (pillar, weight, residual) in weighted {
            let equation = &self.equations[pillar];
            let Sums { value, annuity } =
                equation.quoting.on_sums(self.sums_of(equation), residual);
            for term in equation.legs.map(|term| term as usize) {
                adjoints.on_sums[term] = adjoints.on_sums[term]
                    + Sums { value: weight * value, annuity: weight * annuity };
                last_term = last_term.max(term);
            }
        }
        self.pull_back_terms(last_term, adjoints);
    }

    fn pull_back_terms(&self, last_term: usize, adjoints: &mut Adjoints<'_>) {
        for (index, term) in self.terms[..=last_term].iter().enumerate().skip(1).rev() {
            let on_sums = core::mem::take(&mut adjoints.on_sums[index]);
            if on_sums.value == 0.0 && on_sums.annuity == 0.0 {
                continue;
            }
            let previous = &mut adjoints.on_sums[term.previous as usize];
            *previous = *previous + on_sums;
            let on_reads = term
                .flow
                .pull_back(term.reads.map(|read| self.read_values[read as usize]), on_sums);
            term.reads
                .iter()
                .zip(on_reads)
                .for_each(|(read, weight)| adjoints.on_reads[*read as usize] += weight);
        }
        (adjoints.on_sums[0], adjoints.on_reads[0]) = (Sums::default(), 0.0);
    }

    fn pull_back_curve(
        &self,
        curve: usize,
        weighted: impl Iterator<Item = (usize, f64, f64)> + Clone,
        adjoints: &mut Adjoints<'_>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let pillars = self.extents[curve].pillars.range();
        let mut reads =
            self.reads_moved_by(curve).filter(|read| adjoints.on_reads[*read] != 0.0).peekable();
        let stepped = pillars.start..pillars.start + self.stepped(curve);
        let misses = weighted.filter(|(pillar, ..)| stepped.contains(pillar));
        if reads.peek().is_none() && misses.clone().next().is_none() {
            out.fill(0.0);
            return Ok(());
        }
        let mut tape = Tape::for_deltas(self.own(curve), out, adjoints.tape)?;
        reads.for_each(|read| tape.load_log(self.read_times[read], adjoints.on_reads[read]));
        for (pillar, weight, _) in misses.clone() {
            let time = self.equations[pillar].time;
            tape.load_log(time, -weight / time);
        }
        tape.pull_back(RiskBasis::Zero, out)?;
        misses.for_each(|(pillar, weight, _)| out[pillar - pillars.start] += weight);
        Ok(())
    }
}
