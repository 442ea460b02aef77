"""The report's section on actual against predicted failures."""

from typing import Any

from dashboard.analysis.review import Review
from dashboard.analysis.timeline import timeline
from dashboard.charts import failures as charts
from dashboard.output.failures import about_the_lives, other_forecasts, outlook
from dashboard.output.life_law import quantile_is_contradicted
from dashboard.report.embedding import chart_html

_MOST_FINDINGS = 8  # so that the section stays within a page


def context(review: Review) -> dict[str, Any]:
    """Return the values for `failures.html`."""
    analysis = review.analysis
    only = next(iter(analysis.components.values())) if len(analysis.components) == 1 else None
    periods = timeline(analysis, only, review.progress)
    draw = charts.cumulative if periods.is_sparse else charts.per_period
    chart = draw(periods, not (only and quantile_is_contradicted(only)))
    return {
        "answer": outlook(analysis, only),
        "detail": other_forecasts(analysis, only),
        "chart": chart_html(chart),
        "lives": about_the_lives(analysis, _MOST_FINDINGS),
    }
