"""Cost or downtime period by period, in the periods of the failures' timeline."""

from collections.abc import Sequence

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.amounts import actual_amounts, amount_plan, amounts_ahead, forecast_beforehand
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import ReplayedPeriod
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.timeline import Period, PeriodPlan, Timeline, replayed_periods, timeline


def amount_timeline(
    analysis: Analysis, measure: str, component: Component | None = None, progress: Progress = silently
) -> Timeline:
    """Return the timeline of one of the fleet's `measures`. That of all components includes service work."""
    failures = timeline(analysis, component, progress)
    components = [component] if component else list(analysis.components.values())
    past = _past(failures, measure, components, progress)
    return Timeline(analysis, failures.step, past, *_ahead(failures, measure, components), measure)


def past_amount_plans(analysis: Analysis, measure: str, replayed: Sequence[ReplayedPeriod]) -> dict[float, PeriodPlan]:
    """Return the cost or downtime that was forecast before each period, by the period's first day."""
    forecasts = zip(replayed, forecast_beforehand(analysis, measure, replayed), strict=True)
    return {period.begin: PeriodPlan.of(forecast) for period, forecast in forecasts if forecast}


def _past(failures: Timeline, measure: str, components: Sequence[Component], progress: Progress) -> list[Period]:
    analysis, periods = failures.analysis, failures.past
    plans = past_amount_plans(analysis, measure, replayed_periods(analysis, components, failures.step, progress))
    first = periods[0].begin if analysis.as_of else -1.0  # so that a job at age 0 falls in the first period
    amounts = actual_amounts(analysis, measure, [first, *(period.end for period in periods)], components)
    return [
        Period(each.begin, each.end, amount.total, plans.get(each.begin), whole=each.whole, doubtful=amount.doubtful)
        for each, amount in zip(periods, amounts, strict=True)
    ]


def _ahead(failures: Timeline, measure: str, components: Sequence[Component]) -> tuple[list[Period], list[PeriodPlan]]:
    """Return the periods ahead and the running totals. A horizon that is not in days has one period."""
    analysis, horizon, periods = failures.analysis, failures.analysis.horizon, failures.ahead
    if not (analysis.as_of and horizon.in_days):
        periods = [periods[0] if analysis.as_of else Period(analysis.now, periods[-1].end)]
    horizons = [Horizon(horizon.amount * (k + 1), horizon.in_days) for k in range(len(periods))]
    totals = [PeriodPlan.of(plan) for each in horizons if (plan := amount_plan(analysis, measure, each, components))]
    later = amounts_ahead(analysis, measure, [period.end for period in periods], components) if periods[1:] else []
    plans = [totals[0], *map(PeriodPlan.of, later)]
    return [Period(each.begin, each.end, plan=plan) for each, plan in zip(periods, plans, strict=True)], totals
