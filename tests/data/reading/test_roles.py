"""Roles from the words of headers and from values, in exports whose headers no table lists."""

import pytest

from data.model.notes import InputError
from data.reading import Answers, learned, read
from data.reading.columns.lexicon import terms
from tests.data.reading.exports import reading, rows, said, text_file, topics
from tests.data.reading.invented import export

# Each export's columns, and the role that a person would give them, or "-" for none.
EXPORTS = {
    "SAP orders": (
        "Order=job, Bas. start date=later, Created on=date, Functional Loc.=title, Equipment=number, "
        "Total act.costs=money, TotalPlnndCosts=total",
        "id - date - asset cost -",
    ),
    "SAP field names": ("QMNUM=job, EQUNR=number, ERDAT=compact, AUSVN=compact", "id asset - date"),
    "Maximo": (
        "WONUM=job, ASSETNUM=number, STATUSDATE=later, REPORTDATE=stamp, TARGSTARTDATE=later, ACTLABHRS=hours, "
        "PROBLEMCODE=system",
        "id asset - date - - component",
    ),
    "water mains": ("Pipe ID=number, Install Date=built, Break Date=date, Material=model", "asset - date -"),
    "repair orders": (
        "Unit No=tag, RO Number=job, Date In=stamp, Veh Year=year, Labor=money, Parts=money, Total=total",
        "asset id date - - - cost",
    ),
    "code and description": (
        "Equipment=tag, System=model, Date=date, Component Code=code, Component Desc=system",
        "asset - date - component",
    ),
    "due and done": ("Asset Code=tag, Date Due=date, Date Completed=later", "asset - date"),
    "Unix time": ("host=tag, ts=unix, error_type=system", "asset date component"),
    "an id of the asset": ("ID=tag, Date=date, Vehicle=tag", "- date asset"),
    "German": (
        "Auftragsnummer=job, Fahrzeugnummer=tag, Meldedatum=german, Baugruppe=system",
        "id asset date component",
    ),
    "French": (
        "Code équipement=tag, Date de clôture=later, Date de la panne=date, Durée d'arrêt (h)=hours",
        "asset - date downtime",
    ),
    "Chinese": ("设备编号=tag, 故障日期=date, 故障部位=system, 维修费用=money", "asset date component cost"),
    "an unknown header over dates": (
        "Bus=tag, Päivämäärä=date, Odo at repair=odometer, Part=system",
        "asset date meter component",
    ),
    "a model year": (
        "VIN=tag, Vehicle Year=year, Flight Date=date, Mileage=odometer, Part=system",
        "asset - date meter component",
    ),
    "ages from and to": ("Unit ID=job, Start Time=small, End Time=age, Status=flag", "asset entry meter event"),
    "life data": ("Specimen=row, Kilocycles to failure=age, Status=flag, Test date=today", "- meter event -"),
}


def roles_of(found):
    return {header: topic[7:] for topic, header in found.understood.items() if topic.startswith("column ")}


@pytest.mark.parametrize(("columns", "expected"), EXPORTS.values(), ids=EXPORTS)
def test_each_column_gets_its_role_without_a_question(columns, expected):
    found = reading(export(columns))
    assert (topics(found), " ".join(roles_of(found).get(h, "-") for h in found.preview)) == ([], expected)


@pytest.mark.parametrize("header", ["EQ_EQUIP_NO", "assetnum", "Fahrzeug-Nr.", "VehicleID", "Bus #", "车辆编号"])
def test_headers_are_split_into_terms(header):
    assert terms(header) == {"asset", "number"}


@pytest.mark.parametrize(
    ("columns", "suggested"),
    [
        ("Laite=tag, Date=date, Part=system", {"column asset": "Laite"}),
        ("Location=tag, Reported Date=date", {"column asset": "Location"}),
        ("BreakDate=date, Address=street", {"column asset": "(one)"}),
        ("Serial No=job, Install Date=built, Failure Date=date", {"column asset": "Serial No"}),
        ("UDI=row, Speed=age, Tool wear [min]=age, Machine failure=flag", {"column meter": "Tool wear [min]"}),
        ("System=small, nodenum=month, Prob Started=stamp", {"column asset": "System+nodenum"}),
    ],
)
def test_a_role_in_doubt_is_asked_about_and_the_suggestion_settles_it(columns, suggested):
    asked = reading(export(columns))
    assert [question.suggested for question in asked.questions] == [suggested]
    assert asked.table is None and not learned([asked]).within(asked.signature).keys() & suggested
    (answered,) = read([export(columns)], Answers({"": suggested}))
    assert answered.table.rows.equals(asked.proposal.rows)


