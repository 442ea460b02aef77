from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.accuracy.asset_forecasts import DAYS, deviance, next_year, power_fleet, scores
from benchmarks.accuracy.simulated_fleets import START, steady
from core.distributions.laws import Weibull
from core.forecasting.renewal_forecast import Horizon
from dashboard import api
from dashboard.analysis.asset_forecasts import asset_forecasts, asset_rates, failure_log
from dashboard.analysis.fleet import analyze
from dashboard.analysis.progress import silently
from dashboard.analysis.review import detection, year
from data.histories import Scope
from data.samples.simulation import calendar_fleet, renewals

LOG = (
    "date,asset,component,event,cost;2023-02-01,A,Pump,failure,10;2023-06-11,A,Fan,failure,20;"
    "2023-07-02,A,Pump,scheduled,5;2023-09-17,B,Pump,failure,40;2023-10-05,C,Fan,failure,80;2024-01-20,A,,service,1"
)
ASSETS = "asset,in_service,retired;A,2022-01-01,;B,2022-06-01,;C,2022-01-01,2023-11-01;D,2023-01-01,"


def bad_actors(analysis):
    return [alert.asset for alert in detection.assets_failing(year.by_asset(analysis, silently))]


@pytest.fixture(scope="module")
def trucks(cases):
    return api.analyze(api.load_fleet(cases / "trucks/trucks_week1.csv", assets=cases / "trucks/truck_list.csv"))


def test_the_table_holds_the_record_of_the_assets_in_service(analysis_of):
    analysis = analysis_of(log=LOG, assets=ASSETS)
    table = asset_forecasts(analysis).table
    assert table[["failures", "cost"]].to_dict("split")["data"] == [[2, 36], [1, 40], [0, 0]]
    assert (list(table.index), table["downtime"].isna().all()) == (["A", "B", "D"], True)
    assert failure_log(analysis)[["row", "cost"]].to_numpy().tolist() == [[0, 10], [0, 20], [1, 40]]


@pytest.mark.parametrize(
    ("tables", "scope", "unnamed"),
    [
        ({"log": LOG, "assets": ASSETS}, Scope(), False),
        ({"log": LOG}, Scope(fleet_size=40), True),
        ({"log": LOG, "assets": ASSETS}, Scope(records_from=date(2023, 5, 1)), False),
        ({"log": LOG, "assets": ASSETS, "components": "component,quantity;Pump,1"}, Scope(date(2023, 1, 15)), False),
        ({"log": LOG, "usage": "asset,date,hours;A,2023-03-01,50;A,2024-01-01,900;B,2024-01-01,0"}, Scope(), False),
        ({"log": "asset,hours;a,2010;b,2580;a,3000"}, Scope(fleet_size=50), True),
        ({"log": "hours,status,count;10,failure,2;30,failure,1;40,running,20"}, Scope(), True),
        ({"log": "asset,component,installed,removed;a,Fan,2020-01-01,2021-03-01;b,Fan,2020-01-01,"}, Scope(), False),
        ({"log": "date,asset;2024-01-01,A"}, Scope(), False),
    ],
    ids=["dated", "unnamed", "late", "no failure", "idle meter", "undated", "life table", "installations", "one row"],
)
def test_the_assets_add_up_to_the_plan(analysis_of, tables, scope, unnamed):
    analysis = analysis_of(scope, **tables)
    forecasts = asset_forecasts(analysis)
    table = forecasts.table
    assert table["expected"].sum() + forecasts.unassigned_expected == pytest.approx(analysis.plan().expected, rel=1e-12)
    assert (forecasts.unassigned_expected > 0) == unnamed
    assert table.eval("0 <= low <= expected <= high and relative_rate > 0").all()
    assert np.isfinite(asset_rates(analysis).moments([0, 100, 1e5])).all()


