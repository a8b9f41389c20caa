//! The ways to build a curve, and to fit it again.

pub(crate) mod bspline;
mod events;
pub(crate) mod inputs;
pub(crate) mod path;
pub(crate) mod pillar_list;
pub(crate) mod pillars;
mod refit;
pub(crate) mod spread;
pub(crate) mod writing;

use crate::curve::layout::{self, Header, TAG};
use crate::curve::{Curve, CurveView, MAX_PILLARS, capacity_of};
use crate::dates::{Clock, Date, DayCount};
use crate::error::{Error, ErrorKind, check_limit, check_room};
use crate::options::Options;
use crate::words::Choice;

/// Something that a curve can be built from: [`Pillars`](crate::Pillars), a [`PillarList`](crate::PillarList), a [`Spread`](crate::Spread), a [`Path`](crate::Path),
/// a [`Continuation`](crate::Continuation), a [`BSpline`](crate::BSpline), or another curve to copy.
pub trait Recipe: sealed::Build {}

pub(crate) mod sealed {
    pub trait Build {
        fn build_in(&self, curve: &mut crate::curve::CurveView) -> Result<(), crate::Error>;
    }
}

impl<const N: usize> Recipe for Curve<N> {}

impl<const N: usize> sealed::Build for Curve<N> {
    fn build_in(&self, curve: &mut CurveView) -> Result<(), Error> {
        curve.rebuild(&**self)
    }
}

impl Recipe for CurveView {}

impl sealed::Build for CurveView {
    fn build_in(&self, curve: &mut CurveView) -> Result<(), Error> {
        curve.check_capacity(self.check_built()?.capacity as usize)?;
        curve.copy_in(0, self);
        Ok(())
    }
}

impl<const N: usize> Curve<N> {
    /// The curve through `values` at `times`, which are in years from the reference date.
    ///
    /// # Errors
    /// Those of [`Pillars`](crate::Pillars).
    pub fn new(times: &[f64], values: &[f64], options: Options) -> Result<Self, Error> {
        Self::built_by(|curve| pillars::build(curve, Clock::NONE, times, values, &options))
    }

    /// The curve that a recipe describes.
    ///
    /// # Errors
    /// Those of the recipe. If `N` is too small, [`Error::other`] is the capacity needed.
    ///
    /// ```
    /// use ycurve::{Curve, Options};
    ///
    /// let curve = Curve::<8>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
    /// assert_eq!(Curve::<2>::build(&curve)?.discount(2.0), 0.96);
    /// assert_eq!(Curve::<1>::build(&curve).unwrap_err().other(), 2.0);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn build(recipe: &(impl Recipe + ?Sized)) -> Result<Self, Error> {
        Self::built_by(|curve| curve.rebuild(recipe))
    }

    /// Builds inside the result, so that the compiler need not copy the curve into it.
    #[inline(always)]
    fn built_by(build: impl FnOnce(&mut CurveView) -> Result<(), Error>) -> Result<Self, Error> {
        let mut result = Ok(Self::empty());
        if let Ok(curve) = &mut result
            && let Err(error) = build(curve)
        {
            result = Err(error);
        }
        result
    }
}

impl CurveView {
    /// Replaces the curve, in place, by the one that a recipe describes.
    ///
    /// # Errors
    /// Those of the recipe. Bad input leaves the old curve untouched; a fit that fails on good input
    /// leaves the curve empty.
    pub fn rebuild(&mut self, recipe: &(impl Recipe + ?Sized)) -> Result<(), Error> {
        recipe.build_in(self)
    }

    /// Gives a curve that was built on times a reference date, so that it can be queried by date.
    ///
    /// # Errors
    /// The curve is empty.
    pub fn set_reference_date(
        &mut self,
        reference: Date,
        day_count: DayCount,
    ) -> Result<(), Error> {
        self.check_built()?;
        Clock { reference: Some(reference), day_count }.write(self.header_mut()?);
        Ok(())
    }

    /// Refuses a capacity past the limit or past this storage.
    pub(crate) fn check_capacity(&self, capacity: usize) -> Result<(), Error> {
        check_limit("pillars", capacity, MAX_PILLARS)?;
        check_room("the curve's storage", capacity_of(self.0.len()), capacity)
    }

    /// The header of a curve that is being written.
    pub(crate) fn header_mut(&mut self) -> Result<&mut Header, Error> {
        layout::header_mut(&mut self.0).ok_or_else(|| Error::new(ErrorKind::EmptyCurve, "curve"))
    }

    /// Declares the first `words` words a finished curve.
    pub(crate) fn seal(&mut self, words: usize, capacity: usize) -> Result<(), Error> {
        let header = self.header_mut()?;
        let one_formula = header.form.decay == 0.0 && words == header.counts.words();
        header.direct_end = if one_formula { header.latest.to_bits() + 1 } else { 0 };
        (header.total_words, header.capacity, header.tag) = (words as u32, capacity as u32, TAG);
        Ok(())
    }

    /// Copies a curve in, leaving this one empty until it is sealed. Returns the words used.
    pub(crate) fn append(&mut self, at: usize, curve: &CurveView) -> usize {
        self.copy_in(at, curve);
        self.clear();
        at + curve.words().len()
    }

    /// Copies a curve's words to `at`. The caller has checked the capacity.
    pub(crate) fn copy_in(&mut self, at: usize, curve: &CurveView) {
        if let Some(words) =
            self.0.get_mut(at..).and_then(|rest| rest.get_mut(..curve.words().len()))
        {
            words.copy_from_slice(curve.words());
        }
    }
}

impl Clock {
    pub(crate) fn write(self, header: &mut Header) {
        (header.reference, header.day_count) =
            (self.reference.map_or(0, Date::serial), self.day_count.code());
    }
}
