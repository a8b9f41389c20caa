//! A future's flows. They are settled each day, so nothing discounts them.

use super::convention::Family;
use super::fault::Fault;
use super::unfold::{Shape, Unfolding};
use crate::dates::{Date, MonthEnd, Roll, Tenor};
use crate::error::Error;
use crate::solver::flow::{Emit, Flow, NO_CURVE, Quoting};

impl Unfolding<'_> {
    pub(super) fn future(&self, code: &str, emit: Emit<'_>) -> Result<Shape, Error> {
        let wednesday = Date::from_futures_code(code, self.index.today)?;
        let (year, month, _) = wednesday.year_month_day();
        let dates = match (self.convention.family(), self.contract.months) {
            (Family::Term(months), _) => [wednesday, self.later(wednesday, Tenor::Months(months))?],
            (_, None | Some(3)) => {
                [wednesday, Date::third_wednesday(year + (month > 9) as i32, (month + 2) % 12 + 1)?]
            }
            (_, Some(1)) => {
                let first = Date::new(year, month, 1)?;
                [first, first.add_tenor(Tenor::Months(1), MonthEnd::Ignore)?]
            }
            (_, Some(months)) => return Err(Fault::BadMonths.showing(months)),
        };
        if self.contract.months == Some(1) {
            self.daily_mean(dates, emit)?;
        } else {
            emit(self.period(Flow::at(0.0, NO_CURVE), dates)?);
        }
        let [start, end] = dates.map(|date| self.time(date));
        let offset = 100.0 - 100.0 * self.contract.convexity.unwrap_or_default();
        // A mean gathers the rounding of each of its days.
        let life = if self.contract.months == Some(1) { 0.25 * (end - start) } else { end - start };
        Ok(Shape {
            quoting: Quoting { offset, scale: -100.0, unit: -100.0, ..Quoting::rate(life) },
            pillar: end,
        })
    }

    /// Each business day's interest counts for the share of its days that are in the month.
    fn daily_mean(&self, [start, end]: [Date; 2], emit: Emit<'_>) -> Result<(), Error> {
        let mut day = self.calendar.roll(start, Roll::Preceding)?;
        while day < end {
            let next = self.calendar.add_business_days(day, 1)?;
            let share = f64::from(next.min(end).serial() - day.max(start).serial())
                / f64::from(next.serial() - day.serial());
            let whole = self.period(Flow::at(0.0, NO_CURVE), [day, next])?;
            emit(Flow {
                cash: share * whole.cash,
                growth: share * whole.growth,
                accrual: share * whole.accrual,
                ..whole
            });
            day = next;
        }
        Ok(())
    }
}
