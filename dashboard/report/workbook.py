"""The report's tables, and the workbook that holds them."""

from dataclasses import replace
from datetime import date

import pandas as pd

from dashboard.analysis.constant_rate import ConstantRate
from dashboard.analysis.life_limits import asset_limits
from dashboard.analysis.review import Review
from dashboard.analysis.spares import order_list
from dashboard.analysis.timeline import timeline
from dashboard.output.cells import expected
from dashboard.output.exports import workbook_bytes
from dashboard.output.failures import fleet_table, outlook
from dashboard.output.lambda_error import lambda_table
from dashboard.output.life_limits.sentences import answer, what_to_do
from dashboard.output.life_limits.sentences import caveats as limit_caveats
from dashboard.output.life_limits.tables import replacement_table
from dashboard.output.notes import ranked
from dashboard.output.review import tables
from dashboard.output.review.actions import action_table
from dashboard.output.review.alerts import alert_table
from dashboard.output.review.closing import scored_table
from dashboard.output.review.figures import figure_table
from dashboard.output.review.sentences import headline
from dashboard.output.spares import advice, caveats, order_table
from dashboard.output.timeline import period_table
from data.histories import Scope


def chosen_assets(scope: Scope) -> str:
    """Describe the filters on assets, such as "Depot Denver or Reno, and Model VNL"."""
    values = {"the group": [scope.group]} if scope.group else {}
    for attribute, value in scope.only:
        values.setdefault(attribute, []).append(value)
    return ", and ".join(f"{attribute} {' or '.join(chosen)}" for attribute, chosen in values.items())


def sheets(review: Review) -> dict[str, pd.DataFrame]:
    """Return every table of the pages that has rows, by the name of its sheet."""
    analysis = review.analysis
    notes = [note for group in ranked(review.notes) for note in group.notes]
    found = {"Alerts": alert_table(review), "Forecast": fleet_table(analysis)}
    if analysis.as_of:
        found |= {
            "Figures": figure_table(review),
            "Components": tables.component_table(review),
            "Pareto": tables.pareto_table(analysis),
            "Worst assets": tables.worst_assets(review),
            "Groups": tables.group_table(review),
            "Past reviews": scored_table(review),
        }
    found |= {
        "Periods": period_table(timeline(analysis, progress=review.progress)),
        "Life limits": replacement_table(asset_limits(analysis)) if analysis.system else pd.DataFrame(),
        "Lambda error": lambda_table(ConstantRate.of(analysis, list(analysis.components.values()), "field")),
        "Spares": order_table(analysis, order_list(analysis, review.protection)),
        "Actions": action_table(review),
        "Notes": pd.DataFrame({"Level": note.level, "Note": note.message} for note in notes),
    }
    return {name: table for name, table in found.items() if len(table)}


def workbook(review: Review, name: str) -> bytes:
    """Return the report of the fleet called `name` as an XLSX file: a summary, and then a sheet for each table."""
    analysis, plan = review.analysis, review.analysis.plan()
    orders, limits = order_list(analysis, review.protection), asset_limits(analysis)
    summary: dict[str, str | float | date | None] = {
        "Fleet": name,
        "Group": analysis.scope.group,
        "Only assets with": chosen_assets(replace(analysis.scope, group=None)) or None,
        "As of": analysis.as_of,
        "Review": headline(review),
        "Forecast": outlook(analysis),
        "Failures to plan for": expected(plan.expected),
        "Likely, at least": plan.low,
        "Likely, at most": plan.high,
        "Life limits": f"{answer(limits)} {what_to_do(limits)}".strip(),
        "Life limits, caveats": limit_caveats(limits) or None,
        "Spares": advice(orders, review.protection),
        "Spares, caveats": caveats(analysis, orders) or None,
        "Rates": tables.rate_note(analysis) if analysis.as_of else None,
    }
    first = pd.DataFrame(
        [row for row in summary.items() if row[1] is not None], columns=["Item", "Value"], dtype=object
    )
    return workbook_bytes({"Summary": first} | sheets(review))
