//! Choices, names and rates as people type them.

use crate::decimal::read_decimal;
use crate::error::{Certain, Error, ErrorKind};
use core::fmt::{self, Write};

/// Whether two names differ only in letter case, and in what stands between their words.
pub(crate) fn same_name(first: &str, second: &str) -> bool {
    letters(first).eq(letters(second))
}

fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    let joins_words =
        |c: &char| c.is_whitespace() || matches!(c, '_' | '-' | '\u{2010}'..='\u{2013}');
    name.chars().filter(move |c| !joins_words(c)).map(|c| c.to_ascii_lowercase())
}

/// The text less a suffix, which may be in any letter case.
pub(crate) fn without_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let (front, back) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
    back.eq_ignore_ascii_case(suffix).then_some(front)
}

/// A rate that ends in `%`, `bp` or `bps`, as a decimal.
pub(crate) fn rate_with_unit(text: &str) -> Option<f64> {
    let units = [("%", 2), ("bp", 4), ("bps", 4)];
    let (digits, places) =
        units.into_iter().find_map(|(unit, places)| Some((without_suffix(text, unit)?, places)))?;
    read_decimal(digits.trim_end(), places)
}

/// An enumeration with a word and a number for each choice.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    /// The key of the options text, or the argument's name.
    const KEY: &'static str;
    /// Their codes go up by one.
    const ALL: &'static [Self];
    /// In the order of `ALL`.
    const WORDS: &'static [&'static str];

    fn code(self) -> u32;

    fn find(code: u32) -> Option<Self> {
        Self::ALL.get(code.wrapping_sub(Self::ALL.first()?.code()) as usize).copied()
    }

    /// The choice whose code the library itself has stored.
    fn stored(code: u32) -> Self {
        Self::find(code).certain_or(Self::ALL[0])
    }

    fn from_code(code: u32) -> Result<Self, Error> {
        Self::find(code).ok_or_else(|| bad_code(Self::KEY, code))
    }

    fn from_word(word: &str) -> Option<Self> {
        let position = Self::WORDS.iter().position(|known| same_name(known, word))?;
        Self::ALL.get(position).copied()
    }

    fn word(self) -> &'static str {
        Self::ALL
            .iter()
            .zip(Self::WORDS)
            .find(|(choice, _)| **choice == self)
            .map_or("", |pair| pair.1)
    }
}

#[cold]
#[inline(never)]
fn bad_code(key: &str, code: u32) -> Error {
    Error::of(ErrorKind::BadChoice, key, f64::from(code))
}

macro_rules! choices {
    ($name:ident, $key:literal: $($variant:ident $word:literal),* $(,)?) => {
        impl $crate::words::Choice for $name {
            const KEY: &'static str = $key;
            const ALL: &'static [Self] = &[$($name::$variant),*];
            const WORDS: &'static [&'static str] = &[$($word),*];

            fn code(self) -> u32 {
                self as u32
            }
        }

        const _: () = {
            let (codes, mut next) = ([$($name::$variant as u32),*], 1);
            while next < codes.len() {
                assert!(codes[next] == codes[next - 1] + 1);
                next += 1;
            }
        };

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad($crate::words::Choice::word(*self))
            }
        }
    };
}
pub(crate) use choices;

/// A number in the shortest text that reads back as the same bits.
pub(crate) struct Number(pub(crate) f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = self.0 == 0.0 || (1e-5..1e15).contains(&self.0.abs());
        if plain { write!(f, "{}", self.0) } else { write!(f, "{:e}", self.0) }
    }
}

/// Keeps what fits, and counts everything.
pub(crate) struct Cut<'a> {
    pub(crate) buffer: &'a mut [u8],
    pub(crate) length: usize,
}

impl Write for Cut<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.buffer
            .iter_mut()
            .skip(self.length)
            .zip(text.bytes())
            .for_each(|(slot, byte)| *slot = byte);
        self.length += text.len();
        Ok(())
    }
}
