//! A whole file's text: a market, or a table with pillars down the page or one day a row.
//!
//! Its errors name the command's flags, since only the command reads files.

mod across;
mod columns;
mod down;
mod grid;
mod lists;
mod market;
mod meaning;
mod series;

use crate::cell::Range;
use crate::contract::{rate, term};
use crate::curve::{OptionsText, TableCurve};
use crate::list::{List, Order};
use crate::problem::Problem;
use crate::table::Table;
use crate::timeline::Timeline;
pub use across::History;
use grid::Grid;
pub use lists::{fixings, trades};
pub use market::is_market;
use series::Series;
use ycurve::{Date, MAX_PILLARS, Unit};

const FIRST_YEAR_OF_HOLIDAYS: i32 = 2000;

/// What the user has said about the file.
#[derive(Clone, Copy, Default)]
pub struct Wishes<'a> {
    /// The day to take, or the date of a file that has none.
    pub date: Option<Date>,
    /// The heading of the values to take.
    pub column: Option<&'a str>,
    /// The convention of which the values are quotes.
    pub convention: Option<&'a str>,
    /// The curve to take, from rows of several.
    pub curve: Option<&'a str>,
    /// The options text.
    pub options: &'a str,
    /// The unit of the rates.
    pub unit: Option<Unit>,
    /// Whether the day or the month comes first.
    pub order: Option<Order>,
}

impl Wishes<'_> {
    fn options_text(&self) -> OptionsText<'_> {
        OptionsText { name: "--options", text: self.options }
    }
}

/// What a file holds.
pub enum Contents {
    /// A market's text.
    Market(String),
    /// A curve's pillars, in order.
    Pillars {
        /// Each as the file has it.
        labels: Vec<String>,
        /// In years.
        times: Vec<f64>,
        /// In the unit of the options.
        values: Vec<f64>,
        /// The options text, with all that was told from the file.
        options: String,
    },
}

/// A file that has been read.
pub struct Read {
    /// What it holds.
    pub contents: Contents,
    /// The day of a table, if that is known.
    pub day: Option<Date>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
}

/// Reads a file's text.
pub fn read(text: &str, wishes: &Wishes<'_>) -> Result<Read, Problem> {
    if let Some(text) = market::read(text, wishes)? {
        return Ok(Read { contents: Contents::Market(text), day: None, notes: Vec::new() });
    }
    let grid = Grid::of(text, wishes.order)?;
    if let Some(read) = lists::quotes(&grid, wishes)? {
        return Ok(read);
    }
    let mut series = match across::header(&grid) {
        Some(header) => across::read(&grid, header, wishes)?,
        None => down::read(&grid, wishes)?,
    };
    series.check_is_no_history()?;
    series.take_basis_points();
    series.note_missing();
    if grid.mentions(&["eiopa"]) || grid.mentions(&["llp", "ufr"]) {
        series.heading += " annual";
    }
    let contents = match wishes.convention {
        Some(convention) => quotes(&mut series, convention, wishes)?,
        None => pillars(&mut series, wishes)?,
    };
    Ok(Read { contents, day: series.day, notes: series.notes })
}

/// Reads every day of a table with one day a row.
pub fn history(text: &str, wishes: &Wishes<'_>) -> Result<History, Problem> {
    across::history(&Grid::of(text, wishes.order)?, wishes)
}

fn pillars(series: &mut Series, wishes: &Wishes<'_>) -> Result<Contents, Problem> {
    let reference = series.pillar_day()?;
    let timeline = Timeline { reference, takes_years: true, ..Timeline::default() };
    let (options, note) = meaning::options(series, timeline, wishes)?;
    series.notes.extend(note);
    let [times, values] = series.lists();
    let no_weights = Range::BLANK;
    let read = TableCurve::new(
        [times, values, List::new("weights", &no_weights)],
        OptionsText { text: &options, ..wishes.options_text() },
        timeline,
    )?;
    let labels = read.table.rows.iter().map(|row| series.labels[row.time_at].clone()).collect();
    Ok(Contents::Pillars { labels, times: read.table.times(), values: read.values, options })
}

/// A table of one convention's quotes, as a market's text.
fn quotes(series: &mut Series, convention: &str, wishes: &Wishes<'_>) -> Result<Contents, Problem> {
    let today = lists::day_of_quotes(series.day)?;
    let unit = meaning::unit(series, wishes)?;
    let [times, values] = series.lists();
    let table = Table::of_quotes(
        times,
        values,
        Timeline { reference: Some(today), takes_years: true, ..Timeline::default() },
        MAX_PILLARS,
    )?;
    let options = wishes.options_text().without_unit();
    if !options.parse::<ycurve::FitOptions>().is_ok_and(|parsed| parsed.options.method.is_fitted())
    {
        table.check_distinct()?;
    }
    let rows = table.rows;
    let name = convention.split_whitespace().next().unwrap_or("");
    let mut text = format!("today {today}\ncurve {convention} {options}");
    let has_calendar =
        [convention, &options].iter().any(|words| crate::keyed::has_key(words, "calendar"));
    if today.year_month_day().0 < FIRST_YEAR_OF_HOLIDAYS && !has_calendar {
        text += " calendar=weekends";
        series.notes.push(format!(
            "holidays are known from {FIRST_YEAR_OF_HOLIDAYS}, so only weekends are taken as closed"
        ));
    }
    text.push('\n');
    let [times, values] = series.lists();
    for row in &rows {
        let quote = values.read(row.value_at, |entry| rate(entry, Some(unit)))?;
        text += &format!(
            "{name} {} {quote} # {}\n",
            times.read(row.time_at, term)?,
            values.line(row.value_at)
        );
    }
    Ok(Contents::Market(text))
}
