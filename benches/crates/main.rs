//! Building and querying a curve of 30 pillars, against the `regit-curves` and `yield-curves` crates.

use regit_curves::{Date, Daycount, DiscountCurve, Interpolation, SplineBoundary};
use std::hint::black_box;
use std::time::Instant;
use ycurve::{Curve, Options, Pillars};
use yield_curves::{CubicSplineCurve, YieldCurveInterpolator};

const QUERIES: usize = 65_536;
const BUILDS: usize = 200;

/// The least time of each job, in nanoseconds for each of its items. The jobs take turns.
fn race<const N: usize>(items: usize, mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for _ in 0..400 {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            let start = Instant::now();
            job();
            *least = least.min(start.elapsed().as_secs_f64() * 1e9 / items as f64);
        }
    }
    least
}

fn repeated<T>(mut build: impl FnMut() -> T) -> impl FnMut() {
    move || (0..BUILDS).for_each(|_| _ = black_box(&build()))
}

/// Prints a row: our curve from `text`, and the same curve as a peer builds and discounts on it.
fn compare<P>(
    peer: &str,
    text: &str,
    [times, values]: [&[f64]; 2],
    build: impl Fn() -> P,
    discount: impl Fn(&P, f64) -> f64,
) {
    let options: Options = text.parse().expect("the options are good");
    let new = || Curve::<30>::new(black_box(times), values, options);
    let (mut ours, theirs) = (new().expect("the pillars are good"), build());
    let recipe = Pillars::new(times, values).with_options(options);
    let builds = race(
        BUILDS,
        [
            &mut repeated(new),
            &mut repeated(|| ours.rebuild(black_box(&recipe))),
            &mut repeated(&build),
        ],
    );

    let mut state = 1_u64;
    let mut uniform = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    };
    let at: Vec<f64> = (0..QUERIES).map(|_| 0.01 + 49.9 * uniform()).collect();
    let [mut batch, mut calls, mut peers] = [(); 3].map(|()| vec![0.0; QUERIES]);
    let queries = race(
        QUERIES,
        [
            &mut || ours.discount_batch(&at, &mut batch).expect("the times are good"),
            &mut || calls.iter_mut().zip(&at).for_each(|(slot, time)| *slot = ours.discount(*time)),
            &mut || {
                peers.iter_mut().zip(&at).for_each(|(slot, time)| *slot = discount(&theirs, *time))
            },
        ],
    );
    assert!(
        calls.iter().zip(&peers).all(|(ours, theirs)| (ours - theirs).abs() < 1e-13),
        "{peer} disagrees"
    );
    println!(
        "| `{peer}` | `{text}` | {:.0} | {:.2}x | {:.2}x | {:.1}x | {:.1}x |",
        builds[0],
        builds[2] / builds[0],
        builds[2] / builds[1],
        queries[2] / queries[1],
        queries[2] / queries[0],
    );
}

fn main() {
    let days = [1, 7, 14, 21, 30, 61, 91, 122, 152, 182, 273, 365, 547]
        .map(|days| f64::from(days) / 365.0);
    let years = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 20, 25, 30, 40, 50].map(f64::from);
    let times = [&[0.0], &days[..], &years[..]].concat();
    let rates: Vec<f64> = times.iter().map(|time| 0.046 - 0.004 * (-time / 9.0).exp()).collect();
    let discounts: Vec<f64> =
        times.iter().zip(&rates).map(|(time, rate)| (-rate * time).exp()).collect();

    println!(
        "\n| Peer | Curve | `Curve::new`, ns | Its speed over the peer's | `rebuild` | One query | Batch |\n|---|---|--:|--:|--:|--:|--:|"
    );
    let today = Date::from_ymd(2025, 9, 15).expect("the date exists");
    let natural = Interpolation::CubicSpline(SplineBoundary::Natural);
    for (text, method) in
        [("step_forward", Interpolation::LogLinear), ("cubic on=discount left=origin", natural)]
    {
        let build = || {
            DiscountCurve::from_times_and_discounts(
                today,
                Daycount::Act365F,
                black_box(&times),
                &discounts,
                method,
            )
            .expect("the pillars are good")
        };
        compare("regit-curves", text, [&times[1..], &discounts[1..]], build, |curve, time| {
            curve.discount(time).expect("the time is good")
        });
    }
    let points: Vec<_> = times.iter().copied().zip(rates.iter().copied()).skip(1).collect();
    let build = || CubicSplineCurve::fit(black_box(&points)).expect("the pillars are good");
    compare(
        "yield-curves",
        "cubic on=zero input=zero",
        [&times[1..], &rates[1..]],
        build,
        |curve, time| (-curve.rate_at(time) * time).exp(),
    );
}
