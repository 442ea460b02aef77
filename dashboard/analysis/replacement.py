"""Whether to change a component's parts on a schedule, judged over every life law that its record allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.maintenance.replacement import LEAST_SAVING
from core.maintenance.replacement_decision import VERY_PROBABLE, Policy, ScheduleDecision
from core.observations.history import Known
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import MeanLife, mean_life
from data.histories.records import SCHEDULED
from data.model.tables import Layout

FEWEST_FAILURES = 3  # to advise a schedule; with fewer, it would rest on what is usual for parts and not on this record
_FEWEST_CHANGES = 5  # scheduled changes, to tell a schedule's age
_RECENT = 1 / 3  # the latest part of the record, in which a schedule must show to be the present one
_LEAST_SHARE = 0.1  # of the recent removals; fewer scheduled changes are exceptions and no schedule


@dataclass(frozen=True, eq=False)
class Advice:
    """The advice for one component. `decision` is None until something has failed.

    `present_age` is that of the schedule that the log shows, if it shows one.
    """

    component: Component
    life: MeanLife
    decision: ScheduleDecision | None
    present_age: float | None

    @property
    def advised(self) -> Policy | None:
        """The schedule to keep, or None if none very probably pays."""
        if not self.decision or self.component.history.failures < FEWEST_FAILURES:
            return None
        return self.decision.advised if self.decision.advised.age else None

    @property
    def present(self) -> Policy | None:
        """The schedule that the log shows, if there is one and a failure to judge it by."""
        return self.decision.at(self.present_age) if self.decision and self.present_age else None

    @property
    def present_is_wasted(self) -> bool:
        """Whether the present schedule very probably costs more than having none."""
        present = self.present
        return bool(present and 1 - present.chance >= VERY_PROBABLE and -present.saving >= LEAST_SAVING)


def replacement_costs(analysis: Analysis) -> tuple[float, float] | None:
    """Return the user's cost of a failure, averaged over the assets in scope, and of a planned change; or None."""
    prices = analysis.options.prices
    if not (prices.failure_cost.usual and prices.planned_cost):
        return None
    if not (prices.failure_cost.groups and analysis.observed.count.any()):
        return prices.failure_cost.usual, prices.planned_cost
    by_asset = prices.failure_cost.per_asset(analysis.observed.records)
    by_asset = np.where(by_asset > 0, by_asset, prices.failure_cost.usual)
    return float(np.average(by_asset, weights=analysis.observed.count)), prices.planned_cost


def replacement_advice(
    analysis: Analysis, component: Component, costs: tuple[float, float], compared: Sequence[float] = ()
) -> Advice:
    """Return the advice for the costs of a failure and of a planned change. The ages `compared` are weighed too."""
    life = mean_life(analysis, component)
    present = component.cached("present schedule", lambda: _present_age(component))
    if not life.posterior:
        return Advice(component, life, None, present)
    ages = [*compared, present] if present else compared
    decision = ScheduleDecision.of(life.posterior.draws, *costs, component.oldest_age, component.setup.confidence, ages)
    return Advice(component, life, decision, present)


def _present_age(component: Component) -> float | None:
    """Return the median age of the parts that were lately changed on schedule; None if there are too few."""
    history, changes = component.history, component.events[component.events.kind == SCHEDULED]
    if changes.count.sum() < _FEWEST_CHANGES:
        return None
    spans = history.spans[(history.spans.known == Known.LIFE) & ~history.spans.running]
    if history.dated:
        spans = spans[spans.end >= history.now - _RECENT * (history.now - history.first_day)]
    ends = changes.meter if component.observed.records.fleet.layout is Layout.LIFE_TABLE else changes.day
    logged = pd.MultiIndex.from_arrays([spans.asset, spans.end]).isin(pd.MultiIndex.from_arrays([changes.asset, ends]))
    changed = spans[logged & ~spans.failed & (spans.exit > 0)]
    if changed.count.sum() < max(_FEWEST_CHANGES, _LEAST_SHARE * spans.count.sum()):
        return None
    return float(np.quantile(changed.exit, 0.5, weights=changed.count, method="inverted_cdf"))
