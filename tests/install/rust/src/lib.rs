//! A user's `no_std` static library. It would not compile if ycurve brought in `std`, an allocator or a
//! panic handler.
#![no_std]

use ycurve::{Curve, Error, PillarList};

/// A feed gives pillars singly and out of order, and corrects one.
fn curve_from_feed() -> Result<Curve<4>, Error> {
    let mut pillars = PillarList::<4>::new();
    for (time, discount) in [(2.0, 0.95), (5.0, 0.9), (1.0, 0.98)] {
        pillars.insert(time, discount)?;
    }
    pillars.replace(2.0, 0.96)?;
    pillars.remove(5.0)?;
    Curve::build(&pillars)
}

#[unsafe(no_mangle)]
pub extern "C" fn discount(time: f64) -> f64 {
    curve_from_feed().map_or(f64::NAN, |curve| curve.discount(time))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
