//! Fitted curves on times, against SciPy and mpmath, and their deltas against fitting again.

use super::common::*;
use proptest::prelude::*;
use ycurve::{
    BSpline, Compounding, Curve, CurveView, Error, ErrorKind, Fit, FitInputs, FitOptions,
    Instrument, RiskBasis, SVENSSON_CAPACITY, Spread, Svensson, workspace_len,
};

type Formula = Curve<SVENSSON_CAPACITY>;

#[derive(Debug)]
struct Owned(Vec<u64>);

impl Owned {
    fn curve(&self) -> &CurveView {
        Fit::from_storage(&self.0).curve()
    }

    fn residuals(&self) -> Vec<f64> {
        let fit = Fit::from_storage(&self.0);
        let mut out = vec![f64::NAN; fit.quote_count()];
        fit.residuals(&mut out).unwrap();
        out
    }

    fn update(&mut self, values: &[f64]) -> Result<(), Error> {
        Fit::from_storage_mut(&mut self.0).update(values)
    }
}

fn fit(inputs: FitInputs<'_>, text: &str) -> Result<Owned, Error> {
    let options: FitOptions = text.parse()?;
    let mut storage = vec![u64::MAX; Fit::storage_len(&inputs, &options)?];
    Fit::new(&inputs, &options, &mut storage)?;
    Ok(Owned(storage))
}

fn lines(label: &str) -> Vec<Vec<f64>> {
    let found: Vec<_> =
        reference("fits").into_iter().filter(|line| line.0 == label).map(|line| line.2).collect();
    assert!(!found.is_empty());
    found
}

fn list(label: &str) -> Vec<f64> {
    lines(label).remove(0)
}

fn euro_swaps(plus: f64) -> Vec<Instrument<'static>> {
    lines("swap").iter().map(|swap| Instrument::swap(swap[0], swap[1] + plus, 1, 2)).collect()
}

#[test]
fn splines_match_scipy_with_and_without_a_penalty() {
    let [times, rates, weights] = ["times", "rates", "weights"].map(list);
    for (label, penalty) in [("plain", ""), ("penalised", "penalty=0.5")] {
        let inputs = FitInputs::rates(&times, &rates).with_weights(&weights);
        let found = fit(inputs, &format!("b_spline knots=2,5,10 input=zero {penalty}")).unwrap();
        for (time, expected) in list("at").into_iter().zip(list(label)) {
            assert_close(log(found.curve(), time), expected, 1e-13, (label, time));
        }
        assert_close(
            found.residuals()[7],
            found.curve().zero_rate(times[7]) - rates[7],
            1e-15,
            label,
        );
        assert!(BSpline::<20>::from_curve(found.curve()).is_ok());
    }
}

#[test]
fn a_cubic_is_fitted_exactly_on_any_knots() {
    let times: Vec<f64> = grid(0.5, 20.0, 39).collect();
    let zero = |t: f64| 0.02 + t * (0.002 - 6e-5 * t);
    for count in [3, 4, 9, 40] {
        let rates: Vec<f64> = times[..count].iter().map(|time| zero(*time)).collect();
        let found = fit(FitInputs::rates(&times[..count], &rates), "b_spline input=zero").unwrap();
        assert_close(found.curve().zero_rate(0.7), zero(0.7), 1e-14, count);
    }
}

#[test]
fn the_formula_matches_high_precision_in_every_query() {
    let p = list("svensson");
    let given = Svensson::new([p[0], p[1], p[2], p[3]], [p[4], p[5]]);
    let curve = Formula::build(&given).unwrap();
    for point in lines("formula") {
        assert_close(
            curve.discount(point[0]) / point[1],
            1.0,
            2e-15 * (1.0 + 0.1 * point[0]),
            &point,
        );
        assert_close(curve.zero_rate(point[0]), point[2], 3e-16, &point);
        assert_close(curve.instantaneous_forward(point[0]), point[3], 3e-16, &point);
        assert_close(
            curve.forward(point[0], point[0] * (1.0 + 1e-14), Compounding::Continuous),
            point[3],
            2e-15,
            &point,
        );
    }
    assert_eq!((curve.discount(0.0), curve.svensson()), (1.0, Some(given)));
    let times: Vec<f64> = (0..999).map(|i| f64::from(i * 7919 % 997) / 8.0).collect();
    let (mut discounts, mut rates) = (times.clone(), times.clone());
    curve.discount_batch(&times, &mut discounts).unwrap();
    curve.zero_rate_batch(&times, Compounding::Continuous, &mut rates).unwrap();
    for ((time, discount), rate) in times.iter().zip(discounts).zip(rates) {
        assert_eq!((discount, rate), (curve.discount(*time), curve.zero_rate(*time)));
    }
}

