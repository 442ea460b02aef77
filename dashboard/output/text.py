"""Formatting of numbers, dates and users' text for sentences."""

import math
import re
from datetime import date

from core.distributions.counts import Forecast
from core.forecasting.renewal_forecast import Horizon

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Links, addresses, emoji codes and arrows are found in text even after escaping, unless a word joiner splits them.
_STILL_READ = re.compile(r":(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==)", re.IGNORECASE)


def plain(text: str) -> str:
    """Escape `text` so that Streamlit's Markdown shows it letter for letter."""
    split = _STILL_READ.sub(lambda found: found[0] + "\u2060", " ".join(text.split()))
    return _PUNCTUATION.sub(lambda found: "\\" + found[0], split)


def rounded(value: float, digits: int = 3) -> float:
    """Round to `digits` significant figures."""
    return float(f"{value:.{digits}g}")


def number(value: float | None, digits: int = 3) -> str:
    """Format a number to `digits` significant figures, such as 10,900 or 0.0412; a dash if there is none."""
    if value is None or not math.isfinite(value):
        return "–"
    value = rounded(value, digits)
    if value and not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    return f"{value:,.12f}".rstrip("0").rstrip(".") if abs(value) < 1000 else f"{value:,.0f}"


def failures(expected: float) -> str:
    """Format an expected count of failures, such as 0.04, 4.1, 41 or 4,120."""
    if 0 < expected < 0.005:
        return "under 0.01"
    return number(round(expected, 2), 2 if expected < 100 else 3)


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """Format a count with its noun, such as "1 asset" or "3 assets"."""
    return f"{count:,.0f} {noun if round(count) == 1 else plural or noun + 's'}"


def percent(share: float) -> str:
    """Format a share as a whole percentage, never rounding it to 0% or 100%."""
    return "under 1%" if 0 < share < 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:,.0%}"


def band(forecast: Forecast) -> str:
    """Format a forecast's band, such as "3 to 9"."""
    return f"{forecast.low:,} to {forecast.high:,}"


def day(when: date) -> str:
    """Format a date, such as "5 Mar 2024"."""
    return f"{when.day} {when:%b %Y}"


def month(when: date) -> str:
    """Format a date's month, such as "Mar 2024"."""
    return f"{when:%b %Y}"


def units(unit: str) -> str:
    """Return the unit to write after a number; "time units" if the log does not name one."""
    return "time units" if unit in ("time", "age") else unit


def ahead(horizon: Horizon, unit: str) -> str:
    """Format a horizon, such as "the next 90 days"."""
    return f"the next {number(horizon.amount, 6)} {'days' if horizon.in_days else units(unit)}"
