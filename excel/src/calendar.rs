//! From a cell that holds a time, a date or a tenor label, to a time.

use crate::arguments::{self, Arguments};
use crate::range::{Cell, Problem};
use crate::text::{self, Length};
use ycurve::{Date, DayCount, MonthEnd, Tenor};

/// A number above this is more likely a date, or a count of days, than a time in years.
const LONGEST_TIME: f64 = 300.0;

/// What a number means: with a reference date it is a date, and without one it is years.
#[derive(Clone, Copy)]
pub(crate) struct Calendar {
    pub(crate) reference: Option<Date>,
    pub(crate) day_count: DayCount,
}

impl Calendar {
    pub(crate) fn of(arguments: &Arguments<'_>) -> Result<Calendar, Problem> {
        let reference = arguments.get("reference_date").optional(date)?;
        let day_count = arguments.get("day_count").optional(arguments::day_count)?;
        if reference.is_none() && day_count.is_some() {
            return Err(Problem::unreadable("a day count needs a reference date").at("day_count"));
        }
        Ok(Calendar { reference, day_count: day_count.unwrap_or_default() })
    }

    pub(crate) fn time(&self, cell: &Cell) -> Result<f64, Problem> {
        match self.reference {
            Some(reference) => {
                Ok(self.day_count.year_fraction(reference, date_from(reference, cell)?))
            }
            None => years(cell),
        }
    }
}

fn years(cell: &Cell) -> Result<f64, Problem> {
    let needs_reference = || {
        Problem::unreadable(format!(
            "{cell} looks like a date, not a time in years; give a reference date"
        ))
    };
    if let Cell::Text(text) = cell {
        if let Some(Length { years, months, days }) = text::tenor(text) {
            return Ok(years + months / 12.0 + days / 365.0);
        } else if text::iso_date(text).is_some() {
            return Err(needs_reference());
        }
    }
    match plain_number(cell)? {
        time if time > LONGEST_TIME => Err(needs_reference()),
        time if time < 0.0 => Err(Problem::impossible(format!("the time {cell} is negative"))),
        time => Ok(time),
    }
}

fn plain_number(cell: &Cell) -> Result<f64, Problem> {
    match cell {
        Cell::Text(text) if text::is_local_date(text) => Err(Problem::unreadable(format!(
            "{cell} is text, and its day and month could be either way round; enter a real date, or write it as 2026-12-31"
        ))),
        Cell::Text(text) if text.ends_with('%') => {
            Err(Problem::unreadable(format!("{cell} is a percentage, not a time or a date")))
        }
        _ => arguments::number(cell, false)
            .map_err(|_| Problem::unreadable(format!("{cell} is not a time, a date or a tenor"))),
    }
}

/// A serial number, less any time of day; or ISO text.
pub(crate) fn date(cell: &Cell) -> Result<Date, Problem> {
    if let Some(date) = arguments::words(cell).ok().and_then(text::iso_date) {
        return Ok(date?);
    }
    let serial = plain_number(cell)?;
    let date = Date::from_serial(serial as i32).ok().filter(|_| serial > LONGEST_TIME);
    date.ok_or_else(|| {
        Problem::unreadable(format!(
            "{cell} is not a date; for years from a reference date, write a tenor such as 2Y"
        ))
    })
}

/// A date that is not before the reference date, or a tenor from it.
pub(crate) fn date_from(reference: Date, cell: &Cell) -> Result<Date, Problem> {
    let date = match arguments::words(cell).ok().and_then(text::tenor) {
        Some(length) => after(reference, length)?,
        None => date(cell)?,
    };
    if date < reference {
        return Err(Problem::impossible(format!(
            "{date} is before the reference date {reference}"
        )));
    }
    Ok(date)
}

/// A part of a month is that share of the month's days, to the nearest day.
fn after(start: Date, length: Length) -> Result<Date, ycurve::Error> {
    let months = 12.0 * length.years + length.months;
    let add_months = |months: f64| start.add_tenor(Tenor::Months(months as i32), MonthEnd::Ignore);
    let (whole, next) = (add_months(months.floor())?, add_months(months.ceil())?);
    let days = length.days + months.fract() * f64::from(next.serial() - whole.serial());
    whole.add_tenor(Tenor::Days(days.round() as i32), MonthEnd::Ignore)
}

/// The dates of a regular schedule with no holidays. The first is on or before the start.
///
/// They keep the start's day of the month if that leads to the maturity, as it does for a tenor.
/// Otherwise they run back from the maturity, on month ends if it is one.
pub(crate) fn schedule(
    [start, maturity]: [Date; 2],
    frequency: Option<u32>,
) -> Result<Vec<Date>, ycurve::Error> {
    let Some(months) = frequency.map(|frequency| 12 / frequency as i32) else {
        return Ok(vec![start, maturity]);
    };
    let roll = |from: Date, step: i32, month_end: MonthEnd| {
        let mut dates = vec![from];
        while dates
            .last()
            .is_some_and(|last| if step > 0 { *last < maturity } else { *last > start })
        {
            dates.push(from.add_tenor(Tenor::Months(step * dates.len() as i32), month_end)?);
        }
        Ok::<_, ycurve::Error>(dates)
    };
    let backward = roll(maturity, -months, MonthEnd::Keep)?;
    let forward = roll(start, months, MonthEnd::Ignore)?;
    let use_forward = backward.last() != Some(&start) && forward.last() == Some(&maturity);
    Ok(if use_forward { forward } else { backward.into_iter().rev().collect() })
}
