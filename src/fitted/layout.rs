//! A fit as plain words, with no pointers. A market holds one for each fitted curve.

use super::options::{FitOptions, chosen_knots};
use super::point::Point;
use crate::curve::layout::{take, take_mut, words_of};
use crate::curve::{MAX_PILLARS, storage_len};
use crate::error::{Error, check_limit};
use crate::flows::flow::Flow;
use crate::flows::quoting::QuoteKind;
use crate::flows::quoting::Quoting;
use crate::flows::table::{FlowTable, Summand, most_reads, most_summands};
use crate::math::non_empty::NonEmpty;
use crate::options::Method;
use crate::options::plain::PlainOptions;
use crate::recipe::svensson::{SVENSSON_CAPACITY, TAIL_CAPACITY};
use crate::risk::workspace_len;
use crate::storage::{Span, Stored, header_of, parts};
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

/// Marks a solved fit. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"ycfit\x00\x00\x01");
pub(crate) const MOST_QUOTES: usize = 10_000;
/// Each alpha that is tried costs the cube of this.
pub(super) const MOST_EIOPA_QUOTES: usize = 200;
/// The values of each tau at which a formula is first tried.
pub(super) const GRID: usize = 32;
/// The times at which a formula's roughness is measured.
const PENALTY_POINTS: usize = 32;
/// The vectors that a model may use, each with an entry for each row.
pub(super) const COLUMNS: usize = 9;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct FitHeader {
    pub(super) tag: u64,
    pub(crate) words: u32,
    /// The distinct times at which the curve is read, with time 0 first.
    pub(super) reads: u32,
    pub(super) counts: FitCounts,
    /// The spline's knots in use, leaving out its ends; or the steps up to the smoothing point.
    pub(super) knots: u32,
    /// Whether the spline's factors hold for any quotes.
    pub(super) is_factored: u32,
    pub(super) options: PlainOptions,
    pub(super) penalty: f64,
    pub(super) cra: f64,
    /// Svensson's solution.
    pub(super) point: Point,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct FitCounts {
    method: u32,
    pub(super) quotes: u32,
    flows: u32,
    /// The reads of the curve, before any are shared.
    pub(super) entries: u32,
    /// Room for so many knots of a spline, or points of a formula's penalty.
    knots: u32,
    /// That of the curve.
    pub(crate) capacity: u32,
    /// 0 in a market, which keeps the curve with its others.
    curve_words: u32,
    /// Those that the flows may read.
    curves: u32,
}

/// Counts what the quotes' flows will need.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(super) flows: usize,
    entries: usize,
    /// No fewer than the distinct times.
    times: usize,
    latest: [f64; 2],
}

impl Tally {
    pub(crate) fn add(&mut self, flow: &Flow, own: u32) {
        self.flows += 1;
        for (_, time) in flow.reads().into_iter().filter(|(curve, _)| *curve == own) {
            self.entries += 1;
            if !self.latest.contains(&time) {
                (self.times, self.latest) = (self.times + 1, [self.latest[1], time]);
            }
        }
    }
}

impl FitCounts {
    pub(crate) fn new(
        options: &FitOptions,
        quotes: usize,
        curves: usize,
        tally: &Tally,
    ) -> Result<FitCounts, Error> {
        let method = options.options.method;
        check_limit(
            "quotes",
            quotes,
            if method.is_eiopa() { MOST_EIOPA_QUOTES } else { MOST_QUOTES },
        )?;
        let knots = match options.knots().len() {
            0 if method == Method::BSpline => chosen_knots(quotes),
            0 if method.is_formula() && options.penalty.is_some_and(f64::is_normal) => {
                PENALTY_POINTS
            }
            given => given,
        };
        let capacity = match method {
            Method::BSpline => knots + 3,
            Method::Eiopa => tally.times,
            Method::Eiopa2027 => quotes,
            _ if options.options.right.is_some() => SVENSSON_CAPACITY + TAIL_CAPACITY,
            _ => SVENSSON_CAPACITY,
        };
        check_limit("cash flows", capacity, MAX_PILLARS)?;
        let [quotes, flows, entries, knots, capacity, curves] =
            [quotes, tally.flows, tally.entries, knots, capacity, curves].map(|count| count as u32);
        Ok(FitCounts {
            method: method.code(),
            quotes,
            flows,
            curves,
            entries,
            knots,
            capacity,
            ..FitCounts::zeroed()
        })
    }

    pub(super) fn with_curve(self) -> FitCounts {
        FitCounts { curve_words: storage_len(self.capacity as usize) as u32, ..self }
    }

    pub(crate) fn words(&self) -> usize {
        FitParts::words(self)
    }

    pub(super) fn method(&self) -> Method {
        Method::stored(self.method)
    }

    /// The quotes, and then two for each piece of a spline, for its penalty.
    fn rows(&self) -> usize {
        (self.quotes + 2 * (self.knots + 1)) as usize
    }

    /// The quotes, and then the points of any penalty.
    pub(super) fn formula_rows(&self) -> usize {
        (self.quotes + self.knots) as usize
    }

    pub(super) fn reads(&self) -> usize {
        self.entries as usize + 1
    }

