//! A table with its pillars across the top, and one day a row.

use super::Wishes;
use super::grid::{Grid, SAMPLE_ROWS};
use super::series::{Series, Sizes, choose_day, days, is_day, tenor_in};
use crate::cell::{Cell, Range};
use crate::list::{LONGEST_TIME, List};
use crate::number::starts_with_a_number;
use crate::problem::Problem;

/// A heading as a tenor or as years.
fn pillar(grid: &Grid, heading: &Cell) -> Option<Cell> {
    let is_years =
        grid.entry(heading).plain_number().is_ok_and(|years| (0.0..=LONGEST_TIME).contains(&years));
    if is_years { Some(heading.clone()) } else { tenor_in(heading) }
}

/// The column whose cells under the header are days, and whose heading is no pillar.
fn day_column(grid: &Grid, header: usize) -> Option<usize> {
    let below = header + 1..grid.height().min(header + 20);
    let has_days =
        |column: &usize| below.clone().any(|row| is_day(grid.notation, &grid.cell(row, *column)));
    let is_unheaded = |column: &usize| {
        let heading = grid.cell(header, *column);
        pillar(grid, &heading).is_none() && !is_day(grid.notation, &heading)
    };
    (0..=grid.row(header).len()).filter(is_unheaded).find(has_days)
}

/// The first row of pillars: two tenors or more, or years over rows that have days.
pub(super) fn header(grid: &Grid) -> Option<usize> {
    (0..grid.height().min(SAMPLE_ROWS)).find(|row| {
        let cells = grid.row(*row);
        let tenors = cells.iter().filter(|cell| tenor_in(cell).is_some()).count();
        let pillars = cells.iter().filter(|cell| pillar(grid, cell).is_some()).count();
        let has_day = cells.iter().any(|cell| is_day(grid.notation, cell));
        let are_numbers = |column: usize| {
            (row + 1..grid.height().min(row + 5))
                .all(|below| tenor_in(&grid.cell(below, column)).is_none())
        };
        let is_over_values = (0..cells.len())
            .filter(|column| pillar(grid, &cells[*column]).is_some())
            .all(are_numbers);
        is_over_values
            && !has_day
            && (tenors >= 2 || (pillars >= 2 && day_column(grid, *row).is_some()))
    })
}

pub(super) fn read(grid: &Grid, header: usize, wishes: &Wishes<'_>) -> Result<Series, Problem> {
    if wishes.column.is_some() {
        return Err(Problem::unreadable(
            "this table has one day a row, so choose with --date and not --column",
        ));
    }
    grid.check_widths(header)?;
    let (headings, day_column) = (grid.row(header), day_column(grid, header));
    let pillars: Vec<_> = headings.iter().map(|heading| pillar(grid, heading)).collect();
    let values_of = |row: usize| {
        pillars.iter().enumerate().map(move |(column, pillar)| {
            if pillar.is_some() { grid.cell(row, column) } else { Cell::Blank }
        })
    };
    let has_values = |row: &usize| {
        let is_header_again =
            (0..headings.len()).all(|column| grid.cell(*row, column) == headings[column]);
        !is_header_again
            && values_of(*row).any(|cell| !cell.is_no_quote() && !grid.entry(&cell).is_words())
    };
    let filled: Vec<_> = (header + 1..grid.height()).filter(has_values).collect();
    let mut sizes = Sizes::default();
    for cell in filled.iter().flat_map(|row| values_of(*row)) {
        sizes.note(grid.entry(&cell));
        if sizes.are_no_decimals() {
            break;
        }
    }
    let (day, rows) = match day_column {
        Some(column) => {
            let cells = grid.column(column, header + 1);
            let list = List {
                name: "the dates",
                range: &cells,
                notation: grid.notation,
                offset: Some([0, column]),
            };
            choose_day(&days(list, filled.into_iter())?, wishes.date)
                .map(|(day, rows)| (Some(day), rows))?
        }
        None => (wishes.date, filled),
    };
    let row =
        *rows.first().ok_or_else(|| Problem::unreadable("no row under the tenors has a value"))?;
    if let Some(other) = rows.iter().find(|other| !values_of(**other).eq(values_of(row))) {
        let cause = day
            .filter(|_| day_column.is_some())
            .map_or("no column has their dates".to_owned(), |day| format!("both are for {day}"));
        return Err(Problem::unreadable(format!(
            "rows {} and {} have different values, and {cause}",
            row + 1,
            other + 1
        )));
    }
    values_of(row).for_each(|cell| sizes.note(grid.entry(&cell)));
    let notes = left_out(grid, [header, row], &pillars, day_column)?;
    let across = |cells: Vec<Cell>| Range::new(1, cells.len(), cells);
    let labels: Vec<_> =
        headings.iter().map(|heading| heading.text().unwrap_or("").to_owned()).collect();
    Ok(Series {
        values: across(values_of(row).collect()),
        pillars: across(
            pillars.iter().map(|pillar| pillar.clone().unwrap_or(Cell::Blank)).collect(),
        ),
        offsets: [[header, 0], [row, 0]],
        heading: labels.join(" ").to_lowercase(),
        labels,
        notation: grid.notation,
        sizes,
        day,
        notes,
    })
}

/// Notes each heading over a number that is no pillar. One that starts with a digit is surely meant as one, and is refused.
fn left_out(
    grid: &Grid,
    [header, row]: [usize; 2],
    pillars: &[Option<Cell>],
    day_column: Option<usize>,
) -> Result<Vec<String>, Problem> {
    let mut notes = Vec::new();
    for column in (0..pillars.len())
        .filter(|column| pillars[*column].is_none() && Some(*column) != day_column)
    {
        let heading = grid.cell(header, column);
        if grid.entry(&grid.cell(row, column)).number().is_err() {
            continue;
        }
        if heading.text().is_some_and(starts_with_a_number) {
            return Err(grid
                .entry(&heading)
                .refuse("is not a tenor or a time in years")
                .at(format!("row {}, column {}", header + 1, column + 1)));
        }
        notes.push(format!(
            "column {} is left out, since its heading, {heading}, is no tenor",
            column + 1
        ));
    }
    Ok(notes)
}
