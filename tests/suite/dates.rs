//! Dates, dated curves and projection, against QuantLib.

use super::common::*;
use ycurve::Compounding::*;
use ycurve::DayCount::*;
use ycurve::{Curve, Date, ErrorKind, MonthEnd, Pillars, Tenor};

fn date(year: i32, month: u32, day: u32) -> Date {
    Date::new(year, month, day).unwrap()
}

#[test]
fn dates_day_counts_and_tenors_match_quantlib() {
    for (label, _, numbers) in reference("dates") {
        let nth = |i: usize| Date::from_serial(numbers[i] as i32).unwrap();
        if let Some(tenor) = label.strip_prefix("tenor:") {
            for text in [tenor.to_owned(), tenor.to_lowercase()] {
                let ends = [MonthEnd::Ignore, MonthEnd::Keep]
                    .map(|rule| nth(0).add_tenor(text.parse().unwrap(), rule).unwrap());
                assert_eq!(ends, [nth(1), nth(2)], "{} + {tenor}", nth(0));
            }
        } else if label == "date" {
            assert_eq!(date(numbers[1] as i32, numbers[2] as u32, numbers[3] as u32), nth(0));
        } else {
            for (day_count, expected) in [Act365F, Act360, Thirty360Bond, ThirtyE360, ActActIsda]
                .into_iter()
                .zip(&numbers[2..])
            {
                // Within one year QuantLib subtracts 1 and adds it back, which rounds.
                let tolerance = if day_count == ActActIsda { 2e-16 } else { 0.0 };
                assert_close(
                    day_count.year_fraction(nth(0), nth(1)),
                    *expected,
                    tolerance,
                    (day_count, nth(0), nth(1)),
                );
            }
        }
    }
}

#[test]
fn every_date_has_the_next_serial_number() {
    let mut serial = 60;
    for (year, month, day) in
        (1900..=9999).flat_map(|y| (1..=12).flat_map(move |m| (1..=31).map(move |d| (y, m, d))))
    {
        if let Ok(date) = Date::new(year, month, day) {
            serial += 1;
            assert_eq!((date.serial(), date.year_month_day()), (serial, (year, month, day)));
        }
    }
    assert_eq!(serial, 2_958_465);
}

#[test]
fn impossible_dates_and_tenors_are_refused() {
    assert_refused(
        Date::new(2100, 2, 29),
        ErrorKind::BadDate,
        "2100-02-29 is not a date from 1900-03-01 to 9999-12-31",
    );
    assert_refused(
        Date::from_serial(60),
        ErrorKind::BadDate,
        "the serial number 60 is not a date from 1900-03-01 to 9999-12-31",
    );
    assert_refused(
        "1.5Y".parse::<Tenor>(),
        ErrorKind::BadTenor,
        "'1.5Y' is not a tenor such as 2D, 1W, 18M or 10Y",
    );
    for tenor in [
        Tenor::Years(i32::MAX),
        Tenor::Months(i32::MIN),
        Tenor::Weeks(i32::MAX),
        Tenor::Days(-50_000),
    ] {
        assert_eq!(
            date(2025, 1, 31).add_tenor(tenor, MonthEnd::Keep).unwrap_err().kind(),
            ErrorKind::BadDate
        );
    }
}

fn euribor(values: [f64; 4]) -> (Curve<4>, [Date; 4]) {
    let dates = [date(2025, 8, 12), date(2026, 2, 12), date(2026, 8, 12), date(2027, 8, 12)];
    (Curve::build(&Pillars::dated(date(2025, 8, 8), &dates, &values)).unwrap(), dates)
}

#[test]
fn projected_forwards_and_a_swap_match_quantlib() {
    let ((projection, dates), (discount, _)) =
        (euribor([1.0, 0.9892, 0.9798, 0.9591]), euribor([0.9998, 0.9901, 0.9812, 0.9625]));
    let expected: Vec<f64> = reference("swaps").into_iter().flat_map(|line| line.2).collect();
    let (start, end) = (date(2026, 5, 12), date(2026, 11, 12));
    let fixed = [dates[0], dates[2], dates[3]];
    let floating = [dates[0], dates[1], dates[2], date(2027, 2, 12), dates[3]];
    let got = [
        projection.forward_on(start, end, Act360, Simple),
        projection.forward_on(start, end, Act360, Continuous),
        projection.forward_on(start, end, Act360, Quarterly),
        projection.zero_rate_on(end, Annual),
        discount.annuity(&fixed, Thirty360Bond).unwrap(),
        discount.par_rate(&projection, &fixed, Thirty360Bond, &floating).unwrap(),
    ];
    assert_eq!(got.len(), expected.len());
    got.iter()
        .zip(expected)
        .for_each(|(got, expected)| assert_close(*got, expected, 1e-15, "QuantLib"));
}

