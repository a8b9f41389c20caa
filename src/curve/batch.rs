//! Queries at many times. The discount factors are vectorised.
//!
//! The kernel works a block at a time, in two passes. The first finds each time's segment and
//! evaluates it to a scale and an exponent, once for each layer. The second takes the exponentials.
//! Apart, each pass is a short loop whose iterations overlap well.

use super::CurveView;
use super::layout::Header;
use crate::Compounding;
use crate::error::{Error, ErrorKind, check_length};
use crate::math::exp::{MODERATE, SMALL, exp_extreme, exp_moderate, exp_small};
use crate::math::lanes::{GROUP, Lanes, Twin};
use crate::segment::table::Table;
use crate::segment::{Shape, Terms, for_shape};
use crate::vector::{Backend, Kernel};

/// Each batch takes its times in any order and fills every slot, with the bits of the scalar call.
///
/// # Errors
/// If the lists differ in length, nothing is written. If a slot is NaN, the error says why for the
/// first such slot; the others still hold their results.
impl CurveView {
    /// Writes the discount factor at each time.
    ///
    /// ```
    /// # use ycurve::{Curve, Options};
    /// let curve = Curve::<4>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
    /// let mut out = [0.0; 3];
    /// curve.discount_batch(&[2.0, 0.0, 1.0], &mut out)?;
    /// assert_eq!(out, [0.96, 1.0, 0.98]);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    #[inline]
    pub fn discount_batch(&self, times: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_length("out", out.len(), times.len())?;
        self.discounts(Backend::active(), Some(times), out)
    }

    /// Replaces each time by its discount factor.
    #[inline]
    pub fn discount_in_place(&self, times: &mut [f64]) -> Result<(), Error> {
        self.discounts(Backend::active(), None, times)
    }

    /// Writes the zero rate at each time.
    pub fn zero_rate_batch(
        &self,
        times: &[f64],
        compounding: Compounding,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_length("out", out.len(), times.len())?;
        fill(out, |i| self.try_zero_rate(times[i], compounding))
    }

    /// Writes the instantaneous forward at each time.
    pub fn instantaneous_forward_batch(&self, times: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_length("out", out.len(), times.len())?;
        fill(out, |i| self.try_instantaneous_forward(times[i]))
    }

    /// Writes the forward rate over each period.
    pub fn forward_batch(
        &self,
        starts: &[f64],
        ends: &[f64],
        compounding: Compounding,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check_length("ends", ends.len(), starts.len())?;
        check_length("out", out.len(), starts.len())?;
        fill(out, |i| self.try_forward(starts[i], ends[i], compounding))
    }

    /// With no `times`, they are read from `out`.
    #[inline(always)]
    pub(crate) fn discounts(
        &self,
        backend: Backend,
        times: Option<&[f64]>,
        out: &mut [f64],
    ) -> Result<(), Error> {
        let mut bad = None;
        if out.len() < GROUP {
            self.discount_each(times, out, 0, &mut bad);
        } else {
            backend.run(Discounts { curve: self, times, out, bad: &mut bad });
        }
        bad.map_or(Ok(()), |(index, time)| Err(self.why_nan("query", index, time)))
    }

    /// The scalar loop, over the slots from `from` on.
    #[inline(never)]
    fn discount_each(
        &self,
        times: Option<&[f64]>,
        out: &mut [f64],
        from: usize,
        bad: &mut FirstBad,
    ) {
        for (index, slot) in out.iter_mut().enumerate().skip(from) {
            let time = times.and_then(|times| times.get(index)).map_or(*slot, |time| *time);
            *slot = self.discount(time);
            if slot.is_nan() && bad.is_none() {
                *bad = Some((index, time));
            }
        }
    }

    #[cold]
    pub(crate) fn why_nan(&self, name: &str, index: usize, time: f64) -> Error {
        self.check_item(name, index, time)
            .err()
            .unwrap_or_else(|| Error::at(ErrorKind::Overflow, name, index, time))
    }
}

/// Fills each slot, with NaN where there is an error, and returns the first error.
pub(crate) fn fill(
    out: &mut [f64],
    query: impl Fn(usize) -> Result<f64, Error>,
) -> Result<(), Error> {
    let mut first = Ok(());
    for (index, slot) in out.iter_mut().enumerate() {
        *slot = or_nan(query(index), index, &mut first);
    }
    first
}

