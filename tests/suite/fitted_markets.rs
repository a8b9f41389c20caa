//! Fitted curves in a market, against QuantLib, and their deltas against fitting again.

use super::common::market::*;
use super::common::*;
use ycurve::{CurveLine, ErrorKind, Line, Market};

/// The lines of each set of bonds, QuantLib's weights, and its least error.
fn bunds() -> Vec<(String, Vec<f64>, f64)> {
    let (mut sets, mut text, mut weights) = (vec![], String::new(), vec![]);
    for (label, _, numbers) in reference("fits") {
        if label == "bund" {
            text +=
                &format!("bund {} coupon={} {}\n", of_serial(numbers[0]), numbers[1], numbers[2]);
            weights.push(numbers[3]);
        } else if label == "quantlib" {
            sets.push((std::mem::take(&mut text), std::mem::take(&mut weights), numbers[0]));
        }
    }
    assert_eq!(sets.len(), 3);
    sets
}

fn with_method(method: &str, quotes: &str) -> Owned {
    market(&format!("today 2025-09-15\ncurve bund {method}\n{quotes}"))
}

#[test]
fn svensson_on_bond_prices_is_no_further_off_than_quantlibs() {
    for (text, weights, theirs) in bunds() {
        let fitted = with_method("svensson", &text);
        let residuals = fitted.list(Market::residuals);
        let squares: f64 = residuals
            .iter()
            .zip(&weights)
            .map(|(residual, weight)| (residual * weight / 100.0).powi(2))
            .sum();
        assert!(
            (squares / 58.0).sqrt() <= theirs * (1.0 + 1e-9),
            "{} against {theirs}",
            (squares / 58.0).sqrt()
        );
        let implied = fitted.quote(&fitted.instrument(30).unwrap()).unwrap();
        assert_close(implied - fitted.list(Market::quotes)[30], residuals[30], 1e-10, "residual");
        assert!(fitted.curve("bund").unwrap().svensson().is_some());
    }
}

#[test]
fn the_default_weights_are_quantlibs_and_a_weight_of_zero_leaves_a_quote_out() {
    let (text, weights, _) = bunds().remove(0);
    let spelt_out: String = text
        .lines()
        .zip(&weights)
        .map(|(line, weight)| format!("{line} weight={weight}\n"))
        .collect();
    let with_outlier = format!("{text}bund 2031-02-15 coupon=2% weight=0 50\n");
    for method in ["b_spline knots=2,5,10", "nelson_siegel"] {
        let expected = with_method(method, &text).curve("bund").unwrap().discount(7.0);
        for quotes in [&spelt_out, &with_outlier] {
            assert_close(
                with_method(method, quotes).curve("bund").unwrap().discount(7.0),
                expected,
                1e-12,
                method,
            );
        }
    }
}

const EURO: &str = "estr 1Y 1.87%\nestr 5Y 2.13%\nestr 12Y 2.5%\neuribor6m 0x6 2.1%\neuribor6m 1Y 2.08%\neuribor6m 2Y 2.12%\neuribor6m 3Y 2.2%\n\
    euribor6m 5Y 2.36%\neuribor6m 7Y 2.47%\neuribor6m 10Y 2.66%\neuribor6m 15Y 2.83%\neuribor3m 3Y basis=euribor6m 8bp\neuribor3m 9Y basis=euribor6m 6bp\n";

#[track_caller]
fn assert_deltas_match_fitting_again(mut market: Owned, trade: &str) {
    let ((value, deltas), quotes) = (market.risk(trade), market.list(Market::quotes));
    let per_basis_point = |index: usize| if quotes[index] > 1.0 { 0.05 } else { 1e-4 };
    let largest = (0..quotes.len())
        .fold(0.0, |most, index| (deltas[index] * per_basis_point(index)).abs().max(most));
    let mut value_at = |quotes: &[f64]| {
        market.update(quotes).unwrap();
        market.value(&contract(trade)).unwrap()
    };
    for (index, delta) in deltas.iter().enumerate() {
        let bump = 2e-3 * per_basis_point(index);
        let expected = (value_at(&bumped(&quotes, index, bump))
            - value_at(&bumped(&quotes, index, -bump)))
            / (2.0 * bump);
        assert_close(*delta, expected, 1e-5 * largest / per_basis_point(index), (trade, index));
    }
    assert_close(value_at(&quotes), value, 1e-7 * largest, "back again");
}

#[test]
fn deltas_run_through_a_fit_on_bonds_and_any_spread_over_it() {
    let corporates =
        "corp 3Y 3%\ncorp 5Y 3.4%\ncorp 7Y 3.5%\ncorp 2032-09-17 coupon=3% 96.5\ncorp 10Y 3.9%\n";
    for ((text, ..), (method, spread)) in bunds().into_iter().zip([
        ("svensson", "linear"),
        ("b_spline", "b_spline"),
        ("nelson_siegel", "pchip"),
    ]) {
        let corporates = if spread == "b_spline" {
            corporates.to_owned()
        } else {
            corporates.replace("corp 7Y 3.5%\n", "")
        };
        let quotes = format!("curve corp {spread} like=bund over=bund\n{corporates}{text}");
        assert_deltas_match_fitting_again(
            with_method(method, &quotes),
            "corp 2033-03-01 coupon=4% notional=1e6",
        );
    }
}

