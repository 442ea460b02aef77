import numpy as np
import pytest
from scipy import optimize, stats

from core.estimation.quantile import quantile_estimate, ratio_quantiles
from core.observations.lives import Lives


@pytest.mark.parametrize("nu", [0.06, 0.8, 1.5])
@pytest.mark.parametrize("seen_at", [3000, 9000])
def test_parts_of_one_age_keep_the_papers_interval(nu, seen_at):
    lives = Lives.of([2810, 2880, 3000, seen_at], failed=[1, 1, 1, 0], count=[1, 1, 1, 47])
    estimate = quantile_estimate(lives, nu)
    expected = estimate.mttf / ratio_quantiles(lives, nu, np.array([0.95, 0.05]))
    assert [estimate.low, estimate.high] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("parts", [50, 5000])
def test_at_the_first_failure_the_hazard_run_by_all_parts_is_standard_exponential(parts):
    ages = np.linspace(10, 1000, parts)
    unit = stats.invgauss(0.8**2, scale=1 / 0.8**2)
    expected = [
        optimize.brentq(lambda mean, total=total: -unit.logsf(ages / mean).sum() - total, 100, 1e5)
        for total in stats.expon.ppf([0.95, 0.05])
    ]
    estimate = quantile_estimate(Lives.of(ages, np.arange(parts) == int(0.9 * parts)))
    assert estimate.low == pytest.approx(min(expected[0], estimate.mttf), rel=0.01)
    assert estimate.high == pytest.approx(expected[1], rel=0.01)


def test_an_early_failure_among_much_older_survivors_raises_the_interval_and_not_the_estimate():
    young, old = (Lives.of([100, *np.linspace(101, oldest, 49)], np.arange(50) == 0) for oldest in (102, 5000))
    assert quantile_estimate(old).mttf == quantile_estimate(young).mttf
    assert quantile_estimate(old).high > 10 * quantile_estimate(young).high
