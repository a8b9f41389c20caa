"""Fitted curves: splines from SciPy, formulas from mpmath, and bonds from QuantLib."""

from collections.abc import Iterator
from typing import Any

import mpmath as mp
import numpy as np
from scipy.integrate import quad_vec
from scipy.interpolate import BSpline, make_lsq_spline

from . import bonds, line

AT = [0.01, 0.4, 1, 2, 3.7, 8, 12.5, 20]
EURO_YEARS = [*range(1, 13), 15, 20]
EURO_SWAPS = "1.745 2.081 2.112 2.139 2.169 2.196 2.221 2.253 2.285 2.320 2.364 2.372 2.391 2.262"


def splines() -> Iterator[str]:
    random = np.random.default_rng(17)
    times = np.append(np.sort(np.round(random.uniform(0.2, 4.4, 39) ** 2, 1) + 0.1), 20)
    rates = np.round(0.035 - 0.015 * np.exp(-times / 4) + random.normal(0, 3e-4, 40), 6)
    weights = np.round(random.uniform(0.5, 2, 40), 2)
    yield from (line("times", times), line("rates", rates), line("weights", weights))
    yield line("at", AT)
    knots = [0, 0, 0, 0, 2, 5, 10, 20, 20, 20, 20]
    # A heavy point at time 0 holds SciPy's spline to a discount factor of 1 there.
    points = (np.append(0, times), np.append(0, rates * times))
    yield line("plain", make_lsq_spline(*points, knots, w=np.append(1e9, weights / times))(AT))

    basis = BSpline(knots, np.eye(7)[:, 1:], 3)
    bends, _ = quad_vec(lambda t: np.outer(basis(t, 2), basis(t, 2)), 0, 20, points=[2, 5, 10])
    design = basis(times) * (weights / times)[:, None]
    solved = np.linalg.solve(design.T @ design + 0.5 * bends, design.T @ (weights * rates))
    yield line("penalised", basis(AT) @ solved)


def svensson() -> Iterator[str]:
    parameters = [0.0121, 0.0253, -0.31, 0.36, 1.8, 2.4]
    level, slope, hump, second_hump, first, second = map(mp.mpf, parameters)

    def log(t: Any) -> Any:
        one, two = (-tau * mp.expm1(-t / tau) for tau in (first, second))
        humps = hump * (one - t * mp.exp(-t / first)) + second_hump * (
            two - t * mp.exp(-t / second)
        )
        return level * t + slope * one + humps

    yield line("svensson", parameters)
    for t in map(mp.mpf, [1e-12, 1e-6, 1 / 365, 0.5, 2, 10, 30, 150, 1000]):
        yield line("formula", [t, mp.exp(-log(t)), log(t) / t, mp.diff(log, t)])


def eiopa() -> Iterator[str]:
    """The dense solve of EIOPA's technical documentation, on its euro swaps of 2022-08-31."""
    rates, w = [mp.mpf(rate) / 100 for rate in EURO_SWAPS.split()], mp.log(mp.mpf("1.0345"))
    alpha, years = mp.mpf("0.123101"), range(1, 21)

    def wilson(t: Any, u: Any) -> Any:
        heart = alpha * min(t, u) - mp.exp(-alpha * max(t, u)) * mp.sinh(alpha * min(t, u))
        return mp.exp(-w * (t + u)) * heart

    swaps = list(zip(EURO_YEARS, rates, strict=True))
    flows = mp.matrix([[rate * (u <= end) + (u == end) for u in years] for end, rate in swaps])
    kernel = mp.matrix([[wilson(t, u) for u in years] for t in years])
    shortfall = mp.ones(len(swaps), 1) - flows * mp.matrix([mp.exp(-w * u) for u in years])
    weights = flows.T * mp.lu_solve(flows * kernel * flows.T, shortfall)
    yield from (line("swap", swap) for swap in swaps)
    for t in [0.5, 1, 7, 13, 14, 17.5, 19, 20, 35, 60, 150]:
        yield line("eiopa", [t, mp.exp(-w * t) + sum(wilson(t, u) * weights[u - 1] for u in years)])


def lines() -> Iterator[str]:
    yield from splines()
    with mp.workdps(50):
        yield from [*svensson(), *eiopa()]
    for seed in range(3):
        bunds = bonds.bunds(seed)
        yield from (
            line("bund", [b.maturity.serialNumber(), b.coupon, b.price, b.weight()]) for b in bunds
        )
        fits = (bonds.fitter(bunds, optimiser)() for optimiser in bonds.OPTIMISERS)
        yield line("quantlib", [min(bonds.error(bunds, curve) for curve in fits)])
