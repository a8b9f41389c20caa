//! Reading a curve's meetings and turns. Those that are past are left out.

use super::fault::Fault;
use super::index::time;
use super::line::Line;
use super::outline::Definition;
use super::parse::Kind;
use super::source::Source;
use crate::dates::Date;
use crate::error::{Error, check_limit, finite};
use crate::recipe::pillars::Turn;

pub(super) const MOST_TURNS: usize = 128;
const MOST_MEETINGS: usize = 1000;

/// Shows `visit` the times, in order and each once.
#[inline(never)]
pub(super) fn meetings(
    source: Source<'_>,
    today: Date,
    definition: &Definition,
    visit: &mut dyn FnMut(f64),
) -> Result<(), Error> {
    let mut found = heapless::Vec::<Date, MOST_MEETINGS>::new();
    definition.each(source, Kind::Meetings, &mut |_, line| {
        let Line::Meetings(_, dates) = line else { return Ok(()) };
        for date in dates.iter().filter(|date| **date > today) {
            let Err(place) = found.binary_search(date) else { continue };
            found
                .insert(place, *date)
                .or_else(|_| check_limit("meetings", MOST_MEETINGS + 1, MOST_MEETINGS))?;
        }
        Ok(())
    })?;
    found.iter().for_each(|date| visit(time(today, *date)));
    Ok(())
}

/// Shows `visit` the start, the end and the spike of each, in order.
#[inline(never)]
pub(super) fn turns(
    source: Source<'_>,
    today: Date,
    definition: &Definition,
    visit: &mut dyn FnMut([f64; 3]),
) -> Result<(), Error> {
    let mut found = heapless::Vec::<(Turn<Date>, usize), MOST_TURNS>::new();
    definition.each(source, Kind::Turn, &mut |place, line| {
        let Line::Turn(name, turn) = *line else { return Ok(()) };
        finite("the spike", turn.spike)?;
        if turn.end <= turn.start {
            return Err(Fault::TurnOrder.at(name));
        }
        if turn.end <= today {
            return Ok(());
        }
        let position = found.partition_point(|(other, _)| other.end <= turn.start);
        if let Some((_, line)) = found.get(position).filter(|(next, _)| next.start < turn.end) {
            return Err(Fault::TurnsOverlap.at(name).against(*line as f64));
        }
        found
            .insert(position, (turn, place.line))
            .or_else(|_| check_limit("turns", MOST_TURNS + 1, MOST_TURNS))
    })?;
    found.iter().for_each(|(turn, _)| {
        visit([time(today, turn.start.max(today)), time(today, turn.end), turn.spike])
    });
    Ok(())
}
