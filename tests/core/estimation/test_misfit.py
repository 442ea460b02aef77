from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special, stats

from benchmarks.accuracy.situations import simulate
from core.distributions.laws import Exponential, Weibull
from core.estimation.misfit import check_law
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.misfit.comparisons import by_age, by_asset, by_date
from core.estimation.misfit.differing_assets import DifferingAssets
from core.estimation.misfit.early_failures import EarlyFailures
from core.estimation.misfit.partial_repairs import PartialRepairs
from core.estimation.misfit.posterior import ParameterPosterior
from core.estimation.misfit.record import Record


def record(age, failed=True, **given):
    age = np.asarray(age, dtype=float)
    every = np.arange(age.size)
    columns = {"asset": every, "fitted": every * 1.0, "entry": 0.0, "count": 1.0, "weight": 1.0, "failed": failed}
    columns |= {"repairs": 0, "worn": 0.0, "worn_known": True} | given
    return Record(age=age, **{name: np.broadcast_to(column, age.shape) for name, column in columns.items()})


def checked(name, seed):
    return check_law(simulate(name, seed).pairs[0][0].estimate)


@pytest.mark.parametrize(
    ("situation", "code", "mean"),
    [
        ("bathtub", "early_failures", 0.2 * 40 + 0.8 * 1200),
        ("minimal", "repairs_do_not_renew", 1000),
        ("fix", "life_changed", 1600),
        ("frailty_exp", "assets_differ", 60 / (55 / 1000 + 5 / 125)),
    ],
)
def test_the_right_rival_wins_and_finds_a_new_parts_mean_life(situation, code, mean):
    checks = [checked(situation, seed) for seed in range(5)]
    assert [check.findings[0].code for check in checks] == [code] * 5
    low, high = np.transpose([np.quantile(check.winner.draws.mean, [0.05, 0.95]) for check in checks])
    assert np.sum((low < mean) & (mean < high)) >= 4
    assert np.median(high / low) < (5 if situation == "fix" else 2)


def test_few_failures_after_a_fix_leave_the_new_life_in_doubt():
    low, high = np.quantile(checked("fix", 0).winner.draws.mean, [0.05, 0.95])
    assert high / low > 1.5


def test_a_true_law_is_seldom_flagged():
    names = ("dn_many", "weibull_many", "lognormal_many", "exponential_many")
    assert sum(bool(checked(name, seed).findings) for name in names for seed in range(5)) <= 2


def test_a_record_with_few_failures_is_not_tested():
    assert checked("exponential_few", 0).comparisons == {}


def test_expected_failures_by_age_are_the_time_at_risk_in_each_band():
    # The bands meet at 5.5. Before it lie 15 + 5 × 5.5 − 2 of the time at risk, and after it 12.5.
    found = by_age(record(np.arange(1, 11), entry=[0] * 9 + [2]), Exponential(1))
    assert (found.starts.tolist(), found.observed.tolist()) == ([0, 5.5], [5, 5])
    assert found.expected == pytest.approx(np.array([40.5, 12.5]) * 10 / 53)
    assert found.chance == pytest.approx(stats.power_divergence([5, 5], found.expected, lambda_=0).pvalue)


def test_a_slight_change_in_a_large_log_is_significant_but_small():
    lives = record(np.random.default_rng(0).exponential(np.repeat([1, 1.08], 50_000)))
    found = by_date(lives, lives.age * lives.failures / lives.age.sum())
    assert found.chance < 1e-9
    assert 1.02 < found.size < 1.08


def test_the_size_by_asset_is_the_scatter_of_their_rates():
    rng = np.random.default_rng(0)
    failures = rng.poisson(10 * rng.gamma(4, 1 / 4, 2000))
    lives = record(np.ones(failures.sum()), asset=np.repeat(np.arange(2000), failures))
    assert by_asset(lives, failures.mean() / failures[lives.asset]).size == pytest.approx(1.5, abs=0.04)


