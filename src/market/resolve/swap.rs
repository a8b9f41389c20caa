//! A swap's cash flows: a fixed leg against an index, or one index against another.

use super::dated::{DatedFlow, Interest, Leg, Observation, Resolved, TakeFlows, Underlying, years};
use super::notionals::Outstanding;
use super::resolver::{LegDates, Resolver};
use crate::dates::business_days::BusinessDays;
use crate::dates::{Date, DayCount};
use crate::error::{Certain, Error, Rule};
use crate::market::conventions::index::Cycle;
use crate::market::text::contract::SpreadOn;
use crate::market::timing::conversion::Conversion;
use crate::math::slices::Parts;
use crate::options::PillarAt;

/// One leg. The first of a swap's legs is the one that has its rate.
#[derive(Clone, Copy)]
struct LegTerms<'a> {
    frequency: Cycle,
    day_count: DayCount,
    /// Its notional for each unit of the swap's. It is positive if the leg is received along with the swap's rate.
    share: f64,
    rate: Option<f64>,
    index: Option<Underlying<'a>>,
}

/// The legs that share one set of periods, and the next of those to be paid.
struct Strip<'c, 'a> {
    legs: &'c [LegTerms<'a>],
    dates: LegDates<'c, 'a>,
    outstanding: Outstanding<'c, 'a>,
    first_start: Date,
    next: Option<([Date; 2], Date)>,
}

impl Strip<'_, '_> {
    /// Moves on to the next period that is paid after a date.
    #[inline]
    fn advance(&mut self, after: Date) -> Result<(), Error> {
        while let Some(period) = self.dates.next_period()? {
            let payment = self.dates.payment(period[1])?;
            if payment > after {
                self.next = Some((period, payment));
                return Ok(());
            }
        }
        self.next = None;
        Ok(())
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn swap(&self, flows: &mut impl TakeFlows) -> Result<Resolved, Error> {
        let (start, legs) = (self.start()?, self.legs()?);
        let mut strips = heapless::Vec::<Strip<'_, 'a>, 3>::new();
        let mut rest = &legs[..];
        while let [first, ..] = rest {
            let count = rest.iter().take_while(|leg| leg.frequency == first.frequency).count();
            let alike;
            (alike, rest) = rest.cut(count);
            let dates = self.dates(start, first.frequency)?;
            let outstanding = self.outstanding(start, legs.first().certain_or(first).frequency)?;
            let mut strip =
                Strip { legs: alike, first_start: dates.start(), dates, outstanding, next: None };
            strip.advance(self.paid_after)?;
            strips.push(strip).certain();
        }
        let first = strips.first().ok_or_else(|| Rule::Ended.at(self.contract.curve))?;
        let resolved = self.swap_resolved(first)?;
        self.exchange(-1.0, first.first_start, flows)?;
        let mut last_exchange = self.dollar_leg().map(|_| first.dates.maturity());
        // The legs go side by side, so that what is paid on one day comes together.
        while let Some((strip, (period, payment))) = strips
            .iter_mut()
            .filter_map(|strip| strip.next.map(|next| (strip, next)))
            .min_by_key(|(_, (_, payment))| *payment)
        {
            if let Some(date) = last_exchange.take_if(|date| *date < payment) {
                self.exchange(1.0, date, flows)?;
            }
            let notional = strip.outstanding.from(period[0])?;
            for leg in strip.legs {
                flows.take(&self.coupon(leg, strip, notional, period, payment)?)?;
            }
            strip.advance(self.paid_after)?;
        }
        last_exchange.map_or(Ok(()), |date| self.exchange(1.0, date, flows)).map(|()| resolved)
    }

    fn swap_resolved(&self, strip: &Strip<'_, 'a>) -> Result<Resolved, Error> {
        let (start, end) = (strip.first_start, strip.dates.maturity());
        let pillar = match self.own.definition.pillar_at() {
            PillarAt::Payment => strip.dates.payment(end)?,
            _ => end,
        };
        let conversion = match self.interest() {
            Interest::Annual => {
                Conversion::annual(strip.dates.accrual(self.convention.day_count(), [start, end])?)
            }
            _ => Conversion::NONE,
        };
        Ok(Resolved { conversion, ..Resolved::at_par(start, pillar) })
    }

    fn legs(&self) -> Result<heapless::Vec<LegTerms<'a>, 3>, Error> {
        let (own, rate) = (self.own, self.rate()?);
        let fixed = LegTerms {
            frequency: self.convention.frequency,
            day_count: self.convention.day_count(),
            share: 1.0,
            rate,
            index: None,
        };
        let Some(other) = self.other else {
            let spread = self.contract.spread.unwrap_or(0.0);
            return Ok([fixed, LegTerms { rate: Some(spread), ..self.floating(own, -1.0) }].into());
        };
        if other.number == own.number
            || other.definition.index.is_of_bonds()
            || other.definition.index.is_pair()
        {
            return Err(Rule::BadBasis.at(other.definition.name()));
        }
        if own.definition.index.is_foreign_to(&other.definition.index) {
            let rule =
                if own.definition.index.is_pair() { Rule::PairIndex } else { Rule::BasisCurrency };
            return Err(rule.at(other.definition.name()));
        }
        if own.definition.index.is_pair() {
            let dollars = self.floating(self.discount, -self.dollars_per_unit()?);
            return Ok([LegTerms { rate, ..self.floating(other, 1.0) }, dollars].into());
        }
        let [with_spread, flat] = match self.contract.spread_on {
            Some(SpreadOn::Fixed) => {
                return Ok([fixed, self.floating(own, 1.0), self.floating(other, -1.0)].into());
            }
            None => [own, other],
            Some(SpreadOn::Index(name)) if own.definition.is_named(name) => [own, other],
            Some(SpreadOn::Index(name)) if other.definition.is_named(name) => [other, own],
            Some(SpreadOn::Index(name)) => return Err(Rule::BadSpreadOn.at(name)),
        };
        let day_count = self.floating_day_count(&with_spread);
        Ok([
            LegTerms { rate, day_count, ..self.floating(with_spread, 1.0) },
            self.floating(flat, -1.0),
        ]
        .into())
    }

