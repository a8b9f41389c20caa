"""B-spline bases, values and knot insertion from SciPy."""

from collections.abc import Iterator

import numpy as np
from scipy.interpolate import BSpline

from . import line

KNOTS = [
    (0, [0, 0.5, 2, 7]),
    (1, [0, 0, 0.25, 1, 1, 4, 9, 9]),
    (2, [-1, -0.5, 0, 0.3, 1, 1, 4, 9, 12, 20]),
    (3, [0, 0, 0, 0, 0.1, 1, 1, 2.5, 4, 4, 4, 9, 9, 9, 9]),
]


def lines() -> Iterator[str]:
    for degree, knots in KNOTS:
        count = len(knots) - degree - 1
        coefficients = np.round(np.sin(np.arange(count) * 1.3) + 0.2 * np.arange(count), 3)
        yield line("spline", [degree])
        yield line("knots", knots)
        yield line("coefficients", coefficients)
        basis = BSpline(knots, np.eye(count), degree)
        for time in [0, 0.07, 1, 3.3, knots[count]]:
            for derivative in range(degree + 1):
                yield line("basis", [time, derivative, *basis(time, derivative)])
        for time in [0.6, 5]:
            inserted = BSpline(knots, coefficients, degree).insert_knot(time)
            yield line("insert", [time, *inserted.c[: count + 1]])
