"""The cost and downtime of the counted work, made whole and summed by asset and age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.forecasting.amounts import isolated_amounts
from core.maintenance.costs import Cells, fit_amount
from core.numerics.arrays import Array
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE, RUNNING, SERVICE

_BANDS = 24  # of age, narrower where young
REMOVALS = RUNNING  # the kinds of event before this one take a part off: failure, scheduled and no fault found


@dataclass(frozen=True, eq=False)
class CostRecords:
    """The counted `jobs`, and the `use` on record with its mean `age`, as asset numbers × bands of age.

    A job has the columns of `logged_jobs`, its `age` and the number of its `cell`. The last band is for unknown ages.
    """

    jobs: pd.DataFrame
    use: Array
    age: Array

    def recorded(self, column: str, failures_only: bool = False) -> bool:
        """Return whether any job has a cost or a downtime above 0."""
        return bool(((self.jobs[column] > 0) & (self.jobs["failure"] | (not failures_only))).any())

    @cached_property
    def isolated(self) -> pd.DataFrame:
        """Whether each job's `cost` and `downtime` stand so far above those of like jobs that they are not used."""
        work, each = self.jobs["work"].to_numpy(), self.jobs["count"].clip(lower=1)
        names = ("cost", "downtime")
        return pd.DataFrame({name: isolated_amounts((self.jobs[name] / each).to_numpy(), work) for name in names})

    @cached_property
    def filled(self) -> pd.DataFrame:
        """Each job's `cost` and `downtime`. One that is blank or isolated is that of like jobs at that age."""
        return pd.DataFrame({name: self._fill(self.jobs[name].mask(self.isolated[name])) for name in self.isolated})

    def total(self, values: pd.Series | Array) -> Array:
        """Return the sum of a value of the jobs in each cell."""
        return np.bincount(self.jobs["cell"], values, self.use.size).reshape(self.use.shape)

    def per_job(self, amounts: pd.Series, weights: pd.Series) -> Cells:
        """Return the amounts of the jobs that have a weight, per unit of that weight."""
        per = self.total(weights)
        age = self.total(weights * self.jobs["age"]) / np.where(per > 0, per, np.nan)
        return Cells(self.total(amounts.where(weights > 0, 0)), per, age, float((weights > 0).sum()))

    def per_use(self, amounts: pd.Series) -> Cells:
        """Return the amounts per unit of use."""
        return Cells(self.total(amounts), self.use, self.age, float((amounts > 0).sum()))

    def _fill(self, amounts: pd.Series) -> pd.Series:
        jobs, given = self.jobs, amounts.notna()
        if given.all() or not given.any():
            return amounts.fillna(0)

        def share_out(size: pd.Series) -> pd.Series:
            """Return `size` times the amount per size of like jobs, or failing those, of failures or of other work."""
            known = pd.DataFrame({"amount": amounts, "size": size.where(given)})
            like, wider = (known.groupby(jobs[key]).transform("sum") for key in ("work", "failure"))
            return size * (like["amount"] / like["size"]).fillna(wider["amount"] / wider["size"]).fillna(0)

        trend = fit_amount(self.per_job(amounts, share_out(jobs["count"]).clip(lower=0) * given))
        by_age = trend.typical(np.maximum(jobs["age"].to_numpy(), trend.youngest)) if trend.level else 1
        return amounts.fillna(share_out(jobs["count"] * by_age))


def logged_jobs(analysis: Analysis) -> pd.DataFrame:
    """Return the components' counted removals, and the service work within each asset's record.

    A job has its `line` of the log, `asset` number, `day`, `count`, `cost`, `downtime`, and whether it is a `failure`.
    Its `work` is `REMOVALS` × its component's place in the analysis + its kind of event; service work comes last.
    """

    def compute() -> pd.DataFrame:
        observed, service = analysis.observed, analysis.observed.records.events_of("")
        within = (service.day >= observed.start[service.asset]) & (service.day <= observed.stop[service.asset])
        within &= (service.day < analysis.now) | (analysis.as_of is None)
        parts = [component.events[component.events.kind < REMOVALS] for component in analysis.components.values()]
        parts += [service[(service.kind == SERVICE) & within & analysis.assets.in_scope[service.asset]]]
        names = ("line", "asset", "day", "count", "kind")
        jobs = pd.DataFrame({name: np.concatenate([getattr(part, name) for part in parts]) for name in names})
        kind, place = jobs.pop("kind"), np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        amounts = {name: analysis.fleet.log[name].to_numpy()[jobs["line"]] for name in ("cost", "downtime")}
        return jobs.assign(**amounts, failure=kind == FAILURE, work=REMOVALS * place + kind * (kind != SERVICE))

    return analysis.cached("logged jobs", compute)


def cost_records(analysis: Analysis) -> CostRecords:
    """Return the work on the assets in scope, retired ones included."""
    return analysis.cached("cost records", lambda: _cost_records(analysis))


def _cost_records(analysis: Analysis) -> CostRecords:
    observed, jobs = analysis.observed, logged_jobs(analysis)
    numbers, new = np.arange(observed.count.size), observed.meter_when_new
    first, last = (
        observed.clock.at(numbers, day) for day in (np.minimum(observed.start, observed.stop), observed.stop)
    )
    counted = (observed.count > 0) & np.isfinite(last - first)
    aged = counted & np.isfinite(new)
    start, stop = (np.where(aged, np.maximum(reading - new, 0), 0)[:, None] for reading in (first, last))
    edges = np.linspace(0, 1, _BANDS + 1) ** 2 * (stop.max() or 1)
    low, high = np.clip(edges[:-1], start, stop), np.clip(edges[1:], start, stop)
    use = np.column_stack([high - low, np.where(counted & ~aged, last - first, 0)]) * observed.count[:, None]
    asset = jobs["asset"].to_numpy()
    ages = np.clip(observed.clock.at(asset, jobs["day"].to_numpy()) - new[asset], start[asset, 0], stop[asset, 0])
    band = np.where(np.isnan(ages), _BANDS, np.searchsorted(edges[1:-1], ages))
    middles = np.column_stack([(low + high) / 2, np.full(numbers.size, np.nan)])
    return CostRecords(jobs.assign(age=ages, cell=asset * (_BANDS + 1) + band), use, middles)
