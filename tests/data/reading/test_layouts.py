import pandas as pd
import pytest

from data.merging import load
from data.model.notes import InputError
from data.model.tables import WHOLE_ASSET, Layout
from data.reading import SourceFile
from tests.data.reading.exports import answering, reading, rows, said, text_file, topics

EXPORTS = {
    "airline": (
        "ATA,PartNo,SerialNo,PartName,Reg,RemCode,DateRem,TSN,TSI,CSN,CSI\n"
        "29,887-1,0042,Pump,G-XXAA,U,25.03.2025,9100:30,410:18,7000,300\n",
        {"asset": "G-XXAA", "component": "Pump", "serial": "0042", "meter": -1},
    ),
    "sap": (
        "Notification;Notif.date;Description;Equipment;Description;Functional Loc.;Description;"
        "Malfunct. start;Malfunct.end;Breakdown dur.\n"
        "1000451;27.03.2025;Leak;20017;Loader 3;PIT-A;Pit;25.03.2025;26.03.2025;4,50\n",
        {"asset": "20017", "component": WHOLE_ASSET, "id": "1000451", "downtime": 4.5, "notes": "Leak"},
    ),
    "maximo": (
        "wonum,assetnum,worktype,reportdate,failurecode,status\n2005,13145,EM,3/25/25 12:00 AM,PUMPS,CLOSE\n",
        {"asset": "13145", "component": "PUMPS", "id": "2005"},
    ),
    "faa": (
        "DifficultyDate,RegistryNNumber,JASCCode,AircraftTotalTime,PartName,PartTotalTime\n"
        "03/25/2025,123XX,3240,41200,BRAKE,800\n",
        {"asset": "123XX", "component": "BRAKE", "meter": 41200},
    ),
}


@pytest.mark.parametrize(("text", "expected"), EXPORTS.values(), ids=EXPORTS)
def test_the_headers_of_common_systems(text, expected):
    row = rows(text).fillna({"meter": -1}).iloc[0]
    assert (row["date"], row["event"]) == (pd.Timestamp("2025-03-25"), "failure")
    assert row[list(expected)].to_dict() == expected


def test_a_missing_column_is_asked_for():
    file = text_file("Gizmo,Part,Date\nG1,Pump,2025-01-05\n", "removals.csv")
    with pytest.raises(InputError, match=r'removals.csv.*Gizmo \("G1"\).*Which column is the asset'):
        load([file])
    assert load([file], answering(column_asset="gizmo")).log["asset"].tolist() == ["G1"]


def test_a_mistyped_column_name_is_refused():
    with pytest.raises(InputError, match='"Prt", given as the component, names no column'):
        reading("date,asset,Part\n2025-01-05,A,Pump\n", column_component="Prt")


@pytest.mark.parametrize(
    ("text", "topic"),
    [
        ("Gizmo,hours\nA,10\nA,25\nB,12\n", "column asset"),
        ("date,Gizmo,hours\n2025-01-05,A,10\n", "column asset"),
        ("date,date,asset\n2025-01-05,2025-02-07,A\n", "column date"),
        ("asset,in_service,failure date\nA,2020-01-05,2021-01-05\nB,2020-01-05,\n", "layout"),
        ("asset,start,end\nA,2025-01-05,2025-02-07\n", "layout"),
        ("asset,component,installed\nA,Pump,2025-01-05\n", "column removed"),
    ],
)
def test_a_column_that_would_change_the_meaning_is_never_passed_over(text, topic):
    assert topics(reading(text)) == [topic]


def test_one_failure_an_asset_is_events_by_age():
    assert reading("asset,hours\nA,2010\nB,2580\n").table.layout is Layout.BY_AGE


def test_one_row_a_unit_with_survivors_is_a_life_table():
    text = "unit,hours,status\n1,2010,F\n2,2580,S\n"
    assert reading(text).table.layout is Layout.LIFE_TABLE
    assert rows(text, layout="events_by_age")["event"].tolist() == ["failure", "end"]


def test_a_parts_own_age_is_not_its_assets_meter():
    assert reading("Reg,PartName,TSI\nA,Pump,400\nA,Pump,120\n").table.layout is Layout.LIFE_TABLE


def test_only_the_last_survivor_row_closes_a_history():
    history = rows("system,time,event\n1,5,1\n1,8,0\n1,9,1\n1,9,0\n")
    assert history["event"].tolist() == ["failure", "scheduled", "failure", "end"]


def test_labour_hours_are_not_a_meter():
    days = enumerate([4, 2, 6, 1, 3, 2], 1)
    found = reading("date,asset,part,hours\n" + "".join(f"2025-01-0{d},A,Pump,{h}\n" for d, h in days))
    assert found.table.unit is None
    assert "not_a_meter" in [note.code for note in found.notes]


