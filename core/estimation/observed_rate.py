"""The failure rate at each age as the record shows it, without any law: failures over exposure in bands of age."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.observations.history import History, Known

AgeOf = Literal["part", "asset"]

_FAILURES_A_BAND = 8  # with fewer, the error bars hide any trend
_BANDS_RANGE = (3, 12)
_BULK = 0.99  # of the failures and exposure; one very old part must not squeeze all the rest into the first band
_TRIED_ENDS = 24


@dataclass(frozen=True, eq=False)
class ObservedRate:
    """The `failures` in each band of age, and their `rate` with its interval. `ages` are the bands' middles."""

    ages: Array
    failures: Array
    rate: Array
    low: Array
    high: Array
    oldest: float


@dataclass(frozen=True, eq=False)
class _Aged:
    """The spans and failures of one history whose ages are known."""

    entry: Array
    exit: Array
    positions: Array
    failure_ages: Array
    failures: Array

    @classmethod
    def of(cls, history: History, age_of: AgeOf) -> "_Aged":
        spans, events = history.spans, history.events
        if age_of == "part":
            shift = np.where(spans.known == Known.LIFE, 0.0, np.nan)
        else:
            shift = spans.origin - history.meter_when_new[spans.asset] if history.replaced else spans.origin * np.nan
        known, failed = np.isfinite(shift), np.isfinite(shift[events.span])
        entry, exit_ = (spans.entry + shift)[known], (spans.exit + shift)[known]
        return cls(entry, exit_, spans.count[known], (events.age + shift[events.span])[failed], events.count[failed])

    def in_bands(self, edges: Array) -> tuple[Array, Array]:
        """Return the failures and the exposure between each pair of edges."""
        band = np.maximum(np.searchsorted(edges, self.failure_ages) - 1, 0)
        exposure_by = [self.positions @ np.clip(edge, self.entry, self.exit) for edge in edges]
        return np.bincount(band, self.failures, edges.size)[:-1], np.diff(exposure_by)


def observed_rate(
    histories: Sequence[History], quantities: Sequence[float], age_of: AgeOf, confidence: float
) -> ObservedRate | None:
    """Return the rate of `quantities` positions of each component together, or None if no failure's age is known.

    By the age of the part it estimates the hazard, and by the age of the asset the failure flow. The interval is
    the exact Poisson one for a single component, and Fay and Feuer's (1997) gamma interval for a weighted sum.
    """
    aged = [_Aged.of(history, age_of) for history in histories]
    total, oldest = sum(each.failures.sum() for each in aged), max(each.exit.max(initial=0) for each in aged)
    if not (total and oldest > 0):
        return None
    youngest = max(min(each.entry.min(initial=oldest) for each in aged), 0)
    oldest = _end_of_the_bulk(aged, youngest, oldest)
    edges = np.linspace(youngest, oldest, int(np.clip(total / _FAILURES_A_BAND, *_BANDS_RANGE)) + 1)
    failures, exposure = np.stack([each.in_bands(edges) for each in aged], axis=1)
    seen = exposure > 1e-9 * exposure.max()
    weights = np.where(seen, np.reshape(quantities, (-1, 1)) / np.where(seen, exposure, 1), 0)
    shown = seen.any(axis=0)
    failures, weights = failures[:, shown], weights[:, shown]
    rate, variance, step = np.sum(weights * failures, 0), np.sum(weights**2 * failures, 0), weights.max(axis=0)
    low = _gamma_quantile(rate, variance, (1 - confidence) / 2)
    high = _gamma_quantile(rate + step, variance + step**2, (1 + confidence) / 2)
    return ObservedRate((edges[1:] + edges[:-1])[shown] / 2, failures.sum(axis=0), rate, low, high, float(oldest))


def _end_of_the_bulk(aged: Sequence[_Aged], youngest: float, oldest: float) -> float:
    """Return the age beyond which both the failures and the exposure are negligible."""
    edges = np.linspace(youngest, oldest, _TRIED_ENDS + 1)
    so_far = np.cumsum(np.sum([each.in_bands(edges) for each in aged], axis=0), axis=1)
    return float(edges[1 + np.argmax(np.all(so_far >= _BULK * so_far[:, -1:], axis=0))])


def _gamma_quantile(mean: Array, variance: Array, share: float) -> Array:
    scale = np.divide(variance, mean, out=np.ones_like(mean), where=mean > 0)
    return np.where(mean > 0, scale * special.gammaincinv(np.maximum(mean / scale, 1e-9), share), 0)
