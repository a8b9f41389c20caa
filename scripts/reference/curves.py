"""Curves from SciPy and QuantLib, and from the defining equations solved densely at 50 digits."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import mpmath
import numpy as np
import QuantLib as ql
from numpy.typing import NDArray
from scipy.interpolate import (
    Akima1DInterpolator,
    CubicSpline,
    PchipInterpolator,
    make_interp_spline,
)
from scipy.linalg import null_space

from ..learned import model
from . import line

Array = NDArray[np.float64]
Function = Callable[[Any], Any]

# Times and continuous zero rates: a humped curve, one through zero, and the shortest splines.
CURVES = [
    ([0.02, 0.25, 1, 2, 3, 7, 12, 30], [0.051, 0.049, 0.043, 0.047, 0.0335, 0.036, 0.041, 0.033]),
    ([0.5, 1, 2.5, 3, 10, 20], [-0.006, -0.0065, -0.003, -0.0031, 0.004, 0.009]),
    ([1, 3, 4], [0.02, 0.03, 0.028]),
    ([2, 5], [0.02, 0.03]),
]
CLAMPED = "cubic ends=clamped left_slope=-0.01 right_slope=-0.002"
SCIPY: dict[str, Callable[[Array, Array], Any]] = {
    "linear": lambda t, y: make_interp_spline(t, y, k=1),
    "cubic": lambda t, y: CubicSpline(t, y, bc_type="natural"),
    "cubic ends=not_a_knot": CubicSpline,
    CLAMPED: lambda t, y: CubicSpline(t, y, bc_type=((1, -0.01), (1, -0.002))),
    "pchip": PchipInterpolator,
    "akima": Akima1DInterpolator,
}


def case(options: str, source: str, discount: Function, at: Array) -> Iterator[str]:
    yield f"curve {options} input=zero # {source}"
    yield line("discount", [x for time in at for x in (time, discount(float(time)))])


def inside(t: Array) -> Array:
    return np.round(t[:-1] + 0.37 * np.diff(t), 4)


def variable(on: str, t: Array, z: Array) -> Array:
    return {"log_discount": -z * t, "discount": np.exp(-z * t), "zero": z}[on]


def as_discount(on: str, f: Function) -> Function:
    if on == "discount":
        return f
    return lambda x: mpmath.exp(float(f(x)) * (1 if on == "log_discount" else -x))


def tension(t: Array, y: Array, sigma: float) -> Function:
    """The natural spline as a line plus the Green's function of D^4 - sigma^2 D^2 at each node."""
    s, n = mpmath.mpf(sigma), len(t)

    def basis(x: float) -> list[Any]:
        gaps = [s * abs(mpmath.mpf(x) - node) for node in t]
        return [*(mpmath.exp(-u) + u for u in gaps), 1, x, *from_the_ends(x)]

    def from_the_ends(x: float) -> list[Any]:
        return [mpmath.exp(-s * abs(mpmath.mpf(x) - t[end])) for end in (0, -1)]

    def curvature(x: float) -> list[Any]:
        decays = [mpmath.exp(-s * abs(mpmath.mpf(x) - node)) for node in t]
        return [*decays, 0, 0, *from_the_ends(x)]

    unused = [[int(k == end) for k in range(n + 4)] for end in (0, n - 1)]
    rows = [*(basis(x) for x in t), curvature(t[0]), curvature(t[-1]), *unused]
    weights = mpmath.lu_solve(mpmath.matrix(rows), mpmath.matrix([*y, 0, 0, 0, 0]))
    return lambda x: mpmath.fdot(basis(x), weights)


