"""The `ycurve` command: from a file to a curve."""

import argparse
import contextlib
import datetime
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any

from . import _plots
from ._core import Error, is_market
from ._files import read_text
from ._flags import parser
from ._output import Output
from ._sources import MarketSource, Point, Source
from ._warnings import collected
from .files import blaming, read_trades, source_in, source_of
from .market import Market
from .table import Table, methods_or_usual, printable
from .trades import Held, Portfolio

FORMATS = {"years": ".4f", "discount": ".8f", "zero_rate": ".4%", "forward": ".4%"}


def points(source: Source, name: str, at: str | None) -> list[Point]:
    if at is None:
        return source.pillars(name)
    words = [word.strip() for word in at.split(";" if ";" in at else ",") if word.strip()]
    return [(word, source.time(name, word)) for word in words]


def rates(source: Source, at: str | None) -> Table:
    rows: list[Any] = []
    for name, curve in source.curves.items():
        with blaming("--at"):
            for label, time in points(source, name, at):
                queries = (
                    curve.discount(time),
                    curve.zero_rate(time),
                    curve.instantaneous_forward(time),
                )
                row = [f"{name} {label}".strip(), time, *queries]
                if isinstance(source, MarketSource):
                    row.append(source.market.today + datetime.timedelta(round(365 * time)))
                rows.append(row)
    dated = ["date"] if isinstance(source, MarketSource) else []
    return Table(["at", "years", "discount", "zero_rate", "forward", *dated], rows, formats=FORMATS)


def plot(source: Source, flags: argparse.Namespace, methods: list[str], held: Held | None) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise Error(_plots.NEEDS_MATPLOTLIB) from None
    if (
        flags.file != "-"
        and os.path.exists(flags.plot)
        and os.path.samefile(flags.file, flags.plot)
    ):
        raise Error("that is the file being read")
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    curves = {} if methods else dict(source.curves)
    for method in methods:
        # The comparison's notes say why any method is missing.
        with contextlib.suppress(Error):
            curves[method] = source.with_method(method, held)
    axes = _plots.draw(curves, figure.subplots(), flags.until, zeros=not methods)
    axes.set_title(f"{os.path.basename(flags.file)} {source.day or ''}".strip(), parse_math=False)
    try:
        figure.savefig(flags.plot, dpi=110)
    except ValueError as error:
        raise Error(str(error)) from None
    except OSError as error:
        error.filename = flags.plot
        raise


def methods_to_compare(flags: argparse.Namespace) -> list[str]:
    if flags.methods:
        return [method.strip() for method in flags.methods.split(";")]
    return methods_or_usual(None) if flags.compare else []


def trades_of(market: Market, flags: argparse.Namespace) -> str | Portfolio:
    """Every --trade and --trades, as one portfolio that is dealt on the market's day."""
    if len(flags.trade) == 1 and not (flags.trades or flags.currency or flags.since):
        return str(flags.trade[0])
    if len({os.path.realpath(file) for file in flags.trades}) < len(flags.trades):
        raise Error("--trades has one file twice")
    texts = {file: read_trades(file, date_order=flags.date_order) for file in flags.trades}
    texts |= {"--trade": "\n".join(flags.trade)} if flags.trade else {}
    # Each is prepared alone first, so that an error has its own file and line.
    for place, text in texts.items():
        with blaming(place):
            portfolio = market.portfolio(text, flags.currency)
            if len(portfolio) == 0:
                raise Error("it has no trades")
    if len(texts) > 1:
        portfolio = market.portfolio("\n".join(texts.values()), flags.currency)
    return portfolio


def earlier_market(flags: argparse.Namespace) -> tuple[Market, list[str]]:
    """The flags for a table apply to both files, but for the day. The file may also be a text."""
    with blaming(flags.since):
        text = read_text(flags.since, flags.sheet, needs_sheet=False)
    own = vars(flags) | {"date": flags.since_date}
    if is_market(text):
        own |= dict.fromkeys(["convention", "column", "unit"])
    try:
        source, notes = source_in(text, flags.since, argparse.Namespace(**own))
    except Error as error:
        raise Error(re.sub(r"--date(?!-)", "--since-date", str(error))) from None
    assert isinstance(source, MarketSource), "a table with no --as is refused, given trades"
    return source.market, [f"in {flags.since}, {note}" for note in notes]


def value_trades(market: Market, flags: argparse.Namespace, output: Output) -> Held:
    """Adds their value, their ladder and any P&L to the output, and returns them."""
    earlier, notes = earlier_market(flags) if flags.since else (None, [])
    output.notes += notes
    if earlier is not None and earlier.today == market.today:
        output.notes.append(f"both markets are of {market.today}, so no time has passed")
    if earlier is not None and earlier.today > market.today:
        raise Error(f"--since is of {earlier.today}, which is after {market.today}")
    held = trades_of(earlier or market, flags)
    output.trade_count = 1 if isinstance(held, str) else len(held)
    with blaming(", ".join([*flags.trades, *(["--trade"] if flags.trade else [])])):
        output.value = market.value(held)
        output.tables["ladder"] = market.ladder(held)
    if earlier is not None:
        with blaming("--since"):
            output.tables["explanation"] = market.explain(held, earlier).table()
    return held


def work_out(flags: argparse.Namespace) -> Output:
    if flags.since_date and not flags.since:
        raise Error("--since-date needs --since")
    source, notes = source_of(flags.file, flags)
    output = Output(source.day, source.curves, notes, {"curve": rates(source, flags.at)})
    held = None
    if isinstance(source, MarketSource) and (flags.trade or flags.trades):
        held = value_trades(source.market, flags, output)
    elif flags.since:
        raise Error("--since needs --trade or --trades")
    methods = methods_to_compare(flags)
    if methods:
        output.tables["comparison"] = source.compare(methods, held)
    if flags.plot:
        with blaming("--plot"):
            plot(source, flags, methods, held)
    return output


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 after one sentence on what was wrong. Bad flags exit with 2."""
    flags = parser().parse_args(arguments)
    if flags.file is None and sys.stdin.isatty():
        parser().error("give a file")
    flags.file = flags.file or "-"
    # A label from a file may have letters that the terminal's encoding lacks.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    # Python would wait for a long call to return, and then print a traceback.
    if arguments is None and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    place = flags.file
    try:
        with collected() as warnings:
            output = work_out(flags)
        output.warnings, place = warnings, "standard output"
        if flags.json:
            output.print_json()
        elif flags.csv:
            output.print_csv()
        else:
            output.print_text()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Error as error:
        print(f"ycurve: {printable(str(error))}", file=sys.stderr)
        return 1
    except OSError as error:
        print(
            f"ycurve: {printable(str(error.filename or place))}: {error.strerror}",
            file=sys.stderr,
        )
        return 1
    return 0
