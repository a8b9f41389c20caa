//! A contract with its conventions: which product it is, whether its keys suit that, and the dates that all products share.

use super::dated::{DatedFlow, Interest, Leg, Underlying};
use crate::bootstrap::{Instrument, InstrumentKind};
use crate::dates::business_days::BusinessDays;
use crate::dates::joined::JoinedCalendar;
use crate::dates::timetable::{DateRules, Termination, Timetable};
use crate::dates::{CalendarName, Date, DayCount, MonthEnd, Roll, Tenor};
use crate::error::{Error, Rule, finite};
use crate::market::conventions::convention::Convention;
use crate::market::conventions::index::{Cycle, Index};
use crate::market::text::contract::{Contract, Side, SpreadOn, Start, Term};
use crate::market::text::keys::{ConventionKeys, Features, HoldingKeys, InstrumentKeys, read_id};
use crate::solver::LARGEST_DECIMAL;

/// No roll moves a date by more days than this.
pub(super) const LONGEST_CLOSURE: i32 = 14;

/// Why a contract is resolved.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// It is one of a market's quotes.
    QuoteLine,
    /// Its quote is wanted, though it may be written as a trade.
    Quote,
    Trade,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Product<'a> {
    Swap,
    Deposit,
    Fra,
    Future(&'a str),
    Bond,
    OwnPeriods(&'a Instrument<'a>),
    /// A currency pair's FX swap or forward, and its spot rate.
    Forward,
    SpotRate,
}

impl<'a> Product<'a> {
    fn of(
        contract: &'a Contract<'a>,
        index: &Index,
        purpose: Purpose,
    ) -> Result<Product<'a>, Error> {
        use InstrumentKind::{Deposit, Fra, Ois, Swap};
        let has_term = matches!(contract.term, Term::Tenor(_) | Term::Until(_));
        if index.is_pair() {
            return match contract.term {
                _ if has_term && contract.basis.is_some() => Ok(Product::Swap),
                Term::Spot if purpose != Purpose::Trade => Ok(Product::SpotRate),
                Term::Tenor(_) | Term::Until(_) | Term::Spot | Term::SpotNext => {
                    Ok(Product::Forward)
                }
                _ => Err(Rule::PairTerm.at(contract.curve)),
            };
        }
        let is_one_night =
            matches!(contract.term, Term::Overnight | Term::TomorrowNext | Term::SpotNext);
        let spans_tenor = |from: u32, to: u32| to > from && to - from == index.tenor.months as u32;
        Ok(match (&contract.term, contract.kind) {
            (Term::Periods(instrument), _) => Product::OwnPeriods(instrument),
            (_, None) if has_term && index.is_of_bonds() => Product::Bond,
            _ if index.is_of_bonds() => return Err(Rule::WrongTerm.at(contract.curve)),
            (_, None | Some(Swap | Ois)) if has_term => Product::Swap,
            (_, Some(Deposit)) if has_term || is_one_night => Product::Deposit,
            (_, None) if is_one_night && index.is_overnight() => Product::Deposit,
            (_, Some(Fra)) if has_term && !index.is_overnight() => Product::Fra,
            (Term::Fra(from, to), None | Some(Fra)) if spans_tenor(*from, *to) => Product::Fra,
            (Term::Future(code), None) if index.has_futures() => Product::Future(code),
            (_, Some(kind)) if !matches!(kind, Swap | Ois | Deposit | Fra) => {
                return Err(Rule::BadKind.showing(kind));
            }
            _ => return Err(Rule::WrongTerm.at(contract.curve)),
        })
    }
}

pub(crate) type LegDates<'c, 'a> = Timetable<'c, JoinedCalendar<'a>>;

/// The curves that a contract names, and the one that discounts it. For a pair's contract, that is the dollar's.
#[derive(Clone, Copy)]
pub(crate) struct Curves<'a> {
    pub(crate) own: Underlying<'a>,
    pub(crate) other: Option<Underlying<'a>>,
    pub(crate) discount: Underlying<'a>,
}

