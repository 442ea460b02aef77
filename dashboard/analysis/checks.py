"""Plausibility checks of the plan and the mean lives against the failures on record."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.adjustments import plan_adjustments
from dashboard.analysis.component import Component
from data.model.notes import Note

_RECENT_DAYS = (91, 182, 365)  # the plan may follow any of these, as seasons and trends differ
_FAR_RATE = 1.5  # times the recent rate, or the reverse; a smaller difference is within ordinary forecast error
_FAR_USE = 1.25  # times the recent use, or the reverse, from which a change of use is named as the cause
_SIGMAS = 3  # a smaller difference may be chance
_FAR_LIFE = 3  # times the failures on record that a mean life may imply
_FEWEST_LIVES = 2  # mean lives that a position must have run before its failures must match the mean life
_FEWEST_FAILURES = 5  # fewer on record are too noisy to compare with, so they count as this many


def plan_against_recent_rate(components: Sequence[Component], horizon: Horizon) -> Iterator[Note]:
    """Warn if the plan for a horizon in days is far from what the last 3, 6 and 12 months all suggest."""
    histories = [component.history for component in components]
    now = histories[0].now
    covered = now - min(history.first_day for history in histories)
    if covered < _RECENT_DAYS[0]:
        return
    windows = np.minimum(_RECENT_DAYS, covered)
    edges = now - np.append(0, windows)[::-1]
    totals = np.sum([history.failures_by(edges) for history in histories], axis=0)[::-1]
    actual = totals[0] - totals[1:]
    plan = sum(component.plan(horizon).expected for component in components)
    use = sum(component.exposure_ahead(horizon) for component in components)
    if not use or any(component.changes.intervals for component in components):  # the past is then no guide
        return
    steady_use = sum(component.steady_exposure(horizon) for component in components)
    growth = use / (steady_use or use)
    planned = plan * windows / horizon.amount / growth
    explained = math.prod(plan_adjustments(components, horizon).values())  # by the season, say
    far = np.all(planned > _FAR_RATE * max(explained, 1) * actual)
    far |= np.all(min(explained, 1) * actual > _FAR_RATE * planned)
    if far and abs(np.sqrt(planned[-1]) - np.sqrt(actual[-1])) > _SIGMAS / 2:  # the root of a Poisson count has σ = ½
        period = "such a period" if np.isclose(growth, 1) else "such a period at the planned use"
        usual = growth * actual[-1] * horizon.amount / windows[-1]
        scaled = "" if np.isclose(usual, actual[-1], atol=0.5) else f", which is {usual:,.1f} in {period}"
        steady = steady_use / horizon.amount
        then = sum(history.exposure_between(now - windows[-1], now) for history in histories) / windows[-1]
        ratio = steady / (then or steady)
        cause = f"The fleet now runs {ratio:.0%} as much as it did then. If that is wrong"
        if 1 / _FAR_USE < ratio < _FAR_USE:
            cause = "Unless the fleet or its failure rate has changed that much"
        message = (
            f"The plan expects {plan:,.1f} failures in {horizon.amount:,.0f} days, but the last {windows[-1]:.0f} days "
            f"had {actual[-1]:,.0f}{scaled}. {cause}, check the as-of date and the number of assets in service."
        )
        yield Note("warning", message, "plan_far_from_recent", effect=float(abs(plan - usual) / max(plan, usual)))


def life_against_record(component: Component) -> Iterator[Note]:
    """Note a mean life that is far too short for the failures on record, or far longer than the record can show."""
    history, estimate, unit = component.history, component.estimate, component.unit
    if not estimate.model:
        return
    life, share = estimate.model.law.mean, history.failures / component.observed.failures
    if estimate.mean_is_out_of_sight:
        message = "The fitted law's mean is far beyond the ages on record, so it is a guess. The plan does not use it."
        yield Note("info", f"{component.name}: {message}", "life_beyond_records", effect=0.0)
        return
    implied, positions = history.exposure / life, component.observed.count.sum() * history.quantity
    ran_long = history.replaced and history.unbroken and implied > _FEWEST_LIVES * positions
    if ran_long and implied > _FAR_LIFE * max(history.failures, _FEWEST_FAILURES):
        message = (
            f"The fitted law's mean of {life:,.1f} {unit} would have given about {implied:,.0f} failures, but the log "
            f"has {history.failures:,}. Check for stray dates, and for assets that have left the fleet."
        )
        effect = share * (1 - history.failures / implied)
        yield Note("warning", f"{component.name}: {message}", "life_far_from_record", effect=effect)
