"""Repairing a damaged fleet file from its sound rows, its backups and its original files."""

import sqlite3
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from data.model.notes import InputError
from data.model.tables import Kind
from data.store import older_files
from data.store.database import backups, checksums, originals, schema, stored_tables
from data.store.database.connections import UNREADABLE, Damaged, connect, contents, plain_errors
from data.store.database.file_names import SUFFIX
from data.store.database.fleet_file import renew_revision
from data.store.importing import rereading
from data.store.store import Store

_RECORDS = ("changes", "details")  # the tables that the original files can give again
_READ_AGAIN = "The records were read again from the original files, and may differ from those before the damage."
_IMPORT_AGAIN = "The records are whole, but an import's date or remembered answers may have changed: check them."
_NAME_LOST = "The fleet's name was lost, so it is now called {}."
_QUOTED = 100  # characters of a lost row: enough to know it by
_Rows = dict[str, list[tuple]]  # by table


@dataclass(frozen=True)
class Repair:
    """What `repair` did. `damaged` says where the damage was, and is None for a sound fleet.

    `losses` has a sentence for whatever could not be put back exactly. `kept` is where the damaged file now is.
    """

    damaged: str | None = None
    losses: tuple[str, ...] = ()
    kept: Path | None = None

    @property
    def summary(self) -> str:
        """The result in plain sentences."""
        if not self.damaged:
            return "Everything in the fleet is as it was saved."
        result = " ".join(self.losses) or "Nothing was lost."
        return f"The damage in {self.damaged} was repaired. {result} The damaged file is kept as {self.kept}."


class _BeyondRepair(Exception):
    """The file's rows cannot make a whole fleet."""


def repair(path: str | Path) -> Repair:
    """Check a fleet file, and replace it with a repaired one if it is damaged.

    A damaged row is taken from a backup, or read again from the original files, and must match its checksum.
    Where that gives no whole fleet, the latest sound backup is put back.

    Parameters
    ----------
    path
        The fleet's file.

    Returns
    -------
    Repair
        What was damaged, and what was lost.

    Examples
    --------
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     repair(Store(f"{folder}/depot.fleet", create=True).path).summary
    'Everything in the fleet is as it was saved.'
    """
    try:
        Store(path).check()
    except Damaged as damage:
        try:
            return _replace(damage)
        except OSError as error:
            raise InputError(f"Cannot repair {path}: {error.strerror}. Check its folder and its disk.") from error
    return Repair()


def _replace(damage: Damaged) -> Repair:
    path = damage.path
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        new = Path(folder, path.name)
        try:
            losses = _rebuild(path, new)
        except (_BeyondRepair, InputError, *UNREADABLE):
            losses = [_latest_backup(damage, new)]
        kept = path.parent / "damaged" / f"{path.stem} {datetime.now():%Y-%m-%d %H.%M.%S.%f}{SUFFIX}"
        kept.parent.mkdir(exist_ok=True)
        new.chmod(path.stat().st_mode)
        path.rename(kept)
        new.rename(path)
    return Repair(damage.parts, tuple(losses), kept)


def _latest_backup(damage: Damaged, new: Path) -> str:
    """Copy the latest sound backup to `new`, and return what that loses."""
    for backup in backups.latest_first(damage.path):
        with suppress(InputError), plain_errors(backup.path, *UNREADABLE):
            backups.copy(backup.path, new)
            store = Store(new)
            store.make_independent(store.name)
            return f"The backup of {backup.at:%Y-%m-%d %H:%M} was put back, so any later change is lost."
    raise InputError(
        f"{damage.path.name} is damaged, in {damage.parts}, beyond what its original files can give again, and it has "
        "no sound backup. Nothing was changed. Bring back an exported copy, or import the files into a new fleet."
    )


def _rebuild(path: Path, new: Path) -> list[str]:
    """Write the repaired fleet to `new`, and return what was lost."""
    with connect(path, "mode=ro") as source, connect(new, "mode=rwc") as db:
        _read_leniently(source)
        db.execute("BEGIN")
        if checksums.is_kept(source):
            losses = _by_checksums(source, db, path)
        elif 0 < schema.version(source) < schema.FIRST_WITH_CHECKSUMS:
            losses = _without_checksums(source, db, path)
        else:
            raise _BeyondRepair
        if db.execute("PRAGMA foreign_key_check").fetchone():
            raise _BeyondRepair
        renew_revision(db)
        checksums.update(db)
        db.execute("COMMIT")
    Store(new).check()
    return losses


