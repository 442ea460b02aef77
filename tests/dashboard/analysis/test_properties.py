"""What holds for any fleet."""

import json
import random
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.distributions.laws import DN, Lognormal, Weibull
from core.distributions.renewal import count_distribution, expected_failures
from core.forecasting.renewal_forecast import Horizon
from core.systems.limits import Limit
from dashboard.analysis.fleet import Options, analyze
from dashboard.output.documents import analysis_document, dumps
from data.histories import Scope
from data.merging import load
from data.reading import SourceFile

events = st.lists(
    st.tuples(st.integers(0, 900), st.sampled_from("ABCD"), st.sampled_from(["failure", "failure", "scheduled"])),
    min_size=1,
    max_size=25,
)
laws = st.one_of(
    st.builds(DN, st.just(1), st.floats(0.03, 3)),
    st.builds(Weibull, st.just(1), st.floats(0.4, 10)),
    st.builds(Lognormal, st.just(1), st.floats(0.1, 2)),
)


def document_of(tables, scope, options):
    files = [SourceFile(f"{name}.csv", "\n".join(rows).encode()) for name, rows in tables.items()]
    document = analysis_document(analyze(load(files), scope, options), notes=())
    assert np.isfinite(numbers(document["components"])).all()
    return json.loads(dumps(document))


def numbers(value):
    if isinstance(value, dict | list | tuple):
        return [number for item in (value.values() if isinstance(value, dict) else value) for number in numbers(item)]
    return [value] if isinstance(value, float | int) else []


def check_bands(document):
    for row in document["components"]:
        for band, middle in (("quantile", "mttf"), ("forecast", "expected"), ("plan", "expected")):
            if row[band][middle] is not None:
                assert 0 <= row[band]["low"] <= row[band][middle] <= row[band]["high"]


@given(events, st.sampled_from([1e-6, 60, 1e6]))
def test_the_unit_changes_nothing(rows, factor):
    def by_age(scale):
        log = ["asset,hours,event", *(f"{asset},{age * scale:.6f},{event}" for age, asset, event in rows)]
        return document_of({"log": log}, Scope(fleet_size=9), Options(horizon=Horizon(200 * scale, in_days=False)))

    one, other = by_age(1), by_age(factor)
    check_bands(other)
    (before,), (after,) = one["components"], other["components"]
    assert (after["model"], after["verdict"]) == (before["model"], before["verdict"])
    assert after["quantile"]["low"] == (before["quantile"]["low"] and pytest.approx(factor * before["quantile"]["low"]))
    for name in ("forecast", "plan", "lambda"):
        assert after[name]["expected"] == (
            before[name]["expected"] and pytest.approx(before[name]["expected"], rel=1e-3)
        )


@given(events, st.integers(1, 3), st.booleans(), st.sampled_from([None, date(2020, 1, 1)]))
def test_the_order_of_rows_changes_nothing(rows, quantity, in_service, records_from):
    def dated(rows):
        log = [f"{date(2020, 1, 1) + timedelta(day)},{asset},Pump,{event}" for day, asset, event in rows]
        tables = {
            "log": ["date,asset,component,event", *log],
            "components": ["component,quantity", f"Pump,{quantity}"],
        }
        tables |= {"assets": ["asset,in_service", *(f"{asset},2019-03-01" for asset in "ABCDE")]} if in_service else {}
        return document_of(tables, Scope(records_from=records_from), Options(limit=Limit("failures", 8)))

    one, other = dated(rows), dated(random.Random(0).sample(rows, len(rows)))
    check_bands(one)
    assert (one["components"], one["life_limit"]) == (other["components"], other["life_limit"])


@given(laws, st.floats(0.01, 12))
def test_probabilities_stay_in_range(law, age):
    chances = count_distribution(law, age)
    assert chances.min() >= 0
    assert chances.sum() == pytest.approx(1)
    assert chances[0] == pytest.approx(law.sf(age), abs=1e-9)
    assert np.all(np.diff(expected_failures(law, np.linspace(0, age, 50))) >= -1e-6)
