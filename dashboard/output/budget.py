"""The budget as sentences, tables, a workbook and JSON."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from dashboard.analysis.amounts import amount_notes, availability
from dashboard.analysis.amounts.budget import Budget
from dashboard.analysis.amounts.fleet_use import YEAR
from dashboard.analysis.amounts.shares import grouping_attributes
from dashboard.output import text
from dashboard.output.amounts import share, spent, with_band
from dashboard.output.cells import expected, figure
from dashboard.output.documents import notes_document
from dashboard.output.exports import workbook_bytes
from dashboard.output.future import what_is_counted
from data.model.notes import Note

_TITLES = {
    "cost": {
        "": "Cost",
        "_low": "Likely from",
        "_high": "Likely to",
        "_repairs": "Of which repairs",
        "_past": "Cost, last 12 months",
    },
    "downtime": {
        "": "Hours down",
        "_low": "Hours from",
        "_high": "Hours to",
        "_past": "Hours, last 12 months",
    },
}
_SHARES = {"availability": "Availability (%)", "availability_past": "Availability, last 12 months (%)"}


def year_name(budget: Budget) -> str:
    """Return the year, such as "2027" or "Apr 2027 to Mar 2028"."""
    first, last = budget.first_day, budget.last_day
    return str(first.year) if first.month == 1 else f"{text.month(first)} to {text.month(last)}"


def headline(budget: Budget) -> str:
    """Return the year's cost, or failing that its downtime or its failures."""
    if not budget.components[["failures", "other_jobs"]].to_numpy().any():
        return f"No work is expected in {year_name(budget)}: nothing on record will be running."
    if "cost" in budget.measures:
        return f"Budget about {with_band(budget.total('cost'), 'cost')} for {year_name(budget)}."
    if budget.measures:
        return f"Expect a downtime of about {with_band(budget.total('downtime'), 'downtime')} in {year_name(budget)}."
    return f"Expect about {text.failures(budget.failures)} failures in {year_name(budget)}."


def details(budget: Budget) -> str:
    """Return what the headline's figure is made of, and what the last 12 months came to."""
    analysis, words = budget.analysis, []
    if budget.measures:
        others = budget.components["other_jobs"].sum()
        more = f" and {text.failures(others)} other jobs, such as service" if others >= 1 else ""
        words += [f"That covers about {text.failures(budget.failures)} failures{more}."]
        words += [what_is_counted(analysis, later=False), spent(analysis, budget.measures[0])]
    if (ahead := budget.availability) and (up := availability(analysis)):
        hours = f"a downtime of {with_band(budget.total('downtime'), 'downtime')}, " * ("cost" in budget.measures)
        before = f" against {share(up.past)} in the last 12 months" if up.past is not None else ""
        words += [f"Expect {hours}an availability of {share(ahead.expected)}{before}."]
    if "cost" not in budget.measures:
        words += ["The log has no costs: give each component's cost of a failure in the components table."]
    return " ".join(filter(None, words))


def budget_notes(budget: Budget) -> list[Note]:
    """Return the notes on the budget's costs and downtime, and on a record too short for it."""
    analysis = budget.analysis
    notes = list(dict.fromkeys(note for measure in budget.measures for note in amount_notes(analysis, measure)))
    if (days := analysis.now - analysis.first_day) < YEAR:
        message = (
            f"The budget rests on only {text.counted(days, 'day')} of records, which may lack the busy season and the "
            "rare, dear jobs. Add earlier exports if there are any."
        )
        notes.insert(0, Note("warning", message, "short_record_for_budget"))
    return notes


def month_table(budget: Budget) -> pd.DataFrame:
    """Tabulate the months, and then the year."""
    months = budget.months
    year: dict[str, Any] = {"month": "Whole year", "failures": budget.failures}
    for measure in budget.measures:
        total, repairs = budget.total(measure), f"{measure}_repairs"
        year |= {f"{measure}_low": total.low, f"{measure}_high": total.high}
        year |= {name: months[name].sum() for name in (measure, repairs)}
    if up := budget.availability:
        year["availability"] = up.expected
    rows = pd.concat([months.assign(month=months["month"].map(text.month)), pd.DataFrame([year])], ignore_index=True)
    first = pd.DataFrame({"Month": rows["month"], "Failures": rows["failures"].map(expected)})
    return first.join(_amounts(budget, rows))


