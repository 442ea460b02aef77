"""Assets that join or retire, planned changes, and schedules. Expected values are day counts or simulated truths."""

from datetime import date, timedelta

import numpy as np
import pytest

from benchmarks.accuracy.situations import PART, simulate
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.asset_forecasts import asset_forecasts
from dashboard.analysis.plan_comparison import compare_plans
from dashboard.analysis.settings import options_of
from data.histories import Scope
from data.histories.changes import ChangeInterval, Changes

AS_OF, YEAR = date(2023, 12, 31), Horizon(365)
DAYS = np.sort(np.random.default_rng(1).integers(0, 364, 200))
LOG = "date,asset,component" + "".join(
    f";{date(2023, 1, 1) + timedelta(int(day))},A{number % 10},Pump" for number, day in enumerate(DAYS)
)
ASSETS = "asset,in_service,retired;A0,2022-12-25," + "".join(f";A{number},2023-01-01," for number in range(1, 10))


@pytest.fixture
def fleet(analysis_of):
    def fleet(more_assets="", as_of=AS_OF, only=(), **settings):
        options = options_of(settings, Horizon(100))
        parts = "component,law;Pump,exponential"
        return analysis_of(Scope(as_of, only=only), options, log=LOG, assets=ASSETS + more_assets, parts=parts)

    return fleet


def exposure(analysis):
    return analysis.components["Pump"].exposure_ahead(analysis.horizon)


@pytest.mark.parametrize(
    ("settings", "days"),
    [
        ({"add_assets": [[5, "2024-01-31"]]}, 1000 + 5 * 70),
        ({"add_assets": [[5, "2025-01-01"]]}, 1000),
        ({"retire": [["a3", "2024-01-10"]]}, 910),
        ({"retire_oldest": [[4, "2024-01-20"]], "retire": [["A0", "2024-01-10"]]}, 1000 - 90 - 4 * 80),
        ({"retire_oldest": [[50, None]]}, 0),
        ({"future_use": [[150, "2024-01-21"], [50, "2024-03-01"]]}, 10 * (20 + 1.5 * 40 + 0.5 * 40)),
    ],
)
def test_a_typed_plan_sets_the_use_ahead(fleet, settings, days):
    present, typed = fleet(), fleet(**settings)
    assert exposure(typed) == pytest.approx(days)
    assert typed.plan().expected == pytest.approx(present.plan().expected * days / 1000, rel=0.04)


def test_a_planned_fall_in_use_is_not_taken_for_a_fault_in_the_records(fleet):
    assert "plan_far_from_recent" not in [note.code for note in fleet(future_use=[[20, None]]).notes]


def test_listed_assets_join_and_their_failures_are_unassigned(fleet):
    analysis = fleet(";N1,2024-01-31,;N2,2024-01-31,2024-02-09;N3,2025-01-01,")
    assert exposure(analysis) == pytest.approx(1000 + 70 + 10)
    assets = asset_forecasts(analysis)
    assert assets.table["expected"].sum() == pytest.approx(fleet().plan().expected)
    assert assets.table["expected"].sum() + assets.unassigned_expected == pytest.approx(analysis.plan().expected)
    (note,) = (note.message for note in analysis.notes if note.code == "future_counted")
    assert note == "The plan counts 2 assets joining and 1 asset retiring. 1 asset will join only after this period."


def test_the_oldest_asset_retires_first_and_has_no_failures_after(fleet):
    expected = asset_forecasts(fleet(retire_oldest=[[1, None]])).table["expected"]
    assert list(expected.index[expected == 0]) == ["A0"]


def test_an_earlier_date_uses_no_later_entry_and_no_typed_plan(fleet):
    assert exposure(fleet(";N1,2023-07-15,", as_of=date(2023, 6, 30))) == 1000
    assert exposure(fleet(add_assets=[[5, None]]).on(date(2023, 6, 30))) == 1000


def test_a_change_whose_date_has_passed_is_left_out_with_a_warning(fleet):
    analysis = fleet(add_assets=[[5, "2023-12-01"]])
    assert exposure(analysis) == 1000
    assert [note.level for note in analysis.notes if "dated 2023-12-01" in note.message] == ["warning"]


