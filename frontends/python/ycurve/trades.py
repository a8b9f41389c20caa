"""What a market prepares and returns: trades, portfolios, bonds' figures and P&L."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._convert import Array, as_array, date_of, doubles
from ._core import Error
from ._frames import is_frame, rows_of
from ._pickling import Recipe
from .table import Table

CASH_FLOW_FORMATS = {
    "notional": ",.2f",
    "accrual": ".6f",
    "rate": ".5%",
    "amount": ",.2f",
    "discount": ".8f",
    "value": ",.2f",
}
PARTS = ["cash", "total", "carry", "roll_down", "fixings", "delta", "gamma", "rest"]


class Trade:
    """A trade whose dates and fixings have been worked out once. `Market.trade` makes one."""

    def __init__(self, native: _core.Trade, recipe: Recipe) -> None:
        self._native, self._recipe, self._text = native, recipe, str(recipe.arguments[1])

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe.reduce()

    def __repr__(self) -> str:
        return f"<Trade {self._text!r}>"


class Portfolio:
    """Trades whose dates are fixed and whose cash flows are netted. `Market.portfolio` makes one.
    It can be valued on any market that has its curves, on the day that it was dealt or later.
    """

    def __init__(self, native: _core.Portfolio, market: object) -> None:
        self._native, self._market = native, market

    @property
    def text(self) -> str:
        """The day of dealing, and a trade on each line. Store this."""
        return self._native.text()

    @property
    def ids(self) -> list[str | None]:
        """Each trade's `id`, in the order of `Market.values`."""
        lines = [line.partition("#")[0] for line in re.split(r"[\r\n]", self.text)]
        found = [
            re.search(r"\sid\s*=\s*(\S+)", line, re.IGNORECASE) for line in lines if "=" in line
        ]
        return [match and match[1] for match in found]

    @property
    def currency(self) -> str | None:
        """That of its values, unless its curves have none."""
        return self._native.currency()

    def __len__(self) -> int:
        return len(self._native)

    def __sizeof__(self) -> int:
        return self._native.size()

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("Market.portfolio", self._market, self.text).reduce()

    def __repr__(self) -> str:
        return f"<Portfolio of {len(self):,} trades>"


Held: TypeAlias = str | Trade | Portfolio
Trades: TypeAlias = str | Trade | Portfolio | Iterable[str | Trade]


@dataclass(frozen=True)
class Bond:
    """A bond's figures for `settlement`. Prices are per 100, and rates are decimals."""

    settlement: datetime.date
    clean: float
    accrued: float
    dirty: float
    yield_to_maturity: float
    modified_duration: float
    convexity: float
    z_spread: float


class Explanation(dict[str, float]):
    """A change in value, by its parts. `total` is the sum of those after it, and includes `cash`.
    `by_quote` splits `delta` by instrument.
    """

    def __init__(self, parts: Iterable[float], by_quote: dict[str, float]) -> None:
        super().__init__(zip(PARTS, parts, strict=True))
        self.by_quote = by_quote

    def table(self) -> Table:
        """A row for each part."""
        rows: list[Any] = [[*item] for item in self.items()]
        return Table(["part", "amount"], rows, formats={"amount": ",.2f"})

    def __repr__(self) -> str:
        return repr(self.table())


def trades_text(trades: Trades, unit: str | None) -> str:
    if is_frame(trades):
        return _core.trades_text(rows_of(trades), unit)
    if unit is not None:
        raise Error("unit= is for a DataFrame; in text, write each rate with its %")
    if isinstance(trades, Portfolio):
        return trades.text
    if isinstance(trades, str):
        return trades
    if isinstance(trades, Trade):
        return trades._text
    if not isinstance(trades, Iterable):
        raise Error("trades must be a list, a text or a DataFrame")
    lines = [trade._text if isinstance(trade, Trade) else trade for trade in trades]
    # Each must give one value, or the rest would be out of step with the list.
    for number, line in enumerate(lines, 1):
        if not isinstance(line, str) or "\n" in line or "\r" in line or line.lstrip()[:1] in "#":
            raise Error(f"line {number}: {line!r:.60} is not one trade")
    return "\n".join(lines)


def shift_rows(shifts: Any, labels: Sequence[str]) -> Array:
    """The rows, end to end. A DataFrame's columns are instruments."""
    if is_frame(shifts):
        if sorted(map(str, shifts.columns)) != sorted(labels):
            raise Error(f"the columns of shifts must be the instruments, such as {labels[0]!r}")
        shifts = shifts[list(labels)]
    rows = np.atleast_2d(as_array(shifts))
    if rows.ndim != 2 or rows.shape[1] != len(labels):
        raise Error(f"shifts has the shape {rows.shape}, and needs {len(labels)} columns")
    return doubles(rows.ravel(), "shifts")


def cash_flow_table(flows: Iterable[Any], trades: Sequence[str | int] | None = None) -> Table:
    rows: list[Any] = [
        [leg, *map(date_of, days), currency, *numbers] for leg, days, currency, numbers in flows
    ]
    columns = ["leg", "start", "end", "payment", "currency", *CASH_FLOW_FORMATS]
    if trades is not None:
        columns.append("trade")
        rows = [[*row, trade] for row, trade in zip(rows, trades, strict=True)]
    return Table(columns, rows, formats=CASH_FLOW_FORMATS)
