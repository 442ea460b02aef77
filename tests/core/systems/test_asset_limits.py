import numpy as np
import pytest
from scipy import stats

from core import Exponential, Part, System, Weibull
from core.systems.asset_limits import (
    chance_of_count,
    chance_of_rate,
    count_band,
    count_scatter,
    first_days,
    nth_failure,
)


def test_counts_follow_the_negative_binomial_and_poisson_laws():
    mean, variance, law = np.array([6.0, 6.0]), np.array([15.0, 6.0]), stats.nbinom(4, 0.4)
    assert chance_of_count(7.5, mean, variance) == pytest.approx([law.sf(7), stats.poisson(6).sf(7)], rel=1e-5)
    assert chance_of_count(0, mean, variance).tolist() == [1, 1]
    assert np.transpose(count_band(mean, variance, 0.9)).tolist() == [
        list(each.interval(0.9)) for each in (law, stats.poisson(6))
    ]


def test_a_rate_is_lognormal_and_never_reaches_an_infinite_limit():
    chances = chance_of_rate([3, 2, np.inf], np.array(2.0), np.array(0.25))
    assert chances == pytest.approx([stats.lognorm(0.5, scale=2).sf(3), 0.5, 0])


def test_the_days_to_a_poisson_count_are_gamma():
    rates, needed, shares = np.array([[0.01], [2.0], [0.0]]), np.array([[1], [300], [1]]), [0.05, 0.5, 0.95]

    def chance(days):
        return chance_of_count(needed, rates * days, rates * days)

    grid = np.geomspace(0.035, 350_000, 36)
    found = first_days(chance, grid, chance(grid), shares)
    assert found[:2] == pytest.approx(stats.gamma(needed[:2], scale=1 / rates[:2]).ppf(shares), rel=3e-3)
    assert np.isnan(found[2]).all()


@pytest.mark.parametrize(("needed", "quantity"), [(3, 1), (12, 1), (6, 4)])
def test_wearing_parts_reach_a_count_as_regularly_as_in_simulation(needed, quantity):
    law, rng = Weibull(100, 3), np.random.default_rng(0)
    times = np.cumsum(law.sample(rng, 4000 * quantity * 50).reshape(4000, quantity, 50), axis=2) - 2500
    actual = np.sort(np.where(times > 0, times, np.inf).reshape(4000, -1))[:, needed - 1]
    mean = np.quantile(actual, [0.05, 0.95]) * quantity / law.mean
    scatter = count_scatter(System((Part("Seal", law, quantity),)), np.array(needed))
    assert chance_of_count(needed, mean, mean, scatter) == pytest.approx([0.05, 0.95], abs=0.035)


def test_parts_at_a_constant_rate_scatter_as_chance_does():
    assert count_scatter(System((Part("Fuse", Exponential(50), 3),)), np.array([1, 100])) == pytest.approx(1)


def test_the_nth_failure_counts_events_that_stand_for_several():
    row, count = np.array([0, 0, 0, 2, 2, 3]), np.array([1, 3, 1, 1, 1, 1])
    assert nth_failure(row, count, np.array([3, 1, 1.5, 2])).tolist() == [1, -1, 4, -1]
