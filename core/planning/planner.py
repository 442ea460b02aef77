"""The forecast to plan with: the constant rate, with the uncertainty of its level."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.counts import Count
from core.estimate import Estimate
from core.forecast import Outlook


@dataclass(frozen=True, eq=False)
class Planner:
    estimate: Estimate

    def count(self, outlook: Outlook) -> Count:
        history = self.estimate.history
        seen = history.failures or 0.5
        mean = seen * outlook.exposure / history.exposure if history.exposure else 0.0
        return Count.of(mean, mean + mean**2 / seen)

    @property
    def reasoning(self) -> str:
        return "It follows the rate over all history."


def total(plans: Sequence[tuple[Planner, Count]]) -> Count:
    return Count.total(count for _, count in plans)
