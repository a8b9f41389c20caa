//! A book against its trades, valued one by one.

use super::common::*;
use ycurve::{Book, ErrorKind, RiskBasis, book_len, workspace_len};

/// Trades of 0 to 12 cash flows that share many times, in no order.
fn trades() -> (Vec<f64>, Vec<f64>, Vec<usize>) {
    let counts: Vec<usize> = (0..200).map(|trade| trade * 7 % 13).collect();
    let flows = (0..counts.iter().sum::<usize>())
        .map(|i| ((i * 7919 % 401) as f64 / 10.0, (i as f64).sin()));
    let (times, amounts) = flows.unzip();
    (times, amounts, counts)
}

#[test]
fn a_book_has_the_values_and_deltas_of_its_cash_flows() {
    let (times, amounts, counts) = trades();
    let mut storage = vec![u64::MAX; book_len(times.len(), counts.len())];
    Book::prepare(&times, &amounts, &counts, &mut storage).unwrap();
    let copy = storage.clone();
    let book = Book::from_storage(&copy);
    assert_eq!((book.trade_count(), book.workspace_len()), (200, 401));
    for (_, method) in METHODS {
        let (curve, mut values) = (on_zeros(method, &TIMES, &RATES), vec![f64::NAN; 200]);
        book.trade_values(&curve, &mut values, &mut [0; 401]).unwrap();
        let mut first = 0;
        for (value, count) in values.iter().zip(&counts) {
            let own = first..first + count;
            assert_eq!(Ok(*value), curve.present_value(&times[own.clone()], &amounts[own]));
            first += count;
        }
        let (mut deltas, mut expected, workspace) =
            ([0.0; 9], [0.0; 9], &mut [0; workspace_len(9)]);
        let value =
            book.present_value_risk(&curve, RiskBasis::Zero, &mut deltas, workspace).unwrap();
        let whole =
            curve.present_value_risk(&times, &amounts, RiskBasis::Zero, &mut expected, workspace);
        assert_eq!(book.present_value(&curve), Ok(value));
        assert_close(value, whole.unwrap(), 1e-13, method);
        deltas
            .iter()
            .zip(expected)
            .for_each(|(got, expected)| assert_close(*got, expected, 1e-11, method));
    }
}

#[test]
fn the_stated_storage_holds_the_worst_case() {
    for flows in [0, 1, 2, 3, 4, 5, 9] {
        let times: Vec<f64> = (0..50 * flows).map(|i| i as f64).collect();
        let mut storage = vec![0; book_len(times.len(), 50)];
        assert_eq!(
            Book::prepare(&times, &times, &[flows; 50], &mut storage).unwrap().workspace_len(),
            times.len()
        );
    }
}

#[test]
fn a_refusal_names_the_cash_flow_and_loses_nothing() {
    let (times, amounts) = ([1.0, 2.0, 0.5, 7.0, 1.0, 7.0], [1.0; 6]);
    let mut storage = [0; book_len(6, 2)];
    Book::prepare(&times, &amounts, &[5, 1], &mut storage).unwrap();
    let before = storage;
    let mut refused = |times: &[f64], amounts: &[f64], counts: &[usize], kind, message| {
        assert_refused(Book::prepare(times, amounts, counts, &mut storage), kind, message);
    };
    refused(
        &times,
        &amounts,
        &[5, 2],
        ErrorKind::LengthMismatch,
        "times has 6 entries and needs 7",
    );
    refused(
        &[1.0, -1.0],
        &[1.0; 2],
        &[2],
        ErrorKind::BadTime,
        "cash flow 1: time -1 is negative or not finite",
    );
    refused(
        &[1.0],
        &[f64::NAN],
        &[1],
        ErrorKind::NotFinite,
        "cash flow 0: the value is NaN, not a finite number",
    );
    refused(
        &times,
        &amounts,
        &[2; 3],
        ErrorKind::ShortBuffer,
        "storage has room for 48 entries and needs 56",
    );
    assert_eq!(storage, before);

    let (book, closed, mut values) =
        (Book::from_storage(&storage), build("right=error", &[5.0], &[0.8]), [9.0; 2]);
    let off_the_curve = "cash flow 3: time 7 is beyond the curve's closed end at time 5";
    assert_refused(
        book.trade_values(&closed, &mut values, &mut [0; 4]),
        ErrorKind::OutOfRange,
        off_the_curve,
    );
    assert_refused(book.present_value(&closed), ErrorKind::OutOfRange, off_the_curve);
    assert_eq!(
        book.trade_values(&closed, &mut values, &mut [0; 3]).unwrap_err().kind(),
        ErrorKind::ShortBuffer
    );
    assert_eq!(values, [9.0; 2]);
    assert_eq!(
        Book::from_storage(&storage[..20]).present_value(&closed).unwrap_err().kind(),
        ErrorKind::EmptyBook
    );
}
