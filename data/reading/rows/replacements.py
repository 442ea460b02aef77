"""A file of all replacements beside a file of failures, which it repeats."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from data.model.tables import Event, Layout, Table, fold
from data.reading.parsing.cells import per_distinct
from data.reading.questions.context import ReadContext
from data.reading.rows.tidy import Tidied


def without_repeated_failures(tidied: Tidied, tables: Sequence[Table], context: ReadContext) -> Tidied:
    """Join each replacement in a log without an event column to another log's failure of that part on that day."""
    table, rows = tidied.table, tidied.table.rows
    others = [other.rows for other in tables if other is not table and other.layout is Layout.DATED]
    if table.layout is not Layout.DATED or not others or context.first_rules or context.understood.get("column event"):
        return tidied
    if not rows["event"].isin([Event.SCHEDULED, Event.SERVICE]).all():
        return tidied
    logged = pd.concat(others)
    repeated = _keys(rows).isin(_keys(logged[logged["event"].eq(Event.FAILURE)]))
    if not (count := int(repeated.sum())):
        return tidied
    context.inform(
        f"{count:,} of its rows fall on the day on which that part failed, and count as that failure.",
        "replacement_is_failure",
    )
    counted = replace(tidied.rows, other_events=tidied.rows.other_events - count, joined=tidied.rows.joined + count)
    return replace(tidied, table=replace(table, rows=rows[~repeated].reset_index(drop=True)), rows=counted)


def _keys(rows: pd.DataFrame) -> pd.MultiIndex:
    names = [per_distinct(rows[role], lambda distinct: distinct.map(fold)) for role in ("asset", "component")]
    return pd.MultiIndex.from_arrays([*names, rows["date"].dt.normalize()])
