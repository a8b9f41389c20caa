"""Times NumPy and SciPy for the benchmark, on pillars given as DAYS:DISCOUNT arguments."""

import sys
import timeit
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]


def nanoseconds(log_discount: Callable[[Array], Array], at: Array) -> float:
    return 1e9 * min(timeit.repeat(lambda: np.exp(log_discount(at)), number=1, repeat=20)) / len(at)


days, discounts = np.array([word.split(":") for word in ["0:1", *sys.argv[1:]]], dtype=float).T
times, logs = days / 365, np.log(discounts)
scattered = np.random.default_rng(1).uniform(0, times[-1], 65536)
for fit in (lambda at: np.interp(at, times, logs), CubicSpline(times, logs, bc_type="natural")):
    print(nanoseconds(fit, scattered), nanoseconds(fit, np.sort(scattered)))
