"""Files given together, merged as an import would merge them, with nothing stored."""

from collections.abc import Sequence
from dataclasses import replace

from data.merging.merge import Merge
from data.model.fleet import Fleet, assemble, in_one_unit
from data.model.notes import Note
from data.model.tables import Kind, fold
from data.reading import Reading
from data.reading.reader import require_answers
from data.store import accounting
from data.store.originals import TableRead


def merged_fleet(readings: Sequence[Reading], same: Sequence[tuple[str, str]] = ()) -> Fleet:
    """The fleet of these readings, in which a record that several of them hold counts once.

    `same` holds pairs (wrong name, right name) of assets or components.
    """
    require_answers([question for reading in readings for question in reading.questions])
    notes = [note for reading in readings for note in reading.notes]
    places, tables = [r.place for r in readings if r.table], [r.table for r in readings if r.table]
    repeated = [kind for kind in Kind if sum(table.kind is kind for table in tables) > 1]
    merged = {fold(wrong): right for wrong, right in same}
    merge = Merge(merged_spellings=merged, merged_assets=merged)
    if repeated:
        tables = in_one_unit(tables, notes)
        merge.add_all([(place, t) for place, t in zip(places, tables, strict=True) if t.kind in repeated])
        tables = [
            replace(table, rows=table.rows.reset_index(drop=True), attributes=merge.details.attributes_of(kind))
            for kind, table in merge.tables.items()
            if kind in repeated
        ] + [table for table in tables if table.kind not in repeated]
    if shared := merge.updated + merge.unchanged:
        message = f"The tables overlap. Rows that repeat or update a record, and so count once: {shared:,}."
        notes.append(Note("info", message, "tables_overlap"))
    records = sum(len(table.rows) for table in tables if table.kind is Kind.LOG)
    outside = accounting.outside_log([TableRead.of(reading) for reading in readings], records, merge.removed)
    return assemble(tables, list(dict.fromkeys(notes + merge.notes)), outside, same)
