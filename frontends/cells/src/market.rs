//! From rows of cells to a market's text, and the market.
//!
//! A row is a line, whose words may be spread over any cells. Dates, tenors and numbers are put in the text's own forms.

use crate::cell::{Cell, Range};
pub use crate::contract::instrument;
use crate::contract::{is_quoted_as_rate, number, quote, rate, term};
use crate::keyed;
use crate::list::{Entry, List, Notation};
use crate::problem::Problem;
use ycurve::{Contract, ErrorKind, FitOptions, OwnedMarket, Term, Unit};

/// Each kind of line that is not a quote, and whether it ends in a rate. Its other numbers are dates.
const HEADINGS: [(&str, bool); 8] = [
    ("today", false),
    ("curve", false),
    ("fixing", true),
    ("turn", true),
    ("meetings", false),
    ("meeting", false),
    ("holidays", false),
    ("holiday", false),
];
const COLUMN_NAMES: [&str; 12] = [
    "instrument",
    "tenor",
    "term",
    "maturity",
    "quote",
    "quotes",
    "rate",
    "rates",
    "price",
    "mid",
    "yield",
    "value",
];

/// What a row holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    /// A quote.
    Quote,
    /// An instrument with no quote, which is left out.
    Skipped,
    /// Anything else.
    Other,
}

/// A market's text, with a line for each row of its range.
pub struct MarketText {
    /// The text.
    pub text: String,
    /// What each row holds.
    pub rows: Vec<RowKind>,
}

fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or("")
}

fn heading(text: &str) -> Option<(&'static str, bool)> {
    HEADINGS.into_iter().find(|(heading, _)| heading.eq_ignore_ascii_case(first_word(text)))
}

/// Whether a line starts with a word such as `today` or `fixing`, and so is no quote.
pub fn has_heading(line: &str) -> bool {
    heading(line).is_some()
}

/// Whether a range is meant as a market: it has several lines, of which one is `today` or has an instrument beside other cells.
pub fn is_market(range: &Range) -> bool {
    let lines = || range.used().iter().filter_map(Cell::text).flat_map(str::lines);
    let (rows, columns) = range.shape();
    let says_so = |line: &str| {
        first_word(line).eq_ignore_ascii_case("today")
            || (rows > 1 && columns > 1 && is_instrument(line))
    };
    range.used().len().max(lines().count()) > 1 && lines().any(says_so)
}

/// Whether the text is a name, and then a tenor or a date.
pub fn is_instrument(text: &str) -> bool {
    let has_name = text.starts_with(char::is_alphabetic) && !text.contains([',', ';']);
    has_name
        && Contract::parse(text).is_ok_and(|contract| {
            !matches!(contract.term, Term::Future(_)) && contract.notional.is_none()
        })
}

fn row_of(name: &str, row: usize) -> String {
    if name.is_empty() { format!("row {row}") } else { format!("{name}, row {row}") }
}

/// Reads one row after another.
struct Rows {
    notation: Notation,
    /// The curve of the last quote, for a row that leaves its first cell blank.
    name: Option<String>,
    has_started: bool,
    unit: Option<Unit>,
    width: usize,
}

