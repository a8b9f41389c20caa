//! An instrument or a trade, as the typed twin of its text.

use super::values::number;
use crate::bootstrap::{Instrument, InstrumentKind};
use crate::dates::{Date, DayCount, MonthEnd, Roll, Stub, Tenor};
use crate::error::{Certain, Error, Rule};
use crate::flows::quoting::QuoteKind;
use crate::options::setters;
use crate::words::choices;

/// What an instrument is, and when it ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Term<'a> {
    /// `5Y`: a swap or a bond that ends a tenor after its start.
    Tenor(Tenor),
    /// `2030-09-17`: one that ends on a date.
    Until(Date),
    /// `ON`: the overnight rate from today.
    Overnight,
    /// `3x9`: a FRA, from and to so many months after spot.
    Fra(u32, u32),
    /// `Z25`: a future, by its code.
    Future(&'a str),
    /// Your own periods, in years from today on ACT/365F. The instrument's own quote is not used.
    Periods(Instrument<'a>),
    /// `TN`: one business day, from the next business day.
    TomorrowNext,
    /// `SN`: one business day, from spot.
    SpotNext,
    /// `spot`: a currency pair's spot rate.
    Spot,
}

/// What a bond's quote is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QuotedBy {
    /// Its clean price, per 100.
    Price,
    /// Its [yield to maturity](crate::Bond::yield_to_maturity).
    Yield,
    /// A bill's discount rate, on ACT/360.
    Discount,
}
choices!(QuotedBy, "quote": Price "price", Yield "yield", Discount "discount");

/// When a swap starts, if not at spot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// A tenor after spot.
    After(Tenor),
    /// A date, which may be past.
    On(Date),
    /// `H27`: the third Wednesday of this year and month, for a swap whose every date is a third Wednesday. A year
    /// under 10 is a last digit, as in [`Date::from_futures_code`].
    Imm(i32, u32),
}

/// Which way round a trade is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// It receives its `rate`, as with a positive notional.
    Receive,
    /// The reverse.
    Pay,
    /// It holds the bond or the future, as with a positive notional.
    Buy,
    /// The reverse.
    Sell,
}
choices!(Side, "side": Receive "receive", Pay "pay", Buy "buy", Sell "sell");

/// Where a basis swap's quote is added.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SpreadOn<'a> {
    /// On a fixed leg, so that the quote is the par rate of the `basis` index's swap less that of this one's.
    Fixed,
    /// On the leg of the index that has this name.
    Index(&'a str),
}

/// A notional for each of a swap's fixed periods from its start, past ones too.
#[derive(Clone, Copy, Debug)]
pub struct Notionals<'a> {
    /// One of these two is empty.
    numbers: &'a [f64],
    text: &'a str,
}

impl<'a> Notionals<'a> {
    /// These notionals.
    pub fn new(notionals: &'a [f64]) -> Self {
        Notionals { numbers: notionals, text: "" }
    }

    /// Reads numbers with `/` between them.
    pub(super) fn parse(text: &'a str) -> Result<Self, Error> {
        if text.split(['/']).any(|word| number(word).is_err()) {
            return Err(Rule::BadNotional.at(text));
        }
        Ok(Notionals { numbers: &[], text })
    }

    /// Each notional, in order.
    pub fn iter(mut self) -> impl Iterator<Item = f64> + 'a {
        core::iter::from_fn(move || self.take_first())
    }

    pub(crate) fn take_first(&mut self) -> Option<f64> {
        if self.text.is_empty() {
            return self.numbers.split_off_first().copied();
        }
        let first;
        (first, self.text) = self.text.split_once(['/']).unwrap_or((self.text, ""));
        Some(number(first).certain_or(f64::NAN))
    }
}

impl PartialEq for Notionals<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

/// What differs from the built-in conventions, for one instrument or a whole curve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Conventions<'a> {
    /// A calendar's name, or several with `+` between.
    pub calendar: Option<&'a str>,
    /// The business days from today to spot, or to a bond's settlement.
    pub spot_lag: Option<u32>,
    /// The business days from a period's end to its payment.
    pub payment_lag: Option<u32>,
    /// The fixed leg's periods, and an overnight leg's.
    pub frequency: Option<Tenor>,
    /// That on which the quote accrues.
    pub day_count: Option<DayCount>,
    /// The end-of-month rule. By default it applies to a swap that starts on a month's last business day.
    pub month_end: Option<MonthEnd>,
    /// What becomes of a date that is not a business day.
    pub roll: Option<Roll>,
    /// Where a swap's irregular period goes.
    pub stub: Option<Stub>,
    /// An overnight leg reads the period that is so many business days earlier, with that period's own weights.
    pub observation_shift: Option<u32>,
    /// A bond that settles this many business days before a coupon, or fewer, goes without it.
    pub ex_coupon: Option<u32>,
}

