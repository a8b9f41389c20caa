//! A user's crate, outside the workspace and in Cargo's default profile, where nothing is optimised.
#![cfg(test)]

use ycurve::*;

const TIMES: [f64; 5] = [0.5, 1.0, 2.0, 5.0, 10.0];
const RATES: [f64; 5] = [0.04, 0.038, 0.036, 0.037, 0.04];

fn use_curve(curve: &mut CurveView) -> Result<(), Error> {
    let today = Date::new(2025, 9, 15)?;
    curve.set_reference_date(today, DayCount::Act365F)?;
    let (mut deltas, mut workspace) = (vec![0.0; curve.pillar_count()], vec![0; workspace_len(40)]);
    for count in [3, 40, 2000] {
        let times: Vec<f64> = (0..count).map(|i| f64::from(i * 7919 % 997) / 50.0).collect();
        let dates: Result<Vec<_>, _> =
            (0..=count).map(|i| Date::from_serial(today.serial() + 3 * i)).collect();
        let (dates, mut out) = (dates?, vec![0.0; times.len()]);
        curve.discount_batch(&times, &mut out)?;
        assert_eq!(out[2], curve.discount(times[2]));
        curve.zero_rate_batch(&times, Compounding::Annual, &mut out)?;
        curve.instantaneous_forward_batch(&times, &mut out)?;
        curve.discount_on_batch(&dates[1..], &mut out)?;
        curve.forward_on_batch(
            &dates[..out.len()],
            &dates[1..],
            DayCount::Act360,
            Compounding::Simple,
            &mut out,
        )?;
        curve.present_value_risk(&times, &times, RiskBasis::Zero, &mut deltas, &mut workspace)?;
    }
    curve.z_spread(&TIMES, &TIMES, 10.0)?;
    curve.report(0.0, &mut [], &mut workspace).map(|_| ())
}

fn use_everything() -> Result<(), Error> {
    for method in [
        "step_forward",
        "cubic",
        "monotone_convex",
        "tension",
        "rational",
        "smith_wilson ufr=0.035 alpha=0.1",
    ] {
        let options: Options = method.parse()?;
        let mut curve = Curve::<5>::new(&TIMES, &RATES, options.with_input(Input::Zero))?;
        curve.refit(&RATES)?;
        use_curve(&mut curve)?;
        use_curve(&mut Curve::<10>::build(&Spread::constant(&curve, 0.01))?)?;
        let quotes: Vec<_> =
            TIMES.iter().zip(RATES).map(|(time, rate)| Instrument::ois(*time, rate, 1)).collect();
        Bootstrap::new(&quotes)
            .with_options(options)
            .solve(&mut vec![0; bootstrap_workspace_len(5)])?;
    }
    Ok(())
}

#[test]
fn every_call_runs_on_a_thread_of_512_kib() {
    let thread = std::thread::Builder::new().stack_size(512 * 1024).spawn(use_everything);
    assert_eq!(thread.unwrap().join().unwrap(), Ok(()));
}
