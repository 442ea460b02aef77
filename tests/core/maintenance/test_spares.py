import numpy as np
import pytest
from scipy import stats

from core.distributions.counts import Count
from core.distributions.laws import DN, Exponential
from core.maintenance.spares import Cover, Repairs, cover, demand_from, peak_need, restorations_needed
from core.systems.system import Part, System


@pytest.mark.parametrize(("mean", "needed"), [(0, 0), (5, 9), (9.9, 15)])
def test_poisson_stock_at_95_percent(mean, needed):
    assert cover(Count.of(mean), 0.95) == Cover(needed, None, None)


@pytest.mark.parametrize(("stock", "shortfall"), [(0, 9), (6, 3), (12, 0)])
def test_the_shelf_runs_out_when_demand_exceeds_the_stock(stock, shortfall):
    result = cover(Count.of(5), 0.95, stock)
    assert (result.shortfall, result.run_out) == pytest.approx((shortfall, stats.poisson.sf(stock, 5)), 1e-4)


@pytest.mark.parametrize("gamma", [0.5, 0.9, 0.99])
def test_restorations_for_a_service_life_at_a_constant_rate(gamma):
    chances = System((Part("", Exponential(100), 3),)).count_distribution(700)
    assert restorations_needed(chances, gamma) == stats.poisson.ppf(gamma, 21)


@pytest.mark.parametrize("new", [True, False])
def test_typed_demand_matches_simulation(new):
    law, start = DN(100, 0.4), 0 if new else 2000
    ends = law.sample(np.random.default_rng(3), (40_000, 36)).cumsum(axis=1)
    counts = ((ends > start) & (ends <= start + 130)).sum(axis=1)
    demand = demand_from(law, 10, 130, new)
    assert (demand.mean, demand.variance) == pytest.approx((10 * counts.mean(), 10 * counts.var()), rel=0.025)


def test_the_peak_need_with_repairs_matches_a_simulation_part_by_part():
    rng, peaks = np.random.default_rng(5), []
    for _ in range(3000):
        out = rng.uniform(0, 120, rng.poisson(30))
        back = np.append(out + 20, [5, 10])[rng.random(out.size + 2) < 0.8]
        peaks.append(max([0, *(np.sum(out[:, None] <= out, axis=0) - np.sum(back[:, None] <= out, axis=0))]))
    need = peak_need(Count.of(30), np.array([0, 1]), 120, Repairs(20, 0.8, np.array([5, 10])))
    assert need.mean == pytest.approx(np.mean(peaks), abs=0.25)
    assert need.quantile(0.95) == pytest.approx(np.quantile(peaks, 0.95), abs=1)


def test_repairs_that_end_after_the_period_change_nothing():
    need = peak_need(Count.of(5), np.array([0, 1]), 30, Repairs(60, 1, np.array([45])))
    assert need.quantile(0.95) == 9
