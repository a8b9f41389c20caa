//! Reading a line of a market's text into its typed twin.

use super::contract::{Contract, Term};
use super::currency::Currency;
use super::keys::{
    ConventionKeys, CurveKeys, HoldingKeys, InstrumentKeys, check_supported, is_date,
};
use super::line::{CurveLine, Line};
use super::values;
use crate::dates::Tenor;
use crate::error::{Certain, Error, Rule};
use crate::fitted::FitOptions;
use crate::flows::quoting::QuoteKind;
use crate::math::slices::Parts;
use crate::options::Options;
use crate::options::key::Key;
use crate::reader::Words;
use crate::recipe::pillars::Turn;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Heading {
    /// A quote's line has none.
    Quote,
    Curve,
    Fixing,
    Meetings,
    Turn,
    Holidays,
    Today,
}

const HEADINGS: [(&str, Heading); 8] = [
    ("today", Heading::Today),
    ("curve", Heading::Curve),
    ("fixing", Heading::Fixing),
    ("meetings", Heading::Meetings),
    ("meeting", Heading::Meetings),
    ("turn", Heading::Turn),
    ("holidays", Heading::Holidays),
    ("holiday", Heading::Holidays),
];

pub(crate) fn heading_of(first_word: &str) -> Heading {
    let known = HEADINGS.iter().find(|(word, _)| word.eq_ignore_ascii_case(first_word));
    known.map_or(Heading::Quote, |(_, heading)| *heading)
}

/// Takes the first line of a text, with its ending, which is LF, CRLF or CR. Also returns its part before any comment.
pub(crate) fn take_line<'a>(text: &mut &'a str) -> Option<(&'a str, &'a str)> {
    let bytes = text.as_bytes();
    let is_ending = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let words =
        bytes.iter().position(|byte| is_ending(byte) || *byte == b'#').unwrap_or(bytes.len());
    let comment = bytes.part(words..).iter().position(is_ending);
    let length = match comment.map(|comment| words + comment) {
        Some(end) if bytes.part(end..).starts_with(b"\r\n") => end + 2,
        Some(end) => end + 1,
        None => bytes.len(),
    };
    let line;
    (line, *text) = text.split_at_checked(length).certain();
    (!line.is_empty()).then(|| (line, line.get(..words).certain()))
}

pub(super) type VisitLine<'v> = &'v mut dyn FnMut(&Line<'_>) -> Result<(), Error>;

/// A line of which only the heading and the curve's name have been read.
#[derive(Clone, Copy)]
pub(crate) struct Unread<'a> {
    pub(crate) heading: Heading,
    pub(crate) name: &'a str,
    rest: Words<'a>,
}

impl<'a> Unread<'a> {
    /// The line has no comment. A blank one gives nothing.
    pub(crate) fn new(line: &'a str) -> Option<Self> {
        let mut rest = Some(Words::new(line)).filter(|words| !words.is_empty())?;
        let first = rest.word();
        let heading = heading_of(first);
        let name = match heading {
            Heading::Quote if first.is_empty() => rest.entry(),
            Heading::Quote => first,
            Heading::Today => "",
            _ => rest.word(),
        };
        Some(Unread { heading, name, rest })
    }

    /// A list of dates gives a line for each.
    pub(crate) fn read(self, is_of_pair: bool, visit: VisitLine<'_>) -> Result<(), Error> {
        let Unread { heading, name, mut rest } = self;
        let mut need = |what: &str| need(&mut rest, what);
        let line = match heading {
            Heading::Quote => return visit(&read_quote(name, rest, is_of_pair)?),
            Heading::Curve => return read_curve(name, rest, visit),
            Heading::Meetings | Heading::Holidays => return read_dates(heading, name, rest, visit),
            Heading::Today => Line::Today(need("a date")?.parse()?),
            Heading::Fixing => {
                Line::Fixing(name, need("a date")?.parse()?, values::rate(need("a rate")?)?)
            }
            Heading::Turn => {
                let (start, end) = (need("a start")?.parse()?, need("an end")?.parse()?);
                Line::Turn(name, Turn { start, end, spike: values::rate(need("a spike")?)? })
            }
        };
        if rest.is_empty() { visit(&line) } else { Err(Rule::Extra.at(rest.entry())) }
    }

