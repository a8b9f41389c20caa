//! The names of day counts, calendars and rolls, as people and other systems write them.
//!
//! Names are compared by their letters and digits alone, in any case. A `+` counts too, so that
//! `30E+/360` is not taken for `30E/360`.

use super::calendar::Calendar;
use super::day_count::DayCount;
use super::holidays::CalendarName;
use super::roll::Roll;
use crate::error::{Error, ErrorKind, Rule};
use crate::words::Choice;
use bytemuck::{Pod, Zeroable};
use core::str::FromStr;

/// Each choice's other names, with `|` between.
const DAY_COUNTS: &[(DayCount, &str)] = &[
    (
        DayCount::Act365F,
        "A/365F|ACT/365|A/365|ACT/365 Fixed|A/365 Fixed|Actual/365|Actual/365F|Actual/365 (Fixed)|English",
    ),
    (DayCount::Act360, "A/360|Actual/360|French"),
    (DayCount::Thirty360Bond, "Bond Basis|30/360 Bond|30/360 Bond Basis|360/360|30A/360"),
    (
        DayCount::ThirtyE360,
        "Eurobond Basis|30E/360 Eurobond Basis|30/360 European|30/360 ICMA|30/360 ISMA",
    ),
    (DayCount::ActActIsda, "Actual/Actual ISDA|A/A ISDA"),
    (
        DayCount::ActActIcma,
        "Actual/Actual ICMA|A/A ICMA|ACT/ACT ISMA|Actual/Actual ISMA|ACT/ACT Bond|Actual/Actual Bond",
    ),
    (DayCount::Business252, "Business/252|BD/252|DU/252"),
    (DayCount::Thirty360Us, "30U/360|30US/360|30/360 USA|30/360 SIA"),
    (DayCount::ThirtyE360Isda, "30/360 German|German"),
];

const CALENDARS: &[(CalendarName, &str)] = &[
    (CalendarName::Weekends, "weekend|weekends only"),
    (CalendarName::Sofr, "US SOFR|United States SOFR"),
    (
        CalendarName::UsGovernmentBond,
        "government bond|United States government bond|USGS|SIFMA|US treasury|treasury",
    ),
    (
        CalendarName::FederalReserve,
        "US Federal Reserve|United States Federal Reserve|Fed|Fedwire|USNY",
    ),
    (CalendarName::Target, "TARGET2|T2|EUTA|TGT"),
    (CalendarName::Uk, "United Kingdom|London|GBLO"),
    (CalendarName::Japan, "Tokyo|JPTO"),
    (CalendarName::Switzerland, "Zurich|CHZU"),
    (CalendarName::Canada, "Toronto|CATO"),
    (CalendarName::Australia, "Australia settlement"),
    (CalendarName::Brazil, "ANBIMA|BRBD"),
    (CalendarName::Sydney, "AUSY"),
    (CalendarName::Rits, "AONIA"),
];

const ROLLS: &[(Roll, &str)] = &[
    (Roll::Unadjusted, "none|U|no adjustment"),
    (Roll::Following, "F|follow"),
    (Roll::ModifiedFollowing, "MF|mod following|mod follow"),
    (Roll::Preceding, "P|previous"),
    (Roll::ModifiedPreceding, "MP|mod preceding|modified previous"),
];

fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    name.chars().filter(|c| c.is_alphanumeric() || *c == '+').map(|c| c.to_ascii_lowercase())
}

fn find<C: Choice>(text: &str, aliases: &[(C, &str)], kind: Rule) -> Result<C, Error> {
    let is_text = |name: &str| letters(name).eq(letters(text));
    let found = aliases
        .iter()
        .find(|(choice, others)| is_text(choice.word()) || others.split(['|']).any(is_text));
    found
        .map(|(choice, _)| *choice)
        .ok_or_else(|| Error::new(ErrorKind::UnknownName, text.trim()).detail(kind as u32))
}

impl FromStr for DayCount {
    type Err = Error;

    /// Reads a name such as `ACT/360`, `Actual/365 (Fixed)` or `Bond Basis`. A bare `ACT/ACT` is refused,
    /// since it can mean two.
    fn from_str(text: &str) -> Result<Self, Error> {
        find(text, DAY_COUNTS, Rule::DayCountName)
    }
}

impl FromStr for Roll {
    type Err = Error;

    /// Reads a name such as `Modified Following` or `MF`.
    fn from_str(text: &str) -> Result<Self, Error> {
        find(text, ROLLS, Rule::RollName)
    }
}

impl FromStr for CalendarName {
    type Err = Error;

    /// Reads a name such as `TARGET`, `London` or `GBLO`.
    fn from_str(text: &str) -> Result<Self, Error> {
        find(text, CALENDARS, Rule::CalendarName)
    }
}

/// The built-in calendars that a text names, one bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct CalendarSet(pub(crate) u32);

impl CalendarSet {
    pub(crate) const fn of(name: CalendarName) -> CalendarSet {
        CalendarSet(1 << name as u32)
    }

    pub(crate) fn names(self) -> impl Iterator<Item = CalendarName> {
        let mut left = self.0;
        core::iter::from_fn(move || {
            let name = CalendarName::find(left.trailing_zeros())?;
            left &= left - 1;
            Some(name)
        })
    }

    /// Writes the joined calendar.
    #[inline(never)]
    fn write(self, out: &mut Calendar) {
        let (mut names, mut other) = (self.names(), Calendar::zeroed());
        out.reset(names.next().unwrap_or(CalendarName::Weekends));
        for name in names {
            other.reset(name);
            out.join(&other);
        }
    }
}

impl FromStr for CalendarSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let add = |set: CalendarSet, name: &str| {
            Ok(CalendarSet(set.0 | CalendarSet::of(name.parse()?).0))
        };
        text.split(['+']).try_fold(CalendarSet(0), add)
    }
}

impl FromStr for Calendar {
    type Err = Error;

    /// Reads a name, or several with `+` between, whose calendars are joined.
    fn from_str(text: &str) -> Result<Self, Error> {
        let mut calendar = Calendar::zeroed();
        text.parse::<CalendarSet>()?.write(&mut calendar);
        Ok(calendar)
    }
}
