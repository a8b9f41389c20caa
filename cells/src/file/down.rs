//! A table with its pillars down the page, and its columns in any order.

use super::Wishes;
use super::grid::{Grid, SAMPLE_ROWS};
use super::series::{Series, Sizes, choose_day, days, is_day};
use crate::cell::{Cell, Range};
use crate::list::List;
use crate::problem::Problem;
use ycurve::Date;

const PILLAR_WORDS: [&str; 14] = [
    "tenor",
    "tenors",
    "term",
    "maturity",
    "maturities",
    "time",
    "t",
    "year",
    "years",
    "months",
    "days",
    "pillar",
    "expiry",
    "end",
];
const VALUE_WORDS: [&str; 13] = [
    "rate", "rates", "zero", "spot", "yield", "yields", "quote", "quotes", "value", "mid",
    "discount", "df", "par",
];

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Tenors,
    Days,
    Numbers,
    Other,
}

struct Column {
    index: usize,
    heading: Cell,
    holds: Holds,
    /// Whether any of its first cells is there twice.
    repeats: bool,
}

impl Column {
    fn words(&self) -> Vec<String> {
        self.heading
            .text()
            .unwrap_or("")
            .to_lowercase()
            .split(|c: char| !c.is_alphanumeric())
            .map(str::to_owned)
            .collect()
    }

    fn is_named(&self, names: &[&str]) -> bool {
        self.words().iter().any(|word| names.contains(&word.as_str()))
    }
}

fn holds(grid: &Grid, cell: &Cell) -> Holds {
    match grid.entry(cell) {
        entry if entry.is_tenor() => Holds::Tenors,
        _ if is_day(grid.notation, cell) => Holds::Days,
        entry if entry.number().is_ok() => Holds::Numbers,
        _ => Holds::Other,
    }
}

/// The first row with a number, and a pillar beside it.
fn first_row(grid: &Grid) -> Result<usize, Problem> {
    let is_data = |row: &usize| {
        let kinds: Vec<_> = grid
            .row(*row)
            .iter()
            .map(|cell| holds(grid, cell))
            .filter(|holds| *holds != Holds::Other)
            .collect();
        kinds.len() >= 2 && kinds.contains(&Holds::Numbers)
    };
    (0..grid.height().min(SAMPLE_ROWS)).find(is_data).ok_or_else(|| {
        Problem::unreadable("no row has a pillar and a value, such as '5Y,3.3'; and it is no market, which has a line such as 'today 2025-09-15'")
    })
}

/// The nearest row above the data with a heading over each of its numbers, or over some.
fn header(grid: &Grid, first: usize) -> Option<usize> {
    let cells = grid.row(first);
    let numbers =
        || (0..cells.len()).filter(|column| holds(grid, &cells[*column]) == Holds::Numbers);
    // A row with a pillar of the data's kind is data, whatever is wrong with its value.
    let is_like_data = |row: usize| {
        let kinds = cells.iter().enumerate().map(|(column, cell)| (column, holds(grid, cell)));
        kinds
            .filter(|(_, kind)| *kind != Holds::Other)
            .any(|(column, kind)| holds(grid, &grid.cell(row, column)) == kind)
    };
    let is_header = |row: &usize| {
        let is_over_all = grid.row(*row).iter().filter(|cell| **cell != Cell::Blank).count() >= 2
            || grid.cell(*row, 0) == Cell::Blank;
        is_over_all
            && numbers().any(|column| grid.entry(&grid.cell(*row, column)).heads_quotes())
            && !is_like_data(*row)
    };
    (0..first).rev().find(is_header)
}

fn columns(grid: &Grid, header: Option<usize>, first: usize) -> Vec<Column> {
    let rows = first..grid.height().min(first + SAMPLE_ROWS);
    let column = |index: usize| {
        let cells: Vec<_> = rows
            .clone()
            .map(|row| grid.cell(row, index))
            .filter(|cell| !cell.is_no_quote())
            .collect();
        let kinds: Vec<_> = cells.iter().map(|cell| holds(grid, cell)).collect();
        let count = |kind: &Holds| kinds.iter().filter(|other| *other == kind).count();
        let holds = [Holds::Numbers, Holds::Days, Holds::Tenors]
            .into_iter()
            .filter(|kind| count(kind) > 0)
            .max_by_key(count)
            .unwrap_or(Holds::Other);
        let repeats =
            cells.iter().enumerate().any(|(position, cell)| cells[..position].contains(cell));
        Column {
            index,
            heading: header.map_or(Cell::Blank, |row| grid.cell(row, index)),
            holds,
            repeats,
        }
    };
    (0..rows.clone().map(|row| grid.row(row).len()).max().unwrap_or(0)).map(column).collect()
}

/// Tenors come first, then a column that is headed as pillars, then dates, and then the first numbers.
fn pillar_column(columns: &[Column]) -> Option<&Column> {
    let rank = |column: &&Column| match column.holds {
        Holds::Tenors => 0,
        _ if column.is_named(&PILLAR_WORDS) && !column.is_named(&VALUE_WORDS) => 1,
        Holds::Days if !column.repeats => 2,
        Holds::Numbers if !column.is_named(&VALUE_WORDS) => 3,
        _ => 4,
    };
    columns.iter().filter(|column| column.holds != Holds::Other).min_by_key(rank)
}

