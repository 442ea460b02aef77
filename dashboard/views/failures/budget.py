"""The Budget tab: what will next year cost?"""

import calendar
from itertools import pairwise

import streamlit as st

from dashboard.analysis.amounts import actual_amounts
from dashboard.analysis.amounts.budget import Budget, budget
from dashboard.analysis.amounts.shares import grouping_attributes
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.past_forecasts import calendar_starts
from dashboard.analysis.timeline import Period, PeriodPlan
from dashboard.charts.timeline import actual_against_plan
from dashboard.output import budget as output
from dashboard.output.text import plain
from dashboard.views.data import editing
from dashboard.views.shared import controls, layout, notes, session

METHOD = """
Each component's planned failures, scheduled changes and no-fault removals are multiplied by what one such job has
lately cost. Service work goes on at its recent rate per unit of use. Prices follow the trend that the log shows.

The **likely** range allows for the number of jobs, the scatter of their costs and a drift in prices. Good and bad
months offset each other, so the year's range is narrower than the sum of the months' ranges.

A cost far beyond all like jobs is taken for a typing mistake, left out and named. A blank one counts at the cost of
like jobs. Downtime is treated in the same way, and **availability** is the share of calendar time that it leaves.
"""
_Y_TITLES = {"cost": "Cost per month", "downtime": "Hours out of service per month"}


def show(analysis: Analysis, component: Component | None) -> None:
    """Show the whole fleet's budget for the next year, whichever component is chosen."""
    store = session.store()
    if not (analysis.as_of and store):
        st.markdown("A budget is by month, and this log has no dates.")
        return
    answer, tools = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with tools:
        look = {"options": range(1, 13), "format_func": calendar.month_name.__getitem__, "width": 160}
        year = budget(analysis, controls.setting(st.selectbox, store, "fiscal_start", label="Year begins in", **look))
    with answer, st.spinner("Planning the year…"):
        layout.heading(output.headline(year))
        whole = "This is for all components. " * bool(component and len(analysis.components) > 1)
        st.markdown(plain(whole + output.details(year)))
        notes.list_notes(output.budget_notes(year), store, "budget note")
    tables = {"Month": lambda: output.month_table(year), "Component": lambda: output.component_table(year)}
    attributes = grouping_attributes(analysis) if year.measures else []
    by = tools.selectbox(
        "Show by",
        [*tables, *["Asset"] * bool(year.measures), *range(len(attributes))],
        format_func=lambda choice: attributes[choice] if isinstance(choice, int) else choice,
        width=180,
    )
    tools.download_button(
        "Download the budget",
        lambda: output.budget_workbook(year, store.name),
        f"budget_{year.first_day:%Y-%m}.xlsx",
        on_click="ignore",
        icon=":material/download:",
        help="A workbook, by month, component, asset and group.",
    )
    if "cost" not in year.measures:
        editing.failure_amounts(store)
    if by == "Month" and year.measures:
        measure = year.measures[0]
        layout.show(actual_against_plan(_periods(year, measure), _Y_TITLES[measure], analysis.options.confidence))
    rows = tables[by]() if by in tables else output.asset_table(year, attributes[by] if isinstance(by, int) else None)
    layout.table(rows, "budget", height="content" if by == "Month" else "auto")
    if "cost" in year.measures:
        with st.expander("Type the cost and downtime of a failure"):
            editing.failure_amounts(store)
    st.expander("How the budget is calculated").markdown(METHOD)


def _periods(year: Budget, measure: str) -> list[Period]:
    """Return the last twelve whole months on record, and the budget's months."""
    analysis, forecasts = year.analysis, year.months[[measure, f"{measure}_low", f"{measure}_high"]].to_numpy()
    edges = calendar_starts(analysis.now + 1, step=30, periods=13).astype(float)
    edges = edges[edges >= analysis.first_day]
    actual = actual_amounts(analysis, measure, edges) if edges.size > 1 else []
    past = [
        Period(begin, end, each.total, doubtful=each.doubtful)
        for (begin, end), each in zip(pairwise(edges), actual, strict=True)
    ]
    ahead = zip(pairwise(year.edges), forecasts, strict=True)
    return past + [Period(begin, end, plan=PeriodPlan(*row)) for (begin, end), row in ahead]
