import math

import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import DN, Exponential, Weibull
from core.systems.system import Part, System


def test_the_board_has_three_different_mttfs(reference):
    figures = reference["circuit_board"]
    board = System(tuple(Part("", DN(mean, nu), n) for n, mean, nu in figures["input_count_mttf_nu"]))
    assert board.mttf == pytest.approx(figures["exact_mttf"], rel=1e-8)
    assert board.root_n_law.mean == pytest.approx(figures["root_n_mttf"])
    assert board.root_n_law.nu == pytest.approx(figures["root_n_nu"])
    assert board.lambda_mttf == pytest.approx(1 / figures["steady_flow"])
    assert board.first_failure_shares.sum() == pytest.approx(1)


@pytest.mark.parametrize("shape", [0.3, 1, 20])
@pytest.mark.parametrize("quantity", [1, 100_000])
def test_weibull_parts_in_series_are_a_weibull_part(shape, quantity):
    system = System((Part("", Weibull(50, shape), quantity),))
    assert system.mttf == pytest.approx(50 * quantity ** (-1 / shape) * math.gamma(1 + 1 / shape), rel=1e-7)
    assert system.hazard(50) == pytest.approx(quantity * shape / 50)


@pytest.mark.parametrize("nu", [0.02, 1, 10, 2000])
def test_one_part_has_its_own_mean(nu):
    assert System((Part("", DN(7, nu)),)).mttf == pytest.approx(7, rel=1e-7)


def test_at_constant_rates_parts_dominate_by_their_rate():
    system = System((Part("", Exponential(10), 3), Part("", Exponential(5))))
    assert system.first_failure_shares == pytest.approx(np.array([0.6, 0.4]))
    assert system.failure_shares(40) == pytest.approx(np.array([0.6, 0.4]))


def test_the_lambda_method_takes_a_datasheet_rate_where_there_is_one():
    system = System((Part("", DN(1e5, 1), 2, datasheet_rate=1e-6), Part("", DN(1e6, 1), 3)))
    assert system.lambda_mttf == pytest.approx(1 / 5e-6)


def test_a_sharp_part_among_early_failures():
    early, sharp = stats.weibull_min(0.2, scale=500), stats.invgauss(0.02**2, scale=10 / 0.02**2)
    system = System((Part("", Weibull(500, 0.2)), Part("", DN(10, 0.02))))
    mttf = integrate.quad(lambda t: early.sf(t) * sharp.sf(t), 0, 13, points=[1, 9, 10, 11])[0]
    share = integrate.quad(lambda t: early.sf(t) * sharp.pdf(t), 8, 13, points=[10])[0]
    assert (system.mttf, *system.first_failure_shares) == pytest.approx((mttf, 1 - share, share), rel=1e-4)
