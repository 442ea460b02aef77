"""Sentences, tables and JSON of the Spares page: what to order."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.spares import Order, is_stocked
from dashboard.output.adjustments import what_moves_the_plan
from dashboard.output.cells import expected
from dashboard.output.future import what_is_counted
from dashboard.output.text import ahead, band, counted, failures, number, percent, units

_FEWEST_TO_SHOW_WEAR = 3  # failures; with fewer, simulated wearing parts ran out far more often than was allowed
_AT_ONCE = Horizon(1e-6)
_SOURCES = {"log": "as the log shows", "table": "as the components table says", "typed": "as planned"}


def advice(orders: Sequence[Order], protection: float) -> str:
    """Say what to order, in one sentence."""
    if not orders:
        return "No named part is in service, so there is nothing to order."
    short = [order for order in orders if order.cover.shortfall]
    known, level = [order for order in orders if order.stock is not None], f"{100 * protection:g}% protection"
    if not any(order.has_lead_time for order in orders) and len({order.period for order in orders}) == 1:
        level += f" over {ahead(orders[0].period, orders[0].component.unit)}"
    held = "today's stock and orders" if any(order.on_order for order in orders) else "today's stock"
    if short:
        total, first = counted(sum(order.cover.shortfall or 0 for order in short), "spare"), short[0]
        risk, level = percent(first.cover.run_out or 0), level + _cost(short)
        if len(short) == 1:
            return (
                f"Order {total} of {first.component.name} for {level}: with {held} the risk of running out is {risk}."
            )
        most_urgent = f"{first.component.name} is likeliest to run out ({risk})"
        return f"Order {total} across {len(short)} components for {level}; {most_urgent}."
    if known:
        where = "" if len(known) == len(orders) else " wherever it is known"
        return f"Nothing to order: {held} give{'s' * held.endswith('stock')} {level}{where}."
    total = counted(sum(order.cover.needed for order in orders), "spare")
    whose = f"of {orders[0].component.name}" if len(orders) == 1 else f"across {len(orders)} components"
    return f"Hold {total} {whose} for {level}."


def _cost(short: Sequence[Order]) -> str:
    costs = [order.cost for order in short if order.cost is not None]
    return f", costing {'at least ' * (len(costs) < len(short))}{sum(costs):,.0f}" if costs else ""


def caveats(analysis: Analysis, orders: Sequence[Order]) -> str:
    """Say what the advice leaves out or assumes."""
    if not orders:
        return ""
    unknown = sum(order.stock is None for order in orders)
    untimed = sum(not order.has_lead_time for order in orders)
    unfailed = sum(not order.component.failures for order in orders if order.cover.shortfall != 0)
    young = sum(map(_may_wear_unseen, orders))
    unpriced = sum(order.cost is None for order in orders if order.cover.shortfall)
    priced = any(order.cost for order in orders)

    def of(count: int) -> str:
        return f" for {counted(count, 'component')}" if count < len(orders) else ""

    period = ahead(analysis.horizon, analysis.unit)
    longest = max((order.period for order in orders), key=lambda horizon: horizon.amount)
    remarks = {
        "Only these assets' demand is counted, against the whole stock.": analysis.scope.filtered,
        f"No stock is recorded{of(unknown)}, so what to order is not known.": unknown,
        f"No lead time is recorded{of(untimed)}, so demand is counted over {period}.": untimed,
        f"No price is recorded{of(unpriced)} in the order.": unpriced and priced,
        f"Nothing has failed yet{of(unfailed)}, so failures add only a small allowance.": unfailed,
        f"There are too few failures to show wear{of(young)}, so that stock may be too low.": young,
        what_is_counted(analysis.with_horizon(longest), later=False): True,
        what_moves_the_plan(analysis.with_horizon(longest)): True,
    }
    return " ".join(remark for remark, holds in remarks.items() if holds and remark)


def _may_wear_unseen(order: Order) -> bool:
    return 0 < order.component.failures < _FEWEST_TO_SHOW_WEAR


def demand_sentences(order: Order) -> str:
    """Say what draws one component's spares, and what comes back."""
    demand, component = order.demand, order.component
    causes = {
        "failures": demand.failures,
        "scheduled changes": demand.scheduled,
        "with no fault found": demand.no_fault,
    }
    parts = [f"{failures(count.mean)} {cause}" for cause, count in causes.items() if count.mean]
    total = f"{failures(demand.total.expected)} (likely {band(demand.total)})"
    span = ahead(order.period, component.unit)
    if demand.scheduled.mean or demand.no_fault.mean:
        sentences = [f"Removals expected in {span}: {total}, of which {' and '.join(parts)}."]
    else:
        sentences = [f"Failures expected in {span}: {total}."]
    if schedule := component.schedule:
        limits = {units(component.unit): schedule.use} | (
            {"days": schedule.days} if math.isfinite(schedule.days) else {}
        )
        every = " or ".join(f"{number(limit)} {unit}" for unit, limit in limits.items() if math.isfinite(limit))
        sentences.append(f"Parts are changed every {every}, {_SOURCES[schedule.source]}.")
        if overdue := round(component.demand(_AT_ONCE).scheduled.mean):
            sentences.append(f"{counted(overdue, 'is', 'are')} due now.")
    elif demand.scheduled.mean:
        sentences.append("The log's scheduled changes keep to no interval, so they continue at their recent rate.")
    if repairs := order.repairs:
        back = f"{percent(repairs.share)} of removed parts are back in {counted(repairs.days, 'day')}"
        away = f"; {repairs.due_back.size:,} left within that time" if repairs.due_back.size else ""
        sentences.append(f"{back}{away}.")
    elif component.setup.repair_percent:
        sentences.append("No part is counted as coming back, as that needs a repair time in days.")
    return " ".join(sentences)


