"""The order list: each component's need until the next order arrives, against what is in stock and on order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.distributions.counts import Count
from core.forecasting.demand import Demand
from core.forecasting.renewal_forecast import Horizon
from core.maintenance.spares import Cover, Repairs, cover, peak_need
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from data.histories.records import FAILURE, NO_FAULT_FOUND, SCHEDULED
from data.model.tables import UNSPECIFIED, WHOLE_ASSET

_PROFILE_POINTS = 6  # parts of the period whose demand is forecast, to show when a batch of changes falls due


@dataclass(frozen=True, eq=False)
class Order:
    """One component's order. Its `period` is the lead time and the ordering interval, or else the analysis's horizon.

    `need` is the most spares that are out at once: the `demand`, less what is back from `repairs` by then.
    `need_by_lambda` is the same if removals came at their constant rate over all history.
    """

    component: Component
    period: Horizon
    has_lead_time: bool
    protection: float
    demand: Demand
    repairs: Repairs | None
    need: Count
    need_by_lambda: Count

    @property
    def stock(self) -> int | None:
        return None if self.component.setup.stock is None else int(self.component.setup.stock)

    @property
    def on_order(self) -> int:
        return int(self.component.setup.on_order or 0)

    @property
    def available(self) -> int | None:
        """The spares in stock and on order; None if the stock is unknown."""
        return None if self.stock is None else self.stock + self.on_order

    @cached_property
    def cover(self) -> Cover:
        return cover(self.need, self.protection, self.available)

    @cached_property
    def by_lambda(self) -> Cover:
        return cover(self.need_by_lambda, self.protection, self.available)

    @property
    def cost(self) -> float | None:
        """What the shortfall costs; None without a price or a stock."""
        price, shortfall = self.component.setup.price, self.cover.shortfall
        return None if price is None or shortfall is None else price * shortfall


def is_stocked(component: Component) -> bool:
    """Whether it is a part that can be ordered. Events that name no component are not, unless a stock is given."""
    return component.name not in (WHOLE_ASSET, UNSPECIFIED) or component.setup.stock is not None


def order_list(analysis: Analysis, protection: float | None = None) -> list[Order]:
    """Return an order for each part that will be in service: shortages by risk, then unknown stock, then the rest."""
    chance = protection or analysis.options.protection

    def compute() -> list[Order]:
        stocked = filter(is_stocked, analysis.components.values())
        serving = (item for item in stocked if item.running or item.exposure_ahead(analysis.horizon))
        return sorted((_order(analysis, item, chance) for item in serving), key=_urgency)

    return analysis.cached(("orders", chance, analysis.horizon), compute)


def _urgency(order: Order) -> tuple[bool, float, int]:
    return order.cover.shortfall == 0, -(order.cover.run_out or 0), -order.cover.needed


def _order(analysis: Analysis, component: Component, protection: float) -> Order:
    setup, history, counts_days = component.setup, component.history, bool(analysis.as_of) or analysis.unit == "days"
    lead_time, period = setup.lead_time if counts_days else None, analysis.horizon
    if lead_time is not None:
        period = Horizon(lead_time + (setup.order_interval or 0))
    elif period.in_days:
        period = Horizon(max(period.amount, setup.order_interval or 0))
    demand, repairs = component.demand(period), _repairs(component) if counts_days else None
    removals = history.failures + component.removal_days(SCHEDULED, NO_FAULT_FOUND).size
    constant = Count.of(removals * component.exposure_ahead(period) / history.exposure if history.exposure else 0)
    needs = demand.total.count, constant
    if repairs:
        needs = component.cached(("needs", period), lambda: _with_repairs(component, period, constant, repairs))
    return Order(component, period, lead_time is not None, protection, demand, repairs, *needs)


def _with_repairs(component: Component, period: Horizon, constant: Count, repairs: Repairs) -> tuple[Count, Count]:
    """Return the need under the forecast and under a constant rate."""
    days, shares = component.period(period).days, np.linspace(0, 1, _PROFILE_POINTS + 1)[1:]
    so_far = [component.demand(Horizon(period.amount * share, period.in_days)).total.expected for share in shares]
    return (
        peak_need(component.demand(period).total.count, np.array([0, *so_far]), days, repairs),
        peak_need(constant, np.array([0, 1]), days, repairs),
    )


def _repairs(component: Component) -> Repairs | None:
    """Return how its parts come back, with those that the log shows to be away now."""
    setup, history = component.setup, component.history
    if setup.repair_time is None or setup.repair_percent == 0:
        return None
    removed = component.removal_days(FAILURE, SCHEDULED, NO_FAULT_FOUND) if history.dated else np.empty(0)
    due = removed + setup.repair_time - history.now
    return Repairs(setup.repair_time, (setup.repair_percent or 100) / 100, due[due > 0])
