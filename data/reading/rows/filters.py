"""Rows left out by what a column says: the user's filters, and cancelled orders."""

import re
from dataclasses import dataclass
from typing import Self

import pandas as pd

from data.model.notes import InputError, Remedy
from data.reading.parsing.event_codes import code_of, codes_of, is_yes
from data.reading.parsing.event_words import CANCELLED, ORDER_STATUSES, has_any
from data.reading.parsing.words import squash, words
from data.reading.rows.validator import RowValidator

KEEP = "keep"
_VALUE = re.compile(r',( *"[^"]*" *(?=,|$)|[^,]*)')
_MOST_STATUSES = 50  # a column with more values is no status
_STATUS_WORDS = {"status", "state", "stat", "statut", "etat", "estado", "situacao", "stato", "статус", "состояние"}
# A cancelled trip or a rejected claim is still a failure.
_OTHER_STATUSES = {"warranty", "claim", "payment", "invoice", "trip", "flight", "train", "service", "part", "approval"}
_CANCELLED_FLAGS = {"cancelled", "canceled", "void", "voided", "deleted", "deletionflag"}


@dataclass(frozen=True)
class Condition:
    """A filter such as `Depot=Denver,Tulsa`, or with `excludes`, `Status!=Open`."""

    column: str
    excludes: bool
    values: str

    @classmethod
    def parse(cls, topic: str) -> Self:
        found = re.fullmatch(r"where (.+?)(!?)=(.*)", topic, re.DOTALL)
        if not found:
            raise InputError(f'The filter "{topic[6:]}" is not of the form COLUMN=A,B or COLUMN!=A,B.')
        return cls(found[1].strip(), bool(found[2]), found[3])

    def header_in(self, cells: pd.DataFrame) -> str | None:
        if self.column in cells:
            return self.column
        return next((header for header in cells if squash(header) == squash(self.column)), None)

    def codes(self, present: set[str]) -> set[str]:
        """Return the codes that it lists. A value may hold commas, if it is in quotes or the column has it."""
        parts = [part if code_of(part) in present else _unquoted(part) for part in _VALUE.findall(f",{self.values}")]
        found = set()
        while parts:
            runs = (n for n in range(len(parts), 1, -1) if code_of(",".join(parts[:n])) in present)
            length = next(runs, 1)
            found.add(codes_of(pd.Series([",".join(parts[:length]).strip()], dtype="str"))[0])
            parts = parts[length:]
        return found


def _unquoted(value: str) -> str:
    return re.sub(r'^ *"(.*)" *$', r"\1", value)


def apply_filters(validator: RowValidator) -> dict[str, set[str]]:
    """Leave out the rows that fail a filter on a column of this table. Return each filter's values that it lacks."""
    absent = {}
    for topic, condition, header in _conditions(validator):
        if validator.context.learn(topic, validator.context.answers[topic]) == KEEP:
            codes = codes_of(validator.cells[header])
            present = set(codes.unique())
            wanted = condition.codes(present)
            absent[topic] = wanted - present
            fails = codes.isin(wanted) == condition.excludes
            validator.set_aside(fails, header, f"does not pass the filter {topic[6:]}", "filtered", Remedy(topic, ""))
    return absent


def set_aside_cancelled(validator: RowValidator) -> None:
    """Leave out cancelled, void and rejected orders, unless the user has withdrawn that filter or asked for them."""
    for header in [*validator.unused(), *filter(None, [validator.roles.get("event")])]:
        cells = validator.cells[header]
        if not (cancelled := _cancelled_values(cells)):
            continue
        present = set(map(code_of, cancelled))
        wanted = {code_of(topic[6:]) for topic in validator.context.answers if topic.startswith("event ")}
        wanted = wanted if header == validator.roles.get("event") else set()
        for topic, condition, named in _conditions(validator):
            if named == header and condition.excludes != (validator.context.answers[topic] == KEEP):
                wanted |= condition.codes(present)
        if cancelled := sorted(value for value in cancelled if code_of(value) not in wanted):
            topic = f"where {header}!={','.join(cancelled)}"
            validator.context.understood[topic] = KEEP
            validator.set_aside(
                cells.isin(cancelled), header, "marks a cancelled order", "cancelled", Remedy(topic, "")
            )


def _conditions(validator: RowValidator) -> list[tuple[str, Condition, str]]:
    """Return the topic, the condition and the header of each filter on a column of this table."""
    parsed = {topic: Condition.parse(topic) for topic in validator.context.answers if topic.startswith("where ")}
    return [(topic, c, header) for topic, c in parsed.items() if (header := c.header_in(validator.cells))]


def _cancelled_values(cells: pd.Series) -> list[str]:
    header = str(cells.name)
    if cells.head(20 * _MOST_STATUSES).nunique() > _MOST_STATUSES or _OTHER_STATUSES & set(words(header)):
        return []
    values = cells.unique()[: 20 * _MOST_STATUSES].tolist()
    if squash(header).removeprefix("is") in _CANCELLED_FLAGS:
        return [value for value in values if is_yes(value)]
    cancelled = [v for v in values if v.lower() == "can" or (v.count(" ") < 5 and has_any(v, CANCELLED))]
    if not cancelled or _STATUS_WORDS & set(words(header)) or squash(header).endswith("status"):
        return cancelled
    others = [has_any(value, ORDER_STATUSES) for value in values if value and value not in cancelled]
    return cancelled if others and sum(others) >= len(others) / 2 else []
