"""The command's flags, and its help."""

import argparse
from typing import Any, NoReturn

from . import __version__
from .table import printable

ABOUT = """Prints the discount factors, zero rates and forwards of the curve in a file, and what a
check of it finds.

The file is a market's text, or a table: pillars down the page, or one day a row. It may be in
UTF-8, UTF-16 or a Windows code page, with commas, semicolons or tabs, or an .xlsx workbook; and up
to 128 MiB."""
EXAMPLES = """examples:
  ycurve sofr.txt --trade "sofr 8Y rate=3.5% notional=1e8"
  ycurve today.txt --trades book.csv --fixings sofr.csv --since yesterday.txt
  ycurve daily-treasury-rates.csv --as treasury --compare --plot curve.png
  ycurve zeros.csv --options "cubic input=zero unit=percent" --at 6M,7.5,2031-06-30

Rates are continuously compounded, on ACT/365F. In CSV and JSON they are decimals."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ycurve: {printable(message)}; see ycurve --help\n")


def parser() -> Parser:
    parser = Parser(
        "ycurve",
        description=ABOUT,
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="the file; with - or none, standard input"
    )
    parser.add_argument("--version", action="version", version=f"ycurve {__version__}")

    add = parser.add_argument_group("reading a table").add_argument
    add(
        "--as",
        dest="convention",
        metavar="NAME",
        help="the values are quotes of this convention, such as treasury or sofr; "
        "otherwise they are zero rates or discount factors",
    )
    add("--date", help="the day to take, or the day of a file that has none; by default the latest")
    add("--sheet", metavar="NAME", help="the sheet of an .xlsx workbook, if it has several")
    add("--column", metavar="NAME", help="the heading or the number of the column of values")
    add(
        "--unit",
        choices=["percent", "decimal"],
        help="of the rates, if the file leaves that unclear",
    )
    add(
        "--date-order", choices=["dmy", "mdy"], help="of its dates, if the file leaves that unclear"
    )

    add = parser.add_argument_group("what to show").add_argument
    add(
        "--options",
        default="",
        metavar="TEXT",
        help='a method and keys, such as "monotone_convex" or "cubic input=zero"',
    )
    add(
        "--at",
        metavar="LIST",
        help="tenors, years or dates, with commas between; by default the pillars",
    )
    add("--curve", metavar="NAME", help="one of a market's curves, or of a table's; by default all")
    many: dict[str, Any] = {"action": "append", "default": []}
    add("--trade", metavar="TEXT", help="a trade's value and hedge ladder; each one counts", **many)
    add("--trades", metavar="FILE", help="the same for a table of trades, or a text", **many)
    add("--currency", metavar="CCY", help="the one to value trades in, if they are in several")
    add("--since", metavar="FILE", help="an earlier market, from which to explain the trades' P&L")
    add("--since-date", metavar="DATE", help="as --date, for the file of --since")
    add(
        "--fixings",
        metavar="[NAME=]FILE",
        help="a table of dates and fixings, for the market's only curve or a named one; "
        "it serves --since too",
        **many,
    )
    add("--until", type=float, metavar="YEARS", help="where a plot ends")
    add(
        "--compare",
        action="store_true",
        help="the check, and any trade's ladder, under several methods",
    )
    add("--methods", metavar="LIST", help="the methods to compare, with semicolons between")
    add(
        "--plot",
        metavar="PICTURE",
        help="draw the curve, or the comparison, in a .png, .svg or .pdf file",
    )

    add = parser.add_argument_group("output").add_mutually_exclusive_group().add_argument
    add(
        "--csv",
        action="store_true",
        help="one table: the first there is of the comparison, the P&L, the ladder and the curve",
    )
    add("--json", action="store_true", help="everything, as one object")
    return parser
