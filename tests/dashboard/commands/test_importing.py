import json
import shlex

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


FLEET = ("--fleet", "fleets/north depot.db")


def test_settings_and_merged_names_are_saved_and_hold_in_later_runs(run, fleetlife):
    assert run(WEEK_1 + "2024-01-20,AA,Pump\n", "--fleet-size", "9", "--late-log", "no", "--same", "AA=A")[0] == 0
    store = Store(FLEET[1])
    assert (store.settings(), set(store.fleet().log["asset"])) == ({"fleet_size": 9, "late_log": "no"}, {"A", "B"})
    assert fleetlife("analyze", *FLEET, "--json")["components"][0]["running"] == 9


@pytest.mark.parametrize("flags", [["--clock", "meter"], ["--same", "Nobody=A"]], ids=lambda flags: flags[0])
def test_a_refused_setting_imports_nothing(run, flags):
    run(WEEK_1)
    assert run(WEEK_2, *flags)[0] == 2
    assert (len(Store(FLEET[1]).fleet().log), Store(FLEET[1]).settings()) == (2, {})


def test_a_dry_run_lists_the_rows_that_would_change(run):
    log = "id,date,asset,component,cost\nW1,2024-01-05,A,Pump,100\nW2,2024-01-12,B,Pump,{}\n"
    run(log.format(9500))
    status, out, _ = run(log.format(95), "--dry-run", "--fleet-size", "5")
    (line,) = [line for line in out.splitlines() if line.startswith("W") and "cost" in line]
    assert (status, "W2" in line, line.endswith("cost: 9500 to 95")) == (0, True, True)
    assert Store(FLEET[1]).settings() == {}


def test_an_answer_beside_a_stored_fleet_is_refused_with_the_command_that_applies_it(run, fleetlife):
    run(WEEK_2)
    message = fleetlife("analyze", *FLEET, "--where", "component!=Valve", refused=True)
    fleetlife(*shlex.split(message.partition(": fleetlife ")[2]))
    assert Store(FLEET[1]).fleet().log["component"].tolist() == ["Pump"]
    fleetlife("import", *FLEET, "--no-where", "component!=Valve")
    assert Store(FLEET[1]).fleet().log["component"].tolist() == ["Pump", "Valve"]


def test_a_stored_fleet_gives_its_rejected_rows(run, fleetlife, tmp_path):
    run(WEEK_1 + "someday,C,Pump\n")
    fleetlife("analyze", *FLEET, "--rejected", "out.csv")
    assert "someday" in (tmp_path / "out.csv").read_text()
