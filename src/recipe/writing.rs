//! Writing one layer of a curve. A build does all of this; a refit repeats only `load` and `fit`.

use super::inputs::{Discounts, Logs, Reader};
use crate::curve::layer::{after_origin, has_origin, time_of};
use crate::curve::layout::{self, Counts, Layer, LayerMut, Pillar};
use crate::dates::{Clock, Moment};
use crate::error::{Certain, Error, ErrorKind};
use crate::interpolation::node::Node;
use crate::interpolation::plan::Plan;
use crate::interpolation::segments;
use crate::math::slices::Parts;
use crate::options::plain::PlainOptions;
use crate::options::{Input, Left, Options, Right};
use crate::segment::Shape;
use crate::segment::index::Grid;
use crate::vector::Backend;

impl<'a> LayerMut<'a> {
    /// Starts a layer at the front of `words`. The caller then sets the times of pillars and nodes.
    pub(crate) fn start(
        words: &mut &'a mut [u64],
        counts: Counts,
        role: u32,
        options: &Options,
    ) -> Result<Self, Error> {
        let layer = LayerMut::start_with_defaults(words, counts, role)?;
        layer.header.options = PlainOptions::new(options);
        Ok(layer)
    }

    #[inline(always)]
    pub(super) fn start_with_defaults(
        words: &mut &'a mut [u64],
        counts: Counts,
        role: u32,
    ) -> Result<Self, Error> {
        let short = || Error::new(ErrorKind::ShortBuffer, "the curve's storage");
        let header = layout::header_mut(words).ok_or_else(short)?;
        bytemuck::write_zeroes(header);
        (header.counts, header.role) = (counts, role);
        (header.origin_rate, header.form.cap) = (f64::NAN, f64::INFINITY);
        let layer = LayerMut::take(words).ok_or_else(short)?;
        layer.nodes[0] = Node::at(0.0);
        Ok(layer)
    }

    /// Sets the times of the pillars, and of the nodes that are pillars.
    pub(crate) fn set_times<T: Moment>(&mut self, clock: Clock<'_>, times: &[T]) {
        for (pillar, time) in self.pillars.iter_mut().zip(times) {
            pillar.time = time.time(clock);
        }
        self.direct().for_each(|(node, pillar)| *node = Node::at(pillar.time));
    }

    /// Each node that is a pillar, leaving out time 0.
    fn direct(&mut self) -> impl Iterator<Item = (&mut Node, &Pillar)> {
        let (first_pillar, first_node) = self.header.first_direct();
        let pillars = after_origin(self.pillars).part(first_pillar..);
        self.nodes.part_mut(first_node..).iter_mut().zip(pillars)
    }

    /// The work that depends on the times and options alone.
    pub(crate) fn prepare(&mut self, options: &Options, plan: &Plan) {
        self.lay_out(options, plan.shape, plan.pieces);
        self.header.cut = plan.cut as u16;
        segments::prepare(plan, self.nodes);
    }

    /// The part of that which every method needs: the curve's ends, its shape and its index.
    #[inline(always)]
    pub(super) fn lay_out(&mut self, options: &Options, shape: Shape, pieces: usize) {
        let (nodes, last) = (&*self.nodes, self.nodes.len() - 1);
        let (header, first_pillar) = (&mut *self.header, self.pillars.first());
        header.earliest =
            first_pillar.filter(|_| options.left == Left::Error).map_or(0.0, |pillar| pillar.time);
        header.latest =
            if options.right == Some(Right::Error) { nodes[last].time } else { f64::MAX };
        if pieces == 1 {
            header.form.grid = Grid::build(|i| nodes[i + 1].time, last, self.cells);
        }
        (header.form.shape, header.form.pieces) = (shape as u32, pieces as u32);
    }

    /// Takes in values that have been checked, one for each pillar. The pillars' own values stay as
    /// they were until `keep`, so that a refit which then fails can go back to them.
    pub(crate) fn load(&mut self, options: &Options, values: &[f64]) {
        if cfg!(vectorised) && Reader::new(options).has_plain_rates() {
            return self.load_rates(values);
        }
        if !cfg!(vectorised) || options.input != Input::Discount {
            return self.load_each(options, &mut values.iter().copied());
        }
        Backend::active().run(Discounts(self.pillars, values));
        let direct_values = values.iter().skip(self.pillars.len() - self.direct().count());
        for ((node, pillar), value) in self.direct().zip(direct_values) {
            (node.log, node.discount) = (pillar.log, *value);
        }
    }

    fn load_rates(&mut self, rates: &[f64]) {
        self.pillars
            .iter_mut()
            .zip(rates)
            .for_each(|(pillar, rate)| pillar.log = rate * pillar.time);
        if has_origin(self.pillars) {
            self.header.origin_rate = rates.first().copied().certain();
        }
        let (first_pillar, first_node) = self.header.first_direct();
        let pillars = after_origin(self.pillars).part(first_pillar..);
        Backend::active().run(Logs(self.nodes.part_mut(first_node..), pillars));
    }

    /// As `load`, with the pillars' own values.
    pub(crate) fn load_kept(&mut self, options: &Options) {
        self.load_each(options, &mut core::iter::empty());
    }

