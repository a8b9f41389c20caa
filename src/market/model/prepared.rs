//! What a stored market knows before it is solved: its curves' links, their history, and its table of flows.

use super::layout::{Equation, Extent, Prepared};
use super::steps::StepFit;
use crate::dates::Date;
use crate::error::{Certain, Error, ErrorKind, Rule};
use crate::flows::table::FlowTable;
use crate::market::conventions::definition::{Definition, bases};
use crate::market::resolve::dated::time;
use crate::market::text::contract::Contract;
use crate::market::text::print::Label;
use crate::market::text::read::Unread;
use crate::market::timing::accrued::{Fixings, Timing};
use crate::math::slices::Parts;

/// Half of the tick that a swap is quoted to, and of a future's.
const RATES_NOISE: f64 = 0.05e-4;
const FUTURES_NOISE: f64 = 0.25e-4;

impl Fixings for Prepared<'_> {
    fn fixing(&self, curve: u32, age: usize) -> Option<f64> {
        let rates = self.fixings.part(self.extents[curve as usize].fixings.range());
        rates.get(age).copied().filter(|rate| !rate.is_nan())
    }
}

impl<'a> Prepared<'a> {
    pub(crate) fn today(&self) -> Date {
        Date::stored(self.header.today)
    }

    pub(crate) fn timing(&self) -> Timing<'_> {
        Timing { today: self.today(), fixings: self }
    }

    #[inline]
    pub(crate) fn table(&self) -> FlowTable<'a> {
        FlowTable {
            summands: self.summands.part(..self.header.summands as usize),
            times: self.read_times,
            spans: self.read_spans,
        }
    }

    /// The quotes that are not left out.
    #[inline]
    pub(crate) fn pillars(&self) -> &'a [Equation] {
        &self.equations[..self.header.pillars as usize]
    }

    /// Where the quote at a position is among the pillars.
    pub(crate) fn pillar_of(&self, position: usize) -> usize {
        self.listings.get(position).map(|listing| listing.pillar as usize).certain()
    }

    #[inline]
    pub(crate) fn steps_of(&self, curve: usize) -> Option<StepFit<'a>> {
        StepFit::of(self.steps.part(self.extents[curve].steps.range()))
    }

    /// How far a quote may be off by rounding, as a rate.
    pub(crate) fn noise_of(&self, quote: &Equation) -> f64 {
        let usual = if quote.footprint.category.is_future() { FUTURES_NOISE } else { RATES_NOISE };
        self.definitions[quote.curve as usize].noise().unwrap_or(usual)
    }

    pub(crate) fn whole_text(&self) -> Result<&'a [u8], Error> {
        let bytes = bytemuck::cast_slice(self.text).part(..self.header.counts.text as usize);
        if bytes.is_empty() { Err(Rule::NoText.at("")) } else { Ok(bytes) }
    }

    /// A quote's line in the text, by its position.
    fn line_of(&self, position: usize) -> Result<Unread<'a>, Error> {
        let missing = || Rule::NoSuchQuote.at("").against(self.listings.len() as f64);
        let offset = self.listings.get(position).ok_or_else(missing)?.offset as usize;
        let line = self.whole_text()?.part(offset..).split(|byte| b"\r\n#".contains(byte)).next();
        let line = line.and_then(|line| core::str::from_utf8(line).ok()).certain();
        Unread::new(line).ok_or_else(|| Rule::NoText.at(""))
    }

    /// A quote's instrument and its own word in the text, by its position.
    pub(crate) fn written(&self, position: usize) -> Result<(Contract<'a>, &'a str), Error> {
        self.line_of(position)?.instrument_and_quote().ok_or_else(|| Rule::NoText.at(""))
    }

    /// A quote's curve and term, for an error.
    #[cold]
    pub(crate) fn label(&self, quote: &Equation) -> heapless::String<64> {
        let curve = self.definitions[quote.curve as usize].name();
        let term = self.line_of(quote.position as usize).ok().and_then(Unread::term);
        let label = term.and_then(|term| heapless::format!("{}", Label(curve, term)).ok());
        label.unwrap_or_else(|| curve.try_into().certain())
    }

    /// The error for two quotes that say the same thing, or for one that says nothing.
    #[cold]
    pub(crate) fn singular(&self, quote: &Equation, other: &Equation) -> Error {
        let rule = if quote.line == other.line { Rule::SaysNothing } else { Rule::SaysTheSame };
        rule.error(ErrorKind::Singular, &self.label(quote))
            .against(other.line.into())
            .on_line(quote.line as usize)
    }

    /// The curve that has quotes and this fingerprint.
    pub(crate) fn curve_with(&self, fingerprint: u64) -> Option<u32> {
        let is_it = |(extent, definition): (&Extent, &Definition)| {
            extent.fingerprint == fingerprint && definition.quotes > 0
        };
        self.extents.iter().zip(self.definitions).position(is_it).map(|number| number as u32)
    }

    /// The date and the time of each of a curve's meetings.
    pub(crate) fn meetings_of(
        &self,
        curve: usize,
    ) -> impl Iterator<Item = (Date, f64)> + Clone + use<'a> {
        let today = self.today();
        let dates = self
            .meetings
            .part(self.extents[curve].meetings.range())
            .iter()
            .map(|serial| Date::stored(*serial as i32));
        dates.map(move |date| (date, time(today, date)))
    }

    /// Whether a curve's own pillars move another, which is itself or a spread over it.
    #[inline]
    pub(crate) fn moves(&self, curve: usize, other: u32) -> bool {
        bases(self.definitions, other).any(|base| base as usize == curve)
    }

    /// The reads that a curve's own pillars move.
    pub(crate) fn reads_moved_by(&self, curve: usize) -> impl Iterator<Item = usize> {
        let moved =
            self.read_spans.iter().zip(0..).filter(move |(_, other)| self.moves(curve, *other));
        moved.flat_map(|(reads, _)| reads.range())
    }
}
