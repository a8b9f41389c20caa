"""Bootstraps each day of a US Treasury par-yield file under each method: `make test-history`.

The file has a column for the day, and one of percentages for each tenor, headed like `3 Mo`.
Each quote is repriced here, from discount factors alone.
"""

import codecs
import csv
import ctypes as c
import math
import re
import sys
from pathlib import Path

REQUIRED = ["step_forward", "cubic", "monotone_convex", "mixed"]
OTHERS = [
    "linear on=zero", "linear on=discount", "linear on=forward", "cubic on=zero",
    "cubic on=discount", "cubic ends=not_a_knot", "cubic filter=hyman", "pchip", "pchip on=zero",
    "monotone_convex collar=off", "tension", "rational", "smith_wilson ufr=0.04 alpha=0.15",
]  # fmt: skip
TOLERANCE = 1e-12
PAR_BOND = 4

# The par yield at each maturity.
Quotes = dict[float, float]


class Instrument(c.Structure):
    """A `yc_instrument`, which `yc_instrument_make` fills in."""

    _fields_ = (("words", c.c_uint64 * 16),)


def maturity(heading: str) -> float | None:
    found = re.fullmatch(r"([\d.,]+)\s*(?:(m|mo|months?)|y|yr|years?)", heading.strip().lower())
    return float(found[1].replace(",", ".")) / (12 if found[2] else 1) if found else None


def read_rows(path: Path) -> list[list[str]]:
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = data.decode("utf-16" if wide else "utf-8-sig", errors="replace").splitlines()
    tables = [list(csv.reader(lines, delimiter=mark, skipinitialspace=True)) for mark in ",;\t|"]
    return max(tables, key=lambda rows: sum(bool(maturity(x)) for row in rows[:20] for x in row))


def read_days(path: Path) -> list[tuple[str, Quotes]]:
    """Each day that has a quote. Lines above the headings are passed over."""
    days: list[tuple[str, Quotes]] = []
    tenors: list[float | None] = []
    for number, row in enumerate(read_rows(path), 1):
        if any(map(maturity, row)):
            tenors = [maturity(heading) for heading in row]
            if len(set(filter(None, tenors))) < len(list(filter(None, tenors))):
                raise ValueError(f"line {number}: a tenor has two columns")
            continue
        if tenors and any(cell.strip() for cell in row[len(tenors) :]):
            raise ValueError(f"line {number} has more cells than there are headings")
        quotes: Quotes = {}
        for tenor, cell in zip(tenors, row, strict=False):
            if tenor and cell.strip().upper() not in ("", "N/A", "#N/A", "NA", "ND"):
                try:
                    text = cell.strip().removesuffix("%").replace(",", ".").replace("\u2212", "-")
                    quotes[tenor] = float(text) / 100
                except ValueError:
                    raise ValueError(f"line {number}: {cell!r} is not a yield") from None
        if quotes:
            days.append((f"line {number} ({row[0]})", quotes))
    if not days:
        raise ValueError("no day has a yield under a heading such as '3 Mo' or '10 Yr'")
    return days


class Bootstrap:
    def __init__(self, library: str, method: str) -> None:
        yc = self.yc = c.CDLL(library)
        yc.yc_instrument_make.argtypes = [c.c_uint32, c.c_double, c.c_double, c.c_uint32]
        yc.yc_instrument_make.restype = Instrument
        yc.yc_discount.argtypes, yc.yc_discount.restype = [c.c_void_p, c.c_double], c.c_double
        self.curve, self.workspace = (c.c_uint64 * 4096)(), (c.c_uint64 * 32768)()
        self.options, self.error = (c.c_uint64 * 20)(), (c.c_uint64 * 8)()
        self.check(yc.yc_options_parse(method.encode(), self.options, self.error))

    def check(self, status: int) -> None:
        if status:
            message = c.create_string_buffer(320)
            self.yc.yc_error_message(self.error, message, c.c_size_t(len(message)))
            raise ArithmeticError(message.value.decode())

    def worst_error(self, quotes: Quotes) -> float:
        made = [self.yc.yc_instrument_make(PAR_BOND, *quote, 2) for quote in quotes.items()]
        status = self.yc.yc_curve_init_bootstrap(
            self.curve, c.c_size_t(c.sizeof(self.curve)), (Instrument * len(made))(*made),
            c.c_size_t(len(made)), None, self.options, self.workspace,
            c.c_size_t(c.sizeof(self.workspace)), self.error,
        )  # fmt: skip
        self.check(status)
        errors = [abs(self.par_yield(time) - quote) for time, quote in quotes.items()]
        if not all(error <= TOLERANCE for error in errors):
            raise ArithmeticError(f"the quotes reprice only to {max(errors):.1e}")
        return max(errors)

    def par_yield(self, time: float) -> float:
        """Coupons are half-yearly back from maturity. A bill has one, for its whole life."""
        payments = [time - 0.5 * k for k in range(math.ceil(2 * time))]
        discounts: list[float] = [self.yc.yc_discount(self.curve, paid) for paid in payments]
        annuity = sum(min(0.5, paid) * df for paid, df in zip(payments, discounts, strict=True))
        return (1 - discounts[0]) / annuity


def main(library: str, path: str) -> int:
    try:
        days = read_days(Path(path))
    except (OSError, ValueError, csv.Error) as error:
        sys.exit(f"{path}: {error}")
    failures, worst = dict.fromkeys(REQUIRED + OTHERS, 0), dict.fromkeys(REQUIRED + OTHERS, 0.0)
    for method in failures:
        bootstrap = Bootstrap(library, method)
        for day, quotes in days:
            try:
                worst[method] = max(worst[method], bootstrap.worst_error(quotes))
            except ArithmeticError as error:
                failures[method] += 1
                if failures[method] <= 3:
                    print(f"{method}, {day}: {error}")
        print(f"{method:34} {failures[method]:5} failures, worst error {worst[method]:.1e}")
    required = sum(failures[method] for method in REQUIRED)
    print(
        f"{len(days)} days, {sum(failures.values())} failures ({required} under the main methods),"
        f" worst error {max(worst.values()):.1e}"
    )
    return int(required > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
