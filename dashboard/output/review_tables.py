"""The review's tables, with the figures of an airline's reliability programme. A column without data is left out."""

from functools import partial

import numpy as np
import pandas as pd

from core.forecasting.alerts import customary_level
from core.forecasting.renewal_forecast import Horizon
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.review import closing, year
from dashboard.analysis.review.alerts import Alert
from dashboard.analysis.review.review import Review
from dashboard.output import text
from dashboard.output.cells import expected, figure
from data.histories.records import END, NO_FAULT_FOUND, RUNNING
from data.model.days import date_of, end_of
from data.model.tables import WHOLE_ASSET
from data.store import Action

_MONTHS = {3: 91, 6: 182, 12: 365}
_PAST_PERIODS = 12


def component_table(review: Review) -> pd.DataFrame:
    """The components that are furthest above their forecast come first."""
    period, horizon, rows = review.period, Horizon(review.days), []
    for item, seen in sorted(review.this_period.items(), key=lambda row: (row[1].chance, -row[0].history.failures)):
        trend, figures = item.cached(("programme", review.days), partial(programme_figures, item, review.days))
        rows.append(
            {
                "Component": item.name,
                f"Last 13 {period}s": trend,
                f"This {period}": seen.actual,
                "Was forecast": expected(seen.forecast.mean if seen.forecast else None),
                f"Next {period}": expected(item.plan(horizon).expected),
            }
            | figures
        )
    table = pd.DataFrame(rows)
    if not table["No fault found, %"].gt(0).any():
        table["No fault found, %"] = np.nan
    return table.dropna(axis="columns", how="all")


def rate_note(analysis: Analysis) -> str:
    return (
        f"Rates are failures per 1,000 {text.units(analysis.unit)} of the assets' use. MTBUR is a part's use between "
        "unscheduled removals, over 12 months. The 2σ level is the customary alert level for this period's failures; "
        "chance alone often passes it, so it raises no alerts."
    )


def programme_figures(component: Component, days: int) -> tuple[list[int], dict[str, float]]:
    """The failures of the last 13 periods, and the figures of a reliability programme by their titles."""
    history, events = component.history, component.traced.events
    periods = history.now - days * np.arange(_PAST_PERIODS + 1, -1, -1)
    edges = np.union1d(periods, history.now - np.array(list(_MONTHS.values())))
    failures, exposure = history.failures_by(edges), history.exposure_by(edges)

    def since(back: int) -> tuple[float, float]:
        first = np.searchsorted(edges, history.now - back)
        return failures[-1] - failures[first], exposure[-1] - exposure[first]

    counts, used = (np.diff(column[np.searchsorted(edges, periods)]) for column in (failures, exposure))
    rates = counts[:-1][used[:-1] > 0] / used[:-1][used[:-1] > 0]
    figures = {"2σ level": expected(customary_level(rates) * used[-1] if rates.size >= 3 else None)}
    for months, back in _MONTHS.items():
        on_record = history.first_day <= history.now - 0.9 * back
        figures[f"{months}-month rate"] = _rate(component, *since(back)) if on_record else np.nan
    cleared = events.count[(events.kind == NO_FAULT_FOUND) & (events.day >= history.now - year.YEAR)].sum()
    failed, run = since(year.YEAR)
    figures[f"MTBUR ({text.units(component.roster.unit)})"] = figure(
        run / (failed + cleared) if failed + cleared else None
    )
    figures["No fault found, %"] = round(100 * cleared / (failed + cleared)) if failed + cleared else np.nan
    return counts.astype(int).tolist(), figures


def _rate(component: Component, failures: float, exposure: float) -> float:
    return figure(1000 * failures * component.history.quantity / exposure if exposure > 0 else None)


def pareto_table(analysis: Analysis) -> pd.DataFrame:
    """The last 12 months by component. Downtime and cost are those of every kind of removal; service work has a row."""
    rows = year.removals(analysis)
    if (service := year.service_work(analysis)).gt(0).any(axis=None):
        rows = pd.concat([rows, service.assign(component="Service work (all components)")])
    totals = rows.groupby("component")[["failures", "downtime", "cost"]].sum().round()
    totals = totals.loc[:, totals.gt(0).any()].rename_axis("Component")
    return totals.rename(columns={"failures": "Failures", "downtime": "Downtime (hours)", "cost": "Cost"}).reset_index()


def groupings(analysis: Analysis) -> list[str]:
    """The attributes in which the assets in scope differ."""
    roster = analysis.roster
    attributes = analysis.fleet.attributes.reindex(roster.records.asset_names[roster.count[:-1] > 0]).fillna("")
    return [name for name in attributes if attributes[name].nunique() > 1]


