"""One review of a fleet, for the page and the report alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from core.distributions.counts import Forecast
from core.forecasting.fixes import FixVerdict
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amounts import all_notes, measures
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import past_forecasts
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.review import closing, detection, year
from dashboard.analysis.review.actions import FixResult, deals_with, fix_result
from dashboard.analysis.review.alerts import Alert, LikelyRise, RevisionAlert, ranked
from dashboard.analysis.review.recent import Recent, recent
from dashboard.analysis.settings import DEFAULTS
from dashboard.analysis.spares import order_list
from data import store
from data.model.days import date_of, day_ending, end_of
from data.model.notes import Note

# A period's days, and the longer window in which a slow rise in the rate shows.
PERIODS = {"week": (7, 56), "month": (30, 91), "quarter": (91, 182)}
MOST_WATCHED = 5  # a longer watch list would not be read
_UNLIKELY_SILENCE = 4  # expected failures; the chance that none of so many happens is under 2%


def review_of(
    analysis: Analysis, settings: Mapping[str, Any], kept: store.Store | None, progress: Progress = silently
) -> "Review":
    """Return the review of a fleet at its as-of date.

    Parameters
    ----------
    analysis
        The fleet's analysis.
    settings
        May give `period`, a key of `PERIODS`, and `protection`, the chance that spares suffice.
    kept
        The stored fleet with its closed reviews and actions, or None. Closed reviews cover the whole fleet, and are
        scored on it even in a review of only some assets.
    progress
        A callback for long computations.

    Returns
    -------
    Review
        Its results are computed when first used.

    Examples
    --------
    >>> from dashboard.analysis.fleet import analyze
    >>> from data.reading import SourceFile, load
    >>> log = b"date,asset,component\\n2024-01-10,A,Pump\\n2024-03-05,B,Pump\\n2024-03-20,A,Pump\\n"
    >>> review = review_of(analyze(load([SourceFile("log.csv", log)])), {"period": "month"}, None)
    >>> review.days, review.actual
    (30, 2)
    """
    closed = kept.reviews() if kept else []
    chosen = DEFAULTS | dict(settings)
    return Review(analysis, chosen["period"], chosen["protection"], closed, kept.actions() if kept else [], progress)


@dataclass(frozen=True, eq=False)
class Review:
    """The numbers of one review, made by `review_of`. `dashboard.output.review` puts them into words."""

    analysis: Analysis
    period: str
    protection: float
    closed: Sequence[store.ClosedReview]
    all_actions: Sequence[store.Action]
    progress: Progress

    @property
    def days(self) -> int:
        """The length of the period."""
        return PERIODS[self.period][0]

    @cached_property
    def earlier(self) -> list[store.ClosedReview]:
        """The reviews closed before this one's date, oldest first."""
        return [review for review in self.closed if review.as_of < (self.analysis.as_of or date.min)]

    @property
    def _comparable(self) -> store.ClosedReview | None:
        """The last closed review, if this one also covers all assets."""
        return self.earlier[-1] if self.earlier and not self.analysis.scope.filtered else None

    @cached_property
    def whole_fleet(self) -> Analysis:
        """The analysis without its filters, on which closed reviews are scored."""
        analysis = self.analysis
        if not analysis.scope.filtered:
            return analysis
        scope = replace(analysis.scope, group=None, only=())
        return analysis.analysis_cache.analysis(scope, analysis.options, analysis.components_table)

    @property
    def is_closed(self) -> bool:
        """Whether a review was closed on this as-of date."""
        return any(review.as_of == self.analysis.as_of for review in self.closed)

    @cached_property
    def this_period(self) -> dict[Component, Recent]:
        """Each component's failures in this period, against its earlier forecast."""
        return recent(self.analysis, self.days, self.progress)

    @property
    def actual(self) -> int:
        """The fleet's failures in this period."""
        return sum(seen.actual for seen in self.this_period.values())

    @cached_property
    def forecast(self) -> tuple[float, int, int] | None:
        """(Expected, low, high) for this period: as a review froze it, or else as the plan then stood."""
        frozen = closing.frozen_plans(self.earlier, self.days).get(self.analysis.now - self.days)
        if frozen and not self.analysis.scope.filtered:
            return frozen
        periods = past_forecasts(self.analysis, (self.analysis.now - self.days, self.analysis.now), None, self.progress)
        total = periods[0].plan if periods else None
        return (total.expected, total.low, total.high) if total else None

    @cached_property
    def notes(self) -> list[Note]:
        """The notes on the records, with those on cost and downtime."""
        return all_notes(self.analysis, measures(self.analysis))

    @property
    def next_period(self) -> Forecast:
        """The fleet's plan for the next period."""
        return self.analysis.plan(Horizon(self.days))

    @cached_property
    def last_logged(self) -> date | None:
        """The date of the log's latest record, up to the as-of date."""
        latest = self.analysis.observed.last_logged
        return date_of(latest) if np.isfinite(latest) else None

    @property
    def days_unrecorded(self) -> int:
        """The days at the end of this period that the log may not cover yet.

        Days after the last log entry count as covered if later entries exist, or if few failures were expected in them.
        """
        observed, as_of = self.analysis.observed, self.analysis.as_of
        beyond = round(observed.now - observed.records.latest)
        followed = np.any(self.analysis.events.day >= observed.now)
        if as_of and self.last_logged and self.forecast and not followed:
            silent = (as_of - self.last_logged).days
            beyond = silent if self.forecast[0] * silent / self.days > _UNLIKELY_SILENCE else beyond
        return min(max(beyond, 0), self.days)

    @cached_property
    def days_on_record(self) -> int:
        """The days from the start of the records to the as-of date."""
        return round(self.analysis.now - self.analysis.first_day)

    def record_age(self, today: date) -> int:
        """Return the days from the end of the records to `today`."""
        return (today - day_ending(self.analysis.observed.records.latest)).days

    @cached_property
    def alerts(self) -> list[Alert]:
        """The alerts by urgency. Those that are in hand come last."""
        analysis = self.analysis
        found = analysis.cached(("alerts", self.period, self.protection, analysis.options), self._detect)
        fallen = [alert for alert in self.revisions if alert.has_fallen]
        return sorted(ranked(*found, fallen), key=lambda alert: not self.is_waiting(alert))

    def _detect(self) -> list[Sequence[Alert]]:
        analysis = self.analysis
        found: list[Sequence[Alert]] = [
            detection.stock_outs(analysis, order_list(analysis, self.protection)),
            detection.below_datasheet(analysis),
        ]
        if analysis.as_of:
            found += [
                detection.rates(self.this_period, recent(analysis, PERIODS[self.period][1], self.progress)),
                detection.rogue_serials(year.removals(analysis)),
                detection.assets_failing(year.by_asset(analysis, self.progress)),
                detection.near_limit(analysis),
            ]
        return found

    @cached_property
    def watch_list(self) -> list[LikelyRise]:
        """The rises that are likely but have raised no alert, the likeliest first."""
        analysis, days = self.analysis, PERIODS[self.period][1]
        if not analysis.as_of:
            return []
        rises = analysis.cached(("rises", days), lambda: detection.likely_rises(recent(analysis, days, self.progress)))
        alerted = {alert.topic for alert in self.alerts}
        return [rise for rise in rises if rise.topic not in alerted][:MOST_WATCHED]

    @cached_property
    def revisions(self) -> list[RevisionAlert]:
        """The mean lives that have changed since the last closed review. Only a fall is among the `alerts`."""
        return closing.revisions(self.analysis, self._comparable) if self._comparable else []

    @cached_property
    def actions(self) -> list[store.Action]:
        """The actions still open, the first due first."""
        still = [action for action in self._agreed if action.kind == "action" and not action.finished_at]
        return sorted(still, key=lambda action: action.due or date.max)

    @cached_property
    def finished(self) -> list[store.Action]:
        """The actions that are done, the latest first."""
        done = [action for action in self._agreed if action.kind == "action" and action.finished_at]
        return sorted(done, key=lambda action: (action.done_on, action.id), reverse=True)

    def fix_result(self, action: store.Action) -> FixResult | None:
        """Return whether a finished action worked; None if it is not about the failures of anything in scope."""
        return fix_result(self.analysis, action, self.recorded_until)

    @cached_property
    def recorded_until(self) -> float:
        """The end of the last day that the log covers. A silent log must not pass for a fix that worked."""
        if self.days_unrecorded and self.last_logged:
            return min(end_of(self.last_logged), self.analysis.now)
        return self.analysis.now

    def decision(self, alert: Alert) -> store.Action | None:
        """Return the latest action or acknowledgement that still stands for an alert."""
        standing = (each for each in reversed(self._agreed) if deals_with(each, alert, self.day, self.earlier))
        return next(standing, None)

    def is_waiting(self, alert: Alert) -> bool:
        """Return whether an alert needs a decision: it has none, or its fix has had no effect."""
        decision = self.decision(alert)
        result = self.fix_result(decision) if decision else None
        return not decision or bool(result and result.verdict is FixVerdict.NO_EFFECT)

    @property
    def day(self) -> date:
        """The as-of date, or today for a log without dates."""
        return self.analysis.as_of or date.today()

    @cached_property
    def _agreed(self) -> list[store.Action]:
        """The actions and acknowledgements of this review and earlier ones.

        A review of the latest records has them all, even if an undone import has moved its date back.
        """
        is_latest = self.analysis.as_of == self.analysis.records_end
        return [action for action in self.all_actions if is_latest or action.as_of <= self.day]

    def is_new(self, alert: Alert) -> bool:
        """Return whether the last closed review lacked this alert; False if none was closed for the same assets."""
        return bool(self._comparable and not closing.had_alert(self._comparable, alert))
