//! Reading a line of a market's text into its typed twin.

use super::fault::Fault;
use super::line::{Contract, Conventions, CurveLine, Line, Start, Term};
use super::scan::{self, Words};
use crate::dates::Tenor;
use crate::error::{Error, Rule};
use crate::fitted::FitOptions;
use crate::fitted::options::LONGEST_OPTIONS;
use crate::options::Options;
use crate::recipe::pillars::Turn;
use crate::words::same_name;
use core::fmt::Write;

/// A future's price that is further than this from 100 was probably meant as a rate.
const FUTURES_RANGE: f64 = 50.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Today,
    Quote,
    Curve,
    Fixing,
    Meetings,
    Turn,
    Holidays,
}

const HEADINGS: [(&str, Kind); 8] = [
    ("today", Kind::Today),
    ("curve", Kind::Curve),
    ("fixing", Kind::Fixing),
    ("meetings", Kind::Meetings),
    ("meeting", Kind::Meetings),
    ("turn", Kind::Turn),
    ("holidays", Kind::Holidays),
    ("holiday", Kind::Holidays),
];

pub(super) fn kind_of(first_word: &str) -> Kind {
    let heading = HEADINGS.iter().find(|(heading, _)| heading.eq_ignore_ascii_case(first_word));
    heading.map_or(Kind::Quote, |(_, kind)| *kind)
}

/// A line of which only the heading and the curve's name have been read.
#[derive(Clone)]
pub(super) struct Unread<'a> {
    pub(super) kind: Kind,
    pub(super) name: &'a str,
    rest: Words<'a>,
}

impl<'a> Unread<'a> {
    /// A blank line or a comment gives nothing.
    pub(super) fn new(line: &'a str) -> Option<Self> {
        let mut rest = Words(line);
        let first = rest.token();
        let kind = kind_of(first);
        let name = match kind {
            Kind::Quote if first.is_empty() => rest.next()?.whole,
            Kind::Quote => first,
            Kind::Today => "",
            _ => rest.token(),
        };
        Some(Unread { kind, name, rest })
    }

    /// A list of dates gives a line for each.
    pub(super) fn read(
        self,
        visit: &mut dyn FnMut(&Line<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Unread { kind, name, mut rest } = self;
        let line = match kind {
            Kind::Quote => return visit(&read_quote(name, rest)?),
            Kind::Curve => return read_curve(name, rest, visit),
            Kind::Meetings | Kind::Holidays => return read_dates(kind, name, rest, visit),
            Kind::Today => Line::Today(rest.need("a date")?.parse()?),
            Kind::Fixing => {
                Line::Fixing(name, rest.need("a date")?.parse()?, scan::rate(rest.need("a rate")?)?)
            }
            Kind::Turn => {
                let (start, end) = (rest.need("a start")?.parse()?, rest.need("an end")?.parse()?);
                Line::Turn(name, Turn { start, end, spike: scan::rate(rest.need("a spike")?)? })
            }
        };
        rest.finish()?;
        visit(&line)
    }

    /// In a quote's line, the instrument and the quote's own word.
    pub(super) fn instrument_and_quote(self) -> Option<(Contract<'a>, &'a str)> {
        let (contract, quote) = read_contract(self.name, self.rest).ok()?;
        Some((contract, quote?))
    }
}

fn read_dates(
    kind: Kind,
    name: &str,
    rest: Words<'_>,
    visit: &mut dyn FnMut(&Line<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    rest.clone().need("a date")?;
    for word in rest.flat_map(|word| word.whole.split(',')).filter(|word| !word.is_empty()) {
        let date = [word.parse()?];
        visit(&if kind == Kind::Meetings {
            Line::Meetings(name, &date)
        } else {
            Line::Holidays(name, &date)
        })?;
    }
    Ok(())
}

fn read_quote<'a>(name: &'a str, rest: Words<'a>) -> Result<Line<'a>, Error> {
    let (contract, word) = read_contract(name, rest)?;
    let word = word.ok_or_else(|| Fault::Missing.at("a quote"))?;
    let quote = if contract.has_price() { scan::price(word)? } else { scan::rate(word)? };
    if matches!(contract.term, Term::Future(_)) && (quote - 100.0).abs() > FUTURES_RANGE {
        return Err(Fault::BadPrice.at(word));
    }
    Ok(Line::Quote(contract, quote))
}

impl<'a> Contract<'a> {
    /// Reads an instrument or a trade, such as `sofr 8Y rate=3.5% notional=1e8`.
    ///
    /// # Errors
    /// A word cannot be read, and the error names it. Whether it suits its curve is for a market to say.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let mut words = Words(text);
        match read_contract(words.need("an instrument")?, words)? {
            (_, Some(extra)) => Err(Fault::Extra.at(extra)),
            (contract, None) => Ok(contract),
        }
    }

    fn set(&mut self, key: &str, value: &'a str) -> Result<(), Error> {
        let is = |name: &str| key.eq_ignore_ascii_case(name);
        if is("start") {
            let start = if is_date(value) {
                Start::On(value.parse()?)
            } else {
                Start::After(value.parse()?)
            };
            set_once(&mut self.start, key, start)
        } else if is("basis") {
            set_once(&mut self.basis, key, value)
        } else if is("coupon") {
            set_once(&mut self.coupon, key, scan::rate(value)?)
        } else if is("months") {
            set_once(&mut self.months, key, value.parse().map_err(|_| Fault::BadMonths.at(value))?)
        } else if is("convexity") {
            set_once(&mut self.convexity, key, scan::rate(value)?)
        } else if is("weight") {
            set_once(&mut self.weight, key, scan::number(value)?)
        } else if is("rate") {
            set_once(&mut self.rate, key, scan::rate(value)?)
        } else if is("notional") {
            set_once(&mut self.notional, key, scan::number(value)?)
        } else {
            self.conventions.set(key, value).unwrap_or_else(|| Err(Fault::UnknownKey.at(key)))
        }
    }
}

impl<'a> Conventions<'a> {
    /// Gives nothing if the key is not one of these.
    fn set(&mut self, key: &str, value: &'a str) -> Option<Result<(), Error>> {
        let is = |name: &str| same_name(key, name);
        Some(if is("calendar") {
            set_once(&mut self.calendar, key, value)
        } else if is("spot_lag") {
            scan::lag(value).and_then(|days| set_once(&mut self.spot_lag, key, days))
        } else if is("payment_lag") {
            scan::lag(value).and_then(|days| set_once(&mut self.payment_lag, key, days))
        } else if is("frequency") {
            scan::frequency(value).and_then(|tenor| set_once(&mut self.frequency, key, tenor))
        } else if is("day_count") {
            value.parse().and_then(|day_count| set_once(&mut self.day_count, key, day_count))
        } else {
            return None;
        })
    }
}

fn set_once<T>(slot: &mut Option<T>, key: &str, value: T) -> Result<(), Error> {
    slot.replace(value).map_or(Ok(()), |_| Err(Fault::RepeatedKey.at(key)))
}

/// Also returns the one word that has no key, which is a quote.
fn read_contract<'a>(
    name: &'a str,
    mut words: Words<'a>,
) -> Result<(Contract<'a>, Option<&'a str>), Error> {
    let (mut contract, mut quote) =
        (Contract::new(name, read_term(words.need("a tenor or a date")?)?), None);
    for word in words {
        match word.key {
            Some(key) => contract.set(key, word.value)?,
            None if quote.is_none() => quote = Some(word.value),
            None => return Err(Fault::Extra.at(word.value)),
        }
    }
    Ok((contract, quote))
}

