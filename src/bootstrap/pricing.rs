//! The quote that a curve implies for an instrument, and its derivatives.
//!
//! `P` is the curve in question, and `D` discounts a swap's payments: another curve, or `P` itself.
//! With the annuity `A = sum of accrual D(payment)` over the fixed leg, the quotes are
//!
//! | Instrument | Quote |
//! |---|---|
//! | Swap or OIS | `sum of (P(start) / P(end) - 1) D(payment)` over the floating leg, over `A` |
//! | Deposit or FRA | The same with `D = 1` |
//! | Par bond | `(P(start) - P(last payment)) / A`, with `D = P` |
//! | Bond | `100 (coupon A + P(last payment)) / P(settlement)` less accrued interest, with `D = P` |

use super::{Instrument, InstrumentKind};
use crate::curve::CurveView;
use crate::dates::Period;
use crate::error::{Error, ErrorKind};
use crate::risk::RiskBasis;
use crate::risk::tape::Tape;

/// An instrument that has been checked, with the curve that discounts it if that is another.
#[derive(Clone, Copy)]
pub(super) struct Priced<'a> {
    instrument: Instrument<'a>,
    discount: Option<&'a CurveView>,
}

/// A curve that remembers its last discount factor, since one period's end is the next one's start.
struct Recent<'a> {
    curve: &'a CurveView,
    last: (f64, f64),
}

impl Recent<'_> {
    fn discount(&mut self, time: f64) -> f64 {
        if time != self.last.0 {
            self.last = (time, self.curve.discount(time));
        }
        self.last.1
    }

    fn growth(&mut self, period: &Period) -> f64 {
        self.discount(period.start) / self.discount(period.end)
    }
}

impl<'a> Priced<'a> {
    pub(super) fn new(instrument: Instrument<'a>, discount: Option<&'a CurveView>) -> Self {
        Priced { instrument, discount: discount.filter(|_| instrument.is_swap()) }
    }

    /// Refuses a bad instrument, or one that pays where its discount curve does not reach.
    pub(super) fn check(&self, index: usize) -> Result<(), Error> {
        self.instrument.check(index)?;
        let Some(discount) = self.discount else { return Ok(()) };
        let legs = [self.instrument.fixed_leg(), self.instrument.floating_leg()];
        let mut periods = legs.into_iter().flat_map(|leg| leg.periods());
        periods.try_for_each(|period| discount.check_item("instrument", index, period.payment))
    }

    fn discounts_itself(&self) -> bool {
        self.discount.is_none() && !self.instrument.has_one_period()
    }

    /// The last time at which the quote reads `P`, which is the instrument's pillar.
    pub(super) fn pillar(&self) -> f64 {
        let (fixed, floating) = (self.instrument.fixed_leg(), self.instrument.floating_leg());
        let last_payment = fixed
            .periods()
            .chain(floating.periods())
            .fold(0.0, |last, period| period.payment.max(last));
        match self.instrument.kind {
            InstrumentKind::ParBond | InstrumentKind::Bond => last_payment,
            _ if self.discounts_itself() => last_payment.max(floating.last().end),
            _ => floating.last().end,
        }
    }

    /// `D`.
    fn paid(&self, curve: &mut Recent<'_>, period: &Period) -> f64 {
        match self.discount {
            Some(discount) => discount.discount(period.payment),
            None if self.discounts_itself() => curve.discount(period.payment),
            None => 1.0,
        }
    }

    fn settlement(&self) -> f64 {
        let instrument = &self.instrument;
        if instrument.kind == InstrumentKind::Bond {
            instrument.start
        } else {
            instrument.fixed_leg().first().start
        }
    }

    /// A bond's accrued interest per 100.
    fn accrued(&self) -> f64 {
        let first = self.instrument.fixed_leg().first();
        let share = ((self.settlement() - first.start) / (first.end - first.start)).max(0.0);
        100.0 * self.instrument.coupon * first.accrual * share
    }

    /// The quote and `A`.
    fn quote_and_annuity(&self, curve: &CurveView) -> (f64, f64) {
        let (instrument, curve) = (&self.instrument, &mut Recent { curve, last: (f64::NAN, 0.0) });
        let fixed = instrument.fixed_leg();
        let annuity: f64 =
            fixed.periods().map(|period| period.accrual * self.paid(curve, &period)).sum();
        let quote = match instrument.kind {
            InstrumentKind::ParBond => {
                let redemption = curve.discount(fixed.last().payment);
                (curve.discount(self.settlement()) - redemption) / annuity
            }
            InstrumentKind::Bond => {
                let value = instrument.coupon * annuity + curve.discount(fixed.last().payment);
                100.0 * value / curve.discount(self.settlement()) - self.accrued()
            }
            _ => {
                let interest =
                    |period: Period| (curve.growth(&period) - 1.0) * self.paid(curve, &period);
                instrument.floating_leg().periods().map(interest).sum::<f64>() / annuity
            }
        };
        (quote, annuity)
    }

