"""The assets in service ranked by how urgently they reach a limit, with what follows for the fleet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from core.numerics.arrays import Array
from core.systems.limits import Limit, LimitLife
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import dates_of, oldest_age, year_ahead
from dashboard.analysis.life_limits.check import LimitCheck
from dashboard.analysis.life_limits.criteria import CountCheck, limit_check
from dashboard.analysis.life_limits.in_service import AssetsInService
from dashboard.analysis.life_limits.keeping import Keeping, keeping, next_year
from dashboard.analysis.life_limits.paths import paths
from dashboard.analysis.life_limits.proposal import limit_in_use
from dashboard.analysis.limit_checks import missing_for
from data.model.days import end_of

_YEARS = 10  # of replacements by year, as far as a capital plan looks
_NO_LIMIT = Limit("failures", 1e12)  # stands in until something has failed; no asset reaches it
DOCUMENTED = ["asset", "age", "remaining", "date", "failures", "reached", "date_low", "date_high"]


@dataclass(frozen=True, eq=False)
class AssetLimits:
    """A limit held against each named asset in service. Made by `asset_limits`.

    "The next year" is the horizon in a log without dates. `limit` is None only while nothing has failed.
    """

    analysis: Analysis
    limit: Limit | None
    proposed: bool

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each asset, the most urgent first: those furthest past the limit, then those that reach it soonest.

        `limit` is the asset's own and `value` its standing today, both as a cost per unit of the clock under an
        economic limit. `remaining` is the use until `date`: 0 exactly when `reached`, and NaN with no limit ahead.
        `date_high` is None if the range has no end. An asset is `due` if its date is within the next year, and `chance`
        is that of reaching the limit by then. `expected`, `low`, `high` and `cost` are for the next year. The date is
        `extrapolated` if the asset is then older than any on record, and a count is `partial` if the asset ran before
        its record begins.
        """
        check, rates, observed = self._check, self._assets.rates, self.analysis.observed
        year, days, reached = year_ahead(self.analysis), self._days, self._check.reached
        remaining = np.where(reached, 0.0, days[:, 1] * rates.pace)
        if self._limit.criterion == "age":  # known for an idle asset too
            remaining = np.maximum(check.limits - check.value, 0)
        dates = np.where(reached[:, None], check.day_reached[:, None], self._assets.today[:, None] + days)
        low, middle, high = (pd.Series(dates_of(self.analysis, column), dtype=object) for column in dates.T)
        ahead = next_year(self._assets)
        table = {
            "asset": self._assets.names,
            "group": observed.records.listed["group"].to_numpy()[self._assets.numbers],
            "limit": self._shown(check.limits),
            "age": rates.age,
            "failures": rates.failures.round().astype(int),
            "value": self._shown(check.value),
            "reached": reached,
            "remaining": remaining,
            "date": middle,
            "date_low": low,
            "date_high": high,
            "due": ~reached & (days[:, 1] <= year),
            "chance": np.where(reached, 1.0, check.chance_within(year)),
            "relative_rate": rates.relative_rate,
            **{name: ahead[name].to_numpy() for name in ("expected", "low", "high", "cost")},
            "extrapolated": ~reached & (rates.age + remaining > oldest_age(self.analysis)),
            "partial": observed.late[self._assets.numbers] & (self._limit.criterion == "failures"),
        }
        used = np.nan_to_num(check.value / check.limits)
        order = np.lexsort([-rates.relative_rate, -used, np.where(reached, -1, days[:, 1])])
        return pd.DataFrame(table).iloc[order].reset_index(drop=True)

    @property
    def obstacle(self) -> str | None:
        """Why the limit cannot be used, such as a limit on cost without any costs."""
        return missing_for(self.analysis, self._limit)

    @property
    def past(self) -> int:
        """The number of assets that have reached the limit."""
        return int(self.table["reached"].sum())

    @property
    def due(self) -> int:
        """The number of other assets whose date is within the next year."""
        return int(self.table["due"].sum())

    @property
    def no_limit_ahead(self) -> int:
        """The number of assets for which the record shows no limit ahead."""
        return int(self.table["remaining"].isna().sum())

    @cached_property
    def keeping(self) -> Keeping:
        """What the assets that are past the limit or due bring over the next year, if they are kept."""
        chosen = self.table[self.table["reached"] | self.table["due"]]
        return keeping(self._assets[np.flatnonzero(self._assets.names.isin(chosen["asset"]))])

    @cached_property
    def by_year(self) -> pd.DataFrame:
        """For each calendar `year` ahead, the `assets` whose date falls in it and the number `expected` by chance.

        Assets already past the limit are left out. Empty in a log without dates.
        """
        as_of, ahead = self.analysis.as_of, ~self._check.reached
        if not as_of:
            return pd.DataFrame({"year": [], "assets": [], "expected": []})
        years = (as_of + timedelta(1)).year + np.arange(_YEARS)
        ends = np.array([end_of(date(year, 12, 31)) for year in years]) - self.analysis.now
        dated = [np.sum(self._days[ahead, 1] < end) for end in ends]
        expected = np.maximum.accumulate([self._check.chance_within(end)[ahead].sum() for end in ends])
        return pd.DataFrame({"year": years, "assets": np.diff(dated, prepend=0), "expected": np.diff([0, *expected])})

    def paths(self, names: Sequence[str], of_failures: bool = False) -> pd.DataFrame:
        """Return the paths of some assets towards the limit, or with `of_failures` their counts whatever the limit.

        Each line has the `asset`, a `date`, its `age` then and the `value` of the limited quantity. Lines `ahead` are
        the forecast, with `low` and `high`. `observed` is the record: a count, an age, or a rate over a period.
        """
        rows = np.flatnonzero(self._assets.names.isin(names))
        assets, year = self._assets[rows], year_ahead(self.analysis)
        check = CountCheck(assets, np.full(rows.size, np.inf)) if of_failures else limit_check(assets, self._limit)
        # The forecasts run a little past the last date, but not so far that they dwarf the record.
        longest = np.maximum(2 * (assets.today - assets.start), 3 * year)
        table = paths(check, np.minimum(1.25 * np.nan_to_num(self._days[rows, 1]), longest).max(initial=year))
        if self._limit.criterion == "mtbf" and not of_failures:
            inverse = 1 / table[["value", "high", "low", "observed"]].replace(0, np.nan)
            table[["value", "low", "high", "observed"]] = inverse.to_numpy()
        return table

    @property
    def _limit(self) -> Limit:
        return self.limit or _NO_LIMIT

    @cached_property
    def _assets(self) -> AssetsInService:
        return AssetsInService.of(self.analysis)

    @cached_property
    def _check(self) -> LimitCheck:
        return limit_check(self._assets, self._limit)

    @cached_property
    def _days(self) -> Array:
        """The days until the low end of each range, the date and the high end; NaN without a date ahead."""
        days = self._check.days_ahead()
        return np.where(self._check.reached[:, None] | np.isnan(days[:, 1:2]), np.nan, days)

    def _shown(self, values: Array) -> Array:
        """Return values of the check in the limit's own terms, which differ for an MTBF."""
        return 1 / np.where(values > 0, values, np.nan) if self._limit.criterion == "mtbf" else values


def asset_limits(analysis: Analysis, limit: Limit | None = None) -> AssetLimits:
    """Return each asset's standing against `limit`; by default the user's limit, or else a proposed one."""
    options, chosen = analysis.options, limit or limit_in_use(analysis)
    proposed = not options.limit and chosen == limit_in_use(analysis)
    key = ("asset limits", chosen, replace(options, horizon=None), year_ahead(analysis))
    return analysis.cached(key, lambda: AssetLimits(analysis, chosen, proposed))


def asset_lives(analysis: Analysis, life: LimitLife) -> pd.DataFrame:
    """Return the columns of `AssetLimits.table` that the JSON and the API give, for the limit of `life`."""
    return asset_limits(analysis, life.limit).table[DOCUMENTED]
