import gc
import os
import time
from dataclasses import replace

import numpy as np
import pytest

from dashboard.analysis.caching import disk
from dashboard.analysis.caching.disk import DiskCache, cache_file
from dashboard.analysis.fleet import AnalysisCache, Options, analyze
from dashboard.analysis.review import review_of
from data.histories import Scope


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEETLIFE_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def restarted(tmp_path):
    """Opens a fleet with nothing in memory, as a new process does."""

    def restarted(fleet, scope=None, options=None):
        return AnalysisCache(fleet, tmp_path / "depot.fleet").analysis(scope or Scope(), options or Options())

    return restarted


def figures(analysis):
    review, plan = review_of(analysis, {}, None), analysis.plan()
    return plan.expected, plan.low, plan.high, review.forecast, review.alerts, analysis.notes


def test_after_a_restart_the_review_is_the_same_and_nothing_is_forecast_again(two_part_fleet, restarted, plans_made):
    fresh = figures(analyze(two_part_fleet))
    assert figures(restarted(two_part_fleet)) == fresh
    plans_made.clear()
    assert figures(restarted(two_part_fleet)) == fresh
    assert plans_made == []


def test_other_records_or_settings_get_their_own_results(two_part_fleet, restarted):
    log = two_part_fleet.log
    edited = replace(two_part_fleet, log=log.assign(component=log["component"].mask(log.index == 3, "Lamp")))
    cases = [
        (two_part_fleet, None, None),
        (two_part_fleet, Scope(fleet_size=30), None),
        (two_part_fleet, None, Options(confidence=0.5)),
        (edited, None, None),
    ]
    plans = [(plan.expected, plan.high) for plan in (restarted(*case).plan() for case in cases)]
    assert plans == [(plan.expected, plan.high) for plan in (analyze(*case).plan() for case in cases)]
    assert len(set(plans)) == len(cases)


def test_other_code_finds_nothing_and_other_records_only_what_lasts(tmp_path, monkeypatch):
    first = DiskCache(tmp_path / "a.results", b"records")
    first.save(b"today", b"1")
    first.save(b"past", b"2", lasting=True)
    later = DiskCache(first.path, b"more records")
    assert (later.load(b"today"), later.load(b"past", lasting=True)) == (None, b"2")
    monkeypatch.setattr(disk, "code_version", lambda: b"next release")
    assert DiskCache(first.path, b"more records").load(b"past", lasting=True) is None


def test_a_damaged_file_gives_the_saved_value_or_none_and_works_again(tmp_path):
    path, rng = tmp_path / "a.results", np.random.default_rng(0)
    values, cache = {bytes([n]): rng.bytes(2000) for n in range(40)}, DiskCache(path, b"records")
    for key, value in values.items():
        cache.save(key, value)
    del cache
    gc.collect()
    whole, lost = np.frombuffer(path.read_bytes(), np.uint8), 0
    for trial in range(60):
        damaged = whole[: rng.integers(whole.size)].copy() if trial % 10 == 0 else whole.copy()
        page_heads = rng.integers(0, whole.size // 16_384, 3) * 16_384 + rng.integers(0, 100, 3)
        damaged[np.append(page_heads, rng.integers(0, whole.size, 3)) % damaged.size] ^= 1 << trial % 8
        (path := tmp_path / f"{trial}.results").write_bytes(damaged.tobytes())
        cache = DiskCache(path, b"records")
        found = {key: cache.load(key) for key in values}
        assert all(found[key] in (value, None) for key, value in values.items())
        lost += None in found.values()
        for _ in range(2):  # the first may be the one that meets the damage
            cache.save(b"new", b"value")
        assert cache.load(b"new") == b"value"
    assert lost > 30


def test_a_result_may_refer_to_its_analysis_and_one_with_a_function_is_computed_again(two_part_fleet, restarted):
    first, second = restarted(two_part_fleet), restarted(two_part_fleet)
    first.cached("references", lambda: (first, first.components["Belt"]))
    first.cached("function", lambda: lambda: 1)
    first.cached("records", lambda: first.observed)
    assert second.cached("references", list) == (second, second.components["Belt"])
    assert second.cached("function", list) == second.cached("records", list) == []


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
def test_a_folder_that_others_can_write_to_is_not_used(folder, tmp_path):
    assert cache_file(tmp_path / "a.fleet").parent == folder
    folder.chmod(0o777)
    assert cache_file(tmp_path / "a.fleet") is None


@pytest.mark.parametrize("named", ["off", "a file/cache"])
def test_without_a_folder_results_are_still_given(named, two_part_fleet, restarted, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FLEETLIFE_CACHE_DIR", named)
    assert restarted(two_part_fleet).cached("answer", lambda: 42) == 42
    assert [path.name for path in tmp_path.iterdir()] == ["a file"]


def test_the_results_of_a_fleet_unused_for_two_months_are_deleted(tmp_path):
    old, recent = (cache_file(tmp_path / name) for name in ("old.fleet", "recent.fleet"))
    for path, days in ((old, 61), (recent, 59)):
        path.touch()
        os.utime(path, (time.time() - days * 86_400,) * 2)
    cache_file(tmp_path / "other.fleet")
    assert (old.exists(), recent.exists()) == (False, True)
