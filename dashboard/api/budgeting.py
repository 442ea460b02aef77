"""The next year's budget, as DataFrames, as the JSON document and as a file."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from dashboard.analysis.amounts import budget as amounts
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.settings import DEFAULTS
from dashboard.api.fleets import LoadedFleet, require_fleet
from dashboard.api.remedies import with_flags
from dashboard.api.results import output_path, write_file
from dashboard.api.settings import BUDGET_TOPICS, checked, require_fit
from dashboard.output.budget import budget_document, budget_notes, budget_workbook, month_table
from dashboard.output.documents import Document, plain_values
from dashboard.output.exports import csv_bytes
from data.model.notes import InputError, Note

BUDGET_FORMATS = (".xlsx", ".csv")


@dataclass(frozen=True, eq=False)
class BudgetResult:
    """What `budget` found. The tables are unrounded, with columns such as `cost`, `cost_low` and `cost_high`."""

    fleet: LoadedFleet
    year: amounts.Budget = field(repr=False)

    def to_dict(self) -> Document:
        """Return the document of `fleetlife budget --json`."""
        return plain_values(budget_document(self.year, with_flags(self.notes, self.fleet.several_files)))

    @property
    def months(self) -> pd.DataFrame:
        """A row for each month."""
        return self.year.months

    @property
    def components(self) -> pd.DataFrame:
        """A row for each component, and one for service work if the log has any."""
        return self.year.components

    def assets(self, by: str | None = None) -> pd.DataFrame:
        """Return a row for each asset, or for each value of the attribute `by`. The name "" is all other assets."""
        if by and by not in (known := self.fleet.tables.attributes.columns):
            raise InputError(f"The assets have no attribute '{by}'. They have: {', '.join(known) or 'none'}.")
        return self.year.assets(by)

    @property
    def notes(self) -> list[Note]:
        """The notes on the costs and downtime, and those on the data."""
        return list(dict.fromkeys([*budget_notes(self.year), *self.year.analysis.notes]))

    def write(self, path: str | os.PathLike) -> Path:
        """Write every table as a workbook, or the months as CSV, by the ending of `path`, and return the path."""
        path = output_path(path, self.fleet.paths, BUDGET_FORMATS)
        is_csv = path.suffix.lower() == ".csv"
        return write_file(
            path, csv_bytes(month_table(self.year)) if is_csv else budget_workbook(self.year, self.fleet.name)
        )


def budget(fleet: LoadedFleet, *, progress: Progress = silently, **settings: Any) -> BudgetResult:
    r"""Forecast the failures, cost and downtime of the next calendar or fiscal year.

    Parameters
    ----------
    fleet
        From `load_fleet` or `open_fleet`. Its log needs dates.
    progress
        As for `analyze`.
    settings
        The options of `fleetlife budget`, such as `fiscal_start="April"` or `only={"Depot": "Denver"}`.

    Returns
    -------
    BudgetResult
        With `months`, `components`, `assets()`, `to_dict()` and `write(path)`.

    Examples
    --------
    >>> from dashboard.api import load_fleet
    >>> fleet = load_fleet(b"date,asset,cost\n2024-01-10,A,300\n2024-03-20,B,500\n2024-09-02,A,400\n")
    >>> str(budget(fleet, fiscal_start="April").months["month"][0])
    '2025-04-01'
    """
    fleet, given = require_fleet(fleet), checked(settings, *BUDGET_TOPICS)
    year = amounts.budget(fleet.analysis(given), {**DEFAULTS, **fleet.settings, **given}["fiscal_start"])
    year.analysis.prepare(progress)
    require_fit(year.analysis, given)
    return BudgetResult(fleet, year)
