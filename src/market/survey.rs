//! The second reading of a market, which finds every fault and every size before anything is stored.
//! That is how a refused text leaves the caller's storage alone.

use super::convention::Family;
use super::events;
use super::fault::Fault;
use super::index::{Days, Fixings, History, Index};
use super::layout::{Counts, Extent};
use super::line::{Contract, Line, Term};
use super::outline::{Definition, MOST_CURVES, MOST_QUOTES, Outline, find_curve};
use super::parse::Kind;
use super::source::Source;
use super::unfold::{Shape, unfold};
use crate::dates::{Calendar, Date};
use crate::error::{Error, ErrorKind, Rule, check_limit, finite};
use crate::fitted;
use crate::fitted::layout::{Counts as FitCounts, Tally};
use crate::solver::flow::{MOST_FLOWS, NO_CURVE};
use bytemuck::Zeroable;

const LONGEST_TEXT: usize = 32 << 20;

pub(super) struct Survey<'a> {
    pub(super) source: Source<'a>,
    pub(super) today: Date,
    pub(super) definitions: &'a [Definition],
    pub(super) extents: [Extent; MOST_CURVES],
    pub(super) counts: Counts,
    /// The sizes of each curve's fit, if it has one.
    pub(super) fits: [Option<FitCounts>; MOST_CURVES],
    /// For each curve, one bit for each that its quotes read.
    needs: [u32; MOST_CURVES],
}

/// One curve's calendar, and which fixings it has.
struct Loaded {
    number: usize,
    calendar: Calendar,
    days: Days,
    fixings: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(source: Source<'a>, outline: &'a mut Outline) -> Result<Self, Error> {
        let text = source.write_text(&mut []);
        check_limit("bytes of text", text, LONGEST_TEXT)?;
        let today = outline.read(source)?;
        let definitions = &outline.definitions[..];
        let counts =
            Counts { curves: definitions.len() as u32, text: text as u32, ..Counts::zeroed() };
        let mut survey = Survey {
            source,
            today,
            definitions,
            extents: Zeroable::zeroed(),
            counts,
            fits: [None; MOST_CURVES],
            needs: [0; MOST_CURVES],
        };
        for (number, definition) in definitions.iter().enumerate() {
            let tally = survey.check_quotes(number)?;
            if definition.is_fitted() && definition.quotes > 0 {
                survey.fits[number] = Some(survey.size_fit(definition, &tally)?);
            }
            let extent = &mut survey.extents[number];
            events::meetings(source, today, definition, &mut |_| extent.meetings.count += 1)?;
            events::turns(source, today, definition, &mut |_| extent.turns.count += 1)?;
        }
        for number in survey.order()? {
            survey.counts.place(
                &mut survey.extents,
                number,
                &definitions[number],
                survey.fits[number],
            );
        }
        Ok(survey)
    }

