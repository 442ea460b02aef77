"""What each sheet and file is, judged beside the others, and the invented exports that once went wrong."""

import pandas as pd
import pytest

from data.merging import load, merged_fleet
from data.reading import Answers, SourceFile, read
from tests.data.reading.exports import answering, said, text_file, topics, workbook
from tests.data.reading.invented import export

LOG = export("Date=date, Unit=tag, Component=system")


def files(folder, *patterns):
    return [SourceFile.from_path(path) for pattern in patterns for path in sorted(folder.glob(pattern))]


def events(fleet):
    return fleet.log["event"].value_counts().to_dict()


@pytest.mark.parametrize(
    ("case", "assets", "expected"),
    [
        ("05*", 3, {"failure": 9, "service": 9}),
        ("06*", 1, {"failure": 12}),
        ("08*", 6, {"failure": 12}),
        ("09*", 4, {"failure": 9}),
        ("13*", 4, {"failure": 10, "service": 5}),
        ("14*", 2, {"failure": 10}),
    ],
)
def test_cases_are_read_without_a_question(cases, case, assets, expected):
    fleet = load(files(cases / "reading", case))
    assert (fleet.layout, fleet.log["asset"].nunique(), events(fleet)) == ("dated_events", assets, expected)


def test_an_order_is_dated_when_it_was_created(cases):
    (found,) = read(files(cases / "reading", "01*"))
    assert (found.understood["column date"], found.rows.failures) == ("Created On", 24)


def test_one_column_may_be_both_event_and_component(cases):
    given = {"column_event": "Code", "column_component": "Code", "event_*": "skip"}
    fleet = load(files(cases / "reading", "03*"), answering(**given, event_DOOR="failure", event_BRK="failure"))
    assert fleet.log["component"].value_counts().to_dict() == {"DOOR": 5, "BRK": 3}


def test_unix_time_is_no_life(cases):
    log = load(files(cases / "reading", "06*")).log
    assert set(log["date"].diff().dropna()) == {pd.Timedelta(days=21)} and log["meter"].isna().all()


def test_free_text_is_no_position(cases):
    (found,) = read(files(cases / "reading", "08*"))
    assert set(found.table.rows["position"]) == {""} and "not read as positions" in said(found)


def test_a_replacement_on_a_failures_day_is_that_failure(cases):
    both = files(cases / "reading", "10*")
    assert [question.suggested for r in read(both) for question in r.questions] == [{"event *": "scheduled"}]
    fleet = load(both, Answers({"10_replacements.csv": {"event *": "scheduled"}}))
    assert (events(fleet), fleet.outside_log.joined) == ({"failure": 9, "scheduled": 14}, 9)


def test_the_trucks(cases):
    log, trucks = read(files(cases / "trucks", "trucks_week1.csv", "truck_list.csv"))
    roles = [log.understood[f"column {role}"] for role in ("date", "component", "meter", "id", "cost")]
    assert roles == ["Open Date", "System Description", "Odometer", "WO Number", "Labor Cost+Parts Cost"]
    assert (log.rows.read, log.rows.failures, topics(log)) == (4188, 1527, [])
    assert (len(trucks.table.rows), trucks.table.rows["retired"].count()) == (72, 12)


@pytest.mark.parametrize(
    ("header", "row", "asset"),
    [
        (
            "Asset ID,Fleet Tag,Status,Acq Dt,Last PM Date,Current Odometer",
            "9{n},AB-{n},Active,2020-01-15,2024-02-15,50{n}",
            "Fleet Tag",
        ),
        ("ID,Make,Year", "AB-{n},Ford,2019", "ID"),
        ("Equipment,System,Start-up date,Created on", "AB-{n},Cooling,2019-01-15,2021-01-15", "Equipment"),
        ("machineID,model,age", "AB-{n},Ford,7", "machineID"),
    ],
)
def test_a_row_for_each_asset_beside_a_log_is_the_list_of_assets(header, row, asset):
    listing = text_file("\n".join([header, *(row.format(n=n) for n in range(101, 107))]), "b.csv")
    _, found = read([LOG, listing])
    assert (found.table.kind, found.understood["column asset"]) == ("assets", asset)


@pytest.mark.parametrize(("names", "assets"), [(("T1", "T2"), {"T1", "T2"}), (("Jan 2024", "Feb 2024"), {"Machine"})])
def test_sheets_are_assets_unless_they_are_periods(names, assets):
    book = workbook({name: [["Date", "Part"], [f"2024-0{n}-15", "Pump"]] for n, name in enumerate(names, 1)})
    assert set(load([book]).log["asset"]) == assets


def test_a_file_for_each_vehicle_is_asked_about():
    vans = [text_file("Date,Part\n2024-01-15,Pump\n", name) for name in ("van12.csv", "van14.csv")]
    assert [question.suggested for question in read(vans)[0].questions] == [{"column asset": "(file)"}]
    assert merged_fleet(read(vans, answering(column_asset="(file)"))).log["asset"].tolist() == ["van12", "van14"]


def test_sensor_readings_are_not_taken_for_failures():
    lines = "".join(f"2023-01-15 {hour:02}:00,AB-101,{170.5 + hour},{400.5 + hour}\n" for hour in range(24))
    _, found = read([LOG, text_file("datetime,machineID,volt,rotate\n" + lines, "b.csv")])
    assert [question.suggested for question in found.questions] == [{"table": "skip"}]


def test_a_file_of_stock_movements_is_asked_about():
    stores = text_file("Date,Asset_ID,Part_No,Qty,Txn_Type\n2023-01-15,AB-101,SL-9,2,Issue\n", "b.csv")
    assert [question.suggested for question in read([LOG, stores])[1].questions] == [{"table": "skip"}]


def test_a_dated_cover_sheet_is_no_log():
    sheets = {
        "About": [["Date", "Author"], ["2024-01-15", "Workshop"]],
        "Units": [["Unit", "Depot"], ["AB-101", "North"]],
    }
    assert [found.table.kind for found in read([LOG, workbook(sheets)])] == ["log", "assets"]


def test_a_sheet_of_fuel_with_odometers_is_usage():
    fuel = [[f"AB-10{unit}", f"2023-0{month}-28", 1000 * month + unit] for unit in (1, 2) for month in range(1, 5)]
    log = [["Date", "Unit", "Part"], ["2023-02-15", "AB-101", "Pump"]]
    book = workbook({"Repairs": log, "Fuel": [["Unit", "Date", "Odometer"], *fuel]})
    assert [found.table.kind for found in read([book])] == ["log", "usage"]
