from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import Limit, limit_life
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amounts import amount_plan
from dashboard.analysis.fleet import Options, analyze
from dashboard.analysis.life_limits import asset_limits, fleet_life, limit_track_record, rate_by_age
from dashboard.analysis.limit_settings import Amounts, GroupAmount, Prices
from dashboard.analysis.review.detection import near_limit
from dashboard.api import load_fleet
from data.histories import Scope
from data.samples.simulation import calendar_fleet

START, DAYS = date(2015, 1, 1), 2190
CRITERIA = ("failures", "flow", "mtbf", "age", "cost", "economic")


def failures_of(shape, total, own, entering_over):
    """Each asset has `own` × `total` × (age / DAYS)^`shape` failures by an age, on average."""
    rng = np.random.default_rng(1)
    in_service = np.floor(rng.uniform(0, entering_over, len(own)))
    ages = np.maximum(np.arange(DAYS + 1) - in_service[:, None], 0)
    counts = rng.poisson(np.array(own)[:, None] * np.diff(total * (ages / DAYS) ** shape))
    asset, day = np.nonzero(counts)  # rows of one asset and day would be read as one job
    return pd.DataFrame({"asset": asset, "day": day, "component": "Part"}), in_service


def analysis_by(failures, in_service, days=DAYS):
    return analyze(calendar_fleet(failures, in_service), Scope(as_of=START + timedelta(days - 1)))


@cache
def simulated(shape=1, total=24, own=(1,) * 60, entering_over=700):
    return analysis_by(*failures_of(shape, total, own, entering_over))


def choosing(analysis, **options):
    return replace(analysis, options=Options(**options))


@pytest.fixture(scope="module")
def trucks(cases):
    return load_fleet(cases / "trucks/trucks_week1.csv", assets=cases / "trucks/truck_list.csv").analysis({})


def test_the_truck_with_most_failures_heads_the_list_and_the_alert(trucks):
    analysis = choosing(trucks, limit=Limit("failures", 37))
    first, (alert,) = asset_limits(analysis).table.iloc[0], near_limit(analysis)
    assert (first["asset"], first["reached"], first["remaining"], first["partial"]) == ("T-127", True, 0, True)
    alone = asset_limits(trucks, Limit("failures", 70))
    assert alone.keeping[:4] == pytest.approx(tuple(alone.table.loc[0, ["expected", "low", "high", "cost"]]))
    assert (alert.asset, alert.assets_past, alert.first_date) == ("T-127", 1, None)


def test_the_assets_costs_add_up_to_the_fleets_for_a_year(trucks):
    assert asset_limits(trucks).table["cost"].sum() == pytest.approx(amount_plan(trucks, "cost", Horizon(365)).expected)


def test_the_only_asset_has_the_fleets_figures_and_ranges():
    analysis = choosing(simulated(own=(3,), entering_over=1), prices=Prices(failure_cost=Amounts(500)))
    limits, plan = asset_limits(analysis, Limit("failures", 5)), analysis.plan(Horizon(365))
    cost = amount_plan(analysis, "cost", Horizon(365))
    figures = (plan.expected, plan.low, plan.high, cost.expected, cost.low, cost.high)
    assert limits.keeping[:6] == pytest.approx(figures)
    assert tuple(limits.table.loc[0, ["expected", "low", "high", "cost"]]) == pytest.approx(figures[:4])


def test_downtime_at_a_typed_price_is_stated_apart_from_the_cost(trucks):
    plain, priced = (
        asset_limits(choosing(trucks, prices=prices), Limit("failures", 1e-9)).keeping
        for prices in (Prices(), Prices(downtime_cost=Amounts(40)))
    )
    assert (priced.cost, plain.downtime_cost) == (plain.cost, 0)
    assert priced.downtime_cost == pytest.approx(40 * amount_plan(trucks, "downtime", Horizon(365)).expected)


def test_a_count_is_reached_on_the_date_of_that_failure():
    log = simulated().fleet.log.sort_values("date")
    twentieth = log.groupby("asset").nth(19).set_index("asset")["date"].dt.date
    table = asset_limits(simulated(), Limit("failures", 20)).table.set_index("asset")
    assert 0 < len(twentieth) < len(table)
    assert table.loc[table["reached"], "date"].to_dict() == twentieth.to_dict()
    assert table["failures"].to_dict() == log["asset"].value_counts().to_dict()
    ahead = table[~table["reached"]]
    assert (simulated().as_of < ahead["date_low"]).all()
    assert ((ahead["date_low"] < ahead["date"]) & (ahead["date"] < ahead["date_high"])).all()
    assert ahead["date"].is_monotonic_increasing


