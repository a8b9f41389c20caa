//! From an instrument in a market's terms to its flows.

use super::convention::{Convention, Family};
use super::fault::Fault;
use super::index::{Index, time};
use super::line::{Contract, Conventions, Start, Term};
use crate::bootstrap::Instrument;
use crate::dates::{Calendar, Date, DayCount, MonthEnd, Roll, Schedule, Tenor};
use crate::error::{Error, finite};
use crate::options::PillarAt;
use crate::solver::flow::{Emit, Flow, Quoting};

/// What there is to know of an instrument beside its flows.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) quoting: Quoting,
    /// Its pillar's time. It has ended if that is not above 0.
    pub(super) pillar: f64,
}

/// One instrument, on its own conventions and calendar.
pub(super) struct Unfolding<'a> {
    pub(super) contract: &'a Contract<'a>,
    pub(super) index: Index<'a>,
    pub(super) convention: Convention,
    pub(super) calendar: &'a Calendar,
}

/// Emits the flows that are paid after today. `other` is the index that `basis=` names.
pub(super) fn unfold(
    contract: &Contract<'_>,
    index: Index<'_>,
    other: Option<Index<'_>>,
    emit: Emit<'_>,
) -> Result<Shape, Error> {
    check_keys(contract, index.convention().family())?;
    let convention = index.convention().changed(&contract.conventions)?;
    let unfolding = Unfolding { contract, index, convention, calendar: index.calendar };
    if convention.calendars == index.convention().calendars {
        unfolding.run(other, emit)
    } else {
        unfolding.run_on_own_calendar(other, emit)
    }
}

fn check_keys(contract: &Contract<'_>, family: Family) -> Result<(), Error> {
    let has_legs = matches!(contract.term, Term::Tenor(_) | Term::Until(_));
    let (is_swap, is_bond) =
        (has_legs && family != Family::Bond, has_legs && family == Family::Bond);
    let is_future = matches!(contract.term, Term::Future(_));
    let is_dated = !matches!(contract.term, Term::Periods(_));
    let Conventions { calendar, spot_lag, payment_lag, frequency, day_count } =
        contract.conventions;
    let has_own_frequency = has_legs && (contract.basis.is_none() || family == Family::Overnight);
    // Each key, whether it is given, and whether it applies.
    let keys = [
        ("start", contract.start.is_some(), is_swap),
        ("basis", contract.basis.is_some(), is_swap),
        ("coupon", contract.coupon.is_some(), is_bond),
        ("months", contract.months.is_some(), is_future && family == Family::Overnight),
        ("convexity", contract.convexity.is_some(), is_future),
        ("calendar", calendar.is_some(), is_dated),
        ("spot_lag", spot_lag.is_some(), has_legs || matches!(contract.term, Term::Fra(..))),
        ("payment_lag", payment_lag.is_some(), has_legs),
        ("frequency", frequency.is_some(), has_own_frequency),
        ("day_count", day_count.is_some(), is_dated),
    ];
    if let Some((key, ..)) = keys.into_iter().find(|(_, given, applies)| *given && !applies) {
        return Err(Fault::IrrelevantKey.at(key));
    }
    let numbers = [
        ("coupon", contract.coupon),
        ("convexity", contract.convexity),
        ("rate", contract.rate),
        ("notional", contract.notional),
    ];
    numbers
        .into_iter()
        .try_for_each(|(key, number)| finite(key, number.unwrap_or_default()).map(drop))
}

