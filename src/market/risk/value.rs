//! The value of some cash flows, and an instrument's quote.

use super::exchange::{ByPurse, Exchange, Purses};
use crate::error::{Error, ErrorKind, Rule};
use crate::flows::flow::{Emit, Flow, NO_CURVE, Sums};
use crate::flows::pricer::Pricer;
use crate::market::model::dealing::Dealing;
use crate::market::model::solved::Solved;
use crate::market::resolve::resolver::{Product, Purpose, Resolver};
use crate::market::text::contract::Contract;
use crate::market::text::currency::Currency;
use crate::market::timing::conversion::Context;
use crate::market::timing::yields::MOST_PAYMENTS;
use crate::math::slices::Numbers;
use core::cell::Cell;

/// Emits some flows.
pub(crate) type Flows<'a> = &'a dyn Fn(Emit<'_>) -> Result<(), Error>;

/// Takes times at which a result reads one curve's own `Y`, and its derivatives to that.
pub(crate) type VisitReads<'v> = &'v mut dyn FnMut(&[f64], &[f64]);

/// Cash flows that have a value and deltas.
pub(crate) trait Exposure {
    fn purses(&self) -> &Purses;

    /// Writes the value of each purse, in its own currency. It comes before the other calls.
    fn price(&mut self, solved: &Solved<'_>, values: &mut ByPurse) -> Result<(), Error>;

    /// It comes before `load`, which is given the same rates.
    fn weigh(&mut self, _rates: &ByPurse) {}

    /// Shows `visit` what the total reads of a curve, at these exchange rates.
    fn load(
        &self,
        solved: &Solved<'_>,
        curve: usize,
        rates: &ByPurse,
        visit: VisitReads<'_>,
    ) -> Result<(), Error>;
}

/// Flows that are priced as they are emitted.
pub(crate) struct Streamed<'a> {
    purses: &'a Purses,
    /// Emits those of one purse.
    flows: &'a dyn Fn(usize, Emit<'_>) -> Result<(), Error>,
    /// One bit for each curve.
    curves_read: u32,
}

impl<'a> Streamed<'a> {
    pub(crate) fn new(
        purses: &'a Purses,
        flows: &'a dyn Fn(usize, Emit<'_>) -> Result<(), Error>,
    ) -> Self {
        Streamed { purses, flows, curves_read: 0 }
    }
}

impl Exposure for Streamed<'_> {
    fn purses(&self) -> &Purses {
        self.purses
    }

    fn price(&mut self, solved: &Solved<'_>, values: &mut ByPurse) -> Result<(), Error> {
        let curves_read = Cell::new(0);
        for (purse, value) in values.iter_mut().enumerate().take(self.purses.count()) {
            *value = solved.value(&|emit: Emit<'_>| {
                (self.flows)(purse, &mut |flow| {
                    curves_read.set(curves_read.get() | flow.curves());
                    emit(flow);
                })
            })?;
        }
        self.curves_read = curves_read.get();
        Ok(())
    }

    fn load(
        &self,
        solved: &Solved<'_>,
        curve: usize,
        rates: &ByPurse,
        visit: VisitReads<'_>,
    ) -> Result<(), Error> {
        let is_moved = |other: u32| solved.prepared.moves(curve, other);
        let mut read = (0..solved.prepared.header.counts.curves)
            .filter(|other| self.curves_read >> other & 1 == 1);
        if !read.any(is_moved) {
            return Ok(());
        }
        (0..self.purses.count()).try_for_each(|purse| {
            let on_sums = Sums { value: rates.at(purse), annuity: 0.0 };
            let flows = |emit: Emit<'_>| (self.flows)(purse, emit);
            solved.with_pricer(|pricer| {
                pricer.load(flows, on_sums, is_moved, &mut |time, weight| visit(&[time], &[weight]))
            })
        })
    }
}

/// The currencies of one trade's flows.
#[derive(Clone, Copy)]
pub(crate) struct Denomination {
    /// That of its value.
    pub(crate) own: Option<Currency>,
    /// For a pair's trade, the pair's curve and the currency of the flows that it discounts.
    pub(crate) foreign: Option<(u32, Option<Currency>)>,
}

impl Denomination {
    #[inline]
    pub(crate) fn of(resolver: &Resolver<'_>) -> Denomination {
        let index = &resolver.own.definition.index;
        if index.is_pair() {
            return Denomination::of_pair(resolver.own.number, index.currency());
        }
        Denomination { own: index.currency(), foreign: None }
    }

    pub(crate) fn of_pair(number: u32, currency: Option<Currency>) -> Denomination {
        Denomination { own: Some(Currency::DOLLAR), foreign: Some((number, currency)) }
    }

    /// Opens its purses, and returns a function from a flow's discount curve to its purse.
    #[inline]
    pub(crate) fn sort_into(
        self,
        purses: &mut Purses,
    ) -> Result<impl Fn(u32) -> usize + use<>, Error> {
        let own = purses.of(self.own)?;
        let (pair, foreign) = match self.foreign {
            Some((pair, currency)) => (pair, purses.of(currency)?),
            None => (NO_CURVE, own),
        };
        Ok(move |discount: u32| if discount == pair { foreign } else { own })
    }

