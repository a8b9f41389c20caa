//! Queries at many times.

use super::CurveView;
use super::kernel::{Batch, FirstBad, Many};
use super::pipeline::Pipeline;
use super::simple::Few;
use crate::Compounding;
use crate::error::{Error, ErrorKind, check_length};
use crate::math::lanes::GROUP;
use crate::vector::Backend;

/// Below this many times, a simple curve is quicker without blocks.
const FEW: usize = 32;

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
        self.outcome(self.discounts(Backend::active(), Some(times), out))
    }

    /// Replaces each time by its discount factor.
    #[inline]
    pub fn discount_in_place(&self, times: &mut [f64]) -> Result<(), Error> {
        self.outcome(self.discounts(Backend::active(), None, times))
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
    ) -> FirstBad {
        let done = match out.len() {
            _ if !cfg!(vectorised) => 0,
            1 => self.tiny::<1>(times, out),
            2 => self.tiny::<2>(times, out),
            3 => self.tiny::<3>(times, out),
            GROUP..FEW => backend.run(Few(Batch { curve: self, times, out })),
            _ => 0,
        };
        if done == out.len() { None } else { self.discounts_from(done, backend, times, out) }
    }

    #[inline(never)]
    fn tiny<const N: usize>(&self, times: Option<&[f64]>, out: &mut [f64]) -> usize {
        let discounts = self
            .simple()
            .zip(times.unwrap_or(out).first_chunk::<N>())
            .and_then(|(simple, times)| simple.discounts(*times));
        discounts.zip(out.first_chunk_mut()).map_or(0, |(discounts, out)| {
            *out = discounts;
            N
        })
    }

    /// Each kernel fills the slots that it can, and passes on the rest.
    #[inline(never)]
    fn discounts_from(
        &self,
        mut done: usize,
        backend: Backend,
        times: Option<&[f64]>,
        out: &mut [f64],
    ) -> FirstBad {
        let mut bad = None;
        if cfg!(vectorised) {
            if done == 0 && Pipeline::suits(self, times.unwrap_or(out)) {
                done = backend.run(Pipeline(Batch { curve: self, times, out }));
            }
            if let Some(out) = out.get_mut(done..).filter(|rest| rest.len() >= GROUP) {
                let rest =
                    Batch { curve: self, times: times.and_then(|times| times.get(done..)), out };
                let filled = backend.run(Many(rest, &mut bad));
                (bad, done) = (bad.map(|(index, time)| (done + index, time)), done + filled);
            }
        }
        for (index, slot) in (done..).zip(out.get_mut(done..).unwrap_or_default()) {
            let time = times.and_then(|times| times.get(index)).map_or(*slot, |time| *time);
            *slot = self.discount(time);
            if slot.is_nan() {
                bad = bad.or(Some((index, time)));
            }
        }
        bad
    }

    #[inline(always)]
    pub(crate) fn outcome(&self, bad: FirstBad) -> Result<(), Error> {
        bad.map_or(Ok(()), |(index, time)| Err(self.why_nan("query", index, time)))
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
