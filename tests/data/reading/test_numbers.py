from datetime import timedelta

import pytest

from data.model.notes import InputError
from data.reading import parse_numbers, read_grid
from tests.data.reading.exports import reading, rows, said, text_file, topics, workbook


def lives(*cells, header="hours"):
    return f"component;{header}\n" + "".join(f"Pump;{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("1.234.567", 1234567),
        ("1'234.5", 1234.5),
        ("12,34,567", 1234567),
        ("1,5E+03", 1500),
        ("0,125", 0.125),
        ("41:18:21", 41 + 18 / 60 + 21 / 3600),
        ("90 min", 1.5),
        ("+7", 7),
        ("0", 0),
        (".5", 0.5),
    ],
)
def test_spellings_of_hours(cell, hours):
    assert rows(lives(cell))["meter"].tolist() == [pytest.approx(hours)]


def test_one_cell_settles_the_mark_of_its_column():
    assert rows(lives("2.010", "17,5"))["meter"].tolist() == [2010, 17.5]
    assert rows(lives("2.010", "17.5"))["meter"].tolist() == [2.01, 17.5]


def test_an_open_mark_is_asked_about():
    assert topics(reading(lives("2.010", "2.580"))) == ["decimal"]
    assert rows(lives("2.010", "2.580"), decimal="comma")["meter"].tolist() == [2010, 2580]


def test_a_column_with_both_marks_is_asked_about():
    assert topics(reading(lives("17,5", "18.5"))) == ["decimal"]


def test_commas_between_cells_suggest_the_point_and_say_so():
    found = reading('asset,hours\nA,"2,010"\n')
    assert found.table.rows["meter"].tolist() == [2010]
    assert [note.remedy.value for note in found.notes if note.code == "decimal_assumed"] == ["comma"]


def test_a_single_column_keeps_its_decimal_commas():
    assert rows("hours\n17,88\n28,92\n")["meter"].tolist() == [17.88, 28.92]


def test_a_workbooks_numbers_and_durations_are_never_in_doubt():
    def add_duration(book):
        book.worksheets()[0].write_datetime(2, 0, timedelta(hours=41.3), book.add_format({"num_format": "[h]:mm"}))

    book = workbook({"Lives": [["hours"], [1.234]]}, finish=add_duration)
    assert rows(book)["meter"].tolist() == pytest.approx([1.234, 41.3])


@pytest.mark.parametrize("cell", ["-5", "(5)", "5-", "12 km", "3k", ">100", "1e999", "inf", "1.2.3", "", "10-20"])
def test_an_impossible_age_costs_only_its_row(cell):
    found = reading(lives("100", cell, "300"))
    assert (found.rejected["row"].tolist(), found.table.rows["meter"].tolist()) == ([3], [100, 300])


def test_a_bad_optional_number_does_not_cost_the_failure():
    found = reading("date,asset,km,cost\n2025-01-05,A,-3,ask Ops\n")
    assert found.table.rows[["meter", "cost"]].isna().to_numpy().tolist() == [[True, True]]
    assert '"-3" under km is negative' in said(found)
    assert '"ask Ops" under cost is not a number' in said(found)


@pytest.mark.parametrize(
    ("header", "cell", "unit"),
    [
        ("Flight Hrs", "5", "hours"),
        ("Odometer (km)", "5", "km"),
        ("Mileage", "5", "miles"),
        ("age", "5", "age"),
        ("Time", "5", "time"),
        ("age", "5 cycles", "cycles"),
        ("Miles (thousands)", "5", "thousand miles"),
    ],
)
def test_the_unit_comes_from_the_header_or_the_cells(header, cell, unit):
    found = reading(lives(cell, header=header))
    assert (found.table.unit, found.table.rows["meter"].tolist()) == (unit, [5])


def test_downtime_becomes_hours_and_lead_time_days():
    assert rows("date,asset,downtime_minutes\n2025-01-05,A,90\n")["downtime"].tolist() == [1.5]
    assert rows("component,Lead time (weeks)\nPump,3\n")["lead_time"].tolist() == [21]


def test_a_column_may_give_each_rows_unit():
    assert rows("time,unit\n2,hours\n3,hours\n30,min\n")["meter"].tolist() == [2, 3, 0.5]


def test_any_table_can_be_had_as_text_and_numbers():
    grid = read_grid(text_file("Parts list\ncomponent;mttf;fit\nChip;1.200,5;1.200\nPin;;2\n"))
    assert parse_numbers(grid["mttf"]).fillna(-1).to_dict() == {3: 1200.5, 4: -1}
    with pytest.raises(InputError, match="decimal mark"):
        parse_numbers(grid["fit"])
