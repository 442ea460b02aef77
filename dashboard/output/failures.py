"""Sentences and tables of the Failures page: the plan, and the components' forecasts and lives."""

import numpy as np
import pandas as pd

from dashboard.analysis.amounts import amount_plan, availability, measures
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import mean_life
from dashboard.output.amounts import amount, share, with_band
from dashboard.output.cells import expected, figure
from dashboard.output.findings import findings, fleet_findings
from dashboard.output.life_law import exact_quantile, pattern_name, quantile_is_contradicted, quantile_method
from dashboard.output.mean_life import life_sentence, likely_range
from dashboard.output.text import ahead, band, counted, failures, units

_FOR_THE_ENGINEER = ("λ", "Quantile", "Law", "Field MTBF")  # how those columns' titles begin


def outlook(analysis: Analysis, component: Component | None = None) -> str:
    """State the failures to plan for, in the fleet or in one component."""
    components = [component] if component else list(analysis.components.values())
    if not components:
        return "No component has a record by the as-of date. Choose a later one."
    if not any(item.running for item in components):
        return "Nothing is in service at the as-of date, so there are no failures to forecast."
    if not any(item.history.exposure for item in components):
        return "No running time is on record yet, so there is nothing to forecast from."
    horizon = analysis.horizon
    plan = component.plan(horizon) if component else analysis.plan()
    whose = f"{component.name}: plan" if component else "Plan"
    about = "" if plan.expected < 0.005 else "about "
    count = failures(plan.expected)
    noun = "failure" if count == "1" else "failures"
    return f"{whose} for {about}{count} {noun} in {ahead(horizon, analysis.unit)} (likely {band(plan)})."


def cost_of_the_work(analysis: Analysis, component: Component | None = None) -> str:
    """State the cost over the horizon in a few words, to follow `outlook`; "" if no cost is known."""
    plan = amount_plan(analysis, "cost", components=[component] if component else None)
    if not (plan and plan.expected):
        return ""
    return f"The work will cost about {amount(plan.expected)} ({amount(plan.low)} to {amount(plan.high)})."


def amount_outlook(analysis: Analysis, measure: str, component: Component | None = None) -> str:
    """State the cost or downtime to plan for, in the fleet or in one component."""
    plan = amount_plan(analysis, measure, components=[component] if component else None)
    if not (plan and plan.expected):
        return f"No {measure} is known for the work ahead{f' on {component.name}' if component else ''}."
    whole = not component or len(analysis.components) == 1
    whose = f"{component.name}: plan" if component and not whole else "Plan"
    words = f"{whose} for a {measure} of about {with_band(plan, measure)} in {ahead(analysis.horizon, analysis.unit)}"
    up = availability(analysis) if whole and measure == "downtime" else None
    return f"{words}: {share(up.expected.expected)} available." if up and up.expected else f"{words}."


def other_forecasts(analysis: Analysis, component: Component | None = None) -> str:
    """State what λ and the quantile method expect."""
    horizon, components = analysis.horizon, [component] if component else list(analysis.components.values())
    constant = sum(item.lambda_expected(horizon) for item in components)
    quantile = sum(forecast.expected for item in components if (forecast := item.renewal_forecast(horizon)))
    rejected = sum(map(quantile_is_contradicted, components))
    where = "" if component else f" for {rejected} of {counted(len(components), 'component')}"
    doubt = f" (its assumptions do not hold{where})" if rejected else ""
    changing = any(not np.isclose(item.exposure_ahead(horizon), item.steady_exposure(horizon)) for item in components)
    renewal = failures(quantile) + " for today's fleet, without the planned changes" * changing + doubt
    return f"The constant rate λ expects {failures(constant)}, and the quantile method {renewal}." if constant else ""


def headline_life(analysis: Analysis, component: Component) -> str:
    """State a component's mean life with its interval, or why it is withheld."""
    return life_sentence(mean_life(analysis, component), component.unit, component.history.failures)


def about_the_lives(analysis: Analysis, most: int) -> list[str]:
    """Return what to read beside the fleet table: a lone component's mean life, or the `most` first findings."""
    if len(analysis.components) != 1:
        return fleet_findings(analysis.components.values(), most)
    (only,) = analysis.components.values()
    return list(filter(None, [headline_life(analysis, only), *findings(only).values(), quantile_method(only)]))


def fleet_table(analysis: Analysis) -> pd.DataFrame:
    """Tabulate the components, those with the most failures ahead first."""
    components = sorted(analysis.components.values(), key=lambda item: -item.plan(analysis.horizon).expected)
    return pd.DataFrame([_fleet_row(analysis, component) for component in components])


def for_the_manager(table: pd.DataFrame) -> pd.DataFrame:
    """Keep the columns of `fleet_table` that need no statistics to read."""
    return table[[title for title in table if not title.startswith(_FOR_THE_ENGINEER)]]


def with_amounts(table: pd.DataFrame, analysis: Analysis) -> pd.DataFrame:
    """Add each component's planned cost and downtime after its planned failures, where the fleet has them."""
    table, place = table.copy(), table.columns.get_loc("Likely") + 1
    for measure in reversed(measures(analysis)):
        plans = (amount_plan(analysis, measure, components=[analysis.components[name]]) for name in table["Component"])
        title = "Cost ahead" if measure == "cost" else "Downtime ahead (hours)"
        table.insert(place, title, [expected(plan.expected if plan else None) for plan in plans])
    return table


def for_the_engineer(table: pd.DataFrame) -> pd.DataFrame:
    """Keep the columns of `fleet_table` on the laws, the quantile method and λ."""
    return table[["Component", "Failures", *(title for title in table if title.startswith(_FOR_THE_ENGINEER))]]


def _fleet_row(analysis: Analysis, component: Component) -> dict[str, object]:
    estimate, horizon, unit = component.estimate, analysis.horizon, units(analysis.unit)
    model, life, renewal = estimate.model, mean_life(analysis, component), component.renewal_forecast(horizon)
    return {
        "Component": component.name,
        "Failures": component.history.failures,
        "Plan for": expected(component.plan(horizon).expected),
        "Likely": band(component.plan(horizon)),
        "λ expects": expected(component.lambda_expected(horizon)),
        "Pattern": pattern_name(component),
        f"Mean life ({unit})": figure(life.mean),
        "Mean life, likely": likely_range(life),
        f"Quantile MTTF ({unit})": exact_quantile(component) or np.nan,
        "Quantile check": "" if not model else "rejected" if quantile_is_contradicted(component) else "not rejected",
        "Law": model.law.title if model else "",
        f"Field MTBF ({unit})": figure(estimate.field_mtbf),
        "Quantile expects": expected(renewal.expected if renewal else None),
    }
