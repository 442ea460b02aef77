"""The folder of fleets that the dashboard shows."""

import itertools
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import platformdirs

from data.model.notes import InputError
from data.model.tables import fold
from data.store.database.fleet_file import SUFFIX, key_of, slug, tidy_name
from data.store.store import Store


@dataclass(frozen=True)
class Entry:
    key: str  # safe in a URL, and unchanged by renaming
    name: str


class Library:
    """Every fleet file in the folder, whatever it is called and whoever put it there."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self.folder = Path(folder or platformdirs.user_data_dir("fleetlife", appauthor=False)).expanduser()
        self.bin = self.folder / "deleted"

    def fleets(self) -> list[Entry]:
        entries = []
        for path in self._files():
            try:
                entries.append(Entry(key_of(path), Store(path).name))
            except InputError:
                if path.suffix == SUFFIX and _has_content(path):  # opening it will say what is wrong
                    entries.append(Entry(key_of(path), path.stem))
        return sorted(entries, key=lambda entry: (fold(entry.name), entry.key))

    def open(self, key: str) -> Store:
        return Store(self._path(key))

    def create(self, name: str) -> Store:
        name = self._unused(name)
        return Store(self._reserve(name), create=True, name=name)

    def rename(self, key: str, name: str, seen: str) -> None:
        self.open(key).rename(self._unused(name, but=key), seen)

    def export(self, key: str) -> bytes:
        return self.open(key).export()

    def restore(self, content: bytes, file_name: str = "The file") -> Store:
        """Bring back an exported fleet, beside those that are here."""
        with self._disk(), tempfile.TemporaryDirectory(dir=self._made(self.folder)) as folder:
            arrival = Path(folder, uuid.uuid4().hex)
            arrival.write_bytes(content)
            try:
                store = Store(arrival)
                name = self.free_name(store.name)
                store.start_anew(name)
            except InputError as error:
                raise InputError(str(error).replace(arrival.name, file_name)) from error
            return Store(arrival.replace(self._reserve(name)))

    def delete(self, key: str) -> Path:
        """Move the fleet to the folder `deleted`, and say where it now is."""
        path = self._path(key)
        with self._disk():
            target = self._made(self.bin) / f"{key} {datetime.now():%Y-%m-%d %H.%M.%S.%f}{SUFFIX}"
            return path.rename(target)

    def free_name(self, name: str) -> str:
        """`name`, with a number if a fleet has it already."""
        taken = {fold(entry.name) for entry in self.fleets()}
        numbered = (f"{name} {n}" for n in itertools.count(2))
        return next(option for option in itertools.chain([name], numbered) if fold(option) not in taken)

    def _files(self) -> list[Path]:
        return [path for path in self.folder.glob("*") if path.is_file() and not path.name.endswith("-journal")]

    def _path(self, key: str) -> Path:
        """Keys come from links, so they are looked up and never made into paths."""
        for path in self._files():
            if key_of(path) == key:
                return path
        raise InputError("There is no such fleet here. It may have been deleted. Choose another.")

    def _unused(self, name: str, but: str | None = None) -> str:
        name = tidy_name(name)
        if any(fold(entry.name) == fold(name) and entry.key != but for entry in self.fleets()):
            raise InputError(f"There is already a fleet called {name}. Choose another name.")
        return name

    def _reserve(self, name: str) -> Path:
        """A new empty file, which no one else can have been given."""
        with self._disk():
            self._made(self.folder)
            for n in itertools.count(1):
                path = self.folder / f"{slug(name)}{f'-{n}' if n > 1 else ''}{SUFFIX}"
                try:
                    path.touch(exist_ok=False)
                except FileExistsError:
                    continue
                break
        return path

    @staticmethod
    def _made(folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    @contextmanager
    def _disk(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"Cannot write to {self.folder}: {error.strerror}. Check the folder.") from error


def _has_content(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0
