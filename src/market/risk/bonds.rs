//! A bond's prices, yield and spread, for settlement.

use crate::curve::CurveView;
use crate::dates::Date;
use crate::error::{Error, ErrorKind, Rule, finite};
use crate::market::model::solved::Solved;
use crate::market::resolve::dated::time;
use crate::market::resolve::resolver::{Product, Resolver};
use crate::market::text::contract::{Contract, QuotedBy};
use crate::market::timing::conversion::Context;
use crate::market::timing::yields::{MOST_PAYMENTS, SETTLED};
use crate::math::exp::{MODERATE, exp_moderate, exp_one};
use crate::math::lanes::Lanes;
use crate::math::log::log;
use crate::vector::Backend;
use crate::vector::each::EachItem;

const MOST_STEPS: usize = 100;
const USABLE: core::ops::Range<f64> = 1e-300..1e300;

/// What a desk reads off a bond at a price. [`Market::bond`](crate::Market::bond) gives it. Prices are per 100, and rates are decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bond {
    /// The day that the prices are for.
    pub settlement: Date,
    /// The price without accrued interest.
    pub clean: f64,
    /// It is negative while the bond is ex-coupon.
    pub accrued: f64,
    /// What the buyer pays.
    pub dirty: f64,
    /// It compounds at the coupon's frequency, over unrolled coupon dates. In a Treasury's last period it is simple.
    pub yield_to_maturity: f64,
    /// Minus the dirty price's derivative to that yield, over the dirty price.
    pub modified_duration: f64,
    /// Its second derivative, over the dirty price.
    pub convexity: f64,
    /// What is added to the curve's zero rates, in the coupon's compounding, to give the price.
    pub z_spread: f64,
}

/// The buyer's payment, and then the bond's.
#[derive(Default)]
struct Payments {
    amounts: heapless::Vec<f64, { MOST_PAYMENTS + 1 }>,
    times: heapless::Vec<f64, { MOST_PAYMENTS + 1 }>,
}

impl Solved<'_> {
    /// `quote` is a clean price, unless the bond's text says that it is quoted otherwise.
    pub(crate) fn bond(&self, bond: &Contract<'_>, quote: Option<f64>) -> Result<Bond, Error> {
        let is_bill = bond.quoted_by == Some(QuotedBy::Discount);
        let held = Contract { notional: Some(100.0), side: None, ..*bond };
        let clean = match quote {
            Some(rate) if is_bill => {
                let timed = self.with_new_trade(&held, |resolver| {
                    self.prepared.timing().contract(resolver, &mut |_| {})
                })?;
                Some(timed.conversion.target(finite("the quote", rate)?, Context::default())[0])
            }
            price => price,
        };
        let coupon = if is_bill { Some(bond.coupon.unwrap_or(0.0)) } else { bond.coupon };
        let by_yield = Contract { quoted_by: Some(QuotedBy::Yield), coupon, ..held };
        self.with_new_trade(&held, |resolver| {
            if resolver.product == Product::Bond {
                Ok(())
            } else {
                Err(Rule::NoBond.at(bond.curve))
            }
        })?;
        self.with_new_trade(&by_yield, |resolver| {
            self.analyse(resolver, clean, bond.quoted_by == Some(QuotedBy::Yield))
        })
    }

    fn analyse(
        &self,
        resolver: &Resolver<'_>,
        quote: Option<f64>,
        is_yield: bool,
    ) -> Result<Bond, Error> {
        let mut payments = Payments::default();
        payments.amounts.extend([0.0]);
        payments.times.extend([0.0]);
        let timed = self.prepared.timing().contract(resolver, &mut |flow| {
            // A bond that has a yield has no more than there is room for.
            let _ = (payments.amounts.push(flow.amounts.cash), payments.times.push(flow.paid));
        })?;
        let terms = timed
            .conversion
            .yield_terms()
            .ok_or_else(|| Rule::Ended.at(resolver.contract.curve))?;
        let (settlement, accrued) =
            (Date::stored(timed.footprint.days[0]), 0.0 - timed.quoting.offset);
        payments.times[0] = time(self.prepared.today(), settlement);
        let curve = self.whole(resolver.discount.number as usize);
        let mut discounts = payments.times.clone();
        curve
            .discount_in_place(&mut discounts)
            .map_err(|error| Error { index: usize::MAX, ..error })?;

        let (own, paid) = (&payments.amounts[1..], &discounts[1..]);
        let (clean, dirty) = match quote.map(|quote| finite("the quote", quote)).transpose()? {
            Some(price) if !is_yield => (price, price + accrued),
            Some(rate) => with_clean(terms.price(own, rate)[0], accrued),
            None => with_clean(
                own.iter().zip(paid).map(|(amount, discount)| amount * discount).sum::<f64>()
                    / discounts[0],
                accrued,
            ),
        };
        let no_yield =
            || Rule::NoYield.error(ErrorKind::NoSolution, "").with_value(quote.unwrap_or(clean));
        let rate = match quote {
            Some(rate) if is_yield => Some(rate).filter(|_| dirty.is_finite()),
            _ => terms.rate(own, dirty).filter(|_| clean > 0.0),
        };
        let yield_to_maturity = rate.ok_or_else(no_yield)?;
        let [price, slope, bend] = terms.price(own, yield_to_maturity);
        let z_spread = z_spread(curve, &payments, &mut discounts, terms.period(), dirty);
        Ok(Bond {
            settlement,
            clean,
            accrued,
            dirty,
            yield_to_maturity,
            modified_duration: -slope / price,
            convexity: bend / price,
            z_spread: z_spread.ok_or_else(|| Error::of(ErrorKind::NoSpread, "price", clean))?,
        })
    }
}

