"""Cost, downtime and availability, past and ahead. A `measure` is "cost" or "downtime", which is in hours.

A function that takes `components` includes service work when it is given all of them, or none.
"""

from core.forecasting.amounts import AmountForecast
from dashboard.analysis.amounts.availability import Availability, availability, availability_between
from dashboard.analysis.amounts.forecasts import amount_plan, amounts_ahead
from dashboard.analysis.amounts.notes import all_notes, amount_notes
from dashboard.analysis.amounts.past import ActualAmount, actual_amounts, forecast_beforehand, last_year
from dashboard.analysis.amounts.work import measures

__all__ = [
    "ActualAmount",
    "AmountForecast",
    "Availability",
    "actual_amounts",
    "all_notes",
    "amount_notes",
    "amount_plan",
    "amounts_ahead",
    "availability",
    "availability_between",
    "forecast_beforehand",
    "last_year",
    "measures",
]
