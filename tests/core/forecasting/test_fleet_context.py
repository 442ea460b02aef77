"""What a plan learns from the whole fleet. Each expected value is the rate that the failures were drawn from."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from benchmarks.accuracy.situations import PART, simulate
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.fleet import analyze
from dashboard.analysis.fleet_context import rate_correlation
from dashboard.output.adjustments import adjustments_document, what_moves_the_plan
from data.histories import Scope
from data.histories.changes import Changes, Retirement
from data.samples.simulation import calendar_fleet

START, DAYS, ASSETS = date(2015, 1, 1), 1461, 400  # the record ends on 31 December
QUARTER, YEAR = Horizon(90), Horizon(365)


def fleet(rates, seed=0, days=DAYS, as_of=None):
    """Draw each component's failures from its rate a day, a function of the day."""
    rng, day = np.random.default_rng(seed), np.arange(days)
    drawn = {name: np.repeat(day, rng.poisson(rate(day) * np.ones(days))) for name, rate in rates.items()}
    log = pd.concat([pd.DataFrame({"component": name, "day": found}) for name, found in drawn.items()])
    log["asset"] = rng.integers(ASSETS, size=len(log))
    return analyze(calendar_fleet(log, np.zeros(ASSETS)), Scope(START + timedelta((as_of or days) - 1)))


def winter(mean):
    return lambda day: mean * (1 + 0.7 * np.cos(2 * np.pi * (day - 45) / 365.25))


def steady(mean):
    return lambda _: mean


def codes(analysis, component=None):
    return {each["code"]: each["factor"] for each in adjustments_document(analysis, component)}


def test_a_season_is_planned_for_and_said():
    analysis, coming = fleet({"Heater": winter(0.5)}), DAYS + np.arange(90)
    assert analysis.plan(QUARTER).expected == pytest.approx(winter(0.5)(coming).sum(), rel=0.12)
    assert analysis.plan(YEAR).expected == pytest.approx(0.5 * 365, rel=0.12)
    assert codes(analysis) == {"season": pytest.approx(winter(1)(coming).mean(), rel=0.1)}
    assert what_moves_the_plan(analysis).startswith("This time of year usually brings more failures")
    assert not what_moves_the_plan(analysis.with_horizon(YEAR))
    assert "plan_far_from_recent" not in {note.code for note in analysis.notes}


def test_a_rare_component_borrows_the_fleets_season_and_a_busy_one_keeps_its_own():
    analysis = fleet({"Heater": winter(2), "Valve": winter(0.003), "Cooler": lambda day: winter(0.3)(day + 182)})
    assert codes(analysis, analysis.components["Valve"])["season"] > 1.2
    assert codes(analysis, analysis.components["Cooler"])["season"] < 0.6


@pytest.mark.parametrize(
    "rate",
    [steady(0.5), lambda day: 0.3 + 3 * (abs(day - 1140) < 30), lambda day: 2 * np.exp(-day / 700)],
    ids=["steady", "one bad winter", "trend"],
)
def test_nothing_but_a_season_is_taken_for_one(rate):
    factors = [factor for seed in range(3) for factor in codes(fleet({"Pump": rate}, seed)).values()]
    assert np.allclose(factors, 1, atol=0.1)


def test_one_year_shows_no_season():
    assert "season" not in codes(fleet({"Heater": winter(1)}, days=500))


def test_the_fleets_later_records_change_nothing():
    rates = {"Heater": winter(0.5), "Pump": steady(0.2), "New": lambda day: 1.0 * (day > 1200)}
    whole = fleet(rates, as_of=1100)
    log = whole.fleet.log
    rows = log[log["date"] < pd.Timestamp(START + timedelta(1100))]
    earlier = pd.DataFrame(
        {
            "asset": whole.observed.records.number_of(rows["asset"]),
            "component": rows["component"],
            "day": (rows["date"] - pd.Timestamp(START)).dt.days,
        }
    )
    cut = analyze(calendar_fleet(earlier, np.zeros(ASSETS)), whole.scope)
    assert cut.plan().expected == pytest.approx(whole.plan().expected, rel=1e-6)
    assert cut.plan().count.variance == pytest.approx(whole.plan().count.variance, rel=1e-6)


def test_late_reports_are_seen_in_the_whole_fleet():
    analysis = fleet({name: lambda day: -0.5 * np.expm1((day + 0.5 - DAYS) / 21) for name in "ABCD"})
    assert analysis.plan(QUARTER).expected == pytest.approx(2 * 90, rel=0.12)
    assert codes(analysis)["late_reports"] > 1.05
    assert analysis.components["A"].planner.fleet.delay.days == pytest.approx(21, abs=8)


def test_a_fall_that_has_settled_is_not_put_down_to_late_reports():
    analysis = fleet({"Pump": lambda day: np.where(day < DAYS - 70, 3, 1)})
    assert "late_reports" not in codes(analysis)
    assert analysis.plan(QUARTER).expected == pytest.approx(90, rel=0.3)


def test_rare_components_are_planned_nearer_the_truth_than_by_their_own_rates():
    analysis = fleet({f"C{number}": steady(3 / DAYS) for number in range(60)})
    failures, plans = np.transpose([(c.history.failures, c.plan(YEAR).expected) for c in analysis.components.values()])
    assert np.abs(plans - 0.75).mean() < 0.85 * np.abs(failures / 4 - 0.75).mean()
    assert plans.sum() == pytest.approx(60 * 0.75, rel=0.15)


def test_the_correlation_is_that_of_the_fleets_own_history():
    together = np.exp(np.random.default_rng(1).normal(0, 0.4, 17))
    shared = fleet({name: lambda day: 0.4 * together[(DAYS - 1 - day) // 91] for name in "ABCDEF"})
    apart = fleet({name: steady(0.4) for name in "ABCDEF"})
    assert rate_correlation(apart.observed) < 0.1
    assert rate_correlation(shared.observed) > 0.5


@pytest.mark.parametrize(
    ("situation", "words"),
    [("minimal", "assets' ages"), ("bathtub", "Both newly fitted and old"), ("fix", "have a different life")],
)
def test_the_plan_follows_what_a_plain_law_would_miss(situation, words):
    fleets = [simulate(situation, seed) for seed in range(6)]
    truth = sum(each.futures(np.random.default_rng(0), 365, 30)[0].mean() for each in fleets)
    planned = sum(each.analysis.plan(YEAR).expected for each in fleets)
    assert planned == pytest.approx(truth, rel=0.4 if situation == "fix" else 0.15)  # fix has 2 failures to go by
    assert words in fleets[0].analysis.components[PART].planner.reasoning


def test_retiring_the_assets_that_fail_most_lowers_the_plan_by_more_than_their_number():
    analysis = simulate("frailty_exp", 0).analysis.with_horizon(YEAR)
    without = analysis.with_changes(Changes(retirements=tuple(Retirement(f"A00{number}") for number in range(5))))
    truth, by_number = 55 * 365 / 1000, analysis.plan().expected * 55 / 60
    assert abs(without.plan().expected - truth) < abs(by_number - truth) / 2
    assert codes(without)["asset_mix"] < 0.9
