"""The schedule by which a component's parts are changed: the one that is stated, or the one that the log shows."""

import math
from dataclasses import replace

import numpy as np

from core.numerics.arrays import Array
from core.observations.future import SCHEDULE_TOLERANCE, Schedule
from core.observations.history import History, Known, Spans
from data.histories.history_builder import HistoryBuilder
from data.histories.records import SCHEDULED
from data.model.notes import Remedy

_FEWEST_CHANGES = 5  # at about one age; fewer could agree by chance
_RECENT_DAYS, _RECENT_CHANGES = 365, 20  # a schedule may have been altered, so only the latest changes count
_QUANTILES = (np.arange(200) + 0.5) / 200  # of the ages at a change; finer than a year of changes can tell
_ON_TIME = 0.7  # the share of changes, and of parts that ran past the interval, that must be within the tolerance
_WORN = 1.5  # times the failure rate within the interval; beyond it, parts that were really changed would not fail so


def schedule_of(builder: HistoryBuilder, history: History, stated: Schedule | None) -> Schedule | None:
    """Return the `stated` schedule, or else the log's. A stated interval of 0 says that there is none."""
    if not history.replaced or (stated and not min(stated.use, stated.days)):
        return None
    logged = np.any(builder.events.kind == SCHEDULED)
    found = _found(history, _changed(builder, history.spans)) if logged else None
    if not stated:
        return found
    if math.isfinite(stated.use) and builder.observed.unit == "days" and builder.observed.scope.clock == "days":
        message = "Life is counted in days, so the change interval on the meter is not used. Give it in days"
        builder.note("warning", "interval_without_meter", message, remedy=Remedy("components"))
        if math.isinf(stated.days):
            return found
        stated = replace(stated, use=math.inf)
    if not history.dated and math.isfinite(stated.days):
        if builder.observed.unit != "days":
            message = "The log has no dates, so the change interval in days is not used"
            builder.note("warning", "interval_without_dates", message, remedy=Remedy("components"))
            return None if math.isinf(stated.use) else replace(stated, days=math.inf)
        stated = Schedule(min(stated.use, stated.days))
    elif history.dated and builder.observed.unit == "days":
        stated = Schedule(days=min(stated.use, stated.days))
    if found and (ratio := _ratio(found, stated)):
        return replace(stated, as_kept=tuple(ratio * age for age in found.as_kept))
    if logged or not _kept_without_record(history, stated):
        return stated
    message = (
        "The log holds no scheduled change, so those of the components table are taken to have been made without a "
        "record. They draw spares, and the failure rate stays as logged. If the schedule is new, enter it as a "
        "planned change instead"
    )
    builder.note("info", "schedule_not_logged", message, remedy=Remedy("components"))
    return replace(stated, unlogged=True)


def _ratio(found: Schedule, stated: Schedule) -> float | None:
    """Return the log's interval over the stated one, if they agree. Otherwise the stated one is a new rule."""
    ratio = found.days / stated.days if math.isfinite(found.days) else found.use / stated.use
    return ratio if abs(ratio - 1) <= SCHEDULE_TOLERANCE else None


def _changed(builder: HistoryBuilder, spans: Spans) -> Array:
    """Return whether each span began with a new part and ended in a scheduled change."""
    events = builder.events[builder.events.kind == SCHEDULED]
    at_a_change = np.isin(spans.asset + 1j * spans.end, events.asset + 1j * events.day)  # pairs, as complex numbers
    from_new = (spans.known != Known.LATE) & ~spans.settled & (spans.entry == 0)
    return at_a_change & from_new & ~spans.failed & ~spans.running & (spans.exit > 0)


def _found(history: History, changed: Array) -> Schedule | None:
    """Return the interval, in days or in use, at which the latest changes were made; None if they kept to none."""
    spans = history.spans
    if changed.sum() < _FEWEST_CHANGES:
        return None
    since = min(history.now - _RECENT_DAYS, np.sort(spans.end[changed])[-_RECENT_CHANGES:][0])
    recent = spans.end >= since if history.dated else np.ones_like(changed)
    clocks = {"days": spans.end - spans.start} if history.dated else {}
    found = []
    for limit, ages in (clocks | {"use": spans.exit - spans.entry}).items():
        interval = np.median(ages[changed & recent])
        on_time = changed & recent & (np.abs(ages - interval) <= SCHEDULE_TOLERANCE * interval)
        judged = recent & (changed | (ages > (1 + SCHEDULE_TOLERANCE) * interval))
        if interval > 0 and on_time.sum() >= max(_ON_TIME * judged.sum(), _FEWEST_CHANGES):
            mean = float(ages[on_time].mean())
            schedule = Schedule(days=mean) if limit == "days" else Schedule(mean)
            before = np.clip((since - spans.start) / np.maximum(spans.end - spans.start, 1e-9), 0, 1) * history.dated
            rows = recent & (changed | (spans.known == Known.LIFE))
            kept = _ages_at_change(
                *(column[rows] for column in (ages * before / mean, ages / mean, changed, spans.count))
            )
            found.append((round(ages[on_time].std() / mean, 6), replace(schedule, source="log", as_kept=kept)))
    return min(found, key=lambda item: item[0])[1] if found else None


def _ages_at_change(entry: Array, ages: Array, changed: Array, count: Array) -> tuple[float, ...]:
    """Return quantiles of the age at a change by Kaplan and Meier, for parts watched from `entry` to `ages`."""
    times, which = np.unique(ages[changed], return_inverse=True)

    def reaching(ends: Array) -> Array:
        return np.cumsum(np.bincount(np.searchsorted(times, ends, "right"), count, times.size + 1)[::-1])[::-1][1:]

    changes = np.bincount(which, count[changed])
    done = 1 - np.cumprod(1 - changes / np.maximum(reaching(ages) - reaching(entry), changes))
    return tuple(np.append(times, np.inf)[np.searchsorted(done, _QUANTILES)].tolist())


def _kept_without_record(history: History, schedule: Schedule) -> bool:
    """Whether parts have run far past the interval on record, yet failed there as if they had been changed."""
    spans, events = history.spans, history.events
    pace = (spans.exit - spans.entry) / np.maximum(spans.end - spans.start, 1e-9)
    limit = spans.entry + np.minimum(schedule.use, schedule.days * np.maximum(pace, 1e-12))
    if not np.any(spans.exit - spans.entry > (1 + SCHEDULE_TOLERANCE) * (limit - spans.entry)):
        return False
    share_beyond = spans.count @ np.maximum(spans.exit - limit, 0) / history.exposure
    beyond = events.count @ (events.age > limit[events.span])
    if_changed = history.failures * _WORN * share_beyond / (1 + (_WORN - 1) * share_beyond)
    return bool(beyond <= if_changed + math.sqrt(if_changed * (1 - if_changed / max(history.failures, 1))))