    fn columns(&self) -> usize {
        match self.method() {
            Method::BSpline => self.rows() + self.capacity as usize,
            _ => COLUMNS * self.formula_rows(),
        }
    }

    /// A count, if the fit has this method.
    fn only_for(&self, method: Method, count: usize) -> usize {
        if self.method() == method { count } else { 0 }
    }

    fn for_formula(&self, count: usize) -> usize {
        if self.method().is_formula() { count } else { 0 }
    }

    /// The length of a result's derivatives to the parameters, or for `eiopa` to the reads.
    pub(super) fn gradient(&self) -> usize {
        self.reads().max(self.capacity as usize)
    }

    /// The words for a [`FitTape`](super::risk::FitTape).
    pub(crate) fn workspace_len(&self) -> usize {
        let capacity = self.capacity as usize;
        workspace_len(capacity) + 2 * self.gradient() + 4 * self.reads() + 3 * self.quotes as usize
    }
}

/// A quote. Its *residual* is `scale * (implied - target)`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct FittedQuote {
    pub(super) quoting: Quoting,
    pub(super) maturity: f64,
    /// Negative if none was given.
    pub(super) weight: f64,
    pub(super) target: f64,
    pub(super) scale: f64,
    /// The derivatives of `target`, and of `ln(scale)`, to the value given.
    pub(super) target_slope: f64,
    pub(super) scale_slope: f64,
    pub(super) summands: Span,
    pub(super) entries: Span,
    pub(super) kind: QuoteKind,
    pub(super) unused: u32,
}

/// A residual's derivative to `Y` at one read.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Slope {
    pub(super) read: u64,
    pub(super) slope: f64,
}

/// The end of a step of the forward, with `Y` there.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct StepEnd {
    pub(super) time: f64,
    pub(super) log: f64,
    /// The derivative of the last liquid forward rate to that.
    pub(super) in_llfr: f64,
}

parts! {
    FitParts, FitPartsMut, counts: FitCounts;
    one header: FitHeader;
    {
        curve: [u64] = counts.curve_words,
        quotes: NonEmpty<FittedQuote> = counts.quotes,
        /// The values as they were given, and the residuals.
        values: [f64] = counts.quotes,
        residuals: [f64] = counts.quotes,
        /// What a model is to give for each quote, where the quotes are linear in `Y`.
        wanted: [f64] = counts.quotes as usize - counts.only_for(Method::Eiopa, counts.quotes as usize),
        /// The table of flows. The curve's own reads come first.
        summands: NonEmpty<Summand> = most_summands(counts.flows as usize),
        read_spans: [Span] = counts.curves,
        times: NonEmpty<f64> = most_reads(counts.flows as usize),
        /// What other curves make of the discount factor at each read. At an own read, that is any base.
        factors: NonEmpty<f64> = most_reads(counts.flows as usize),
        entries: [Slope] = counts.entries,
        /// These four are by own read.
        logs: NonEmpty<f64> = counts.reads(),
        discounts: NonEmpty<f64> = counts.reads(),
        next_logs: NonEmpty<f64> = counts.reads(),
        functions: NonEmpty<[f64; 8]> = counts.reads(),
        /// Room to work in, which holds nothing from one step to the next but a spline's parameters.
        columns: NonEmpty<f64> = counts.columns(),

        /// A spline's knots, with each end four times, and its `Q` and `R`.
        knots: [f64] = counts.only_for(Method::BSpline, counts.knots as usize + 8),
        orthogonal: [f64] = counts.only_for(Method::BSpline, counts.rows() * counts.capacity as usize),
        upper: [f64] = counts.only_for(Method::BSpline, counts.capacity.pow(2) as usize),

        /// A formula's functions at each tau of the grid, and its error at each pair of those.
        grid_columns: [f64] = counts.for_formula((2 * GRID + 1) * counts.formula_rows()),
        grid_errors: [f64] = counts.for_formula(GRID * GRID),

        /// For both of EIOPA's methods, the inverse of the matrix of their equations.
        inverse: [f64] = if counts.method().is_eiopa() { counts.quotes.pow(2) } else { 0 },
        /// Smith-Wilson's `b`, and two more lists by read.
        multipliers: [f64] = counts.only_for(Method::Eiopa, counts.quotes as usize),
        spare: [f64] = counts.only_for(Method::Eiopa, 2 * counts.reads()),
        /// The steps of `eiopa_2027`, in order.
        steps: [StepEnd] = counts.only_for(Method::Eiopa2027, counts.quotes as usize),
    }
}

impl<'a> FitParts<'a> {
    pub(crate) fn of(mut words: &'a [u64]) -> Option<Self> {
        let counts = header_of::<FitHeader>(words)?.counts;
        FitParts::take(&mut words, &counts)
    }

    pub(super) fn table(&self) -> FlowTable<'a> {
        FlowTable { summands: self.summands, times: self.times, spans: self.read_spans }
    }
}

impl<'a> FitPartsMut<'a> {
    pub(crate) fn of(mut words: &'a mut [u64]) -> Option<Self> {
        let counts = header_of::<FitHeader>(words)?.counts;
        FitPartsMut::take(&mut words, &counts)
    }
}
