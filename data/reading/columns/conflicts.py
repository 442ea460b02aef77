"""Roles that suit their columns one by one, corrected where the columns together say otherwise.

A role is `listed` if the vocabulary has the whole header. One that rests on less yields first.
"""

import re

import pandas as pd

from data.model.notes import Remedy
from data.reading.columns.assignment import Roles
from data.reading.columns.profile import SERIAL_DAY, Column, Columns
from data.reading.columns.scores import DATE_ROLES
from data.reading.columns.vocabulary import unit_in
from data.reading.questions.context import ReadContext

_LONGEST_OUTAGE = pd.Timedelta(days=14)  # a usual gap beyond this may be a part's stay
_OF_AN_EVENT = {"fault", "incident", "reported"}
_MOST_POSITIONS = 30  # more wordings than this, half of them used once, are remarks
_LONG_COUNT = 20  # so many assets do not fail in the order of their numbers
_SIDES = {"l": "left", "lh": "left", "r": "right", "rh": "right", "fwd": "forward", "frt": "front"}
_NUMBER_SIGNS = {"no", "nr", "num", "number"}


class _TableRoles:
    """A table's roles while they are being corrected. Those that the user answered stay."""

    def __init__(self, columns: Columns, roles: Roles, answered: Roles) -> None:
        self.columns, self.roles, self.answered = columns, roles, answered

    def __getitem__(self, role: str) -> Column | None:
        return self.columns.get(self.roles.get(role, ""))

    def inferred(self, role: str) -> Column | None:
        """Return the role's column if neither the vocabulary nor an answer gave it."""
        column = self[role]
        return column if column and role not in column.meanings and role not in self.answered else None

    def drop(self, role: str) -> None:
        if role not in self.answered:
            self.roles.pop(role, None)

    def move(self, **new_roles: str) -> None:
        """Give each role's column the new role that is named for it."""
        if not self.answered.keys() & {*new_roles, *new_roles.values()}:
            self.roles.update({new: self.roles.pop(old) for old, new in new_roles.items() if old in self.roles})

    @property
    def event_date(self) -> Column | None:
        return self["date"] or self["removed"] or self["since"] or self["until"]

    @property
    def has_survivors(self) -> bool:
        """Whether it has a column of the kind that life data uses to tell failed units from the others."""
        marks = (self["event"], self["status"])
        return bool(self["entry"] or any(mark and (mark.is_flag or mark.has_event_codes) for mark in marks))


def resolve_conflicts(columns: Columns, roles: Roles, answered: Roles, context: ReadContext) -> None:
    """Correct `roles` in place."""
    table = _TableRoles(columns, roles, answered)
    for rule in (
        _empty_event,
        _ages_as_start_and_end,
        _outage_dates,
        _late_entry,
        _stray_date,
        _dates_of_the_asset,
        _start_and_end,
        _stray_age,
        _measures,
        _names,
        _counts,
    ):
        rule(table)
    if (position := table["position"]) and "position" not in answered and _is_free_wording(position):
        table.drop("position")
        context.warn(
            f"{position.described()} words the same place in several ways, so it was not read as positions. Each "
            "asset is taken to carry one of each component, unless a components table gives the quantity.",
            "position_is_free_text",
            Remedy("column position", position.header),
        )


def _usual_gap(start: Column | None, end: Column | None) -> pd.Timedelta | None:
    gaps = (end.dates - start.dates).dropna() if start and end and start.is_date and end.is_date else ()
    return pd.Series(gaps).median() if len(gaps) else None


def _empty_event(table: _TableRoles) -> None:
    """Drop an empty event column beside a status that holds event codes."""
    event, status = table["event"], table["status"]
    if event and not event.filled and status and (status.is_flag or status.has_event_codes):
        table.drop("event")


