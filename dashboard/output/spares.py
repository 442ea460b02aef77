"""Sentences and tables of the Spares page: what to order."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from dashboard.analysis.spares import Order
from dashboard.output.cells import expected
from dashboard.output.text import ahead, counted, percent, units


def advice(orders: Sequence[Order], protection: float) -> str:
    """Say what to order, in one sentence."""
    if not orders:
        return "Nothing is in service at the as-of date, so no spares are needed."
    short = [order for order in orders if order.cover.shortfall]
    known, level = [order for order in orders if order.stock is not None], f"{100 * protection:g}% protection"
    if not any(order.has_lead_time for order in orders):
        level += f" over {ahead(orders[0].period, orders[0].component.unit)}"
    if short:
        total, first = counted(sum(order.cover.shortfall or 0 for order in short), "spare"), short[0]
        risk = percent(first.cover.run_out or 0)
        if len(short) == 1:
            today = f"with today's stock the risk of running out is {risk}"
            return f"Order {total} of {first.component.name} for {level}: {today}."
        most_urgent = f"{first.component.name} is likeliest to run out ({risk})"
        return f"Order {total} across {len(short)} components for {level}; {most_urgent}."
    if known:
        where = "" if len(known) == len(orders) else " wherever it is known"
        return f"Nothing to order: today's stock gives {level}{where}."
    total = counted(sum(order.cover.needed for order in orders), "spare")
    whose = f"of {orders[0].component.name}" if len(orders) == 1 else f"across {len(orders)} components"
    return f"Hold {total} {whose} for {level}."


def caveats(analysis: Analysis, orders: Sequence[Order]) -> str:
    """Say what the advice leaves out or assumes."""
    unknown = sum(order.stock is None for order in orders)
    untimed = sum(not order.has_lead_time for order in orders)
    unfailed = sum(not order.component.history.failures for order in orders if order.cover.shortfall != 0)
    others = sum(order.other_removals for order in orders)

    def of(count: int) -> str:
        return f" for {counted(count, 'component')}" if count < len(orders) else ""

    period = ahead(analysis.horizon, analysis.unit)
    remarks = {
        "Only these assets' demand is counted, against the whole stock.": analysis.scope.filtered,
        f"No stock is recorded{of(unknown)}, so what to order is not known.": unknown,
        f"No lead time is recorded{of(untimed)}, so demand is counted over {period}.": untimed,
        f"Nothing has failed yet{of(unfailed)}, so that demand is only a small allowance.": unfailed,
        f"Scheduled and no-fault removals may draw about {others:,.0f} more in all.": others > 0.5,
    }
    return " ".join(remark for remark, holds in remarks.items() if holds)


def order_table(analysis: Analysis, orders: Sequence[Order]) -> pd.DataFrame:
    """Tabulate the orders, a row for each component."""
    unit = "days" if all(order.period.in_days for order in orders) else units(analysis.unit)
    columns = {
        "Component": [order.component.name for order in orders],
        "To order": pd.array([order.cover.shortfall for order in orders], "Int64"),
        "In stock": pd.array([order.stock for order in orders], "Int64"),
        "Stock needed": [order.cover.needed for order in orders],
        "λ would advise": [order.by_lambda.needed for order in orders],
        "Chance of running out (%)": np.round(100 * np.array([o.cover.run_out for o in orders], float), 1),
        f"Period ({unit})": [order.period.amount for order in orders],
        "Failures expected": [expected(order.demand.expected) for order in orders],
        "Other removals": [round(order.other_removals, 1) for order in orders],
        "Remark": [_remark(order) for order in orders],
    }
    return pd.DataFrame(columns)


def _remark(order: Order) -> str:
    remarks = {
        "no failure yet": not order.component.history.failures,
        "stock unknown": order.stock is None,
        "no lead time": not order.has_lead_time,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds).capitalize()
