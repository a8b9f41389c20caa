//! A market's residuals and their derivatives.
//!
//! A residual is the implied quote less the market's, as a rate. Where [steps on meetings](super::steps) cannot reprice
//! every quote, the miss that least squares leaves it is taken off.

use super::group::Group;
use super::layout::{Equation, MarketCounts, MarketHeader, Prepared, Solution, TAG};
use super::steps::Miss;
use crate::curve::CurveView;
use crate::error::{Certain, Error};
use crate::fitted::layout::FitParts;
use crate::flows::flow::Sums;
use crate::math::non_empty::NonEmpty;
use crate::math::slices::{Numbers, Parts};
use crate::risk::RiskBasis;
use crate::risk::tape::{Tape, take};
use crate::storage::header_of;

/// A solved market, or one in the middle of a solve.
#[derive(Clone, Copy)]
pub(crate) struct Solved<'a> {
    pub(crate) prepared: Prepared<'a>,
    pub(crate) solution: Solution<'a>,
}

/// The start of a chain, up to a summand, whose sums a sweep no longer changes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Settled {
    summand: u32,
    sums: Sums,
}

/// A result's derivatives to the summands' sums and to `Y` at the reads. They are all 0 between uses.
#[derive(Default)]
pub(crate) struct Adjoints<'a> {
    on_sums: &'a mut [Sums],
    on_reads: &'a mut [f64],
    pub(crate) tape: &'a mut [u64],
}

impl<'a> Adjoints<'a> {
    pub(crate) fn take(counts: &MarketCounts, mut words: &'a mut [u64]) -> Result<Self, Error> {
        Ok(Adjoints {
            on_sums: take(&mut words, counts.summands())?,
            on_reads: take(&mut words, counts.reads())?,
            tape: words,
        })
    }

    pub(crate) fn clear(&mut self, prepared: &Prepared<'_>) {
        self.on_sums.part_mut(..prepared.table().summands.len()).fill(Sums::default());
        self.clear_reads(prepared);
    }

    fn clear_reads(&mut self, prepared: &Prepared<'_>) {
        prepared
            .read_spans
            .iter()
            .for_each(|reads| self.on_reads.part_mut(reads.range()).fill(0.0));
        self.on_reads.set(0, 0.0);
    }
}

/// Adds any dollar leg to an instrument's own sums, scaled so that the two notionals are equal at spot.
#[inline(always)]
fn with_dollar_leg(own: Sums, equation: &Equation, sums_to: impl Fn(u32) -> Sums) -> Sums {
    if equation.dollars == 0 {
        return own;
    }
    let (dollars, at_spot) = (sums_to(equation.dollars), sums_to(equation.dollars + 1).value);
    Sums { value: own.value + dollars.value / dollars.annuity * at_spot, ..own }
}

impl<'a> Solved<'a> {
    /// Takes a market's first two parts, if it has been solved.
    #[inline]
    pub(crate) fn take(words: &mut &'a [u64]) -> Option<Self> {
        let counts = &header_of::<MarketHeader>(words).filter(|header| header.tag == TAG)?.counts;
        Some(Solved {
            prepared: Prepared::take(words, counts)?,
            solution: Solution::take(words, counts)?,
        })
    }

