//! Writing lines as text that reads back as the same bits.

use super::line::{Contract, Conventions, Line, Start, Term};
use crate::dates::Date;
use crate::fitted::options::write_keys;
use crate::words::{Choice, Number, rate_with_unit};
use core::fmt::{self, Display, Formatter};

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
        let plain = moved.trim_end_matches('%').parse().map(Number).map_err(|_| fmt::Error)?;
        let plain = heapless::format!(32; "{plain}%")?;
        f.write_str(if rate_with_unit(&plain) == Some(self.0) { &plain } else { &moved })
    }
}

/// A rate or a price.
pub(super) fn write_quote(f: &mut Formatter<'_>, quote: f64, is_price: bool) -> fmt::Result {
    if is_price { Number(quote).fmt(f) } else { Percent(quote).fmt(f) }
}

fn write_key(f: &mut Formatter<'_>, key: &str, value: Option<impl Display>) -> fmt::Result {
    value.map_or(Ok(()), |value| write!(f, " {key}={value}"))
}

fn write_dates(f: &mut Formatter<'_>, heading: &str, name: &str, dates: &[Date]) -> fmt::Result {
    let comment = if dates.is_empty() { "# " } else { "" };
    write!(f, "{comment}{heading} {name}")?;
    dates.iter().try_for_each(|date| write!(f, " {date}"))
}

/// A name with no spaces, which mean nothing in it.
struct OneWord<'a>(&'a str);

impl Display for OneWord<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.split_whitespace().try_for_each(|part| f.write_str(part))
    }
}

fn write_conventions(f: &mut Formatter<'_>, conventions: &Conventions<'_>) -> fmt::Result {
    write_key(f, "calendar", conventions.calendar.map(OneWord))?;
    write_key(f, "spot_lag", conventions.spot_lag)?;
    write_key(f, "payment_lag", conventions.payment_lag)?;
    write_key(f, "frequency", conventions.frequency)?;
    write_key(f, "day_count", conventions.day_count.map(|day_count| OneWord(day_count.word())))
}

impl Display for Contract<'_> {
    /// Prints the text that [`parse`](Self::parse) reads. An instrument on your own periods has none.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.curve)?;
        match self.term {
            Term::Tenor(tenor) => tenor.fmt(f)?,
            Term::Until(date) => date.fmt(f)?,
            Term::Overnight => f.write_str("ON")?,
            Term::Fra(from, to) => write!(f, "{from}x{to}")?,
            Term::Future(code) => f.write_str(code.trim())?,
            Term::Periods(_) => f.write_str("periods")?,
        }
        match self.start {
            Some(Start::After(tenor)) => write!(f, " start={tenor}")?,
            Some(Start::On(date)) => write!(f, " start={date}")?,
            None => {}
        }
        write_key(f, "basis", self.basis)?;
        write_key(f, "coupon", self.coupon.map(Percent))?;
        write_key(f, "months", self.months)?;
        write_key(f, "convexity", self.convexity.map(Percent))?;
        write_conventions(f, &self.conventions)?;
        write_key(f, "weight", self.weight.map(Number))?;
        write_key(f, "rate", self.rate.map(Percent))?;
        write_key(f, "notional", self.notional.map(Number))
    }
}

impl Display for Line<'_> {
    /// Prints the line of the text, with no line break.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Line::Today(date) => write!(f, "today {date}"),
            Line::Quote(contract, quote) => {
                write!(f, "{contract} ")?;
                write_quote(f, *quote, contract.has_price())
            }
            Line::Curve(curve) => {
                write!(f, "curve {} {}", curve.name, curve.options)?;
                write_keys(f, curve.knots, curve.penalty, curve.cra)?;
                write_key(f, "like", curve.like)?;
                write_key(f, "discount", curve.discount)?;
                write_key(f, "over", curve.over)?;
                write_conventions(f, &curve.conventions)
            }
            Line::Fixing(name, date, rate) => write!(f, "fixing {name} {date} {}", Percent(*rate)),
            Line::Meetings(name, dates) => write_dates(f, "meetings", name, dates),
            Line::Turn(name, turn) => {
                write!(f, "turn {name} {} {} {}", turn.start, turn.end, Percent(turn.spike))
            }
            Line::Holidays(name, dates) => write_dates(f, "holidays", name, dates),
        }
    }
}
