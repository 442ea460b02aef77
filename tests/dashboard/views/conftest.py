from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
from data.reading import SourceFile, read
from data.store import Library


@pytest.fixture
def library(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEETLIFE_DATA_DIR", str(tmp_path / "fleets"))
    return Library(tmp_path / "fleets")


@pytest.fixture
def keep(library):
    """Stores a fleet from files, or from tables given as text with a semicolon for each line break."""

    def keep(*files, into=None, **tables):
        files += tuple(SourceFile(f"{name}.csv", text.replace(";", "\n").encode()) for name, text in tables.items())
        store = into or library.create(library.free_name("Depot"))
        store.merge(files, read(files))
        return store

    return keep


@pytest.fixture
def visit(library):
    """Opens a page by its file, with these parts in its URL. `state` is set before the run."""

    def visit(page="home", state=None, **link):
        app = AppTest.from_file(Path(dashboard.__file__).with_name("app.py"), default_timeout=120)
        app.query_params.update(link)
        if page != "home":
            app.run().switch_page(f"views/{page}.py")
            app.query_params.update(link)
        for key, value in (state or {}).items():
            app.session_state[key] = value
        assert not app.run().exception
        return app

    return visit
