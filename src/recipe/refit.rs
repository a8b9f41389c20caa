//! Updating a curve when only its values have moved.

use super::inputs::Reader;
use super::path;
use crate::curve::CurveView;
use crate::curve::layout::{Layer, LayerMut, Layers, role};
use crate::error::{Certain, Error, Rule, check_length};
use crate::interpolation::meetings;
use crate::math::slices::Parts;
use crate::options::{Method, Options};

impl CurveView {
    /// Replaces the pillars' values, keeping their times, the options, meetings and turns.
    ///
    /// The index and any factorisation are reused, and the result has the same bits as a fresh build.
    /// For a spread curve, the values are those of the base and then those of the spread.
    ///
    /// # Errors
    /// The curve is empty or came from a B-spline; there is not one value for each pillar; or a value
    /// or the fit is refused, as when building. A refusal leaves the curve as it was.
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
        let refitted = self.update(&mut |layer, first, turns| {
            let options = layer.header.typed_options();
            layer.load(&options, values.part(first..));
            layer.fit(&options, turns)?;
            layer.header.check_jumps(layer.nodes)
        });
        if refitted.is_err() {
            // The pillars still hold the old values, which fit as they did before.
            self.update(&mut |layer, _, turns| {
                let options = layer.header.typed_options();
                layer.load_kept(&options);
                layer.fit(&options, turns)
            })?;
            return refitted;
        }
        let (mut words, mut rest) = (self.layer_words_mut(), values);
        while let Some(mut layer) = LayerMut::take(&mut words) {
            layer.keep(rest.split_off(..layer.pillars.len()).certain());
        }
        Ok(())
    }

    /// A solver's refit, of one layer and its turns, with the bits of a build. It checks nothing, and cannot
    /// go back. If it returns false, the curve must not be read until another has succeeded.
    pub(crate) fn try_discounts(&mut self, options: &Options, discounts: &[f64]) -> bool {
        let mut words = &mut self.0;
        let Some(mut layer) = LayerMut::take(&mut words) else { return false };
        let turns = if layer.header.has_turns != 0 { Layers(words).next() } else { None };
        layer.load(options, discounts);
        layer.keep(discounts);
        layer.fit(options, turns).is_ok()
    }

    /// Refuses a jump between the first `steps` intervals that is larger than any policy's.
    pub(crate) fn check_jumps(&self, steps: usize) -> Result<(), Error> {
        self.layers().take(1).try_for_each(|layer| meetings::check_jumps(layer.nodes, steps + 1))
    }

    /// Has `fit` fit each layer that has pillars, given the index of its first pillar and its turns.
    /// Paths then follow their levels.
    pub(crate) fn update(&mut self, fit: &mut LayerFit<'_>) -> Result<(), Error> {
        let words = self.layer_words_mut();
        let (mut at, mut pillars) = (0, 0);
        while let Some((before, mut rest)) = words.split_at_mut_checked(at) {
            let Some(mut layer) = LayerMut::take(&mut rest) else { break };
            if layer.header.role == role::PILLARS {
                let turns = if layer.header.has_turns != 0 { Layers(rest).next() } else { None };
                fit(&mut layer, pillars, turns)?;
            } else if layer.header.role == role::PATH {
                path::fit(&mut layer, before)?;
            }
            at += layer.header.counts.words();
            pillars += layer.pillars.len();
        }
        Ok(())
    }
}

type LayerFit<'a> =
    dyn FnMut(&mut LayerMut<'_>, usize, Option<Layer<'_>>) -> Result<(), Error> + 'a;
