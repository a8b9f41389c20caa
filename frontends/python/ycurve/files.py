"""Reading the files that the `ycurve` command reads."""

import argparse
import contextlib
import datetime
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from . import _core
from ._convert import Array, Day, date_of, word
from ._core import Error
from ._files import read_text
from ._sources import MarketSource, Source, TableSource
from ._warnings import warn
from .curve import Curve
from .market import Market

Path: TypeAlias = str | os.PathLike[str]
TABLE_FLAGS = ["date", "column", "convention", "curve", "unit", "date_order", "sheet", "fixings"]


@contextlib.contextmanager
def blaming(place: str) -> Iterator[None]:
    """Puts a file or a flag before an error's sentence."""
    try:
        yield
    except Error as error:
        error.args = (f"{'standard input' if place == '-' else place}: {error}",)
        raise


def flags_of(options: str = "", **given: object) -> argparse.Namespace:
    words = {key: word(value) for key, value in given.items() if value is not None}
    if words.get("date_order", "dmy") not in ("dmy", "mdy"):
        raise Error("date_order must be dmy or mdy")
    return argparse.Namespace(options=options, **(dict.fromkeys(TABLE_FLAGS) | words))


def source_of(path: str, flags: argparse.Namespace) -> tuple[Source, list[str]]:
    """What a file holds, and notes on how it was read."""
    with blaming(path):
        text = read_text(path, flags.sheet)
    return source_in(text, path, flags)


def source_in(text: str, path: str, flags: argparse.Namespace) -> tuple[Source, list[str]]:
    fixings = []
    for entry in flags.fixings or []:
        name, _, file = ("", "", entry) if os.path.exists(entry) else entry.rpartition("=")
        with blaming(file):
            heading, lines = _core.read_fixings(
                read_text(file), flags_of(date_order=flags.date_order)
            )
        fixings.append((name, heading, lines))
    with blaming(path):
        found, day, notes = _core.read_file(text, flags)
        if isinstance(found, str):
            return MarketSource(found, flags, fixings), notes
        return TableSource(found, day, flags), notes


def read_file(
    path: Path,
    options: str = "",
    *,
    convention: str | None = None,
    date: Day | None = None,
    column: str | int | None = None,
    curve: str | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    fixings: Path | Mapping[str, Path] | None = None,
) -> Market | Curve:
    """A `Market` from a market's text, or from a table of quotes of a `convention`; otherwise a
    `Curve`. The keywords are the command's flags, with `convention` for `--as`. `fixings` is a file
    of dates and rates, or a dict of such files by curve. What was assumed or left out is a warning.
    """
    flags = flags_of(
        options,
        convention=convention,
        date=date,
        column=column,
        curve=curve,
        unit=unit,
        date_order=date_order,
        sheet=sheet,
    )
    if isinstance(fixings, Mapping):
        flags.fixings = [f"{name}={os.fspath(file)}" for name, file in fixings.items()]
    elif fixings is not None:
        flags.fixings = [os.fspath(fixings)]
    source, notes = source_of(os.fspath(path), flags)
    warn(*notes)
    return source.market if isinstance(source, MarketSource) else source.curves[""]


def read_trades(
    path: Path, *, unit: str | None = None, date_order: str | None = None, sheet: str | None = None
) -> str:
    """A portfolio's text, for `Market.portfolio`, from a table of trades or from such a text."""
    with blaming(os.fspath(path)):
        text = read_text(os.fspath(path), sheet)
        return _core.read_trades(text, flags_of(unit=unit, date_order=date_order))


@dataclass(frozen=True)
class History:
    """`rates` has a row for each of `days`, and a column for each of `labels`, whose `times` are
    in years. The rates are decimals, and NaN is a missing quote.
    """

    days: list[datetime.date]
    labels: list[str]
    times: Array
    rates: Array


def read_history(
    path: Path, *, unit: str | None = None, date_order: str | None = None, sheet: str | None = None
) -> History:
    """Every day of a table that has one day a row, from the earliest."""
    with blaming(os.fspath(path)):
        text, flags = read_text(os.fspath(path), sheet), flags_of(unit=unit, date_order=date_order)
        days, pillars, rates, notes = _core.read_history(text, flags)
    warn(*notes)
    labels, times = [label for label, _ in pillars], np.array([time for _, time in pillars])
    return History([*map(date_of, days)], labels, times, np.reshape(rates, (len(days), -1)))
