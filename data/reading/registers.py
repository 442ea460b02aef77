"""The rules of the two lists: assets, and components with their settings."""

import pandas as pd

from data.reading.sieve import Sieve
from data.tables import LAWS

NU_RANGE = (0.03, 3.0)


def finish_assets(rows: pd.DataFrame, sieve: Sieve) -> pd.DataFrame:
    if "in_service" in rows and "retired" in rows:
        sieve.reject(rows["retired"] < rows["in_service"], "is before the entry into service", "retired")
    return rows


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
