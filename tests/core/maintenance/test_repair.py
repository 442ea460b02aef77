"""Equation numbers are those of Haievskiy and others, 2020."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import DN, Exponential, Gamma, Lognormal, Normal, Weibull
from core.distributions.renewal import AccuracyError, count_distribution, expected_failures, failure_flow
from core.maintenance.repair import RepairPolicy, repair_outcome


def test_every_reference_case(reference):
    for case in reference["repair_depth_dn_mu_1_nu_0.8_t_3_exponential_repair"]:
        policy = RepairPolicy(
            (DN(1000, 0.8),),
            depth=case["q"],
            repair_time=Exponential(1000 * case["mean_repair_time"]) if case["mean_repair_time"] else 0,
            ages_while_down=case["ages_while_down"],
            restorations=case["max_failures"] and case["max_failures"] - 1,
        )
        outcome = repair_outcome(policy, 3000)
        assert outcome.expected_failures[-1] == pytest.approx(case["expected_failures"], rel=0.002)
        assert outcome.availability[-1] == pytest.approx(case["availability"], abs=0.001)


@pytest.mark.parametrize(
    ("law", "horizon"), [(DN(2, 0.8), 6), (DN(2, 0.8), 600), (DN(2, 0.06), 600), (Weibull(2, 0.6), 9)]
)
def test_full_repair_is_the_renewal_process(law, horizon):
    outcome = repair_outcome(RepairPolicy((law,)), horizon)
    assert outcome.expected_failures == pytest.approx(expected_failures(law, outcome.ages), 1e-3, 1e-3)
    assert outcome.flow == pytest.approx(failure_flow(law, outcome.ages), rel=0.005, abs=0.002)
    assert outcome.mean_availability == pytest.approx(1)
    chances = count_distribution(law, horizon)[: outcome.count_distribution.size]
    assert outcome.count_distribution.cumsum()[: chances.size] == pytest.approx(chances.cumsum(), abs=0.002)


@pytest.mark.parametrize("law", [DN(1, 0.06), DN(1, 0.8), Weibull(1, 0.6), Weibull(1, 3), Normal(1, 0.3)])
def test_minimal_repair_follows_the_hazard_6(law):
    outcome = repair_outcome(RepairPolicy((law,), depth=1), 3)
    assert outcome.flow == pytest.approx(law.hazard(outcome.ages), rel=0.005, abs=0.002)
    assert outcome.expected_failures[-1] == pytest.approx(-law.log_sf(3), rel=1e-3)


def test_minimal_repair_with_exponential_repair_time_12():
    law, mending = Weibull(1, 2), 4.0
    outcome = repair_outcome(RepairPolicy((law,), depth=1, repair_time=Exponential(1 / mending)), 3)
    for age, flow in zip(outcome.ages[::16], outcome.flow[::16], strict=True):
        inner = integrate.quad(lambda z: math.exp(z**2 + mending * z), 0, age)[0]
        working = math.exp(-(age**2) - mending * age) * (1 + mending * inner)
        assert flow == pytest.approx(2 * age * working, rel=1e-3)


@pytest.mark.parametrize("depth", [0, 0.4, 1])
def test_depth_changes_nothing_at_a_constant_rate_13(depth):
    outcome = repair_outcome(RepairPolicy((Exponential(1 / 2),), depth, repair_time=Exponential(1 / 5)), 3)
    working = 5 / 7 + 2 / 7 * np.exp(-7 * outcome.ages)
    assert outcome.availability == pytest.approx(working, abs=2e-4)
    assert outcome.flow == pytest.approx(2 * working, rel=1e-3)
    assert outcome.mean_availability == pytest.approx(5 / 7 + 2 / 49 / 3, abs=2e-4)


def test_limited_restorations_of_erlang_lives_20():
    outcome = repair_outcome(RepairPolicy((Gamma(0.5, 2),), restorations=2), 6)
    flow = sum(stats.gamma.pdf(outcome.ages, 2 * k, scale=0.5) for k in (1, 2, 3))
    assert outcome.flow == pytest.approx(flow, abs=2e-4)
    assert outcome.availability == pytest.approx(stats.gamma.sf(outcome.ages, 6, scale=0.5), abs=2e-4)


def test_limited_minimal_repairs_22():
    law = Gamma(1, 2)
    outcome = repair_outcome(RepairPolicy((law,), depth=1, restorations=2), 8)
    hazard = outcome.ages - np.log1p(outcome.ages)
    assert outcome.flow == pytest.approx(law.pdf(outcome.ages) * (1 + hazard + hazard**2 / 2), abs=2e-4)


def test_successive_normal_lives_28():
    means, deviations = np.array([10, 8, 5]), np.array([2, 1.5, 1])
    laws = tuple(Normal(mean, deviation / mean) for mean, deviation in zip(means, deviations, strict=True))
    outcome = repair_outcome(RepairPolicy(laws, restorations=2), 30)
    flow = stats.norm.pdf(outcome.ages[:, None], means.cumsum(), np.sqrt((deviations**2).cumsum()))
    assert outcome.flow == pytest.approx(flow.sum(axis=1), abs=1e-4)


def test_successive_exponential_lives_30():
    outcome = repair_outcome(RepairPolicy((Exponential(1), Exponential(1 / 3)), restorations=1), 4)
    t = outcome.ages
    assert outcome.flow == pytest.approx(np.exp(-t) + 1.5 * (np.exp(-t) - np.exp(-3 * t)), abs=2e-4)


@pytest.mark.parametrize("ages_while_down", [True, False])
@pytest.mark.parametrize(("depth", "repair_time"), [(0, 0.37), (0.5, 0.004), (0.2, Lognormal(0.1, 1))])
def test_worn_spares_and_any_repair_time_match_simulation(depth, repair_time, ages_while_down):
    rng, size = np.random.default_rng(5), 40_000
    clock, worked, worn, failures, down = np.zeros((5, size))
    while clock.min() < 4:
        life = np.sqrt(worn**2 + rng.exponential(size=size)) - worn  # Weibull of shape 2
        mending = repair_time if isinstance(repair_time, float) else repair_time.sample(rng, size)
        failures += clock + life < 4
        down += (clock + life < 4) & (clock + life + mending > 4)
        clock, worked = clock + life + mending, worked + life
        worn = 0.6 + depth * (clock if ages_while_down else worked)
    outcome = repair_outcome(RepairPolicy((Weibull(1, 2),), depth, 0.6, repair_time, ages_while_down), 4)
    assert outcome.expected_failures[-1] == pytest.approx(failures.mean(), abs=4 * failures.std() / 200)
    assert outcome.availability[-1] == pytest.approx(1 - down.mean(), abs=4 * down.std() / 200)


def test_without_restorations_the_first_failure_is_final():
    outcome = repair_outcome(RepairPolicy((Exponential(1),), restorations=0), 2)
    assert outcome.count_distribution == pytest.approx([math.exp(-2), 1 - math.exp(-2)])
    assert outcome.mean_availability == pytest.approx((1 - math.exp(-2)) / 2, abs=1e-4)


@pytest.mark.parametrize("depth", [0.3, 1])
def test_sharp_lives_patched_for_300_mean_lives_are_refused(depth):
    with pytest.raises(AccuracyError, match="shorter service life"):
        repair_outcome(RepairPolicy((DN(1, 0.06),), depth), 300)


@pytest.mark.parametrize("field", [{"depth": 1.2}, {"spare_age": -1}, {"repair_time": np.nan}])
def test_impossible_policies_are_refused(field):
    with pytest.raises(ValueError, match="repair"):
        RepairPolicy((DN(1, 0.8),), **field)
