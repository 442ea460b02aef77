"""Cut the time of each asset's positions into spans, at the events that renew them."""

from dataclasses import dataclass

import numpy as np

from core.numerics.arrays import Array, ranges
from core.observations.history import Known, Spans
from data.histories.observed_assets import ObservedAssets
from data.histories.records import FAILURE, Events


@dataclass(frozen=True, eq=False)
class SpanBuilder:
    """Builds the spans of `quantity` positions on each asset, up to its `stop` day."""

    observed: ObservedAssets
    stop: Array
    in_service: Array
    quantity: int

    def of_positions(self, events: Events, readings: Array, position: Array) -> Spans:
        """Return one span for each life, where each event's `position` is known."""
        order = np.lexsort([position, events.asset])
        events, readings, position = events[order], readings[order], position[order]
        first = (np.diff(events.asset, prepend=-1) != 0) | (np.diff(position, prepend=-1) != 0)
        untouched = self.observed.count * self.quantity - np.bincount(events.asset[first], minlength=self.stop.size)
        rest = np.flatnonzero(untouched > 0)
        assets, counts = (
            np.append(events.asset[first], rest),
            np.append(np.ones(first.sum()), untouched[rest]),
        )
        return self._cut(
            assets, counts, np.cumsum(first) - 1, events.day, readings, events.kind == FAILURE, pooled=False
        )

    def pooled(self, events: Events, readings: Array, renewal: Array) -> tuple[Spans, Array]:
        """Return spans that each cover all of an asset's positions, and the span that each event falls in."""
        assets = np.flatnonzero(self.observed.count > 0)
        slot = np.searchsorted(assets, events.asset)
        counts = self.observed.count[assets] * self.quantity
        spans = self._cut(
            assets,
            counts,
            slot[renewal],
            events.day[renewal],
            readings[renewal],
            np.zeros(renewal.sum(), dtype=bool),
            pooled=True,
        )
        return spans, slot + np.cumsum(renewal) - renewal

    def _cut(
        self,
        assets: Array,
        counts: Array,
        slot: Array,
        day: Array,
        reading: Array,
        failed: Array,
        pooled: bool,
    ) -> Spans:
        """Return a span up to each event, and one after the last, for each slot: `counts` positions of one asset."""
        observed = self.observed
        which, nth = ranges(np.zeros_like(assets), np.bincount(slot, minlength=assets.size) + 1)
        asset, closed = assets[which], np.arange(slot.size) + slot
        first, last = nth == 0, np.ones(which.size, dtype=bool)
        last[closed] = False
        start, end = observed.start[asset], self.stop[asset]
        opening, closing = np.zeros(which.size), np.zeros(which.size)
        opening[first], closing[last] = (
            observed.clock.at(assets, start[first]),
            observed.clock.at(assets, end[last]),
        )
        end[closed], start[closed + 1] = day, day
        closing[closed], opening[closed + 1] = reading, reading
        ends_failed = np.zeros(which.size, dtype=bool)
        ends_failed[closed] = failed
        late, ageless = first & observed.late[asset], first & np.isnan(observed.meter_when_new[asset])
        origin = np.where(first & ~ageless, observed.meter_when_new[asset], opening)
        entry = np.where(late, opening - origin, 0)
        known = Known.POOLED if pooled else np.where(late, Known.LATE, Known.LIFE)
        return Spans.of(
            asset,
            counts[which],
            start,
            end,
            origin,
            entry,
            np.maximum(closing - origin, entry),
            ends_failed,
            last & self.in_service[asset],
            known,
            ageless,
        )