/// Also gives its day, if the columns are headed by days.
fn value_column<'c>(
    grid: &Grid,
    header: Option<usize>,
    numbers: &[&'c Column],
    wishes: &Wishes<'_>,
) -> Result<(&'c Column, Option<Date>), Problem> {
    let name = |column: &&Column| {
        column.heading.text().map_or((column.index + 1).to_string(), |text| format!("{text:.40}"))
    };
    let names = || {
        numbers.iter().take(8).map(name).collect::<Vec<_>>().join(", ")
            + if numbers.len() > 8 { ", ..." } else { "" }
    };
    if let Some(wanted) = wishes.column {
        let is_wanted = |column: &&&Column| {
            name(column).eq_ignore_ascii_case(wanted.trim())
                || wanted.parse() == Ok(column.index + 1)
        };
        let found = numbers.iter().find(is_wanted).ok_or_else(|| {
            Problem::unreadable(format!("no column of values is '{wanted}'; they are {}", names()))
        });
        return Ok((found?, None));
    }
    if let Some(row) = header.filter(|_| {
        !numbers.is_empty() && numbers.iter().all(|column| is_day(grid.notation, &column.heading))
    }) {
        let headings = Range::of_rows(vec![grid.row(row)]);
        let list = List {
            name: "the dates",
            range: &headings,
            notation: grid.notation,
            offset: Some([row, 0]),
        };
        let (day, found) =
            choose_day(&days(list, numbers.iter().map(|column| column.index))?, wishes.date)?;
        if let (Some(column), [_]) =
            (numbers.iter().find(|column| column.index == found[0]), &found[..])
        {
            return Ok((column, Some(day)));
        }
    }
    let named: Vec<_> =
        numbers.iter().copied().filter(|column| column.is_named(&VALUE_WORDS)).collect();
    match (numbers, &named[..]) {
        ([only], _) | (_, [only]) => Ok((only, None)),
        ([], _) => Err(Problem::unreadable("no column beside the pillars has numbers")),
        _ => Err(Problem::unreadable(format!(
            "several columns have values; choose one of {} with --column",
            names()
        ))),
    }
}

/// Bare numbers under a heading such as `Term (months)` are in that unit.
fn with_unit(column: &Column, cell: Cell, grid: &Grid) -> Cell {
    let units = [("M", ["month", "months"]), ("W", ["week", "weeks"]), ("D", ["day", "days"])];
    let unit =
        units.iter().find(|(_, names)| column.holds == Holds::Numbers && column.is_named(names));
    match (unit, grid.entry(&cell).number()) {
        (Some((unit, _)), Ok(count)) => format!("{count}{unit}").as_str().into(),
        _ => cell,
    }
}

pub(super) fn read(grid: &Grid, wishes: &Wishes<'_>) -> Result<Series, Problem> {
    let first = first_row(grid)?;
    let header = header(grid, first);
    header.map_or(Ok(()), |header| grid.check_widths(header))?;
    let (columns, top) = (columns(grid, header, first), header.map_or(0, |header| header + 1));
    let pillars = pillar_column(&columns)
        .ok_or_else(|| Problem::unreadable("no column has tenors, dates or times"))?;
    let others = |kind: Holds| {
        columns.iter().filter(move |column| column.holds == kind && column.index != pillars.index)
    };
    let numbers: Vec<_> = others(Holds::Numbers).collect();
    let (column, mut day) = value_column(grid, header, &numbers, wishes)?;

    let mut sizes = Sizes::default();
    // Columns that are days are all of one kind. Others may not be.
    for other in numbers.iter().filter(|other| day.is_some() || other.index == column.index) {
        grid.column(other.index, top).used().iter().for_each(|cell| sizes.note(grid.entry(cell)));
    }
    // A column of days that repeat says which day each row is for.
    let mut rows: Vec<_> = (top..grid.height()).collect();
    if let Some(days_column) =
        others(Holds::Days).find(|column| column.repeats && !column.is_named(&PILLAR_WORDS))
    {
        let cells = grid.column(days_column.index, top);
        let offset = Some([0, days_column.index]);
        let list = List { name: "the dates", range: &cells, notation: grid.notation, offset };
        let quoted =
            (first..grid.height()).filter(|row| !grid.cell(*row, column.index).is_no_quote());
        let chosen = choose_day(&days(list, quoted)?, wishes.date)?;
        (day, rows) = (Some(chosen.0), chosen.1);
    }
    let cells_of = |column: &Column| -> Vec<Cell> {
        let cell = |row| {
            if rows.binary_search(&row).is_ok() {
                grid.cell(row, column.index)
            } else {
                Cell::Blank
            }
        };
        (0..grid.height()).map(cell).collect()
    };
    let times: Vec<_> =
        cells_of(pillars).into_iter().map(|cell| with_unit(pillars, cell, grid)).collect();
    Ok(Series {
        labels: times.iter().map(|cell| cell.text().unwrap_or("").to_owned()).collect(),
        pillars: Range::column(times),
        values: Range::column(cells_of(column)),
        offsets: [[0, pillars.index], [0, column.index]],
        heading: column.heading.text().unwrap_or("").to_lowercase(),
        notation: grid.notation,
        sizes,
        day: day.or(wishes.date),
        notes: Vec::new(),
    })
}
