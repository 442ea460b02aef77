import json

import pytest

from dashboard.cli import main
from data.store import Library, Store

WEEK_1 = "date,asset,component\n2024-01-05,A,Pump\n2024-01-12,B,Pump\n"
WEEK_2 = "date,asset,component\n2024-01-12,B,Pump\n2024-01-19,A,Valve\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(content, *flags):
        (tmp_path / "export.csv").write_text(content)
        status = main(["import", "--fleet", "fleets/north depot.db", *flags, "export.csv"])
        return status, *capsys.readouterr()

    return command


def test_overlapping_exports_are_merged_and_show_in_the_dashboards_folder(run):
    assert run(WEEK_1)[1].startswith("fleets/north depot.db: 2 added, 0 updated, 0 unchanged.")
    said = json.loads(run(WEEK_2, "--json")[1])
    assert (said["added"], said["updated"], said["unchanged"], said["notes"]) == (1, 0, 1, [])
    (entry,) = Library("fleets").fleets()
    assert (entry.name, len(Library("fleets").open(entry.key).fleet().log)) == ("north depot", 3)


def test_a_dry_run_changes_nothing(run, tmp_path):
    assert "2 added" in run(WEEK_1, "--dry-run")[1]
    assert not (tmp_path / "fleets").exists()
    run(WEEK_1)
    before = (tmp_path / "fleets/north depot.db").read_bytes()
    assert "1 added" in run(WEEK_2, "--dry-run")[1]
    assert (tmp_path / "fleets/north depot.db").read_bytes() == before


def test_a_question_leaves_no_fleet_and_its_answer_is_remembered(run, tmp_path):
    status, out, message = run("date,asset,component\n03/04/2024,A,Pump\n")
    assert (status, out, "--date-order" in message) == (2, "", True)
    assert not (tmp_path / "fleets").exists()
    run("date,asset,component\n03/04/2024,A,Pump\n", "--date-order", "dmy")
    run("date,asset,component\n05/04/2024,A,Pump\n")
    assert Store("fleets/north depot.db").fleet().log["date"].dt.day.tolist() == [3, 5]


def test_a_flag_overrules_a_remembered_answer(run):
    run("date,asset,component\n03/04/2024,A,Pump\n", "--date-order", "dmy")
    run("date,asset,component\n04/05/2024,A,Pump\n", "--date-order", "mdy")
    assert Store("fleets/north depot.db").fleet().log["date"].dt.day.tolist() == [3, 5]


def test_usage_can_follow_alone(run):
    run(WEEK_1)
    assert run("asset,date,hours\nA,2024-01-31,100\n", "--usage")[0] == 0
    assert Store("fleets/north depot.db").fleet().unit == "hours"
