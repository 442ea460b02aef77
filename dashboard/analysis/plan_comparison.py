"""The typed plan beside the present one, which counts only what the files say."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.distributions.counts import Forecast
from core.forecasting.amounts import AmountForecast
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.amounts import amount_plan, measures
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.spares import is_stocked
from data.histories.changes import NO_CHANGES

_YEAR = 365  # days; most changes take longer than a quarter to show
_PARTS = 4  # of the period, in the chart


@dataclass(frozen=True, eq=False)
class PlanSide:
    """One plan over the analysis's horizon, for some of its components.

    `by_part` holds the failures in equal parts of the horizon, and `amounts` the cost and downtime where known.
    """

    analysis: Analysis
    components: Sequence[Component]
    failures: Forecast
    by_part: Array
    amounts: dict[str, AmountForecast]

    @property
    def assets_at_end(self) -> int:
        """The assets in service at the end of the horizon."""
        future, days = self.analysis.future, self.analysis.days_ahead
        return round(future.present.count.sum()) + future.joined_by(days) - future.retired_by(days)

    @property
    def spares(self) -> float:
        """The spares that all removals are expected to draw."""
        return sum(item.demand(self.analysis.horizon).total.expected for item in self.components if is_stocked(item))


def compare_plans(analysis: Analysis, component: Component | None = None) -> tuple[PlanSide, PlanSide]:
    """Return the present plan and the typed one, over the horizon or a year, whichever is longer."""
    if analysis.as_of and analysis.horizon.in_days:
        analysis = analysis.with_horizon(Horizon(max(analysis.horizon.amount, _YEAR)))
    return _side(analysis.with_changes(NO_CHANGES), component), _side(analysis, component)


def _side(analysis: Analysis, component: Component | None) -> PlanSide:
    components = [analysis.components[component.name]] if component else list(analysis.components.values())
    horizon = analysis.horizon
    ends = [Horizon(horizon.amount * (part + 1) / _PARTS, horizon.in_days) for part in range(_PARTS)]
    so_far = [sum(item.plan(end).expected for item in components) for end in ends]
    amounts = {name: found for name in measures(analysis) if (found := amount_plan(analysis, name, None, components))}
    return PlanSide(analysis, components, analysis.plan(None, components), np.diff(so_far, prepend=0).clip(0), amounts)
