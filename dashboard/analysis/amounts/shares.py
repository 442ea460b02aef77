"""The cost or downtime of a period ahead, shared among the assets and their groups."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.forecasting.amounts import AmountForecast, compound_moments
from core.forecasting.renewal_forecast import Horizon
from core.maintenance.costs import AmountByAge, fit_amount
from core.numerics.arrays import Array
from core.observations.future import Future
from dashboard.analysis.amounts.fleet_use import YEAR, ahead_by_asset, hours_in_service
from dashboard.analysis.amounts.forecasts import PlannedJobs
from dashboard.analysis.amounts.past import job_parts
from dashboard.analysis.amounts.work import event_kinds, priced_work
from dashboard.analysis.asset_forecasts import asset_forecasts, asset_rates
from dashboard.analysis.cost_records import cost_records
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE

_MOST_GROUPS = 50  # an attribute with more values, such as a serial number, forms no groups


@dataclass(frozen=True, eq=False)
class AssetShares:
    """Per asset number: the `past` amount and the `past_hours` in service in the last 365 days, and those ahead.

    The amount ahead has a `mean` and a `variance`, from so many `jobs`. Two assets' amounts have the covariance
    `common` × their means. The unnamed assets' entry also holds those that have yet to join.
    """

    past: Array
    past_hours: Array
    mean: Array
    variance: Array
    jobs: Array
    hours: Array
    common: float
    confidence: float

    def table(self, labels: pd.Series) -> pd.DataFrame:
        """Return for each label, given per asset number, its `past`, `past_hours`, `hours` and forecast."""
        names = ("past", "past_hours", "mean", "variance", "jobs", "hours")
        sums = pd.DataFrame({name: getattr(self, name) for name in names}).assign(squares=self.mean**2)
        sums = sums.groupby(labels.to_numpy(), sort=False).sum().query("past_hours > 0 or hours > 0")
        variance = sums["variance"] + self.common * (sums["mean"] ** 2 - sums["squares"])
        moments = zip(sums["mean"], variance, np.exp(-sums["jobs"]), strict=True)
        rows = [vars(AmountForecast.of(mean, spread, self.confidence, none)) for mean, spread, none in moments]
        return sums[["past", "past_hours", "hours"]].join(pd.DataFrame(rows, sums.index, ["expected", "low", "high"]))


def asset_labels(analysis: Analysis, attribute: str | None = None) -> pd.Series:
    """Return per asset number its name, or its value of an attribute. Without one, and if out of scope, it has ""."""
    names = analysis.assets.all_names
    labels = analysis.fleet.attributes[attribute].reindex(names).fillna("") if attribute else names
    return pd.Series([*labels, ""]).where(analysis.assets.in_scope, "")


def grouping_attributes(analysis: Analysis) -> list[str]:
    """Return the attributes, such as depot or model, that divide the assets in scope into a few groups."""
    attributes = analysis.assets.attributes
    most = min(_MOST_GROUPS, max(len(attributes) // 2, 2))
    return [str(name) for name, values in attributes.items() if 2 <= values.nunique() <= most]


def asset_shares(analysis: Analysis, measure: str, jobs: PlannedJobs) -> AssetShares:
    """Share the amount of the planned jobs among the assets of a log with dates. The shares add up to it.

    Repairs go by each asset's expected failures and other work by its use, each times the asset's own level of amounts.
    """
    amounts, days = priced_work(analysis, measure).amounts, np.round(YEAR * np.array(jobs.years), 6)
    failures, doubt = _failures(analysis, *days)
    use = ahead_by_asset(analysis, analysis.now + days, Future.use)[0]
    ages, index = analysis.assets.ages_on(analysis.now + days.mean()), amounts.index.ahead(*jobs.years)[0]
    repairs = event_kinds(analysis) == FAILURE
    mean, chance, unsure, count = np.zeros((4, use.size))
    for kinds, volume, fit in zip((repairs, ~repairs), (failures, use), _levels(analysis, measure), strict=True):
        planned, level = jobs.mean * kinds, fit.own(ages)[:, 0] if fit.level else np.ones(use.size)
        if kinds is repairs and measure == "cost":
            level = level * _typed_level(analysis)
        amount, own_count = _shared(index * planned @ amounts.mean, volume * level), _shared(planned.sum(), volume)
        # By chance alone, n jobs whose mean square is s times their squared mean give a total T the variance s T² / n.
        squares = planned @ (amounts.variance + amounts.mean**2) * planned.sum()
        chance += squares / max((planned @ amounts.mean) ** 2, 1e-300) * amount**2 / np.maximum(own_count, 1e-100)
        unsure += amount**2 * (np.expm1(fit.log_variance) + (doubt if kinds is repairs else 0))
        mean, count = mean + amount, count + own_count * bool(amount.any())
    total, variance = compound_moments(amounts, (jobs.mean, jobs.variance), jobs.years, jobs.correlation)
    common = max(variance - chance.sum() - unsure.sum(), 0) / max(total**2 - float(mean @ mean), total**2 / 2, 1e-300)

    parts, logged = job_parts(analysis, measure), cost_records(analysis).jobs
    recent = (parts["logged"] + parts["blank"]) * (logged["day"] >= analysis.now - YEAR)
    past_hours, _, hours = hours_in_service(analysis, analysis.now + np.array([-YEAR, 0, *days]))
    past, own_variance = np.bincount(logged["asset"], recent, use.size), chance + np.maximum(unsure, common * mean**2)
    return AssetShares(past, past_hours, mean, own_variance, count, hours, common, analysis.options.confidence)


def _failures(analysis: Analysis, begin: float, end: float) -> tuple[Array, Array]:
    """Return per asset number the failures expected between two days ahead, and the relative variance of its rate."""
    records = analysis.observed.records
    expected, doubt = np.zeros((2, records.size))
    for day, sign in ((begin, -1), (end, 1)):
        if day:
            forecasts = asset_forecasts(analysis, Horizon(day))
            numbers = records.asset_names.get_indexer(forecasts.table.index)
            expected[numbers] += sign * forecasts.table["expected"].to_numpy()
            expected[records.unnamed] += sign * forecasts.unassigned_expected
    if numbers.size:
        doubt[numbers] = asset_rates(analysis).relative_variance(np.full((numbers.size, 1), end))[:, 0]
    serving = hours_in_service(analysis, analysis.now + np.array([begin, end]))[0] > 0
    return np.maximum(expected, 0) * serving, doubt


def _levels(analysis: Analysis, measure: str) -> tuple[AmountByAge, AmountByAge]:
    """Return each asset's amount for a failure, and that of its other work per unit of use."""

    def compute() -> tuple[AmountByAge, AmountByAge]:
        records, parts = cost_records(analysis), job_parts(analysis, measure)
        amounts = records.filled[measure].where(records.filled[measure] != 0, parts["blank"])
        failure = records.jobs["failure"]
        per_failure = records.per_job(amounts, records.jobs["count"] * failure)
        return fit_amount(per_failure), fit_amount(records.per_use(amounts * ~failure))

    return analysis.cached(("amount levels", measure, analysis.options.prices), compute)


def _typed_level(analysis: Analysis) -> Array | float:
    """Return per asset number the cost of a failure typed for its group, where the log has no costs of failures."""
    typed = analysis.options.prices.failure_cost.per_asset(analysis.observed.records)
    if not typed.any() or priced_work(analysis, "cost").logged[event_kinds(analysis) == FAILURE].any():
        return 1.0
    return np.where(typed > 0, typed, typed[typed > 0].mean())


def _shared(total: float, weights: Array) -> Array:
    return total * weights / max(weights.sum(), 1e-300)
