import numpy as np
import pandas as pd
import pytest

from dashboard import api
from dashboard.analysis.past_forecasts import calendar_edges, past_forecasts

DAYS = pd.date_range("2023-01-01", "2024-05-14")


@pytest.fixture(scope="module")
def log():
    rng = np.random.default_rng(0)
    days = np.sort(np.append(rng.choice(DAYS[:-8], 120), DAYS[[0, -8, -3, -1]]))
    assets = rng.choice([f"Truck {n}" for n in range(10, 20)], days.size)
    assets[-1] = "Bus 1"  # new in the last week, and first in the order of names
    return pd.DataFrame({"date": days, "asset": assets, "component": "Pump"})


@pytest.fixture
def stored(tmp_path, fleetlife):
    """Imports a log into one stored fleet, and opens that."""

    def stored(log):
        log.to_csv(tmp_path / "log.csv", index=False)
        fleetlife("import", tmp_path / "log.csv", "--fleet", tmp_path / "depot.fleet", "--fleet-size", 11)
        return api.open_fleet(tmp_path / "depot.fleet")

    return stored


def rows(fleet):
    return api.backtest(fleet, origins="calendar", fleet_size=11).rows


def test_past_origins_are_kept_when_a_week_is_added(log, stored, plans_made):
    before = rows(stored(log[:-2]))
    assert before["origin"].astype(str).tolist() == ["2023-03-31", "2023-06-30", "2023-09-30", "2023-12-31"]
    assert before["actual"].tolist() == log.groupby(log["date"].dt.to_period("Q")).size().tolist()[1:5]
    plans_made.clear()
    after = rows(stored(log))
    assert plans_made == []
    pd.testing.assert_frame_equal(after, before)
    pd.testing.assert_frame_equal(after, rows(api.load_fleet(log)))


def test_a_late_record_renews_only_the_forecasts_made_after_its_date(log, stored, plans_made):
    before = rows(stored(log))
    late = pd.concat([log, log[log["date"] >= "2023-08-01"][:1].assign(date=pd.Timestamp("2023-07-15"))])
    plans_made.clear()
    after = rows(stored(late))
    assert len(plans_made) == 2
    assert (after["forecasts_plan"] != before["forecasts_plan"]).tolist() == [False, False, True, True]
    pd.testing.assert_frame_equal(after, rows(api.load_fleet(late)))


def test_a_past_forecast_is_the_plan_of_a_log_that_ends_there(log):
    analysis = api.analyze(api.load_fleet(log), fleet_size=11).analysis
    first_quarter = past_forecasts(analysis, calendar_edges(analysis, 91, 2))[0]
    then = api.analyze(api.load_fleet(log[log["date"] < "2024"]), fleet_size=11, as_of="2023-12-31", horizon="91d").plan
    assert first_quarter.plan.expected == pytest.approx(then.expected)
    assert (first_quarter.plan.low, first_quarter.plan.high) == (then.low, then.high)
