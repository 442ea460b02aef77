import shutil
from functools import cache, partial

import pytest

from data.reading import SourceFile, read
from data.store import Store


@cache
def export(text, kind):
    """The files and readings of a CSV text whose lines may be split by |. Many tests send the same text."""
    files = [SourceFile("export.csv", text.replace("|", "\n").encode(), kind)]
    return files, read(files)


def merge_text(store, text, kind=None):
    outcome = store.merge(*export(text, kind))
    return outcome.added, outcome.updated, outcome.unchanged


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "depot.fleet", create=True)


@pytest.fixture
def send(store):
    """Imports a CSV text, whose lines may be split by |, and gives (added, updated, unchanged)."""
    return partial(merge_text, store)


@pytest.fixture(scope="session")
def copy_of_fleet(tmp_path_factory):
    """Gives a store in `folder` that holds this log. Each log is imported once, and its file copied."""

    @cache
    def original(text):
        store = Store(tmp_path_factory.mktemp("original") / "depot.fleet", create=True)
        merge_text(store, text)
        return store.path

    return lambda text, folder: Store(shutil.copy(original(text), folder))
