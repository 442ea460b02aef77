import datetime as dt
import io
import re
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from data.model.notes import InputError
from data.reading import SourceFile
from data.reading.files import limits
from data.reading.files import workbook as loader
from tests.data.reading.exports import reading, rows, said, topics, workbook, xlsb

CASES = Path(__file__).parents[2] / "cases" / "reading"
XLS = Path(__file__).with_name("removals_1904.xls")  # written with xlwt
LOG = [["date", "asset", "component"], ["2025-01-05", "A", "Pump"]]


def case(name):
    return SourceFile.from_path(CASES / name)


def rewritten(file, pattern, replacement):
    with zipfile.ZipFile(io.BytesIO(file.content)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    return SourceFile(file.name, stream.getvalue())


def ods(*lines):
    """Each line is its row's attributes, then its cells: text, or XML."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row {attributes}>{''.join(c if '<' in c else cell.format(c) for c in cells)}</table:table-row>"
        for attributes, *cells in lines
    )
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="R&amp;D">{body}</table:table></a>')
    return SourceFile("log.ods", stream.getvalue())


def uncalculated(table):
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    book.save(stream := io.BytesIO())
    return SourceFile("log.xlsx", stream.getvalue())


@pytest.fixture
def never_loaded(monkeypatch):
    monkeypatch.setattr(loader, "_load", None)


@pytest.fixture
def loaded_cells(monkeypatch):
    """The rectangle that the loader itself holds for each sheet."""
    sizes, load = [], loader._load

    def measure(scan, file):
        book = CalamineWorkbook.from_filelike(io.BytesIO(scan.content))
        sizes.extend(sheet.height * sheet.width for sheet in map(book.get_sheet_by_name, book.sheet_names))
        return load(scan, file)

    monkeypatch.setattr(loader, "_load", measure)
    return sizes


def test_an_xls_workbook_with_a_title_a_merged_cell_durations_and_1904_dates():
    log = rows(SourceFile.from_path(XLS))
    assert log["date"].tolist() == list(pd.to_datetime(["2024-01-15", "2024-02-04", "2024-02-29"]))
    assert log[["asset", "component", "cost", "downtime", "row"]].to_numpy().tolist() == [
        ["7", "Düse", 1204.5, 6, 4],
        ["007A", "Düse", 80, 36, 5],
        ["7", "Насос", 15.25, 48, 6],
    ]


@pytest.mark.parametrize("name", ["d1904_general.xlsx", "d1904_x15.xlsx"])
def test_dates_count_from_1904_where_the_workbook_says_so(name):
    assert rows(case(name))["date"].max() == pd.Timestamp("2024-08-22")


def test_durations_of_a_day_or_more_in_a_clock_format_are_hours():
    assert rows(case("hours_hmm.xlsx"))["meter"].tolist() == [5.5, 12.25, 20, 30.5, 41, 55, 70, 23]


@pytest.mark.parametrize("from_1904", [False, True])
def test_thousands_of_hours_in_a_clock_format(from_1904):
    def write(book):
        book.date_1904 = from_1904
        book.worksheets()[0].write_column("A2", [h / 24 for h in hours], book.add_format({"num_format": "h:mm"}))

    hours = [3.5, 1000.25, 12_345.5]
    assert rows(workbook({"Lives": [["hours"]]}, finish=write))["meter"].tolist() == hours


def test_a_merged_cell_of_an_ods_sheet_holds_for_each_of_its_rows():
    assert rows(case("merged.ods"))["component"].value_counts().to_dict() == {"Pump": 6, "Valve": 6}


def test_formulas_without_values_in_a_needed_column_are_refused():
    with pytest.raises(InputError, match=r"formulas under removed were saved without their values, in rows 4, 5"):
        reading(case("formula_no_value.xlsx"))
    formula = '<table:table-cell table:formula="of:=[.A2]+9"/>'
    with pytest.raises(InputError, match="formulas under date were saved without their values, in row 3"):
        reading(ods(["", *LOG[0]], ["", *LOG[1]], ["", formula, "B", "Fan"]))


def test_formulas_without_values_elsewhere_cost_only_their_cells():
    found = reading(uncalculated([[*LOG[0], "cost"], [*LOG[1], "=2*3"], [*LOG[1], 5], [None, None, None, "=D3"]]))
    assert found.table.rows["cost"].fillna(-1).tolist() == [-1, 5]
    assert "formulas in D2 were saved without their values" in said(found)


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    stays = [["asset", "installed", "removed"], ["A", "2024-01-01", "2024-05-01"], ["B", "2024-01-01", '=""']]
    book = rewritten(uncalculated(stays), rb'<c r="C3">', b'<c r="C3" t="str">')
    assert rows(book)["event"].tolist() == ["failure", "running"]


def test_a_stored_fleet_keeps_its_reading_of_each_workbook():
    assert rows(case("d1904_general.xlsx"), rules="1")["date"].max() == pd.Timestamp("2020-08-21")
    assert len(rows(case("hours_hmm.xlsx"), rules="1")) == 4
    assert rows(case("merged.ods"), rules="1")["component"].eq("Pump").sum() == 1
    assert rows(case("formula_no_value.xlsx"), rules="1")["event"].eq("failure").sum() == 2


def test_a_stray_far_cell_is_listed_by_its_row_and_loads_no_empty_cells(loaded_cells):
    found = reading(case("far_cell_within_limit.xlsx"))
    assert (len(found.table.rows), found.rejected["row"].tolist()) == (12, [1_048_576])
    assert loaded_cells == [14 * 4]


@pytest.mark.parametrize("dimension", [b"", b'<dimension ref="A1"/>'])
def test_a_record_at_the_foot_and_a_cell_in_the_corner_whatever_size_the_sheet_declares(dimension, loaded_cells):
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.merge_range("C900000:C900001", "Fan")
        sheet.write_row("A900000", ["2025-01-06", "B"])
        sheet.write_row("A900001", ["2025-01-07", "C"])
        sheet.write_blank("Z500", None, book.add_format({"bold": True}))
        sheet.write("XFD2", "x")

    book = rewritten(workbook({"R&D <1>": LOG}, finish=finish), rb'r="Z500"', b'r="Z500" t="str"')
    log = rows(rewritten(book, rb"<dimension[^>]*>", dimension))
    assert log[["row", "component"]].to_numpy().tolist() == [[2, "Pump"], [900_000, "Fan"], [900_001, "Fan"]]
    assert loaded_cells == [4 * 4]


@pytest.mark.parametrize("unaddressed", [rb'<c r="\w+"', rb'<c r="[BC]\d+"'])
def test_cells_without_addresses_keep_their_places(unaddressed):
    book = workbook({"Log": LOG}, finish=lambda book: book.worksheets()[0].write("ZZ5000", "x"))
    assert rows(rewritten(book, unaddressed, b"<c"))[["asset", "component"]].to_numpy().tolist() == [["A", "Pump"]]


def test_empty_and_repeated_rows_of_an_ods_sheet_keep_their_numbers(loaded_cells):
    empty = '<table:table-cell table:number-columns-repeated="16384"/>'
    gap, twice = 'table:number-rows-repeated="1000000"', 'table:number-rows-repeated="2"'
    assert rows(ods(["", empty], ["", *LOG[0], empty], [gap, empty], [twice, *LOG[1]]))["row"].tolist() == [
        1_000_003,
        1_000_004,
    ]
    assert loaded_cells == [3 * 3]


def test_an_ods_row_repeated_a_million_times_is_refused_unloaded(never_loaded):
    with pytest.raises(InputError, match=r"repeated.ods unpacks to more than the limit"):
        reading(case("repeated.ods"))


@pytest.mark.parametrize("name", ["far_cell.xls", "far_cell.ods"])
def test_a_workbook_saved_by_libreoffice_with_a_chart_formulas_and_a_cell_in_the_corner(
    name, loaded_cells, monkeypatch
):
    monkeypatch.setattr("data.reading.files.scan._WASTED_CELLS", 0)
    found = reading(SourceFile.from_path(XLS.with_name(name)))
    assert found.table.rows["date"].dt.strftime("%m-%d").tolist() == ["01-11", "02-12", "03-13", "04-14"]
    assert found.table.rows[["asset", "component", "cost", "downtime"]].fillna(-1).to_numpy().tolist() == [
        ["007", "Pump", 120, 4],
        ["B2", "Pump", 80, 6],
        ["B2", "Насос", 15.25, 2],
        ["007", "Düse", -1, 1],
    ]
    assert (found.rejected["row"].tolist(), loaded_cells) == ([65_536], [6 * 6])
    assert "error was read as an empty cell in D5" in said(found)


def test_an_xlsb_sheet_with_a_merged_cell_and_one_in_the_corner(loaded_cells):
    cells = {(r, c): text for r, row in enumerate([*LOG, ["2025-01-06", "B" * 200]]) for c, text in enumerate(row)}
    found = reading(xlsb(cells | {(1_048_575, 16_383): "x"}, merged=[(1, 2, 2, 2)]))
    assert found.table.rows[["asset", "component"]].to_numpy().tolist() == [["A", "Pump"], ["B" * 200, "Pump"]]
    assert (found.rejected["row"].tolist(), loaded_cells) == ([1_048_576], [4 * 4])


def test_every_format_is_refused_unloaded_when_its_cells_pass_the_limit(never_loaded, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 8)
    saved = [SourceFile.from_path(XLS.with_name(name)) for name in ("far_cell.xls", "far_cell.ods")]
    for file in (*saved, xlsb({(n, n): "x" for n in range(3)}), workbook({"One": LOG, "Two": LOG})):
        with pytest.raises(InputError, match="the limit of 8 cells"):
            reading(file)


def test_short_lines_under_a_wide_header_count_as_cells():
    with pytest.raises(InputError, match="60,000 rows and 1,000 columns"):
        reading("date,asset" + ",x" * 998 + "\n" * 60_001)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the loader's memory")
def test_a_cell_that_the_measuring_misses_ends_only_the_loader():
    book = workbook({"Log": LOG}, finish=lambda book: book.worksheets()[0].write("XFD1048576", "x"))
    with pytest.raises(InputError, match="damaged"):
        reading(rewritten(book, rb'<c r="XFD1048576"', b"<c r='XFD1048576'"))


def test_a_loader_that_takes_too_long_is_ended(monkeypatch):
    monkeypatch.setattr(limits, "loading_allowance", lambda *_: (2**30, 0))
    with pytest.raises(InputError, match="too large to load"):
        reading(workbook({"Log": LOG}))


def test_swapped_days_and_months_are_asked_about_and_swapped_back():
    (question,) = reading(case("15_swapped_dates.xlsx")).questions
    assert question.suggested == {"swapped-dates": "fix"}
    dates = rows(case("15_swapped_dates.xlsx"), swapped_dates="fix")["date"]
    assert dates.tolist() == [pd.Timestamp(2024, month, day) for month in range(1, 8) for day in (11, 20)]
    assert rows(case("15_swapped_dates.xlsx"), swapped_dates="keep")["date"].max() == pd.Timestamp("2024-11-07")
    assert not topics(reading(case("15_swapped_dates.xlsx"), rules="1"))


def test_the_answer_swaps_a_week_of_early_days_with_their_times():
    week = [["date", "asset"], [dt.datetime(2024, 2, 8, 15, 30), "A"], [dt.datetime(2024, 5, 8), "B"]]
    dates = rows(workbook({"Log": week}), swapped_dates="fix")["date"]
    assert dates.tolist() == [pd.Timestamp("2024-08-02 15:30"), pd.Timestamp("2024-08-05")]


def test_swapping_back_is_an_error_where_nothing_can_have_been_swapped():
    with pytest.raises(InputError, match="cannot be swapped back"):
        reading("date,asset\n2024-01-25,A\n", swapped_dates="fix")
