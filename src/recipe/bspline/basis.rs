//! The Cox-de Boor recursion.
//!
//! `N[i,0]` is 1 from `t[i]` to `t[i+1]`. With `w[i] = N[i,p-1] / (t[i+p] - t[i])`,
//! `N[i,p] = (x - t[i]) w[i] + (t[i+p+1] - x) w[i+1]` and `N[i,p]' = p (w[i] - w[i+1])`.

use crate::error::{Error, ErrorKind, Rule, check_finite, check_length, check_room};
use crate::math::slices::Numbers;

const MAX_DEGREE: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Knots<'a> {
    pub(crate) degree: usize,
    pub(crate) all: &'a [f64],
}

impl<'a> Knots<'a> {
    pub(crate) fn new(degree: usize, all: &'a [f64]) -> Result<Self, Error> {
        if degree > MAX_DEGREE {
            return Err(Error::parameter("degree", degree as f64, Rule::Degree));
        }
        check_room("knots", all.len(), 2 * degree + 2)?;
        check_finite("knot", all)?;
        let malformed =
            |i: &usize| all[*i] < all[i - 1] || (*i > degree && all[*i] == all[i - degree - 1]);
        if let Some(index) = (1..all.len()).find(malformed) {
            return Err(Error::at(ErrorKind::BadKnots, "knot", index, all[index]));
        }
        let knots = Knots { degree, all };
        let (start, end) = knots.domain();
        if start < end && (all[all.len() - 1] - all[0]).is_finite() {
            Ok(knots)
        } else {
            Err(Error::new(ErrorKind::BadKnots, "knots"))
        }
    }

    pub(crate) fn functions(&self) -> usize {
        self.all.len() - self.degree - 1
    }

    pub(super) fn domain(&self) -> (f64, f64) {
        (self.all[self.degree], self.all[self.functions()])
    }

    /// The spans of the domain that are not empty. Span `i` runs from knot `i` to the next.
    pub(super) fn spans(self) -> impl Iterator<Item = usize> + 'a {
        (self.degree..self.functions()).filter(move |span| self.all[*span] < self.all[span + 1])
    }

    /// The span that holds `time`. The domain's end belongs to the last.
    pub(super) fn span(&self, time: f64) -> Result<usize, Error> {
        let (start, end) = self.domain();
        if !(start..=end).contains(&time) {
            return Err(Error::parameter("time", time, Rule::InsideKnots));
        }
        Ok(self.all.partition_point(|knot| *knot <= time && *knot < end) - 1)
    }

    /// The `degree + 1` functions that are not zero on a span, from `N[span - degree]` on.
    pub(crate) fn basis(&self, span: usize, time: f64, derivative: usize) -> [f64; MAX_DEGREE + 1] {
        let mut values = [0.0; MAX_DEGREE + 1];
        let Some(plain_steps) = self.degree.checked_sub(derivative) else { return values };
        values[0] = 1.0;
        for p in 1..=self.degree.min(MAX_DEGREE) {
            let mut from_left = 0.0;
            for (k, value) in values[..p].iter_mut().enumerate() {
                let (start, end) = (self.all.at(span + k + 1 - p), self.all.at(span + k + 1));
                let (down, up) = if p > plain_steps {
                    (-(p as f64), p as f64)
                } else {
                    (end - time, time - start)
                };
                let w = *value / (end - start);
                (*value, from_left) = (from_left + down * w, up * w);
            }
            values[p] = from_left;
        }
        values
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SplineView<'a> {
    pub(super) knots: Knots<'a>,
    pub(super) coefficients: &'a [f64],
}

impl<'a> SplineView<'a> {
    pub(crate) fn new(
        degree: usize,
        knots: &'a [f64],
        coefficients: &'a [f64],
    ) -> Result<Self, Error> {
        let knots = Knots::new(degree, knots)?;
        check_length("coefficients", coefficients.len(), knots.functions())?;
        check_finite("coefficient", coefficients)?;
        Ok(SplineView { knots, coefficients })
    }

    pub(crate) fn value(&self, time: f64, derivative: usize) -> Result<f64, Error> {
        Ok(self.value_on(self.knots.span(time)?, time, derivative))
    }

    pub(super) fn value_on(&self, span: usize, time: f64, derivative: usize) -> f64 {
        let coefficients = &self.coefficients[span - self.knots.degree..=span];
        coefficients.iter().zip(self.knots.basis(span, time, derivative)).map(|(c, n)| c * n).sum()
    }
}