def test_the_use_that_remains_is_the_median_wait_at_the_true_rate():
    table = asset_limits(simulated(), Limit("failures", 40)).table
    truth = stats.gamma(40 - table["failures"], scale=DAYS / 24).median()
    assert table["remaining"].to_numpy() == pytest.approx(truth, rel=0.2)


def test_a_group_has_its_own_limit(trucks):
    groups = (GroupAmount("Model", "VNL", 5),)
    table = asset_limits(choosing(trucks, limit=Limit("failures", 37), limit_groups=groups)).table
    assert table["reached"].equals(table["failures"] >= np.where(table["group"] == "VNL", 5, 37))
    assert table["reached"].sum() > 5


@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize("value", [1e-9, 1e12])
def test_an_absurd_limit_is_reached_by_all_or_none(trucks, criterion, value):
    limits = asset_limits(trucks, Limit(criterion, value))
    everyone = (value < 1) != (criterion == "mtbf")
    assert (limits.past, limits.due) == (60 * everyone, 0)
    assert limits.table["reached"].equals(limits.table["remaining"] == 0)
    assert (limits.keeping.failures > 0, limits.by_year["assets"].sum()) == (everyone, 0)
    assert set(limits.paths(["T-127"])["ahead"]) == {False, True}


def test_assets_that_keep_getting_worse_reach_limits_at_the_true_ages():
    analysis = simulated(shape=3, total=12)
    assert fleet_life(analysis, Limit("failures", 20)).mean == pytest.approx(DAYS * (20 / 12) ** (1 / 3), rel=0.07)
    flow = 3 * 12 / DAYS * 1.2**2  # at 1.2 × DAYS
    assert fleet_life(analysis, Limit("flow", flow)).mean == pytest.approx(1.2 * DAYS, rel=0.1)
    table = asset_limits(analysis, Limit("mtbf", 1 / flow)).table
    assert (table["age"] + table["remaining"]).median() == pytest.approx(1.2 * DAYS, rel=0.1)
    assert table["extrapolated"].all()
    assert rate_by_age(analysis).kind == "power"


def test_a_limit_on_cost_is_one_on_the_flow_at_the_price_of_a_failure():
    analysis = choosing(simulated(shape=3, total=12), prices=Prices(failure_cost=Amounts(500)))
    by_cost, by_flow = asset_limits(analysis, Limit("cost", 5)), asset_limits(analysis, Limit("flow", 0.01))
    assert 0 < by_cost.past == by_flow.past < 60
    assert by_cost.table["remaining"].to_numpy() == pytest.approx(by_flow.table["remaining"], rel=1e-3)
    assert by_cost.keeping.cost == pytest.approx(500 * by_flow.keeping.failures)
    assert by_cost.keeping.cost_low < by_cost.keeping.cost < by_cost.keeping.cost_high
    observed = [limits.paths(["A00003"])["observed"].dropna().to_numpy() for limits in (by_cost, by_flow)]
    assert observed[0] == pytest.approx(500 * observed[1])


def test_a_limit_on_cost_without_costs_says_why_it_cannot_be_used():
    limits = asset_limits(simulated(), Limit("cost", 5))
    assert "cost" in limits.obstacle
    assert (limits.past, limits.no_limit_ahead) == (0, 60)


def test_a_rate_limit_picks_out_the_bad_assets_and_not_those_without_failures():
    analysis = simulated(own=(5,) * 3 + (1,) * 30 + (0,) * 7)
    table = asset_limits(analysis, Limit("flow", 3 * 24 / DAYS)).table
    assert sorted(table.loc[table["reached"], "asset"]) == ["A00000", "A00001", "A00002"]
    low = asset_limits(analysis, Limit("flow", 0.9 * table["value"].min())).table
    assert low["reached"].equals(low["failures"] > 0)


