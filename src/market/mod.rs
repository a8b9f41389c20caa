//! Markets: from lines of quotes to curves, values and hedges.
//!
//! | Step | Files |
//! |---|---|
//! | Text to typed lines, and back | `scan`, `parse`, `line`, `print`, `source`, `fault` |
//! | An instrument to its flows | `convention`, `index`, `unfold`, `future`, `bond` |
//! | Check and size, with nothing stored | `outline`, `events`, `survey` |
//! | Store and solve | `layout`, `prepare`, `group`, `system`, `equations`, `solve` |
//! | Use | `trade`, `risk`, `inspect` |

mod bond;
mod convention;
mod equations;
mod events;
pub(crate) mod fault;
mod future;
mod group;
mod index;
mod inspect;
pub(crate) mod layout;
mod line;
mod outline;
mod parse;
mod prepare;
mod print;
mod risk;
mod scan;
mod solve;
mod source;
mod survey;
mod system;
pub(crate) mod trade;
mod unfold;

use crate::curve::CurveView;
use crate::dates::Date;
use crate::error::{Error, ErrorKind, check_room};
use crate::solver::flow::{Emit, Sums};
use fault::Fault;
use layout::{Parts, PartsMut, TAG};
pub use line::{Contract, Conventions, CurveLine, Line, Start, Term};
use outline::{Outline, find_curve};
use prepare::Indices;
use source::Source;
use survey::Survey;
pub use trade::Trade;

/// Curves that reprice a set of quotes, and follow them as they move.
///
/// It is plain words in your storage, so a copy of those is a copy of the market.
///
/// ```
/// use ycurve::{Contract, Market};
///
/// let text = "today 2025-09-15\nsofr 1Y 3.6%\nsofr 5Y 3.3%";
/// let mut storage = vec![0; Market::storage_len(text)?];
/// let market = Market::from_text(text, &mut storage)?;
/// market.update(&[0.0361, 0.0332])?;
///
/// let swap = Contract::parse("sofr 4Y rate=3.5% notional=1e8")?;
/// let (mut deltas, mut workspace) = ([0.0; 2], vec![0; market.workspace_len()]);
/// let value = market.value_risk(&swap, &mut deltas, &mut workspace)?;
/// assert!(value > 0.0 && deltas[1] < 0.0);
/// # Ok::<(), ycurve::Error>(())
/// ```
#[repr(transparent)]
pub struct Market([u64]);

fn empty(name: &str) -> Error {
    Error::new(ErrorKind::EmptyMarket, name)
}

impl Market {
    /// The words of storage that a market's text needs.
    ///
    /// # Errors
    /// The text cannot be read, its lines do not go together, or it is past a limit. The error names the
    /// [line](Error::line) and the word at fault.
    pub fn storage_len(text: &str) -> Result<usize, Error> {
        Market::storage_len_of(Source::Text(text))
    }