fn with_clean(dirty: f64, accrued: f64) -> (f64, f64) {
    (dirty - accrued, dirty)
}

/// Writes the discount factor at each time, where its growth in a period has `shift` added to it.
struct Compounded<'a> {
    times: &'a [f64],
    growths: &'a [f64],
    shift: f64,
    period: f64,
    out: &'a mut [f64],
}

impl EachItem for Compounded<'_> {
    fn count(&self) -> usize {
        self.times.len()
    }

    #[inline(always)]
    fn one_vector<L: Lanes>(&mut self, at: usize) -> Option<()> {
        let lanes = at..at + L::WIDTH;
        let periods = L::load(self.times.get(lanes.clone())?) * L::splat(-1.0 / self.period);
        let growths = L::load(self.growths.get(lanes.clone())?) + L::splat(self.shift);
        let exponent = (periods * log(growths)).lesser(L::splat(MODERATE));
        exp_moderate(exponent.greater(L::splat(-MODERATE))).store(self.out.get_mut(lanes)?);
        Some(())
    }
}

/// Newton's steps on the logarithm of the price at settlement. `growths` is room for a number at each time.
fn z_spread(
    curve: &CurveView,
    payments: &Payments,
    growths: &mut [f64],
    period: f64,
    dirty: f64,
) -> Option<f64> {
    curve.zero_rate_batch(&payments.times, crate::Compounding::Continuous, growths).ok()?;
    growths.iter_mut().for_each(|rate| *rate = exp_one(*rate * period));
    let least = growths.iter().copied().fold(f64::MAX, f64::min);
    let (times, mut discounts, mut spread) = (&payments.times, payments.times.clone(), 0.0);
    for _ in 0..MOST_STEPS {
        let shift = spread * period;
        Backend::active().run(Compounded { times, growths, shift, period, out: &mut discounts });
        // Minus the derivative of a discount factor's logarithm to the spread.
        let slope_at = |read: usize| times[read] / (growths[read] + shift);
        let (at_settlement, early_slope) = (discounts[0], slope_at(0));
        let (mut value, mut slope) = (0.0, 0.0);
        for (read, amount) in payments.amounts.iter().enumerate().skip(1) {
            value += amount * discounts[read];
            slope += amount * discounts[read] * slope_at(read);
        }
        let ratio = Some(value / (at_settlement * dirty)).filter(|ratio| USABLE.contains(ratio))?;
        let step = log(ratio) / (slope / value - early_slope);
        // No growth may reach 0.
        spread += step.max(-0.5 * (least / period + spread));
        if !USABLE.contains(&(least + spread * period)) {
            return None;
        }
        if step.abs() <= SETTLED {
            return Some(spread);
        }
    }
    None
}
