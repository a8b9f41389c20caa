"""From Python's dicts and lists to a market's text."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol

from . import _core
from ._convert import Day, word
from ._core import Error
from ._frames import is_frame, is_missing, rows_of


class Labelled(Protocol):
    """A dict, or a pandas Series."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


def quote_lines(quotes: Labelled, name: str | None, unit: str | None) -> tuple[str, list[str]]:
    """A key is an instrument, a tenor or a tuple of words. A missing quote is skipped, and has
    a warning.
    """
    rows = []
    for key, quote in quotes.items():
        words = [word(part) for part in (key if isinstance(key, tuple) else [key])]
        is_blank = quote is None or str(quote) == "<NA>"
        rows.append([*([name] if name else []), *words, "" if is_blank else word(quote)])
    text = _core.market_text(rows, unit)
    lines = enumerate(zip(text.split("\n"), rows, strict=False), 1)
    return text, [
        f"line {number}: '{' '.join(row[:-1])}' has no quote, and is skipped"
        for number, (line, row) in lines
        if not line
    ]


def other_rows(name: str | None, lines: Mapping[str, Any]) -> list[list[Any]]:
    """Each of `lines` is a dict by curve; with `name`, it may be that curve's alone."""

    def by_curve(what: str) -> Iterable[tuple[str, Any]]:
        given = lines[what]
        if isinstance(given, Mapping) and not (what == "fixings" and name and name not in given):
            return given.items()
        if given is not None and name is None:
            raise Error(f"give {what} as a dict by curve, or give name=")
        return [] if given is None else [(str(name), given)]

    rows: list[list[Any]] = [["curve", curve, text] for curve, text in by_curve("options")]
    for what in ["meetings", "holidays"]:
        rows += [[what, curve, day] for curve, days in by_curve(what) for day in days]
    rows += [["turn", curve, *turn] for curve, own in by_curve("turns") for turn in own]
    for curve, own in by_curve("fixings"):
        if is_frame(own) or not hasattr(own, "items"):
            raise Error(
                "fixings must be a dict or a Series by date; read_file takes a file of them"
            )
        rows += [["fixing", curve, day, rate] for day, rate in own.items() if not is_missing(rate)]
    return rows


def doubtful_fixings(text: str, short_rate: Callable[[str], float]) -> list[str]:
    """A warning for each curve whose latest fixing is a decimal that was taken for a percentage."""
    lines = sorted(re.findall(r"^fixing (\S+) (\S+) (\S+)%$", text, re.MULTILINE))
    latest = {curve: float(percent) for curve, _, percent in lines}
    return [
        f"the latest fixing of '{curve}' reads as {percent:g}%, since unit= applies to fixings too"
        for curve, percent in latest.items()
        if short_rate(curve) > 0.005 and 0.5 < percent / short_rate(curve) < 2
    ]


def sheet_text(
    quotes: str | Labelled,
    today: Day | None,
    name: str | None,
    unit: str | None,
    lines: Mapping[str, Any],
) -> tuple[str, list[str]]:
    """The text, and a warning for each quote that is skipped."""
    if isinstance(quotes, str):
        if unit is not None:
            raise Error("a market's text takes no unit=; write each rate with its %")
        text, skipped = quotes, list[str]()
    elif is_frame(quotes):
        text, skipped = _core.quotes_text(rows_of(quotes), name, unit)
    elif hasattr(quotes, "items"):
        text, skipped = quote_lines(quotes, name, unit)
    else:
        raise Error("quotes must be a market's text, a dict, or a pandas Series or DataFrame")
    rows = ([] if today is None else [["today", today]]) + other_rows(name, lines)
    if rows:
        others = _core.market_text([[*map(word, row)] for row in rows], unit)
        text = text.removesuffix("\n") + "\n" + others
    return text, skipped
