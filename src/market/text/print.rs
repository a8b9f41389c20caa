//! Writing lines as text that reads back as the same bits.

use super::contract::{Contract, Term};
use super::currency::Currency;
use super::keys::{ConventionKeys, CurveKeys, HoldingKeys, InstrumentKeys};
use super::line::Line;
use super::values::Percent;
use crate::dates::Date;
use crate::fitted::options::{write_keys, write_smoothing};
use crate::words::Number;
use core::fmt::{self, Display, Formatter};

/// A rate is written as a percentage.
pub(crate) fn write_quote(f: &mut Formatter<'_>, quote: f64, is_rate: bool) -> fmt::Result {
    if is_rate { Percent(quote).fmt(f) } else { Number(quote).fmt(f) }
}

fn write_dates(f: &mut Formatter<'_>, heading: &str, name: &str, dates: &[Date]) -> fmt::Result {
    let comment = if dates.is_empty() { "# " } else { "" };
    write!(f, "{comment}{heading} {name}")?;
    dates.iter().try_for_each(|date| write!(f, " {date}"))
}

/// A contract's curve and term, which are all that an error needs to name it.
pub(crate) struct Label<'a>(pub(crate) &'a str, pub(crate) Term<'a>);

impl Display for Label<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.0)?;
        match self.1 {
            Term::Tenor(tenor) => tenor.fmt(f),
            Term::Until(date) => date.fmt(f),
            Term::Overnight => f.write_str("ON"),
            Term::TomorrowNext => f.write_str("TN"),
            Term::SpotNext => f.write_str("SN"),
            Term::Spot => f.write_str("spot"),
            Term::Fra(from, to) => write!(f, "{from}x{to}"),
            Term::Future(code) => f.write_str(code.trim()),
            Term::Periods(_) => f.write_str("periods"),
        }
    }
}

impl Display for Contract<'_> {
    /// Prints the text that [`parse`](Self::parse) reads. An instrument on your own periods has none.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Label(self.curve, self.term).fmt(f)?;
        InstrumentKeys::write(self, f)?;
        ConventionKeys::write(&self.conventions, f)?;
        HoldingKeys::write(self, f)
    }
}

impl Display for Line<'_> {
    /// Prints the line of the text, with no line break.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Line::Today(date) => write!(f, "today {date}"),
            Line::Quote(contract, quote) => {
                write!(f, "{contract} ")?;
                // A rate reads back without its %, should a curve have the name of a pair and not be one.
                let may_be_pair = Currency::against_dollar(contract.curve).is_some();
                write_quote(f, *quote, contract.quote_kind(may_be_pair).is_rate())
            }
            Line::Curve(curve) => {
                write!(f, "curve {} {}", curve.name, curve.options)?;
                write_keys(f, curve.knots, curve.penalty, curve.cra)?;
                write_smoothing(f, curve.smoothing_point, curve.llfr)?;
                CurveKeys::write(curve, f)?;
                ConventionKeys::write(&curve.conventions, f)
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
