//! The kernel's last step: from what a sweep has read, to discount factors or rates.

use super::quantity::{Log, Size, is_long};
use super::sweep::{STRIDE, Unfinished};
use crate::compounding::Compounding;
use crate::math::exp::{MODERATE, SMALL};
use crate::math::lanes::{Lanes, Twin};
use crate::vector::Kernel;

/// `exp` is one long chain, so four vectors go through it together.
type Wide<L> = Twin<Twin<L>>;

/// Finds the size of some exponents, or nothing if one is extreme. None is NaN.
pub(super) struct Sizing<'a>(pub(super) &'a [f64]);

impl Kernel for Sizing<'_> {
    type Output = Option<Size>;

    #[inline(always)]
    fn run<L: Lanes>(self) -> Option<Size> {
        let mut largest = Wide::<L>::splat(0.0);
        for rises in self.0.chunks_exact(Wide::<L>::WIDTH) {
            largest = Wide::load(rises).magnitude().greater(largest);
        }
        if !Wide::<L>::all(largest.at_most(Wide::splat(MODERATE))) {
            return None;
        }
        Some(if Wide::<L>::all(largest.at_most(Wide::splat(SMALL))) {
            Size::Small
        } else {
            Size::Moderate
        })
    }
}

/// Fills a block with `scale * exp(-rise)`. The inputs run on to a whole stride.
pub(super) struct Exponentials<'a> {
    pub(super) block: Unfinished<'a>,
    pub(super) scales: &'a [f64],
    pub(super) rises: &'a [f64],
}

impl Kernel for Exponentials<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let width = Wide::<L>::WIDTH;
        let inputs = self.scales.chunks_exact(width).zip(self.rises.chunks_exact(width));
        for (slots, (scales, rises)) in self.block.out.chunks_mut(width).zip(inputs) {
            let discounts = self.block.size.discount([Wide::<L>::load(scales), Wide::load(rises)]);
            if slots.len() == width {
                discounts.store(slots);
            } else {
                let mut all = [0.0; STRIDE];
                discounts.store(&mut all);
                slots.iter_mut().zip(all).for_each(|(slot, discount)| *slot = discount);
            }
        }
    }
}

/// Adds what one layer's `Y` rises by over each period.
pub(super) struct AddGrowth<'a> {
    pub(super) early: [&'a [f64]; 2],
    pub(super) late: [&'a [f64]; 2],
    pub(super) growths: &'a mut [f64],
}

impl Kernel for AddGrowth<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let [early, late] = [self.early, self.late]
            .map(|[logs, rises]| logs.chunks_exact(L::WIDTH).zip(rises.chunks_exact(L::WIDTH)));
        for (growths, (early, late)) in self.growths.chunks_exact_mut(L::WIDTH).zip(early.zip(late))
        {
            let growth = Log::growth(
                [L::load(early.0), L::load(early.1)],
                [L::load(late.0), L::load(late.1)],
            );
            (L::load(growths) + growth).store(growths);
        }
    }
}

/// Replaces the growth over each period by its rate, or by NaN if the period is short. Its output is
/// whether none is NaN.
pub(super) struct Rates<'a> {
    pub(super) starts: &'a [f64],
    pub(super) ends: &'a [f64],
    /// The years that each accrues, if not its own length.
    pub(super) accruals: Option<&'a [f64]>,
    pub(super) growths: &'a mut [f64],
    pub(super) compounding: Compounding,
}

impl Kernel for Rates<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self) -> bool {
        self.in_vectors::<Twin<L>>()
    }
}

impl Rates<'_> {
    #[inline(always)]
    fn in_vectors<L: Lanes>(self) -> bool {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        let periods = self.starts.chunks_exact(L::WIDTH).zip(self.ends.chunks_exact(L::WIDTH));
        let accruals = self.accruals.unwrap_or(self.ends).chunks_exact(L::WIDTH);
        let mut complete = true;
        for (slots, ((starts, ends), accruals)) in
            self.growths.chunks_exact_mut(L::WIDTH).zip(periods.zip(accruals))
        {
            let (start, end, growth) = (L::load(starts), L::load(ends), L::load(slots));
            let years = if self.accruals.is_some() { L::load(accruals) } else { end - start };
            let usable =
                L::both(L::both(is_long(start, end), zero.less(years)), growth.at_most(growth));
            if L::all(usable) {
                self.compounding.of_growth(growth, years).store(slots);
                continue;
            }
            // The other lanes divide 0 by 1, since a host may trap worse.
            let rate = self
                .compounding
                .of_growth(L::select(usable, growth, zero), L::select(usable, years, one));
            L::select(usable, rate, L::splat(f64::NAN)).store(slots);
            complete = false;
        }
        complete
    }
}
