"""The report's section on the meeting: alerts, the watch list, changes since the last review, and actions."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.output.review.actions import VERDICTS, about, fix_sentence
from dashboard.output.review.alerts import sentence, status
from dashboard.output.review.closing import changes


def context(review: Review) -> dict[str, Any]:
    """Return the values for `meeting.html`."""
    results = {action.id: result for action in review.finished if (result := review.fix_result(action))}
    return {
        "alerts": [(alert.kind, sentence(alert), status(review, alert)) for alert in review.alerts],
        "watch_list": [(sentence(rise), status(review, rise)) for rise in review.watch_list],
        "changes": changes(review),
        "about": about,
        "verdicts": {key: (VERDICTS[result.verdict], fix_sentence(result)) for key, result in results.items()},
    }