def group_table(review: Review, attribute: str | None = None) -> pd.DataFrame:
    """The last 12 months by the values of an attribute. Without one, by all attributes in turn."""
    if attribute is None:
        tables = {name: group_table(review, name) for name in groupings(review.analysis)}
        if len(tables) > 1:
            return pd.concat(tables, names=["By"]).reset_index("By").reset_index(drop=True)
        return next(iter(tables.values()), pd.DataFrame())
    assets, unit = year.by_asset(review.analysis, review.progress), text.units(review.analysis.unit)
    values = review.analysis.fleet.attributes[attribute].reindex(assets.index).fillna("").replace("", "Not given")
    real = ~assets.index.isin(review.analysis.fleet.misspelt)
    groups = assets.assign(assets=real).groupby(values)[["assets", "actual", "expected", "usage"]].sum()
    table = {
        "Group": groups.index,
        "Assets": groups["assets"],
        "Failures": groups["actual"],
        "Explained by age and use": groups["expected"].map(expected),
        f"Use ({unit})": groups["usage"].map(partial(figure, digits=4)),
        f"Failures per 1,000 {unit}": (1000 * groups["actual"] / groups["usage"].where(groups["usage"] > 0)).map(
            figure
        ),
    }
    return pd.DataFrame(table).reset_index(drop=True)


def log_table(analysis: Analysis, column: str, value: str) -> pd.DataFrame:
    """The removals and service work of one asset or serial up to the as-of date, the latest first."""
    log, events = analysis.fleet.log, analysis.roster.records.events
    chosen = (log[column] == value).to_numpy()[events.line]
    events = events[chosen & (events.day < analysis.roster.now) & ~np.isin(events.kind, [RUNNING, END])]
    events = events[np.argsort(-events.day, kind="stable")]
    rows = log.iloc[events.line][
        ["asset", "component", "position", "event", "serial", "meter", "downtime", "cost", "notes"]
    ]
    rows = rows.assign(component=rows["component"].replace("", WHOLE_ASSET)).round({"cost": 2, "downtime": 2})
    rows = rows.assign(event=rows["event"].str.replace("_", " ")).drop(columns=column).replace("", None)
    rows = rows.rename(columns={"meter": text.units(analysis.fleet.unit or "time"), "downtime": "downtime (hours)"})
    rows.insert(0, "date", [date_of(day) for day in events.day])
    return rows.dropna(axis="columns", how="all").rename(columns=str.capitalize)


def action_table(review: Review) -> pd.DataFrame:
    rows = [
        {
            "Action": action.text,
            "About": action.asset or action.component,
            "Owner": action.owner,
            "Due": action.due,
        }
        | {"Agreed": action.as_of}
        | dict(zip(("Rate before", "Rate after"), rates_around(review.analysis, action), strict=True))
        for action in review.actions
    ]
    return pd.DataFrame(rows).dropna(axis="columns", how="all")


def rates_around(analysis: Analysis, action: Action) -> tuple[float, float]:
    """The component's rate in the three months before an action was agreed, and since."""
    component, agreed = analysis.components.get(action.component or ""), end_of(action.as_of)
    if not (component and analysis.as_of):
        return np.nan, np.nan
    history, windows = component.history, [(agreed - _MONTHS[3], agreed), (agreed, analysis.roster.now)]
    before, after = (
        _rate(component, history.failures_between(*days), history.exposure_between(*days)) for days in windows
    )
    return before, after


def scored_table(review: Review, by_component: bool = False) -> pd.DataFrame:
    """Every closed review's forecast for the fleet, or the latest one's for each component."""
    analysis = review.analysis
    if by_component:
        scores = {
            name: closing.scored(analysis, review.earlier[-1], item) for name, item in analysis.components.items()
        }
    else:
        scores = {text.day(closed.as_of): closing.scored(analysis, closed) for closed in reversed(review.earlier)}
    return pd.DataFrame(
        {
            "Component" if by_component else "Review of": name,
            "Days ahead": score.days,
            "Forecast": expected(score.expected),
            "Likely": f"{score.low:,} to {score.high:,}",
            "Actual": score.actual,
            "Outcome": score.outcome.capitalize(),
        }
        for name, score in scores.items()
        if score
    )


def alert_table(review: Review) -> pd.DataFrame:
    return pd.DataFrame(
        {"Kind": str(alert.kind), "Alert": alert.sentence, "Status": status(review, alert)} for alert in review.alerts
    )


def status(review: Review, alert: Alert) -> str:
    decision = review.decision(alert)
    if decision:
        return "Action open" if decision.kind == "action" else "Acknowledged"
    return "New" if review.is_new(alert) else ""
