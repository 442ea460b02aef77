import shlex
from pathlib import Path

import pytest

from tests.data.reading.exports import workbook

ORDERS = """date,asset,component,event,Shade
2024-01-05,A,Pump,Breakdown,red
2024-01-19,B,Pump,Breakdown,blue
2024-02-02,A,Valve,PM,green
2024-02-16,B,Valve,Breakdown,grey
someday,B,Valve,Breakdown,pink
"""
UNCLEAR = [
    ["date", "asset", "event"],
    *(["03/04/2024", f"T{number}", code] for number, code in enumerate(["it's: a, b=c", "-", 'Q"9'] * 2)),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)
    Path("my fleet.xlsx").write_bytes(workbook({"North's": UNCLEAR, "South": UNCLEAR}).content)


def test_the_json_has_the_reading_and_accounts_for_every_row(fleetlife):
    document = fleetlife("inspect", "orders.csv", "--json")
    roles = {role: role for role in ("date", "asset", "component", "event")}
    table = {"file": "orders.csv", "sheet": None, "kind": "log", "layout": "dated_events", "columns": roles}
    assert (document["tables"], document["questions"]) == ([table | {"unused": ["Shade"]}], [])
    rows = document["rows"]
    assert rows | {"left_out": sum(rows["left_out"].values())} == {
        "read": 5,
        "failures": 3,
        "other_events": 1,
        "joined": 0,
        "left_out": 1,
    }
    assert fleetlife("analyze", "orders.csv", "--json")["rows"] == rows


def test_the_text_shows_roles_codes_and_the_sum(fleetlife):
    lines = [" ".join(line.split()) for line in fleetlife("inspect", "orders.csv").splitlines()]
    assert {"component component Pump | Valve", "PM 1 service", "Columns that are not used: Shade"} <= set(lines)
    assert any(line.startswith("5 rows = 3 failures + 1 other event + 1 left out") for line in lines)


def test_all_questions_come_at_once_and_their_suggestions_settle_them(fleetlife):
    files = ["my fleet.xlsx", "orders.csv"]
    questions = fleetlife("inspect", *files, "--json")["questions"]
    assert {"date_order", "event"} == {question["code"] for question in questions}
    assert all(list(question) == ["code", "text", "choices", "suggested"] for question in questions)
    message = fleetlife("analyze", *files, refused=True)
    assert all(question["text"] in message and question["suggested"] in message for question in questions)
    pasted = shlex.split(message.splitlines()[-1].partition("add: ")[2])
    assert fleetlife("inspect", *files, *pasted, "--json")["questions"] == []


def test_a_stored_fleet_lends_its_answers(fleetlife):
    fleetlife("import", "orders.csv", "--fleet", "a.fleet", "--event", "PM=failure")
    assert fleetlife("inspect", "orders.csv", "--fleet", "a.fleet", "--json")["rows"]["failures"] == 4


def test_sheets_with_the_same_headers_share_a_question(fleetlife):
    questions = fleetlife("inspect", "my fleet.xlsx", "--json")["questions"]
    (order,) = [question for question in questions if question["code"] == "date_order"]
    assert order["suggested"] in ("--date-order dmy", "--date-order mdy")
    assert order["text"].endswith("The same is asked of 1 more table.")


def test_a_suggestion_names_its_file_where_it_would_change_another(fleetlife):
    Path("list.csv").write_text("asset,in_service\nT1,01/02/2020\n")
    questions = fleetlife("inspect", "my fleet.xlsx", "list.csv", "--json")["questions"]
    orders = [shlex.split(question["suggested"])[1] for question in questions if question["code"] == "date_order"]
    assert [order.partition(":")[0] for order in orders] == ["my fleet.xlsx", "list.csv"]
