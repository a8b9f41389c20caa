//! A bond's coupon periods. Their regular dates run back from maturity, and the first may be short or long.

use crate::dates::business_days::BusinessDays;
use crate::dates::joined::JoinedCalendar;
use crate::dates::{Date, DayCount, DayCountTerms, MonthEnd, Tenor};
use crate::error::{Error, Rule};

/// A regular date goes by the number of periods that come after it, and a regular period by that of its end.
pub(super) struct Coupons<'a> {
    pub(super) maturity: Date,
    pub(super) months: i32,
    pub(super) month_end: MonthEnd,
    pub(super) calendar: JoinedCalendar<'a>,
}

/// The first coupon that a buyer might get.
#[derive(Clone, Copy)]
pub(super) struct NextCoupon {
    pub(super) period: [Date; 2],
    /// The coupons after it.
    pub(super) later: i32,
}

impl Coupons<'_> {
    pub(super) fn date(&self, later: i32) -> Result<Date, Error> {
        self.maturity.add_tenor(Tenor::Months(-later * self.months), self.month_end)
    }

    /// The regular period that a date before maturity is in.
    fn period_of(&self, date: Date) -> Result<i32, Error> {
        let mut later = (self.maturity.serial() - date.serial() - 1) / (31 * self.months).max(1);
        while self.date(later + 1)? > date {
            later += 1;
        }
        Ok(later)
    }

    /// Interest runs from `issue`, if there is one, to `first_coupon` or else to the next regular date.
    pub(super) fn next(
        &self,
        settlement: Date,
        issue: Option<Date>,
        first_coupon: Option<Date>,
    ) -> Result<NextCoupon, Error> {
        let later = self.period_of(settlement)?;
        let regular = NextCoupon { period: [self.date(later + 1)?, self.date(later)?], later };
        let Some(issue) = issue else {
            return if first_coupon.is_some() {
                Err(Rule::Missing.at("issue="))
            } else {
                Ok(regular)
            };
        };
        let first = match first_coupon {
            None => self.period_of(issue)?,
            Some(date) if issue < date && date <= self.maturity => {
                self.period_of(date.add_days(-1)?)?
            }
            Some(date) => return Err(Rule::BadFirstCoupon.showing(date)),
        };
        let first_date = self.date(first)?;
        if let Some(date) = first_coupon.filter(|date| *date != first_date) {
            return Err(Rule::BadFirstCoupon.showing(date));
        }
        Ok(if settlement < first_date {
            NextCoupon { period: [issue, first_date], later: first }
        } else {
            regular
        })
    }

    /// The years of some days that end by the regular date `later`. Under ACT/ACT ICMA, each regular period has its own share.
    pub(super) fn accrual(
        &self,
        day_count: DayCount,
        [start, end]: [Date; 2],
        later: i32,
    ) -> Result<f64, Error> {
        if day_count != DayCount::ActActIcma {
            return self.within(day_count, [start, end], [start, end]);
        }
        let (mut total, mut later, mut until) = (0.0, later, self.date(later)?);
        while until > start {
            later += 1;
            let from = self.date(later)?;
            if from < end {
                total +=
                    self.within(day_count, [from.max(start), until.min(end)], [from, until])?;
            }
            until = from;
        }
        Ok(total)
    }

    /// The years of some days within one regular period.
    #[inline]
    pub(super) fn within(
        &self,
        day_count: DayCount,
        [start, end]: [Date; 2],
        regular: [Date; 2],
    ) -> Result<f64, Error> {
        let terms = DayCountTerms::new().with_maturity(self.maturity);
        match day_count {
            DayCount::Business252 => self.calendar.business_years_between(start, end),
            DayCount::ActActIcma if [start, end] == regular => Ok(f64::from(self.months) / 12.0),
            DayCount::ActActIcma => day_count.year_fraction_with(
                start,
                end,
                &terms.with_coupon_period(regular[0], regular[1]),
            ),
            _ => day_count.year_fraction_with(start, end, &terms),
        }
    }
}
