//! Schedules: from a start, an end and a frequency, to dates and to periods.

use super::calendar::Calendar;
use super::date::Date;
use super::day_count::DayCount;
use super::roll::Roll;
use super::tenor::{MonthEnd, Tenor};
use super::timetable::{DateRules, Stub, Termination, Timetable};
use crate::error::{Error, check_room};
use crate::math::slices::Parts;

/// One period of a schedule. Times are in years on the curve's own day count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Period {
    /// When interest starts to accrue.
    pub start: f64,
    /// When it stops.
    pub end: f64,
    /// When it is paid.
    pub payment: f64,
    /// The year fraction on the instrument's day count. A floating period's cancels out.
    pub accrual: f64,
}

/// The rules for a leg's dates. By default no date is rolled, any stub is short and first, and each
/// period pays at its end.
///
/// A date that rolls onto the one before it, or onto the end, is left out.
///
/// ```
/// use ycurve::{Calendar, CalendarName, Date, Roll, Schedule, Tenor};
///
/// let (calendar, spot) = (Calendar::new(CalendarName::Sofr), Date::new(2025, 9, 17)?);
/// let schedule = Schedule::for_tenor(spot, "18M".parse()?, Tenor::Years(1)).with_calendar(&calendar, Roll::ModifiedFollowing);
/// let mut room = [spot; 8];
/// assert_eq!(schedule.dates(&mut room)?, [spot, Date::new(2026, 3, 17)?, Date::new(2027, 3, 17)?]);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Schedule<'a> {
    rules: DateRules,
    calendar: Option<&'a Calendar>,
}

impl<'a> Schedule<'a> {
    /// From `start` to `end`, both before any roll, in periods of `frequency`.
    pub fn new(start: Date, end: Date, frequency: Tenor) -> Self {
        Schedule { rules: DateRules::new(start, Termination::On(end), frequency), calendar: None }
    }

    /// From `start` to a tenor after it.
    pub fn for_tenor(start: Date, tenor: Tenor, frequency: Tenor) -> Self {
        Schedule {
            rules: DateRules::new(start, Termination::After(tenor), frequency),
            calendar: None,
        }
    }

    /// Rolls each date on a calendar. With [`Roll::Unadjusted`] the dates stay, and each period pays on
    /// the first business day from its end, as a bond's does.
    #[must_use]
    pub fn with_calendar(self, calendar: &'a Calendar, roll: Roll) -> Self {
        Schedule { calendar: Some(calendar), rules: DateRules { roll, ..self.rules } }
    }

    /// Sets where the stub goes.
    #[must_use]
    pub fn with_stub(self, stub: Stub) -> Self {
        Schedule { rules: DateRules { stub, ..self.rules }, ..self }
    }

    /// With [`MonthEnd::Keep`], if the date that the others run from has no business day after it in its
    /// month, they are month ends before they are rolled. A tenor's end follows [`Calendar::add_tenor`].
    #[must_use]
    pub fn with_month_end(self, month_end: MonthEnd) -> Self {
        Schedule { rules: DateRules { month_end, ..self.rules }, ..self }
    }

    /// Pays each period so many business days after its end. It needs a calendar.
    #[must_use]
    pub fn with_payment_lag(self, business_days: u32) -> Self {
        let payment_lag = business_days.min(i32::MAX as u32) as i32;
        Schedule { rules: DateRules { payment_lag, ..self.rules }, ..self }
    }

    /// The number of periods. There is one date more.
    ///
    /// # Errors
    /// The end is not after the start, once both are rolled; the frequency is not a positive number of
    /// months or of days; or a date is outside the calendar's years.
    pub fn period_count(&self) -> Result<usize, Error> {
        self.timetable()?.count()
    }

    /// Writes the start and then each period's end, as [`annuity`](crate::CurveView::annuity) and
    /// [`par_rate`](crate::CurveView::par_rate) take them. Returns the part of `out` that they fill.
    ///
    /// # Errors
    /// Those of [`period_count`](Self::period_count); or `out` is too short, and [`Error::other`] is the
    /// length needed. It is then untouched.
    pub fn dates<'o>(&self, out: &'o mut [Date]) -> Result<&'o [Date], Error> {
        let mut timetable = self.timetable()?;
        if out.len() <= timetable.most_periods() {
            check_room("dates", out.len(), self.period_count()? + 1)?;
        }
        let mut count = 0;
        let mut write = |date: Date| {
            out.iter_mut().skip(count).take(1).for_each(|slot| *slot = date);
            count += 1;
        };
        write(timetable.start());
        while let Some([_, end]) = timetable.next_period()? {
            write(end);
        }
        Ok(out.part(..count))
    }

    /// Writes the periods that an [`Instrument`](crate::Instrument) takes, accruing on `day_count`. Their
    /// times are in years from `reference` on `time_day_count`, which is the curve's: usually ACT/365F.
    /// A time before `reference` is negative. Returns the part of `out` that they fill.
    ///
    /// # Errors
    /// As for [`dates`](Self::dates); or a payment is outside the calendar's years; or a payment lag or
    /// Business/252 has no calendar; or ACT/ACT ICMA is for the times, or for periods not in months.
    pub fn periods<'o>(
        &self,
        day_count: DayCount,
        reference: Date,
        time_day_count: DayCount,
        out: &'o mut [Period],
    ) -> Result<&'o [Period], Error> {
        let mut timetable = self.timetable()?;
        if out.len() < timetable.most_periods() {
            check_room("periods", out.len(), self.period_count()?)?;
        }
        let time = |date: Date| time_day_count.years_on(self.calendar, reference, date);
        let mut count = 0;
        while let Some([start, end]) = timetable.next_period()? {
            let accrual = timetable.accrual(day_count, [start, end])?;
            let payment = timetable.payment(end)?;
            let period =
                Period { start: time(start)?, end: time(end)?, payment: time(payment)?, accrual };
            out.iter_mut().skip(count).take(1).for_each(|slot| *slot = period);
            count += 1;
        }
        Ok(out.part(..count))
    }

    fn timetable(&self) -> Result<Timetable<'a, Calendar>, Error> {
        Timetable::new(&self.rules, self.calendar)
    }
}
