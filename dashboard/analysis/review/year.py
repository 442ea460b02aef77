"""The last twelve months: their removals, and each asset's failures against what its age and usage explain."""

from functools import partial

import numpy as np
import pandas as pd

from core.estimation.likelihood import predicted_by_asset
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress
from data.histories.records import FAILURE, RUNNING, SERVICE

YEAR = 365


def removals(analysis: Analysis) -> pd.DataFrame:
    """Return the counted events with their `component`, `kind`, `count`, `serial`, `downtime` and `cost`."""

    def compute() -> pd.DataFrame:
        since, parts = analysis.now - YEAR, []
        for component in analysis.components.values():
            events = component.events
            parts.append(events[(events.day >= since) & (events.kind < RUNNING)])
        line, kind, count = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("line", "kind", "count")
        )
        rows = analysis.fleet.log[["component", "serial", "downtime", "cost"]].iloc[line]
        return rows.assign(kind=kind, count=count, failures=count * (kind == FAILURE))

    return analysis.cached("removals", compute)


def service_work(analysis: Analysis) -> pd.DataFrame:
    """Return the `downtime` and `cost` of each piece of service work on the assets in scope."""
    events = analysis.observed.records.events_of("")
    counted = (events.kind == SERVICE) & analysis.assets.in_scope[events.asset]
    counted &= (events.day >= analysis.now - YEAR) & (events.day < analysis.now)
    return analysis.fleet.log[["downtime", "cost"]].iloc[events.line[counted]]


def by_asset(analysis: Analysis, progress: Progress) -> pd.DataFrame:
    """Return each named asset's `actual` and `expected` failures, `usage`, and `worst` component by excess failures.

    Each component's expected failures are scaled to its actual total, so that assets are compared with each other.
    """

    def compute() -> pd.DataFrame:
        observed, names = analysis.observed, np.array(list(analysis.components))
        components = progress(list(analysis.components.values()), "Comparing assets")
        actual, expected = np.stack([item.cached("by asset", partial(_by_asset, item)) for item in components], axis=1)
        assets = np.arange(observed.count.size)
        since = np.clip(observed.now - YEAR, observed.start, np.maximum(observed.start, observed.stop))
        table = {
            "actual": actual.sum(axis=0),
            "expected": expected.sum(axis=0),
            "worst": names[np.argmax(actual - expected, axis=0)],
            "usage": observed.clock.at(assets, np.maximum(observed.stop, since)) - observed.clock.at(assets, since),
        }
        named = analysis.assets.tabulate(**table, ran=observed.stop > since).named
        return named[named["ran"]].drop(columns="ran")

    return analysis.cached("by asset", compute)


def groupings(analysis: Analysis) -> list[str]:
    """Return the attributes in which the assets in scope differ."""
    attributes = analysis.assets.attributes
    return [name for name in attributes if attributes[name].nunique() > 1]


def by_group(analysis: Analysis, attribute: str, progress: Progress, blank: str = "") -> pd.DataFrame:
    """Sum `by_asset` over each value of an attribute, adding the number of `assets` and the `rate` per 1,000 of usage.

    Assets without a value form the group `blank`.
    """
    assets = by_asset(analysis, progress)
    values = analysis.fleet.attributes[attribute].reindex(assets.index).fillna("").replace("", blank)
    real = ~assets.index.isin(analysis.fleet.misspelt)
    groups = assets.assign(assets=real).groupby(values)[["assets", "actual", "expected", "usage"]].sum()
    return groups.assign(rate=1000 * groups["actual"] / groups["usage"].where(groups["usage"] > 0))


def _by_asset(component: Component) -> Array:
    """Return one component's actual and expected failures for each asset, as two rows."""
    history, model = component.history, component.estimate.model
    since, events = history.now - YEAR, history.events
    actual = np.bincount(
        history.spans.asset[events.span], events.count * (events.day >= since), history.meter_when_new.size
    )
    expected = predicted_by_asset(history, model.law, since) if model else actual
    return np.array([actual, expected * actual.sum() / max(expected.sum(), 1e-300)])