/// An instrument in a market's terms. With a rate and a notional, it is a trade.
///
/// Each field after the first two is the key of the same name in the text, which [`parse`](Self::parse) reads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contract<'a> {
    /// The curve that it is on.
    pub curve: &'a str,
    /// What it is.
    pub term: Term<'a>,
    /// When a swap starts.
    pub start: Option<Start>,
    /// A `Deposit` or a `Fra`, where the term alone would make it a `Swap`.
    pub kind: Option<InstrumentKind>,
    /// For a basis swap, the other index.
    pub basis: Option<&'a str>,
    /// Where a basis swap's quote is added. By default that is this curve's leg.
    pub spread_on: Option<SpreadOn<'a>>,
    /// For a bond at a price, its coupon rate.
    pub coupon: Option<f64>,
    /// The day from which a bond's interest runs, if its first period is not regular.
    pub issue: Option<Date>,
    /// The date of its first coupon, if that is not the next regular date after its issue.
    pub first_coupon: Option<Date>,
    /// What a bond's quote is. Its key is `quote`.
    pub quoted_by: Option<QuotedBy>,
    /// The curve that a bond is valued on, in place of its own.
    pub discount: Option<&'a str>,
    /// The rate at which a cross-currency swap exchanges its notionals. By default it is spot on the day of dealing.
    pub fx: Option<f64>,
    /// The months of an overnight future: 1, or by default 3.
    pub months: Option<u32>,
    /// What is taken off a future's rate.
    pub convexity: Option<f64>,
    /// On a curve fitted by least squares, what this quote's error is multiplied by.
    pub weight: Option<f64>,
    /// A trade's fixed rate or spread.
    pub rate: Option<f64>,
    /// A trade's notional. If it is positive, the trade receives the fixed rate or holds the bond.
    pub notional: Option<f64>,
    /// In place of that, the notionals of an amortising swap. Their text is as in `notional=1e8/8e7/5e7`.
    pub notionals: Option<Notionals<'a>>,
    /// What a trade adds to its floating rate. It is not compounded.
    pub spread: Option<f64>,
    /// Which way round a trade is, in place of its notional's sign.
    pub side: Option<Side>,
    /// A trade's name, which is one word.
    pub id: Option<&'a str>,
    /// Its own conventions.
    pub conventions: Conventions<'a>,
}

impl<'a> Conventions<'a> {
    setters! {
        with_calendar calendar: &'a str,
        with_spot_lag spot_lag: u32,
        with_payment_lag payment_lag: u32,
        with_frequency frequency: Tenor,
        with_day_count day_count: DayCount,
        with_month_end month_end: MonthEnd,
        with_roll roll: Roll,
        with_stub stub: Stub,
        with_observation_shift observation_shift: u32,
        with_ex_coupon ex_coupon: u32,
    }
}

impl<'a> Contract<'a> {
    /// An instrument on its curve's conventions.
    pub fn new(curve: &'a str, term: Term<'a>) -> Self {
        Contract {
            curve,
            term,
            start: None,
            kind: None,
            basis: None,
            spread_on: None,
            coupon: None,
            issue: None,
            first_coupon: None,
            quoted_by: None,
            discount: None,
            fx: None,
            months: None,
            convexity: None,
            weight: None,
            rate: None,
            notional: None,
            notionals: None,
            spread: None,
            side: None,
            id: None,
            conventions: Conventions::default(),
        }
    }

    setters! {
        with_start start: Start,
        with_kind kind: InstrumentKind,
        with_basis basis: &'a str,
        with_spread_on spread_on: SpreadOn<'a>,
        with_coupon coupon: f64,
        with_issue issue: Date,
        with_first_coupon first_coupon: Date,
        with_quoted_by quoted_by: QuotedBy,
        with_discount discount: &'a str,
        with_fx fx: f64,
        with_months months: u32,
        with_convexity convexity: f64,
        with_weight weight: f64,
        with_rate rate: f64,
        with_notional notional: f64,
        with_notionals notionals: Notionals<'a>,
        with_spread spread: f64,
        with_side side: Side,
        with_id id: &'a str,
        with_conventions conventions: Conventions<'a>,
    }

    /// Only a market knows whether its curve is a currency pair's.
    pub(crate) fn quote_kind(&self, is_of_pair: bool) -> QuoteKind {
        match self.term {
            Term::Spot => QuoteKind::SPOT,
            _ if is_of_pair && self.basis.is_none() => QuoteKind::POINTS,
            Term::Future(_) => QuoteKind::FUTURE,
            Term::Periods(instrument) if instrument.kind == InstrumentKind::Bond => QuoteKind::BOND,
            _ if matches!(self.quoted_by, Some(QuotedBy::Yield | QuotedBy::Discount)) => {
                QuoteKind::YIELD
            }
            _ if self.coupon.is_some() || self.quoted_by.is_some() => QuoteKind::BOND,
            _ => QuoteKind::RATE,
        }
    }

    /// Whether its quote is a price per 100.
    pub fn has_price(&self) -> bool {
        self.quote_kind(false).is_price()
    }
}