    pub(crate) fn is_spot_rate(mut self) -> bool {
        self.heading == Heading::Quote
            && self.name.len() == 6
            && self.rest.word().eq_ignore_ascii_case("spot")
    }

    /// In a quote's line, the instrument and the quote's own word.
    pub(crate) fn instrument_and_quote(self) -> Option<(Contract<'a>, &'a str)> {
        let (contract, quote) = read_contract(self.name, self.rest).ok()?;
        Some((contract, quote?))
    }

    /// In a quote's line, its tenor or date.
    pub(crate) fn term(mut self) -> Option<Term<'a>> {
        read_term(need(&mut self.rest, "a tenor or a date").ok()?).ok()
    }

    /// In a fixing's line, the rate's word if it has no `%` or `bp`.
    pub(crate) fn bare_fixing(mut self) -> Option<&'a str> {
        self.rest.word();
        Some(self.rest.value()).filter(|word| self.heading == Heading::Fixing && is_bare(word))
    }
}

/// Whether a rate's word has no `%` or `bp`.
pub(crate) fn is_bare(word: &str) -> bool {
    word.ends_with(|last: char| last.is_ascii_digit() || last == '.')
}

/// The next word, which must be there and have no key.
fn need<'a>(words: &mut Words<'a>, what: &str) -> Result<&'a str, Error> {
    words.bare_value().ok_or_else(|| Rule::Missing.at(what))
}

fn read_dates(
    heading: Heading,
    name: &str,
    mut words: Words<'_>,
    visit: VisitLine<'_>,
) -> Result<(), Error> {
    need(&mut words.clone(), "a date")?;
    while !words.is_empty() {
        for word in words.entry().split(',').filter(|word| !word.is_empty()) {
            let date = [word.parse()?];
            visit(&if heading == Heading::Meetings {
                Line::Meetings(name, &date)
            } else {
                Line::Holidays(name, &date)
            })?;
        }
    }
    Ok(())
}

fn read_quote<'a>(name: &'a str, words: Words<'a>, is_of_pair: bool) -> Result<Line<'a>, Error> {
    let (contract, word) = read_contract(name, words)?;
    let word = word.ok_or_else(|| Rule::Missing.at("a quote"))?;
    Ok(Line::Quote(contract, read_quote_of(contract.quote_kind(is_of_pair), word)?))
}

fn read_quote_of(kind: QuoteKind, word: &str) -> Result<f64, Error> {
    let (quote, rule) = match kind {
        _ if kind.is_rate() => return values::rate(word),
        QuoteKind::POINTS => (values::number(word), Rule::BadPoints),
        QuoteKind::SPOT => (values::number(word), Rule::BadSpot),
        QuoteKind::BOND => (values::bond_price(word), Rule::BadBondPrice),
        _ => (values::number(word), Rule::BadPrice),
    };
    let rule = if kind == QuoteKind::BOND && !word.get(1..).is_some_and(|rest| rest.contains('-')) {
        Rule::BadPrice
    } else {
        rule
    };
    quote.and_then(|quote| kind.check(quote).map(|()| quote)).map_err(|_| rule.at(word))
}

