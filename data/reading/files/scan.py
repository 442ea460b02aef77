"""What a look at a workbook's own bytes finds, before its cells are loaded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from data.reading.files import limits

_WASTED_CELLS = 500_000  # empty cells that cost less to load than to take out

Cell = tuple[int, int]  # row and column, counted from 0


@dataclass
class SheetScan:
    """`rows` and `columns` give the original number, from 0, of each that is left where empty ones were taken out."""

    rows: list[int] | None = None
    columns: list[int] | None = None
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)  # first and last cells that the loader misses
    errors: list[Cell] = field(default_factory=list)  # formulas that gave an error, such as #REF!
    uncalculated: list[Cell] = field(default_factory=list)  # formulas that were saved without a value
    cells: int = 0  # in the rectangle that the loader will hold

    def measure(self, rows: list[int], columns: list[int], place: str) -> bool:
        """Check and note the rows and columns with a value. Returns whether the gaps between them must be taken out."""
        limits.check_cells(place, len(rows), len(columns))
        if not rows or not columns:
            return False
        width = columns[-1] - columns[0] + 1
        self.cells = (rows[-1] - rows[0] + 1) * width
        allowed = min(2 * len(rows) * len(columns) + _WASTED_CELLS, limits.MAX_CELLS)
        if self.cells > allowed or width > limits.MAX_COLUMNS:
            self.rows, self.columns, self.cells = rows, columns, len(rows) * len(columns)
        return self.rows is rows

    def new_numbers(self) -> tuple[dict[int, int], dict[int, int]]:
        """Return the number of each row and each column once the gaps are out, by its original number."""
        rows, columns = ({old: new for new, old in enumerate(kept or ())} for kept in (self.rows, self.columns))
        return rows, columns


@dataclass(frozen=True)
class WorkbookScan:
    """`content` is the workbook to load. The loader holds a sheet as a full rectangle, so wide gaps are taken out."""

    content: bytes = field(repr=False)
    sheets: Mapping[Any, SheetScan] = field(default_factory=dict)  # by name, or in XLS by number
    from_1904: bool = False  # whether its dates count from 1904, as in old Excel for Mac
    unpacked: int = 0  # bytes


def column_letters(column: int) -> str:
    """Return A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_name(cell: Cell) -> str:
    return f"{column_letters(cell[1])}{cell[0] + 1}"
