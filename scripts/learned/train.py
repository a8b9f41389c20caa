"""Trains the weights: python -m scripts.learned.train FILE..."""

import sys
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax

from . import model
from .data import HELD_OUT_MARKETS, USUAL_TENORS, Array, Curve, read
from .model import Cases, Weights

SEED, STEPS, BATCH = 0, 30_000, 1024
ROUGHNESS, DECAY = 0.0005, 0.005
# The loss is linear in misses past this share of a curve's usual one, so that it pays to be nearly
# exact where a curve is smooth.
SMALL_MISS = 0.05
# How often the second pillar is the hidden one, beyond its turn; and the first period is shocked.
SECOND_PILLAR, SHOCK = 0.1, 0.03
# Hidden pillars drawn from each curve. The sources then weigh about 4 to 1 to 1.
DRAWS = {"Treasury": 25, "ECB": 300}
USUAL_DRAWS = 120
# The ECB publishes a curve at every year, and markets quote fewer.
GRIDS = [
    USUAL_TENORS,
    USUAL_TENORS[2:],
    [*range(1, 11), 12, 15, 20],
    [0.25, 0.5, 0.75, *range(1, 31)],
]

HEAD = """//! The weights of the `learned` method, in 2048ths.
//!
//! Written by `scripts/learned/train.py`.
//!
//! Users' numbers depend on them, so they never change once released.
//!
//! Trained on the US Treasury's Daily Par Yield Curve Rates, the European Central Bank's
//! euro area yield curves, and EIOPA's risk-free interest rate term structures. None of them
//! endorses this method.
"""


def hide(curve: Curve, random: np.random.Generator) -> tuple[Array, float, float]:
    """Stretches, scales, shocks and thins a curve, and hides a pillar. Returns its case's nodes,
    its time and its `Y`.
    """
    if curve.market == "ECB":
        curve = curve.on(GRIDS[random.integers(len(GRIDS))])
    count = len(curve.times)
    times = np.append(0, curve.times) * (
        1 if random.random() < 0.5 else np.exp(random.uniform(-1.5, 1))
    )
    scale = 1 if random.random() < 0.5 else np.exp(random.uniform(-0.5, 1.2))
    logs = times * np.append(0, scale * curve.rates)
    hidden = 1 if random.random() < 0.04 else int(random.integers(2, count))
    if random.random() < SECOND_PILLAR:
        hidden = 2
    if random.random() < SHOCK and count > 3:
        first_forwards = (np.diff(logs) / np.diff(times))[:4]
        logs[1:] += times[1] * random.normal() * 2 * np.std(first_forwards)
    kept = random.random(count + 1) >= random.choice([0, 0, 0.15, 0.4])
    kept[[0, 1, 2, count] if hidden == 1 else [0, 1, count]] = True
    kept[hidden] = False
    return (
        model.window(times[kept], logs[kept], int(kept[:hidden].sum()) - 1),
        times[hidden],
        logs[hidden],
    )


def examples(curves: list[Curve]) -> tuple[Cases, Array, Array]:
    """The cases; the rise that each should give; and the usual error in that, for its curve."""
    random = np.random.default_rng(SEED)
    owners = np.repeat(
        np.arange(len(curves)), [DRAWS.get(curve.market, USUAL_DRAWS) for curve in curves]
    )
    drawn = (hide(curves[owner], random) for owner in owners)
    windows, at, logs = map(np.array, zip(*drawn, strict=True))
    cases, wanted = model.cases(windows, at), logs - windows[:, 1, 3]
    untrained = {"OUTPUTS": np.zeros((model.PLACES, model.SETTINGS, 2 * model.DIFFERENCES))}
    errors = (model.rise(model.bernstein(np, untrained, cases), cases) - wanted) / at
    noise = np.sqrt(np.bincount(owners, errors**2) / np.bincount(owners) + 1e-5**2)
    return cases, wanted, noise[owners] * at


def loss(weights: Weights, cases: Cases, wanted: Any, usual: Any) -> Any:
    b = model.bernstein(jnp, weights, cases)
    miss = (model.rise(b, cases) - wanted) / usual
    bends = (b[0] - 2 * b[1] + b[2]) ** 2 + (b[1] - 2 * b[2] + b[3]) ** 2
    roughness = bends / (cases.left.norm**2 + cases.right.norm**2)
    return jnp.mean(jnp.sqrt(SMALL_MISS**2 + miss**2) + ROUGHNESS * roughness)


def fit(data: tuple[Cases, Array, Array], *, linear: bool = False) -> Weights:
    random = np.random.default_rng(SEED)
    weights = {
        name: random.normal(0, 0 if name == "OUTPUTS" else 0.6, shape)
        for name, shape in model.SHAPES.items()
    }
    if linear:
        weights = {"OUTPUTS": np.zeros((model.PLACES, model.SETTINGS, 2 * model.DIFFERENCES))}
    optimiser = optax.adamw(optax.cosine_decay_schedule(0.01, STEPS), weight_decay=DECAY)
    on_device = jax.tree.map(jnp.asarray, data)

    def step(weights: Weights, state: Any, everything: Any, rows: Any) -> tuple[Weights, Any]:
        gradient = jax.grad(loss)(weights, *jax.tree.map(lambda array: array[rows], everything))
        updates, state = optimiser.update(gradient, state, weights)
        return optax.apply_updates(weights, updates), state

    compiled_step, state = jax.jit(step), optimiser.init(weights)
    for _ in range(STEPS):
        weights, state = compiled_step(
            weights, state, on_device, random.integers(len(data[1]), size=BATCH)
        )
    return {
        name: np.round(2048 * np.asarray(array, dtype=float)) / 2048
        for name, array in weights.items()
    }


def source(weights: Weights) -> str:
    text = HEAD
    for name, shape in model.SHAPES.items():
        kind = "[" * len(shape) + "i16" + "".join(f"; {size}]" for size in reversed(shape))
        rows = str((2048 * weights[name]).astype(int).tolist())[1:-1].replace("], ", "],\n    ")
        text += f"\n#[rustfmt::skip]\npub(super) static {name}: {kind} = [\n    {rows},\n];\n"
    return text


def for_training(curves: list[Curve], last_year: int = 9999) -> tuple[Cases, Array, Array]:
    return examples([c for c in curves if c.market not in HELD_OUT_MARKETS and c.year <= last_year])


if __name__ == "__main__":
    every_curve = list(read([Path(name) for name in sys.argv[1:]]))
    model.WEIGHTS.write_text(source(fit(for_training(every_curve))))
