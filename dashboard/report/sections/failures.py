"""The report's section on actual against predicted failures."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.analysis.timeline import timeline
from dashboard.charts import timeline as charts
from dashboard.output.failures import about_the_lives, outlook
from dashboard.output.timeline import how_the_last_did
from dashboard.report.embedding import chart_html

_MOST_FINDINGS = 8  # so that the section stays within a page


def context(review: Review) -> dict[str, Any]:
    """Return the values for `failures.html`."""
    analysis = review.analysis
    only = next(iter(analysis.components.values())) if len(analysis.components) == 1 else None
    lives, periods = about_the_lives(analysis, _MOST_FINDINGS), timeline(analysis, only, review.progress)
    draw = charts.cumulative if periods.is_sparse else charts.per_period
    chart = draw(periods, ["constant_rate"])
    return {
        "answer": outlook(analysis, only),
        "detail": how_the_last_did(periods),
        "chart": chart_html(chart),
        "lives": lives,
    }
