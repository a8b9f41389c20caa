"""Reference values from outside libraries, as lines of a label and then numbers."""

from collections.abc import Iterable
from typing import SupportsFloat


def line(label: str, numbers: Iterable[SupportsFloat]) -> str:
    return " ".join([label, *(repr(float(number)).removesuffix(".0") for number in numbers)])
