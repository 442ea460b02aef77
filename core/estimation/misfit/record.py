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
_MOST_LIVES, _MOST_SURVIVORS = 700, 400  # lives on assets with a failure, and on those without
_MOST_LIVES_AN_ASSET = 20  # with more, a sample of whole assets would hold too few of them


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
        """Return a sample of bounded size, spread evenly over the fitting dates, or all of a small record.

        Whole assets are sampled, or single lives where each asset has many. Those without a failure are sampled more
        thinly and a row of many lives more surely, which their weights make up for.
        """
        if self.age.size <= _MOST_LIVES:
            return self
        asset = np.unique(self.asset, return_inverse=True)[1]
        whole_assets = np.bincount(asset)[asset].mean() <= _MOST_LIVES_AN_ASSET
        unit = asset if whole_assets else np.arange(asset.size)
        first, lives = np.unique(unit, return_index=True)[1], np.bincount(unit, self.count)
        failing = np.bincount(unit, self.failed) > 0
        share = min(_MOST_LIVES / failing[unit].sum(), 1)
        thinner = min(share, _MOST_SURVIVORS / max((~failing[unit]).sum(), 1))
        chance = np.minimum(np.where(failing, share, thinner) * lives / np.bincount(unit), 1)
        order = np.lexsort([np.bincount(unit, self.age), self.fitted[first], failing])
        kept = order[np.diff(np.floor(np.cumsum(chance[order]) + 0.5), prepend=0) > 0]
        weight = (share / chance)[unit]
        weighted = replace(self, count=self.count * weight, weight=weight if whole_assets else self.weight)
        return weighted[np.isin(unit, kept)]
