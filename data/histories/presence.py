"""Infer which assets are in service, where the files do not say, from how long each has had no record."""

from dataclasses import dataclass, replace

import numpy as np

from core.numerics.arrays import Array
from data.histories.observed_assets import ObservedAssets
from data.model.notes import Remedy
from data.model.tables import Layout

_UNLIKELY = 0.01  # chance of an asset's silence at its own rate, below which it seems absent
_BY_CHANCE = 0.1  # assets of a whole fleet that may seem absent by chance, which tightens the above in a large one
_SHORTEST_ABSENCE = 90  # days; a shorter silence may be a long repair


@dataclass(frozen=True, eq=False)
class Sightings:
    """By asset: the `first` and `last` day on which a record names it, and its mean `gap` between such days.

    It `arrived` or `left` if the silence before or after them is implausible at its own rate.
    """

    first: Array
    last: Array
    gap: Array
    arrived: Array
    left: Array


def sightings(observed: ObservedAssets) -> Sightings:
    """Return when each asset is on record.

    Silence is measured in the whole fleet's records, not in days, so that a quiet season makes no asset seem absent.
    """
    (day, asset), size = observed.records.days_seen, observed.count.size
    known = slice(np.searchsorted(day, observed.now))
    day, asset = day[known].astype(float), asset[known]
    first, last = np.full(size, np.nan), np.full(size, np.nan)
    np.fmin.at(first, asset, day)
    np.fmax.at(last, asset, day)
    gaps = np.maximum(np.bincount(asset, minlength=size) - 1, 0)

    before, after = np.searchsorted(day, first), day.size - np.searchsorted(day, last, "right")
    # The silence before its first record counts in the rate of an asset that is known to have been there.
    earlier = np.where(
        np.isnan(observed.meter_when_new), before, np.minimum(before, np.searchsorted(day, observed.start))
    )
    limit = np.log(min(_UNLIKELY, _BY_CHANCE / size))

    def implausible(silent: Array, during: Array, days: Array) -> Array:
        return (gaps * np.log(during.clip(1) / (during.clip(1) + silent)) < limit) & (days >= _SHORTEST_ABSENCE)

    arrived = implausible(before, day.size - before - after, first - observed.start)
    left = implausible(after, day.size - earlier - after, observed.now - last)
    usual = observed.count @ np.maximum(observed.stop - observed.start, 0) / max(day.size, 1)
    return Sightings(first, last, (np.nan_to_num(last - first) + usual) / (gaps + 1), arrived, left)


def with_misspelt_retired(observed: ObservedAssets) -> ObservedAssets:
    """Limit each misspelt asset to the days between its records, so that only its failures count."""
    if not (misspelt := observed.records.misspelt & (observed.count > 0)).any():
        return observed
    seen = sightings(observed)
    observed = replace(
        observed,
        start=np.where(misspelt, np.fmax(observed.start, seen.first), observed.start),
        stop=np.where(misspelt, np.fmin(observed.stop, seen.last + 1), observed.stop),
        in_service=observed.in_service & ~misspelt,
    )
    message = (
        f"The names of {observed.describe(misspelt)} seem misspelt: their failures count, but they are not counted as "
        "in service. Merge each with the asset that was meant, or list it in the assets table."
    )
    return observed.with_note("info", message, "misspelt_assets", effect=0.0)


def with_number_in_service(
    observed: ObservedAssets, today: ObservedAssets, number: int, may_add: bool
) -> ObservedAssets:
    """Retire the longest silent assets, or add unnamed ones, until the whole fleet of `today` has `number` in service.

    An asset is retired one usual gap after its last record. One without an in-service date that evidently arrived
    during the log is counted from one such gap before its first.
    """
    seen, serving = sightings(today), today.count * today.in_service
    surplus, last = round(serving.sum()) - number, np.fmax(seen.last, today.start)
    named = np.flatnonzero((serving > 0) & today.records.is_named)
    leaving = named[np.lexsort([last[named], ~seen.left[named]])][: max(surplus, 0)]
    retired = np.full(serving.size, np.inf)
    retired[leaving] = np.minimum(np.floor(last + seen.gap) + 1, today.now)[leaving]
    gone, count = retired <= observed.now, observed.count.copy()
    added = leaving.size - surplus if surplus > 0 or may_add else 0
    if added and not observed.scope.filtered:
        records = observed.records
        not_yet_named = records.is_named & np.isnan(today.meter_when_new) & (observed.count == 0)
        count[records.unnamed] = today.count[records.unnamed] + added + today.count[not_yet_named].sum()
    arrived = seen.arrived & np.isnan(observed.meter_when_new)
    start = np.where(arrived, np.fmax(observed.start, np.floor(seen.first - seen.gap)), observed.start)
    stop = np.minimum(observed.stop, retired)
    count[stop <= start] = 0
    observed = replace(observed, count=count, start=start, stop=stop, in_service=observed.in_service & ~gone)
    changes = []
    if count[gone].any():
        changes.append(f"{observed.describe(gone)}, silent the longest, count as retired after their last record")
    if added > 0 and not observed.scope.filtered:
        changes.append(f"{added:,} unnamed assets are added, without failures")
    if added < 0 and not observed.scope.filtered:
        changes.append(f"{-added:,} of the unnamed assets are left out")
    if count[arrived].any():
        changes.append(f"{observed.describe(arrived)} count only from about their first record")
    if changes:
        message = f"With {number:,} in service, {'; '.join(changes)}. Dates in an assets table would be exact."
        return observed.with_note("info", message, "in_service_applied", Remedy("assets"))
    return observed


def with_retirement_warning(observed: ObservedAssets) -> ObservedAssets:
    """Warn of assets that have stopped appearing in a dated log, and leave them in service."""
    if observed.records.fleet.layout is not Layout.DATED:
        return observed
    silent, serving = sightings(observed).left & observed.in_service, observed.count @ observed.in_service
    if not (number := observed.count[silent].sum()):
        return observed
    # The number in service is that of the whole fleet at the end of the records, so propose it only there.
    whole = not observed.scope.filtered and observed.now >= observed.records.latest
    message = (
        f"The log has long been silent on {observed.describe(silent)} that it used to name regularly. If retired, they "
        f"leave {serving - number:,.0f} in service, not {serving:,.0f}, and rates are higher than shown. Say how many "
        "are in service today, or give retirement dates in an assets table."
    )
    remedy = Remedy("in_service", f"{serving - number:.0f}" if whole else None)
    return observed.with_note("warning", message, "silent_assets", remedy, float(number / serving))
