"""The order list: each component's demand over its lead time, against its stock."""

from dataclasses import dataclass

import numpy as np

from core.distributions.counts import Count, Forecast
from core.forecasting.renewal_forecast import Horizon
from core.maintenance.spares import Cover, cover
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from data.histories.records import NO_FAULT_FOUND, SCHEDULED


@dataclass(frozen=True, eq=False)
class Order:
    """One component's demand over its lead time, or over the analysis's horizon if it has none.

    `demand` counts failures only. Scheduled and no-fault removals would add `other_removals` at their past rate.
    """

    component: Component
    period: Horizon
    has_lead_time: bool
    demand: Forecast
    stock: int | None
    cover: Cover
    by_lambda: Cover  # a Poisson demand at the constant field rate
    other_removals: float


def order_list(analysis: Analysis, protection: float) -> list[Order]:
    """Return an order for each component in service: shortages by risk, then unknown stock, then the rest."""

    def compute() -> list[Order]:
        orders = [_order(analysis, each, protection) for each in analysis.components.values() if each.running]
        return sorted(orders, key=_urgency)

    return analysis.cached(("orders", protection, analysis.horizon), compute)


def _urgency(order: Order) -> tuple[bool, float, int]:
    return order.cover.shortfall == 0, -(order.cover.run_out or 0), -order.cover.needed


def _order(analysis: Analysis, component: Component, protection: float) -> Order:
    setup, history, events = component.setup, component.history, component.events
    lead_time = setup.lead_time if analysis.as_of or analysis.unit == "days" else None
    period = analysis.horizon if lead_time is None else Horizon(lead_time)
    stock = None if setup.stock is None else int(setup.stock)
    demand, constant = component.plan(period), Count.of(component.lambda_expected(period))
    others = events.count[np.isin(events.kind, [SCHEDULED, NO_FAULT_FOUND])].sum()
    return Order(
        component,
        period,
        lead_time is not None,
        demand,
        stock,
        cover(demand.count, protection, stock),
        cover(constant, protection, stock),
        float(others * component.exposure_ahead(period) / history.exposure) if history.exposure else 0.0,
    )
