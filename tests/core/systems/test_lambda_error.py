import numpy as np
import pytest

from core.distributions.laws import DN, Exponential, Weibull
from core.systems.lambda_error import curve_of, lambda_error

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
