import pytest

from data.reading import SourceFile, read
from data.store import Store


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "depot.fleet", create=True)


@pytest.fixture
def send(store):
    """Imports a CSV text, whose lines may be split by |, and gives (added, updated, unchanged)."""

    def merge(text, kind=None):
        files = [SourceFile("export.csv", text.replace("|", "\n").encode(), kind)]
        outcome = store.merge(files, read(files))
        return outcome.added, outcome.updated, outcome.unchanged

    return merge
