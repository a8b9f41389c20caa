//! The curve types, and what can be read back from one.

pub(crate) mod batch;
mod dated;
mod discounting;
mod events;
pub(crate) mod fitting;
pub(crate) mod inputs;
mod kernel;
pub(crate) mod layer;
#[allow(unsafe_code)]
pub(crate) mod layout;
pub(crate) mod opened;
mod path;
pub(crate) mod pillar_list;
pub(crate) mod pillars;
mod pipeline;
mod query;
mod refit;
pub(crate) mod simple;
mod spread;
mod swap;
mod z_spread;

use crate::dates::Clock;
use crate::error::{Error, ErrorKind, check_length, check_limit, check_room};
use crate::segment::Basis;
use crate::{Method, Options, Right};
use core::ops::{Deref, DerefMut};
use layout::{FIXED_WORDS, Header, Layers, PILLAR_WORDS, TAG, Words, role};

pub use discounting::Discounting;
pub use path::{Continuation, Path};
pub use pillar_list::PillarList;
pub use pillars::{Pillars, Turn};
pub use spread::Spread;

/// The largest capacity of a curve, in pillars.
pub const MAX_PILLARS: usize = 30_000;

/// A curve that owns room for `N` pillars. Its queries are those of [`CurveView`].
///
/// It takes 1 KiB and 256 bytes a pillar, whatever the method. Keep a large one in a `static` or in
/// [storage of your own](CurveView::empty_in), not on the stack.
///
/// ```
/// use ycurve::{Curve, Options};
///
/// let curve = Curve::<8>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
/// assert!((curve.discount(1.5) - 0.96994845).abs() < 1e-8);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone)]
pub struct Curve<const N: usize>(Words<N>);

/// A curve of any capacity, as `str` is to `String`. Take `&CurveView` to accept any [`Curve`].
///
/// An *empty* curve is one never built, or one whose fit failed. Its queries give NaN.
#[repr(transparent)]
pub struct CurveView(pub(crate) [u64]);

/// Something that a curve can be built from: [`Pillars`], a [`PillarList`], a [`Spread`], a [`Path`],
/// a [`Continuation`], a [`BSpline`](crate::BSpline), or another curve to copy.
pub trait Recipe: sealed::Build {}

pub(crate) mod sealed {
    pub trait Build {
        fn build_in(&self, curve: &mut super::CurveView) -> Result<(), crate::Error>;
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
    /// Those of [`Pillars`].
    pub fn new(times: &[f64], values: &[f64], options: Options) -> Result<Self, Error> {
        let mut curve = Self::empty();
        pillars::build(&mut curve, Clock::NONE, times, values, &options)?;
        Ok(curve)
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
        let mut curve = Self::empty();
        curve.rebuild(recipe)?;
        Ok(curve)
    }

    /// An empty curve, to be filled in place by [`rebuild`](CurveView::rebuild).
    pub const fn empty() -> Self {
        Curve(Words::ZERO)
    }
}

impl<const N: usize> Default for Curve<N> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<const N: usize> Deref for Curve<N> {
    type Target = CurveView;

    fn deref(&self) -> &CurveView {
        CurveView::wrap(self.0.all())
    }
}

impl<const N: usize> DerefMut for Curve<N> {
    fn deref_mut(&mut self) -> &mut CurveView {
        CurveView::wrap_mut(self.0.all_mut())
    }
}

impl<const N: usize> core::fmt::Debug for Curve<N> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (**self).fmt(f)
    }
}

impl core::fmt::Debug for CurveView {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self.options() {
            Some(options) => write!(f, "Curve({} pillars, \"{options}\")", self.pillar_count()),
            None => f.write_str("Curve(empty)"),
        }
    }
}

/// The words of storage for a curve of this capacity; 0 past [`MAX_PILLARS`].
pub const fn storage_len(capacity: usize) -> usize {
    if capacity <= MAX_PILLARS { FIXED_WORDS + PILLAR_WORDS * capacity } else { 0 }
}

