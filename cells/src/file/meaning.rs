//! Telling what a table's values are, where the user has not said.

use super::Wishes;
use super::series::Series;
use crate::curve::PLAIN_RATES;
use crate::keyed;
use crate::problem::Problem;
use crate::table::Table;
use crate::timeline::Timeline;
use ycurve::{MAX_PILLARS, Unit};

/// A rate in percent is not above this, though a price or a number of basis points may be.
const LARGEST_PERCENTAGE: f64 = 80.0;
/// Decimal rates need so many places to show basis points.
const PLACES_OF_DECIMALS: usize = 4;

/// The unit of the rates, from all of the file's values.
pub(super) fn unit(series: &Series, wishes: &Wishes<'_>) -> Result<Unit, Problem> {
    let options = wishes.options_text();
    let of_options = options.unit().ok().filter(|_| options.says("unit"));
    let (given, sizes) = ([wishes.unit, of_options], series.sizes);
    let is_headed_percent =
        ["%", "percent", "pct"].iter().any(|word| series.heading.contains(word));
    // An options text that names the input and no unit means decimals, as it does everywhere.
    let suggests_decimals =
        sizes.most_decimals >= PLACES_OF_DECIMALS || keyed::has_key(wishes.options, "input");
    let unclear = |why: &str| {
        Err(Problem::unreadable(format!(
            "the largest value is {}, {why}; give --unit percent or --unit decimal",
            sizes.most
        )))
    };
    match given {
        [Some(first), Some(second)] if first != second => {
            Err(Problem::unreadable("--unit and the unit= of --options differ"))
        }
        [Some(unit), _] | [_, Some(unit)] => Ok(unit),
        _ if !sizes.has_bare => Ok(Unit::Percent),
        _ if series.is_headed(&["bp", "bps"]) => Err(Problem::unreadable(
            "the values are headed as basis points; write each with its bp, or as a percentage",
        )),
        _ if sizes.most > LARGEST_PERCENTAGE => {
            unclear("which is too high to be sure that they are rates")
        }
        _ if is_headed_percent || sizes.are_no_decimals() => Ok(Unit::Percent),
        _ if PLAIN_RATES.contains(&sizes.most) && suggests_decimals && !sizes.has_units => {
            Ok(Unit::Decimal)
        }
        _ => unclear("which could be a percentage or a decimal"),
    }
}

fn are_discount_factors(series: &Series, timeline: Timeline) -> Result<bool, Problem> {
    if series.is_headed(&["rate", "rates", "zero", "yield", "spot"]) || series.sizes.has_units {
        return Ok(false);
    }
    let [times, values] = series.lists();
    let table = Table::of_quotes(times, values, timeline, MAX_PILLARS)?;
    let discounts = table.read_values(|_, entry| entry.number())?;
    let is_plain = |(time, discount): (f64, f64)| {
        if time == 0.0 { discount == 1.0 } else { PLAIN_RATES.contains(&(-discount.ln() / time)) }
    };
    Ok(series.is_headed(&["discount", "df", "factor"])
        || table.times().into_iter().zip(discounts).all(is_plain))
}

/// The options text with the values' kind and unit in it, and a note of what was assumed.
pub(super) fn options(
    series: &Series,
    timeline: Timeline,
    wishes: &Wishes<'_>,
) -> Result<(String, Option<String>), Problem> {
    let given = keyed::split(wishes.options)
        .1
        .into_iter()
        .find(|(key, _)| key.eq_ignore_ascii_case("input"));
    let speaks_of_rates = wishes.unit.is_some()
        || ["unit", "compounding"].iter().any(|key| keyed::has_key(wishes.options, key));
    let (input, note) = match given {
        Some((_, input)) if input.eq_ignore_ascii_case("discount") => return Ok((wishes.options.to_owned(), None)),
        Some(_) => ("", None),
        None if !speaks_of_rates && are_discount_factors(series, timeline)? => {
            return Ok((format!("{} input=discount", wishes.options), Some("the values are taken as discount factors".to_owned())));
        }
        None => (" input=zero", Some("the values are taken as zero rates; for par yields or swap rates give --as, such as --as treasury".to_owned())),
    };
    let unit = unit(series, wishes)?;
    let unit = if keyed::has_key(wishes.options, "unit") {
        String::new()
    } else {
        format!(" unit={unit}")
    };
    Ok((format!("{}{input}{unit}", wishes.options), note))
}
