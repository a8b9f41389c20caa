//! The built-in markets' conventions, and changes to them.

use super::fault::Fault;
use super::line::Conventions;
use crate::dates::CalendarName::{
    FederalReserve, Japan, Sofr, Switzerland, Target, Uk, UsGovernmentBond,
};
use crate::dates::DayCount::{Act360, Act365F, ActActIcma, Business252, Thirty360Bond};
use crate::dates::names::CalendarSet;
use crate::dates::{Calendar, CalendarName, DayCount, Tenor};
use crate::error::Error;
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

const LONGEST_LAG: u32 = 30;
const LONGEST_PERIOD_MONTHS: i32 = 1200;

pub(super) struct BuiltIn {
    pub(super) name: &'static str,
    pub(super) convention: Convention,
    /// The curve that discounts its swaps, if the market has that.
    pub(super) discount: &'static str,
}

#[rustfmt::skip]
pub(super) const BUILT_IN: [BuiltIn; 11] = [
    BuiltIn { name: "sofr", convention: overnight(Sofr, 2, 2, Act360), discount: "" },
    BuiltIn { name: "fedfunds", convention: overnight(FederalReserve, 2, 2, Act360), discount: "sofr" },
    BuiltIn { name: "estr", convention: overnight(Target, 2, 1, Act360), discount: "" },
    BuiltIn { name: "sonia", convention: overnight(Uk, 0, 0, Act365F), discount: "" },
    BuiltIn { name: "tona", convention: overnight(Japan, 2, 2, Act365F), discount: "" },
    BuiltIn { name: "saron", convention: overnight(Switzerland, 2, 2, Act360), discount: "" },
    BuiltIn { name: "euribor3m", convention: euribor(3), discount: "estr" },
    BuiltIn { name: "euribor6m", convention: euribor(6), discount: "estr" },
    BuiltIn { name: "treasury", convention: bond(UsGovernmentBond, 1, 6, 0), discount: "" },
    BuiltIn { name: "gilt", convention: bond(Uk, 1, 6, 6), discount: "" },
    BuiltIn { name: "bund", convention: bond(Target, 2, 12, 0), discount: "" },
];

pub(super) fn built_in(name: &str) -> Option<&'static BuiltIn> {
    BUILT_IN.iter().find(|built_in| built_in.name.eq_ignore_ascii_case(name))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    Overnight,
    /// A rate that is fixed for so many months.
    Term(i32),
    Bond,
}

/// Plain numbers, so that a market can keep it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Convention {
    is_bond: u32,
    /// 0 for an overnight rate.
    index_months: i32,
    pub(super) calendars: u32,
    pub(super) spot_lag: i32,
    pub(super) payment_lag: u32,
    /// The business days before a coupon in which a bond settles without it.
    pub(super) ex_coupon_days: i32,
    period_months: i32,
    period_days: i32,
    day_count: u32,
    index_day_count: u32,
}

const fn overnight(
    calendar: CalendarName,
    spot_lag: i32,
    payment_lag: u32,
    day_count: DayCount,
) -> Convention {
    Convention {
        is_bond: 0,
        index_months: 0,
        calendars: CalendarSet::of(calendar).0,
        spot_lag,
        payment_lag,
        ex_coupon_days: 0,
        period_months: 12,
        period_days: 0,
        day_count: day_count as u32,
        index_day_count: day_count as u32,
    }
}

const fn euribor(index_months: i32) -> Convention {
    Convention { index_months, day_count: Thirty360Bond as u32, ..overnight(Target, 2, 0, Act360) }
}

const fn bond(
    calendar: CalendarName,
    spot_lag: i32,
    period_months: i32,
    ex_coupon_days: i32,
) -> Convention {
    Convention {
        is_bond: 1,
        period_months,
        ex_coupon_days,
        ..overnight(calendar, spot_lag, 0, ActActIcma)
    }
}

impl Convention {
    pub(super) fn family(&self) -> Family {
        match (self.is_bond, self.index_months) {
            (0, 0) => Family::Overnight,
            (0, months) => Family::Term(months),
            _ => Family::Bond,
        }
    }

    /// That of the fixed leg.
    pub(super) fn frequency(&self) -> Tenor {
        Tenor::MonthsAndDays(self.period_months, self.period_days)
    }

    pub(super) fn floating_frequency(&self) -> Tenor {
        if let Family::Term(months) = self.family() {
            Tenor::Months(months)
        } else {
            self.frequency()
        }
    }

    /// That of the fixed leg.
    pub(super) fn day_count(&self) -> DayCount {
        DayCount::find(self.day_count).unwrap_or_default()
    }

    pub(super) fn index_day_count(&self) -> DayCount {
        DayCount::find(self.index_day_count).unwrap_or_default()
    }

    /// For a whole curve. An overnight rate accrues as its swaps do, if they count actual days.
    pub(super) fn for_curve(self, changes: &Conventions<'_>) -> Result<Convention, Error> {
        let changed = self.changed(changes)?;
        let counts_days = matches!(changed.day_count(), Act360 | Act365F | Business252);
        if self.family() == Family::Overnight && counts_days {
            return Ok(Convention { index_day_count: changed.day_count, ..changed });
        }
        Ok(changed)
    }

    pub(super) fn changed(mut self, changes: &Conventions<'_>) -> Result<Convention, Error> {
        if let Some(days) = [changes.spot_lag, changes.payment_lag]
            .into_iter()
            .flatten()
            .find(|days| *days > LONGEST_LAG)
        {
            return Err(Fault::BadLag.showing(days));
        }
        if let Some(names) = changes.calendar {
            self.calendars = names.parse::<CalendarSet>()?.0;
        }
        if let Some(frequency) = changes.frequency {
            (self.period_months, self.period_days) = match frequency.months_and_days() {
                (months @ 1..=LONGEST_PERIOD_MONTHS, 0) => (months, 0),
                (0, days @ 1..) if self.family() != Family::Bond => (0, days),
                _ => return Err(Fault::BadFrequency.showing(frequency)),
            };
        }
        self.spot_lag = changes.spot_lag.map_or(self.spot_lag, |days| days as i32);
        self.payment_lag = changes.payment_lag.unwrap_or(self.payment_lag);
        self.day_count = changes.day_count.map_or(self.day_count, Choice::code);
        Ok(self)
    }

    /// Working a calendar out takes longer than solving a market, so the usual ones are made at compile time.
    pub(super) fn write_calendar(&self, out: &mut Calendar) {
        const NAMES: [CalendarName; 7] =
            [Sofr, FederalReserve, Target, Uk, Japan, Switzerland, UsGovernmentBond];
        static READY: [Calendar; 7] = [
            Calendar::new(NAMES[0]),
            Calendar::new(NAMES[1]),
            Calendar::new(NAMES[2]),
            Calendar::new(NAMES[3]),
            Calendar::new(NAMES[4]),
            Calendar::new(NAMES[5]),
            Calendar::new(NAMES[6]),
        ];
        let wanted = CalendarSet(self.calendars);
        match NAMES.iter().zip(&READY).find(|(name, _)| CalendarSet::of(**name) == wanted) {
            Some((_, ready)) => *out = *ready,
            None => wanted.write(out),
        }
    }
}
