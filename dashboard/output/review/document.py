"""The review as JSON."""

from dataclasses import asdict

from dashboard.analysis.review import Review
from dashboard.analysis.review.actions import subject
from dashboard.analysis.review.alerts import Alert, LikelyRise
from dashboard.analysis.review.periods import key_figures
from dashboard.output.documents import Document, notes_document, plain_values
from dashboard.output.review.alerts import sentence, status
from dashboard.output.review.sentences import headline
from data.store import Action


def review_document(review: Review) -> Document:
    """Return the review's figures, alerts, watch list, actions and notes."""
    dated = review.analysis.as_of
    return plain_values(
        {
            "as_of": review.analysis.as_of,
            "days": review.days if dated else None,
            "headline": headline(review),
            "figures": [asdict(figure) for figure in key_figures(review)] if dated else [],
            "alerts": [_alert(review, alert) for alert in review.alerts],
            "watch_list": [_rise(review, rise) for rise in review.watch_list],
            "actions": [_action(review, action) for action in [*review.actions, *review.finished]],
            "notes": notes_document(review.notes),
        }
    )


def _alert(review: Review, alert: Alert) -> Document:
    about = {"kind": alert.kind.name.lower(), "component": alert.component, "asset": alert.asset}
    return about | {"serial": alert.serial, "message": sentence(alert), "status": status(review, alert)}


def _rise(review: Review, rise: LikelyRise) -> Document:
    return _alert(review, rise) | {name: getattr(rise, name) for name in ("days", "actual", "expected", "chance")}


def _action(review: Review, action: Action) -> Document:
    component, asset = subject(action)
    fix = None
    if result := review.fix_result(action):
        without = {name: result.expected and getattr(result.expected, name) for name in ("expected", "low", "high")}
        fix = {"verdict": str(result.verdict), "days": result.days, "actual": result.actual, **without}
        fix["known_by"] = result.known_by
    about = {"id": action.id, "text": action.text, "component": component, "asset": asset, "owner": action.owner}
    return about | {"agreed": action.as_of, "due": action.due, "done": action.done_on, "fix": fix}
