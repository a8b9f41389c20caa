//! Building a curve from pillars, on times or on dates, with any meetings and turns.

use super::fitting::StepLayer;
use super::inputs::Reader;
use super::layer::has_origin;
use super::layout::{Counts, LayerMut, Layers, role};
use super::{CurveView, MAX_PILLARS, Recipe, sealed};
use crate::dates::{Clock, Moment};
use crate::error::{Error, ErrorKind, Rule, check_length, check_limit};
use crate::fit::{Node, Plan, pieces_of};
use crate::{Date, DayCount, Input, Method, Options};

/// A spike in the forward over a window, such as a year end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Turn<T = f64> {
    /// When the spike starts.
    pub start: T,
    /// When it ends.
    pub end: T,
    /// What it adds to the continuous forward, as a decimal.
    pub spike: f64,
}

/// The recipe for a curve through pillars, at times in years (`T` is `f64`) or on dates.
///
/// The capacity needed is the number of pillars. With meetings or turns, add 8, and 2 for each.
///
/// # Errors
/// Building refuses, naming the item and its value: bad options; lists of different lengths; no
/// pillar after time 0; times that are negative, not finite or not increasing; two dates with one
/// time; a value that gives no positive discount factor; a discount factor at time 0 that is not 1.
/// The fit can then fail with [`TouchesZero`](ErrorKind::TouchesZero),
/// [`NoAlpha`](ErrorKind::NoAlpha) or [`Overflow`](ErrorKind::Overflow).
///
/// ```
/// use ycurve::{Curve, Date, Pillars};
///
/// let today = Date::new(2025, 8, 8)?;
/// let dates = [Date::new(2026, 2, 12)?, Date::new(2026, 8, 12)?];
/// let curve = Curve::<4>::build(&Pillars::dated(today, &dates, &[0.9892, 0.9798]))?;
/// assert_eq!(curve.discount_on(dates[1]), 0.9798);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Pillars<'a, T = f64> {
    times: &'a [T],
    values: &'a [f64],
    options: Options,
    meetings: &'a [T],
    turns: &'a [Turn<T>],
    clock: Clock,
}

impl<'a> Pillars<'a> {
    /// Pillars at times in years. By default the values are discount factors.
    pub fn new(times: &'a [f64], values: &'a [f64]) -> Self {
        Pillars {
            times,
            values,
            options: Options::default(),
            meetings: &[],
            turns: &[],
            clock: Clock::NONE,
        }
    }
}

impl<'a> Pillars<'a, Date> {
    /// Pillars on dates. Time runs from `reference` on ACT/365F, unless a day count is set.
    pub fn dated(reference: Date, dates: &'a [Date], values: &'a [f64]) -> Self {
        let clock = Clock { reference: Some(reference), ..Clock::NONE };
        Pillars {
            times: dates,
            values,
            options: Options::default(),
            meetings: &[],
            turns: &[],
            clock,
        }
    }

    /// Sets the day count that turns dates into times.
    #[must_use]
    pub fn with_day_count(self, day_count: DayCount) -> Self {
        Pillars { clock: Clock { day_count, ..self.clock }, ..self }
    }
}

impl<'a, T> Pillars<'a, T> {
    /// Sets the options.
    #[must_use]
    pub fn with_options(self, options: Options) -> Self {
        Pillars { options, ..self }
    }

    /// Makes the forward step on these days, and not on the pillars: the days on which central-bank
    /// decisions take effect, increasing and after time 0.
    ///
    /// The method is `step_forward`, or `mixed` for steps up to its cutoff. The fit is exact where it
    /// can be. With too few pillars it has the smallest jumps, and with too many the least squared
    /// error in zero rates. See [`meeting_jump`](CurveView::meeting_jump) and
    /// [`pillar_residuals`](CurveView::pillar_residuals).
    #[must_use]
    pub fn with_meetings(self, meetings: &'a [T]) -> Self {
        Pillars { meetings, ..self }
    }

    /// Adds turns, which are in order and do not overlap. The method is fitted to the pillars with
    /// the turns taken out, so the pillars are still reproduced, to rounding.
    #[must_use]
    pub fn with_turns(self, turns: &'a [Turn<T>]) -> Self {
        Pillars { turns, ..self }
    }
}

impl<T: Moment> Recipe for Pillars<'_, T> {}

impl<T: Moment> sealed::Build for Pillars<'_, T> {
    fn build_in(&self, curve: &mut CurveView) -> Result<(), Error> {
        let capacity = self.check(curve)?;
        let words = self.write(&mut curve.0)?;
        curve.seal(words, capacity)
    }
}

