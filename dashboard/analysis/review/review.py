"""One review of a fleet, for the page and the report alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from core.distributions.counts import Forecast
from core.forecasting.planning import fleet_forecast
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.review import closing, detection, year
from dashboard.analysis.review.alerts import Alert, RevisionAlert, ranked
from dashboard.analysis.review.recent import Recent, recent
from dashboard.analysis.settings import DEFAULTS
from dashboard.analysis.spares import order_list
from data import store
from data.model.days import date_of, day_ending

# A period's days, and the longer window in which a slow rise in the rate shows.
PERIODS = {"week": (7, 56), "month": (30, 91), "quarter": (91, 182)}
_ACKNOWLEDGED_FOR = timedelta(91)  # an alert that is still there after a quarter needs another look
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
        The stored fleet with its closed reviews and actions, or None. Closed reviews cover the whole fleet, so a
        review of only some assets is not compared with them.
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
    closed = kept.reviews() if kept and not analysis.scope.filtered else []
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
        score = closing.scored(self.analysis, self.earlier[-1]) if self.earlier else None
        if score and score.days == self.days and self.analysis.as_of == score.as_of + timedelta(self.days):
            return score.expected, score.low, score.high
        counts = [seen.forecast for seen in self.this_period.values() if seen.forecast]
        if not counts:
            return None
        total = fleet_forecast(counts, self.analysis.options.confidence)
        return total.expected, total.low, total.high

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

    def record_age(self, today: date) -> int:
        """Return the days from the end of the records to `today`."""
        return (today - day_ending(self.analysis.observed.records.latest)).days

    @cached_property
    def alerts(self) -> list[Alert]:
        """The alerts by urgency. Those with an action or an acknowledgement come last."""
        analysis = self.analysis
        found = analysis.cached(("alerts", self.period, self.protection, analysis.options), self._detect)
        fallen = [alert for alert in self.revisions if alert.has_fallen]
        return sorted(ranked(*found, fallen), key=lambda alert: self.decision(alert) is not None)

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
    def revisions(self) -> list[RevisionAlert]:
        """The mean lives that have changed since the last closed review. Only a fall is among the `alerts`."""
        return closing.revisions(self.analysis, self.earlier[-1]) if self.earlier else []

    @cached_property
    def actions(self) -> list[store.Action]:
        """The actions still open, the first due first."""
        still = [action for action in self._decided if action.kind == "action"]
        return sorted(still, key=lambda action: action.due or date.max)

    def decision(self, alert: Alert) -> store.Action | None:
        """Return the open action on an alert, or its acknowledgement within the last quarter."""
        return next((action for action in reversed(self._decided) if action.topic == alert.topic), None)

    @cached_property
    def _decided(self) -> list[store.Action]:
        """The open actions and unexpired acknowledgements at the as-of date."""
        as_of = self.analysis.as_of or date.today()
        standing = [action for action in self.all_actions if action.as_of <= as_of and not action.finished_at]
        return [action for action in standing if action.kind == "action" or as_of - action.as_of <= _ACKNOWLEDGED_FOR]

    def is_new(self, alert: Alert) -> bool:
        """Return whether the last closed review lacked this alert; False if none was closed."""
        return bool(self.earlier) and alert.topic not in self.earlier[-1].frozen["alerts"]
