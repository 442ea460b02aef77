"""Load files into a `Fleet`, merging them as an import would, with nothing stored."""

from collections.abc import Sequence
from dataclasses import replace

from data.merging.merge import Merge
from data.merging.row_accounting import log_rows, outside_log
from data.model.fleet import Fleet, assemble, in_one_unit
from data.model.notes import Note
from data.model.tables import Kind, fold
from data.reading import NO_ANSWERS, Answers, Reading, SourceFile, read
from data.reading.reader import require_answers


def load(files: Sequence[SourceFile], answers: Answers = NO_ANSWERS, same: Sequence[tuple[str, str]] = ()) -> Fleet:
    """Read files and merge them into one fleet.

    Parameters
    ----------
    files
        At least one failure log, and any tables of usage, assets and components.
    answers
        Answers to questions about the files. Raises `OpenQuestions` if one is still needed.
    same
        Pairs (wrong name, right name) of assets or components that are to count as one.

    Returns
    -------
    Fleet
        The fleet, in which a record that several files hold counts once.

    Examples
    --------
    >>> january = b"date,asset,component\\n2025-01-15,A,Pump\\n"
    >>> february = january + b"2025-02-20,B,Pump\\n"
    >>> len(load([SourceFile("january.csv", january), SourceFile("february.csv", february)]).log)
    2
    """
    return merged_fleet(read(files, answers), same)


def merged_fleet(readings: Sequence[Reading], same: Sequence[tuple[str, str]] = ()) -> Fleet:
    """Merge files that are already read into one fleet. This is the second half of `load`.

    Parameters
    ----------
    readings
        What `data.reading.read` returned. Raises `OpenQuestions` if any has a question left.
    same
        Pairs (wrong name, right name) of assets or components that are to count as one.

    Returns
    -------
    Fleet
        The fleet, in which a record that several readings hold counts once.

    Examples
    --------
    >>> readings = read([SourceFile("log.csv", b"date,asset,component\\n2025-01-15,A,Pmup\\n2025-02-20,B,Pump")])
    >>> merged_fleet(readings, same=[("Pmup", "Pump")]).log["component"].tolist()
    ['Pump', 'Pump']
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
    outside = outside_log([log_rows(reading) for reading in readings], records, merge.removed)
    return assemble(tables, list(dict.fromkeys(notes + merge.notes)), outside, same)


def require_one_fleet(readings: Sequence[Reading]) -> None:
    """Raise unless these readings have no open question, include a log, and agree in layout and unit."""
    require_answers([question for reading in readings for question in reading.questions])
    in_one_unit([reading.table for reading in readings if reading.table], notes=[])