#[test]
fn a_formula_is_a_base_has_a_parallel_delta_and_can_be_reported_on() {
    // The forward is 0.03 - 0.08 x exp(-x), which is least at x = 1.
    let curve = Formula::build(&Svensson::nelson_siegel([0.02, 0.0, -0.08], 2.0)).unwrap();
    let (spread, mut workspace) =
        (Curve::<24>::build(&Spread::constant(&curve, 0.01)).unwrap(), [0; workspace_len(24)]);
    assert_close(spread.zero_rate(7.0), curve.zero_rate(7.0) + 0.01, 1e-16, "spread");
    let mut deltas = [0.0; 2];
    let value = spread
        .present_value_risk(&[7.0], &[100.0], RiskBasis::Zero, &mut deltas, &mut workspace)
        .unwrap();
    deltas.iter().for_each(|delta| assert_close(*delta, -7.0 * value, 1e-12, "delta"));
    assert_close(
        spread.dv01(&[7.0], &[100.0], &mut workspace).unwrap(),
        -7e-4 * value,
        1e-15,
        "dv01",
    );
    let report = spread.report(0.0, &mut [], &mut workspace).unwrap();
    assert_close(report.arbitrage.least_forward, 0.03 - 0.08 / std::f64::consts::E, 1e-15, "least");
    assert_close(report.largest_shift, 1e-4, 1e-15, "shift");
    assert_eq!(spread.svensson(), curve.svensson());
}

#[test]
fn a_delta_that_overflows_is_refused() {
    let (times, discounts) = ([1.0, 2.0, 3.0, 4.0], [0.97, 0.94, 1e-300, 0.88]);
    let (inputs, options) = (FitInputs::rates(&times, &discounts), "b_spline".parse().unwrap());
    let mut storage = vec![0; Fit::storage_len(&inputs, &options).unwrap()];
    let fit = Fit::new(&inputs, &options, &mut storage).unwrap();
    let (mut deltas, mut workspace) = ([7.0; 4], vec![0; fit.workspace_len()]);
    let refused = fit.present_value_risk(&[0.5], &[1e100], &mut deltas, &mut workspace);
    assert_eq!((refused.unwrap_err().kind(), deltas), (ErrorKind::Overflow, [7.0; 4]));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_formula_is_found_again_from_its_rates(
        betas in [0.0..0.06, -0.04..0.04, -0.1..0.1, -0.1..0.1],
        taus in [0.3..4.0, 0.3..20.0],
    ) {
        let times: Vec<f64> = [0.25, 0.5].into_iter().chain(grid(1.0, 30.0, 29)).collect();
        for (method, given) in [("svensson", Svensson::new(betas, taus)), ("nelson_siegel", Svensson::nelson_siegel([betas[0], betas[1], betas[2]], taus[0]))] {
            let curve = Formula::build(&given).unwrap();
            let rates: Vec<f64> = times.iter().map(|time| curve.zero_rate(*time)).collect();
            let found = fit(FitInputs::rates(&times, &rates), &format!("{method} input=zero")).unwrap();
            found.residuals().iter().for_each(|residual| assert_close(*residual, 0.0, 1e-6, given));
        }
    }
}

#[test]
fn eiopas_euro_curve_of_august_2022_has_its_alpha_and_matches_the_dense_solve() {
    let cases = [(0.0, "convergence=60"), (0.0, ""), (0.001, "cra=10bp"), (0.0, "alpha=0.123101")];
    for (plus, keys) in cases {
        let found =
            fit(FitInputs::instruments(&euro_swaps(plus)), &format!("eiopa ufr=0.0345 {keys}"))
                .unwrap();
        assert_eq!(found.curve().alpha(), Some(0.123101));
        lines("eiopa").iter().for_each(|point| {
            assert_close(found.curve().discount(point[0]), point[1], 1e-13, (keys, point))
        });
        found.residuals().iter().for_each(|residual| assert_close(*residual, 0.0, 1e-14, keys));
    }
}

