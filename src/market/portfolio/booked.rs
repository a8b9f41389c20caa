//! A portfolio's trades one by one, from their text. This needs no netting, and so works on any later day.

use super::layout::Ledger;
use super::text::Blotter;
use crate::dates::Date;
use crate::error::{Certain, Error, Rule};
use crate::flows::flow::Emit;
use crate::market::model::dealing::{CurveTerms, Dealing};
use crate::market::model::layout::Prepared;
use crate::market::model::solved::Solved;
use crate::market::resolve::resolver::Resolver;
use crate::market::risk::exchange::{Exchange, Purses};
use crate::market::risk::value::{Denomination, Exposure, Streamed, finite_value};
use crate::market::text::contract::Contract;
use crate::market::text::read::take_line;
use crate::market::timing::accrued::{Accrued, Fixings, Timing};
use crate::math::slices::{Numbers, Parts};
use crate::words::Number;
use core::cell::Cell;
use core::fmt::{self, Display, Formatter};

/// Trades, and when and on what terms they were dealt.
#[derive(Clone, Copy)]
pub(crate) struct Booked<'a> {
    pub(crate) blotter: Blotter<'a>,
    pub(crate) dealt: Date,
    pub(crate) terms: &'a [CurveTerms],
    pub(crate) purses: Purses,
}

impl<'a> Ledger<'a> {
    pub(crate) fn booked(&self) -> Result<Booked<'a>, Error> {
        let bytes = bytemuck::cast_slice(self.text).part(..self.header.counts.text as usize);
        let blotter = Blotter::new(core::str::from_utf8(bytes).certain())?;
        Ok(Booked {
            blotter,
            dealt: Date::stored(self.header.dealt),
            terms: self.curve_terms,
            purses: self.header.purses,
        })
    }
}

impl Booked<'_> {
    /// Shows `visit` each trade, for what it pays after a day.
    #[inline]
    pub(crate) fn each(
        &self,
        solved: &Solved<'_>,
        paid_after: Date,
        mut visit: impl FnMut(&Resolver<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if paid_after < self.dealt {
            return Err(Rule::BeforeDealt.showing(self.dealt));
        }
        let dealing = Dealing { day: self.dealt, paid_after, terms: self.terms };
        self.blotter.each(|trade| solved.with_trade(trade, dealing, &mut visit))
    }

    /// Gives a function from the discount curve of a trade's flow to its purse.
    pub(crate) fn purse_of(
        &self,
        resolver: &Resolver<'_>,
    ) -> Result<impl Fn(u32) -> usize + use<>, Error> {
        let mut purses = self.purses;
        let purse_of = Denomination::of(resolver).sort_into(&mut purses)?;
        if purses.count() == self.purses.count() {
            Ok(purse_of)
        } else {
            Err(Rule::OtherCurrency.at(resolver.contract.curve))
        }
    }

    #[inline(never)]
    pub(crate) fn with_exposure<T>(
        &self,
        solved: &Solved<'_>,
        body: impl FnOnce(&mut dyn Exposure) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let fixings = Remembering::new(&solved.prepared);
        let flows = |purse: usize, emit: Emit<'_>| {
            self.each(solved, solved.prepared.today(), |resolver| {
                let purse_of = self.purse_of(resolver)?;
                let mut pick = |flow: crate::flows::flow::Flow| {
                    if purse_of(flow.discount) == purse {
                        emit(flow);
                    }
                };
                fixings.timing().contract(resolver, &mut pick).map(drop)
            })
        };
        body(&mut Streamed::new(&self.purses, &flows))
    }

    /// Shows `visit` each trade's value, in the portfolio's currency.
    #[inline(never)]
    pub(crate) fn values(
        &self,
        solved: &Solved<'_>,
        visit: &mut dyn FnMut(f64),
    ) -> Result<(), Error> {
        let (fixings, exchange) =
            (Remembering::new(&solved.prepared), Exchange::new(solved, &self.purses)?);
        self.each(solved, solved.prepared.today(), |resolver| {
            let purse_of = self.purse_of(resolver)?;
            let converted = |emit: Emit<'_>| {
                fixings
                    .timing()
                    .contract(resolver, &mut |flow| {
                        emit(flow.times(exchange.rates.at(purse_of(flow.discount))))
                    })
                    .map(drop)
            };
            finite_value(solved.value(&converted)?).map(&mut *visit)
        })
    }

    /// The rate at which a line's cross-currency swap exchanges its notionals, unless the line gives that.
    fn missing_fx(&self, line: &str) -> Option<f64> {
        let trade = Contract::parse(line)
            .ok()
            .filter(|trade| trade.basis.is_some() && trade.fx.is_none())?;
        let is_its_pair = |terms: &&CurveTerms| {
            terms
                .name
                .split(|byte| *byte == 0)
                .next()
                .is_some_and(|name| name.eq_ignore_ascii_case(trade.curve.as_bytes()))
        };
        self.terms.iter().find(is_its_pair).map(|terms| terms.spot).filter(|spot| !spot.is_nan())
    }
}

