//! A portfolio as plain words, with no pointers.
//!
//! A *term* is a distinct set of a flow's three reads, in one currency. Each is a summand of a table of flows, with the
//! amounts of all the trades netted onto it. Each trade's own amounts are its *holdings*.

use crate::curve::layout::{take, take_mut, words_of};
use crate::flows::table::Summand;
use crate::market::model::dealing::CurveTerms;
use crate::market::risk::exchange::Purses;
use crate::storage::{Span, Stored, header_of, parts};
use bytemuck::{Pod, Zeroable};

/// Marks a prepared portfolio. The low byte changes with the layout.
pub(crate) const TAG: u64 = u64::from_be_bytes(*b"ycprtf\x00\x01");

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PortfolioHeader {
    pub(crate) tag: u64,
    pub(crate) words: u32,
    /// The serial number of the day on which its trades were dealt.
    pub(crate) dealt: i32,
    pub(crate) counts: PortfolioCounts,
    pub(crate) purses: Purses,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PortfolioCounts {
    /// Those of the market that it was netted on, and those whose terms it keeps.
    pub(crate) curves: u32,
    pub(crate) dealt_curves: u32,
    pub(crate) text: u32,
    pub(crate) trades: u32,
    pub(crate) holdings: u32,
    pub(crate) terms: u32,
    pub(crate) reads: u32,
    pub(crate) unused: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Holding {
    pub(crate) cash: f64,
    pub(crate) growth: f64,
    pub(crate) term: u64,
}

parts! {
    /// Each list from `ends` on is shortened once it is written.
    Ledger, LedgerMut, counts: PortfolioCounts;
    one header: PortfolioHeader;
    {
        curve_terms: [CurveTerms] = counts.dealt_curves,
        /// That of each curve that the trades depend on, and otherwise 0.
        fingerprints: [u64] = counts.curves,
        spans: [Span] = counts.curves,
        text: [u64] = counts.text.div_ceil(8),
        /// Where each trade's holdings end.
        ends: [u64] = counts.trades,
        holdings: [Holding] = counts.holdings,
        /// A term's `previous` is its purse.
        terms: [Summand] = counts.terms,
        times: [f64] = counts.reads,
    }
}

impl<'a> Ledger<'a> {
    #[inline]
    pub(crate) fn of(mut words: &'a [u64]) -> Option<Self> {
        let counts =
            &header_of::<PortfolioHeader>(words).filter(|header| header.tag == TAG)?.counts;
        Ledger::take(&mut words, counts)
    }
}
