//! A market as plain words, with no pointers: what is prepared once, the solution, and the solver's own parts.
//!
//! Pillars are numbered curve by curve, in the order in which the curves are solved, and then by time. The quotes that are
//! left out come after them all.

use super::steps::Miss;
use crate::curve::layout::{take, take_mut, words_of};
use crate::dates::joined::Closures;
use crate::flows::flow::Sums;
use crate::flows::quoting::{QuoteKind, Quoting};
use crate::flows::table::{Summand, most_reads, most_summands};
use crate::market::conventions::definition::Definition;
use crate::market::timing::conversion::Conversion;
use crate::market::timing::footprint::Footprint;
use crate::math::non_empty::NonEmpty;
use crate::risk::workspace_len;
use crate::solver::scratch_len;
use crate::storage::{Span, Stored, header_of, parts};
use bytemuck::{Pod, Zeroable};

/// Marks a solved market. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"ycmrkt\x00\x02");

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MarketHeader {
    pub(crate) tag: u64,
    pub(crate) words: u32,
    pub(crate) today: i32,
    pub(crate) counts: MarketCounts,
    /// The summands in use.
    pub(crate) summands: u32,
    /// The quotes that are not left out.
    pub(crate) pillars: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MarketCounts {
    pub(crate) curves: u32,
    pub(crate) quotes: u32,
    /// Of all quotes, before any are shared.
    pub(crate) flows: u32,
    /// The curves that have holidays of their own.
    pub(crate) closures: u32,
    pub(crate) fixings: u32,
    pub(crate) meetings: u32,
    pub(crate) turns: u32,
    pub(crate) curve_words: u32,
    pub(crate) largest_capacity: u32,
    pub(crate) text: u32,
    pub(crate) fit_words: u32,
    /// The most that deltas through any one fit need.
    pub(crate) fit_workspace: u32,
    pub(crate) step_words: u32,
    /// The most quotes that steps on meetings are fitted to.
    pub(crate) stepped: u32,
    /// A curve is read faster if it starts on an even word.
    pub(crate) padding: u64,
}

/// One curve's share of each part.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Extent {
    pub(crate) pillars: Span,
    pub(crate) closures: Span,
    pub(crate) fixings: Span,
    pub(crate) meetings: Span,
    pub(crate) turns: Span,
    /// The words of the curve through its own pillars, and of the whole curve. They differ for a spread.
    pub(crate) own: Span,
    pub(crate) whole: Span,
    /// The words of its fit; none, if it runs through its pillars.
    pub(crate) fit: Span,
    /// The words of its steps on meetings, and the misses of the quotes that those are fitted to.
    pub(crate) steps: Span,
    pub(crate) misses: Span,
    /// A hash of all that a trade's flows take from this curve.
    pub(crate) fingerprint: u64,
}

/// A quote, as the equation of its pillar.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Equation {
    pub(crate) quoting: Quoting,
    pub(crate) conversion: Conversion,
    pub(crate) time: f64,
    /// The quote that the market was built with.
    pub(crate) first_quote: f64,
    /// Its weight in a fit, or a negative number.
    pub(crate) weight: f64,
    pub(crate) kind: QuoteKind,
    /// The last summand of its chain.
    pub(crate) last: u32,
    pub(crate) curve: u32,
    /// Its position among the quotes, and its line.
    pub(crate) position: u32,
    pub(crate) line: u32,
    /// The serial number of its pillar's date, or 0 if it has none.
    pub(crate) date: i32,
    pub(crate) footprint: Footprint,
    /// For a cross-currency swap, the last summand of its dollar leg, whose annuity is the dollar's discount factor at spot. The
    /// summand after that is the pair's. Otherwise 0.
    pub(crate) dollars: u32,
}

impl Equation {
    pub(crate) fn is_left_out(&self) -> bool {
        self.footprint.standing.is_left_out()
    }
}

