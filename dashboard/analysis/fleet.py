"""The analysis behind the pages, the JSON and the report. Each result is computed when first used."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.distributions.counts import Forecast
from core.estimation.quantile import DEFAULT_NU
from core.forecasting.planning import fleet_forecast
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from core.numerics.arrays import Array
from core.observations.future import Future
from core.systems.limits import Limit
from core.systems.system import Part, System
from dashboard.analysis import checks
from dashboard.analysis.assets import Assets
from dashboard.analysis.caching.disk import DiskCache, cache_file
from dashboard.analysis.caching.fingerprints import fingerprint
from dashboard.analysis.caching.memory import LRUCache
from dashboard.analysis.caching.results import kept
from dashboard.analysis.component import Component, Result, Setup
from dashboard.analysis.fleet_context import rate_correlation
from dashboard.analysis.limit_settings import Amounts, GroupAmount, Prices
from dashboard.analysis.progress import Progress
from dashboard.analysis.typed_plan import counted_note, unknown_effect_notes, unused_notes
from data.histories import ObservedAssets, Records, Scope, build_observation
from data.histories.accounting import count_rows
from data.histories.changes import NO_CHANGES, Changes, future_of
from data.histories.records import Events
from data.model.days import date_of, day_ending
from data.model.fleet import Fleet
from data.model.notes import InputError, Note, Remedy
from data.model.row_count import RowCount

DEFAULT_PROTECTION = 0.95
_CACHED_SCOPES = 4  # each holds every component's history, so few are kept
_CACHED_RESULTS = 128  # fleet-wide results per scope: enough for every page at several horizons
_SPARE_SETUPS = 50  # room for earlier setups of components, so that undoing an edit recomputes nothing
_DEFAULT_HORIZON = Horizon(90)  # a quarter, the usual period for ordering parts
_LONGEST_CHECKED = 366  # days; over a longer horizon the plan need not be near the recent rate


@dataclass(frozen=True)
class Options:
    """What the user chose. `nu` serves the components that have none of their own.

    `limit_groups` holds other values of `limit` for some groups of assets. `nu_given` tells that `nu` is the user's
    even though it equals the default. `changes` is the typed plan, and `protection` the chance that a stock suffices.
    """

    nu: float = DEFAULT_NU
    confidence: float = 0.9
    horizon: Horizon | None = None
    limit: Limit | None = None
    gamma: float = 0.9
    limit_groups: tuple[GroupAmount, ...] = ()
    prices: Prices = field(default_factory=Prices)
    nu_given: bool = False
    changes: Changes = NO_CHANGES
    protection: float = DEFAULT_PROTECTION


@dataclass(frozen=True, eq=False)
class _ScopeCache:
    """What has been computed for one scope."""

    observed: ObservedAssets
    components: LRUCache[tuple[str, Setup, Changes], Component]
    results: LRUCache[Hashable, Any]


class AnalysisCache:
    """Makes analyses of one fleet and keeps their results, so that a change recomputes only what it affects.

    Given the `fleet_file` in which the fleet is stored, it also keeps them on disk, in the user's cache folder.
    """

    def __init__(self, fleet: Fleet, fleet_file: Path | None = None) -> None:
        path = fleet_file and cache_file(fleet_file)
        self.disk = DiskCache(path, fingerprint(fleet)) if path else None
        self._records = Records(fleet)
        self._scopes: LRUCache[Scope, _ScopeCache] = LRUCache(_CACHED_SCOPES)

    @property
    def fleet(self) -> Fleet:
        return self._records.fleet

    @property
    def records_begin(self) -> date | None:
        """The date of the first record in the log or the usage; None without dates."""
        return date_of(self._records.first_seen.min()) if self.fleet.layout.has_dates else None

    @property
    def records_end(self) -> date | None:
        """The date of the latest record in the log or the usage; None without dates."""
        return day_ending(self._records.latest) if self.fleet.layout.has_dates else None

    @property
    def first_event_date(self) -> date:
        """The date of the first event of a dated log."""
        return date_of(self._records.events.day.min())

    @property
    def groups(self) -> set[str]:
        """The groups that the assets table names."""
        return set(self._records.listed["group"]) - {""}

    def analysis(self, scope: Scope, options: Options, components: pd.DataFrame | None = None) -> "Analysis":
        """Return the analysis for a scope and options. `components` replaces the fleet's components table."""
        table = self.fleet.components if components is None else components
        max_components = 2 * (len(self._records.component_names) + len(table)) + _SPARE_SETUPS  # and a typed plan
        scope_cache = self._scopes.get(
            scope,
            lambda: _ScopeCache(
                build_observation(self._records, scope), LRUCache(max_components), LRUCache(_CACHED_RESULTS)
            ),
        )
        return Analysis(self, options, table, scope_cache)


