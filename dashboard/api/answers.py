"""The keywords and flags that answer the reader's questions."""

import codecs
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from dashboard.api.scopes import Scopes
from dashboard.api.validation import InvalidArgument, one_of, require_known, texts
from data.model.units import UNIT_OF_WORD, UNITS
from data.reading import Answers, SourceFile
from data.reading.columns.shape import FORMS
from data.reading.questions.answers import BLANK_CODE, FIRST_RULES, OPTIONS, RULES

_CHOICES = {
    "table": "which table a file or sheet is",
    "layout": "what one row of the log is",
    "date-order": "the order in a date such as 03/04/2025",
    "swapped-dates": "what to do where a spreadsheet swapped days and months",
    "decimal": "the decimal mark in a number such as 1.234",
    "unit": "the unit of a meter whose header names none",
    "usage-values": "whether usage holds meter readings or the use in each period",
    "far-dates": "what to do with a lone date far from the rest",
    "separator": "what separates the cells of a text file",
}
_ROLES = tuple(dict.fromkeys(role for needed, optional in FORMS.values() for role in needed + optional))
_SHORT_FORMS = {
    "decimal": {".": "point", ",": "comma"},
    "separator": {",": "comma", ";": "semicolon", "\t": "tab", "\\t": "tab", "|": "pipe", " ": "space"},
    "unit": UNIT_OF_WORD,
}
_RULES = {"first": FIRST_RULES, "current": ""}


def _choice(name: str, value: str) -> dict[str, str]:
    value = _SHORT_FORMS.get(name, {}).get(value, value.lower().replace("-", "_"))
    return {name: one_of(OPTIONS[name])(value)}


def _column(text: str) -> dict[str, str]:
    role, equals, header = text.partition("=")
    if not equals:
        raise ValueError("expected ROLE=NAME, as in date=Reported")
    if role in UNITS:
        return {"column meter": header, "unit": role}
    return {f"column {one_of(_ROLES)(role.lower())}": header}


def _event(text: str) -> dict[str, str]:
    code, equals, kind = text.rpartition("=")
    if not equals:
        raise ValueError("expected CODE=KIND, as in PM02=scheduled")
    return {f"event {code or BLANK_CODE}": one_of(OPTIONS["event"])(kind.lower())}


def _where(answer: str, condition: str) -> dict[str, str]:
    if not condition.partition("=")[0].removesuffix("!").strip() or "=" not in condition:
        raise ValueError("expected COLUMN=A,B or COLUMN!=A,B, as in Status!=Cancelled")
    return {f"where {condition}": answer}


def _component_rules(path: str) -> dict[str, str]:
    try:
        return {"component-rules": SourceFile.from_path(path).content.decode("utf-8-sig")}
    except UnicodeError:
        raise ValueError(f"{path} is not UTF-8 text") from None


def _encoding(name: str) -> dict[str, str]:
    try:
        b"ok".decode(name, "ignore")
    except (LookupError, UnicodeError):
        raise ValueError(f"{name!r} is not an encoding; try {', '.join(OPTIONS['encoding'])}") from None
    return {"encoding": codecs.lookup(name).name}


def _header_row(number: str) -> dict[str, str]:
    if not number.isdecimal():
        raise ValueError(f"{number!r} is not a row number")
    return {"header-row": number}


@dataclass(frozen=True)
class AnswerKeyword:
    """A keyword and its flag. `parse` returns answers by topic. A `free` value may itself hold colons."""

    parse: Callable[[str], dict[str, str]]
    metavar: str
    help: str
    free: bool = False


KEYWORDS = {
    "column": AnswerKeyword(
        _column,
        "ROLE=NAME",
        "the column that plays a role, as in date=Reported; no name for none; cost=Labor+Parts for a sum; "
        "asset=(sheet), (file) or (one) where no column names the asset",
    ),
    "event": AnswerKeyword(
        _event, "CODE=KIND", f"what an event code means: {', '.join(OPTIONS['event'])}; * for any unknown", True
    ),
    "where": AnswerKeyword(
        partial(_where, "keep"), "COLUMN=A,B", "keep only such rows, or with != leave them out", True
    ),
    "no_where": AnswerKeyword(
        partial(_where, ""), "COLUMN=A,B", "withdraw a condition that a stored fleet remembers", True
    ),
    "components_from": AnswerKeyword(
        lambda header: {"components-from": header}, "COLUMN", "find the components in this free text", True
    ),
    "component_rules": AnswerKeyword(_component_rules, "FILE", "edited rules for --components-from, as JSON", True),
    **{
        name.replace("-", "_"): AnswerKeyword(
            partial(_choice, name), name.split("-")[-1].upper(), f"{text}: {', '.join(OPTIONS[name])}"
        )
        for name, text in _CHOICES.items()
    },
    "encoding": AnswerKeyword(_encoding, "NAME", "the encoding of a text file, such as cp1251"),
    "header_row": AnswerKeyword(_header_row, "N", "the row that names the columns"),
    "sheet": AnswerKeyword(
        lambda name: {f"sheet {name}": "read"}, "NAME", "read only this sheet; may be repeated", True
    ),
    RULES: AnswerKeyword(
        lambda name: {RULES: _RULES[one_of(_RULES)(name)]},
        "WHICH",
        "first: read as the first release did, like the fleets that it stored; current: stop doing so",
    ),
}


def combined(*answers: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return keyword arguments as one list of texts for each keyword. A value of None counts as not given."""
    merged: dict[str, list[str]] = {}
    for given in answers:
        require_known(given, KEYWORDS)
        for name, value in given.items():
            if value is not None:
                merged.setdefault(name, []).extend(texts(value))
    return {name: list(dict.fromkeys(reversed(values)))[::-1] for name, values in merged.items()}  # the last counts


def parse_answers(given: Mapping[str, Sequence[str]], files: Sequence[SourceFile]) -> Answers:
    """Return the answers about these files. Of two on one topic, the later counts."""
    answers, scopes = Answers(), Scopes(files)
    for name, values in given.items():
        for text in values:
            scope, value = scopes.split(text, KEYWORDS[name].free)
            try:
                answers |= Answers({scope: KEYWORDS[name].parse(value)})
            except ValueError as error:
                raise InvalidArgument(name, error) from None
    return answers