/// One slot of a batch. `first` keeps the batch's first error.
pub(crate) fn or_nan(
    result: Result<f64, Error>,
    index: usize,
    first: &mut Result<(), Error>,
) -> f64 {
    let error = match result {
        Ok(value) if !value.is_nan() => return value,
        Ok(value) => Error::of(ErrorKind::Overflow, "query", value),
        Err(error) => error,
    };
    *first = first.and(Err(Error { index, ..error }));
    f64::NAN
}

/// The index and time of the first slot that is NaN.
type FirstBad = Option<(usize, f64)>;

struct Discounts<'a> {
    curve: &'a CurveView,
    times: Option<&'a [f64]>,
    out: &'a mut [f64],
    bad: &'a mut FirstBad,
}

/// The kernel's scratch: a scale and an exponent for each time of a block.
pub(crate) struct Blocks<'a> {
    pub(crate) scales: &'a mut [f64],
    pub(crate) rises: &'a mut [f64],
}

/// Binds each name to a block of scratch for a batch of `$count` times: a whole number of groups.
/// A short batch does not pay to clear long blocks, nor a one-lane target to hold them.
macro_rules! with_blocks {
    ($lanes:ty, $count:expr, [$($name:ident),*]: $blocks:literal) => {
        let (mut tiny, mut short, mut long);
        let [$($name),*]: [&mut [f64]; $blocks] = if <$lanes>::WIDTH == 1 {
            tiny = [[0.0; $crate::math::lanes::GROUP]; $blocks];
            tiny.each_mut().map(|block| &mut block[..])
        } else if $count <= 128 {
            short = [[0.0; 32]; $blocks];
            short.each_mut().map(|block| &mut block[..])
        } else {
            long = [[0.0; 256]; $blocks];
            long.each_mut().map(|block| &mut block[..])
        };
    };
}
pub(crate) use with_blocks;

impl Kernel for Discounts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Discounts { curve, times, out, bad } = self;
        let mut done = 0;
        if let Some(header) = curve.header().filter(|_| L::WIDTH > 1) {
            with_blocks!(L, out.len(), [scales, rises]: 2);
            let mut blocks = Blocks { scales, rises };
            let whole = out.len() - out.len() % L::WIDTH;
            while done < whole {
                let range = done..whole.min(done + blocks.scales.len());
                let Some(block) = times.unwrap_or(out).get(range.clone()) else { break };
                let size = first_pass::<L>(curve, header, block, &mut blocks, done, bad);
                let Some(block) = out.get_mut(range.clone()) else { break };
                second_pass::<L>(size, &blocks, block);
                done = range.end;
            }
        }
        if done < out.len() {
            curve.discount_each(times, out, done, bad);
        }
    }
}

/// Writes the discount factors of one block of whole vectors.
#[inline(always)]
pub(crate) fn discount_block<L: Lanes>(
    curve: &CurveView,
    header: &Header,
    times: &[f64],
    blocks: &mut Blocks<'_>,
    out: &mut [f64],
) {
    let size = first_pass::<L>(curve, header, times, blocks, 0, &mut None);
    second_pass::<L>(size, blocks, out);
}

/// How large a block's exponents are, which decides how much of `exp` they need.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    Small,
    Moderate,
    Extreme,
}

#[inline(always)]
fn first_pass<L: Lanes>(
    curve: &CurveView,
    header: &Header,
    times: &[f64],
    blocks: &mut Blocks<'_>,
    offset: usize,
    bad: &mut FirstBad,
) -> Size {
    let mut pass = Pass { header, largest: L::splat(0.0), covered: true, first_layer: true };
    for layer in curve.layers() {
        for_shape!(layer.table.form.shape, shape => pass.layer(&layer.table, shape, times, blocks));
        pass.first_layer = false;
    }
    let within = |bound: f64| L::all(pass.largest.at_most(L::splat(bound)));
    if !pass.covered || !within(MODERATE) {
        mark_bad(header, times, blocks.rises, offset, bad);
        Size::Extreme
    } else if within(SMALL) {
        Size::Small
    } else {
        Size::Moderate
    }
}

#[cold]
#[inline(never)]
fn mark_bad(header: &Header, times: &[f64], rises: &mut [f64], offset: usize, bad: &mut FirstBad) {
    for (index, (time, rise)) in times.iter().zip(rises).enumerate() {
        if !header.covers(*time) || rise.is_nan() {
            *rise = f64::NAN;
            *bad = bad.or(Some((offset + index, *time)));
        }
    }
}

struct Pass<'a, L> {
    header: &'a Header,
    largest: L,
    covered: bool,
    first_layer: bool,
}

