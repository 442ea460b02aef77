"""The actions of a meeting: which alert each deals with, and whether a finished one worked."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from core.distributions.counts import Forecast
from core.forecasting.fixes import DAYS_JUDGED, WEEKS_BEFORE, FixVerdict, RatePrior, WithoutFix
from core.numerics.arrays import Array
from dashboard.analysis.asset_forecasts import asset_periods, counted_failures
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.fleet_context import fleet_context
from dashboard.analysis.review.alerts import Alert, AlertKind
from dashboard.analysis.review.closing import had_alert
from data.model.days import day_ending, end_of
from data.model.tables import fold
from data.store import Action, ClosedReview

_ACKNOWLEDGED_FOR = timedelta(91)  # an alert that is still there after a quarter needs another look
_PACE_WEEKS = 8  # whose use is taken to continue
_NOT_ABOUT_A_RATE = (AlertKind.STOCK, AlertKind.LIMIT, AlertKind.ROGUE)


@dataclass(frozen=True)
class FixResult:
    """The `actual` failures in the `days` since a fix, and those `expected` without it.

    `expected` is None if too little failed before the fix. `known_by` is set while it is too early to tell.
    `out_of_use` tells that what was fixed has not run since.
    """

    verdict: FixVerdict
    days: int
    actual: int
    expected: Forecast | None = None
    known_by: date | None = None
    out_of_use: bool = False


def alert_kind(action: Action) -> AlertKind | None:
    """Return the kind of the alert that an action was agreed on, if any."""
    return AlertKind.__members__.get(action.topic.partition(":")[0].upper())


def subject(action: Action) -> tuple[str | None, str | None]:
    """Return the component and the asset that an action is about. One on a bad actor is about the whole asset."""
    return None if alert_kind(action) is AlertKind.BAD_ACTOR else action.component, action.asset


def deals_with(action: Action, alert: Alert, as_of: date, closed: Sequence[ClosedReview]) -> bool:
    """Return whether an action or acknowledgement still stands for this alert.

    A finished action does while the alert counts failures from before it, unless the alert has cleared meanwhile.
    """
    if not alert.has_topic(action.topic, action.component):
        return False
    if action.kind == "acknowledged":
        return not action.finished_at and as_of - action.as_of <= _ACKNOWLEDGED_FOR
    if not action.done_on:
        return True
    # A review of another period tests other windows, so it may lack an alert that has not cleared.
    since = [review for review in closed if review.as_of > max(action.done_on, action.as_of)]
    shown = [had_alert(review, alert) for review in since if review.frozen["days"] == closed[-1].frozen["days"]]
    return (as_of - action.done_on).days <= alert.days_remembered and all(shown)


def fix_result(analysis: Analysis, action: Action, until: float) -> FixResult | None:
    """Judge a finished action on the records up to the day `until`. None if it is not about a failure rate."""
    component, asset = subject(action)
    if not (action.done_on and analysis.as_of and (component or asset)) or alert_kind(action) in _NOT_ABOUT_A_RATE:
        return None
    item = next((item for name, item in analysis.components.items() if fold(name) == fold(component or "")), None)
    number = int(analysis.assets.all_names.get_indexer([asset])[0]) if asset else None
    if (component and not item) or (number is not None and (number < 0 or not analysis.assets.in_scope[number])):
        return None
    done = end_of(action.done_on)
    end = min(until, done + DAYS_JUDGED)
    return analysis.cached(("fix", item, number, done, end), lambda: _judged(analysis, item, number, done, end))


def _judged(analysis: Analysis, item: Component | None, asset: int | None, done: float, end: float) -> FixResult:
    begin = min(done, end)  # the work may have been done after the records end
    edges = np.append(begin - 7 * np.arange(WEEKS_BEFORE, -1, -1), end)
    if item and asset is None:
        failures, use, prior = np.diff(item.history.failures_by(edges)), np.diff(item.history.exposure_by(edges)), None
    else:
        failures, use, prior = _on_asset(analysis, item, asset or 0, edges)
    # Neither the quiet season nor reports that are still to come may pass for a fix.
    context = fleet_context(analysis.observed, (item or next(iter(analysis.components.values()))).name)
    use = use * context.season.between(np.append(edges[:-1], max(end, begin + 1))) if item else use
    days, actual, used = round(end - begin), round(failures[-1]), float(use[-1])
    pace = used / days if days >= 7 * _PACE_WEEKS else use[-_PACE_WEEKS - 1 : -1].mean() / 7
    used *= context.delay.reported(analysis.now - edges[-2:])[0] if days else 1
    without = WithoutFix.of(failures[:-1], use[:-1], prior)
    if not without or not pace:
        return FixResult(FixVerdict.UNCLEAR, days, actual, out_of_use=not pace)
    verdict, more_days = without.judge(actual, used, days, pace)
    count = without.count(used)
    expected = Forecast(without.rate * used, count, analysis.options.confidence)
    return FixResult(verdict, days, actual, expected, day_ending(max(done, end) + more_days) if more_days else None)


def _on_asset(analysis: Analysis, item: Component | None, asset: int, edges: Array) -> tuple[Array, Array, RatePrior]:
    """Return an asset's failures and use between the edges, and what its peers' earlier record says of its rate."""
    in_scope, log = analysis.assets.in_scope, counted_failures(analysis)
    if item:
        log = log[log["line"].isin(item.events.line)]
    own, before = log[log["asset"] == asset], log[log["day"].between(edges[0], edges[-2], inclusive="left")]
    use = np.zeros((edges.size - 1, in_scope.size))
    use[:, in_scope] = asset_periods(analysis, edges).use
    named = analysis.observed.records.is_named
    peers = np.bincount(before["asset"], before["count"], in_scope.size)[named]
    failures = np.diff((own["day"].to_numpy() < edges[:, None]) @ own["count"].to_numpy())
    return failures, use[:, asset], RatePrior.from_peers(peers, use[:-1, named].sum(axis=0))
