"""The report's section on life limits."""

from typing import Any

from dashboard.analysis.life_limits import asset_limits, rate_by_age
from dashboard.analysis.review import Review
from dashboard.charts.life_limits.fleet import rates_by_age
from dashboard.charts.life_limits.paths import fleet_paths
from dashboard.output.life_limits.sentences import answer, caveats, what_to_do
from dashboard.output.life_limits.tables import brief_table
from dashboard.report.embedding import chart_html


def context(review: Review) -> dict[str, Any]:
    """Return the values for `life_limits.html`; none if nothing has failed."""
    analysis = review.analysis
    if not analysis.system:
        return {}
    limits = asset_limits(analysis)
    chart = fleet_paths(limits) if len(limits.table) else rates_by_age(rate_by_age(analysis), analysis.unit)
    return {
        "answer": answer(limits),
        "detail": f"{what_to_do(limits)} {caveats(limits)}",
        "chart": chart_html(chart),
        "first": brief_table(limits),
        "assets": len(limits.table),
    }
