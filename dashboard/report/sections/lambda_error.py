"""The report's section on the error of the constant rate λ."""

from typing import Any

from dashboard.analysis.constant_rate import ConstantRate, observed_error
from dashboard.analysis.review import Review
from dashboard.charts import lambda_error as charts
from dashboard.output.lambda_error import causes, detail, verdict
from dashboard.report.embedding import chart_html


def context(review: Review) -> dict[str, Any]:
    """Return the values for `lambda_error.html`; none if nothing has failed."""
    analysis = review.analysis
    constant = ConstantRate.of(analysis, list(analysis.components.values()), "field")
    if not constant.rates:
        return {}
    chart = ""
    if constant.record.tried.any():
        chart = chart_html(charts.past_errors(constant, None))
    elif shown := observed_error(constant, review.progress):
        chart = chart_html(charts.observed_against_lambda(shown, analysis.unit))
    return {"answer": verdict(constant), "detail": f"{detail(constant)} {causes(constant)}", "chart": chart}
