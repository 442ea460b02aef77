import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import DN, Exponential, Weibull
from core.maintenance.replacement import best_replacement


def test_at_the_best_age_the_cost_is_the_extra_cost_times_the_hazard():
    best = best_replacement(Weibull(1000, 2.5), failure_cost=5, planned_cost=1)
    assert best.cost == pytest.approx(4 * 2.5 / 1000 * (best.age / 1000) ** 1.5, rel=1e-4)


def test_dn_agrees_with_a_slow_search():
    twin, ages = stats.invgauss(0.25, scale=4), np.linspace(0, 10, 20_001)
    costs = (1 + 9 * twin.cdf(ages[1:])) / integrate.cumulative_trapezoid(twin.sf(ages), ages)
    best = best_replacement(DN(1, 0.5), failure_cost=10, planned_cost=1)
    assert best.age == pytest.approx(ages[1:][costs.argmin()], abs=1e-3)
    assert best.saving == pytest.approx(1 - costs.min() / 10, abs=1e-5)


@pytest.mark.parametrize(
    ("law", "failure_cost"), [(Exponential(5), 100), (Weibull(5, 0.7), 100), (DN(5, 0.8), 2), (DN(5, 0.1), 1)]
)
def test_without_wear_or_a_dearer_failure_it_is_best_to_run_to_failure(law, failure_cost):
    best = best_replacement(law, failure_cost, planned_cost=1)
    assert (best.age, best.saving) == (None, 0)
    assert best.cost == pytest.approx(failure_cost / law.mean)
