"""Historical zero curves, and which of them are held out of training."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

Array = NDArray[np.float64]
Row = dict[str, str]

HELD_OUT_MARKETS = {"AU", "CA", "IN", "JP", "MX", "PL", "SE", "TH", "UK", "ZA", "gilts"}
USUAL_TENORS = [0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30]


@dataclass
class Curve:
    market: str
    year: int
    times: Array
    rates: Array

    def on(self, tenors: Sequence[float]) -> "Curve":
        kept = np.isin(self.times, tenors)
        return Curve(self.market, self.year, self.times[kept], self.rates[kept])


def in_order(points: list[tuple[float, float]]) -> tuple[Array, Array]:
    times, percentages = np.array(sorted(points)).T
    return times, percentages / 100


def eiopa(row: Row) -> Curve:
    """Early rows name a currency, and later ones its country."""
    market = "UK" if row["curve"] == "GBP" else row["curve"][:2]
    times, rates = (np.array(row[key].split(), dtype=float) for key in ("years", "zero_bp"))
    return Curve(market, int(row["date"][:4]), times, rates / 1e4)


def ecb(row: Row) -> Curve:
    per_year = {"m": 12, "y": 1}
    points = [
        (int(key[4:-1]) / per_year[key[-1]], float(row[key])) for key in row if key[-1] in per_year
    ]
    return Curve("ECB", int(row["TIME_PERIOD"][:4]), *in_order(points))


def gilts(row: Row) -> Curve:
    points = [(float(key), float(cell)) for key, cell in row.items() if key != "date" and cell]
    return Curve("gilts", int(row["date"][:4]), *in_order(points))


def treasury(row: Row) -> Curve:
    """Zero rates from par yields. The 20-year is cheap for its own reasons, and is left out."""
    quoted = [
        (key.split(), cell) for key, cell in row.items() if key not in ("Date", "20 Yr") and cell
    ]
    times, yields = in_order(
        [(float(n) / (1 if unit == "Yr" else 12), float(y)) for (n, unit), y in quoted]
    )
    half_years, annuity, logs = np.arange(1, 2 * times[-1] + 1) / 2, 0.0, []
    for coupon in PchipInterpolator(times, yields)(half_years) / 2:
        discount = (1 - coupon * annuity) / (1 + coupon)
        annuity += discount
        logs.append(-np.log(discount))
    at_pillars = np.where(times < 0.5, np.log1p(yields * times), np.interp(times, half_years, logs))
    return Curve("Treasury", int(row["Date"][-4:]), times, at_pillars / times)


def read(paths: list[Path]) -> Iterator[Curve]:
    """Each file is known by its header. Of daily curves, one in five is taken."""
    for path in sorted(paths, key=lambda path: path.name):
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = [row for row in csv.DictReader(file) if any(list(row.values())[1:])]
        if "zero_bp" in rows[0]:
            yield from map(eiopa, rows)
        elif "ecb_1y" in rows[0]:
            yield from map(ecb, rows[::5])
        elif "10 Yr" in rows[0]:
            yield from map(treasury, rows[::5])
        elif "0.5" in rows[0]:
            yield from map(gilts, rows)
        else:
            raise SystemExit(f"{path} is not a Treasury, EIOPA, ECB or Bank of England file")
