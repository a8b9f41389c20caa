//! What a stored quote stands for, where that depends on more than the quote.

use super::layout::{Equation, Prepared};
use crate::flows::quoting::QuoteKind;
use crate::market::timing::conversion::Context;
use crate::market::timing::yields::MOST_PAYMENTS;
use crate::math::slices::{Numbers, listed};

/// A basis point of a rate, a hundredth of a price, one forward point, or 1% of a spot rate.
pub(crate) fn tick_size(kind: QuoteKind, quote: f64) -> f64 {
    match kind {
        QuoteKind::SPOT => 0.01 * quote,
        QuoteKind::POINTS => 1.0,
        _ if kind.is_rate() => 1e-4,
        _ => 0.01,
    }
}

impl Prepared<'_> {
    /// Where a pair's spot rate is among the quotes that have no pillars.
    pub(crate) fn spot_of(&self, pair: u32) -> Option<usize> {
        let is_it = |index: &usize| {
            self.equations[*index].curve == pair && self.equations[*index].kind == QuoteKind::SPOT
        };
        (self.header.pillars as usize..self.equations.len()).find(is_it)
    }

    /// `quotes` are by pillar.
    #[inline(never)]
    pub(crate) fn with_context<T>(
        &self,
        equation: &Equation,
        quotes: &[f64],
        body: impl FnOnce(Context<'_>) -> T,
    ) -> T {
        if equation.conversion.yield_terms().is_none() {
            let spot = self.spot_of(equation.curve).map_or(f64::NAN, |spot| quotes.at(spot));
            return body(Context { spot, ..Context::default() });
        }
        // The chain runs backwards, and ends with the buyer's payment.
        let paid = self.table().chain(equation.last).filter(|(_, summand)| summand.previous != 0);
        let mut payments: heapless::Vec<f64, MOST_PAYMENTS> =
            listed(paid.map(|(_, summand)| summand.amounts.cash));
        payments.reverse();
        body(Context { payments: &payments, accrued: -equation.quoting.offset, spot: f64::NAN })
    }

    /// A quote's target, and the target's derivative to the quote.
    #[inline]
    pub(crate) fn target(&self, pillar: usize, quotes: &[f64]) -> [f64; 2] {
        let (equation, quote) = (&self.equations[pillar], quotes.at(pillar));
        if equation.conversion.is_none() {
            return [quote, 1.0];
        }
        self.with_context(equation, quotes, |context| equation.conversion.target(quote, context))
    }
}
