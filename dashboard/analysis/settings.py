"""Convert a fleet's stored settings into the scope and options of an analysis."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from core.estimation.quantile import DEFAULT_NU
from core.forecasting.renewal_forecast import Horizon
from core.systems.limits import Limit
from dashboard.analysis.fleet import DEFAULT_PROTECTION, Options
from dashboard.analysis.limit_settings import LIMIT_KEYWORDS, Prices, groups_of
from dashboard.analysis.typed_plan import changes_of
from data.histories import Scope
from data.model.allowed import LARGEST, LONGEST_DAYS, SMALLEST
from data.model.notes import InputError

DEFAULTS: dict[str, Any] = {
    "nu": DEFAULT_NU,
    "confidence": 0.9,
    "gamma": 0.9,
    "protection": DEFAULT_PROTECTION,
    "period": "week",
    "fiscal_start": 1,
}

# Typical scatter of life (coefficient of variation), by cause of failure or kind of part.
TYPICAL_NU = {
    0.06: "steel in tension",
    0.56: "fatigue",
    0.6: "fatigue of a chip",
    0.62: "contacts",
    0.69: "soldered joints",
    0.7: "corrosion, intermetallics",
    0.75: "current crowding in a chip",
    0.8: "electronics (default)",
    0.99: "resistors",
    1.0: "dielectric breakdown",
    1.02: "capacitors",
    1.085: "multilayer boards",
    1.1: "radio equipment",
    1.49: "rolling bearings",
}


def scope_of(
    settings: Mapping[str, Any],
    as_of: date | None = None,
    group: str | None = None,
    only: Sequence[tuple[str, str]] = (),
) -> Scope:
    """Return the scope for these settings, as-of date and filter."""
    records_from = settings.get("records_from")
    late_log = settings.get("late_log")
    if late_log in (None, "warn"):
        late_log = "no" if settings.get("complete_from_service") else late_log or "assume"
    return Scope(
        as_of=as_of,
        records_from=date.fromisoformat(records_from) if records_from else None,
        fleet_size=settings.get("fleet_size"),
        meter=settings.get("meter"),
        group=group,
        only=tuple((name, value) for name, value in only),
        in_service=settings.get("in_service"),
        clock=settings.get("clock"),
        histories_end=settings.get("histories_end"),
        late_log=late_log,
    )


def options_of(settings: Mapping[str, Any], horizon: Horizon | None = None) -> Options:
    """Return the options for these settings, with `DEFAULTS` for those not given."""
    chosen = DEFAULTS | dict(settings)
    limit = Limit(**chosen["limit"]) if chosen.get("limit") else None
    groups = groups_of(chosen, LIMIT_KEYWORDS[limit.criterion]) if limit else ()
    prices, nu_given = Prices.of(chosen), "nu" in settings
    nu, confidence, gamma, protection = (chosen[name] for name in ("nu", "confidence", "gamma", "protection"))
    return Options(nu, confidence, horizon, limit, gamma, groups, prices, nu_given, changes_of(chosen), protection)


def parse_horizon(text: str) -> Horizon:
    """Parse a horizon: "90d" or "90 days" is calendar days, and a bare number is use per asset in service."""
    amount = text.strip().lower().removesuffix("ays").removesuffix("d")
    try:
        horizon = Horizon(float(amount), in_days=amount != text.strip().lower())
    except ValueError:
        horizon = Horizon(math.nan)
    if not SMALLEST <= horizon.amount <= (LONGEST_DAYS if horizon.in_days else LARGEST):
        raise InputError(
            f"'{text}' is not a horizon. Give days, such as 90d (up to 100 years), or a number above 0 "
            "in the clock's unit, such as 1000."
        )
    return horizon
