//! Writing one layer of a curve. A build does all of this; a refit repeats only `load` and `fit`.

use super::inputs::{Discounts, Reader};
use super::layer::has_origin;
use super::layout::{self, Counts, Layer, LayerMut, Pillar};
use crate::dates::{Clock, Moment};
use crate::error::{Error, ErrorKind};
use crate::fit::{self, Node, Plan};
use crate::options::plain::PlainOptions;
use crate::segment::index::Grid;
use crate::{Backend, Input, Left, Options, Right};

impl<'a> LayerMut<'a> {
    /// Starts a layer at the front of `words`. The caller then sets the times of pillars and nodes.
    pub(crate) fn start(
        words: &mut &'a mut [u64],
        counts: Counts,
        role: u32,
        options: &Options,
    ) -> Result<Self, Error> {
        let short = || Error::new(ErrorKind::ShortBuffer, "the curve's storage");
        let header = layout::header_mut(words).ok_or_else(short)?;
        bytemuck::write_zeroes(header);
        (header.counts, header.role, header.options) = (counts, role, PlainOptions::new(options));
        (header.origin_rate, header.form.cap) = (f64::NAN, f64::INFINITY);
        let layer = LayerMut::take(words).ok_or_else(short)?;
        layer.nodes[0] = Node::at(0.0);
        Ok(layer)
    }

    /// Sets the times of the pillars, and of the nodes that are pillars.
    pub(crate) fn set_times<T: Moment>(&mut self, clock: Clock, times: &[T]) {
        for (pillar, time) in self.pillars.iter_mut().zip(times) {
            pillar.time = time.time(clock);
        }
        self.direct().for_each(|(node, pillar)| *node = Node::at(pillar.time));
    }

    /// Each node that is a pillar, leaving out time 0.
    fn direct(&mut self) -> impl Iterator<Item = (&mut Node, &Pillar)> {
        let (first_pillar, first_node) = self.header.first_direct();
        let origin = usize::from(has_origin(self.pillars));
        self.nodes[first_node..].iter_mut().zip(&self.pillars[origin + first_pillar..])
    }

    /// The work that depends on the times and options alone.
    pub(crate) fn prepare(&mut self, options: &Options, plan: &Plan) {
        let (nodes, last) = (&*self.nodes, self.nodes.len() - 1);
        let (header, first_pillar) = (&mut *self.header, self.pillars.first());
        header.earliest =
            first_pillar.filter(|_| options.left == Left::Error).map_or(0.0, |pillar| pillar.time);
        header.latest =
            if options.right == Some(Right::Error) { nodes[last].time } else { f64::MAX };
        if plan.pieces == 1 {
            header.form.grid = Grid::build(|i| nodes[i + 1].time, last, self.cells);
        }
        (header.form.shape, header.form.pieces) =
            (u32::from(plan.shape.code()), plan.pieces as u32);
        header.cut = plan.cut as u32;
        fit::prepare(plan, self.nodes);
    }

    /// Takes in values that have been checked.
    pub(crate) fn load(&mut self, options: &Options, values: &[f64]) {
        if cfg!(vectorised) && options.input == Input::Discount {
            let values = &values[..self.pillars.len()];
            return Backend::active().run(Discounts(self.pillars, values));
        }
        let mut reader = Reader::new(options);
        for (pillar, value) in self.pillars.iter_mut().zip(values) {
            (pillar.value, pillar.log) = (*value, reader.read(pillar.time, *value));
        }
        if has_origin(self.pillars) && reader.gives_origin_rate() {
            self.header.origin_rate = reader.continuous(0.0, 0.0, self.pillars[0].value);
        }
    }

    /// Fits the pillars as they stand, less their turns.
    pub(crate) fn fit(&mut self, options: &Options, turns: Option<Layer<'_>>) -> Result<(), Error> {
        let mut plan = self.header.plan(options, self.pillars);
        let pillars = &self.pillars[usize::from(has_origin(self.pillars))..];
        let turn = |time: f64| turns.map_or(0.0, |turns| turns.uncapped_log(time));
        if let Some(steps) = self.header.steps(&|i| pillars[i].time) {
            steps.solve(&|i| pillars[i].log - turn(pillars[i].time), self.nodes, self.meetings);
        }
        self.set_nodes(options, &mut plan);
        if let Some(turns) = turns {
            self.direct().for_each(|(node, _)| node.set_log(node.log - turn(node.time)));
            plan.turns = turn(self.nodes[self.nodes.len() - 1].time);
            plan.origin_rate =
                plan.origin_rate.map(|rate| rate - turns.table.forward_in(turns.table.row(0), 0.0));
        }
        self.fit_nodes(&mut plan)
    }

    /// Passes the pillars' values on to their nodes and to the plan.
    pub(crate) fn set_nodes(&mut self, options: &Options, plan: &mut Plan) {
        plan.origin_rate = Some(self.header.origin_rate).filter(|rate| !rate.is_nan());
        for (node, pillar) in self.direct() {
            if options.input == Input::Discount {
                (node.log, node.discount) = (pillar.log, pillar.value);
            } else {
                node.set_log(pillar.log);
            }
        }
        if plan.forwards_given {
            let reader = Reader::new(options);
            for (node, pillar) in self.direct() {
                node.slope = reader.continuous(0.0, 0.0, pillar.value);
            }
            self.nodes[0].slope = plan.origin_rate.unwrap_or(self.nodes[1].slope);
        }
    }

    /// Fits the nodes as they stand.
    pub(crate) fn fit_nodes(&mut self, plan: &mut Plan) -> Result<(), Error> {
        fit::fit(plan, self.nodes, self.rows)?;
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

/// A layer of step forwards with no pillars: turns, or a path. Each node keeps its own step.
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
            layer.nodes[last].kept[0] = forward;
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
            let forward = before.kept[0] + if i > from { level } else { 0.0 };
            let node = &mut self.nodes[i];
            node.set_log(before.log + forward * (node.time - before.time));
            if !node.discount.is_normal() {
                return Err(Error::of(ErrorKind::Overflow, "the fit near time", before.time));
            }
        }
        self.fit_nodes(&mut Plan::new(&Options::default(), false))
    }
}
