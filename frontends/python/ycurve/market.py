"""Markets: from tenors and quotes to curves, values and hedges."""

from __future__ import annotations

import datetime
import operator
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _plots
from ._convert import Array, Day, Moments, date_of, floats, serial, with_keywords, word
from ._core import Error
from ._frames import naming_rows
from ._pickling import Recipe
from ._pillars import numbered
from ._sheet import Labelled, doubtful_fixings, sheet_text
from ._warnings import warn
from .curve import Curve
from .report import figures_of
from .table import Table, side_by_side
from .trades import (
    Bond,
    Explanation,
    Held,
    Portfolio,
    Trade,
    Trades,
    cash_flow_table,
    shift_rows,
    trades_text,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Market:
    """Curves that reprice a set of quotes, and follow them as they move.

    `quotes` is a market's text; or a dict or a pandas Series of decimals, prices or text such as
    "3.6%", by instrument; or a DataFrame. With `name`, the instruments may be tenors alone:

    >>> market = Market({"1Y": 0.036, "5Y": "3.3%"}, today="2025-09-15", name="sofr")
    >>> [*market.deltas("sofr 4Y", rate=0.035, notional=1e8)]
    ['sofr 1Y', 'sofr 5Y']

    The other arguments add the text's other lines. Each is a dict by curve; with `name`, it may
    be that curve's alone. `unit` is "percent" or "decimal", for quotes and fixings with no `%`.
    """

    def __init__(
        self,
        quotes: str | Labelled,
        *,
        today: Day | None = None,
        name: str | None = None,
        unit: str | None = None,
        options: Mapping[str, str] | str | None = None,
        meetings: Mapping[str, Iterable[Day]] | Iterable[Day] | None = None,
        holidays: Mapping[str, Iterable[Day]] | Iterable[Day] | None = None,
        turns: Mapping[str, Iterable[tuple[Day, Day, float]]]
        | Iterable[tuple[Day, Day, float]]
        | None = None,
        fixings: Mapping[str, Labelled] | Labelled | None = None,
    ) -> None:
        lines = {
            "options": options,
            "meetings": meetings,
            "holidays": holidays,
            "turns": turns,
            "fixings": fixings,
        }
        with naming_rows(quotes, "quotes"):
            self._text, self._skipped = sheet_text(quotes, today, name, unit, lines)
            self._native = _core.Market(self._text)
        self._labels = numbered(self._native.instruments())
        if unit is not None and fixings is not None:
            self._skipped += doubtful_fixings(self._text, self._short_rate)
        warn(*self.warnings)

    def _short_rate(self, name: str) -> float:
        """It is 0 for a name that has fixings and no quotes."""
        return self.curve(name).zero_rate(0) if name.lower() in self.curve_names else 0.0

    def update(self, quotes: Labelled | Moments) -> None:
        """Solves again: for all the quotes in order, or for some by instrument. They are decimals
        or prices; by instrument, they may be text such as "3.6%". A refusal changes nothing.
        """
        if not hasattr(quotes, "items"):
            return self._native.update(None, floats(quotes, "quotes"))
        given = dict(quotes.items())
        positions = [*map(self._position, given)]
        numbers = [
            self._native.parse_quote(position, one) if isinstance(one, str) else one
            for position, one in zip(positions, given.values(), strict=True)
        ]
        self._native.update(positions, floats(numbers, "quotes"))

    def _position(self, instrument: object) -> int:
        if instrument in self._labels:
            return self._labels.index(str(instrument))
        known = [label.lower() for label in self._labels]
        text = (
            " ".join(map(word, instrument)) if isinstance(instrument, tuple) else word(instrument)
        )
        names = self.curve_names
        for whole in [text, f"{names[0]} {text}"] if len(names) == 1 else [text]:
            if (label := _core.instrument_text(whole).lower()) in known:
                return known.index(label)
        raise Error(f"the market has no quote {instrument!r}; its first is {self._labels[0]!r}")

    def curve(self, name: str | None = None) -> Curve:
        """A curve as it stands, which no update changes. It is dated, on ACT/365F."""
        name, curve, quotes = self._native.curve(name)
        return Curve._of(curve, Recipe("Market._curve_at", self._text, quotes, name))

    @staticmethod
    def _curve_at(text: str, quotes: list[float], name: str) -> Curve:
        market = Market(text)
        if quotes != market._native.quotes():
            market.update(quotes)
        return market.curve(name)

    def _contract(self, text: str, keywords: Mapping[str, object]) -> str:
        """With one curve, an instrument may start at its tenor."""
        notional: Any = keywords.get("notional")
        if not isinstance(notional, str) and np.ndim(notional) == 1:
            keywords = {**keywords, "notional": "/".join(map(word, notional))}
        # A comment would swallow the keywords after it.
        whole = with_keywords(text.partition("#")[0] if isinstance(text, str) else text, keywords)
        if "#" in whole:
            raise Error("a keyword's value must not have a '#', which starts a comment")
        if whole[:1].isdigit() and len(self.curve_names) == 1:
            whole = f"{self.curve_names[0]} {whole}"
        return _core.instrument_text(whole)

    def quote(self, instrument: str, **keywords: object) -> float:
        """The par rate or the price of an instrument, such as "sofr 8Y" or "sofr 5Y start=5Y"."""
        return self._native.quote(self._contract(instrument, keywords))

    def trade(self, trade: str, **keywords: object) -> Trade:
        """Prepares a trade, to be valued on each tick."""
        text = self._contract(trade, keywords)
        return Trade(self._trade(text, {}), Recipe("Market.trade", self, text))

    def portfolio(
        self, trades: Trades, currency: str | None = None, *, unit: str | None = None
    ) -> Portfolio:
        """Fixes the dates of many trades, and nets their cash flows. `trades` is a list, a text
        with a trade on each line, or a DataFrame whose rates are in `unit`. Trades in several
        currencies need a `currency` to be valued in.
        """
        with naming_rows(trades, "trades"):
            native = _core.Portfolio(self._native, trades_text(trades, unit), currency)
        warn(native.warning(self._native))
        return Portfolio(native, self)

    def _trade(self, trade: str, keywords: Mapping[str, object]) -> _core.Trade:
        native, warning = self._native.trade(self._contract(trade, keywords))
        warn(warning)
        return native

    def _held(self, trade: Held, keywords: Mapping[str, object]) -> _core.Trade | _core.Portfolio:
        if not isinstance(trade, Trade | Portfolio):
            return self._trade(trade, keywords)
        if keywords:
            raise Error("a prepared trade takes no keywords")
        return trade._native

    def _netted(self, trades: Held) -> _core.Portfolio:
        """A trade is a portfolio of one."""
        if isinstance(trades, Portfolio):
            return trades._native
        if isinstance(trades, Trade):
            self.value(trades)
        return self.portfolio(trades)._native

    def value(self, trade: Held, **keywords: object) -> float:
        """The value of a trade such as "sofr 8Y rate=3.5% notional=1e8". Keywords add to it."""
        return self._held(trade, keywords).value(self._native)

    def values(self, portfolio: Held) -> Array:
        """Each trade's value, in the portfolio's currency."""
        return self._netted(portfolio).values(self._native)

    def cash_flows(self, trade: Held, **keywords: object) -> Table:
        """What a trade pays after today, with a row for each payment. An amount is positive if it
        is received, and the values add up to the trade's. For a portfolio, a last column has
        each trade's id, or else its position from 0.
        """
        if not isinstance(trade, Trade | Portfolio):
            return cash_flow_table(self._native.cash_flows(self._contract(trade, keywords)))
        # A prepared trade refuses keywords, and a market on which its dates would differ.
        self.value(trade, **keywords)
        if isinstance(trade, Trade):
            return cash_flow_table(self._native.cash_flows(trade._text))
        positions, flows = trade._native.cash_flows(self._native)
        ids = trade.ids
        return cash_flow_table(flows, [ids[position] or position for position in positions])

    def deltas(self, trade: Held, **keywords: object) -> dict[str, float]:
        """The derivative of a trade's value to each quote, per unit, through every curve."""
        return self._labelled(self._held(trade, keywords).deltas(self._native))

    def ladder(self, trade: Held, **keywords: object) -> Table:
        """Each quote, and the change in a trade's value for a tick of it: 1 bp on a rate, 0.01 on
        a price, one forward point, or 1% of a spot rate.
        """
        changes = self._changes(trade, keywords)
        rows: list[Any] = [[label, quote, changes[label]] for label, quote in self.quotes.items()]
        return Table(
            ["instrument", "quote", "per_bp"], rows, formats={"per_bp": ",.2f", "quote": ".8g"}
        )

    def _changes(self, trade: Held, keywords: Mapping[str, object]) -> dict[str, float]:
        deltas = self._held(trade, keywords).deltas(self._native)
        return self._labelled(map(operator.mul, deltas, self._native.tick_sizes()))

    def gammas(self, portfolio: Held) -> Array:
        """The matrix of second derivatives to the quotes. They are central differences of the
        analytic deltas, with a step of a tenth of a tick.
        """
        return np.reshape(self._netted(portfolio).gammas(self._native), (len(self._labels), -1))

    def hedges(self, portfolio: Held) -> dict[str, float]:
        """The notional of each quote, at its market rate, that cancels the deltas."""
        return self._labelled(self._netted(portfolio).hedges(self._native))

    def scenarios(self, portfolio: Held, shifts: ArrayLike, threads: int | None = None) -> Array:
        """The change in value when each row of `shifts` is added to the quotes, and the market is
        solved again. This market does not change. By default it uses every core.
        """
        rows = shift_rows(shifts, self._labels)
        return self._netted(portfolio).scenarios(self._native, rows, threads or os.cpu_count() or 1)

    def roll(self, day: Day) -> Market:
        """The market on a later day with the same quotes. The fixings in between are those that
        its curves imply, and what has ended is dropped.
        """
        return Market(self._native.roll(serial(day, self._native.today())))

    def explain(self, portfolio: Held, since: Market) -> Explanation:
        """The change in value since an earlier market, split into its causes."""
        if not isinstance(since, Market):
            raise Error("since must be a Market")
        parts, by_quote = since._netted(portfolio).explain(self._native, since._native)
        return Explanation(parts, self._labelled(by_quote))

    def bond(self, bond: str, quote: float | str | None = None, **keywords: object) -> Bond:
        """A bond's prices, yield, duration and z-spread, at a quote such as 99.5 or "99-16", or
        else at its curve's price.
        """
        settlement, figures = self._native.bond(self._contract(bond, keywords), quote)
        return Bond(date_of(settlement), *figures)

    def with_method(self, options: str, name: str | None = None) -> Market:
        """The market with other options for one curve, which keeps its conventions."""
        return Market(_core.market_with_method(self.text, self._native.curve(name)[0], options))

    def compare(
        self,
        methods: Iterable[str] | None = None,
        trade: Held | None = None,
        name: str | None = None,
    ) -> Table:
        """A curve's report under each method, with any trade's value and its `ladder`. "Ladder
        drift" is the most that a bucket changes when a quote moves 0.5 bp, as a share of them all.
        """
        name = self._native.curve(name)[0]

        def figures(method: str) -> dict[str, float]:
            market = self.with_method(method, name)
            if trade is None:
                return figures_of(market.curve(name))
            changes = {
                label: round(change, 9) + 0.0
                for label, change in market._changes(trade, {}).items()
            }
            drift = market._netted(trade).ladder_drift(market._native)
            value = {"Value": market.value(trade)}
            return figures_of(market.curve(name)) | value | changes | {"Ladder drift": drift}

        return side_by_side(methods, figures)

    def meeting_jumps(self, name: str | None = None) -> dict[datetime.date, float]:
        """The move in the continuous forward that is implied at each of a curve's meetings."""
        return {date_of(day): jump for day, jump in self._native.meeting_jumps(name)}

    def jacobian(self) -> Array:
        """The derivative of each pillar's zero rate, a row each, to each quote. Under `over=`,
        a row is for the spread's zero rate alone.
        """
        return np.reshape(self._native.jacobian(), (len(self._labels), -1))

    def plot(self, axes: Axes | None = None, until: float | None = None) -> Axes:
        """Draws each curve's zero rate and forward."""
        return _plots.draw({name: self.curve(name) for name in self.curve_names}, axes, until)

    def _labelled(self, values: Iterable[float]) -> dict[str, float]:
        return dict(zip(self._labels, values, strict=True))

    @property
    def today(self) -> datetime.date:
        """The reference date."""
        return date_of(self._native.today())

    @property
    def curve_names(self) -> list[str]:
        """In lower case."""
        return self._native.curve_names()

    @property
    def quotes(self) -> dict[str, float]:
        """The current quotes, as decimals or prices."""
        return self._labelled(self._native.quotes())

    @property
    def warnings(self) -> list[str]:
        """Sentences about what was asked for but probably not meant, as the market now stands.
        A clean sheet has none. Building a market also issues them, as `MarketWarning`s.
        """
        return self._skipped + self._native.warnings()

    @property
    def residuals(self) -> dict[str, float]:
        """Each implied quote less the market's."""
        return self._labelled(self._native.residuals())

    @property
    def pillar_times(self) -> dict[str, float]:
        """The time of each quote's pillar."""
        return self._labelled(self._native.pillar_times())

    @property
    def text(self) -> str:
        """The market's text, with its current quotes. Store this."""
        return self._native.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("Market", self.text).reduce()

    def __repr__(self) -> str:
        return f"<Market of {len(self._labels)} quotes on {', '.join(self.curve_names)}>"
