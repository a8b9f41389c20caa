//! Telling a market's text from a table.

use super::Wishes;
use super::grid::Grid;
use crate::cell::Cell;
use crate::list::List;
use crate::market::{MarketText, is_instrument};
use crate::number::is_number;
use crate::problem::Problem;

const TODAY: &str = "today";

/// The lines that say something, less their comments.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
        .map(|line| line.split('#').next().unwrap_or("").trim().trim_start_matches('"'))
        .filter(|line| !line.is_empty())
}

fn is_quote(line: &str) -> bool {
    line.rsplit_once([' ', '\t'])
        .is_some_and(|(instrument, quote)| is_instrument(instrument) && is_number(quote))
}

/// What follows the word `today`, in a line that starts with it.
fn after_today(line: &str) -> Option<&str> {
    let (word, rest) = line.split_at_checked(TODAY.len())?;
    (word.eq_ignore_ascii_case(TODAY) && !rest.starts_with(char::is_alphabetic)).then_some(rest)
}

/// A serial number, which has five digits, is the shortest.
fn may_be_a_date(text: &str) -> bool {
    let cell = Cell::from(text.trim_matches(|c: char| !c.is_alphanumeric()));
    cell.text().is_some_and(|date| date.len() >= 5)
}

/// A market that was saved from a sheet, as text.
fn from_cells(text: &str, delimiter: u8, wishes: &Wishes<'_>) -> Result<String, Problem> {
    let cells = Grid::split(text, delimiter, wishes.order)?.range();
    let list = List::new("", &cells);
    Ok(MarketText::of(List { notation: list.notation.with_order(wishes.order), ..list })?.text)
}

fn today(text: &str) -> Option<&str> {
    lines(text).find_map(after_today).filter(|rest| may_be_a_date(rest))
}

/// Whether a file is a market's text and no table: it has a `today` line, or a quote among its first lines.
pub fn is_market(text: &str) -> bool {
    today(text).is_some() || lines(text).take(5).any(is_quote)
}

/// The market's text, if the file is one.
pub(super) fn read(text: &str, wishes: &Wishes<'_>) -> Result<Option<String>, Problem> {
    if !is_market(text) {
        return Ok(None);
    }
    let today = today(text);
    let is_for_a_table =
        wishes.convention.is_some() || wishes.column.is_some() || wishes.unit.is_some();
    if is_for_a_table || (wishes.date.is_some() && today.is_some()) {
        return Err(Problem::unreadable(
            "this is a market, which says all that itself; leave out --as, --column, --unit and --date",
        ));
    }
    let mut text = match today.and_then(|rest| rest.bytes().find(|byte| b",;|\t".contains(byte))) {
        Some(delimiter) => from_cells(text, delimiter, wishes)?,
        None => text.to_owned(),
    };
    text.extend(wishes.date.map(|date| format!("\ntoday {date}")));
    Ok(Some(text))
}
