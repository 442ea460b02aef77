"""Limits of systems with early failures, many parts or many failures."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from core import DN, AccuracyError, Exponential, Gamma, Limit, Lognormal, Part, System, Weibull, limit_life
from core.distributions.count_variance import count_variance
from core.distributions.renewal import count_distribution, expected_failures, failure_flow
from core.systems.count_chance import chance_below
from data.parts import read_parts
from data.reading import SourceFile


def listed(name):
    return read_parts(SourceFile.from_path(Path(__file__).parents[2] / "cases" / "parts" / name)).system(0.8)


def test_a_late_peak_of_a_negligible_part_does_not_hide_the_crossing():
    system, limit = listed("late_peak.csv"), Limit("flow", 0.015)
    assert limit_life(system, limit).mean == pytest.approx(437, abs=0.5)
    assert limit_life(System(system.parts[:2]), limit).mean == pytest.approx(437, abs=0.5)


def test_a_peak_of_wear_before_a_late_peak_is_a_crossing():
    wear, late = Part("", DN(1000, 0.1)), Part("", DN(1e6, 2))
    alone = limit_life(System((wear,)), Limit("flow", 0.003)).mean
    assert limit_life(System((wear, late)), Limit("flow", 0.003)).mean == pytest.approx(alone, rel=1e-4)


def test_mild_early_failures_are_running_in_too():
    system = System((Part("", Weibull(100, 0.8)), Part("", DN(5000, 0.1), 40)))
    life = limit_life(system, Limit("flow", 0.02))
    assert system.flow(life.run_in) == pytest.approx(0.02) == system.flow(life.mean)
    assert life.run_in < 10 and 4000 < life.mean < 5000


def test_wear_that_begins_during_running_in_is_a_crossing():
    early, wear = Part("", Weibull.with_moments(1e4, 5), 10), Part("", DN(100, 0.1))
    life = limit_life(System((early, wear)), Limit("flow", 0.02))
    assert System((early,)).flow(life.mean) > 0.02
    assert 10 / 1e4 + wear.law.pdf(life.mean) == pytest.approx(0.02)


def test_a_limit_that_only_running_in_passes_is_never_reached():
    life = limit_life(System((Part("", Weibull.with_moments(100, 2)),)), Limit("flow", 0.05))
    assert (life.mean, life.highest_flow) == (None, pytest.approx(0.01))


@pytest.mark.parametrize("count", [800_000, 1e12])
def test_a_large_count_follows_the_normal_limit_of_renewal_theory(count):
    system = listed("many_parts.csv")
    life = limit_life(system, Limit("failures", count))
    mean = (count - 300 * (0.8**2 - 1) / 2) / system.steady_flow
    assert life.mean == pytest.approx(mean, rel=1e-8)
    gap = stats.norm.ppf(0.9) * 0.8 * math.sqrt(count) / system.steady_flow
    assert life.mean - life.gamma_life == pytest.approx(gap, rel=0.003)


def test_many_constant_rates_give_an_erlang_quantile():
    system = System(tuple(Part("", Exponential(mean)) for mean in np.geomspace(100, 1e5, 500)))
    expected = stats.gamma.ppf(0.1, 40, scale=1 / system.steady_flow)
    assert limit_life(system, Limit("failures", 40)).gamma_life == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("law", [DN(1, 0.8), DN(1, 0.05), Weibull.with_moments(1, 0.3), Lognormal.with_moments(1, 2)])
def test_the_variance_of_a_count_is_that_of_its_distribution(law):
    for age in (0.5, 1.0, 7.3, 60.0):
        chances = count_distribution(law, age)
        exact = np.cov(np.arange(chances.size), aweights=chances, ddof=0)
        assert count_variance(law, np.array([age]))[0] == pytest.approx(exact, rel=0.01, abs=0.005)


@pytest.fixture(scope="module")
def many_shapes():
    rng = np.random.default_rng(0)
    families, means, nus = [DN, Weibull, Gamma] * 40, 10 ** rng.uniform(2, 4, 120), rng.uniform(0.3, 1.4, 120)
    return System(tuple(Part("", law.with_moments(*pair)) for law, *pair in zip(families, means, nus, strict=True)))


def test_interpolated_shapes_agree_with_each_part_computed_alone(many_shapes):
    ages = np.array([30.0, 300, 3000])
    for total, curve in [(many_shapes.flow, failure_flow), (many_shapes.expected_failures, expected_failures)]:
        assert total(ages) == pytest.approx(sum(curve(part.law, ages) for part in many_shapes.parts), rel=0.003)


def test_the_chance_of_a_count_of_many_parts_agrees_with_the_full_convolution(many_shapes):
    below = np.cumsum(many_shapes.count_distribution(500))
    for share in (0.05, 0.5, 0.9):
        most = int(np.searchsorted(below, share))
        assert chance_below(many_shapes, most + 1, 500) == pytest.approx(below[most], abs=0.003)


def test_a_count_that_would_fill_the_memory_is_refused():
    with pytest.raises(AccuracyError):
        count_distribution(DN(1, 1e9), 100)
    with pytest.raises(AccuracyError):
        listed("many_parts.csv").count_distribution(8e6)
