//! Storing the quotes, and all that depends on their times alone.

use super::layout::{Counts, Header, PartsMut, Payment, Quote, kind};
use super::options::{FitOptions, irrelevant};
use super::spline;
use crate::curve::layout::take_mut;
use crate::error::{Error, ErrorKind, Rule, SAME_TIME, is_time};
use crate::options::plain::PlainOptions;
use crate::options::{Input, Method};
use crate::solver::flow::{Emit, Quoting};
use crate::storage::{Span, keep_distinct};
use bytemuck::Zeroable;

/// What there is to know of a quote beside its flows and its value.
pub(crate) struct Described {
    /// A [`kind`].
    pub(crate) kind: u32,
    pub(crate) quoting: Quoting,
    pub(crate) maturity: f64,
    pub(crate) weight: Option<f64>,
}

/// Emits the flows of the quote that has a position.
pub(crate) type Describe<'a> = &'a dyn Fn(usize, Emit<'_>) -> Described;

/// Refuses a quote that does not suit the options.
pub(crate) fn check_quote(
    options: &FitOptions,
    kind: u32,
    weight: Option<f64>,
) -> Result<(), Error> {
    let is_rate = kind == kind::RATE || options.options.input == Input::Zero;
    if options.cra.is_some() && !is_rate {
        return Err(Error::unsupported(Rule::CraOnPrices));
    }
    match weight {
        Some(_) if options.options.method == Method::Eiopa => Err(irrelevant("weight")),
        Some(weight) if !is_time(weight) => {
            Err(Error::parameter("the weight", weight, Rule::NotNegative))
        }
        _ => Ok(()),
    }
}

/// Writes all but the values and the solution, in storage of just the right size. `own` is the curve's number in the flows.
pub(crate) fn store<'s>(
    storage: &'s mut [u64],
    counts: Counts,
    options: &FitOptions,
    own: u32,
    describe: Describe<'_>,
) -> Result<PartsMut<'s>, Error> {
    let short = || Error::new(ErrorKind::ShortBuffer, "fit");
    storage.fill(0);
    let header = Header {
        words: storage.len() as u32,
        counts,
        options: PlainOptions::new(&options.options),
        penalty: options.penalty.unwrap_or(0.0),
        cra: options.cra.unwrap_or(0.0),
        ..Header::zeroed()
    };
    take_mut(&mut &mut *storage, 1).ok_or_else(short)?.fill(header);
    let mut parts = PartsMut::take(storage).ok_or_else(short)?;
    parts.store_quotes(describe);
    parts.number_reads(own);
    parts.check_maturities(options.knots())?;
    Ok(parts)
}

impl PartsMut<'_> {
    fn store_quotes(&mut self, describe: Describe<'_>) {
        let mut used = 0;
        for (index, quote) in self.quotes.iter_mut().enumerate() {
            let start = used;
            let Described { kind, quoting, maturity, weight } = describe(index, &mut |flow| {
                self.payments[used as usize] =
                    Payment { flow, others: [1.0; 3], ..Payment::zeroed() };
                used += 1;
            });
            let (weight, payments) = (weight.unwrap_or(-1.0), Span { start, count: used - start });
            *quote = Quote { quoting, maturity, weight, payments, kind, ..Quote::zeroed() };
        }
    }

    /// Lists the distinct times in order, and points the payments at them.
    fn number_reads(&mut self, own: u32) {
        let all = self.payments.iter().flat_map(|payment| payment.flow.reads());
        let own_times = all.filter(|(curve, _)| *curve == own).map(|(_, time)| time + 0.0);
        self.times[1..].iter_mut().zip(own_times).for_each(|(slot, time)| *slot = time);
        let times = keep_distinct(self.times, SAME_TIME);
        self.header.reads = times.len() as u32;
        let mut entries = 0;
        for quote in self.quotes.iter_mut() {
            let mut count = 0;
            for payment in &mut self.payments[quote.payments.range()] {
                payment.reads = payment.flow.reads().map(|(curve, time)| {
                    if curve == own {
                        times.partition_point(|earlier| *earlier <= time).saturating_sub(1) as u32
                    } else {
                        0
                    }
                });
                count += payment.reads.iter().filter(|read| **read != 0).count() as u32;
            }
            quote.entries = Span::after(&mut entries, count);
        }
    }

    /// Refuses maturities that cannot settle the parameters, and gives a spline its knots.
    fn check_maturities(&mut self, knots: &[f64]) -> Result<(), Error> {
        let counted = self.quotes.iter().filter(|quote| quote.weight != 0.0);
        let count = self
            .columns
            .iter_mut()
            .zip(counted)
            .map(|(slot, quote)| *slot = quote.maturity)
            .count();
        let (method, last) =
            (self.header.counts.method(), self.times[self.header.reads as usize - 1]);
        let maturities = keep_distinct(&mut self.columns[..count], SAME_TIME);
        let is_penalised = self.header.penalty > 0.0;
        let parameters = match method {
            Method::NelsonSiegel => 4,
            Method::Svensson => 6,
            Method::BSpline if !is_penalised => knots.len() + 3,
            _ => 1,
        };
        if maturities.len() < parameters {
            let name = crate::words::Choice::word(method);
            return Err(Error::of(ErrorKind::TooFewQuotes, name, maturities.len() as f64)
                .against(parameters as f64));
        }
        if method == Method::BSpline {
            self.header.knots = spline::write_knots(knots, maturities, last, self.knots)? as u32;
            if !is_penalised {
                spline::check_spans(&self.knots[3..self.header.knots as usize + 5], maturities)?;
            }
        }
        Ok(())
    }

    /// Has `discount` give what other curves add to the discount factor of a curve, by its number, at a time.
    pub(crate) fn read_others(&mut self, discount: &dyn Fn(u32, f64) -> f64) {
        for payment in self.payments.iter_mut() {
            payment.others = payment.flow.reads().map(|(curve, time)| discount(curve, time));
        }
    }
}
