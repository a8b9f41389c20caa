//! Two lists side by side, times and values: finding the rows that hold data.

use crate::arguments::Argument;
use crate::calendar::{self, Calendar};
use crate::range::{Cell, ErrorCode, Problem};
use crate::text;

/// Two pillars that are this close, in years, are one that was typed in two ways.
const SAME_TIME: f64 = 1e-3;

/// A row with a value. The positions in the two ranges differ if only one has a header.
pub(crate) struct Row {
    pub(crate) time: f64,
    pub(crate) time_at: usize,
    pub(crate) value_at: usize,
}

pub(crate) struct Table<'a> {
    pub(crate) times: Argument<'a>,
    pub(crate) values: Argument<'a>,
    pub(crate) rows: Vec<Row>,
}

/// Text that is no number, date or tenor, and does not start like one.
pub(crate) fn is_words(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(text)
        if !text::starts_with_a_number(text) && !text::is_no_quote(text) && text::tenor(text).is_none())
}

/// Words that cannot be an attempt at a time or an amount.
pub(crate) fn is_header(cell: &Cell) -> bool {
    is_words(cell) && matches!(cell, Cell::Text(text) if !text::may_be_data(text))
}

/// Over quotes, any text but a number will do, and so will the day's date.
fn heads_quotes(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(text) if text::number(&text.replace(',', "")).is_none() && !text::is_no_quote(text))
        || calendar::date(cell).is_ok()
}

fn is_no_quote(cell: &Cell) -> bool {
    match cell {
        Cell::Blank | Cell::Error(ErrorCode::NOT_AVAILABLE) => true,
        Cell::Text(text) => text::is_no_quote(text),
        _ => false,
    }
}

impl<'a> Table<'a> {
    /// Cash flows. Only a blank amount is skipped: a missing one would change the value.
    pub(crate) fn of_flows(
        times: Argument<'a>,
        amounts: Argument<'a>,
        calendar: Calendar,
    ) -> Result<Self, Problem> {
        let table = Table { times, values: amounts, rows: Vec::new() };
        let positions = table.positions(|cell| *cell == Cell::Blank, is_header)?;
        table.with_times(positions, calendar)
    }

    /// Quotes in order of time, at most `limit` of them. A row with no quote is skipped.
    pub(crate) fn of_quotes(
        times: Argument<'a>,
        values: Argument<'a>,
        calendar: Calendar,
        limit: usize,
    ) -> Result<Self, Problem> {
        let table = Table { times, values, rows: Vec::new() };
        let positions = table.positions(is_no_quote, heads_quotes)?;
        if positions.len() > limit {
            let text = format!("{} rows are more than the limit of {limit}", positions.len());
            return Err(Problem::impossible(text).at(times.name));
        }
        let mut table = table.with_times(positions, calendar)?;
        table.rows.sort_by(|a, b| a.time.total_cmp(&b.time));
        if let Some([first, second]) =
            table.rows.windows(2).find(|pair| pair[1].time - pair[0].time < SAME_TIME)
        {
            let text = format!(
                "{} repeats the time of {}",
                times.range.cell(second.time_at),
                times.line(first.time_at)
            );
            return Err(Problem::unreadable(text).at(times.place(second.time_at)));
        }
        Ok(table)
    }

    /// The positions of each row that is neither above the data nor skipped.
    fn positions(
        &self,
        skipped: fn(&Cell) -> bool,
        heads: fn(&Cell) -> bool,
    ) -> Result<Vec<[usize; 2]>, Problem> {
        let [time_start, value_start] = self.starts(skipped, heads)?;
        let (times, values) = (self.times.range, self.values.range);
        let above = |[time, value]: &[usize; 2]| {
            (is_header(times.cell(*time)) || *times.cell(*time) == Cell::Blank)
                && heads(values.cell(*value))
        };
        let all = (time_start..).zip(value_start..values.cells.len()).map(<[usize; 2]>::from);
        let found: Vec<_> =
            all.filter(|[_, value]| !skipped(values.cell(*value))).skip_while(above).collect();
        if found.is_empty() {
            Err(Problem::unreadable("no row has a value").at(self.values.name))
        } else {
            Ok(found)
        }
    }

    /// Where the two lists line up. Ranges of different sizes must differ only by a header and blanks.
    fn starts(
        &self,
        skipped: fn(&Cell) -> bool,
        heads: fn(&Cell) -> bool,
    ) -> Result<[usize; 2], Problem> {
        let both = [self.times, self.values];
        for Argument { name, range } in both {
            if range.rows > 1 && range.columns > 1 {
                let text = format!(
                    "give one row or one column, not {} by {} cells",
                    range.rows, range.columns
                );
                return Err(Problem::unreadable(text).at(name));
            }
        }
        let [times, values] = both.map(|list| list.range);
        if times.len() == values.len() {
            return Ok([0, 0]);
        }
        let starts = [
            is_header(times.cell(0)),
            heads(values.cell(0)) && matches!(values.cell(0), Cell::Text(_)),
        ]
        .map(usize::from);
        let lengths = [times.cells.len() - starts[0], values.cells.len() - starts[1]];
        // A first row with no value may be a header's place, so it shows nothing about how they line up.
        if lengths[0] == lengths[1] && !skipped(values.cell(starts[1])) {
            return Ok(starts);
        }
        let lengths = if lengths[0] == lengths[1] { [times.len(), values.len()] } else { lengths };
        Err(Problem::unreadable(format!(
            "{} has {} entries and {} has {}; give ranges of the same length",
            self.times.name, lengths[0], self.values.name, lengths[1]
        )))
    }

    fn with_times(
        mut self,
        positions: Vec<[usize; 2]>,
        calendar: Calendar,
    ) -> Result<Self, Problem> {
        for [time_at, value_at] in positions {
            let time = self.times.read(time_at, |cell| calendar.time(cell))?;
            self.rows.push(Row { time, time_at, value_at });
        }
        Ok(self)
    }

    pub(crate) fn times(&self) -> Vec<f64> {
        self.rows.iter().map(|row| row.time).collect()
    }

    pub(crate) fn read_values(
        &self,
        read: impl Fn(&Row, &Cell) -> Result<f64, Problem>,
    ) -> Result<Vec<f64>, Problem> {
        self.rows.iter().map(|row| self.values.read(row.value_at, |cell| read(row, cell))).collect()
    }

    /// The library's error, at the row of the item that it names.
    pub(crate) fn blame(&self, error: ycurve::Error) -> Problem {
        match error.index().and_then(|index| self.rows.get(index)) {
            Some(row) if error.value() == row.time => {
                Problem::from(error).at(self.times.place(row.time_at))
            }
            Some(row) => Problem::from(error).at(self.values.place(row.value_at)),
            None => error.into(),
        }
    }
}
