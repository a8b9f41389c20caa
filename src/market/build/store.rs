//! The third pass over a market, which writes all but its solution.

use super::check::Checked;
use super::gains::GainScratch;
use super::{crowding, events};
use crate::error::{Certain, Error, ErrorKind};
use crate::fitted;
use crate::fitted::prepare::Described;
use crate::flows::flow::{Emit, Flow, NO_CURVE};
use crate::flows::quoting::QuoteKind;
use crate::flows::table::{Followers, TableWriter};
use crate::market::model::dealing::Dealing;
use crate::market::model::layout::{
    Equation, MarketHeader, Prepared, PreparedMut, SolutionMut, SolverPartsMut,
};
use crate::market::resolve::resolver::{Purpose, Resolver};
use crate::market::text::line::Line;
use crate::market::text::read::{Heading, take_line};
use crate::market::text::source::{Place, Source};
use crate::market::timing::footprint::Standing;
use crate::math::non_empty::NonEmpty;
use crate::storage::Span;
use bytemuck::{Zeroable, bytes_of, cast_slice, cast_slice_mut};
use core::mem::{replace, take};

impl Checked<'_> {
    /// The storage has just the right size.
    #[inline(never)]
    pub(crate) fn store(&self, mut storage: &mut [u64]) -> Result<(), Error> {
        let (declared, curves) = (self.declared, self.declared.definitions.len());
        storage.fill(0);
        let header = MarketHeader {
            tag: 0,
            words: storage.len() as u32,
            today: declared.today.serial(),
            counts: self.counts,
            summands: 0,
            pillars: 0,
        };
        let short = || Error::new(ErrorKind::ShortBuffer, "market");
        let mut prepared = PreparedMut::take(&mut storage, &self.counts).ok_or_else(short)?;
        let mut solution = SolutionMut::take(&mut storage, &self.counts).ok_or_else(short)?;
        *prepared.header = header;
        prepared.definitions.copy_from_slice(&declared.definitions);
        prepared.extents.copy_from_slice(&self.extents[..curves]);
        declared.source.write_text(cast_slice_mut(prepared.text));
        for curve in 0..curves {
            self.store_history_and_events(curve, &mut prepared)?;
            prepared.extents[curve].fingerprint = fingerprint(&prepared.shared(), curve);
        }
        self.store_quotes(&mut prepared, &mut solution)?;
        (0..curves).for_each(|curve| mark_crowded(curve, &mut prepared));
        number_pillars(&mut prepared);
        self.list_quotes(&mut prepared);
        store_steps(
            &mut prepared,
            SolverPartsMut::take(&mut storage, &self.counts).ok_or_else(short)?,
        )?;
        (0..curves).try_for_each(|curve| {
            let line = declared.definitions[curve].line as usize;
            self.store_fit(curve, &prepared.shared(), solution.fits)
                .map_err(|error| error.on_line(line))
        })
    }

    fn store_history_and_events(
        &self,
        curve: usize,
        prepared: &mut PreparedMut<'_>,
    ) -> Result<(), Error> {
        let (lines, extent) = (self.declared.lines_of(curve), &self.extents[curve]);
        prepared.closures[extent.closures.range()]
            .iter_mut()
            .try_for_each(|closures| lines.write_closures(closures))?;
        lines.write_rates(0, &mut prepared.fixings[extent.fixings.range()])?;
        let mut slots = prepared.meetings[extent.meetings.range()].iter_mut();
        events::meetings(&lines, &mut |date| {
            *slots.next().certain_or(&mut 0) = date.serial().into()
        })?;
        let mut slots = prepared.turns[extent.turns.range()].iter_mut();
        events::turns(&lines, &mut |turn| *slots.next().certain_or(&mut [0.0; 3]) = turn)
    }

    /// The solution's parts are scratch for this.
    fn store_quotes(
        &self,
        prepared: &mut PreparedMut<'_>,
        solution: &mut SolutionMut<'_>,
    ) -> Result<(), Error> {
        // The lists that are written here are taken out, so that the rest can be read meanwhile.
        let (mut stand_in, mut prepared) = (Equation::zeroed(), prepared.reborrow());
        let equations = replace(&mut prepared.equations, NonEmpty::from_mut(&mut stand_in));
        let listings = take(&mut prepared.listings);
        let (summands, read_times) = (take(&mut prepared.summands), take(&mut prepared.read_times));
        let (mut writer, followers) =
            (TableWriter::new(summands, read_times), cast_slice_mut(solution.sums));
        let so_far = prepared.shared();
        let mut spots = (0..equations.len()).rev();
        for (curve, extent) in so_far.extents.iter().enumerate() {
            let mut pillars = extent.pillars.range();
            self.declared.lines_of(curve).each(Heading::Quote, &mut |source, line| {
                let Line::Quote(contract, quote) = line else { return Ok(()) };
                let equation = so_far.with_resolver(
                    contract,
                    Purpose::QuoteLine,
                    Dealing::on(so_far.today()),
                    |resolver| {
                        so_far.equation(resolver, *quote, source.place, &mut writer, followers)
                    },
                )?;
                let slot =
                    if equation.kind == QuoteKind::SPOT { spots.next() } else { pillars.next() };
                equations[slot.certain()] = equation;
                listings[source.place.quote as usize].offset = source.place.offset;
                Ok(())
            })?;
            sort_by_time(&mut equations[extent.pillars.range()]);
        }
        prepared.header.summands = writer.count();
        writer.finish(0, 0.0, prepared.read_spans, solution.discounts);
        solution.sums[0] = Default::default();
        Ok(())
    }

    /// Notes each quote's pillar. Typed lines have their place in the text only now that it is written.
    fn list_quotes(&self, prepared: &mut PreparedMut<'_>) {
        for (pillar, equation) in prepared.equations.iter().enumerate() {
            prepared.times[pillar] = equation.time;
            prepared.listings[equation.position as usize].pillar = pillar as u32;
        }
        let Source::Lines(_) = self.declared.source else { return };
        let text =
            core::str::from_utf8(&cast_slice(prepared.text)[..self.counts.text as usize]).certain();
        let (mut rest, mut line) = (text, 1);
        for listing in prepared.listings.iter_mut() {
            while line < prepared.equations[listing.pillar as usize].line
                && take_line(&mut rest).is_some()
            {
                line += 1;
            }
            listing.offset = (text.len() - rest.len()) as u32;
        }
    }

    #[inline(never)]
    fn store_fit(
        &self,
        curve: usize,
        prepared: &Prepared<'_>,
        fits: &mut [u64],
    ) -> Result<(), Error> {
        let (Some(counts), extent) = (self.fits[curve], &self.extents[curve]) else {
            return Ok(());
        };
        let (equations, table) = (&prepared.equations[extent.pillars.range()], prepared.table());
        let describe = |index: usize, emit: Emit<'_>| {
            let Equation { quoting, time, last, kind, weight, .. } = equations[index];
            table.chain(last).for_each(|(_, summand)| emit(table.flow(summand)));
            Described {
                kind: kind.of_target(),
                quoting,
                maturity: time,
                weight: (weight >= 0.0).then_some(weight),
            }
        };
        let options = self.declared.lines_of(curve).fit_options()?;
        fitted::prepare::store(
            &mut fits[extent.fit.range()],
            counts,
            &options,
            curve as u32,
            &describe,
        )
        .map(drop)
    }
}