impl Rows {
    fn entry<'c>(&self, cell: &'c Cell) -> Entry<'c> {
        Entry { cell, notation: self.notation }
    }

    fn line(&mut self, row: &[Cell]) -> Result<(String, RowKind), Problem> {
        let comment = row.iter().position(|cell| {
            !cell.is_no_quote() && cell.text().is_some_and(|text| text.starts_with('#'))
        });
        let cells: Vec<&Cell> = row[..comment.unwrap_or(row.len())]
            .iter()
            .filter(|cell| **cell != Cell::Blank)
            .collect();
        if cells.is_empty() || self.is_header(&cells) {
            return Ok((String::new(), RowKind::Other));
        }
        self.has_started = true;
        match cells[0].text().and_then(heading) {
            Some((heading, ends_in_rate)) => {
                Ok((self.other_line(&cells, heading, ends_in_rate)?, RowKind::Other))
            }
            None => self.quote_line(row, &cells),
        }
    }

    /// A row of the columns' names; or a title above the first line, if it could not be a line with a slip in it.
    fn is_header(&self, cells: &[&Cell]) -> bool {
        let is_column_name = |text: &str| {
            let word = text.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or("");
            !text.contains('=') && COLUMN_NAMES.iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let are_words = cells.iter().all(|cell| self.entry(cell).is_header());
        let [Cell::Text(title)] = cells else {
            return are_words
                && cells[1..].iter().filter_map(|cell| cell.text()).any(is_column_name);
        };
        let is_like_heading = HEADINGS
            .iter()
            .any(|(heading, _)| title.to_ascii_lowercase().starts_with(&heading[..3]));
        let ends_in_number = title.rsplit(' ').next().is_some_and(crate::number::is_number);
        let is_like_quote =
            ends_in_number || title.contains('=') || (!are_words && Contract::parse(title).is_ok());
        !self.has_started && !is_like_heading && !is_like_quote
    }

    fn other_line(
        &self,
        cells: &[&Cell],
        heading: &str,
        ends_in_rate: bool,
    ) -> Result<String, Problem> {
        let word = |(index, cell): (usize, &&Cell)| match cell.text() {
            Some(text) if index == 0 && heading == "today" && text.len() > 6 => {
                Ok(format!("today {}", term(self.entry(&Cell::from(&text[5..])))?))
            }
            Some(text) if index == 0 || heading == "curve" || self.entry(cell).is_words() => {
                Ok(text.to_owned())
            }
            _ if ends_in_rate && index + 1 == cells.len() => rate(self.entry(cell), self.unit),
            Some(_) => term(self.entry(cell)),
            None => Ok(self.entry(cell).date()?.to_string()),
        };
        Ok(cells.iter().enumerate().map(word).collect::<Result<Vec<_>, _>>()?.join(" "))
    }

    /// A cell that holds a number is the maturity if it comes straight after the curve's name.
    fn instrument(&self, cells: &[&Cell], name: Option<&str>) -> Result<String, Problem> {
        let mut words: Vec<String> = name.map(str::to_owned).into_iter().collect();
        for cell in cells {
            let follows_name = matches!(&words[..], [name] if !name.contains(' '));
            words.push(match cell.text() {
                Some(text) => text.to_owned(),
                None if follows_name => term(self.entry(cell))?,
                None => number(self.entry(cell))?,
            });
        }
        instrument(&words.join(" "), self.notation)
    }

    /// `cells` are those of the row that are not blank.
    fn quote_line(&mut self, row: &[Cell], cells: &[&Cell]) -> Result<(String, RowKind), Problem> {
        let lacks_name = row[0] == Cell::Blank
            && (self.entry(cells[0]).is_tenor() || !self.entry(cells[0]).is_words());
        let name = self.name.clone().filter(|_| lacks_name);
        self.name =
            name.clone().or_else(|| cells[0].text().map(|text| first_word(text).to_owned()));
        let (last, before) = (cells[cells.len() - 1], &cells[..cells.len() - 1]);
        let whole =
            self.instrument(if last.is_no_quote() { before } else { cells }, name.as_deref());
        let ends_in_number =
            row.len() == self.width && quote(self.entry(&row[row.len() - 1])).is_ok();
        let line = match (whole, last) {
            (Ok(text), _) if !ends_in_number && Contract::parse(&text).is_ok() => {
                return Ok((String::new(), RowKind::Skipped));
            }
            (_, Cell::Text(line)) if before.is_empty() => line.clone(),
            (whole, _) if last.is_no_quote() || before.is_empty() => whole?,
            _ => {
                let instrument = self.instrument(before, name.as_deref())?;
                let last = self.entry(last);
                format!(
                    "{instrument} {}",
                    if is_quoted_as_rate(&instrument) {
                        rate(last, self.unit)
                    } else {
                        quote(last)
                    }?
                )
            }
        };
        Ok((line, RowKind::Quote))
    }
}

impl MarketText {
    /// Reads rows of cells; or one cell that holds the whole text.
    pub fn of(list: List<'_>) -> Result<MarketText, Problem> {
        MarketText::in_unit(list, None)
    }

