"""Which assets were observed, from when to when, and on which clock."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from core.numerics.arrays import Array
from core.observations.clock import Clock
from core.observations.future import Future
from data.histories.records import END, FAILURE, RUNNING, SERVICE, Records
from data.histories.scope import Scope
from data.model.days import day_ending
from data.model.notes import Level, Note, Remedy
from data.model.tables import Layout

_MOST_NAMES = 3  # in a message, to keep it to a line or two


@dataclass(frozen=True, eq=False)
class ObservedAssets:
    """The assets in a scope as of a date. Made by `build_observation`; each array is indexed by asset number.

    Attributes
    ----------
    records, scope
        What it was built from.
    now
        The end of the as-of date as a day number; in a log without dates, the highest reading.
    unit, clock
        The unit of ages, and each asset's reading in that unit on any day.
    count
        How many assets the number stands for: 1, 0 if out of scope, or any number for `Records.unnamed`.
    start, stop
        The days between which the asset's events are on record.
    in_service
        Whether it still runs at `now`.
    meter_when_new
        Its reading when new; NaN if unknown.
    late
        Whether it had run before `start`.
    log_meter_usable
        Whether the log's meter column is on the same scale as its clock.
    notes
        The assumptions made.
    records_from
        The date on which the log is said or taken to begin.
    """

    records: Records
    scope: Scope
    now: float
    unit: str
    clock: Clock
    count: Array
    start: Array
    stop: Array
    in_service: Array
    meter_when_new: Array
    late: Array
    log_meter_usable: Array
    notes: tuple[Note, ...] = ()
    records_from: date | None = None

    @property
    def as_of(self) -> date | None:
        """The as-of date; None for a log without dates."""
        return day_ending(self.now) if self.records.fleet.layout.has_dates else None

    @cached_property
    def last_logged(self) -> float:
        """The start of the last day before `now` on which the log has a record."""
        return self.records.last_logged(self.now)

    @cached_property
    def futures(self) -> dict[Hashable, Future]:
        """The results of `future_of` by typed plan, which all components share."""
        return {}

    @property
    def ages(self) -> Array:
        """Each asset's age at its `stop`; NaN if unknown."""
        return self.clock.at(np.arange(self.count.size), self.stop) - self.meter_when_new

    @property
    def named(self) -> int:
        """The number of assets in the whole fleet that the files have named so far, misspellings aside."""
        return int(np.sum(self.records.named_by(self.now) & ~self.records.misspelt))

    @cached_property
    def _failures_by_asset(self) -> Array:
        events = self.records.events
        counted = (events.kind == FAILURE) & ((events.day < self.now) | (self.as_of is None))
        return np.bincount(events.asset, events.count * counted, self.count.size) * (self.count > 0)

    @property
    def failures(self) -> float:
        """The failures so far of the assets in scope, or 1 if there are none, to divide a note's effect by."""
        return max(float(self._failures_by_asset.sum()), 1.0)

    @property
    def share_failed_once(self) -> float | None:
        """Good and Turing's estimate of the share of failures that fall on assets not named yet."""
        if self.records.fleet.layout is Layout.LIFE_TABLE:
            return None
        return float(np.sum(self._failures_by_asset == 1) / self.failures)

    @property
    def only_failed_assets(self) -> bool:
        """Whether the files name only assets that failed, so that the fleet size has to be asked for."""
        fleet = self.records.fleet
        # An asset that was only edited in the page is in no file, and says nothing of the others.
        told = self.scope.fleet_size or self.scope.in_service or fleet.assets["file"].ne("").any() or len(fleet.usage)
        events = self.records.events
        kinds = events.kind[~(events.day >= self.now) | (self.as_of is None)]
        return not (told or np.isin(kinds, [RUNNING, END, SERVICE]).any())

    def with_note(
        self, level: Level, message: str, code: str = "other", remedy: Remedy | None = None, effect: float | None = None
    ) -> "ObservedAssets":
        """Return a copy with one more note."""
        return replace(self, notes=(*self.notes, Note(level, message, code, remedy, effect)))

    def with_small_fleet_size_note(self, named: float) -> "ObservedAssets":
        """Return a copy with a note that the files name more assets than the stated fleet size."""
        use = "is not used" if self.scope.in_service else "is read as the most that are in service today"
        message = (
            f"The fleet size is given as {self.scope.fleet_size:,}, but the files name {named:,.0f} assets. Some may "
            f"be retired or misspelt, so all their records count, and the fleet size {use}."
        )
        return self.with_note("info", message, "fleet_size_below_names", Remedy("in_service"))

    def share(self, assets: Array) -> float:
        """Return the share of the fleet that a mask of assets selects."""
        return float(self.count[assets].sum() / max(self.count.sum(), 1))

    def describe(self, assets: Array) -> str:
        """Return a mask of assets in words, such as "5 assets (A, B, C…)"."""
        counted = assets & (self.count > 0)
        names = list(self.records.asset_names[np.flatnonzero(counted & self.records.is_named)[:_MOST_NAMES]])
        total = round(self.count[counted].sum())
        listing = ", ".join(names) + ("…" if total > len(names) else "")
        number = "1 asset" if total == 1 else f"{total:,} assets"
        return f"{number} ({listing})" if names else number