def test_the_json_and_the_api_agree_with_a_count_of_the_log(trucks):
    document = trucks.to_dict()
    assert document["assets"] == trucks.assets.to_dict("records")
    assert list(trucks.assets) == [
        "asset",
        "age",
        "failures",
        "cost",
        "downtime",
        "relative_rate",
        "expected",
        "low",
        "high",
    ]
    assert trucks.assets["expected"].sum() + document["unassigned_expected"] == pytest.approx(trucks.plan.expected)
    worst = trucks.assets.nlargest(1, "relative_rate").iloc[0]
    assert (worst["asset"], worst["failures"]) == ("T-127", 72)  # it was given a third of the usual lives
    assert worst["relative_rate"] == pytest.approx(3, rel=0.2)


def test_the_planted_truck_is_the_only_bad_actor(trucks):
    assert bad_actors(trucks.analysis) == ["T-127"]


def test_like_assets_of_very_different_ages_raise_no_alert():
    fleets = (power_fleet(np.random.default_rng(seed), np.ones(60), 3, 600, 1800) for seed in range(4))
    assert [bad_actors(fleet) for fleet in fleets] == [[]] * 4


def test_repeat_failures_on_like_assets_raise_no_alert():
    make = steady(Weibull(200, 0.6), 60, 1000, DAYS)
    assert [bad_actors(make(np.random.default_rng(seed))) for seed in range(3)] == [[]] * 3


def test_assets_that_keep_getting_worse_reach_a_count_when_they_should():
    curve = asset_rates(power_fleet(np.random.default_rng(0), np.ones(60), shape=3, life=1120)).curve
    ages = np.linspace(0, 10_000, 1001)
    assert np.interp(20, curve.cumulative(ages), ages) == pytest.approx(1120 * 20 ** (1 / 3), rel=0.1)


def test_scheduled_changes_hold_the_rate_down():
    events = renewals(np.random.default_rng(0), Weibull(1000, 3), np.full(300, 1500.0), change_at=600)
    log = events.rename(columns={"slot": "asset", "age": "day"}).assign(component="Pump")
    curve = asset_rates(analyze(calendar_fleet(log, np.zeros(300)), Scope(START + timedelta(1499)))).curve
    law = stats.weibull_min(3, scale=1000)
    settled = law.cdf(600) / law.sf(np.arange(600)).sum()  # a third of the rate without the schedule
    assert curve.between(np.array(5000.0), np.array(6000.0)) / 6000 == pytest.approx(settled, rel=0.2)


def test_later_records_do_not_change_an_earlier_forecast():
    whole = power_fleet(np.random.default_rng(0), np.linspace(0.2, 3, 30), shape=2, life=600)
    as_of, log = START + timedelta(DAYS // 2), whole.fleet.log
    earlier = replace(whole.fleet, log=log[log["date"].dt.date <= as_of])
    then, alone = (asset_forecasts(item).table for item in (whole.on(as_of), analyze(earlier, Scope(as_of))))
    pd.testing.assert_frame_equal(then, alone)


def test_a_horizon_in_use_gives_a_busy_asset_no_more_than_an_idle_one(analysis_of):
    usage = "asset,date,hours;A,2022-01-01,0;A,2024-01-20,8000;B,2022-06-01,0;B,2024-01-20,800"
    analysis = analysis_of(log=LOG, assets=ASSETS, usage=usage)
    by_use, by_days = (asset_forecasts(analysis, Horizon(100, days)).table["expected"] for days in (False, True))
    assert (by_days["A"] / by_days["B"]) / (by_use["A"] / by_use["B"]) == pytest.approx(8, rel=0.25)


def test_the_forecasts_beat_equal_shares_among_unlike_assets():
    assert deviance(np.array([4.0, 0]), np.ones(2)) == pytest.approx(8 * np.log(2))
    rng = np.random.default_rng(0)
    ratio, covered = scores([next_year(power_fleet(rng, rng.gamma(2, 1 / 2, 200), life=100), 1)[1]])
    assert ratio < 0.55  # the true rates give about 1 / (1 + 3.65 / 2)
    assert covered > 0.9
