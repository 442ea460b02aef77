import math

import numpy as np
import pytest
from scipy import integrate, optimize

from core.maintenance.costs import Cells, fit_amount
from core.maintenance.economic_life import economic_life


def power_cost(a, beta):
    return lambda age: a * beta * age ** (beta - 1)


@pytest.mark.parametrize(("a", "beta", "price"), [(0.01, 2, 9e4), (3, 1.2, 5e4), (1e-9, 3.5, 200)])
def test_economic_life_matches_the_closed_form(a, beta, price):
    expected = (price / (a * (beta - 1))) ** (1 / beta)
    life = economic_life(power_cost(a, beta), price, until=1e6)
    assert life.age == pytest.approx(expected, rel=2e-4)
    assert life.average_cost == life.due_cost == pytest.approx(price / expected + a * expected ** (beta - 1), rel=2e-4)


def test_a_resale_value_lowers_the_price():
    assert economic_life(power_cost(1, 2), 1000, 1e4, resale=600).age == pytest.approx(20, rel=2e-4)


@pytest.mark.parametrize("beta", [0.5, 1])
@pytest.mark.parametrize(("price", "interest"), [(1000, 0), (1000, 0.5), (1e-9, 0)])
def test_costs_that_do_not_rise_give_no_economic_life(beta, price, interest):
    life = economic_life(power_cost(5, beta), price, 1e4, interest=interest)
    assert (life.age, life.low, life.high, life.due_cost) == (None, None, None, math.inf)


def test_a_discount_rate_gives_the_least_present_value_of_an_endless_chain_of_assets():
    price, resale, interest, cost = 1000, 300, 0.03, power_cost(1, 2)

    def chain(life):
        upkeep = integrate.quad(lambda age: cost(age) * math.exp(-interest * age), 0, life)[0]
        return (price + upkeep - resale * math.exp(-interest * life)) / -math.expm1(-interest * life)

    best = optimize.minimize_scalar(chain, bounds=(1, 200))
    life = economic_life(cost, price, 1e4, resale, interest)
    assert (life.age, life.average_cost) == pytest.approx((best.x, interest * best.fun), rel=2e-4)
    assert life.due_cost == pytest.approx(cost(life.age), rel=2e-4)


def test_the_range_holds_the_middle_of_the_alternatives():
    levels = np.append(1, np.linspace(0.5, 1.5, 1001))[:, None]
    life = economic_life(lambda age: levels * 2 * age, 900, 1e3)
    assert (life.low, life.high) == pytest.approx((30 / 1.45**0.5, 30 / 0.55**0.5), rel=2e-3)


def cells_of(slope, spread):
    rng = np.random.default_rng(1)
    age, own = np.tile(np.arange(1.0, 21), (60, 1)), np.exp(spread * rng.standard_normal((60, 1)))
    return Cells(own * age**slope * rng.gamma(4, 25, age.shape), np.ones_like(age), age, age.size), own.ravel()


def test_an_amount_that_rises_with_age_and_differs_by_asset_is_recovered():
    cells, own = cells_of(0.6, 0.4)
    fitted = fit_amount(cells)
    assert fitted.slope == pytest.approx(0.6, abs=0.06)
    assert np.corrcoef(fitted.relative, own)[0, 1] > 0.9


def test_scatter_alone_shows_no_trend_and_little_difference_between_assets():
    fitted = fit_amount(cells_of(0, 0)[0])
    assert (fitted.slope, fitted.level) == (0, pytest.approx(100, rel=0.05))
    assert fitted.relative.std() < 0.04