pub(crate) struct Resolver<'a> {
    pub(crate) contract: &'a Contract<'a>,
    pub(crate) product: Product<'a>,
    pub(crate) purpose: Purpose,
    pub(crate) own: Underlying<'a>,
    /// The index that `basis=` names.
    pub(super) other: Option<Underlying<'a>>,
    pub(crate) discount: Underlying<'a>,
    /// The day from which spot counts, and that after which payments are wanted.
    pub(super) dealt: Date,
    pub(super) paid_after: Date,
    pub(super) convention: Convention,
    pub(super) calendar: JoinedCalendar<'a>,
}

impl<'a> Resolver<'a> {
    /// Refuses a key that does not suit the instrument, or a number that is not finite.
    pub(crate) fn new(
        contract: &'a Contract<'a>,
        Curves { own, other, discount }: Curves<'a>,
        [dealt, paid_after]: [Date; 2],
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let index = &own.definition.index;
        let product = Product::of(contract, index, purpose)?;
        let convention =
            own.definition.convention.changed(&contract.conventions, index.is_of_bonds())?;
        let mut calendar = own.calendar(convention.calendars);
        if index.is_pair() {
            calendar = calendar.joined_with(CalendarName::FederalReserve);
        }
        let resolver = Resolver {
            contract,
            product,
            purpose,
            own,
            other,
            discount,
            dealt,
            paid_after,
            convention,
            calendar,
        };
        resolver.check_keys()?;
        resolver.check_values()?;
        Ok(resolver)
    }

    /// One bit for each curve that its cash flows depend on.
    pub(crate) fn curves(&self) -> u32 {
        let other = self.other.unwrap_or(self.own);
        1 << self.own.number | 1 << other.number | 1 << self.discount.number
    }

    fn check_keys(&self) -> Result<(), Error> {
        let (contract, product, index) = (self.contract, self.product, &self.own.definition.index);
        let (is_swap, is_bond) = (product == Product::Swap, product == Product::Bond);
        let has_term = matches!(contract.term, Term::Tenor(_) | Term::Until(_));
        let has_overnight_leg = index.is_overnight()
            || self.other.is_some_and(|other| other.definition.index.is_overnight());
        let has_fixed_leg = contract.basis.is_none() || contract.spread_on == Some(SpreadOn::Fixed);
        let features = Features {
            is_dated: !matches!(product, Product::OwnPeriods(_)),
            has_term,
            has_spot: has_term
                || matches!(contract.term, Term::Fra(..) | Term::SpotNext | Term::Spot),
            is_rolled: !is_bond && (has_term || product == Product::Fra),
            is_swap,
            is_basis: contract.basis.is_some(),
            is_bond,
            is_future: matches!(product, Product::Future(_)),
            is_pair: index.is_pair(),
            has_frequency: (is_swap || is_bond)
                && (has_fixed_leg || has_overnight_leg || index.is_pair()),
            has_overnight_leg,
            compounds_annually: index.compounds_annually(),
            may_be_trade: self.purpose != Purpose::QuoteLine,
        };
        InstrumentKeys::check(contract, &features)?;
        ConventionKeys::check(&contract.conventions, &features)?;
        HoldingKeys::check(contract, &features)
    }

