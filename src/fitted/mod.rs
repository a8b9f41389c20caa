//! Curves that are fitted to quotes, and do not run through a pillar for each.
//!
//! | Step | Files |
//! |---|---|
//! | Check and store | `options`, `inputs`, `layout`, `prepare` |
//! | Make the quotes linear in `Y`, and repeat | `weights`, `linear`, `solve`, `settling` |
//! | Fit a model to linear quotes | `spline`; `decays`, `formula`, `point`, `quadratic`, `steadying`; `eiopa`; `smoothing` |
//! | Deltas | `risk` |

mod decays;
mod eiopa;
mod formula;
mod inputs;
pub(crate) mod layout;
mod linear;
pub(crate) mod options;
mod point;
pub(crate) mod prepare;
mod quadratic;
pub(crate) mod risk;
mod settling;
mod smoothing;
mod solve;
mod spline;
mod steadying;
mod weights;

use crate::bootstrap::pricing::OWN;
use crate::curve::CurveView;
use crate::error::{Error, ErrorKind, check_length, check_room};
use crate::math::slices::Parts;
use crate::storage::in_storage;
pub use inputs::FitInputs;
use layout::{FitParts, FitPartsMut, TAG};
pub use options::{FitOptions, MAX_KNOTS};
use risk::FitTape;
pub use steadying::Excursion;

/// A curve fitted to quotes, by the method `b_spline`, `nelson_siegel`, `svensson`, `eiopa` or `eiopa_2027`.
///
/// It is plain words in your storage, so a copy of those is a copy of the fit. For quotes on real dates, use a
/// [`Market`](crate::Market) with the same options.
///
/// ```
/// use ycurve::{Fit, FitInputs};
///
/// let times = [0.5, 1.0, 2.0, 3.0, 5.0, 5.0, 10.0, 30.0];
/// let rates = [2.02, 2.05, 2.12, 2.21, 2.39, 2.41, 2.75, 3.28];
/// let (inputs, options) = (FitInputs::rates(&times, &rates), "svensson input=zero unit=percent".parse()?);
/// let mut storage = vec![0; Fit::storage_len(&inputs, &options)?];
/// let fit = Fit::new(&inputs, &options, &mut storage)?;
/// assert!((fit.curve().zero_rate(5.0) - 0.024).abs() < 1e-4);
/// println!("{:?}", fit.curve().svensson());
/// # Ok::<(), ycurve::Error>(())
/// ```
#[repr(transparent)]
pub struct Fit([u64]);

in_storage!(Fit, mut);

fn empty() -> Error {
    Error::new(ErrorKind::EmptyFit, "fit")
}

impl Fit {
    /// The words of storage that a fit needs.
    ///
    /// # Errors
    /// The options or a quote are refused, or there are more than 10,000 quotes; for EIOPA's methods, 200.
    pub fn storage_len(inputs: &FitInputs<'_>, options: &FitOptions) -> Result<usize, Error> {
        Ok(inputs.survey(options)?.words())
    }

