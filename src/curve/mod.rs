//! What a curve is: its words, the types that own them, and what can be read back from one.

mod inspect;
pub(crate) mod layer;
#[allow(unsafe_code)]
pub(crate) mod layout;

use crate::dates::DayCount;
use crate::error::{Error, ErrorKind};
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use layout::{CALENDAR_WORDS, CurveWords, FIXED_WORDS, Header, Layers, PILLAR_WORDS};

/// The largest capacity of a curve, in pillars.
pub const MAX_PILLARS: usize = 30_000;
const _: () = assert!(2 * (MAX_PILLARS + 1) <= crate::segment::index::MOST_ROWS);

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
pub struct Curve<const N: usize>(CurveWords<N>);

/// A curve of any capacity, as `str` is to `String`. Take `&CurveView` to accept any [`Curve`].
///
/// An *empty* curve is one never built, or one whose fit failed. Its queries give NaN.
#[repr(transparent)]
pub struct CurveView(pub(crate) [u64]);

impl<const N: usize> Curve<N> {
    /// An empty curve, to be filled in place by [`rebuild`](CurveView::rebuild).
    pub const fn empty() -> Self {
        Curve(CurveWords::ZERO)
    }

    /// The curve that `build` makes of an empty one. Copying it to the caller would cost a tenth of a build. The compiler
    /// spares that copy only where a function returns what a single call has written, so neither of these is inlined.
    #[inline(never)]
    #[allow(unsafe_code)]
    pub(crate) fn built_by(
        build: impl FnOnce(&mut CurveView) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut result = MaybeUninit::uninit();
        Self::build_into(&mut result, build);
        // SAFETY: `build_into` starts by writing the result.
        unsafe { result.assume_init() }
    }

    #[inline(never)]
    fn build_into(
        place: &mut MaybeUninit<Result<Self, Error>>,
        build: impl FnOnce(&mut CurveView) -> Result<(), Error>,
    ) {
        let result = place.write(const { Ok(Self::empty()) });
        if let Ok(curve) = result
            && let Err(error) = build(curve)
        {
            *result = Err(error);
        }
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

    /// Whether there is no curve here.
    pub fn is_empty(&self) -> bool {
        self.header().is_none()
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

    /// The words of the layers, and those of the calendar that follows them under Business/252.
    #[inline(always)]
    pub(crate) fn layer_and_calendar_words(&self) -> (&[u64], &[u64]) {
        let has_calendar =
            self.header().is_some_and(|header| header.day_count == DayCount::Business252 as u32);
        let layers =
            self.words().len().saturating_sub(if has_calendar { CALENDAR_WORDS } else { 0 });
        self.words().split_at_checked(layers).unwrap_or_default()
    }

    pub(crate) fn layer_words_mut(&mut self) -> &mut [u64] {
        let used = self.layers().0.len();
        self.0.get_mut(..used).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn layers(&self) -> Layers<'_> {
        Layers(self.layer_and_calendar_words().0)
    }

    pub(crate) fn clear(&mut self) {
        if let Some(tag) = self.0.first_mut() {
            *tag = 0;
        }
    }
}

/// The capacity of so many words of storage or workspace.
pub(crate) fn capacity_of(words: usize) -> usize {
    words.saturating_sub(FIXED_WORDS) / PILLAR_WORDS
}
