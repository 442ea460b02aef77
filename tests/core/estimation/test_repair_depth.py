import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.speed.repair_depth import simulate
from core.distributions.laws import Weibull
from core.estimation.repair_depth import estimate_depth, runs_of
from dashboard.analysis.fleet import analyze
from data.merging import load
from data.reading import SourceFile


def log_likelihood(runs, depth, scale, shape):
    repaired, until, failed = runs
    law, start = stats.weibull_min(shape, scale=scale), depth * repaired
    end = start + until - repaired
    return np.sum(np.where(failed, law.logpdf(end), law.logsf(end)) - law.logsf(start))


def most_likely(function, start):
    return optimize.minimize(lambda p: -function(*np.exp(p)), np.log(start), method="Nelder-Mead")


@pytest.mark.parametrize(("depth", "shape"), [(0, 2.5), (0.1, 3), (0.4, 3), (0.02, 0.5)])
def test_the_depth_of_simulated_fleets_is_recovered(depth, shape):
    fleets = [simulate(Weibull(100, shape), depth, 100, 500, seed)[1:] for seed in range(40)]
    estimates = [estimate_depth(*runs) for runs in fleets]
    assert np.median([each.depth for each in estimates]) == pytest.approx(depth, rel=0.15, abs=0.002)
    assert np.median([each.law.shape for each in estimates]) == pytest.approx(shape, rel=0.03)
    assert np.mean([each.low <= depth <= each.high for each in estimates]) >= 0.8
    assert np.mean([each.is_telling for each in estimates]) > 0.9


def test_trucks_agree_with_a_direct_search(fleets):
    truck, age, failed = np.loadtxt(fleets / "textbook/trucks.txt", skiprows=1).T
    runs = np.where(np.diff(truck, prepend=0), 0, np.roll(age, 1)), age, failed == 1
    estimate = estimate_depth(*runs)
    direct = most_likely(lambda *p: log_likelihood(runs, *p), [0.1, 5, 1.5])
    assert (estimate.depth, estimate.law.scale, estimate.law.shape) == pytest.approx(np.exp(direct.x), 0.01)
    assert estimate.log_likelihood == pytest.approx(-direct.fun, abs=1e-3)
    at_high = most_likely(lambda *p: log_likelihood(runs, estimate.high, *p), [5, 1.5])
    assert at_high.fun - direct.fun == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=0.01)
    assert estimate.low == 0


def test_at_a_constant_rate_the_data_cannot_tell():
    estimates = [estimate_depth(*simulate(Weibull(100, 1), 0, 50, 500, seed)[1:]) for seed in range(40)]
    assert np.mean([each.is_telling for each in estimates]) <= 0.1


def test_few_repeats_or_clockwork_failures_give_no_estimate():
    assert estimate_depth([0, 5, 0], [5, 9, 7], [True, True, False]) is None
    assert estimate_depth(np.arange(30), np.arange(30) + 1, np.ones(30)) is None


def test_the_unit_changes_only_the_scale():
    _, repaired, until, failed = simulate(Weibull(100, 3), 0.3, 30, 400)
    small, large = (estimate_depth(repaired * k, until * k, failed) for k in (1e-6, 1e6))
    assert (small.depth, small.law.scale * 1e12) == pytest.approx((large.depth, large.law.scale), rel=1e-3)


def test_runs_count_from_when_the_position_was_last_renewed():
    log = b"asset,hours,event\nA,10,failure\nA,25,failure\nA,30,scheduled\nA,34,failure\nA,40,end\nB,7,end\n"
    (component,) = analyze(load([SourceFile("log.csv", log)])).components.values()
    runs = sorted(zip(*runs_of(component.history), strict=True))
    assert runs == [
        (0, 4, True),
        (0, 7, False),
        (0, 10, True),
        (4, 10, False),
        (10, 25, True),
        (25, 30, False),
    ]
