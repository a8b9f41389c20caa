//! Calendars, rolls, the day counts that need terms, and names, against QuantLib and worked values.

use super::common::*;
use ycurve::{
    CALENDAR_CAPACITY, Calendar, CalendarName, Compounding, Continuation, Curve, Date, DayCount,
    DayCountTerms, ErrorKind, MonthEnd, Pillars, Roll, Spread, Tenor,
};

static BRAZIL: Calendar = Calendar::new(CalendarName::Brazil);

#[test]
fn each_calendar_equals_quantlib_on_every_day_of_the_century() {
    let (first, last) = (iso("2000-01-01").serial(), iso("2099-12-31").serial());
    let mut differences = vec![];
    for (name, _, gaps) in reference("holidays") {
        let (calendar, mut serial): (Calendar, _) = (name.parse().unwrap(), first - 1);
        let holidays: Vec<i32> = gaps
            .iter()
            .map(|gap| {
                serial += *gap as i32;
                serial
            })
            .collect();
        let mut count = 0;
        for date in (first..=last).map(|serial| Date::from_serial(serial).unwrap()) {
            let open = date.weekday() <= 5 && holidays.binary_search(&date.serial()).is_err();
            if calendar.is_business_day(date) != Ok(open) {
                differences.push((name.clone(), date, open));
            }
            if differences.is_empty() {
                assert_eq!(calendar.business_days_between(date, iso("2000-01-01")), Ok(-count));
            }
            count += i32::from(open);
        }
    }
    assert_eq!(differences, []);
}

#[test]
fn rolls_and_business_days_match_quantlib() {
    for (name, _, numbers) in reference("rolls") {
        let calendar: Calendar = name.parse().unwrap();
        let (days, tenor, between) =
            (numbers[0] as i32, Tenor::Months(numbers[1] as i32), numbers[2] as i32);
        let dates: Vec<Date> = numbers[3..].iter().map(|serial| of_serial(*serial)).collect();
        let date = dates[0];
        assert_eq!(calendar.business_days_between(date, dates[1]), Ok(between), "{name} {date}");
        assert_eq!(calendar.add_business_days(date, days), Ok(dates[2]), "{name} {date} {days}");
        for (k, roll) in ROLLS.into_iter().enumerate() {
            assert_eq!(calendar.roll(date, roll), Ok(dates[3 + k]), "{name} {date} {roll}");
            let later = [MonthEnd::Ignore, MonthEnd::Keep]
                .map(|rule| calendar.add_tenor(date, tenor, roll, rule).unwrap());
            assert_eq!(later, dates[8 + 2 * k..][..2], "{name} {date} {roll} {tenor}");
        }
    }
}

#[test]
fn holidays_can_be_added_and_removed_and_survive_a_join() {
    let (mut calendar, mut other) =
        (Calendar::new(CalendarName::Weekends), Calendar::new(CalendarName::Uk));
    assert_eq!(calendar.add_business_days(iso("1950-01-06"), 2610 * 20), Ok(iso("2150-02-06")));
    other.remove_holiday(iso("2025-12-26")).unwrap();
    calendar.add_holiday(iso("2025-12-24")).unwrap();
    calendar.join(&other);
    assert_eq!(calendar.add_business_days(iso("2025-12-23"), 1), Ok(iso("2025-12-26")));
    assert_eq!(calendar.business_days_between(iso("2025-12-22"), iso("2025-12-29")), Ok(3));
}

#[test]
fn a_date_outside_a_calendars_years_is_named() {
    let outside = |date: &str| format!("{date} is outside the calendar's years, 2000 to 2099");
    assert_refused(
        BRAZIL.roll(iso("2100-01-04"), Roll::Following),
        ErrorKind::OutsideCalendar,
        &outside("2100-01-04"),
    );
    assert_refused(
        BRAZIL.roll(iso("2000-01-02"), Roll::Preceding),
        ErrorKind::OutsideCalendar,
        &outside("1999-12-31"),
    );
    assert_refused(
        BRAZIL.clone().add_holiday(iso("1999-01-04")),
        ErrorKind::OutsideCalendar,
        &outside("1999-01-04"),
    );
    assert_eq!(BRAZIL.add_business_days(iso("2099-12-30"), 1), Ok(iso("2099-12-31")));
    for (days, past) in [(2, "2100-01-01"), (i32::MAX, "2100-01-01"), (i32::MIN, "1999-12-31")] {
        assert_refused(
            BRAZIL.add_business_days(iso("2099-12-30"), days),
            ErrorKind::OutsideCalendar,
            &outside(past),
        );
    }
    let weekends = Calendar::new(CalendarName::Weekends);
    assert!(
        [i32::MAX, i32::MIN]
            .iter()
            .all(|days| weekends.add_business_days(iso("2025-01-06"), *days).is_err())
    );
}

