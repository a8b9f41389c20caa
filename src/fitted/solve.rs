//! Gauss and Newton's method: make the quotes linear in `Y` near the last curve, fit the model to that, and repeat.
//!
//! Every solve starts from nothing, so its bits depend on the quotes alone.

use super::decays::Decays;
use super::layout::FitPartsMut;
use super::linear::Linear;
use super::settling::{EXACT, MOST_ROUNDS, Settling};
use crate::curve::CurveView;
use crate::error::{Certain, Error, ErrorKind, Rule};
use crate::math::dense::largest;
use crate::math::slices::{Numbers, Parts};
use crate::options::{Method, Options};

/// The most that `Y` moves in a round, since a price is far from linear over more.
const LONGEST_MOVE: f64 = 1.0;
/// The quotes are linear enough here to compare one pair of taus with another.
const ROUGH: f64 = 1e-2;

/// In years. A first read after this is no settlement.
const LATEST_SETTLEMENT: f64 = 0.03;
/// What a formula's days before settlement may add to its short zero rates.
const MOST_UNSEEN: f64 = 3e-4;
/// How often the least tau is doubled to meet that.
const MOST_WIDENINGS: usize = 8;

/// Fits a model to `wanted`, and writes its `Y` to `next_logs`.
type Model<'m, 'a> = &'m mut dyn FnMut(&mut FitPartsMut<'a>) -> Result<(), Error>;

impl<'a> FitPartsMut<'a> {
    /// Fits values that have been checked, and builds the curve. An error's index is that of a quote.
    pub(crate) fn solve(&mut self, values: &[f64], curve: &mut CurveView) -> Result<(), Error> {
        let options = self.header.options.typed()?;
        self.weigh(&options, values);
        self.logs.fill(0.0);
        match options.method {
            Method::Eiopa => self.calibrate(&options, curve),
            Method::Eiopa2027 => {
                self.check_for_twins()?;
                self.least_squares(EXACT, &mut FitPartsMut::fit_steps)?;
                self.build_steps(&options, curve)
            }
            Method::BSpline => {
                self.least_squares(EXACT, &mut FitPartsMut::fit_spline)?;
                self.build_spline(&options, curve)
            }
            _ => self.fit_formula(&options, curve),
        }
    }

    pub(super) fn last_time(&self) -> f64 {
        self.shared().last_time()
    }

    fn fit_formula(&mut self, options: &Options, curve: &mut CurveView) -> Result<(), Error> {
        let mut least_tau = 0.0;
        for _ in 0..MOST_WIDENINGS {
            let decays = Decays::new(options.method, self.quotes, least_tau);
            least_tau = 2.0 * decays.least_tau();
            self.settle_formula(decays)?;
            if !self.hides_a_spike() {
                break;
            }
        }
        let parts = self.shared();
        parts.header.point.formula().write(
            curve,
            options,
            parts.last_time(),
            parts.tail_window(options.right),
        )
    }

    fn settle_formula(&mut self, mut decays: Decays) -> Result<(), Error> {
        self.logs.fill(0.0);
        if !self.is_linear() {
            self.least_squares(ROUGH, &mut |parts| {
                decays.fit_roughly(parts);
                Ok(())
            })?;
        }
        let settled = self.least_squares(EXACT, &mut |parts| {
            decays.fit(parts);
            Ok(())
        });
        // With hardly more quotes than parameters, the taus can wander for ever along a valley that is nearly flat.
        settled.or_else(|_| {
            self.least_squares(EXACT, &mut |parts| {
                decays.fit_at_best(parts);
                Ok(())
            })
        })
    }

    /// Quotes for settlement see only ratios to that day, so a fast decay could put any rate before it.
    fn hides_a_spike(&self) -> bool {
        let counted = self.quotes.iter().filter(|quote| quote.scale > 0.0);
        let (settlement, first) =
            (self.times[1], counted.map(|quote| quote.maturity).fold(f64::MAX, f64::min));
        if self.is_linear() || settlement > LATEST_SETTLEMENT || first < 1.5 * settlement {
            return false;
        }
        let [by_settlement, by_first] =
            [settlement, first].map(|time| self.header.point.log_at(time));
        let unseen = by_settlement - settlement * (by_first - by_settlement) / (first - settlement);
        unseen.abs() > MOST_UNSEEN * first.clamp(0.25, 1.0)
    }

    /// Leaves the residuals and their derivatives at the solution.
    fn least_squares(&mut self, aim: f64, model: Model<'_, 'a>) -> Result<(), Error> {
        let (reads, mut settling) = (self.header.reads as usize, Settling::new(aim));
        self.linearise();
        for _ in 0..MOST_ROUNDS {
            let linear = Linear { quotes: self.quotes, entries: self.entries };
            for ((wanted, now), residual) in
                self.wanted.iter_mut().zip(linear.apply(self.logs)).zip(&*self.residuals)
            {
                *wanted = now - residual;
            }
            model(self)?;
            let is_linear = self.is_linear();
            let (logs, next) = (&mut self.logs[..reads], &self.next_logs[..reads]);
            let change = largest(logs.iter().zip(next).map(|(log, next)| next - log));
            if !change.is_finite() {
                break;
            }
            if is_linear || change <= LONGEST_MOVE {
                logs.copy_from(next);
            } else {
                logs.iter_mut()
                    .zip(next)
                    .for_each(|(log, next)| *log += (next - *log) * (LONGEST_MOVE / change));
            }
            self.linearise();
            if is_linear || settling.is_done(change) {
                return Ok(());
            }
        }
        Err(self.diverged())
    }

    /// Blames the quote that is furthest from the middle one, since by now the curve itself may be far off.
    pub(super) fn diverged(&mut self) -> Error {
        self.logs.fill(0.0);
        self.linearise();
        let rates = &mut self.columns[..self.quotes.len()];
        let rate_of = |index: usize| {
            let quote = &self.quotes[index];
            if quote.scale > 0.0 {
                self.residuals.at(index) / (quote.scale * quote.quoting.unit)
            } else {
                0.0
            }
        };
        rates.iter_mut().enumerate().for_each(|(index, rate)| *rate = rate_of(index));
        let middle = median(rates);
        let distance = |index: &usize| (rate_of(*index) - middle).abs();
        let worst =
            (0..rates.len()).max_by(|a, b| distance(a).total_cmp(&distance(b))).certain_or(0);
        Error::at(ErrorKind::NoConvergence, "quote", worst, distance(&worst))
            .detail(Rule::FitDiverged as u32)
    }
}

/// The least number that more than half of these are no greater than, to within rounding of the largest.
fn median(values: &[f64]) -> f64 {
    let size = largest(values.iter().copied());
    let (mut low, mut high) = (-size, size);
    for _ in 0..64 {
        let middle = low.midpoint(high);
        let below = values.iter().filter(|value| **value <= middle).count();
        if below > values.len() / 2 { high = middle } else { low = middle }
    }
    high
}