def _by_checksums(source: sqlite3.Connection, db: sqlite3.Connection, path: Path) -> list[str]:
    """Fill `db` with the rows that the file's checksums call for."""
    schema.upgrade(db)
    tables = [table for table in older_files.columns(len(schema.STEPS)) if table != checksums.TABLE]
    found = {table: list(_readable(source, table)) for table in [*tables, "sqlite_sequence"]}
    wanted = {table: checksums.wanted(source, table, found[table]) for table in tables}
    known = {table: _by_checksum(rows) for table, rows in found.items()}

    def missing() -> Counter[str]:
        return Counter(table for table, sums in wanted.items() for one in sums or () if one not in known[table])

    def whole(table: str) -> list[tuple]:
        return [known[table][one] for one in wanted[table] or () if one in known[table]]

    def take(other: sqlite3.Connection) -> None:
        for table in tables:
            if wanted[table] is None or missing()[table]:
                rows = list(_readable(other, table))
                known[table] |= _by_checksum(rows)
                if wanted[table] is None and rows == found[table]:
                    wanted[table] = [checksums.of_row(row) for row in rows]

    for backup in backups.latest_first(path):
        with suppress(*UNREADABLE), connect(backup.path, "mode=ro") as other:
            _read_leniently(other)
            take(other)
    if None in wanted.values():
        raise _BeyondRepair
    rows, lost = {table: whole(table) for table in tables}, missing()
    losses = _stand_ins(rows, found, lost, path)
    _fill(db, rows)
    if any(lost[table] for table in ("imports", *_RECORDS)):
        rereading.rebuild(db)
        take(db)
        known["imports"] |= _by_checksum(_with_one_cell_renewed(found["imports"], list(_readable(db, "imports"))))
        if not any(missing()[table] for table in _RECORDS):  # which proves the reading, if an import's was in doubt
            _fill(db, {table: whole(table) for table in ("imports", *_RECORDS) if not missing()[table]})
            losses += [_IMPORT_AGAIN] if missing()["imports"] else []
        elif lost["imports"]:
            raise _BeyondRepair
        else:
            losses += [_READ_AGAIN, *_orphaned_corrections(db)]
    _continue_numbering(db, found["sqlite_sequence"])
    return losses


def _with_one_cell_renewed(old: Sequence[tuple], new: Sequence[tuple]) -> list[tuple]:
    """Return every row that differs from an old one by taking one value from the new one in its place."""
    pairs = zip(old, new, strict=False)
    return [(*row[:n], value, *row[n + 1 :]) for row, renewed in pairs for n, value in enumerate(renewed)]


def _stand_ins(rows: _Rows, found: _Rows, lost: Counter[str], path: Path) -> list[str]:
    """Put the damaged rows that a fleet cannot do without into `rows`. Returns what is lost."""
    sound = {table: set(rows[table]) for table in lost}
    broken = {table: [row for row in found[table] if row not in sound[table]] for table in lost}
    if lost["fleet"]:
        rows["fleet"] = [(path.stem, "")]
    for table in (table for table in ("imports", "originals") if lost[table]):
        if len(found[table]) != len(rows[table]) + lost[table]:
            raise _BeyondRepair
    if lost["imports"]:
        rows["imports"] = [(*row[:6], "[]", *row[7:]) for row in found["imports"]]  # reading again gives the notes
    losses = [_NAME_LOST.format(path.stem)] if lost["fleet"] else []
    if lost["originals"]:
        files = broken["originals"]
        if any(originals.is_whole(content, digest) for _, _, digest, content, _ in files):
            raise _BeyondRepair  # its name or its import is what is damaged
        rows["originals"] = [(*row[:3], b"", row[4]) if row in files else row for row in found["originals"]]
        losses += [_original_lost(row[1]) for row in files]
    return losses + _rows_lost(lost, broken)


