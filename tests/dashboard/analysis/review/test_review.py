import json
from datetime import date, timedelta

import pytest

from dashboard.analysis.fleet import analyze
from dashboard.analysis.review import review_of
from dashboard.analysis.review.alerts import AlertKind
from dashboard.analysis.settings import options_of
from dashboard.output.review import tables
from dashboard.output.review.closing import changes, frozen, scored_table
from data.merging import load
from data.reading import SourceFile, read
from data.samples import demo
from data.store import Store

FIRST = date(2023, 1, 1)


@pytest.fixture(scope="module")
def airline():
    return review_of(analyze(load(demo.files()), options=options_of(demo.SETTINGS)), demo.SETTINGS, None)


def merge(store, days, event="failure"):
    """A pump is removed on each of these days, from ten assets in turn."""
    rows = [f"{FIRST + timedelta(day)},A{day % 10},Pump,{event}" for day in days]
    assets = "asset,in_service\n" + "".join(f"A{n},{FIRST}\n" for n in range(10))
    files = [
        SourceFile("log.csv", "\n".join(["date,asset,component,event", *rows]).encode()),
        SourceFile("assets.csv", assets.encode()),
    ]
    store.merge(files, read(files))


def review(store, **settings):
    return review_of(analyze(store.fleet()), settings, store)


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "depot.fleet", create=True)
    merge(store, range(3, 700, 3))
    return store


def test_the_demos_planted_problems_are_its_top_items(airline):
    top = {(alert.kind, alert.serial or alert.asset or alert.component) for alert in airline.alerts[:6]}
    assert airline.alerts[0].component == demo.SURGING
    assert top >= {
        (AlertKind.STOCK, demo.SHORT_OF_SPARES),
        (AlertKind.ROGUE, demo.ROGUE[1]),
        (AlertKind.BAD_ACTOR, demo.BAD_ACTOR[0]),
        (AlertKind.DATASHEET, demo.BELOW_DATASHEET),
        (AlertKind.LIMIT, "FL-101"),
    }


def test_titans_old_batch_is_flagged_as_its_wave_begins(fleets):
    analysis = analyze(load([SourceFile.from_path(fleets / "titan_gpus/log.csv")]))

    def flagged(day):
        found = review_of(analysis.on(day), {"period": "month"}, None).alerts
        return [alert.component for alert in found if alert.kind is AlertKind.RATE]

    assert flagged(date(2015, 6, 30)) == []  # 6 failures in that quarter, 53 in the next
    assert flagged(date(2015, 8, 31)) == ["GPU old batch"]


def test_the_programme_figures_by_hand(store):
    merge(store, [400, 500, 601], "no_fault_found")
    row = tables.component_table(review(store, period="month")).iloc[0]
    assert (row["This month"], row["Last 13 months"]) == (10, [10] * 13)
    assert row["3-month rate"] == pytest.approx(1000 * 31 / 910, rel=0.005)
    assert row["MTBUR (days)"] == pytest.approx(3650 / (122 + 3), rel=0.005)
    assert (row["No fault found, %"], row["2σ level"]) == (2, 10)


def test_columns_without_data_are_left_out(store):
    assert "No fault found, %" not in tables.component_table(review(store))
    assert list(tables.pareto_table(review(store).analysis)) == ["Component", "Failures"]


def test_a_closed_forecast_is_scored_and_never_rewritten(store):
    first = review(store)
    store.close_review(first.analysis.as_of, frozen(first))
    merge(store, [*range(1, 690, 3), *range(700, 707), *range(700, 707)])  # old rows too; equal rows count once
    second = review(store)
    score = scored_table(second).iloc[0]
    assert second.forecast == (first.next_period.expected, first.next_period.low, first.next_period.high)
    assert (score["Actual"], score["Outcome"]) == (7, "Above the band")
    assert "237 failures more on record." in changes(second)
    assert [alert.kind for alert in second.alerts if second.is_new(alert)][-1] is AlertKind.REVISED


def test_a_closed_review_keeps_the_shape_that_stored_fleets_hold(store):
    merge(store, [day for day in range(693, 700) for _ in range(3)] + list(range(680, 700)))
    document = json.loads(json.dumps(frozen(review(store)), allow_nan=False))
    assert list(document) == ["days", "unit", "plan", "components", "alerts"]
    pump = document["components"]["Pump"]
    assert list(pump) == ["plan", "failures", "life"]
    assert list(document["plan"]) == list(pump["plan"]) == ["expected", "low", "high"]
    assert list(pump["life"]) == ["mean", "low", "high"]
    assert document["alerts"]["rate:Pump"].startswith("Pump failed ")


def test_the_alert_kinds_keep_the_names_that_stored_fleets_hold():
    assert {"RATE", "STOCK", "ROGUE", "BAD_ACTOR", "LIMIT", "REVISED", "DATASHEET"} <= set(AlertKind.__members__)


def test_the_command_writes_either_format_and_refuses_another(fleetlife, store, tmp_path):
    for name, start in {"r.html": b"<!doctype html>", "r.xlsx": b"PK"}.items():
        fleetlife("report", "--fleet", store.path, "--out", tmp_path / name)
        assert (tmp_path / name).read_bytes().strip().startswith(start)
    assert ".html or .xlsx" in fleetlife("report", "--fleet", store.path, "--out", tmp_path / "r.pdf", refused=True)
    assert "Cannot write" in fleetlife("report", "--fleet", store.path, "--out", tmp_path / "no/r.html", refused=True)
