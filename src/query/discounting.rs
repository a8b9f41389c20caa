//! The trait for anything that discounts.

use crate::curve::{Curve, CurveView};
use crate::error::{Error, ErrorKind, check_length};

/// Anything that gives discount factors, so that pricing code can be generic over curves.
///
/// ```
/// use ycurve::{Curve, Discounting, Options};
///
/// struct Flat(f64);
///
/// impl Discounting for Flat {
///     fn discount(&self, time: f64) -> f64 {
///         (-self.0 * time).exp()
///     }
/// }
///
/// fn bond(curve: &impl Discounting) -> f64 {
///     5.0 * curve.discount(1.0) + 105.0 * curve.discount(2.0)
/// }
///
/// assert_eq!(bond(&Flat(0.0)), 110.0);
/// assert_eq!(bond(&Curve::<2>::new(&[1.0, 2.0], &[1.0, 0.5], Options::default())?), 57.5);
/// # Ok::<(), ycurve::Error>(())
/// ```
pub trait Discounting {
    /// The discount factor at `time` years, or NaN if there is none.
    fn discount(&self, time: f64) -> f64;

    /// Writes the discount factor at each time.
    ///
    /// # Errors
    /// The lists differ in length, or a slot is NaN.
    fn discount_batch(&self, times: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_length("out", out.len(), times.len())?;
        out.iter_mut().zip(times).for_each(|(slot, time)| *slot = self.discount(*time));
        let first = out.iter().position(|discount| discount.is_nan());
        first.map_or(Ok(()), |index| {
            Err(Error::at(ErrorKind::OutOfRange, "query", index, times[index]))
        })
    }
}

macro_rules! delegate {
    ([$($generics:tt)*] $type:ty => $target:ty) => {
        impl<$($generics)*> Discounting for $type {
            fn discount(&self, time: f64) -> f64 {
                <$target>::discount(self, time)
            }

            fn discount_batch(&self, times: &[f64], out: &mut [f64]) -> Result<(), Error> {
                <$target>::discount_batch(self, times, out)
            }
        }
    };
}

delegate!([] CurveView => CurveView);
delegate!([const N: usize] Curve<N> => CurveView);
delegate!([T: Discounting + ?Sized] &T => T);
