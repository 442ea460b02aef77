"""How past forecasts for single assets came out, in words and as a table."""

import pandas as pd

from dashboard.analysis.life_limits import LimitTrackRecord
from dashboard.output.text import counted, percent

_FEW_RANGES = 20  # fewer say little about a share


def track_summary(record: LimitTrackRecord, confidence: float) -> str:
    """State how often the real date fell in its range, and whether the ranking picked the assets that then failed."""
    origins = record.origins
    if origins.empty:
        return "The log is too short for a track record: it needs some failures on record a year before its end."
    if record.coverage is None:
        dates = "No range of dates has ended inside the record yet, so the dates are untested."
    else:
        few = " That is too few to judge by." if record.scored < _FEW_RANGES else ""
        dates = (
            f"{record.inside:,} of {counted(record.scored, 'date')} fell in their likely range: "
            f"{percent(record.coverage)}, where {percent(confidence)} should.{few}"
        )
    actual, expected, equal = (origins[name].sum() for name in ("top_actual", "top_expected", "top_equal"))
    return (
        f"{dates} The tenth of assets ranked worst went on to have {counted(actual, 'failure')}, against "
        f"{expected:,.0f} by their own forecasts and {equal:,.0f} if all assets were alike."
    )


def track_table(record: LimitTrackRecord) -> pd.DataFrame:
    """Tabulate each past date from which the forecasts were replayed."""
    titles = {
        "origin": "Forecast on",
        "limit": "Limit tried (failures)",
        "scored": "Dates tested",
        "inside": "In their range",
        "early": "Came earlier",
        "late": "Came later",
        "top_actual": "Worst tenth: failures",
        "top_expected": "Worst tenth: forecast",
        "top_equal": "Worst tenth: if all alike",
    }
    return record.origins[list(titles)].round({"top_expected": 1, "top_equal": 1}).rename(columns=titles)
