"""The notes of past imports, as the fleet shows them."""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from data.model.notes import UNCODED, Level, Note, Remedy
from data.model.tables import Kind
from data.store.corrections import source_rows

_ABOUT_ROWS = re.compile(r"(.+?): In rows? ((?:\d+(?:, | and ))*\d+), (?!\d)")  # a note that names all its rows
_FIRST_CODES = {": Left out ": "rows_left_out", ": Columns that were not used": "unused_columns"}


def from_json(stored: dict[str, Any]) -> Note:
    """Return a stored note. One of format version 1 is given a code, and loses its command-line flags."""
    if "code" in stored:
        return replace(Note(**stored), remedy=stored["remedy"] and Remedy(**stored["remedy"]))
    message = re.sub(r' \(--[a-z-]+(?:"[^"]*"|[^")])*\)', "", stored["message"])
    first, *rest = re.split(r"(?<=\.) ", message)
    message = " ".join([first, *(sentence for sentence in rest if not re.search(r"(?<!\S)--[a-z]", sentence))])
    code = next((code for words, code in _FIRST_CODES.items() if words in message), UNCODED)
    level: Level = "info" if message.endswith("that you chose to leave out.") else stored["level"]
    return Note(level, message, code)


def condensed(imports: Sequence[tuple[Sequence[Note], float | None]]) -> list[Note]:
    """Return the notes worth showing, given each import's notes and share of the log (or None), latest first.

    Of similar warnings in several imports, the one with the largest effect stays. Other notes are taken only from
    the latest and the largest import.
    """
    largest = max(range(len(imports)), key=lambda place: imports[place][1] or 0, default=0)
    alike: dict[tuple[str, ...], dict[int, list[Note]]] = defaultdict(dict)
    for place, (notes, share) in enumerate(imports):
        for note in notes:
            if note.level == "warning" or place in (0, largest):
                scaled = replace(note, effect=note.effect and note.effect * (share or 1))
                alike[_subject(note)].setdefault(place, []).append(scaled)
    kept = []
    for found in alike.values():
        place = max(found, key=lambda p: (max(note.effect or 0 for note in found[p]), imports[p][1] or 0))
        first, *rest = found[place]
        if first.level == "warning" and (others := len(found) - 1):
            where = "1 other import" if others == 1 else f"{others:,} other imports"
            message = f"{first.message} The same was found in {where}."
            effects = [note.effect for p in found for note in found[p][:1] if note.effect is not None]
            first = replace(first, message=message, effect=min(sum(effects), 1.0) if effects else None)
        kept += [first, *rest]
    return list(dict.fromkeys(kept))


def uncorrected(db: sqlite3.Connection, notes: Sequence[Note]) -> list[Note]:
    """Return the notes, without those whose rows have all since been edited, excluded or updated."""
    about_rows = {note: found for note in notes if (found := _ABOUT_ROWS.match(note.message))}
    if not about_rows:
        return list(notes)
    sources = source_rows.sources(db, Kind.LOG)
    by_hand = [
        number for (number,) in db.execute("SELECT record FROM exclusions UNION SELECT record FROM record_edits")
    ]
    done = sources[sources["record"].isin(by_hand) | sources["record"].duplicated(keep="last")]
    corrected = set(zip(done["file"], done["row"], strict=True))
    settled = [
        note
        for note, found in about_rows.items()
        if all((found[1], int(row)) in corrected for row in re.findall(r"\d+", found[2]))
    ]
    return [note for note in notes if note not in settled]


def _subject(note: Note) -> tuple[str, ...]:
    """Return a key that similar notes share: the code, or else the words without file name and values."""
    if note.code != UNCODED:
        return note.level, note.code, note.remedy.topic if note.remedy else ""
    words = re.sub(r'"[^"]*"|\S*\d\S*', "", note.message.partition(": ")[2] or note.message)
    return note.level, *(word for word in words.split() if word not in ("row", "rows", "and", "more", "more:"))
