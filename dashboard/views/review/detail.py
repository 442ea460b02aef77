"""Below the first screen: components, a Pareto, the worst assets, groups, one asset, and past forecasts."""

import streamlit as st

from dashboard.analysis.review import Review, year
from dashboard.charts import review as charts
from dashboard.output import text
from dashboard.output.review import tables
from dashboard.output.review.closing import scored_table
from dashboard.output.review.figures import mistyped
from dashboard.views.shared import controls, layout


def show(review: Review) -> None:
    """Show the tabs below the review's first screen."""
    sections = {"Components": _components, "Pareto": _pareto, "Worst assets": _worst, "Groups": _groups}
    sections["Asset history"] = _asset
    if not year.groupings(review.analysis):
        del sections["Groups"]
    if review.earlier:
        sections["Past reviews"] = _past
    for tab, section in zip(
        st.tabs(list(sections), key="review tab", on_change="rerun"), sections.values(), strict=True
    ):
        if tab.open:
            with tab:
                section(review)


def _components(review: Review) -> None:
    table = tables.component_table(review)
    columns = {
        "Component": st.column_config.Column(pinned=True),
        table.columns[1]: st.column_config.BarChartColumn(y_min=0, color="gray", width=130),
    }
    st.caption(text.plain(tables.rate_note(review.analysis)))
    layout.table(table, "review_components", columns)


def _pareto(review: Review) -> None:
    table = tables.pareto_table(review.analysis)
    measures = list(table.columns[1:])
    if not measures:
        st.info("Nothing failed in the last 12 months.")
        return
    measure = (
        st.segmented_control("By", measures, default=measures[0], required=True) if len(measures) > 1 else measures[0]
    )
    layout.show(charts.pareto(table, measure))
    st.caption(text.plain(mistyped(review)))
    layout.table(table.sort_values(measure, ascending=False), "pareto")


def _worst(review: Review) -> None:
    if (table := tables.worst_assets(review)).empty:
        st.info("No named asset failed in the last 12 months.")
        return
    st.caption(text.plain(f"{tables.WORST_ASSETS_NOTE} {mistyped(review)}"))
    layout.table(table, "worst_assets")


def _groups(review: Review) -> None:
    attributes = year.groupings(review.analysis)
    attribute = st.selectbox("By", attributes, width=260) if len(attributes) > 1 else attributes[0]
    table = tables.group_table(review, attribute)
    layout.show(charts.groups(table))
    layout.table(table, "groups")


def _asset(review: Review) -> None:
    assets = year.by_asset(review.analysis, review.progress)
    worst_first = (assets["expected"] - assets["actual"]).sort_values(kind="stable").index
    names = list(worst_first.append(review.analysis.assets.all_names.difference(worst_first)))
    name = controls.pick("asset", "Asset (the worst first)", names, None, 260, names[0])
    if name in assets.index:
        actual, expected = assets.loc[name, ["actual", "expected"]]
        explained = f"its age and use explain {text.failures(expected)}"
        st.markdown(text.plain(f"{name} had {text.counted(actual, 'failure')} in the last 12 months; {explained}."))
    events = tables.log_table(review.analysis, "asset", name)
    if events.empty:
        st.info("Nothing has been removed from this asset.")
        return
    layout.show(charts.asset_history(events))
    layout.table(events, "asset_history")


def _past(review: Review) -> None:
    if review.analysis.scope.filtered:
        st.caption("A closed review covers all assets, so these figures ignore the filter.")
    layout.table(scored_table(review), "past_reviews")
    layout.heading(f"The review of {text.day(review.earlier[-1].as_of)}, by component")
    layout.table(scored_table(review, by_component=True), "last_review")
