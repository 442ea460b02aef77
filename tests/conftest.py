import gc
import json
import os
from pathlib import Path

import pytest
from hypothesis import Phase, settings

from dashboard.analysis.fleet import analyze
from dashboard.cli import main
from data.merging import load
from data.reading import SourceFile

TESTS = Path(__file__).parent

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=20,
    database=None,
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Keep the garbage collector from scanning every loaded module, which Streamlit has it do after each page."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def _own_cache_folder(tmp_path_factory):
    """Keep the results of the tests' stored fleets out of the user's cache folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLEETLIFE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


class PublicFleets:
    """A folder whose `/` and `glob` give paths as usual, but skip the test if nothing is there."""

    def __init__(self, folder):
        self.folder = folder

    def __truediv__(self, name):
        if not (self.folder / name).exists():
            pytest.skip(f"needs the public fleet {name} in {self.folder}")
        return self.folder / name

    def glob(self, pattern):
        return sorted(self.folder.glob(pattern)) or pytest.skip(f"needs the public fleet {pattern} in {self.folder}")


@pytest.fixture(scope="session")
def reference():
    """Values computed without fleetlife's code; see reference/README.md."""
    return json.loads((TESTS / "reference/values.json").read_text())


@pytest.fixture(scope="session")
def fleets():
    """The folder of public fleets, which are not in the repository. Tests that need it skip without it."""
    named = os.environ.get("FLEETLIFE_FLEETS")
    folder = Path(named or TESTS.parents[1] / "shared/fleets").resolve()
    if not folder.is_dir():
        if named:
            pytest.fail(f"FLEETLIFE_FLEETS names {folder}, which is not a folder.", pytrace=False)
        pytest.skip("needs the public fleets: set FLEETLIFE_FLEETS to their folder")
    return PublicFleets(folder)


@pytest.fixture
def analysis_of():
    """Analyses tables given as text, such as `log="asset,hours;a,10"`, with a semicolon for each line break."""

    def analysis_of(scope=None, options=None, **tables):
        files = [SourceFile(f"{name}.csv", text.replace(";", "\n").encode()) for name, text in tables.items()]
        return analyze(load(files), scope, options)

    return analysis_of


@pytest.fixture
def fleetlife(capsys):
    """Runs the command line, and gives its JSON, its output, or with `refused` its message."""

    def run(*arguments, refused=False):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert (status, bool(out), bool(err)) == ((2, False, True) if refused else (0, True, False)), err
        return err if refused else json.loads(out) if "--json" in arguments else out

    return run


@pytest.fixture(scope="session")
def cases():
    """The folder of invented exports, each of which stands for a kind of real one."""
    return TESTS / "cases"