#[test]
fn futures_codes_give_third_wednesdays() {
    let today = iso("2025-09-15");
    for (code, date) in [
        ("Z25", "2025-12-17"),
        ("h26", "2026-03-18"),
        ("V2025", "2025-10-15"),
        ("M5", "2025-06-18"),
        ("K5", "2035-05-16"),
        ("F0", "2030-01-16"),
    ] {
        assert_eq!(Date::from_futures_code(code, today), Ok(iso(date)), "{code}");
    }
    for code in ["", "Z", "A25", "Z255", "Z2x", "é5"] {
        assert_refused(
            Date::from_futures_code(code, today),
            ErrorKind::BadDate,
            &format!("'{code}' is not a futures code such as Z25"),
        );
    }
    assert_refused(
        "15/09/2025".parse::<Date>(),
        ErrorKind::BadDate,
        "'15/09/2025' is not a date such as 2025-09-15",
    );
}

#[test]
fn day_counts_with_terms_match_quantlib() {
    for (label, _, numbers) in reference("day_counts") {
        let (start, end, terms) =
            (of_serial(numbers[0]), of_serial(numbers[1]), DayCountTerms::new());
        let check = |day_count: DayCount, terms: DayCountTerms, expected: f64| {
            assert_close(
                day_count.year_fraction_with(start, end, &terms).unwrap(),
                expected,
                5e-16,
                (day_count, start, end),
            );
        };
        if label == "icma" {
            check(
                DayCount::ActActIcma,
                terms.with_coupon_period(of_serial(numbers[2]), of_serial(numbers[3])),
                numbers[4],
            );
            continue;
        }
        check(DayCount::Thirty360Us, terms, numbers[2]);
        check(DayCount::ThirtyE360Isda, terms, numbers[3]);
        check(DayCount::ThirtyE360Isda, terms.with_maturity(end), numbers[4]);
        check(DayCount::Business252, terms.with_calendar(&BRAZIL), numbers[5]);
    }
}

#[test]
fn notional_coupon_dates_keep_the_day_that_february_cut_short() {
    for (first, second, start, expected) in [
        ("2025-02-28", "2025-08-31", "2024-12-01", 89.0 / 181.0),
        ("2025-02-28", "2025-08-30", "2024-12-01", 89.0 / 182.0),
        ("2025-02-28", "2025-08-28", "2024-12-01", 89.0 / 184.0),
    ] {
        let terms = DayCountTerms::new().with_coupon_period(iso(first), iso(second));
        let years = DayCount::ActActIcma.year_fraction_with(iso(start), iso(second), &terms);
        assert_close(years.unwrap(), 0.5 * (1.0 + expected), 2e-16, second);
    }
}

#[test]
fn a_day_count_that_lacks_its_terms_says_which() {
    let (start, end) = (iso("2025-01-06"), iso("2025-07-07"));
    assert!(
        DayCount::ActActIcma.year_fraction(start, end).is_nan()
            && DayCount::Business252.year_fraction(start, end).is_nan()
    );
    let dates = [end];
    let build = |day_count| {
        TestCurve::build(&Pillars::dated(start, &dates, &[0.95]).with_day_count(day_count))
    };
    assert_refused(
        build(DayCount::Business252),
        ErrorKind::Unsupported,
        "BUS/252 needs a calendar, which this call was not given",
    );
    assert_refused(
        build(DayCount::ActActIcma),
        ErrorKind::Unsupported,
        "ACT/ACT ICMA needs a coupon period, which this call was not given",
    );
}

