//! `YC.BOOTSTRAP`: from rows of quotes and descriptions of their instruments, to pillars.

use crate::arguments::{self, Arguments, choose};
use crate::calendar::{self, Calendar};
use crate::curve::{OptionsText, SheetCurve};
use crate::functions::Answer;
use crate::range::{Cell, Problem, Range};
use crate::table::{Row, Table};
use ycurve::InstrumentKind::{self, *};
use ycurve::{
    Bootstrap, Date, DayCount, Instrument, MAX_INSTRUMENTS, MonthEnd, Period, Tenor, Unit,
    bootstrap_workspace_len,
};

#[derive(Clone, Copy)]
enum Key {
    Frequency,
    FloatingFrequency,
    DayCount,
    Start,
    Coupon,
}

/// What a text such as `swap frequency=1 day_count=30/360` says.
struct Description {
    kind: InstrumentKind,
    values: [Option<Cell>; 5],
}

pub(crate) fn kind(word: &str) -> Result<InstrumentKind, Problem> {
    let kinds: [(_, &[&str]); 6] = [
        (Deposit, &["deposit"]),
        (Fra, &["fra"]),
        (Ois, &["ois"]),
        (Swap, &["swap"]),
        (ParBond, &["par_bond"]),
        (Bond, &["bond"]),
    ];
    choose(&word.into(), &kinds)
}

impl Description {
    fn read(cell: &Cell) -> Result<Description, Problem> {
        let mut words = arguments::words(cell)?.split_whitespace();
        let mut description =
            Description { kind: kind(words.next().unwrap_or(""))?, values: Default::default() };
        for word in words {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            let key = choose(
                &name.into(),
                &[
                    (Key::Frequency, &["frequency"]),
                    (Key::FloatingFrequency, &["floating_frequency"]),
                    (Key::DayCount, &["day_count"]),
                    (Key::Start, &["start"]),
                    (Key::Coupon, &["coupon"]),
                ],
            )?;
            if description.values[key as usize].replace(value.into()).is_some() {
                return Err(Problem::unreadable(format!("the key '{name}' is given twice")));
            }
        }
        let needed = match description.kind {
            Deposit => &[][..],
            Fra => &[(Key::Start, "start")],
            Bond => &[(Key::Frequency, "frequency"), (Key::Coupon, "coupon")],
            _ => &[(Key::Frequency, "frequency")],
        };
        match needed.iter().find(|(key, _)| description.values[*key as usize].is_none()) {
            Some((_, name)) => Err(Problem::unreadable(format!("{cell} needs {name}="))),
            None => Ok(description),
        }
    }

    fn get<T>(
        &self,
        key: Key,
        read: impl FnOnce(&Cell) -> Result<T, Problem>,
    ) -> Result<Option<T>, Problem> {
        self.values[key as usize].as_ref().map(read).transpose()
    }
}

fn frequency(cell: &Cell) -> Result<u32, Problem> {
    choose(
        cell,
        &[
            (1, &["1", "annual"]),
            (2, &["2", "semiannual"]),
            (4, &["4", "quarterly"]),
            (12, &["12", "monthly"]),
        ],
    )
}

/// An instrument, with the periods that it is to borrow once all have been read.
struct Quote {
    instrument: Instrument<'static>,
    legs: [Vec<Period>; 2],
}

struct Market<'a> {
    calendar: Calendar,
    options: &'a OptionsText<'a>,
    unit: Unit,
}

impl Market<'_> {
    /// All but the quote itself.
    fn describe(&self, cell: &Cell, time: f64, maturity: &Cell) -> Result<Quote, Problem> {
        let description = Description::read(cell)?;
        let (kind, day_count) =
            (description.kind, description.get(Key::DayCount, arguments::day_count)?);
        let fixed =
            description.get(Key::Frequency, frequency)?.filter(|_| !matches!(kind, Deposit | Fra));
        let floating = description.get(Key::FloatingFrequency, frequency)?;
        let mut instrument = Instrument::new(kind, time, 0.0, fixed.unwrap_or(0))
            .with_start(
                description.get(Key::Start, |cell| self.calendar.time(cell))?.unwrap_or(0.0),
            )
            .with_coupon(
                description
                    .get(Key::Coupon, |cell| self.options.decimal_rate(cell, self.unit))?
                    .unwrap_or(0.0),
            )
            .with_accrual_factor(if day_count == Some(DayCount::Act360) {
                365.0 / 360.0
            } else {
                1.0
            });
        instrument.floating_frequency = floating.unwrap_or(0);
        let Some(reference) = self.calendar.reference else {
            return Ok(Quote { instrument, legs: Default::default() });
        };

        let start = description
            .get(Key::Start, |cell| calendar::date_from(reference, cell))?
            .unwrap_or(reference);
        let span = [start, calendar::date_from(reference, maturity)?];
        let leg = |frequency| self.periods(reference, span, frequency, day_count, kind);
        Ok(Quote {
            instrument,
            legs: [leg(fixed)?, if floating.is_some() { leg(floating)? } else { Vec::new() }],
        })
    }

    /// Whole months back from maturity, with no holidays. A bond's coupons are equal unless a day count is given.
    fn periods(
        &self,
        reference: Date,
        [start, maturity]: [Date; 2],
        frequency: Option<u32>,
        day_count: Option<DayCount>,
        kind: InstrumentKind,
    ) -> Result<Vec<Period>, Problem> {
        let time = |date: Date| self.calendar.day_count.year_fraction(reference, date);
        let (mut periods, mut end) = (Vec::new(), maturity);
        while end > start {
            let back = |frequency: u32| {
                Tenor::Months(-((periods.len() as i32 + 1) * (12 / frequency as i32)))
            };
            let whole = frequency.map_or(Ok(start), |frequency| {
                maturity.add_tenor(back(frequency), MonthEnd::Keep)
            })?;
            let from = if kind == Bond { whole } else { whole.max(start) };
            let accrual = match (day_count, frequency) {
                (None, Some(frequency)) if matches!(kind, Bond | ParBond) => {
                    f64::from(end.serial() - from.serial())
                        / f64::from(end.serial() - whole.serial())
                        / f64::from(frequency)
                }
                _ => day_count.unwrap_or(self.calendar.day_count).year_fraction(from, end),
            };
            periods.push(Period { start: time(from), end: time(end), payment: time(end), accrual });
            end = whole;
        }
        periods.reverse();
        Ok(periods)
    }
}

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
    let quotes = table
        .rows
        .iter()
        .map(|row| read_row(arguments, &market, &table, row))
        .collect::<Result<Vec<_>, _>>()?;
    let instruments: Vec<_> = quotes
        .iter()
        .map(|Quote { instrument, legs }| {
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
    let curve = bootstrap.solve(&mut workspace).map_err(|error| table.blame(error))?;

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
    quote.instrument.quote =
        table.values.read(row.value_at, |cell| match quote.instrument.kind {
            Bond => arguments::number(cell, true),
            _ => market.options.decimal_rate(cell, market.unit),
        })?;
    Ok(quote)
}
