"""Charts and table cells as they appear in the HTML report."""

from datetime import date
from typing import Any

import pandas as pd

from dashboard.output import text

_WIDTH = 690  # pixels that fit between the margins of A4
_BARS = "▁▂▃▄▅▆▇█"


def chart_html(chart: Any, height: int = 290, top: int = 40) -> str:
    """Restyle a Plotly figure for print, in place, and return its HTML. `top` is the room for its legend.

    Plotly writes the figure as JSON with every < and > escaped, so users' text cannot end the script.
    """
    chart.update_layout(template="simple_white", width=_WIDTH, height=height, legend_font_size=11, margin_t=top)
    for axes in (chart.update_xaxes, chart.update_yaxes):
        axes(title_font_size=12, tickfont_size=11)
    chart.for_each_trace(lambda trace: trace.update(visible=False), selector={"visible": "legendonly"})
    chart.layout.template.data.bar[0].marker.line.width = 0  # the template outlines bars in white
    chart.update_annotations(font_size=11)
    return chart.to_html(
        full_html=False, include_plotlyjs=False, config={"displayModeBar": False, "showSendToCloud": False}
    )


def cell(value: object) -> str:
    """Format a table cell. A list of counts becomes a sparkline."""
    if isinstance(value, list):
        return "".join(_BARS[round((len(_BARS) - 1) * count / max(*value, 1))] for count in value)
    if pd.isna(value):
        return "–"
    if isinstance(value, date):
        return text.day(value)
    return value if isinstance(value, str) else text.number(float(str(value)), 9)
