//! A list with headings, and a quote or a trade in each row: a bond list, a strip of futures, a blotter.
//!
//! Each column is used, is known not to matter, or is named in a note or a refusal. Each row becomes the line of the same number.

use crate::cell::Cell;
use crate::contract::{instrument, is_quoted_as_rate, notional, number, quote, rate, term};
use crate::headings::{Role, has_word, role_of, unit_in};
use crate::list::{Entry, List, Notation};
use crate::problem::Problem;
use ycurve::{Contract, Unit};

/// A column whose least number is below this is not plainly in percent.
const LEAST_PERCENTAGE: f64 = 0.1;
/// A number this large is a price, among rates.
const LEAST_PRICE: f64 = 80.0;
const DATE_KEYS: [&str; 3] = ["start", "issue", "first_coupon"];

struct Column<'a> {
    index: usize,
    heading: &'a str,
    role: Role,
    notation: Notation,
    /// That of its rates, from the caller or their sizes; and as its heading writes it.
    unit: Option<Unit>,
    suffix: Option<&'static str>,
}

/// A list whose headings have been understood.
pub struct Listing<'a> {
    rows: Vec<&'a [Cell]>,
    header: usize,
    columns: Vec<Column<'a>>,
    unknown: Vec<Unknown<'a>>,
}

/// A column whose heading is not known.
struct Unknown<'a> {
    index: usize,
    heading: &'a str,
    varies: bool,
}

impl Unknown<'_> {
    /// Whether it says that the rows are not all plain instruments of one curve.
    fn sorts_quotes(&self) -> bool {
        has_word(self.heading, &["call", "callable", "linked", "tips"])
            || (self.varies
                && has_word(self.heading, &["currency", "ccy", "country", "issuer", "date"]))
    }

    fn is_trade_date(&self) -> bool {
        has_word(self.heading, &["trade", "deal"]) && has_word(self.heading, &["date"])
    }

    fn refusal(&self) -> Problem {
        let (number, heading) = (self.index + 1, self.heading);
        Problem::unreadable(format!(
            "column {number}, '{heading:.40}', is not known and could change a value; rename it as a key such as start or spread, or as 'comment', or leave it out"
        ))
    }
}

/// The first row with a heading for terms or instruments, and another that is known.
pub fn header(list: List<'_>) -> Option<usize> {
    list.range.used_rows().take(50).position(|row| {
        let roles: Vec<_> = row.iter().filter_map(|cell| role_of(cell.text()?)).collect();
        roles.len() > 1 && roles.iter().any(|role| matches!(role, Role::Term | Role::Whole))
    })
}

fn are_percentages<'c>(entries: impl Iterator<Item = Entry<'c>>) -> bool {
    let bare = entries.filter(|entry| !entry.has_unit()).filter_map(|entry| entry.number().ok());
    let sizes: Vec<_> =
        bare.map(f64::abs).filter(|size| *size > 0.0 && *size < LEAST_PRICE).collect();
    sizes.iter().any(|size| *size > 1.0) && sizes.iter().all(|size| *size >= LEAST_PERCENTAGE)
}

impl<'a> Listing<'a> {
    /// `unit` is that of rates which have none of their own, and none in their heading.
    pub fn new(list: List<'a>, unit: Option<Unit>) -> Result<Self, Problem> {
        let header = header(list).ok_or_else(|| {
            Problem::unreadable("no row has headings such as curve, term, rate and notional")
        })?;
        let mut listing = Listing {
            rows: list.range.used_rows().collect(),
            header,
            columns: Vec::new(),
            unknown: Vec::new(),
        };
        for index in 0..list.range.shape().1 {
            let cells = || listing.rows[header + 1..].iter().filter_map(|row| row.get(index));
            let heading = listing.rows[header].get(index).and_then(Cell::text).unwrap_or("");
            let is_row_number = heading.is_empty() && index == 0;
            let role = match role_of(heading) {
                Some(Role::Remark) => continue,
                _ if is_row_number || cells().all(|cell| *cell == Cell::Blank) => continue,
                Some(role) => role,
                None => {
                    let first = cells().find(|cell| **cell != Cell::Blank);
                    let varies = cells().any(|cell| *cell != Cell::Blank && Some(cell) != first);
                    listing.unknown.push(Unknown { index, heading, varies });
                    continue;
                }
            };
            if let Some(other) = listing.column(role) {
                return Err(Problem::unreadable(format!(
                    "the columns '{}' and '{heading}' say the same thing; leave one out",
                    other.heading
                )));
            }
            let notation = if role == Role::Key("notional") {
                Notation::of(cells()).with_thousands()
            } else {
                list.notation
            };
            let is_percent = role != Role::Key("spread")
                && role != Role::Key("convexity")
                && are_percentages(cells().map(|cell| Entry { cell, notation }));
            let unit = unit.or(is_percent.then_some(Unit::Percent));
            listing.columns.push(Column {
                index,
                heading,
                role,
                notation,
                unit,
                suffix: unit_in(heading),
            });
        }
        Ok(listing)
    }

