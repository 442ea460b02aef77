"""One component's plan, and the fleet's total."""

import math
from dataclasses import dataclass
from functools import cached_property

from core.distributions.counts import Count
from core.estimation.estimate import Estimate
from core.forecasting.planning.mixture import ModelMixture
from core.forecasting.planning.priors import PRIORS, Priors
from core.forecasting.planning.reasoning import explain
from core.forecasting.renewal_forecast import ForecastPeriod


@dataclass(frozen=True, eq=False)
class Planner:
    """Learns from the history once, when first asked, and then forecasts any horizon cheaply."""

    estimate: Estimate
    priors: Priors = PRIORS

    def count(self, outlook: ForecastPeriod) -> Count:
        """The failures to come. With no running time on record there is nothing to go on, and it is 0."""
        history = self.estimate.history
        if not (history.exposure and outlook.exposure):
            return Count.of(0)
        if not history.failures:
            return _before_any_failure(outlook)
        return self._blend.count(outlook)

    @property
    def reasoning(self) -> str:
        history = self.estimate.history
        if not history.running.count.any():
            return "None of these parts is in service, so no failures are planned."
        if not history.exposure:
            return "No running time is on record yet, so there is nothing to plan from."
        if not history.failures:
            return "Nothing has failed yet, so the plan is only a small allowance for a first failure."
        return explain(self.estimate, self._blend)

    @cached_property
    def _blend(self) -> ModelMixture:
        return ModelMixture.of(self.estimate, self.priors)


def _before_any_failure(outlook: ForecastPeriod) -> Count:
    """Jeffreys' half a failure in all the exposure so far, which goes on growing through the horizon."""
    mean = math.log1p(outlook.exposure / outlook.history.exposure) / 2
    return Count.of(mean, mean + 2 * mean**2)