impl<L: Lanes> Pass<'_, L> {
    #[inline(always)]
    fn layer(&mut self, table: &Table<'_>, shape: Shape, times: &[f64], blocks: &mut Blocks<'_>) {
        let count = times.len().min(blocks.scales.len()).min(blocks.rises.len());
        let (times, scales, rises) =
            (&times[..count], &mut blocks.scales[..count], &mut blocks.rises[..count]);
        let mut at = 0;
        while let Some(vector) = times.get(at..at + L::WIDTH) {
            let given = L::load(vector);
            let (earliest, latest) = (L::splat(self.header.earliest), L::splat(self.header.latest));
            self.covered &= L::all(L::both(earliest.at_most(given), given.at_most(latest)));
            let capped = given.lesser(L::splat(table.form.cap));
            let (rows, segments) = table.find_lanes(capped);
            self.put(table.terms_of(shape, &segments, capped), &mut scales[at..], &mut rises[at..]);
            at += L::WIDTH;
            if rows[0] == rows[L::WIDTH - 1] && count - at >= 2 * L::WIDTH {
                at += self.run(
                    table,
                    shape,
                    rows[0],
                    &times[at..],
                    &mut scales[at..],
                    &mut rises[at..],
                );
            }
        }
    }

    /// Goes on for as long as the times stay in one segment, with no lookup. Returns how many did.
    #[inline(always)]
    fn run(
        &mut self,
        table: &Table<'_>,
        shape: Shape,
        row: usize,
        times: &[f64],
        scales: &mut [f64],
        rises: &mut [f64],
    ) -> usize {
        let segment = table.row(row);
        if table.decays() && segment.end == f64::INFINITY {
            return 0;
        }
        let from = L::splat(table.start(row).max(self.header.earliest));
        let to = L::splat(segment.end.min(table.form.cap).min(self.header.latest));
        let (formula, segment) = (table.body(shape), segment.splat::<L>());
        let mut done = 0;
        let slots = scales.chunks_exact_mut(L::WIDTH).zip(rises.chunks_exact_mut(L::WIDTH));
        for (vector, (scale, rise)) in times.chunks_exact(L::WIDTH).zip(slots) {
            let given = L::load(vector);
            if !L::all(L::both(from.at_most(given), given.less(to))) {
                break;
            }
            self.put(formula.terms(&segment, given), scale, rise);
            done += L::WIDTH;
        }
        done
    }

    #[inline(always)]
    fn put(&mut self, mut terms: Terms<L>, scales: &mut [f64], rises: &mut [f64]) {
        if !self.first_layer {
            terms =
                Terms { scale: L::load(scales) * terms.scale, rise: L::load(rises) + terms.rise };
        }
        self.largest = terms.rise.magnitude().greater(self.largest);
        terms.scale.store(scales);
        terms.rise.store(rises);
    }
}

#[inline(always)]
fn second_pass<L: Lanes>(size: Size, blocks: &Blocks<'_>, out: &mut [f64]) {
    let count = out.len().min(blocks.scales.len()).min(blocks.rises.len());
    let (scales, rises, out) = (&blocks.scales[..count], &blocks.rises[..count], &mut out[..count]);
    let twins = if size == Size::Extreme { 0 } else { count - count % Twin::<L>::WIDTH };
    if size == Size::Small {
        exponentials::<Twin<L>>(Size::Small, scales, rises, &mut out[..twins]);
    } else {
        exponentials::<Twin<L>>(Size::Moderate, scales, rises, &mut out[..twins]);
    }
    exponentials::<L>(size, &scales[twins..], &rises[twins..], &mut out[twins..]);
}

#[inline(always)]
fn exponentials<L: Lanes>(size: Size, scales: &[f64], rises: &[f64], out: &mut [f64]) {
    let terms = scales.chunks_exact(L::WIDTH).zip(rises.chunks_exact(L::WIDTH));
    for (slots, (scale, rise)) in out.chunks_exact_mut(L::WIDTH).zip(terms) {
        let (scale, exponent) = (L::load(scale), L::splat(0.0) - L::load(rise));
        let discount = match size {
            Size::Small => scale * exp_small(exponent),
            Size::Moderate => scale * exp_moderate(exponent),
            Size::Extreme => {
                let product = scale * exp_extreme(exponent);
                L::select(product.at_most(product), product, L::splat(f64::NAN))
            }
        };
        discount.store(slots);
    }
}