    fn check_values(&self) -> Result<(), Error> {
        let Contract { coupon, convexity, rate, spread, notional, notionals, side, id, .. } =
            *self.contract;
        for (key, number) in [
            ("coupon", coupon),
            ("convexity", convexity),
            ("rate", rate),
            ("spread", spread),
            ("fx", self.contract.fx),
        ] {
            finite(key, number.unwrap_or(0.0))?;
        }
        if notional.is_some() && notionals.is_some() {
            return Err(Rule::RepeatedKey.at("notional"));
        }
        for notional in
            notional.into_iter().chain(notionals.into_iter().flat_map(|list| list.iter()))
        {
            if finite("notional", notional)? < 0.0 && side.is_some() {
                return Err(Rule::SideAndSign.at(""));
            }
        }
        if notionals.is_some_and(|list| {
            list.iter().any(|one| one < 0.0) && list.iter().any(|one| one > 0.0)
        }) {
            return Err(Rule::MixedNotionals.at(""));
        }
        if let (Product::Fra, Some(side @ (Side::Buy | Side::Sell))) = (self.product, side) {
            return Err(Rule::SideOfFra.showing(side));
        }
        let (index, discount) = (&self.own.definition.index, self.discount.definition);
        if self.contract.discount.is_some() && index.is_foreign_to(&discount.index) {
            return Err(Rule::ForeignCurve.at(discount.name()));
        }
        // The text of a pair's `rate` may be an exchange rate, and so has had no check of its size.
        // The compiler may compare before it knows that there is a rate, and `>` could then trap.
        if let Some(rate) = rate
            .filter(|rate| rate.total_cmp(&LARGEST_DECIMAL).is_gt() && self.dollar_leg().is_some())
        {
            return Err(Rule::LargeSpread.at("rate").with_value(rate));
        }
        id.map_or(Ok(()), |id| read_id(id).map(drop))
    }

    /// 1, or -1 for a trade that is reversed.
    pub(super) fn direction(&self) -> f64 {
        let is_reversed = matches!(self.contract.side, Some(Side::Pay | Side::Sell));
        if is_reversed && self.purpose == Purpose::Trade { -1.0 } else { 1.0 }
    }

    /// Positive if it receives its rate. A quote is for one unit.
    pub(crate) fn notional(&self) -> Result<f64, Error> {
        if self.purpose != Purpose::Trade {
            return Ok(1.0);
        }
        Ok(self.direction()
            * self.contract.notional.ok_or_else(|| Rule::TradeNeeds.at("notional="))?)
    }

    /// A trade's rate. That of a quote is what is sought.
    pub(crate) fn rate(&self) -> Result<Option<f64>, Error> {
        match (self.purpose, self.contract.rate) {
            (Purpose::Trade, None) => Err(Rule::TradeNeeds.at("rate=")),
            (Purpose::Trade, rate) => Ok(rate),
            _ => Ok(None),
        }
    }

