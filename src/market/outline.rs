//! The first reading of a market: its date, its curves, and how they refer to each other.

use super::convention::{Convention, Family, built_in};
use super::fault::Fault;
use super::line::{CurveLine, Line};
use super::parse::{Kind, kind_of};
use super::source::{Entry, Place, Source};
use crate::dates::Date;
use crate::error::{Error, NAME_SIZE, check_limit};
use crate::fitted::FitOptions;
use crate::options::plain::PlainOptions;
use crate::options::{Method, Options, PillarAt};
use crate::solver::flow::NO_CURVE;
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

pub(super) const MOST_CURVES: usize = 16;
pub(super) const MOST_QUOTES: usize = 1000;
const MOST_LINES: usize = 250_000;

/// A name that the lines mention. It is a curve if it has quotes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Definition {
    name: [u8; NAME_SIZE],
    options: PlainOptions,
    pub(super) convention: Convention,
    /// The curve that discounts its swaps, and the one that it is a spread over, or `NO_CURVE`.
    pub(super) discount: u32,
    pub(super) over: u32,
    /// The first line that names it, or its `curve` line.
    pub(super) line: u32,
    pub(super) quotes: u32,
    /// One bit for each kind of line that names it.
    kinds: u32,
    name_length: u32,
}

impl Definition {
    fn new(
        name: &str,
        convention: Convention,
        options: &Options,
        line: usize,
    ) -> Result<Self, Error> {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte);
        let starts_well = name.starts_with(|letter: char| letter.is_ascii_alphabetic());
        if !starts_well
            || name.len() >= NAME_SIZE
            || !name.bytes().all(is_allowed)
            || kind_of(name) != Kind::Quote
        {
            return Err(Fault::BadName.at(name));
        }
        options.split_noise().iter().try_for_each(Options::validate_for_quotes)?;
        let mut definition = Definition {
            options: PlainOptions::new(options),
            convention,
            discount: NO_CURVE,
            over: NO_CURVE,
            line: line as u32,
            name_length: name.len() as u32,
            ..Definition::zeroed()
        };
        definition
            .name
            .iter_mut()
            .zip(name.bytes())
            .for_each(|(slot, byte)| *slot = byte.to_ascii_lowercase());
        Ok(definition)
    }

    fn name_bytes(&self) -> &[u8] {
        &self.name[..self.name_length as usize]
    }

    pub(super) fn name(&self) -> &str {
        core::str::from_utf8(self.name_bytes()).unwrap_or_default()
    }

    pub(super) fn options(&self) -> Options {
        self.options.typed().unwrap_or_default()
    }

    pub(super) fn is_fitted(&self) -> bool {
        Method::find(self.options.method).is_some_and(Method::is_fitted)
    }

    /// The options with the keys of a fit, which are too large to keep for every curve.
    pub(super) fn fit_options(&self, source: Source<'_>) -> Result<FitOptions, Error> {
        let mut options = FitOptions::default();
        if !self.is_fitted() {
            return Ok(options);
        }
        self.each(source, Kind::Curve, &mut |_, line| {
            if let Line::Curve(curve) = line {
                options = curve.fit_options()?;
            }
            Ok(())
        })?;
        Ok(options)
    }

    pub(super) fn pillar_at(&self) -> PillarAt {
        PillarAt::find(self.options.pillar.into()).unwrap_or(PillarAt::Maturity)
    }

    /// The parts that an instrument's flows depend on.
    pub(super) fn without_method(&self) -> Definition {
        Definition {
            options: PlainOptions::zeroed(),
            over: 0,
            line: 0,
            quotes: self.quotes.min(1),
            kinds: 0,
            ..*self
        }
    }

    fn has(&self, kind: Kind) -> bool {
        self.kinds >> kind as u32 & 1 == 1
    }

    /// Reads its lines of one kind.
    pub(super) fn each(
        &self,
        source: Source<'_>,
        kind: Kind,
        visit: &mut dyn FnMut(Place, &Line<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.has(kind) { source.each_of(kind, self.name(), visit) } else { Ok(()) }
    }
}

fn position(definitions: &[Definition], name: &str) -> Option<usize> {
    definitions
        .iter()
        .position(|definition| definition.name_bytes().eq_ignore_ascii_case(name.as_bytes()))
}

/// The number of the curve that has this name, and quotes.
pub(super) fn find_curve(definitions: &[Definition], name: &str) -> Result<usize, Error> {
    position(definitions, name)
        .filter(|number| definitions[*number].quotes > 0)
        .ok_or_else(|| Fault::NoCurve.at(name))
}

/// A curve, then the one that it is a spread over, and so on.
pub(super) fn chain(definitions: &[Definition], number: u32) -> impl Iterator<Item = u32> {
    let exists = |number: &u32| *number != NO_CURVE;
    core::iter::successors(Some(number).filter(exists), move |number| {
        Some(definitions[*number as usize].over).filter(exists)
    })
}