impl<'a> Contract<'a> {
    /// Reads an instrument or a trade, such as `sofr 8Y rate=3.5% notional=1e8`.
    ///
    /// # Errors
    /// A word cannot be read, and the error names it. Whether it suits its curve is for a market to say.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let comment = text.bytes().position(|byte| byte == b'#').unwrap_or(text.len());
        let mut words = Words::new(text.get(..comment).certain());
        match read_contract(need(&mut words, "an instrument")?, words)? {
            (_, Some(extra)) => Err(Rule::Extra.at(extra)),
            (contract, None) => Ok(contract),
        }
    }

    /// Reads a quote of this instrument as a market's text has it, such as `3.3%`, `95.75` or `99-11+`. It is not for an FX swap's points.
    ///
    /// # Errors
    /// The text would refuse it.
    pub fn parse_quote(&self, word: &str) -> Result<f64, Error> {
        read_quote_of(self.quote_kind(false), word.trim())
    }

    fn read_value(&mut self, key: &str, words: &mut Words<'a>) -> Result<(), Error> {
        if self.is_forward_rate(key) {
            let rate = values::exchange_rate(words.bare_value().unwrap_or(""))?;
            return self.rate.replace(rate).map_or(Ok(()), |_| Err(Rule::RepeatedKey.at(key)));
        }
        let is_known = InstrumentKeys::read_value(self, key, words)?
            || HoldingKeys::read_value(self, key, words)?
            || ConventionKeys::read_value(&mut self.conventions, key, words)?;
        if is_known { Ok(()) } else { check_supported(key).and(Err(Rule::UnknownKey.at(key))) }
    }
}

impl Contract<'_> {
    /// A forward's `rate` is an exchange rate, which may be far larger than an interest rate.
    #[inline]
    fn is_forward_rate(&self, key: &str) -> bool {
        self.curve.len() == 6
            && key.eq_ignore_ascii_case("rate")
            && Currency::against_dollar(self.curve).is_some()
    }
}

/// Also returns the one word that has no key, which is a quote.
fn read_contract<'a>(
    name: &'a str,
    mut words: Words<'a>,
) -> Result<(Contract<'a>, Option<&'a str>), Error> {
    let mut contract = Contract::new(name, read_term(need(&mut words, "a tenor or a date")?)?);
    let mut quote = None;
    while !words.is_empty() {
        if let Some(value) = words.bare_value() {
            if quote.replace(value).is_some() {
                return Err(Rule::Extra.at(value));
            }
            continue;
        }
        let key = words.key().ok_or_else(|| Rule::Extra.at(words.entry()))?;
        contract.read_value(key, &mut words)?;
    }
    Ok((contract, quote))
}

fn read_term(word: &str) -> Result<Term<'_>, Error> {
    if word.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        return Ok(read_named_term(word));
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
            Err(Rule::ForwardStartInMarket.at(word))
        }
        tenor => tenor.map(Term::Tenor),
    }
}

fn read_named_term(word: &str) -> Term<'_> {
    let is_either = |names: [&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
    if word.eq_ignore_ascii_case("spot") {
        Term::Spot
    } else if values::is_overnight(word) {
        Term::Overnight
    } else if is_either(["TN", "T/N"]) {
        Term::TomorrowNext
    } else if is_either(["SN", "S/N"]) {
        Term::SpotNext
    } else {
        Term::Future(word)
    }
}

/// `pillar` and `noise` are about the quotes, and so go with any method. They are read apart from it.
fn read_option_of_quotes(
    options: &mut Options,
    key: &str,
    words: &mut Words<'_>,
) -> Result<bool, Error> {
    let (known, was_given) = match key {
        _ if key.eq_ignore_ascii_case("pillar") => (Key::Pillar, options.pillar.is_some()),
        _ if key.eq_ignore_ascii_case("noise") => (Key::Noise, options.noise.is_some()),
        _ => return Ok(false),
    };
    if was_given {
        return Err(Rule::RepeatedKey.at(key));
    }
    options.read_value(known, words).map(|()| true)
}

#[inline(never)]
fn read_curve<'a>(name: &'a str, words: Words<'a>, visit: VisitLine<'_>) -> Result<(), Error> {
    let mut line = CurveLine::new(name, Options::default());
    let fit = FitOptions::read(words, &mut |key, words| {
        check_supported(key)?;
        Ok(CurveKeys::read_value(&mut line, key, words)?
            || ConventionKeys::read_value(&mut line.conventions, key, words)?
            || read_option_of_quotes(&mut line.options, key, words)?)
    })?;
    let options = Options { pillar: line.options.pillar, noise: line.options.noise, ..fit.options };
    visit(&Line::Curve(CurveLine {
        options,
        knots: fit.knots(),
        penalty: fit.penalty,
        cra: fit.cra,
        smoothing_point: fit.smoothing_point,
        llfr: fit.llfr(),
        ..line
    }))
}