def test_the_integral_and_the_draws_match_a_known_posterior():
    posterior = ParameterPosterior.climbed(lambda points: 6 * points[:, 0] - np.exp(points[:, 0]), np.array([[-3.0]]))
    assert posterior.log_integral == pytest.approx(special.gammaln(6), abs=0.03)
    shares = [0.05, 0.5, 0.95]
    assert np.quantile(np.exp(posterior.draw(400)), shares) == pytest.approx(stats.gamma(6).ppf(shares), rel=0.1)


def log_terms(lives, law, shift=0):
    end = lives.age + shift
    return np.where(lives.failed, law.logpdf(end), law.logsf(end)) - law.logsf(lives.entry + shift)


def weibull(draws, part=0):
    return stats.weibull_min(draws.shape[0, part], scale=draws.scale[0, part])


def of_mixture(rival, point):
    lives, draws = rival.record, rival.laws_at(point)
    parts = [(draws.share[0, part], weibull(draws, part)) for part in (0, 1)]
    seen = sum(share * np.where(lives.failed, law.pdf(lives.age), law.sf(lives.age)) for share, law in parts)
    return np.log(seen / sum(share * law.sf(lives.entry) for share, law in parts)).sum()


def of_repairs(rival, point):
    draws = rival.laws_at(point)
    return log_terms(rival.record, weibull(draws), draws.depth[0] * rival.record.worn).sum()


def of_change(rival, point):
    old, new = (log_terms(rival.record, weibull(rival.laws_at(part))) for part in (point[:, :2], point))
    return special.logsumexp([old[:row].sum() + new[row:].sum() for row in range(8, 17)]) - np.log(9)


def of_assets(rival, point):
    lives, (level, shape, variance) = rival.record, np.exp(point[0])
    scale, factor = rival.typical_age * level ** (-1 / shape), stats.gamma(1 / variance, scale=variance)

    def of_asset(rows):
        z = np.linspace(1e-4, 12, 2000)[:, None]
        terms = log_terms(lives[rows], stats.weibull_min(shape, scale=scale * z ** (-1 / shape)))
        return np.log(integrate.trapezoid(np.exp(terms.sum(axis=1)) * factor.pdf(z[:, 0]), z[:, 0]))

    return sum(of_asset(lives.asset == asset) for asset in range(4))


@pytest.mark.parametrize(
    ("kind", "point", "slow"),
    [
        (EarlyFailures, [-0.4, 0.9, -2, -0.2, -1], of_mixture),
        (PartialRepairs, [-0.4, 0.3, 0.5], of_repairs),
        (ChangedLife, [-0.4, 0.5, -1, 0.2], of_change),
        (DifferingAssets, [-0.4, 0.5, -1], of_assets),
    ],
)
def test_each_rivals_likelihood_matches_a_slow_calculation(kind, point, slow):
    rng = np.random.default_rng(1)
    age = 100 * rng.weibull(1.5, 24)
    more = {"entry": age * rng.choice([0, 0.3], 24), "asset": np.arange(24) % 4, "worn": rng.uniform(0, 200, 24)}
    lives, point = record(age, rng.random(24) < 0.7, **more), np.array([point])
    rival = kind(lives, 0)
    # The rivals leave out the 1/age of each failure's density, which all models share.
    shared = np.log(lives.age[lives.failed]).sum()
    assert rival.log_likelihood(point)[0] - shared == pytest.approx(slow(rival, point), abs=1e-3)


@pytest.mark.parametrize("assets", [5, 100_000])
def test_a_sample_of_a_large_record_is_small_and_keeps_its_failure_rate(assets):
    rng = np.random.default_rng(0)
    life, watched = Weibull(30, 2).sample(rng, 100_000), rng.uniform(1, 2, 100_000)
    lives = record(np.minimum(life, watched), life < watched, asset=np.arange(100_000) % assets)
    lives = replace(lives, count=np.where(np.arange(100_000) == np.argmax(~lives.failed), 50_000.0, 1))
    sample = lives.sampled()
    assert sample.age.size < 1200
    assert sample.lives.exposure / sample.failures == pytest.approx(lives.lives.exposure / lives.failures, rel=0.03)