def _ages_as_start_and_end(table: _TableRoles) -> None:
    """Read `Start` and `End` over plain numbers as the ages between which a unit was observed."""
    ends = [column for column in (table["since"], table["until"]) if column]
    are_numbers = all(column.is_number and not column.is_time_of_day for column in ends)
    are_ages = are_numbers and not all(column.mostly(SERIAL_DAY) for column in ends)
    if are_ages and not table.roles.keys() & {"entry", "life", "date", "installed", "removed"}:
        table.move(since="entry", until="life")


def _outage_dates(table: _TableRoles) -> None:
    """Read `Out of service` followed by `In service` as an outage, and put its start and end in order."""
    gap = _usual_gap(table["retired"], table["in_service"])
    asset = table["asset"]
    if gap is not None and gap >= pd.Timedelta(0) and (gap <= _LONGEST_OUTAGE or (asset and not asset.is_unique)):
        table.move(retired="since", in_service="until")
    gap = _usual_gap(table.inferred("since"), table.inferred("until"))
    if gap is not None and gap < pd.Timedelta(0):
        table.move(since="until", until="since")


def _late_entry(table: _TableRoles) -> None:
    """Date events by their start where the records were usually created after it."""
    date, since = table["date"], table["since"]
    if date and since and "created" in date.terms and "date" not in table.answered and since.filled >= date.filled:
        gap = _usual_gap(since, date)
        if gap is not None and pd.Timedelta(0) < gap <= _LONGEST_OUTAGE:
            table.roles["date"] = since.header


def _stray_date(table: _TableRoles) -> None:
    """Drop a date that is not that of an event, such as a list's last inspection or a life table's day of export."""
    date, asset, meter = table["date"], table["asset"], table["meter"]
    if date and not date.filled and meter:
        table.drop("date")
    lists_assets = asset and asset.is_unique and (table["in_service"] or table["installed"])
    if date and lists_assets and "created" in date.terms and not table["event"]:
        table.drop("date")
    if (date := table.inferred("date")) and not date.terms & _OF_AN_EVENT:
        has_better = table["removed"] or (table["since"] and "created" not in date.terms)
        has_better = has_better or (table["until"] and "planned" in date.terms)
        if has_better or lists_assets or date.filled < 0.5:
            table.drop("date")
    is_labour = meter and table.inferred("meter") and meter.terms & {"order", "work"}
    if meter and not asset and not is_labour:
        for role in ("date", "since", "until", "installed", "removed"):
            if (date := table.inferred(role)) and not meter.rises(date, None):
                table.drop(role)


def _dates_of_the_asset(table: _TableRoles) -> None:
    """Drop an installation date that repeats on each of an asset's events, since it is not that of a part."""
    asset, date, installed = table["asset"], table["date"] or table["since"], table["installed"]
    if not (asset and date):
        return
    if table.inferred("in_service") and not asset.is_unique:
        table.drop("in_service")
    if installed and not table["removed"] and date.filled > 0.9:
        place = [table.roles[role] for role in ("asset", "component", "position", "serial") if role in table.roles]
        stays = pd.DataFrame({header: table.columns[header].sample for header in (*place, installed.header)})
        if table.inferred("installed") or (installed.is_constant_within(asset) and stays.duplicated().any()):
            table.drop("installed")


def _start_and_end(table: _TableRoles) -> None:
    """Read a start and an end that lie close together as an event and its repair, and not as a part's stay."""
    date = table.inferred("date")
    if date and not date.terms & {*_OF_AN_EVENT, "created"} and not table["since"]:
        gap = _usual_gap(date, table["until"])
        if gap is not None and gap > _LONGEST_OUTAGE:
            table.move(date="since")  # shipped and returned, say: the layout is asked about
    gap = _usual_gap(table["since"], table["until"])
    is_usage = table["meter"] and not table.roles.keys() & {"component", "event", "id", "notes"}
    is_dated = "date" in table.answered or table.roles.keys() & {"date", "installed", "removed"}
    if gap is not None and gap <= _LONGEST_OUTAGE and not (is_dated or is_usage):
        table.roles["date"] = table.roles["since"]


