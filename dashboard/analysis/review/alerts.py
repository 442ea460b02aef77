"""The few things that need attention, each in one sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum

import pandas as pd

from core.forecasting.alerts import bad_actors, discoveries, is_rogue
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import asset_lives, fleet_life
from dashboard.analysis.review.recent import Recent
from dashboard.analysis.spares import Order
from dashboard.output import text
from dashboard.output.life_limits import limit_words
from data.histories.records import NO_FAULT_FOUND

_LIKELY_STOCK_OUT = 0.25
_NEAR_LIMIT = 180  # days
_WELL_BELOW = 0.8  # of the datasheet value
_MOST_OF_A_KIND = 5  # assets or serials; the tables have the rest


class AlertKind(StrEnum):
    """In the order of urgency."""

    RATE = "Failing more"
    STOCK = "Stock-out"
    ROGUE = "Rogue serial"
    BAD_ACTOR = "Bad actor"
    LIMIT = "Life limit"
    REVISED = "Life revised"
    DATASHEET = "Below datasheet"


@dataclass(frozen=True)
class Alert:
    kind: AlertKind
    sentence: str
    component: str | None = None
    asset: str | None = None
    serial: str | None = None

    @property
    def topic(self) -> str:
        """What the alert is about, the same from review to review. It is stored with actions."""
        return f"{self.kind.name.lower()}:{self.serial or self.asset or self.component or ''}"


def ranked(*kinds: Sequence[Alert]) -> list[Alert]:
    """Each kind comes worst first. The worst of each kind goes ahead of the lesser ones of the others."""
    order = list(AlertKind)
    places = [(order.index(alert.kind) + 3.5 * nth, alert) for alerts in kinds for nth, alert in enumerate(alerts)]
    return [alert for _, alert in sorted(places, key=lambda place: place[0])]


def rates(*windows: dict[Component, Recent]) -> list[Alert]:
    """Components above their own forecast in any of the windows, with false discoveries controlled."""
    worst = {item: min((window[item] for window in windows), key=lambda seen: seen.chance) for item in windows[0]}
    tested = {item: seen for item, seen in worst.items() if seen.forecast}
    found = discoveries([min(len(windows) * seen.chance, 1) for seen in tested.values()])
    alerts = []
    for (item, seen), stands_out in sorted(zip(tested.items(), found, strict=True), key=lambda row: row[0][1].chance):
        if stands_out and seen.forecast and seen.actual > 1:
            forecast = text.failures(seen.forecast.mean)
            sentence = (
                f"{item.name} failed {seen.actual:,} times in the last {seen.days} days, against {forecast} forecast."
            )
            alerts.append(Alert(AlertKind.RATE, sentence, item.name))
    return alerts


def stock_outs(analysis: Analysis, orders: Sequence[Order]) -> Iterator[Alert]:
    for order in orders:
        if order.cover.shortfall and (order.cover.run_out or 0) >= _LIKELY_STOCK_OUT:
            name, chance = order.component.name, text.percent(order.cover.run_out or 0)
            when = text.ahead(order.period, analysis.unit)
            sentence = (
                f"{name}: the chance that the {order.stock:,} in stock run out in {when} is {chance}; order "
                f"{order.cover.shortfall:,}."
            )
            yield Alert(AlertKind.STOCK, sentence, name)


def below_datasheet(analysis: Analysis) -> list[Alert]:
    """The whole interval of the mean life lies below the datasheet value, and the estimate well below."""
    found, unit = [], text.units(analysis.unit)
    for item in analysis.components.values():
        model, promised = item.estimate.model, item.setup.datasheet_mtbf
        if model and promised and model.high < promised and model.law.mean < _WELL_BELOW * promised:
            lasts = f"{text.number(model.law.mean)} {unit}"
            sentence = f"{item.name} lasts about {lasts}, against {text.number(promised, 6)} {unit} on its datasheet."
            found.append((model.law.mean / promised, Alert(AlertKind.DATASHEET, sentence, item.name)))
    return [alert for _, alert in sorted(found, key=lambda row: row[0])]


def near_limit(analysis: Analysis) -> Iterator[Alert]:
    """Only a limit that the user has set raises an alert."""
    if not (analysis.options.limit and analysis.as_of):
        return
    assets = asset_lives(analysis, fleet_life(analysis, analysis.options.limit))
    soon = analysis.as_of + timedelta(_NEAR_LIMIT)
    due = assets[(assets["remaining"] == 0) | assets["date"].map(lambda day: bool(day and day <= soon))]
    if due.empty:
        return
    first, age = due.iloc[0], f"the age for {limit_words(analysis.options.limit, analysis.unit)}"
    if len(due) > 1:
        sentence = f"{len(due):,} assets reach {age} by {text.month(soon)}, {first['asset']} first."
    elif first["remaining"]:
        sentence = f"{first['asset']} reaches {age} around {text.month(first['date'])}."
    else:
        sentence = f"{first['asset']} is past {age}."
    yield Alert(AlertKind.LIMIT, sentence, asset=first["asset"])


def assets_failing(assets: pd.DataFrame) -> Iterator[Alert]:
    found = assets[bad_actors(assets["actual"].to_numpy(), assets["expected"].to_numpy())]
    excess = (found["actual"] - found["expected"]) / found["expected"].clip(lower=1) ** 0.5
    for name, row in found.loc[excess.nlargest(_MOST_OF_A_KIND).index].iterrows():
        sentence = (
            f"{name} had {row['actual']:,.0f} failures in 12 months where its age and use explain "
            f"{text.failures(row['expected'])}, chiefly {row['worst']}."
        )
        yield Alert(AlertKind.BAD_ACTOR, sentence, row["worst"], str(name))


def rogue_serials(removals: pd.DataFrame) -> Iterator[Alert]:
    named = removals[removals["serial"] != ""]
    counts = (
        named.assign(clear=named["kind"] == NO_FAULT_FOUND)
        .groupby(["component", "serial"])[["failures", "clear"]]
        .sum()
    )
    rogues = counts[is_rogue(counts["failures"].to_numpy(), counts["clear"].to_numpy())]
    for (component, serial), total in rogues.sum(axis=1).nlargest(_MOST_OF_A_KIND).items():
        sentence = f"{component} with the serial {serial} was removed {total:.0f} times in 12 months."
        yield Alert(AlertKind.ROGUE, sentence, component, serial=serial)
