import numpy as np
import pytest
from scipy import stats

from core.distributions.laws import Weibull
from core.observations.lives import Lives


@pytest.mark.parametrize("size", [50, 20_000])
def test_the_likelihood_allows_for_censoring_and_late_entry_also_when_condensed(size):
    rng, twin = np.random.default_rng(0), stats.weibull_min(1.7, scale=80)
    entry, failed = rng.uniform(0, 30, size), rng.random(size) < 0.6
    age = entry + rng.uniform(1, 100, size)
    expected = np.sum(np.where(failed, twin.logpdf(age), twin.logsf(age)) - twin.logsf(entry))
    assert Lives.of(age, failed, entry).log_likelihood(Weibull(80, 1.7)) == pytest.approx(expected)


@pytest.mark.parametrize("wrong", [{"age": -1}, {"age": np.inf}, {"age": 5, "entry": 6}, {"age": 5, "count": -1}])
def test_impossible_lives_are_refused(wrong):
    with pytest.raises(ValueError, match="Each life needs"):
        Lives.of(**wrong)