def test_the_typed_plan_stands_beside_the_present_one_for_a_year(fleet):
    present, typed = compare_plans(fleet(add_assets=[[10, "2024-07-01"]]))
    assert (present.assets_at_end, typed.assets_at_end) == (10, 20)
    assert typed.by_part / present.by_part == pytest.approx([1, 1, 2, 2], rel=0.05)
    assert typed.by_part.sum() == pytest.approx(typed.failures.expected)


@pytest.mark.parametrize("name", ["growing", "shrinking", "scheduled_batch"])
def test_the_plan_and_the_demand_follow_the_simulated_truth(name):
    found = []
    for seed in range(6):
        simulated = simulate(name, seed)
        component, (failures, removals) = simulated.pairs[0][0], simulated.futures(np.random.default_rng(0), 365, 100)
        demand = component.demand(YEAR).total
        met = np.mean(removals <= demand.count.quantile(0.95))
        found.append((component.plan(YEAR).expected, failures.mean(), demand.expected, removals.mean(), met))
    plan, failures, demand, removals, met = np.mean(found, axis=0)
    assert plan == pytest.approx(failures, rel=0.15)
    assert demand == pytest.approx(removals, rel=0.1)
    assert met > 0.9


def test_a_new_schedule_cuts_the_failures_of_worn_parts_and_draws_spares():
    analysis = simulate("weibull_many", 0).analysis
    before = analysis.components[PART]
    after = analysis.with_changes(Changes(intervals=(ChangeInterval(PART, 300, True),))).components[PART]
    assert after.plan(YEAR).expected < before.plan(YEAR).expected / 2
    assert after.demand(Horizon(1)).scheduled.mean == pytest.approx(np.sum(before.history.running.exit > 299), abs=0.5)


def test_the_failures_under_a_new_schedule_follow_the_simulated_truth():
    fleets = [simulate("new_schedule", seed) for seed in range(6)]
    truth = sum(fleet.futures(np.random.default_rng(0), 365, 100)[0].mean() for fleet in fleets)
    assert sum(fleet.analysis.plan(YEAR).expected for fleet in fleets) == pytest.approx(truth, rel=0.3)


def test_a_new_schedule_leaves_the_failures_alone_with_a_warning_where_no_law_fits():
    analysis = simulate("minimal", 0).analysis
    typed = analysis.with_changes(Changes(intervals=(ChangeInterval(PART, 500, True),)))
    assert typed.plan().expected == analysis.plan().expected
    assert "schedule_effect_unknown" in [note.code for note in typed.notes]


def test_a_batch_of_changes_keeps_the_upper_tail_of_the_failures_beside_it():
    met = []
    for seed in range(4):
        simulated = simulate("new_schedule", seed)
        stock = simulated.pairs[0][0].demand(Horizon(30)).total.count.quantile(0.99)
        met.append(np.mean(simulated.futures(np.random.default_rng(0), 30, 500)[1] <= stock))
    assert np.mean(met) > 0.98


def serviced(assets=12, lapsed=0):
    """Each asset's filter is changed every 60 days, a day after the last asset's. The `lapsed` ones stop after two."""
    rows = [
        f";{date(2023, 1, 1) + timedelta(5 * asset + 60 * k)},A{asset},Filter,scheduled"
        for asset in range(assets)
        for k in range(2 if asset < lapsed else 12)
    ]
    return "date,asset,component,event;2023-01-02,A0,Pump,failure" + "".join(rows)


def test_parts_that_have_left_the_logged_schedule_are_not_all_due_today(analysis_of):
    scope = Scope(date(2023, 1, 1) + timedelta(719))
    item = analysis_of(scope, log=serviced(lapsed=3)).components["Filter"]
    assert item.schedule.days == pytest.approx(60, abs=0.5)
    assert item.demand(Horizon(10)).scheduled.mean < 0.5  # only the lapsed three would have been due
    assert item.demand(Horizon(60)).scheduled.mean == pytest.approx(9, abs=0.6)


def test_a_stated_interval_of_zero_ends_the_logged_schedule(analysis_of):
    item = analysis_of(log=serviced(), parts="component,change_days;Filter,0").components["Filter"]
    assert item.demand(YEAR).scheduled.mean == 0
