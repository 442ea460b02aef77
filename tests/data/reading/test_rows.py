"""Every row is a record, a further line of a job, or left out with a reason."""

import pandas as pd
import pytest

from data.model.notes import InputError
from data.model.row_count import RowCount
from data.reading import SourceFile
from tests.data.reading.exports import text_file
from tests.data.reading.logs import CASES, answered, case, log_of, note, warnings

TRUCKS = SourceFile.from_path(CASES / "trucks" / "trucks_week1.csv")


def days(start, periods, step):
    return pd.date_range(start, periods=periods, freq=f"{step}D").strftime("%Y-%m-%d").tolist()


def job(*lines):
    text = "".join(f"W1,2025-01-06,A,{line}\n" for line in lines)
    return answered(text_file("WO,Date,Asset,Component,Work type,Cost,Downtime\n" + text))


def test_the_trucks_work_orders():
    found = answered(TRUCKS)
    assert found.rows == RowCount(1527, other_events=1966, joined=555, left_out={"not a failure": 140})
    log = found.table.rows
    year = log[log["date"] > "2025-12-06"].groupby("event").agg({"cost": ["size", "sum"], "downtime": "sum"}).round()
    assert year.loc["failure"].tolist() == [404, 439_995, 4924]
    assert year.loc["service"].tolist()[1:] == [88_536, 1060]
    assert warnings(found) == ["odd_cost"]
    assert len(found.rejected) == 140


def test_components_can_come_from_the_complaint():
    found = answered(TRUCKS, {"column component": "", "components-from": "Complaint"})
    assert found.rows.failures == 1527
    assert "Brakes" in set(found.table.rows["component"])


def test_a_complaint_is_offered_for_components_without_a_question():
    found = answered(
        log_of({"Notes": [f"{part} leaking at joint {n}" for n in range(15) for part in ("brake", "radiator")]})
    )
    offer = note(found, "components_in_text").remedy
    assert (found.questions, offer.topic, offer.value) == ((), "components-from", "Notes")


def test_a_job_is_one_event_for_each_component():
    found = job("Pump,CM,100,3", "pump,CM,20,1", "Valve,CM,7,")
    assert found.table.rows[["row", "cost", "downtime"]].fillna(0).to_numpy().tolist() == [[2, 120, 4], [4, 7, 0]]
    assert found.rows == RowCount(2, joined=1)
    assert found.table.lines[["row", "cost"]].to_numpy().tolist() == [[2, 100], [2, 20]]


def test_downtime_repeated_on_each_line_counts_once_and_for_the_repair():
    log = job("Pump,PM,50,8", "Pump,CM,100,8", "Pump,CM,20,8").table.rows
    assert log[["event", "cost", "downtime"]].to_numpy().tolist() == [["service", 50, 0], ["failure", 120, 8]]


def test_a_cost_repeated_on_the_lines_of_every_job_counts_once():
    columns = {"Date": ["2025-01-06"], "Asset": ["A"], "WO": [*"aabbcc"], "Cost": ["10", "10", "30", "30", "5", "5"]}
    assert answered(log_of(columns)).table.rows["cost"].tolist() == [10, 30, 5]


@pytest.mark.parametrize(
    "columns",
    [
        {"Asset": ["A"], "WO": ["7"], "Date": ["2023-01-05", "2024-01-05"]},
        {"Asset": ["A"], "WO": ["0", "0", "N/A", "N/A"]},
        {"Asset": ["A"], "WO": ["7"], "Position": ["LH", "RH"]},
        {"WO": ["7", "7"]},
    ],
)
def test_rows_that_only_share_a_number_stay_apart(columns):
    rows = answered(log_of(columns)).rows
    assert rows.failures == rows.read


def test_one_cost_a_hundred_times_the_rest_is_flagged_and_kept():
    found = answered(log_of({"Cost": ["300", "450", "90000", "280", "900", "510"]}))
    assert "row 4" in note(found, "odd_cost").message
    assert found.table.rows["cost"].max() == 90000


@pytest.mark.parametrize(
    ("condition", "kept"),
    [("Shop=north, South", 5), ("shop!=North", 7), ("Shop=Main St, rear", 4), ("Shop!=(blank)", 9)],
)
def test_filters(condition, kept):
    log = log_of({"Shop": {"North": 3, "South": 2, "Main St, rear": 4, "": 1}})
    found = answered(log, {f"where {condition}": "keep"})
    assert (found.rows, warnings(found)) == (RowCount(kept, left_out={"filtered": 10 - kept}), [])
    assert answered(log, {f"where {condition}": ""}).rows == RowCount(10)


def test_a_filter_without_a_value_is_an_error():
    with pytest.raises(InputError, match="COLUMN=A,B"):
        answered(case("12_cancelled.csv"), {"where STATUS": "keep"})


def test_cancelled_orders_are_left_out_unless_that_is_withdrawn():
    found = answered(case("12_cancelled.csv"))
    assert (found.rows, warnings(found)) == (RowCount(12, left_out={"cancelled": 4}), [])
    assert set(found.rejected["STATUS"]) == {"CANCELLED"}
    remedy = note(found, "left_out_cancelled").remedy
    assert answered(case("12_cancelled.csv"), {remedy.topic: remedy.value}).rows == RowCount(16)


