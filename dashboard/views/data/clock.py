"""The choice, for a new fleet, between counting life in days and on the log's own meter."""

import streamlit as st

from dashboard.output.text import plain
from dashboard.views.data.confirm.batch import batches
from dashboard.views.data.upload import Upload
from data.model.tables import Kind, Layout
from data.model.units import UNNAMED

_DAYS = ""
_USUAL_UNITS = ("miles", "km", "hours")  # any other can be named on the log's card


def choose(upload: Upload) -> dict[str, str]:
    """Offer the choice where a dated log has a meter, and return the fleet's settings for it."""
    metered = [log for log in upload.logs if log.table and log.table.layout is Layout.DATED and log.table.unit]
    if not metered or not (table := metered[0].table) or not table.unit:
        return {}
    if any(reading.table and reading.table.kind is Kind.USAGE for reading in upload.readings):
        return {}  # the usage table is the clock
    unstated = [log for log in metered if "unit" in log.understood]  # the header does not name the unit
    units = dict.fromkeys([*(_USUAL_UNITS if unstated else ()), *([] if table.unit in UNNAMED else [table.unit])])

    def name_the_unit() -> None:
        if unit := st.session_state["clock"]:
            for batch in batches(upload.readings):
                if batch.first in unstated:
                    batch.answer(upload.given, {"unit": unit})

    if st.session_state.get("clock") and table.unit not in UNNAMED:
        st.session_state["clock"] = table.unit  # it may have been changed on the card
    header = metered[0].understood.get("column meter") or "The meter"
    chosen = st.radio(
        "Count life by",
        [_DAYS, *units],
        format_func=lambda unit: plain(f"{header}, in {unit}") if unit else "The calendar, in days",
        key="clock",
        on_change=name_the_unit,
    )
    return {"clock": "meter"} if chosen else {}
