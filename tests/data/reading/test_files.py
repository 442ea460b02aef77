"""Whole files: their encodings, their stray lines, their sheets, and those that are refused."""

import zipfile
from io import BytesIO

import pytest

from data.merging import load
from data.model.notes import InputError
from data.model.tables import Kind
from data.reading import Answers, SourceFile, learned, read
from data.reading.files import limits
from tests.data.reading.exports import answering, reading, rows, said, text_file, topics, workbook

LOG = [["date", "asset", "component"], ["2025-01-05", "A", "Pump"]]
SHEETS = {
    "Read me": [["Prepared for the weekly review"]],
    "Removals": LOG,
    "Sheet3": [["Reg", "Month", "Hours flown"], ["A", "2025-01", 210]],
    "Sheet4": [["asset", "in_service"], ["A", "2024-01-01"]],
    "Sheet5": [["component", "quantity"], ["Pump", 2]],
}


def test_cyrillic_is_told_from_western_text_and_either_can_be_overruled():
    assert rows(text_file("component,hours\nНасос,5\n", encoding="cp1251"))["component"][0] == "Насос"
    polish = text_file("component,hours\nŁożysko,5\n", encoding="cp1250")
    assert reading(polish).notes[0].remedy.topic == "encoding"
    assert rows(polish, encoding="cp1250")["component"][0] == "Łożysko"


def test_a_few_legacy_bytes_do_not_garble_a_utf8_file():
    content = "component,hours\nDüse,5\n".encode() + "Düse,6\n".encode("cp1252")
    assert rows(SourceFile("a.csv", content))["component"].tolist() == ["Düse", "Düse"]


def test_a_record_may_begin_with_a_hash_or_the_word_total():
    assert rows("asset,hours\n#12,5\n# a remark\n# 14,6\n")["asset"].tolist() == ["#12", "# 14"]
    assert rows("component,hours\nTotal pressure probe,5\nTotal,5\n")["component"].tolist() == ["Total pressure probe"]


def test_an_unclosed_quote_swallows_no_rows():
    table = rows('asset,hours,notes\nA,5,"12 inch\nB,6,hose 3" long\nC,7,"two\nlines"\nD,8,\n')
    assert table["notes"].tolist() == ['"12 inch', 'hose 3" long', "two\nlines", ""]
    assert table["row"].tolist() == [2, 3, 4, 5]


def test_ditto_marks_that_join_two_rows_are_pointed_out():
    assert "stray quotation marks" in said(reading('asset,component,hours\nA,Pump,4\nB,",5\nC,",6\n'))


def test_a_row_with_too_many_cells_is_rejected_and_one_with_too_few_noted():
    found = reading("asset,hours,notes\nA,5,ok\nB,1,200,leak\nC,7\nD,8,ok,,\n")
    assert (found.table.rows["asset"].tolist(), found.rejected["row"].tolist()) == (["A", "C", "D"], [3])
    assert "fewer cells than headers in row 4" in said(found)


def test_columns_lined_up_with_spaces():
    assert rows("system  time event\n  1   9.5     1\n  1  12.5     0\n")["meter"].tolist() == [9.5, 12.5]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"date,asset\n", "no records"),
        (b"asset,2025-01,2025-02\nA,,\n", "nothing under any"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n", "an image"),
        (b"<html><table>", "a web page"),
        (bytes(range(256)), "not text"),
        (b"PK\x03\x04 cut short", "cannot be opened as a workbook"),
        (b"2025-01-05,A,Pump\n2025-01-06,B,Fan\n", "no header row"),
        (b"date,asset\nsoon,A\n", 'no usable row. Left out row 2: "soon" under date is not a date'),
        (
            b"asset,part,hours\nA,Pump,5\npart,asset,hours\nFan,B,6\n",
            "row 3 repeats the headers in another order",
        ),
    ],
)
def test_plain_refusals(content, cause):
    with pytest.raises(InputError, match=f"^a.csv.*{cause}"):
        read([SourceFile("a.csv", content)])


