//! A user's `no_std` static library. It would not compile if ycurve brought in `std`, an allocator or a
//! panic handler.
#![no_std]

#[unsafe(no_mangle)]
pub extern "C" fn discount(time: f64) -> f64 {
    let curve = ycurve::Curve::<2>::new(&[1.0, 2.0], &[0.98, 0.96], Default::default());
    curve.map_or(f64::NAN, |curve| curve.discount(time))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
