//! The options text: a method, then `key=value` words in any order and any letter case.

use super::check::{KEYS, Key};
use super::choice::Choice;
use super::{Alpha, Method, Options};
use crate::error::{Error, ErrorKind};
use crate::message::Number;
use core::fmt::{self};
use core::str::FromStr;

impl FromStr for Options {
    type Err = Error;

    /// Reads the options text. Empty text means the defaults, and the method may be left out.
    fn from_str(text: &str) -> Result<Options, Error> {
        let mut words = text.trim_start_matches('\u{feff}').split_whitespace().peekable();
        let mut options = match words.next_if(|word| !word.contains('=')) {
            Some(word) => Options::new(parse_method(word)?),
            None => Options::default(),
        };
        let (mut given, mut unknown) = (0, None);
        for word in words {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            match KEYS.iter().find(|(_, known)| known.eq_ignore_ascii_case(name)) {
                Some((key, name)) if given & key.bit() != 0 => {
                    return Err(Error::new(ErrorKind::RepeatedKey, name));
                }
                Some((key, _)) => {
                    options.set(*key, value).ok_or_else(|| options.refuse(*key, value))?;
                    given |= key.bit();
                }
                None => unknown = unknown.or(Some(if name.is_empty() { word } else { name })),
            }
        }
        // Reported last, because the keys that would have been accepted depend on the other words.
        if let Some(name) = unknown {
            return Err(Error::new(ErrorKind::UnknownKey, name).detail(options.keys_relevant()));
        }
        options.validate_keys(given)?;
        Ok(options)
    }
}

fn parse_method(word: &str) -> Result<Method, Error> {
    let alias = word.eq_ignore_ascii_case("log_linear").then_some(Method::StepForward);
    alias.or(Method::from_word(word)).ok_or_else(|| Error::new(ErrorKind::UnknownMethod, word))
}

impl Options {
    fn set(&mut self, key: Key, value: &str) -> Option<()> {
        let number = || value.parse::<f64>().ok();
        match key {
            Key::On => self.on = Choice::from_word(value)?,
            Key::Ends => self.ends = Choice::from_word(value)?,
            Key::LeftSlope => self.left_slope = Some(number()?),
            Key::RightSlope => self.right_slope = Some(number()?),
            Key::Filter => self.filter = Choice::from_word(value)?,
            Key::Collar => self.collar = Choice::from_word(value)?,
            Key::Sigma => self.sigma = Some(number()?),
            Key::Cutoff => self.cutoff = Some(number()?),
            Key::Join => self.join = Choice::from_word(value)?,
            Key::Input => self.input = Choice::from_word(value)?,
            Key::Compounding => self.compounding = Choice::from_word(value)?,
            Key::Unit => self.unit = Choice::from_word(value)?,
            Key::Left => self.left = Choice::from_word(value)?,
            Key::Right => self.right = Some(Choice::from_word(value)?),
            Key::Ufr => self.ufr = Some(number()?),
            Key::Alpha if value.eq_ignore_ascii_case("auto") => self.alpha = Some(Alpha::Auto),
            Key::Alpha => self.alpha = Some(Alpha::Fixed(number()?)),
            Key::Convergence => self.convergence = Some(number()?),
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
