"""The report as one HTML file, which opens offline and prints to A4."""

from importlib import import_module

import pandas as pd

from dashboard.analysis.review import Review
from dashboard.output import text
from dashboard.output.notes import in_view, ranked
from dashboard.report.embedding import cell
from dashboard.report.workbook import chosen_assets, sheets

# The modules and templates in sections/, in the report's order.
_SECTIONS = ("summary", "meeting", "worst", "failures", "life_limits", "lambda_error", "spares")


def document(review: Review, name: str) -> bytes:
    """Return the report of the fleet called `name` as an HTML file."""
    # Jinja, Plotly and the sections that draw with it are imported late, so that other commands start sooner.
    import jinja2
    from plotly.offline import get_plotlyjs

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dashboard.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"cell": cell, "day": text.day, "failures": text.failures, "band": text.band}
    environment.tests["numeric"] = pd.api.types.is_numeric_dtype
    analysis, notes = review.analysis, ranked(review.notes)
    # The first sections wait for past forecasts, which a second core may still be making, so they are computed last.
    contexts = {key: import_module(f"dashboard.report.sections.{key}").context(review) for key in reversed(_SECTIONS)}
    page = environment.get_template("report.html").render(
        name=name,
        review=review,
        analysis=analysis,
        sections={key: contexts[key] for key in _SECTIONS},
        chosen_assets=chosen_assets(analysis.scope),
        notes=notes,
        first_notes=in_view(notes),
        tables=sheets(review),
        units=text.units(analysis.unit),
        confidence=text.percent(analysis.options.confidence),
        plotly=get_plotlyjs(),
    )
    return page.encode()
