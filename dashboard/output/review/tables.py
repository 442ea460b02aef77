"""The review's tables of components, groups and removals. A column without data is left out."""

from functools import partial

import numpy as np
import pandas as pd

from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.review import Review, year
from dashboard.analysis.review.evidence import logged_events
from dashboard.analysis.review.programme import programme_figures
from dashboard.output import text
from dashboard.output.cells import expected, figure
from data.model.days import date_of
from data.model.tables import WHOLE_ASSET

WORST_ASSETS_NOTE = "The last 12 months. Unless an asset has a bad actor alert, its place here may be chance."
_ALERT_LEVEL_NOTE = (
    "The 2σ level is the customary alert level for this period's failures; chance alone often passes it, so it "
    "raises no alerts."
)


def component_table(review: Review) -> pd.DataFrame:
    """Tabulate the components' programme figures, those furthest above their forecast first."""
    seen = review.this_period
    components = sorted(seen, key=lambda item: (seen[item].chance, -item.failures))
    table = pd.DataFrame([_component_row(review, component) for component in components])
    if not table["No fault found, %"].gt(0).any():
        table["No fault found, %"] = np.nan
    return table.dropna(axis="columns", how="all")


def _component_row(review: Review, component: Component) -> dict[str, object]:
    period, seen, figures = review.period, review.this_period[component], programme_figures(component, review.days)
    return {
        "Component": component.name,
        f"Last {len(figures.counts)} {period}s": figures.counts,
        f"This {period}": seen.actual,
        "Was forecast": expected(seen.forecast.mean if seen.forecast else None),
        f"Next {period}": expected(component.plan(Horizon(review.days)).expected),
        "2σ level": expected(figures.alert_level),
        **{f"{months}-month rate": figure(rate) for months, rate in figures.rates.items()},
        f"MTBUR ({text.units(review.analysis.unit)})": figure(figures.mtbur),
        "No fault found, %": np.nan if np.isnan(figures.no_fault_percent) else round(figures.no_fault_percent),
    }


def rate_note(analysis: Analysis, with_alert_level: bool = True) -> str:
    """Explain the columns of `component_table`."""
    rates = (
        f"Rates are failures per 1,000 {text.units(analysis.unit)} of the assets' use. MTBUR is a part's use between "
        "unscheduled removals, over 12 months."
    )
    return f"{rates} {_ALERT_LEVEL_NOTE}" if with_alert_level else rates


def pareto_table(analysis: Analysis) -> pd.DataFrame:
    """Tabulate 12 months' failures by component, with the downtime and cost of all removals and of service work."""
    rows = year.removals(analysis)
    if (service := year.service_work(analysis)).gt(0).any(axis=None):
        rows = pd.concat([rows, service.assign(component="Service work (all components)")])
    totals = rows.groupby("component")[["failures", "downtime", "cost"]].sum().round()
    totals = totals.loc[:, totals.gt(0).any()].rename_axis("Component")
    totals = totals.sort_values(list(totals.columns[:1]), ascending=False, kind="stable")
    return totals.rename(columns={"failures": "Failures", "downtime": "Downtime (hours)", "cost": "Cost"}).reset_index()


def worst_assets(review: Review) -> pd.DataFrame:
    """Tabulate the assets that failed in the last 12 months, those furthest above what age and use explain first."""
    assets = year.by_asset(review.analysis, review.progress)
    assets = assets[assets["actual"] > 0]
    assets = assets.iloc[np.argsort((assets["expected"] - assets["actual"]).to_numpy(), kind="stable")]
    totals = year.removals(review.analysis).groupby("asset")[["downtime", "cost"]].sum().reindex(assets.index).round()
    totals = totals.loc[:, totals.gt(0).any()]
    table = {
        "Failures": assets["actual"].round().astype(int),
        "Explained by age and use": assets["expected"].map(expected),
        **({"Chiefly": assets["chief"]} if len(review.analysis.components) > 1 and assets["chief"].any() else {}),
    }
    names = {"downtime": "Downtime of removals (hours)", "cost": "Cost of removals"}
    return pd.DataFrame(table).join(totals.rename(columns=names)).rename_axis("Asset").reset_index()


def group_table(review: Review, attribute: str | None = None) -> pd.DataFrame:
    """Tabulate the last 12 months by the values of an attribute, or by every attribute in turn."""
    if attribute is None:
        tables = {name: group_table(review, name) for name in year.groupings(review.analysis)}
        if len(tables) > 1:
            return pd.concat(tables, names=["By"]).reset_index("By").reset_index(drop=True)
        return next(iter(tables.values()), pd.DataFrame())
    groups = year.by_group(review.analysis, attribute, review.progress, blank="Not given")
    unit = text.units(review.analysis.unit)
    table = {
        "Group": groups.index,
        "Assets": groups["assets"],
        "Failures": groups["actual"],
        "Explained by age and use": groups["expected"].map(expected),
        f"Use ({unit})": groups["usage"].map(partial(figure, digits=4)),
        f"Failures per 1,000 {unit}": groups["rate"].map(figure),
    }
    return pd.DataFrame(table).reset_index(drop=True)


def log_table(analysis: Analysis, column: str, value: str, component: str | None = None) -> pd.DataFrame:
    """Tabulate the removals and service work of one asset or serial up to the as-of date, the latest first."""
    events = logged_events(analysis, column, value, component)
    rows = events[["asset", "component", "position", "event", "serial", "meter", "downtime", "cost", "notes"]]
    rows = rows.assign(component=rows["component"].replace("", WHOLE_ASSET)).round({"cost": 2, "downtime": 2})
    rows = rows.assign(event=rows["event"].str.replace("_", " ")).drop(columns=column).replace("", None)
    rows = rows.rename(columns={"meter": text.units(analysis.fleet.unit or "time"), "downtime": "downtime (hours)"})
    rows.insert(0, "date", [date_of(day) for day in events["day"]])
    return rows.dropna(axis="columns", how="all").rename(columns=str.capitalize)
