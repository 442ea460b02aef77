"""What every column of text needs: the work done once for each distinct cell, and empty cells known."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

UNCALCULATED = "(formula without a value)"  # stands in the cell of such a formula

_NOTHING = ["", "-", "--", "–", "—", "n/a", "na", "#n/a", "nan", "nat", "null", "none", "\\n", "(blank)"]
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060]")
_SIGNS = dict(zip("\u00a0\u2009\u202f\u3000−‐‑–’．，：／－", "    ----'.,:/-", strict=True))


def per_distinct(cells: pd.Series, convert: Callable[[pd.Series], Any]) -> Any:
    """Return `convert` of the cells, run once for each distinct one. It must give a row for each cell."""
    codes, distinct = pd.factorize(cells)
    return convert(pd.Series(distinct, dtype="str")).take(codes).set_axis(cells.index)


def split_after(cells: pd.Series, mark: str) -> tuple[pd.Series, pd.Series]:
    """Return each cell up to and with the first `mark`, and the rest."""
    halves = pc.split_pattern(pa.array(cells.str.replace(mark, mark + "\0", n=1) + "\0"), "\0")
    return pc.list_element(halves, 0).to_pandas(), pc.list_element(halves, 1).to_pandas()


def is_blank(cells: pd.Series) -> pd.Series:
    """Return where a date, number or code is absent. A name is absent only if empty: NA may be one."""
    return cells.str.lower().isin(_NOTHING)


def extract(cells: pd.Series, pattern: str) -> pd.DataFrame:
    """Return the named groups of a pattern, "" where it does not match. Many times faster than `str.extract`."""
    groups = pc.extract_regex(pa.array(cells, pa.string()), pattern)
    if isinstance(groups, pa.ChunkedArray):
        groups = groups.combine_chunks()
    return pa.Table.from_struct_array(groups).to_pandas().fillna("").astype("str").set_axis(cells.index)


def rewritten(cells: pd.Series, rewrites: Iterable[tuple[str, str]]) -> pd.Series:
    """Return the cells with each pattern, in RE2's syntax, replaced in turn."""
    text = pa.array(cells, pa.string())
    for pattern, replacement in rewrites:
        if pc.any(pc.match_substring_regex(text, pattern)).as_py():  # much faster than replacing nothing
            text = pc.replace_substring_regex(text, pattern, replacement)
    return pd.Series(text.to_pandas().array, cells.index, "str")


def plain_digits(cells: pd.Series) -> pd.Series:
    """Return lower-case text, with foreign and typographic digits, signs and spaces as ASCII."""
    fancy = cells[~cells.str.isascii()]
    if len(fancy):
        letters = set("".join(fancy))
        digits = {letter: str(int(letter)) for letter in letters if letter.isdecimal()}
        cells = cells.mask(~cells.str.isascii(), fancy.str.translate(str.maketrans(_SIGNS | digits)))
    return cells.str.lower()


def tidy_names(cells: pd.Series) -> pd.Series:
    """Return text with single spaces, and without invisible marks or the `="007"` that keeps zeros in Excel."""
    return per_distinct(cells, _tidy)


def _tidy(names: pd.Series) -> pd.Series:
    odd = ~names.str.fullmatch(r"[!-<>-~]+(?: [!-~]+)*|")
    return names.mask(odd, names[odd].map(_tidy_name)) if odd.any() else names


def _tidy_name(name: str) -> str:
    visible = unicodedata.normalize("NFC", _INVISIBLE.sub("", name))
    return " ".join(re.sub('^="(.*)"$', r"\1", visible).split())