    /// The same, where rates with no `%` are in a known unit.
    pub fn in_unit(list: List<'_>, unit: Option<Unit>) -> Result<MarketText, Problem> {
        if let [Cell::Text(text)] = list.range.used()
            && text.contains(['\n', '\r'])
        {
            let lines = Range::column(text.lines().flat_map(|line| line.split('\r')));
            return MarketText::in_unit(List::new(list.name, &lines), unit);
        }
        let mut reader = Rows {
            notation: list.notation,
            name: None,
            has_started: false,
            unit,
            width: list.range.shape().1,
        };
        let mut market = MarketText { text: String::new(), rows: Vec::new() };
        for (index, row) in list.range.used_rows().enumerate() {
            let (line, kind) =
                reader.line(row).map_err(|problem| problem.at(row_of(list.name, index + 1)))?;
            market.text += &(line.replace(['\n', '\r'], " ") + "\n");
            market.rows.push(kind);
        }
        Ok(market)
    }
}

/// The library's error about a market or a trade. A line is a row.
pub fn problem(error: ycurve::Error, name: &str) -> Problem {
    use ErrorKind::*;
    let text =
        Problem::from(error).text.replace("on line ", "on row ").replace("as line ", "as row ");
    let is_unreadable = matches!(
        error.kind(),
        BadMarket
            | BadDate
            | BadTenor
            | BadChoice
            | UnknownName
            | UnknownMethod
            | UnknownKey
            | IrrelevantKey
            | RepeatedKey
            | MissingKey
    );
    let problem = if is_unreadable { Problem::unreadable(text) } else { Problem::impossible(text) };
    match error.line() {
        Some(line) => problem.at(row_of(name, line)),
        None if name.is_empty() => problem,
        None => problem.at(name),
    }
}

/// The market's only curve, if `name` is not given.
pub fn curve_name<'a>(
    market: &'a OwnedMarket<Vec<u64>>,
    name: Option<&str>,
) -> Result<&'a str, Problem> {
    let names: Vec<_> = market.curve_names().collect();
    match (name, &names[..]) {
        (None, [only]) => Ok(only),
        (None, _) => Err(Problem::unreadable(format!(
            "name one of the market's curves: {}",
            names.join(", ")
        ))),
        (Some(name), _) => {
            names.iter().copied().find(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
                Problem::unreadable(format!(
                    "the market has no curve '{name:.40}'; its curves are {}",
                    names.join(", ")
                ))
            })
        }
    }
}

/// Whether a key of a `curve` line is about its method. `pillar` and `noise` are about its quotes.
fn is_key_of_method(key: &str) -> bool {
    let is_unknown = |error: ycurve::Error| error.kind() == ErrorKind::UnknownKey;
    let is_option = !format!("cubic {key}=").parse::<FitOptions>().is_err_and(is_unknown);
    is_option && !["pillar", "noise"].iter().any(|known| known.eq_ignore_ascii_case(key))
}

/// A market's text with other options for one curve. That keeps its conventions, and every line keeps its number.
pub fn with_method(text: &str, curve: &str, method: &str) -> String {
    let mut lines: Vec<String> = text.split('\n').map(str::to_owned).collect();
    let is_its_line = |line: &&mut String| {
        let mut words = line.trim_start_matches('\u{feff}').split_whitespace();
        ["curve", curve]
            .iter()
            .all(|wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted)))
    };
    let Some(line) = lines.iter_mut().find(is_its_line) else {
        return format!("{text}\ncurve {curve} {method}");
    };
    let entries = keyed::split(line.split('#').next().unwrap_or("")).1;
    let is_kept = |key: &str| !is_key_of_method(key) && !keyed::has_key(method, key);
    // A value's first word is all of it, but for a rate's unit. What follows may be the old method.
    let value_of = |value: &str| {
        value
            .split(' ')
            .enumerate()
            .take_while(|(index, word)| *index == 0 || word.starts_with("bp"))
            .map(|(_, word)| word)
            .collect::<String>()
    };
    let kept: String = entries
        .iter()
        .filter(|(key, _)| is_kept(key))
        .map(|(key, value)| format!(" {key}={}", value_of(value)))
        .collect();
    *line = format!("curve {curve} {method}{kept}");
    lines.join("\n")
}

/// The library's error about a trade, with the trade's `id` if it has one.
pub fn trade_problem(error: ycurve::Error, trade: &Contract<'_>) -> Problem {
    problem(error, trade.id.unwrap_or(""))
}

/// A warning's sentence, in which a line is a row.
pub fn in_rows(warning: ycurve::Warning<'_>) -> String {
    warning.to_string().replace("line ", "row ")
}
