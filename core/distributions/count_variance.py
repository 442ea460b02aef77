"""The variance of the number of failures in one position, at any age in bounded work."""

import math
from functools import lru_cache

import numpy as np

from core.distributions.laws import Law
from core.distributions.renewal import expected_failures, settled_from
from core.numerics.arrays import Array

_SPAN_RATIO = 16  # each grid serves the ages from a sixteenth of its span up
_STEPS = (512, 2**14)  # of a grid, at least and at most
_STEPS_PER_PEAK = 4  # the flow's peaks are ν mean lives wide
_RARE = 1e-3  # with fewer failures expected than this, the count is as good as Poisson


def count_variance(unit: Law, age: Array) -> Array:
    """Return the variance of the failures by each age, for a law of mean 1. It rises by ν² a life once settled."""
    last = min(settled_from(unit), _STEPS[1] * min(unit.nu, 1) / _STEPS_PER_PEAK if unit.nu < 1 else math.inf)
    within = np.minimum(age, last)
    variance = expected_failures(unit, within)
    matters = variance > _RARE
    level = np.ceil(np.log(np.maximum(within, 1e-200)) / math.log(_SPAN_RATIO))
    for power in np.unique(level[matters]):
        here = matters & (level == power)
        variance[here] = np.interp(within[here], *_on_grid(unit, min(float(_SPAN_RATIO**power), last)))
    return variance + unit.nu**2 * (age - within)


@lru_cache(maxsize=512)
def _on_grid(unit: Law, span: float) -> tuple[Array, Array]:
    """Return even ages to `span` and the variance Ω + 2 Ω∗Ω − Ω² at each.

    It is written in D = Ω − age, so that the squares of the age cancel exactly.
    """
    steps = int(np.clip(_STEPS_PER_PEAK * span / unit.nu if unit.nu < 1 else 0, *_STEPS))
    ages = np.linspace(0, span, steps + 1)
    excess = expected_failures(unit, ages) - ages
    middle = (excess[1:] + excess[:-1]) / 2
    folded = np.fft.irfft(np.fft.rfft(middle, 2 * steps) * np.fft.rfft(np.diff(excess), 2 * steps))[:steps]
    integrals = np.append(0, 4 * np.cumsum(middle) * span / steps + 2 * folded)
    return ages, np.maximum(ages + excess * (1 - 2 * ages - excess) + integrals, 0)
