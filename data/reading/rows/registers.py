"""The rules of the two lists: assets, and components with their settings."""

import pandas as pd

from data.reading.columns.vocabulary import squash
from data.reading.parsing.event_codes import is_no
from data.reading.rows import outliers
from data.reading.rows.validator import RowValidator
from data.tables import LAWS

NU_RANGE = (0.03, 3.0)
_GONE = (
    "(?:sold|retired|scrapped|disposed|decommissioned|withdrawn|written.off|w/o|inactive|out.of.service|"
    "not.in.service|stored|in.storage|mothballed|returned|destroyed|verkauft|stillgelegt|vendu|vendido|списан)(?: .*)?"
)


def finish_assets(rows: pd.DataFrame, validator: RowValidator) -> pd.DataFrame:
    if "in_service" in rows and "retired" in rows:
        validator.reject(rows["retired"] < rows["in_service"], "is before the entry into service", "retired")
    if "in_service" in rows:
        outliers.screen_service_dates(rows, validator)
    _doubt_undated_retirements(rows, validator)
    return rows


def _doubt_undated_retirements(rows: pd.DataFrame, validator: RowValidator) -> None:
    """A status says that an asset has left, but not how long it served."""
    undated = validator.passed & (rows["retired"].isna() if "retired" in rows else True)
    for header in validator.cells.columns.drop(validator.roles["asset"]):
        cells = validator.cells.loc[undated, header]
        is_flag = squash(header).removeprefix("is") in ("active", "inuse", "infleet", "operational")
        gone = is_no(cells) if is_flag else cells.str.fullmatch(_GONE, case=False)
        if gone.any():
            validator.context.warn(
                f"{header} marks {validator.name(cells.index[gone])} as out of the fleet, but gives no date. Such an "
                "asset still counts as in service, which makes lives look longer. Give the date in a column "
                "named retired."
            )


def finish_components(rows: pd.DataFrame, validator: RowValidator) -> pd.DataFrame:
    if "quantity" in rows:
        bad = (rows["quantity"] < 1) | (rows["quantity"] % 1 > 0) | (rows["quantity"] > 1e6)
        validator.reject(bad, "is not a whole number from 1 to a million", "quantity")
    if "nu" in rows:
        bad = rows["nu"].notna() & ~rows["nu"].between(*NU_RANGE)
        validator.reject(bad, f"is not between {NU_RANGE[0]:g} and {NU_RANGE[1]:g}", "nu")
    if "datasheet_mtbf" in rows:
        validator.reject(rows["datasheet_mtbf"] == 0, "is not above zero", "datasheet_mtbf")
    if "stock" in rows:
        validator.reject(rows["stock"] % 1 > 0, "is not a whole number", "stock")
    if "law" in rows:
        rows["law"] = rows["law"].str.lower()
        validator.reject(~rows["law"].isin(["", *LAWS]), f"is not one of {', '.join(LAWS)}", "law")
    return rows
