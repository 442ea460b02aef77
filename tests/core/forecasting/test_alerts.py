import numpy as np
import pytest
from scipy import stats

from core.distributions.counts import Count
from core.forecasting.alerts import bad_actors, customary_level, discoveries, if_unchanged, is_rogue, tail_probability


def test_the_customary_level_is_the_mean_plus_standard_deviations():
    rates = 20 + 2.77 * stats.zscore(np.arange(12), ddof=1)
    assert customary_level(rates, 3) == pytest.approx(28.31)


def test_surprise_counts_the_actual_number_in_the_tail():
    assert tail_probability(Count.of(2), 5) == pytest.approx(stats.poisson.sf(4, 2), rel=1e-5)
    assert tail_probability(Count.of(2), 0) == 1


def test_discoveries_agree_with_scipy():
    chances = np.random.default_rng(0).random(200) ** 4
    assert list(discoveries(chances, 0.1)) == list(stats.false_discovery_control(chances) <= 0.1)


def test_a_bad_actor_is_far_above_and_not_merely_surely_above():
    assert list(bad_actors(np.array([12, 3, 1200, 0]), np.array([2, 2, 1000, 0]))) == [
        True,
        False,
        False,
        False,
    ]


def test_a_rogue_has_three_removals_or_four_without_fault():
    assert list(is_rogue(np.array([3, 2, 2, 0, 0]), np.array([0, 1, 0, 3, 4]))) == [
        True,
        True,
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("clump", [1, 4])
def test_the_unchanged_count_learns_how_failures_clump_and_is_not_fooled_by_a_trend(clump):
    past = clump * np.random.default_rng(0).poisson(np.linspace(2, 12, 4000) / clump)
    assert if_unchanged(3, past, 10**6).variance == pytest.approx(3 * clump, rel=0.08)
