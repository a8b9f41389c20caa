//! EIOPA's method from 2027.
//!
//! The quotes are bootstrapped with step forwards, so the parameters are `Y` at each maturity. The curve follows those up to the
//! smoothing point `F`. From there its forward decays from the last liquid forward rate `L` to `u = ln(1 + ufr)`:
//!
//! ```text
//! Y(F + h) = Y(F) + u h + (L - u) (1 - exp(-alpha h)) / alpha
//! ```

use super::layout::{FitParts, FitPartsMut, MOST_EIOPA_QUOTES, StepEnd};
use super::linear::Linear;
use super::options::FitOptions;
use crate::curve::CurveView;
use crate::dates::Clock;
use crate::error::{Certain, Error, Rule};
use crate::math::dense;
use crate::math::exp::exp_one;
use crate::math::non_empty::NonEmpty;
use crate::math::slices::{Numbers, Parts, listed};
use crate::options::{Alpha, Options, Right};
use crate::recipe::pillars;
use crate::recipe::svensson::decayed;

const USUAL_ALPHA: f64 = 0.11;
/// A swap on real dates ends this near to its whole number of years, with its leap days and its lags.
const NEAR: f64 = 0.1;

/// Shows `visit` each step that `Y(time)` depends on, with its share. After the last step, that one's forward goes on.
fn shares(steps: &[StepEnd], time: f64, mut visit: impl FnMut(usize, f64)) {
    let Some(steps) = NonEmpty::new(steps) else { return };
    let after = steps.partition_point(|step| step.time < time).min(steps.len() - 1);
    let before = after.checked_sub(1);
    let start = before.map_or(0.0, |before| steps[before].time);
    let share = (time - start) / (steps[after].time - start);
    visit(after, share);
    before.into_iter().for_each(|before| visit(before, 1.0 - share));
}

fn step_at(steps: &[StepEnd], name: &str, years: f64) -> Result<usize, Error> {
    let distance = |step: &usize| (steps[*step].time - years).abs();
    let nearest = (0..steps.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest
        .filter(|step| distance(step) <= NEAR)
        .ok_or_else(|| Error::parameter(name, years, Rule::NoQuoteThere))
}

impl FitPartsMut<'_> {
    /// Finds the steps' times, and what each adds to `L`.
    pub(super) fn lay_out_steps(&mut self, options: &FitOptions) -> Result<(), Error> {
        self.steps
            .iter_mut()
            .zip(&*self.quotes)
            .for_each(|(step, quote)| step.time = quote.maturity);
        self.steps.sort_unstable_by(|a, b| a.time.total_cmp(&b.time));
        let years = options.smoothing_point.unwrap_or(0.0);
        let (point, all_on_point) =
            (step_at(self.steps, "smoothing_point", years)?, [(years, 1.0)]);
        let point_time = self.steps[point].time;
        self.header.knots = point as u32 + 1;
        for (years, weight) in
            if options.llfr().is_empty() { &all_on_point } else { options.llfr() }
        {
            let end = step_at(self.steps, "llfr's maturity", *years)?;
            let start = if end == point { (point_time - 1.0).max(0.0) } else { point_time };
            let per_year = weight / (self.steps[end].time - start);
            let mut at_start = heapless::Vec::<_, 2>::new();
            shares(self.steps, start, |step, share| at_start.extend([(step, share)]));
            at_start
                .into_iter()
                .for_each(|(step, share)| self.steps[step].in_llfr -= per_year * share);
            self.steps[end].in_llfr += per_year;
        }
        Ok(())
    }

    /// Solves the linear quotes exactly.
    pub(super) fn fit_steps(&mut self) -> Result<(), Error> {
        let count = self.steps.len();
        self.inverse.fill(0.0);
        let linear = Linear { quotes: self.quotes, entries: self.entries };
        for (entries, row) in linear.rows().zip(self.inverse.runs_of_mut(count)) {
            for entry in entries {
                shares(self.steps, self.times[entry.read as usize], |step, share| {
                    row.add_at(step, share * entry.slope)
                });
            }
        }
        if !dense::invert(self.inverse, &mut self.columns[..count]) {
            return Err(self.diverged());
        }
        for (step, row) in self.steps.iter_mut().zip(self.inverse.runs_of(count)) {
            step.log = dense::dot(row, self.wanted);
        }
        for (log, time) in self.next_logs.iter_mut().zip(&self.times[..self.header.reads as usize])
        {
            *log = 0.0;
            shares(self.steps, *time, |step, share| {
                *log += share * self.steps.get(step).map(|step| step.log).certain()
            });
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn build_steps(
        &self,
        options: &Options,
        curve: &mut CurveView,
    ) -> Result<(), Error> {
        type List = heapless::Vec<f64, MOST_EIOPA_QUOTES>;
        let liquid = self.steps.part(..self.header.knots as usize);
        let times: List = listed(liquid.iter().map(|step| step.time));
        let discounts: List = listed(liquid.iter().map(|step| exp_one(-step.log)));
        let llfr: f64 = self.steps.iter().map(|step| step.in_llfr * step.log).sum();
        let decaying = Options {
            right: Some(Right::Ufr),
            right_slope: Some(-llfr),
            ufr: options.ufr,
            alpha: options.alpha.or(Some(Alpha::Fixed(USUAL_ALPHA))),
            ..Options::default()
        };
        pillars::build(curve, Clock::NONE, &times, &discounts, &decaying)
    }
}

impl FitParts<'_> {
    /// Adds `weight` times the derivatives of the curve's `Y(time)` to the steps.
    pub(super) fn load_steps(&self, alpha: f64, time: f64, weight: f64, gradient: &mut [f64]) {
        let point = self.steps.get(self.header.knots as usize - 1).map(|step| step.time).certain();
        shares(self.steps, time.min(point), |step, share| gradient.add_at(step, weight * share));
        if time > point {
            let on_llfr = weight * decayed(alpha, time - point);
            gradient
                .iter_mut()
                .zip(self.steps)
                .for_each(|(slot, step)| *slot += on_llfr * step.in_llfr);
        }
    }
}