    fn column(&self, role: Role) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// Reads a row's cell, unless it has none.
    fn read(
        &self,
        row: usize,
        role: Role,
        read: impl FnOnce(&Column<'_>, Entry<'_>) -> Result<String, Problem>,
    ) -> Result<Option<String>, Problem> {
        let Some(column) = self.column(role) else { return Ok(None) };
        let Some(cell) = self.rows[row].get(column.index).filter(|cell| **cell != Cell::Blank)
        else {
            return Ok(None);
        };
        let place = || format!("row {}, column '{}'", row + 1, column.heading);
        read(column, Entry { cell, notation: column.notation })
            .map(Some)
            .map_err(|problem| problem.at(place()))
    }

    /// A row's curve, term and keys; nothing if it has no term.
    fn contract(&self, row: usize, name: Option<&str>) -> Result<Option<String>, Problem> {
        let curve = self.read(row, Role::Curve, |_, entry| entry.words().map(str::to_owned))?;
        let curve = curve.as_deref().or(name).unwrap_or("");
        let whole = self.read(row, Role::Whole, |_, entry| {
            let text = entry.words()?;
            let has_name = Contract::parse(text).is_ok() || curve.is_empty();
            instrument(
                &if has_name { text.to_owned() } else { format!("{curve} {text}") },
                entry.notation,
            )
        });
        let mut text = match self.read(row, Role::Term, |_, entry| term(entry))? {
            Some(_) if self.column(Role::Whole).is_some() => {
                return Err(Problem::unreadable(
                    "give a column of terms or one of instruments, and not both",
                ));
            }
            Some(term) => format!("{curve} {term}"),
            None => match whole? {
                Some(text) => text,
                None => return Ok(None),
            },
        };
        for column in &self.columns {
            if let Role::Key(key) = column.role
                && let Some(value) =
                    self.read(row, column.role, |column, entry| column.value_of(key, entry))?
            {
                text += &format!(" {key}={value}");
            }
        }
        Ok(Some(text))
    }

