"""What every column of text needs: the work done once for each distinct cell, and empty cells known."""

import unicodedata
from collections.abc import Callable

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_NOTHING = ["", "-", "--", "–", "—", "n/a", "na", "#n/a", "nan", "nat", "null", "none", "\\n", "(blank)"]


def per_distinct(cells: pd.Series, convert: Callable[[pd.Series], pd.Series]) -> pd.Series:
    codes, distinct = pd.factorize(cells)
    return convert(pd.Series(distinct, dtype="str")).take(codes).set_axis(cells.index)


def is_blank(cells: pd.Series) -> pd.Series:
    """Where a date, number or code is absent. A name is absent only if empty: NA may be one."""
    return cells.str.lower().isin(_NOTHING)


def extract(cells: pd.Series, pattern: str) -> pd.DataFrame:
    """The named groups of a pattern, "" where it does not match. Many times faster than `str.extract`."""
    groups = pc.extract_regex(pa.array(cells, pa.string()), pattern)
    if isinstance(groups, pa.ChunkedArray):
        groups = groups.combine_chunks()
    return pa.Table.from_struct_array(groups).to_pandas().fillna("").astype("str").set_axis(cells.index)


def tidy_names(cells: pd.Series) -> pd.Series:
    """Text with single spaces and without invisible marks, or the `="007"` that guards zeros in Excel."""
    return per_distinct(cells, _tidy)


def _tidy(names: pd.Series) -> pd.Series:
    names = names.str.replace("[\u200b\u200e\u200f\u2060\u00ad]", "", regex=True)
    names = names.str.replace("[\\s\u00a0\u2007\u202f\u3000]+", " ", regex=True).str.strip()
    names = names.mask(names.str.fullmatch('=".*"'), names.str.slice(2, -1))
    accented = ~names.str.isascii()
    names[accented] = [unicodedata.normalize("NFC", name) for name in names[accented]]
    return names
