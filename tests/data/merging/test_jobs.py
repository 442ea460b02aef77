"""Merging exports of work orders, whose jobs have several lines."""

import pandas as pd
import pytest

from data.merging import merged_fleet
from data.model.row_count import RowCount
from data.reading import Answers, SourceFile, learned, read
from data.store import Store
from tests.data.reading.exports import workbook

HEAD = "Work order,Date,Asset,Component,Event,Status,Notes,Cost|"
FIRST = "W1,2024-01-02,A,Pump,Failure,Closed,leak,10|"
JOB = ["W2,2024-01-20,A,Brakes,Failure,Closed,worn,100|", "W2,2024-01-20,A,Brakes,Failure,Closed,road test,30|"]
LAMP = "W2,2024-01-20,A,Lamp,Failure,Closed,dark,5|"
LAST = "W3,2024-02-10,B,Pump,Failure,Closed,noise,20|"


def costs(store):
    return sorted(store.fleet().log[["id", "component", "cost"]].itertuples(index=False, name=None))


def rows_read(fleet):
    return (RowCount.of(fleet.log) + fleet.outside_log).read


@pytest.mark.parametrize("order", [1, -1])
def test_a_job_cut_by_the_edge_of_an_export_keeps_all_its_lines(store, send, order):
    for text in [HEAD + FIRST + "".join(JOB), HEAD + JOB[1] + LAST][::order]:
        send(text)
    assert costs(store) == [("W1", "Pump", 10), ("W2", "Brakes", 130), ("W3", "Pump", 20)]
    assert rows_read(store.fleet()) == 5


def test_a_correction_of_one_line_leaves_the_others(store, send):
    send(HEAD + FIRST + "".join(JOB) + LAST)
    assert send(HEAD + JOB[0].replace("100", "70")) == (0, 1, 0)
    assert costs(store)[1] == ("W2", "Brakes", 100)


def test_a_line_that_a_whole_export_moves_to_another_component_costs_once(store, send):
    send(HEAD + FIRST + "".join(JOB) + LAST)
    send(HEAD + FIRST + JOB[0] + JOB[1].replace("Brakes", "Tyres") + LAST)
    assert costs(store)[1:3] == [("W2", "Brakes", 100), ("W2", "Tyres", 30)]


def test_an_order_cut_between_two_components_keeps_both(store, send):
    send(HEAD + FIRST + FIRST.replace("Pump", "Hose") + JOB[0])
    assert send(HEAD + LAMP + LAST) == (2, 0, 0)


@pytest.mark.parametrize("order", [1, -1])
def test_an_order_that_a_later_export_cancels_is_gone(store, send, order):
    for text in [HEAD + FIRST + JOB[0], HEAD + JOB[0].replace("Closed", "Cancelled") + LAST][::order]:
        send(text)
    assert store.fleet().log["id"].sort_values().tolist() == ["W1", "W3"]
    assert rows_read(store.fleet()) == 4


def test_an_asset_written_otherwise_in_the_next_export_is_the_same(store, send):
    send("date,asset,component|2024-01-05,T-137,Pump|2024-01-09,T-138,Pump")
    assert send("date,asset,component|2024-01-09,T 138,Pump|2024-01-12,t137,Pump") == (1, 0, 1)
    assert store.fleet().log["asset"].nunique() == 2


def test_a_sheet_for_each_vehicle_merges_and_is_read_again(store):
    rows = [["Date", "Component"], ["2024-01-05", "Pump"], ["2024-02-05", "Brakes"]]
    for last in (2, 3):
        files = [workbook({"Van 1": rows[:last], "Van 2": rows[:last]})]
        readings = read(files, store.answers() | Answers({"": {"column asset": "(sheet)"}}))
        store.merge(files, readings, learned(readings))
    assert store.fleet().log["asset"].value_counts().to_dict() == {"Van 1": 2, "Van 2": 2}
    store.reread(Answers({"": {"where Component=Pump": "keep"}}))
    assert store.fleet().log["asset"].tolist() == ["Van 1", "Van 2"]


def test_the_truck_weeks_give_one_fleet_in_any_order(cases, tmp_path):
    files = [SourceFile.from_path(cases / f"trucks/trucks_week{week}.csv") for week in (1, 2, 3)]
    codes = {"event Warranty": "failure", "event Accident": "skip"}
    readings = read(
        files, Answers({"": {"column event": "Repair Reason", "column component": "System Description", **codes}})
    )
    store = Store(tmp_path / "trucks.fleet", create=True)
    for week in (2, 1, 0):
        store.merge([files[week]], [readings[week]])
    fleets = [store.fleet(), merged_fleet(readings), merged_fleet([readings[week] for week in (1, 0, 2)])]

    lines = pd.concat(pd.read_csv(cases / "trucks" / file.name) for file in files)
    latest = lines.drop_duplicates(["WO Number", "Line"], keep="last")
    failed = latest[latest["Repair Reason"].isin(["Breakdown", "Warranty"])]
    for fleet in fleets:
        failures = fleet.log[fleet.log["event"].eq("failure")]
        assert len(failures) == failed["WO Number"].nunique()
        assert failures["downtime"].sum() == pytest.approx(failed["Downtime Hours"].sum())
        assert fleet.log["cost"].sum() == pytest.approx(fleets[1].log["cost"].sum())
        assert rows_read(fleet) == len(lines)
        assert fleet.attributes.loc["T-127", ["Depot", "Model"]].tolist() == ["Denver", "Cascadia"]


def test_a_preview_lists_old_beside_new(store, send):
    send(HEAD + FIRST + LAST)
    (row,) = store.preview(
        read([SourceFile("fix.csv", (HEAD + LAST.replace(",20|", ",25")).replace("|", "\n").encode())])
    ).changed
    assert (row.record, row.file, row.row) == ("W3, B, Pump, 2024-02-10", "fix.csv", 2)
    assert (row.old, row.new) == ({"cost": 20}, {"cost": 25})


def test_an_asset_list_that_changes_only_an_attribute_is_an_update(store, send):
    send(HEAD + FIRST + LAST)
    assets = "asset,in_service,group,Model|A,2020-01-01,North,X1|B,2020-01-01,North,X2|C,2020-01-01,South,X1"
    send(assets)
    assert send(assets.replace("X2", "X3")) == (0, 1, 2)
    assert store.fleet().attributes.loc["B", "Model"] == "X3"
    store.undo()
    assert store.fleet().attributes.loc["B", "Model"] == "X2"
