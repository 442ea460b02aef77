"""The report as one HTML file, which opens offline and prints to A4."""

from datetime import date
from typing import Any

import pandas as pd

from dashboard.analysis.constant_rate import ConstantRate
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import ages_to_show, asset_lives, fleet_life, limit_in_use
from dashboard.analysis.review import Review
from dashboard.analysis.spares import order_list
from dashboard.analysis.timeline import timeline
from dashboard.output import text
from dashboard.output.failures import other_forecasts, outlook
from dashboard.output.lambda_error import by_age, in_failures
from dashboard.output.life_limits import limit_basis, limit_state
from dashboard.output.notes import in_view, ranked
from dashboard.output.review_tables import rate_note, status
from dashboard.output.spares import advice, caveats
from dashboard.report.workbook import chosen_assets, sheets
from data.model.days import day_ending

_WIDTH = 690  # pixels that fit between the margins of A4


def document(review: Review, name: str) -> bytes:
    import jinja2
    from plotly.offline import get_plotlyjs

    analysis, orders = review.analysis, order_list(review.analysis, review.protection)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dashboard.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters |= {
        "cell": _cell,
        "day": text.day,
        "failures": text.failures,
        "band": text.band,
    }
    environment.tests["numeric"] = pd.api.types.is_numeric_dtype
    notes = ranked(analysis.notes)
    figures = _failures(review) | _life_limits(analysis) | _lambda_error(review)
    page = environment.get_template("report.html").render(
        name=name,
        review=review,
        analysis=analysis,
        records_end=analysis.as_of and day_ending(analysis.roster.records.latest),
        alerts=[(alert, status(review, alert)) for alert in review.alerts],
        chosen_assets=chosen_assets(analysis.roster.scope),
        notes=notes,
        first_notes=in_view(notes),
        tables=sheets(review),
        rate_note=rate_note(analysis),
        spares=(advice(orders, review.protection), caveats(analysis, orders)),
        units=text.units(analysis.unit),
        confidence=text.percent(analysis.options.confidence),
        plotly=get_plotlyjs(),
        **figures,
    )
    return page.encode()


def _failures(review: Review) -> dict[str, Any]:
    from dashboard.charts import failures as charts

    analysis = review.analysis
    only = next(iter(analysis.components.values())) if len(analysis.components) == 1 else None
    periods = timeline(analysis, only, review.progress)
    draw = charts.cumulative if periods.is_sparse else charts.per_period
    chart = draw(periods, not (only and only.estimate.verdict.rejected))
    return {
        "failures": (
            outlook(analysis, only),
            other_forecasts(analysis, only),
            _embedded(chart),
        )
    }


def _life_limits(analysis: Analysis) -> dict[str, Any]:
    from dashboard.charts.life_limits import crossing

    system, limit = analysis.system, limit_in_use(analysis)
    if not (system and limit):
        return {"limits": None}
    life = fleet_life(analysis, limit)
    ages = asset_lives(analysis, life)["age"].dropna().to_numpy()
    chart = crossing(system, life, ages_to_show(analysis, life.mean), analysis.unit, ages)
    return {
        "limits": (
            limit_state(analysis, life),
            limit_basis(analysis, life),
            _embedded(chart),
        )
    }


def _lambda_error(review: Review) -> dict[str, Any]:
    from dashboard.charts.lambda_error import both_methods

    analysis = review.analysis
    constant = ConstantRate.of(analysis, list(analysis.components.values()), "field")
    if not constant.rates:
        return {"constant": None}
    error = constant.error("flow", review.progress)
    return {
        "constant": (
            in_failures(constant),
            by_age(error, analysis.unit),
            _embedded(both_methods(error, analysis.unit)),
        )
    }


def _embedded(chart: Any) -> str:
    """Plotly writes the figure as JSON with every < and > escaped, so users' text cannot end the script."""
    chart.update_layout(template="simple_white", width=_WIDTH, height=290, legend_font_size=11, margin_t=40)
    for axes in (chart.update_xaxes, chart.update_yaxes):
        axes(title_font_size=12, tickfont_size=11)
    chart.for_each_trace(lambda trace: trace.update(visible=False), selector={"visible": "legendonly"})
    chart.update_annotations(font_size=11)
    return chart.to_html(
        full_html=False, include_plotlyjs=False, config={"displayModeBar": False, "showSendToCloud": False}
    )


def _cell(value: object) -> str:
    if isinstance(value, list):  # a sparkline, in block letters
        return "".join("▁▂▃▄▅▆▇█"[round(7 * count / max(*value, 1))] for count in value)
    if pd.isna(value):
        return "–"
    if isinstance(value, date):
        return text.day(value)
    return value if isinstance(value, str) else text.number(float(str(value)), 9)
