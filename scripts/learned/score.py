"""Prints the out-of-sample table: python -m scripts.learned.score LIBRARY FILE...

Each inner pillar of each held-out curve is hidden in turn. A market's score is the RMS error in
the hidden zero rates, over that of the classical method which does best on that market.
"""

import ctypes
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import model, train
from .data import HELD_OUT_MARKETS, USUAL_TENORS, Array, Curve, read

SPLINES = ["linear", "cubic", "cubic ends=not_a_knot", "cubic filter=hyman", "pchip", "tension"]
SPLINES += [
    "akima",
    "kruger",
    "parabolic",
    "cubic left=origin",
    "cubic ends=not_a_knot left=origin",
]
CLASSICAL = [f"{method}{on}" for method in SPLINES for on in ("", " on=zero")]
CLASSICAL += [
    "monotone_convex",
    "monotone_convex collar=off",
    "rational",
    "smith_wilson ufr=0.035 alpha=0.15",
]
SHOWN = ["learned", "linear control", "cubic ends=not_a_knot", "monotone_convex"]
LAST_EARLY_YEAR = 2021
# The times and rates that are left; and the hidden pillar's position, time and rate.
Trial = tuple[Array, Array, int, float, float]


class Library:
    def __init__(self, path: str) -> None:
        self.yc = ctypes.CDLL(path)
        self.yc.yc_zero_rate.restype = self.yc.yc_instantaneous_forward.restype = ctypes.c_double
        self.curve, self.options = (ctypes.c_uint64 * 4096)(), (ctypes.c_uint64 * 64)()

    def use(self, method: str) -> None:
        if self.yc.yc_options_parse(f"{method} input=zero".encode(), self.options, None):
            raise ValueError(method)

    def build(self, times: Array, rates: Array) -> bool:
        size, count = ctypes.c_size_t(ctypes.sizeof(self.curve)), ctypes.c_size_t(len(times))
        return not self.yc.yc_curve_init(
            self.curve, size, times.tobytes(), rates.tobytes(), count, self.options, None
        )

    def zero_rate(self, times: Array, rates: Array, at: float) -> float:
        return (
            float(self.yc.yc_zero_rate(self.curve, ctypes.c_double(at)))
            if self.build(times, rates)
            else np.inf
        )

    def roughness(self, method: str, curves: list[Curve]) -> float:
        """The total distance that the forward moves, up and down, between the pillars."""
        self.use(method)
        total = 0.0
        for curve in curves:
            self.build(curve.times, curve.rates)
            at = np.linspace(curve.times[:-1], curve.times[1:] - 1e-9, 24).T.ravel()
            total += np.abs(
                np.diff(
                    [self.yc.yc_instantaneous_forward(self.curve, ctypes.c_double(t)) for t in at]
                )
            ).sum()
        return total


def hidden_pillars(curves: list[Curve]) -> Iterator[Trial]:
    for curve in curves:
        for k in range(1, len(curve.times) - 1):
            yield (
                np.delete(curve.times, k),
                np.delete(curve.rates, k),
                k,
                curve.times[k],
                curve.rates[k],
            )


def in_numpy(weights: model.Weights, trials: list[Trial]) -> Array:
    windows = np.array(
        [model.window(np.append(0, t), np.append(0, t * z), k) for t, z, k, *_ in trials]
    )
    at = np.array([trial[3] for trial in trials])
    cases = model.cases(windows, at)
    return np.array(
        (windows[:, 1, 3] + model.rise(model.bernstein(np, weights, cases), cases)) / at
    )


def scores(library: Library, models: dict[str, model.Weights], curves: list[Curve]) -> list[float]:
    """`models` stand in for the library's methods of those names."""
    trials, found = list(hidden_pillars(curves)), {}
    for method in ["learned", *CLASSICAL]:
        library.use(method)
        found[method] = np.array([library.zero_rate(t, z, time) for t, z, _, time, _ in trials])
    found |= {name: in_numpy(weights, trials) for name, weights in models.items()}
    wanted = np.array([trial[4] for trial in trials])
    rms = {
        method: float(np.sqrt(np.mean((rates - wanted) ** 2))) for method, rates in found.items()
    }
    return [rms[method] / min(rms[classical] for classical in CLASSICAL) for method in SHOWN]


def by_market(library: Library, models: dict[str, model.Weights], curves: list[Curve]) -> Array:
    """A row for each market: its number of curves, and its scores."""
    markets = sorted({curve.market for curve in curves})
    groups = [[curve for curve in curves if curve.market == market] for market in markets]
    return np.array([[len(group), *scores(library, models, group)] for group in groups])


def print_row(title: str, rows: Array) -> None:
    counts, results = rows[:, 0], rows[:, 1:]
    figures = [*np.exp(np.log(results).mean(0)), results[:, 0].max()]
    cells = [title, str(len(rows)), f"{counts.sum():.0f}", *(f"{x:.3f}" for x in figures)]
    print(f"| {' | '.join(cells)} |")


def main(library: Library, curves: list[Curve]) -> None:
    quoted = [c.on(USUAL_TENORS) if c.market in ("ECB", "gilts") else c for c in curves]
    held_out = [c for c in quoted if c.market in HELD_OUT_MARKETS - {"gilts"}]
    later = [c for c in quoted if c.market not in HELD_OUT_MARKETS and c.year > LAST_EARLY_YEAR]
    control = {"linear control": train.fit(train.for_training(curves), linear=True)}
    early = train.for_training(curves, LAST_EARLY_YEAR)
    early_models = {"learned": train.fit(early), "linear control": train.fit(early, linear=True)}

    print(f"| | Markets | Curves | {' | '.join(SHOWN)} | Worst market |\n|---|" + "--:|" * 7)
    groups = {
        "EIOPA markets held out": by_market(library, control, held_out),
        "Gilts": by_market(library, control, [c for c in quoted if c.market == "gilts"]),
        "Later years": by_market(library, early_models, later),
    }
    for title, rows in groups.items():
        print_row(title, rows)
    print_row("All", np.vstack(list(groups.values())))
    roughness = library.roughness("learned", held_out) / library.roughness(
        "monotone_convex", held_out
    )
    print(f"\nHeld out, the forward moves {roughness:.2f} times as far as monotone_convex's.")


if __name__ == "__main__":
    main(Library(sys.argv[1]), list(read([Path(name) for name in sys.argv[2:]])))
