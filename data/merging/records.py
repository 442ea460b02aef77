"""Records: the rows of a merged table, each under a number that stays the same from import to import."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from data.model.tables import COLUMNS, Event, Kind, Table, conform, fold

_NUMBER_BITS = 52  # so that a record number is exact as a float, in JSON and in a browser
_LIKELY_ATTEMPTS = 3  # a further one is needed only for each earlier record with the very same content
DECIMALS = 6  # numbers are compared to this many places, since spreadsheets round the later ones
SOURCE = ("file", "row")
PLACE = ["asset", "component", "position", "serial"]
NAME = {Kind.ASSETS: "asset", Kind.COMPONENTS: "component"}  # the tables with one row a name


def fields(kind: Kind) -> list[str]:
    """Return the columns that describe a record, which are all but its file and row."""
    return [name for name in COLUMNS[kind] if name not in SOURCE]


@cache
def empty(kind: Kind) -> Table:
    """Return a table of this kind without records."""
    return Table(kind, conform(kind).set_axis(pd.Index([], dtype="int64")))


def replay(changes: pd.DataFrame) -> pd.DataFrame:
    """Return the last version of each record that was not dropped, in order of first appearance."""
    if not changes.index.is_unique:
        changes = changes[~changes.index.duplicated(keep="last")].loc[changes.index.unique()]
    return changes[~changes["dropped"]].drop(columns="dropped")


def numbered(kind: Kind, rows: pd.DataFrame, taken: pd.Index) -> pd.DataFrame:
    """Return the rows indexed by new record numbers, none of which is `taken`.

    A number is a hash of the row's content, so exclusions survive undo and a new import. Stored fleets depend on
    this hash and on the list of columns: neither may change without an upgrade of the format.
    """
    content = pd.util.hash_pandas_object(rows[fields(kind)], index=False).reset_index(drop=True)
    seeds = pd.DataFrame({"content": content, "nth": content.groupby(content).cumcount(), "attempt": 0})
    while True:
        numbers = _numbers(seeds)
        clash = numbers.duplicated() | numbers.isin(taken)
        if not clash.any():
            return rows.set_axis(numbers)
        seeds["attempt"] += clash


def fits_number(rows: pd.DataFrame) -> pd.Series:
    """Return which of these new records, as stored, have a number that `numbered` can have drawn from their content."""
    content = pd.util.hash_pandas_object(rows.drop(columns=[*SOURCE, "record", "dropped"]), index=False)
    seeds = pd.DataFrame({"content": content, "nth": content.groupby([content, rows["file"]]).cumcount()})
    fits = pd.Series(False, rows.index)
    for attempt in range(_LIKELY_ATTEMPTS):
        left = seeds[~fits]
        fits[~fits] = _numbers(left.assign(attempt=attempt)) == rows.loc[left.index, "record"].to_numpy()
    return fits


def _numbers(seeds: pd.DataFrame) -> pd.Index:
    hashes = pd.util.hash_pandas_object(seeds, index=False).to_numpy()
    return pd.Index(hashes >> np.uint64(64 - _NUMBER_BITS), dtype="int64")


def source_rows(kind: Kind, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the file and row of each record. Usage also has its day, since one row may hold many months."""
    day = rows["date"].dt.strftime("%Y-%m-%d") if kind is Kind.USAGE else ""
    return rows[list(SOURCE)].assign(day=day, kind=str(kind)).reset_index(names="record")


def respelled(names: pd.Series, spellings: Mapping[str, str]) -> pd.Series:
    """Return `names` with each replaced by the spelling listed under its folded form, if there is one."""
    codes, distinct = pd.factorize(names)
    chosen = pd.array([spellings.get(fold(name), name) for name in distinct], dtype="str")
    return pd.Series(chosen.take(codes), index=names.index)


def with_values(column: pd.Series, values: Mapping[Any, Any], dtype: str) -> pd.Series:
    """Return the column with `values` in place of those under the same labels. A value may be blank."""
    return column.mask(column.index.isin(list(values)), pd.Series(values, dtype=dtype).reindex(column.index))


def is_open(rows: pd.DataFrame) -> pd.Series:
    """Return which rows only say how far a life had got when the file was made."""
    return rows["event"].isin([Event.RUNNING, Event.END])


def is_blank(column: pd.Series) -> pd.Series:
    """Return which cells are empty."""
    return column.eq("") if column.dtype == "str" else column.isna()
