//! A bond's flows. Its own curve discounts them.

use super::fault::Fault;
use super::unfold::{Shape, Unfolding};
use crate::dates::{Date, DayCountTerms, MonthEnd, Tenor};
use crate::error::Error;
use crate::solver::flow::{Emit, Flow, Quoting};

/// The coupon dates, which run back from maturity.
struct Coupons {
    maturity: Date,
    months: i32,
}

impl Coupons {
    fn date(&self, periods_left: i32) -> Result<Date, Error> {
        self.maturity.add_tenor(Tenor::Months(-periods_left * self.months), MonthEnd::Keep)
    }

    /// The period that has so many after it.
    fn period(&self, later_periods: i32) -> Result<[Date; 2], Error> {
        Ok([self.date(later_periods + 1)?, self.date(later_periods)?])
    }

    /// The periods after the one that a date is in.
    fn periods_after(&self, date: Date) -> Result<i32, Error> {
        let mut later = (self.maturity.serial() - date.serial() - 1) / (31 * self.months);
        while self.date(later + 1)? > date {
            later += 1;
        }
        Ok(later)
    }
}

impl Unfolding<'_> {
    /// With a coupon, the quote is the clean price for settlement. With none, it is the coupon rate at
    /// which a bond issued at settlement is worth par.
    pub(super) fn bond(&self, emit: Emit<'_>) -> Result<Shape, Error> {
        let settlement =
            self.calendar.add_business_days(self.index.today, self.convention.spot_lag)?;
        let coupons = Coupons {
            maturity: self.end_from(settlement)?,
            months: self.convention.frequency().months_and_days().0,
        };
        if coupons.maturity <= settlement {
            return Err(Fault::Ended.at(self.contract.curve));
        }
        let (settled, redeemed) =
            (self.paid_on(settlement), self.paid_on(self.payment(coupons.maturity)?));
        let (life, later_periods) =
            (redeemed.paid - settled.paid, coupons.periods_after(settlement)?);
        let current @ [last_coupon, next_coupon] = coupons.period(later_periods)?;
        let accrued = self.accrual(&coupons, current, [last_coupon, settlement])?;
        let to_accrue = self.accrual(&coupons, current, [settlement, next_coupon])?;

        let Some(coupon) = self.contract.coupon.map(|rate| 100.0 * rate) else {
            emit(self.paid_on(self.payment(next_coupon)?).with_accrual(to_accrue));
            self.each_coupon(&coupons, later_periods, &mut |flow, accrual| {
                emit(flow.with_accrual(accrual))
            })?;
            emit(settled.with_cash(1.0));
            emit(redeemed.with_cash(-1.0));
            return Ok(Shape { quoting: Quoting::rate(life), pillar: redeemed.paid });
        };
        let ex_date =
            self.calendar.add_business_days(next_coupon, -self.convention.ex_coupon_days)?;
        let is_ex_coupon = self.convention.ex_coupon_days > 0 && settlement >= ex_date;
        let coupons_left = later_periods + i32::from(!is_ex_coupon);
        self.each_coupon(&coupons, coupons_left, &mut |flow, accrual| {
            emit(flow.with_cash(coupon * accrual))
        })?;
        emit(redeemed.with_cash(100.0));
        emit(settled.with_accrual(1.0));
        let offset = coupon * if is_ex_coupon { to_accrue } else { -accrued };
        Ok(Shape {
            quoting: Quoting { offset, unit: -100.0 * life, ..Quoting::rate(life) },
            pillar: redeemed.paid,
        })
    }

    /// Shows `visit` the payment and the accrual of each of the last `count` coupons.
    fn each_coupon(
        &self,
        coupons: &Coupons,
        count: i32,
        visit: &mut dyn FnMut(Flow, f64),
    ) -> Result<(), Error> {
        for later_periods in (0..count).rev() {
            let period = coupons.period(later_periods)?;
            visit(self.paid_on(self.payment(period[1])?), self.accrual(coupons, period, period)?);
        }
        Ok(())
    }

    fn accrual(
        &self,
        coupons: &Coupons,
        period: [Date; 2],
        [start, end]: [Date; 2],
    ) -> Result<f64, Error> {
        let terms = DayCountTerms::new().with_coupon_period(period[0], period[1]);
        let terms = terms.with_calendar(self.calendar).with_maturity(coupons.maturity);
        self.convention.day_count().year_fraction_with(start, end, &terms)
    }

    fn payment(&self, due: Date) -> Result<Date, Error> {
        self.calendar.add_business_days(due, self.convention.payment_lag as i32)
    }

    fn paid_on(&self, date: Date) -> Flow {
        Flow::at(self.time(date), self.index.number)
    }
}