def order_table(analysis: Analysis, orders: Sequence[Order]) -> pd.DataFrame:
    """Tabulate the orders, a row for each component. A column that applies to none of them is left out."""
    unit = "days" if all(order.period.in_days for order in orders) else units(analysis.unit)
    columns = {
        "Component": [order.component.name for order in orders],
        "To order": pd.array([order.cover.shortfall for order in orders], "Int64"),
        "Order cost": np.round(np.array([order.cost for order in orders], float), 2),
        "In stock": pd.array([order.stock for order in orders], "Int64"),
        "On order": [order.on_order for order in orders],
        "Stock needed": [order.cover.needed for order in orders],
        "Chance of running out (%)": np.round(100 * np.array([o.cover.run_out for o in orders], float), 1),
        f"Period ({unit})": [order.period.amount for order in orders],
        "Failures expected": [expected(order.demand.failures.mean) for order in orders],
        "Scheduled changes": [expected(order.demand.scheduled.mean) for order in orders],
        "No fault found": [expected(order.demand.no_fault.mean) for order in orders],
        "λ would advise": [order.by_lambda.needed for order in orders],
        "Remark": [_remark(order) for order in orders],
    }
    table, optional = pd.DataFrame(columns), ["Order cost", "On order", "Scheduled changes", "No fault found"]
    return table.drop(columns=[title for title in optional if not table[title].fillna(0).any()])


def _remark(order: Order) -> str:
    remarks = {
        "no failure yet": not order.component.failures,
        "few failures": _may_wear_unseen(order),
        "stock unknown": order.stock is None,
        "no lead time": not order.has_lead_time,
        "parts return from repair": order.repairs,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds).capitalize()


def demand_document(analysis: Analysis, component: Component) -> dict[str, Any]:
    """Return a component's removals over the horizon, and the stock that meets them all if it is a part to order."""
    demand = component.demand(analysis.horizon)
    return {
        "expected": demand.total.expected,
        "low": demand.total.low,
        "high": demand.total.high,
        "stock": demand.total.count.quantile(analysis.options.protection) if is_stocked(component) else None,
        "scheduled": demand.scheduled.mean,
        "no_fault_found": demand.no_fault.mean,
    }


def order_document(order: Order) -> dict[str, Any]:
    """Return one line of the order list."""
    demand = {name: getattr(order.demand.total, name) for name in ("expected", "low", "high")}
    held = {"stock": order.stock, "on_order": order.on_order}
    return {"component": order.component.name, **demand, **held, **vars(order.cover)} | {
        "cost": order.cost,
        "period": order.period.amount,
    }
