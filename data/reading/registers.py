"""The rules of the two lists: assets, and components with their settings."""

import pandas as pd

from data.reading import outliers
from data.reading.events import is_no
from data.reading.sieve import Sieve
from data.reading.vocabulary import squash
from data.tables import LAWS

NU_RANGE = (0.03, 3.0)
_GONE = (
    "(?:sold|retired|scrapped|disposed|decommissioned|withdrawn|written.off|w/o|inactive|out.of.service|"
    "not.in.service|stored|in.storage|mothballed|returned|destroyed|verkauft|stillgelegt|vendu|vendido|списан)(?: .*)?"
)


def finish_assets(rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    if "in_service" in rows and "retired" in rows:
        sieve.reject(rows["retired"] < rows["in_service"], "is before the entry into service", "retired")
    if "in_service" in rows:
        outliers.screen_service_dates(rows, sieve)
    _doubt_undated_retirements(rows, sieve)
    return rows


def _doubt_undated_retirements(rows: pd.DataFrame, sieve: Sieve) -> None:
    """A status says that an asset has left, but not how long it served."""
    undated = sieve.passed & (rows["retired"].isna() if "retired" in rows else True)
    for header in sieve.cells.columns.drop(sieve.roles["asset"]):
        cells = sieve.cells.loc[undated, header]
        is_flag = squash(header).removeprefix("is") in ("active", "inuse", "infleet", "operational")
        gone = is_no(cells) if is_flag else cells.str.fullmatch(_GONE, case=False)
        if gone.any():
            sieve.interview.warn(
                f"{header} marks {sieve.name(cells.index[gone])} as out of the fleet, but gives no date. Such an "
                "asset still counts as in service, which makes lives look longer. Give the date in a column "
                "named retired."
            )


def finish_components(rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    if "quantity" in rows:
        bad = (rows["quantity"] < 1) | (rows["quantity"] % 1 > 0) | (rows["quantity"] > 1e6)
        sieve.reject(bad, "is not a whole number from 1 to a million", "quantity")
    if "nu" in rows:
        bad = rows["nu"].notna() & ~rows["nu"].between(*NU_RANGE)
        sieve.reject(bad, f"is not between {NU_RANGE[0]:g} and {NU_RANGE[1]:g}", "nu")
    if "datasheet_mtbf" in rows:
        sieve.reject(rows["datasheet_mtbf"] == 0, "is not above zero", "datasheet_mtbf")
    if "stock" in rows:
        sieve.reject(rows["stock"] % 1 > 0, "is not a whole number", "stock")
    if "law" in rows:
        rows["law"] = rows["law"].str.lower()
        sieve.reject(~rows["law"].isin(["", *LAWS]), f"is not one of {', '.join(LAWS)}", "law")
    return rows