#[test]
fn a_curve_on_business_days_keeps_its_own_calendar() {
    let (today, dates) = (iso("2025-09-15"), [iso("2026-01-02"), iso("2027-01-04")]);
    let mut calendar = BRAZIL;
    calendar.add_holiday(iso("2025-10-01")).unwrap();
    let recipe = Pillars::dated(today, &dates, &[0.15, 0.14])
        .with_options(options("input=zero compounding=annual"));
    let mut curve =
        Curve::<{ 2 + CALENDAR_CAPACITY }>::build(&recipe.with_business_252(&calendar)).unwrap();
    curve.refit(&[0.149, 0.14]).unwrap();
    // 79 weekdays, less 20 November, Christmas, New Year and the day added.
    assert_close(curve.discount_on(dates[0]), 1.149_f64.powf(-75.0 / 252.0), 2e-16, "a DI future");
    assert_eq!(curve.discount_on(iso("2025-10-01")), curve.discount_on(iso("2025-10-02")));
    let forward = curve.forward_on(
        iso("2025-09-19"),
        iso("2025-09-22"),
        DayCount::Business252,
        Compounding::Annual,
    );
    assert_close(forward, 0.149, 1e-14, "over a weekend");
    assert_eq!(curve.check_date(iso("2100-01-04")).unwrap_err().kind(), ErrorKind::OutsideCalendar);

    let days: Vec<Date> = (0..600).map(|day| of_serial(f64::from(today.serial() + day))).collect();
    let sum = TestCurve::build(&Spread::new(&on_zeros("", &[1.0], &[0.0]), &curve)).unwrap();
    let continued = TestCurve::build(&Continuation::new(&sum, 5.0, 1.0..2.0, &[], &[])).unwrap();
    let mut out = vec![0.0; days.len()];
    continued.discount_on_batch(&days, &mut out).unwrap();
    assert!(days.iter().zip(&out).all(|(day, discount)| *discount == curve.discount_on(*day)));
    assert_eq!(continued.calendar(), Some(&calendar));

    curve.set_reference_date(today, DayCount::Act365F).unwrap();
    assert_eq!(
        (curve.calendar(), curve.required_capacity(), curve.time_on(iso("2026-09-15"))),
        (None, 2, 1.0)
    );
    assert_eq!(
        Curve::<2>::build(&curve).unwrap().set_business_252(today, &BRAZIL).unwrap_err().other(),
        26.0
    );
}

#[test]
fn names_have_their_usual_aliases_and_near_misses_are_refused() {
    for (text, day_count) in [
        ("A/360", DayCount::Act360),
        ("Actual/365 (Fixed)", DayCount::Act365F),
        ("bond basis", DayCount::Thirty360Bond),
        ("Eurobond Basis", DayCount::ThirtyE360),
        ("ACT/ACT.ICMA", DayCount::ActActIcma),
        ("30E/360 (ISDA)", DayCount::ThirtyE360Isda),
        ("30U/360", DayCount::Thirty360Us),
        ("Business/252", DayCount::Business252),
        ("act_act_isda", DayCount::ActActIsda),
    ] {
        assert_eq!((text.parse(), day_count.to_string().parse()), (Ok(day_count), Ok(day_count)));
    }
    let choices = "ACT/365F, ACT/360, 30/360, 30E/360, ACT/ACT ISDA, ACT/ACT ICMA, BUS/252, 30/360 US, 30E/360 ISDA";
    for text in ["30E+/360", "ACT/ACT", "ACT/365L", "ACT/365.25", "30/360 ISDA", ""] {
        assert_refused(
            text.parse::<DayCount>(),
            ErrorKind::UnknownName,
            &format!("unknown day count '{text}'; the choices are {choices}"),
        );
    }
    assert_eq!(
        ["Modified Following", "MF", "MODFOLLOWING"].map(str::parse),
        [Ok(Roll::ModifiedFollowing); 3]
    );
    assert_eq!("GBLO".parse(), Ok(CalendarName::Uk));
    assert!(
        "target + US"
            .parse::<Calendar>()
            .unwrap_err()
            .to_string()
            .starts_with("unknown calendar 'US'; the choices are weekends, sofr")
    );
}
