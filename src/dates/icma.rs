//! ACT/ACT ICMA. Each regular coupon period counts for its months over 12, and a day for its share of
//! the period that it is in. A stub lies in *notional* periods, which continue the regular ones.

use super::date::Date;
use super::tenor::{MonthEnd, Tenor};
use crate::error::{Error, Rule};

/// The years from `start` to `end`, given one regular period.
pub(super) fn years(start: Date, end: Date, [first, second]: [Date; 2]) -> Result<f64, Error> {
    let months = (24 * (second.serial() - first.serial()) + 365).div_euclid(730);
    if months < 1 {
        return Err(Error::unsupported(Rule::CouponPeriodLength));
    }
    if end < start {
        return years(end, start, [first, second]).map(|years| -years);
    }
    let on_month_ends = first == first.month_end() && second == second.month_end();
    let month_end = if on_month_ends { MonthEnd::Keep } else { MonthEnd::Ignore };
    // A date that a short month cut back, as from 30 August to 28 February, does not give the day.
    let day = |date: Date| date.year_month_day().2;
    let was_cut = |date: Date, other: Date| date == date.month_end() && day(date) < day(other);
    let notional = |index: i32| {
        let from_first = if index < 0 { !was_cut(first, second) } else { was_cut(second, first) };
        let (anchor, steps) = if from_first { (first, index) } else { (second, index - 1) };
        match index {
            0 => Ok(first),
            1 => Ok(second),
            _ => anchor.add_tenor(Tenor::Months(months * steps), month_end),
        }
    };
    Ok(periods(start, end, &notional)? * (f64::from(months) / 12.0))
}

/// The number of periods from `start` to `end`, which is no earlier. `notional` gives increasing dates
/// for all whole numbers, and that for 0 is not far away.
pub(super) fn periods(
    start: Date,
    end: Date,
    notional: &dyn Fn(i32) -> Result<Date, Error>,
) -> Result<f64, Error> {
    let mut index = 0;
    while notional(index)? > start {
        index -= 1;
    }
    let (mut from, mut periods) = (notional(index)?, 0.0);
    while from < end {
        index += 1;
        let to = notional(index)?;
        let days_inside = to.min(end).serial() - from.max(start).serial();
        if days_inside > 0 {
            periods += f64::from(days_inside) / f64::from(to.serial() - from.serial());
        }
        from = to;
    }
    Ok(periods)
}
