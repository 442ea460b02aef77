"""Each alert as a sentence, and the table of them."""

import pandas as pd

from dashboard.analysis.review import Review
from dashboard.analysis.review.alerts import (
    Alert,
    AlertKind,
    BadActorAlert,
    DatasheetAlert,
    LikelyRise,
    LimitAlert,
    RateAlert,
    RevisionAlert,
    RogueAlert,
    StockAlert,
)
from dashboard.output.life_limits.terms import limit_name
from dashboard.output.text import ahead, counted, failures, month, number, percent, units
from data.model.tables import WHOLE_ASSET

_SUGGESTIONS = {
    AlertKind.RATE: "Find the cause",
    AlertKind.STOCK: "Approve the order",
    AlertKind.ROGUE: "Withdraw the part",
    AlertKind.BAD_ACTOR: "Inspect the asset",
    AlertKind.LIMIT: "Replace or keep",
    AlertKind.REVISED: "Review the schedule",
    AlertKind.DATASHEET: "Ask the supplier",
}


def sentence(alert: Alert) -> str:
    """Say what an alert is about, with its figures."""
    name = alert.component
    match alert:
        case RateAlert():
            forecast = failures(alert.expected)
            return f"{name} failed {alert.actual:,} times in the last {alert.days} days, against {forecast} forecast."
        case StockAlert():
            held = f"{alert.stock:,} in stock" + f" and {alert.on_order:,} on order" * bool(alert.on_order)
            return (
                f"{name}: the chance that the {held} run out in {ahead(alert.period, alert.unit)} "
                f"is {percent(alert.chance)}; order {alert.shortfall:,}."
            )
        case RogueAlert():
            return f"{name} with the serial {alert.serial} was removed {alert.removals} times in 12 months."
        case BadActorAlert():
            chiefly = "" if name in (None, WHOLE_ASSET) else f", chiefly {name}"
            return (
                f"{alert.asset} had {alert.actual:,.0f} failures in 12 months where its age and use explain "
                f"{failures(alert.expected)}{chiefly}."
            )
        case LimitAlert():
            return _near_limit(alert)
        case RevisionAlert():
            life = f"{number(alert.mean_life)} {units(alert.unit)}"
            if alert.before is None:
                return f"{name} has a first estimate of its mean life: {life}."
            return f"{name}: mean life revised from {number(alert.before)} to {life}."
        case DatasheetAlert():
            lasts, promised, unit = number(alert.mean_life), number(alert.datasheet_mtbf, 6), units(alert.unit)
            proviso = " That holds if each asset has one: its quantity is not given." if alert.per_asset else ""
            return f"{name} lasts about {lasts} {unit}, against {promised} {unit} on its datasheet.{proviso}"
    raise TypeError(f"{type(alert).__name__} has no sentence. Add a case for it here.")


def suggestion(alert: Alert) -> str:
    """Name the decision that an alert calls for."""
    return _SUGGESTIONS[alert.kind]


def status(review: Review, alert: Alert) -> str:
    """Say whether an alert is new or has been dealt with; empty if neither."""
    decision = review.decision(alert)
    if not decision:
        return "New" if review.is_new(alert) and not isinstance(alert, LikelyRise) else ""
    if decision.kind == "acknowledged":
        return "Acknowledged"
    if not decision.finished_at:
        return "Action open"
    return "Fix had no effect" if review.is_waiting(alert) else "Action done"


def kind_name(alert: Alert) -> str:
    """Name the kind of an alert, or the watch list."""
    return "Watch" if isinstance(alert, LikelyRise) else str(alert.kind)


def alert_table(review: Review) -> pd.DataFrame:
    """Tabulate the alerts, the most urgent first, and then the watch list."""
    return pd.DataFrame(
        {"Kind": kind_name(alert), "Alert": sentence(alert), "Status": status(review, alert)}
        for alert in [*review.alerts, *review.watch_list]
    )


def _near_limit(alert: LimitAlert) -> str:
    past, coming = alert.assets_past, alert.assets_due - alert.assets_past
    limit = limit_name(alert.limit, alert.unit, alert.by_group, "their" if (past or coming) > 1 else "its")
    if alert.assets_due == 1:
        when = alert.first_date
        return f"{alert.asset} reaches {limit} around {month(when)}." if when else f"{alert.asset} is past {limit}."
    first = f"{alert.asset} goes first."
    if not past:
        return f"{coming:,} assets reach {limit} by {month(alert.due_by)}; {first}"
    more = f", and {coming:,} more {'follows' if coming == 1 else 'follow'} by {month(alert.due_by)}" if coming else ""
    return f"{counted(past, 'asset is', 'assets are')} past {limit}{more}; {first}"