#[test]
fn on_zero_rates_eiopa_is_smith_wilson() {
    let keys = "ufr=0.0345 alpha=0.13 input=zero compounding=annual";
    let (found, expected) = (
        fit(FitInputs::rates(&TIMES, &RATES), &format!("eiopa {keys}")).unwrap(),
        build(&format!("smith_wilson {keys}"), &TIMES, &RATES),
    );
    grid(0.0, 100.0, 300).for_each(|time| {
        assert_close(found.curve().discount(time), expected.discount(time), 1e-12, time)
    });
}

#[track_caller]
fn assert_deltas_match_fitting_again(mut found: Owned, values: &[f64], bump: f64, what: &str) {
    let (times, amounts) = ([0.7, 4.2, 13.0, 26.0], [30.0, -50.0, 100.0, 10.0]);
    let fit = Fit::from_storage(&found.0);
    let (mut deltas, mut workspace) =
        (vec![0.0; values.len()], vec![u64::MAX; fit.workspace_len()]);
    let value = fit.present_value_risk(&times, &amounts, &mut deltas, &mut workspace).unwrap();
    let largest = deltas.iter().fold(0.0, |most, delta| delta.abs().max(most));
    let mut value_at = |values: &[f64]| {
        found.update(values).unwrap();
        found.curve().present_value(&times, &amounts).unwrap()
    };
    for (index, delta) in deltas.iter().enumerate() {
        let expected = (value_at(&bumped(values, index, bump))
            - value_at(&bumped(values, index, -bump)))
            / (2.0 * bump);
        assert_close(*delta, expected, 1e-6 * largest, (what, index));
    }
    assert_eq!(value_at(values), value, "an update has the bits of a new fit");
}

#[test]
fn deltas_match_fitting_again() {
    let [times, rates, weights] = ["times", "rates", "weights"].map(list);
    let percent: Vec<f64> = rates.iter().map(|rate| 100.0 * rate).collect();
    let discounts: Vec<f64> =
        times.iter().zip(&rates).map(|(time, rate)| (-rate * time).exp()).collect();
    let bonds: Vec<_> = times
        .iter()
        .zip(&rates)
        .map(|(time, rate)| Instrument::bond(*time, 100.0 + 80.0 * (0.03 - rate) * time, 2, 0.03))
        .collect();
    let prices: Vec<f64> = bonds.iter().map(|bond| bond.quote).collect();
    for method in [
        "b_spline",
        "b_spline knots=1,3,9 penalty=0.01 right=smooth_forward",
        "nelson_siegel",
        "svensson",
    ] {
        let on_rates = FitInputs::rates(&times, &percent).with_weights(&weights);
        let in_percent = format!("{method} input=zero unit=percent compounding=annual");
        assert_deltas_match_fitting_again(
            fit(on_rates, &in_percent).unwrap(),
            &percent,
            1e-5,
            method,
        );
        assert_deltas_match_fitting_again(
            fit(FitInputs::rates(&times, &discounts), method).unwrap(),
            &discounts,
            1e-7,
            method,
        );
        assert_deltas_match_fitting_again(
            fit(FitInputs::instruments(&bonds), method).unwrap(),
            &prices,
            1e-5,
            method,
        );
    }
    let (swaps, discount) = (euro_swaps(0.0), on_zeros("cubic", &TIMES, &RATES));
    let quotes: Vec<f64> = swaps.iter().map(|swap| swap.quote).collect();
    for method in ["eiopa ufr=0.0345 alpha=0.12 cra=10bp", "b_spline", "svensson"] {
        for inputs in [
            FitInputs::instruments(&swaps),
            FitInputs::instruments(&swaps).with_discount(&discount),
        ] {
            assert_deltas_match_fitting_again(fit(inputs, method).unwrap(), &quotes, 1e-7, method);
        }
    }
    let on_zeros =
        fit(FitInputs::rates(&TIMES, &RATES), "eiopa ufr=0.0345 alpha=0.3 input=zero").unwrap();
    assert_deltas_match_fitting_again(on_zeros, &RATES, 1e-6, "eiopa");
}

#[test]
fn a_flat_curve_is_fitted_flat_and_has_deltas() {
    for (method, level) in
        [("svensson", 0.03), ("svensson", 0.0), ("nelson_siegel", -0.005), ("b_spline", 0.03)]
    {
        let found =
            fit(FitInputs::rates(&TIMES, &[level; 9]), &format!("{method} input=zero")).unwrap();
        grid(0.0, 100.0, 50)
            .for_each(|time| assert_close(found.curve().zero_rate(time), level, 1e-12, method));
        let (fit, mut deltas) = (Fit::from_storage(&found.0), [0.0; 9]);
        let value = fit
            .present_value_risk(&[5.0], &[1.0], &mut deltas, &mut vec![0; fit.workspace_len()])
            .unwrap();
        assert_close(deltas.iter().sum(), -5.0 * value, 1e-9, method);
    }
}