    /// Reads a market's text and solves it, in `storage`.
    ///
    /// # Errors
    /// Those of [`storage_len`](Self::storage_len), or the storage is too short; it is then untouched. Or there is
    /// no solution, and the storage is left with an empty market.
    pub fn from_text<'s>(text: &str, storage: &'s mut [u64]) -> Result<&'s mut Market, Error> {
        Market::build(Source::Text(text), storage)
    }

    /// As [`storage_len`](Self::storage_len), for typed lines.
    ///
    /// # Errors
    /// The same. The first line is line 1.
    pub fn storage_len_of_lines(lines: &[Line<'_>]) -> Result<usize, Error> {
        Market::storage_len_of(Source::Lines(lines))
    }

    /// As [`from_text`](Self::from_text), for typed lines.
    ///
    /// # Errors
    /// The same.
    pub fn from_lines<'s>(
        lines: &[Line<'_>],
        storage: &'s mut [u64],
    ) -> Result<&'s mut Market, Error> {
        Market::build(Source::Lines(lines), storage)
    }

    /// Solves again for new quotes, in the order of their lines: decimals, or prices per 100.
    ///
    /// # Errors
    /// The market is empty; there is not one finite number for each quote; or there is no solution. A refusal
    /// leaves the market as it was.
    pub fn update(&mut self, quotes: &[f64]) -> Result<(), Error> {
        let is_solved = self.0.first() == Some(&TAG);
        PartsMut::take(&mut self.0)
            .filter(|_| is_solved)
            .ok_or_else(|| empty("market"))?
            .update(quotes)
    }

    /// A curve, by its name in any letter case. It is dated, on ACT/365F.
    pub fn curve(&self, name: &str) -> Option<&CurveView> {
        let parts = self.parts().ok()?;
        Some(parts.system().whole(find_curve(parts.definitions, name).ok()?))
    }

    /// The par rate or the price that the curves imply for an instrument. A trade's rate and notional are not used.
    ///
    /// # Errors
    /// The market is empty or lacks a curve or a fixing; or the instrument has ended, or does not suit its curve.
    pub fn quote(&self, contract: &Contract<'_>) -> Result<f64, Error> {
        let parts = self.parts()?;
        let indices = parts.indices()?;
        let (sums, shape) =
            parts.with_pricer(|pricer| pricer.sums(|emit| indices.unfold(contract, emit)))?;
        if sums.annuity == 0.0 && shape.pillar <= 0.0 {
            return Err(Fault::Ended.at(contract.curve));
        }
        let quote = shape.quoting.quote(sums);
        if quote.is_finite() {
            return Ok(quote);
        }
        Err(parts.why_not_finite(
            &|emit| indices.unfold(contract, emit).map(|_| Sums::default()),
            "the quote",
        ))
    }

    /// Today's value of what a trade pays after today.
    ///
    /// # Errors
    /// Those of [`quote`](Self::quote), or it lacks its rate or its notional.
    pub fn value(&self, trade: &Contract<'_>) -> Result<f64, Error> {
        let parts = self.parts()?;
        let indices = parts.indices()?;
        parts.value(&|emit: Emit<'_>| indices.unfold_trade(trade, emit))
    }

    /// Returns the value, and writes its derivative to each quote, through every curve. The deltas are in
    /// the order of the quotes' lines, and per unit of each. The workspace has [`workspace_len`](Self::workspace_len) words.
    ///
    /// # Errors
    /// Those of [`value`](Self::value), or a buffer has the wrong size. `deltas` is then untouched.
    pub fn value_risk(
        &self,
        trade: &Contract<'_>,
        deltas: &mut [f64],
        workspace: &mut [u64],
    ) -> Result<f64, Error> {
        let parts = self.parts()?;
        let indices = parts.indices()?;
        parts.value_risk(&|emit: Emit<'_>| indices.unfold_trade(trade, emit), deltas, workspace)
    }

    /// The words of workspace for deltas and the Jacobian; 0 if the market is empty.
    pub fn workspace_len(&self) -> usize {
        self.parts().map_or(0, |parts| parts.header.counts.workspace_len())
    }

    fn storage_len_of(source: Source<'_>) -> Result<usize, Error> {
        Ok(Survey::new(source, &mut Outline::new())?.counts.words())
    }

    fn build<'s>(source: Source<'_>, storage: &'s mut [u64]) -> Result<&'s mut Market, Error> {
        let mut outline = Outline::new();
        let survey = Survey::new(source, &mut outline)?;
        let words = survey.counts.words();
        check_room("market", storage.len(), words)?;
        match survey.store(&mut storage[..words]).and_then(PartsMut::solve) {
            Ok(()) => storage[0] = TAG,
            Err(error) => {
                // A pointer to one of its curves must not show a failed guess.
                storage[..words].fill(0);
                return Err(error);
            }
        }
        Ok(Market::from_storage_mut(storage))
    }

    fn parts(&self) -> Result<Parts<'_>, Error> {
        Parts::take(&self.0).filter(|parts| parts.header.tag == TAG).ok_or_else(|| empty("market"))
    }
}

impl<'a> Parts<'a> {
    fn indices(&self) -> Result<Indices<'a>, Error> {
        let Parts { definitions, extents, calendars, fixings, .. } = *self;
        Ok(Indices {
            today: Date::from_serial(self.header.today)?,
            definitions,
            extents,
            calendars,
            fixings,
        })
    }
}

impl core::fmt::Debug for Market {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "Market({} quotes)", self.quote_count())
    }
}