fn is_date(word: &str) -> bool {
    word.bytes().skip(1).any(|byte| matches!(byte, b'-' | b'/'))
}

fn read_term(word: &str) -> Result<Term<'_>, Error> {
    if word.eq_ignore_ascii_case("ON") || word.eq_ignore_ascii_case("O/N") {
        return Ok(Term::Overnight);
    }
    if word.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        return Ok(Term::Future(word));
    }
    if is_date(word) {
        return word.parse().map(Term::Until);
    }
    let months = word.split_once(['x', 'X', '\u{d7}']);
    if let Some((Ok(from), Ok(to))) = months.map(|(from, to)| (from.parse(), to.parse())) {
        return Ok(Term::Fra(from, to));
    }
    match word.parse::<Tenor>() {
        Err(error) if error.detail == Rule::ForwardStart as u32 => {
            Err(Fault::ForwardStart.at(word))
        }
        tenor => tenor.map(Term::Tenor),
    }
}

/// Takes out the market's own keys. The rest is the options text.
#[inline(never)]
fn read_curve(
    name: &str,
    words: Words<'_>,
    visit: &mut dyn FnMut(&Line<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut line = CurveLine::new(name, Options::default());
    let mut options = heapless::String::<LONGEST_OPTIONS>::new();
    let (mut pillar, mut noise) = (None, None);
    for word in words {
        let key = word.key.unwrap_or_default();
        let names =
            [("like", &mut line.like), ("discount", &mut line.discount), ("over", &mut line.over)];
        if let Some((_, slot)) = names.into_iter().find(|(name, _)| key.eq_ignore_ascii_case(name))
        {
            set_once(slot, key, word.value)?;
        } else if key.eq_ignore_ascii_case("pillar") {
            set_once(&mut pillar, key, word.whole.parse::<Options>()?.pillar)?;
        } else if key.eq_ignore_ascii_case("noise") {
            set_once(&mut noise, key, word.whole.parse::<Options>()?.noise)?;
        } else if let Some(outcome) = line.conventions.set(key, word.value) {
            outcome?;
        } else if write!(options, "{} ", word.whole).is_err() {
            return Err(Fault::TooLong.at(name).against(LONGEST_OPTIONS as f64));
        }
    }
    let fit: FitOptions = options.parse()?;
    let options = Options { pillar: pillar.flatten(), noise: noise.flatten(), ..fit.options };
    visit(&Line::Curve(CurveLine {
        options,
        knots: fit.knots(),
        penalty: fit.penalty,
        cra: fit.cra,
        ..line
    }))
}
