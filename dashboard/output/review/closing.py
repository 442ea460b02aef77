"""A review as it is stored on closing, and the sentences and tables that compare it with today."""

from datetime import timedelta

import pandas as pd

from dashboard.analysis.review import Review, closing
from dashboard.output import text
from dashboard.output.cells import expected
from dashboard.output.documents import Document, plain_values
from dashboard.output.review.alerts import sentence


def frozen(review: Review) -> Document:
    """Return the document for `Store.close_review`. Stored fleets hold this shape: only add to it."""
    alerts = {alert.topic: sentence(alert) for alert in review.alerts}
    return plain_values(closing.freeze(review.analysis, review.days) | {"alerts": alerts})


def changes(review: Review) -> list[str]:
    """Say what has changed since the last closed review, a sentence each."""
    if not review.earlier:
        return []
    closed, found = review.earlier[-1], []
    score = closing.scored(review.whole_fleet, closed)
    if score and score.elapsed:
        forecast = f"{text.failures(score.expected)} failures (likely {score.low:,} to {score.high:,})"
        until = text.day(score.as_of + timedelta(score.days))
        found.append(f"It forecast {forecast} up to {until}; {score.actual:,} happened, {_outcome(score)}.")
    added = closing.failures_added(review.whole_fleet, closed)
    found.append(f"{text.counted(abs(added), 'failure')} {'fewer' if added < 0 else 'more'} on record.")
    if review.analysis.scope.filtered:
        return [f"All assets: {line[0].lower()}{line[1:]}" for line in found]
    new = sum(map(review.is_new, review.alerts))
    still = len(review.alerts) - new
    found.append(f"Alerts: {new} new, {len(closed.frozen['alerts']) - still} cleared, {still} still there.")
    return found + [sentence(alert) for alert in review.revisions if not alert.has_fallen]


def scored_table(review: Review, by_component: bool = False) -> pd.DataFrame:
    """Tabulate how every closed review's forecast did, or the latest one's for each component, on all assets."""
    analysis = review.whole_fleet
    if by_component:
        scores = {
            name: closing.scored(analysis, review.earlier[-1], item) for name, item in analysis.components.items()
        }
    else:
        scores = {text.day(closed.as_of): closing.scored(analysis, closed) for closed in reversed(review.earlier)}
    return pd.DataFrame(
        {
            "Component" if by_component else "Review of": name,
            "Days ahead": score.days,
            "Forecast": expected(score.expected),
            "Likely": f"{score.low:,} to {score.high:,}",
            "Actual": score.actual,
            "Outcome": _outcome(score).capitalize(),
        }
        for name, score in scores.items()
        if score
    )


def _outcome(score: closing.Scored) -> str:
    if score.actual > score.high:
        return "above the band"
    if score.elapsed < score.days:
        return f"after {score.elapsed} of the {score.days} days"
    return "below the band" if score.actual < score.low else "within the band"
