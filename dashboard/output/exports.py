"""Tables as files for a spreadsheet, in which users' text stays text."""

import io
from collections.abc import Mapping
from datetime import date

import pandas as pd

_NARROWEST, _WIDEST = 15, 90  # characters; a date fits the first, and the second fits a screen


def csv_bytes(table: pd.DataFrame) -> bytes:
    """Return a table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in ("=", "+", "-", "@") else cell

    safe = _without_sparklines(table).apply(
        lambda column: column if pd.api.types.is_numeric_dtype(column) else column.map(inert)
    )
    return safe.rename(columns=inert).to_csv(index=False).encode("utf-8-sig")


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """Return an XLSX file with a sheet for each table, and numbers and dates as typed cells."""
    import xlsxwriter

    content = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(content, options | {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            for x, (title, column) in enumerate(_without_sparklines(table).items()):
                sheet.write_string(0, x, str(title), heading)
                texts = [len(cell) for cell in column if isinstance(cell, str)]
                sheet.set_column(x, x, min(max(_NARROWEST, max(texts, default=0) + 1), _WIDEST))
                for y, cell in enumerate(column, start=1):
                    if isinstance(cell, str):
                        sheet.write_string(y, x, cell)  # `write` would still take {=…} for a formula
                    elif pd.notna(cell) and (isinstance(cell, date) or abs(cell) < float("inf")):
                        sheet.write(y, x, cell)
    return content.getvalue()


def _without_sparklines(table: pd.DataFrame) -> pd.DataFrame:
    """Drop the columns whose cells are lists."""
    return table.loc[:, [not isinstance(next(iter(column), None), list) for _, column in table.items()]]
