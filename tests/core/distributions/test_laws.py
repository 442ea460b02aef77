import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import DN, Exponential, Gamma, Lognormal, Normal, Weibull

TWINS = [
    (DN(7, 0.8), stats.invgauss(0.64, scale=7 / 0.64)),
    (Weibull(7, 0.6), stats.weibull_min(0.6, scale=7)),
    (Weibull(7, 3), stats.weibull_min(3, scale=7)),
    (Lognormal(7, 1.2), stats.lognorm(1.2, scale=7)),
    (Exponential(7), stats.expon(scale=7)),
    (Normal(7, 0.6), stats.truncnorm(-1 / 0.6, np.inf, loc=7, scale=4.2)),
    (Gamma(3, 2.5), stats.gamma(2.5, scale=3)),
]


def test_dn_holds_in_both_tails(reference):
    for row in reference["dn_law"]:
        law, age = DN(1, row["nu"]), row["t_over_mu"]
        for name in ("log_cdf", "log_sf", "log_hazard"):
            assert getattr(law, name)(age) == pytest.approx(row[name], rel=1e-10, abs=1e-300)


@pytest.mark.parametrize("nu", [0.03, 0.3, 0.8, 3, 10])
def test_dn_quantile_inverts_the_distribution(nu):
    shares = np.array([1e-200, 1e-12, 0.02, 0.5, 0.9, 1 - 1e-9])
    ages = DN(5, nu).quantile(shares)
    assert DN(5, nu).log_cdf(ages) == pytest.approx(np.log(shares), rel=1e-8)


@pytest.mark.parametrize(("law", "twin"), TWINS)
def test_each_law_agrees_with_scipy(law, twin):
    ages = np.array([0.5, 3, 7, 15])
    assert law.cdf(ages) == pytest.approx(twin.cdf(ages))
    assert law.hazard(ages) == pytest.approx(twin.pdf(ages) / twin.sf(ages))
    assert law.quantile([0, 0.1, 0.9, 1]) == pytest.approx(twin.ppf([0, 0.1, 0.9, 1]))
    assert (law.mean, law.nu) == pytest.approx((twin.mean(), twin.std() / twin.mean()))
    assert law.limited_mean(5) == pytest.approx(integrate.quad(twin.sf, 0, 5)[0])
    assert law.scaled(3).cdf(3 * ages) == pytest.approx(twin.cdf(ages))
    assert law.sf(0) == pytest.approx(1)


@pytest.mark.parametrize("nu", [0, -1, np.nan, np.inf])
def test_impossible_parameters_are_refused(nu):
    with pytest.raises(ValueError, match="positive and finite"):
        DN(1, nu)


@pytest.mark.parametrize("family", [DN, Weibull, Lognormal, Gamma, Normal])
@pytest.mark.parametrize("nu", [0.03, 0.5, 0.75, 1, 5])
def test_a_law_can_be_chosen_by_its_mean_and_scatter(family, nu):
    if family is Normal and nu > 0.75:
        with pytest.raises(ValueError, match="cannot scatter"):
            family.with_moments(40, nu)
    else:
        law = family.with_moments(40, nu)
        assert (law.mean, law.nu) == pytest.approx((40, nu))


def test_gamma_holds_where_its_survival_underflows():
    ages = np.array([1, 600, 700, 1e5])
    assert Gamma(1, 3).log_sf(ages) == pytest.approx(np.log1p(ages + ages**2 / 2) - ages, rel=1e-12)
