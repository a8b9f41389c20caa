//! A curve of a market: its name, its options, its index and conventions, and the curves that it is linked to.

use super::built_in::{BuiltIn, built_in};
use super::convention::{Convention, lag_or};
use super::index::{Cycle, Index};
use crate::dates::DayCount::{Act360, Act365F, ActActIcma, Business252};
use crate::error::{Certain, Error, NAME_SIZE, Rule};
use crate::flows::flow::NO_CURVE;
use crate::market::text::currency::Currency;
use crate::market::text::keys::{ConventionKeys, CurveKeys, Features};
use crate::market::text::line::{Crowded, CurveLine};
use crate::market::text::read::{Heading, heading_of};
use crate::math::slices::Parts;
use crate::options::plain::PlainOptions;
use crate::options::{Method, Options, PillarAt};
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};

pub(crate) const MOST_CURVES: usize = 16;
const MOST_PLACES: u16 = 9;

/// A name that the lines mention. It is a curve if it has quotes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Definition {
    /// In lower case.
    pub(crate) name: [u8; NAME_SIZE],
    options: PlainOptions,
    pub(crate) index: Index,
    pub(crate) convention: Convention,
    /// The curve that discounts its swaps, and the one that it is a spread over, or `NO_CURVE`.
    pub(crate) discount: u32,
    pub(crate) over: u32,
    /// Its `curve` line, or else the first line that names it.
    pub(crate) line: u32,
    /// A pair's spot rate is not among these.
    pub(crate) quotes: u32,
    name_length: u32,
    drops_crowded: u32,
}

impl Definition {
    /// It has no links yet.
    pub(crate) fn new(curve: &CurveLine<'_>, line: u32) -> Result<Self, Error> {
        let model = match curve.like {
            Some(like) => built_in(like).ok_or_else(|| Rule::UnknownConvention.at(like))?,
            None => built_in(curve.name).ok_or_else(|| unknown(curve.name))?,
        };
        check_name(curve.name)?;
        check_options(curve)?;
        let mut convention =
            model.convention.changed(&curve.conventions, model.index.is_of_bonds())?;
        let index = index_of(curve, model, &convention)?;
        check_keys(curve, &index)?;
        if let Some(point) = curve.point {
            convention.point_places =
                (0..=MOST_PLACES)
                    .find(|places| point_of(*places) == point)
                    .ok_or_else(|| Rule::BadPoint.at("point").with_value(point))?;
        }
        if index.compounds_annually() && curve.cra.is_some_and(|cra| cra != 0.0) {
            return Err(Rule::CraCompounding.at(curve.name));
        }
        let mut name = [0; NAME_SIZE];
        name.part_mut(..curve.name.len()).copy_from(curve.name.as_bytes());
        name.make_ascii_lowercase();
        Ok(Definition {
            name,
            options: PlainOptions::new(&curve.options),
            index,
            convention,
            discount: NO_CURVE,
            over: NO_CURVE,
            line,
            quotes: 0,
            name_length: curve.name.len() as u32,
            drops_crowded: u32::from(curve.crowded == Some(Crowded::Drop)),
        })
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name.part(..self.name_length as usize).eq_ignore_ascii_case(name.as_bytes())
    }

    pub(crate) fn name(&self) -> &str {
        core::str::from_utf8(self.name.part(..self.name_length as usize)).certain()
    }

    /// Those of its method. The noise is about its quotes.
    pub(crate) fn options(&self) -> Options {
        Options { noise: None, ..self.options.typed().certain() }
    }

    pub(crate) fn noise(&self) -> Option<f64> {
        Some(self.options.noise).filter(|noise| *noise > 0.0)
    }

    pub(crate) fn drops_crowded(&self) -> bool {
        self.drops_crowded == 1
    }

    /// For a pair, whether its spot rate is so much of the other currency for a dollar.
    pub(crate) fn is_dollar_first(&self) -> bool {
        self.name.starts_with(Currency::DOLLAR.as_str().as_bytes())
    }

    pub(crate) fn point(&self) -> f64 {
        point_of(self.convention.point_places)
    }

    pub(crate) fn is_fitted(&self) -> bool {
        Method::stored(self.options.method).is_fitted()
    }

    pub(crate) fn pillar_at(&self) -> PillarAt {
        PillarAt::find(self.options.pillar.into()).unwrap_or(PillarAt::Maturity)
    }
}

fn point_of(places: u16) -> f64 {
    1.0 / f64::from(10_u32.pow(places.into()))
}

