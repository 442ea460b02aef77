"""The report's section on the error of the constant rate λ."""

from typing import Any

from dashboard.analysis.constant_rate import ConstantRate
from dashboard.analysis.review import Review
from dashboard.charts.lambda_error import both_methods
from dashboard.output.lambda_error import by_age, in_failures
from dashboard.report.embedding import chart_html


def context(review: Review) -> dict[str, Any]:
    """Return the values for `lambda_error.html`; none if nothing has failed."""
    analysis = review.analysis
    constant = ConstantRate.of(analysis, list(analysis.components.values()), "field")
    if not constant.rates:
        return {}
    error = constant.error("flow", review.progress)
    return {
        "answer": in_failures(constant),
        "detail": by_age(error, analysis.unit),
        "chart": chart_html(both_methods(error, analysis.unit)),
    }
