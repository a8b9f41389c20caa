//! From a description such as `swap frequency=1`, and its quote, to an instrument.

use crate::arguments::{self, choose};
use crate::calendar::{self, Calendar};
use crate::curve::{OptionsText, has_per_cent_sign};
use crate::range::{Cell, Problem};
use ycurve::InstrumentKind::{self, *};
use ycurve::{Date, DayCount, Instrument, Period, Unit};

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
    match arguments::words(cell)?.parse() {
        Ok(count @ (1 | 2 | 4 | 12)) => Ok(count),
        _ => choose(
            cell,
            &[(1, &["annual"]), (2, &["semiannual"]), (4, &["quarterly"]), (12, &["monthly"])],
        )
        .map_err(|_| Problem::unreadable(format!("{cell} is not a frequency of 1, 2, 4 or 12"))),
    }
}

/// An instrument, with the periods that it is to borrow once all have been read.
pub(crate) struct Quote {
    pub(crate) instrument: Instrument<'static>,
    pub(crate) legs: [Vec<Period>; 2],
    /// What makes a bond's clean price the dirty one, which its periods then call for.
    pub(crate) accrued: f64,
}

pub(crate) struct Market<'a> {
    pub(crate) calendar: Calendar,
    pub(crate) options: &'a OptionsText<'a>,
    pub(crate) unit: Unit,
}

impl Market<'_> {
    /// All but the quote itself.
    pub(crate) fn describe(
        &self,
        cell: &Cell,
        time: f64,
        maturity: &Cell,
    ) -> Result<Quote, Problem> {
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
            .with_coupon(description.get(Key::Coupon, |cell| self.coupon(cell))?.unwrap_or(0.0))
            .with_accrual_factor(if day_count == Some(DayCount::Act360) {
                365.0 / 360.0
            } else {
                1.0
            });
        instrument.floating_frequency = floating.unwrap_or(0);
        let Some(reference) = self.calendar.reference else {
            return Ok(Quote { instrument, legs: Default::default(), accrued: 0.0 });
        };

        let start = description
            .get(Key::Start, |cell| calendar::date_from(reference, cell))?
            .unwrap_or(reference);
        let span = [start, calendar::date_from(reference, maturity)?];
        // A bond's coupons are equal unless it has a day count.
        let equal = fixed.filter(|_| day_count.is_none() && matches!(kind, Bond | ParBond));
        let accrual = |[first, last]: [Date; 2], from: Date, to: Date| match equal {
            Some(frequency) => {
                f64::from(to.serial() - from.serial())
                    / f64::from(last.serial() - first.serial())
                    / f64::from(frequency)
            }
            None => day_count.unwrap_or(self.calendar.day_count).year_fraction(from, to),
        };
        let time = |date: Date| self.calendar.day_count.year_fraction(reference, date);
        let periods = |dates: &[Date]| {
            let period = |pair: &[Date]| {
                let (from, end) = (pair[0].max(start), pair[1]);
                let accrual =
                    accrual([pair[0], end], if kind == Bond { pair[0] } else { from }, end);
                Period { start: time(from), end: time(end), payment: time(end), accrual }
            };
            // On 30/360, a stub from the 30th to the 31st is no period at all.
            dates.windows(2).map(period).filter(|period| period.accrual > 0.0).collect::<Vec<_>>()
        };
        let dates = calendar::schedule(span, fixed)?;
        let floating = if floating.is_some() {
            periods(&calendar::schedule(span, floating)?)
        } else {
            Vec::new()
        };
        let accrued = dates
            .first_chunk()
            .map_or(0.0, |first| 100.0 * instrument.coupon * accrual(*first, first[0], start));
        Ok(Quote { instrument, legs: [periods(&dates), floating], accrued })
    }

    /// An eighth of a per cent is a common coupon, so no size tells the unit.
    fn coupon(&self, cell: &Cell) -> Result<f64, Problem> {
        let coupon = self.options.decimal_rate(cell, self.unit)?;
        if coupon != 0.0 && !has_per_cent_sign(cell) && !self.options.says("unit") {
            return Err(Problem::unreadable(format!(
                "the coupon {cell} needs a % sign, or unit= in the options"
            )));
        }
        Ok(coupon)
    }

    pub(crate) fn quote(&self, cell: &Cell, kind: InstrumentKind) -> Result<f64, Problem> {
        let quote = if kind == Bond {
            arguments::number(cell, true)?
        } else {
            self.options.decimal_rate(cell, self.unit)?
        };
        match kind {
            Bond if has_per_cent_sign(cell) || quote < 1.5 => {
                Err(Problem::unreadable(format!("{cell} does not look like a price per 100")))
            }
            Fra if (0.8..1.02).contains(&quote) => Err(Problem::unreadable(format!(
                "{cell} looks like a futures price; give its adjusted rate"
            ))),
            _ => Ok(quote),
        }
    }
}
