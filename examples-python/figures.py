"""Draws the manual's pictures from the library's output. `make figures` runs it."""

import ctypes
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from discount import DOUBLES, SIZE, WORDS, build, yc
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
OUT = Path(__file__).parents[1] / "docs" / "figures"
yc.yc_instantaneous_forward_batch.argtypes = [WORDS, DOUBLES, DOUBLES, SIZE]
yc.yc_present_value_risk.argtypes = [
    WORDS, DOUBLES, DOUBLES, SIZE, ctypes.c_uint32, DOUBLES, DOUBLES, SIZE, WORDS, SIZE,
]  # fmt: skip

TIMES = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30]
RATES = [4.02, 3.81, 3.66, 3.60, 3.63, 3.75, 3.95, 4.18, 4.73, 4.76]
PERCENT = " input=zero unit=percent"


def draw_forward(axes: Axes, method: str, times: ArrayLike, rates: ArrayLike, style: str) -> None:
    at = np.linspace(0, np.max(times) * 1.1, 4000)
    forwards = np.empty_like(at)
    yc.yc_instantaneous_forward_batch(build(times, rates, method + PERCENT), at, forwards, at.size)
    axes.plot(at, 100 * forwards, style, label=method, linewidth=1.5)
    axes.xaxis.remove_overlapping_locs = False
    axes.set_xticks(times, minor=True)
    axes.grid(which="minor", alpha=0.25)


def ladder(text: str, times: ArrayLike, values: ArrayLike, at: Array, amounts: Array) -> Array:
    """The change in value for a basis point on each pillar's zero rate."""
    curve, value, deltas = build(times, values, text), np.empty(1), np.empty(np.size(times))
    workspace = np.empty_like(curve)
    if yc.yc_present_value_risk(
        curve, at, amounts, at.size, 0, value, deltas, deltas.size, workspace, workspace.nbytes
    ):
        raise ValueError(text)
    return 1e-4 * deltas


def forwards() -> None:
    methods = ["step_forward", "linear on=zero", "cubic", "pchip", "monotone_convex"]
    methods += ["tension", "rational", "mixed", "akima", "kruger", "parabolic", "learned"]
    layout: list[Any] = [[*methods[row : row + 4], "hump"] for row in (0, 4, 8)]
    figure, panels = plt.subplot_mosaic(
        layout, figsize=(13, 6.4), width_ratios=[1, 1, 1, 1, 1.9], layout="constrained"
    )
    for method in methods:
        draw_forward(panels[method], method, TIMES, RATES, "C0")
        panels[method].set(title=method, ylim=(3.3, 6))
    hump = [0.5, 1, 2, 3, 5, 10], [1.0, 2.0, 4.5, 3.2, 2.1, 1.6]
    draw_forward(panels["hump"], "cubic", *hump, "C3")
    draw_forward(panels["hump"], "monotone_convex", *hump, "C0")
    draw_forward(panels["hump"], "learned", *hump, "C2")
    draw_forward(panels["hump"], "tension sigma=auto", *hump, "C1--")
    panels["hump"].axhline(0, color="black", linewidth=0.8)
    panels["hump"].set(title="a humped curve")
    panels["hump"].legend()
    figure.supxlabel("years (grey lines are pillars)")
    figure.supylabel("instantaneous forward, %")
    figure.savefig(OUT / "forwards.png", dpi=90)


def ladders() -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(13, 4.2), layout="constrained")
    years = np.arange(9.0)
    swap = 1e7 * (0.041 * (years > 0) + (years == 8) - (years == 0))
    methods = ["step_forward", "cubic", "pchip", "monotone_convex", "tension"]
    for position, method in enumerate(methods):
        deltas = ladder(method + PERCENT, TIMES[2:], RATES[2:], years, swap)
        left.bar(np.arange(8) + 0.17 * (position - 2), deltas, 0.17, label=method)
    left.set_xticks(range(8), [f"{time}Y" for time in TIMES[2:]])
    left.set(title="receiving 4.1% on 10 million for 8 years", ylabel="delta per bp")

    times, gaps = [1, 2, 3, 4, 5, 6], np.linspace(-3, 3, 1200)
    for method, colour in [("cubic", "C1"), ("monotone_convex", "C3")]:
        curves = [[3.0, 3.5, 4.0, 4.0 + gap / 100, 4.02, 4.5] for gap in gaps]
        text = f"{method} input=period_forward unit=percent"
        rows = [ladder(text, times, curve, np.array([3.5]), np.array([1e7])) for curve in curves]
        right.plot(gaps, [row[2] for row in rows], colour, label=method)
    right.set(title="10 million paid at 3.5 years: its delta to the 3Y pillar")
    right.set(xlabel="3Y-4Y forward less 2Y-3Y forward, bp", ylabel="delta per bp")
    for axes in (left, right):
        axes.legend()
    figure.savefig(OUT / "ladders.png", dpi=90)


forwards()
ladders()
