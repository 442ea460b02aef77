"""The names of assets' paths, in a chart's right margin."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.numerics.arrays import Array
from dashboard.charts.style import ACTUAL, label

_GAP = 0.085  # of the chart's height: a line of text
_LEADER = 24  # pixels from the chart's edge to a label
_LETTER = 6.6  # pixels; the mean width at the labels' size
_LONGEST_NAME = 14  # letters


def label_paths(chart: go.Figure, ends: pd.DataFrame, remarks: Mapping[str, str], right: object, top: float) -> None:
    """Write each path's `marker`, name and remark beside the chart, with a leader from its last `x` and `value`.

    `ends` is indexed by name, and `right` and `top` are the ends of the axes.
    """
    ends = ends.sort_values("value")
    heights = np.clip(ends["value"].to_numpy() / top, 0, 1)
    for (name, end), height, place in zip(ends.iterrows(), top * heights, top * _spread(heights), strict=True):
        if end["x"] != right:
            thin = {"color": ACTUAL.colour, "width": 1, "dash": "dot"}
            chart.add_shape(type="line", x0=end["x"], x1=right, y0=height, y1=height, line=thin)
        chart.add_annotation(
            x=1,
            xref="x domain",
            y=height,
            ax=_LEADER,
            ay=place,
            ayref="y",
            text=f"{end['marker']} <b>{label(str(name), _LONGEST_NAME)}</b>: {label(remarks[str(name)])}",
            xanchor="left",
            font_size=14,
            arrowhead=0,
            arrowwidth=1,
            arrowcolor=ACTUAL.colour,
        )
    letters = max((min(len(name), _LONGEST_NAME) + len(remark) for name, remark in remarks.items()), default=0)
    chart.update_layout(margin_r=round(2 * _LEADER + _LETTER * (letters + 2)))


def _spread(heights: Array) -> Array:
    """Return places near these rising heights, between 0 and 1, that are at least `_GAP` apart."""
    gaps = _GAP * np.arange(heights.size)
    pushed_up, pushed_down = np.maximum.accumulate(heights - gaps), np.minimum.accumulate((heights - gaps)[::-1])[::-1]
    return np.clip((pushed_up + pushed_down) / 2, _GAP / 2, 1 - _GAP / 2 - gaps.max(initial=0)) + gaps
