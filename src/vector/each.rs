//! Work on each item of a list, a vector of items at a time.

use super::Kernel;
use crate::math::lanes::Lanes;

/// The last vector overlaps the one before it, so doing an item twice must do no harm.
pub(crate) trait EachItem {
    /// Whether the work is one long chain, such as a logarithm. Several vectors then go through it together.
    const IS_ONE_CHAIN: bool = true;

    fn count(&self) -> usize;

    /// Does the items from `at` on, as many as there are lanes.
    fn one_vector<L: Lanes>(&mut self, at: usize) -> Option<()>;
}

impl<T: EachItem> Kernel for T {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(mut self) {
        if T::IS_ONE_CHAIN && in_vectors::<L::Wide>(&mut self).is_some() {
            return;
        }
        if in_vectors::<L>(&mut self).is_none() {
            in_vectors::<f64>(&mut self);
        }
    }
}

/// Gives nothing if there are too few items for one vector.
#[inline(always)]
fn in_vectors<L: Lanes>(work: &mut impl EachItem) -> Option<()> {
    let last = work.count().checked_sub(L::WIDTH)?;
    for vector in 0..work.count().div_ceil(L::WIDTH) {
        work.one_vector::<L>(last.min(vector * L::WIDTH))?;
    }
    Some(())
}