    pub(super) fn history(&self, number: usize) -> History<'a> {
        History { source: self.source, today: self.today, definition: &self.definitions[number] }
    }

    /// The curves, each after those that it needs, unless they need each other. A spread's base always comes first. A
    /// fitted curve is solved on its own, so it comes after all that it needs and before all that need it.
    fn order(&self) -> Result<heapless::Vec<usize, MOST_CURVES>, Error> {
        let (mut order, mut placed) = (heapless::Vec::new(), 0);
        while let Some(next) = self.next_after(placed) {
            placed |= 1 << next;
            order.extend([next]);
        }
        let is_in_cycle =
            |number: &usize| self.fits[*number].is_some() && has(self.all_needs(*number), *number);
        match self.left_after(placed).find(is_in_cycle).map(|number| &self.definitions[number]) {
            Some(stuck) => Err(Fault::FittedCycle.at(stuck.name()).on_line(stuck.line as usize)),
            None => Ok(order),
        }
    }

    /// `placed` has a bit for each curve that is already in order.
    fn left_after(&self, placed: u32) -> impl Iterator<Item = usize> {
        (0..self.definitions.len()).filter(move |number| !has(placed, *number))
    }

    /// Of the curves that are ready, one through pillars comes before a fitted one; and then the one that lacks least.
    fn next_after(&self, placed: u32) -> Option<usize> {
        let lacks = |number: usize| (self.needs[number] & !(placed | 1 << number)).count_ones();
        self.left_after(placed)
            .filter(|number| self.is_ready(*number, placed))
            .min_by_key(|number| (self.fits[*number].is_some(), lacks(*number)))
    }

    fn is_ready(&self, number: usize, placed: u32) -> bool {
        let (base, needs) = (self.definitions[number].over, self.all_needs(number));
        if base != NO_CURVE && !has(placed, base as usize) {
            return false;
        }
        // Curves through pillars are solved together, and so need not wait for each other.
        let mut missing = self.left_after(placed).filter(|other| has(needs, *other));
        missing.all(|other| self.fits[number].is_none() && self.fits[other].is_none())
    }

    /// One bit for each curve that a curve depends on, through others too. That includes itself only if they depend on it.
    fn all_needs(&self, number: usize) -> u32 {
        let direct = |number: usize| {
            let base = 1_u32.checked_shl(self.definitions[number].over).unwrap_or(0);
            (self.needs[number] | base) & !(1 << number)
        };
        let all = 0..self.definitions.len();
        let widen = |known: u32| {
            all.clone()
                .filter(|other| has(known, *other))
                .fold(known, |bits, other| bits | direct(other))
        };
        all.clone().fold(direct(number), |known, _| widen(known))
    }

    fn load(&self, number: usize, loaded: &mut Loaded) -> Result<(), Error> {
        if core::mem::replace(&mut loaded.number, number) != number {
            self.history(number).write_calendar(&mut loaded.calendar)?;
            loaded.fixings = self.history(number).write_days(&mut loaded.days)?;
        }
        Ok(())
    }

    fn index<'l>(&self, loaded: &'l Loaded) -> Index<'l>
    where
        'a: 'l,
    {
        let Loaded { number, calendar, days, .. } = loaded;
        Index {
            today: self.today,
            number: *number as u32,
            definition: &self.definitions[*number],
            calendar,
            fixings: Fixings::Known(days),
        }
    }

    #[inline(never)]
    fn check_quotes(&mut self, number: usize) -> Result<Tally, Error> {
        let unloaded = || Loaded {
            number: usize::MAX,
            calendar: Calendar::zeroed(),
            days: Days::NONE,
            fixings: 0,
        };
        let (mut own, mut other, definition) = (unloaded(), unloaded(), &self.definitions[number]);
        self.load(number, &mut own)?;
        self.extents[number].fixings.count = own.fixings as u32;
        // Single precision tells days apart, and halves the stack that this takes.
        let mut pillars = heapless::Vec::<f32, MOST_QUOTES>::new();
        let mut tally = Tally::default();
        definition.each(self.source, Kind::Quote, &mut |_, line| {
            let Line::Quote(contract, quote) = line else { return Ok(()) };
            check_quote(contract, *quote)?;
            if contract.weight.is_some() && !definition.is_fitted() {
                return Err(fitted::options::irrelevant("weight"));
            }
            if let Some(name) = contract.basis {
                self.load(find_curve(self.definitions, name)?, &mut other)?;
            }
            let Shape { pillar, .. } = self.count_flows(
                contract,
                self.index(&own),
                contract.basis.map(|_| self.index(&other)),
                &mut tally,
            )?;
            if definition.is_fitted() {
                return Ok(());
            }
            if let Some(earlier) = pillars.iter().position(|time| *time == pillar as f32) {
                return Err(self.same_pillar(definition, earlier, pillar));
            }
            pillars.extend([pillar as f32]);
            Ok(())
        })?;
        Ok(tally)
    }

    /// Apart, so that its options are not on the stack with the calendars.
    #[inline(never)]
    fn size_fit(&self, definition: &Definition, tally: &Tally) -> Result<FitCounts, Error> {
        let options = definition.fit_options(self.source)?;
        definition.each(self.source, Kind::Quote, &mut |_, line| match line {
            Line::Quote(contract, _) => {
                fitted::prepare::check_quote(&options, contract.kind(), contract.weight)
            }
            _ => Ok(()),
        })?;
        FitCounts::new(&options, definition.quotes as usize, tally)
            .map_err(|error| error.on_line(definition.line as usize))
    }

    fn count_flows(
        &mut self,
        contract: &Contract<'_>,
        own: Index<'_>,
        other: Option<Index<'_>>,
        tally: &mut Tally,
    ) -> Result<Shape, Error> {
        let (mut flows, mut needs, mut projects) = (self.counts.flows as usize, 0, false);
        let is_fitted = own.definition.is_fitted();
        let shape = unfold(contract, own, other, &mut |flow| {
            flows += 1;
            if is_fitted {
                tally.add(&flow, own.number);
            }
            needs |= [flow.projection, flow.discount]
                .iter()
                .filter(|curve| **curve != NO_CURVE)
                .fold(0, |bits, curve| bits | 1 << curve);
            projects |= flow.projection == own.number;
        })?;
        check_limit("cash flows", flows, MOST_FLOWS)?;
        if shape.pillar <= 0.0 {
            return Err(Fault::Ended.at(contract.curve));
        }
        if !projects
            && own.convention().family() != Family::Bond
            && !matches!(contract.term, Term::Periods(_))
        {
            return Err(Fault::AlreadyFixed.at(contract.curve));
        }
        self.counts.flows = flows as u32;
        self.needs[own.number as usize] |= needs;
        Ok(shape)
    }

    /// `earlier` counts the curve's own quotes.
    #[cold]
    fn same_pillar(&self, definition: &Definition, earlier: usize, time: f64) -> Error {
        let (mut seen, mut line) = (0, 0);
        // Any error of this pass comes on a later line.
        let _ = definition.each(self.source, Kind::Quote, &mut |place, _| {
            line = if seen == earlier { place.line } else { line };
            seen += 1;
            Ok(())
        });
        same_pillar(self.today, definition, time, line)
    }
}

/// Whether a set of curves, with a bit for each, has this one.
fn has(curves: u32, number: usize) -> bool {
    curves >> number & 1 == 1
}

pub(super) fn same_pillar(
    today: Date,
    definition: &Definition,
    time: f64,
    other_line: usize,
) -> Error {
    let date = f64::from(today.serial()) + libm::round(365.0 * time);
    Error::of(ErrorKind::SameMaturity, definition.name(), date)
        .against(other_line as f64)
        .detail(Rule::AreDates as u32)
}

fn check_quote(contract: &Contract<'_>, quote: f64) -> Result<(), Error> {
    if contract.rate.is_some() || contract.notional.is_some() {
        return Err(Fault::IrrelevantKey.at(if contract.rate.is_some() {
            "rate"
        } else {
            "notional"
        }));
    }
    check_value(quote, contract.has_price())
}

pub(super) fn check_value(quote: f64, is_price: bool) -> Result<(), Error> {
    if finite("the quote", quote)? <= 0.0 && is_price {
        Err(Error::parameter("the quote", quote, Rule::Price))
    } else {
        Ok(())
    }
}
