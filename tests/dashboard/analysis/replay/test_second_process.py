import sys
import time

import pytest

from dashboard.analysis.fleet import analyze
from dashboard.analysis.past_forecasts import edges_back, expect_past_forecasts, past_forecasts
from dashboard.analysis.replay import runner, second_process


@pytest.fixture(autouse=True)
def _however_little_the_work(monkeypatch):
    monkeypatch.setattr(runner, "_LEAST_STARTED_AHEAD", 1)
    monkeypatch.setattr(second_process, "_cores", lambda: 2)
    wait_for_the_second_process()


def wait_for_the_second_process():
    deadline = time.monotonic() + 120
    while second_process._serving:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def forecasts(analysis):
    periods = past_forecasts(analysis, edges_back(analysis, 60, 4))
    return [value for each in periods for value in (each.actual, each.plan.expected, each.plan.high, each.renewal)]


@pytest.mark.parametrize(("works", "left_to_the_first"), [(True, 0), (False, 8)])
def test_the_answers_are_the_same_whether_or_not_the_second_process_works(
    works, left_to_the_first, two_part_fleet, plans_made, monkeypatch, tmp_path
):
    alone, analysis = forecasts(analyze(two_part_fleet)), analyze(two_part_fleet)
    if not works:
        monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    plans_made.clear()
    expect_past_forecasts(analysis, edges_back(analysis, 60, 4))
    wait_for_the_second_process()
    assert forecasts(analysis) == pytest.approx(alone, rel=1e-9)
    assert len(plans_made) == left_to_the_first


def test_the_first_process_does_not_wait_for_the_second_to_start(two_part_fleet, plans_made, monkeypatch):
    def slow_to_start():
        while len(plans_made) < 8:
            time.sleep(0.02)
        raise OSError

    monkeypatch.setattr(second_process, "_start", slow_to_start)
    analysis = analyze(two_part_fleet)
    expect_past_forecasts(analysis, edges_back(analysis, 60, 4))
    assert len(forecasts(analysis)) == 16
    assert len(plans_made) == 8