    /// Puts together a line for each row that has any cell in use.
    fn lines(
        &self,
        mut line: impl FnMut(usize, String) -> Result<String, Problem>,
        name: Option<&str>,
    ) -> Result<String, Problem> {
        let mut text = "\n".repeat(self.header + 1);
        for row in self.header + 1..self.rows.len() {
            let is_used = |column: &Column<'_>| {
                self.rows[row].get(column.index).is_some_and(|cell| *cell != Cell::Blank)
            };
            match self.contract(row, name)? {
                Some(contract) => text += &line(row, contract)?.replace(['\n', '\r', '#'], "_"),
                None if self.columns.iter().any(is_used) => {
                    return Err(
                        Problem::unreadable("it has no term").at(format!("row {}", row + 1))
                    );
                }
                None => {}
            }
            text.push('\n');
        }
        Ok(text)
    }

    fn refuse_any(&self, roles: &[Role], why: &str) -> Result<(), Problem> {
        roles.iter().find_map(|role| self.column(*role)).map_or(Ok(()), |column| {
            Err(Problem::unreadable(format!("the column '{}' {why}", column.heading)))
        })
    }

    /// Whether no trade takes its start or its exchange rate from the day on which it was dealt.
    fn fixes_its_terms(&self) -> bool {
        let has = |row: &[Cell], role: Role| {
            let cell = self.column(role).and_then(|column| row.get(column.index));
            cell.is_some_and(|cell| *cell != Cell::Blank)
        };
        let mut trades = self.rows[self.header + 1..].iter().filter(|row| has(row, Role::Term));
        let has_rate = |row| has(row, Role::Key("fx")) || !has(row, Role::Key("basis"));
        self.column(Role::Whole).is_none()
            && trades.all(|row| has(row, Role::Key("start")) && has_rate(row))
    }

    /// A portfolio's text.
    pub fn trades(&self) -> Result<String, Problem> {
        let is_harmless = |column: &Unknown<'_>| column.is_trade_date() && self.fixes_its_terms();
        let doubtful = self.unknown.iter().find(|column| !is_harmless(column));
        doubtful.map_or(Ok(()), |column| Err(column.refusal()))?;
        self.refuse_any(
            &[Role::Bid, Role::Ask, Role::Yield],
            "is a quote, which a trade does not have",
        )?;
        let line = |row: usize, contract: String| {
            let is_forward = Contract::parse(&contract)
                .is_ok_and(|parsed| !parsed.has_price() && parsed.parse_quote("1%").is_err());
            let rate = self.read(row, Role::Rate, |column, entry| {
                if is_forward { number(entry) } else { column.rate(entry) }
            })?;
            let price = self.read(row, Role::Price, |_, entry| quote(entry))?;
            let keys = [("rate", rate), ("price", price)]
                .into_iter()
                .filter_map(|(key, value)| Some(format!(" {key}={}", value?)));
            Ok(contract + &keys.collect::<String>())
        };
        self.lines(line, None)
    }

    /// A market's lines, and a note of each column and row that is left out. `name` is the curve of a row that names none.
    pub fn quotes(&self, name: Option<&str>) -> Result<(String, Vec<String>), Problem> {
        self.unknown
            .iter()
            .find(|column| column.sorts_quotes())
            .map_or(Ok(()), |column| Err(column.refusal()))?;
        let mut skipped: Vec<_> = self
            .unknown
            .iter()
            .map(|column| format!("the column '{:.40}' is not used", column.heading))
            .collect();
        let line = |row: usize, contract: String| {
            let quoted = self.quote_in(row, &contract)?;
            if quoted.is_none() {
                skipped.push(format!("row {}: '{contract}' has no quote, and is skipped", row + 1));
            }
            Ok(quoted.map_or(String::new(), |quote| format!("{contract} {quote}")))
        };
        Ok((self.lines(line, name)?, skipped))
    }

    /// The first there is of a price, a rate, the mid of a bid and an ask, and a yield.
    fn quote_in(&self, row: usize, contract: &str) -> Result<Option<String>, Problem> {
        let read = |role: Role, is_rate: bool| {
            let word = self.read(row, role, |column, entry| match entry.cell.is_no_quote() {
                true => Ok(String::new()),
                false if is_rate => column.rate(entry),
                false => quote(entry),
            });
            word.map(|word| word.filter(|word| !word.is_empty()))
        };
        let is_rate = is_quoted_as_rate(contract);
        let price =
            read(Role::Price, false)?.and_then(|word| word.split('-').next()?.parse::<f64>().ok());
        if is_rate && price.is_some_and(|price| price >= LEAST_PRICE) {
            return Err(Problem::unreadable(
                "it has a price and no coupon; for a bill, give a coupon of 0",
            )
            .at(format!("row {}", row + 1)));
        }
        if let Some(word) = read(Role::Price, is_rate)?.or(read(Role::Rate, is_rate)?) {
            return Ok(Some(word));
        }
        if let (Some(bid), Some(ask), Ok(parsed)) =
            (read(Role::Bid, is_rate)?, read(Role::Ask, is_rate)?, Contract::parse(contract))
        {
            let side = |word: &str| {
                parsed
                    .parse_quote(word)
                    .map_err(|error| Problem::from(error).at(format!("row {}", row + 1)))
            };
            let mid = side(&bid)?.midpoint(side(&ask)?);
            return Ok(Some(if is_rate { format!("{mid}e2%") } else { mid.to_string() }));
        }
        Ok(read(Role::Yield, true)?
            .map(|word| if is_rate { word } else { format!("quote=yield {word}") }))
    }
}

impl Column<'_> {
    fn rate(&self, entry: Entry<'_>) -> Result<String, Problem> {
        match self.suffix {
            Some(suffix) if !entry.has_unit() => Ok(format!("{}{suffix}", entry.number()?)),
            _ => rate(entry, self.unit),
        }
    }

    fn value_of(&self, key: &str, entry: Entry<'_>) -> Result<String, Problem> {
        match (key, entry.cell.text()) {
            ("coupon" | "spread" | "convexity", _) => self.rate(entry),
            ("notional", Some(text)) if text.contains('/') => Ok(text.to_owned()),
            ("notional", _) => notional(entry),
            _ if DATE_KEYS.contains(&key) => term(entry),
            ("id", Some(text)) => Ok(text.replace([' ', '=', ',', ';'], "_")),
            ("side", Some(text)) if text.eq_ignore_ascii_case("rec") => Ok("receive".to_owned()),
            ("fx" | "weight", _) | (_, None) => number(entry),
            (_, Some(text)) => Ok(text.replace(' ', "")),
        }
    }
}

/// A portfolio's text, from a list with headings; or from cells that each hold a trade, under any title.
pub fn trades_text(list: List<'_>, unit: Option<Unit>) -> Result<String, Problem> {
    if header(list).is_some() {
        return Listing::new(list, unit)?.trades();
    }
    let line = |(position, cell): (usize, &Cell)| match cell {
        Cell::Blank => Ok("\n".to_owned()),
        Cell::Text(title) if position == 0 && role_of(title).is_some() => Ok("\n".to_owned()),
        _ => list.read(position, |entry| Ok(format!("{}\n", entry.words()?))),
    };
    list.range.used().iter().enumerate().map(line).collect()
}
