//! A curve's conventions, calendar and fixings: what turns its instruments into flows.

use super::convention::{Convention, Family};
use super::fault::Fault;
use super::line::Line;
use super::outline::Definition;
use super::parse::Kind;
use super::source::Source;
use crate::dates::{Calendar, Date, Roll};
use crate::error::{Error, ErrorKind, Rule, finite};
use crate::solver::flow::Flow;

/// Fixings are kept for so many days back, which is 44 years.
pub(super) const HISTORY_DAYS: usize = 16_384;

/// A date's time on a market's curves, which are on ACT/365F.
pub(super) fn time(today: Date, date: Date) -> f64 {
    f64::from(date.serial() - today.serial()) / 365.0
}

/// Each is by the days before today.
#[derive(Clone, Copy)]
pub(super) enum Fixings<'a> {
    /// NaN where there is none.
    Rates(&'a [f64]),
    /// Which there are, for checking a text before anything is stored.
    Known(&'a Days),
}

/// One bit for each day of the history.
pub(super) struct Days([u64; HISTORY_DAYS / 64]);

impl Days {
    pub(super) const NONE: Days = Days([0; HISTORY_DAYS / 64]);

    fn has(&self, age: usize) -> bool {
        self.0.get(age / 64).is_some_and(|word| word >> (age % 64) & 1 == 1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Index<'a> {
    pub(super) today: Date,
    pub(super) number: u32,
    pub(super) definition: &'a Definition,
    pub(super) calendar: &'a Calendar,
    pub(super) fixings: Fixings<'a>,
}

impl Index<'_> {
    pub(super) fn convention(&self) -> &Convention {
        &self.definition.convention
    }

    /// Gives a flow the interest on one unit over a period, times `weight`. A term rate is fixed
    /// `fixing_lag` business days before its period.
    #[inline(always)]
    pub(super) fn interest(
        &self,
        flow: Flow,
        weight: f64,
        [start, end]: [Date; 2],
        fixing_lag: i32,
    ) -> Result<Flow, Error> {
        let (fixed, from) = match self.convention().family() {
            Family::Term(_) => self.fixed_in_advance([start, end], fixing_lag)?,
            _ => self.compounded_so_far([start, end])?,
        };
        let flow = flow.with_cash(weight * fixed);
        if from >= end {
            return Ok(flow);
        }
        Ok(flow.with_growth(
            weight * (1.0 + fixed),
            self.number,
            [from, end].map(|date| time(self.today, date)),
        ))
    }

    /// The interest that is known, and the date from which the curve gives the rest.
    fn fixed_in_advance(&self, [start, end]: [Date; 2], lag: i32) -> Result<(f64, Date), Error> {
        if self.calendar.business_days_between(self.today, start)? >= lag && start >= self.today {
            return Ok((0.0, start));
        }
        let day =
            self.calendar.add_business_days(self.calendar.roll(start, Roll::Preceding)?, -lag)?;
        Ok((self.fixing(day)? * self.years(start, end)?, end))
    }

    /// As `fixed_in_advance`. Each day takes the rate of the last business day on or before it.
    fn compounded_so_far(&self, [start, end]: [Date; 2]) -> Result<(f64, Date), Error> {
        let (mut interest, mut day) = (0.0, start);
        while day < self.today && day < end {
            let next = self.calendar.add_business_days(day, 1)?.min(end);
            let rate = self.fixing(self.calendar.roll(day, Roll::Preceding)?)?;
            interest += (1.0 + interest) * rate * self.years(day, next)?;
            day = next;
        }
        Ok((interest, day))
    }

    pub(super) fn years(&self, start: Date, end: Date) -> Result<f64, Error> {
        self.convention().index_day_count().years_on(Some(self.calendar), start, end)
    }

    fn fixing(&self, day: Date) -> Result<f64, Error> {
        let age = (self.today.serial() - day.serial()) as usize;
        let rate = match self.fixings {
            Fixings::Rates(rates) => rates.get(age).copied().filter(|rate| !rate.is_nan()),
            Fixings::Known(days) => days.has(age).then_some(0.0),
        };
        let missing =
            || Error::of(ErrorKind::MissingFixing, self.definition.name(), f64::from(day.serial()));
        rate.ok_or_else(|| missing().detail(Rule::AreDates as u32))
    }
}

/// Reading one curve's holidays and fixings from the lines.
#[derive(Clone, Copy)]
pub(super) struct History<'a> {
    pub(super) source: Source<'a>,
    pub(super) today: Date,
    pub(super) definition: &'a Definition,
}

impl History<'_> {
    pub(super) fn write_calendar(&self, out: &mut Calendar) -> Result<(), Error> {
        self.definition.convention.write_calendar(out);
        self.definition.each(self.source, Kind::Holidays, &mut |_, line| match line {
            Line::Holidays(_, dates) => out.change(dates, false),
            _ => Ok(()),
        })
    }

    /// Fills `out` with the rates from so many days ago backwards. Refuses two rates for one day.
    pub(super) fn write_rates(&self, newest_age: usize, out: &mut [f64]) -> Result<(), Error> {
        out.fill(f64::NAN);
        self.each_fixing(&mut |_, age, rate| {
            let Some(slot) = out.get_mut(age.wrapping_sub(newest_age)) else { return Ok(()) };
            let earlier = core::mem::replace(slot, rate);
            if earlier.is_nan() || earlier == rate { Ok(()) } else { Err(self.repeated(age)) }
        })
    }

    /// Marks the days that have a fixing, and returns how many rates cover them all.
    pub(super) fn write_days(&self, out: &mut Days) -> Result<usize, Error> {
        const WINDOW: usize = 512;
        let (mut span, mut windows_with_repeats) = (0, 0_u64);
        *out = Days::NONE;
        self.each_fixing(&mut |_, age, _| {
            windows_with_repeats |= u64::from(out.has(age)) << (age / WINDOW);
            out.0[age / 64] |= 1 << (age % 64);
            span = span.max(age + 1);
            Ok(())
        })?;
        for window in
            (0..HISTORY_DAYS / WINDOW).filter(|window| windows_with_repeats >> window & 1 == 1)
        {
            self.write_rates(window * WINDOW, &mut [0.0; WINDOW])?;
        }
        Ok(span)
    }

    /// Shows `visit` the line, the age in days and the rate of each fixing in the history.
    fn each_fixing(
        &self,
        visit: &mut dyn FnMut(usize, usize, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.definition.each(self.source, Kind::Fixing, &mut |place, line| {
            let Line::Fixing(_, date, rate) = *line else { return Ok(()) };
            let age = usize::try_from(self.today.serial() - date.serial())
                .map_err(|_| Fault::FutureFixing.showing(date))?;
            let rate = finite("the fixing", rate)?;
            if age < HISTORY_DAYS { visit(place.line, age, rate) } else { Ok(()) }
        })
    }

    #[cold]
    fn repeated(&self, age: usize) -> Error {
        let mut first = usize::MAX;
        // Any error of this pass comes on a later line.
        let _ = self.each_fixing(&mut |line, other, _| {
            first = if other == age { first.min(line) } else { first };
            Ok(())
        });
        let day = Date::checked(self.today.serial() - age as i32).unwrap_or(self.today);
        Fault::Repeated.showing(format_args!("fixing {day}")).against(first as f64)
    }
}
