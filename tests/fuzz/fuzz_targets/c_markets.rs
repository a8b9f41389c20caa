//! The C interface of markets, trades and portfolios, which `c/markets.cpp` drives.
#![no_main]

mod words;

use std::ffi::{CString, c_char};
use words::spelt_out;
use ycurve as _;

unsafe extern "C" {
    fn fuzz_markets(text: *const c_char, trades: *const c_char, bytes: *const u8, count: usize);
}

/// The fuzzer adds to a market that solves and a trade on it, and so reaches the later calls at once.
const STARTS: [(&str, &str); 6] = [
    ("", ""),
    ("sofr 1Y 3.6%\nsofr 5Y 3.3%", "sofr 3Y rate=3% notional=1e6 "),
    (
        "meetings sofr 2025-09-18 2025-10-30\nsofr 1W 4.2%\nsofr Z25 96.3\nsofr 1Y 3.6%",
        "sofr H26 rate=3% notional=1e6 ",
    ),
    ("estr 2Y 2%\neuribor6m 0x6 2.1%\neuribor6m 3Y 2.3%", "euribor6m 2Y rate=2% notional=2e6/1e6 "),
    (
        "sofr 2Y 3.3%\nestr 2Y 2%\neurusd spot 1.17\neurusd 6M 100\neurusd 2Y basis=estr -4bp",
        "eurusd 1Y basis=estr rate=-3bp notional=1e6 ",
    ),
    (
        "curve gilt b_spline\ngilt 1Y 4%\ngilt 2Y 4.1%\ngilt 3Y 4%\ngilt 5Y 4.5%\ngilt 6Y 4.6%",
        "gilt 2029-03-07 coupon=4% notional=1e6 ",
    ),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((start, bytes)) = bytes.split_first() else { return };
    let (quotes, trade) = STARTS[usize::from(*start) % STARTS.len()];
    let mut parts = bytes.splitn(3, |byte| *byte == 0);
    let [lines, trades, choices] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let text = CString::new(format!("today 2025-09-15\n{quotes}\n{}", spelt_out(lines))).unwrap();
    let trades = CString::new(format!("{trade}{}", spelt_out(trades))).unwrap();
    // SAFETY: it reads the two texts and so many bytes, and keeps no pointer.
    unsafe { fuzz_markets(text.as_ptr(), trades.as_ptr(), choices.as_ptr(), choices.len()) }
});
