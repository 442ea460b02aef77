import numpy as np
import pytest
from scipy import stats

from core.estimation.observed_rate import observed_rate
from data.histories import Scope


def histories(analysis):
    return [component.history for component in analysis.components.values()]


def test_the_hazard_is_failures_over_exposure_with_the_exact_poisson_interval(analysis_of):
    lives = histories(analysis_of(log="hours,event,count;50,failure,1;150,failure,2;250,failure,3;300,running,4"))
    seen = observed_rate(lives, [1], "part", 0.9)
    failures, exposure = np.array([1, 2, 3]), np.array([950, 800, 550])
    assert seen.ages == pytest.approx([50, 150, 250])
    assert seen.rate == pytest.approx(failures / exposure)
    assert seen.low == pytest.approx(stats.chi2.ppf(0.05, 2 * failures) / 2 / exposure)
    assert seen.high == pytest.approx(stats.chi2.ppf(0.95, 2 * failures + 2) / 2 / exposure)
    assert observed_rate(lives, [1], "asset", 0.9) is None


def test_the_flow_of_an_asset_adds_its_components_by_the_asset_s_age(analysis_of):
    log = "asset,component,hours;A,Pump,50;A,Pump,250;B,Fan,260;B,Fan,300"
    seen = observed_rate(histories(analysis_of(Scope(fleet_size=2), log=log)), [1, 1], "asset", 0.9)
    assert seen.rate == pytest.approx(np.array([1, 0, 3]) / 200)
