"""Every layout, as CSV and as XLSX, in every form that an ordinary export takes, reads as the clean file."""

from datetime import datetime

import pandas as pd
import pytest

from data.model.tables import Kind, Layout, conform
from tests.data.reading.exports import csv_file, reading, said, workbook

A, B, C = datetime(2025, 3, 4), datetime(2025, 4, 25), datetime(2025, 11, 2)
LOGS = {
    Layout.DATED: [
        ["date", "asset", "component", "event", "hours"],
        [A, "007", "Fuel pump", "failure", 1234.5],
        [B, "NA", "Démarreur", "scheduled", 2010.0],
        [C, "1E5", "Fuel pump", "failure", 41.3],
    ],
    Layout.INSTALLATIONS: [
        ["asset", "component", "installed", "removed", "event", "hours"],
        ["007", "Fuel pump", A, B, "failure", 1234.5],
        ["NA", "Démarreur", A, C, "scheduled", 2010.0],
        ["1E5", "Fuel pump", B, C, "failure", 41.3],
    ],
    Layout.BY_AGE: [
        ["asset", "component", "hours", "event"],
        ["007", "Fuel pump", 41.3, "failure"],
        ["NA", "Démarreur", 1234.5, "scheduled"],
        ["1E5", "Fuel pump", 2010.0, "failure"],
    ],
    Layout.LIFE_TABLE: [
        ["component", "hours", "event"],
        ["Fuel pump", 1234.5, "failure"],
        ["Démarreur", 2010.0, "running"],
        ["Fuel pump", 41.3, "failure"],
    ],
}


def respelled(table, dates=lambda d: f"{d:%Y-%m-%d}", numbers=lambda n: f"{n:g}", names=str):
    spell = {datetime: dates, float: numbers, str: names}
    return [table[0], *([spell[type(cell)](cell) for cell in row] for row in table[1:])]


def european(number):
    return f"{number:,.1f}".translate(str.maketrans(",.", ".,"))


SPELLINGS = {
    "04/03/2025 and 1.234,5": {"dates": lambda d: f"{d:%d/%m/%Y}", "numbers": european},
    "3/4/25 and 1,234.5": {
        "dates": lambda d: f"{d.month}/{d.day}/{d:%y} 12:00 AM",
        "numbers": "{:,.1f}".format,
    },
    "4 Mar 25 and 2010 h": {"dates": lambda d: f"{d.day} {d:%b %y}", "numbers": "{:g} h".format},
    "20250304 and 1 234,5": {
        "dates": "{:%Y%m%d}".format,
        "numbers": lambda n: european(n).replace(".", "\u202f"),
    },
    "serials and 41:18": {
        "dates": lambda d: str((d - datetime(1899, 12, 30)).days),
        "numbers": lambda n: f"{int(n)}:{round(n % 1 * 60):02}",
    },
    "offsets and padding": {
        "dates": "{:%Y-%m-%dT%H:%M:%S}+02:00".format,
        "names": lambda name: f" {name.replace(' ', '  ')}\u00a0",
    },
}
FURNITURE = {
    "titles": lambda t: [["Removals report"], ["Printed", "2025-12-01"], [], *t],
    "comments": lambda t: [["# from the depot"], *t[:2], ["# checked"], *t[2:]],
    "total": lambda t: [*t, ["Total", *[""] * (len(t[0]) - 2), "3285.8"]],
    "repeated header": lambda t: [*t[:3], t[0], *t[3:]],
}
FORMATS = {"csv": csv_file, "xlsx": lambda table: workbook({"Sheet1": table})}
every_layout = pytest.mark.parametrize("layout", LOGS)
both_formats = pytest.mark.parametrize("write", FORMATS.values(), ids=FORMATS)


def assert_clean(file, layout):
    header, *records = LOGS[layout]
    expected = conform(Kind.LOG, pd.DataFrame(records, columns=header).rename(columns={"hours": "meter"}))
    found = reading(file)
    assert (found.table.layout, found.table.unit, len(found.rejected)) == (layout, "hours", 0)
    pd.testing.assert_frame_equal(*(t.drop(columns=["file", "row"]) for t in (found.table.rows, expected)))
    return found


@every_layout
@both_formats
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_dates_numbers_and_names(layout, write, spelling):
    assert_clean(write(respelled(LOGS[layout], **SPELLINGS[spelling])), layout)


@every_layout
@both_formats
@pytest.mark.parametrize("non_data", FURNITURE)
def test_furniture_is_skipped_with_a_note(layout, write, non_data):
    assert "Skipped row" in said(assert_clean(write(FURNITURE[non_data](respelled(LOGS[layout]))), layout))


@every_layout
@both_formats
def test_empty_rows_and_columns_change_nothing_but_the_row_numbers(layout, write):
    table = [["", *row[:2], "", *row[2:], ""] for row in respelled(LOGS[layout])]
    found = assert_clean(write([[], *table[:2], [], [""] * len(table[0]), *table[2:]]), layout)
    assert found.table.rows["row"].tolist() == [3, 6, 7]


@every_layout
@pytest.mark.parametrize(
    "dialect",
    [
        {"encoding": "utf-8-sig", "ending": "\r\n"},
        {"encoding": "utf-16", "separator": "\t"},
        {"encoding": "utf-16-be", "separator": "|"},
        {"encoding": "cp1252", "separator": ";", "ending": "\r"},
        {"separator": ";", "before": "sep=;\n"},
    ],
    ids=repr,
)
def test_dialects_of_text(layout, dialect):
    assert_clean(csv_file(respelled(LOGS[layout]), **dialect), layout)


@every_layout
def test_a_workbooks_own_dates_and_numbers(layout):
    assert_clean(workbook({"Log": LOGS[layout]}), layout)


@every_layout
@both_formats
@pytest.mark.parametrize(
    ("failure", "other"),
    [("F", "S"), ("Failed", "Censored"), ("U", "S"), ("CM", "PM"), ("yes", "no"), ("1", "0")],
)
def test_pairs_of_event_codes(layout, write, failure, other):
    codes = {"failure": failure, "scheduled": other, "running": other}
    table = respelled(LOGS[layout], names=lambda name: codes.get(name, name))
    assert reading(write(table)).table.rows["event"].eq("failure").tolist() == [True, False, True]
