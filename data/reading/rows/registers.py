"""The rules of the two lists: assets, and components with their settings."""

import pandas as pd

from data.model.allowed import ALLOWED
from data.model.asset_status import marks_as_gone
from data.model.tables import LAWS
from data.reading.rows import outliers
from data.reading.rows.validator import RowValidator


def finish_assets(rows: pd.DataFrame, validator: RowValidator) -> pd.DataFrame:
    if "in_service" in rows and "retired" in rows:
        validator.reject(
            rows["retired"] < rows["in_service"], "is before the entry into service", "retired", "impossible date"
        )
    if "in_service" in rows:
        outliers.screen_service_dates(rows, validator)
    if validator.context.first_rules:  # otherwise the status is an attribute, by which the asset is retired
        _doubt_undated_retirements(rows, validator)
    return rows


def _doubt_undated_retirements(rows: pd.DataFrame, validator: RowValidator) -> None:
    """Warn where a status says that an asset has left, but no date says when."""
    undated = validator.passed & (rows["retired"].isna() if "retired" in rows else True)
    for header in validator.cells.columns.drop(validator.roles["asset"]):
        cells = validator.cells.loc[undated, header]
        if (gone := marks_as_gone(cells)).any():
            validator.context.warn(
                f"{header} marks {validator.name(cells.index[gone])} as out of the fleet, but gives no date. Such an "
                "asset still counts as in service, which makes lives look longer. Give the date in a column "
                "named retired.",
                "retired_without_date",
                effect=float(gone.sum() / validator.passed.sum()),
            )


def finish_components(rows: pd.DataFrame, validator: RowValidator) -> pd.DataFrame:
    for name, allowed in ALLOWED.items():
        if name in rows:
            validator.reject(rows[name].notna() & ~allowed.accepts(rows[name]), f"is not {allowed.description}", name)
    if "law" in rows:
        rows["law"] = rows["law"].str.lower()
        validator.reject(~rows["law"].isin(["", *LAWS]), f"is not one of {', '.join(LAWS)}", "law")
    return rows
