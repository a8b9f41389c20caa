"""Made-up Bunds, and QuantLib's Svensson fit to them.

As a program it prints, for the benchmark: each bond's maturity, coupon, price and weight; and then
the nanoseconds and the error of the fit under each of QuantLib's optimisers.
"""

import math
import sys
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import QuantLib as ql

TODAY, COUNT = ql.Date(15, 9, 2025), 58
OPTIMISERS: list[Callable[[], Any]] = [lambda: ql.Simplex(1.0), ql.LevenbergMarquardt]


@dataclass
class Bund:
    maturity: Any
    coupon: float
    price: float
    bond: Any

    def weight(self) -> float:
        terms = (ql.Actual365Fixed(), ql.Compounded, ql.Annual)
        price = ql.BondPrice(self.price, ql.BondPrice.Clean)
        rate = ql.BondFunctions.bondYield(self.bond, price, *terms, ql.Date(), 1e-13)
        return float(1 / ql.BondFunctions.duration(self.bond, rate, *terms, ql.Duration.Modified))


def bunds(seed: int) -> list[Bund]:
    """Yields lie about 1.5 bp from a curve that is not Svensson's. Some bonds share a maturity."""
    ql.Settings.instance().evaluationDate = TODAY
    random, made = np.random.default_rng(seed), []
    level, slope, dip = random.uniform([0.025, -0.025, -0.006], [0.045, 0.005, 0.006])
    for months in sorted(np.round(1 + 119 * np.linspace(0, 1, COUNT) ** 2.2).astype(int)):
        maturity = ql.Date(15, 11, 2025) + ql.Period(3 * int(months), ql.Months)
        years, coupon = (maturity - TODAY) / 365, round(random.uniform(0, 0.05), 3)
        rules = (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        issue = maturity - ql.Period(math.ceil(years) + 1, ql.Years)
        schedule = ql.Schedule(issue, maturity, ql.Period("1Y"), ql.TARGET(), *rules)
        day_count = ql.ActualActual(ql.ActualActual.ISMA)
        bond = ql.FixedRateBond(2, 100, schedule, [coupon], day_count, ql.Following)
        shape = slope / (1 + years / 5) + dip * math.sqrt(years) * math.exp(-years / 3)
        rate = level + shape + random.normal(0, 1.5e-4)
        price = round(bond.cleanPrice(rate, day_count, ql.Compounded, ql.Annual), 3)
        made.append(Bund(maturity, coupon, price, bond))
    return made


def fitter(bonds: list[Bund], optimiser: Callable[[], Any]) -> Callable[[], Any]:
    """The helpers are made once, so that only the fit is timed."""
    helpers = [ql.BondHelper(ql.QuoteHandle(ql.SimpleQuote(b.price)), b.bond) for b in bonds]

    def fit() -> Any:
        method = ql.SvenssonFitting(ql.Array(), optimiser())
        guess = ql.Array([0.03, -0.01, 0.0, 0.0, 0.5, 0.1])
        curve = ql.FittedBondDiscountCurve(
            TODAY, helpers, ql.Actual365Fixed(), method, 1e-10, 10000, guess
        )
        curve.discount(1.0)
        return curve

    return fit


def error(bonds: list[Bund], curve: Any) -> float:
    """The RMS of the price errors over the durations, per unit of face value."""
    errors = [(ql.BondFunctions.cleanPrice(b.bond, curve) - b.price) * b.weight() for b in bonds]
    return math.sqrt(np.mean(np.square(errors))) / 100


if __name__ == "__main__":
    market = bunds(int(sys.argv[1]))
    for bund in market:
        print(bund.maturity.serialNumber(), bund.coupon, bund.price, bund.weight())
    for fit in (fitter(market, optimiser) for optimiser in OPTIMISERS):
        print(1e9 * min(timeit.repeat(fit, number=1, repeat=5)), error(market, fit()))
