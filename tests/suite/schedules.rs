//! Schedules, against QuantLib and worked values.

use super::common::*;
use ycurve::DayCount::{Act360, Act365F, ActActIcma};
use ycurve::{
    Bootstrap, Calendar, CalendarName, Date, ErrorKind, Instrument, InstrumentKind, MonthEnd,
    Period, Roll, Schedule, Stub, Tenor, bootstrap_workspace_len,
};

static SOFR: Calendar = Calendar::new(CalendarName::Sofr);

fn dates(schedule: Schedule) -> Vec<Date> {
    let mut room = vec![iso("1950-01-01"); schedule.period_count().unwrap() + 1];
    schedule.dates(&mut room).unwrap().to_vec()
}

fn periods(schedule: Schedule, day_count: ycurve::DayCount, today: Date) -> Vec<Period> {
    schedule.periods(day_count, today, Act365F, &mut [Period::default(); 64]).unwrap().to_vec()
}

#[test]
fn thousands_of_schedules_match_quantlib() {
    let mut differences = vec![];
    for (label, _, numbers) in reference("schedules") {
        let (name, frequency) = label.split_once(':').unwrap();
        let calendar: Calendar = name.parse().unwrap();
        let schedule =
            Schedule::new(of_serial(numbers[0]), of_serial(numbers[1]), frequency.parse().unwrap())
                .with_calendar(&calendar, ROLLS[numbers[2] as usize])
                .with_stub([Stub::ShortFirst, Stub::ShortLast][numbers[3] as usize])
                .with_month_end([MonthEnd::Ignore, MonthEnd::Keep][numbers[4] as usize]);
        let found = dates(schedule);
        let checksum =
            (1..).zip(&found).map(|(k, date)| k * i64::from(date.serial())).sum::<i64>() % 99_991;
        if [found.len() as f64, checksum as f64] != numbers[5..] {
            differences.push((label, numbers, found));
        }
    }
    assert_eq!(differences, []);
}

#[test]
fn a_long_stub_joins_the_short_one_to_its_neighbour() {
    let schedule = |end: &str| Schedule::new(iso("2025-01-15"), iso(end), Tenor::Months(6));
    assert_eq!(
        dates(schedule("2026-03-15").with_stub(Stub::LongFirst)),
        ["2025-01-15", "2025-09-15", "2026-03-15"].map(iso)
    );
    assert_eq!(
        dates(schedule("2026-03-15").with_stub(Stub::LongLast)),
        ["2025-01-15", "2025-07-15", "2026-03-15"].map(iso)
    );
    for stub in [Stub::LongFirst, Stub::LongLast] {
        assert_eq!(dates(schedule("2026-01-15").with_stub(stub)).len(), 3);
        assert_eq!(dates(schedule("2025-03-15").with_stub(stub)).len(), 2);
    }
}

#[test]
fn a_tenor_from_a_months_last_business_day_stays_on_them() {
    let schedule = Schedule::for_tenor(iso("2025-05-30"), Tenor::Months(18), Tenor::Months(6));
    let found = dates(
        schedule.with_calendar(&SOFR, Roll::ModifiedFollowing).with_month_end(MonthEnd::Keep),
    );
    assert_eq!(found, ["2025-05-30", "2025-11-28", "2026-05-29", "2026-11-30"].map(iso));
}

#[test]
fn icma_accruals_count_stubs_in_notional_periods() {
    let accruals = |schedule| {
        periods(schedule, ActActIcma, iso("1999-01-01"))
            .iter()
            .map(|period| period.accrual)
            .collect::<Vec<_>>()
    };
    let first = Schedule::new(iso("2002-08-15"), iso("2004-01-15"), Tenor::Months(6))
        .with_stub(Stub::LongFirst);
    assert_eq!(accruals(first), [0.5 * (153.0 / 184.0 + 1.0), 0.5]);
    let last = Schedule::new(iso("1999-08-31"), iso("2000-04-30"), Tenor::Months(3))
        .with_stub(Stub::LongLast);
    assert_eq!(accruals(last.with_month_end(MonthEnd::Keep)), [0.25, 0.25 * (1.0 + 61.0 / 92.0)]);
}

#[test]
fn periods_and_dates_go_straight_into_a_bootstrap_and_a_par_rate() {
    let today = iso("2025-12-22");
    let spot = SOFR.add_business_days(today, 2).unwrap();
    let schedule = |tenor: &str| {
        Schedule::for_tenor(spot, tenor.parse().unwrap(), Tenor::Years(1))
            .with_calendar(&SOFR, Roll::ModifiedFollowing)
    };
    let lagged = periods(schedule("1Y").with_payment_lag(2), Act360, today);
    assert_eq!(
        lagged,
        [Period {
            start: 2.0 / 365.0,
            end: 367.0 / 365.0,
            payment: 372.0 / 365.0,
            accrual: 365.0 / 360.0
        }]
    );

    let legs = ["1Y", "18M", "5Y"].map(|tenor| periods(schedule(tenor), Act360, today));
    let quotes = [0, 1, 2]
        .map(|k| Instrument::on_periods(InstrumentKind::Ois, &legs[k], 0.036 - 0.001 * k as f64));
    let mut curve = TestCurve::build(
        Bootstrap::new(&quotes).solve(&mut [0; bootstrap_workspace_len(3)]).unwrap(),
    )
    .unwrap();
    curve.set_reference_date(today, Act365F).unwrap();
    let five_years = dates(schedule("5Y"));
    assert_close(
        curve.par_rate(&curve, &five_years, Act360, &five_years).unwrap(),
        0.034,
        1e-15,
        "5Y",
    );
}

#[test]
fn a_bad_schedule_is_named_and_writes_nothing() {
    let (start, month) = (iso("2025-01-18"), Tenor::Months(1));
    let mut room = [start; 4];
    let mut refused = |schedule: Schedule, kind, message| {
        assert_refused(schedule.dates(&mut room), kind, message)
    };
    refused(
        Schedule::new(start, iso("2024-01-18"), month),
        ErrorKind::NotIncreasing,
        "end: 2024-01-18 is not after 2025-01-18",
    );
    refused(
        Schedule::for_tenor(start, Tenor::Years(1), month),
        ErrorKind::ShortBuffer,
        "dates has room for 4 entries and needs 13",
    );
    let rolled =
        |tenor| Schedule::for_tenor(start, tenor, month).with_calendar(&SOFR, Roll::Following);
    refused(
        rolled(Tenor::Days(2)),
        ErrorKind::NotIncreasing,
        "end: 2025-01-21 is not after 2025-01-21",
    );
    refused(
        rolled(Tenor::Years(100)),
        ErrorKind::OutsideCalendar,
        "2125-01-18 is outside the calendar's years, 2000 to 2099",
    );
    let frequency = "a schedule's frequency must be a positive number of months, or of days";
    refused(Schedule::for_tenor(start, month, Tenor::Months(0)), ErrorKind::Unsupported, frequency);
    assert_eq!(room, [start; 4]);
    for huge in [Tenor::Years(i32::MAX), Tenor::Days(i32::MAX)] {
        assert_eq!(
            Schedule::for_tenor(start, month, huge).with_stub(Stub::LongLast).period_count(),
            Ok(1)
        );
    }
}
