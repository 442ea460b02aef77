"""The report's summary: the headline, the alerts and the changes since the last review."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.output.review.alerts import sentence, status
from dashboard.output.review.closing import changes
from dashboard.output.review.sentences import headline
from dashboard.output.review.tables import rate_note


def context(review: Review) -> dict[str, Any]:
    """Return the values for `summary.html`."""
    return {
        "headline": headline(review),
        "alerts": [(alert.kind, sentence(alert), status(review, alert)) for alert in review.alerts],
        "changes": changes(review),
        "rate_note": rate_note(review.analysis, with_alert_level=False),
    }
