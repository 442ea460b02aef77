"""The report's section on life limits."""

from typing import Any

from dashboard.analysis.life_limits import fleet_life, limit_in_use
from dashboard.analysis.review import Review
from dashboard.charts.life_limits import fleet_crossing
from dashboard.output.life_limits import limit_basis, limit_state
from dashboard.report.embedding import chart_html


def context(review: Review) -> dict[str, Any]:
    """Return the values for `life_limits.html`; none if nothing has failed."""
    analysis = review.analysis
    system, limit = analysis.system, limit_in_use(analysis)
    if not (system and limit):
        return {}
    life = fleet_life(analysis, limit)
    return {
        "answer": limit_state(analysis, life),
        "detail": limit_basis(analysis, life),
        "chart": chart_html(fleet_crossing(analysis, system, life)),
    }
