import numpy as np
import pytest
from scipy import stats

from core.distributions.laws import Weibull
from core.estimation.survival import kaplan_meier
from core.observations.lives import Lives


def test_kaplan_meier_has_a_step_at_every_failure_age():
    ages = np.arange(1, 1001)
    steps = kaplan_meier(Lives.of(ages))
    assert steps.ages.tolist() == ages.tolist()
    assert steps.values == pytest.approx(1 - ages / 1000)
    assert steps.thinned(4).ages.tolist() == [1, 334, 667, 1000]


def test_kaplan_meier_agrees_with_scipy(censored):
    lives = censored(Weibull(40, 2), 60)
    twin = stats.ecdf(stats.CensoredData.right_censored(lives.age, ~lives.failed)).sf
    steps = kaplan_meier(lives)
    with pytest.warns(RuntimeWarning, match="undefined"):
        band = twin.confidence_interval(0.9, method="log-log")
    assert steps.values == pytest.approx(twin.evaluate(steps.ages))
    assert steps.low[:-1] == pytest.approx(band.low.evaluate(steps.ages[:-1]))


def test_a_life_is_at_risk_only_from_its_entry():
    steps = kaplan_meier(Lives.of([10, 30, 30, 40], failed=[True, True, False, False], entry=[0, 0, 20, 20]))
    assert steps.values == pytest.approx([1 / 2, 1 / 2 * 2 / 3])
