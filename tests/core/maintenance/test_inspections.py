import math

import numpy as np
import pytest

from core.distributions.laws import DN, Exponential, Weibull
from core.distributions.renewal import AccuracyError
from core.maintenance.inspections import CheckedUnit, inspection_outcome, longest_interval


@pytest.mark.parametrize(
    ("law", "key"),
    [
        (Exponential(5000), "working_hidden_exponential_mean_5000"),
        (DN(5000, 0.8), "working_hidden_dn_mean_5000_nu_0.8"),
    ],
)
def test_the_chance_of_working_matches_the_reference(reference, law, key):
    given = reference["inspections"]["input"]
    unit = CheckedUnit(law, given["overt_rate"], given["false_alarm"], given["missed"])
    outcome = inspection_outcome(unit, given["interval"], given["t"])
    assert outcome.working[-1] == pytest.approx(reference["inspections"][key], rel=1e-6)
    assert outcome.checks == 10


def test_perfect_checks_at_a_constant_rate():
    unit, average = CheckedUnit(Exponential(1000)), -math.expm1(-0.2) / 0.2
    assert inspection_outcome(unit, 200, 4000).mean_working == pytest.approx(average, rel=1e-6)
    assert longest_interval(unit, average, 4000) == pytest.approx(200, rel=1e-3)


def test_the_average_and_the_removals_match_simulation():
    unit, rng, size = CheckedUnit(Weibull(60, 0.7), 0.01, 0.05, 0.3), np.random.default_rng(2), 10_000
    fails_at = unit.hidden.sample(rng, size)
    working = false_alarms = found = 0
    for now in np.arange(1, 1000) / 10:
        good = fails_at > now
        rejected = (now % 20 == 0) & (rng.random(size) < np.where(good, 0.05, 0.7))
        working += good.mean() / 999
        false_alarms, found = false_alarms + (rejected & good).mean(), found + (rejected & ~good).mean()
        new = rejected | (rng.random(size) < 0.001)
        fails_at[new] = now + unit.hidden.sample(rng, new.sum())
    outcome = inspection_outcome(unit, 20, 100)
    assert outcome.mean_working == pytest.approx(working, abs=0.008)
    assert (outcome.false_alarms, outcome.hidden_found) == pytest.approx((false_alarms, found), abs=0.025)


def test_a_target_may_need_no_checks_or_be_out_of_reach():
    assert longest_interval(CheckedUnit(DN(1e5, 0.3)), 0.99, 1000) == math.inf
    assert longest_interval(CheckedUnit(Exponential(1000), missed=1), 0.9, 5000) is None


def test_too_many_checks_are_refused():
    with pytest.raises(AccuracyError, match="longer interval"):
        inspection_outcome(CheckedUnit(DN(100, 0.8)), 0.001, 1000)