    fn load_each(&mut self, options: &Options, values: &mut dyn Iterator<Item = f64>) {
        let mut reader = Reader::new(options);
        let (first_pillar, first_node) = self.header.first_direct();
        let first_pillar = first_pillar + usize::from(has_origin(self.pillars));
        for (index, pillar) in self.pillars.iter_mut().enumerate() {
            let value = values.next().unwrap_or(pillar.value);
            pillar.log = reader.read(pillar.time, value);
            if pillar.time == 0.0 && reader.gives_origin_rate() {
                self.header.origin_rate = reader.rate;
            }
            let Some(offset) = index.checked_sub(first_pillar) else { continue };
            let node = &mut self.nodes[first_node + offset];
            if options.input == Input::Discount {
                (node.log, node.discount) = (pillar.log, value);
            } else {
                node.set_log(pillar.log);
            }
            if options.input == Input::Forward {
                (node.slope, node.value) = (reader.rate, reader.rate);
            }
        }
        if options.input == Input::Forward {
            self.nodes[0].slope = self.header.origin_rate().unwrap_or(self.nodes[1].slope);
        }
    }

    /// Records the values that were loaded as the pillars' own.
    pub(crate) fn keep(&mut self, values: &[f64]) {
        self.pillars.iter_mut().zip(values).for_each(|(pillar, value)| pillar.value = *value);
    }

    /// As `load`, for pillars whose `log` has been set directly.
    pub(crate) fn load_logs(&mut self) {
        self.direct().for_each(|(node, pillar)| node.set_log(pillar.log));
    }

    /// Fits what was loaded, less the turns.
    pub(crate) fn fit(&mut self, options: &Options, turns: Option<Layer<'_>>) -> Result<(), Error> {
        let mut plan = self.header.plan(options, self.pillars);
        let pillars = after_origin(self.pillars);
        let turn = |time: f64| turns.map_or(0.0, |turns| turns.uncapped_log(time));
        if let Some(steps) = self.header.steps(&|i| time_of(pillars, i)) {
            let log =
                |i: usize| pillars.get(i).map_or(f64::NAN, |pillar| pillar.log - turn(pillar.time));
            steps.solve(&log, self.nodes, self.meetings).ok_or_else(meeting_fit_overflows)?;
        }
        if let Some(turns) = turns {
            self.direct().for_each(|(node, _)| node.set_log(node.log - turn(node.time)));
            plan.turns = turn(self.nodes.last().time);
            plan.origin_rate =
                plan.origin_rate.map(|rate| rate - turns.table.forward_in(turns.table.row(0), 0.0));
        }
        self.fit_nodes(&mut plan)
    }

    /// Fits the nodes as they stand. Sharing its caller's frame spares a microcontroller's stack.
    #[cfg_attr(not(vectorised), inline(always))]
    pub(crate) fn fit_nodes(&mut self, plan: &mut Plan) -> Result<(), Error> {
        segments::fit(plan, self.nodes, self.rows)?;
        if plan.integrates() {
            let logs = self.nodes.iter().rev().map(|node| node.log);
            self.pillars.iter_mut().rev().zip(logs).for_each(|(pillar, log)| pillar.log = log);
        }
        // Where an interval is split depends on the values, so this index cannot be kept.
        if plan.pieces > 1 {
            let rows = &*self.rows;
            self.header.form.grid =
                Grid::build(|i| rows[i].end, rows.len() - plan.pieces, self.cells);
        }
        (self.header.alpha, self.header.form.sigma) = (plan.alpha, plan.sigma);
        self.header.form.decay = if plan.decays() { plan.alpha } else { 0.0 };
        Ok(())
    }
}

pub(super) fn meeting_fit_overflows() -> Error {
    Error::new(ErrorKind::Overflow, "the meeting fit")
}

/// A layer of step forwards with no pillars: turns, or a path. Each node's slope is its own step.
pub(crate) struct StepLayer<I> {
    /// The times, from 0 up, at which the forward changes, and its value from each on.
    pub(crate) steps: I,
}

impl<I: Iterator<Item = (f64, f64)> + Clone> StepLayer<I> {
    /// Writes the layer's times. Of several steps at one time, the last counts.
    pub(crate) fn start<'a>(
        &self,
        words: &mut &'a mut [u64],
        role: u32,
    ) -> Result<LayerMut<'a>, Error> {
        let times = || self.steps.clone().map(|step| step.0);
        let changes = times()
            .zip([0.0].into_iter().chain(times()))
            .filter(|(time, before)| time > before)
            .count();
        let options = Options::default();
        let mut layer =
            LayerMut::start(words, Counts::new(changes + 2, 1, 0, 0, 0), role, &options)?;
        let mut last = 0;
        for (time, forward) in self.steps.clone() {
            if time > layer.nodes[last].time {
                last += 1;
                layer.nodes[last] = Node::at(time);
            }
            layer.nodes[last].slope = forward;
        }
        // One more node carries the last step, which the usual flat forward then extends.
        layer.nodes[last + 1] = Node::at(after(layer.nodes[last].time));
        layer.prepare(&options, &Plan::new(&options, false));
        Ok(layer)
    }
}

/// A time well after this one.
pub(crate) fn after(time: f64) -> f64 {
    time + time.max(1e8) * 1e-8
}

impl LayerMut<'_> {
    /// Fits a [`StepLayer`], with `level` added to each step from the node `from` on.
    pub(crate) fn fit_steps(&mut self, level: f64, from: usize) -> Result<(), Error> {
        for i in 1..self.nodes.len() {
            let before = self.nodes[i - 1];
            let forward = before.slope + if i > from { level } else { 0.0 };
            let node = &mut self.nodes[i];
            node.set_log(before.log + forward * (node.time - before.time));
            if !node.discount.is_normal() {
                return Err(Error::of(ErrorKind::Overflow, "the fit near time", before.time));
            }
        }
        self.fit_nodes(&mut Plan::new(&Options::default(), false))
    }
}