impl Prepared<'_> {
    /// Adds a quote's flows to the table.
    fn equation(
        &self,
        resolver: &Resolver<'_>,
        quote: f64,
        place: Place,
        writer: &mut TableWriter<'_>,
        followers: &mut [Followers],
    ) -> Result<Equation, Error> {
        let (contract, curve, dollar_leg) =
            (resolver.contract, resolver.own.number, resolver.dollar_leg());
        let (mut last, mut dollars, mut projects) = (0, 0, false);
        let mut timed = self.timing().contract(resolver, &mut |flow| {
            let chain = if Some(flow.discount) == dollar_leg { &mut dollars } else { &mut last };
            *chain = writer.share(*chain, flow, followers);
            projects |= flow.projection == curve;
        })?;
        if let Some(dollar_curve) = dollar_leg {
            let spot = resolver.time_of_spot()?;
            dollars = writer.append(dollars, Flow::at(spot, dollar_curve).with_accrual(1.0));
            writer.append(0, Flow::at(spot, curve).with_cash(1.0));
        }
        if !projects && timed.footprint.category.is_future() {
            timed.footprint.standing = Standing::FIXED;
        }
        timed.quoting.unit *= timed.conversion.stretch(quote);
        Ok(Equation {
            quoting: timed.quoting,
            conversion: timed.conversion,
            time: timed.pillar,
            first_quote: quote,
            weight: contract.weight.unwrap_or(-1.0),
            kind: contract.quote_kind(resolver.own.definition.index.is_pair()),
            last,
            curve,
            position: place.quote,
            line: place.line,
            date: timed.pillar_date.map_or(0, |date| date.serial()),
            footprint: timed.footprint,
            dollars,
        })
    }
}

