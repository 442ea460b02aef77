import numpy as np
import pytest
from scipy import stats

from core.distributions.counts import Count, Forecast


@pytest.mark.parametrize("twin", [stats.poisson(9.9), stats.binom(12, 0.7), stats.nbinom(2.5, 0.01)])
def test_a_scenario_is_the_law_with_its_moments(twin):
    count = Count.of(twin.mean(), twin.var())
    assert count.cdf(np.arange(-1, 40)) == pytest.approx(twin.cdf(np.arange(-1, 40)), abs=1e-6)
    assert [count.quantile(p) for p in (0.05, 0.5, 0.95)] == list(twin.ppf([0.05, 0.5, 0.95]))


@pytest.mark.parametrize(("mean", "band"), [(0, (0, 0)), (0.01, (0, 1)), (5, (2, 9))])
def test_a_band_holds_its_estimate(mean, band):
    forecast = Forecast(mean, Count.of(mean), 0.9)
    assert (forecast.low, forecast.high) == band
