"""How a constant rate would have forecast past periods, and whether its misses are more than chance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.forecasting.backtest import FEWEST_FAILURES
from core.numerics.arrays import Array
from core.observations.history import History

_SIGNIFICANCE = 0.01  # of each test; a fleet has many components, and few should be accused by chance
_MATERIAL_BIAS = 0.1  # of the failures; a large log makes any smaller miss significant, though no order would change
_MATERIAL_SCATTER = 0.2  # likewise, for the misses of single periods


@dataclass(frozen=True, eq=False)
class ConstantRateRecord:
    """By period, oldest first: the `actual` failures, those `expected`, and the miss's `variance` by chance alone.

    All are 0 in a period for which there was no rate yet.
    """

    actual: Array
    expected: Array
    variance: Array

    @classmethod
    def of(cls, history: History, edges: Array, rate: float | None = None) -> "ConstantRateRecord":
        """Forecast each period between `edges` by a fixed `rate`, or else by failures over exposure before it.

        If the true rate is constant, the misses are uncorrelated. Each has the Poisson variance of its own period,
        plus that of the estimate.
        """
        failures_by, exposure_by = history.failures_by(edges), history.exposure_by(edges)
        actual, exposure = np.diff(failures_by), np.diff(exposure_by)
        if rate:
            return cls(actual * (exposure > 0), rate * exposure, rate * exposure)
        ready = (failures_by[:-1] >= FEWEST_FAILURES) & (exposure_by[:-1] > 0) & (exposure > 0)
        share = np.divide(exposure, exposure_by[:-1], out=np.zeros_like(exposure), where=ready)
        # The variance takes the rate up to each period's end: that of a few earlier failures is often too small.
        return cls(actual * ready, failures_by[:-1] * share, failures_by[1:] * share)

    @classmethod
    def total(cls, records: Sequence["ConstantRateRecord"]) -> "ConstantRateRecord":
        """Return the record of several components together, over the same periods."""
        return cls(*np.sum([(each.actual, each.expected, each.variance) for each in records], axis=0))

    @property
    def tried(self) -> Array:
        """Whether each period had a forecast."""
        return self.variance > 0

    @property
    def misses(self) -> Array:
        """Expected less actual, in the periods that had a forecast."""
        return (self.expected - self.actual)[self.tried]

    @property
    def relative_error(self) -> float:
        """The miss over all periods as a share of their failures; NaN if there were none."""
        return float(self.misses.sum() / self.actual.sum()) if self.actual.any() else np.nan

    @property
    def bias(self) -> int:
        """1 if the rate ran too high by more than chance explains, −1 if too low, and otherwise 0."""
        miss, spread = self.misses.sum(), np.sqrt(self.variance.sum())
        beyond_chance = abs(miss) - 0.5 > special.ndtri(1 - _SIGNIFICANCE / 2) * spread
        return int(np.sign(miss)) if beyond_chance and abs(miss) > _MATERIAL_BIAS * self.actual.sum() else 0

    @property
    def is_unsteady(self) -> bool:
        """Whether single periods were missed by more than chance explains (Pearson's χ²).

        One failure is added to each variance, so that a lone failure where almost none was due proves nothing.
        """
        misses = self.misses
        if np.abs(misses).sum() <= _MATERIAL_SCATTER * self.actual.sum():
            return False
        return bool(special.chdtrc(misses.size, np.sum(misses**2 / (self.variance[self.tried] + 1))) < _SIGNIFICANCE)
