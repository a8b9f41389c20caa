//! A market's lines, from text or typed. With no heap to keep them in, each pass reads those that it needs.

use super::line::{Line, Term};
use super::parse::{Kind, Unread};
use super::scan;
use crate::error::Error;
use crate::words::Cut;
use core::fmt::{self, Write};

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Text(&'a str),
    Lines(&'a [Line<'a>]),
}

/// Where a line is: its number from 1, and how many quotes come before it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) line: usize,
    pub(super) quote: usize,
}

/// A line whose heading and name are known.
pub(super) struct Entry<'a> {
    pub(super) kind: Kind,
    pub(super) name: &'a str,
    pub(super) place: Place,
    body: Body<'a>,
}

enum Body<'a> {
    Text(Unread<'a>),
    Typed(&'a Line<'a>),
}

impl Entry<'_> {
    pub(super) fn read(
        self,
        visit: &mut dyn FnMut(&Line<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self.body {
            Body::Text(unread) => unread.read(visit),
            Body::Typed(line) => visit(line),
        }
    }
}

impl<'a> Source<'a> {
    /// Shows each line to `visit`, and puts any error down to it.
    pub(super) fn each(
        self,
        visit: &mut dyn FnMut(Entry<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut quotes = 0;
        let mut show = |index: usize, (kind, name): (Kind, &'a str), body: Body<'a>| {
            let place = Place { line: index + 1, quote: quotes };
            quotes += usize::from(kind == Kind::Quote);
            visit(Entry { kind, name, place, body }).map_err(|error| error.on_line(place.line))
        };
        match self {
            Source::Text(text) => scan::lines(text).enumerate().try_for_each(|(index, line)| {
                let Some(unread) = Unread::new(line) else { return Ok(()) };
                show(index, (unread.kind, unread.name), Body::Text(unread))
            }),
            Source::Lines(lines) => lines
                .iter()
                .enumerate()
                .try_for_each(|(index, line)| show(index, heading(line), Body::Typed(line))),
        }
    }

    /// Reads the lines of one kind that name a curve.
    pub(super) fn each_of(
        self,
        kind: Kind,
        name: &str,
        visit: &mut dyn FnMut(Place, &Line<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.each(&mut |entry| {
            let (place, wanted) =
                (entry.place, entry.kind == kind && entry.name.eq_ignore_ascii_case(name));
            if wanted { entry.read(&mut |line| visit(place, line)) } else { Ok(()) }
        })
    }

    /// Writes as much of the text as fits, and returns its whole length. That is 0 if it has none.
    pub(super) fn write_text(self, out: &mut [u8]) -> usize {
        let mut writer = Cut { buffer: out, length: 0 };
        let has_periods = |line: &Line<'_>| matches!(line, Line::Quote(contract, _) if matches!(contract.term, Term::Periods(_)));
        // `Cut` never fails.
        let _: fmt::Result = match self {
            Source::Text(text) => writer.write_str(text),
            Source::Lines(lines) if lines.iter().any(has_periods) => Ok(()),
            Source::Lines(lines) => lines.iter().try_for_each(|line| writeln!(writer, "{line}")),
        };
        writer.length
    }
}

fn heading<'a>(line: &Line<'a>) -> (Kind, &'a str) {
    match *line {
        Line::Today(_) => (Kind::Today, ""),
        Line::Quote(contract, _) => (Kind::Quote, contract.curve),
        Line::Curve(curve) => (Kind::Curve, curve.name),
        Line::Fixing(name, ..) => (Kind::Fixing, name),
        Line::Meetings(name, _) => (Kind::Meetings, name),
        Line::Turn(name, _) => (Kind::Turn, name),
        Line::Holidays(name, _) => (Kind::Holidays, name),
    }
}