    /// A fixed cash flow of nothing, for a product to fill in.
    #[inline(always)]
    pub(super) fn flow(&self, period: [Date; 2], payment: Date) -> DatedFlow<'a> {
        DatedFlow {
            leg: Leg::Fixed,
            period,
            payment,
            currency_of: self.own.definition,
            discount: self.discount.number,
            notional: 0.0,
            accrual: 0.0,
            rate: Some(0.0),
            interest: Interest::Simple,
            observation: None,
        }
    }

    /// How its fixed rate accrues.
    pub(super) fn interest(&self) -> Interest {
        let is_annual = self.own.definition.index.compounds_annually() && self.other.is_none();
        if is_annual { Interest::Annual } else { Interest::Simple }
    }

    /// The day count of a rate that is not a fixed leg's.
    pub(super) fn floating_day_count(&self, index: &Underlying<'_>) -> DayCount {
        self.contract.conventions.day_count.unwrap_or(index.definition.index.day_count())
    }

    /// Business days count from the day of dealing, even if that is not one.
    pub(super) fn spot(&self) -> Result<Date, Error> {
        if self.own.definition.index.is_pair() {
            return self.spot_of_pair();
        }
        self.calendar.add_business_days(self.dealt, self.convention.spot_lag)
    }

    pub(super) fn later(&self, date: Date, tenor: Tenor) -> Result<Date, Error> {
        let month_end = self.convention.month_end().unwrap_or(MonthEnd::Keep);
        self.calendar.add_tenor(date, tenor, self.convention.roll(), month_end)
    }

    /// Before any roll.
    pub(super) fn start(&self) -> Result<Date, Error> {
        match self.contract.start {
            None => self.spot(),
            Some(Start::After(tenor)) => self.later(self.spot()?, tenor),
            Some(Start::On(date)) => Ok(date),
            Some(Start::Imm(year, month)) => Date::imm(year, month, self.dealt),
        }
    }

    /// Before any roll.
    pub(super) fn end_from(&self, start: Date) -> Result<Date, Error> {
        match self.contract.term {
            Term::Tenor(tenor) => start.add_tenor(tenor, MonthEnd::Ignore),
            Term::Until(end) => Ok(end),
            _ => Err(Rule::WrongTerm.at(self.contract.curve)),
        }
    }

    /// The periods of a leg.
    pub(super) fn dates(&self, start: Date, frequency: Cycle) -> Result<LegDates<'_, 'a>, Error> {
        let is_imm = matches!(self.contract.start, Some(Start::Imm(..)));
        let (end, month_end) = match is_imm {
            true => (Termination::On(self.imm_end(start, frequency)?), MonthEnd::Ignore),
            false => self.termination(start, frequency)?,
        };
        let rules = DateRules {
            start,
            end,
            frequency: frequency.tenor(),
            roll: self.convention.roll(),
            stub: self.convention.stub(),
            month_end,
            is_imm,
            payment_lag: self.convention.payment_lag,
        };
        Timetable::new(&rules, Some(&self.calendar))
    }

    fn imm_end(&self, start: Date, frequency: Cycle) -> Result<Date, Error> {
        let end = self.end_from(start)?;
        let (year, month, _) = end.year_month_day();
        let wednesday = Date::third_wednesday(year, month)?;
        let ends_well = match self.contract.term {
            Term::Tenor(tenor) => tenor.months_and_days().1 == 0,
            _ => {
                end == wednesday || end == self.calendar.roll(wednesday, self.convention.roll())?
            }
        };
        if ends_well && frequency.months > 0 {
            Ok(wednesday)
        } else {
            Err(Rule::ImmDates.at(self.contract.curve))
        }
    }

    /// Where a leg ends, and whether its dates are month ends.
    fn termination(&self, start: Date, frequency: Cycle) -> Result<(Termination, MonthEnd), Error> {
        let end = self.end_from(start)?;
        if let Some(next_day) = self.end_of_one_day(start, end)? {
            return Ok((Termination::On(next_day), MonthEnd::Ignore));
        }
        // Between two months' last business days, a term that is given by a date is in months too.
        let (kept_end, length) = match self.contract.term {
            // A tenor's own rule would take the end back to a business day, against the roll of the other dates.
            Term::Tenor(tenor)
                if self.convention.roll() == Roll::Following
                    && self.calendar.keeps_month_end(start, tenor, MonthEnd::Keep)? =>
            {
                (Termination::On(end.month_end()), tenor)
            }
            Term::Tenor(tenor) => (Termination::After(tenor), tenor),
            _ => (Termination::On(end), frequency.tenor()),
        };
        let keeps_month_end = match self.convention.month_end() {
            Some(month_end) => month_end == MonthEnd::Keep && length.months_and_days().1 == 0,
            None => self.calendar.keeps_month_end(start, length, MonthEnd::Keep)?,
        };
        Ok(if keeps_month_end {
            (kept_end, MonthEnd::Keep)
        } else {
            (Termination::On(end), MonthEnd::Ignore)
        })
    }

    /// An end that would roll back onto the start, as at a month's end, goes to the next business day instead.
    fn end_of_one_day(&self, start: Date, end: Date) -> Result<Option<Date>, Error> {
        if end.serial() - start.serial() > LONGEST_CLOSURE {
            return Ok(None);
        }
        let roll = self.convention.roll();
        let first = self.calendar.roll(start, roll)?;
        let rolls_back = start.max(first) < end && self.calendar.roll(end, roll)? <= first;
        rolls_back.then(|| self.calendar.roll(end, Roll::Following)).transpose()
    }
}