def smith_wilson(t: Array, z: Array, ufr: float, alpha: float) -> Function:
    w, a = mpmath.log1p(ufr), mpmath.mpf(alpha)

    def wilson(x: float, u: float) -> Any:
        low, high = a * min(x, u), a * max(x, u)
        return mpmath.exp(-w * x - w * u) * (low - mpmath.exp(-high) * mpmath.sinh(low))

    gaps = [mpmath.exp(-r * mpmath.mpf(u)) - mpmath.exp(-w * u) for u, r in zip(t, z, strict=True)]
    zeta = mpmath.lu_solve(mpmath.matrix([[wilson(x, u) for u in t] for x in t]), gaps)
    return lambda x: mpmath.exp(-w * x) + mpmath.fdot([wilson(x, u) for u in t], zeta)


def mixed(t: Array, y: Array, cut: int, join: str, ends: str) -> Function:
    end = ends.replace("_", "-")
    step = (y[cut] - y[cut - 1]) / (t[cut] - t[cut - 1])
    first = 0 if join == "shared" else cut
    long = CubicSpline(t[first:], y[first:], bc_type=((1, step) if join == "smooth" else end, end))
    return lambda x: np.interp(x, t, y) if x < t[cut] else long(x)


def scipy_cases(t: Array, z: Array) -> Iterator[str]:
    for on in ("log_discount", "discount", "zero"):
        for method, fit in SCIPY.items():
            curve = as_discount(on, fit(t, variable(on, t, z)))
            yield from case(f"{method} on={on}", "SciPy", curve, inside(t))
    financial = as_discount("zero", CubicSpline(t, z, bc_type=("natural", (1, 0.0))))
    yield from case("cubic on=zero ends=financial", "SciPy", financial, inside(t))
    t0, z0 = np.append(0, t), np.append(z[0], z)
    for on in ("log_discount", "zero"):
        curve = as_discount(on, CubicSpline(t0, variable(on, t0, z0), bc_type="natural"))
        yield from case(f"cubic on={on} left=origin", "SciPy", curve, inside(t0))
    cut = int(np.argmin(abs(t - 3)))
    for join in ("smooth", "split", "shared") if 0 < cut < len(t) - 1 else ():
        for ends in ("natural", "not_a_knot"):
            curve = as_discount("log_discount", mixed(t, -z * t, cut, join, ends))
            yield from case(f"mixed join={join} ends={ends}", "SciPy", curve, inside(t))


def quantlib_cases(t: Array, z: Array) -> Iterator[str]:
    t0, y0 = np.append(0, t), np.append(0, z * t)
    for on in ("log_discount", "discount", "zero"):
        # QuantLib's interpolations borrow their arrays.
        x, y = ql.Array(list(t)), ql.Array(list(variable(on, t, z)))
        curve = as_discount(on, ql.MonotonicCubicNaturalSpline(x, y))
        yield from case(f"cubic filter=hyman on={on}", "QuantLib", curve, inside(t))
        for method, local in [("kruger", ql.KrugerCubic), ("parabolic", ql.Parabolic)]:
            yield from case(
                f"{method} on={on}", "QuantLib", as_discount(on, local(x, y)), inside(t)
            )
    x, y = ql.Array(list(t0)), ql.Array(list(np.exp(-y0)))
    for method, fit in [
        ("step_forward", ql.LogLinearInterpolation),
        ("cubic left=origin", ql.LogCubicNaturalSpline),
    ]:
        yield from case(method, "QuantLib", fit(x, y), inside(t0))
    forwards = ql.Array([0.0, *(np.diff(y0) / np.diff(t0))])
    convex = ql.ConvexMonotoneInterpolation(x, forwards, 0.0, 1.0, False)
    yield "curve monotone_convex collar=off input=zero # QuantLib"
    at = [a + share * (b - a) for a, b in pairwise(t0) for share in (0.0625, 0.5, 0.9375)]
    yield line("forward", [x for time in at for x in (time, convex(time))])


