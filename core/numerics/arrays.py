"""The array type, and array operations that numpy lacks."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def floats(values: ArrayLike) -> Array:
    """Return the values as an array of floats."""
    return np.asarray(values, dtype=float)


def ranges(first: Array, stop: Array) -> tuple[Array, Array]:
    """Concatenate range(first[row], stop[row]) over the rows. Return each element's row, and the elements."""
    length = np.maximum(stop - first, 0)
    rows = np.repeat(np.arange(length.size), length)
    return rows, np.arange(rows.size) - np.repeat(np.cumsum(length) - length - first, length)


def condense(columns: list[Array], weights: Array, most: int) -> tuple[list[Array], Array]:
    """Reduce weighted rows to about `most` at most, by replacing neighbouring rows with their weighted mean."""
    if weights.size <= most:
        return columns, weights
    varying = [column for column in columns if np.ptp(column) > 0]
    cell = np.zeros(weights.size, dtype=int)
    for column in varying:
        cells = round(most ** (1 / len(varying)))
        position = np.sqrt(column - column.min())  # finer where young, as hazards change fastest there
        cell = cell * (cells + 1) + (position / position.max() * cells).astype(int)
    total = np.bincount(cell, weights)
    used = total > 0
    return [np.bincount(cell, weights * column)[used] / total[used] for column in columns], total[used]


def rank(*keys: Array) -> Array:
    """Return for each row how many earlier rows have the same value of every key."""
    order = np.lexsort(keys)
    new = np.any([np.diff(key[order].astype(float), prepend=-np.inf) != 0 for key in keys], axis=0)
    rank = np.empty(order.size, dtype=int)
    rank[order] = np.arange(order.size) - np.maximum.accumulate(np.where(new, np.arange(order.size), 0))
    return rank
