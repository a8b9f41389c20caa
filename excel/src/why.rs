//! `YC.WHY`: works out which function the arguments are for, calls it, and returns its problem.

use crate::arguments::{self, Arguments};
use crate::catalogue::{self, FUNCTIONS, Function, Kind};
use crate::functions::Answer;
use crate::range::{Cell, Problem, Range};
use crate::table::is_words;
use crate::{calendar, instrument};
use ycurve::{ErrorKind, Options};

pub(crate) const NAME: &str = "YC.WHY";

pub(crate) fn explain(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (functions, ranges) = candidates(arguments.ranges);
    let verdict = |function: &&'static Function| {
        (function.name, function.call(ranges).1.map(|problem| problem.text))
    };
    let mut verdicts: Vec<_> = functions.iter().map(verdict).collect();
    verdicts.sort_by_key(|(_, problem)| problem.is_some());
    let words = |problem: &Option<String>| problem.clone().unwrap_or_else(|| "no error".to_owned());
    // Arguments such as two lists and a curve suit several functions. If those disagree, each is named.
    let sentence = match &verdicts[..] {
        [(_, first), rest @ ..] if rest.iter().all(|(_, other)| other == first) => words(first),
        _ => verdicts
            .iter()
            .map(|(name, problem)| format!("For {name}: {}.", words(problem)))
            .collect::<Vec<_>>()
            .join(" "),
    };
    Ok((sentence.as_str().into(), None))
}

/// The function that the first argument names, or else those that the arguments fit best.
fn candidates(ranges: &[Range]) -> (Vec<&'static Function>, &[Range]) {
    if let [first, rest @ ..] = ranges
        && let [Cell::Text(name)] = &first.cells[..]
        && let Some(function) = catalogue::find(name).filter(|function| function.name != NAME)
    {
        return (vec![function], rest);
    }
    let others = || {
        FUNCTIONS.iter().filter(|function| function.name != NAME && !function.parameters.is_empty())
    };
    let least = others().map(|function| misfit(function, ranges)).min();
    (others().filter(|function| Some(misfit(function, ranges)) == least).collect(), ranges)
}

/// A misspelt word counts for less than an argument of the wrong kind altogether.
fn misfit(function: &Function, ranges: &[Range]) -> usize {
    let at = |position: usize| {
        let kind = function.parameters.get(position).map(|parameter| parameter.kind);
        let cells = ranges.get(position).map_or(&[][..], |range| &range.cells);
        let (wrong, misspelt) = match (kind, cells) {
            (_, []) => (matches!(kind, Some(Kind::List | Kind::Instruments)), false),
            (None, _) => (true, false),
            (Some(Kind::Instruments), _) => (
                !cells.iter().all(|cell| is_words(cell) || *cell == Cell::Blank),
                !cells.iter().any(names_an_instrument),
            ),
            (Some(Kind::Other), _) => (false, false),
            (Some(Kind::List), [cell]) => {
                (is_words(cell) || arguments::day_count(cell).is_ok(), false)
            }
            (Some(Kind::List), _) => (cells.iter().any(names_an_instrument), false),
            (Some(Kind::Date), [cell]) => (is_words(cell), calendar::date(cell).is_err()),
            (Some(Kind::Options), [Cell::Text(text)]) => {
                let error = text.parse::<Options>().err();
                (false, error.is_some_and(|error| error.kind() == ErrorKind::UnknownMethod))
            }
            (Some(Kind::DayCount), [cell @ Cell::Text(_)]) => {
                (false, arguments::day_count(cell).is_err())
            }
            (Some(Kind::Compounding), [cell @ Cell::Text(_)]) => {
                (false, arguments::compounding(cell).is_err())
            }
            (Some(Kind::Basis), [cell @ Cell::Text(_)]) => (false, arguments::basis(cell).is_err()),
            _ => (true, false),
        };
        if wrong { 3 } else { usize::from(misspelt) }
    };
    (0..ranges.len().max(function.parameters.len())).map(at).sum()
}

fn names_an_instrument(cell: &Cell) -> bool {
    let first_word = arguments::words(cell).ok().and_then(|text| text.split_whitespace().next());
    first_word.is_some_and(|word| instrument::kind(word).is_ok())
}