def test_running_in_does_not_count():
    analysis = simulated(shape=0.4, own=(1,) * 150, entering_over=DAYS - 2)
    flow = 0.4 * 24 / DAYS * (120 / DAYS) ** -0.6  # at an age of 120 days
    table = asset_limits(analysis, Limit("flow", flow)).table
    assert (table["value"] > flow).any()
    assert not table["reached"].any()
    assert fleet_life(analysis, Limit("flow", flow)).run_in == pytest.approx(120, rel=0.4)


def test_the_range_of_a_date_by_age_follows_the_change_in_use(analysis_of):
    usage = "asset,date,hours;A,2022-12-31,0;A,2023-12-31,2920;A,2024-12-30,6570"
    analysis = analysis_of(log="date,asset;2023-03-01,A;2024-03-01,A", usage=usage)
    row = asset_limits(analysis, Limit("age", 7570)).table.iloc[0]
    days = 1000 / analysis.assets.table["use_per_day"].iloc[0]
    found = [(row[name] - date(2024, 12, 31)).days for name in ("date_low", "date", "date_high")]
    assert (row["remaining"], found) == (1000, pytest.approx([days / 1.25, days, days * 1.25], abs=1.5))


def test_the_papers_example_keeps_its_renewal_flow(analysis_of):
    analysis = analysis_of(Scope(fleet_size=50), log="asset,hours;a,2010;b,2580;c,3000")
    for limit in (Limit("failures", 2), Limit("flow", 8e-5)):
        assert fleet_life(analysis, limit).mean == pytest.approx(limit_life(analysis.system, limit).mean)
        limits = asset_limits(analysis, limit)
        assert (len(limits.table), limits.past, limits.table["date"].any()) == (3, 0, False)
        assert (limits.table["remaining"] > 0).all()
        assert limits.by_year.empty


def test_a_life_table_has_a_service_life_and_no_assets(analysis_of):
    analysis = analysis_of(log="hours,event;100,failure;150,failure;220,failure;300,running")
    limits = asset_limits(analysis)
    assert (limits.table.empty, limits.keeping.failures, limits.paths([]).empty) == (True, 0, True)
    assert fleet_life(analysis, limits.limit).mean > 0
    assert limit_track_record(analysis).coverage is None


def test_a_proposal_leaves_most_assets_within_it(trucks):
    for analysis in (trucks, simulated(), simulated(shape=3, total=12)):
        limits = asset_limits(analysis)
        assert limits.proposed
        assert limits.past + limits.due <= 0.1 * len(limits.table)
        assert near_limit(analysis) == []


def test_a_path_is_the_record_and_then_the_forecast():
    log, limits = simulated().fleet.log, asset_limits(simulated(), Limit("failures", 30))
    path, dates = limits.paths(["A00007"]), sorted(log.loc[log["asset"] == "A00007", "date"].dt.date)
    past, ahead = path[~path["ahead"]], path[path["ahead"]]
    assert past["date"].tolist()[1:] == [*dates, simulated().as_of]
    assert past["value"].tolist() == [*range(len(dates) + 1), len(dates)]
    assert ahead["value"].iloc[0] == len(dates) < 30 < ahead["value"].iloc[-1]
    assert ((ahead["low"] <= ahead["value"]) & (ahead["value"] <= ahead["high"])).all()


def test_replacements_by_year_count_the_dates_of_the_list():
    limits = asset_limits(simulated(), Limit("failures", 24))
    years = [day.year for day in limits.table.loc[~limits.table["reached"], "date"]]
    assert limits.by_year["assets"].tolist() == [years.count(year) for year in limits.by_year["year"]]
    assert limits.by_year["expected"].sum() == pytest.approx(len(years), rel=0.02)


def test_the_track_record_holds_most_dates_and_sees_nothing_after_its_origins():
    failures, in_service = failures_of(1, 40, (0.5, 1, 1, 2) * 20, 700)
    record = limit_track_record(analysis_by(failures, in_service))
    assert (len(record.origins), record.origins["disagreeing"].sum()) == (4, 0)
    assert record.scored > 30
    assert 0.8 < record.coverage < 0.99
    assert record.deviance_ratio < 0.7
    last_year = failures[failures["day"] >= DAYS - 365]
    changed = limit_track_record(analysis_by(pd.concat([failures, last_year.assign(component="Other")]), in_service))
    assert changed.origins[["limit", "scored"]].equals(record.origins[["limit", "scored"]])
    assert changed.origins["top_actual"].iloc[-1] == 2 * record.origins["top_actual"].iloc[-1]
