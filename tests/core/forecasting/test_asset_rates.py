import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import Weibull
from core.distributions.renewal import expected_failures
from core.estimation.survival import Steps
from core.forecasting.asset_rates import AssetPeriods, fit_assets
from core.forecasting.asset_rates.frailty import Frailty
from core.forecasting.asset_rates.renewal_shape import RenewedPosition

EDGES = np.arange(21) * 91.0


def simulate(z, shape=1.0, life=200.0, oldest_at_start=2000, level=1.0, aged=True, clump=1, seed=0):
    """A record in which an asset has z × level × (age / life)^shape failures by an age. z may vary by period."""
    rng, ones = np.random.default_rng(seed), np.ones(np.shape(z)[-1])
    ages = EDGES[:, None] + rng.uniform(0, oldest_at_start, ones.size)
    means = z * np.reshape(level, (-1, 1)) * np.diff((ages / life) ** shape, axis=0)
    return AssetPeriods(EDGES, ages, clump * rng.poisson(means / clump).astype(float), (ones * aged) > 0, ones, ones)


def gamma(shape, size):
    return np.random.default_rng(1).gamma(shape, 1 / shape, size)


@pytest.mark.parametrize(("shape", "life"), [(0.6, 20), (2.5, 1000)])
def test_a_power_law_is_found_among_unlike_assets(shape, life):
    curve = fit_assets(simulate(gamma(3, 300), shape, life)).rates.curve
    assert curve.kind == "power"
    assert abs(curve.shape - shape) < 3 * curve.exponent_variance**0.5 < shape / 4
    assert curve.rate(3000) == pytest.approx(shape / life * (3000 / life) ** (shape - 1), rel=0.15)


def test_a_rise_with_the_date_is_not_taken_for_age():
    curve = fit_assets(simulate(np.ones(300), level=np.linspace(1, 3, 20))).rates.curve
    assert (curve.kind, curve.confounded) == ("constant", False)
    assert curve.rate(1000) == pytest.approx(3 / 200, rel=0.12)


def test_assets_of_one_age_leave_the_curve_less_sure():
    mixed, batch = (fit_assets(simulate(np.ones(100), 2, 600, spread)).rates.curve for spread in (2000, 0))
    assert (mixed.confounded, batch.confounded) == (False, True)
    assert batch.exponent_variance > mixed.exponent_variance


def test_the_frailty_and_each_assets_rate_are_recovered():
    z = gamma(2, 500)
    rates = fit_assets(simulate(z)).rates
    assert rates.frailty.shape == pytest.approx(2, rel=0.2)
    assert rates.frailty.memory > 2 * EDGES[-1]
    # With e failures expected, the best possible squared correlation is e / (e + k).
    assert np.corrcoef(z, rates.relative_rate)[0, 1] ** 2 == pytest.approx(9.1 / 11.1, abs=0.04)


def test_old_evidence_fades_where_assets_change():
    z = np.repeat(gamma(2, (5, 300)), 4, axis=0)  # drawn anew each year
    rates = fit_assets(simulate(z, life=50)).rates
    assert rates.frailty.memory < 365
    assert np.corrcoef(z[-1], rates.relative_rate)[0, 1] > 0.75


def test_clumps_of_failures_do_not_make_like_assets_differ():
    rates = fit_assets(simulate(np.ones(300), life=50, clump=3)).rates
    assert rates.frailty.dispersion > 2.5
    assert rates.relative_rate.std() < 0.1


def test_a_lone_bad_asset_keeps_its_rate():
    rates = fit_assets(simulate(np.append(3, np.ones(99)), life=50)).rates
    assert rates.relative_rate[0] == pytest.approx(3, rel=0.2)
    assert rates.relative_rate[1:].std() < 0.1


def test_the_posterior_of_z_matches_integration():
    frailty, evidence = Frailty(20, 365, 1), np.array([[1.2], [14], [5]])

    def moment(power):
        def density(z):
            prior = 0.98 * stats.gamma.pdf(z, 20, scale=1.2 / 20) + 0.02 * stats.expon.pdf(z, scale=1.2)
            return z**power * prior * stats.poisson.pmf(14, 5 * z)

        return integrate.fixed_quad(density, 0, 15, n=300)[0]

    mean, variance = frailty.posterior(*evidence, frailty.chance_unusual(*evidence))
    assert mean == pytest.approx(moment(1) / moment(0))
    assert variance == pytest.approx(moment(2) * moment(0) / moment(1) ** 2 - 1)


def test_only_an_attribute_that_matters_sets_the_prior():
    depot, paint = np.arange(300) % 2, np.arange(300) % 7
    record = simulate(1.0 + 2 * depot, life=2000)
    model = fit_assets(record, attributes={"Paint": paint, "Depot": depot})
    assert model.attributes == ("Depot",)
    assert model.rates.prior_mean[:2] == pytest.approx([0.5, 1.5], rel=0.15)


def test_an_attribute_that_only_failed_assets_have_is_no_evidence():
    record = simulate(np.ones(300), life=2000)
    cause = np.where(record.failures.any(axis=0), np.arange(300) % 3, -1)
    assert fit_assets(record, attributes={"Cause": cause}).attributes == ()


def test_unknown_ages_give_a_constant_rate():
    rates = fit_assets(simulate(np.ones(100), aged=False)).rates
    assert (rates.curve.kind, np.isnan(rates.age).all()) == ("constant", True)
    assert rates.expected([400]).mean() == pytest.approx(2, rel=0.1)
    assert np.isfinite([rates.variance([400]), rates.rate_ahead([400]), rates.rate_log_variance([400])]).all()


def test_the_counts_ahead_have_the_stated_mean_and_variance():
    z = gamma(3, 1000)
    rates = fit_assets(simulate(z, 2, 600)).rates
    actual = np.random.default_rng(2).poisson(z * ((rates.age + 730) ** 2 - rates.age**2) / 600**2)
    mean, variance = (moment[:, 0] for moment in rates.moments([730]))
    assert mean.sum() == pytest.approx(actual.sum(), rel=0.05)
    assert 0.7 < np.mean((actual - mean) ** 2 / variance) < 1.1


def test_failures_ahead_never_fall_and_grow_less_sure_beyond_the_oldest_asset():
    burst = np.append(np.ones(19), 4)
    rates = fit_assets(simulate(gamma(1, (20, 50)), life=50, level=burst)).rates
    assert (np.diff(rates.expected(np.append(0, np.geomspace(0.1, 1e6, 300)))) > 0).all()
    assert (np.diff(rates.curve.log_variance(rates.curve.oldest * np.array([1, 2, 4]))) > 0.1).all()


def test_a_position_without_changes_follows_the_renewal_function():
    law, ages = Weibull(1000, 3), np.array([300, 900, 1500, 5000, 80_000])
    assert RenewedPosition(law).failures(ages, 1000) == pytest.approx(expected_failures(law, ages), rel=0.005)


def test_a_schedule_gives_the_failure_rate_of_age_replacement():
    law, never = stats.weibull_min(3, scale=1000), np.zeros(1)
    position = RenewedPosition(Weibull(1000, 3), Steps(np.array([600.0]), never, never, never))
    rate = np.diff(position.failures(np.array([12_000, 30_000]), 1000))[0] / 18_000
    assert rate == pytest.approx(law.cdf(600) / integrate.quad(law.sf, 0, 600)[0], rel=0.05)
