"""Cost and downtime ahead, as compound sums: a count of jobs times the amount of each. docs/costs.md has the method.

- `isolated`: the amounts that are probably mistyped.
- `drift`: the index of prices that all kinds of work share.
- `per_job`: the amount of one job of each kind of work.
- `work_rates`: the jobs to expect of work that no other forecast covers, such as service.
- `compound`: the sum and its band.
"""

from core.forecasting.amounts.compound import AmountForecast, compound_moments, compound_sum
from core.forecasting.amounts.isolated import isolated_amounts
from core.forecasting.amounts.per_job import JobAmounts, LoggedJobs, job_amounts
from core.forecasting.amounts.work_rates import WorkRates, work_rates

__all__ = [
    "AmountForecast",
    "JobAmounts",
    "LoggedJobs",
    "WorkRates",
    "compound_moments",
    "compound_sum",
    "isolated_amounts",
    "job_amounts",
    "work_rates",
]