    /// Lends one trade's flows as an exposure, valued in `currency`.
    #[inline]
    pub(crate) fn with_exposure<T>(
        self,
        currency: Option<Currency>,
        flows: Flows<'_>,
        body: impl FnOnce(&mut dyn Exposure) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut purses = Purses::valued_in(currency);
        let purse_of = self.sort_into(&mut purses)?;
        let of_purse = |purse: usize, emit: Emit<'_>| match purses.count() {
            1 => flows(emit),
            _ => flows(&mut |flow: Flow| {
                if purse_of(flow.discount) == purse {
                    emit(flow);
                }
            }),
        };
        body(&mut Streamed::new(&purses, &of_purse))
    }
}

impl Solved<'_> {
    pub(crate) fn with_pricer<T>(&self, body: impl FnOnce(Pricer<'_>) -> T) -> T {
        body(Pricer(&|curve| (curve != NO_CURVE).then(|| self.whole(curve as usize))))
    }

    /// Lends a trade that is dealt today as an exposure, valued in its own currency.
    pub(crate) fn with_exposure<T>(
        &self,
        trade: &Contract<'_>,
        body: impl FnOnce(&mut dyn Exposure) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.with_new_trade(trade, |resolver| {
            let (denomination, timing) = (Denomination::of(resolver), self.prepared.timing());
            denomination.with_exposure(
                denomination.own,
                &|emit| timing.contract(resolver, emit).map(drop),
                body,
            )
        })
    }

    /// The value of each purse, and the rates that make a total of them.
    #[inline]
    pub(crate) fn price(&self, exposure: &mut dyn Exposure) -> Result<(ByPurse, Exchange), Error> {
        let mut values = [0.0; _];
        exposure.price(self, &mut values)?;
        Ok((values, Exchange::new(self, exposure.purses())?))
    }

    pub(crate) fn total(&self, exposure: &mut dyn Exposure) -> Result<f64, Error> {
        let (values, exchange) = self.price(exposure)?;
        finite_value(exchange.total(&values))
    }

    pub(crate) fn quote(&self, contract: &Contract<'_>) -> Result<f64, Error> {
        let dealing = Dealing::on(self.prepared.today());
        self.prepared
            .with_resolver(contract, Purpose::Quote, dealing, |resolver| self.quote_of(resolver))
    }

    fn quote_of(&self, resolver: &Resolver<'_>) -> Result<f64, Error> {
        let (own, timing) = (resolver.own, self.prepared.timing());
        let spot = self.prepared.spot_of(own.number).filter(|_| own.definition.index.is_pair());
        let spot = spot.map(|spot| self.solution.quotes[spot]);
        if resolver.product == Product::SpotRate {
            return spot.ok_or_else(|| Rule::NoSpot.at(own.definition.name()));
        }
        let (mut payments, dollar_curve) =
            (heapless::Vec::<f64, { MOST_PAYMENTS + 1 }>::new(), resolver.dollar_leg());
        let flows = |emit: Emit<'_>| {
            timing.contract(resolver, &mut |flow| {
                // Only a yield needs these, and a bond that has one has no more.
                let _ = payments.push(flow.amounts.cash);
                if Some(flow.discount) != dollar_curve {
                    emit(flow);
                }
            })
        };
        let (mut sums, timed) = self.with_pricer(|pricer| pricer.sums(flows))?;
        if sums.annuity == 0.0 && sums.value == 0.0 {
            return Err(Rule::Ended.at(resolver.contract.curve));
        }
        if let Some(curve) = dollar_curve {
            sums.value += self.dollar_leg(resolver, curve)?;
        }
        let context = Context {
            payments: payments.get(1..).unwrap_or_default(),
            accrued: -timed.quoting.offset,
            spot: spot.unwrap_or(f64::NAN),
        };
        let quote = timed.conversion.quote(timed.quoting.quote(sums), context);
        if quote.is_finite() {
            return Ok(quote);
        }
        Err(self.why_not_finite(&|emit| timing.contract(resolver, emit).map(drop), "the quote"))
    }

    /// The value of a cross-currency quote's dollar leg, in the other currency, if the notionals are equal at spot.
    fn dollar_leg(&self, resolver: &Resolver<'_>, curve: u32) -> Result<f64, Error> {
        let only_dollars = |emit: Emit<'_>| {
            let mut pick = |flow: Flow| {
                if flow.discount == curve {
                    emit(flow);
                }
            };
            self.prepared.timing().contract(resolver, &mut pick).map(drop)
        };
        let at_spot = |curve: u32| {
            Ok::<_, Error>(self.whole(curve as usize).discount(resolver.time_of_spot()?))
        };
        Ok(self.value(&only_dollars)? / at_spot(curve)? * at_spot(resolver.own.number)?)
    }

    /// The value of flows that are all in one currency.
    pub(crate) fn value(&self, flows: Flows<'_>) -> Result<f64, Error> {
        let (sums, ()) = self.with_pricer(|pricer| pricer.sums(flows))?;
        if sums.value.is_finite() {
            Ok(sums.value)
        } else {
            Err(self.why_not_finite(flows, "the value"))
        }
    }

    #[cold]
    fn why_not_finite(&self, flows: Flows<'_>, what: &str) -> Error {
        let mut cause = Ok(());
        let outcome = flows(&mut |flow| {
            for (curve, time) in flow.reads().into_iter().filter(|(curve, _)| *curve != NO_CURVE) {
                cause = cause.and_then(|()| self.whole(curve as usize).check_time(time));
            }
        });
        outcome.and(cause).err().unwrap_or_else(|| Error::new(ErrorKind::Overflow, what))
    }
}

pub(crate) fn finite_value(value: f64) -> Result<f64, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::new(ErrorKind::Overflow, "the value")) }
}