/// Where a quote is among the pillars, and where its line starts in the text.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Listing {
    pub(crate) pillar: u32,
    pub(crate) offset: u32,
}

impl MarketCounts {
    pub(crate) fn words(&self) -> usize {
        Prepared::words(self) + Solution::words(self) + SolverParts::words(self)
    }

    pub(crate) fn summands(&self) -> usize {
        most_summands(self.flows as usize)
    }

    pub(crate) fn reads(&self) -> usize {
        most_reads(self.flows as usize)
    }

    pub(crate) fn matrix(&self) -> usize {
        self.quotes as usize * self.quotes as usize
    }

    /// The words of an [`Adjoints`](super::solved::Adjoints).
    pub(crate) fn adjoint_words(&self) -> usize {
        words_of::<Sums>() * self.summands()
            + self.reads()
            + workspace_len(self.largest_capacity as usize)
    }
}

parts! {
    /// What no update changes.
    Prepared, PreparedMut, counts: MarketCounts;
    one header: MarketHeader;
    {
        definitions: NonEmpty<Definition> = counts.curves,
        extents: NonEmpty<Extent> = counts.curves,
        closures: [Closures] = counts.closures,
        /// By the days before today, and NaN where there is none.
        fixings: [f64] = counts.fixings,
        /// Serial numbers.
        meetings: [i64] = counts.meetings,
        /// The start, the end and the spike.
        turns: [[f64; 3]] = counts.turns,
        /// These two are by pillar, and the third by position.
        equations: NonEmpty<Equation> = counts.quotes,
        times: NonEmpty<f64> = counts.quotes,
        listings: [Listing] = counts.quotes,
        steps: [u64] = counts.step_words,
        /// The table of flows.
        summands: [Summand] = counts.summands(),
        read_spans: [Span] = counts.curves,
        read_times: [f64] = counts.reads(),
        text: [u64] = counts.text.div_ceil(8),
        padding: [u64] = counts.padding,
    }
}

parts! {
    /// The curves, and what they make of the quotes.
    Solution, SolutionMut, counts: MarketCounts;
    {
        curves: [u64] = counts.curve_words,
        /// By pillar: each quote as it was given, and the simple rate or the price that it stands for.
        quotes: NonEmpty<f64> = counts.quotes,
        targets: NonEmpty<f64> = counts.quotes,
        /// The discount factor at each read, and the sums of each chain up to and with each summand.
        discounts: NonEmpty<f64> = counts.reads(),
        sums: NonEmpty<Sums> = counts.summands(),
        misses: [Miss] = counts.stepped,
        fits: [u64] = counts.fit_words,
    }
}

parts! {
    /// The unknowns, and what the solver keeps from one tick to the next.
    SolverParts, SolverPartsMut, counts: MarketCounts;
    {
        /// The pillars' discount factors.
        unknowns: NonEmpty<f64> = counts.quotes,
        /// Of the residuals' derivatives to the pillars' zero rates, at this solution or an earlier one.
        inverse: [f64] = counts.matrix(),
        /// What a refused update goes back to.
        kept_inverse: [f64] = counts.matrix(),
        kept_unknowns: NonEmpty<f64> = counts.quotes,
        kept_quotes: NonEmpty<f64> = counts.quotes,
        scratch: [f64] = scratch_len(counts.quotes as usize),
        adjoints: [u64] = counts.adjoint_words(),
    }
}

/// The three parts, of which the first is only to be read.
#[inline]
pub(crate) fn open_mut(
    words: &mut [u64],
) -> Option<(Prepared<'_>, SolutionMut<'_>, SolverPartsMut<'_>)> {
    let counts = header_of::<MarketHeader>(words)?.counts;
    let (prepared, mut rest) = words.split_at_mut_checked(Prepared::words(&counts))?;
    let prepared = Prepared::take(&mut &*prepared, &counts)?;
    Some((
        prepared,
        SolutionMut::take(&mut rest, &counts)?,
        SolverPartsMut::take(&mut rest, &counts)?,
    ))
}
