"""The last twelve months: their removals, and each asset's failures against what its age and usage explain."""

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from dashboard.analysis.asset_forecasts import asset_model, asset_periods
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress
from data.histories.records import FAILURE, RUNNING, SERVICE

YEAR = 365
_MONTHS = 12
_CHIEF_SHARE = 0.5  # of an asset's failures, above which one component outweighs all the others


def removals(analysis: Analysis) -> pd.DataFrame:
    """Return the counted events with their `asset`, `component`, `kind`, `count`, `serial`, `downtime` and `cost`."""

    def compute() -> pd.DataFrame:
        since, parts = analysis.now - YEAR, []
        for component in analysis.components.values():
            events = component.events
            parts.append(events[(events.day >= since) & (events.kind < RUNNING)])
        line, kind, count = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("line", "kind", "count")
        )
        rows = analysis.fleet.log[["asset", "component", "serial", "downtime", "cost"]].iloc[line]
        return rows.assign(kind=kind, count=count, failures=count * (kind == FAILURE))

    return analysis.cached("removals", compute)


def service_work(analysis: Analysis) -> pd.DataFrame:
    """Return the `downtime` and `cost` of each piece of service work on the assets in scope."""
    events = analysis.observed.records.events_of("")
    counted = (events.kind == SERVICE) & analysis.assets.in_scope[events.asset]
    counted &= (events.day >= analysis.now - YEAR) & (events.day < analysis.now)
    return analysis.fleet.log[["downtime", "cost"]].iloc[events.line[counted]]


def by_asset(analysis: Analysis, progress: Progress) -> pd.DataFrame:
    """Return each named asset's `actual` and `expected` failures, `usage`, and whether it is `in_service`.

    `chief` is the component with most of its failures, or "" if none has.
    `expected` shares out each month's failures by the fleet's rate at each asset's age and by its use, so that assets
    are compared with each other. `chance` is that of so many failures, in the year or over the longer record, on an
    asset like its peers.
    """

    def compute() -> pd.DataFrame:
        names, components = np.array(list(analysis.components)), list(analysis.components.values())
        by_component = np.array([_failures(item) for item in progress(components, "Comparing assets")])
        model, observed, in_scope = asset_model(analysis), analysis.observed, analysis.assets.in_scope
        months = asset_periods(analysis, np.linspace(analysis.now - YEAR, analysis.now, _MONTHS + 1))
        actual, (expected, usage, chance) = by_component.sum(axis=0), np.zeros((3, in_scope.size))
        expected[in_scope] = months.shared_out(months.exposure(model.rates.curve.form.cumulative)[0])
        usage[in_scope] = months.use.sum(axis=0)
        chance[in_scope] = model.chance_if_typical(actual[in_scope], expected[in_scope])
        table = {
            "actual": actual,
            "expected": expected,
            "chief": np.where(by_component.max(axis=0) > _CHIEF_SHARE * actual, names[by_component.argmax(axis=0)], ""),
            "in_service": analysis.assets.in_service,
            "usage": usage,
            "chance": chance,
        }
        ran = observed.stop > np.maximum(observed.now - YEAR, observed.start)
        named = analysis.assets.tabulate(**table, ran=ran).named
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


def _failures(component: Component) -> Array:
    """Return one component's failures in the year, by asset number."""
    history, events = component.history, component.history.events
    in_year = events.count * (events.day >= history.now - YEAR)
    return np.bincount(history.spans.asset[events.span], in_year, history.meter_when_new.size)
