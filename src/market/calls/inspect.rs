//! Reading back a market's quotes, fit and text.

use super::market::Market;
use crate::dates::Date;
use crate::error::{Certain, Error, check_length};
use crate::flows::quoting::QuoteKind;
use crate::market::conventions::definition::find_curve;
use crate::market::model::layout::Equation;
use crate::market::model::requoted::Requoted;
use crate::market::model::solved::Solved;
use crate::market::model::targets::tick_size;
use crate::market::risk::deltas::Deltas;
use crate::market::text::contract::Contract;
use crate::math::slices::Numbers;
use core::fmt::Display;

impl Market {
    /// The number of quotes; 0 if the market is empty.
    pub fn quote_count(&self) -> usize {
        self.solved().map_or(0, |solved| solved.prepared.equations.len())
    }

    /// The names of the curves, in lower case.
    pub fn curve_names(&self) -> impl Iterator<Item = &str> {
        let definitions = self.solved().map_or(&[][..], |solved| solved.prepared.definitions);
        definitions
            .iter()
            .filter(|definition| definition.quotes > 0)
            .map(|definition| definition.name())
    }

    /// Writes the current quotes, in the order of their lines.
    ///
    /// # Errors
    /// The market is empty, or `out` has not one slot for each quote.
    pub fn quotes(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |solved, pillar, _| solved.solution.quotes[pillar])
    }

    /// Writes each implied quote less the market's, after any `cra`. They are 0, to rounding, unless a curve is fitted
    /// by least squares, meetings' steps cannot fit them all, or a quote is left out.
    ///
    /// # Errors
    /// As for [`quotes`](Self::quotes).
    pub fn residuals(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |solved, pillar, equation| {
            let (curve, solution) = (equation.curve as usize, &solved.solution);
            let error = match solved.fit(curve).filter(|_| !equation.is_left_out()) {
                Some(fit) => {
                    fit.error_of(pillar - solved.prepared.extents[curve].pillars.start as usize)
                }
                None if equation.kind == QuoteKind::SPOT => 0.0,
                None => equation.quoting.quote(solved.sums_of(equation)) - solution.targets[pillar],
            };
            solved.prepared.with_context(equation, solution.quotes, |context| {
                equation.conversion.error_in_quote(error, solution.targets[pillar], context)
            })
        })
    }

    /// Writes the move in each quote that a ladder is for: a basis point of a rate, 0.01 of a price, one forward point, or 1% of a spot rate.
    ///
    /// # Errors
    /// As for [`quotes`](Self::quotes).
    pub fn tick_sizes(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |solved, pillar, equation| {
            tick_size(equation.kind, solved.solution.quotes[pillar])
        })
    }

    /// The reference date, unless the market is empty.
    pub fn today(&self) -> Option<Date> {
        self.solved().ok().map(|solved| solved.prepared.today())
    }

    /// Writes the time of each quote's pillar.
    ///
    /// # Errors
    /// As for [`quotes`](Self::quotes).
    pub fn pillar_times(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |_, _, equation| equation.time)
    }

    /// Writes the derivative of each pillar's continuous zero rate to each quote. Row `i` is for the pillar
    /// of quote `i`, so with `n` quotes `out` has `n * n` slots. Under `over=`, a row is for the zero rate of the
    /// spread alone, without that of the curve beneath it.
    ///
    /// # Errors
    /// The market is empty, or a buffer has the wrong size.
    pub fn jacobian(&self, out: &mut [f64], workspace: &mut [u64]) -> Result<(), Error> {
        Deltas::with(self.words(), workspace, |work| work.jacobian(out))
    }

    /// Each of a curve's meetings after today, and the jump in its continuous forward there.
    ///
    /// # Errors
    /// The market is empty, or has no such curve.
    pub fn meeting_jumps(
        &self,
        name: &str,
    ) -> Result<impl Iterator<Item = (Date, f64)> + use<'_>, Error> {
        let solved = self.solved()?;
        let number = find_curve(solved.prepared.definitions, name)?;
        let curve = solved.whole(number);
        Ok(solved
            .prepared
            .meetings_of(number)
            .map(move |(date, time)| (date, curve.meeting_jump(time))))
    }

    /// The instrument of a quote, by its position from 0. It prints as a label for that quote's delta.
    ///
    /// # Errors
    /// Those of [`text`](Self::text), or there is no such quote.
    pub fn instrument(&self, position: usize) -> Result<Contract<'_>, Error> {
        self.solved()?.prepared.written(position).map(|(contract, _)| contract)
    }

    /// The market's text, comments and all, with its current quotes. They read back as the same bits.
    ///
    /// # Errors
    /// The market is empty, or has an instrument on your own periods, which has no text.
    pub fn text(&self) -> Result<impl Display + '_, Error> {
        let solved = self.solved()?;
        Ok(Requoted { text: core::str::from_utf8(solved.prepared.whole_text()?).certain(), solved })
    }

    fn write_by_line(
        &self,
        out: &mut [f64],
        value: impl Fn(&Solved<'_>, usize, &Equation) -> f64,
    ) -> Result<(), Error> {
        let solved = self.solved()?;
        check_length("out", out.len(), solved.prepared.equations.len())?;
        for (pillar, equation) in solved.prepared.equations.iter().enumerate() {
            out.set(equation.position as usize, value(&solved, pillar, equation));
        }
        Ok(())
    }
}