impl CurveView {
    /// An empty curve in the caller's storage, for when the capacity is known only at run time.
    ///
    /// ```
    /// use ycurve::{CurveView, Pillars, storage_len};
    ///
    /// let (times, values) = (vec![1.0, 2.0], vec![0.98, 0.96]);
    /// let mut storage = vec![0; storage_len(times.len())];
    /// let curve = CurveView::empty_in(&mut storage);
    /// curve.rebuild(&Pillars::new(&times, &values))?;
    /// assert_eq!(curve.discount(2.0), 0.96);
    /// assert_eq!(CurveView::from_storage(&storage).discount(1.0), 0.98);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn empty_in(storage: &mut [u64]) -> &mut CurveView {
        let curve = CurveView::wrap_mut(storage);
        curve.clear();
        curve
    }

    /// The curve that was built in this storage, or in storage of which this is a copy.
    ///
    /// Zeroed storage is an empty curve, and so is a copy that was cut short. The words are valid for
    /// one version of the library, and must not be edited.
    pub fn from_storage(storage: &[u64]) -> &CurveView {
        CurveView::wrap(storage)
    }

    /// As [`from_storage`](Self::from_storage), for a refit or a rebuild.
    pub fn from_storage_mut(storage: &mut [u64]) -> &mut CurveView {
        CurveView::wrap_mut(storage)
    }

    /// Replaces the curve, in place, by the one that a recipe describes.
    ///
    /// # Errors
    /// Those of the recipe. Bad input leaves the old curve untouched; a fit that fails on good input
    /// leaves the curve empty.
    pub fn rebuild(&mut self, recipe: &(impl Recipe + ?Sized)) -> Result<(), Error> {
        recipe.build_in(self)
    }

    /// Whether there is no curve here.
    pub fn is_empty(&self) -> bool {
        self.header().is_none()
    }

    /// The least capacity that holds this curve, and that its workspace needs. It is the number of
    /// pillars unless the curve has meetings, turns, a spread or a path.
    pub fn required_capacity(&self) -> usize {
        self.header().map_or(0, |header| header.capacity as usize)
    }

    /// The options the curve was built with; those of the base, for a spread curve.
    pub fn options(&self) -> Option<Options> {
        self.header()?.options.typed().ok()
    }

    /// The alpha in use, which for [`Alpha::Auto`](crate::Alpha::Auto) is the one found.
    pub fn alpha(&self) -> Option<f64> {
        let options = self.options()?;
        let has_alpha = options.method == Method::SmithWilson || options.right == Some(Right::Ufr);
        self.header().filter(|_| has_alpha).map(|header| header.alpha)
    }

    /// The number of pillars. A spread curve has those of its base, then those of its spread.
    pub fn pillar_count(&self) -> usize {
        self.layers().map(|layer| layer.pillars.len()).sum()
    }

    /// Each pillar's time and value, as they were given.
    pub fn pillars(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.layers().flat_map(|layer| layer.pillars).map(|pillar| (pillar.time, pillar.value))
    }

    /// Writes, for each pillar, the fitted continuous zero rate less the given one.
    ///
    /// It is rounding error, unless the curve has more pillars than its meetings let it fit.
    ///
    /// # Errors
    /// The curve is empty, or `out` does not have one slot for each pillar.
    pub fn pillar_residuals(&self, out: &mut [f64]) -> Result<(), Error> {
        self.check_built()?;
        check_length("out", out.len(), self.pillar_count())?;
        for (slot, residual) in out.iter_mut().zip(self.residuals()) {
            *slot = residual;
        }
        Ok(())
    }

    pub(crate) fn residuals(&self) -> impl Iterator<Item = f64> + '_ {
        let mut rest = self.layers();
        let with_turns = core::iter::from_fn(move || {
            let layer = rest.next()?;
            Some((layer, rest.clone().next().filter(|next| next.header.role == role::TURNS)))
        });
        with_turns.flat_map(|(layer, turns)| {
            layer.pillars.iter().map(move |pillar| {
                let fitted = layer.uncapped_log(pillar.time)
                    + turns.map_or(0.0, |turns| turns.uncapped_log(pillar.time));
                // At time 0 both are 0, and dividing by it would raise an exception that a host may trap.
                (fitted - pillar.log) / pillar.time.max(f64::MIN_POSITIVE)
            })
        })
    }

    #[inline(always)]
    pub(crate) fn header(&self) -> Option<&Header> {
        layout::header(&self.0).filter(|header| header.is_whole(&self.0))
    }

    pub(crate) fn check_built(&self) -> Result<&Header, Error> {
        self.header().ok_or_else(|| Error::new(ErrorKind::EmptyCurve, "curve"))
    }

    /// The words in use; none, for an empty curve.
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        self.header()
            .and_then(|header| self.0.get(..header.total_words as usize))
            .unwrap_or_default()
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        let used = self.words().len();
        self.0.get_mut(..used).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn layers(&self) -> Layers<'_> {
        Layers(self.words())
    }

    pub(crate) fn clear(&mut self) {
        if let Some(tag) = self.0.first_mut() {
            *tag = 0;
        }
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
        let polynomial = matches!(header.form.shape().basis, Basis::Line | Basis::Cubic);
        let simple = polynomial && header.form.decay == 0.0 && words == header.counts.words();
        header.simple_end = if simple { header.latest.to_bits() + 1 } else { 0 };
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

/// The capacity of so many words of storage or workspace.
pub(crate) fn capacity_of(words: usize) -> usize {
    words.saturating_sub(FIXED_WORDS) / PILLAR_WORDS
}
