"""The shape of the tree: the order of imports, the number of loose modules, and names that mean one thing."""

import ast
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from core.released import MODULES, NAMES

ROOT = Path(__file__).parents[1]

# A module may import only from its own line and the lines above it. A new folder needs a line here.
ORDER = [
    "core.released",  # imports nothing of the product until a program asks for an old name
    "core.numerics",
    "core.distributions",
    "core.observations",
    "core.estimation",
    "core.forecasting",
    "core.systems",
    "core.maintenance",
    "core",
    "data.model",
    "data.reading.questions",
    "data.reading.parsing",
    "data.reading.files",
    "data.reading.components",
    "data.reading.columns",
    "data.reading.rows",
    "data.reading",
    "data.merging",
    "data.store",
    "data.histories",
    "data",
    "data.samples",
    "dashboard.analysis",
    "dashboard.output",
    "dashboard.charts",
    "dashboard.report",
    "dashboard.api",
    "dashboard.server",
    "dashboard.commands",
    "dashboard.views",
    "dashboard",
]
MOST_LOOSE_MODULES = {"core": 4, "data": 3, "dashboard": 5}  # __init__.py counts too

TREES = {
    file.relative_to(ROOT): ast.parse(file.read_text(encoding="utf-8"))
    for package in MOST_LOOSE_MODULES
    for file in sorted((ROOT / package).rglob("*.py"))
}


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


IMPORTS = [(".".join(file.with_suffix("").parts), name) for file, tree in TREES.items() for name in imported(tree)]


def layer(name):
    """The longest entry of ORDER that holds this module or name."""
    return max((entry for entry in ORDER if f"{name}.".startswith(f"{entry}.")), key=len, default=None)


def libraries(package):
    return {name.partition(".")[0] for module, name in IMPORTS if module.startswith(f"{package}.")}


def test_imports_follow_the_order():
    upward = [
        f"{module} imports {name}"
        for module, name in IMPORTS
        if layer(name) and ORDER.index(layer(name)) > ORDER.index(layer(module))
    ]
    assert upward == []


def test_the_order_names_every_folder_and_no_other():
    assert {".".join(file.parent.parts[:2]) for file in TREES} <= set(ORDER)
    assert {layer(".".join(file.with_suffix("").parts)) for file in TREES} == set(ORDER)


@pytest.mark.parametrize(("package", "most"), MOST_LOOSE_MODULES.items())
def test_few_modules_lie_outside_the_folders(package, most):
    assert len(list((ROOT / package).glob("*.py"))) <= most


def test_the_product_uses_no_released_alias():
    old = {*MODULES, *(f"{module}.{name}" for module, names in NAMES.items() for name in names)}
    assert [(module, name) for module, name in IMPORTS if {name, name.rpartition(".")[0]} & old] == []


def test_no_two_classes_share_a_name():
    files = defaultdict(list)
    for file, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                files[node.name.lstrip("_")].append(file.as_posix())
    assert {name: places for name, places in files.items() if len(places) > 1} == {}


def test_core_needs_only_numpy_and_scipy():
    assert libraries("core") - sys.stdlib_module_names == {"core", "numpy", "scipy"}


def test_data_knows_nothing_of_pages_or_charts():
    assert not libraries("data") & {"streamlit", "plotly"}


def test_streamlit_stays_at_the_edge():
    users = {module for module, name in IMPORTS if name.partition(".")[0] == "streamlit"}
    assert {module for module in users if layer(module) != "dashboard.views"} == {
        "dashboard.app",
        "dashboard.server.launcher",
        "dashboard.server.oidc",
    }


def test_no_module_beside_the_app_shadows_another():
    """Streamlit puts the app's folder first on the path."""
    taken = sys.stdlib_module_names | {name.partition(".")[0] for _, name in IMPORTS}
    assert not {path.stem for path in (ROOT / "dashboard").iterdir()} & taken
