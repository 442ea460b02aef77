"""One look for every chart. Each meaning keeps its colour (Okabe and Ito's) and its line style."""

import html
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

CONFIG = {"displaylogo": False, "showSendToCloud": False, "modeBarButtonsToRemove": ["select2d", "lasso2d"]}


@dataclass(frozen=True)
class LineStyle:
    """How one quantity is drawn on every chart."""

    colour: str
    dash: str = "solid"

    def faint(self, opacity: float = 0.18) -> str:
        red, green, blue = bytes.fromhex(self.colour[1:])
        return f"rgba({red},{green},{blue},{opacity})"


ACTUAL = LineStyle("#8A939B")
PREDICTED = LineStyle("#1580C4")
LAMBDA = LineStyle("#D55E00", "dash")
QUANTILE = LineStyle("#009E73", "dot")
LIMIT = LineStyle("#C2569A", "dashdot")
OTHER = LineStyle("#E69F00", "longdash")
SERIES = (PREDICTED, OTHER, QUANTILE, LIMIT, LineStyle("#56B4E9", "longdashdot"))  # for scenarios side by side


def label(text: str, most: int = 200) -> str:
    """Escape users' text for a title, legend, tick or hover, where Plotly reads HTML and %{…}."""
    short = text if len(text) <= most else text[: most - 1] + "…"
    return html.escape(short, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def figure(x_title: str, y_title: str, height: int = 380) -> go.Figure:
    """Return an empty figure with titled axes in the common style."""
    axis = {
        "title_font_size": 15,
        "tickfont_size": 14,
        "automargin": True,
        "exponentformat": "none",
        "separatethousands": True,
    }
    return go.Figure(
        layout={
            "height": height,
            "margin": {"l": 10, "r": 20, "t": 10, "b": 10},
            "xaxis": axis | {"title_text": label(x_title)},
            "yaxis": axis | {"title_text": label(y_title), "rangemode": "tozero"},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "font_size": 14,
                "traceorder": "normal",
            },
            "hovermode": "x unified",
        }
    )


def line(chart: go.Figure, x: ArrayLike, y: ArrayLike, name: str, ink: LineStyle, **more: Any) -> None:
    """Add a line to the figure."""
    style = {"color": ink.colour, "dash": ink.dash, "width": 3}
    chart.add_scatter(x=x, y=y, name=label(name), **{"mode": "lines", "line": style, "yhoverformat": ",.3~r"} | more)


def band(
    chart: go.Figure, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str, ink: LineStyle, **more: Any
) -> None:
    """Shade the area between two curves."""
    x, low, high = np.asarray(x), np.asarray(low), np.asarray(high)
    look = {"fill": "toself", "fillcolor": ink.faint(), "mode": "none", "hoverinfo": "skip"}
    chart.add_scatter(
        x=np.concatenate([x, x[::-1]]), y=np.concatenate([high, low[::-1]]), name=label(name), **look | more
    )


def mark(chart: go.Figure, x: Any, text: str, ink: LineStyle = ACTUAL, side: str = "left", height: float = 1) -> None:
    """Add an upright line, with its `text` starting (`side` left) or ending (right) at it."""
    chart.add_shape(
        type="line",
        x0=x,
        x1=x,
        y0=0,
        y1=1,
        yref="paper",
        line={"color": ink.colour, "width": 1.5, "dash": "dot"},
    )
    chart.add_annotation(
        x=x,
        y=height,
        yref="paper",
        text=label(text),
        showarrow=False,
        xanchor=side,
        yanchor="top",
        font_size=14,
    )
