"""The rules that raise alerts. Each returns the alerts of one kind, the worst first."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
import pandas as pd

from core.forecasting.alerts import bad_actors, chance_of_rise, discoveries, is_rogue, rise_evidence
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import asset_limits
from dashboard.analysis.mean_life import mean_life
from dashboard.analysis.review.alerts import (
    BadActorAlert,
    DatasheetAlert,
    LikelyRise,
    LimitAlert,
    RateAlert,
    RogueAlert,
    StockAlert,
)
from dashboard.analysis.review.recent import Recent
from dashboard.analysis.spares import Order
from data.histories.records import NO_FAULT_FOUND

_LIKELY_STOCK_OUT = 0.25  # a smaller risk is left to the Spares page
_NEAR_LIMIT = timedelta(180)  # time enough to plan an overhaul or a replacement
_WELL_BELOW = 0.8  # of the datasheet value; a smaller gap is not worth raising with a supplier
_MOST_OF_A_KIND = 5  # assets or serials; the tables have the rest
_LIKELY_RISE = 0.5  # the chance from which a rise is on the watch list: more likely than not
_RISE_STARTS = np.array([1, 0.5, 0.25, 0.125])  # how long ago a rise may have begun, as shares of the long window
_SCATTER_WEEKS = 104  # whose counts show how much failures cluster


def rates(*windows: dict[Component, Recent]) -> list[RateAlert]:
    """Find the components above their own forecast in any of the windows, with false discoveries controlled."""
    worst = {item: min((window[item] for window in windows), key=lambda seen: seen.chance) for item in windows[0]}
    tested = {item: seen for item, seen in worst.items() if seen.forecast}
    found = discoveries([min(len(windows) * seen.chance, 1) for seen in tested.values()])
    least_likely_first = sorted(zip(tested.items(), found, strict=True), key=lambda row: row[0][1].chance)
    return [
        RateAlert(component=item.name, days=seen.days, actual=seen.actual, expected=seen.forecast.mean)
        for (item, seen), stands_out in least_likely_first
        if stands_out and seen.forecast and seen.actual > 1
    ]


def likely_rises(window: dict[Component, Recent]) -> list[LikelyRise]:
    """Find the components whose rate has more likely than not risen within the window, the likeliest first."""
    planned = [(item, seen.days, seen.forecast.mean) for item, seen in window.items() if seen.forecast]
    found = (_likely_rise(*each, len(planned)) for each in planned)
    return sorted(filter(None, found), key=lambda rise: -rise.chance)


def _likely_rise(item: Component, days: int, planned: float, components: int) -> LikelyRise | None:
    """Test several starts of a rise. The window's plan is shared among them by use, so none needs a replay."""
    history, lengths = item.history, np.round(days * _RISE_STARTS)
    edges = np.append(history.now - lengths, history.now)
    failures = history.failures_by(edges)
    if (actual := failures[-1] - failures[:-1])[0] < 2:
        return None
    exposure = history.exposure_by(edges)
    expected = planned * (exposure[-1] - exposure[:-1]) / max(exposure[-1] - exposure[0], 1e-300)
    weeks = edges[0] - 7 * np.arange(_SCATTER_WEEKS, -1, -1)
    before = np.diff(history.failures_by(weeks[weeks > history.first_day]))
    evidence = rise_evidence(actual, expected, before, failures[0])
    chance, worst = chance_of_rise(evidence, components), np.argmax(evidence)
    if chance < _LIKELY_RISE:
        return None
    figures = {"days": int(lengths[worst]), "actual": int(actual[worst]), "expected": expected[worst]}
    return LikelyRise(component=item.name, chance=chance, **figures)


def stock_outs(analysis: Analysis, orders: Sequence[Order]) -> list[StockAlert]:
    """Find the components that are short of stock and likely to run out."""
    return [
        StockAlert(
            component=order.component.name,
            stock=order.stock or 0,
            on_order=order.on_order,
            shortfall=order.cover.shortfall,
            chance=chance,
            period=order.period,
            unit=analysis.unit,
        )
        for order in orders
        if order.cover.shortfall and (chance := order.cover.run_out or 0) >= _LIKELY_STOCK_OUT
    ]


def below_datasheet(analysis: Analysis) -> list[DatasheetAlert]:
    """Find the components whose mean life is well below the datasheet MTBF, with its whole interval below too."""
    found = []
    for name, item in analysis.components.items():
        if not (mtbf := item.setup.datasheet_mtbf):
            continue
        life = mean_life(analysis, item)
        if life.mean and life.high and life.high < mtbf and life.mean < _WELL_BELOW * mtbf:
            found.append(
                DatasheetAlert(
                    component=name,
                    mean_life=life.mean,
                    datasheet_mtbf=mtbf,
                    unit=analysis.unit,
                    per_asset=life.per_asset,
                )
            )
    return sorted(found, key=lambda alert: alert.mean_life / alert.datasheet_mtbf)


def near_limit(analysis: Analysis) -> list[LimitAlert]:
    """Return one alert for all assets near or past the user's limit. A proposed limit raises none."""
    limit = analysis.options.limit
    if not (limit and analysis.as_of):
        return []
    assets, soon = asset_limits(analysis).table, analysis.as_of + _NEAR_LIMIT
    due = assets[assets["reached"] | assets["date"].map(lambda day: bool(day and day <= soon)).astype(bool)]
    if due.empty:
        return []
    first = due.iloc[0]
    first_date = None if first["reached"] else first["date"]
    return [
        LimitAlert(
            asset=first["asset"],
            limit=limit,
            unit=analysis.unit,
            assets_due=len(due),
            due_by=soon,
            first_date=first_date,
            assets_past=int(due["reached"].sum()),
            by_group=bool(analysis.options.limit_groups),
        )
    ]


def assets_failing(assets: pd.DataFrame) -> list[BadActorAlert]:
    """Find the bad actors in a table from `year.by_asset`. One that has retired needs no attention."""
    found = assets[bad_actors(*assets[["actual", "expected", "chance"]].to_numpy(float).T) & assets["in_service"]]
    excess = (found["actual"] - found["expected"]) / found["expected"].clip(lower=1) ** 0.5
    return [
        BadActorAlert(component=row["chief"] or None, asset=str(name), actual=row["actual"], expected=row["expected"])
        for name, row in found.loc[excess.nlargest(_MOST_OF_A_KIND).index].iterrows()
    ]


def rogue_serials(removals: pd.DataFrame) -> list[RogueAlert]:
    """Find the rogue serials in a table from `year.removals`."""
    named = removals[removals["serial"] != ""]
    named = named.assign(no_fault=named["kind"] == NO_FAULT_FOUND)
    counts = named.groupby(["component", "serial"])[["failures", "no_fault"]].sum()
    rogues = counts[is_rogue(counts["failures"].to_numpy(), counts["no_fault"].to_numpy())]
    return [
        RogueAlert(component=component, serial=serial, removals=round(total))
        for (component, serial), total in rogues.sum(axis=1).nlargest(_MOST_OF_A_KIND).items()
    ]
