"""The budget: the next calendar or fiscal year's failures, cost and downtime, by month, component, asset and group."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from core.forecasting.amounts import AmountForecast
from core.forecasting.renewal_forecast import Horizon
from core.numerics.arrays import Array
from dashboard.analysis.amounts.availability import available
from dashboard.analysis.amounts.fleet_use import YEAR, hours_in_service
from dashboard.analysis.amounts.forecasts import PlannedJobs, jobs_between, total_of
from dashboard.analysis.amounts.past import job_parts
from dashboard.analysis.amounts.shares import asset_labels, asset_shares
from dashboard.analysis.amounts.work import event_kinds, measures, priced_work, work_of
from dashboard.analysis.cost_records import REMOVALS, logged_jobs
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE
from data.model.days import date_of, day_ending
from data.model.notes import InputError, Remedy

SERVICE_WORK = "Service work"  # the line of the budget that belongs to no component


@dataclass(frozen=True, eq=False)
class Budget:
    """The twelve months between `edges`, which are day numbers. Made by `budget`; the horizon is their end.

    A table has a row for each month, component, asset or group. For each measure it has columns such as `cost`,
    `cost_low`, `cost_high`, and but for months `cost_past`, which is that of the last 365 days.
    """

    analysis: Analysis
    edges: Array

    @property
    def first_day(self) -> date:
        return date_of(self.edges[0])

    @property
    def last_day(self) -> date:
        return day_ending(self.edges[-1])

    @cached_property
    def measures(self) -> list[str]:
        return measures(self.analysis)

    @property
    def failures(self) -> float:
        """The failures expected in the year."""
        return float(self._year.mean @ self._repairs)

    def total(self, measure: str) -> AmountForecast:
        """Return the year's cost or downtime. Its band is narrower than the sum of the months' bands."""
        return total_of(self.analysis, measure, self._year, work_of(self.analysis, None))

    @property
    def availability(self) -> AmountForecast | None:
        """The year's availability; None without downtime, or with no asset in service."""
        return available(self.total("downtime"), self._hours.sum()) if "downtime" in self.measures else None

    @cached_property
    def months(self) -> pd.DataFrame:
        """By `month`. `cost_repairs` and `downtime_repairs` are the parts that come from failures."""
        everything = work_of(self.analysis, None)
        table = pd.DataFrame({"month": [date_of(day) for day in self.edges[:-1]]})
        table["failures"] = [jobs.mean @ self._repairs for jobs in self._months]
        for measure in self.measures:
            whole, repairs = (
                [total_of(self.analysis, measure, jobs, kinds) for jobs in self._months]
                for kinds in (everything, self._repairs)
            )
            table = table.assign(**_columns(measure, whole), **{f"{measure}_repairs": [r.expected for r in repairs]})
            table[table.filter(like=measure).columns] *= self._to_year(measure)
        return _with_availability(table, self._hours)

    @cached_property
    def components(self) -> pd.DataFrame:
        """By `component`, and then service work. `other_jobs` are those that are not failures."""
        analysis, line, jobs = self.analysis, self._lines, logged_jobs(self.analysis)
        table = pd.DataFrame({"component": [*analysis.components, SERVICE_WORK]})
        table["failures"] = np.bincount(line, self._year.mean * self._repairs)
        table["other_jobs"] = np.bincount(line, self._year.mean * ~self._repairs)
        for measure in self.measures:
            parts = job_parts(analysis, measure)
            recent = (parts["logged"] + parts["blank"]) * (jobs["day"] >= analysis.now - YEAR)
            ahead = [total_of(analysis, measure, self._year, line == number) for number in table.index]
            past = np.bincount(line[jobs["work"]], recent, len(table))
            table = table.assign(**_columns(measure, ahead), **{f"{measure}_past": past})
        return table if (line[jobs["work"]] == line[-1]).any() else table[:-1]

    def components_by_month(self, measure: str) -> pd.DataFrame:
        """Return the expected amount, as the rows of `components` × months."""
        table = pd.DataFrame(self._by_line(measure).T * self._to_year(measure), columns=self.months["month"].tolist())
        return table[: len(self.components)]

    def assets(self, attribute: str | None = None) -> pd.DataFrame:
        """Return the table by `name` of the assets, or of the values of an attribute. The name "" is all the rest."""
        labels, table = asset_labels(self.analysis, attribute), pd.DataFrame()
        for measure in self.measures:
            shares = asset_shares(self.analysis, measure, self._year).table(labels)
            names = {"expected": measure} | {name: f"{measure}_{name}" for name in ("low", "high", "past")}
            table = table.assign(**{new: shares[old] for old, new in names.items()})
            if measure == "downtime":
                table = _with_availability(table, shares["hours"])
                table["availability_past"] = _share_up(shares["past"], shares["past_hours"])
        return table.rename_axis("name").reset_index()

    def _by_line(self, measure: str) -> Array:
        """Return the expected amounts, as months × lines."""
        one = priced_work(self.analysis, measure).amounts
        return np.array(
            [np.bincount(self._lines, jobs.mean * one.mean) * one.index.ahead(*jobs.years)[0] for jobs in self._months]
        )

    def _to_year(self, measure: str) -> float:
        """Return the factor, near 1, that makes the months add up to the year, which has its middle day's prices."""
        return self.total(measure).expected / (self._by_line(measure).sum() or 1)

    @cached_property
    def _year(self) -> PlannedJobs:
        return jobs_between(self.analysis, self.edges[[0, -1]])[0]

    @cached_property
    def _months(self) -> list[PlannedJobs]:
        return jobs_between(self.analysis, self.edges)

    @property
    def _repairs(self) -> Array:
        return event_kinds(self.analysis) == FAILURE

    @property
    def _lines(self) -> Array:
        """The row of `components` for each kind of work."""
        return np.arange(self._repairs.size) // REMOVALS

    @property
    def _hours(self) -> Array:
        return hours_in_service(self.analysis, self.edges).sum(axis=1)


def budget(analysis: Analysis, first_month: int = 1) -> Budget:
    """Return the budget of the first year after the as-of date that begins in `first_month`, where 1 is January."""
    if not analysis.as_of:
        raise InputError(
            "A budget is by month, and this log has no dates. Choose its date column.", Remedy("column date")
        )
    if not analysis.components:
        raise InputError("No component has a record by the as-of date. Choose a later one.", Remedy("as_of"))
    following = np.datetime64(analysis.as_of, "M").astype(int) + 1
    months = following + (first_month - 1 - following) % 12 + np.arange(13)
    edges = months.astype("datetime64[M]").astype("datetime64[D]").astype(float)
    return Budget(analysis.with_horizon(Horizon(edges[-1] - analysis.now)), edges)


def _columns(measure: str, forecasts: list[AmountForecast]) -> dict[str, list[float]]:
    names = {measure: "expected", f"{measure}_low": "low", f"{measure}_high": "high"}
    return {name: [getattr(forecast, field) for forecast in forecasts] for name, field in names.items()}


def _with_availability(table: pd.DataFrame, hours: Array | pd.Series) -> pd.DataFrame:
    return table.assign(availability=_share_up(table["downtime"], hours)) if "downtime" in table else table


def _share_up(downtime: pd.Series, hours: Array | pd.Series) -> pd.Series:
    return (1 - downtime / np.where(hours > 0, hours, np.nan)).clip(0, 1)
