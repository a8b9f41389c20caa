//! Dates, day counts and tenors. Holiday calendars are the caller's business.

pub(crate) mod batch;
mod date;
mod day_count;
mod tenor;

use crate::error::{Error, ErrorKind, Rule, is_time};
pub use date::Date;
pub use day_count::DayCount;
pub use tenor::{MonthEnd, Tenor};

/// What turns dates into times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock {
    pub(crate) reference: Option<Date>,
    pub(crate) day_count: DayCount,
}

/// A time in years, or a date. Nothing else implements it.
pub trait Moment: Copy {
    /// The detail of an error about such moments.
    const DETAIL: u32;
    /// Years from time 0. It is negative or NaN if there is no such time.
    fn time(self, clock: Clock) -> f64;
    /// The number that stands for it in an error.
    fn label(self) -> f64;
}

impl Moment for f64 {
    const DETAIL: u32 = 0;

    #[inline(always)]
    fn time(self, _: Clock) -> f64 {
        // Adding zero turns -0 into 0.
        self + 0.0
    }

    fn label(self) -> f64 {
        self
    }
}

impl Moment for Date {
    const DETAIL: u32 = Rule::AreDates as u32;

    #[inline]
    fn time(self, clock: Clock) -> f64 {
        let reference = clock.reference.filter(|reference| *reference <= self);
        reference.map_or(f64::NAN, |reference| clock.day_count.year_fraction(reference, self))
    }

    fn label(self) -> f64 {
        f64::from(self.serial())
    }
}

impl Clock {
    pub(crate) const NONE: Clock = Clock { reference: None, day_count: DayCount::Act365F };

    #[inline]
    pub(crate) fn checked_time<T: Moment>(
        self,
        name: &str,
        index: usize,
        moment: T,
    ) -> Result<f64, Error> {
        let time = moment.time(self);
        if is_time(time) {
            return Ok(time);
        }
        let reference = self.reference.map_or(0.0, Moment::label);
        Err(Error::at(ErrorKind::BadTime, name, index, moment.label())
            .against(reference)
            .detail(T::DETAIL))
    }

    /// Refuses moments whose times are not valid and strictly increasing. Returns the last time, or 0.
    #[inline]
    pub(crate) fn check_increasing<T: Moment>(
        self,
        name: &str,
        moments: &[T],
    ) -> Result<f64, Error> {
        // With no branch for each moment, good ones are passed sooner.
        if let ([first, ..], [.., last], true) = (moments, moments, cfg!(vectorised)) {
            let rising = moments
                .windows(2)
                .fold(true, |all, pair| all & (pair[0].time(self) < pair[1].time(self)));
            if rising && is_time(first.time(self)) && is_time(last.time(self)) {
                return Ok(last.time(self));
            }
        }
        let (mut last, mut previous) = (0.0, None);
        for (index, moment) in moments.iter().enumerate() {
            let time = self.checked_time(name, index, *moment)?;
            if let Some(previous) = previous.filter(|_| time <= last) {
                return Err(out_of_order(name, index, previous, *moment));
            }
            (last, previous) = (time, Some(*moment));
        }
        Ok(last)
    }

    pub(crate) fn check_meetings<T: Moment>(self, meetings: &[T]) -> Result<(), Error> {
        self.check_increasing("meeting", meetings)?;
        match meetings.first() {
            Some(first) if first.time(self) == 0.0 => {
                Err(Error { index: 0, ..Error::parameter("meeting", 0.0, Rule::Positive) })
            }
            _ => Ok(()),
        }
    }

    /// The clock of two curves that are used as one.
    pub(crate) fn shared_with(self, other: Clock) -> Result<Clock, Error> {
        match (self.reference, other.reference) {
            (Some(_), Some(_)) if self != other => Err(Error::unsupported(Rule::SameReference)),
            (Some(_), _) => Ok(self),
            (None, _) => Ok(other),
        }
    }
}

/// The error for a moment whose time is not after that of the one before.
#[cold]
fn out_of_order<T: Moment>(name: &str, index: usize, before: T, moment: T) -> Error {
    let kind = if moment.label() > before.label() {
        ErrorKind::SameTime
    } else {
        ErrorKind::NotIncreasing
    };
    Error::at(kind, name, index, moment.label()).against(before.label()).detail(T::DETAIL)
}
