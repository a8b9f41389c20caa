//! Reading a curve's meetings and turns. Those that are past are left out.

use super::fault::Fault;
use super::index::time;
use super::layout::Equation;
use super::line::Line;
use super::outline::Definition;
use super::parse::Kind;
use super::source::Source;
use crate::dates::Date;
use crate::error::{Error, check_limit, finite};
use crate::recipe::pillars::Turn;

pub(super) const MOST_TURNS: usize = 128;
pub(super) const MOST_MEETINGS: usize = 1000;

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

/// The meetings on which a curve's fit may jump, given its quotes in order.
///
/// The fit takes each pillar to speak of all the time before it, though its quote may start later. So it would
/// read a step that no quote covers from their rounding. Such a step is joined to its neighbour instead.
pub(super) fn fitted<'a>(
    meetings: &'a [f64],
    quotes: &'a [Equation],
) -> impl Iterator<Item = f64> + 'a {
    meetings.iter().copied().filter(move |meeting| !is_left_out(*meeting, meetings, quotes))
}

fn is_left_out(meeting: f64, meetings: &[f64], quotes: &[Equation]) -> bool {
    let (ended, later) = quotes.split_at(pillars_by(quotes, meeting));
    let next_start = later.iter().fold(f64::MAX, |first, quote| first.min(quote.first_read));
    let is_before_every_quote = ended.is_empty() && meeting <= next_start;
    if is_before_every_quote {
        return true;
    }
    // No quote covers the steps from this meeting to the last one before the next quote starts.
    let (passed, ahead) = meetings.split_at(meetings.partition_point(|time| *time <= next_start));
    match passed.last() {
        Some(gap_end) if *gap_end > meeting => has_spare_pillars(*gap_end, ahead, quotes),
        _ => false,
    }
}

/// Whether some run of the steps from `start` has more pillars than steps. With none to spare, the fit
/// bridges a gap before them with the least jumps.
fn has_spare_pillars(start: f64, step_ends: &[f64], quotes: &[Equation]) -> bool {
    let before = pillars_by(quotes, start);
    step_ends.iter().zip(1..).any(|(end, steps)| pillars_by(quotes, *end) - before > steps)
}

fn pillars_by(quotes: &[Equation], time: f64) -> usize {
    quotes.partition_point(|quote| quote.time <= time)
}
