"""What the command shows: a market, or a curve from a table."""

import argparse
import datetime
import re
from typing import Any

from . import _core
from ._convert import date_of, serial, serial_or_years
from ._core import Error
from .curve import Curve
from .market import Market
from .table import Table
from .trades import Held

# A label, and its time in years.
Point = tuple[str, float]
# Any curve that the flag names, the file's heading, and each date with its rate.
Fixings = tuple[str, str, list[str]]


def curve_of_fixings(text: str, heading: str) -> str:
    """The curve that their heading names, or else the market's only one."""
    first_words = re.findall(r"^\s*([a-z]\w*)", text.lower(), re.MULTILINE)
    names = {word for word in first_words if not _core.has_heading(word)}
    fitting = names.intersection(re.findall(r"\w+", heading)) or names
    if len(fitting) != 1:
        raise Error(f"say whose the fixings are, as in --fixings {min(names, default='sofr')}=FILE")
    return str(fitting.pop())


def fixing_lines(text: str, fixings: list[Fixings]) -> str:
    """A file of fixings may run on past the market's day, as when it serves two days' sheets."""
    today = re.search(r"^\W*today\s+(\d{4}-\d\d-\d\d)", text, re.MULTILINE | re.IGNORECASE)
    added = ""
    for name, heading, lines in fixings:
        curve = name or curve_of_fixings(text, heading)
        known = [line for line in lines if today is None or line.split()[0] <= today[1]]
        added += "".join(f"\nfixing {curve} {line} # --fixings" for line in known)
    return added


class MarketSource:
    def __init__(self, text: str, flags: argparse.Namespace, fixings: list[Fixings]) -> None:
        is_from_table = flags.convention is not None
        self.market = solved(text + fixing_lines(text, fixings), is_from_table=is_from_table)
        # In a table, --curve has chosen the rows.
        chosen = None if is_from_table else flags.curve
        if flags.options and not is_from_table:
            names = [chosen] if chosen else self.market.curve_names
            for name in names:
                self.market = self.market.with_method(flags.options, name)
        names = [chosen.lower()] if chosen else self.market.curve_names
        self.curves = {name: self.market.curve(name) for name in names}
        self.day = self.curves[names[0]].reference

    def pillars(self, name: str) -> list[Point]:
        words = [(label.split(" ", 1), time) for label, time in self.market.pillar_times.items()]
        own = [(rest, time) for (curve, rest), time in words if curve.lower() == name]
        return sorted(own, key=lambda point: point[1])

    def time(self, name: str, text: str) -> float:
        return self.curves[name].time(text)

    def only_name(self, trade: Held | None) -> str:
        of_trade = trade.lower().partition(" ")[0] if isinstance(trade, str) else ""
        if len(self.curves) > 1 and of_trade not in self.curves:
            raise Error(f"choose the curve to compare with --curve: {', '.join(self.curves)}")
        return of_trade if of_trade in self.curves else next(iter(self.curves))

    def with_method(self, method: str, trade: Held | None) -> Curve:
        name = self.only_name(trade)
        return self.market.with_method(method, name).curve(name)

    def compare(self, methods: list[str], trade: Held | None) -> Table:
        return self.market.compare(methods, trade, self.only_name(trade))


def solved(text: str, *, is_from_table: bool) -> Market:
    """In a market made from a table, a line's comment is its place in the file."""
    try:
        return Market(text)
    except Error as error:
        if not is_from_table:
            raise
        places = [line.partition(" # ")[2] or "--as or --options" for line in text.splitlines()]
        raise Error(
            re.sub(r"\bline (\d+)", lambda found: places[int(found[1]) - 1], str(error))
        ) from None


class TableSource:
    """Its tenors are years, as a table of zero rates means them."""

    def __init__(self, found: Any, day: int | None, flags: argparse.Namespace) -> None:
        labels, self.times, self.values, self.options = found
        if flags.fixings or getattr(flags, "trade", None) or getattr(flags, "trades", None):
            raise Error(
                "--trade, --trades and --fixings need quotes: a market's text, or a table with --as"
            )
        self.points = list(zip(labels, self.times, strict=True))
        self.curves = {"": Curve(self.times, self.values, self.options)}
        self.day: datetime.date | None = None if day is None else date_of(day)

    def pillars(self, name: str) -> list[Point]:
        return self.points

    def time(self, name: str, text: str) -> float:
        found = serial_or_years(text, None)
        if isinstance(found, float):
            return found
        if self.day is None:
            raise Error("the file does not say what day it is for; give --date")
        if found < serial(self.day):
            raise Error(f"{date_of(found)} is before the reference date {self.day}")
        return (found - serial(self.day)) / 365

    def with_method(self, method: str, trade: Held | None) -> Curve:
        return Curve(self.times, self.values, _core.options_with_method(self.options, method))

    def compare(self, methods: list[str], trade: Held | None) -> Table:
        return self.curves[""].compare(methods)


Source = MarketSource | TableSource
