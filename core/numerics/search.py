"""Roots and maxima. scipy.optimize is loaded on first use, as it is slow to import."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np
import scipy

from core.numerics.arrays import Array

_LONGEST_STEP = 1.5  # Newton's step overshoots far from the maximum; in a log parameter this is a factor of 4.5
_LEAST_CURVATURE = 1e-4  # any flatter, and a log parameter has a standard error above 100


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where `function` is zero between `low` and `high`, or the nearer end if it does not change sign."""
    at_low, at_high = function(low), function(high)
    if at_low * at_high >= 0:
        return float(low if abs(at_low) < abs(at_high) else high)
    return float(scipy.optimize.brentq(function, low, high, xtol=1e-13 * (high - low), rtol=1e-11))


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a rising `function` crosses zero. For a cheap one, this is quicker than importing scipy.optimize."""
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if function(middle) < 0 else (low, middle)
    return middle


def rising_root(function: Callable[[float], float], guess: float) -> float:
    """Return the positive value at which a rising `function` is zero, bracketed by doubling from `guess`."""
    function = cache(function)
    low = high = guess
    while function(low) > 0 and low > guess * 1e-30:
        low, high = low / 2, low
    while function(high) < 0 and high < guess * 1e30:
        low, high = high, high * 2
    return root(function, low, high)


def newton_maximize(
    function: Callable[[Array], float], start: Array, low: Array, high: Array, probe: float
) -> tuple[Array, float, Array | None]:
    """Maximise `function` within bounds by Newton's method, on finite differences of width `probe`.

    Return (point, value, Hessian). The Hessian is None if the function still rises at a bound, or is flat.
    """
    point, value = start, function(start)
    for _ in range(200):
        moves = probe * np.eye(point.size)
        up, down = (np.array([function(point + sign * move) for move in moves]) for sign in (1, -1))
        slope = (up - down) / (2 * probe)
        free = ~(((point <= low) & (slope < 0)) | ((point >= high) & (slope > 0)))
        curvature = _curvature(function, point, value, probe, up + down - 2 * value, free)
        if not (free.any() and np.isfinite(curvature).all()):
            return point, value, None
        eigenvalues, axes = np.linalg.eigh(-curvature[free][:, free])
        step = np.zeros(point.size)
        step[free] = axes @ (axes.T @ slope[free] / np.maximum(np.abs(eigenvalues), 1e-9))
        length = np.abs(step).max()
        step /= max(1, length / _LONGEST_STEP)
        for _ in range(25 if length > probe / 10 else 1):
            tried = np.minimum(np.maximum(point + step, low), high)
            if (tried_value := function(tried)) > value:
                break
            step /= 2
        else:
            break
        point, value = tried, tried_value
        if length < probe:  # what is left is about its square, which is also the error of the differences
            break
    return point, value, curvature if free.all() and eigenvalues.min() > _LEAST_CURVATURE else None


def _curvature(
    function: Callable[[Array], float], point: Array, value: float, probe: float, bend: Array, free: Array
) -> Array:
    """Return the Hessian from the second differences `bend`, with the mixed terms of the `free` variables only."""
    moves, curvature = probe * np.eye(point.size), np.diag(bend)
    for i, j in combinations(np.flatnonzero(free), 2):
        both = function(point + moves[i] + moves[j]) + function(point - moves[i] - moves[j]) - 2 * value
        curvature[i, j] = curvature[j, i] = (both - bend[i] - bend[j]) / 2
    return curvature / probe**2
