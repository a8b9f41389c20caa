//! Reading back a market's quotes, fit and text.

use super::Market;
use super::fault::Fault;
use super::layout::{Equation, Parts};
use super::line::Contract;
use super::outline::find_curve;
use super::parse::{Kind, Unread};
use super::print::write_quote;
use super::scan;
use crate::dates::Date;
use crate::error::{Error, check_length};
use core::fmt::{self, Display, Formatter};

impl Market {
    /// The number of quotes; 0 if the market is empty.
    pub fn quote_count(&self) -> usize {
        self.parts().map_or(0, |parts| parts.equations.len())
    }

    /// The names of the curves, in lower case.
    pub fn curve_names(&self) -> impl Iterator<Item = &str> {
        let definitions = self.parts().map_or(&[][..], |parts| parts.definitions);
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
        self.write_by_line(out, |parts, pillar, _| parts.quotes[pillar])
    }

    /// Writes each implied quote less the market's, after any `cra`. They are 0, to rounding, unless a curve is fitted
    /// by least squares or meetings' steps cannot fit them all.
    ///
    /// # Errors
    /// As for [`quotes`](Self::quotes).
    pub fn residuals(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |parts, pillar, equation| {
            let curve = equation.curve as usize;
            match parts.fit(curve) {
                Some(fit) => fit.error_of(pillar - parts.extents[curve].pillars.start as usize),
                None => {
                    equation.quoting.quote(parts.system().sums_of(equation)) - parts.quotes[pillar]
                }
            }
        })
    }

    /// Writes the time of each quote's pillar.
    ///
    /// # Errors
    /// As for [`quotes`](Self::quotes).
    pub fn pillar_times(&self, out: &mut [f64]) -> Result<(), Error> {
        self.write_by_line(out, |_, _, equation| equation.time)
    }

    /// Writes the derivative of each pillar's continuous zero rate to each quote. Row `i` is for the pillar
    /// of quote `i`, so with `n` quotes `out` has `n * n` slots. A spread curve's pillars are those of its spread.
    ///
    /// # Errors
    /// The market is empty, or a buffer has the wrong size.
    pub fn jacobian(&self, out: &mut [f64], workspace: &mut [u64]) -> Result<(), Error> {
        self.parts()?.jacobian(out, workspace)
    }

    /// Each of a curve's meetings after today, and the jump in its continuous forward there.
    ///
    /// # Errors
    /// The market is empty, or has no such curve.
    pub fn meeting_jumps(
        &self,
        name: &str,
    ) -> Result<impl Iterator<Item = (Date, f64)> + use<'_>, Error> {
        let parts = self.parts()?;
        let (number, today) = (find_curve(parts.definitions, name)?, parts.header.today);
        let curve = parts.system().whole(number);
        Ok(parts.meetings[parts.extents[number].meetings.range()].iter().filter_map(move |time| {
            Some((
                Date::checked(today + libm::round(365.0 * time) as i32)?,
                curve.meeting_jump(*time),
            ))
        }))
    }

    /// The instrument of a quote, by its position from 0. It prints as a label for that quote's delta.
    ///
    /// # Errors
    /// Those of [`text`](Self::text), or there is no such quote.
    pub fn instrument(&self, position: usize) -> Result<Contract<'_>, Error> {
        let parts = self.parts()?;
        let mut quotes = scan::lines(parts.text()?)
            .filter_map(Unread::new)
            .filter(|line| line.kind == Kind::Quote);
        let found = quotes.nth(position).and_then(Unread::instrument_and_quote);
        found
            .map(|(contract, _)| contract)
            .ok_or_else(|| Fault::NoSuchQuote.at("").against(parts.equations.len() as f64))
    }

    /// The market's text, comments and all, with its current quotes. They read back as the same bits.
    ///
    /// # Errors
    /// The market is empty, or has an instrument on your own periods, which has no text.
    pub fn text(&self) -> Result<impl Display + '_, Error> {
        let parts = self.parts()?;
        Ok(Requoted { text: parts.text()?, parts })
    }

    fn write_by_line(
        &self,
        out: &mut [f64],
        value: impl Fn(&Parts<'_>, usize, &Equation) -> f64,
    ) -> Result<(), Error> {
        let parts = self.parts()?;
        check_length("out", out.len(), parts.equations.len())?;
        for (pillar, equation) in parts.equations.iter().enumerate() {
            out[equation.position as usize] = value(&parts, pillar, equation);
        }
        Ok(())
    }
}

impl<'a> Parts<'a> {
    fn text(&self) -> Result<&'a str, Error> {
        let bytes = &bytemuck::cast_slice(self.text)[..self.header.counts.text as usize];
        core::str::from_utf8(bytes)
            .ok()
            .filter(|text| !text.is_empty())
            .ok_or_else(|| Fault::NoText.at(""))
    }
}

struct Requoted<'a> {
    text: &'a str,
    parts: Parts<'a>,
}

impl Display for Requoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, line) in scan::lines(self.text).enumerate() {
            let quote_line = Unread::new(line).filter(|unread| unread.kind == Kind::Quote);
            let moved = quote_line.and_then(|unread| {
                let mut all = self.parts.equations.iter().zip(self.parts.quotes);
                let (equation, quote) =
                    all.find(|(equation, _)| equation.line as usize == index + 1)?;
                unread
                    .instrument_and_quote()
                    .zip((*quote != equation.first_quote).then_some(*quote))
            });
            let Some(((contract, word), quote)) = moved else {
                f.write_str(line)?;
                continue;
            };
            let start = word.as_ptr().addr() - line.as_ptr().addr();
            f.write_str(&line[..start])?;
            write_quote(f, quote, contract.has_price())?;
            f.write_str(&line[start + word.len()..])?;
        }
        Ok(())
    }
}
