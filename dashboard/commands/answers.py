"""The flags that answer the reader's questions."""

import codecs
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from dashboard.exports import csv_bytes
from data.notes import InputError
from data.reading import Answers, Reading, rejected_rows
from data.reading.columns.shape import FORMS
from data.reading.questions.answers import BLANK_CODE, EVERY_TABLE, OPTIONS
from data.units import UNIT_OF_WORD, UNITS

Answer = tuple[str, dict[str, str]]  # a scope, and answers by topic

_CHOICES = {
    "table": "which table a file or sheet is",
    "layout": "what one row of the log is",
    "date-order": "the order in a date such as 03/04/2025",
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


def add_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading files",
        "Needed only where a message asks. Put a file's or sheet's name and a colon before a value to answer "
        "for that one alone, as in --date-order usage.csv:mdy.",
    )

    def add(name: str, parse: Callable[[str], Answer], metavar: str, text: str) -> None:
        group.add_argument(f"--{name}", dest="answers", action="append", type=parse, metavar=metavar, help=text)

    add("column", _column, "ROLE=NAME", "the column that plays a role, as in date=Reported; no name for none")
    add(
        "event",
        _event,
        "CODE=KIND",
        f"what an event code means: {', '.join(OPTIONS['event'])}; * for any unknown",
    )
    for name, text in _CHOICES.items():
        add(name, _choice(name), name.split("-")[-1].upper(), f"{text}: {', '.join(OPTIONS[name])}")
    add("encoding", _encoding, "NAME", "the encoding of a text file, such as cp1251")
    add("header-row", _header_row, "N", "the row that names the columns")
    add(
        "sheet",
        lambda name: (EVERY_TABLE, {f"sheet {name}": "read"}),
        "NAME",
        "read only this sheet; may be repeated",
    )
    group.add_argument("--rejected", type=Path, metavar="FILE", help="write the rows that were left out, as CSV")


def from_flags(args: Namespace) -> Answers:
    answers = Answers()
    for scope, given in args.answers or ():
        answers |= Answers({scope: given})
    return answers


def write_rejected(args: Namespace, readings: Sequence[Reading]) -> None:
    """Honour --rejected. Only an earlier list of rejected rows is overwritten, never a log."""
    if args.rejected is None:
        return
    rows = rejected_rows(readings)
    try:
        if args.rejected.is_file():
            with args.rejected.open(encoding="utf-8-sig", errors="replace") as existing:
                if not "file,row,reason".startswith(existing.read(15)):
                    raise InputError(f"{args.rejected} holds something else. Give --rejected a new name.")
        args.rejected.write_bytes(csv_bytes(rows))
    except OSError as error:
        raise InputError(f"Cannot write {args.rejected}: {error.strerror}.") from error


def _scoped(text: str) -> tuple[str, str]:
    scope, _, value = text.rpartition(":")
    return Path(scope).name, value


def _one_of(value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ArgumentTypeError(f"{value!r} is not one of {', '.join(choices)}")
    return value


def _choice(name: str) -> Callable[[str], Answer]:
    def parse(text: str) -> Answer:
        scope, value = _scoped(text)
        value = _SHORT_FORMS.get(name, {}).get(value, value.lower().replace("-", "_"))
        return scope, {name: _one_of(value, OPTIONS[name])}

    return parse


def _column(text: str) -> Answer:
    role, equals, header = text.partition("=")
    if not equals:
        raise ArgumentTypeError("expected ROLE=NAME, as in date=Reported")
    scope, role = _scoped(role)
    if role in UNITS:
        return scope, {"column meter": header, "unit": role}
    return scope, {f"column {_one_of(role.lower(), _ROLES)}": header}


def _event(text: str) -> Answer:
    """A code may hold a colon, so only a name with a file's extension is taken as a scope."""
    code, equals, kind = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("expected CODE=KIND, as in PM02=scheduled")
    scope, _, rest = code.partition(":")
    scope, code = (Path(scope).name, rest) if rest and Path(scope).suffix else (EVERY_TABLE, code)
    return scope, {f"event {code or BLANK_CODE}": _one_of(kind.lower(), OPTIONS["event"])}


def _encoding(text: str) -> Answer:
    scope, name = _scoped(text)
    try:
        b"ok".decode(name, "ignore")
    except (LookupError, UnicodeError):
        raise ArgumentTypeError(f"{name!r} is not an encoding; try {', '.join(OPTIONS['encoding'])}") from None
    return scope, {"encoding": codecs.lookup(name).name}


def _header_row(text: str) -> Answer:
    scope, number = _scoped(text)
    if not number.isdecimal():
        raise ArgumentTypeError(f"{number!r} is not a row number")
    return scope, {"header-row": number}
