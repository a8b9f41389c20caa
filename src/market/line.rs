//! The typed twin of a market's text.

use crate::bootstrap::{Instrument, InstrumentKind};
use crate::dates::{Date, DayCount, Tenor};
use crate::error::Error;
use crate::fitted::FitOptions;
use crate::fitted::layout::kind;
use crate::options::{Options, setters};
use crate::recipe::pillars::Turn;

/// One line of a market. The text in each variant is a curve's name, in any letter case.
///
/// ```
/// use ycurve::{Contract, Line, Market, Tenor, Term};
///
/// let lines = [
///     Line::Today("2025-09-15".parse()?),
///     Line::Quote(Contract::new("sofr", Term::Tenor(Tenor::Years(5))), 0.033),
/// ];
/// let mut storage = vec![0; Market::storage_len_of_lines(&lines)?];
/// let market = Market::from_lines(&lines, &mut storage)?;
/// assert_eq!(market.text()?.to_string(), "today 2025-09-15\nsofr 5Y 3.3%\n");
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Line<'a> {
    /// The reference date.
    Today(Date),
    /// An instrument and its quote: a decimal rate, or a price per 100.
    Quote(Contract<'a>, f64),
    /// How a curve is built.
    Curve(CurveLine<'a>),
    /// A past fixing, as a decimal.
    Fixing(&'a str, Date, f64),
    /// The days on which policy decisions take effect.
    Meetings(&'a str, &'a [Date]),
    /// A spike in the continuous forward.
    Turn(&'a str, Turn<Date>),
    /// Closures that the curve's calendar lacks.
    Holidays(&'a str, &'a [Date]),
}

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
}

/// When a swap starts, if not at spot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// A tenor after spot.
    After(Tenor),
    /// A date, which may be past.
    On(Date),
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
    /// For a basis swap, the other index. The quote is added to this curve's leg.
    pub basis: Option<&'a str>,
    /// For a bond at a price, its coupon rate.
    pub coupon: Option<f64>,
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
    /// Its own conventions.
    pub conventions: Conventions<'a>,
}

/// How a curve is built. Each field after the first two is the key of the same name in the text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurveLine<'a> {
    /// The curve.
    pub name: &'a str,
    /// Its method and ends, with `noise` and `pillar`.
    pub options: Options,
    /// The knots of a `b_spline`, in years. With none, they are chosen.
    pub knots: &'a [f64],
    /// The weight of a `b_spline`'s roughness.
    pub penalty: Option<f64>,
    /// What `eiopa` takes off each rate.
    pub cra: Option<f64>,
    /// The built-in curve whose conventions it takes.
    pub like: Option<&'a str>,
    /// The curve that discounts its swaps.
    pub discount: Option<&'a str>,
    /// The curve that it is a spread over.
    pub over: Option<&'a str>,
    /// The conventions of all its instruments.
    pub conventions: Conventions<'a>,
}

impl<'a> Conventions<'a> {
    setters! {
        with_calendar calendar: &'a str,
        with_spot_lag spot_lag: u32,
        with_payment_lag payment_lag: u32,
        with_frequency frequency: Tenor,
        with_day_count day_count: DayCount,
    }
}

impl<'a> Contract<'a> {
    /// An instrument on its curve's conventions.
    pub fn new(curve: &'a str, term: Term<'a>) -> Self {
        Contract {
            curve,
            term,
            start: None,
            basis: None,
            coupon: None,
            months: None,
            convexity: None,
            weight: None,
            rate: None,
            notional: None,
            conventions: Conventions::default(),
        }
    }

    setters! {
        with_start start: Start,
        with_basis basis: &'a str,
        with_coupon coupon: f64,
        with_months months: u32,
        with_convexity convexity: f64,
        with_weight weight: f64,
        with_rate rate: f64,
        with_notional notional: f64,
        with_conventions conventions: Conventions<'a>,
    }

    /// What its quote is to a fit.
    pub(super) fn kind(&self) -> u32 {
        match self.term {
            Term::Future(_) => kind::FUTURE,
            _ if self.has_price() => kind::BOND,
            _ => kind::RATE,
        }
    }

    /// Whether its quote is a price, and not a rate.
    pub fn has_price(&self) -> bool {
        match self.term {
            Term::Future(_) => true,
            Term::Periods(instrument) => instrument.kind == InstrumentKind::Bond,
            _ => self.coupon.is_some(),
        }
    }
}

impl<'a> CurveLine<'a> {
    /// A curve with these options.
    pub fn new(name: &'a str, options: Options) -> Self {
        CurveLine {
            name,
            options,
            knots: &[],
            penalty: None,
            cra: None,
            like: None,
            discount: None,
            over: None,
            conventions: Conventions::default(),
        }
    }

    pub(super) fn fit_options(&self) -> Result<FitOptions, Error> {
        let mut options = FitOptions::new(self.options).with_knots(self.knots)?;
        (options.penalty, options.cra) = (self.penalty, self.cra);
        Ok(options)
    }

    setters! {
        with_knots knots: &'a [f64],
        with_penalty penalty: f64,
        with_cra cra: f64,
        with_like like: &'a str,
        with_discount discount: &'a str,
        with_over over: &'a str,
        with_conventions conventions: Conventions<'a>,
    }
}
