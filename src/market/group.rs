//! The curves that are solved together: a fitted curve alone, or a run of those that go through their pillars.
//! A group reads only itself and those before it.

use super::layout::{Equation, Extent};
use core::ops::Range;

/// A group, by its pillars.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) pillars: Range<usize>,
    /// The number of its curve, if that is fitted.
    pub(super) fitted: Option<usize>,
}

impl Group {
    /// In the order in which they are solved.
    pub(super) fn all<'a>(
        equations: &'a [Equation],
        extents: &'a [Extent],
    ) -> impl Iterator<Item = Group> + 'a {
        let from = move |start: usize| {
            let first = equations.get(start)?.curve as usize;
            if extents[first].fit.count > 0 {
                return Some(Group {
                    pillars: extents[first].pillars.range(),
                    fitted: Some(first),
                });
            }
            let fitted = extents.iter().filter(|extent| extent.fit.count > 0);
            let end = fitted
                .map(|extent| extent.pillars.start as usize)
                .filter(|next| *next > start)
                .min();
            Some(Group { pillars: start..end.unwrap_or(equations.len()), fitted: None })
        };
        core::iter::successors(from(0), move |group| from(group.pillars.end))
    }

    /// Its curves, from the one that has a pillar on.
    pub(super) fn curves_from<'a>(
        &self,
        pillar: usize,
        equations: &'a [Equation],
        extents: &'a [Extent],
    ) -> impl Iterator<Item = usize> + use<'a> {
        let equations = &equations[..self.pillars.end];
        let curve_at =
            move |pillar: usize| equations.get(pillar).map(|equation| equation.curve as usize);
        core::iter::successors(curve_at(pillar), move |curve| {
            curve_at(extents[*curve].pillars.range().end)
        })
    }

    /// A curve's pillars, counted from the group's first.
    pub(super) fn within(&self, extent: &Extent) -> Range<usize> {
        let pillars = extent.pillars.range();
        pillars.start - self.pillars.start..pillars.end - self.pillars.start
    }

    /// Where its square matrix is, in room for that of all the pillars.
    pub(super) fn matrix(&self, all_pillars: usize) -> Range<usize> {
        let start = self.pillars.start * all_pillars;
        start..start + self.pillars.len() * self.pillars.len()
    }
}
