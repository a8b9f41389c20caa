//! The general form of each query, on a curve that has been taken apart once for a whole batch.

use super::CurveView;
use super::layout::{Header, Layer, Layers};
use super::query::canonical;
use crate::Compounding;
use crate::math::exp::exp_one;
use crate::segment::Terms;

pub(crate) struct Opened<'a> {
    first: Layer<'a>,
    rest: Layers<'a>,
}

impl CurveView {
    /// Gives nothing for an empty curve.
    #[inline(always)]
    pub(crate) fn open(&self) -> Option<Opened<'_>> {
        let mut rest = self.layers();
        Some(Opened { first: rest.next()?, rest })
    }
}

impl Opened<'_> {
    #[inline(always)]
    pub(crate) fn header(&self) -> &Header {
        self.first.header
    }

    #[cfg_attr(vectorised, inline(always))]
    pub(crate) fn discount(&self, time: f64) -> f64 {
        if !self.header().covers(time) {
            return f64::NAN;
        }
        let mut total = self.first.table.terms(time);
        for more in self.rest.clone().map(|layer| layer.table.terms(time)) {
            total = Terms { scale: total.scale * more.scale, rise: total.rise + more.rise };
        }
        canonical(total.scale * exp_one(-total.rise))
    }

    #[inline(always)]
    pub(crate) fn zero_rate(&self, time: f64, compounding: Compounding) -> f64 {
        if self.header().covers(time) { self.rate(0.0, time, compounding) } else { f64::NAN }
    }

    #[inline(always)]
    pub(crate) fn instantaneous_forward(&self, time: f64) -> f64 {
        self.forward(time, time, Compounding::Continuous)
    }

    #[inline(always)]
    pub(crate) fn forward(&self, start: f64, end: f64, compounding: Compounding) -> f64 {
        let covered = self.header().covers(start) && self.header().covers(end);
        if covered && start <= end { self.rate(start, end, compounding) } else { f64::NAN }
    }

    /// Inlined, so that a program which asks only for continuous rates links no conversion.
    #[inline(always)]
    fn rate(&self, start: f64, end: f64, compounding: Compounding) -> f64 {
        let rate = self.average_forward(start, end);
        canonical(if compounding == Compounding::Continuous {
            rate
        } else {
            compounding.quote(rate, end - start)
        })
    }

    #[cfg_attr(vectorised, inline(always))]
    fn average_forward(&self, start: f64, end: f64) -> f64 {
        let first = 0.0 + self.first.average_forward(start, end);
        self.rest.clone().fold(first, |sum, layer| sum + layer.average_forward(start, end))
    }
}