pub(super) struct Outline {
    /// The date, and its line.
    today: Option<(Date, usize)>,
    pub(super) definitions: heapless::Vec<Definition, MOST_CURVES>,
}

impl Outline {
    pub(super) fn new() -> Outline {
        Outline { today: None, definitions: heapless::Vec::new() }
    }

    /// Returns today's date.
    pub(super) fn read(&mut self, source: Source<'_>) -> Result<Date, Error> {
        source.each(&mut |entry| self.declare(entry))?;
        source.each(&mut |entry| self.mention(entry))?;
        let (today, _) = self.today.ok_or_else(|| Fault::NoToday.at(""))?;
        if self.definitions.iter().all(|definition| definition.quotes == 0) {
            return Err(Fault::NoQuotes.at(""));
        }
        (0..self.definitions.len()).try_for_each(|number| self.link(source, number))?;
        Ok(today)
    }

    fn declare(&mut self, entry: Entry<'_>) -> Result<(), Error> {
        let Place { line, quote } = entry.place;
        check_limit("lines", line, MOST_LINES)?;
        match entry.kind {
            Kind::Quote => check_limit("quotes", quote + 1, MOST_QUOTES),
            Kind::Today | Kind::Curve => entry.read(&mut |typed| match typed {
                Line::Curve(curve) => self.declare_curve(curve, line),
                Line::Today(date) => match self.today.replace((*date, line)) {
                    Some((_, first)) => Err(Fault::Repeated.at("today").against(first as f64)),
                    None => Ok(()),
                },
                _ => Ok(()),
            }),
            _ => Ok(()),
        }
    }

    fn declare_curve(&mut self, curve: &CurveLine<'_>, line: usize) -> Result<(), Error> {
        if let Some(number) = position(&self.definitions, curve.name) {
            let first = f64::from(self.definitions[number].line);
            return Err(Fault::Repeated.at(curve.name).against(first));
        }
        let model = match curve.like {
            Some(like) => built_in(like).ok_or_else(|| Fault::UnknownConvention.at(like))?,
            None => built_in(curve.name).ok_or_else(|| unknown(curve.name))?,
        };
        let options = curve.fit_options()?;
        if curve.options.method.is_fitted() && curve.options.noise.is_some() {
            return Err(Fault::FittedEvents.at(curve.name));
        } else if curve.options.method.is_fitted() {
            options.check_for_fit()?;
        }
        options.check_keys()?;
        let convention = model.convention.for_curve(&curve.conventions)?;
        self.add(Definition::new(curve.name, convention, &curve.options, line)?).map(drop)
    }

    fn mention(&mut self, entry: Entry<'_>) -> Result<(), Error> {
        let number = match position(&self.definitions, entry.name) {
            _ if entry.kind == Kind::Today => return Ok(()),
            Some(number) => number,
            None => {
                let model = built_in(entry.name).ok_or_else(|| unknown(entry.name))?;
                self.add(Definition::new(
                    entry.name,
                    model.convention,
                    &Options::default(),
                    entry.place.line,
                )?)?
            }
        };
        let definition = &mut self.definitions[number];
        if definition.is_fitted() && matches!(entry.kind, Kind::Meetings | Kind::Turn) {
            return Err(Fault::FittedEvents.at(entry.name));
        }
        definition.kinds |= 1 << entry.kind as u32;
        definition.quotes += u32::from(entry.kind == Kind::Quote);
        Ok(())
    }

    fn add(&mut self, definition: Definition) -> Result<usize, Error> {
        let number = self.definitions.len();
        check_limit("curves", number + 1, MOST_CURVES)?;
        self.definitions.extend([definition]);
        Ok(number)
    }

    /// Finds the curves that discount this one, and that it is over.
    fn link(&mut self, source: Source<'_>, number: usize) -> Result<(), Error> {
        let (definitions, mut own) = (&self.definitions, self.definitions[number]);
        let usual =
            built_in(own.name()).and_then(|model| find_curve(definitions, model.discount).ok());
        own.discount = usual.unwrap_or(number) as u32;
        definitions[number].each(source, Kind::Curve, &mut |_, line| {
            let (Line::Curve(curve), 1..) = (line, own.quotes) else { return Ok(()) };
            if let Some(name) = curve.discount {
                if own.convention.family() == Family::Bond {
                    return Err(Fault::IrrelevantKey.at("discount"));
                }
                own.discount = find_curve(definitions, name)? as u32;
            }
            let Some(name) = curve.over else { return Ok(()) };
            own.over = find_curve(definitions, name)? as u32;
            let goes_round = chain(definitions, own.over).any(|base| base as usize == number);
            if goes_round { Err(Fault::OverItself.at(name)) } else { Ok(()) }
        })?;
        self.definitions[number] = own;
        Ok(())
    }
}

fn unknown(name: &str) -> Error {
    if name.is_empty() { Fault::Missing.at("a curve's name") } else { Fault::UnknownName.at(name) }
}
