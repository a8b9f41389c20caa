"""Discount factors for a NumPy array through ctypes, with no copy. Run `make` first."""

import ctypes
import sys
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

BUILT = Path(__file__).parents[1] / "target" / "release" / "libycurve.so"
yc = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else str(BUILT))

# ndpointer passes an array's own memory, and refuses one of another type or with gaps.
DOUBLES = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
WORDS = np.ctypeslib.ndpointer(np.uint64, flags="C_CONTIGUOUS")
SIZE, TEXT = ctypes.c_size_t, ctypes.c_char_p
yc.yc_curve_size.argtypes, yc.yc_curve_size.restype = [SIZE], SIZE
yc.yc_options_parse.argtypes = [TEXT, WORDS, WORDS]
yc.yc_curve_init.argtypes = [WORDS, SIZE, DOUBLES, DOUBLES, SIZE, WORDS, WORDS]
yc.yc_error_message.argtypes = [WORDS, TEXT, SIZE]
yc.yc_discount_batch.argtypes = [WORDS, DOUBLES, DOUBLES, SIZE]


def build(times: ArrayLike, values: ArrayLike, text: str = "") -> NDArray[np.uint64]:
    times, values = np.array([times, values], dtype=np.float64)
    # A yc_options is 160 bytes and a yc_error 64, in every release.
    options, error = np.zeros(20, np.uint64), np.zeros(8, np.uint64)
    curve = np.zeros(yc.yc_curve_size(np.size(times)) // 8, np.uint64)
    if yc.yc_options_parse(text.encode(), options, error) or yc.yc_curve_init(
        curve, curve.nbytes, times, values, np.size(times), options, error
    ):
        message = ctypes.create_string_buffer(320)
        yc.yc_error_message(error, message, len(message))
        raise ValueError(message.value.decode())
    return curve


def discount(curve: NDArray[np.uint64], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """A bad time gives NaN in its own slot."""
    out = np.empty_like(times)
    yc.yc_discount_batch(curve, times, out, times.size)
    return out


if __name__ == "__main__":
    at = np.linspace(1, 2, 1_000_001)
    discounts = discount(build([1, 2], [0.98, 0.96]), at)
    np.testing.assert_allclose(discounts, 0.98 * (0.96 / 0.98) ** (at - 1), rtol=1e-15)
    print(f"{at.size} discount factors; DF(1.5) = {discounts[500_000]:.8f}")