def _without_checksums(source: sqlite3.Connection, db: sqlite3.Connection, path: Path) -> list[str]:
    """Fill `db` with the well-formed rows of an older file, and upgrade it."""
    version, lost, losses = schema.version(source), Counter[str](), []
    broken: _Rows = defaultdict(list)
    schema.upgrade(db, version)
    stand_ins: dict[str, dict[str, object]] = {  # for the cells of rows that a fleet cannot do without
        "fleet": {"name": path.stem, "revision": ""},
        "imports": {"notes": "[]", "rejected_rows": None},
        "originals": {"content": b""},
    }
    for table, types in older_files.columns(version).items():
        kept, spare = [], stand_ins.get(table, {})
        for values in checksums.rows(source, table):
            row = dict(zip(types, values, strict=True))
            bad = {*older_files.bad_cells(table, types, row), *(name for name in row if _is_garbled(row[name]))}
            if bad <= spare.keys():
                kept.append(tuple(spare[name] if name in bad else value for name, value in row.items()))
            elif spare:
                raise _BeyondRepair
            else:
                broken[table].append(values)
            lost[table] += bool(bad)
            losses += [_original_lost(row["name"])] if "content" in bad else []
            losses += [_NAME_LOST.format(path.stem)] if table == "fleet" and "name" in bad else []
        _fill(db, {table: kept})
    _continue_numbering(db, list(_readable(source, "sqlite_sequence")))
    schema.upgrade(db)
    if any(lost[table] for table in ("imports", *_RECORDS)) or not older_files.records_are_sound(db):
        rereading.rebuild(db)
        losses += [_READ_AGAIN, *_orphaned_corrections(db)]
    return losses + _rows_lost(lost, broken)


def _read_leniently(db: sqlite3.Connection) -> None:
    db.text_factory = lambda text: text.decode(errors="surrogateescape")


def _is_garbled(value: object) -> bool:
    return isinstance(value, str) and value.encode(errors="replace").decode() != value


def _readable(db: sqlite3.Connection, table: str) -> Iterator[tuple]:
    """Yield a table's rows, up to any point at which SQLite gives up."""
    with suppress(*UNREADABLE, MemoryError):
        yield from checksums.rows(db, table)


def _by_checksum(rows: Sequence[tuple]) -> dict[bytes, tuple]:
    return {checksums.of_row(row): row for row in rows}


def _fill(db: sqlite3.Connection, rows: Mapping[str, Sequence[tuple]]) -> None:
    """Make these the rows of their tables."""
    for table, values in rows.items():
        db.execute(f"DELETE FROM {table}")
        if values:
            db.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(values[0]))})", values)


def _continue_numbering(db: sqlite3.Connection, last_used: Sequence[tuple]) -> None:
    """Keep the ids of undone imports and deleted actions from being used again."""
    for table, number in last_used:
        if table in ("imports", "actions") and isinstance(number, int) and 0 < number < 2**31:
            db.execute("UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?", (number, table))


def _rows_lost(lost: Counter[str], broken: _Rows) -> list[str]:
    """Return a sentence for each kind of row that the user must enter again, with what is left of the first."""
    sentences = []
    for table, count in lost.items():
        if count and table not in ("fleet", "imports", "originals", *_RECORDS):
            words = ", ".join(value for row in broken[table][:1] for value in row if value and isinstance(value, str))
            left = f" (now reading “{words.encode(errors='replace').decode()[:_QUOTED]}”)" if words else ""
            verb = "was" if count == 1 else "were"
            sentences.append(f"Of {contents(table)}, {count:,} {verb} lost{left}. Enter again what is missing.")
    return sentences


def _original_lost(name: str) -> str:
    return f"The stored copy of {name} was lost, but not its records. Importing that file again restores it."


def _orphaned_corrections(db: sqlite3.Connection) -> list[str]:
    """Return a sentence if exclusions or edits belong to records that reading again did not give."""
    query = (
        "SELECT record FROM exclusions WHERE kind = :kind UNION SELECT record FROM record_edits WHERE kind = :kind "
        "EXCEPT SELECT record FROM waiting_corrections WHERE kind = :kind"
    )
    count = 0
    for kind in Kind:
        if numbers := [number for (number,) in db.execute(query, {"kind": kind})]:
            count += len(set(numbers).difference(stored_tables.load(db, kind).rows.index))
    return [f"Exclusions or edits that no longer find their record: {count:,}. Make them again."] if count else []
