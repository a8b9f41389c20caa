"""exp at 50 digits: the nearest double, and the remainder in units of its last place."""

import math
import random
from collections.abc import Iterator

import mpmath

from . import line


def lines() -> Iterator[str]:
    mpmath.mp.dps = 50
    draw = random.Random(1).uniform
    ranges = [(-0.35, 0.35), (-5, 5), (-708, 709), (-745.2, -708), (709, 709.78), (-1e-9, 1e-9)]
    points = [draw(low, high) for low, high in ranges for _ in range(40)]
    # The reduced argument is largest half way between multiples of ln 2.
    points += [(k + 0.5) * math.log(2) + draw(-1e-3, 1e-3) for k in range(-30, 30)]
    for x in [*points, 709.782712893384, -745.1332191019411, -708.3964185322641]:
        exact = mpmath.exp(x)
        nearest = float(exact)
        yield line("exp", [x, nearest, round(float((exact - nearest) / math.ulp(nearest)), 4)])
