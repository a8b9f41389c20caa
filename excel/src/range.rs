//! Cells and ranges, apart from how Excel stores them; and what can be wrong with one.

use std::fmt::{self, Display};

/// One of Excel's error values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ErrorCode(pub i32);

impl ErrorCode {
    /// `#VALUE!`: the input cannot be read, or could be read in two ways.
    pub const VALUE: ErrorCode = ErrorCode(15);
    /// `#NUM!`: the input was read, and has no answer.
    pub const NUM: ErrorCode = ErrorCode(36);
    /// `#N/A`.
    pub const NOT_AVAILABLE: ErrorCode = ErrorCode(42);
}

/// What a cell holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// Nothing, or only spaces. As a result it is empty text, because Excel would show a blank as 0.
    Blank,
    /// A number, which may be a date.
    Number(f64),
    /// Text with no spaces around it.
    Text(String),
    /// `TRUE` or `FALSE`.
    Logical(bool),
    /// An error value.
    Error(ErrorCode),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Cell {
        let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        match text.trim_matches(invisible) {
            "" => Cell::Blank,
            text => Cell::Text(text.to_owned()),
        }
    }
}

impl From<f64> for Cell {
    /// Excel has no infinity and no NaN.
    fn from(number: f64) -> Cell {
        if number.is_finite() { Cell::Number(number) } else { Cell::Error(ErrorCode::NUM) }
    }
}

impl Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Blank => f.write_str("a blank"),
            Cell::Number(number) if number.abs() < 1e15 => write!(f, "{number}"),
            Cell::Number(number) => write!(f, "{number:e}"),
            Cell::Text(text) => write!(f, "'{text:.40}'"),
            Cell::Logical(value) => f.write_str(if *value { "TRUE" } else { "FALSE" }),
            Cell::Error(ErrorCode::NOT_AVAILABLE) => f.write_str("#N/A"),
            Cell::Error(_) => f.write_str("an error value"),
        }
    }
}

/// A block of cells. An argument that is left out is one blank.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// Row by row, less the blanks at the end, of which a whole column has a million.
    pub(crate) cells: Vec<Cell>,
}

impl Range {
    /// The range of this shape that starts with these cells, row by row, and is blank after them.
    pub fn new(rows: usize, columns: usize, mut cells: Vec<Cell>) -> Range {
        cells.truncate(cells.iter().rposition(|cell| *cell != Cell::Blank).map_or(0, |at| at + 1));
        Range { rows, columns, cells }
    }

    /// The cell at a position, counting row by row from 0.
    pub fn cell(&self, position: usize) -> &Cell {
        self.cells.get(position).unwrap_or(&Cell::Blank)
    }

    /// Rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub(crate) fn len(&self) -> usize {
        self.rows * self.columns
    }

    /// The shape of a result for each cell. Whole columns and rows end at their last entry, since
    /// nothing of their size has room to spill.
    pub(crate) fn spill_shape(&self) -> (usize, usize) {
        let used = self.cells.len().max(1);
        match self.shape() {
            (65_536.., columns) => (used.div_ceil(columns), columns),
            (1, 16_384) => (1, used),
            shape => shape,
        }
    }
}

impl<T: Into<Cell>> From<T> for Range {
    fn from(cell: T) -> Range {
        Range::new(1, 1, vec![cell.into()])
    }
}

/// Why there is no result: the error value for the cell, and the sentence for `YC.WHY`.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) code: ErrorCode,
    pub(crate) text: String,
}

impl Problem {
    pub(crate) fn unreadable(text: impl Display) -> Problem {
        Problem { code: ErrorCode::VALUE, text: text.to_string() }
    }

    pub(crate) fn impossible(text: impl Display) -> Problem {
        Problem { code: ErrorCode::NUM, text: text.to_string() }
    }

    pub(crate) fn at(self, place: impl Display) -> Problem {
        Problem { text: format!("{place}: {}", self.text), ..self }
    }
}

impl From<ycurve::Error> for Problem {
    /// The library counts its own list from 0. Callers name the row instead.
    fn from(error: ycurve::Error) -> Problem {
        let text = error.to_string();
        let cause = text.split_once(": ").filter(|_| error.index().is_some());
        Problem::impossible(cause.map_or(text.as_str(), |(_, cause)| cause))
    }
}
