"""Roots and maxima. scipy.optimize is loaded on first use, as it is slow to import."""

from collections.abc import Callable

import scipy


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` passes zero between `low` and `high`; the nearer end if rounding hides the crossing."""
    at_low, at_high = function(low), function(high)
    if at_low * at_high >= 0:
        return float(low if abs(at_low) < abs(at_high) else high)
    return float(scipy.optimize.brentq(function, low, high, xtol=1e-13 * (high - low), rtol=1e-11))
