//! Storing a surveyed market: each quote becomes sums over the distinct times at which curves are read.

use super::events;
use super::index::{Fixings, Index};
use super::layout::{Equation, Extent, Header, PartsMut, Term};
use super::line::{Contract, Line};
use super::outline::{Definition, find_curve};
use super::parse::Kind;
use super::survey::Survey;
use super::unfold::{Shape, unfold};
use crate::curve::layout::take_mut;
use crate::dates::{Calendar, Date};
use crate::error::{Error, ErrorKind};
use crate::fitted;
use crate::fitted::prepare::Described;
use crate::solver::flow::{Emit, Flow, NO_CURVE};
use crate::storage::{Span, keep_distinct};
use bytemuck::Zeroable;

/// What a stored market has for turning an instrument into flows.
#[derive(Clone, Copy)]
pub(super) struct Indices<'a> {
    pub(super) today: Date,
    pub(super) definitions: &'a [Definition],
    pub(super) extents: &'a [Extent],
    pub(super) calendars: &'a [Calendar],
    pub(super) fixings: &'a [f64],
}

impl<'a> Indices<'a> {
    pub(super) fn find(&self, name: &str) -> Result<Index<'a>, Error> {
        let number = find_curve(self.definitions, name)?;
        Ok(Index {
            today: self.today,
            number: number as u32,
            definition: &self.definitions[number],
            calendar: &self.calendars[number],
            fixings: Fixings::Rates(&self.fixings[self.extents[number].fixings.range()]),
        })
    }

    pub(super) fn unfold(&self, contract: &Contract<'_>, emit: Emit<'_>) -> Result<Shape, Error> {
        let other = contract.basis.map(|name| self.find(name)).transpose()?;
        unfold(contract, self.find(contract.curve)?, other, emit)
    }

    /// Fowler, Noll and Vo's hash, a word at a time, of all that flows depend on.
    fn identity(&self) -> u64 {
        let mut hash = self.today.serial() as u64;
        let mut add = |words: &[u64]| {
            hash = words.iter().fold(hash, |hash, word| {
                (hash.rotate_left(23) ^ word).wrapping_mul(0x0100_0000_01b3)
            });
        };
        for definition in self.definitions {
            add(bytemuck::cast_slice(&[definition.without_method()]));
        }
        add(bytemuck::cast_slice(self.calendars));
        add(bytemuck::cast_slice(self.fixings));
        hash
    }
}

