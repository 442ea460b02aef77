"""Files given together, merged as an import would merge them, with nothing stored."""

from collections.abc import Sequence
from dataclasses import replace

from data.fleet import Fleet, assemble, in_one_unit
from data.notes import Note
from data.reading import Reading, fleet_of
from data.reading.reader import require_answers
from data.store import records
from data.store.merging import Merge
from data.tables import Kind


def merged_fleet(readings: Sequence[Reading], same: Sequence[tuple[str, str]] = ()) -> Fleet:
    """The fleet of these readings, in which a record that several of them hold counts once."""
    given = {number: reading.table for number, reading in enumerate(readings) if reading.table}
    kinds = [table.kind for table in given.values()]
    repeated = [kind for kind in Kind if kinds.count(kind) > 1]
    if not repeated:
        return fleet_of(readings)
    require_answers([question for reading in readings for question in reading.questions])
    notes = [note for reading in readings for note in reading.notes]
    tables = in_one_unit(list(given.values()), notes)
    merge = Merge({kind: records.empty(kind) for kind in Kind}, {})
    merge.add_all([(readings[n].place, t) for n, t in zip(given, tables, strict=True) if t.kind in repeated])
    if shared := merge.updated + merge.unchanged:
        message = f"The tables overlap. Rows that repeat or update a record, and so count once: {shared:,}."
        notes.append(Note("info", message))
    merged = [replace(table, rows=table.rows.reset_index(drop=True)) for table in merge.tables.values()]
    kept = [table for table in merged if table.kind in repeated] + [t for t in tables if t.kind not in repeated]
    return assemble(kept, list(dict.fromkeys(notes + merge.notes)))
