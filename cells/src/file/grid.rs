//! Splitting text into cells.

use crate::cell::{Cell, Range};
use crate::list::{Entry, Notation, Order};
use crate::problem::Problem;
use csv::{ReaderBuilder, StringRecord};

/// How much of a file is read to find its delimiter and its layout.
pub(super) const SAMPLE_ROWS: usize = 200;
const MOST_COLUMNS: usize = 100_000;
/// The first of equally good ones wins, since a comma may be a decimal mark.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

/// Rows of text, one for each of the file's lines.
pub(super) struct Grid {
    rows: Vec<StringRecord>,
    /// No value of a curve is in thousands, so a lone comma is a decimal mark.
    pub(super) notation: Notation,
}

impl Grid {
    pub(super) fn of(text: &str, order: Option<Order>) -> Result<Grid, Problem> {
        let end =
            text.match_indices(['\n', '\r']).nth(2 * SAMPLE_ROWS).map_or(text.len(), |(at, _)| at);
        let sample = &text
            [..(0..=end.min(1 << 20)).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0)];
        let score = |delimiter: &u8| {
            Grid::split(sample, *delimiter, order).map_or(0, |grid| grid.readable_cells())
        };
        // Spaces count for less, since they also stand inside cells.
        let best = DELIMITERS
            .iter()
            .rev()
            .max_by_key(|delimiter| score(delimiter) * if **delimiter == b' ' { 1 } else { 4 });
        Grid::split(text, best.copied().unwrap_or(b','), order)
    }

    pub(super) fn split(text: &str, delimiter: u8, order: Option<Order>) -> Result<Grid, Problem> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(Problem::unreadable)?;
            // The reader passes over empty lines, which must keep their numbers.
            let start = record.position().map_or(0, |position| position.byte() as usize);
            rows.extend(
                text[start..]
                    .bytes()
                    .take_while(|byte| *byte == b'\n')
                    .map(|_| StringRecord::new()),
            );
            if record.iter().skip(MOST_COLUMNS).any(|field| !field.is_empty()) {
                let problem = Problem::unreadable(format!("it has more than {MOST_COLUMNS} cells"));
                return Err(problem.at(format!("row {}", rows.len() + 1)));
            }
            let is_comment = record.get(0).is_some_and(|first| first.starts_with("# "));
            rows.push(
                record
                    .iter()
                    .take(MOST_COLUMNS)
                    .filter(|field| !is_comment && (delimiter != b' ' || !field.is_empty()))
                    .map(unwrapped)
                    .collect(),
            );
        }
        Ok(Grid { rows, notation: Notation::default().with_decimal_comma().with_order(order) })
    }

    fn readable_cells(&self) -> usize {
        let is_readable = |cell: &Cell| {
            let entry = self.entry(cell);
            entry.number().is_ok() || entry.is_tenor() || entry.is_written_date()
        };
        let rows = (0..self.height()).filter(|row| self.rows[*row].len() > 1);
        rows.map(|row| self.row(row).iter().filter(|cell| is_readable(cell)).count()).sum()
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn entry<'c>(&self, cell: &'c Cell) -> Entry<'c> {
        Entry { cell, notation: self.notation }
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> Cell {
        self.rows.get(row).and_then(|row| row.get(column)).unwrap_or("").into()
    }

    /// Up to its last cell that is not blank.
    pub(super) fn row(&self, row: usize) -> Vec<Cell> {
        let mut cells: Vec<Cell> = self.rows[row].iter().map(Cell::from).collect();
        cells.truncate(
            cells.iter().rposition(|cell| *cell != Cell::Blank).map_or(0, |last| last + 1),
        );
        cells
    }

    /// The cells of a column, with blanks above the row `from`.
    pub(super) fn column(&self, column: usize, from: usize) -> Range {
        Range::column(
            (0..self.height())
                .map(|row| if row < from { Cell::Blank } else { self.cell(row, column) }),
        )
    }

    pub(super) fn range(&self) -> Range {
        Range::of_rows((0..self.height()).map(|row| self.row(row)).collect())
    }

    /// Refuses a row under the header that has more cells than it, as happens when a comma is both delimiter and decimal mark.
    pub(super) fn check_widths(&self, header: usize) -> Result<(), Problem> {
        let width = self.rows[header].len();
        let has_more = |row: &usize| {
            self.rows[*row]
                .iter()
                .skip(width)
                .any(|field| self.entry(&field.into()).number().is_ok())
        };
        match (header + 1..self.height()).find(has_more) {
            Some(row) => Err(Problem::unreadable("it has more cells than there are headings; if its commas are decimal marks, save it with semicolons")
                .at(format!("row {}", row + 1))),
            None => Ok(()),
        }
    }
}

/// A field without what a spreadsheet puts around it to keep it as text.
fn unwrapped(field: &str) -> &str {
    let field = field.trim();
    let quoted = field
        .strip_prefix('=')
        .unwrap_or(field)
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    quoted
        .or_else(|| field.strip_prefix('\'').map(|rest| rest.trim_end_matches('\'')))
        .unwrap_or(field)
}
