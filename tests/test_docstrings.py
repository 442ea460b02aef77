"""The examples in docstrings run, and every public function has one."""

import doctest
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import core
from dashboard import api

ROOT = Path(__file__).parents[1]
WITH_EXAMPLES = [
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("core", "data", "dashboard")
    for file in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in file.read_text(encoding="utf-8")
]
PUBLIC = ["core", "core.forecasting.planning", "data.reading", "data.merging", "data.store", "data.histories"]
PUBLIC += ["dashboard.analysis.review", "dashboard.api"]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(import_module(module), optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("package", PUBLIC)
def test_public_functions_have_parameters_returns_and_an_example(package):
    module = import_module(package)
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    parts = ("Parameters", "Returns", ">>> ")
    assert [each.__name__ for each in functions if not all(part in (each.__doc__ or "") for part in parts)] == []


@pytest.mark.parametrize("package", [core, api])
def test_each_public_name_is_in_the_manual(package):
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in package.__all__ if f"`{name}" not in manual] == []