#[test]
fn deltas_run_through_a_fit_between_two_solved_curves() {
    for method in ["b_spline knots=3", "nelson_siegel", "eiopa ufr=3.3% alpha=0.1"] {
        let text = format!("today 2025-09-15\ncurve euribor6m {method}\n{EURO}");
        assert_deltas_match_fitting_again(market(&text), "euribor3m 8Y rate=4% notional=1e6");
    }
}

#[test]
fn eiopa_reprices_swaps_with_lags_and_coupon_bonds() {
    let fitted = market(&format!(
        "{SOFR}sofr 1W 4.2%\nsofr 30Y 3.9%\ncurve sofr eiopa ufr=3.3%\ncurve gilt eiopa ufr=3.3%\ngilt 2027-03-07 coupon=4% 100.2\ngilt 2035-07-31 coupon=1% 73\ngilt 2045-01-22 coupon=3.5% 80\n"
    ));
    fitted.assert_reprices();
    let curve = fitted.curve("sofr").unwrap();
    assert_close(
        (curve.instantaneous_forward(70.0) - 1.033_f64.ln()).abs(),
        0.9999e-4,
        1e-8,
        "the gap at 70 years",
    );
}

#[test]
fn the_jacobian_is_that_of_the_zero_rates_at_the_maturities() {
    let mut fitted = market(&format!("today 2025-09-15\ncurve euribor6m b_spline\n{EURO}"));
    let (quotes, times, mut jacobian) =
        (fitted.list(Market::quotes), fitted.list(Market::pillar_times), [0.0; 13 * 13]);
    fitted.jacobian(&mut jacobian, &mut fitted.workspace()).unwrap();
    for (row, column) in [(7, 8), (7, 1), (11, 6), (1, 1), (1, 7)] {
        let name = fitted.instrument(row).unwrap().curve.to_owned();
        let [up, down] = [1e-6, -1e-6].map(|bump| {
            fitted.update(&bumped(&quotes, column, bump)).unwrap();
            fitted.curve(&name).unwrap().zero_rate(times[row])
        });
        assert_close(jacobian[13 * row + column], (up - down) / 2e-6, 1e-6, (row, column));
    }
}

#[test]
fn a_refused_update_leaves_every_group_as_it_was() {
    let mut fitted = market(&format!("today 2025-09-15\ncurve euribor6m svensson\n{EURO}"));
    let (trade, quotes) = ("euribor3m 8Y rate=4% notional=1e6", fitted.list(Market::quotes));
    let before = fitted.risk(trade);
    let moved: Vec<f64> = quotes.iter().map(|quote| quote + 0.01).collect();
    assert_eq!(fitted.update(&bumped(&moved, 12, 50.0)).unwrap_err().line(), Some(15));
    assert_eq!((fitted.risk(trade), fitted.list(Market::quotes)), (before, quotes));
}

#[test]
fn the_keys_of_a_fit_print_as_they_are_read() {
    let line =
        CurveLine::new("bund", options("b_spline")).with_knots(&[2.0, 7.5]).with_penalty(0.25);
    assert_eq!(Line::Curve(line).to_string(), "curve bund b_spline knots=2,7.5 penalty=0.25");
    assert_eq!(contract("bund 5Y weight=2").to_string(), "bund 5Y weight=2");
}

#[test]
fn refusals_name_the_line() {
    let refused =
        |lines: &str| try_market(&format!("today 2025-09-15\n{lines}\n{EURO}")).unwrap_err();
    let cases = [
        (
            "curve estr svensson",
            "line 2: svensson has 6 parameters and needs quotes at as many maturities, but has 3",
        ),
        (
            "curve euribor6m b_spline knots=8,9",
            "line 2: too few quotes mature between the knots at 8 and 9; remove a knot, or give a penalty",
        ),
        (
            "curve estr b_spline\nmeetings estr 2025-11-05",
            "line 3: the curve 'estr' is fitted, and takes no meetings, turns or noise",
        ),
        (
            "curve estr eiopa ufr=3%\nestr 5Y 2.2%",
            "line 5: this 'estr' quote has its pillar on 2030-09-17, as line 3 does",
        ),
        (
            "curve euribor6m svensson\ncurve estr discount=euribor6m",
            "line 2: the fitted curve 'euribor6m' and a curve that it needs depend on each other; change a discount= or a basis=",
        ),
    ];
    cases.iter().for_each(|(lines, message)| assert_eq!(refused(lines).to_string(), *message));
    assert_eq!(
        (refused("estr 2Y weight=2 2%").kind(), refused("curve estr knots=2").kind()),
        (ErrorKind::IrrelevantKey, ErrorKind::IrrelevantKey)
    );
}
