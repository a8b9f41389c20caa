//! The functions of a portfolio, a bond and a market on another day.

use crate::cache::{MARKETS, Solved};
use crate::function::{Arguments, Outcome};
use crate::held::Held;
use crate::markets::{ask, beside_quotes, solved};
use crate::spill::whole;
use std::sync::Arc;
use ycurve_cells::cell::{Cell, Range};
use ycurve_cells::list::Entry;
use ycurve_cells::market::{self, RowKind};
use ycurve_cells::portfolio;
use ycurve_cells::problem::Problem;

fn held_on(arguments: &Arguments<'_>, solved: Arc<Solved>) -> Result<(Held, Arc<Solved>), Problem> {
    let currency = arguments.get("currency").optional(Entry::words)?;
    Ok((Held::new(arguments.get("trades"), &solved.market, currency)?, solved))
}

fn held(arguments: &Arguments<'_>) -> Result<(Held, Arc<Solved>), Problem> {
    held_on(arguments, solved(arguments)?)
}

fn labelled(labels: &str, figures: impl IntoIterator<Item = Cell>) -> Outcome {
    whole(Range::of_rows(
        labels.split(' ').zip(figures).map(|(label, figure)| vec![label.into(), figure]).collect(),
    ))
}

pub(crate) fn values(arguments: &Arguments<'_>) -> Outcome {
    let (held, solved) = held(arguments)?;
    let (portfolio, market) = (&held.portfolio, &solved.market);
    let mut values = held
        .list(market, portfolio.trade_count(), |out, work| portfolio.values(market, out, work))?
        .into_iter();
    let is_trade = |line: &str| line.split('#').next().is_some_and(|words| words.contains('='));
    whole(Range::column(held.text.lines().map(|line| {
        is_trade(line).then(|| values.next()).flatten().map_or(Cell::Blank, Cell::from)
    })))
}

pub(crate) fn ladder(arguments: &Arguments<'_>) -> Outcome {
    let (held, solved) = held(arguments)?;
    let market = &solved.market;
    let deltas = held.list(market, market.quote_count(), |out, work| {
        held.portfolio.value_risk(market, out, work)
    })?;
    let ticks = held.list(market, deltas.len(), |out, _| market.tick_sizes(out))?;
    beside_quotes(
        arguments,
        &solved,
        deltas.iter().zip(ticks).map(|(delta, tick)| delta * tick).collect(),
    )
}

pub(crate) fn hedges(arguments: &Arguments<'_>) -> Outcome {
    let (held, solved) = held(arguments)?;
    let market = &solved.market;
    beside_quotes(
        arguments,
        &solved,
        held.list(market, market.quote_count(), |out, work| {
            held.portfolio.hedges(market, out, work)
        })?,
    )
}

pub(crate) fn gammas(arguments: &Arguments<'_>) -> Outcome {
    let (held, solved) = held(arguments)?;
    let (market, quotes) = (&solved.market, solved.market.quote_count());
    let gammas =
        held.list(market, quotes * quotes, |out, work| held.portfolio.gammas(market, out, work))?;
    whole(Range::new(quotes, quotes, gammas.into_iter().map(Cell::from).collect()))
}

/// Each scenario is a column beside the market's rows.
pub(crate) fn scenarios(arguments: &Arguments<'_>) -> Outcome {
    let ((held, solved), given) = (held(arguments)?, arguments.get("shifts"));
    let (rows, columns) = given.range.shape();
    if rows != arguments.range("market").shape().0
        || rows
            < solved
                .read
                .rows
                .iter()
                .rposition(|kind| *kind == RowKind::Quote)
                .map_or(0, |last| last + 1)
    {
        return Err(Problem::unreadable(
            "give a row for each of the market's, and a column for each scenario",
        )
        .at(given.name));
    }
    let mut shifts = Vec::new();
    for column in 0..columns {
        for (row, _) in
            solved.read.rows.iter().enumerate().filter(|(_, kind)| **kind == RowKind::Quote)
        {
            shifts.push(given.read(row * columns + column, |entry| {
                if *entry.cell == Cell::Blank { Ok(0.0) } else { entry.number() }
            })?);
        }
    }
    let changes = held.list(&solved.market, columns, |out, work| {
        held.portfolio.scenarios(&solved.market, &shifts, out, work)
    })?;
    whole(Range::new(1, columns, changes.into_iter().map(Cell::from).collect()))
}

pub(crate) fn explain(arguments: &Arguments<'_>) -> Outcome {
    let (held, since) = held_on(arguments, MARKETS.solved(arguments.range("since"))?)?;
    let market = &solved(arguments)?.market;
    let (parts, _) = held.named(portfolio::explain(&held.portfolio, market, &since.market))?;
    labelled(portfolio::EXPLANATION, parts.map(Cell::from))
}

pub(crate) fn roll(arguments: &Arguments<'_>) -> Outcome {
    let (solved, day) = (solved(arguments)?, arguments.get("day").required(Entry::date)?);
    let text = solved.market.roll(day).map_err(|error| market::problem(error, "day"))?.to_string();
    whole(Range::column(text.lines()))
}

pub(crate) fn bond(arguments: &Arguments<'_>) -> Outcome {
    let (solved, quote) = (solved(arguments)?, arguments.get("quote"));
    let quote =
        quote.optional(|entry| entry.number().map(Ok).or_else(|_| entry.words().map(Err)))?;
    let bond = arguments.get("bond").required(|entry| {
        ask(entry, |bond| {
            let quote = quote.map(|number| number.or_else(|in_32nds| bond.parse_quote(in_32nds)));
            solved.market.bond(bond, quote.transpose()?)
        })
    })?;
    let figures = portfolio::figures(bond).map(Cell::from);
    labelled(portfolio::BOND, [bond.settlement.into()].into_iter().chain(figures))
}
