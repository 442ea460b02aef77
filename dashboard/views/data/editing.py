"""The assets and components tables, to be typed in."""

from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config as column

from dashboard.analysis.settings import DEFAULTS
from dashboard.output import text
from dashboard.views.data.changes import attempt
from dashboard.views.shared import session
from data.merging.records import NAME
from data.model.allowed import NU_RANGE
from data.model.tables import LAWS, Kind, conform
from data.store import Store

_FAILURE_AMOUNTS = {
    "failure_cost": column.NumberColumn("Cost of a failure", min_value=0, format="localized"),
    "downtime": column.NumberColumn("Downtime of a failure (hours)", min_value=0),
}


def components(store: Store) -> None:
    fleet = session.analysis_cache(store).fleet
    analysis = session.analysis()
    unit, nu = text.units(analysis.unit if analysis else "days"), (DEFAULTS | store.settings())["nu"]
    columns = {
        "quantity": column.NumberColumn("Quantity per asset", min_value=1, step=1),
        "stock": column.NumberColumn("Spares in stock", min_value=0, step=1),
        "lead_time": column.NumberColumn("Lead time (days)", min_value=0),
        "on_order": column.NumberColumn("On order", min_value=0, step=1),
        "order_interval": column.NumberColumn("Days between orders", min_value=0),
        "price": column.NumberColumn("Price of a spare", min_value=0, format="localized"),
        "repair_time": column.NumberColumn("Back from repair in (days)", min_value=0),
        "repair_percent": column.NumberColumn("Repaired (%)", min_value=0, max_value=100),
        "change_interval": column.NumberColumn(f"Changed every ({unit})", min_value=0, format="localized"),
        "change_days": column.NumberColumn("Changed every (days)", min_value=0),
        **_FAILURE_AMOUNTS,
        "datasheet_mtbf": column.NumberColumn(f"Datasheet MTBF ({unit})", min_value=0, format="localized"),
        "nu": column.NumberColumn("Scatter ν", min_value=NU_RANGE[0], max_value=NU_RANGE[1]),
        "law": column.SelectboxColumn("Life law", options=LAWS),
    }
    if unit == "days":
        del columns["change_interval"]
    advice = f"Left empty, the quantity is 1, ν is {nu:g}, and the life law is the one that the data supports."
    _editor(store, Kind.COMPONENTS, store.components(), fleet.log["component"], columns, advice)


def failure_amounts(store: Store) -> None:
    """Let the user type only each component's cost and downtime of a failure."""
    named, advice = session.analysis_cache(store).fleet.log["component"], "Left empty, the log's figures are used."
    _editor(store, Kind.COMPONENTS, store.components(), named, _FAILURE_AMOUNTS, advice)


def assets(store: Store) -> None:
    fleet = session.analysis_cache(store).fleet
    columns = {
        "in_service": column.DateColumn("In service from", format="YYYY-MM-DD"),
        "retired": column.DateColumn("Retired on", format="YYYY-MM-DD"),
        "group": column.TextColumn("Group"),
    }
    advice = "To add assets that have no record yet, upload a list of all assets."
    _editor(
        store,
        Kind.ASSETS,
        fleet.assets,
        pd.concat([fleet.log["asset"], fleet.usage["asset"]]),
        columns,
        advice,
    )


def _editor(
    store: Store, kind: Kind, listed: pd.DataFrame, named: pd.Series, columns: dict[str, Any], advice: str
) -> None:
    name = NAME[kind]
    others = conform(kind, pd.DataFrame({name: sorted(set(named.unique()) - {"", *listed[name]})}))
    seen = pd.concat([listed, others])[[name, *columns]].sort_values(name, key=lambda names: names.str.lower())
    if seen.empty:
        st.markdown(f"This log names no {kind}.")
        return
    # Typing is remembered by place in the table, so it must not outlive the table that it was typed in.
    key = f"edit {store.key} {kind} {pd.util.hash_pandas_object(seen, index=False).sum()}"

    def save() -> None:
        typed = st.session_state[key]["edited_rows"]
        rows = [(seen.iloc[int(place)], cells) for place, cells in typed.items()]
        store.edit(kind, [(row[name], f, value, row[f]) for row, cells in rows for f, value in cells.items()])

    with st.form(f"edit {kind}", border=False):
        st.data_editor(
            seen.replace("", None).reset_index(drop=True),
            key=key,
            hide_index=True,
            placeholder="–",
            column_config={name: column.TextColumn(name.capitalize(), disabled=True, pinned=True), **columns},
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Save changes", type="primary", on_click=attempt(save, "Saved."))
            st.caption(f"{advice} What you type stands until a file brings a new value for the same cell.")
