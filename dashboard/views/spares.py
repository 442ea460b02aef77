"""What do we order?"""

import pandas as pd
import streamlit as st

from core.distributions.counts import Count
from core.distributions.laws import Law
from core.maintenance.spares import cover, demand_from, restorations_needed
from core.systems.system import Part, System
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.spares import Order, order_list
from dashboard.charts import spares as charts
from dashboard.output import text
from dashboard.output.cells import expected
from dashboard.output.spares import advice, caveats, demand_sentences, order_table
from dashboard.views.shared import assumptions, controls, layout, session
from dashboard.views.shared.scenario_inputs import Fields, Start
from data.store import Store

MOST_LIVES = 300  # in a typed span
LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99)
PROTECTION = "The chance that the stock meets every failure until an order placed today arrives."
METHOD = """
**Demand** is the planning forecast of failures over the lead time, with both the luck of the draw and the
uncertainty of the forecast. **Stock needed** is the least that meets it with the chance chosen, for each
component by itself. **λ would advise** the same from a Poisson count at the rate over all history, as if
that rate were exact and parts never aged.

Count in the stock whatever is already on order and will arrive in time. Nothing is assumed to come back
from repair within the lead time. If you order only now and then, add the time between orders to the lead
time.

**Other removals** are scheduled changes and parts removed with no fault found, at their past rate. They
draw spares too, but are not in the stock needed: add those that you plan.

Where nothing has failed yet, the demand is only a small allowance for a first failure. The restorations for
a service life are a quantile of the number of failures from new, each mended as new.
"""


def fleet_spares(analysis: Analysis, store: Store) -> Component | None:
    """Show the order list and the chart of one line of it. Return that line's component."""
    with toolbar:
        picked = controls.pick_component(analysis)
        levels = sorted({*LEVELS, store.settings().get("protection", 0.95)})
        look = {"label": "Protection", "options": levels, "width": 110, "help": PROTECTION}
        protection = controls.setting(st.selectbox, store, "protection", format_func="{:.0%}".format, **look)
        orders = order_list(analysis, protection)
        if not all(order.has_lead_time for order in orders):
            controls.pick_horizon(analysis)
    chosen = [order for order in orders if picked in (None, order.component)]
    layout.headline(advice(chosen, protection), caveats(analysis, chosen))
    assumptions.beside_the_result(analysis)
    if not chosen:
        return picked
    order = chosen[0]
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        _stock_fields(analysis, store, order)
    with picture:
        name = order.component.name
        layout.show(charts.running_out(order.need, order.need_by_lambda, protection, order.available, name))
    layout.table(order_table(analysis, orders), "order_list")
    return order.component


def _stock_fields(analysis: Analysis, store: Store, order: Order) -> None:
    name, setup = order.component.name, order.component.setup
    st.markdown(f"**{text.plain(name)}**")

    def field(column: str, label: str, seen: float | None, **limits: object) -> None:
        def save(value: float | None) -> None:
            store.edit_component(name, column, value, seen)
            session.relink(component=name)  # or the list's new order could put another one under the cursor

        look = {"label": label, "value": None, "placeholder": "Unknown"}
        controls.bound_widget(st.number_input, f"spares {column} {name}", seen, save, **look | limits)

    field("stock", "In stock", order.stock, min_value=0, step=1)
    if analysis.as_of or analysis.unit == "days":
        longest = max(3650.0, setup.lead_time or 0)
        field(
            "lead_time",
            "Lead time (days)",
            setup.lead_time,
            min_value=0.0,
            max_value=longest,
            step=1.0,
            format="%g",
        )
    st.markdown(text.plain(demand_sentences(order)))
    st.caption("What you type here is saved with the fleet.")


def typed_spares(start: Start) -> Law:
    """Show the stock needed for typed values. Return the life that was typed."""
    fields, answer = Fields("spares"), st.container()
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        law = fields.life(start)
        new = fields.choice("The parts in service are", ["Of mixed ages", "All new"], "Of mixed ages") == "All new"
        protection = fields.share("Protection", 0.95, 1.0, 99.9, step=1.0, help=PROTECTION)
    with st.container(horizontal=True):
        positions = int(fields.number("Parts in service", 50, 1, 1_000_000))
        run = fields.number("Hours that each runs in the lead time", 1000, high=MOST_LIVES * law.mean)
        stock = int(fields.number("In stock", 6, 0, 10**9))
    fields.require(answer)
    with answer:
        demand, by_lambda = demand_from(law, positions, run, new), Count.of(positions * run / law.mean)
        covers = {"Life law": (demand, cover(demand, protection, stock))}
        covers["Constant rate λ"] = by_lambda, cover(by_lambda, protection, stock)
        found = covers["Life law"][1]
        order = f"Order {text.counted(found.shortfall, 'spare')}" if found.shortfall else "Nothing to order"
        layout.headline(
            f"{order} for {100 * protection:g}% protection: with today's stock the risk of running out "
            f"is {text.percent(found.run_out or 1e-9)}.",
            "No fleet is open, so this follows the values below, which start as an example.",
        )
    with picture:
        layout.show(charts.running_out(demand, by_lambda, protection, stock, "this part"))
    rows = [
        (
            way,
            each.shortfall,
            each.needed,
            round(100 * (each.run_out or 0), 1),
            expected(count.mean),
        )
        for way, (count, each) in covers.items()
    ]
    titles = ["By", "To order", "Stock needed", "Chance of running out (%)", "Failures expected"]
    layout.table(pd.DataFrame(rows, columns=titles), "order_list")
    return law


def service_life(start: Start) -> None:
    """Show how many restorations one asset needs over its service life."""
    layout.heading("For a whole service life")
    fields, answer = Fields("service life", start.law), st.container()
    usual = start.component.history.quantity if start.component else 1
    with st.container(horizontal=True):
        life = fields.number(
            f"Service life ({start.unit})", start.service_life, high=MOST_LIVES * start.law.mean, width=200
        )
        quantity = int(fields.number("Parts on one asset", usual, 1, max(1000, usual), width=200))
        gamma = fields.share("Chance γ that they suffice", 0.9, 1.0, 99.9, step=1.0, width=200)
    fields.require(answer)
    needed, *others = (
        restorations_needed(System((Part("", law, quantity),)).count_distribution(life), gamma)
        for law in (start.law, *start.neighbours)
    )
    least, most = min([needed, *others]), max([needed, *others])
    doubt = f" ({least:,} to {most:,} within the estimate's uncertainty)" if least < most else ""
    span = f"{text.number(life, 6)} {start.unit}"
    words = f"will see one asset through {span} with a chance of {100 * gamma:g}%{doubt}. {start.source}"
    answer.markdown(f"**{text.counted(needed, 'restoration')}** {text.plain(words)}")


toolbar = layout.toolbar()
store = session.store()
if store and not store.is_empty:
    if component := fleet_spares(layout.require_analysis(), store):
        service_life(Start.of(component))
else:
    service_life(Start(typed_spares(Start.of(None)), "hours", ""))
layout.method(METHOD)
