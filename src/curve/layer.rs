//! Reading one layer of a curve.

use super::layout::{Header, Layer, Pillar};
use crate::fit::Plan;
use crate::fit::meetings::Steps;
use crate::segment::Segment;
use crate::{Method, Options};

/// Over a period shorter than this, a difference of two values of `Y` loses too many digits.
const SHORT_PERIOD: f64 = 1e-3;

pub(crate) fn has_origin(pillars: &[Pillar]) -> bool {
    pillars.first().is_some_and(|pillar| pillar.time == 0.0)
}

impl Header {
    pub(crate) fn typed_options(&self) -> Options {
        self.options.typed().unwrap_or_default()
    }

    pub(crate) fn plan(&self, options: &Options, pillars: &[Pillar]) -> Plan {
        let mut plan = Plan::new(options, has_origin(pillars));
        plan.cut = self.cut as usize;
        plan.origin_rate = Some(self.origin_rate).filter(|rate| !rate.is_nan());
        plan
    }

    /// The meeting fit of the pillars whose times `time` gives, if there is one.
    pub(crate) fn steps<'a>(&self, time: &'a dyn Fn(usize) -> f64) -> Option<Steps<'a>> {
        let (pillars, knots) = (self.counts.short as usize, self.counts.knots as usize);
        (knots > 0).then_some(Steps { time, pillars, knots })
    }

    /// Leaving out time 0: the first pillar that is a node of its own, and that node.
    pub(crate) fn first_direct(&self) -> (usize, usize) {
        (self.counts.short as usize, (self.counts.knots as usize).max(1))
    }
}

impl Layer<'_> {
    /// The plan that the layer was last fitted with.
    pub(crate) fn plan(&self, options: &Options) -> Plan {
        let mut plan = self.header.plan(options, self.pillars);
        if options.method == Method::SmithWilson {
            (plan.alpha, plan.sigma) = (self.header.alpha, self.header.alpha);
        }
        plan
    }

    /// `Y` at the anchor of the segment that holds `time`, and its rise from there.
    fn log_parts(&self, time: f64) -> (f64, f64) {
        let segment = self.table.find(time);
        let anchor = self.nodes.get(self.table.node(segment)).map_or(f64::NAN, |node| node.log);
        (anchor, self.table.formula(segment).log_rise(segment, time))
    }

    pub(crate) fn uncapped_log(&self, time: f64) -> f64 {
        let (anchor, rise) = self.log_parts(time);
        anchor + rise
    }

    /// The average forward over a period, or the forward itself if the period is one moment.
    pub(crate) fn average_forward(&self, start: f64, end: f64) -> f64 {
        let (length, cap) = (end - start, self.table.form.cap);
        if length == 0.0 || start >= cap {
            return self.table.forward(start);
        }
        let end = end.min(cap);
        if start == 0.0 && length >= SHORT_PERIOD {
            return self.uncapped_log(end) / length;
        }
        let (mut from, mut sum) = (start, 0.0);
        for segment in self.table.rows.iter().skip(self.table.number(self.table.find(start))) {
            if length >= SHORT_PERIOD && segment.end < end {
                let (early, late) = (self.log_parts(start), self.log_parts(end));
                return ((late.0 - early.0) + (late.1 - early.1)) / length;
            }
            let to = segment.end.min(end);
            if to > from {
                sum += self.average_within(segment, from, to) * ((to - from) / length);
                from = to;
            }
            if to == end {
                break;
            }
        }
        sum
    }

    fn average_within(&self, segment: &Segment, from: f64, to: f64) -> f64 {
        let formula = self.table.formula(segment);
        // A sliver is too short to take a difference over, and Simpson's rule is exact on it.
        if to - from < 1e-5 * (to - segment.anchor).abs() + 1e-100 {
            let forward = |time: f64| formula.forward(segment, time);
            (forward(from) + 4.0 * forward(from + 0.5 * (to - from)) + forward(to)) / 6.0
        } else {
            (formula.log_rise(segment, to) - formula.log_rise(segment, from)) / (to - from)
        }
    }
}
