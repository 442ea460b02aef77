"""Which assets were watched, from when to when, and on which clock."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from core.arrays import Array
from core.clock import Clock
from data.days import day_ending
from data.histories.records import END, RUNNING, Records
from data.notes import Level, Note, Remedy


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

    @property
    def filtered(self) -> bool:
        """Whether only some of the assets are chosen."""
        return bool(self.group or self.only)


@dataclass(frozen=True, eq=False)
class Roster:
    """By asset number: it stands for `count` assets, watched from day `start` to day `stop`.

    `born` is its reading when new, NaN if unknown. It is `late` if it had run before `start`.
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
    born: Array
    late: Array
    trusted: Array  # the log's meter column is on this asset's clock
    notes: tuple[Note, ...] = ()

    @property
    def as_of(self) -> date | None:
        return day_ending(self.now) if self.records.fleet.layout.has_dates else None

    @cached_property
    def last_logged(self) -> float:
        return self.records.last_logged(self.now)

    @property
    def ages(self) -> Array:
        return self.clock.at(np.arange(self.count.size), self.stop) - self.born

    @property
    def only_failed_assets(self) -> bool:
        """Nothing tells of assets that have not failed, so the fleet's size has to be asked for."""
        fleet = self.records.fleet
        # An asset that was only edited in the page is in no file, and says nothing of the others.
        told = self.scope.fleet_size or fleet.assets["file"].ne("").any() or len(fleet.usage)
        events = self.records.events
        return not (
            told or np.isin(events.kind[~(events.day >= self.now) | (self.as_of is None)], [RUNNING, END]).any()
        )

    def noting(
        self, level: Level, message: str, code: str = "other", remedy: Remedy | None = None, effect: float | None = None
    ) -> "Roster":
        return replace(self, notes=(*self.notes, Note(level, message, code, remedy, effect)))

    def share(self, assets: Array) -> float:
        """The part of the fleet that these assets are."""
        return float(self.count[assets].sum() / max(self.count.sum(), 1))

    def naming(self, assets: Array) -> str:
        numbers = np.flatnonzero(assets & (self.count > 0))
        names = list(self.records.asset_names[numbers[numbers < self.count.size - 1][:3]])
        total = round(self.count[numbers].sum())
        listing = ", ".join(names) + ("…" if total > len(names) else "")
        return f"{total:,} asset{'s' * (total != 1)}" + (f" ({listing})" if names else "")
