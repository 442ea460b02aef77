"""The planning forecast of one component."""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from core.distributions.counts import Count
from core.estimation.estimate import Estimate
from core.forecasting.planning.fleet import FleetContext
from core.forecasting.planning.mixture import ModelMixture
from core.forecasting.planning.priors import PRIORS, Priors
from core.forecasting.planning.reasoning import explain
from core.forecasting.renewal_forecast import ForecastPeriod


class Adjustment(StrEnum):
    """What may move a plan away from the component's own recent rate, besides age. The values name them in JSON."""

    SEASON = "season"
    LATE_REPORTS = "late_reports"
    ASSET_MIX = "asset_mix"
    POOLING = "pooling"


@dataclass(frozen=True, eq=False)
class Planner:
    """Forecasts one component's failures. It is fitted once, on first use, and each further period costs little.

    Parameters
    ----------
    estimate
        The component's history, with the life laws estimated from it.
    priors
        The constants of the method.
    fleet
        What the rest of the fleet has shown: the season, late reports and so on. By default, nothing.

    Examples
    --------
    Fifty receivers, of which three have failed, over the next 1,000 hours:

    >>> from core.forecasting.renewal_forecast import Horizon
    >>> from dashboard.analysis.fleet import analyze
    >>> from data.histories import Scope
    >>> from data.merging import load
    >>> from data.reading import SourceFile
    >>> log = SourceFile("receivers.csv", b"asset,hours\\nA,2010\\nB,2580\\nC,3000\\n")
    >>> (receivers,) = analyze(load([log]), Scope(fleet_size=50)).components.values()
    >>> period = ForecastPeriod.over(receivers.history, Horizon(1000, in_days=False))
    >>> round(Planner(receivers.estimate).count(period).mean)
    4
    """

    estimate: Estimate
    priors: Priors = PRIORS
    fleet: FleetContext = field(default_factory=FleetContext)

    def count(self, outlook: ForecastPeriod) -> Count:
        """Return the distribution of the failures in a period.

        Parameters
        ----------
        outlook
            The period to forecast, with the use that each position will get in it.

        Returns
        -------
        Count
            The number of failures. It is 0 if no running time is on record, or none is ahead.
        """
        history = self.estimate.history
        if not (history.exposure and outlook.exposure):
            return Count.of(0)
        if not history.failures:
            return _before_any_failure(outlook, self._pooling_factor, _season_of(outlook, self.fleet))
        return self._mixture.count(outlook, self._pooling_factor)

    def adjustments(self, period: ForecastPeriod) -> dict[Adjustment, float]:
        """Return about how much each adjustment multiplies the failures planned for `period`."""
        history, factors = self.estimate.history, dict.fromkeys(Adjustment, 1.0)
        if history.exposure and period.exposure:
            factors[Adjustment.SEASON] = _season_of(period, self.fleet)
            factors[Adjustment.POOLING] = self._pooling_factor
        if history.failures and history.exposure and period.exposure:
            factors[Adjustment.LATE_REPORTS] = self._mixture.late_reports_factor(period)
            factors[Adjustment.ASSET_MIX] = self._mixture.asset_mix_factor(period)
        return factors

    def expected_from_ages(self, period: ForecastPeriod) -> float:
        """Return the failures that the plan would expect if they ran at their long-run level."""
        history = self.estimate.history
        if history.failures and history.exposure and period.exposure:
            return self._mixture.expected_from_ages(period)
        return self.count(period).mean

    @property
    def reasoning(self) -> str:
        """One sentence that says what the plan is based on."""
        history = self.estimate.history
        if not history.running.count.any():
            return "None of these parts is in service, so no failures are planned."
        if not history.exposure:
            return "No running time is on record yet, so there is nothing to plan from."
        if not history.failures:
            return "Nothing has failed yet, so the plan is only a small allowance for a first failure."
        return explain(self.estimate, self._mixture)

    @property
    def _pooling_factor(self) -> float:
        """The failures that the fleet's rare components suggest for this record, over those in it, or ½."""
        failures, pooled = self.estimate.history.failures, self.fleet.pooled_failures
        return pooled[failures] / (failures or 0.5) if failures < len(pooled) else 1.0

    @cached_property
    def _mixture(self) -> ModelMixture:
        return ModelMixture.of(self.estimate, self.priors, self.fleet)


def _season_of(period: ForecastPeriod, fleet: FleetContext) -> float:
    return float(fleet.season.between(period.history.now + np.array([0, period.days]))[0])


def _before_any_failure(period: ForecastPeriod, pooling: float, season: float) -> Count:
    """Return the allowance for a component that has not failed yet.

    With Jeffreys' prior, the rate after exposure T without a failure is gamma with shape ½ and mean 1 / (2T). As T
    grows through the period, that mean integrates to ½ ln(1 + exposure ahead / exposure so far).
    """
    mean = pooling * math.log1p(season * period.exposure / period.history.exposure) / 2
    return Count.of(mean, mean + 2 * mean**2)