def test_all_questions_come_at_once():
    found = reading("Gizmo;Date;Cost\nG1;03/04/2025;1,200\nG1;05/04/2025;2,100\n")
    assert set(topics(found)) == {"column asset", "date-order", "decimal"}


@pytest.mark.parametrize(
    ("header", "cells", "cost"),
    [
        ("Labor Cost,Parts Cost", '"$1,204.50",20', 1224.5),
        ("ACTLABCOST,ESTLABCOST,ACTMATCOST", "10,99,", 10),
        ("Labor Cost,Total Cost,Parts Cost", "10,35,20", 35),
        ("Labor Cost,Tyre Cost,Parts Cost", "10,5,20", 35),
    ],
)
def test_the_parts_of_a_cost_are_added_unless_a_column_holds_their_total(header, cells, cost):
    assert rows(f"date,asset,{header}\n2025-01-05,A,{cells}\n")["cost"].tolist() == [cost]


def test_a_sum_can_be_given_and_an_exact_header_wins():
    log = "date,asset,A,B,A+B\n2025-01-05,X,1.5,2,9\n2025-01-06,X,soon,2,9\n"
    assert rows(log, column_cost="A+B")["cost"].tolist() == [9, 9]
    found = reading(log, column_cost="b + a")
    assert found.table.rows["cost"].fillna(-1).tolist() == [3.5, -1]
    assert '"soon" under B+A is not a number' in said(found)


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Start,End", "2025-01-05 08:00,2025-01-05 10:30", 2.5),
        ("Date Out,Date In", "2025-01-05 08:00,2025-01-05 10:30", 2.5),
        ("Prob Started,Prob Fixed,Down Time", "2025-01-05 08:00,2025-01-05 10:30,150", 2.5),
        ("Open Date,Close Date", "2025-01-05 08:00,2025-01-25 10:30", -1),
    ],
)
def test_an_outage_is_a_date_and_a_downtime(header, cells, hours):
    row = rows(f"asset,{header}\nA,{cells}\n").fillna({"downtime": -1}).iloc[0]
    assert (str(row["date"]), row["downtime"]) == ("2025-01-05 08:00:00", hours)


def test_a_year_a_month_and_a_day_make_a_date():
    assert str(rows("Day,Month,Year,Machine\n3,4,2025,A\n")["date"][0].date()) == "2025-04-03"


def test_a_summary_by_month_is_warned_of():
    assert "seems to count failures" in said(reading(export("Month=date, Truck=tag, No. of failures=small")))


def test_tidy_positions_are_kept():
    places = ["Left front", "Right front", "Left rear inner", "Left rear outer", "Right rear inner"]
    log = "date,asset,Wheel position\n" + "".join(f"2025-01-05,A,{place}\n" for place in places)
    assert rows(log)["position"].tolist() == places


def test_the_first_rules_know_only_whole_headers():
    columns = (
        "Order=job, Equipment=tag, Created On=date, Basic start date=later, System Description=system, Labor Cost=money"
    )
    found = reading(export(columns), rules="1")
    assert {header: role for header, role in roles_of(found).items() if header} == {
        "Order": "id",
        "Equipment": "asset",
        "Basic start date": "date",
    }


@pytest.mark.parametrize(
    ("scope", "topic", "answer", "cause"),
    [
        ("", "column cost", "A+B", "names no column"),
        ("export.csv", "column date", "Dtae", "names no column"),
        ("", "column count", "Part", "has no such role"),
        ("", "column date", "", "cannot be read without"),
        ("", "event XX", "skip", "No row has the event code"),
        ("", "where Depot=North", "keep", "names no column"),
        ("", "where Part=Fan", "keep", "No row has"),
        ("exprot.csv", "date-order", "dmy", "no file or sheet"),
    ],
)
def test_an_answer_that_cannot_be_applied_is_an_error(scope, topic, answer, cause):
    with pytest.raises(InputError, match=cause):
        read([text_file("date,asset,Part\n2025-01-05,A,Pump\n")], Answers({scope: {topic: answer}}))


def test_a_remembered_answer_may_go_unused():
    log = text_file("date,asset,event\n2025-01-05,A,CM\n")
    (found,) = read([log], Answers({reading(log).signature: {"event cal": "skip"}}))
    assert found.rows.failures == 1
