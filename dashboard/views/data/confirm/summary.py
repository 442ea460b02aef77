"""The figures at which a misreading shows at a glance."""

import pandas as pd

from dashboard.output.text import counted, day, number
from dashboard.views.data.confirm.batch import Batch
from data.model.names import asset_spellings, commonest_first, near_matches
from data.model.row_count import RowCount
from data.model.tables import Event, Kind, Table
from data.model.units import UNNAMED
from data.reading.questions.context import listed

_STRAY, _BULK = 2, 0.99  # twice what nearly all readings stay below is likely a typing error
_FEWEST_READINGS = 100  # fewer do not show what is usual
_OTHER_EVENTS = {
    Event.SERVICE: "service",
    Event.SCHEDULED: "renewed without failing",
    Event.NO_FAULT_FOUND: "with no fault found",
    Event.RUNNING: "still running",
    Event.END: "ending a record",
}


def title(batch: Batch) -> str:
    files = list(dict.fromkeys(reading.file for reading in batch.readings))
    if len(batch.readings) == 1:
        return batch.first.place
    return listed(files, 1 if len(files) > 2 else 2) + (
        f", {len(batch.readings)} sheets" if len(batch.readings) > len(files) else ""
    )


def contents(table: Table) -> str:
    """What the table is, with its assets, dates and meter range."""
    rows = table.rows
    if table.kind in (Kind.ASSETS, Kind.COMPONENTS):
        return f"a list of {counted(len(rows), table.kind.removesuffix('s'))}"
    if table.kind is Kind.LOG:
        parts = [f"a log of {counted(rows['count'].fillna(1)[rows['event'] == Event.FAILURE].sum(), 'failure')}"]
    else:
        parts = ["usage, as " + counted(len(rows), "period" if rows["since"].notna().any() else "meter reading")]
    if len(assets := rows["asset"][rows["asset"] != ""]):
        parts.append(_assets(assets))
    if "component" in rows and (count := rows["component"][rows["component"] != ""].nunique()) > 1:
        parts.append(counted(count, "component"))
    dates = pd.concat([rows[name] for name in rows.select_dtypes("datetime")]).dropna()
    if len(dates):
        parts.append(f"{day(dates.min())} to {day(dates.max())}")
    if table.unit:
        unit = "" if table.unit in UNNAMED else f" {table.unit}"
        parts.append(_meter_range(rows["meter"], unit))
    return " · ".join(parts)


def _assets(names: pd.Series) -> str:
    """Return the number of assets, with spellings joined as an import joins them, and likely misspellings apart."""
    records = names.map(asset_spellings(commonest_first(names))).value_counts()
    misspelt = len(near_matches(dict(zip(records.index, records.tolist(), strict=True)), assets=True))
    doubt = f" and {counted(misspelt, 'name')} that may be misspelt" if misspelt else ""
    return counted(len(records) - misspelt, "asset") + doubt


def _meter_range(meter: pd.Series, unit: str) -> str:
    """Return the highest reading, and apart from it the few that lie far above all others."""
    usual = meter[meter <= _STRAY * meter.quantile(_BULK)]
    strays = meter[meter > usual.max()]
    if strays.empty or len(usual) < _FEWEST_READINGS:
        return f"meter up to {number(meter.max(), 6)}{unit}"
    far = f"{counted(len(strays), 'reading')} far above that, up to {number(strays.max(), 6)}"
    return f"meter up to {number(usual.max(), 6)}{unit} ({far})"


def row_sum(count: RowCount, log: pd.DataFrame) -> tuple[str, list[str]]:
    """The rows read, and the terms that add up to them. `log` has each record once, and `count` as often as read."""
    kinds = log["event"].value_counts()
    noun = ("row of failures", "rows of failures") if log["count"].gt(1).any() else ("failure", "failures")
    terms = [counted(kinds.get(Event.FAILURE, 0), *noun)]
    terms += [f"{kinds[kind]:,} {words}" for kind, words in _OTHER_EVENTS.items() if kind in kinds]
    if count.joined:
        terms.append(f"{counted(count.joined, 'further line')} of the same job")
    if repeated := count.failures + count.other_events - len(log):
        terms.append(f"{repeated:,} repeated in another table")
    if left_out := sum(count.left_out.values()):
        terms.append(f"{left_out:,} left out")
    return counted(count.read, "row"), terms


def reasons(count: RowCount) -> str:
    """Why rows were left out, the commonest reason first."""
    ranked = sorted(count.left_out.items(), key=lambda item: -item[1])
    return "; ".join(f"{reason}: {rows:,}" if len(ranked) > 1 else reason for reason, rows in ranked)


def by_table(batch: Batch) -> pd.DataFrame:
    """The row count of each file or sheet."""
    return pd.DataFrame(
        {
            "Table": reading.place,
            "Rows": reading.rows.read,
            "Failures": reading.rows.failures,
            "Other events": reading.rows.other_events,
            "Further lines": reading.rows.joined,
            "Left out": sum(reading.rows.left_out.values()),
        }
        for reading in batch.readings
    )
