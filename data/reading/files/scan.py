"""What a look at a workbook's own bytes finds, before its cells are loaded."""

from dataclasses import dataclass, field

Cell = tuple[int, int]  # row and column, counted from 0


@dataclass
class SheetScan:
    """`rows` and `columns` give the original number, from 0, of each that is left where empty ones were taken out."""

    rows: list[int] | None = None
    columns: list[int] | None = None
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)  # first and last cells that the loader misses
    errors: list[Cell] = field(default_factory=list)  # formulas that gave an error, such as #REF!
    uncalculated: list[Cell] = field(default_factory=list)  # formulas that were saved without a value


@dataclass(frozen=True)
class WorkbookScan:
    """`content` is the workbook to load. The loader holds a sheet as a full rectangle, so wide gaps are taken out."""

    content: bytes = field(repr=False)
    sheets: dict[str, SheetScan] = field(default_factory=dict)
    from_1904: bool = False  # whether its dates count from 1904, as in old Excel for Mac


def column_letters(column: int) -> str:
    """Return A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_name(cell: Cell) -> str:
    return f"{column_letters(cell[1])}{cell[0] + 1}"
