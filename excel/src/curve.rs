//! The curve that a call's pillars, values and options describe.

use crate::arguments::{self, Argument, Arguments};
use crate::calendar::Calendar;
use crate::range::{Cell, Problem};
use crate::table::{Row, Table};
use ycurve::{CurveView, Input, MAX_PILLARS, Options, Pillars, Unit, storage_len, workspace_len};

/// A rate outside this range may be a percentage, and a discount factor whose zero rate is may be a rate.
const PLAIN_RATES: std::ops::RangeInclusive<f64> = -0.03..=0.25;
/// In any unit, a number this large is a date or a price.
const NO_RATE: f64 = 1000.0;

/// The options text, which also tells what the user has said outright.
pub(crate) struct OptionsText<'a> {
    name: &'static str,
    pub(crate) text: &'a str,
}

impl<'a> OptionsText<'a> {
    pub(crate) fn of(argument: Argument<'a>) -> Result<Self, Problem> {
        Ok(OptionsText {
            name: argument.name,
            text: argument.optional(arguments::words)?.unwrap_or(""),
        })
    }

    pub(crate) fn parse(&self, text: &str) -> Result<Options, Problem> {
        text.parse().map_err(|error: ycurve::Error| Problem::unreadable(error).at(self.name))
    }

    pub(crate) fn says(&self, key: &str) -> bool {
        let words = self.text.split(|c: char| c.is_whitespace() || c == '=');
        words.into_iter().any(|word| word.eq_ignore_ascii_case(key))
    }

    /// Reads a rate in `unit`. With no `unit=`, one that may be a percentage is refused.
    fn rate(&self, cell: &Cell, unit: Unit) -> Result<f64, Problem> {
        let rate = arguments::number(cell, unit == Unit::Percent)?;
        if rate.abs() > NO_RATE {
            return Err(Problem::unreadable(format!("{cell} is too large for a rate")));
        } else if !PLAIN_RATES.contains(&rate) && !has_per_cent_sign(cell) && !self.says("unit") {
            return Err(Problem::unreadable(format!(
                "{cell} looks like a percentage; add unit=percent to the options, or unit=decimal if it is not"
            )));
        }
        Ok(rate)
    }

    pub(crate) fn decimal_rate(&self, cell: &Cell, unit: Unit) -> Result<f64, Problem> {
        self.rate(cell, unit).map(|rate| if unit == Unit::Percent { rate / 100.0 } else { rate })
    }

    /// Reads a discount factor. With no `input=`, one that may be a rate is refused.
    fn discount(&self, cell: &Cell, time: f64) -> Result<f64, Problem> {
        let discount = arguments::number(cell, false)?;
        let odd = time > 0.0 && !PLAIN_RATES.contains(&(-discount.ln() / time));
        if (odd || has_per_cent_sign(cell)) && !self.says("input") {
            return Err(Problem::unreadable(format!(
                "{cell} does not look like a discount factor; add input=zero to the options for zero rates, or input=discount if it is one"
            )));
        }
        Ok(discount)
    }
}

pub(crate) fn has_per_cent_sign(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(text) if text.contains('%'))
}

/// A cell formatted as a percentage holds a decimal. Under `unit=percent`, beside text such as `4.1%`,
/// it would be read as a hundredth of what it shows.
pub(crate) fn check_one_unit(table: &Table<'_>, unit: Unit) -> Result<(), Problem> {
    let cell = |row: &&Row| table.values.range.cell(row.value_at);
    let small = |row: &&Row| {
        arguments::number(cell(row), true).is_ok_and(|rate| PLAIN_RATES.contains(&rate))
    };
    let (signed, plain): (Vec<_>, Vec<_>) =
        table.rows.iter().partition(|row| has_per_cent_sign(cell(row)));
    match plain.first() {
        Some(row)
            if unit == Unit::Percent && plain.iter().all(small) && !signed.iter().all(small) =>
        {
            let text = format!(
                "{} looks like a decimal among percentages; remove unit=percent if it is",
                cell(row)
            );
            Err(Problem::unreadable(text).at(table.values.place(row.value_at)))
        }
        _ => Ok(()),
    }
}

pub(crate) struct SheetCurve<'a> {
    pub(crate) calendar: Calendar,
    pub(crate) table: Table<'a>,
    storage: Vec<u64>,
}

impl<'a> SheetCurve<'a> {
    pub(crate) fn of(arguments: &Arguments<'a>) -> Result<Self, Problem> {
        SheetCurve::named(arguments, ["pillars", "values", "options"])
    }

    pub(crate) fn named(
        arguments: &Arguments<'a>,
        names: [&'static str; 3],
    ) -> Result<Self, Problem> {
        let [pillars, values, options] = names.map(|name| arguments.get(name));
        let (text, calendar) = (OptionsText::of(options)?, Calendar::of(arguments)?);
        let options = text.parse(text.text)?;
        let table = Table::of_quotes(pillars, values, calendar, MAX_PILLARS)?;
        check_one_unit(&table, options.unit)?;
        let values = table.read_values(|row, cell| match options.input {
            Input::Discount => text.discount(cell, row.time),
            _ => text.rate(cell, options.unit),
        })?;

        let mut storage = vec![0; storage_len(values.len())];
        let curve = CurveView::empty_in(&mut storage);
        curve
            .rebuild(&Pillars::new(&table.times(), &values).with_options(options))
            .map_err(|error| table.blame(error))?;
        if let Some(reference) = calendar.reference {
            curve.set_reference_date(reference, calendar.day_count)?;
        }
        Ok(SheetCurve { calendar, table, storage })
    }

    pub(crate) fn view(&self) -> &CurveView {
        CurveView::from_storage(&self.storage)
    }

    /// A time at which the curve can be queried.
    pub(crate) fn time(&self, cell: &Cell) -> Result<f64, Problem> {
        let time = self.calendar.time(cell)?;
        self.view().check_time(time)?;
        Ok(time)
    }

    pub(crate) fn workspace(&self) -> Vec<u64> {
        vec![0; workspace_len(self.view().required_capacity())]
    }
}
