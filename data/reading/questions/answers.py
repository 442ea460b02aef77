"""What the reader may ask about a file, and what the user has answered."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

from data.model.notes import InputError
from data.model.tables import Event, Kind, Layout
from data.model.units import UNITS

EVERY_TABLE = ""
NO_COLUMN = ""
SKIP = "skip"  # a sheet that is not read, or the rows of an event code that are not used
BLANK_CODE, OTHER_CODES = "(blank)", "*"

SHEET_NAME, FILE_NAME, ONE_MACHINE = "(sheet)", "(file)", "(one)"  # answers to "column asset"
RULES, FIRST_RULES = "rules", "1"  # this answer has a table read as fleets of format version 1 read it

# A topic is one of these names, or "column ROLE", "event CODE", "header-row", "sheet NAME", "where CONDITION",
# "components-from", "component-rules" or RULES.
OPTIONS: dict[str, dict[str, str]] = {
    "table": {
        Kind.LOG: "Failure log",
        Kind.USAGE: "Usage of each asset",
        Kind.ASSETS: "List of assets",
        Kind.COMPONENTS: "Component settings",
        SKIP: "Do not read it",
    },
    "layout": {
        Layout.DATED: "An event on a date",
        Layout.INSTALLATIONS: "A part's stay, from fitting to removal",
        Layout.BY_AGE: "An event at an asset's meter reading",
        Layout.LIFE_TABLE: "One part's life",
    },
    "event": {
        Event.FAILURE: "Failure",
        Event.SCHEDULED: "Renewed without failing",
        Event.SERVICE: "Service: nothing failed or was renewed",
        Event.NO_FAULT_FOUND: "Removed, no fault found",
        Event.RUNNING: "Still running",
        Event.END: "End of the record",
        SKIP: "Leave these rows out",
    },
    "date-order": {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
    "decimal": {"point": "Point, as in 1,234.5", "comma": "Comma, as in 1.234,5"},
    "usage-values": {"readings": "Meter readings, which add up", "periods": "Use in each period"},
    "far-dates": {"reject": "Leave out as typing errors", "keep": "Keep"},
    "swapped-dates": {"keep": "Keep as they are", "fix": "Swap day and month back"},
    "unit": {unit: unit for unit in UNITS},
    "separator": {
        "comma": "Comma",
        "semicolon": "Semicolon",
        "tab": "Tab",
        "pipe": "Pipe",
        "space": "Spaces",
    },
    "encoding": {
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "cp1252": "Western European (cp1252)",
        "cp1250": "Central European (cp1250)",
        "cp1251": "Cyrillic (cp1251)",
        "cp932": "Japanese (cp932)",
        "cp949": "Korean (cp949)",
        "gb18030": "Chinese (GB 18030)",
    },
}


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open."""

    topic: str
    message: str
    options: Mapping[str, str]  # each answer, with its description
    suggested: Mapping[str, str] = field(default_factory=dict)  # the answers, by topic, that most likely settle it
    scope: str = EVERY_TABLE  # the file or sheet that it is about

    @property
    def code(self) -> str:
        """The kind of question, such as `column_date`, `event` or `date_order`."""
        name = self.topic if self.topic.startswith("column ") else self.topic.partition(" ")[0]
        return re.sub(r"[ -]", "_", name)

    @property
    def flag(self) -> str:
        """The form of its command-line option, for callers of this package. The command line writes its own."""
        name, _, subject = self.topic.partition(" ")

        def form(value: str) -> str:
            argument = f"{subject}={value}" if subject else value
            return f'--{name} "{argument}"' if set(" (*") & set(argument) else f"--{name} {argument}"

        if name != "column":
            return form("|".join(self.options))
        return form("NAME") + f" (or {form(NO_COLUMN)} for none)" * (NO_COLUMN in self.options)


class OpenQuestions(InputError):
    """Files cannot be used until these questions are answered. Each front end shows its own way to answer."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = tuple(questions)
        super().__init__("\n".join(question.message for question in self.questions))


@dataclass(frozen=True)
class Answers:
    """Answers by scope, then by topic.

    From the weakest to the strongest, a scope is a table's signature, `EVERY_TABLE`, or the name of a file or
    sheet. A signature stands for the table's headers, so it finds next week's export whatever that is called.
    """

    scopes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def within(self, *scopes: str) -> dict[str, str]:
        """Return the answers of these scopes, each laid over those before it."""
        return {topic: answer for scope in scopes for topic, answer in self.scopes.get(scope, {}).items()}

    def __or__(self, newer: Self) -> Self:
        """Return these answers with `newer` laid over them."""
        names = {**self.scopes, **newer.scopes}
        return type(self)({name: self.within(name) | newer.within(name) for name in names})

    def __hash__(self) -> int:
        return hash(self.to_json())

    def to_json(self) -> str:
        return json.dumps(self.scopes, sort_keys=True)

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(json.loads(text))


NO_ANSWERS = Answers()
