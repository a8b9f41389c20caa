//! Queries at one time or over one period.

use super::quantity::{Discount, Forward, Log, Quantity, is_long};
use crate::compounding::Compounding;
use crate::curve::CurveView;
use crate::curve::layout::{Header, Layers, role, take_table};
use crate::math::exp::{exp_if_moderate, exp_one};
use crate::segment::table::Table;
use crate::segment::{Formula, Shape};

/// Gives every NaN the same bits, which arithmetic does not do from one processor to the next.
#[inline(always)]
fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value }
}

/// Each query gives NaN for a time that is negative, infinite, NaN or beyond a closed end. Its `try_`
/// form gives the reason instead.
impl CurveView {
    /// The discount factor at `time`. At a pillar given as a discount factor, it is that very number.
    #[inline(always)]
    pub fn discount(&self, time: f64) -> f64 {
        let direct =
            self.first_table().and_then(|(header, table)| direct_discount(header, table, time));
        direct.unwrap_or_else(|| self.layered_discount(time))
    }

    #[inline(always)]
    pub(super) fn first_table(&self) -> Option<(&Header, Table<'_>)> {
        take_table(&mut &self.0).filter(|(header, _)| header.is_whole(&self.0))
    }

    /// The discount factor on any curve, at any time.
    #[inline(never)]
    pub(crate) fn layered_discount(&self, time: f64) -> f64 {
        if !self.covers(time) {
            return f64::NAN;
        }
        let [scale, rise] = self.read::<Discount>(time);
        canonical(scale * exp_one(-rise))
    }

    /// The continuously compounded zero rate at `time`. At time 0 it is the limit: the forward there.
    pub fn zero_rate(&self, time: f64) -> f64 {
        self.zero_rate_in(time, Compounding::Continuous)
    }

    /// The zero rate at `time` in any compounding.
    #[inline(always)]
    pub fn zero_rate_in(&self, time: f64, compounding: Compounding) -> f64 {
        if self.covers(time) { self.rate(0.0, time, time, compounding) } else { f64::NAN }
    }

    /// The instantaneous forward at `time`, continuously compounded. Where it jumps, it is the value
    /// just after.
    pub fn instantaneous_forward(&self, time: f64) -> f64 {
        if self.covers(time) { canonical(self.read::<Forward>(time)[0]) } else { f64::NAN }
    }

    /// The forward rate from `start` to `end`. It is NaN if `end` is the earlier; if the two are
    /// equal, it is the instantaneous forward.
    ///
    /// ```
    /// # use ycurve::{Compounding, Curve, Options};
    /// let curve = Curve::<4>::new(&[1.0, 2.0], &[0.98, 0.96], Options::default())?;
    /// assert!((curve.forward(1.0, 2.0, Compounding::Simple) - (0.98 / 0.96 - 1.0)).abs() < 1e-15);
    /// # Ok::<(), ycurve::Error>(())
    /// ```
    #[inline(always)]
    pub fn forward(&self, start: f64, end: f64, compounding: Compounding) -> f64 {
        let covered = self.covers(start) && self.covers(end) && start <= end;
        if covered { self.rate(start, end, end - start, compounding) } else { f64::NAN }
    }

    /// What the forward jumps by at `time`, leaving out turns: the move that the curve implies for a
    /// meeting there. A jump within 1e-9 years counts as there.
    pub fn meeting_jump(&self, time: f64) -> f64 {
        if !self.covers(time) {
            return f64::NAN;
        }
        let layers = self.layers().filter(|layer| layer.header.role != role::TURNS);
        canonical(layers.fold(0.0, |sum, layer| sum + layer.table.jump(time)))
    }

    /// The rate over a period on the curve, which accrues `years`. It is inlined, so that a program
    /// which asks only for continuous rates links no conversion.
    #[inline(always)]
    pub(crate) fn rate(&self, start: f64, end: f64, years: f64, compounding: Compounding) -> f64 {
        if is_long(start, end) {
            return canonical(compounding.of_growth(self.growth(start, end), years));
        }
        // The two lengths differ only for dates, and then `years` is above 0.
        let stretch = if years == end - start { 1.0 } else { (end - start) / years.max(1e-9) };
        canonical(compounding.quote(self.average_forward(start, end) * stretch, years))
    }

    /// What `Y` rises by over a long period.
    #[cfg_attr(vectorised, inline(always))]
    fn growth(&self, start: f64, end: f64) -> f64 {
        let mut growth = 0.0;
        for layer in self.layers() {
            let early = if start == 0.0 { [0.0; 2] } else { Log::of_layer(&layer, start) };
            growth += Log::growth(early, Log::of_layer(&layer, end));
        }
        growth
    }

    /// The continuous forward over a short period.
    fn average_forward(&self, start: f64, end: f64) -> f64 {
        self.layers().fold(0.0, |sum, layer| sum + layer.average_forward(start, end))
    }

    /// A quantity at a time that the curve covers.
    #[cfg_attr(vectorised, inline(always))]
    fn read<Q: Quantity>(&self, time: f64) -> [f64; 2] {
        let mut layers = self.layers();
        let Some(first) = layers.next() else { return [f64::NAN; 2] };
        let pair = Q::of_layer(&first, time);
        if layers.0.is_empty() { pair } else { add_layers::<Q>(pair, layers, time) }
    }

    #[inline(always)]
    fn covers(&self, time: f64) -> bool {
        self.header().is_some_and(|header| header.covers(time))
    }
}

#[inline(never)]
fn add_layers<Q: Quantity>(first: [f64; 2], rest: Layers<'_>, time: f64) -> [f64; 2] {
    rest.fold(first, |total, layer| Q::combine(total, Q::of_layer(&layer, time)))
}

/// The first step of [`CurveView::discount`], which is enough for an ordinary time on a polynomial curve
/// of one layer. Successive calls overlap in the processor only as far as their instructions fit in its
/// window, so it is short and calls nothing. A target with one lane saves the flash instead.
#[inline(always)]
pub(crate) fn direct_discount(header: &Header, table: Table<'_>, time: f64) -> Option<f64> {
    // Times order as their bits do, and a negative one or a NaN has more than any.
    let bits = time.to_bits();
    if !cfg!(vectorised) || bits < header.earliest.to_bits() || bits >= header.direct_end {
        return None;
    }
    let segment = table.finder().find_uncrowded(table.form.grid.cell(time), bits)?;
    let read = |shape: Shape| Formula { shape, ..table.body() }.scale_and_rise(segment, time);
    // Two comparisons are quicker than the table of jumps that the compiler makes of a chain of equalities.
    let [scale, rise] = if table.form.shape <= Shape::CubicLog as u32 {
        let is_line = table.form.shape == Shape::LineLog as u32;
        if is_line { read(Shape::LineLog) } else { read(Shape::CubicLog) }
    } else {
        unusual();
        match table.shape() {
            Shape::CubicZero => read(Shape::CubicZero),
            Shape::CubicDiscount => read(Shape::CubicDiscount),
            Shape::QuarticLog => read(Shape::QuarticLog),
            _ => return None,
        }
    };
    exp_if_moderate(-rise).map(|growth| scale * growth)
}

/// Has the compiler put the path that calls this out of the way of the others.
#[cold]
fn unusual() {}
