//! Reading single values, and writing them so that they read back as the same bits.

use crate::dates::{MonthEnd, Tenor};
use crate::decimal::read_number;
use crate::error::{Error, Rule};
use crate::solver::LARGEST_DECIMAL;
use crate::words::{Choice, Number, rate_with_unit, same_name};
use core::fmt::{self, Display, Formatter};

/// No policy rate has been near this, so a bare rate below it was probably meant as a percentage.
const LEAST_DECIMAL: f64 = -0.03;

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
    signed(word, read_number)
}

pub(super) fn number(word: &str) -> Result<f64, Error> {
    plain(word).ok_or_else(|| Rule::BadNumber.at(word))
}

pub(crate) fn rate(word: &str) -> Result<f64, Error> {
    if let Some(rate) = signed(word, rate_with_unit) {
        return Ok(rate);
    }
    let decimal = plain(word).ok_or_else(|| Rule::BadRate.at(word))?;
    if decimal.abs() > LARGEST_DECIMAL {
        return Err(Rule::BareRate.at(word));
    }
    if decimal < LEAST_DECIMAL { Err(Rule::BareNegativeRate.at(word)) } else { Ok(decimal) }
}

/// A decimal, or whole points and 32nds as in `99-11`. A `+` after those is a half of one, and a third digit is eighths.
pub(super) fn bond_price(word: &str) -> Result<f64, Error> {
    let digit = |byte: &u8| char::from(*byte).to_digit(10);
    let in_32nds = || {
        let (whole, fraction) = word
            .split_once(['-'])
            .filter(|(whole, _)| whole.bytes().all(|byte| byte.is_ascii_digit()))?;
        let ([tens, units], rest) = fraction.as_bytes().split_first_chunk()?;
        let eighths = match rest {
            [] => 0,
            [b'+'] => 4,
            [last] => digit(last).filter(|eighths| *eighths < 8)?,
            _ => return None,
        };
        let thirty_seconds = Some(10 * digit(tens)? + digit(units)?).filter(|count| *count < 32)?;
        Some(
            f64::from(whole.parse::<u32>().ok()?) + f64::from(8 * thirty_seconds + eighths) / 256.0,
        )
    };
    plain(word).or_else(in_32nds).ok_or_else(|| Rule::BadPrice.at(word))
}

/// The `rate` of a trade whose curve is named like a pair: a forward's exchange rate, or a basis swap's spread.
pub(super) fn exchange_rate(word: &str) -> Result<f64, Error> {
    plain(word).filter(|rate| *rate > 0.0).map_or_else(|| rate(word), Ok)
}

pub(super) fn lag(word: &str) -> Result<u32, Error> {
    word.trim_end_matches(['d', 'D']).parse().map_err(|_| Rule::BadLag.at(word))
}

/// A tenor, a word, or the periods in a year.
pub(super) fn frequency(word: &str) -> Result<Tenor, Error> {
    const WORDS: [(&str, i32); 4] =
        [("annual", 12), ("semiannual", 6), ("quarterly", 3), ("monthly", 1)];
    let named = WORDS.iter().find(|(name, _)| same_name(name, word)).map(|(_, months)| *months);
    let in_a_year = word.parse::<i32>().ok().filter(|count| *count > 0 && 12 % count == 0);
    match named.or(in_a_year.map(|count| 12 / count)) {
        Some(months) => Ok(Tenor::Months(months)),
        None => word.parse().map_err(|_| Rule::BadFrequency.at(word)),
    }
}

pub(super) fn is_overnight(word: &str) -> bool {
    word.eq_ignore_ascii_case("ON") || word.eq_ignore_ascii_case("O/N")
}

pub(super) fn index_tenor(word: &str) -> Result<Tenor, Error> {
    if is_overnight(word) {
        return Ok(Tenor::Days(1));
    }
    word.parse().map_err(|_| Rule::BadIndexTenor.at(word))
}

pub(super) fn month_end(word: &str) -> Result<MonthEnd, Error> {
    let is_any = |words: [&str; 3]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
    if is_any(["on", "true", "yes"]) {
        return Ok(MonthEnd::Keep);
    }
    if is_any(["off", "false", "no"]) {
        return Ok(MonthEnd::Ignore);
    }
    MonthEnd::from_word(word).ok_or_else(|| Rule::BadSwitch.at(word))
}

/// A rate as a percentage.
pub(super) struct Percent(pub(super) f64);

impl Display for Percent {
    /// Multiplying would round, so the point is moved in the decimal's own digits.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let decimal = heapless::format!(32; "{:e}", self.0)?;
        let Some((digits, exponent)) = decimal.split_once('e') else {
            return write!(f, "{decimal}%");
        };
        let moved =
            heapless::format!(32; "{digits}e{}%", exponent.parse::<i32>().unwrap_or(0) + 2)?;
        let plain = read_number(moved.trim_end_matches('%')).map(Number).ok_or(fmt::Error)?;
        let plain = heapless::format!(32; "{plain}%")?;
        f.write_str(if rate_with_unit(&plain) == Some(self.0) { &plain } else { &moved })
    }
}

/// A name with no spaces, which mean nothing in it.
pub(super) struct OneWord<'a>(pub(super) &'a str);

impl Display for OneWord<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.split_whitespace().try_for_each(|part| f.write_str(part))
    }
}
