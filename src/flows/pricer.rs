//! Pricing flows that were not prepared, a block at a time.

use super::flow::{Emit, Flow, Sums};
use crate::curve::CurveView;
use crate::error::Error;
use crate::math::slices::Parts;

const BLOCK: usize = 16;

/// Gives the curve that has a number, unless that is no curve.
#[derive(Clone, Copy)]
pub(crate) struct Pricer<'a>(pub(crate) &'a dyn Fn(u32) -> Option<&'a CurveView>);

impl Pricer<'_> {
    /// The sums of the flows that `flows` emits, and whatever it returns.
    pub(crate) fn sums<T>(
        self,
        flows: impl FnOnce(Emit<'_>) -> Result<T, Error>,
    ) -> Result<(Sums, T), Error> {
        let mut sums = Sums::default();
        let result =
            self.each(flows, &mut |flow, discounts| sums = sums + flow.amounts.sums(discounts))?;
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
                flow.reads().into_iter().zip(flow.amounts.pull_back(discounts, on_sums))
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
            if block.is_full() {
                self.price_block(&block, visit);
                block.clear();
            }
            // There is room now.
            let _ = block.push(flow);
        });
        self.price_block(&block, visit);
        result
    }

    fn price_block(self, flows: &[Flow], visit: &mut dyn FnMut(&Flow, [f64; 3])) {
        let mut columns = [[1.0; BLOCK]; 3];
        columns
            .iter_mut()
            .enumerate()
            .for_each(|(read, column)| self.read_curves(flows, read, column));
        let [starts, ends, payments] = &columns;
        for (((flow, start), end), paid) in flows.iter().zip(starts).zip(ends).zip(payments) {
            visit(flow, [*start, *end, *paid]);
        }
    }

    /// Writes the discount factors at one of each flow's three reads, with a batch for each run on one curve.
    #[inline(always)]
    fn read_curves(self, flows: &[Flow], read: usize, discounts: &mut [f64; BLOCK]) {
        let read_of = |flow: &Flow| flow.reads()[read % 3];
        let mut left = flows;
        while let Some((number, _)) = left.first().map(read_of) {
            let alike = left.iter().take_while(|flow| read_of(flow).0 == number).count();
            let slots = discounts
                .get_mut(flows.len() - left.len()..)
                .and_then(|rest| rest.get_mut(..alike));
            if let Some((curve, slots)) = self.0(number).zip(slots) {
                slots.iter_mut().zip(left).for_each(|(time, flow)| *time = read_of(flow).1);
                // A time off the curve gives NaN, which the caller finds in its result.
                let _ = curve.discount_in_place(slots);
            }
            left = left.part(alike..);
        }
    }
}
