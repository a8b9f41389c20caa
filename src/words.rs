//! Names and rates as people type them.

use core::fmt::Write;

/// Whether two names differ only in letter case, and in what stands between their words.
pub(crate) fn same_name(first: &str, second: &str) -> bool {
    letters(first).eq(letters(second))
}

fn letters(name: &str) -> impl Iterator<Item = char> + '_ {
    let joins_words =
        |c: &char| c.is_whitespace() || matches!(c, '_' | '-' | '\u{2010}'..='\u{2013}');
    name.chars().filter(move |c| !joins_words(c)).map(|c| c.to_ascii_lowercase())
}

/// The text less a suffix, which may be in any letter case.
pub(crate) fn without_suffix<'a>(text: &'a str, suffix: &str) -> Option<&'a str> {
    let (front, back) = text.split_at_checked(text.len().checked_sub(suffix.len())?)?;
    back.eq_ignore_ascii_case(suffix).then_some(front)
}

/// A rate that ends in `%`, `bp` or `bps`, as a decimal.
pub(crate) fn rate_with_unit(text: &str) -> Option<f64> {
    let units = [("%", 2), ("bp", 4), ("bps", 4)];
    let (digits, places) =
        units.into_iter().find_map(|(unit, places)| Some((without_suffix(text, unit)?, places)))?;
    move_point(digits.trim_end(), places)
}

/// Dividing would round a second time, and `3.45%` must be the very number that `0.0345` is.
fn move_point(digits: &str, places: i32) -> Option<f64> {
    let (mantissa, exponent) = match digits.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
        None => (digits, 0),
    };
    let mut moved = heapless::String::<64>::new();
    write!(moved, "{mantissa}e{}", exponent.saturating_sub(places)).ok()?;
    moved.parse().ok()
}
