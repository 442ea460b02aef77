"""A fleet: everything known about it, as tidy tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from data.notes import InputError, Note
from data.tables import Kind, Layout, Table, conform


@dataclass(frozen=True, eq=False)
class Fleet:
    """Tables with the columns of `tables.COLUMNS`, with one spelling of each asset and component.

    `unit` is that of every meter column, and None where there is none.
    """

    layout: Layout
    unit: str | None
    log: pd.DataFrame
    usage: pd.DataFrame
    assets: pd.DataFrame
    components: pd.DataFrame
    notes: tuple[Note, ...] = ()


def assemble(tables: Sequence[Table], notes: Sequence[Note] = ()) -> Fleet:
    """The fleet that these tables describe."""
    layouts = [table.layout for table in tables if table.layout]
    if not layouts:
        raise InputError("There is no failure log among these files. Add one.")
    unit = next((table.unit for table in tables if table.unit), None)
    rows = {
        kind: pd.concat([conform(kind), *(t.rows for t in tables if t.kind is kind)], ignore_index=True)
        for kind in Kind
    }
    return Fleet(layouts[0], unit, *rows.values(), tuple(notes))