#[test]
fn refusals_name_their_cause() {
    use ErrorKind::*;
    let rates = FitInputs::rates(&TIMES, &RATES);
    let bonds =
        [1.0, 2.0, 2.0].map(|maturity| Instrument::bond(maturity, 100.0 + maturity, 1, 0.04));
    let fit_key = "does not apply to this method; knots are for b_spline, penalty and weights for least squares, cra for EIOPA's methods, and smoothing_point and llfr for eiopa_2027";
    let cases = [
        (
            FitInputs::rates(&[1.0, 2.0, 2.0, 3.0], &[0.9; 4]),
            "nelson_siegel",
            TooFewQuotes,
            "nelson_siegel has 4 parameters and needs quotes at as many maturities, but has 3",
        ),
        (
            rates,
            "b_spline knots=4,6 input=zero",
            TooFewQuotes,
            "too few quotes mature between the knots at 4 and 6; remove a knot, or give a penalty",
        ),
        (
            rates,
            "b_spline knots=2,7,12 input=zero knots=3",
            RepeatedKey,
            "the key 'knots' is given twice",
        ),
        (
            rates,
            "b_spline knots=2,30",
            BadParameter,
            "a knot is 30 and must be after the knot before it, and before the last maturity",
        ),
        (
            rates,
            "b_spline knots=2,x",
            BadChoice,
            "'x' is not accepted; write knots=2,5,10 or penalty=1e-4 or cra=10bp",
        ),
        (rates, "svensson knots=2", IrrelevantKey, &format!("'knots' {fit_key}")),
        (
            rates.with_weights(&RATES),
            "eiopa ufr=0.03",
            IrrelevantKey,
            &format!("'weight' {fit_key}"),
        ),
        (
            rates.with_weights(&[-1.0; 9]),
            "svensson",
            BadParameter,
            "weight 0: the value is -1 and must be 0 or more",
        ),
        (
            rates,
            "cubic",
            Unsupported,
            "a fit needs the method b_spline, nelson_siegel, svensson, eiopa or eiopa_2027",
        ),
        (
            rates,
            "eiopa ufr=0.03 cra=10",
            BadParameter,
            "cra is 10 and must be at most 1% in size; write it as in cra=10bp",
        ),
        (
            FitInputs::rates(&[0.0], &[1.0]),
            "svensson",
            BadParameter,
            "time 0: the value is 0 and must be above 0",
        ),
        (
            FitInputs::instruments(&bonds),
            "eiopa ufr=0.03",
            SameMaturity,
            "instrument 2: it matures at time 2, as instrument 1 does",
        ),
    ];
    for (inputs, text, kind, message) in cases {
        assert_refused(fit(inputs, text), kind, message);
    }
    assert!(fit(rates, "B-spline input = zero KNOTS = 4Y, 6 penalty=1e-3").is_ok());
    assert_refused(
        Formula::build(&Svensson::new([1.2, 2.5, -1.0, 4.5], [1.8, 12.0])),
        BadParameter,
        "beta0 + beta1 is 3.7 and must be a decimal rate; if the parameters are in percent, say so",
    );
    assert_eq!(Formula::build(&Svensson::nelson_siegel([0.0; 3], 0.0)).unwrap_err().name(), "tau1");
    assert_eq!(Formula::new(&TIMES, &RATES, options("svensson")).unwrap_err().kind(), Unsupported);
}

#[test]
fn a_fit_that_does_not_converge_names_a_quote_and_leaves_the_last_one() {
    let swaps = euro_swaps(0.0);
    let mut found = fit(FitInputs::instruments(&swaps), "eiopa ufr=0.0345").unwrap();
    let (before, quotes): (f64, Vec<f64>) =
        (found.curve().discount(9.0), swaps.iter().map(|swap| swap.quote).collect());
    let error = found.update(&bumped(&quotes, 5, 2.0)).unwrap_err();
    assert_eq!((error.kind(), error.index()), (ErrorKind::NoConvergence, Some(5)), "{error}");
    assert!(error.to_string().contains("the fit did not converge"));
    assert_eq!(found.curve().discount(9.0), before);
}
