from datetime import date

import numpy as np
import pytest

from dashboard.analysis.fleet import analyze
from data.histories import Scope
from data.merging import load
from data.model.days import start_of
from data.model.tables import Kind
from data.reading import SourceFile

NEW_YEAR = start_of(date(2024, 1, 1))
LOG = b"date,asset,component\n2024-01-11,A,Pump\n2024-02-10,B,Pump"
ASSETS = b"asset,in_service,retired,Depot\nA,2024-01-01,,North\nB,2024-01-01,2024-02-19,South\nC,2024-01-21,,"
USAGE = b"date,asset,hours\n2024-04-09,A,1000\n2024-02-19,B,100\n2024-04-09,C,400"  # 10, 2 and 5 hours a day


def assets_of(**scope):
    files = [
        SourceFile("log.csv", LOG),
        SourceFile("a.csv", ASSETS, Kind.ASSETS),
        SourceFile("u.csv", USAGE, Kind.USAGE),
    ]
    return analyze(load(files), Scope(as_of=date(2024, 4, 9), **scope)).assets  # day 100 of the year


@pytest.fixture(scope="module")
def assets():
    return assets_of(fleet_size=10)


def test_the_table_lists_named_assets_with_their_age_and_use(assets):
    assert assets.table.to_dict("index") == {
        "A": {"age": 1000, "use_per_day": 10, "in_service": True},
        "B": {"age": 100, "use_per_day": 2, "in_service": False},
        "C": {"age": 400, "use_per_day": 5, "in_service": True},
    }
    assert assets.attributes["Depot"].to_dict() == {"A": "North", "B": "South", "C": ""}


def test_unnamed_assets_are_kept_apart(assets):
    named, unnamed = assets.tabulate(age=assets.ages)
    assert list(named.index) == ["A", "B", "C"]
    assert (assets.unnamed_count, unnamed["age"]) == (7, 500)  # the median daily use, from the median in-service date


def test_a_filter_leaves_out_other_assets_and_the_unnamed():
    assets = assets_of(fleet_size=10, only=(("Depot", "South"),))
    named, unnamed = assets.tabulate(age=assets.ages)
    assert (named["age"].to_dict(), unnamed, assets.unnamed_count) == ({"B": 100}, None, 0)


def test_ages_follow_the_meter_and_then_the_daily_use_of_assets_in_service(assets):
    ages = assets.ages_on(NEW_YEAR + np.array([10, 40, 130]))
    assert ages[:3] == pytest.approx(np.array([[100, 400, 1300], [20, 80, 100], [0, 100, 550]]))


def test_an_age_is_dated_in_the_past_or_the_future_but_not_after_retirement(assets):
    days = assets.day_of_age(600)[:3] - NEW_YEAR
    assert days == pytest.approx([60, np.nan, 140], abs=0.1, nan_ok=True)


def test_an_asset_of_unknown_age_gets_no_ages_or_dates():
    assets = analyze(load([SourceFile("log.csv", LOG)])).assets
    assert np.isnan(assets.ages_on([NEW_YEAR + 20, NEW_YEAR + 200])).all()
    assert np.isnan(assets.day_of_age(30)).all()