def component_table(budget: Budget) -> pd.DataFrame:
    """Tabulate the components and the service work, the dearest first."""
    rows = budget.components.sort_values([*budget.measures, "failures"], ascending=False, ignore_index=True)
    first = pd.DataFrame({"Component": rows["component"], "Failures": rows["failures"].map(expected)})
    if rows["other_jobs"].any():
        first["Other jobs"] = rows["other_jobs"].map(expected)
    return first.join(_amounts(budget, rows))


def asset_table(budget: Budget, attribute: str | None = None) -> pd.DataFrame:
    """Tabulate the assets, or their groups by an attribute, the dearest first."""
    rows = budget.assets(attribute).sort_values(budget.measures, ascending=False, ignore_index=True)
    names = rows["name"].replace("", "All other assets")
    return pd.concat([names.rename(f"{attribute or 'Asset'}"), _amounts(budget, rows)], axis=1)


def budget_workbook(budget: Budget, fleet: str) -> bytes:
    """Return the budget as an XLSX file, with a sheet for each of its tables."""
    analysis = budget.analysis
    chosen = [analysis.scope.group or "", *(f"{name} {value}" for name, value in analysis.scope.only)]
    summary: list[tuple[str, str | date | None]] = [
        ("Fleet", ", ".join(filter(None, [fleet, *chosen]))),
        ("As of", analysis.as_of),
        ("Budget", headline(budget)),
        ("Details", details(budget)),
        (
            "Likely",
            f"The range that should hold the real figure {text.percent(analysis.options.confidence)} of the time.",
        ),
    ]
    warnings = [note for note in analysis.notes if note.level == "warning"]
    summary += [(note.level.capitalize(), note.message) for note in [*budget_notes(budget), *warnings]]
    sheets = {"Summary": pd.DataFrame(summary, columns=["Item", "Value"], dtype=object)}
    sheets |= {"Months": month_table(budget), "Components": component_table(budget)}
    for measure in budget.measures:
        by_month = budget.components_by_month(measure).round(2).rename(columns=text.month)
        by_month.insert(0, "Component", budget.components["component"])
        sheets[f"{measure.capitalize()} by month"] = by_month
    if budget.measures:
        sheets["Assets"] = asset_table(budget)
        if groups := [_as_groups(budget, attribute) for attribute in grouping_attributes(analysis)]:
            sheets["Groups"] = pd.concat(groups)
    return workbook_bytes(sheets)


def budget_document(budget: Budget, notes: Iterable[Note]) -> dict[str, Any]:
    """Return the document of `fleetlife budget`."""
    totals = {measure: asdict(budget.total(measure)) for measure in budget.measures}
    attributes = grouping_attributes(budget.analysis) if budget.measures else []
    return {
        "as_of": budget.analysis.as_of,
        "first_day": budget.first_day,
        "last_day": budget.last_day,
        "confidence": budget.analysis.options.confidence,
        "failures": budget.failures,
        "cost": totals.get("cost"),
        "downtime": totals.get("downtime"),
        "availability": asdict(budget.availability) if budget.availability else None,
        "months": budget.months.to_dict("records"),
        "components": budget.components.to_dict("records"),
        "assets": budget.assets().to_dict("records"),
        "groups": {attribute: budget.assets(attribute).to_dict("records") for attribute in attributes},
        "notes": notes_document(notes),
    }


def _as_groups(budget: Budget, attribute: str) -> pd.DataFrame:
    table = asset_table(budget, attribute)
    table.columns = ["Group", *table.columns[1:]]
    table.insert(0, "By", attribute)
    return table


def _amounts(budget: Budget, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the columns of amounts. Those expected have the year's five figures, so that their sums agree."""
    table = pd.DataFrame(index=rows.index)
    for measure in budget.measures:
        decimals = min(4 - math.floor(math.log10(budget.total(measure).expected or 1)), int(measure == "downtime"))
        for ending, title in _TITLES[measure].items():
            if (column := rows.get(measure + ending)) is None:
                continue
            if ending == "_past":
                table[title] = column.round()
            elif ending != "_repairs" or not np.allclose(column, rows[measure]):
                table[title] = (column if ending in ("", "_repairs") else column.map(figure)).round(decimals)
    return table.assign(**{title: (100 * rows[name]).round(2) for name, title in _SHARES.items() if name in rows})
