"""The Life limits page's assets: their paths, the replacement list, replacements by year and one asset's history."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboard.analysis.life_limits import AssetLimits
from dashboard.charts.life_limits import fleet, paths
from dashboard.charts.review import asset_history
from dashboard.charts.style import CONFIG
from dashboard.output.life_limits.assets import asset_story, is_set, ranked_assets
from dashboard.output.life_limits.tables import by_year_table, replacement_table
from dashboard.output.review.tables import log_table
from dashboard.output.text import plain
from dashboard.views.shared import controls, layout, session

ONE_ASSET = "One asset"
_TAB = "life limits tab"


def tabs(titles: list[str], limits: AssetLimits) -> Sequence[Any]:
    """Draw the page's tabs. A link that names an asset opens on its history."""
    if _TAB not in st.session_state and _linked(limits):
        st.session_state[_TAB] = ONE_ASSET
    return st.tabs(titles, key=_TAB, on_change="rerun")


def show_paths(limits: AssetLimits) -> None:
    """Show the assets' paths. A click on one opens that asset."""

    def open_clicked() -> None:
        points = st.session_state["paths"].selection.points
        if points and (name := points[0].get("customdata")):
            _open(name)
            st.toast(plain(f"The history of {name} is below the chart."))

    chart = paths.fleet_paths(limits, _linked(limits))
    st.plotly_chart(chart, config=CONFIG, key="paths", on_select=open_clicked, selection_mode="points")


def show_list(limits: AssetLimits) -> None:
    """Show the ranked list with its download. A click on a row opens that asset."""
    table = replacement_table(limits)

    def open_clicked() -> None:
        if cells := st.session_state["replacement list"].selection.cells:
            _open(table["Asset"][cells[0][0]])

    columns: dict[str, Any] = {name: st.column_config.Column(pinned=True) for name in ("Rank", "Asset")}
    columns |= {name: st.column_config.DateColumn(format="MMM YYYY") for name in ("Likely from", "Likely by")}
    columns["Reaches the limit"] = st.column_config.DateColumn(
        format="MMM YYYY", help="For an asset past the limit, when it got there."
    )
    columns["Rate against peers"] = st.column_config.NumberColumn(
        format="%.2f ×", help="1 is the fleet's rate at the same age and use."
    )
    st.caption("Click an asset to see its history.")
    layout.table(
        table, "replacement_list", columns, key="replacement list", on_select=open_clicked, selection_mode="single-cell"
    )


def show_years(limits: AssetLimits) -> None:
    """Show how many assets reach the limit in each calendar year."""
    if not limits.analysis.as_of:
        st.info("This log has no dates. The replacement list gives the use that each asset has left.")
    elif not is_set(limits):
        st.info("Set a limit to see how many assets reach it in each year.")
    else:
        table = by_year_table(limits)
        layout.show(fleet.by_year(table))
        st.caption(
            "The budget adds up every asset's chance of reaching the limit in that year, so it can differ from the "
            "count of dates. It covers today's assets, and not their replacements."
        )
        layout.table(table, "replacements_by_year", height="content")


def show_one(limits: AssetLimits) -> None:
    """Show one asset's standing, its path and its records."""
    assets = ranked_assets(limits).set_index("asset", drop=False)
    name = controls.pick("asset", "Asset (the most urgent first)", list(assets.index), None, 260, assets.index[0])
    st.markdown(plain(asset_story(limits, assets.loc[name])))
    layout.show(paths.asset_path(limits, name), key="one path")
    events = log_table(limits.analysis, "asset", name) if limits.analysis.as_of else []
    if len(events):
        layout.show(asset_history(events))
        layout.table(events, "asset_history")


def _linked(limits: AssetLimits) -> str | None:
    """Return the asset that the URL names, if it is in the list."""
    name = session.link().get("asset")
    return name if (limits.table["asset"] == name).any() else None


def _open(name: str) -> None:
    session.relink(asset=name)
    st.session_state[_TAB] = ONE_ASSET
