import shutil
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

from core.forecasting.fixes import FixVerdict
from dashboard import api
from dashboard.analysis.review import review_of
from dashboard.analysis.review.alerts import AlertKind
from dashboard.analysis.review.periods import recent_periods
from dashboard.output.review.alerts import status
from dashboard.output.review.closing import changes, frozen, scored_table
from dashboard.output.review.tables import log_table
from data.reading import SourceFile, read
from data.store import Store

FIRST = date(2023, 1, 1)
USUAL, SURGE = range(0, 700, 3), [day for day in range(672, 700) if day % 3] * 2


def day(number):
    return FIRST + timedelta(number)


def merge(store, days, component="Pump", serial="", asset=None):
    rows = [f"{day(n)},{asset or f'A{(n + i) % 10}'},{component},{serial}" for i, n in enumerate(days)]
    assets = "asset,in_service,depot\n" + "".join(f"A{n},{FIRST},{'NS'[n % 2]}\n" for n in range(10))
    log = "\n".join(["date,asset,component,serial", *rows])
    files = [SourceFile("log.csv", log.encode()), SourceFile("assets.csv", assets.encode())]
    store.merge(files, read(files))


def review(store, **settings):
    return review_of(api.open_fleet(store.path).analysis(settings), settings, store)


def fix(store, topic, component, asset=None, done=699):
    store.finish_action(
        store.add_action("action", topic, component, asset, "New seals", "Shop", None, day(done)), day(done)
    )


def statuses(seen, kind):
    return {alert.component: status(seen, alert) for alert in seen.alerts if alert.kind is kind}


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "depot.fleet", create=True)
    merge(store, USUAL)
    return store


def test_a_finished_action_keeps_its_alert_in_hand_and_gets_a_verdict(store):
    merge(store, SURGE)
    fix(store, "rate:Pump", "Pump")
    seen = review(store)
    assert statuses(seen, AlertKind.RATE) == {"Pump": "Action done"}
    assert seen.fix_result(seen.finished[0]).known_by >= day(699 + 28)
    merge(store, range(702, 736, 3))
    (action,) = api.analyze(api.open_fleet(store.path)).review()["actions"]
    assert [action["fix"][key] for key in ("verdict", "days", "actual")] == ["worked", 36, 12]


def test_an_alert_whose_fix_had_no_effect_needs_attention_again(store):
    merge(store, [*SURGE, *range(700, 731), *range(700, 731)])
    fix(store, "rate:Pump", "Pump")
    seen = review(store)
    assert statuses(seen, AlertKind.RATE) == {"Pump": "Fix had no effect"}
    assert seen.is_waiting(seen.alerts[0])


def test_an_alert_that_cleared_and_came_back_is_new(store):
    fix(store, "rate:Pump", "Pump", done=600)
    store.close_review(day(650), frozen(review(store, as_of=day(650))))
    merge(store, SURGE)
    assert statuses(review(store), AlertKind.RATE) == {"Pump": "New"}


def test_a_silent_log_is_not_a_fix_that_worked(store):
    fix(store, "", "Pump")
    seen = review(store, as_of=day(900))
    result = seen.fix_result(seen.finished[0])
    assert (result.verdict, result.days) == (FixVerdict.TOO_EARLY, 0)


def test_a_fix_to_an_asset_counts_that_assets_failures(store):
    merge(store, [*range(1, 500, 5), 600], "Door", asset="A3")
    fix(store, "", "Door", "A3", done=500)
    fix(store, "bad_actor:A3", "Door", "A3", done=500)
    seen = review(store)
    whole, door = map(seen.fix_result, seen.finished)
    pumps = sum(n > 500 and (n + i) % 10 == 3 for i, n in enumerate(USUAL))
    assert (door.actual, whole.actual, door.verdict) == (1, 1 + pumps, FixVerdict.WORKED)
    assert door.expected.expected == pytest.approx(199 / 5, rel=0.1)


def test_a_rise_is_watched_before_it_is_an_alert(store):
    for other in ("Door", "Fan", "Valve"):
        merge(store, USUAL, other)
    assert not review(store).watch_list
    merge(store, range(679, 700, 3))
    seen = review(store)
    assert not statuses(seen, AlertKind.RATE)
    assert [(rise.component, rise.days, rise.actual) for rise in seen.watch_list] == [("Pump", 28, 17)]
    merge(store, SURGE)
    assert not review(store).watch_list


@pytest.mark.parametrize("topic", ["rogue:Pump:S1", "rogue:S1"])  # as it is stored now, and in older files
def test_a_serial_is_acknowledged_for_one_component_only(store, topic):
    merge(store, [500, 560, 620], "Pump", "S1")
    merge(store, [510, 570, 630, 690], "Valve", "S1")
    store.add_action("acknowledged", topic, "Pump", None, "", "", None, day(699))
    seen = review(store)
    assert statuses(seen, AlertKind.ROGUE) == {"Pump": "Acknowledged", "Valve": ""}
    assert len(log_table(seen.analysis, "serial", "S1", "Valve")) == 4


def test_a_filter_keeps_the_closed_reviews_and_scores_them_on_all_assets(store):
    store.close_review(day(699), frozen(review(store)) | {"plan": {"expected": 50, "low": 40, "high": 60}})
    merge(store, range(700, 707))
    whole, north = review(store), review(store, only=(("depot", "N"),), as_of=day(706))
    assert scored_table(north).equals(scored_table(whole))
    assert "7 happened" in changes(north)[0]
    assert recent_periods(whole)[-2].plan.expected == whole.forecast[0] == 50
    assert recent_periods(north)[-2].plan.expected == north.forecast[0] < 3


def test_a_change_of_method_revises_no_life(tmp_path):
    old = shutil.copyfile(Path(__file__).parents[3] / "data/store/database/trucks_v1.fleet", tmp_path / "old.fleet")
    fleet = api.open_fleet(old)
    seen = review_of(fleet.analysis({}), {}, fleet.store)
    assert not seen.revisions
    assert statuses(seen, AlertKind.RATE) == {"Charging System": "Action done"}


def test_reports_that_are_still_to_come_are_not_a_fix_that_worked(tmp_path):
    store, rng = Store(tmp_path / "late.fleet", create=True), np.random.default_rng(0)
    for component in ("Pump", "Door", "Fan"):
        days = rng.uniform(0, 700, 1400)
        merge(store, np.sort(days[days + rng.exponential(25, days.size) < 700]).astype(int).tolist(), component)
    fix(store, "", "Pump", done=665)
    seen = review(store)
    result = seen.fix_result(seen.finished[0])
    assert result.actual < 0.6 * 2 * result.days
    assert result.expected.low <= result.actual <= result.expected.high
    assert result.verdict is not FixVerdict.WORKED
