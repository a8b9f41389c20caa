//! Steps on meeting dates from pillars on other dates.
//!
//! The unknowns are `Y` at the *knots*: time 0, the meetings, and the last short pillar. `Y` is linear
//! between knots. Among all curves with the least squared error in the pillars' zero rates, the fit is
//! the one with the least squared jumps. That takes two linear steps, each O(n):
//!
//! 1. A sweep from the left reduces the pillars to one exact *constraint* on each step at most. What
//!    a step's pillars say beyond that is *carried* to the next step, as one more observation of the
//!    knot between them.
//! 2. The squared jumps are minimised under those constraints, with a multiplier for each. That
//!    system is banded and symmetric, so one factorisation serves the fit, refits and risk.

use super::{Node, width};
use crate::math::banded::{self, Banded};

/// Unknowns alternate between a knot's `Y` and its constraint's multiplier. A jump spans three knots.
const REACH: usize = 4;

/// The doubles kept for a fit of `pillars` pillars with `knots` knots.
pub(crate) const fn storage_len(pillars: usize, knots: usize) -> usize {
    2 * (pillars + knots) + banded::storage_len(2 * knots, REACH) + scratch_len(knots)
}

pub(crate) const fn scratch_len(knots: usize) -> usize {
    2 * knots
}

/// What an observation adds, for each unit of its `Y`, to its step's constraint and to the carry.
type Gains = [f64; 2];

/// The short pillars, all after time 0, and the knots, of which the last is the last of those pillars.
pub(crate) struct Steps<'a> {
    pub(crate) time: &'a dyn Fn(usize) -> f64,
    pub(crate) pillars: usize,
    pub(crate) knots: usize,
}

/// An observation of `Y`, a share `position` of the way through a step.
#[derive(Clone, Copy)]
struct Observation {
    position: f64,
    weight: f64,
}

impl Steps<'_> {
    /// The pillars from `from` on that are no later than `end`.
    fn until(&self, from: usize, end: f64) -> core::ops::Range<usize> {
        from..(from..self.pillars).find(|i| (self.time)(*i) > end).unwrap_or(self.pillars)
    }

    fn gains_len(&self) -> usize {
        2 * (self.pillars + self.knots)
    }

    /// Works out the gains and factors the system. Returns false if it is singular.
    pub(crate) fn prepare(&self, nodes: &[Node], storage: &mut [f64]) -> bool {
        let (gains, rest) = storage.split_at_mut(self.gains_len());
        let (of_pillars, of_carries) = gains.as_chunks_mut::<2>().0.split_at_mut(self.pillars);
        let mut system = Banded::new(rest, 2 * self.knots, REACH);
        system.clear();
        add_jumps(&mut system, &nodes[..self.knots]);
        let (mut next, mut carried) = (0, 0.0);
        for step in 0..self.knots {
            let inside = if step + 1 < self.knots {
                self.until(next, nodes[step + 1].time)
            } else {
                next..next
            };
            next = inside.end;
            let observe = |i: usize| {
                let time = (self.time)(i);
                Observation {
                    position: (time - nodes[step].time) / width(nodes, step),
                    weight: 1.0 / (time * time),
                }
            };
            let carry = Observation { position: 0.0, weight: carried };
            let all = || inside.clone().map(observe).chain((carry.weight > 0.0).then_some(carry));
            let reduction = Reduction::new(all, step == 0);
            for i in inside.clone() {
                of_pillars[i] = reduction.gains(observe(i));
            }
            of_carries[step] = reduction.gains(carry);
            carried = reduction.carried;
            reduction.constrain(&mut system, step);
        }
        system.factor()
    }

    /// Sets `Y` at the knots from `Y` at the pillars.
    pub(crate) fn solve(
        &self,
        log: &dyn Fn(usize) -> f64,
        nodes: &mut [Node],
        storage: &mut [f64],
    ) {
        let (kept, values) = storage.split_at_mut(storage.len() - scratch_len(self.knots));
        let (of_pillars, of_carries, system) = self.read(kept);
        let (mut next, mut carry) = (0, 0.0);
        for step in 0..self.knots {
            let mut sums = of_carries[step].map(|gain| gain * carry);
            for i in self.until(next, nodes[(step + 1).min(self.knots - 1)].time) {
                sums = [sums[0] + of_pillars[i][0] * log(i), sums[1] + of_pillars[i][1] * log(i)];
                next = i + 1;
            }
            (values[2 * step], values[2 * step + 1], carry) = (0.0, sums[0], sums[1]);
        }
        system.solve(values);
        for knot in 1..self.knots {
            nodes[knot].set_log(values[2 * knot]);
        }
    }

    /// `solve` in reverse: from derivatives to `Y` at the knots, to derivatives to `Y` at the pillars.
    pub(crate) fn pull_back(
        &self,
        on_knot: &dyn Fn(usize) -> f64,
        nodes: &[Node],
        storage: &[f64],
        scratch: &mut [f64],
        on_pillars: &mut [f64],
    ) {
        let (of_pillars, of_carries, system) = self.read(storage);
        for knot in 0..self.knots {
            (scratch[2 * knot], scratch[2 * knot + 1]) = (on_knot(knot), 0.0);
        }
        system.solve(scratch);
        let (mut next, mut on_carry) = (self.pillars, 0.0);
        for step in (0..self.knots).rev() {
            let through = |gains: Gains| gains[0] * scratch[2 * step + 1] + gains[1] * on_carry;
            while next > 0 && (self.time)(next - 1) > nodes[step].time {
                next -= 1;
                on_pillars[next] = through(of_pillars[next]);
            }
            on_carry = through(of_carries[step]);
        }
    }

    fn read<'s>(&self, storage: &'s [f64]) -> (&'s [Gains], &'s [Gains], Banded<&'s [f64]>) {
        let (gains, rest) = storage.split_at(self.gains_len());
        let (of_pillars, of_carries) = gains.as_chunks::<2>().0.split_at(self.pillars);
        (of_pillars, of_carries, Banded::new(rest, 2 * self.knots, REACH))
    }
}

