"""The cells of a file or worksheet, before any of them means anything."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True, eq=False)
class Sheet:
    """Trimmed text, indexed by row as a spreadsheet would number it."""

    name: str | None
    cells: pd.DataFrame
    hidden: bool = False
    typed_numbers: frozenset[int] = frozenset()  # columns where a workbook holds fractions as numbers
    short_rows: list[int] = field(default_factory=list)  # lines that ended before the last column
    overflow: dict[int, str] = field(default_factory=dict)  # what lines had beyond the last column
