"""Whether a dated log began after its assets did, so that their earlier failures are not in it."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from data.histories.observed_assets import ObservedAssets
from data.histories.records import Events
from data.model.days import date_of
from data.model.tables import Layout

_SHAPES = np.geomspace(0.5, 12, 20)  # Weibull shapes; at 12, lives scatter by a tenth, as little as any wear-out does
_SAMPLE_SIZES = (5, 10, 20, 40, 80)  # first failures; over more of them, no one Weibull law need hold
_DECISIVE_RATIO = 7.0  # log-likelihood ratio; benchmarks/reading/late_logs.py measures the errors either way
_SHORTEST_SILENCE = 365  # days; a shorter one may be a season without failures
_LEAST_SHARE = 0.05  # of the time in service; a smaller silence hardly moves a rate
_SUSPECT_SHARE = 0.4  # of the time in service; a longer silence distorts rates enough to warn on weaker evidence
_SUSPECT_EVENTS = 8  # events missing from the silence at the log's rate, which chance hardly explains
_NEARLY_ALL = 0.85  # of the time in service; so long a silence is suspect however few the events
_ONLY_LATEST = 0.99  # of the time in service; readings that begin later are a snapshot, and date nothing


@dataclass(frozen=True)
class LateStart:
    """A log's `first` day, and the `share` of the assets' time in service that lies before it.

    The start is `evident` where no wear-out explains that silence, and is otherwise only suspected.
    """

    first: date
    share: float
    evident: bool


def late_start(observed: ObservedAssets) -> LateStart | None:
    """Return the late start that the records up to the as-of date show or suggest, or None."""
    records = observed.records
    logged = np.searchsorted(records.logged_days, observed.now)
    if (
        observed.records_from
        or observed.scope.late_log == "no"
        or records.fleet.layout is not Layout.DATED
        or not logged
    ):
        return None
    first = float(records.logged_days[0])
    share = _share_before(observed, first)
    if share < _LEAST_SHARE:
        return None
    if _log_likelihood_ratio(observed, first) > _DECISIVE_RATIO:
        return LateStart(date_of(first), share, first - observed.start[observed.count > 0].min() >= _SHORTEST_SILENCE)
    unmetered = _share_before(observed, records.readings["day"].min()) if len(records.readings) else 0
    usage_begins_late = _SUSPECT_SHARE < unmetered < _ONLY_LATEST
    suspect = share * logged > _SUSPECT_EVENTS or share > _NEARLY_ALL or usage_begins_late
    return LateStart(date_of(first), share, False) if share > _SUSPECT_SHARE and suspect else None


def _share_before(observed: ObservedAssets, day: float) -> float:
    """Return the share of the fleet's time in service that lies before `day`."""
    before = observed.count @ np.maximum(np.minimum(observed.stop, day) - observed.start, 0)
    return float(before / max(observed.count @ (observed.stop - observed.start), 1e-9))


def _log_likelihood_ratio(observed: ObservedAssets, first: float) -> float:
    """Compare a log that starts at `first` with a complete one, on its earliest first failures."""
    dated = (observed.count > 0) & np.isfinite(observed.meter_when_new)
    failures = observed.records.first_failures
    inside = (failures.day >= observed.start[failures.asset]) & (failures.day < observed.stop[failures.asset])
    failures = failures[np.flatnonzero(dated[failures.asset] & inside)[: _SAMPLE_SIZES[-1]]]
    ratios = [0.0]
    for size in {min(size, len(failures)) for size in _SAMPLE_SIZES if len(failures) >= _SAMPLE_SIZES[0]}:
        opening = failures[:size]
        end = np.floor(opening.day[-1]) + 1 if size in _SAMPLE_SIZES else observed.now
        late, complete = (_best_weibull(observed, dated, opening, begin, end) for begin in (first, -np.inf))
        ratios.append(late - complete)
    return max(ratios)


def _best_weibull(observed: ObservedAssets, dated: Array, failures: Events, begin: float, end: float) -> float:
    """Return the best log-likelihood of first failures from `begin` to `end`: one shape, a scale per component."""
    start, shapes = observed.start, _SHAPES[:, None]
    oldest = end - start[dated].min()
    entry, exit_ = (
        np.maximum(day - start, 0) / oldest
        for day in (np.minimum(begin, observed.stop), np.minimum(end, observed.stop))
    )
    age = (np.floor(failures.day) + 0.5 - start[failures.asset]).clip(0.25) / oldest
    unfailed = (exit_[dated] ** shapes - entry[dated] ** shapes) @ observed.count[dated]
    of_component = pd.get_dummies(failures.component).to_numpy(float)
    exposure = unfailed[:, None] - (exit_[failures.asset] ** shapes - age**shapes) @ of_component
    density = len(failures) * np.log(_SHAPES) + (_SHAPES - 1) * np.log(age).sum()
    return float(np.max(density - np.log(exposure.clip(1e-300)) @ of_component.sum(axis=0)))
