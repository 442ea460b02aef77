"""The user's choice of records to analyse, and the facts that the files leave out."""

from dataclasses import dataclass, replace
from datetime import date

from core.numerics.arrays import Array
from data.histories.records import Records
from data.model.allowed import FLEET_RANGES, require_in_range
from data.model.notes import InputError, Remedy
from data.model.tables import Layout

_CHOICES = {"clock": ("meter", "days"), "histories_end": ("last-event",), "late_log": ("assume", "warn", "no")}


@dataclass(frozen=True)
class Scope:
    """The part of a fleet's records to use, and the facts that the files leave out.

    Parameters
    ----------
    as_of
        Use nothing after this date. By default, the date of the latest record.
    records_from
        The date from which the log is complete.
    fleet_size
        The number of assets, including those that no file names.
    meter
        The reading that the fleet has reached, in a log without dates.
    group
        Keep only this group of the assets table.
    only
        (Attribute, value) pairs. An asset is kept if it has one of the listed values of every listed attribute.
    in_service
        The number of assets in service at the end of the records.
    clock
        "meter" or "days". By default, the meter if usage is known.
    histories_end
        "last-event" ends each asset's history at its last event, in a log without dates.
    late_log
        What to do if the log seems to begin after its assets entered service: "assume" that it does, only "warn",
        or "no" if it is complete.

    Examples
    --------
    >>> Scope(as_of=date(2024, 6, 30), only=(("Depot", "Denver"),)).filtered
    True
    """

    as_of: date | None = None
    records_from: date | None = None
    fleet_size: int | None = None
    meter: float | None = None
    group: str | None = None
    only: tuple[tuple[str, str], ...] = ()
    in_service: int | None = None
    clock: str | None = None
    histories_end: str | None = None
    late_log: str = "assume"

    def __post_init__(self) -> None:
        for name in FLEET_RANGES:
            require_in_range(name, getattr(self, name))
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) and value not in choices:
                message = f"'{value}' is not a choice for {name.replace('_', ' ')}. Choose {' or '.join(choices)}."
                raise InputError(message, Remedy(name))

    @property
    def filtered(self) -> bool:
        """Whether only some of the assets are chosen."""
        return bool(self.group or self.only)

    @property
    def unfiltered(self) -> "Scope":
        """The same scope for the whole fleet."""
        return replace(self, group=None, only=())

    def counts(self, records: Records, named: Array) -> Array:
        """Return how many assets each asset number stands for: 1 if `named` and in scope, or the unnamed remainder."""
        count = (named & records.chosen(self.group, self.only)).astype(float)
        if self.fleet_size and not self.filtered and records.fleet.layout is not Layout.LIFE_TABLE:
            count[records.unnamed] = max(self.fleet_size - count[~records.misspelt].sum(), 0)
        return count
