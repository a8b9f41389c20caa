//! Pillars that arrive one at a time.

use super::common::*;
use ycurve::{Date, ErrorKind, PillarList, Pillars, Spread};

#[test]
fn pillars_in_any_order_build_the_curve_of_the_sorted_ones() {
    let mut list = PillarList::<10>::new().with_options(options("cubic input=zero"));
    for i in [4, 8, 0, 2, 7, 1, 6, 3, 5] {
        list.insert(TIMES[i], 0.0).unwrap();
        assert_eq!(list.replace(TIMES[i], RATES[i]), Ok(0.0));
    }
    list.insert(0.3, 0.07).unwrap();
    assert_eq!(list.remove(0.1 + 0.2), Ok(0.07));
    assert_eq!((list.times(), list.values()), (&TIMES[..], &RATES[..]));
    assert_eq!(
        TestCurve::build(&list).unwrap().discount(5.0),
        on_zeros("cubic", &TIMES, &RATES).discount(5.0)
    );
}

#[test]
fn a_refusal_names_its_cause_and_keeps_the_list() {
    let mut list = PillarList::<1>::new();
    list.insert(0.3, 0.99).unwrap();
    let before = list.clone();
    assert_refused(
        list.insert(0.3, 0.9),
        ErrorKind::SameTime,
        "there is a pillar at time 0.3 already",
    );
    assert_refused(
        list.insert(1.0, 0.9),
        ErrorKind::ShortBuffer,
        "the pillar list is sized for 1 pillars and needs 2",
    );
    assert_refused(
        list.insert(-1.0, 0.9),
        ErrorKind::BadTime,
        "pillar: time -1 is negative or not finite",
    );
    assert_refused(
        list.replace(0.3, f64::NAN),
        ErrorKind::NotFinite,
        "value is NaN, not a finite number",
    );
    assert_refused(
        list.remove(f64::NAN),
        ErrorKind::NoSuchPillar,
        "there is no pillar at time NaN",
    );
    assert_eq!(list, before);
}

#[test]
fn a_curve_is_read_back_whole_or_not_at_all() {
    let dates = [2026, 2027, 2030].map(|year| Date::new(year, 1, 5).unwrap());
    let recipe = Pillars::dated(Date::new(2025, 1, 3).unwrap(), &dates, &[4.0, 4.2, 4.1]);
    let curve =
        TestCurve::build(&recipe.with_options(options("pchip input=zero unit=percent"))).unwrap();
    let again = TestCurve::build(&PillarList::<3>::from_curve(&curve).unwrap()).unwrap();
    let date = Date::new(2028, 6, 1).unwrap();
    assert_eq!(again.discount_on(date), curve.discount_on(date));
    assert_eq!(PillarList::<2>::from_curve(&curve).unwrap_err().other(), 3.0);
    let sum = TestCurve::build(&Spread::constant(&curve, 0.01)).unwrap();
    assert_eq!(PillarList::<9>::from_curve(&sum).unwrap_err().kind(), ErrorKind::Unsupported);
}
