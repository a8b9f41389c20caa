//! The one reader of words and `key=value` entries, for options, fits and markets.
//!
//! Spaces may stand around a `=`, and before a rate's unit. A name may be several words, as in `not a knot`.
//!
//! Readers that a valuation can reach split on a list of characters, even of one. Rust's search for a lone `char` has a
//! path to a panic.

use crate::error::Certain;

/// The most words in a name or a value.
const LONGEST_PHRASE: usize = 3;

/// Byte-order and direction marks come with pasted text.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
}

#[inline]
fn skip_blanks(text: &str) -> &str {
    let text = text.trim_ascii_start();
    let is_done = text.as_bytes().first().is_none_or(u8::is_ascii_graphic);
    if is_done { text } else { text.trim_start_matches(is_blank) }
}

/// The text that is still to be read. It never starts with a blank.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Words(skip_blanks(text))
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// What has been read since it was `earlier`.
    fn since(self, earlier: Words<'a>) -> &'a str {
        earlier.0.get(..earlier.0.len() - self.0.len()).certain().trim_end_matches(is_blank)
    }

    /// Takes the letters up to a blank or a `=`. There are none at a `=`, or at the end.
    pub(crate) fn word(&mut self) -> &'a str {
        // Most text is ASCII, and is passed with no more than this test.
        let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'=';
        let plain = self.0.bytes().position(|byte| !is_plain(byte)).unwrap_or(self.0.len());
        let more = self.0.get(plain..).certain().find(|letter| is_blank(letter) || letter == '=');
        let (word, rest) =
            self.0.split_at_checked(more.map_or(self.0.len(), |more| plain + more)).certain();
        *self = Words::new(rest);
        word
    }

    pub(crate) fn equals_sign(&mut self) -> bool {
        let Some(rest) = self.0.strip_prefix('=') else { return false };
        *self = Words::new(rest);
        true
    }

    /// Takes a word and the `=` after it, if that is what comes next.
    pub(crate) fn key(&mut self) -> Option<&'a str> {
        let mut after = *self;
        let key = after.word();
        after.equals_sign().then(|| *self = after).map(|()| key)
    }

    /// Takes a word, with any `%` or `bp` that stands apart from it.
    pub(crate) fn value(&mut self) -> &'a str {
        let (start, word) = (*self, self.word());
        if !self.0.starts_with(['%', 'b', 'B']) {
            return word;
        }
        let mut after = *self;
        let unit = after.word();
        if ["%", "bp", "bps"].iter().any(|known| known.eq_ignore_ascii_case(unit)) {
            *self = after;
        }
        self.since(start)
    }

    /// Takes a value that has no key, if that is what comes next.
    pub(crate) fn bare_value(&mut self) -> Option<&'a str> {
        let mut after = *self;
        let value = after.value();
        (!value.is_empty() && !after.0.starts_with('=')).then(|| *self = after).map(|()| value)
    }

    /// Takes all that comes before the next key, such as a list with spaces in it.
    pub(crate) fn values(&mut self) -> &'a str {
        let start = *self;
        while self.bare_value().is_some() {}
        self.since(start)
    }

    /// Takes a value, or a key with its value.
    pub(crate) fn entry(&mut self) -> &'a str {
        let start = *self;
        self.key();
        self.value();
        self.since(start)
    }

    /// Takes the longest run of words that `read` accepts. A `=` may follow it.
    pub(crate) fn phrase<T>(&mut self, mut read: impl FnMut(&'a str) -> Option<T>) -> Option<T> {
        self.longest(|phrase, _| read(phrase))
    }

    /// The same for a value. A word that `=` follows is the next key, and no part of it.
    pub(crate) fn bare_phrase<T>(
        &mut self,
        mut read: impl FnMut(&'a str) -> Option<T>,
    ) -> Option<T> {
        self.longest(|phrase, after| if after.0.starts_with('=') { None } else { read(phrase) })
    }

    fn longest<T>(&mut self, mut read: impl FnMut(&'a str, Words<'a>) -> Option<T>) -> Option<T> {
        for count in (1..=LONGEST_PHRASE).rev() {
            let mut after = *self;
            if (0..count).any(|_| after.word().is_empty()) {
                continue;
            }
            if let Some(found) = read(after.since(*self), after) {
                *self = after;
                return Some(found);
            }
        }
        None
    }
}
