//! Finding a contract's curves in a market, for a contract that may have been dealt on an earlier day.

use super::layout::Prepared;
use super::solved::Solved;
use crate::dates::Date;
use crate::error::{Error, NAME_SIZE, Rule};
use crate::flows::flow::NO_CURVE;
use crate::market::conventions::convention::Convention;
use crate::market::conventions::definition::{Definition, find_curve};
use crate::market::resolve::dated::Underlying;
use crate::market::resolve::resolver::{Curves, Purpose, Resolver};
use crate::market::text::contract::{Contract, Term};
use crate::market::text::line::CurveLine;
use crate::math::slices::Parts;
use crate::options::Options;
use bytemuck::{Pod, Zeroable};

/// What a trade takes from a curve for good, on the day that it is dealt.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct CurveTerms {
    pub(crate) name: [u8; NAME_SIZE],
    pub(crate) convention: Convention,
    /// A pair's spot rate; otherwise NaN.
    pub(crate) spot: f64,
}

/// When a contract was dealt, and on what terms.
#[derive(Clone, Copy)]
pub(crate) struct Dealing<'a> {
    pub(crate) day: Date,
    /// Only what is paid after this day is wanted.
    pub(crate) paid_after: Date,
    /// A curve that is not among these has the market's.
    pub(crate) terms: &'a [CurveTerms],
}

impl Dealing<'_> {
    pub(crate) fn on(day: Date) -> Self {
        Dealing { day, paid_after: day, terms: &[] }
    }

    pub(crate) fn terms_of(&self, definition: &Definition) -> Option<&CurveTerms> {
        self.terms.iter().find(|terms| terms.name == definition.name)
    }

    /// Puts a curve back on those terms, in `room`.
    #[inline]
    fn restore<'r>(
        &self,
        curve: Underlying<'r>,
        room: &'r mut Option<Definition>,
    ) -> Underlying<'r> {
        let Some(terms) = self.terms_of(curve.definition) else { return curve };
        let definition = room.insert(*curve.definition);
        definition.convention = terms.convention;
        Underlying { definition, ..curve }
    }
}

impl<'a> Prepared<'a> {
    pub(crate) fn underlying(&self, number: usize) -> Underlying<'a> {
        let closures = self.closures.part(self.extents[number].closures.range()).first();
        Underlying { number: number as u32, definition: &self.definitions[number], closures }
    }

    fn quoted(&self, name: &str) -> Result<Underlying<'a>, Error> {
        Ok(self.underlying(find_curve(self.definitions, name)?))
    }

    /// A name that need have no quotes, because it gives only conventions. A built-in one that the market lacks is made in `room`.
    fn named<'r>(
        &self,
        name: &str,
        room: &'r mut Option<Definition>,
    ) -> Result<Underlying<'r>, Error>
    where
        'a: 'r,
    {
        if let Some(number) =
            self.definitions.iter().position(|definition| definition.is_named(name))
        {
            return Ok(self.underlying(number));
        }
        let definition = Definition::new(&CurveLine::new(name, Options::default()), 0)
            .map_err(|_| Rule::NoCurve.at(name))?;
        Ok(Underlying { number: NO_CURVE, definition: room.insert(definition), closures: None })
    }

    #[inline]
    pub(crate) fn with_resolver<T>(
        &self,
        contract: &Contract<'_>,
        purpose: Purpose,
        dealing: Dealing<'_>,
        body: impl FnOnce(&Resolver<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut for_name, mut for_own, mut for_other) = (None, None, None);
        let (own, discount) = match contract.discount {
            None if contract.term == Term::Spot && purpose != Purpose::Trade => {
                let own = self.named(contract.curve, &mut for_name)?;
                (own, own)
            }
            None => {
                let own = self.quoted(contract.curve)?;
                (own, self.underlying(own.definition.discount as usize))
            }
            Some(name) => {
                let discount = self.quoted(name)?;
                (
                    Underlying {
                        number: discount.number,
                        ..self.named(contract.curve, &mut for_name)?
                    },
                    discount,
                )
            }
        };
        let other = match contract.basis {
            Some(name) => Some(dealing.restore(self.quoted(name)?, &mut for_other)),
            None => None,
        };
        let curves = Curves { own: dealing.restore(own, &mut for_own), other, discount };
        body(&Resolver::new(contract, curves, [dealing.day, dealing.paid_after], purpose)?)
    }
}

impl Solved<'_> {
    #[inline]
    pub(crate) fn with_trade<T>(
        &self,
        trade: &Contract<'_>,
        dealing: Dealing<'_>,
        body: impl FnOnce(&Resolver<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let completed;
        let trade = match self.exchange_rate_for(trade, dealing) {
            Some(rate) => {
                completed = trade.with_fx(rate);
                &completed
            }
            None => trade,
        };
        self.prepared.with_resolver(trade, Purpose::Trade, dealing, body)
    }

    /// The same, for one that is dealt today.
    pub(crate) fn with_new_trade<T>(
        &self,
        trade: &Contract<'_>,
        body: impl FnOnce(&Resolver<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.with_trade(trade, Dealing::on(self.prepared.today()), body)
    }

    /// A cross-currency swap with no `fx=` exchanges its notionals at the spot rate of the day that it is dealt.
    #[inline]
    fn exchange_rate_for(&self, trade: &Contract<'_>, dealing: Dealing<'_>) -> Option<f64> {
        trade.basis.filter(|_| trade.fx.is_none())?;
        let pair = find_curve(self.prepared.definitions, trade.curve).ok()?;
        let now = self.solution.quotes[self.prepared.spot_of(pair as u32)?];
        let then = dealing.terms_of(&self.prepared.definitions[pair]).map(|terms| terms.spot);
        Some(then.filter(|spot| !spot.is_nan()).unwrap_or(now))
    }
}