impl Unfolding<'_> {
    /// Apart, so that other instruments have no calendar on their stack.
    #[inline(never)]
    fn run_on_own_calendar(self, other: Option<Index<'_>>, emit: Emit<'_>) -> Result<Shape, Error> {
        let mut calendar = *self.calendar;
        self.convention.write_calendar(&mut calendar);
        Unfolding { calendar: &calendar, ..self }.run(other, emit)
    }

    fn run(&self, other: Option<Index<'_>>, emit: Emit<'_>) -> Result<Shape, Error> {
        match (self.contract.term, self.convention.family()) {
            (Term::Periods(instrument), _) => self.own_periods(instrument, emit),
            (Term::Tenor(_) | Term::Until(_), Family::Bond) => self.bond(emit),
            (Term::Tenor(_) | Term::Until(_), _) => self.swap(other, emit),
            (Term::Overnight, Family::Overnight) => {
                let start = self.calendar.roll(self.index.today, Roll::Following)?;
                self.one_period([start, self.calendar.add_business_days(start, 1)?], emit)
            }
            (Term::Fra(from, to), Family::Term(months))
                if to.checked_sub(from) == Some(months as u32) =>
            {
                let start =
                    self.later(self.spot()?, Tenor::Months(from.min(i32::MAX as u32) as i32))?;
                self.one_period([start, self.later(start, Tenor::Months(months))?], emit)
            }
            (Term::Future(code), Family::Overnight | Family::Term(_)) => self.future(code, emit),
            _ => Err(Fault::WrongTerm.at(self.contract.curve)),
        }
    }

    pub(super) fn time(&self, date: Date) -> f64 {
        time(self.index.today, date)
    }

    /// On a holiday, it is that of the next business day.
    fn spot(&self) -> Result<Date, Error> {
        let dealt = self.calendar.roll(self.index.today, Roll::Following)?;
        self.calendar.add_business_days(dealt, self.convention.spot_lag)
    }

    pub(super) fn later(&self, date: Date, tenor: Tenor) -> Result<Date, Error> {
        self.calendar.add_tenor(date, tenor, Roll::ModifiedFollowing, MonthEnd::Keep)
    }

    /// A swap from spot has no rate fixed yet, even if its spot comes sooner than its index's.
    fn fixing_lag(&self, index: &Index<'_>) -> i32 {
        self.convention.spot_lag.min(index.convention().spot_lag)
    }

    /// The day count of a quote that is not a fixed leg's rate.
    pub(super) fn floating_day_count(&self) -> DayCount {
        self.contract.conventions.day_count.unwrap_or(self.convention.index_day_count())
    }

    /// A period's interest and accrual, in a flow.
    pub(super) fn period(
        &self,
        flow: Flow,
        dates @ [start, end]: [Date; 2],
    ) -> Result<Flow, Error> {
        let accrual = self.floating_day_count().years_on(Some(self.calendar), start, end)?;
        self.index.interest(flow.with_accrual(accrual), 1.0, dates, self.fixing_lag(&self.index))
    }

    fn one_period(&self, dates: [Date; 2], emit: Emit<'_>) -> Result<Shape, Error> {
        let [start, end] = dates.map(|date| self.time(date));
        emit(self.period(Flow::at(end, self.index.definition.discount), dates)?);
        Ok(Shape { quoting: Quoting::rate(end - start), pillar: end })
    }

    fn own_periods(&self, instrument: Instrument<'_>, emit: Emit<'_>) -> Result<Shape, Error> {
        let (instrument, own) = (Instrument { quote: 100.0, ..instrument }, self.index);
        instrument.check(0)?;
        instrument.flows(own.number, own.definition.discount, emit);
        let pillar =
            instrument.pillar(own.definition.pillar_at(), own.definition.discount == own.number);
        Ok(Shape { quoting: instrument.quoting(), pillar })
    }

    fn swap(&self, other: Option<Index<'_>>, emit: Emit<'_>) -> Result<Shape, Error> {
        let start = match self.contract.start {
            None => self.spot()?,
            Some(Start::After(tenor)) => self.later(self.spot()?, tenor)?,
            Some(Start::On(date)) => date,
        };
        let (own, fixed) = (self.index, self.convention.frequency());
        let floating = Leg {
            frequency: self.convention.floating_frequency(),
            index: Some((own, 1.0)),
            accrues: None,
        };
        let legs = match (other, self.convention.family()) {
            (Some(other), _)
                if other.number == own.number || other.convention().family() == Family::Bond =>
            {
                return Err(Fault::BadBasis.at(other.definition.name()));
            }
            // The spread makes up what this index's leg lacks.
            (Some(other), _) => [
                Some(Leg {
                    frequency: other.convention().floating_frequency(),
                    index: Some((other, 1.0)),
                    accrues: None,
                }),
                Some(Leg {
                    index: Some((own, -1.0)),
                    accrues: Some(self.floating_day_count()),
                    ..floating
                }),
            ],
            (None, Family::Overnight) => {
                [None, Some(Leg { accrues: Some(self.convention.day_count()), ..floating })]
            }
            (None, _) => [
                Some(floating),
                Some(Leg {
                    frequency: fixed,
                    index: None,
                    accrues: Some(self.convention.day_count()),
                }),
            ],
        };
        let mut last = start;
        for leg in legs.iter().flatten() {
            last = self.leg(start, leg, emit)?;
        }
        let pillar = self.time(last);
        Ok(Shape { quoting: Quoting::rate(pillar - self.time(start)), pillar })
    }

    /// Returns the date of the pillar.
    fn leg(&self, start: Date, leg: &Leg<'_>, emit: Emit<'_>) -> Result<Date, Error> {
        let (definition, mut pillar) = (self.index.definition, start);
        let schedule =
            self.schedule(start, leg.frequency)?.with_payment_lag(self.convention.payment_lag);
        schedule.each_period(leg.accrues.unwrap_or_default(), &mut |period| {
            pillar = if definition.pillar_at() == PillarAt::Payment {
                period.payment
            } else {
                period.end
            };
            if period.payment <= self.index.today {
                return Ok(());
            }
            let accrual = if leg.accrues.is_some() { period.accrual } else { 0.0 };
            let flow =
                Flow::at(self.time(period.payment), definition.discount).with_accrual(accrual);
            emit(match &leg.index {
                Some((index, weight)) => index.interest(
                    flow,
                    *weight,
                    [period.start, period.end],
                    self.fixing_lag(index),
                )?,
                None => flow,
            });
            Ok(())
        })?;
        Ok(pillar)
    }

    fn schedule(&self, start: Date, frequency: Tenor) -> Result<Schedule<'_>, Error> {
        let schedule = match self.contract.term {
            Term::Tenor(tenor)
                if self.calendar.keeps_month_end(start, tenor, MonthEnd::Keep)? =>
            {
                Schedule::for_tenor(start, tenor, frequency).with_month_end(MonthEnd::Keep)
            }
            // Between two months' last business days, the term is in months too.
            Term::Until(end)
                if self.calendar.keeps_month_end(start, frequency, MonthEnd::Keep)? =>
            {
                Schedule::new(start, end, frequency).with_month_end(MonthEnd::Keep)
            }
            _ => Schedule::new(start, self.end_from(start)?, frequency),
        };
        Ok(schedule.with_calendar(self.calendar, Roll::ModifiedFollowing))
    }

    /// The end of a swap or a bond, before any roll.
    pub(super) fn end_from(&self, start: Date) -> Result<Date, Error> {
        match self.contract.term {
            Term::Tenor(tenor) => start.add_tenor(tenor, MonthEnd::Ignore),
            Term::Until(end) => Ok(end),
            _ => Err(Fault::WrongTerm.at(self.contract.curve)),
        }
    }
}

#[derive(Clone, Copy)]
struct Leg<'a> {
    frequency: Tenor,
    /// The index whose interest it adds to the value, and the sign of that.
    index: Option<(Index<'a>, f64)>,
    /// Its day count, if the quote accrues on it.
    accrues: Option<DayCount>,
}
