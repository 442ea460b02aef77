"""What do we order?"""

import pandas as pd
import streamlit as st

from core.distributions.counts import Count
from core.distributions.laws import Law
from core.maintenance.spares import cover, demand_from, restorations_needed
from core.systems.system import Part, System
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.spares import Order, is_stocked, order_list
from dashboard.charts import spares as charts
from dashboard.output import text
from dashboard.output.cells import expected
from dashboard.output.spares import advice, caveats, demand_sentences, order_table
from dashboard.views.shared import assumptions, controls, layout, session
from dashboard.views.shared.scenario_inputs import Fields, Start
from data.store import Store

MOST_LIVES = 300  # in a typed span
LEVELS = (0.8, 0.9, 0.95, 0.98, 0.99)
PROTECTION = "The chance that the stock meets every removal until the next order arrives."
SCHEDULE = "The schedule that you keep today; 0 for none. Try a new one on the Failures page, under Planned changes."
METHOD = """
**Demand** is every removal that draws a spare: the failures of the plan, the changes that fall due on a schedule,
and parts removed with no fault found. It is counted over the lead time and the days between orders, since what is not
ordered today has to wait for the next order.

**Stock needed** is the least that meets that demand with the chance chosen, for each component by itself. **To order**
is that less what is in stock and on order. Parts on order are taken to arrive before they are needed.

With a **repair time**, removed parts come back into stock, including those that the log shows removed within that
time. The stock needed then covers the most parts that are out at once.

**λ would advise** the stock for removals at their constant rate over all history, as if that rate were exact and parts
never aged.

Where nothing has failed yet, failures add only a small allowance. The replacements for a service life are a quantile of
the number of failures from new, each mended as new.
"""
NO_PARTS = (
    "Events that name no component get no spares. Choose the log's component column on the Data page. If the asset "
    "itself is what you keep in stock, enter its stock there under Components."
)


def fleet_spares(analysis: Analysis, store: Store) -> Component | None:
    """Show the order list and the chart of one line of it. Return that line's component."""
    with toolbar:
        picked = controls.pick_component(analysis)
        levels = sorted({*LEVELS, analysis.options.protection})
        look = {"label": "Protection", "options": levels, "width": 110, "help": PROTECTION}
        protection = controls.setting(st.selectbox, store, "protection", format_func=_percent, **look)
        orders = order_list(analysis, protection)
        if not all(order.has_lead_time for order in orders):
            controls.pick_horizon(analysis)
    chosen = [order for order in orders if picked in (None, order.component)]
    if not any(map(is_stocked, [picked] if picked else analysis.components.values())):
        layout.headline("These events name no part, so there is nothing to order.", NO_PARTS)
        st.page_link(
            "views/data/page.py",
            label="Open the Data page",
            icon=":material/arrow_forward:",
            query_params=session.link(),
        )
        return None
    layout.headline(advice(chosen, protection), caveats(analysis, chosen))
    assumptions.beside_the_result(analysis)
    if not chosen:
        return picked
    order = chosen[0]
    inputs, picture = st.columns([2, 3], gap="medium")
    with inputs:
        _stock_fields(analysis, store, order)
    with picture:
        held = "In stock and on order" if order.on_order else "In stock"
        name = order.component.name
        layout.show(charts.running_out(order.need, order.need_by_lambda, protection, order.available, name, held))
    layout.table(order_table(analysis, orders), "order_list", {"Component": st.column_config.Column(pinned=True)})
    return order.component


def _percent(share: float) -> str:
    return f"{100 * share:g}%"


def _stock_fields(analysis: Analysis, store: Store, order: Order) -> None:
    name, setup = order.component.name, order.component.setup
    st.markdown(f"**{text.plain(name)}**  \n{text.plain(demand_sentences(order))}")

    def field(column: str, label: str, empty: str, hint: str | None = None) -> None:
        seen = getattr(setup, column)

        def save(value: float | None) -> None:
            store.edit_component(name, column, value, seen)
            session.relink(component=name)  # or the list's new order could put another one under the cursor

        look = {"label": label, "value": None, "placeholder": empty, "help": hint, "format": "%.10g", "width": 145}
        shown = None if seen is None else float(seen)
        controls.bound_widget(st.number_input, f"spares {column} {name}", shown, save, min_value=0.0, step=1.0, **look)

    counts_days = analysis.as_of or analysis.unit == "days"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        field("stock", "In stock", "Unknown")
        field("on_order", "On order", "None")
        field("price", "Price each", "Unknown")
        if counts_days:
            field("lead_time", "Lead time (days)", "Unknown")
            field("order_interval", "Days between orders", "Any day")
        with st.popover("More", width=145):
            if counts_days:
                field("repair_time", "Repair time (days)", "No repairs", "From a removal until the part is in stock.")
                field("repair_percent", "Repaired (%)", "All", "The others are scrapped.")
                field("change_days", "Changed every (days)", "As logged", SCHEDULE)
            if analysis.unit != "days":
                field(
                    "change_interval", f"Changed every ({text.plain(text.units(analysis.unit))})", "As logged", SCHEDULE
                )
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
    """Show how many replacements one asset needs over its service life."""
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
    answer.markdown(f"**{text.counted(needed, 'replacement')}** {text.plain(words)}")


toolbar = layout.toolbar()
store = session.store()
if store and not store.is_empty:
    if component := fleet_spares(layout.require_analysis(), store):
        service_life(Start.of(component, session.analysis()))
else:
    service_life(Start(typed_spares(Start.of(None)), "hours", ""))
layout.method(METHOD)
