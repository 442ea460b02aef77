"""Draw failures day by day, and make them into an analysis without reading a file. Day 0 is the end of `AS_OF`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from benchmarks.accuracy.situations.futures import Futures
from benchmarks.accuracy.situations.truth import Truth
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis, analyze
from data.histories import Scope
from data.model.fleet import assemble
from data.model.tables import Kind, Layout, Table, conform

AS_OF = date(2025, 12, 31)
PART = "Pump"  # the component of a fleet that has only one

NextLife = Callable[[Array, Array], Array]  # (assets, days of their last events) -> days until their next failures


@dataclass(frozen=True, eq=False)
class Simulated:
    """One simulated fleet, with the truth of each component. `service_life` is the age of its oldest asset."""

    analysis: Analysis
    truths: Mapping[str, Truth]
    service_life: float
    futures: Futures

    @property
    def pairs(self) -> list[tuple[Component, Truth]]:
        """Each component with its truth."""
        return [(self.analysis.components[name], truth) for name, truth in self.truths.items()]


def events(next_life: NextLife, start: Array, end: Array | float = 0.0, change_at: float = np.inf) -> pd.DataFrame:
    """Return the `asset`, `day` and `event` of each failure or scheduled change between `start` and `end`."""
    asset, day, end, found = np.arange(start.size), start, np.broadcast_to(end, start.shape), []
    while asset.size:
        life = next_life(asset, day)
        day = day + np.minimum(life, change_at)
        inside = day < end[asset]
        asset, day = asset[inside], day[inside]
        found.append((asset, day, life[inside] < change_at))
    asset, day, failed = map(np.concatenate, zip(*found, strict=True))
    return pd.DataFrame({"asset": asset, "day": day, "event": np.where(failed, "failure", "scheduled")})


def fleet_of(
    log: pd.DataFrame,
    start: Array,
    truths: Mapping[str, Truth],
    futures: Futures,
    retired: Array | float = np.nan,
    quantity: float = 1,
) -> Simulated:
    """Return the fleet with this log and these days of entering and leaving service, all cut to whole dates."""
    names = np.char.add("A", np.char.zfill(np.arange(start.size).astype(str), 3))
    log = log.sort_values("day")
    log = log.assign(
        asset=names[log["asset"]],
        component=log.get("component", PART),
        date=_dates(log["day"].to_numpy()),
        file="log.csv",
        row=np.arange(len(log)) + 2,
    )
    assets = {"asset": names, "in_service": _dates(start), "retired": _dates(np.broadcast_to(retired, start.shape))}
    components = {"component": list(truths), "quantity": quantity}
    tables = [
        Table(Kind.LOG, conform(Kind.LOG, log), Layout.DATED),
        Table(Kind.ASSETS, conform(Kind.ASSETS, pd.DataFrame(assets))),
        Table(Kind.COMPONENTS, conform(Kind.COMPONENTS, pd.DataFrame(components))),
    ]
    return Simulated(analyze(assemble(tables), Scope(as_of=AS_OF)), truths, float(-start.min()), futures)


def _dates(days: Array) -> pd.DatetimeIndex:
    return pd.Timestamp(AS_OF) + pd.to_timedelta(np.floor(days) + 1, unit="D")
