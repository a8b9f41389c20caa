//! `YC.BOOTSTRAP`: from rows of quotes to pillars.

use crate::arguments::Arguments;
use crate::calendar::{self, Calendar};
use crate::curve::{OptionsText, SheetCurve, check_one_unit};
use crate::functions::Answer;
use crate::instrument::{Market, Quote};
use crate::range::{Problem, Range};
use crate::table::{Row, Table};
use ycurve::{Bootstrap, ErrorKind, MAX_INSTRUMENTS, bootstrap_workspace_len};

pub(crate) fn bootstrap(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (text, calendar) = (OptionsText::of(arguments.get("options"))?, Calendar::of(arguments)?);
    // Here `unit` is of the quotes. The library's options are for the discount factors found.
    let (units, others): (Vec<_>, Vec<_>) = text
        .text
        .split_whitespace()
        .partition(|word| word.to_ascii_lowercase().starts_with("unit="));
    let options = text.parse(&others.join(" "))?;
    let market = Market {
        calendar,
        options: &text,
        unit: text.parse(&format!("input=zero {}", units.join(" ")))?.unit,
    };

    let table = Table::of_quotes(
        arguments.get("maturities"),
        arguments.get("quotes"),
        calendar,
        MAX_INSTRUMENTS,
    )?;
    check_one_unit(&table, market.unit)?;
    let quotes = table
        .rows
        .iter()
        .map(|row| read_row(arguments, &market, &table, row))
        .collect::<Result<Vec<_>, _>>()?;
    let instruments: Vec<_> = quotes
        .iter()
        .map(|Quote { instrument, legs, .. }| {
            let mut instrument = instrument.with_floating_periods(&legs[1]);
            instrument.periods = &legs[0];
            instrument
        })
        .collect();

    let names = ["discount_pillars", "discount_values", "discount_options"];
    let has_discount = names.iter().any(|name| !arguments.get(name).range.cells.is_empty());
    let discount = has_discount.then(|| SheetCurve::named(arguments, names)).transpose()?;
    let bootstrap = Bootstrap::new(&instruments).with_options(options);
    let bootstrap =
        discount.as_ref().map_or(bootstrap, |discount| bootstrap.with_discount(discount.view()));
    let mut workspace = vec![0; bootstrap_workspace_len(instruments.len())];
    let curve =
        bootstrap.solve(&mut workspace).map_err(|error| match (error.kind(), error.index()) {
            (ErrorKind::BadParameter | ErrorKind::OutOfRange, Some(index)) => Problem::from(error)
                .at(format!("the instrument in {}", table.times.line(table.rows[index].time_at))),
            _ => table.blame(error),
        })?;

    let mut cells = Vec::new();
    for (row, (time, discount)) in table.rows.iter().zip(curve.pillars()) {
        let maturity = table.times.range.cell(row.time_at);
        let date = calendar
            .reference
            .map(|reference| calendar::date_from(reference, maturity))
            .transpose()?;
        cells.extend([date.map_or(time, |date| f64::from(date.serial())).into(), discount.into()]);
    }
    Ok((Range::new(table.rows.len(), 2, cells), None))
}

fn read_row(
    arguments: &Arguments<'_>,
    market: &Market<'_>,
    table: &Table<'_>,
    row: &Row,
) -> Result<Quote, Problem> {
    let instruments = arguments.get("instruments");
    let position = match instruments.range.len() {
        1 => 0,
        length if length == table.times.range.len() => row.time_at,
        length if length == table.values.range.len() => row.value_at,
        _ => {
            return Err(Problem::unreadable("give one text, or a range as long as the maturities")
                .at(instruments.name));
        }
    };
    let mut quote = instruments.read(position, |cell| {
        market.describe(cell, row.time, table.times.range.cell(row.time_at))
    })?;
    let kind = quote.instrument.kind;
    quote.instrument.quote =
        table.values.read(row.value_at, |cell| market.quote(cell, kind))? + quote.accrued;
    Ok(quote)
}
