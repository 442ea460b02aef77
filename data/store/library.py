"""The folder of fleets that the dashboard shows."""

import itertools
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import platformdirs

from data.model.notes import InputError
from data.model.tables import fold
from data.store.database import backups, schema
from data.store.database.connections import UNREADABLE, Damaged, connect
from data.store.database.file_names import SUFFIX, file_stem, key_of, tidy_name
from data.store.store import Store


@dataclass(frozen=True)
class Entry:
    """A fleet in the list of a `Library`."""

    key: str  # safe in a URL, and unchanged by renaming
    name: str


class Library:
    """The fleet files in a folder, whatever they are called and whoever put them there.

    Parameters
    ----------
    folder
        By default, the user's data folder for fleetlife.

    Examples
    --------
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Library(folder).create("City buses")
    ...     Library(folder).fleets()
    [Entry(key='city-buses', name='City buses')]
    """

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder or platformdirs.user_data_dir("fleetlife", appauthor=False)).expanduser()
        self.bin = self.folder / "deleted"

    def fleets(self) -> list[Entry]:
        """Return the fleets by name, including those whose file is damaged, locked or too new to open."""
        entries = [Entry(key_of(path), name) for path in self._files() if (name := _name_in(path))]
        return sorted(entries, key=lambda entry: (fold(entry.name), entry.key))

    def open(self, key: str) -> Store:
        """Return the fleet with this key."""
        return Store(self._path(key))

    def create(self, name: str) -> Store:
        """Create an empty fleet. Raises `InputError` if the name is taken."""
        name = self._unused(name)
        return Store(self._reserve(name), create=True, name=name)

    def rename(self, key: str, name: str, seen: str) -> None:
        """Rename a fleet whose name the user saw as `seen`. Its key stays the same."""
        self.open(key).rename(self._unused(name, but=key), seen)

    def export(self, key: str) -> bytes:
        """Return a consistent copy of the fleet's file."""
        return self.open(key).export()

    def restore(self, content: bytes, file_name: str = "The file") -> Store:
        """Add an exported fleet as a new one, under a free name. `file_name` is for error messages."""
        with self._disk_errors(), tempfile.TemporaryDirectory(dir=_make_folder(self.folder)) as folder:
            uploaded = Path(folder, uuid.uuid4().hex)
            uploaded.write_bytes(content)
            try:
                store = Store(uploaded)
                name = self.free_name(store.name)
                store.make_independent(name)
            except Damaged as error:
                raise InputError(
                    f"{file_name} is damaged, in {error.parts}, so it was not brought back. Use another copy, or put "
                    f"this one into {self.folder} and open it to repair it."
                ) from error
            except InputError as error:
                raise InputError(str(error).replace(uploaded.name, file_name)) from error
            path = uploaded.replace(self._reserve(name))
        backups.after_change(path, has_imported=True)
        return Store(path)

    def delete(self, key: str) -> Path:
        """Move the fleet and its backups to the folder `deleted`, and return its new path."""
        path = self._path(key)
        with self._disk_errors():
            target = _make_folder(self.bin) / f"{key} {datetime.now():%Y-%m-%d %H.%M.%S.%f}{SUFFIX}"
            path.rename(target)
            if backups.folder_of(path).is_dir():  # a new fleet may take the file's name
                backups.folder_of(path).rename(_make_folder(backups.folder_of(target).parent) / target.name)
            return target

    def free_name(self, name: str) -> str:
        """Return `name`, with a number added if a fleet has it already."""
        taken = {fold(entry.name) for entry in self.fleets()}
        numbered = (f"{name} {n}" for n in itertools.count(2))
        return next(option for option in itertools.chain([name], numbered) if fold(option) not in taken)

    def _files(self) -> list[Path]:
        return [path for path in self.folder.glob("*") if path.is_file() and not path.name.endswith("-journal")]

    def _path(self, key: str) -> Path:
        """Find the file with this key. Keys come from links, so they are never made into paths."""
        for path in self._files():
            if key_of(path) == key:
                return path
        raise InputError("There is no such fleet here. It may have been deleted. Choose another.")

    def _unused(self, name: str, but: str | None = None) -> str:
        """Return the tidied name. Raises if any fleet has it, other than the one with the key `but`."""
        name = tidy_name(name)
        if any(fold(entry.name) == fold(name) and entry.key != but for entry in self.fleets()):
            raise InputError(f"There is already a fleet called {name}. Choose another name.")
        return name

    def _reserve(self, name: str) -> Path:
        """Create an empty file under a name that no other process can have taken, and return its path."""
        with self._disk_errors():
            _make_folder(self.folder)
            for n in itertools.count(1):
                path = self.folder / f"{file_stem(name)}{f'-{n}' if n > 1 else ''}{SUFFIX}"
                if backups.folder_of(path).exists():
                    continue
                try:
                    path.touch(exist_ok=False)
                except FileExistsError:
                    continue
                break
        return path

    @contextmanager
    def _disk_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"Cannot write to {self.folder}: {error.strerror}. Check the folder.") from error


def _make_folder(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _name_in(path: Path) -> str | None:
    """Return the name to list a file under, or None if it is no fleet. This waits for no lock and upgrades nothing."""
    is_fleet = False
    with suppress(*UNREADABLE, MemoryError):
        is_fleet = path.suffix == SUFFIX and (path.stat().st_size > 0 or bool(backups.latest_first(path)))
        with connect(path, "mode=ro&immutable=1") as db:
            if schema.is_fleet(db):
                is_fleet = True
                (name,) = db.execute("SELECT name FROM fleet").fetchone()
                return name if isinstance(name, str) and name.strip() else path.stem
    return path.stem if is_fleet else None  # opening it will say what is wrong
