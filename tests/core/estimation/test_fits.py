import numpy as np
import pytest
from scipy import optimize, stats

from core.distributions.laws import DN, Exponential, Gamma, Lognormal, Normal, Weibull
from core.estimation.fits import FAMILIES, fit
from core.estimation.quantile import quantile_mttf
from core.observations.lives import Lives


@pytest.mark.parametrize("factor", [1e-6, 1, 1e6])
def test_few_failures_and_many_survivors(factor):
    lives = Lives.of(factor * np.arange(1, 7), failed=[1, 1, 1, 1, 1, 0], count=[1, 1, 1, 1, 1, 100])
    law = fit(Weibull, lives).law
    assert (law.scale / factor, law.shape) == pytest.approx((71.8322, 1.215545), rel=1e-6)
    assert fit(DN, lives) is None


@pytest.mark.parametrize(
    ("lives", "mtbf"),
    [
        (Lives.of([13760, 13467, 12011, 7798, 7928], failed=[1, 0, 0, 0, 0]), 54964),
        (Lives.of([10, 10, 10]), 10),
    ],
)
def test_failures_all_at_the_greatest_age_have_no_two_parameter_fit(lives, mtbf):
    assert [fit(family, lives) for family in (DN, Weibull, Lognormal)] == [None] * 3
    assert fit(Exponential, lives).law.mean == pytest.approx(mtbf)
    assert quantile_mttf(lives) > 0


def test_without_a_failure_there_is_no_fit():
    assert not any(fit(family, Lives.of([5, 9], failed=False)) for family in FAMILIES)


@pytest.mark.parametrize("nu", [0.03, 0.8, 3])
def test_complete_samples_give_the_closed_forms_also_when_condensed(nu):
    ages = DN(500, nu).sample(np.random.default_rng(1), 50_000)
    dn, lognormal = fit(DN, Lives.of(ages)), fit(Lognormal, Lives.of(ages)).law
    spread = np.sqrt(ages.mean() * np.mean(1 / ages) - 1)
    assert (dn.law.mean, dn.law.nu) == pytest.approx((ages.mean(), spread), rel=1e-5)
    assert (np.log(lognormal.median), lognormal.sigma) == pytest.approx(
        (np.log(ages).mean(), np.log(ages).std()), rel=1e-5
    )
    assert dn.log_likelihood == pytest.approx(
        stats.invgauss(spread**2, scale=ages.mean() / spread**2).logpdf(ages).sum()
    )


def test_a_censored_weibull_fit_agrees_with_scipy(censored):
    lives = censored(Weibull(40, 0.7), 3000)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(lives.age, ~lives.failed), floc=0)
    law = fit(Weibull, lives).law
    assert (law.scale, law.shape) == pytest.approx((scale, shape), rel=1e-4)


@pytest.mark.parametrize("shape", [0.3, 2.5, 400])
def test_a_censored_gamma_fit_agrees_with_scipy(censored, shape):
    lives = censored(Gamma(40, shape), 300)
    data = stats.CensoredData.right_censored(lives.age, ~lives.failed)
    expected, _, scale = stats.gamma.fit(data, shape, floc=0, scale=40)
    law = fit(Gamma, lives).law
    assert (law.scale, law.shape) == pytest.approx((scale, expected), rel=1e-3)


@pytest.mark.parametrize("spread", [0.02, 0.2, 0.7])
def test_a_censored_normal_fit_agrees_with_a_direct_search(censored, spread):
    lives = censored(Normal(40, spread), 300)

    def loss(point):
        centre, deviation = point
        law = stats.norm(centre, deviation)
        seen = law.logpdf(lives.age[lives.failed]).sum() + law.logsf(lives.age[~lives.failed]).sum()
        return lives.age.size * law.logsf(0) - seen

    expected = optimize.minimize(loss, [40, 40 * spread], method="Nelder-Mead").x
    law = fit(Normal, lives).law
    assert (law.centre, law.centre * law.spread) == pytest.approx(expected, rel=1e-3)


def test_lives_that_scatter_more_than_any_normal_law_have_no_normal_fit():
    assert fit(Normal, Lives.of(Weibull(40, 0.6).quantile(np.linspace(0.01, 0.99, 50)))) is None


def test_a_family_without_a_shape_range_is_refused_with_those_that_can_be_fitted():
    class Unbounded(Weibull):
        shape_range = None

    with pytest.raises(ValueError, match=r"Unbounded .* cannot be fitted\. Use one of DN, Weibull, .*Gamma"):
        fit(Unbounded, Lives.of([1, 2, 3]))


def test_intervals_are_those_of_the_normal_theory():
    ages = Lognormal(30, 0.5).sample(np.random.default_rng(2), 400)
    found = fit(Lognormal, Lives.of(ages))
    half = 1.644854 * np.log(ages).std() / 20
    assert np.log(found.intervals(0.9)["median"]) == pytest.approx(
        np.log(ages).mean() + np.array([-half, half]), rel=1e-5
    )
