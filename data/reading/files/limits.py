"""How large a file may be. Each limit is well above real use, and is checked before the work it guards."""

from data.model.notes import InputError

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000  # of all the sheets of a workbook
HEADER_ROWS = 100  # among which the header must be
_MOST_LOADING_BYTES = 8 * 2**30


def check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB a file. "
            "Export it in parts, such as one a year."
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} has more than the limit of {MAX_ROWS:,} rows. Export it in parts, such as one a year."
        )
    if columns > MAX_COLUMNS:
        raise InputError(f"{name} has more than the limit of {MAX_COLUMNS:,} columns. Export only those that you need.")


def check_cells(name: str, rows: int, columns: int, written: int = 0) -> None:
    """Check a table's rectangle. A text file may have as many cells as the characters that are `written` in it."""
    check_shape(name, rows, columns)
    if rows * columns > max(MAX_CELLS, written):
        raise InputError(
            f"{name} spans {rows:,} rows and {columns:,} columns, which passes the limit of {MAX_CELLS:,} cells. "
            "Delete the unused rows and columns, or export it in parts."
        )


def check_workbook(name: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"The sheets of {name} together pass the limit of {MAX_CELLS:,} cells. Save those that you need apart."
        )


def loading_allowance(cells: int, unpacked: int) -> tuple[int, float]:
    """Return the bytes and seconds that loading a workbook may take: several times what a sound one needs."""
    return min(2**29 + 400 * cells + 8 * unpacked, _MOST_LOADING_BYTES), 60 + 2e-5 * cells + 1e-6 * unpacked


def check_unpacked_size(name: str, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20:,} MB. "
            "Delete any rows that were filled down to the end of a sheet, or save it as CSV or in parts."
        )
