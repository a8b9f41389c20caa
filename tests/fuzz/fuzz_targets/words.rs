//! The words of markets and trades.

/// A byte from 128 up stands for one of these, so that the fuzzer soon writes whole lines.
const WORDS: &str = "\nsofr |\nestr |\neuribor6m |\ngilt |\nfedfunds |\nx |\ncurve sofr |\ncurve x like=sonia |\ncurve fedfunds over=sofr \
    |\nfixing sofr 2025-09-12 |\nmeetings sofr |\nturn sofr |\nholidays sofr |2025-09-12 |2025-10-30 |2026-01-02 |2035-03-07 |ON |1W |3M |1Y |2Y \
    |10Y |50Y |3x9 |Z25 |U25 |3% |4.5% |-1% |30% |5bp |96 |1e300 |start=|basis=sofr |basis=estr |coupon=4% |months=1 |convexity=|calendar=weekends \
    |spot_lag=|payment_lag=|frequency=|day_count=BUS/252 |day_count=30/360 |discount=|over=|pillar=payment |noise=1bp |cubic |mixed |pchip \
    |monotone_convex |rational |learned |akima |sigma=auto |tension |linear |on=discount |on=forward |right=error |smith_wilson ufr=3% alpha=auto convergence=60 \
    |svensson |nelson_siegel |b_spline |knots=1,5 |penalty=|eiopa ufr=3% |cra=10bp |weight=|\ncurve gilt \
    |crowded=drop |V25 |TN |kind=deposit |kind=fra |H27 |spread_on=fixed |month_end=on |roll=preceding |stub=long_last |observation_shift=2 |\ncdi |index_tenor=|fixing_lag=\
    |\ngilt 1Y 4%\ngilt 2Y 4.1%\ngilt 4Y 4%\ngilt 7Y 4.5%\ngilt 9Y 4.6%\ngilt 30Y 5%\
    |\nsofr 5Y 3%\nestr 5Y 2%\neurusd spot 1.17|\neurusd |spot |68.5 |fx=|99-11+ |quote=yield |quote=discount |issue=|first_coupon=|ex_coupon=\
    |rate=3% notional=1e6 |rate=|notional=|side=pay |spread=|id=|\ndealt |\ncurrency |eiopa_2027 ufr=3% smoothing_point=2 |llfr=2:0.5,10:0.5 |right=flat_forward |right=ufr ufr=3% alpha=0.1 ";

pub fn spelt_out(bytes: &[u8]) -> String {
    let words: Vec<_> = WORDS.split('|').collect();
    let word = |byte: &u8| match byte.checked_sub(128) {
        Some(word) => words[usize::from(word) % words.len()].to_owned(),
        None => char::from(*byte).to_string(),
    };
    bytes.iter().map(word).collect()
}
