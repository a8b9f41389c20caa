//! Updating a curve when only its values have moved.

use super::inputs::Reader;
use super::layout::{LayerMut, Layers, TAG, role};
use super::{CurveView, path};
use crate::Method;
use crate::error::{Error, Rule, check_length};

impl CurveView {
    /// Replaces the pillars' values, keeping their times, the options, meetings and turns.
    ///
    /// The index and any factorisation are reused, and the result has the same bits as a fresh build.
    /// For a spread curve, the values are those of the base and then those of the spread.
    ///
    /// # Errors
    /// The curve is empty or came from a B-spline; there is not one value for each pillar; or a value
    /// or the fit is refused, as when building. Bad input leaves the curve untouched.
    ///
    /// ```
    /// # use ycurve::{Curve, Options};
    /// let mut curve = Curve::<4>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
    /// curve.refit(&[0.97, 0.95])?;
    /// assert_eq!(curve.discount(2.0), 0.95);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn refit(&mut self, values: &[f64]) -> Result<(), Error> {
        self.check_built()?;
        check_length("values", values.len(), self.pillar_count())?;
        let mut rest = values.iter().enumerate();
        for layer in self.layers() {
            let options = layer.header.typed_options();
            if options.method == Method::BSpline {
                return Err(Error::unsupported(Rule::SplineRefit));
            }
            let mut reader = Reader::new(&options);
            for (pillar, (index, value)) in layer.pillars.iter().zip(&mut rest) {
                reader.check(index, pillar.time, *value)?;
            }
        }
        self.update(&mut |layer, first| layer.load(&layer.header.typed_options(), &values[first..]))
    }

    /// Lets `change` edit each layer that has pillars, given its first pillar's index, and fits again.
    pub(crate) fn update(
        &mut self,
        change: &mut dyn FnMut(&mut LayerMut<'_>, usize),
    ) -> Result<(), Error> {
        let total = self.words().len();
        self.clear();
        let (mut at, mut pillars) = (0, 0);
        while at < total {
            let (before, mut rest) = self.0[..total].split_at_mut(at);
            let Some(mut layer) = LayerMut::take(&mut rest) else { break };
            if layer.header.role == role::PILLARS {
                change(&mut layer, pillars);
                let turns = if layer.header.has_turns != 0 { Layers(rest).next() } else { None };
                layer.fit(&layer.header.typed_options(), turns)?;
            } else if layer.header.role == role::PATH {
                path::fit(&mut layer, before)?;
            }
            at += layer.header.counts.words();
            pillars += layer.pillars.len();
        }
        if total > 0 {
            self.header_mut()?.tag = TAG;
        }
        Ok(())
    }
}
