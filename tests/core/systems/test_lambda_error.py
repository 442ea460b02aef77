import numpy as np
import pytest
from scipy import stats

from core.distributions.laws import DN, Exponential, Weibull
from core.systems.lambda_error import count_chances, curve_of, lambda_error, system_error
from core.systems.system import Part, System

AGES = np.linspace(0, 300, 601)[1:]


def error_of(measure, law, rate, neighbours=()):
    return lambda_error(measure, [curve_of(measure, law, neighbours, AGES)], rate, AGES)


def test_a_rising_hazard_crosses_lambda_where_the_formula_says():
    error = error_of("hazard", Weibull(100, 2), 1 / 80)  # 2t/100² = 1/80
    assert error.crossings == pytest.approx([62.5])
    assert error.relative.values == pytest.approx(62.5 / AGES - 1)


@pytest.mark.parametrize("measure", ["failures", "flow", "hazard", "mtbf"])
def test_a_constant_rate_has_no_error(measure):
    error = error_of(measure, Exponential(50), 1 / 50)
    assert error.relative.values == pytest.approx(0, abs=1e-9)
    assert not error.crossings.size


def test_the_errors_in_flow_and_mtbf_have_opposite_signs_and_bands_that_hold_them(reference):
    row = next(row for row in reference["renewal_mu_1"] if (row["nu"], row["t"]) == (0.8, 0.9))
    flow, mtbf = (
        error_of(measure, DN(100, 0.8), 0.01, [DN(80, 0.8), DN(140, 0.8)]).relative for measure in ("flow", "mtbf")
    )
    at = np.searchsorted(AGES, 90)
    assert (flow.values[at], mtbf.values[at]) == pytest.approx((1 / row["flow"] - 1, row["flow"] - 1))
    assert flow.low[at] < flow.values[at] < flow.high[at]
    assert mtbf.low[at] < mtbf.values[at] < mtbf.high[at]


def test_a_system_of_constant_rates_has_the_poisson_count_and_no_error():
    system = System((Part("A", Exponential(100), quantity=2), Part("B", Exponential(50))))
    counts, exact, poisson = count_chances(system, 200)
    assert poisson == pytest.approx(stats.poisson.pmf(counts, 8))
    assert exact == pytest.approx(poisson, abs=1e-6)
    assert system_error(system, "mtbf", 200).relative.values == pytest.approx(0, abs=1e-6)


def test_a_new_system_fails_far_less_than_lambda_says():
    error = system_error(System((Part("A", DN(1000, 0.5), quantity=3),)), "failures", 400)
    first_failures = stats.invgauss(0.25, scale=4000).cdf(400)
    assert error.relative.values[-1] == pytest.approx(0.4 / first_failures - 1, rel=1e-3)
