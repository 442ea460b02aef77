"""What the plans of a fleet's components share, from the records up to the as-of date."""

from weakref import WeakKeyDictionary

import numpy as np

from core.forecasting.planning.fleet import FleetContext, FleetLog, contexts_of
from core.forecasting.planning.fleet.log import AssetStays
from core.numerics.arrays import Array
from core.observations.clock import Calendar
from dashboard.analysis.caching.memory import LRUCache
from data.histories import ObservedAssets, Records, Scope
from data.histories.records import FAILURE

_CACHED_DATES = 64  # enough for the past origins of every page, which are the same for each component
_CONTEXTS: WeakKeyDictionary[Records, LRUCache[Scope, dict[str, FleetContext]]] = WeakKeyDictionary()


def fleet_context(observed: ObservedAssets, component: str) -> FleetContext:
    """Return a component's context. It needs no other component's history, and a log without dates gives none."""
    return _contexts(observed).get(component) or FleetContext(correlation=rate_correlation(observed))


def rate_correlation(observed: ObservedAssets) -> float:
    """Return how far the failure rates of the fleet's components have moved together."""
    return next(iter(_contexts(observed).values()), FleetContext()).correlation


def _contexts(observed: ObservedAssets) -> dict[str, FleetContext]:
    def compute() -> dict[str, FleetContext]:
        log, names = fleet_log(observed)
        return dict(zip(names, contexts_of(log), strict=True))

    if not observed.as_of:
        return {}
    return _CONTEXTS.setdefault(observed.records, LRUCache(_CACHED_DATES)).get(observed.scope, compute)


def fleet_log(observed: ObservedAssets) -> tuple[FleetLog, list[str]]:
    """Return the failures and use of the observed assets, with the name of each component in it."""
    records, counted = observed.records, (observed.count > 0) & (observed.start < observed.stop)
    events = records.events
    on_record = (events.day >= observed.start[events.asset]) & (events.day < observed.stop[events.asset])
    rows = np.flatnonzero((events.kind == FAILURE) & (events.component >= 0) & on_record & counted[events.asset])
    asset, day = events.asset[rows], events.day[rows]
    begun = records.component_names[records.components_first_seen < observed.now]
    names = sorted({*begun, *records.fleet.components["component"]})
    component = np.searchsorted(np.array(names, dtype=object), records.component_names.to_numpy(dtype=object))
    age = observed.clock.at(asset, day) - observed.meter_when_new[asset]
    stays = _stays(observed, np.flatnonzero(counted))
    numbers = component[events.component[rows]]
    return FleetLog(len(names), numbers, day, events.count[rows], age, stays, observed.now), names


def _stays(observed: ObservedAssets, assets: Array) -> AssetStays:
    """Return the stays of these assets. Counted in days, those with the same dates are alike, and share a row."""
    dates, count = np.array([observed.start, observed.stop, observed.meter_when_new]), observed.count[assets]
    if isinstance(observed.clock, Calendar) and assets.size:
        assets = assets[np.lexsort(dates[:, assets])]
        differs = np.diff(np.nan_to_num(dates[:, assets], nan=1e9), prepend=np.inf).any(axis=0)
        assets, count = assets[differs], np.add.reduceat(observed.count[assets], np.flatnonzero(differs))
    start, stop, when_new = dates[:, assets]
    return AssetStays(assets, count, start, stop, when_new, observed.clock).merged()
