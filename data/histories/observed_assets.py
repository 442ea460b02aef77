"""Which assets were watched, from when to when, and on which clock."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from core.numerics.arrays import Array
from core.observations.clock import Clock
from data.histories.records import END, FAILURE, RUNNING, SERVICE, Records
from data.model.days import day_ending
from data.model.notes import InputError, Level, Note, Remedy
from data.model.tables import Layout

_CHOICES = {"clock": ("meter", "days"), "histories_end": ("last-event",), "late_log": ("assume", "warn", "no")}


@dataclass(frozen=True)
class Scope:
    """The part of a fleet's records to use, and what the files do not say."""

    as_of: date | None = None
    records_from: date | None = None
    fleet_size: int | None = None
    meter: float | None = None
    group: str | None = None
    only: tuple[tuple[str, str], ...] = ()  # (attribute, value): any of one attribute's values, and all attributes
    in_service: int | None = None  # how many units are in service at the end of the records
    clock: str | None = None  # "meter" or "days"
    histories_end: str | None = None  # "last-event", in a log without dates
    late_log: str = "assume"  # where the log seems to begin after its assets: "assume" so, only "warn", or "no"

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) and value not in choices:
                message = f"'{value}' is no choice for {name.replace('_', ' ')}. Choose {' or '.join(choices)}."
                raise InputError(message, Remedy(name))

    @property
    def filtered(self) -> bool:
        """Whether only some of the assets are chosen."""
        return bool(self.group or self.only)

    @property
    def unfiltered(self) -> "Scope":
        return replace(self, group=None, only=())

    def counts(self, records: Records, named: Array) -> Array:
        """One for each named asset in scope; the last number takes the rest of the fleet."""
        count = (named & records.chosen(self.group, self.only)).astype(float)
        if self.fleet_size and not self.filtered and records.fleet.layout is not Layout.LIFE_TABLE:
            count[-1] = max(self.fleet_size - count[~records.misspelt].sum(), 0)
        return count


@dataclass(frozen=True, eq=False)
class ObservedAssets:
    """By asset number: it stands for `count` assets, watched from day `start` to day `stop`.

    `meter_when_new` is its reading when new, NaN if unknown. It is `late` if it had run before `start`.
    `records_from` is the day on which the log is said or taken to begin.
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
    log_meter_usable: Array  # the log's meter column is on this asset's clock
    notes: tuple[Note, ...] = ()
    records_from: date | None = None

    @property
    def as_of(self) -> date | None:
        return day_ending(self.now) if self.records.fleet.layout.has_dates else None

    @cached_property
    def last_logged(self) -> float:
        return self.records.last_logged(self.now)

    @property
    def ages(self) -> Array:
        return self.clock.at(np.arange(self.count.size), self.stop) - self.meter_when_new

    @property
    def named(self) -> int:
        """How many assets of the whole fleet a dated log's files have named so far, misspellings aside."""
        return int(np.sum(self.records.named_by(self.now) & ~self.records.misspelt))

    @cached_property
    def _failures_by_asset(self) -> Array:
        events = self.records.events
        counted = (events.kind == FAILURE) & ((events.day < self.now) | (self.as_of is None))
        return np.bincount(events.asset, events.count * counted, self.count.size) * (self.count > 0)

    @property
    def failures(self) -> float:
        """The failures logged so far for the assets in scope, and at least 1, as the base of a note's effect."""
        return max(float(self._failures_by_asset.sum()), 1.0)

    @property
    def share_failed_once(self) -> float | None:
        """Good and Turing's estimate of the share of failures that fall on assets not named yet."""
        if self.records.fleet.layout is Layout.LIFE_TABLE:
            return None
        return float(np.sum(self._failures_by_asset == 1) / self.failures)

    @property
    def only_failed_assets(self) -> bool:
        """Nothing tells of assets that have not failed, so the fleet's size has to be asked for."""
        fleet = self.records.fleet
        # An asset that was only edited in the page is in no file, and says nothing of the others.
        told = self.scope.fleet_size or self.scope.in_service or fleet.assets["file"].ne("").any() or len(fleet.usage)
        events = self.records.events
        kinds = events.kind[~(events.day >= self.now) | (self.as_of is None)]
        return not (told or np.isin(kinds, [RUNNING, END, SERVICE]).any())

    def with_note(
        self, level: Level, message: str, code: str = "other", remedy: Remedy | None = None, effect: float | None = None
    ) -> "ObservedAssets":
        return replace(self, notes=(*self.notes, Note(level, message, code, remedy, effect)))

    def with_small_fleet_size_note(self, named: float) -> "ObservedAssets":
        use = "is not used" if self.scope.in_service else "is read as the most that are in service today"
        message = (
            f"The fleet size is given as {self.scope.fleet_size:,}, but the files name {named:,.0f} assets. Some may "
            f"be retired or misspelt, so all their records count, and the fleet size {use}."
        )
        return self.with_note("info", message, "fleet_size_below_names", Remedy("in_service"))

    def share(self, assets: Array) -> float:
        """The part of the fleet that these assets are."""
        return float(self.count[assets].sum() / max(self.count.sum(), 1))

    def describe(self, assets: Array) -> str:
        numbers = np.flatnonzero(assets & (self.count > 0))
        names = list(self.records.asset_names[numbers[numbers < self.count.size - 1][:3]])
        total = round(self.count[numbers].sum())
        listing = ", ".join(names) + ("…" if total > len(names) else "")
        return f"{total:,} asset{'s' * (total != 1)}" + (f" ({listing})" if names else "")
