import numpy as np
import pytest
from scipy import stats

from core.distributions import renewal
from core.distributions.laws import DN, Exponential, Gamma, Lognormal, Weibull
from core.distributions.renewal import (
    AccuracyError,
    count_distribution,
    expected_failures,
    failure_flow,
    interpolated_failures,
)


@pytest.mark.parametrize(("terms", "tolerance"), [(10**6, 1e-8), (0, 2e-3)], ids=["series", "grid"])
def test_renewal_matches_the_reference(reference, monkeypatch, terms, tolerance):
    monkeypatch.setattr(renewal, "_MOST_TERMS", terms)
    for row in reference["renewal_mu_1"]:
        law, age = DN(50, row["nu"]), 50 * row["t"]
        assert expected_failures(law, age) == pytest.approx(row["expected_failures"], rel=tolerance / 10)
        assert 50 * failure_flow(law, age) == pytest.approx(row["flow"], rel=tolerance)


def test_count_distribution_matches_the_reference(reference):
    expected = reference["count_distribution_nu_0.8_t_2mu"]
    assert count_distribution(DN(3, 0.8), 6)[:7] == pytest.approx(expected, rel=1e-9)


def test_a_constant_rate_gives_poisson_counts():
    chances = count_distribution(Exponential(2), 40)
    assert chances == pytest.approx(stats.poisson.pmf(np.arange(chances.size), 20), abs=2e-6)
    assert expected_failures(Weibull(2, 1), [0, 0.001, 3, 900]) == pytest.approx([0, 0.0005, 1.5, 450])


@pytest.mark.parametrize("law", [Weibull(1, 0.4), Weibull(1, 8), Lognormal(1, 2), Lognormal(1, 0.2)])
def test_other_laws_match_simulation(law):
    ages = np.array([0.9, 2.5, 6])
    ends = law.sample(np.random.default_rng(1), (40_000, 50)).cumsum(axis=1)
    counts = (ends[..., None] <= ages).sum(axis=1)
    assert np.all(np.abs(expected_failures(law, ages) - counts.mean(axis=0)) < 4 * counts.std(axis=0) / 200)
    chances = count_distribution(law, 6)
    assert chances @ np.arange(chances.size) == pytest.approx(expected_failures(law, 6), rel=2e-3)


def test_a_grid_that_cannot_be_fine_enough_refuses():
    with pytest.raises(AccuracyError, match="shorter span"):
        expected_failures(Lognormal(1, 0.001), 3000)


@pytest.mark.parametrize("oldest", [0.02, 3, 50, 500])
def test_the_table_of_the_renewal_function_matches_the_closed_form(oldest):
    ages = oldest * np.linspace(0, 1, 400) ** 3
    exact = ages / 2 - (1 - np.exp(-2 * ages)) / 4  # lives of two exponential stages
    assert interpolated_failures(Gamma(scale=1, shape=2), ages) == pytest.approx(exact, rel=2e-5, abs=2e-5)