def test_a_missing_or_oversized_file_is_refused_unread(tmp_path):
    with pytest.raises(InputError, match="Cannot open"):
        SourceFile.from_path(tmp_path / "log.csv")
    with (tmp_path / "log.csv").open("wb") as sparse:
        sparse.truncate(200 * 2**20 + 1)
    with pytest.raises(InputError, match="200 MB"):
        SourceFile.from_path(tmp_path / "log.csv")


def test_too_many_rows_or_columns_are_refused():
    with pytest.raises(InputError, match="5,000,000 rows"):
        reading("hours\n" + "5\n" * 5_000_001)
    with pytest.raises(InputError, match="1,000 columns"):
        reading("hours" + ",x" * 1000 + "\n5\n")


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        reading(workbook({"Log": LOG}))


def test_an_open_document_sheet():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in LOG)
    with zipfile.ZipFile(stream := BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="Log">{body}</table:table></a>')
    assert rows(SourceFile("log.ods", stream.getvalue()))["component"].tolist() == ["Pump"]


@pytest.mark.parametrize("kind", [None, Kind.LOG])
def test_each_sheet_is_recognised_and_the_rest_noted(kind):
    readings = read([workbook(SHEETS, kind=kind)])
    assert [r.table.kind for r in readings] == ["log", "usage", "assets", "components"]
    assert "sheet Read me: This sheet was not read" in said(readings[0])


def test_sheets_can_be_chosen_by_name_or_by_kind():
    assert reading(workbook(SHEETS), sheet_removals="read").sheet == "Removals"
    assert reading(workbook(SHEETS, kind=Kind.ASSETS)).sheet == "Sheet4"
    assert len(read([workbook(SHEETS)], Answers({"Sheet5": {"table": "skip"}}))) == 3
    with pytest.raises(InputError, match="no sheet named Orders"):
        reading(workbook(SHEETS), sheet_Orders="read")


def test_a_hidden_sheet_is_not_counted():
    book = workbook({"Log": LOG, "Old copy": LOG}, finish=lambda book: book.worksheets()[1].hide())
    assert len(load([book]).log) == 1


def test_a_merged_cell_holds_for_each_of_its_rows():
    table = [["asset", "hours"], ["A", 5], ["", 9]]
    book = workbook({"Log": table}, finish=lambda book: book.worksheets()[0].merge_range("A2:A3", "A"))
    assert rows(book)["asset"].tolist() == ["A", "A"]


def test_answers_find_next_weeks_export_and_no_other_table():
    first = text_file("Tail;Part;Logged\nA;Łożysko;03/04/2025\n", "week 1.csv", "cp1250")
    given = answering(column_date="Logged", date_order="mdy", encoding="cp1250")
    remembered = Answers.from_json(learned(read([first], given)).to_json())
    second = text_file("Tail;Part;Logged\nB;Łożysko;03/11/2025\n", "week 2.csv", "cp1250")
    log, assets = read([second, text_file("asset,in_service\nA,01/02/2020\n")], remembered)
    assert (log.table.rows["date"][0].month, log.table.rows["component"][0]) == (3, "Łożysko")
    assert topics(assets) == ["date-order"]
    assert read([second], remembered | answering(date_order="dmy"))[0].table.rows["date"][0].month == 11


def test_an_order_that_one_export_proves_is_remembered():
    remembered = learned(read([text_file("date,asset\n25/04/2025,A\n")]))
    assert load([text_file("date,asset\n02/05/2025,A\n")], remembered).log["date"][0].month == 5


def test_other_code_pages_are_asked_about():
    japanese = text_file("component,hours\n燃料ポンプ,5\n", encoding="cp932")
    assert topics(reading(japanese)) == ["encoding"]
    assert rows(japanese, encoding="cp932")["component"][0] == "燃料ポンプ"


def test_a_row_of_units_joins_the_header():
    found = reading("asset,age,event\n,[km],\nA,５００,failure\n")
    assert (found.table.unit, found.table.rows["meter"].tolist(), len(found.rejected)) == ("km", [500], 0)


def test_a_formulas_error_is_pointed_out():
    table = [["asset", "installed", "removed"], ["A", "2025-01-05"]]
    book = workbook({"Log": table}, finish=lambda b: b.worksheets()[0].write_formula("C2", "=1/0", None, "#DIV/0!"))
    assert "error was read as an empty cell in C2" in said(reading(book))
