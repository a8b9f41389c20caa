//! The options text: a method, then `key=value` entries in any order and any letter case.

use super::key::{KEYS, Key};
use super::{Alpha, Method, Options};
use crate::error::{Error, ErrorKind};
use crate::words::{Choice, Number, rate_with_unit, same_name};
use core::fmt::{self};
use core::str::FromStr;

/// The most words in a name or a value: `not a knot`.
const LONGEST_PHRASE: usize = 3;

impl FromStr for Options {
    type Err = Error;

    /// Reads the options text. Empty text means the defaults, and the method may be left out.
    fn from_str(text: &str) -> Result<Options, Error> {
        let mut text = Unread(text.trim_start_matches('\u{feff}').trim_start());
        let mut options = Options::new(text.method()?);
        let (mut given, mut unknown) = (0, None);
        while !text.0.is_empty() {
            let Some((key, name)) = text.key() else {
                let name = text.skip_entry();
                unknown = unknown.or(Some(name));
                continue;
            };
            if given & key.bit() != 0 {
                return Err(Error::new(ErrorKind::RepeatedKey, name));
            }
            if !text.equals_sign() {
                return Err(options.refuse(key, ""));
            }
            if text.value(|value| options.set(key, value)).is_none() {
                return Err(options.refuse(key, text.refused_value()));
            }
            given |= key.bit();
        }
        // Reported last, because the keys that would have been accepted depend on the other words.
        if let Some(name) = unknown {
            return Err(Error::new(ErrorKind::UnknownKey, name).detail(options.keys_relevant()));
        }
        options.validate_keys(given)?;
        Ok(options)
    }
}

/// The rest of the text. It never starts with a space.
#[derive(Clone, Copy)]
struct Unread<'a>(&'a str);

impl<'a> Unread<'a> {
    /// The next `count` words, if no `=` comes first, and what follows them.
    fn phrase(self, count: usize) -> Option<(&'a str, Unread<'a>)> {
        let mut rest = self.0;
        for _ in 0..count {
            let from_word = rest.trim_start();
            rest = from_word.trim_start_matches(|c: char| !c.is_whitespace() && c != '=');
            if rest.len() == from_word.len() {
                return None;
            }
        }
        Some((self.0.strip_suffix(rest)?, Unread(rest.trim_start())))
    }

    /// Takes the longest phrase that `read` accepts, given the phrase and whether `=` follows it.
    fn take<T>(&mut self, mut read: impl FnMut(&'a str, bool) -> Option<T>) -> Option<T> {
        let mut phrases = (1..=LONGEST_PHRASE).rev().filter_map(|count| self.phrase(count));
        let (found, rest) = phrases
            .find_map(|(phrase, rest)| Some((read(phrase, rest.0.starts_with('='))?, rest)))?;
        *self = rest;
        Some(found)
    }

    fn key(&mut self) -> Option<(Key, &'static str)> {
        self.take(|phrase, _| KEYS.into_iter().find(|(_, name)| same_name(name, phrase)))
    }

    /// A word that `=` follows is the next key, and no part of a value.
    fn value<T>(&mut self, mut read: impl FnMut(&'a str) -> Option<T>) -> Option<T> {
        self.take(|phrase, is_key| if is_key { None } else { read(phrase) })
    }

    fn refused_value(mut self) -> &'a str {
        self.value(|phrase| (!phrase.contains(char::is_whitespace)).then_some(phrase)).unwrap_or("")
    }

    fn equals_sign(&mut self) -> bool {
        let Some(rest) = self.0.strip_prefix('=') else { return false };
        self.0 = rest.trim_start();
        true
    }

    fn method(&mut self) -> Result<Method, Error> {
        let log_linear = |name| same_name(name, "log_linear").then_some(Method::StepForward);
        if let Some(method) = self.value(|name| log_linear(name).or(Method::from_word(name))) {
            return Ok(method);
        }
        let mut after_key = *self;
        let starts_with_key = after_key.key().is_some() && after_key.equals_sign();
        match self.refused_value() {
            word if word.is_empty() || starts_with_key => Ok(Method::default()),
            word => Err(Error::new(ErrorKind::UnknownMethod, word)),
        }
    }

    /// Passes over a word and any `=value` after it. Returns what to call them in an error.
    fn skip_entry(&mut self) -> &'a str {
        let first_word = self.0.split_whitespace().next().unwrap_or_default();
        let (name, rest) = self.phrase(1).unwrap_or((first_word, *self));
        *self = rest;
        if self.equals_sign() {
            *self = self.phrase(1).map_or(*self, |(_, rest)| rest);
        }
        name
    }
}

