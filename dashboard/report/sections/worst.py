"""The report's section on the components and assets that fail most."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.charts.review import pareto
from dashboard.output.review.figures import mistyped
from dashboard.output.review.tables import WORST_ASSETS_NOTE, pareto_table, rate_note
from dashboard.report.embedding import chart_html

_MOST_BARS = 10


def context(review: Review) -> dict[str, Any]:
    """Return the values for `worst.html`; none for a log without dates."""
    if not review.analysis.as_of:
        return {}
    table, chart = pareto_table(review.analysis), ""
    if "Failures" in table and (bars := min((table["Failures"] > 0).sum(), _MOST_BARS)) > 1:
        chart = chart_html(pareto(table, "Failures", bars), 60 + 20 * bars, top=5)
    return {
        "chart": chart,
        "mistyped": mistyped(review),
        "assets_note": WORST_ASSETS_NOTE,
        "rate_note": rate_note(review.analysis, False),
    }
