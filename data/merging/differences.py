"""Records that an import changes, old beside new."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from data.merging import records
from data.model.tables import Kind

MOST_LISTED = 1000  # more than anyone reads; the counts of an outcome still cover all
_LABEL = ("id", "asset", "component", "date", "installed")

Value = float | str | None  # a date is ISO text


@dataclass(frozen=True)
class ChangedRow:
    """A record that an import changes. `old` and `new` hold the fields that differ; a removed one has no `new`."""

    table: Kind
    record: str  # its id, asset, component and day
    file: str
    row: int | None
    old: dict[str, Value]
    new: dict[str, Value]


def updated_rows(kind: Kind, old: pd.DataFrame, new: pd.DataFrame) -> list[ChangedRow]:
    """List the first `MOST_LISTED` records, of which `old` and `new` are two versions in the same order."""
    found = []
    for before, after in zip(_first(old), _first(new), strict=True):
        names = [name for name in records.fields(kind) if before[name] != after[name]]
        found.append(_row(kind, after, {n: before[n] for n in names}, {n: after[n] for n in names}))
    return found


def removed_rows(kind: Kind, old: pd.DataFrame) -> list[ChangedRow]:
    """List the first `MOST_LISTED` of these removed records."""
    fields = records.fields(kind)
    return [_row(kind, row, {n: row[n] for n in fields if row[n] is not None}, {}) for row in _first(old)]


def updated_attributes(assets: pd.DataFrame, old: pd.DataFrame, new: pd.DataFrame) -> list[ChangedRow]:
    """List the assets whose attributes differ between `old` and `new`, both indexed by asset."""
    old, new = (side.reindex(index=assets["asset"], columns=new.columns, fill_value="") for side in (old, new))
    changed = differs(old, new).to_numpy()
    found = []
    for asset in assets[changed].to_dict("records"):
        before, after = old.loc[asset["asset"]], new.loc[asset["asset"]]
        values = (
            {str(name): plain(side[name]) for name in new if before[name] != after[name]} for side in (before, after)
        )
        found.append(_row(Kind.ASSETS, {str(name): plain(value) for name, value in asset.items()}, *values))
    return found


def differs(old: pd.DataFrame, new: pd.DataFrame) -> pd.Series:
    """Return which rows differ between two frames with the same labels. Blanks are equal."""
    return (old.ne(new) & ~(old.isna() & new.isna())).any(axis=1)


def label(row: dict[str, Value]) -> str:
    """Return a short name for a record, such as "WO17, T-127, Brakes, 2024-03-01"."""
    return ", ".join(str(row[name]) for name in _LABEL if row.get(name))


def plain(value: Any) -> Value:
    """Return a cell as JSON holds it. A blank is None."""
    if pd.isna(value) or value == "":
        return None
    if isinstance(value, pd.Timestamp):
        return value.isoformat(sep=" ").removesuffix(" 00:00:00")
    return str(value) if isinstance(value, str) else round(float(value), records.DECIMALS)


def _first(rows: pd.DataFrame) -> list[dict[str, Value]]:
    return [{str(n): plain(v) for n, v in row.items()} for row in rows.head(MOST_LISTED).to_dict("records")]


def _row(kind: Kind, row: dict[str, Value], old: dict[str, Value], new: dict[str, Value]) -> ChangedRow:
    return ChangedRow(kind, label(row), str(row["file"] or ""), int(row["row"]) if row["row"] else None, old, new)