impl Survey<'_> {
    /// Writes all but the solution, in storage of just the right size.
    pub(super) fn store<'s>(&self, storage: &'s mut [u64]) -> Result<PartsMut<'s>, Error> {
        let short = || Error::new(ErrorKind::ShortBuffer, "market");
        storage.fill(0);
        let header = Header {
            words: storage.len() as u32,
            today: self.today.serial(),
            counts: self.counts,
            ..Header::zeroed()
        };
        take_mut(&mut &mut *storage, 1).ok_or_else(short)?.fill(header);
        let mut parts = PartsMut::take(storage).ok_or_else(short)?;
        parts.definitions.copy_from_slice(self.definitions);
        parts.extents.copy_from_slice(&self.extents[..self.definitions.len()]);
        self.source.write_text(bytemuck::cast_slice_mut(parts.text));
        for number in 0..self.definitions.len() {
            self.store_history_and_events(number, &mut parts)?;
        }
        self.store_quotes(&mut parts)?;
        number_reads(&mut parts);
        for (number, definition) in self.definitions.iter().enumerate() {
            self.store_fit(number, &mut parts)
                .map_err(|error| error.on_line(definition.line as usize))?;
        }
        Ok(parts)
    }

    #[inline(never)]
    fn store_fit(&self, number: usize, parts: &mut PartsMut<'_>) -> Result<(), Error> {
        let (Some(counts), extent) = (self.fits[number], &self.extents[number]) else {
            return Ok(());
        };
        let (equations, terms) = (&parts.equations[extent.pillars.range()], &*parts.terms);
        let describe = |index: usize, emit: Emit<'_>| {
            let Equation { quoting, time, legs, kind, weight, .. } = equations[index];
            for mut term in legs {
                while term != 0 {
                    emit(terms[term as usize].flow);
                    term = terms[term as usize].previous;
                }
            }
            Described {
                kind: kind as u32,
                quoting,
                maturity: time,
                weight: (weight >= 0.0).then_some(weight),
            }
        };
        let options = self.definitions[number].fit_options(self.source)?;
        fitted::prepare::store(
            &mut parts.fits[extent.fit.range()],
            counts,
            &options,
            number as u32,
            &describe,
        )
        .map(drop)
    }

    fn store_history_and_events(
        &self,
        number: usize,
        parts: &mut PartsMut<'_>,
    ) -> Result<(), Error> {
        let (definition, extent) = (&self.definitions[number], &self.extents[number]);
        self.history(number).write_calendar(&mut parts.calendars[number])?;
        self.history(number).write_rates(0, &mut parts.fixings[extent.fixings.range()])?;
        let mut slots = parts.meetings[extent.meetings.range()].iter_mut();
        events::meetings(self.source, self.today, definition, &mut |time| {
            slots.next().into_iter().for_each(|slot| *slot = time)
        })?;
        let mut slots = parts.turns[extent.turns.range()].iter_mut();
        events::turns(self.source, self.today, definition, &mut |turn| {
            slots.next().into_iter().for_each(|slot| *slot = turn)
        })
    }

    fn store_quotes(&self, parts: &mut PartsMut<'_>) -> Result<(), Error> {
        let PartsMut { definitions, extents, calendars, fixings, .. } = parts;
        let indices = Indices { today: self.today, definitions, extents, calendars, fixings };
        let mut terms = Terms { all: parts.terms, used: 1 };
        for (number, definition) in self.definitions.iter().enumerate() {
            let equations = &mut parts.equations[self.extents[number].pillars.range()];
            let mut next = 0;
            definition.each(self.source, Kind::Quote, &mut |place, line| {
                let Line::Quote(contract, quote) = line else { return Ok(()) };
                let (mut legs, mut first_read) = ([0; 3], f64::MAX);
                let shape = indices.unfold(contract, &mut |flow| {
                    legs[leg_of(&flow)] = terms.after(legs[leg_of(&flow)], flow);
                    let own_reads =
                        flow.reads().into_iter().filter(|(curve, _)| *curve as usize == number);
                    first_read = own_reads.fold(first_read, |first, (_, time)| first.min(time));
                })?;
                equations[next] = Equation {
                    quoting: shape.quoting,
                    time: shape.pillar,
                    first_quote: *quote,
                    first_read,
                    legs,
                    curve: number as u32,
                    position: place.quote as u32,
                    line: place.line as u32,
                    kind: contract.kind().into(),
                    weight: contract.weight.unwrap_or(-1.0),
                };
                next += 1;
                Ok(())
            })?;
            equations.sort_unstable_by_key(|equation| (equation.time.to_bits(), equation.position));
        }
        (parts.header.terms, parts.header.identity) = (terms.used as u64, indices.identity());
        for (pillar, equation) in parts.equations.iter().enumerate() {
            (parts.times[pillar], parts.quotes[pillar]) = (equation.time, equation.first_quote);
        }
        Ok(())
    }
}

/// A swap's legs are summed apart, so that each can share its start with that of a shorter swap.
fn leg_of(flow: &Flow) -> usize {
    usize::from(flow.growth <= 0.0) + usize::from(flow.growth < 0.0)
}

struct Terms<'a> {
    all: &'a mut [Term],
    used: usize,
}

impl Terms<'_> {
    /// The term in which a flow follows another term. It is added if no leg has it yet.
    fn after(&mut self, previous: u32, flow: Flow) -> u32 {
        let first = self.all[previous as usize].first_follower;
        let mut follower = first;
        while follower != 0 && self.all[follower as usize].flow != flow {
            follower = self.all[follower as usize].next_sibling;
        }
        if follower != 0 {
            return follower;
        }
        let added = self.used;
        self.all[added] = Term { flow, previous, next_sibling: first, ..Term::zeroed() };
        self.all[previous as usize].first_follower = added as u32;
        self.used += 1;
        added as u32
    }
}

/// Lists each curve's distinct times, in order, and points the terms at them.
fn number_reads(parts: &mut PartsMut<'_>) {
    let (terms, mut used) = (&mut parts.terms[1..parts.header.terms as usize], 1);
    for (number, extent) in parts.extents.iter_mut().enumerate() {
        let all = terms.iter().flat_map(|term| term.flow.reads());
        let times = all.filter(|(curve, _)| *curve == number as u32).map(|(_, time)| time);
        let count = write_distinct(times, &mut parts.read_times[used..]);
        extent.reads = Span { start: used as u32, count: count as u32 };
        used += count;
    }
    for term in terms {
        term.reads = term.flow.reads().map(|(curve, time)| {
            if curve == NO_CURVE {
                return 0;
            }
            let reads = parts.extents[curve as usize].reads;
            reads.start
                + parts.read_times[reads.range()].partition_point(|earlier| *earlier < time) as u32
        });
    }
    parts.read_values[0] = 1.0;
}

/// Returns how many there are.
fn write_distinct(times: impl Iterator<Item = f64>, out: &mut [f64]) -> usize {
    let count = times.zip(&mut *out).map(|(time, slot)| *slot = time + 0.0).count();
    keep_distinct(&mut out[..count], 0.0).len()
}