pub(crate) fn unknown(name: &str) -> Error {
    if name.is_empty() { Rule::Missing.at("a curve's name") } else { Rule::UnknownName.at(name) }
}

fn check_name(name: &str) -> Result<(), Error> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte);
    let is_good = name.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && name.len() < NAME_SIZE
        && name.bytes().all(is_allowed)
        && heading_of(name) == Heading::Quote;
    if is_good { Ok(()) } else { Err(Rule::BadName.at(name)) }
}

fn check_options(curve: &CurveLine<'_>) -> Result<(), Error> {
    let options = curve.fit_options()?;
    if curve.options.method.is_fitted() {
        if curve.options.noise.is_some() {
            return Err(Rule::FittedEvents.at(curve.name));
        }
        options.check_for_fit()?;
    }
    options.check_keys()?;
    // The noise is about the quotes, and so goes with any method.
    Options { noise: None, ..curve.options }.validate_for_quotes()?;
    Options { noise: curve.options.noise, ..Options::default() }.validate_for_quotes()
}

fn check_keys(curve: &CurveLine<'_>, index: &Index) -> Result<(), Error> {
    let is_bond = index.is_of_bonds();
    let features = Features {
        is_dated: true,
        has_spot: true,
        is_rolled: !is_bond,
        is_swap: !is_bond,
        is_bond,
        has_frequency: true,
        compounds_annually: index.compounds_annually(),
        has_overnight_leg: index.is_overnight() || index.is_pair(),
        is_pair: index.is_pair(),
        ..Features::default()
    };
    CurveKeys::check(curve, &features).and(ConventionKeys::check(&curve.conventions, &features))
}

/// The model's index, with what the line changes. It follows the line's conventions where it has no key of its own.
fn index_of(
    curve: &CurveLine<'_>,
    model: &BuiltIn,
    convention: &Convention,
) -> Result<Index, Error> {
    let (mut index, conventions) = (model.index, &curve.conventions);
    if index.is_pair() {
        let currency =
            Currency::against_dollar(curve.name).ok_or_else(|| Rule::BadPairName.at(curve.name))?;
        index.currency = Currency::code(Some(currency));
        return if curve.options.method.is_fitted() {
            Err(Rule::PairMethod.at(curve.name))
        } else {
            Ok(index)
        };
    }
    if curve.currency.is_some() || curve.like.is_some() {
        index.currency = Currency::code(curve.currency);
    }
    if index.is_of_bonds() {
        return Ok(index);
    }
    if let Some(tenor) = curve.index_tenor {
        let cycle =
            Cycle::of(tenor).filter(|cycle| *cycle == index.tenor || !index.compounds_annually());
        index.tenor = cycle.ok_or_else(|| Rule::BadIndexTenor.showing(tenor))?;
    }
    if let Some(names) = curve.fixing_calendar.or(conventions.calendar) {
        index.calendars = names.parse()?;
    }
    // To lag an overnight rate is to look back, which is not supported.
    if index.is_overnight() && curve.fixing_lag.is_some_and(|days| days > 0) {
        return Err(Rule::IrrelevantKey.at("fixing_lag"));
    }
    let follows_spot =
        convention.spot_lag != model.convention.spot_lag || model.index.is_overnight();
    index.fixing_lag = lag_or(
        curve.fixing_lag,
        if follows_spot { convention.spot_lag } else { index.fixing_lag },
    )?;

    // A built-in term index keeps its own day count, whatever that of its swaps' fixed leg.
    let of_swaps = conventions.day_count.filter(|day_count| match day_count {
        Act360 | Act365F => index.is_overnight() || curve.like.is_some(),
        Business252 => index.is_overnight(),
        _ => false,
    });
    match curve.index_day_count.or(of_swaps) {
        Some(ActActIcma) => return Err(Rule::BadIndexDayCount.showing(ActActIcma)),
        Some(day_count) => index.day_count = day_count.code(),
        None => {}
    }
    Ok(index)
}

/// The number of the curve that has this name, and quotes.
pub(crate) fn find_curve(definitions: &[Definition], name: &str) -> Result<usize, Error> {
    let is_it = |definition: &Definition| definition.is_named(name) && definition.quotes > 0;
    definitions.iter().position(is_it).ok_or_else(|| Rule::NoCurve.at(name))
}

/// A curve, then the one that it is a spread over, and so on.
pub(crate) fn bases(definitions: &[Definition], number: u32) -> impl Iterator<Item = u32> {
    let exists = |number: &u32| *number != NO_CURVE;
    core::iter::successors(Some(number).filter(exists), move |number| {
        Some(definitions.get(*number as usize)?.over).filter(exists)
    })
}
