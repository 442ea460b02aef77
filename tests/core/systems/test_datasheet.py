import pytest
from scipy import integrate, stats

from core.systems.datasheet import FIT, Element, mttf_from_rate


def test_mttf_from_a_rate_matches_the_reference(reference):
    for row in reference["mttf_from_rate_nu_1"]:
        assert mttf_from_rate(row["fit"] * FIT, row["test_hours"], 1) == pytest.approx(row["mttf"], rel=1e-9)


@pytest.mark.parametrize("nu", [0.06, 0.5, 3])
@pytest.mark.parametrize("rate", [1e-12, 1e-6, 1e-3])
def test_the_law_has_the_datasheet_rate_at_the_end_of_the_test(rate, nu):
    twin = stats.invgauss(nu**2, scale=mttf_from_rate(rate, 2000, nu) / nu**2)
    assert twin.pdf(2000) / twin.sf(2000) == pytest.approx(rate, rel=1e-6)


@pytest.mark.parametrize(("fit", "test_hours", "published"), [(1000, 1e4, 10), (0.1, 5e4, 1e4)])
def test_the_element_error_has_the_published_order(fit, test_hours, published):
    assert 0.5 < Element.from_datasheet(fit * FIT, test_hours, 1).ratio / published < 2


def test_lambda_overstates_small_systems_and_understates_large_ones():
    element = Element.from_datasheet(1000 * FIT, 1e4, 1)
    twin = stats.invgauss(1, scale=117548.379)

    def exact(n):
        return integrate.quad(lambda t: twin.sf(t) ** n, 0, 1e5)[0]

    n = element.crossover
    assert 1e6 / (n - 1) > exact(n - 1)
    assert 1e6 / n < exact(n)
    assert element.root_n_crossover == 73  # (10⁶ / 117,548)² = 72.4
