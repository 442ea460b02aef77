"""The forecast to plan with: an age curve times a level. docs/forecast.md explains the method.

The modules, in the order of the computation:

- `priors`: the constants that the method starts from.
- `exposure`: a history as a table of running time and failures, by calendar period and age.
- `fleet`: what a component takes from the whole fleet, such as its season.
- `curves`: the candidate age curves, and their hazards on that table's ages.
- `changed_parts`: the curves that replace them once the parts' life has changed.
- `asset_mix`: the effect of which assets will do the work.
- `level`: the filter that follows the recent failure rate, relative to each curve.
- `mixture`: the weight of each curve, and the weighted forecast.
- `moments`: the mean and variance of the failures ahead under one curve.
- `planner`: the entry point for one component; `reasoning` is its one-sentence explanation.
- `fleet_total`: the sum over components.
"""

from core.forecasting.planning.fleet_total import fleet_forecast, total
from core.forecasting.planning.planner import Planner

__all__ = ["Planner", "fleet_forecast", "total"]
