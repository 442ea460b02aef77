"""How the dates of a count limit, and each asset's next year, came out when forecast from earlier as-of dates."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from core.numerics.arrays import Array
from core.systems.asset_limits import nth_failure
from dashboard.analysis.asset_forecasts import counted_failures
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import YEAR
from dashboard.analysis.life_limits.criteria import CountCheck
from dashboard.analysis.life_limits.in_service import AssetsInService
from dashboard.analysis.progress import Progress, silently
from data.model.days import day_ending

_MOST_ORIGINS = 4  # each takes as long as analysing the fleet
_FEWEST_FAILURES = 10  # on record at an origin; fewer say nothing about single assets
_ABOVE_QUARTILE = 1.1  # the limit tested, as a multiple of the upper quartile of failures, so that many assets near it
_WORST_SHARE = 0.1  # of assets, whose next year is set against equal shares
_COLUMNS = [
    *("origin", "limit", "scored", "inside", "early", "late", "disagreeing", "begun", "before", "dated", "by_date"),
    *("deviance", "equal_deviance", "top_expected", "top_actual", "top_equal"),
]


@dataclass(frozen=True, eq=False)
class LimitTrackRecord:
    """The forecasts made at yearly `origins`, oldest first, against what followed.

    At each `origin` the `limit` is a count a little above the upper quartile of the assets' failures. A range is
    `scored` if it ends inside the asset's record, and the asset reached the limit `inside` it, `early` or `late`.
    `disagreeing` counts the assets whose "reached" the log contradicts. Where failures are rare few ranges end
    so soon, so two more checks are kept: of the ranges that have `begun` inside the record, how many assets reached the
    limit `before` them, and of the assets `dated` inside it, how many had reached it `by_date`.

    The next year's failures are shared out by the assets' own forecasts and equally, for a Poisson `deviance` and an
    `equal_deviance`. The tenth of assets with the highest forecasts were to have `top_expected` of them, had
    `top_actual`, and would have had `top_equal` on equal shares.
    """

    origins: pd.DataFrame

    @property
    def scored(self) -> int:
        return int(self.origins["scored"].sum())

    @property
    def inside(self) -> int:
        return int(self.origins["inside"].sum())

    @property
    def coverage(self) -> float | None:
        """The share of scored ranges that held the real date."""
        return self.inside / self.scored if self.scored else None

    @property
    def deviance_ratio(self) -> float | None:
        """The deviance of the assets' own forecasts over that of equal shares. Below 1 is better."""
        equal = self.origins["equal_deviance"].sum()
        return float(self.origins["deviance"].sum() / equal) if equal > 0 else None


def limit_track_record(analysis: Analysis, progress: Progress = silently) -> LimitTrackRecord:
    """Return the track record from up to four yearly origins, each of which sees only what was on record then."""

    def compute() -> LimitTrackRecord:
        failures = counted_failures(analysis)
        days = [analysis.now - YEAR * years for years in range(_MOST_ORIGINS, 0, -1) if analysis.as_of]
        origins = [day for day in days if failures["count"][failures["day"] < day].sum() >= _FEWEST_FAILURES]
        rows = []
        for day in progress(origins, "Replaying past forecasts"):
            then = AssetsInService.of(analysis.replayed(day_ending(day)))
            if then.numbers.size:
                stop = analysis.observed.stop[then.numbers]
                own = failures.assign(row=pd.Index(then.numbers).get_indexer(failures["asset"]))
                own = own[own["row"] >= 0].sort_values(["row", "day"])
                rows.append({"origin": day_ending(day), **_dates(then, own, stop), **_next_year(then, own, stop)})
        return LimitTrackRecord(pd.DataFrame(rows, columns=_COLUMNS))

    return analysis.cached(("limit track record", analysis.options.confidence), compute)


def _dates(then: AssetsInService, failures: pd.DataFrame, stop: Array) -> dict[str, float]:
    """Score the ranges of dates forecast `then` against the `failures` on record up to each asset's `stop`."""
    now, limit = then.analysis.now, math.floor(_ABOVE_QUARTILE * np.quantile(then.rates.failures, 0.75)) + 1
    check = CountCheck(then, np.full(stop.size, float(limit)))
    event = nth_failure(failures["row"].to_numpy(), failures["count"].to_numpy(), check.limits)
    actual = np.floor(np.append(failures["day"], np.inf)[event])
    low, middle, high = np.floor(now + check.days_ahead()).T
    begun, dated, scored = (~check.reached & (day < stop) for day in (low, middle, high))
    assets = {
        "scored": scored,
        "inside": scored & (low <= actual) & (actual <= high),
        "early": scored & (actual < low),
        "late": scored & (actual > high),
        "disagreeing": check.reached != (actual < now),
        "begun": begun,
        "before": begun & (actual < low),
        "dated": dated,
        "by_date": dated & (actual <= middle),
    }
    return {"limit": limit} | {name: int(chosen.sum()) for name, chosen in assets.items()}


def _next_year(then: AssetsInService, failures: pd.DataFrame, stop: Array) -> dict[str, float]:
    """Score each asset's share of the next year's failures, over the days for which it stayed in service."""
    now = then.analysis.now
    days = np.clip(stop - now, 0, YEAR)
    followed = failures[(failures["day"] >= now) & (failures["day"] < now + YEAR)]
    actual = np.bincount(followed["row"], followed["count"], stop.size)
    own, equal = (
        actual.sum() * shares / shares.sum()
        for shares in np.maximum([then.rates.expected(days[:, None])[:, 0], days], 1e-9)
    )
    top = np.argsort(-own, kind="stable")[: math.ceil(_WORST_SHARE * own.size)]
    return {
        "deviance": 2 * special.kl_div(actual, own).sum(),
        "equal_deviance": 2 * special.kl_div(actual, equal).sum(),
        "top_expected": own[top].sum(),
        "top_actual": actual[top].sum(),
        "top_equal": equal[top].sum(),
    }