def analyze(fleet: Fleet, scope: Scope | None = None, options: Options | None = None) -> "Analysis":
    """Return the analysis of a fleet, by default of all its records."""
    return AnalysisCache(fleet).analysis(scope or Scope(), options or Options())


@dataclass(frozen=True, eq=False)
class Analysis:
    """The results for one fleet, scope and set of options. Made by `analyze` or `AnalysisCache.analysis`."""

    analysis_cache: AnalysisCache
    options: Options
    components_table: pd.DataFrame
    _scope_cache: _ScopeCache

    @property
    def observed(self) -> ObservedAssets:
        """The observed assets with their records. For `dashboard.analysis` only; other code uses `assets`."""
        return self._scope_cache.observed

    @cached_property
    def assets(self) -> Assets:
        """The assets' names, ages and use."""
        return Assets(self.observed)

    @property
    def scope(self) -> Scope:
        return self.observed.scope

    @property
    def now(self) -> float:
        """The end of the as-of date as a day number; in a log without dates, the highest reading."""
        return self.observed.now

    @property
    def records_end(self) -> date | None:
        """The date of the latest record in the log or the usage, whatever the as-of date; None without dates."""
        return self.analysis_cache.records_end

    @property
    def events(self) -> Events:
        """Every row of the log, whatever the scope."""
        return self.observed.records.events

    @property
    def scope_notes(self) -> tuple[Note, ...]:
        """The notes on which assets count and when. Unlike `notes`, they need no estimates."""
        return self.observed.notes

    @property
    def fleet(self) -> Fleet:
        return self.observed.records.fleet

    @property
    def as_of(self) -> date | None:
        """The as-of date; None for a log without dates."""
        return self.observed.as_of

    @property
    def unit(self) -> str:
        """The unit of ages: days, or that of the assets' meters."""
        return self.observed.unit

    @cached_property
    def components(self) -> dict[str, Component]:
        """The components by name: those in the log so far, and those in the components table."""
        records, listed = self.observed.records, self.components_table.replace({"law": {"": None}})
        rows = listed.groupby("component").last().to_dict("index")
        first_seen = records.components_first_seen
        begun = records.component_names[first_seen < (self.now if self.as_of else np.inf)]
        nu_given = self.options.nu_given or self.options.nu != DEFAULT_NU
        setups = {
            name: Setup.of(rows.get(name, {}), self.options.nu, self.options.confidence, nu_given)
            for name in sorted({*begun, *rows}, key=str.casefold)
        }
        return {name: self._component(name, setup) for name, setup in setups.items()}

    def _component(self, name: str, setup: Setup) -> Component:
        known, changes = self._scope_cache.components, self.changes.affecting(name)
        make = partial(Component, name, setup, self.observed, disk=self.analysis_cache.disk)
        as_it_is = known.get((name, setup, NO_CHANGES), make)
        return known.get((name, setup, changes), partial(make, changes=changes, as_it_is=as_it_is))

    @cached_property
    def changes(self) -> Changes:
        """The part of the typed plan that applies in this scope. A horizon in the clock's unit fixes the use."""
        changes = self.options.changes.applicable(self.observed)
        return changes if not changes.use or self.horizon.in_days else replace(changes, use=())

    @property
    def future(self) -> Future:
        """The assets that will join or retire, and the planned changes in use."""
        return future_of(self.observed, self.changes)

    @cached_property
    def days_ahead(self) -> float:
        """The days that the horizon lasts; for one in the clock's unit, at the fleet's mean pace."""
        if self.horizon.in_days or not self.components:
            return self.horizon.amount
        return ForecastPeriod.over(next(iter(self.components.values())).history, self.horizon).days

    def with_changes(self, changes: Changes) -> "Analysis":
        """Return the same analysis with another typed plan."""
        return replace(self, options=replace(self.options, changes=changes))

    def cached(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Return the fleet-wide result for `key`, computing it again only when a component's data or setup changes."""
        inputs = key, *self.components.values()

        def from_disk() -> Result:
            shared = {"analysis": self} | {f"component {name}": item for name, item in self.components.items()}
            return kept(self.analysis_cache.disk, (self.scope, inputs), compute, shared)

        return self._scope_cache.results.get(inputs, from_disk)

    @property
    def first_day(self) -> float:
        """The day on which the observation of any component began."""
        days = (item.history.first_day for item in self.components.values())
        return self.cached("first day", lambda: min(days, default=self.now))

    def failures_by(self, days: Array) -> Array:
        """Count the whole fleet's failures before each of the ordered `days`."""
        counts = (item.history.failures_by(days) for item in self.components.values())
        return self.cached(("failures by", *days), lambda: sum(counts, np.zeros(days.size)))

    def prepare(self, progress: Progress) -> None:
        """Compute every component's forecasts and notes now, reporting progress."""
        for component in progress(list(self.components.values()), "Analysing components"):
            component.plan(self.horizon)
            component.renewal_forecast(self.horizon)
            _ = component.notes

    def with_horizon(self, horizon: Horizon | None) -> "Analysis":
        """Return the same analysis with another horizon."""
        return replace(self, options=replace(self.options, horizon=horizon))

    def on(self, as_of: date) -> "Analysis":
        """Return the same analysis as it would have stood on another date, before any plan was typed."""
        options = replace(self.options, changes=NO_CHANGES)
        return self.analysis_cache.analysis(replace(self.scope, as_of=as_of), options, self.components_table)

    def replayed(self, as_of: date) -> "Analysis":
        """Return what `on` does, but uncached, so that a run of past dates does not push today's results out."""
        observed = build_observation(self.observed.records, replace(self.scope, as_of=as_of))
        scope_cache = _ScopeCache(observed, LRUCache(len(self.components)), LRUCache(_CACHED_RESULTS))
        return replace(self.with_changes(NO_CHANGES), _scope_cache=scope_cache)

    @cached_property
    def horizon(self) -> Horizon:
        """The chosen horizon; by default 90 days, or without dates about a third of the fleet's reading."""
        chosen = self.options.horizon
        if not chosen:
            return _DEFAULT_HORIZON if self.as_of else Horizon(float(f"{self.now / 3:.1g}") or 1, in_days=False)
        if chosen.in_days and not self.as_of and self.unit != "days":
            raise InputError(
                f"This log has no dates, so a horizon in days means nothing. Give it as a number of {self.unit} "
                "per unit, such as 1000.",
                Remedy("horizon", "1000"),
            )
        return chosen

    def plan(self, horizon: Horizon | None = None, components: Sequence[Component] | None = None) -> Forecast:
        """Return the planning forecast of the whole fleet, or of some components. Their own forecasts add up to it."""
        horizon = horizon or self.horizon
        chosen = tuple(self.components.values() if components is None else components)
        if len(chosen) == 1:
            return chosen[0].plan(horizon)
        counts = (component.plan(horizon).count for component in chosen)
        return self.cached(
            ("plan", horizon, chosen),
            lambda: fleet_forecast(counts, self.options.confidence, rate_correlation(self.observed)),
        )

    def limit_amounts(self, limit: Limit) -> Amounts:
        """Return the limit's value, with those for groups of assets if it is the user's limit."""
        return Amounts(limit.value, self.options.limit_groups if limit == self.options.limit else ())

    def limit_values(self, limit: Limit) -> Array:
        """Return each asset's value of the limit, as a per-asset array."""
        return self.limit_amounts(limit).per_asset(self.observed.records)

    @cached_property
    def system(self) -> System | None:
        """One asset as a series system of every component that has a life law."""
        parts = [
            Part(name, component.estimate.model.law, component.history.quantity)
            for name, component in self.components.items()
            if component.estimate.model
        ]
        return System(tuple(parts)) if parts else None

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """Every assumption made and fault found, warnings first; among them, those about the whole fleet first."""
        own = [note for component in self.components.values() for note in component.notes]
        changed_clock = self.scope.clock or (self.unit == "days" and self.fleet.unit != "days")
        if changed_clock and self.components_table["datasheet_mtbf"].notna().any():
            message = (
                f"Life is counted in {self.unit}, so each datasheet MTBF is read as {self.unit}. If it is in another "
                "unit, convert it or add a usage table in that unit."
            )
            own.append(Note("warning", message, "datasheet_unit", Remedy("usage"), 0.0))
        own = [*self.cached(("checks", self.options), lambda: tuple(self._checks())), *own]
        return tuple(sorted([*self.scope_notes, *own, *self.fleet.notes], key=lambda note: note.level != "warning"))

    def _checks(self) -> Iterator[Note]:
        components = list(self.components.values())
        yield from unused_notes(self.options.changes, self.changes, self.observed, self.components)
        yield from unknown_effect_notes(components)
        yield from counted_note(self.future, self.days_ahead, self.changes)
        if self.as_of and components:
            near = self.horizon.in_days and self.horizon.amount <= _LONGEST_CHECKED
            yield from checks.plan_against_recent_rate(components, self.horizon if near else _DEFAULT_HORIZON)
        for component in components:
            yield from checks.life_against_record(component)

    @cached_property
    def rows(self) -> RowCount:
        """The number of log rows counted as failures, as other events, joined to another row, or left out."""
        histories = [component.from_log for component in self.components.values()]
        return count_rows(self.observed, histories) + self.fleet.outside_log

    @property
    def left_out(self) -> pd.DataFrame:
        """The rows of the log that were read but not counted, each with its reason."""
        found = [item for component in self.components.values() for item in component.from_log.left_out.items()]
        lines = np.concatenate([np.empty(0, dtype=int), *(lines for _, lines in found)])
        rows = self.fleet.log.iloc[lines][["file", "row", "asset", "component"]]
        return rows.assign(reason=np.repeat([reason for reason, _ in found], [lines.size for _, lines in found]))
