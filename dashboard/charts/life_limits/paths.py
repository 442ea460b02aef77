"""Each asset's path towards its limit: the record so far, and the forecast running on."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.numerics.arrays import Array
from core.systems.limits import Criterion
from dashboard.analysis.life_limits import AssetLimits
from dashboard.charts.life_limits.path_labels import label_paths
from dashboard.charts.style import ACTUAL, LIMIT, PREDICTED, band, figure, label, line, mark
from dashboard.output import text
from dashboard.output.life_limits.assets import is_set, ranked_assets, short_status
from dashboard.output.life_limits.terms import terms

_NAMED = 5  # more labelled paths than this cannot be told apart
_NAMED_RATES = 3  # fewer where the dots are rates, which scatter far from their lines
_NEAR = 0.25  # the chance of reaching the limit within a year at which an asset is worth naming
_CONTEXT = 120  # other assets, half of them the next in rank; more would only darken the picture
_MOST_POINTS = 150  # of one asset's record
_HEADROOM = 2  # times the paths' height, up to which bands and dots stretch the axis
_FAR_LIMIT = 5  # times the paths' height; a limit beyond this is not drawn
_MARKERS = {"circle": "●", "square": "■", "triangle-up": "▲", "diamond": "◆", "triangle-down": "▼"}  # one an asset
_RECORD = "#59636D"  # the colour of actual values, darkened to stand out from the other assets


def fleet_paths(limits: AssetLimits, chosen: str | None = None) -> go.Figure:
    """Draw the most urgent assets and the `chosen` one by name, over the records of a sample of the others."""
    table = ranked_assets(limits)
    named = _most_urgent(limits)
    named = named if chosen is None or chosen in named else [*named[: _NAMED - 1], chosen]
    rest = table["asset"][~table["asset"].isin(named)]
    evenly = np.linspace(_CONTEXT // 2, len(rest) - 1, _CONTEXT // 2).astype(int)
    others = rest.iloc[[*range(_CONTEXT // 2), *evenly]] if len(rest) > _CONTEXT else rest
    title = "Other assets" if len(others) == len(rest) else f"{len(others)} of the {len(rest):,} others"
    return _paths(limits, named, list(others), title)


def asset_path(limits: AssetLimits, name: str) -> go.Figure:
    """Draw one asset's path alone."""
    return _paths(limits, [name], [], "").update_layout(height=320)


def _most_urgent(limits: AssetLimits) -> list[str]:
    """Return the first assets of the list, with room for the next to reach the limit."""
    table = ranked_assets(limits)
    if not (limits.limit and is_set(limits)):
        return list(table["asset"][:_NAMED])
    most = _NAMED if limits.limit.criterion in ("failures", "age") else _NAMED_RATES
    coming = table["asset"][~table["reached"] & (table["due"] | (table["chance"] >= _NEAR))]
    past = table["asset"][table["reached"]][: max((most + 1) // 2, most - len(coming))]
    return [*past, *coming][:most] or list(table["asset"][:_NAMED_RATES])


def _paths(limits: AssetLimits, named: Sequence[str], others: Sequence[str], title: str) -> go.Figure:
    analysis = limits.analysis
    criterion = limits.limit.criterion if limits.limit and is_set(limits) else "failures"
    words, counted = terms(criterion, analysis.unit), criterion == "failures"
    chart = figure(f"Age ({text.units(analysis.unit)})", words.quantity, 365)
    own, rows = _points(limits, named, criterion), limits.table.set_index("asset").loc[list(named)]
    own["marker"] = own["asset"].map(dict(zip(named, _MARKERS, strict=False)))
    rest = _points(limits, others, criterion).query("not ahead") if others else own[:0]
    _context(chart, rest, title, counted)
    _named(chart, own, counted)
    span = list(pd.concat([own["x"], rest["x"]]).agg(["min", "max"]))
    levels = np.unique(words.scale * rows["limit"][np.isfinite(rows["limit"])]) if is_set(limits) else np.empty(0)
    top = _top(own, levels, criterion)
    for number, level in enumerate(levels[levels < top]):
        name = f"Limit: {', '.join(text.number(one, 3 if criterion == 'economic' else 7) for one in levels)}"
        line(chart, span, [level] * 2, name, LIMIT, showlegend=not number, hoverinfo="skip")
    if analysis.as_of:
        mark(chart, pd.Timestamp(analysis.as_of), f"{text.day(analysis.as_of)} ", side="right")
        chart.update_xaxes(title=None)
    ends = own.dropna(subset="value").groupby("asset").last()
    ends["marker"] = ends["marker"].map(_MARKERS) if own["observed"].notna().any() else ""
    remarks = {
        name: short_status(limits, rows.loc[name]) if is_set(limits) else _count_at(end)
        for name, end in ends.iterrows()
    }
    label_paths(chart, ends, remarks, span[1], top)
    chart.update_xaxes(range=span if span[0] != span[1] else None)
    chart.update_yaxes(range=[0, top], dtick=1 if counted and top < 6 else None)
    return chart.update_layout(hovermode="closest", dragmode=False)


def _count_at(end: pd.Series) -> str:
    """State the failures at the end of a path, which is where its label points."""
    if not end["ahead"]:
        return f"{end['value']:,.0f} so far"
    return f"about {end['value']:,.0f}" + (f" by {text.month(end['date'])}" if end["date"] else "")


def _points(limits: AssetLimits, names: Sequence[str], criterion: Criterion) -> pd.DataFrame:
    """Return the paths of these assets in their order, scaled to be shown. `observed` is left only where a dot goes."""
    analysis, points = limits.analysis, limits.paths(names, of_failures=not is_set(limits))
    if criterion == "failures":  # a dot for each failure, and none for the ends of the record
        points["observed"] = points["observed"].where(points.groupby("asset")["value"].diff() > 0)
    elif criterion == "age":
        points["observed"] = np.nan
    points[["value", "low", "high", "observed"]] *= terms(criterion, analysis.unit).scale
    points["x"] = pd.to_datetime(points["date"]) if analysis.as_of else points["age"]
    return points.iloc[np.argsort(pd.Index(names).get_indexer(points["asset"]), kind="stable")].dropna(subset="x")


def _top(points: pd.DataFrame, levels: Array, criterion: Criterion) -> float:
    """Return the top of the axis. A wide band, a stray period or a far limit must not flatten the paths."""
    finite = points[["value", "observed", "high"]].replace(np.inf, np.nan)
    # A fitted rate may be very high at an asset's start, and an MTBF wherever failures are rare.
    usual = finite["value"].max() if criterion in ("failures", "age") else finite["value"].quantile(0.9)
    usual = usual if usual > 0 else 1.0
    wanted = np.nanmax([usual, *finite.max()])
    return 1.08 * float(max(min(wanted, _HEADROOM * usual), *levels[levels < _FAR_LIMIT * usual], usual))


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
    dots = {"color": _RECORD, "size": 8 if counted else 10, "symbol": list(seen["marker"])}
    chart.add_scatter(name=name, mode="markers", marker=dots, legendrank=1, **hover | _trace(seen, "observed"))
    dashes = {"color": PREDICTED.colour, "width": 3, "dash": "6px,3px"}
    chart.add_scatter(name="Forecast", mode="lines", line=dashes, legendrank=2, **hover | _joined(ahead, "value"))