#[test]
fn batches_by_date_equal_single_queries() {
    let (curve, _) = euribor([1.0, 0.9892, 0.9798, 0.9591]);
    let dates: Vec<Date> = (0..41)
        .map(|i| date(2025, 8, 8).add_tenor(Tenor::Months(i), MonthEnd::Ignore).unwrap())
        .collect();
    let (starts, mut out) = (&dates[..40], [0.0; 40]);
    let each = |query: &dyn Fn(usize) -> f64| std::array::from_fn::<f64, 40, _>(query);
    curve.discount_on_batch(starts, &mut out).unwrap();
    assert_eq!(out, each(&|i| curve.discount_on(dates[i])));
    curve.zero_rate_on_batch(starts, Annual, &mut out).unwrap();
    assert_eq!(out, each(&|i| curve.zero_rate_on(dates[i], Annual)));
    curve.instantaneous_forward_on_batch(starts, &mut out).unwrap();
    assert_eq!(out, each(&|i| curve.instantaneous_forward_on(dates[i])));
    curve.forward_on_batch(starts, &dates[1..], Act360, Simple, &mut out).unwrap();
    assert_eq!(out, each(&|i| curve.forward_on(dates[i], dates[i + 1], Act360, Simple)));
}

#[test]
fn bad_dates_are_named() {
    let (today, dates) = (date(2026, 1, 15), [date(2026, 3, 30), date(2026, 3, 31)]);
    let on = |reference: Date, day_count| {
        TestCurve::build(
            &Pillars::dated(reference, &dates, &[0.99, 0.98]).with_day_count(day_count),
        )
    };
    assert_refused(
        on(today, ThirtyE360),
        ErrorKind::SameTime,
        "pillar 1: 2026-03-30 and 2026-03-31 give the same time under the day count",
    );
    assert_refused(
        on(dates[1], Act360),
        ErrorKind::BadTime,
        "pillar 0: 2026-03-30 is before the reference date 2026-03-31",
    );
    let curve = on(today, Act360).unwrap();
    assert_eq!(
        (curve.reference_date(), curve.day_count(), curve.time_on(dates[0])),
        (Some(today), Some(Act360), 74.0 / 360.0)
    );
    let early = curve.discount_on_batch(&[today, date(2026, 1, 14)], &mut [0.0; 2]);
    assert_refused(
        early,
        ErrorKind::BadTime,
        "query 1: 2026-01-14 is before the reference date 2026-01-15",
    );
    assert_refused(
        curve.annuity(&[dates[1], dates[0]], Act360),
        ErrorKind::NotIncreasing,
        "date 1: 2026-03-30 is not after 2026-03-31",
    );
    assert!(curve.forward_on(dates[0], dates[0], Act360, Simple).is_nan());

    let mut undated = build("", &[1.0], &[0.95]);
    assert_eq!(undated.check_date(today).unwrap_err().kind(), ErrorKind::NoReferenceDate);
    undated.set_reference_date(today, Thirty360Bond).unwrap();
    assert_eq!(undated.discount_on(date(2027, 1, 15)), 0.95);
}

#[test]
fn a_tenor_may_have_several_units_if_they_descend() {
    for (text, tenor) in [
        ("1Y6M", Tenor::Months(18)),
        (" 1y 6m ", Tenor::Months(18)),
        ("-1Y6M", Tenor::Months(-18)),
        ("1W3D", Tenor::Days(10)),
        ("1Y1M2W1D", Tenor::MonthsAndDays(13, 15)),
        ("-1M2W", Tenor::MonthsAndDays(-1, -14)),
    ] {
        assert_eq!((text.parse(), tenor.to_string().parse()), (Ok(tenor), Ok(tenor)));
    }
    assert_eq!(
        date(2025, 1, 31).add_tenor("1M2D".parse().unwrap(), MonthEnd::Ignore),
        Ok(date(2025, 3, 2))
    );
    for text in ["5Y5Y", "6M1Y", "3M6M"] {
        let message = format!(
            "'{text}' means a forward start, not a tenor; a tenor's units descend, as in 1Y6M"
        );
        assert_refused(text.parse::<Tenor>(), ErrorKind::BadTenor, &message);
    }
    for text in ["", "-", "Y", "1Y6", "1Y-6M", "1YM", "99999999999Y", "2000000000Y1M", "1é"] {
        assert_eq!(text.parse::<Tenor>().unwrap_err().kind(), ErrorKind::BadTenor, "{text}");
    }
}
