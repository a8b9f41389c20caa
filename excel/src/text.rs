//! Numbers, tenors and dates as people type them.

use ycurve::Date;

/// A number, with its digits kept as text so that moving the point rounds as typing it would have.
pub(crate) struct Written {
    digits: String,
    exponent: i32,
    pub(crate) percent: bool,
}

impl Written {
    /// The number as it stands, or in hundredths.
    pub(crate) fn value(&self, hundredths: bool) -> Option<f64> {
        let exponent = self.exponent.checked_sub(if hundredths { 2 } else { 0 })?;
        format!("{}e{exponent}", self.digits).parse().ok().filter(|value: &f64| value.is_finite())
    }
}

/// Reads `4.22`, `4,22 %`, `(0.5)`, `1e6` or `1,000,000.50`. A lone `1,234` could be two numbers.
pub(crate) fn number(text: &str) -> Option<Written> {
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let text = bracketed.map_or_else(|| text.replace('\u{2212}', "-"), |inner| format!("-{inner}"));
    let bare = text.strip_suffix('%').map(str::trim_end);
    let (digits, exponent) = match bare.unwrap_or(&text).split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse().ok()?),
        None => (bare.unwrap_or(&text), 0),
    };
    let groups: Vec<_> =
        digits.split('.').next()?.trim_start_matches(['-', '+']).split(',').collect();
    let in_thousands = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let digits = match (groups.len(), in_thousands, digits.contains('.')) {
        (1, ..) => digits.to_owned(),
        (2, false, false) => digits.replace(',', "."),
        (3.., true, _) | (2, true, true) => digits.replace(',', ""),
        _ => return None,
    };
    let written = Written { digits, exponent, percent: bare.is_some() };
    written.value(false).map(|_| written)
}

/// Whether the text starts as a number, a date or a tenor would. A header does not.
pub(crate) fn starts_with_a_number(text: &str) -> bool {
    text.trim_start_matches(['-', '\u{2212}', '+', '(', '.'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Whether text that was not understood may still be meant as a time or a number.
pub(crate) fn may_be_data(text: &str) -> bool {
    let words = ["tn", "t/n", "sn", "s/n", "sw", "s/w", "spot", "today", "tomorrow"];
    text.contains(char::is_numeric) || words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether the text is one of the ways of saying that there is no quote.
pub(crate) fn is_no_quote(text: &str) -> bool {
    let words = ["n/a", "#n/a", "na", "n.a.", "nd", "#n/a n/a", "-", "\u{2013}", "\u{2014}"];
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// What a tenor label says.
#[derive(Clone, Copy, Default)]
pub(crate) struct Length {
    pub(crate) years: f64,
    pub(crate) months: f64,
    pub(crate) days: f64,
}

/// Reads `ON`, `3M`, `1.5 Month`, `10 Yr`, `2-week` or `1Y6M`.
pub(crate) fn tenor(text: &str) -> Option<Length> {
    let text = text.to_ascii_lowercase();
    if matches!(text.as_str(), "on" | "o/n" | "overnight") {
        return Some(Length { days: 1.0, ..Length::default() });
    }
    let (mut length, mut rest) = (Length::default(), text.as_str());
    while !rest.is_empty() {
        let (count, after) = rest.split_at(rest.find(|c: char| c.is_ascii_alphabetic())?);
        let (unit, after) =
            after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        let count =
            number(count.trim_end().trim_end_matches('-')).filter(|count| !count.percent)?;
        let count = count.value(false).filter(|count| *count >= 0.0)?;
        match unit.trim_end().trim_end_matches('.') {
            "d" | "day" | "days" => length.days += count,
            "w" | "wk" | "wks" | "week" | "weeks" => length.days += 7.0 * count,
            "m" | "mo" | "mos" | "mth" | "mths" | "month" | "months" => length.months += count,
            "y" | "yr" | "yrs" | "year" | "years" => length.years += count,
            _ => return None,
        }
        rest = after;
    }
    Some(length)
}

/// Reads `2026-03-04`, with or without a time of day after it. The inner error is an impossible date.
pub(crate) fn iso_date(text: &str) -> Option<Result<Date, ycurve::Error>> {
    let (day, clock) = text.split_once(['T', ' ']).unwrap_or((text, "00:00"));
    match day.split(['-', '/']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 && clock.contains(':') => {
            Some(Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?))
        }
        _ => None,
    }
}

/// Whether the text is three numbers in some country's order for a date.
pub(crate) fn is_local_date(text: &str) -> bool {
    let parts: Vec<_> = text.split(['/', '-', '.']).collect();
    parts.len() == 3 && parts.iter().all(|part| part.parse::<u32>().is_ok())
}
