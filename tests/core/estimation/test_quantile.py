import numpy as np
import pytest
from scipy import stats

from core.distributions.laws import DN
from core.estimation import quantile
from core.estimation.quantile import quantile_estimate, quantile_mttf
from core.estimation.quantile_accuracy import failures_needed, interval_width, quantile_accuracy
from core.observations.lives import Lives

RECEIVERS = Lives.of([2010, 2580, 3000, 3000], failed=[1, 1, 1, 0], count=[1, 1, 1, 47])


def test_receivers_match_the_reference(reference):
    figures, estimate = reference["navigation_receivers"], quantile_estimate(RECEIVERS)
    assert estimate.mttf == pytest.approx(figures["mttf"], rel=1e-9)
    assert [estimate.low, estimate.high] == pytest.approx(figures["interval_90_nu_known"], rel=0.005)


def test_plotting_positions_take_ties_one_at_a_time_and_stop_short_of_one():
    assert Lives.of([5, 5, 9, 9]).plotting_positions()[1] == pytest.approx([1 / 4, 2 / 4, 3 / 4, 7 / 8])


def test_a_life_is_at_risk_only_after_its_entry():
    lives = Lives.of([4, 6, 9, 9], failed=[1, 1, 0, 0], entry=[0, 0, 4, 0])
    assert lives.plotting_positions()[1] == pytest.approx([1 / 3, 1 - 2 / 3 * 2 / 3])


def test_the_estimate_is_the_mean_of_age_over_quantile():
    unit = stats.invgauss(0.5**2, scale=1 / 0.5**2)
    expected = np.mean([10 / unit.ppf(1 / 5), 30 / unit.ppf(1 - 4 / 5 * 2 / 3)])
    assert quantile_mttf(Lives.of([10, 20, 30, 40, 50], failed=[1, 0, 1, 0, 0]), 0.5) == pytest.approx(expected)


def test_the_closed_form_interval_agrees_with_the_simulated_one(monkeypatch):
    ages = DN(100, 0.8).sample(np.random.default_rng(0), 600)
    lives = Lives.of(np.minimum(ages, 40), ages < 40)
    monkeypatch.setattr(quantile, "_MOST_SIMULATED", 10**6)
    simulated = quantile_estimate(lives)
    monkeypatch.setattr(quantile, "_MOST_SIMULATED", 0)
    closed = quantile_estimate(lives)
    assert (closed.low, closed.high) == pytest.approx((simulated.low, simulated.high), rel=0.01)


def test_the_bias_table_matches_the_reference(reference):
    for row in reference["quantile_bias_percent_nu_0.8"]:
        assert 100 * quantile_accuracy(row["units"], row["failures"], 0.8).bias == pytest.approx(row["bias"], abs=0.03)


def test_the_scatter_of_the_receivers_matches_the_reference(reference):
    figures, study = reference["navigation_receivers"], quantile_accuracy(50, 3, 0.8)
    assert 100 * study.scatter == pytest.approx(figures["spread_percent"], abs=0.15)
    assert study.within_5_percent == pytest.approx(figures["share_within_5_percent"], abs=0.01)


def test_failures_needed_is_the_first_count_that_is_narrow_enough():
    needed = failures_needed(50, 0.8, 0.9, 0.45)
    assert interval_width(50, needed, 0.8, 0.9) <= 0.45 < interval_width(50, needed - 1, 0.8, 0.9)
    assert failures_needed(5, 0.8, 0.9, 0.1) is None


@pytest.mark.parametrize("age", [-1, np.nan, np.inf])
def test_an_impossible_age_is_refused(age):
    with pytest.raises(ValueError, match="finite age"):
        Lives.of([5, age])


def test_with_many_failures_the_mean_life_still_follows_the_formula():
    ages = np.sort(np.random.default_rng(0).wald(1000, 1000 / 0.8**2, 3000))
    lives = Lives.of(np.append(ages, ages[-1]), failed=np.arange(3001) < 3000)
    unit_ages = stats.invgauss(0.8**2, scale=1 / 0.8**2).ppf(np.arange(1, 3001) / 3001)
    assert quantile_estimate(lives, 0.8).mttf == pytest.approx(np.mean(ages / unit_ages), rel=1e-6)