/// The sum of squared jumps, as a quadratic form in `Y`, scaled to the size of the constraints.
fn add_jumps(system: &mut Banded<&mut [f64]>, knots: &[Node]) {
    let typical = knots[knots.len() - 1].time / knots.len() as f64;
    for meeting in 1..knots.len() - 1 {
        let (before, after) =
            (typical / width(knots, meeting - 1), typical / width(knots, meeting));
        let jump = [(meeting - 1, before), (meeting, -before - after), (meeting + 1, after)];
        for (row, a) in jump {
            for (column, b) in jump {
                *system.entry(2 * row, 2 * column) += a * b;
            }
        }
    }
}

/// One step's least squares, with `Y` at its left knot eliminated.
struct Reduction {
    /// The total weight on the left knot. With none, there is no constraint.
    total: f64,
    /// The constraint is on `Y` at this position in the step.
    position: f64,
    /// The weight of what is carried to the right knot.
    carried: f64,
    /// Whether this is the first step, whose left knot is known to be 0.
    first: bool,
}

impl Reduction {
    fn new<I: Iterator<Item = Observation>>(all: impl Fn() -> I, first: bool) -> Reduction {
        let on_left = |o: Observation| if first { 0.0 } else { o.weight * (1.0 - o.position) };
        let total: f64 = all().map(on_left).sum();
        let moment: f64 = all().map(|o| on_left(o) * o.position).sum();
        let position = if total > 0.0 { moment / total } else { 0.0 };
        let mut reduction = Reduction { total, position, carried: 0.0, first };
        // Counting, not rounding error, decides whether the constraint has used everything up.
        if all().count() > usize::from(total > 0.0) {
            reduction.carried =
                all().map(|o| o.weight * reduction.lever(o) * reduction.lever(o)).sum();
        }
        reduction
    }

    /// How much an observation moves with the right knot while the constraint holds.
    fn lever(&self, observation: Observation) -> f64 {
        (observation.position - self.position) / (1.0 - self.position)
    }

    fn gains(&self, o: Observation) -> Gains {
        let share = |part: f64, whole: f64| if whole > 0.0 { o.weight * part / whole } else { 0.0 };
        [share(1.0 - o.position, self.total), share(self.lever(o), self.carried)]
    }

    fn constrain(&self, system: &mut Banded<&mut [f64]>, step: usize) {
        let multiplier = 2 * step + 1;
        if self.total == 0.0 && !self.first {
            *system.entry(multiplier, multiplier) = 1.0;
            return;
        }
        for (knot, share) in [(step, 1.0 - self.position), (step + 1, self.position)] {
            if share != 0.0 {
                *system.entry(multiplier, 2 * knot) = share;
                *system.entry(2 * knot, multiplier) = share;
            }
        }
    }
}
