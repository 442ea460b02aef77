"""Each asset's path towards its limit: the record so far, and the forecast running on."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.numerics.arrays import Array
from dashboard.analysis.life_limits import AssetLimits
from dashboard.charts.style import ACTUAL, LIMIT, PREDICTED, band, figure, label, line, mark
from dashboard.output import text
from dashboard.output.life_limits.assets import is_set, ranked_assets, short_status
from dashboard.output.life_limits.terms import terms

_NAMED = 5  # more labelled paths than this cannot be told apart
_NAMED_PAST = 3  # of them, while others are still to reach the limit
_CONTEXT = 120  # other assets; more would only darken the picture
_MOST_POINTS = 150  # of one asset's record
_LABEL_GAP = 0.09  # of the chart's height: a line of text
_MARKERS = {"circle": "●", "square": "■", "triangle-up": "▲", "diamond": "◆", "triangle-down": "▼"}  # one an asset
_RECORD = "#59636D"  # the colour of actual values, darkened to stand out from the other assets


def fleet_paths(limits: AssetLimits, chosen: str | None = None) -> go.Figure:
    """Draw the most urgent assets and the `chosen` one by name, over the records of a sample of the others."""
    table = ranked_assets(limits)
    named = _most_urgent(limits)
    named = named if chosen is None or chosen in named else [*named[: _NAMED - 1], chosen]
    rest = table["asset"][~table["asset"].isin(named)]
    others = rest.iloc[np.unique(np.linspace(0, len(rest) - 1, min(len(rest), _CONTEXT)).astype(int))]
    title = "Other assets" if len(others) == len(rest) else f"{len(others)} of the {len(rest):,} others"
    return _paths(limits, named, list(others), title)


def asset_path(limits: AssetLimits, name: str) -> go.Figure:
    """Draw one asset's path alone."""
    return _paths(limits, [name], [], "").update_layout(height=320)


def _most_urgent(limits: AssetLimits) -> list[str]:
    """Return the first assets of the list, with room for the next to reach the limit."""
    table = ranked_assets(limits)
    if not is_set(limits):
        return list(table["asset"][:_NAMED])
    coming = table["asset"][~table["reached"] & table["remaining"].notna()][:_NAMED]
    past = table["asset"][table["reached"]][: max(_NAMED_PAST, _NAMED - len(coming))]
    return list(dict.fromkeys([*past, *coming, *table["asset"][:_NAMED]]))[:_NAMED]


def _paths(limits: AssetLimits, named: Sequence[str], others: Sequence[str], title: str) -> go.Figure:
    analysis, criterion = limits.analysis, limits.limit.criterion if limits.limit and is_set(limits) else "failures"
    words, dated, counted = terms(criterion, analysis.unit), bool(analysis.as_of), criterion == "failures"
    points = pd.concat(
        [limits.paths(names, not is_set(limits)) for names in (named, others) if names], ignore_index=True
    )
    points = points[points["asset"].isin(named) | ~points["ahead"]]
    if counted:  # a dot for each failure, and none for the ends of the record
        points["observed"] = points["observed"].where(points.groupby("asset")["value"].diff() > 0)
    elif criterion == "age":
        points["observed"] = np.nan
    points = points.assign(
        x=pd.to_datetime(points["date"]) if dated else points["age"],
        **{column: words.scale * points[column] for column in ("value", "low", "high", "observed")},
    ).dropna(subset="x")
    chart = figure(f"Age ({text.units(analysis.unit)})", words.quantity, 365)
    own = points[points["asset"].isin(named)]
    own = own.assign(marker=own["asset"].map(dict(zip(named, _MARKERS, strict=False))))
    _context(chart, points[~points["asset"].isin(named)], title, counted)
    _named(chart, own, counted)
    rows = limits.table.set_index("asset").loc[list(named)]
    levels = np.unique(words.scale * rows["limit"][np.isfinite(rows["limit"])]) if is_set(limits) else np.empty(0)
    top = _top(own, levels, counted)
    for number, level in enumerate(levels[levels < top]):
        name = f"Limit: {', '.join(text.number(one, 4) for one in levels)}"
        line(chart, points["x"].agg(["min", "max"]), [level] * 2, name, LIMIT, showlegend=not number, hoverinfo="skip")
    if analysis.as_of:
        mark(chart, pd.Timestamp(analysis.as_of), f"{text.day(analysis.as_of)} ", side="right")
    _labels(chart, own, {name: short_status(limits, row) for name, row in rows.iterrows()}, top)
    chart.update_xaxes(range=list(points["x"].agg(["min", "max"])) if points["x"].nunique() > 1 else None)
    if dated:
        chart.update_xaxes(title=None)
    return chart.update_yaxes(range=[0, top]).update_layout(hovermode="closest", margin_r=265, dragmode=False)


