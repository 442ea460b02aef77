"""The array types that the mathematics passes around."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def floats(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float)


def ranges(first: Array, stop: Array) -> tuple[Array, Array]:
    """Every i with first[row] <= i < stop[row], as (rows, i)."""
    length = np.maximum(stop - first, 0)
    rows = np.repeat(np.arange(length.size), length)
    return rows, np.arange(rows.size) - np.repeat(np.cumsum(length) - length - first, length)
