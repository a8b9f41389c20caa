//! From the pillars' values, in whatever form they were given, to `Y`; and back, for derivatives.

use crate::compounding::Compounding;
use crate::curve::layout::Pillar;
use crate::error::{Error, ErrorKind};
use crate::interpolation::node::Node;
use crate::math::exp::{MODERATE, exp_moderate};
use crate::math::lanes::{GROUP, Lanes};
use crate::math::log::log;
use crate::options::{Input, Options, Unit};
use crate::vector::each::EachItem;

/// `exp(-MODERATE)` to `exp(MODERATE)`.
const USABLE_DISCOUNTS: core::ops::RangeInclusive<f64> = 9.86e-305..=1.014e304;

/// `Y` from a usable discount factor.
#[inline]
pub(crate) fn log_of(discount: f64) -> f64 {
    0.0 - log(discount)
}

/// Takes in usable discount factors, with the bits of [`log_of`].
pub(crate) struct Discounts<'a>(pub(crate) &'a mut [Pillar], pub(crate) &'a [f64]);

/// Gives each node the discount factor of its pillar's usable `Y`, with the bits of [`Node::set_log`].
pub(crate) struct Logs<'a>(pub(crate) &'a mut [Node], pub(crate) &'a [Pillar]);

impl EachItem for Discounts<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn one_vector<L: Lanes>(&mut self, at: usize) -> Option<()> {
        let mut logs = [0.0; 4 * GROUP];
        (L::splat(0.0) - log(L::load(self.1.get(at..)?.get(..L::WIDTH)?))).store(&mut logs);
        for (pillar, log) in self.0.get_mut(at..)?.get_mut(..L::WIDTH)?.iter_mut().zip(&logs) {
            pillar.log = *log;
        }
        Some(())
    }
}

impl EachItem for Logs<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn one_vector<L: Lanes>(&mut self, at: usize) -> Option<()> {
        let (pillars, mut logs, mut discounts) =
            (self.1.get(at..)?.get(..L::WIDTH)?, [0.0; 4 * GROUP], [0.0; 4 * GROUP]);
        logs.iter_mut().zip(pillars).for_each(|(log, pillar)| *log = pillar.log);
        exp_moderate(L::load(&logs).negated()).store(&mut discounts);
        for (lane, node) in self.0.get_mut(at..)?.get_mut(..L::WIDTH)?.iter_mut().enumerate() {
            (node.log, node.discount) = (logs[lane], discounts[lane]);
        }
        Some(())
    }
}

/// Reads values in pillar order. Forwards need what came before.
#[derive(Clone, Copy)]
pub(crate) struct Reader {
    pub(crate) input: Input,
    compounding: Compounding,
    divisor: f64,
    time: f64,
    log: f64,
    /// The last value as a continuous rate; NaN before the first.
    pub(crate) rate: f64,
}

impl Reader {
    pub(crate) fn new(options: &Options) -> Reader {
        let divisor = if options.unit == Unit::Percent { 100.0 } else { 1.0 };
        Reader {
            input: options.input,
            compounding: options.compounding,
            divisor,
            time: 0.0,
            log: 0.0,
            rate: f64::NAN,
        }
    }

    /// The years over which a value accrues.
    fn accrual(&self, previous: f64, time: f64) -> f64 {
        match self.input {
            Input::Discount | Input::Zero => time,
            Input::PeriodForward => time - previous,
            Input::Forward => 0.0,
        }
    }

    fn continuous(&self, previous: f64, time: f64, value: f64) -> f64 {
        let decimal = if self.divisor == 1.0 { value } else { value / self.divisor };
        self.compounding.to_continuous(decimal, self.accrual(previous, time))
    }

    /// `Y` at the next pillar.
    #[inline]
    pub(crate) fn read(&mut self, time: f64, value: f64) -> f64 {
        if self.input == Input::Discount {
            return log_of(value);
        }
        let (rate, width) = (self.continuous(self.time, time, value), time - self.time);
        self.log = match self.input {
            Input::Zero => rate * time,
            Input::Forward if !self.rate.is_nan() => self.log + 0.5 * (self.rate + rate) * width,
            _ => self.log + rate * width,
        };
        (self.time, self.rate) = (time, rate);
        self.log
    }

    /// Whether the values are continuous decimal zero rates, so that each `Y` is just one of them times its time.
    pub(crate) fn has_plain_rates(&self) -> bool {
        (self.input, self.compounding, self.divisor) == (Input::Zero, Compounding::Continuous, 1.0)
    }

    /// Whether these are all usable up to the time `last`, found with no branch for each. The first must
    /// still be checked, as it may be at time 0.
    pub(crate) fn passes_at_once(&self, values: &[f64], last: f64) -> bool {
        let (least, most) = match self.input {
            Input::Discount => USABLE_DISCOUNTS.into_inner(),
            _ if self.has_plain_rates() && last <= MODERATE => (-1.0, 1.0),
            _ => return false,
        };
        cfg!(vectorised)
            && values.iter().fold(true, |all, value| all & (least <= *value) & (*value <= most))
    }

    /// Refuses a value that gives no usable discount factor.
    #[inline]
    pub(crate) fn check(&mut self, index: usize, time: f64, value: f64) -> Result<(), Error> {
        let input = self.input;
        let kind = match input {
            Input::Discount if time == 0.0 && value != 1.0 => ErrorKind::OriginNotOne,
            Input::Discount if USABLE_DISCOUNTS.contains(&value) => return Ok(()),
            Input::Discount => ErrorKind::BadDiscount,
            _ if self.read(time, value).abs() <= MODERATE => return Ok(()),
            _ => ErrorKind::BadDiscount,
        };
        Err(Error::at(
            if value.is_finite() { kind } else { ErrorKind::NotFinite },
            "pillar",
            index,
            value,
        ))
    }

    /// Whether a pillar at time 0 has a zero rate of its own.
    pub(crate) fn gives_origin_rate(&self) -> bool {
        matches!(self.input, Input::Zero | Input::Forward)
    }

    /// Turns derivatives to continuous instantaneous forwards into derivatives to the values as given.
    pub(crate) fn pull_back_forwards(&self, pillars: &[Pillar], deltas: &mut [f64]) {
        for (pillar, delta) in pillars.iter().zip(deltas) {
            *delta *=
                self.compounding.continuous_slope(pillar.value / self.divisor, 0.0) / self.divisor;
        }
    }

    /// Turns derivatives to `Y` into derivatives to the values as given. At time 0, the derivative
    /// that comes in is to the zero rate.
    pub(crate) fn pull_back(&self, pillars: &[Pillar], deltas: &mut [f64]) {
        // The derivative to a rise in `Y` from this pillar on, and what the next interval passes back.
        let (mut onward, mut from_next) = (0.0, 0.0);
        for (i, (pillar, delta)) in pillars.iter().zip(deltas).enumerate().rev() {
            let previous = pillars.get(i.wrapping_sub(1)).map_or(0.0, |before| before.time);
            let width = pillar.time - previous;
            onward += *delta;
            let on_rate = match self.input {
                Input::Discount => {
                    *delta /= -pillar.value;
                    continue;
                }
                _ if pillar.time == 0.0 => *delta + from_next,
                Input::Zero => *delta * pillar.time,
                Input::Forward if i > 0 => {
                    let half = 0.5 * onward * width;
                    half + core::mem::replace(&mut from_next, half)
                }
                _ => onward * width + from_next,
            };
            let slope = self
                .compounding
                .continuous_slope(pillar.value / self.divisor, self.accrual(previous, pillar.time));
            *delta = on_rate * slope / self.divisor;
        }
    }
}
