"""A fleet's tables as arrays of numbers, coded once for every as-of date."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from data.model.asset_status import gone_assets
from data.model.attributes import assets_with
from data.model.days import days_of
from data.model.fleet import Fleet
from data.model.notes import InputError
from data.model.tables import Event, Layout

FAILURE, SCHEDULED, NO_FAULT_FOUND, RUNNING, END, SERVICE = range(6)  # in the order of Event


@dataclass(frozen=True, eq=False)
class Events:
    """Rows of the log as arrays, sorted by component, asset and day. `line` is each row's index in `Fleet.log`.

    `day` is the removal date in an installations log, and the meter reading in a log without dates.
    A component or position of −1 is blank. Service work has no component: it only shows that its asset was present.
    """

    line: Array
    component: Array
    asset: Array
    kind: Array
    day: Array
    installed: Array
    meter: Array
    entry: Array
    count: Array
    position: Array

    def __getitem__(self, rows: Array | slice) -> "Events":
        if isinstance(rows, np.ndarray) and rows.dtype == bool:
            if rows.all():  # as is usual; copies would double the memory of a large fleet's events
                return self
            rows = np.flatnonzero(rows)
        return Events(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return self.line.size


@dataclass(frozen=True, eq=False)
class Records:
    """A fleet's tables as arrays, each computed when first used and shared by every scope.

    Assets are numbered in the order of `asset_names`. One further number, `unnamed`, stands for all the assets that
    no file names, so that a large fleet with few failures takes little memory.

    Parameters
    ----------
    fleet
        The fleet's tables.

    Examples
    --------
    >>> from data.histories import Records, Scope, build_history, build_observation
    >>> from data.merging import load
    >>> from data.reading import SourceFile
    >>> log = b"date,asset,component\\n2024-01-10,A,Pump\\n2024-03-20,B,Pump"
    >>> records = Records(load([SourceFile("log.csv", log)]))
    >>> list(records.asset_names), records.unnamed
    (['A', 'B'], 2)
    """

    fleet: Fleet

    @cached_property
    def asset_names(self) -> pd.Index:
        tables = (self.fleet.log, self.fleet.usage, self.fleet.assets)
        return pd.Index(sorted({name for table in tables for name in table["asset"].unique()}), dtype="str")

    @property
    def size(self) -> int:
        """The length of an array indexed by asset number."""
        return len(self.asset_names) + 1

    @property
    def unnamed(self) -> int:
        """The asset number that stands for all assets that no file names."""
        return len(self.asset_names)

    @property
    def is_named(self) -> Array:
        """Per asset number: whether it is one named asset."""
        return np.arange(self.size) != self.unnamed

    @cached_property
    def component_names(self) -> pd.Index:
        names = self.fleet.log["component"][self.fleet.log["event"] != Event.SERVICE]
        return pd.Index(sorted(set(names.unique()) - {""}), dtype="str")

    @cached_property
    def events(self) -> Events:
        log, layout = self.fleet.log, self.fleet.layout
        meter = log["meter"].to_numpy()
        day = days_of(log["date" if layout is Layout.DATED else "removed"]) if layout.has_dates else meter
        kind = _codes(log["event"], pd.Index([str(event) for event in Event]))
        events = Events(
            line=np.arange(len(log)),
            component=np.where(kind == SERVICE, -1, _codes(log["component"], self.component_names)),
            asset=self.number_of(log["asset"]),
            kind=kind,
            day=day,
            installed=days_of(log["installed"]),
            meter=meter,
            entry=log["entry"].fillna(0).to_numpy(),
            count=log["count"].fillna(1).to_numpy(),
            position=_codes(log["position"], pd.Index(sorted(set(log["position"].unique()) - {""}), dtype="str")),
        )
        tie_breakers = [key for key in (events.position, events.kind, meter) if _varies(key)]  # fewer keys sort faster
        return events[np.lexsort([*tie_breakers, day, events.component * self.size + events.asset])]

    def events_of(self, component: str) -> Events:
        """Return the events of a component; for "", those of whole assets."""
        if component and component not in self.component_names:
            return self.events[:0]
        code = self.component_names.get_loc(component) if component else -1
        return self.events[slice(*np.searchsorted(self.events.component, [code, code + 1]))]

    @cached_property
    def readings(self) -> pd.DataFrame:
        """The usage table by asset and day. A date without a time is read as the end of that day."""
        usage = self.fleet.usage
        day = days_of(usage["date"])
        readings = {
            "asset": self.number_of(usage["asset"]),
            "day": np.where(day % 1 == 0, day + 1, day),
            "meter": usage["meter"].to_numpy(),
            "since": days_of(usage["since"]),
            "line": np.arange(len(usage)),
        }
        return pd.DataFrame(readings).sort_values(["asset", "day", "meter"], ignore_index=True)

    @cached_property
    def listed(self) -> pd.DataFrame:
        """The assets table with a row for every asset number."""
        assets = self.fleet.assets
        table = pd.DataFrame(
            {
                "listed": True,
                "in_service": days_of(assets["in_service"]),
                "retired": days_of(assets["retired"]),
            }
        )
        table["group"] = assets["group"].replace("", None).to_numpy()
        table = table.groupby(self.number_of(assets["asset"])).last().reindex(range(self.size))
        return table.assign(listed=table["listed"].notna(), group=table["group"].fillna("").astype("str"))

    @cached_property
    def first_seen(self) -> Array:
        """The first day on which the log or the usage names each asset."""
        first = np.full(self.size, np.inf)
        readings = self.readings
        np.fmin.at(first, self.events.asset, np.fmin(self.events.day, self.events.installed))
        np.fmin.at(first, readings["asset"], np.fmin(np.ceil(readings["day"]) - 1, readings["since"]).to_numpy())
        return first

    @cached_property
    def days_seen(self) -> tuple[Array, Array]:
        """(Days, assets) on which a record names the asset, by day. A part still fitted counts on the last day."""
        events, readings = self.events, self.readings
        fitted = np.isnan(events.day) & np.isfinite(events.installed)
        asset = np.concatenate([events.asset, events.asset, readings["asset"]])
        day = np.concatenate([np.where(fitted, self.latest - 1, events.day), events.installed, readings["day"] - 1])
        known = np.isfinite(day)
        return np.divmod(
            np.sort(pd.unique(np.floor(day[known]).astype(np.int64) * self.size + asset[known])), self.size
        )

    @cached_property
    def logged_days(self) -> Array:
        """The whole day of each dated event, in order."""
        return np.sort(np.floor(self.events.day[np.isfinite(self.events.day)]))

    @cached_property
    def first_failures(self) -> Events:
        """Each asset's first failure of each component, by day."""
        failures = self.events[self.events.kind == FAILURE]
        failures = failures[np.diff(failures.component * self.size + failures.asset, prepend=-1) != 0]
        return failures[np.argsort(failures.day, kind="stable")]

    @cached_property
    def retired_by_status(self) -> Array:
        """For an asset that is marked as gone but has no retirement date, the end of its last record's day; else NaN.

        It is −∞ for one without a record.
        """
        gone = self._mask_of(gone_assets(self.fleet.attributes))
        (day, asset), last = self.days_seen, np.full(self.size, -np.inf)
        np.maximum.at(last, asset, day + 1.0)
        return np.where(gone & self.listed["retired"].isna().to_numpy(), last, np.nan)

    @cached_property
    def components_first_seen(self) -> Array:
        """The first day on which the log names each component."""
        events, first = self.events, np.full(len(self.component_names), np.inf)
        named = events.component >= 0
        np.fmin.at(first, events.component[named], np.fmin(events.day, events.installed)[named])
        return first

    @cached_property
    def latest(self) -> float:
        """The end of the latest day in the log or the usage."""
        logged = np.nanmax(np.fmax(self.events.day, self.events.installed), initial=-np.inf)
        return float(max(np.floor(logged) + 1, np.ceil(self.readings["day"].to_numpy().max(initial=-np.inf))))

    def last_logged(self, now: float) -> float:
        """The start of the last day before `now` on which the log has a record."""
        latest = (days[days < now].max(initial=-np.inf) for days in (self.events.day, self.events.installed))
        return float(np.floor(max(latest)))

    def ends(self, events: Events, now: float) -> Array:
        """Return the day on which an `end` row among `events` takes each asset out of service, else NaN.

        An `end` row does not count if the asset has a later event, or if it is on the log's last day, where it only
        marks the end of the export.
        """
        closing, ends = events[(events.kind == END) & (events.day < now)], np.full(self.size, np.nan)
        if len(closing):
            np.fmax.at(ends, closing.asset, np.floor(closing.day) + 1)
            others = events if events.component[0] >= 0 else self.events
            ends[others.asset[(others.day >= ends[others.asset]) & (others.day < now)]] = np.nan
            ends[ends > self.last_logged(now)] = np.nan
        return ends

    @cached_property
    def misspelt(self) -> Array:
        """Whether each asset name in a dated log seems to be a misspelling of another."""
        return self._mask_of(self.fleet.misspelt) & (self.fleet.layout is Layout.DATED)

    def named_by(self, now: float) -> Array:
        """Whether each asset had entered service by `now`, or without such a date is listed or has a record."""
        entered = self.listed["in_service"].to_numpy()
        return np.where(np.isnan(entered), self.listed["listed"] | (self.first_seen < now), entered < now)

    def chosen(self, group: str | None, only: Sequence[tuple[str, str]]) -> Array:
        """Whether each asset is in the group and has the attributes. Without either, all are chosen."""
        chosen = np.ones(self.size, dtype=bool)
        if group:
            groups = self.listed["group"]
            if group not in set(groups):
                known = ", ".join(sorted(set(groups) - {""})[:20]) or "none"
                raise InputError(f"No asset is in the group '{group}'. The groups of the assets table: {known}.")
            chosen &= (groups == group).to_numpy()
        if only:
            chosen &= self._mask_of(assets_with(self.fleet.attributes, only))
        return chosen

    def number_of(self, assets: pd.Series) -> Array:
        """Return the asset number of each name."""
        return _codes(assets, self.asset_names)

    def _mask_of(self, names: Iterable[str]) -> Array:
        return np.append(self.asset_names.isin(names), False)


def _varies(values: Array) -> bool:
    return bool(np.any(values[1:] > values[:-1]) or np.any(values[1:] < values[:-1]))


def _codes(column: pd.Series, names: pd.Index) -> Array:
    """Return each value's index in `names`, or −1."""
    codes, distinct = pd.factorize(column)
    return names.get_indexer(distinct)[codes]


def rows_named(table: pd.DataFrame, lines: Array, most: int = 5) -> str:
    """Return where these lines of a table stood in the original files, such as "log.csv row 4, 9 and 2 more"."""
    shown = table.iloc[np.sort(lines)[:most]]
    places = [
        f"{file} row {', '.join(f'{row:.0f}' for row in rows)}".strip() for file, rows in shown.groupby("file")["row"]
    ]
    return "; ".join(places) + (f" and {len(lines) - most:,} more" if len(lines) > most else "")