def test_stays():
    found = reading(
        "asset,installed,removed,event\n"
        "A,2025-01-05,,\nB,2025-01-05,9999-12-31,\nC,2025-01-05,2025-02-07,\nD,2025-01-05,2025-02-07,S\n"
        "E,2025-02-07,2025-01-05,F\nF,2025-01-05,,F\nG,2025-01-05,last week,F\n"
    )
    assert found.table.rows["event"].tolist() == ["running", "running", "failure", "scheduled"]
    assert found.rejected["asset"].tolist() == ["E", "F", "G"]


def test_impossible_lives_are_listed_with_their_rows_and_cells():
    found = reading("hours,entry,count\n0,,1\n10,20,1\n30,5,1.5\n40,5,\n")
    assert found.table.rows["meter"].tolist() == [0, 40]
    assert found.rejected.to_numpy().tolist() == [
        ["export.csv", 3, '"20" under entry is after the end of that life', "10", "20", "1"],
        ["export.csv", 4, '"1.5" under count is not a whole number', "30", "5", "1.5"],
    ]


def test_an_unlabelled_total_is_no_life():
    assert rows("hours\n11\n23\n37\n41\n112\n")["meter"].tolist() == [11, 23, 37, 41]


def test_a_blank_component_is_unspecified_unless_it_closes_the_asset():
    found = reading("asset,component,hours,event\nA,Pump,5,failure\nA,,7,failure\nA,,9,end\n")
    assert found.table.rows["component"].tolist() == ["Pump", "Unspecified", ""]
    assert "row 3" in said(found)


def test_equal_rows_are_both_kept():
    assert len(rows("date,asset\n2025-01-05,A\n2025-01-05,A\n")) == 2


def test_bad_settings_of_a_component_are_rejected():
    found = reading("component,quantity,nu\nPump,2,0.6\nFan,0,\nBelt,1,80\nValve,,\n")
    assert found.table.rows["component"].tolist() == ["Pump", "Valve"]
    assert found.rejected["row"].tolist() == [3, 4]


def test_an_asset_cannot_retire_before_it_serves():
    found = reading("asset,in_service,retired\nA,2020-01-05,\nB,2020-01-05,2019-01-05\n")
    assert (found.table.kind, found.rejected["asset"].tolist()) == ("assets", ["B"])


def test_row_numbers_are_no_counts():
    assert rows("N,hours\n1,50\n2,70\n3,90\n")["count"].count() == 0
    assert rows("N,hours\n4,50\n2,70\n3,90\n")["count"].tolist() == [4, 2, 3]


def test_a_bare_table_beside_a_log_is_not_assumed_to_be_failures():
    files = [
        text_file("date,asset,part\n2025-01-05,A,Pump\n"),
        text_file("bus,date\nA,2020-01-05\n", "b.csv"),
    ]
    with pytest.raises(InputError, match=r"b.csv.*What is it"):
        load(files)


@pytest.mark.parametrize(("header", "unit"), [("TSI", "hours"), ("TSN", None), ("Odometer", None)])
def test_only_a_stays_own_length_is_its_meter(header, unit):
    assert reading(f"asset,installed,removed,{header}\nA,2025-01-05,2025-02-07,90\n").table.unit == unit


def test_the_words_of_a_header_may_come_in_any_order():
    table = rows("Vehicle #,Date of Repair,is_planned\n12,2025-01-05,1\n12,2025-02-07,0\n")
    assert table["event"].tolist() == ["scheduled", "failure"]


@pytest.mark.parametrize(("header", "label", "last"), [("event", "F", "S"), ("component", "Pump", "Pump")])
def test_a_labelled_life_is_no_total(header, label, last):
    lives = "".join(f"{hours},{label}\n" for hours in (10, 20, 30, 40))
    assert rows(f"hours,{header}\n{lives}100,{last}\n")["meter"].tolist() == [10, 20, 30, 40, 100]


@pytest.mark.parametrize(("header", "yes", "no"), [("NFF", 1, 0), ("No fault found", "Yes", "no"), ("NFF?", "NFF", "")])
def test_a_column_of_its_own_marks_no_fault_found(header, yes, no):
    log = f"date,asset,event,{header}\n2025-01-05,A,U,{yes}\n2025-01-06,A,U,{no}\n2025-01-07,A,S,{yes}\n"
    assert rows(log)["event"].tolist() == ["no_fault_found", "failure", "scheduled"]
    assert rows(f"date,asset,{header}\n2025-01-05,A,{yes}\n")["event"].tolist() == ["no_fault_found"]


@pytest.mark.parametrize(("header", "sound", "faulty"), [("Shop finding", "NFF", "Leak"), ("Confirmed", "no", "yes")])
def test_no_fault_found_in_an_unused_column_is_warned_of(header, sound, faulty):
    found = reading(f"date,asset,event,{header}\n2025-01-05,A,U,{faulty}\n2025-01-06,A,U,{sound}\n")
    assert "row 3 as no fault found" in said(found)


def test_an_unknown_header_that_speaks_of_parts_is_asked_about():
    content = b"Date Raised,Vehicle,Defective Part Area\n2024-01-05,A,Brakes\n2024-02-12,B,Doors\n"
    with pytest.raises(InputError, match=r"Defective Part Area .* Which column is the component"):
        load([SourceFile("log.csv", content)])
