"""The lives of known length, with what may explain them: the asset, the fitting date and earlier repairs."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from core.distributions.laws import Law
from core.estimation.repair_depth import repairs_before
from core.numerics.arrays import Array
from core.observations.history import History, Known
from core.observations.lives import Lives

# A sample of this size shows any misfit large enough to act on, and bounds the time that a rival takes.
_MOST_FAILURES, _MOST_LIVES = 400, 800
_FEWEST_ASSETS_TO_SAMPLE = 200  # with fewer, single lives are sampled, so that every asset stays in view


@dataclass(frozen=True, eq=False)
class Record:
    """One row for each `count` lives, in order of the day `fitted`.

    `repairs` counts the position's failures since it was last new, and `worn` is its use since then. Where that use
    began before the records, `worn` is only a lower bound and `worn_known` is false. In a sample, `count` includes
    the `weight`, which is the number of assets that the row's asset stands for.
    """

    asset: Array
    fitted: Array
    entry: Array
    age: Array
    failed: Array
    count: Array
    weight: Array
    repairs: Array
    worn: Array
    worn_known: Array

    @classmethod
    def of(cls, history: History) -> "Record":
        """Return the history's lives of known length."""
        spans = history.spans
        repairs, worn, first = repairs_before(history)
        pace = history.clock.pace[spans.asset]
        fitted = spans.start - np.divide(spans.entry, pace, out=np.zeros(pace.size), where=pace > 0)
        columns = (spans.asset, fitted, spans.entry, spans.exit, spans.failed, spans.count, np.ones(pace.size))
        rows = np.flatnonzero((spans.known == Known.LIFE) & (spans.exit > spans.entry) & (spans.count > 0))
        return cls(*columns, repairs, worn, ~spans.settled[first])[rows[np.argsort(fitted[rows], kind="stable")]]

    def __getitem__(self, rows: Array) -> "Record":
        return Record(*(getattr(self, field.name)[rows] for field in fields(self)))

    @cached_property
    def observed(self) -> Array:
        """The failures in each row."""
        return self.count * self.failed

    @cached_property
    def failures(self) -> float:
        """The number of failures."""
        return float(self.observed.sum())

    @cached_property
    def lives(self) -> Lives:
        """The same lives, for fitting a plain law."""
        return Lives.of(self.age, self.failed, self.entry, self.count)

    def expected(self, law: Law) -> Array:
        """Return the failures that `law` expects in each row: its hazard, summed over the ages at risk."""
        return self.count * np.maximum(law.log_sf(self.entry) - law.log_sf(self.age), 0)

    def sampled(self) -> "Record":
        """Return a sample of bounded size, or all of a small record.

        It is spread evenly over the fitting dates. Assets without a failure are sampled more thinly, with weights.
        """
        size = self.age.size
        if size <= _MOST_LIVES:
            return self
        _, first, asset = np.unique(self.asset, return_index=True, return_inverse=True)
        if first.size < _FEWEST_ASSETS_TO_SAMPLE:
            share = min(_MOST_FAILURES / self.failed.sum(), 2 * _MOST_LIVES / size, 1)
            return self[_evenly(np.arange(size), share)]
        failing = np.bincount(asset, self.failed) > 0
        share = min(max(_MOST_LIVES / failing[asset].sum(), 30 / failing.sum()), 1)
        thinner = min(share, _MOST_FAILURES / max((~failing[asset]).sum(), 1))
        order = np.lexsort([np.bincount(asset, self.age), self.fitted[first]])
        kept = np.append(_evenly(order[failing[order]], share), _evenly(order[~failing[order]], thinner))
        weight = np.where(failing[asset], 1, share / thinner)
        return replace(self, count=self.count * weight, weight=weight)[np.isin(asset, kept)]


def _evenly(items: Array, share: float) -> Array:
    """Return `share` of the items, one at random from each stretch of equal length."""
    stretches = np.arange(int(items.size * share))
    picks = (stretches + np.random.default_rng(0).random(stretches.size)) / share
    return items[np.unique(picks.astype(int))]