def _top(points: pd.DataFrame, levels: Array, counted: bool) -> float:
    """Return the top of the axis. A wide band, a stray year or a far limit must not flatten the paths."""
    values = points[["value", "observed", "high"]].replace(np.inf, np.nan).max()
    usual = float(np.nanmax([values["value"], 0.0])) or 1.0
    extras = [values["high"], *levels[levels < 4 * usual], *([] if counted else [values["observed"]])]
    return 1.08 * max(min(float(np.nanmax([usual, *extras])), 1.6 * usual), *levels[levels < 4 * usual], usual)


def _trace(points: pd.DataFrame, column: str) -> dict[str, Any]:
    """Return the arguments of a trace whose points each know their asset, for hovering and clicking."""
    x = points["x"].dt.strftime("%Y-%m-%d") if points["x"].dtype.kind == "M" else points["x"]
    names = points["asset"].map({name: label(name) for name in points["asset"].unique()})
    columns = {"x": x, "y": points[column], "text": names, "customdata": points["asset"]}
    return {key: values.to_numpy(object) for key, values in columns.items()}


def _joined(points: pd.DataFrame, column: str) -> dict[str, Any]:
    """Return `_trace` with a gap between assets, so that each is a separate line."""
    gaps = np.flatnonzero(points["asset"].to_numpy()[1:] != points["asset"].to_numpy()[:-1]) + 1
    return {key: np.insert(values, gaps, np.array(None)) for key, values in _trace(points, column).items()}


def _thinned(points: pd.DataFrame, most: int) -> pd.DataFrame:
    """Keep about `most` evenly spaced points of each asset, with its first and last."""
    each = points.groupby("asset", sort=False)
    place, size = each.cumcount(), each["asset"].transform("size")
    return points[(place % np.ceil(size / most) == 0) | (place == size - 1)]


def _context(chart: go.Figure, points: pd.DataFrame, title: str, counted: bool) -> None:
    if len(points):
        look = {"color": ACTUAL.faint(0.3), "width": 1, "shape": "hv" if counted else "linear"}
        trace = _joined(_thinned(points, _MOST_POINTS // 3), "value")
        chart.add_scatter(
            name=title, mode="lines", line=look, hovertemplate="%{text}<extra></extra>", legendrank=1001, **trace
        )


def _named(chart: go.Figure, points: pd.DataFrame, counted: bool) -> None:
    past, ahead = _thinned(points[~points["ahead"]], _MOST_POINTS), points[points["ahead"]]
    hover = {"hovertemplate": "%{text}: %{y:,.3~r}<br>%{x}<extra></extra>"}
    ranged = ahead[ahead["high"] > ahead["low"]].replace({"high": {np.inf: np.nan}}).dropna(subset="high")
    for number, (_, own) in enumerate(ranged.groupby("asset")):
        look: dict[str, Any] = {"fillcolor": PREDICTED.faint(0.12), "showlegend": not number, "legendrank": 3}
        band(chart, own["x"], own["low"], own["high"], "Likely range", PREDICTED, legendgroup="band", **look)
    seen = past.dropna(subset="observed")
    steps = {"color": _RECORD, "width": 2, "shape": "hv" if counted else "linear"}
    is_record = counted or seen.empty
    fitted = {"color": PREDICTED.colour, "width": 2}
    chart.add_scatter(
        name="Record" if is_record else "Estimate",
        mode="lines",
        line=steps if is_record else fitted,
        showlegend=not counted or seen.empty,
        legendrank=2,
        **hover | _joined(past, "value"),
    )
    name = "A failure on record" if counted else "On record, by period"
    dots = {"color": _RECORD, "size": 7 if counted else 10, "symbol": list(seen["marker"])}
    chart.add_scatter(name=name, mode="markers", marker=dots, legendrank=1, **hover | _trace(seen, "observed"))
    dashes = {"color": PREDICTED.colour, "width": 3, "dash": "6px,3px"}
    chart.add_scatter(name="Forecast", mode="lines", line=dashes, legendrank=2, **hover | _joined(ahead, "value"))


def _labels(chart: go.Figure, points: pd.DataFrame, statuses: dict[str, str], top: float) -> None:
    """Name each path in the right margin, with a leader from its end. Labels are moved apart so that none overlap."""
    ends = points.dropna(subset="value").groupby("asset").last().sort_values("value")
    heights = np.clip(ends["value"].to_numpy() / top, 0, 1)
    gaps = _LABEL_GAP * np.arange(len(ends))
    places = np.maximum.accumulate(np.maximum(heights - gaps, _LABEL_GAP / 2))
    places = np.minimum(places, 1 - _LABEL_GAP / 2 - gaps.max(initial=0)) + gaps
    for (name, end), height, place in zip(ends.iterrows(), heights, places, strict=True):
        marker = _MARKERS[end["marker"]] if points["observed"].notna().any() else ""
        chart.add_annotation(
            x=end["x"],
            y=height * top,
            ax=1.035,
            axref="x domain",
            ay=place * top,
            ayref="y",
            text=f"{marker} <b>{label(str(name), 12)}</b> {label(statuses[str(name)])}",
            xanchor="left",
            align="left",
            font_size=14,
            arrowhead=0,
            arrowwidth=1,
            arrowcolor=ACTUAL.colour,
        )