def _stray_age(table: _TableRoles) -> None:
    """Drop an age that rests on the words of its header, where it may be a setting or an asset's present state."""
    asset = table["asset"]
    has_settings = table.roles.keys() & {"nu", "datasheet_mtbf", "lead_time", "stock", "law"}
    component = table["component"]
    lists_components = not asset and has_settings and not (component and 2 * component.distinct < len(component.values))
    lists_assets = asset and asset.is_unique and table["group"] and not (table["event"] or table.event_date)
    if table.inferred("life") and ((table["meter"] and not table.inferred("meter")) or (asset and table.event_date)):
        table.drop("life")
    for role in ("meter", "life"):
        age = table.inferred(role)
        if age and (lists_components or table["installed"] or (lists_assets and not age.terms & {"fault", "life"})):
            table.drop(role)


def _measures(table: _TableRoles) -> None:
    """Read `Time` beside a date as its hour, and `Duration` as its downtime, where the values fit."""
    date, meter, life = table.event_date, table["meter"], table["life"]
    if not date:
        table.drop("time_of_day")
        return
    for role, column in (("meter", meter), ("life", life)):
        if column and column.is_time_of_day and column.terms <= {"time", "fault", "life"} and "time" in column.terms:
            table.move(**{role: "time_of_day"})
    if life and "duration" in life.terms and not table["installed"] and (table["asset"] or not table.has_survivors):
        has_unit = unit_in(life.header) or life.mostly(r"\d.*(?:\pL|:\d\d)")
        table.move(life="downtime") if has_unit and not table["downtime"] else table.drop("life")
    if (meter := table.inferred("meter")) and "meter" not in meter.terms and not meter.rises(date, table["asset"]):
        table.drop("meter")


def _names(table: _TableRoles) -> None:
    """Drop an asset or a component that the words of its header suggest, but the rest of the table does not."""
    asset, component = table["asset"], table["component"]
    has_only_ages = (table["meter"] or table["life"]) and not table.roles.keys() & set(DATE_ROLES)
    if asset and table.inferred("asset") and not asset.repeats and has_only_ages:
        table.drop("asset")  # the units of a life table
    if asset and table.inferred("asset") and table["date"] and asset.counts_rows and len(asset.values) >= _LONG_COUNT:
        table.drop("asset")  # the number of the record
    if component and not component.terms & {"component", "part"}:
        is_guess = table.inferred("component") or "material" in component.terms
        describes_asset = asset and component.distinct > 1 and component.is_constant_within(asset)
        if (table.inferred("component") and not table.event_date) or (
            is_guess and describes_asset and "fault" not in component.terms
        ):
            table.drop("component")
    if component and component.terms == {"system"} and component.distinct == 1 and component.mostly(r"\d\d?"):
        table.drop("component")  # the number of the installation that all the assets belong to
    if asset and asset.is_unique and table["in_service"] and not (table["date"] or table["removed"] or table["event"]):
        table.drop("component")  # a list of assets, which names the system of each


def _counts(table: _TableRoles) -> None:
    """Read a number of failures in a table of ages as the count, unless another column is that."""
    is_bare = not table.roles.keys() & {*DATE_ROLES, "asset", "event", "count", "quantity"}
    if is_bare and (table["meter"] or table["life"]) and "count" not in table.answered:
        free = (column for header, column in table.columns.items() if header not in table.roles.values())
        if count := next((column for column in free if column.counts_failures), None):
            table.roles["count"] = count.header


def _is_free_wording(column: Column) -> bool:
    counts = column.values.value_counts()
    if len(counts) > _MOST_POSITIONS and counts.eq(1).mean() > 0.5 and column.values.str.contains(" ").mean() > 0.5:
        return True
    wordings = {" ".join(value.split()) for value in counts.index}
    places = {
        frozenset(_SIDES.get(word, word) for word in re.findall(r"[^\W_]+", wording)) - _NUMBER_SIGNS
        for wording in wordings
    }
    return len(places) < 0.9 * len(wordings) and bool(column.values.str.contains(r"\pL ").any())
