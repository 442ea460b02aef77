"""Answers that fit none of the files. A mistyped name must not leave a guess standing in silence."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from data.model.notes import InputError, Note, Remedy
from data.model.tables import Kind, Layout
from data.reading.columns.header import SIGNATURE_PREFIX
from data.reading.columns.shape import AIDS, FORMS
from data.reading.parsing.event_codes import code_of
from data.reading.questions.answers import EVERY_TABLE, OTHER_CODES, Answers
from data.reading.questions.context import listed, quoted

if TYPE_CHECKING:
    from data.reading.reader import Reading


def check_answers(readings: Sequence["Reading"], answers: Answers) -> list[Note]:
    """Raise InputError for the first answer that no table could apply. Remembered answers may go unused.

    Returns a note of the event codes that were given but do not occur, as happens in a quiet week.
    """
    notes = []
    for scope, given in answers.scopes.items():
        if scope.startswith(SIGNATURE_PREFIX) or not given or not readings:
            continue
        concerned = [
            reading for reading in readings if scope in (EVERY_TABLE, reading.file, reading.sheet, reading.place)
        ]
        if not concerned:
            places = listed([reading.place for reading in readings], 20)
            raise InputError(f"An answer is about {quoted(scope)}, which is no file or sheet. There are {places}.")
        concerned = [reading for reading in concerned if not reading.skipped]
        for topic, answer in given.items():
            # An answer for every table has nothing left to say where each one has an answer of its own.
            open_to_it = [r for r in concerned if answers.within(*_narrower(scope, r)).get(topic, answer) == answer]
            if open_to_it and (fault := _fault(topic, answer, open_to_it)):
                raise InputError(fault, Remedy(topic, scope=scope))
        if concerned and all(reading.proposal and not reading.questions for reading in concerned):
            notes += _check_codes(given, concerned, scope)
    return notes


def _check_codes(given: Mapping[str, str], readings: Sequence["Reading"], scope: str) -> list[Note]:
    """Return a note of the given event codes that no row has. Raise InputError if that is all of them."""
    named = [topic[6:] for topic, kind in given.items() if topic.startswith("event ") and kind]
    named = [code for code in named if code != OTHER_CODES]
    absent = [code for code in named if not any(f"event {code_of(code)}" in r.understood for r in readings)]
    if not absent:
        return []
    codes = dict.fromkeys(code for reading in readings for code in reading.codes)
    known = f"The codes are {listed(codes, 20)}" if codes else "No column was read as the event: name one"
    message = f"No row has the event code {' or '.join(map(quoted, absent))}. {known}."
    if absent == named:
        raise InputError(message, Remedy(f"event {absent[0]}", scope=scope))
    return [Note("info", message, "absent_codes")]


def _roles_of(reading: "Reading") -> tuple[str, ...]:
    kind, layout = reading.understood["table"], reading.understood.get("layout")
    return sum(FORMS[Layout(layout) if layout else Kind(kind)], AIDS)


def _narrower(scope: str, reading: "Reading") -> list[str]:
    scopes = [EVERY_TABLE, reading.file, str(reading.sheet), reading.place]
    return scopes[scopes.index(scope) + 1 :]


def _fault(topic: str, answer: str, readings: Sequence["Reading"]) -> str | None:
    name, _, subject = topic.partition(" ")
    if not answer:
        needs_it = [r.place for r in readings if name == "column" and topic in (q.topic for q in r.questions)]
        return f"{listed(needs_it)} cannot be read without a column as the {subject}. Name one." if needs_it else None
    headers = listed(dict.fromkeys(header for reading in readings for header in reading.preview), 30)
    if name == "column":
        applied = [reading for reading in readings if topic in reading.learned]
        if not applied:
            return f"{quoted(answer)}, given as the {subject}, names no column. The columns are {headers}."
        if not any(subject in _roles_of(reading) or reading.questions for reading in applied):
            forms = dict.fromkeys(r.understood.get("layout", r.understood["table"]).replace("_", " ") for r in applied)
            return f"{quoted(answer)} was given as the {subject}, but a table of {listed(forms)} has no such role."
    if not all(reading.proposal for reading in readings):
        return None
    if name in ("where", "components-from") and not any(topic in reading.learned for reading in readings):
        return f"{quoted(subject or answer)} names no column that it could be applied to. The columns are {headers}."
    if (topic, answer) == ("swapped-dates", "fix") and not any(topic in reading.learned for reading in readings):
        return "Day and month cannot be swapped back: no column has converted dates only on days up to the 12th."
    if name == "where":
        absent = set.intersection(*(set(r.absent.get(topic, ())) for r in readings if topic in r.learned))
        values = listed([quoted(value) for value in sorted(absent)])
        column = subject.partition("=")[0].removesuffix("!").strip()
        fault = f"No row has the value {values} under {column}."
        return f"{fault} Check its spelling in the filter, or remove the filter." if absent else None
    return None
