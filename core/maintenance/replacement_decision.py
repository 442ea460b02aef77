"""Scheduled replacement as a decision under doubt about the life law."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.estimation.mean_life.draws import LawDraws
from core.maintenance.replacement import LEAST_SAVING
from core.maintenance.replacement_rates import ScheduleRates, schedule_rates
from core.numerics.arrays import Array

# The chance of paying that a schedule needs. At 0.9, a quarter of the saving is lost in young fleets with 50 failures.
VERY_PROBABLE = 0.85

_AGES = 240  # tried, each about 3% above the last and rounded to two figures; the cost is flat near its least
_SPAN = (0.003, 4.0)  # of those ages, in mean lives
_LEAST_SERVICE = 2  # mean lives for which a repaired part is taken to be kept, however young the fleet is


@dataclass(frozen=True)
class Policy:
    """Changing parts at `age`, or with None having no schedule. Rates and costs are per unit of use.

    `saving` is a share of the cost of having no schedule, from `low` to `high`; `chance` is that it reaches 1%.
    """

    age: float | None
    cost: float
    failures: float
    changes: float
    saving: float = 0.0
    low: float = 0.0
    high: float = 0.0
    chance: float = 0.0


@dataclass(frozen=True, eq=False)
class ScheduleDecision:
    """What a change at each of `ages` costs under laws with these `weights`. Made by `ScheduleDecision.of`.

    `mean_life` is the median of the laws' means. A part that repairs do not renew is kept for `service_life`.
    """

    ages: Array
    rates: ScheduleRates
    weights: Array
    failure_cost: float
    planned_cost: float
    confidence: float
    mean_life: float
    service_life: float

    @classmethod
    def of(
        cls,
        draws: LawDraws,
        failure_cost: float,
        planned_cost: float,
        oldest: float,
        confidence: float = 0.9,
        compared: Sequence[float] = (),
    ) -> "ScheduleDecision":
        """Weigh every age, and those `compared`. `oldest` is the greatest age on record, of an asset or a part."""
        mean = float(np.quantile(draws.means, 0.5, weights=draws.weights, method="inverted_cdf"))
        service_life = max(oldest, _LEAST_SERVICE * mean)
        ages = np.geomspace(_SPAN[0] * min(mean, oldest), max(_SPAN[1] * mean, 1.1 * service_life), _AGES)
        ages = np.union1d([float(f"{age:.2g}") for age in ages], compared)
        rates = schedule_rates(draws, ages, service_life)
        return cls(ages, rates, draws.weights, failure_cost, planned_cost, confidence, mean, service_life)

    @cached_property
    def costs(self) -> Array:
        """The cost per unit of use, with a row for each law and a column for each age."""
        return self.failure_cost * self.rates.failures + self.planned_cost * self.rates.changes

    @cached_property
    def _savings(self) -> Array:
        return 1 - self.costs / (self.failure_cost * self.rates.unscheduled[:, None])

    @cached_property
    def expected_savings(self) -> Array:
        """The share of the expected cost of having no schedule that each age saves."""
        return 1 - self.weights @ self.costs / self.unscheduled.cost

    @cached_property
    def saving_band(self) -> Array:
        """The low and the high end of each age's saving, as two rows."""
        shares = [(1 - self.confidence) / 2, (1 + self.confidence) / 2]
        low, high = np.quantile(self._savings, shares, axis=0, weights=self.weights, method="inverted_cdf")
        return np.array([np.minimum(low, self.expected_savings), np.maximum(high, self.expected_savings)])

    @property
    def chance_that_any_pays(self) -> float:
        """The chance that some age, if only it were known, would save enough to be worth a schedule."""
        return float(self.weights @ (self._savings.max(axis=1) >= LEAST_SAVING))

    @cached_property
    def unscheduled(self) -> Policy:
        """Having no schedule."""
        failures = float(self.weights @ self.rates.unscheduled)
        return Policy(None, self.failure_cost * failures, failures, 0.0)

    @cached_property
    def cheapest(self) -> Policy:
        """The schedule with the least expected cost, whether or not it pays."""
        return self.at(self.ages[self.expected_savings.argmax()])

    @cached_property
    def advised(self) -> Policy:
        """The cheapest schedule if it very probably pays, or else no schedule."""
        pays = self.cheapest.chance >= VERY_PROBABLE and self.cheapest.saving >= LEAST_SAVING
        return self.cheapest if pays else self.unscheduled

    def at(self, age: float) -> Policy:
        """Return the policy of changing parts at the one of `ages` that is nearest to `age`."""
        i = int(np.abs(self.ages - age).argmin())
        expected = [self.weights @ each[:, i] for each in (self.costs, self.rates.failures, self.rates.changes)]
        chance = self.weights @ (self._savings[:, i] >= LEAST_SAVING)
        saving = [self.expected_savings[i], *self.saving_band[:, i], chance]
        return Policy(*map(float, [self.ages[i], *expected, *saving]))
