"""One review of a fleet, for the page and the report alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.review import alerts, closing, year
from dashboard.analysis.review.alerts import Alert
from dashboard.analysis.review.recent import Recent, recent
from dashboard.analysis.settings import DEFAULTS
from dashboard.analysis.spares import order_list
from dashboard.output import text
from dashboard.output.failures import outlook
from data import store
from data.model.days import date_of, day_ending

# A period's days, and the longer window in which a slow rise in the rate shows.
PERIODS = {"week": (7, 56), "month": (30, 91), "quarter": (91, 182)}
_ACKNOWLEDGED_FOR = timedelta(91)


def review_of(
    analysis: Analysis, settings: Mapping[str, Any], kept: store.Store | None, progress: Progress = silently
) -> "Review":
    """Closed reviews speak of the whole fleet, so a review of some assets is not compared with them."""
    closed = kept.reviews() if kept and not analysis.roster.scope.filtered else []
    chosen = DEFAULTS | dict(settings)
    return Review(analysis, chosen["period"], chosen["protection"], closed, kept.actions() if kept else [], progress)


@dataclass(frozen=True, eq=False)
class Review:
    analysis: Analysis
    period: str
    protection: float
    closed: Sequence[store.ClosedReview]
    all_actions: Sequence[store.Action]
    progress: Progress

    @property
    def days(self) -> int:
        return PERIODS[self.period][0]

    @cached_property
    def earlier(self) -> list[store.ClosedReview]:
        """The reviews closed before this one's date, oldest first."""
        return [review for review in self.closed if review.as_of < (self.analysis.as_of or date.min)]

    @property
    def is_closed(self) -> bool:
        return any(review.as_of == self.analysis.as_of for review in self.closed)

    @cached_property
    def this_period(self) -> dict[Component, Recent]:
        return recent(self.analysis, self.days, self.progress)

    @property
    def actual(self) -> int:
        return sum(seen.actual for seen in self.this_period.values())

    @cached_property
    def forecast(self) -> tuple[float, int, int] | None:
        """(Expected, low, high) for this period: as a review froze it, or else as the plan then stood."""
        score = closing.scored(self.analysis, self.earlier[-1]) if self.earlier else None
        if score and score.days == self.days and self.analysis.as_of == score.as_of + timedelta(self.days):
            return score.expected, score.low, score.high
        counts = [seen.forecast for seen in self.this_period.values() if seen.forecast]
        total = Forecast(sum(count.mean for count in counts), Count.total(counts), self.analysis.options.confidence)
        return (total.expected, total.low, total.high) if counts else None

    @property
    def next_period(self) -> Forecast:
        return self.analysis.plan(Horizon(self.days))

    @cached_property
    def last_logged(self) -> date | None:
        """The date of the log's latest record, up to the as-of date."""
        latest = self.analysis.roster.last_logged
        return date_of(latest) if np.isfinite(latest) else None

    @property
    def days_unrecorded(self) -> int:
        """The days at the end of this period that the log may not cover yet.

        A silent log is a quiet fleet if later records follow, or if silence was likely anyway.
        """
        roster, as_of = self.analysis.roster, self.analysis.as_of
        beyond = round(roster.now - roster.records.latest)
        followed = np.any(roster.records.events.day >= roster.now)
        if as_of and self.last_logged and self.forecast and not followed:
            silent = (as_of - self.last_logged).days
            beyond = silent if self.forecast[0] * silent / self.days > 4 else beyond
        return min(max(beyond, 0), self.days)

    @property
    def headline(self) -> str:
        if not self.analysis.as_of:
            return outlook(self.analysis)
        if self.days_unrecorded == self.days:
            return f"There are no records for this {self.period} yet, so it cannot be judged."
        happened = f"{text.counted(self.actual, 'failure')} this {self.period}"
        if self.days_unrecorded:
            return f"{happened} so far: its last {text.counted(self.days_unrecorded, 'day')} may not be on record yet."
        if not self.forecast:
            return f"{happened}; the records are too young to have forecast it."
        _, low, high = self.forecast
        verdict = "more than" if self.actual > high else "fewer than" if self.actual < low else "in line with"
        count = sum(not self.decision(alert) for alert in self.alerts)
        attention = f"{text.counted(count, 'thing')} need{'s' * (count == 1)}" if count else "nothing new needs"
        in_hand = f", and {len(self.alerts) - count} in hand" * (count < len(self.alerts))
        return (
            f"{happened}, {verdict} the forecast; {attention if self.alerts else 'nothing needs'} attention{in_hand}."
        )

    def freshness(self, today: date) -> tuple[str, bool]:
        """How old the records are, and whether that is more than a period."""
        age = (today - day_ending(self.analysis.roster.records.latest)).days
        words = "today" if age <= 0 else f"{text.counted(age, 'day')} ago" if age < 730 else f"{age // 365} years ago"
        return words, age > self.days

    @cached_property
    def alerts(self) -> list[Alert]:
        """Ranked; those that a review has dealt with come last."""
        analysis = self.analysis
        found = analysis.cached(("alerts", self.period, self.protection, analysis.options), self._from_the_data)
        fallen = (
            [alert for fell, alert in closing.revisions(analysis, self.earlier[-1]) if fell] if self.earlier else []
        )
        return sorted(alerts.ranked(*found, fallen), key=lambda alert: self.decision(alert) is not None)

    def _from_the_data(self) -> list[list[Alert]]:
        analysis = self.analysis
        found = [
            list(alerts.stock_outs(analysis, order_list(analysis, self.protection))),
            alerts.below_datasheet(analysis),
        ]
        if analysis.as_of:
            found += [
                alerts.rates(self.this_period, recent(analysis, PERIODS[self.period][1], self.progress)),
                list(alerts.rogue_serials(year.removals(analysis))),
                list(alerts.assets_failing(year.by_asset(analysis, self.progress))),
                list(alerts.near_limit(analysis)),
            ]
        return found

    @cached_property
    def actions(self) -> list[store.Action]:
        """The actions still open, the first due first."""
        still = [action for action in self._decided if action.kind == "action"]
        return sorted(still, key=lambda action: action.due or date.max)

    def decision(self, alert: Alert) -> store.Action | None:
        """The open action on an alert, or its acknowledgement within the last quarter."""
        return next((action for action in reversed(self._decided) if action.topic == alert.topic), None)

    @cached_property
    def _decided(self) -> list[store.Action]:
        as_of = self.analysis.as_of or date.today()
        standing = [action for action in self.all_actions if action.as_of <= as_of and not action.finished_at]
        return [action for action in standing if action.kind == "action" or as_of - action.as_of <= _ACKNOWLEDGED_FOR]

    def is_new(self, alert: Alert) -> bool:
        return bool(self.earlier) and alert.topic not in self.earlier[-1].frozen["alerts"]

    @property
    def changes(self) -> list[str]:
        return closing.changes(self.analysis, self.earlier[-1], self.alerts) if self.earlier else []

    def frozen(self) -> dict[str, Any]:
        return closing.freeze(self.analysis, self.days, self.alerts)
