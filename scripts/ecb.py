"""Fits Svensson's formula to each day of the ECB's AAA spot curves, and says how close it came.

Its argument is a CSV file with a date, and then columns such as ecb_3m and ecb_10y, in percent.
"""

import csv
import sys

import numpy as np
import ycurve

CLOSE_BP = 0.01


def worst_error_bp(day: dict[str, str]) -> float:
    rates = {name[4:]: float(rate) for name, rate in day.items() if name[-1] in "my" and rate}
    fit = ycurve.Fit([*rates], [*rates.values()], "svensson input=zero unit=percent")
    return 1e4 * float(np.abs(fit.residuals).max())


with open(sys.argv[1], encoding="utf-8") as file:
    errors = np.array([worst_error_bp(day) for day in csv.DictReader(file)])
close = np.count_nonzero(errors <= CLOSE_BP)
print(f"{close} of {len(errors)} days are within {CLOSE_BP} bp; the worst is {errors.max():.4f} bp")
