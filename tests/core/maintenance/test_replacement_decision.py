from dataclasses import dataclass

import numpy as np
import pytest
from scipy import integrate, stats

from core.distributions.laws import DN, Exponential, Weibull
from core.estimation.mean_life.draws import LawDraws
from core.maintenance.repair import RepairPolicy, repair_outcome
from core.maintenance.replacement import best_replacement
from core.maintenance.replacement_decision import ScheduleDecision

WEAR = Weibull(1000, 3)


@dataclass
class Laws:
    laws: list
    depth: np.ndarray

    @property
    def mean(self):
        return np.array([law.mean for law in self.laws])

    def log_sf(self, ages):
        return np.array([law.log_sf(ages) for law in self.laws])


def decide(laws, weights=(1,), depth=0.0, costs=(5, 1), oldest=2000, compared=()):
    draws = LawDraws((Laws(laws, np.full(len(laws), depth)),), np.array(weights, float))
    return ScheduleDecision.of(draws, *costs, oldest, compared=compared)


@pytest.mark.parametrize("law", [WEAR, Weibull(1000, 1.5), DN(1500, 0.5), DN(700, 0.06)])
def test_one_certain_law_gives_the_exact_best_age(law):
    advised, exact = decide([law]).advised, best_replacement(law, 5, 1)
    assert advised.age == pytest.approx(exact.age, rel=0.06)
    assert advised.saving == pytest.approx(exact.saving, abs=0.005)


def test_the_cost_is_the_weighted_mean_of_each_laws_cost():
    def cost(scale):
        law = stats.weibull_min(3, scale=scale)
        return (5 * law.cdf(555) + law.sf(555)) / integrate.quad(law.sf, 0, 555)[0]

    decision = decide([WEAR, Weibull(2000, 3)], (0.25, 0.75), compared=[555])
    assert decision.at(555).cost == pytest.approx(0.25 * cost(1000) + 0.75 * cost(2000), rel=1e-3)


def test_a_schedule_that_pays_on_average_is_not_advised_unless_it_very_probably_pays():
    doubtful, sure = (decide([WEAR, Exponential(900)], (share, 1 - share)) for share in (0.7, 0.95))
    assert doubtful.cheapest.saving > 0.1
    assert doubtful.cheapest.chance == pytest.approx(0.7)
    assert doubtful.advised.age is None
    assert sure.advised.age == pytest.approx(500, rel=0.1)


@pytest.mark.parametrize(("law", "costs"), [(Exponential(900), (100, 1)), (Weibull(900, 0.6), (5, 1)), (WEAR, (1, 1))])
def test_no_schedule_can_pay_without_wear_or_a_dearer_failure(law, costs):
    decision = decide([law], costs=costs)
    assert decision.advised.age is None
    assert decision.chance_that_any_pays == 0


def test_a_change_at_an_age_that_no_part_reaches_saves_nothing():
    assert decide([DN(1000, 1.5)], compared=[1e12]).at(1e12).saving == pytest.approx(0, abs=1e-3)


def test_under_minimal_repair_the_best_age_has_a_closed_form():
    advised = decide([WEAR], depth=1).advised  # (5 (T/1000)³ + 1) / T is least at T = 1000 / ∛10
    assert advised.age == pytest.approx(464, rel=0.03)
    assert advised.saving == pytest.approx(1 - (1.5 / 464.2) / (5 * 2**3 / 2000), abs=0.005)


@pytest.mark.parametrize("depth", [0.05, 0.4, 0.8])
def test_failures_after_partial_repairs_agree_with_the_repair_solver(depth):
    decision = decide([WEAR], depth=depth, oldest=3000, compared=[700])
    outcome = repair_outcome(RepairPolicy((WEAR,), depth=depth), 3000)
    expected = np.interp([700, 3000], outcome.ages, outcome.expected_failures) / [700, 3000]
    assert [decision.at(700).failures, decision.unscheduled.failures] == pytest.approx(expected, rel=0.02)
