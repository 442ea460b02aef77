import pandas as pd
import pytest

from tests.data.reading.exports import reading, rows, said, topics


def log(*dates):
    return "date;asset\n" + "".join(f"{date};A\n" for date in dates)


def days(*dates, **given):
    return rows(log(*dates), **given)["date"].dt.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize(
    "cell",
    ["4 Mar 25", "04-MAR-2025", "04MAR2025", "March 4th, 2025", "Tue, 4 Mar 2025", "4. März 2025", "2025/3/4",
     "20250304", "45720", "45720,0", "2025年3月4日", "2025-03-04T00:00:00.000Z", "1741046400"],
)  # fmt: skip
def test_spellings_of_one_day(cell):
    assert rows(log(cell))["date"].tolist() == [pd.Timestamp("2025-03-04")]


@pytest.mark.parametrize(
    "cell", ["2025-03-04 23:30", "4 Mar 2025 11:30 PM", "2025-03-04T23:30:00-08:00", "20250304233000"]
)
def test_times_stay_on_the_operators_clock(cell):
    assert rows(log(cell))["date"].tolist() == [pd.Timestamp("2025-03-04 23:30")]


def test_one_cell_settles_the_order_of_its_column_and_leaves_iso_dates_alone():
    assert days("03/04/2025", "25/04/2025", "2025-05-06") == ["2025-04-03", "2025-04-25", "2025-05-06"]
    assert days("03/04/2025", "04/25/2025", "2025-05-06") == ["2025-03-04", "2025-04-25", "2025-05-06"]


def test_an_open_order_is_asked_about():
    (question,) = reading(log("01/01/2025", "03/04/2025")).questions
    assert question.flag == "--date-order dmy|mdy"
    assert '"03/04/2025" under date (row 3)' in question.message
    assert days("03/04/2025", date_order="mdy") == ["2025-03-04"]


def test_nothing_is_asked_when_both_orders_agree():
    assert days("01/01/2025", "02/02/2025") == ["2025-01-01", "2025-02-02"]


def test_a_column_in_two_orders_is_asked_about_and_the_other_order_rejected():
    mixed = log("25/04/2025", "04/26/2025", "03/04/2025")
    assert topics(reading(mixed)) == ["date-order"]
    assert reading(mixed, date_order="dmy").rejected["row"].tolist() == [3]


def test_a_remembered_order_yields_to_a_file_that_proves_the_other():
    assert days("03/04/2025", "04/25/2025", date_order="dmy") == ["2025-03-04", "2025-04-25"]


def test_two_digit_years_in_front_are_not_taken_for_days():
    cells = "24/03/15", "24/04/02", "24/05/28"
    assert topics(reading(log(*cells))) == ["date-order"]
    assert days(*cells, date_order="ymd") == ["2024-03-15", "2024-04-02", "2024-05-28"]


def test_a_column_follows_the_order_that_its_neighbour_proves():
    stay = rows("asset,installed,removed\nA,03/04/2025,25/06/2025\n")
    assert stay["installed"].tolist() == [pd.Timestamp("2025-04-03")]


def test_a_separate_time_column_joins_the_date():
    found = reading("Date,Time,Asset\n2025-03-04,14:30,A\n")
    assert (found.table.rows["date"].tolist(), found.table.unit) == ([pd.Timestamp("2025-03-04 14:30")], None)


@pytest.mark.parametrize("cell", ["2025-02-30", "soon", "2205-03-01", "0001-01-01", "2025-03-04 25:61", ""])
def test_an_impossible_date_costs_only_its_row(cell):
    found = reading(log("2025-01-05", cell, "2025-02-07"))
    assert (found.rejected["row"].tolist(), len(found.table.rows)) == ([3], 2)
    assert "row 3" in said(found)


@pytest.mark.parametrize("typo", ["2026-03-20", "2052-03-20", "2005-03-20"])
def test_a_lone_far_date_is_left_out_unless_kept(typo):
    weekly = [f"{day:%Y-%m-%d}" for day in pd.date_range("2025-01-01", periods=20, freq="7D")]
    assert days(*weekly, typo) == weekly
    assert days(*weekly, typo, far_dates="keep") == [*weekly, typo]


def test_the_long_gaps_of_a_sparse_log_are_no_typing_errors():
    sparse = ["2019-01-10", "2019-03-02", "2019-04-20", "2022-11-05"]
    assert days(*sparse) == sparse


def test_days_that_a_spreadsheet_may_have_swapped_are_pointed_out():
    found = reading(log("2025-03-04", "2025-05-04", "2025-11-04", "13/02/2025", "25/11/2025"))
    assert [note.remedy.value for note in found.notes if note.code == "swapped_dates"] == ["fix"]


STAYS = "asset,installed,removed\nA,{}-01-01,2023-06-01\nA,2023-06-01,\nB,2023-01-01,\nC,2023-01-01,2023-12-31\n"
ASSETS = "asset,in_service\nA,{}-01-01\nB,2023-01-01\nC,2023-01-01\n"


def test_an_installation_a_century_early_is_left_out_unless_kept():
    assert reading(STAYS.format(1923)).rejected["row"].tolist() == [2]
    assert reading(STAYS.format(1923), far_dates="keep").rejected.empty


def test_an_asset_counts_without_an_entry_into_service_a_century_early():
    found = reading(ASSETS.format(1923))
    assert found.table.rows["in_service"].isna().tolist() == [True, False, False]
    assert "row 2" in said(found)
    assert reading(ASSETS.format(1923), far_dates="keep").table.rows["in_service"].count() == 3


@pytest.mark.parametrize(("text", "role"), [(STAYS, "installed"), (ASSETS, "in_service")])
def test_a_date_some_decades_early_is_kept_with_a_warning(text, role):
    found = reading(text.format(1993))
    assert found.table.rows[role].min().year == 1993
    assert "row 2" in said(found)
    assert "row 2" not in said(reading(text.format(2015)))
