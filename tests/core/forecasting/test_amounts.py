"""Compound sums, the amount of one job, and amounts that are probably mistyped."""

import numpy as np
import pytest

from core.forecasting.amounts import JobAmounts, LoggedJobs, compound_sum, isolated_amounts, job_amounts, work_rates
from core.forecasting.amounts.drift import PriceIndex


def amounts_of(amounts, years_ago=0.0):
    ones = np.ones(amounts.size)
    jobs = LoggedJobs(np.zeros(amounts.size, dtype=int), amounts, ones, years_ago * ones)
    return job_amounts(jobs, np.zeros(1, dtype=int), np.full(1, np.nan))


@pytest.mark.parametrize("jobs", [0.5, 5, 200])
def test_the_band_holds_nine_in_ten_simulated_totals(jobs):
    rng = np.random.default_rng(0)
    counts = rng.negative_binomial(10, 10 / (10 + jobs), 20_000)
    totals = rng.gamma(2.0 * counts, 250.0)  # each job is gamma, with mean 500
    one = JobAmounts(np.array([500.0]), np.array([2 * 250.0**2]), np.zeros(1), PriceIndex(np.zeros(1)))
    band = compound_sum(one, (np.array([jobs]), np.array([jobs + jobs**2 / 10])), (0, 1), 0, 0.9)
    assert band.expected == 500 * jobs
    assert np.mean(totals > band.high) == pytest.approx(0.05, abs=0.01)
    assert np.mean(totals < band.low) == pytest.approx(0.05 * (jobs > 1), abs=0.025)  # a gamma law is lighter there


def test_a_slipped_decimal_point_is_isolated_and_a_real_heavy_tail_seldom_is():
    rng, work = np.random.default_rng(0), np.zeros(150, dtype=int)
    usual = rng.lognormal(6, 0.6, 150)
    assert np.flatnonzero(isolated_amounts(usual * np.where(np.arange(150) == 7, 100, 1), work)).tolist() == [7]
    heavy = 1 + rng.pareto(1.2, (300, 150))
    assert np.mean([isolated_amounts(sample, work).any() for sample in heavy]) < 0.05


def test_a_heavy_tail_widens_the_band():
    rng, jobs = np.random.default_rng(1), (np.array([100.0]), np.array([100.0]))
    light, heavy = (compound_sum(amounts_of(rng.lognormal(6, s, 2000)), jobs, (0, 1), 0, 0.9) for s in (0.3, 1.5))
    assert heavy.high / heavy.expected - 1 > 2 * (light.high / light.expected - 1)


@pytest.mark.parametrize("rise", [0.0, 0.05, 0.25])
def test_next_years_amount_follows_the_trend_in_prices(rise):
    rng = np.random.default_rng(2)
    ago = rng.uniform(0, 5, 3000)
    found = amounts_of(rng.gamma(4, 100, ago.size) * np.exp(-rise * ago), ago)
    assert found.mean[0] * found.index.ahead(0, 1)[0] == pytest.approx(400 * np.exp(rise / 2), rel=0.04)


def test_the_rate_of_frequent_work_follows_a_new_level():
    (rate,) = work_rates(np.array([[1000, 500, 500]]), np.full(3, 100.0)).rate
    assert rate == pytest.approx(10, rel=0.03)