fn sort_by_time(quotes: &mut [Equation]) {
    quotes.sort_unstable_by_key(|quote| (quote.time.to_bits(), quote.position));
}

/// A fitted curve takes crowded quotes as they are.
fn mark_crowded(curve: usize, prepared: &mut PreparedMut<'_>) {
    let (definition, pillars) =
        (&prepared.definitions[curve], prepared.extents[curve].pillars.range());
    if definition.is_fitted() {
        return;
    }
    let live = prepared.equations[pillars.clone()].iter().filter(|quote| !quote.is_left_out());
    let end_of_steps = prepared.shared().end_of_steps(curve, live).unwrap_or(0.0);
    crowding::mark(
        &mut prepared.equations[pillars.clone()],
        end_of_steps,
        definition.drops_crowded(),
    );
    sort_by_time(&mut prepared.equations[pillars]);
}

/// Moves the quotes that are left out to the end, and closes up the curves' pillars.
fn number_pillars(prepared: &mut PreparedMut<'_>) {
    let mut pillars = 0;
    for next in 0..prepared.equations.len() {
        if prepared.equations[next].is_left_out() {
            continue;
        }
        prepared.equations.swap(pillars, next);
        pillars += 1;
    }
    prepared.header.pillars = pillars as u32;
    prepared.extents.iter_mut().for_each(|extent| extent.pillars = Span::zeroed());
    let mut used = 0;
    for own in prepared.equations[..pillars].chunk_by(|one, next| one.curve == next.curve) {
        prepared.extents[own[0].curve as usize].pillars = Span::after(&mut used, own.len() as u32);
    }
}

/// The solver's parts are scratch for this.
fn store_steps(prepared: &mut PreparedMut<'_>, solver: SolverPartsMut<'_>) -> Result<(), Error> {
    let words = take(&mut prepared.steps);
    let mut scratch =
        GainScratch { matrices: [solver.inverse, solver.kept_inverse], vectors: solver.scratch };
    for curve in 0..prepared.extents.len() {
        let own = &mut words[prepared.extents[curve].steps.range()];
        if own.is_empty() {
            continue;
        }
        let stored = prepared.shared().store_steps(curve, own, &mut scratch);
        match stored.map_err(|error| error.on_line(prepared.definitions[curve].line as usize))? {
            Some(counts) => prepared.extents[curve].misses.count = counts.quotes,
            None => {
                (prepared.extents[curve].steps.count, prepared.extents[curve].misses.count) = (0, 0)
            }
        }
    }
    prepared.steps = words;
    Ok(())
}

/// A hash of today, and of a curve's name, conventions, discounting, holidays and fixings.
fn fingerprint(prepared: &Prepared<'_>, curve: usize) -> u64 {
    let (definition, extent) = (&prepared.definitions[curve], &prepared.extents[curve]);
    debug_assert!(definition.discount != NO_CURVE);
    let parts: [&[u8]; 7] = [
        bytes_of(&prepared.header.today),
        &definition.name,
        bytes_of(&definition.index),
        bytes_of(&definition.convention),
        &prepared.definitions[definition.discount as usize].name,
        cast_slice(&prepared.closures[extent.closures.range()]),
        cast_slice(&prepared.fixings[extent.fixings.range()]),
    ];
    // Fowler, Noll and Vo's, four bytes at a time and with a rotation, so that high bits reach low ones.
    let mix = |hash: u64, word: u32| {
        (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x0100_0000_01b3)
    };
    parts.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, part| {
        let words = part.as_chunks().0.iter().map(|bytes| u32::from_le_bytes(*bytes));
        words.fold(mix(hash, part.len() as u32), mix)
    })
}
