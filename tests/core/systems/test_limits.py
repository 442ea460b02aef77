import numpy as np
import pytest
from scipy import stats

from core.distributions.laws import DN, Exponential, Weibull
from core.systems.limits import Limit, chance_within_limit, limit_life, propose_limit
from core.systems.system import Part, System


@pytest.fixture
def board(reference):
    figures = reference["circuit_board"]
    return System(tuple(Part("", DN(mean, nu), n) for n, mean, nu in figures["input_count_mttf_nu"])), figures


def test_board_curves(board):
    system, figures = board
    for point in figures["curves"]:
        assert system.expected_failures(point["t"]) == pytest.approx(point["expected_failures"], rel=1e-8)
        assert 1 / system.mtbf(point["t"]) == pytest.approx(point["flow"], rel=1e-8)


@pytest.mark.parametrize("limit", [Limit("flow", 4e-4), Limit("mtbf", 2500)])
def test_board_life_at_a_flow(board, limit):
    system, figures = board
    life = limit_life(system, limit)
    assert life.mean == pytest.approx(figures["life_at_flow_4e-4"], rel=1e-8)
    assert life.gamma_life == pytest.approx(figures["gamma_90_life"], rel=1e-8)
    assert chance_within_limit(system, life, [life.gamma_life]) == pytest.approx([0.9])


def test_board_life_at_a_count(board):
    system, figures = board
    assert limit_life(system, Limit("failures", 50)).mean == pytest.approx(figures["life_at_50_failures"])


def test_gamma_life_of_a_count_at_a_constant_rate_is_an_erlang_quantile():
    life = limit_life(System((Part("", Exponential(100), 4),)), Limit("failures", 10), gamma=0.8)
    assert (life.mean, life.gamma_life) == pytest.approx((250, stats.gamma.ppf(0.2, 10, scale=25)), rel=1e-5)


def test_a_limit_above_the_highest_flow_is_never_reached():
    life = limit_life(System((Part("", DN(1, 0.06)),)), Limit("flow", 7))
    peak = stats.invgauss(0.06**2, scale=1 / 0.06**2).pdf(np.linspace(0.9, 1.1, 999)).max()
    assert (life.mean, life.gamma_life) == (None, None)
    assert life.highest_flow == pytest.approx(peak, rel=0.002)


def test_early_failures_are_run_in_and_not_the_limit_state():
    system = System((Part("", Weibull(100, 0.5)), Part("", DN(5000, 0.1), 40)))
    life = limit_life(system, Limit("flow", 0.02))
    assert 0 < life.run_in < 50
    assert 4000 < life.mean < 5000
    assert limit_life(system, Limit("flow", 1e-4)).mean == 0


@pytest.mark.parametrize("law", [DN(9000, 0.8), DN(100, 0.8), Exponential(500), Weibull(300, 0.6)])
def test_the_proposed_limit_lies_ahead_of_a_typical_asset(law):
    system = System((Part("", law),))
    assert limit_life(system, propose_limit(system, 1000)).mean > 1000
