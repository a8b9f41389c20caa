//! The options text: a method, then `key=value` entries in any order and any letter case.

use super::key::{KEYS, Key};
use super::{Alpha, Method, Options};
use crate::decimal::read_number;
use crate::error::{Error, ErrorKind};
use crate::reader::Words;
use crate::words::{Choice, Number, rate_with_unit, same_name};
use core::fmt::{self};
use core::str::FromStr;

/// Given a key and the words after its `=`, takes its value and returns true; or returns false if it has no such key.
pub(crate) type MoreKeys<'k, 'a> =
    &'k mut dyn FnMut(&'a str, &mut Words<'a>) -> Result<bool, Error>;

impl FromStr for Options {
    type Err = Error;

    /// Reads the options text. Empty text means the defaults, and the method may be left out.
    fn from_str(text: &str) -> Result<Options, Error> {
        Options::read(Words::new(text), &mut |_, _| Ok(false))
    }
}

fn read_key(words: &mut Words<'_>) -> Option<(Key, &'static str)> {
    words.phrase(|phrase| KEYS.into_iter().find(|(_, name)| same_name(name, phrase)))
}

/// The next word, for an error to name; nothing, if it is a key.
fn refused_word(mut words: Words<'_>) -> &str {
    if words.key().is_some() { "" } else { words.word() }
}

fn read_method(words: &mut Words<'_>) -> Result<Method, Error> {
    let log_linear = |name| same_name(name, "log_linear").then_some(Method::StepForward);
    if let Some(method) = words.bare_phrase(|name| log_linear(name).or(Method::from_word(name))) {
        return Ok(method);
    }
    let mut after_key = *words;
    let starts_with_key = read_key(&mut after_key).is_some() && after_key.equals_sign();
    match refused_word(*words) {
        word if word.is_empty() || starts_with_key => Ok(Method::default()),
        word => Err(Error::new(ErrorKind::UnknownMethod, word)),
    }
}

/// Has `more` take its entries for as long as they come next.
fn read_more<'a>(words: &mut Words<'a>, more: MoreKeys<'_, 'a>) -> Result<(), Error> {
    let mut after = *words;
    while let Some(key) = after.key()
        && more(key, &mut after)?
    {
        *words = after;
    }
    Ok(())
}

/// Passes over a word and any `=value` after it. Returns what to call them in an error.
fn skip_entry<'a>(words: &mut Words<'a>) -> &'a str {
    let name = Words::new(words.entry()).word();
    if name.is_empty() { "=" } else { name }
}

impl Options {
    /// Reads the options, among which may stand the keys of a fit or a market.
    pub(crate) fn read<'a>(mut words: Words<'a>, more: MoreKeys<'_, 'a>) -> Result<Options, Error> {
        read_more(&mut words, more)?;
        let mut options = Options::new(read_method(&mut words)?);
        let (mut given, mut unknown) = (0, None);
        loop {
            read_more(&mut words, more)?;
            if words.is_empty() {
                break;
            }
            let Some((key, name)) = read_key(&mut words) else {
                unknown = unknown.or(Some(skip_entry(&mut words)));
                continue;
            };
            if given & key.bit() != 0 {
                return Err(Error::new(ErrorKind::RepeatedKey, name));
            }
            if !words.equals_sign() {
                return Err(options.refuse(key, ""));
            }
            options.read_value(key, &mut words)?;
            given |= key.bit();
        }
        // Reported last, because the keys that would have been accepted depend on the other words.
        if let Some(name) = unknown {
            return Err(Error::new(ErrorKind::UnknownKey, name).detail(options.keys_relevant()));
        }
        options.validate_keys(given)?;
        Ok(options)
    }

    pub(crate) fn read_value(&mut self, key: Key, words: &mut Words<'_>) -> Result<(), Error> {
        words
            .bare_phrase(|value| self.set(key, value))
            .ok_or_else(|| self.refuse(key, refused_word(*words)))
    }

    /// Changes nothing unless the value is one that the key takes.
    fn set(&mut self, key: Key, value: &str) -> Option<()> {
        let number = || read_number(value);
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
