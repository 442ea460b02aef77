"""A whole fleet's failures and use by date."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.forecasting.planning.exposure import batch_days
from core.numerics.arrays import Array
from core.observations.clock import Calendar, Clock


@dataclass(frozen=True, eq=False)
class AssetStays:
    """Each row is `count` assets with the number `asset`, observed from day `start` to day `stop`.

    `meter_when_new` is NaN where their age is unknown.
    """

    asset: Array
    count: Array
    start: Array
    stop: Array
    meter_when_new: Array
    clock: Clock

    def merged(self) -> "AssetStays":
        """Return fewer rows where life is counted in days, as assets with the same dates are then alike."""
        if not isinstance(self.clock, Calendar):
            return self
        keys = np.array([self.start, self.stop, np.nan_to_num(self.meter_when_new, nan=np.inf)])
        order = np.lexsort(keys)
        starts = np.flatnonzero(
            np.append(True, np.any(keys[:, order[1:]] != keys[:, order[:-1]], axis=0))[: order.size]
        )
        rows, count = order[starts], np.add.reduceat(self.count[order], starts)
        return AssetStays(
            self.asset[rows], count, self.start[rows], self.stop[rows], self.meter_when_new[rows], self.clock
        )

    def readings(self, days: Array) -> Array:
        """Return each row's reading on each of `days`, as [day, row]. It stands still outside the stay."""
        within = np.clip(days, self.start[:, None], self.stop[:, None])
        return self.clock.at(np.broadcast_to(self.asset[:, None], within.shape), within).T


@dataclass(frozen=True, eq=False)
class FleetLog:
    """The failures up to `now` of a fleet's `components`, which are numbered from 0.

    Each row is `count` failures of a `component` on a `day`, at the asset's `age` (NaN if unknown).
    """

    components: int
    component: Array
    day: Array
    count: Array
    age: Array
    stays: AssetStays
    now: float

    @property
    def first_day(self) -> float:
        """The day on which observation began."""
        return float(self.stays.start.min(initial=self.now))

    @cached_property
    def totals(self) -> Array:
        """Each component's failures."""
        return np.bincount(self.component, self.count, self.components)

    @cached_property
    def batch_gap(self) -> float:
        """The usual days between reports if failures are dated in batches, as in a monthly log; otherwise 0."""
        days = batch_days(self.day, self.count.sum())
        return float(np.median(np.diff(days))) if days.size else 0.0

    def failures_between(self, edges: Array) -> Array:
        """Return the failures as [component, period]."""
        slots = edges.size + 1
        slot = self.component * slots + np.searchsorted(edges, self.day, "right")
        return np.bincount(slot, self.count, self.components * slots).reshape(self.components, slots)[:, 1:-1]

    def use_between(self, edges: Array) -> Array:
        """Return the fleet's use in each period."""
        return np.maximum(np.diff(self.stays.readings(edges), axis=0) @ self.stays.count, 0)
