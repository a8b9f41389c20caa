//! Dates, tenors, calendars, day counts and schedules.

pub(crate) mod batch;
mod calendar;
mod date;
mod day_count;
mod holidays;
mod icma;
mod moment;
pub(crate) mod names;
mod roll;
mod rule;
pub(crate) mod schedule;
mod steps;
mod tenor;

pub use calendar::Calendar;
pub use date::Date;
pub use day_count::{DayCount, DayCountTerms};
pub use holidays::CalendarName;
pub use moment::{Clock, Moment};
pub use roll::Roll;
pub use schedule::{Period, Schedule, Stub};
pub use tenor::{MonthEnd, Tenor};
