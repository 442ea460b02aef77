import numpy as np
import pandas as pd
import pytest

from core.distributions.laws import DN, Lognormal, Weibull
from core.distributions.unknown_age import log_density, log_survival
from core.estimation.survival import mean_cumulative
from core.forecasting.renewal_forecast import ForecastPeriod, Horizon
from dashboard.analysis.fleet import analyze
from data.samples.simulation import calendar_fleet, renewing_fleet


def simulated_from(law, age, run, rng, size=60_000):
    """The failures within `run` of a part that has reached `age`, the slow and obvious way."""
    first = law.quantile(rng.uniform(law.cdf(age), 1, size)) - age
    ends = first[:, None] + np.cumsum(np.column_stack([np.zeros(size), law.sample(rng, (size, 30))]), axis=1)
    return np.sum(ends <= run, axis=1)


@pytest.mark.parametrize("law", [DN(100, 0.8), DN(100, 0.05), Weibull(100, 0.5), Weibull(100, 3), Lognormal(60, 1.5)])
@pytest.mark.parametrize("run", [20, 330])
def test_the_count_ahead_matches_simulation(analysis_of, law, run):
    history = analysis_of(log="asset,hours,event;a,5,failure;a,95,end").components["Whole asset"].history
    counts = simulated_from(law, 90, run, np.random.default_rng(0))
    mean, variance = ForecastPeriod.over(history, Horizon(run, in_days=False)).moments(law)
    assert mean == pytest.approx(counts.mean(), rel=0.01, abs=0.005)
    assert variance == pytest.approx(counts.var(), rel=0.04, abs=0.005)


def test_a_large_fleet_is_forecast_as_its_parts_are():
    law = Weibull(400, 3)
    history = analyze(renewing_fleet(0, {"Pump": law}, np.linspace(0, 900, 3000), 1000)).components["Pump"].history
    ages = history.running.exit
    outlook = ForecastPeriod(history, np.linspace(10, 90, ages.size), 50, replaced=False)
    assert outlook.expected(law) == pytest.approx(np.sum(1 - law.sf(ages + outlook.run) / law.sf(ages)), rel=0.002)


@pytest.mark.parametrize("entry", [30, 170, np.inf])
def test_the_part_found_in_place_lasts_as_in_simulation(entry):
    law, began = Weibull(100, 2.5), min(entry, 1500)
    ends = law.sample(np.random.default_rng(0), (40_000, 30)).cumsum(axis=1)
    left = np.where(ends > began, ends - began, np.inf).min(axis=1)
    watched, entries = np.array([20.0, 60, 110]), np.full(3, entry)
    assert np.exp(log_survival(law, entries, watched)) == pytest.approx(
        (left[:, None] > watched).mean(axis=0), abs=0.008
    )
    slope = np.exp(log_survival(law, entries, watched - 0.5)) - np.exp(log_survival(law, entries, watched + 0.5))
    assert np.exp(log_density(law, entries, watched)) == pytest.approx(slope, rel=1e-3)


def test_the_mean_cumulative_band_is_the_standard_error_when_all_are_watched_alike():
    counts = np.array([0, 1, 1, 2, 6])
    asset = np.repeat(np.arange(5), counts)
    failures = pd.DataFrame({"asset": asset, "component": "Seat", "day": np.arange(asset.size) + 1.0})
    steps = mean_cumulative(analyze(calendar_fleet(failures, np.zeros(5))).components["Seat"].history)
    assert steps.values[-1] == pytest.approx(counts.mean())
    assert np.log(steps.high[-1] / steps.values[-1]) == pytest.approx(1.644854 * counts.std() / 5**0.5 / counts.mean())
