"""Records: the rows of a merged table, each under a number that stays the same from import to import."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from data.model.tables import COLUMNS, Event, Kind, Table, conform, fold

SOURCE = ("file", "row")
PLACE = ["asset", "component", "position", "serial"]
NAME = {Kind.ASSETS: "asset", Kind.COMPONENTS: "component"}  # the tables with one row a name


def fields(kind: Kind) -> list[str]:
    """The columns that say what a record is, as against where it came from."""
    return [name for name in COLUMNS[kind] if name not in SOURCE]


@cache
def empty(kind: Kind) -> Table:
    return Table(kind, conform(kind).set_axis(pd.Index([], dtype="int64")))


def replay(changes: pd.DataFrame) -> pd.DataFrame:
    """The last version of each record that still stands, in the place where the record first appeared."""
    if not changes.index.is_unique:
        changes = changes[~changes.index.duplicated(keep="last")].loc[changes.index.unique()]
    return changes[~changes["dropped"]].drop(columns="dropped")


def numbered(kind: Kind, rows: pd.DataFrame, taken: pd.Index) -> pd.DataFrame:
    """New rows under new numbers, drawn from their content so that exclusions outlast undo and re-import."""
    content = pd.util.hash_pandas_object(rows[fields(kind)], index=False).reset_index(drop=True)
    seeds = pd.DataFrame({"content": content, "nth": content.groupby(content).cumcount(), "attempt": 0})
    while True:
        hashes = pd.util.hash_pandas_object(seeds, index=False).to_numpy()
        numbers = pd.Index(hashes >> np.uint64(12), dtype="int64")  # 52 bits survive a float
        clash = numbers.duplicated() | numbers.isin(taken)
        if not clash.any():
            return rows.set_axis(numbers)
        seeds["attempt"] += clash


def source_rows(kind: Kind, rows: pd.DataFrame) -> pd.DataFrame:
    """Where each of these records stood. Usage also has its day, since one row may hold many months."""
    day = rows["date"].dt.strftime("%Y-%m-%d") if kind is Kind.USAGE else ""
    return rows[list(SOURCE)].assign(day=day, kind=str(kind)).reset_index(names="record")


def respelled(names: pd.Series, spellings: Mapping[str, str]) -> pd.Series:
    """`names` with each replaced by the spelling listed under its folded form, if there is one."""
    codes, distinct = pd.factorize(names)
    chosen = pd.array([spellings.get(fold(name), name) for name in distinct], dtype="str")
    return pd.Series(chosen.take(codes), index=names.index)


def is_open(rows: pd.DataFrame) -> pd.Series:
    """Rows that say only how far a life had got when the file was made."""
    return rows["event"].isin([Event.RUNNING, Event.END])


def is_blank(column: pd.Series) -> pd.Series:
    return column.eq("") if column.dtype == "str" else column.isna()