    /// Fits the quotes, in `storage`.
    ///
    /// # Errors
    /// Those of [`storage_len`](Self::storage_len), or the storage is too short; it is then untouched. Or there are
    /// [too few quotes](ErrorKind::TooFewQuotes), or the fit [does not converge](ErrorKind::NoConvergence), and the
    /// storage is left with an empty fit.
    pub fn new<'s>(
        inputs: &FitInputs<'_>,
        options: &FitOptions,
        storage: &'s mut [u64],
    ) -> Result<&'s mut Fit, Error> {
        let counts = inputs.survey(options)?;
        check_room("fit", storage.len(), counts.words())?;
        let words = &mut storage[..counts.words()];
        let solved = prepare::store(words, counts, options, OWN, &|index, emit| {
            inputs.describe(index, emit)
        })
        .and_then(|mut parts| {
            parts.read_others(&|curve, time| inputs.other_discount(curve, time));
            parts
                .values
                .iter_mut()
                .enumerate()
                .for_each(|(index, value)| *value = inputs.value(index));
            parts.solve_own(None)
        });
        match solved {
            Ok(()) => words[0] = TAG,
            Err(_) => words.fill(0),
        }
        solved.map(|()| Fit::from_storage_mut(storage))
    }

    /// Fits new values of the same quotes, with the bits of a new fit. A spline on rates reuses its basis and its factors.
    ///
    /// # Errors
    /// The fit is empty; there is not one good value for each quote; or the fit fails. A refusal leaves it as it was.
    pub fn update(&mut self, values: &[f64]) -> Result<(), Error> {
        let parts = self.parts()?;
        check_length("values", values.len(), parts.quotes.len())?;
        let options = parts.header.options.typed()?;
        for (index, (quote, value)) in parts.quotes.iter().zip(values).enumerate() {
            weights::check_value(&options, quote.kind, index, quote.maturity, *value)?;
        }
        let mut parts = FitPartsMut::of(&mut self.0).ok_or_else(empty)?;
        let outcome = parts.solve_own(Some(values));
        if outcome.is_ok() {
            parts.values.copy_from(values);
        } else {
            parts.solve_own(None)?;
        }
        outcome
    }

    /// The curve; an empty one if the fit is.
    ///
    /// A formula's [parameters](CurveView::svensson) and EIOPA's [alpha](CurveView::alpha) can be read from it. A spline is the
    /// not-a-knot `cubic` through its knots and the middles of its two end pieces.
    pub fn curve(&self) -> &CurveView {
        CurveView::from_storage(self.parts().map_or(&[], |parts| parts.curve))
    }

    /// The number of quotes; 0 if the fit is empty.
    pub fn quote_count(&self) -> usize {
        self.parts().map_or(0, |parts| parts.quotes.len())
    }

    /// Writes each implied quote less the one given, after any `cra`. For rates they are continuous, as decimals.
    ///
    /// # Errors
    /// The fit is empty, or `out` has not one slot for each quote.
    pub fn residuals(&self, out: &mut [f64]) -> Result<(), Error> {
        let parts = self.parts()?;
        check_length("out", out.len(), parts.quotes.len())?;
        out.iter_mut().enumerate().for_each(|(index, slot)| *slot = parts.error_of(index));
        Ok(())
    }

    /// Where the curve is furthest outside the zero rates of the quotes on each side, if that is by over 50 bp.
    pub fn excursion(&self) -> Option<Excursion> {
        self.parts().ok()?.excursion(self.curve())
    }

    /// The words of workspace for deltas; 0 if the fit is empty.
    pub fn workspace_len(&self) -> usize {
        self.parts().map_or(0, |parts| parts.header.counts.workspace_len())
    }

    /// The value of `amounts` paid at `times`, with its derivative to each quote, as that was given, written to `deltas`.
    /// EIOPA's alpha, and any discount curve, are held fixed.
    ///
    /// # Errors
    /// Those of [`CurveView::present_value`], or a buffer has the wrong size. `deltas` is then untouched.
    pub fn present_value_risk(
        &self,
        times: &[f64],
        amounts: &[f64],
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let (parts, curve) = (self.parts()?, self.curve());
        check_length("deltas", deltas.len(), parts.quotes.len())?;
        check_room("workspace", workspace.len(), self.workspace_len())?;
        let value = curve.present_value(times, amounts)?;
        let mut tape = FitTape::new(parts, curve, workspace)?;
        times
            .iter()
            .zip(amounts)
            .for_each(|(time, amount)| tape.load_log(*time, -amount * curve.discount(*time)));
        tape.pull_back(deltas, &mut |_, _, _| {})?;
        Ok(value)
    }

    fn parts(&self) -> Result<FitParts<'_>, Error> {
        FitParts::of(&self.0).filter(|parts| parts.header.tag == TAG).ok_or_else(empty)
    }
}

impl FitPartsMut<'_> {
    /// Solves for its own curve. With no values, they are those that it has kept.
    fn solve_own(&mut self, values: Option<&[f64]>) -> Result<(), Error> {
        let (curve, kept) = (core::mem::take(&mut self.curve), core::mem::take(&mut self.values));
        let outcome = self.solve(values.unwrap_or(kept), CurveView::from_storage_mut(curve));
        (self.curve, self.values) = (curve, kept);
        outcome
    }
}

impl core::fmt::Debug for Fit {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Fit({} quotes)", self.quote_count())
    }
}
