//! The C interface of curves, books and dates, which `c/build.cpp` drives.
#![no_main]

use ycurve as _;

unsafe extern "C" {
    fn fuzz_curves(bytes: *const u8, count: usize);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // SAFETY: it reads so many bytes, and keeps no pointer.
    unsafe { fuzz_curves(bytes.as_ptr(), bytes.len()) }
});
