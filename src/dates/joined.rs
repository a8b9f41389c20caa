//! Built-in calendars and further closures, read as one calendar with no copy of any.

use super::business_days::BusinessDays;
use super::calendar::{Calendar, WORDS, day_of_century};
use super::date::Date;
use super::holidays::CalendarName;
use super::names::CalendarSet;
use crate::error::Error;
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

/// Working a calendar out takes longer than solving a market, so each is made at compile time.
static BUILT_IN: [Calendar; CalendarName::ALL.len()] = {
    let mut calendars = [Calendar::new(CalendarName::Weekends); CalendarName::ALL.len()];
    let mut number = 1;
    while number < calendars.len() {
        calendars[number].reset(CalendarName::ALL[number]);
        number += 1;
    }
    calendars
};

/// One bit for each day of a calendar's century, which is set if that day is closed.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Closures([u64; WORDS]);

impl Closures {
    pub(crate) fn add(&mut self, date: Date) -> Result<(), Error> {
        let day = day_of_century(date)?;
        self.0[day / 64] |= 1 << (day % 64);
        Ok(())
    }
}

/// It is closed whenever any of its parts is.
#[derive(Clone, Copy)]
pub(crate) struct JoinedCalendar<'a> {
    names: CalendarSet,
    closures: Option<&'a Closures>,
    /// The one calendar that it is, in the usual case.
    single: Option<&'static Calendar>,
}

impl<'a> JoinedCalendar<'a> {
    pub(crate) fn new(names: CalendarSet, closures: Option<&'a Closures>) -> Self {
        let is_single = names.0.is_power_of_two() && closures.is_none();
        let single = BUILT_IN.get(names.0.trailing_zeros() as usize).filter(|_| is_single);
        JoinedCalendar { names, closures, single }
    }

    pub(crate) fn joined_with(self, name: CalendarName) -> Self {
        JoinedCalendar::new(CalendarSet(self.names.0 | CalendarSet::of(name).0), self.closures)
    }

    /// A bit for each business day among 64.
    #[inline(never)]
    fn open_days(&self, word: usize) -> u64 {
        debug_assert!(word < WORDS);
        let word = word.min(WORDS - 1);
        let not_closed = self.closures.map_or(u64::MAX, |closures| !closures.0[word]);
        let calendars = self.names.names().map(|name| &BUILT_IN[name as usize]);
        calendars.fold(not_closed, |open, calendar| open & calendar.open_days()[word])
    }

    /// The business days before a day of the century, from the start of the word `from`.
    fn count_from(&self, from: usize, day: usize) -> i32 {
        let in_whole_words: u32 =
            (from..day / 64).map(|word| self.open_days(word).count_ones()).sum();
        let earlier_in_word = self.open_days(day / 64) & ((1 << (day % 64)) - 1);
        (in_whole_words + earlier_in_word.count_ones()) as i32
    }
}

impl BusinessDays for JoinedCalendar<'_> {
    #[inline(always)]
    fn is_business_day(&self, date: Date) -> Result<bool, Error> {
        match self.single {
            Some(calendar) => calendar.is_business_day(date),
            None => day_of_century(date).map(|day| self.open_days(day / 64) >> (day % 64) & 1 == 1),
        }
    }

    fn business_days_between(&self, start: Date, end: Date) -> Result<i32, Error> {
        if let Some(calendar) = self.single {
            return calendar.business_days_between(start, end);
        }
        let (start, end) = (day_of_century(start)?, day_of_century(end)?);
        let from = start.min(end) / 64;
        Ok(self.count_from(from, end) - self.count_from(from, start))
    }
}