    pub(super) fn quote(&self, curve: &CurveView) -> f64 {
        self.quote_and_annuity(curve).0
    }

    /// The implied quote less the market's, as a rate. For a price, that is the difference in yield
    /// that a zero-coupon bond of the same life would show.
    pub(super) fn residual(&self, curve: &CurveView) -> f64 {
        let (implied, market) = (self.quote(curve), self.instrument.quote);
        if self.instrument.kind != InstrumentKind::Bond {
            return implied - market;
        }
        let life = self.instrument.fixed_leg().last().payment - self.settlement();
        libm::log((market + self.accrued()) / (implied + self.accrued())) / life
    }

    /// The residual that rounding the discount factors alone may leave.
    pub(super) fn noise(&self) -> f64 {
        let life = self.instrument.fixed_leg().last().end - self.settlement();
        2.0 * f64::EPSILON * (1.0 + 1.0 / life)
    }

    /// Writes the implied quote's derivative to each pillar. Returns the implied quote less the market's.
    pub(super) fn risk(
        &self,
        curve: &CurveView,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let mut tape = Tape::for_deltas(curve, deltas, workspace)?;
        let ((quote, annuity), instrument) = (self.quote_and_annuity(curve), &self.instrument);
        let (curve, fixed) = (&mut Recent { curve, last: (f64::NAN, 0.0) }, instrument.fixed_leg());
        let (settlement, redemption) = (self.settlement(), fixed.last().payment);

        // A discount factor's derivative to `Y` at its own time is minus itself.
        let mut on_annuity = -quote / annuity;
        match instrument.kind {
            InstrumentKind::ParBond => {
                tape.load_log(settlement, -curve.discount(settlement) / annuity);
                tape.load_log(redemption, curve.discount(redemption) / annuity);
            }
            InstrumentKind::Bond => {
                let scale = 100.0 / curve.discount(settlement);
                on_annuity = scale * instrument.coupon;
                tape.load_log(settlement, quote + self.accrued());
                tape.load_log(redemption, -scale * curve.discount(redemption));
            }
            _ => {
                for period in instrument.floating_leg().periods() {
                    let (growth, weight) =
                        (curve.growth(&period), self.paid(curve, &period) / annuity);
                    tape.load_log(period.start, -growth * weight);
                    tape.load_log(period.end, growth * weight);
                    if self.discounts_itself() {
                        tape.load_log(period.payment, (1.0 - growth) * weight);
                    }
                }
            }
        }
        for period in fixed.periods().filter(|_| self.discounts_itself()) {
            tape.load_log(
                period.payment,
                -on_annuity * period.accrual * curve.discount(period.payment),
            );
        }
        tape.pull_back(basis, deltas)?;
        Ok(quote - instrument.quote)
    }
}

impl CurveView {
    /// The quote that this curve implies for an instrument, whose own quote is not used. A swap or an
    /// OIS is discounted on `discount` if there is one, and all else on this curve.
    ///
    /// # Errors
    /// A curve is empty, or the instrument is malformed or reaches off a curve.
    ///
    /// ```
    /// use ycurve::{Curve, Instrument};
    ///
    /// let curve = Curve::<1>::new(&[1.0], &[0.05], "input=zero compounding=annual".parse()?)?;
    /// assert!((curve.implied_quote(&Instrument::ois(10.0, 0.0, 1), None)? - 0.05).abs() < 1e-15);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    pub fn implied_quote(
        &self,
        instrument: &Instrument<'_>,
        discount: Option<&CurveView>,
    ) -> Result<f64, Error> {
        let priced = Priced::new(Instrument { quote: 1.0, ..*instrument }, discount);
        priced.check(0)?;
        self.check_item("instrument", 0, priced.pillar())?;
        let quote = priced.quote(self);
        if quote.is_finite() {
            return Ok(quote);
        }
        self.check_item("instrument", 0, priced.settlement())?;
        Err(Error::new(ErrorKind::Overflow, "the implied quote"))
    }

    /// Writes the derivative of the [implied quote](Self::implied_quote) to each pillar of this curve,
    /// with `discount` held fixed. The workspace has [`workspace_len`](crate::workspace_len) words.
    ///
    /// # Errors
    /// Those of [`implied_quote`](Self::implied_quote), or a buffer has the wrong size.
    pub fn implied_quote_risk(
        &self,
        instrument: &Instrument<'_>,
        discount: Option<&CurveView>,
        basis: RiskBasis,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<(), Error> {
        self.implied_quote(instrument, discount)?;
        Priced::new(*instrument, discount).risk(self, basis, deltas, workspace).map(|_| ())
    }
}
