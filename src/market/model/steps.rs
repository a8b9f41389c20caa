//! A forward that steps on meetings, fitted to the quotes that end among them.
//!
//! The steps `f` have the least sum of `(residual / noise)^2` and `(jump / 25 bp)^2`, or that sum's limit as the noise goes
//! to 0. Were each quote just the average forward `A f` over its period, they would be `G z`, where `z` is the quotes and
//! the *gains* `G` depend on dates alone. So the solver moves the steps through `z`, which has one unknown for each quote,
//! and asks that
//!
//! ```text
//! residual = slope (A f - z) / growth
//! ```
//!
//! A quote moves by `slope growth` times its period's average forward. So the true residuals then meet the conditions for
//! least squares, as those of `z` always do. Where the steps can reprice every quote, the right side is 0.

use crate::curve::layout::{take, take_mut, words_of};
use crate::math::dense::{multiply, multiply_transposed};
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::math::slices::{Numbers, Parts};
use crate::recipe::inputs::log_of;
use crate::storage::{Stored, header_of, parts};
use bytemuck::{Pod, Zeroable};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct StepHeader {
    pub(crate) steps: u32,
    /// The curve's first quotes, which the steps are fitted to, and those that have pillars of their own after them.
    pub(crate) quotes: u32,
    pub(crate) later: u32,
    /// Whether the steps reprice every quote.
    pub(crate) is_exact: u16,
    /// Whether jumps cost nothing.
    pub(crate) is_free: u16,
}

/// A quote, as the steps see it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct QuoteWindow {
    /// Its period, and the steps in which that starts and ends.
    pub(crate) period: [f64; 2],
    pub(crate) steps: [u32; 2],
    /// The solver holds `z` as a discount factor at this time.
    pub(crate) pillar: f64,
    /// Its derivative to its period's average forward, when rates are 0.
    pub(crate) slope: f64,
    /// The years over which its rate compounds.
    pub(crate) compounding: f64,
}

/// The residual that least squares leaves a quote, and its derivatives to the quote's `A f` and `z`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Miss {
    pub(crate) size: f64,
    pub(crate) per_average: f64,
    pub(crate) per_unknown: f64,
}

parts! {
    /// One curve's steps.
    StepFit, StepFitMut, counts: StepHeader;
    one header: StepHeader;
    {
        /// The curve's nodes: the end of each step, and then the later pillars.
        times: NonEmpty<f64> = counts.steps + counts.later,
        /// What turns add to `Y` by the end of each step.
        turns: [f64] = counts.steps,
        windows: NonEmpty<QuoteWindow> = counts.quotes,
        /// A row for each quote.
        gains: [f64] = counts.quotes * counts.steps,
    }
}

impl<'a> StepFit<'a> {
    #[inline]
    pub(crate) fn of(mut words: &'a [u64]) -> Option<Self> {
        let counts = header_of::<StepHeader>(words)?;
        StepFit::take(&mut words, counts)
    }

    pub(crate) fn ends(&self) -> &'a [f64] {
        &self.times[..self.header.steps as usize]
    }

    /// From the curve's unknowns, writes the misses and returns the discount factor at each node. With `alone`, every step
    /// is that one quote's `z`.
    pub(crate) fn discounts<'s>(
        &self,
        unknowns: &[f64],
        alone: Option<usize>,
        misses: &mut [Miss],
        scratch: &'s mut [f64],
    ) -> &'s [f64] {
        let (own, later) = unknowns.cut(self.windows.len());
        let (nodes, rest) = scratch.cut_mut(self.times.len());
        let (forwards, rest) = rest.cut_mut(self.ends().len());
        let rates = rest.part_mut(..own.len());
        let rate_of = |quote: usize| log_of(own.at(quote)) / self.windows[quote].pillar;
        if let Some(quote) = alone {
            forwards.fill(rate_of(quote));
        } else {
            rates.iter_mut().enumerate().for_each(|(quote, rate)| *rate = rate_of(quote));
            multiply_transposed(self.gains, rates, forwards);
        }

        let (logs, after) = nodes.cut_mut(forwards.len());
        self.integrate(forwards, logs);
        if alone.is_none() && self.header.is_exact == 0 {
            for ((miss, window), rate) in misses.iter_mut().zip(self.windows).zip(&*rates) {
                *miss = window.miss(self.average(window, forwards, logs), *rate);
            }
        } else {
            misses.fill(Miss::zeroed());
        }
        logs.iter_mut().zip(self.turns).for_each(|(log, turns)| *log = exp_one(-(*log + turns)));
        after.copy_from(later);
        nodes
    }

    /// Writes `Y` at the end of each step.
    fn integrate(&self, forwards: &[f64], logs: &mut [f64]) {
        let (mut start, mut total) = (0.0, 0.0);
        for ((log, forward), end) in logs.iter_mut().zip(forwards).zip(self.ends()) {
            (start, total) = (*end, total + forward * (end - start));
            *log = total;
        }
    }

    fn average(&self, window: &QuoteWindow, forwards: &[f64], logs: &[f64]) -> f64 {
        let ([start, end], [first, last]) = (window.period, window.steps.map(|step| step as usize));
        if first == last {
            return forwards.at(first);
        }
        let log_at =
            |step: usize, time: f64| logs.at(step) - forwards.at(step) * (self.times[step] - time);
        (log_at(last, end) - log_at(first, start)) / (end - start)
    }

    /// From derivatives to the nodes' zero rates, which are used up, to those to the curve's unknowns.
    pub(crate) fn pull_back(&self, on_nodes: &mut [f64], on_unknowns: &mut [f64]) {
        let (on_steps, on_later) = on_nodes.cut_mut(self.ends().len());
        let mut on_logs_after = 0.0;
        for (step, end) in self.ends().iter().enumerate().rev() {
            let start = step.checked_sub(1).map_or(0.0, |before| self.times[before]);
            on_logs_after += on_steps.at(step) / end;
            on_steps.set(step, on_logs_after * (end - start));
        }
        let (on_own, on_after) = on_unknowns.cut_mut(self.windows.len());
        multiply(self.gains, on_steps, on_own);
        on_after.copy_from(on_later);
    }
}

impl QuoteWindow {
    fn miss(&self, average: f64, unknown: f64) -> Miss {
        let (scale, gap) = (self.slope * exp_one(-average * self.compounding), average - unknown);
        Miss {
            size: scale * gap,
            per_average: scale * (1.0 - gap * self.compounding),
            per_unknown: -scale,
        }
    }
}
