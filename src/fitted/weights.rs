//! From the values as they were given to each quote's target and scale.
//!
//! An error counts as a rate: a price's is per unit of face value, and a bond's is over its modified duration.

use super::layout::{FitPartsMut, FittedQuote};
use crate::error::{Certain, Error, ErrorKind};
use crate::flows::quoting::QuoteKind;
use crate::flows::table::Summand;
use crate::math::exp::exp_one;
use crate::math::log::log;
use crate::math::slices::Numbers;
use crate::options::{Input, Options, Unit};
use crate::recipe::inputs::{Reader, log_of};

/// Refuses a value that could not be such a quote.
pub(super) fn check_value(
    options: &Options,
    kind: QuoteKind,
    index: usize,
    time: f64,
    value: f64,
) -> Result<(), Error> {
    let refuse = |kind: ErrorKind| Error::at(kind, "quote", index, value);
    match kind {
        QuoteKind::ZERO if value.is_finite() => {
            Reader::new(options).check(index, time, value).map_err(|error| refuse(error.kind))
        }
        _ => kind.check(value).map_err(|error| refuse(error.kind).detail(error.detail)),
    }
}

impl FitPartsMut<'_> {
    pub(super) fn weigh(&mut self, options: &Options, values: &[f64]) {
        for (quote, value) in self.quotes.iter_mut().zip(values.iter().copied()) {
            (quote.target, quote.target_slope) = match quote.kind {
                QuoteKind::ZERO => zero_rate(options, quote.maturity, value, self.header.cra),
                _ => (value - self.header.cra, 1.0),
            };
            let per_face = if quote.kind.is_price() { 0.01 } else { 1.0 };
            (quote.scale, quote.scale_slope) = match quote.kind {
                _ if options.method.is_eiopa() => (1.0 / quote.quoting.unit.abs(), 0.0),
                _ if quote.weight >= 0.0 => (per_face * quote.weight, 0.0),
                QuoteKind::BOND => {
                    let (weight, slope) =
                        inverse_duration(quote, &self.summands[quote.summands.range()], self.times);
                    (per_face * weight, slope)
                }
                _ => (per_face, 0.0),
            };
        }
    }
}

/// The continuous zero rate, and its derivative to the value.
fn zero_rate(options: &Options, time: f64, value: f64, cra: f64) -> (f64, f64) {
    if options.input == Input::Discount {
        return (log_of(value) / time, -1.0 / (value * time));
    }
    let divisor = if options.unit == Unit::Percent { 100.0 } else { 1.0 };
    let rate = value / divisor - cra;
    (
        options.compounding.to_continuous(rate, time),
        options.compounding.continuous_slope(rate, time) / divisor,
    )
}

/// One over the modified duration at the bond's own annual yield, and the derivative of its logarithm to the price.
fn inverse_duration(quote: &FittedQuote, summands: &[Summand], times: &[f64]) -> (f64, f64) {
    let flows =
        || summands.iter().map(|summand| (summand.amounts, times.at(summand.reads[2] as usize)));
    let settlement =
        flows().find(|(amounts, _)| amounts.accrual != 0.0).map(|(_, paid)| paid).certain();
    let dirty = (quote.target - quote.quoting.offset).max(1e-6);
    // The logarithm of the price is nearly a line in the continuous yield, and Halley's steps allow for its bend.
    let (mut rate, mut duration, mut variance) = (0.0, 0.0, 0.0);
    for _ in 0..20 {
        let mut moments = [0.0; 3];
        for (amounts, paid) in flows() {
            let years = paid - settlement;
            let value = amounts.cash * exp_one(-rate * years);
            moments = [
                moments[0] + value,
                moments[1] + value * years,
                moments[2] + value * years * years,
            ];
        }
        duration = moments[1] / moments[0];
        variance = moments[2] / moments[0] - duration * duration;
        let newton = log((moments[0] / dirty).clamp(1e-300, 1e300)) / duration;
        let step = newton / (1.0 - 0.5 * newton * variance / duration).max(0.5);
        rate += step;
        if step.abs() < 1e-9 {
            duration -= variance * step;
            break;
        }
    }
    (exp_one(rate) / duration, -(1.0 + variance / duration) / (dirty * duration))
}