impl Display for Booked<'_> {
    /// The text as it was given, with all that it left to the day of dealing.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.blotter.dealt.is_none() {
            writeln!(f, "dealt {}", self.dealt)?;
        }
        if let Some(currency) = self.purses.currency(0).filter(|_| self.blotter.currency.is_none())
        {
            writeln!(f, "currency {currency}")?;
        }
        let mut rest = self.blotter.text.trim_start_matches('\u{feff}');
        if self.terms.iter().all(|terms| terms.spot.is_nan()) {
            return f.write_str(rest);
        }
        while let Some((line, words)) = take_line(&mut rest) {
            match self.missing_fx(words) {
                Some(rate) => write!(
                    f,
                    "{} fx={}{}",
                    words.trim_end(),
                    Number(rate),
                    &line[words.trim_end().len()..]
                )?,
                None => f.write_str(line)?,
            }
        }
        Ok(())
    }
}

/// A year of starts, and more, without two in one slot.
const SLOTS: usize = 384;

/// A market's fixings, with what they have compounded to over the periods that were last asked for. Seasoned swaps share few starts.
pub(crate) struct Remembering<'a> {
    prepared: &'a Prepared<'a>,
    slots: [Cell<Remembered>; SLOTS],
}

#[derive(Clone, Copy, Default)]
struct Remembered {
    /// The curve, and the serial numbers of the period.
    key: [i32; 3],
    until: i32,
    interest: f64,
}

impl<'a> Remembering<'a> {
    #[inline(always)]
    pub(crate) fn new(prepared: &'a Prepared<'a>) -> Self {
        Remembering {
            prepared,
            slots: [const { Cell::new(Remembered { key: [0; 3], until: 0, interest: 0.0 }) };
                SLOTS],
        }
    }

    pub(crate) fn timing(&self) -> Timing<'_> {
        Timing { today: self.prepared.today(), fixings: self }
    }
}

impl Fixings for Remembering<'_> {
    fn fixing(&self, curve: u32, age: usize) -> Option<f64> {
        self.prepared.fixing(curve, age)
    }

    fn remembered(
        &self,
        curve: u32,
        [start, end]: [Date; 2],
        compound: &dyn Fn() -> Result<Accrued, Error>,
    ) -> Result<Accrued, Error> {
        // Compounding stops at the first business day from today on, so any end that is well after today gives the same.
        let end = end.serial().min(self.prepared.today().serial() + LONGEST_CLOSURE);
        let (key, slot) = (
            [curve as i32, start.serial(), end],
            &self.slots[(start.serial() as usize + 97 * curve as usize) % SLOTS],
        );
        if slot.get().key == key {
            return Ok(Accrued {
                interest: slot.get().interest,
                until: Date::stored(slot.get().until),
            });
        }
        let accrued = compound()?;
        if accrued.until.serial() < end || end < self.prepared.today().serial() + LONGEST_CLOSURE {
            slot.set(Remembered { key, until: accrued.until.serial(), interest: accrued.interest });
        }
        Ok(accrued)
    }
}

/// In days. It is a guess, on which only speed depends.
const LONGEST_CLOSURE: i32 = 7;
