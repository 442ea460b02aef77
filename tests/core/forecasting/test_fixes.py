import numpy as np
import pytest
from scipy import stats

from core.distributions.counts import negative_binomial_log_pmf
from core.forecasting.fixes import FixVerdict, RatePrior, WithoutFix

WEEKS = 156


def without_fix(*last_weeks, usual=2, prior=None):
    failures = np.append(np.full(WEEKS - len(last_weeks), usual), last_weeks)
    return WithoutFix.of(failures, np.full(WEEKS, 7.0), prior)


def verdict(without, failures, weeks):
    return without.judge(failures, 7 * weeks, 7 * weeks, 1)[0]


def test_the_negative_binomial_is_scipys():
    assert negative_binomial_log_pmf([0, 3, 40], 6, 2.5) == pytest.approx(
        stats.nbinom.logpmf([0, 3, 40], 2.5, 2.5 / 8.5)
    )


def test_the_fall_after_a_small_peak_is_expected_and_not_credited():
    without = without_fix(*[3, 4] * 4)
    assert 7 * without.rate < 2.3
    assert verdict(without, 2 * 20, 20) is FixVerdict.PEAK_OVER


def test_a_large_rise_is_expected_to_last():
    without = without_fix(*[8] * 8)
    assert 7 * without.rate == pytest.approx(8, rel=0.1)
    assert verdict(without, 2 * 6, 6) is FixVerdict.WORKED
    assert verdict(without, 8 * 6, 6) is FixVerdict.NO_EFFECT


def test_a_peak_that_comes_every_year_is_expected_to_pass():
    every_winter = np.tile(np.repeat([1, 8], [39, 13]), 3)
    assert verdict(WithoutFix.of(every_winter, np.full(WEEKS, 7.0)), 13, 13) is not FixVerdict.WORKED


def test_the_announced_wait_settles_it_either_way():
    without = without_fix()
    early, days = without.judge(0, 7, 7, 1)
    assert early is FixVerdict.TOO_EARLY
    weeks = days // 7
    assert verdict(without, 0.75 * weeks, weeks + 1) is FixVerdict.WORKED
    assert verdict(without, 2 * weeks + 2, weeks + 1) is FixVerdict.NO_EFFECT


def test_rare_failures_cannot_be_judged():
    assert without_fix(1, 1, usual=0) is None
    assert verdict(WithoutFix.of((np.arange(WEEKS) % 40 == 0) * 1, np.full(WEEKS, 7.0)), 0, 10) is FixVerdict.UNCLEAR


def test_the_worst_of_many_equal_assets_is_expected_to_be_ordinary():
    failures = np.random.default_rng(0).poisson(10, 500)
    prior = RatePrior.from_peers(failures, np.full(500, 7.0 * WEEKS))
    worst = without_fix(usual=failures.max() / WEEKS, prior=prior)
    assert failures.max() >= 20
    assert worst.rate * 7 * WEEKS == pytest.approx(10, rel=0.2)
