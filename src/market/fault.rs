//! What can be wrong with a market's lines, and the words for it.

use super::convention::BUILT_IN;
use crate::error::{Error, ErrorKind};
use crate::words::Number;
use core::fmt::{self, Formatter};

macro_rules! faults {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy)]
        #[cfg_attr(not(feature = "ffi"), allow(dead_code))]
        pub(super) enum Fault { $($name),* }

        /// `{}` stands for the word at fault, and `{other}` for a limit or another line.
        const TEXTS: &[&str] = &[$($text),*];
    };
}

faults! {
    UnknownName "unknown name '{}'; declare it with a line such as 'curve NAME like=sofr', or use one of "
    UnknownConvention "'like={}' is not accepted; like takes "
    NoToday "a market needs a line such as 'today 2025-09-15'"
    NoQuotes "a market needs a quote, such as 'sofr 5Y 3.3%'"
    NotUtf8 "the text is not UTF-8"
    Repeated "'{}' is given on line {other} too"
    RepeatedKey "the key '{}' is given twice"
    Missing "the line lacks {}"
    Extra "'{}' is one word too many"
    UnknownKey "unknown key '{}'; the keys are start, basis, coupon, months, convexity, weight, calendar, spot_lag, payment_lag, frequency and day_count, and for a trade rate and notional"
    IrrelevantKey "the key '{}' does not apply here"
    BadName "'{}' is not a curve's name, which is a letter and up to 22 more letters, digits, '_', '-' or '.'"
    BadRate "'{}' is not a rate such as 3.3%, 6.5bp or 0.033"
    BareRate "'{}' is too large for a decimal rate; write {}% if it is a percentage, or give a bond's coupon="
    BadPrice "'{}' is not a price per 100, such as 95.75"
    BadNumber "'{}' is not a number such as 1e8"
    BadLag "'{}' is not a number of business days from 0 to 30"
    BadFrequency "'{}' is not a frequency such as 6M, quarterly or 2; a bond's is in months"
    BadMonths "'months={}' is not accepted; an overnight future is for 1 or 3 months"
    ForwardStart "'{}' means a forward start; write the term and then the start, as in '5Y start=5Y'"
    WrongTerm "'{}' has no such instrument; ON is for overnight rates, a FRA such as 3x9 spans one tenor of a term rate, and a bond takes a date or a tenor"
    Ended "this '{}' instrument has ended"
    AlreadyFixed "every rate of this '{}' instrument has been fixed, so it says nothing of the curve"
    NoCurve "the market has no quotes for the curve '{}'"
    BadBasis "'basis={}' must name another index, and not a bond curve"
    OverItself "'over={}' makes a curve a spread over itself"
    FittedCycle "the fitted curve '{}' and a curve that it needs depend on each other; change a discount= or a basis="
    FittedEvents "the curve '{}' is fitted, and takes no meetings, turns or noise"
    FutureFixing "the fixing of {} is after today"
    TurnOrder "a turn of '{}' must end after it starts"
    TurnsOverlap "this turn of '{}' overlaps that on line {other}"
    TooLong "the options of '{}' are longer than {other} bytes"
    TradeNeeds "a trade needs '{}'"
    OtherMarket "the trade was prepared on a market with another date, other curves, or other holidays or fixings"
    NoText "a market with instruments on the caller's own periods has no text"
    NoSuchQuote "there is no such quote; the market has {other}"
}

impl Fault {
    #[cold]
    pub(super) fn at(self, word: &str) -> Error {
        Error::new(ErrorKind::BadMarket, word).detail(self as u32)
    }

    /// The same, for what is not text.
    #[cold]
    pub(super) fn showing(self, value: impl fmt::Display) -> Error {
        self.at(&heapless::format!(32; "{value}").unwrap_or_default())
    }
}

/// Gives its words to the refusal of a C string.
#[cfg(feature = "ffi")]
pub(crate) fn explain_encoding(error: Error) -> Error {
    if error.kind == ErrorKind::BadMarket { Fault::NotUtf8.at("") } else { error }
}

pub(crate) fn write(error: &Error, f: &mut Formatter<'_>) -> fmt::Result {
    let mut rest = TEXTS.get(error.detail as usize).copied().unwrap_or("the market is refused");
    while let Some((before, after)) = rest.split_once('{') {
        let (slot, after) = after.split_once('}').unwrap_or_default();
        match slot {
            "other" => write!(f, "{before}{}", Number(error.other))?,
            _ => write!(f, "{before}{}", error.name())?,
        }
        rest = after;
    }
    f.write_str(rest)?;
    if error.detail <= Fault::UnknownConvention as u32 {
        for (position, built_in) in BUILT_IN.iter().enumerate() {
            write!(f, "{}{}", if position > 0 { ", " } else { "" }, built_in.name)?;
        }
    }
    Ok(())
}
