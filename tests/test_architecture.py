import ast
import sys
from pathlib import Path

import pytest

import core

ROOT = Path(__file__).parents[1]


def imports(package):
    """(File, imported top-level name) for a whole package."""
    for file in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in [node.module] if isinstance(node, ast.ImportFrom) else names:
                yield file.relative_to(ROOT).as_posix(), name.partition(".")[0]


def test_core_needs_only_numpy_and_scipy():
    assert {name for _, name in imports("core")} - sys.stdlib_module_names == {"core", "numpy", "scipy"}


def test_data_knows_nothing_of_the_dashboard():
    assert not {name for _, name in imports("data")} & {"dashboard", "streamlit", "plotly"}


def test_streamlit_stays_at_the_edge():
    files = {file for file, name in imports("dashboard") if name == "streamlit" and "/views/" not in file}
    assert files == {"dashboard/app.py", "dashboard/server/launcher.py"}


def test_no_module_beside_the_app_shadows_another():
    """Streamlit puts the app's folder first on the path."""
    taken = sys.stdlib_module_names | {
        name for package in ("core", "data", "dashboard") for _, name in imports(package)
    }
    assert not {path.stem for path in (ROOT / "dashboard").iterdir()} & taken


@pytest.mark.parametrize("name", core.__all__)
def test_each_public_name_is_in_the_manual(name):
    assert hasattr(core, name)
    assert f"`{name}" in (ROOT / "docs/python.md").read_text(encoding="utf-8")
