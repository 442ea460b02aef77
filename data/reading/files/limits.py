"""How large a file may be. Each limit is well above real use, and is checked before the work it guards."""

from data.model.notes import InputError

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000  # of an XLSX sheet, or of all the sheets in a format that is loaded whole
HEADER_ROWS = 100  # among which the header must be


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


def check_cells(name: str, rows: int, columns: int, loaded: int = 0) -> None:
    """Check a sheet's rectangle, beside the cells that are `loaded` already."""
    check_shape(name, rows, columns)
    if loaded + rows * columns > MAX_CELLS:
        raise InputError(
            f"{name} spans {rows:,} rows and {columns:,} columns, which passes the limit of {MAX_CELLS:,} cells. "
            "Delete the unused rows and columns, or save it as CSV."
        )


def check_unpacked_size(name: str, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20:,} MB. "
            "Delete any rows that were filled down to the end of a sheet, or save it as CSV or in parts."
        )