impl<T: Moment> Pillars<'_, T> {
    fn time(&self, pillar: usize) -> f64 {
        self.times[pillar].time(self.clock)
    }

    /// Checks everything that can be checked without writing. Returns the capacity needed.
    fn check(&self, curve: &CurveView) -> Result<usize, Error> {
        let options = &self.options;
        options.validate()?;
        if options.method == Method::BSpline {
            return Err(Error::unsupported(Rule::SplineFromPillars));
        }
        check_length("values", self.values.len(), self.times.len())?;
        check_limit("pillars", self.times.len(), MAX_PILLARS)?;
        let last = self.clock.check_increasing("pillar", self.times)?;
        if last == 0.0 {
            return Err(Error::new(ErrorKind::NoPillars, ""));
        }
        let mut reader = Reader::new(options);
        for (index, (time, value)) in self.times.iter().zip(self.values).enumerate() {
            reader.check(index, time.time(self.clock), *value)?;
        }
        if let Some(convergence) = options.convergence.filter(|convergence| *convergence <= last) {
            return Err(
                Error::parameter("convergence", convergence, Rule::AfterLastPillar).against(last)
            );
        }
        let events = self.meetings.len() + self.turns.len();
        if events > 0 {
            self.check_events()?;
        }
        let capacity = self.times.len() + if events > 0 { 2 * events + 8 } else { 0 };
        curve.check_capacity(capacity)?;
        Ok(capacity)
    }

    #[inline(never)]
    fn check_events(&self) -> Result<(), Error> {
        if !self.meetings.is_empty()
            && !matches!(self.options.method, Method::StepForward | Method::Mixed)
        {
            return Err(Error::unsupported(Rule::MeetingsMethod));
        }
        if !self.turns.is_empty() && self.options.input == Input::Forward {
            return Err(Error::unsupported(Rule::TurnsOnForwards));
        }
        self.clock.check_meetings(self.meetings)?;
        for (index, turn) in self.turns.iter().enumerate() {
            let at_turn = |error: Error| Error { index, ..error };
            self.clock.check_increasing("turn", &[turn.start, turn.end]).map_err(at_turn)?;
            if index > 0 && self.turns[index - 1].end.label() != turn.start.label() {
                self.clock
                    .check_increasing("turn", &[self.turns[index - 1].end, turn.start])
                    .map_err(at_turn)?;
            }
            if !turn.spike.is_finite() {
                return Err(Error::at(ErrorKind::NotFinite, "turn", index, turn.spike));
            }
        }
        Ok(())
    }

    /// Returns the words written.
    fn write(&self, mut words: &mut [u64]) -> Result<usize, Error> {
        let (options, room) = (&self.options, words.len());
        let mut layer = self.write_times(&mut words)?;
        self.clock.write(layer.header);
        layer.load(options, self.values);
        if self.turns.is_empty() {
            layer.fit(options, None)?;
            return Ok(room - words.len());
        }
        layer.header.has_turns = 1;
        let turn_words = self.write_turns(words)?;
        layer.fit(options, Layers(words).next())?;
        Ok(room - words.len() + turn_words)
    }

    fn write_times<'w>(&self, words: &mut &'w mut [u64]) -> Result<LayerMut<'w>, Error> {
        let (options, count) = (&self.options, self.times.len());
        let origin = usize::from(self.time(0) == 0.0);
        let mut plan = Plan::new(options, origin == 1);
        let times = (origin..count).map(|pillar| self.time(pillar));
        let mixed = options.method == Method::Mixed;
        let cut = if mixed { plan.cut_time(options, times.clone()) } else { self.time(count - 1) };

        // Up to the cut, a meeting fit has its knots for nodes, in place of the pillars.
        let stepped = !self.meetings.is_empty() && cut > 0.0;
        let short = if stepped { times.clone().take_while(|time| *time <= cut).count() } else { 0 };
        let meetings = self.meetings.iter().map(|meeting| meeting.time(self.clock));
        let knots = meetings.take_while(|time| *time < cut).chain(stepped.then_some(cut));
        let knot_count = if stepped { knots.clone().count() + 1 } else { 0 };
        let first_direct = knot_count.max(1);

        let nodes = first_direct + count - origin - short;
        let counts = Counts::new(nodes, pieces_of(options.method), count, knot_count, short);
        let mut layer = LayerMut::start(words, counts, role::PILLARS, options)?;
        for (pillar, time) in layer.pillars.iter_mut().zip(self.times) {
            pillar.time = time.time(self.clock);
        }
        for (node, time) in layer.nodes[1..first_direct].iter_mut().zip(knots) {
            *node = Node::at(time);
        }
        for (node, pillar) in
            layer.nodes[first_direct..].iter_mut().zip(&layer.pillars[origin + short..])
        {
            *node = Node::at(pillar.time);
        }
        if mixed {
            plan.cut = layer.nodes.partition_point(|node| node.time < cut);
        }
        layer.prepare(options, &plan);
        if stepped {
            prepare_meetings(&mut layer)?;
        }
        Ok(layer)
    }

    #[inline(never)]
    fn write_turns(&self, mut words: &mut [u64]) -> Result<usize, Error> {
        let edges = |turn: &Turn<T>| {
            [(turn.start.time(self.clock), turn.spike), (turn.end.time(self.clock), 0.0)]
        };
        let mut layer = StepLayer { steps: self.turns.iter().flat_map(edges) }
            .start(&mut words, role::TURNS)?;
        layer.fit_steps(0.0, 0)?;
        Ok(layer.header.counts.words())
    }
}

fn prepare_meetings(layer: &mut LayerMut<'_>) -> Result<(), Error> {
    let pillars = &layer.pillars[usize::from(has_origin(layer.pillars))..];
    match layer.header.steps(&|i| pillars[i].time) {
        Some(steps) if !steps.prepare(layer.nodes, layer.meetings) => {
            Err(Error::new(ErrorKind::Overflow, "the meeting fit"))
        }
        _ => Ok(()),
    }
}