@pytest.mark.parametrize(
    ("columns", "failures"),
    [
        ({"status": ["CLOSE", "CAN", "COMP"]}, 2),
        ({"System status": ["TECO CNF", "CLSD DLFL", "REL"]}, 2),
        ({"Stand": ["Erledigt", "Storniert", "Offen"]}, 2),
        ({"Void": ["N", "Y", "N"]}, 2),
        ({"Warranty status": ["Approved", "Rejected", "Approved"]}, 3),
        ({"Effect": ["Delayed", "Cancelled", "None"]}, 3),
        ({"Country": ["USA", "CAN", "MEX"]}, 3),
    ],
)
def test_only_a_cancelled_order_is_left_out(columns, failures):
    assert answered(log_of(columns)).rows.failures == failures


@pytest.mark.parametrize("date", ["Created On", "Basic start date"])
def test_orders_planned_for_later_have_not_happened(date):
    found = answered(case("01_future_orders.csv"), {"column date": date})
    assert found.rows == RowCount(24, left_out={"planned for later": 8})
    assert found.table.rows["date"].max() == pd.Timestamp("2023-11-05")


def test_service_long_after_the_last_failure_is_planned_but_not_that_soon_after():
    def rows(service):
        dates = days("2024-01-01", 60, 3) + service
        return answered(log_of({"Date": dates, "Work type": ["CM"] * 60 + ["PM"] * len(service)})).rows

    assert rows(days("2024-07-01", 20, 14)) == RowCount(60, left_out={"planned for later": 20})
    assert rows(days("2024-06-20", 4, 7)) == RowCount(60, 4)


def test_two_dates_decades_late_are_left_out_and_named():
    found = answered(case("two_typos.csv"))
    assert found.rows == RowCount(30, left_out={"stray date": 2})
    assert "rows 32 and 33" in note(found, "left_out_stray_date").message


def test_dates_that_trail_thinly_are_left_out_unless_kept():
    log = log_of({"Date": days("2022-01-01", 400, 2) + days("2024-05-01", 5, 80)})
    assert answered(log).rows == RowCount(400, left_out={"stray date": 5})
    assert answered(log, {"far-dates": "keep"}).rows == RowCount(405)


def test_a_tenth_of_the_failures_after_a_fix_is_no_thin_tail():
    assert answered(log_of({"Date": days("2022-01-01", 400, 2) + days("2024-04-01", 12, 20)})).rows == RowCount(412)


def test_a_quiet_season_is_no_thin_tail():
    years = [days(f"{year}-11-01", 120, 1) + days(f"{year + 1}-05-01", 2, 90) for year in (2021, 2022, 2023)]
    assert answered(log_of({"Date": [day for year in years for day in year]})).rows == RowCount(366)


def test_the_excavators_orders_end_where_their_bulk_does(fleets):
    found = answered(SourceFile.from_path(fleets / "as_exported" / "excavator_work_orders.csv"))
    assert (found.table.rows["date"].max(), found.rows.left_out) == (pd.Timestamp("2011-10-19"), {"stray date": 3})


def test_vehicle_zero_is_no_asset():
    found = answered(case("04_placeholder_asset.csv"))
    assert (found.table.rows["asset"].nunique(), found.rows.left_out) == (4, {"no asset": 12})
    assert note(found, "left_out_no_asset").effect == pytest.approx(12 / 20)


@pytest.mark.parametrize(
    ("assets", "lost"),
    [
        ({"0": 5, "1": 4, "2": 6, "3": 5}, 0),
        ({"0": 40, "1": 4, "2": 6, "3": 5}, 40),
        ({"UNKNOWN": 5, "N/A": 2, "": 1, "T1": 4, "T2": 3}, 8),
        ({"9999": 9, "4101": 4, "4102": 3}, 9),
        ({"9999": 4, "9998": 3, "9997": 3}, 0),
        ({"NA": 4, "NB": 3, "NC": 3}, 0),
        ({"0": 5}, 0),
    ],
)
def test_placeholder_assets(assets, lost):
    assert answered(log_of({"Asset": assets, "Component": ["Pump"]})).rows.left_out.get("no asset", 0) == lost


@pytest.mark.parametrize("name", ["open_end_2099.csv", "open_end_2099_coded.csv", "open_end_2999.csv"])
def test_a_placeholder_removal_date_is_an_empty_cell(name):
    found = answered(case(name))
    assert (found.rows, found.table.rows["removed"].count(), warnings(found)) == (RowCount(10, 10), 10, [])


@pytest.mark.parametrize("end", ["9999-12-31", "1900-01-01 00:00:00", "31.12.9999", "2049-12-31", "2025-01-31"])
def test_other_marks_of_a_part_that_is_still_fitted(end):
    text = (CASES / "reading" / "open_end_2099.csv").read_text().replace("2099-12-31", end)
    found = answered(text_file(text))
    assert found.rows == RowCount(10, 10)
    assert found.table.rows["removed"].max() <= pd.Timestamp("2025-01-31")
