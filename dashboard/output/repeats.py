"""What to tell of a log's repeated failures before it is analysed."""

from dashboard.output.text import counted
from data.model.tables import Event, Layout, Table


def repeats(log: Table | None) -> str:
    """Say how many failures the analysis will count as part of another; nothing if there are none."""
    if not log or log.layout is not Layout.DATED:
        return ""
    failures = log.rows[log.rows["event"] == Event.FAILURE]
    repeated = failures.duplicated(["asset", "component", "position", "date"]) & (failures["asset"] != "")
    if not repeated.any():
        return ""
    left = round(failures["count"].fillna(1)[~repeated].sum())
    rows = counted(int(repeated.sum()), "row repeats", "rows repeat")
    return (
        f"The results will count {counted(left, 'failure')}: {rows} the asset, component and date of another. "
        "If an asset has several of a part, give that component's quantity, and they count apart."
    )