    #[inline]
    pub(crate) fn whole(&self, curve: usize) -> &'a CurveView {
        CurveView::wrap(self.solution.curves.part(self.prepared.extents[curve].whole.range()))
    }

    pub(crate) fn own(&self, curve: usize) -> &'a CurveView {
        CurveView::wrap(self.solution.curves.part(self.prepared.extents[curve].own.range()))
    }

    /// The fit of a curve that has one.
    pub(crate) fn fit(&self, curve: usize) -> Option<FitParts<'a>> {
        FitParts::of(self.solution.fits.part(self.prepared.extents[curve].fit.range()))
    }

    #[inline]
    pub(crate) fn sums_of(&self, equation: &Equation) -> Sums {
        with_dollar_leg(self.solution.sums[equation.last as usize], equation, |last| {
            self.solution.sums[last as usize]
        })
    }

    /// The same from the curves themselves, for when the reads are stale.
    #[inline]
    pub(crate) fn fresh_sums_of(&self, equation: &Equation, settled: &Settled) -> Sums {
        with_dollar_leg(self.fresh_sums(equation.last, settled), equation, |last| {
            self.fresh_sums(last, &Settled::default())
        })
    }

    fn fresh_sums(&self, last: u32, settled: &Settled) -> Sums {
        let (table, mut sums, mut known) = (self.prepared.table(), Sums::default(), (0, 1.0));
        for (number, summand) in table.chain(last) {
            if number == settled.summand {
                return sums + settled.sums;
            }
            let discount = |read: u32| match read {
                0 => 1.0,
                _ if read == known.0 => known.1,
                _ => {
                    let (curve, time) = table.read(read);
                    self.whole(curve as usize).discount(time)
                }
            };
            let [start, end, paid] = summand.reads;
            let at_end = discount(end);
            let discounts =
                [discount(start), at_end, if paid == end { at_end } else { discount(paid) }];
            // Going backwards, one period's start is the next one's end.
            known = (start, discounts[0]);
            sums = sums + summand.amounts.sums(discounts);
        }
        sums
    }

    /// The longest start of a chain that reads nothing of `curve` after `time`. `earlier` is one that is known not to.
    pub(crate) fn settle(&self, last: u32, curve: usize, time: f64, earlier: &Settled) -> Settled {
        let table = self.prepared.table();
        let is_moved = |read: u32| {
            table.times.at(read as usize) > time && self.prepared.moves(curve, table.read(read).0)
        };
        let unsettled = table.chain(last).take_while(|(number, _)| *number != earlier.summand);
        let first_moved =
            unsettled.filter(|(_, summand)| summand.reads.into_iter().any(is_moved)).last();
        let summand = first_moved.map_or(last, |(_, summand)| summand.previous);
        Settled { summand, sums: self.fresh_sums(summand, earlier) }
    }

    /// That of a quote which steps on meetings are fitted to.
    #[inline]
    pub(crate) fn miss_of(&self, pillar: usize) -> Option<&'a Miss> {
        let extent = &self.prepared.extents[self.prepared.equations[pillar].curve as usize];
        self.solution.misses.part(extent.misses.range()).get(pillar - extent.pillars.start as usize)
    }

    /// Writes a result's derivatives to a curve's unknowns. `load` puts it on a tape of the curve, and says if there was anything.
    #[inline]
    pub(crate) fn through_curve(
        &self,
        curve: usize,
        workspace: &mut [u64],
        out: &mut [f64],
        load: impl FnOnce(&mut Tape<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let (on_nodes, mut tape) = Tape::with_deltas(self.own(curve), workspace)?;
        if !load(&mut tape)? {
            out.fill(0.0);
            return Ok(());
        }
        let Some(steps) = self.prepared.steps_of(curve) else {
            return tape.pull_back(RiskBasis::Zero, out);
        };
        tape.pull_back(RiskBasis::Zero, on_nodes)?;
        steps.pull_back(on_nodes, out);
        Ok(())
    }

    /// Writes the derivatives, to the zero rates of a group's pillars, of a weighted sum of its residuals. `weighted` gives
    /// pillars, each with its weight and its residual; see [`Quoting::on_sums`](crate::flows::quoting::Quoting::on_sums).
    pub(crate) fn pull_back(
        &self,
        group: &Group,
        weighted: impl Iterator<Item = (usize, f64, f64)> + Clone,
        adjoints: &mut Adjoints<'_>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        self.pull_back_to_reads(weighted.clone(), adjoints);
        let outcome = group.curves_from(0, &self.prepared).try_for_each(|curve| {
            self.pull_back_curve(
                curve,
                weighted.clone(),
                adjoints,
                out.part_mut(group.within(&self.prepared.extents[curve])),
            )
        });
        adjoints.clear_reads(&self.prepared);
        outcome
    }

    /// Takes the derivatives of such a sum to `Y` at each read off those in `totals`.
    pub(crate) fn take_off_reads(
        &self,
        weighted: impl Iterator<Item = (usize, f64, f64)>,
        adjoints: &mut Adjoints<'_>,
        totals: &mut [f64],
    ) {
        self.pull_back_to_reads(weighted, adjoints);
        for read in self.prepared.read_spans.iter().flat_map(|reads| reads.range()) {
            totals.add_at(read, -adjoints.on_reads.at(read));
            adjoints.on_reads.set(read, 0.0);
        }
    }

    fn pull_back_to_reads(
        &self,
        weighted: impl Iterator<Item = (usize, f64, f64)>,
        adjoints: &mut Adjoints<'_>,
    ) {
        let Some(on_sums) = NonEmpty::new_mut(adjoints.on_sums) else { return };
        let mut last = 0;
        for (pillar, weight, residual) in weighted {
            let equation = &self.prepared.equations[pillar];
            let Sums { value, annuity } =
                equation.quoting.on_sums(self.sums_of(equation), residual);
            let on_own = &mut on_sums[equation.last as usize];
            *on_own = *on_own + Sums { value: weight * value, annuity: weight * annuity };
            last = last.max(equation.last);
            if let leg @ 1.. = equation.dollars as usize {
                let (dollars, at_spot) =
                    (self.solution.sums[leg], self.solution.sums[leg + 1].value);
                let on_leg = weight * value * at_spot / dollars.annuity;
                on_sums[leg] =
                    Sums { value: on_leg, annuity: -on_leg * dollars.value / dollars.annuity };
                on_sums[leg + 1].value = weight * value * dollars.value / dollars.annuity;
                last = last.max(equation.dollars + 1);
            }
        }
        self.prepared.table().pull_back(self.solution.discounts, last, on_sums, adjoints.on_reads);
    }

    fn pull_back_curve(
        &self,
        curve: usize,
        weighted: impl Iterator<Item = (usize, f64, f64)> + Clone,
        adjoints: &mut Adjoints<'_>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let extent = &self.prepared.extents[curve];
        let (first, misses) =
            (extent.pillars.start as usize, self.solution.misses.part(extent.misses.range()));
        let missed = weighted.filter_map(|(pillar, weight, _)| {
            let quote = pillar.checked_sub(first)?;
            Some((quote, weight, misses.get(quote).filter(|miss| miss.per_unknown != 0.0)?))
        });
        let on_reads = &*adjoints.on_reads;
        let mut reads =
            self.prepared.reads_moved_by(curve).filter(|read| on_reads.at(*read) != 0.0).peekable();
        if reads.peek().is_none() && missed.clone().next().is_none() {
            out.fill(0.0);
            return Ok(());
        }
        let steps = self.prepared.steps_of(curve);
        self.through_curve(curve, adjoints.tape, out, |tape| {
            reads.for_each(|read| {
                tape.load_log(self.prepared.read_times.at(read), on_reads.at(read))
            });
            for (quote, weight, miss) in missed.clone() {
                let [start, end] = steps.map(|steps| steps.windows[quote].period).certain();
                let on_logs = weight * miss.per_average / (end - start);
                tape.load_log(start, on_logs);
                tape.load_log(end, -on_logs);
            }
            Ok(true)
        })?;
        missed.for_each(|(quote, weight, miss)| out.add_at(quote, -(weight * miss.per_unknown)));
        Ok(())
    }
}
