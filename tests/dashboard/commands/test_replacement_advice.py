"""Replacement advice on simulated fleets whose true costs are known, and its flags."""

import json

import pandas as pd
import pytest

from benchmarks.accuracy.situations import PART, simulate
from dashboard import api, cli

COSTS = {"failure_cost": 5000, "planned_cost": 1000}
FLAGS = ["--failure-cost", "5000", "--planned-cost", "1000"]


def advice(name, **costs):
    """Return a situation's `replacement`, and what following it truly saves."""
    fleet = simulate(name, 0)
    result = api.analyze(fleet.analysis.fleet, as_of=fleet.analysis.as_of, **COSTS | costs)
    found, truth = result.to_dict()["components"][0]["replacement"], fleet.truths[PART]
    return found, 1 - truth.cost_rate(found["age"], fleet.service_life) / truth.cost_rate(None, fleet.service_life)


@pytest.mark.parametrize(("name", "best"), [("weibull_many", 0.46), ("bathtub", 0.33), ("minimal", 0.83)])
def test_advice_gets_most_of_the_true_saving_and_its_range_holds_it(name, best):
    found, saving = advice(name)
    assert saving > 0.9 * best
    assert found["saving_low"] - 0.05 < saving < found["saving_high"] + 0.05


@pytest.mark.parametrize("name", ["exponential_few", "exponential_many", "frailty_exp"])
def test_no_schedule_is_advised_at_a_constant_rate(name):
    found, _ = advice(name)
    assert (found["age"], found["saving"], found["present_age"]) == (None, 0, None)


def test_one_failure_brings_no_schedule_however_dear_a_failure_is():
    result = api.analyze(api.load_fleet(b"hours,event\n500,failure\n"), failure_cost=1000, planned_cost=1)
    found = result.to_dict()["components"][0]["replacement"]
    assert found["age"] is None
    assert "only 1 failure" in found["reason"]


def test_a_design_fix_brings_no_advice_that_loses_money():
    found, saving = advice("fix")
    assert saving >= 0
    assert "parts fitted now" in found["reason"]


def test_a_schedule_at_a_constant_rate_is_called_wasted():
    found, _ = advice("wasted_schedule")
    assert found["present_age"] == pytest.approx(400, abs=1)
    assert found["present_wasted"]
    assert "wasted" in found["reason"]


def test_a_schedule_that_pays_is_not_called_wasted():
    found, _ = advice("scheduled_batch")
    assert found["present_age"] == pytest.approx(600, abs=1)
    assert not found["present_wasted"]


@pytest.fixture
def log(tmp_path):
    rows = [f"{hours},failure" for hours in range(800, 1200, 20)] + ["300,scheduled"] * 6
    path = tmp_path / "lives.csv"
    path.write_text("\n".join(["hours,event", *rows]))
    return str(path)


def replacement(capsys, *arguments):
    cli.main(["analyze", *arguments, "--json"])
    return json.loads(capsys.readouterr().out)["components"][0]["replacement"]


def test_a_stored_fleet_remembers_the_costs(log, tmp_path, capsys):
    stored = str(tmp_path / "pumps.fleet")
    cli.main(["import", log, "--fleet", stored, *FLAGS])
    capsys.readouterr()
    assert replacement(capsys, log) is None
    assert replacement(capsys, "--fleet", stored) == replacement(capsys, log, *FLAGS)
    assert replacement(capsys, "--fleet", stored, "--planned-cost", "6000")["age"] is None


def test_the_terminal_gives_the_advice_and_the_present_schedule(log, capsys):
    cli.main(["analyze", log, *FLAGS])
    printed = capsys.readouterr().out
    assert "change these parts at about" in printed
    assert "scheduled changes at about 300 hours" in printed


@pytest.mark.parametrize(("given", "asked"), [(FLAGS[:2], "--planned-cost"), (FLAGS[2:], "--failure-cost")])
def test_one_cost_without_the_other_is_refused_if_the_log_has_costs(log, capsys, given, asked):
    pd.read_csv(log).assign(cost=300).to_csv(log, index=False)
    assert cli.main(["analyze", log, *given]) == 2
    assert asked in capsys.readouterr().err
