//! Splitting a market's text into lines and words, and reading single values.

use super::fault::Fault;
use crate::dates::Tenor;
use crate::error::Error;
use crate::solver::LARGEST_DECIMAL;
use crate::words::{rate_with_unit, same_name};

/// Each line with its ending, which is LF, CRLF or CR.
pub(super) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let bytes = text.as_bytes();
        let length = match bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(end) if bytes[end..].starts_with(b"\r\n") => end + 2,
            Some(end) => end + 1,
            None => bytes.len(),
        };
        let line;
        (line, text) = text.split_at(length);
        (!line.is_empty()).then_some(line)
    })
}

/// A word, or `key=value`. Spaces may stand around the `=`, and before a rate's unit.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) key: Option<&'a str>,
    pub(super) value: &'a str,
    pub(super) whole: &'a str,
}

/// The rest of a line. It ends at a `#`.
#[derive(Clone)]
pub(super) struct Words<'a>(pub(super) &'a str);

/// Byte-order and direction marks come with pasted text.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
}

/// Whether a byte is an ASCII letter, digit or sign. Most text is read with no more than this test.
fn is_plain(byte: u8) -> bool {
    byte.is_ascii_graphic() && byte != b'=' && byte != b'#'
}

#[inline]
fn skip_blanks(text: &str) -> &str {
    let text = text.trim_ascii_start();
    let is_done = text.as_bytes().first().is_none_or(u8::is_ascii_graphic);
    if is_done { text } else { text.trim_start_matches(is_blank) }
}

impl<'a> Words<'a> {
    /// The letters up to a space, a `=` or a comment.
    pub(super) fn token(&mut self) -> &'a str {
        let text = skip_blanks(self.0);
        let plain = text.bytes().position(|byte| !is_plain(byte)).unwrap_or(text.len());
        let more = text[plain..].find(|c| is_blank(c) || c == '=' || c == '#');
        let token;
        (token, self.0) = text.split_at(more.map_or(text.len(), |more| plain + more));
        token
    }

    fn take_equals_sign(&mut self) -> bool {
        skip_blanks(self.0).strip_prefix('=').map(|rest| self.0 = rest).is_some()
    }

    fn skip_unit(&mut self) {
        let rest = skip_blanks(self.0);
        if !rest.starts_with(['%', 'b', 'B']) {
            return;
        }
        let mut after = Words(rest);
        let unit = after.token();
        if ["%", "bp", "bps"].iter().any(|known| known.eq_ignore_ascii_case(unit)) {
            *self = after;
        }
    }

    /// What has been read since the rest was `from`.
    fn since(&self, from: &'a str) -> &'a str {
        skip_blanks(&from[..from.len() - self.0.len()])
    }

    /// The next word, which must be there and have no key.
    pub(super) fn need(&mut self, what: &str) -> Result<&'a str, Error> {
        self.next()
            .filter(|word| word.key.is_none())
            .map(|word| word.value)
            .ok_or_else(|| Fault::Missing.at(what))
    }

    pub(super) fn finish(mut self) -> Result<(), Error> {
        self.next().map_or(Ok(()), |word| Err(Fault::Extra.at(word.whole)))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let (start, first) = (self.0, self.token());
        let key = self.take_equals_sign().then_some(first);
        let value_start = if key.is_some() { self.0 } else { start };
        if key.is_some() {
            self.token();
        } else if first.is_empty() {
            return None;
        }
        self.skip_unit();
        Some(Word { key, value: self.since(value_start), whole: self.since(start) })
    }
}

/// Reads a number that may have a typographic minus sign.
fn signed(word: &str, read: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = match word.strip_prefix(['\u{2212}', '\u{2013}', '\u{2011}']) {
        Some(rest) if rest.starts_with(['-', '+']) => None,
        Some(rest) => read(rest).map(|number| -number),
        None => read(word),
    };
    number.filter(|number| number.is_finite())
}

fn plain(word: &str) -> Option<f64> {
    signed(word, |digits| digits.parse().ok())
}

pub(super) fn number(word: &str) -> Result<f64, Error> {
    plain(word).ok_or_else(|| Fault::BadNumber.at(word))
}

pub(super) fn rate(word: &str) -> Result<f64, Error> {
    if let Some(rate) = signed(word, rate_with_unit) {
        return Ok(rate);
    }
    let decimal = plain(word).ok_or_else(|| Fault::BadRate.at(word))?;
    if decimal.abs() > LARGEST_DECIMAL { Err(Fault::BareRate.at(word)) } else { Ok(decimal) }
}

pub(super) fn price(word: &str) -> Result<f64, Error> {
    plain(word).filter(|price| *price > 0.0).ok_or_else(|| Fault::BadPrice.at(word))
}

pub(super) fn lag(word: &str) -> Result<u32, Error> {
    word.trim_end_matches(['d', 'D']).parse().map_err(|_| Fault::BadLag.at(word))
}

/// A tenor, a word, or the periods in a year.
pub(super) fn frequency(word: &str) -> Result<Tenor, Error> {
    const WORDS: [(&str, i32); 4] =
        [("annual", 12), ("semiannual", 6), ("quarterly", 3), ("monthly", 1)];
    let named = WORDS.iter().find(|(name, _)| same_name(name, word)).map(|(_, months)| *months);
    let in_a_year = word.parse::<i32>().ok().filter(|count| *count > 0 && 12 % count == 0);
    match named.or(in_a_year.map(|count| 12 / count)) {
        Some(months) => Ok(Tenor::Months(months)),
        None => word.parse().map_err(|_| Fault::BadFrequency.at(word)),
    }
}
