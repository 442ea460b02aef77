"""The kinds of alert with the figures behind each, and their ranking."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import ClassVar

from core.forecasting.renewal_forecast import Horizon
from core.systems.limits import Limit

_KINDS_PER_PLACE = 3.5  # each place down within its own kind puts an alert behind this many less urgent kinds


class AlertKind(StrEnum):
    """The kinds of alert, the most urgent first. Stored fleets hold the members' names, so never rename one."""

    RATE = "Failing more"
    STOCK = "Stock-out"
    ROGUE = "Rogue serial"
    BAD_ACTOR = "Bad actor"
    LIMIT = "Life limit"
    REVISED = "Life revised"
    DATASHEET = "Below datasheet"


@dataclass(frozen=True, kw_only=True)
class Alert:
    """Something that needs attention. Each kind is a subclass, with its sentence in `output.review.alerts`."""

    kind: ClassVar[AlertKind]
    days_remembered: ClassVar[int] = 91  # how long it may outlast its cause
    component: str | None = None
    asset: str | None = None
    serial: str | None = None

    @property
    def topic(self) -> str:
        """A key that identifies the alert from one review to the next. It is stored with actions."""
        return f"{self.kind.name.lower()}:{self.serial or self.asset or self.component or ''}"

    def has_topic(self, topic: str, component: str | None) -> bool:
        """Return whether a topic that was stored with this component is this alert's."""
        return topic == self.topic


@dataclass(frozen=True, kw_only=True)
class RateAlert(Alert):
    """A component failed more often in the last `days` than its forecast allows."""

    kind = AlertKind.RATE
    days_remembered = 182
    days: int
    actual: int
    expected: float


@dataclass(frozen=True, kw_only=True)
class LikelyRise(RateAlert):
    """An entry of the watch list. It has the topic of the alert that it may become, so an action covers both."""

    chance: float


@dataclass(frozen=True, kw_only=True)
class StockAlert(Alert):
    """A component's stock may run out within `period`."""

    kind = AlertKind.STOCK
    stock: int
    shortfall: int
    chance: float
    period: Horizon
    unit: str
    on_order: int = 0


@dataclass(frozen=True, kw_only=True)
class RogueAlert(Alert):
    """One serial was removed repeatedly in the last 12 months."""

    kind = AlertKind.ROGUE
    days_remembered = 365
    removals: int

    @property
    def topic(self) -> str:
        return f"rogue:{self.component}:{self.serial}"

    def has_topic(self, topic: str, component: str | None) -> bool:
        without_component = f"rogue:{self.serial}"  # as older fleet files hold it
        return topic == self.topic or (topic == without_component and component == self.component)


@dataclass(frozen=True, kw_only=True)
class BadActorAlert(Alert):
    """An asset failed more in the last 12 months than its age and use explain. Most were of `component`, if any."""

    kind = AlertKind.BAD_ACTOR
    days_remembered = 365
    actual: float
    expected: float


@dataclass(frozen=True, kw_only=True)
class LimitAlert(Alert):
    """`assets_due` assets reach the limit by the date `due_by`. The first is `asset`, on `first_date`."""

    kind = AlertKind.LIMIT
    limit: Limit
    unit: str
    assets_due: int
    due_by: date
    first_date: date | None  # None if it is past the limit already
    assets_past: int = 0  # of `assets_due`
    by_group: bool = False  # some groups have a value of their own


@dataclass(frozen=True, kw_only=True)
class RevisionAlert(Alert):
    """A component's mean life has changed since the last closed review."""

    kind = AlertKind.REVISED
    before: float | None  # None for a first estimate
    mean_life: float
    unit: str

    @property
    def has_fallen(self) -> bool:
        return self.before is not None and self.mean_life < self.before


@dataclass(frozen=True, kw_only=True)
class DatasheetAlert(Alert):
    """A component's mean life is well below the MTBF on its datasheet."""

    kind = AlertKind.DATASHEET
    mean_life: float
    datasheet_mtbf: float
    unit: str
    per_asset: bool = False  # the quantity is not known, so the mean life is the time between failures on an asset


def ranked(*kinds: Sequence[Alert]) -> list[Alert]:
    """Merge lists that each hold one kind, worst first, so that many alerts of one kind do not hide the others."""
    urgency = list(AlertKind)
    places = [
        (urgency.index(alert.kind) + _KINDS_PER_PLACE * place, alert)
        for alerts in kinds
        for place, alert in enumerate(alerts)
    ]
    return [alert for _, alert in sorted(places, key=lambda row: row[0])]