impl Options {
    /// Changes nothing unless the value is one that the key takes.
    fn set(&mut self, key: Key, value: &str) -> Option<()> {
        let number = || value.parse::<f64>().ok();
        let rate = || rate_with_unit(value).or_else(number);
        match key {
            Key::On => self.on = Choice::from_word(value)?,
            Key::Ends => self.ends = Choice::from_word(value)?,
            Key::LeftSlope => self.left_slope = Some(rate()?),
            Key::RightSlope => self.right_slope = Some(rate()?),
            Key::Filter => self.filter = Choice::from_word(value)?,
            Key::Collar => self.collar = Choice::from_word(value)?,
            Key::Sigma if value.eq_ignore_ascii_case("auto") => self.auto_sigma = true,
            Key::Sigma => self.sigma = Some(number()?),
            Key::Cutoff => self.cutoff = Some(number()?),
            Key::Join => self.join = Choice::from_word(value)?,
            Key::Input => self.input = Choice::from_word(value)?,
            Key::Compounding => self.compounding = Choice::from_word(value)?,
            Key::Unit => self.unit = Choice::from_word(value)?,
            Key::Left => self.left = Choice::from_word(value)?,
            Key::Right => self.right = Some(Choice::from_word(value)?),
            Key::Ufr => self.ufr = Some(rate()?),
            Key::Alpha if value.eq_ignore_ascii_case("auto") => self.alpha = Some(Alpha::Auto),
            Key::Alpha => self.alpha = Some(Alpha::Fixed(number()?)),
            Key::Convergence => self.convergence = Some(number()?),
            Key::Noise => self.noise = Some(rate()?),
            Key::Pillar => self.pillar = Some(Choice::from_word(value)?),
        }
        Some(())
    }

    fn write_value(&self, key: Key, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = match key {
            Key::On => self.on.word(),
            Key::Ends => self.ends.word(),
            Key::Filter => self.filter.word(),
            Key::Collar => self.collar.word(),
            Key::Join => self.join.word(),
            Key::Input => self.input.word(),
            Key::Compounding => self.compounding.word(),
            Key::Unit => self.unit.word(),
            Key::Left => self.left.word(),
            Key::Right => self.right_or_default().word(),
            Key::Sigma if self.auto_sigma => "auto",
            Key::Pillar => self.pillar.map_or("", Choice::word),
            Key::Alpha if self.alpha == Some(Alpha::Auto) => "auto",
            _ => "",
        };
        let number = match key {
            Key::LeftSlope => self.left_slope,
            Key::RightSlope => self.right_slope,
            Key::Sigma => self.sigma,
            Key::Cutoff => self.cutoff,
            Key::Ufr => self.ufr,
            Key::Alpha => self.fixed_alpha(),
            Key::Convergence => self.convergence,
            Key::Noise => self.noise,
            _ => None,
        };
        match number {
            Some(number) => write!(f, "{}", Number(number)),
            None => f.write_str(word),
        }
    }
}

impl fmt::Display for Options {
    /// Prints the method and each key that is set. Parsing the text gives the same options.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.method.word())?;
        for (key, name) in KEYS.iter().filter(|(key, _)| self.keys_set() & key.bit() != 0) {
            write!(f, " {name}=")?;
            self.write_value(*key, f)?;
        }
        Ok(())
    }
}
