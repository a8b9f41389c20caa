//! The ways to build a curve, and to fit it again.

pub(crate) mod bspline;
mod events;
pub(crate) mod inputs;
pub(crate) mod path;
pub(crate) mod pillar_list;
pub(crate) mod pillars;
mod refit;
pub(crate) mod spread;
pub(crate) mod step_forward;
pub(crate) mod svensson;
pub(crate) mod writing;

use crate::curve::layout::{self, CALENDAR_WORDS, Header, PILLAR_WORDS, TAG};
use crate::curve::{Curve, CurveView, MAX_PILLARS, capacity_of};
use crate::dates::{Calendar, Clock, Date, DayCount};
use crate::error::{Error, ErrorKind, check_limit, check_room};
use crate::options::Options;
use crate::words::Choice;

/// The capacity, in pillars, that a curve on Business/252 needs for its calendar.
pub const CALENDAR_CAPACITY: usize = 24;
const _: () = assert!(CALENDAR_WORDS <= CALENDAR_CAPACITY * PILLAR_WORDS);

/// Something that a curve can be built from: [`Pillars`](crate::Pillars), a [`PillarList`](crate::PillarList), a [`Spread`](crate::Spread), a [`Path`](crate::Path),
/// a [`Continuation`](crate::Continuation), a [`BSpline`](crate::BSpline), a [`Svensson`](crate::Svensson) formula,
/// a [`StepForward`](crate::StepForward) curve, or another curve to copy.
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
        curve.copy_in(0, self.words());
        Ok(())
    }
}

impl<const N: usize> Curve<N> {
    /// The curve through `values` at `times`, which are in years from the reference date.
    ///
    /// # Errors
    /// Those of [`Pillars`](crate::Pillars).
    #[inline]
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
    /// The curve is empty, or the day count needs a coupon period or a calendar.
    pub fn set_reference_date(
        &mut self,
        reference: Date,
        day_count: DayCount,
    ) -> Result<(), Error> {
        self.set_clock(Clock { reference: Some(reference), day_count, calendar: None })
    }

    /// As [`set_reference_date`](Self::set_reference_date), with Business/252 on a calendar. The curve keeps
    /// a copy of that, for which it needs [`CALENDAR_CAPACITY`] more capacity.
    ///
    /// # Errors
    /// The curve is empty or has no room, or the date is outside the calendar's years.
    pub fn set_business_252(&mut self, reference: Date, calendar: &Calendar) -> Result<(), Error> {
        self.set_clock(Clock {
            reference: Some(reference),
            day_count: DayCount::Business252,
            calendar: Some(calendar),
        })
    }

    fn set_clock(&mut self, clock: Clock<'_>) -> Result<(), Error> {
        self.check_built()?;
        clock.check()?;
        let capacity = self.capacity_of_layers() + capacity_for(clock);
        if clock.calendar.is_some() {
            self.check_capacity(capacity)?;
        }
        self.seal(self.layers().0.len(), capacity, clock)
    }

    /// The capacity needed but for any calendar.
    pub(crate) fn capacity_of_layers(&self) -> usize {
        self.required_capacity().saturating_sub(capacity_for(self.clock()))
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

    /// Declares the first `words` words the layers of a finished curve, and gives it a clock.
    pub(crate) fn seal(
        &mut self,
        words: usize,
        capacity: usize,
        clock: Clock<'_>,
    ) -> Result<(), Error> {
        let calendar = clock
            .calendar
            .map_or(&[][..], |calendar| bytemuck::cast_ref::<_, [u64; CALENDAR_WORDS]>(calendar));
        self.copy_in(words, calendar);
        let header = self.header_mut()?;
        let one_formula = header.form.decay == 0.0 && words == header.counts.words();
        header.direct_end = if one_formula { header.latest.to_bits() + 1 } else { 0 };
        (header.reference, header.day_count) =
            (clock.reference.map_or(0, Date::serial), clock.day_count.code());
        (header.total_words, header.capacity, header.tag) =
            ((words + calendar.len()) as u32, capacity as u32, TAG);
        Ok(())
    }

    /// Copies a curve's layers in, leaving this one empty until it is sealed. Returns the words used.
    pub(crate) fn append(&mut self, at: usize, curve: &CurveView) -> usize {
        self.copy_in(at, curve.layers().0);
        self.clear();
        at + curve.layers().0.len()
    }

    /// Copies words to `at`. The caller has checked the capacity.
    pub(crate) fn copy_in(&mut self, at: usize, words: &[u64]) {
        if let Some(own) = self.0.get_mut(at..).and_then(|rest| rest.get_mut(..words.len())) {
            own.copy_from_slice(words);
        }
    }
}

/// What a clock adds to a curve's capacity.
pub(crate) fn capacity_for(clock: Clock<'_>) -> usize {
    if clock.calendar.is_some() { CALENDAR_CAPACITY } else { 0 }
}
