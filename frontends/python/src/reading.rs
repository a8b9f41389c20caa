//! The reader of cells and files.

use crate::error::{Outcome, Refusal, named};
use pyo3::prelude::*;
use ycurve::{Date, Unit};
use ycurve_cells::cell::{Cell, Range};
use ycurve_cells::file::{self, Contents, Wishes};
use ycurve_cells::list::{Entry, List, Notation, Order};
use ycurve_cells::listing::{Listing, trades_text as trades_text_of};
use ycurve_cells::timeline::{Timeline, date_from};
use ycurve_cells::{market, names, report};

#[derive(IntoPyObject)]
pub(crate) enum Moment {
    Serial(i32),
    Years(f64),
}

/// Text as a date's serial number or as years. A tenor is a date if there is a reference date.
#[pyfunction]
pub(crate) fn moment(text: &str, reference: Option<i32>) -> Outcome<Moment> {
    let reference = reference.map(Date::from_serial).transpose()?;
    named(text, |entry| match reference {
        Some(reference) if entry.is_tenor() => {
            Ok(Moment::Serial(date_from(reference, entry)?.serial()))
        }
        _ if entry.is_written_date() || entry.number().is_ok_and(|number| number > 1e7) => {
            Ok(Moment::Serial(entry.date()?.serial()))
        }
        _ => Timeline::default().time(entry).map(Moment::Years),
    })
}

/// Text such as `3.6%` as a decimal.
#[pyfunction]
pub(crate) fn number(text: &str) -> Outcome<f64> {
    named(text, |entry| entry.number())
}

#[pyfunction]
pub(crate) fn check_kind(name: &str) -> Outcome<()> {
    Ok(ycurve_cells::instrument::kind(name).map(drop)?)
}

#[pyfunction]
pub(crate) fn instrument_text(text: &str) -> Outcome<String> {
    named(text, |entry: Entry<'_>| market::instrument(entry.words()?, Notation::default()))
}

fn cells_of(rows: &[Vec<String>]) -> Range {
    Range::of_rows(
        rows.iter().map(|row| row.iter().map(|text| Cell::from(text.as_str())).collect()).collect(),
    )
}

fn unit_of(name: Option<&str>) -> Outcome<Option<Unit>> {
    name.map(|name| named(name, names::unit)).transpose()
}

/// Rows of text as a market's lines.
#[pyfunction]
pub(crate) fn market_text(rows: Vec<Vec<String>>, unit: Option<&str>) -> Outcome<String> {
    Ok(market::MarketText::in_unit(List::new("quotes", &cells_of(&rows)), unit_of(unit)?)?.text)
}

/// Rows under headings as a market's lines, with a note of each that is skipped.
#[pyfunction]
pub(crate) fn quotes_text(
    rows: Vec<Vec<String>>,
    name: Option<&str>,
    unit: Option<&str>,
) -> Outcome<(String, Vec<String>)> {
    Ok(Listing::new(List::new("quotes", &cells_of(&rows)), unit_of(unit)?)?.quotes(name)?)
}

#[pyfunction]
pub(crate) fn trades_text(rows: Vec<Vec<String>>, unit: Option<&str>) -> Outcome<String> {
    Ok(trades_text_of(List::new("trades", &cells_of(&rows)), unit_of(unit)?)?)
}

#[pyfunction]
pub(crate) fn market_with_method(text: &str, curve: &str, method: &str) -> String {
    market::with_method(text, curve, method)
}

#[pyfunction]
pub(crate) fn options_with_method(options: &str, method: &str) -> String {
    report::with_method(options, method)
}

#[pyfunction]
pub(crate) fn usual_methods() -> Vec<&'static str> {
    report::USUAL_METHODS.into()
}

/// The command's flags about a file.
#[derive(FromPyObject)]
pub(crate) struct Flags {
    date: Option<String>,
    column: Option<String>,
    convention: Option<String>,
    curve: Option<String>,
    options: String,
    unit: Option<String>,
    date_order: Option<String>,
}

impl Flags {
    fn wishes(&self) -> Outcome<Wishes<'_>> {
        let order = self
            .date_order
            .as_ref()
            .map(|order| if order == "dmy" { Order::DayFirst } else { Order::MonthFirst });
        let date = |text: &str| {
            named(text, |entry| {
                Entry { notation: entry.notation.with_order(order), ..entry }
                    .date()
                    .map_err(|problem| problem.at("--date"))
            })
        };
        Ok(Wishes {
            curve: self.curve.as_deref(),
            date: self.date.as_deref().map(date).transpose()?,
            column: self.column.as_deref(),
            convention: self.convention.as_deref(),
            options: &self.options,
            unit: unit_of(self.unit.as_deref())?,
            order,
        })
    }
}

#[derive(IntoPyObject)]
pub(crate) enum Found {
    Market(String),
    /// Labels, times, values and the options text.
    Pillars(Vec<String>, Vec<f64>, Vec<f64>, String),
}

/// What the file holds, its day, and notes on how it was read.
#[pyfunction]
pub(crate) fn read_file(
    py: Python<'_>,
    text: &str,
    flags: Flags,
) -> Outcome<(Found, Option<i32>, Vec<String>)> {
    let read = py.detach(|| Ok::<_, Refusal>(file::read(text, &flags.wishes()?)?))?;
    let found = match read.contents {
        Contents::Market(text) => Found::Market(text),
        Contents::Pillars { labels, times, values, options } => {
            Found::Pillars(labels, times, values, options)
        }
    };
    Ok((found, read.day.map(Date::serial), read.notes))
}

#[pyfunction]
pub(crate) fn read_trades(text: &str, flags: Flags) -> Outcome<String> {
    Ok(file::trades(text, &flags.wishes()?)?)
}

/// The heading of the rates, and each as a date and a rate.
#[pyfunction]
pub(crate) fn read_fixings(text: &str, flags: Flags) -> Outcome<(String, Vec<String>)> {
    let (heading, fixings) = file::fixings(text, &flags.wishes()?)?;
    Ok((heading, fixings.into_iter().map(|(day, rate)| format!("{day} {rate}")).collect()))
}

/// Days, pillars, rates and notes.
type History = (Vec<i32>, Vec<(String, f64)>, Vec<f64>, Vec<String>);

#[pyfunction]
pub(crate) fn read_history(text: &str, flags: Flags) -> Outcome<History> {
    let history = file::history(text, &flags.wishes()?)?;
    Ok((
        history.days.into_iter().map(Date::serial).collect(),
        history.pillars,
        history.rates,
        history.notes,
    ))
}

#[pyfunction]
pub(crate) fn is_market(text: &str) -> bool {
    file::is_market(text)
}

#[pyfunction]
pub(crate) fn has_heading(line: &str) -> bool {
    market::has_heading(line)
}
