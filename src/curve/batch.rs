//! Queries at many times.

use super::CurveView;
use super::kernel::{Batch, FirstBad, Many};
use super::opened::Opened;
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
        self.fill(
            out,
            |curve, i| curve.zero_rate(times[i], compounding),
            |i| self.check_time(times[i]),
        )
    }

    /// Writes the instantaneous forward at each time.
    pub fn instantaneous_forward_batch(&self, times: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_length("out", out.len(), times.len())?;
        self.fill(
            out,
            |curve, i| curve.instantaneous_forward(times[i]),
            |i| self.check_time(times[i]),
        )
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
        self.fill(
            out,
            |curve, i| curve.forward(starts[i], ends[i], compounding),
            |i| self.check_period(starts[i], ends[i]),
        )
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
        if cfg!(vectorised) && out.len() >= GROUP {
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
        let opened = self.open();
        for (index, slot) in (done..).zip(out.get_mut(done..).unwrap_or_default()) {
            let time = times.and_then(|times| times.get(index)).map_or(*slot, |time| *time);
            *slot = opened.as_ref().map_or(f64::NAN, |curve| curve.discount(time));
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

impl CurveView {
    /// Fills each slot with a query. `check` is asked why, for the first that is NaN.
    pub(super) fn fill(
        &self,
        out: &mut [f64],
        query: impl Fn(&Opened<'_>, usize) -> f64,
        check: impl Fn(usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let opened = self.open();
        for (index, slot) in out.iter_mut().enumerate() {
            *slot = opened.as_ref().map_or(f64::NAN, |curve| query(curve, index));
        }
        let first = out.iter().position(|value| value.is_nan());
        first.map_or(Ok(()), |index| Err(Error { index, ..why_not(check(index)) }))
    }
}

/// The reason for a NaN: what the check of its query found, or else overflow.
#[cold]
pub(crate) fn why_not(checked: Result<(), Error>) -> Error {
    checked.err().unwrap_or_else(|| Error::new(ErrorKind::Overflow, "query"))
}