    /// A leg with no spread.
    fn floating(&self, underlying: Underlying<'a>, share: f64) -> LegTerms<'a> {
        let index = &underlying.definition.index;
        LegTerms {
            frequency: self.floating_frequency(&underlying),
            day_count: index.day_count(),
            share,
            rate: Some(0.0),
            index: Some(underlying),
        }
    }

    /// An overnight leg has the periods of its own curve's swaps, unless this swap is given others.
    fn floating_frequency(&self, underlying: &Underlying<'a>) -> Cycle {
        if !underlying.definition.index.is_overnight() {
            return underlying.definition.index.tenor;
        }
        let is_given_for_overnight =
            self.convention.is_frequency_given() && self.own.definition.index.is_overnight();
        if is_given_for_overnight
            || self.own.definition.index.is_pair()
            || self.contract.conventions.frequency.is_some()
        {
            return self.convention.frequency;
        }
        underlying.definition.convention.frequency
    }

    #[inline(always)]
    fn coupon(
        &self,
        leg: &LegTerms<'a>,
        strip: &Strip<'_, 'a>,
        notional: f64,
        period: [Date; 2],
        payment: Date,
    ) -> Result<DatedFlow<'a>, Error> {
        let accrual = strip.dates.accrual(leg.day_count, period)?;
        let flow = DatedFlow {
            notional: leg.share * notional,
            accrual,
            rate: leg.rate,
            interest: self.interest(),
            ..self.flow(period, payment)
        };
        let Some(index) = leg.index else { return Ok(flow) };
        let flow = match self.dollar_leg() {
            Some(dollars) => self.in_currency(index.number == dollars, flow),
            None => flow,
        };
        let observation = if self.convention.observation_shift > 0
            && index.definition.index.is_overnight()
        {
            self.observe_earlier(index, period, leg.day_count)?
        } else {
            let is_only_period = period == [strip.first_start, strip.dates.maturity()];
            self.observe(index, period, accrual, is_only_period && index.number == self.own.number)?
        };
        Ok(DatedFlow { leg: Leg::Floating, observation: Some(observation), ..flow })
    }

    fn observe_earlier(
        &self,
        index: Underlying<'a>,
        [start, end]: [Date; 2],
        day_count: DayCount,
    ) -> Result<Observation<'a>, Error> {
        let (calendar, shift) = (index.fixing_calendar(), self.convention.observation_shift);
        let period =
            [calendar.add_business_days(start, -shift)?, calendar.add_business_days(end, -shift)?];
        self.observe(index, period, years(day_count, &calendar, period)?, false)
    }
}
