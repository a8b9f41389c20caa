//! Instruments as sums. Every quote is a line in `value / annuity`, and both are sums over flows:
//!
//! ```text
//! value   = sum of (cash + growth (P(start) / P(end) - 1)) D(paid)
//! annuity = sum of accrual D(paid)
//! ```
//!
//! `P` projects and `D` discounts. Curves go by number.

use crate::curve::CurveView;
use crate::error::Error;
use bytemuck::{Pod, Zeroable};

/// The curve whose discount factors are all 1.
pub(crate) const NO_CURVE: u32 = u32::MAX;
/// In one market or one fit.
pub(crate) const MOST_FLOWS: usize = 500_000;
const BLOCK: usize = 16;

#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Flow {
    pub(crate) cash: f64,
    pub(crate) growth: f64,
    pub(crate) accrual: f64,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) paid: f64,
    pub(crate) projection: u32,
    pub(crate) discount: u32,
}

/// The two sums, or a result's derivatives to them.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Sums {
    pub(crate) value: f64,
    pub(crate) annuity: f64,
}

impl core::ops::Add for Sums {
    type Output = Sums;

    fn add(self, other: Sums) -> Sums {
        Sums { value: self.value + other.value, annuity: self.annuity + other.annuity }
    }
}

impl Flow {
    /// A flow of nothing, paid at a time on a curve.
    pub(crate) fn at(paid: f64, discount: u32) -> Flow {
        Flow { paid, discount, projection: NO_CURVE, ..Flow::zeroed() }
    }

    pub(crate) fn with_cash(self, cash: f64) -> Flow {
        Flow { cash, ..self }
    }

    pub(crate) fn with_accrual(self, accrual: f64) -> Flow {
        Flow { accrual, ..self }
    }

    pub(crate) fn with_growth(self, growth: f64, projection: u32, [start, end]: [f64; 2]) -> Flow {
        Flow { growth, projection, start, end, ..self }
    }

    /// The curve and the time of `P(start)`, `P(end)` and `D(paid)`.
    pub(crate) fn reads(&self) -> [(u32, f64); 3] {
        [(self.projection, self.start), (self.projection, self.end), (self.discount, self.paid)]
    }

    /// What it adds to the sums, given the discount factors of its reads.
    #[inline]
    pub(crate) fn sums(&self, [start, end, paid]: [f64; 3]) -> Sums {
        let amount = self.cash + self.growth * (start / end - 1.0);
        Sums { value: amount * paid, annuity: self.accrual * paid }
    }

    /// A result's derivative to `Y` at each read. That of a discount factor is minus itself.
    #[inline]
    pub(crate) fn pull_back(&self, discounts: [f64; 3], on_sums: Sums) -> [f64; 3] {
        let ([start, end, paid], own) = (discounts, self.sums(discounts));
        let on_end = on_sums.value * self.growth * (start / end) * paid;
        [-on_end, on_end, -(on_sums.value * own.value + on_sums.annuity * own.annuity)]
    }
}

/// How the sums make a quote: `offset + scale value / annuity`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quoting {
    pub(crate) offset: f64,
    pub(crate) scale: f64,
    /// About how far the quote moves with the rate. A residual over this is a rate.
    pub(crate) unit: f64,
    /// The residual that rounding the discount factors alone may leave.
    pub(crate) noise: f64,
}

impl Quoting {
    /// A rate over so many years.
    pub(crate) fn rate(life: f64) -> Quoting {
        Quoting {
            offset: 0.0,
            scale: 1.0,
            unit: 1.0,
            noise: 2.0 * f64::EPSILON * (1.0 + 1.0 / life),
        }
    }

    pub(crate) fn quote(&self, sums: Sums) -> f64 {
        self.offset + self.scale * (sums.value / sums.annuity)
    }

    /// The implied quote less the market's, as a rate.
    pub(crate) fn residual(&self, sums: Sums, market: f64) -> f64 {
        (self.quote(sums) - market) / self.unit
    }

    /// The residual's derivatives to the sums, if `residual` is 0.
    ///
    /// Otherwise they are those of `value - ratio annuity`, at the ratio that is wanted. That has the same
    /// root, and is nearly linear in the discount factors, so Newton's steps on it hold from far away.
    pub(crate) fn on_sums(&self, sums: Sums, residual: f64) -> Sums {
        let wanted = sums.value / sums.annuity - residual * self.unit / self.scale;
        let value = self.scale / (self.unit * sums.annuity);
        Sums { value, annuity: -wanted * value }
    }
}

/// Takes an instrument's flows, one by one.
pub(crate) type Emit<'e> = &'e mut dyn FnMut(Flow);

/// Prices flows that were not prepared, a block at a time.
#[derive(Clone, Copy)]
pub(crate) struct Pricer<'a>(pub(crate) &'a dyn Fn(u32) -> Option<&'a CurveView>);

impl Pricer<'_> {
    /// The sums of the flows that `flows` emits, and whatever it returns.
    pub(crate) fn sums<T>(
        self,
        flows: impl FnOnce(Emit<'_>) -> Result<T, Error>,
    ) -> Result<(Sums, T), Error> {
        let mut sums = Sums::default();
        let result = self.each(flows, &mut |flow, discounts| sums = sums + flow.sums(discounts))?;
        Ok((sums, result))
    }

    /// Shows `visit` each time at which the flows read a curve that `is_wanted` picks, and a result's derivative to `Y` there.
    pub(crate) fn load<T>(
        self,
        flows: impl FnOnce(Emit<'_>) -> Result<T, Error>,
        on_sums: Sums,
        is_wanted: impl Fn(u32) -> bool,
        visit: &mut dyn FnMut(f64, f64),
    ) -> Result<T, Error> {
        self.each(flows, &mut |flow, discounts| {
            for ((curve, time), weight) in
                flow.reads().into_iter().zip(flow.pull_back(discounts, on_sums))
            {
                if is_wanted(curve) {
                    visit(time, weight);
                }
            }
        })
    }

    fn each<T>(
        self,
        flows: impl FnOnce(Emit<'_>) -> Result<T, Error>,
        visit: &mut dyn FnMut(&Flow, [f64; 3]),
    ) -> Result<T, Error> {
        let mut block = heapless::Vec::<Flow, BLOCK>::new();
        let result = flows(&mut |flow| {
            let on_other_curves = |first: &Flow| {
                (first.projection, first.discount) != (flow.projection, flow.discount)
            };
            if block.is_full() || block.first().is_some_and(on_other_curves) {
                self.price_block(&block, visit);
                block.clear();
            }
            // There is room now.
            let _ = block.push(flow);
        });
        self.price_block(&block, visit);
        result
    }

    /// The flows are all on the same two curves.
    fn price_block(self, flows: &[Flow], visit: &mut dyn FnMut(&Flow, [f64; 3])) {
        let Some(first) = flows.first() else { return };
        let mut columns = [[1.0; BLOCK]; 3];
        for (read, (column, (curve, _))) in columns.iter_mut().zip(first.reads()).enumerate() {
            let (Some(curve), Some(column)) = (self.0(curve), column.get_mut(..flows.len())) else {
                continue;
            };
            column.iter_mut().zip(flows).for_each(|(time, flow)| *time = flow.reads()[read % 3].1);
            // A time off the curve gives NaN, which the caller finds in its result.
            let _ = curve.discount_in_place(column);
        }
        let [starts, ends, payments] = &columns;
        for (((flow, start), end), paid) in flows.iter().zip(starts).zip(ends).zip(payments) {
            visit(flow, [*start, *end, *paid]);
        }
    }
}
