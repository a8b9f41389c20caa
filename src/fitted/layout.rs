//! A fit as plain words, with no pointers. A market holds one for each fitted curve.
#![allow(unsafe_code)]

use super::decays::GRID;
use super::formula::Point;
use super::options::FitOptions;
use super::{Fit, spline};
use crate::curve::layout::{take, take_mut, words_of};
use crate::curve::{MAX_PILLARS, storage_len};
use crate::error::{Error, check_limit};
use crate::options::Method;
use crate::options::plain::PlainOptions;
use crate::recipe::svensson::SVENSSON_CAPACITY;
use crate::risk::workspace_len;
use crate::solver::flow::{Flow, Quoting};
use crate::storage::{Span, in_storage, parts};
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

/// Marks a solved fit. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"ycfit\x00\x00\x01");
pub(crate) const MOST_QUOTES: usize = 10_000;
/// Each alpha that is tried costs the cube of this.
const MOST_EIOPA_QUOTES: usize = 200;
/// The vectors that a model may use, each with an entry for each row.
pub(super) const COLUMNS: usize = 9;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    pub(super) tag: u64,
    pub(crate) words: u32,
    /// The distinct times at which the curve is read, with time 0 first.
    pub(super) reads: u32,
    pub(super) counts: Counts,
    /// The spline's knots in use, leaving out its ends.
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
pub(crate) struct Counts {
    method: u32,
    pub(super) quotes: u32,
    payments: u32,
    /// The reads of the curve, before any are shared.
    pub(super) entries: u32,
    /// Room for so many knots.
    knots: u32,
    /// That of the curve.
    pub(crate) capacity: u32,
    /// 0 in a market, which keeps the curve with its others.
    curve_words: u32,
    unused: u32,
}

/// Counts what the quotes' flows will need.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(super) payments: usize,
    entries: usize,
    /// No fewer than the distinct times.
    times: usize,
    latest: [f64; 2],
}

impl Tally {
    pub(crate) fn add(&mut self, flow: &Flow, own: u32) {
        self.payments += 1;
        for (_, time) in flow.reads().into_iter().filter(|(curve, _)| *curve == own) {
            self.entries += 1;
            if !self.latest.contains(&time) {
                (self.times, self.latest) = (self.times + 1, [self.latest[1], time]);
            }
        }
    }
}

impl Counts {
    pub(crate) fn new(options: &FitOptions, quotes: usize, tally: &Tally) -> Result<Counts, Error> {
        let method = options.options.method;
        check_limit(
            "quotes",
            quotes,
            if method == Method::Eiopa { MOST_EIOPA_QUOTES } else { MOST_QUOTES },
        )?;
        let knots = match options.knots().len() {
            0 if method == Method::BSpline => spline::chosen_knots(quotes),
            given => given,
        };
        let capacity = match method {
            Method::BSpline => knots + 3,
            Method::Eiopa => tally.times,
            _ => SVENSSON_CAPACITY,
        };
        check_limit("cash flows", capacity, MAX_PILLARS)?;
        let [quotes, payments, entries, knots, capacity] =
            [quotes, tally.payments, tally.entries, knots, capacity].map(|count| count as u32);
        Ok(Counts {
            method: method.code(),
            quotes,
            payments,
            entries,
            knots,
            capacity,
            ..Counts::zeroed()
        })
    }

    pub(super) fn with_curve(self) -> Counts {
        Counts { curve_words: storage_len(self.capacity as usize) as u32, ..self }
    }

    pub(super) fn method(&self) -> Method {
        Method::find(self.method).unwrap_or_default()
    }

    /// The quotes, and then two for each piece of a spline, for its penalty.
    fn rows(&self) -> usize {
        (self.quotes + 2 * (self.knots + 1)) as usize
    }

    pub(super) fn reads(&self) -> usize {
        self.entries as usize + 1
    }

    fn matrix(&self) -> usize {
        match self.method() {
            Method::BSpline => self.rows() * self.capacity as usize,
            Method::Eiopa => (self.quotes * self.quotes) as usize,
            _ => (2 * GRID + 1) * self.quotes as usize,
        }
    }

    fn triangle(&self) -> usize {
        match self.method() {
            Method::BSpline => (self.capacity * self.capacity) as usize,
            Method::Eiopa => 0,
            _ => GRID * GRID,
        }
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

/// What a quote is.
pub(crate) mod kind {
    /// A zero rate or a discount factor, which is fitted as a continuous zero rate.
    pub(crate) const ZERO: u32 = 0;
    pub(crate) const RATE: u32 = 1;
    pub(crate) const FUTURE: u32 = 2;
    pub(crate) const BOND: u32 = 3;
}

/// A quote. Its *residual* is `scale * (implied - target)`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Quote {
    pub(super) quoting: Quoting,
    pub(super) maturity: f64,
    /// Negative if none was given.
    pub(super) weight: f64,
    pub(super) target: f64,
    pub(super) scale: f64,
    /// The derivatives of `target`, and of `ln(scale)`, to the value given.
    pub(super) target_slope: f64,
    pub(super) scale_slope: f64,
    pub(super) payments: Span,
    pub(super) entries: Span,
    pub(super) kind: u32,
    pub(super) unused: u32,
}

/// A flow, with each of its three discount factors as the curve's own times that of other curves.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Payment {
    pub(super) flow: Flow,
    pub(super) others: [f64; 3],
    /// Positions among the distinct times. At position 0 the discount factor is always 1.
    pub(super) reads: [u32; 3],
    pub(super) unused: u32,
}

/// A residual's derivative to `Y` at one read.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) read: u64,
    pub(super) slope: f64,
}

parts! {
    counts;
    curve: u64 = counts.curve_words,
    quotes: Quote = counts.quotes,
    /// The values as they were given, and the residuals.
    values: f64 = counts.quotes,
    residuals: f64 = counts.quotes,
    /// What a model is to give for each quote, where the quotes are linear in `Y`. For `eiopa`, the multipliers.
    wanted: f64 = counts.quotes,
    payments: Payment = counts.payments,
    entries: Entry = counts.entries,
    /// These five are by read.
    times: f64 = counts.reads(),
    logs: f64 = counts.reads(),
    discounts: f64 = counts.reads(),
    next_logs: f64 = counts.reads(),
    functions: [f64; 8] = counts.reads(),
    /// The spline's, with each end four times.
    knots: f64 = counts.knots + 8,
    /// Two more by read, for `eiopa`.
    spare: f64 = 2 * counts.reads(),
    /// Each model says what it keeps in these.
    matrix: f64 = counts.matrix(),
    triangle: f64 = counts.triangle(),
    columns: f64 = COLUMNS * counts.rows(),
}

in_storage!(Fit, mut);
