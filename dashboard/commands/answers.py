"""The flags that answer the reader's questions."""

import codecs
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from dashboard.commands.scopes import Scopes
from dashboard.output.exports import csv_bytes
from data.model.notes import InputError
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


def _one_of(value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ArgumentTypeError(f"{value!r} is not one of {', '.join(choices)}")
    return value


def _choice(name: str, value: str) -> dict[str, str]:
    value = _SHORT_FORMS.get(name, {}).get(value, value.lower().replace("-", "_"))
    return {name: _one_of(value, OPTIONS[name])}


def _column(text: str) -> dict[str, str]:
    role, equals, header = text.partition("=")
    if not equals:
        raise ArgumentTypeError("expected ROLE=NAME, as in date=Reported")
    if role in UNITS:
        return {"column meter": header, "unit": role}
    return {f"column {_one_of(role.lower(), _ROLES)}": header}


def _event(text: str) -> dict[str, str]:
    code, equals, kind = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("expected CODE=KIND, as in PM02=scheduled")
    return {f"event {code or BLANK_CODE}": _one_of(kind.lower(), OPTIONS["event"])}


def _where(answer: str, condition: str) -> dict[str, str]:
    if not condition.partition("=")[0].removesuffix("!").strip() or "=" not in condition:
        raise ArgumentTypeError("expected COLUMN=A,B or COLUMN!=A,B, as in Status!=Cancelled")
    return {f"where {condition}": answer}


def _component_rules(path: str) -> dict[str, str]:
    try:
        return {"component-rules": SourceFile.from_path(path).content.decode("utf-8-sig")}
    except UnicodeError:
        raise ArgumentTypeError(f"{path} is not UTF-8 text") from None


def _encoding(name: str) -> dict[str, str]:
    try:
        b"ok".decode(name, "ignore")
    except (LookupError, UnicodeError):
        raise ArgumentTypeError(f"{name!r} is not an encoding; try {', '.join(OPTIONS['encoding'])}") from None
    return {"encoding": codecs.lookup(name).name}


def _header_row(number: str) -> dict[str, str]:
    if not number.isdecimal():
        raise ArgumentTypeError(f"{number!r} is not a row number")
    return {"header-row": number}


@dataclass(frozen=True)
class _Flag:
    """`parse` gives answers by topic. A `free` value is the file's own text, which may hold a colon anywhere."""

    parse: Callable[[str], dict[str, str]]
    metavar: str
    help: str
    free: bool = False


_FLAGS = {
    "column": _Flag(
        _column,
        "ROLE=NAME",
        "the column that plays a role, as in date=Reported; no name for none; cost=Labor+Parts for a sum; "
        "asset=(sheet), (file) or (one) where no column names the asset",
    ),
    "event": _Flag(
        _event, "CODE=KIND", f"what an event code means: {', '.join(OPTIONS['event'])}; * for any unknown", True
    ),
    "where": _Flag(partial(_where, "keep"), "COLUMN=A,B", "keep only such rows, or with != leave them out", True),
    "no-where": _Flag(partial(_where, ""), "COLUMN=A,B", "withdraw a condition that a stored fleet remembers", True),
    "components-from": _Flag(
        lambda header: {"components-from": header}, "COLUMN", "find the components in this free text", True
    ),
    "component-rules": _Flag(_component_rules, "FILE", "edited rules for --components-from, as JSON", True),
    **{
        name: _Flag(partial(_choice, name), name.split("-")[-1].upper(), f"{text}: {', '.join(OPTIONS[name])}")
        for name, text in _CHOICES.items()
    },
    "encoding": _Flag(_encoding, "NAME", "the encoding of a text file, such as cp1251"),
    "header-row": _Flag(_header_row, "N", "the row that names the columns"),
    "sheet": _Flag(lambda name: {f"sheet {name}": "read"}, "NAME", "read only this sheet; may be repeated", True),
    RULES: _Flag(
        lambda name: {RULES: _RULES[_one_of(name, _RULES)]},
        "WHICH",
        "first: read as the first release did, like the fleets that it stored; current: stop doing so",
    ),
}


def add_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading files",
        "Needed only where a message asks. Put a file's or sheet's name and a colon before a value to answer "
        "for that one alone, as in --date-order usage.csv:mdy.",
    )
    for name, flag in _FLAGS.items():
        named = partial(lambda name, text: (name, text), name)
        group.add_argument(
            f"--{name}", dest="answers", action="append", type=named, metavar=flag.metavar, help=flag.help
        )
    group.add_argument("--rejected", type=Path, metavar="FILE", help="write the rows that were left out, as CSV")


def from_flags(args: Namespace, files: Sequence[SourceFile] = ()) -> Answers:
    """The answers that the flags give about these files."""
    answers, scopes = Answers(), Scopes(files)
    for name, text in args.answers or ():
        flag = _FLAGS[name]
        scope, value = scopes.split(text, flag.free)
        try:
            answers |= Answers({scope: flag.parse(value)})
        except ArgumentTypeError as error:
            raise InputError(f"Argument --{name}: {error}.") from None
    return answers


def write_rejected(path: Path, rows: pd.DataFrame) -> None:
    """Write the rows that were left out. Only an earlier list of such rows is overwritten, never a log."""
    try:
        if path.is_file():
            with path.open(encoding="utf-8-sig", errors="replace") as existing:
                if not "file,row,reason".startswith(existing.read(15)):
                    raise InputError(f"{path} holds something else. Give --rejected a new name.")
        path.write_bytes(csv_bytes(rows))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