def dense_cases(t: Array, z: Array) -> Iterator[str]:
    near_the_ends = np.concatenate([inside(t), t[:-1] + 1e-4, t[1:] - 1e-4])
    for on, sigma in [("log_discount", 1e-5), ("log_discount", 0.45), ("zero", 2), ("zero", 5e3)]:
        curve = as_discount(on, tension(t, variable(on, t, z), sigma))
        yield from case(f"tension on={on} sigma={sigma}", "mpmath", curve, near_the_ends)
    at = np.concatenate([inside(np.append(0, t)), [45, 150]])
    for alpha in (0.1, 0.9):
        curve = smith_wilson(t, z, 0.033, alpha)
        yield from case(f"smith_wilson ufr=0.033 alpha={alpha}", "mpmath", curve, at)


def forward_cases(t: Array, f: Array) -> Iterator[str]:
    for method in ("cubic", "cubic ends=not_a_knot", CLAMPED, "pchip"):
        integral, at = SCIPY[method](t, f).antiderivative(), [*inside(t), t[-1]]
        yield f"curve {method} on=forward input=forward # SciPy"
        yield line(
            "discount", [x for time in at for x in (time, np.exp(-f[0] * t[0] - integral(time)))]
        )


def learned_case(t: Array, z: Array) -> Iterator[str]:
    """The model that was trained, with the weights that are committed."""
    t0, y0 = np.append(0, t), np.append(0, z * t)
    cases = model.cases(np.array([model.window(t0, y0, k) for k in range(len(t))]), inside(t0))
    logs = y0[:-1] + model.rise(model.bernstein(np, model.committed_weights(), cases), cases)
    yield "curve learned input=zero # NumPy"
    yield line("discount", np.column_stack([inside(t0), np.exp(-logs)]).ravel())


def lines() -> Iterator[str]:
    mpmath.mp.dps = 50
    for times, rates in CURVES:
        t, z = np.array(times, dtype=float), np.array(rates)
        yield line("times", t)
        yield line("values", z)
        for cases in (scipy_cases, quantlib_cases, dense_cases, forward_cases, learned_case):
            yield from cases(t, z)


def meeting_lines() -> Iterator[str]:
    """The level and jumps by dense least squares, then the least jumps among equal fits."""
    draw = np.random.default_rng(3)
    for pillars, count in [(1, 3), (3, 8), (6, 5), (6, 6), (12, 4), (9, 9), (12, 8), (7, 2)]:
        t = np.sort(draw.choice(np.arange(1, 25), pillars, replace=False)) / 12
        meetings = np.sort(draw.choice(np.arange(1, 50), count, replace=False)) / 24
        z = np.round(0.043 - 0.004 * t + draw.normal(0, 1e-4, pillars), 6)
        design = np.maximum(t[:, None] - np.append(0, meetings), 0) / t[:, None]
        best, free = np.linalg.lstsq(design, z, rcond=1e-12)[0], null_space(design, rcond=1e-12)
        if free.size:
            best -= free @ np.linalg.lstsq(free[1:], best[1:], rcond=None)[0]
        yield line("times", t)
        yield line("values", z)
        yield line("meetings", meetings)
        yield line("residuals", design @ best - z)
        yield line("steps", best)


def noisy_meeting_lines() -> Iterator[str]:
    """The level and jumps with a noise of 0.05 bp, by dense least squares on rounded rates."""
    draw = np.random.default_rng(4)
    for pillars, count in [(1, 3), (3, 8), (6, 6), (12, 4), (9, 9), (15, 8)]:
        t = np.sort(draw.choice(np.arange(1, 400), pillars, replace=False)) / 365
        meetings = np.sort(draw.choice(np.arange(1, 400), count, replace=False)) / 365
        design = np.maximum(t[:, None] - np.append(0, meetings), 0) / t[:, None]
        z = np.round(design @ np.append(0.04, draw.normal(0, 0.0025, count)), 5)
        stacked = np.vstack([design / 0.05e-4, np.eye(count + 1)[1:] / 0.0025])
        best = np.linalg.lstsq(stacked, np.append(z / 0.05e-4, np.zeros(count)))[0]
        yield line("times", t)
        yield line("values", z)
        yield line("meetings", meetings)
        yield line("steps", best)
