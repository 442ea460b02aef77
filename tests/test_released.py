"""Programs written for release 1.0 keep working. core/released.py is the table that makes them."""

import inspect
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

from core import released

ROOT = Path(__file__).parents[1]
LISTED = (ROOT / "tests/released_names.txt").read_text(encoding="utf-8")
OFFERED = {entry.split()[0].partition("(")[0]: entry for entry in re.findall(r"^\w.*(?:\n  .*)*", LISTED, re.MULTILINE)}


def has_attribute(owner, name):
    """Whether instances have it: from the class, as a field, or set by a method."""
    if hasattr(owner, name) or any(name in vars(base).get("__annotations__", {}) for base in owner.__mro__):
        return True
    return bool(re.search(rf"self\.{name}\b.* = ", inspect.getsource(owner)))


def signature_faults(function, line):
    """How a call with the parameters in this line of the list would fail."""
    if "(" not in line:
        return []
    old = [name for name in re.findall(r"[*\w=]+", line.partition("(")[2]) if name[0] not in "*_"]
    called = function.__init__ if inspect.isclass(function) else function
    renamed = released.KEYWORDS.get(called.__module__, {}).get(called.__qualname__, {}) if old else {}
    old_name = {new: name for name, new in renamed.items()}
    parameters = inspect.signature(function).parameters.items()
    new = {old_name.get(name, name): item for name, item in parameters if name != "self"}
    names, required = [name.rstrip("=") for name in old], [name for name in old if not name.endswith("=")]
    needed = [name for name, item in new.items() if item.default is item.empty and "VAR" not in item.kind.name]
    in_order = [name for name, item in new.items() if "VAR" not in item.kind.name and name[0] != "_"][: len(names)]
    fits = in_order == names and {name for name in needed if name[0] != "_"} <= set(required)
    return [] if fits else [f"{line} is now ({', '.join(new)})"]


@pytest.mark.parametrize("path", OFFERED)
def test_a_released_name_keeps_its_path_attributes_and_parameters(path):
    module, name = path.split(":")
    namespace = {}
    exec(f"from {module} import {name} as found", namespace)
    found, (first, *members) = namespace["found"], [line.strip() for line in OFFERED[path].splitlines()]
    faults = signature_faults(found, first)
    for member in members:
        attribute = member.partition("(")[0]
        if not has_attribute(found, attribute):
            faults.append(f"{attribute} is gone")
        elif callable(method := getattr(found, attribute, None)) and getattr(method, "__name__", "") != "<lambda>":
            faults += signature_faults(method, member)
    assert not faults


@pytest.mark.parametrize(
    "package",
    ["core", "core.planning", "core.laws", "dashboard.review", "data.histories", "data.reading", "data.store"],
)
def test_a_star_import_gives_the_released_names(package):
    namespace = {}
    exec(f"from {package} import *", namespace)
    expected = {path.partition(":")[2] for path in OFFERED if path.startswith(f"{package}:")}
    assert expected
    assert expected <= namespace.keys()


def test_every_entry_of_the_table_leads_somewhere():
    for old in released.MODULES:
        assert pkgutil.resolve_name(f"{old}:").__doc__
    for module, names in released.NAMES.items():
        assert all(pkgutil.resolve_name(f"{module}:{name}") for name in names)
    for module, attributes in released.ATTRIBUTES.items():
        for old, new in attributes.items():
            owner = pkgutil.resolve_name(f"{module}:{old.partition('.')[0]}")
            assert pkgutil.resolve_name(new) if ":" in new else has_attribute(owner, new.partition(".")[0])


def test_an_unknown_name_is_still_an_error():
    with pytest.raises(ImportError):
        exec("from core.laws import Cauchy")
    with pytest.raises(ModuleNotFoundError):
        exec("import core.lore")


def test_an_old_program_runs_in_a_fresh_interpreter():
    program = """
import sys
from dataclasses import replace
import core
assert "core.laws" not in sys.modules and "pandas" not in sys.modules
assert core.laws.DN is core.DN and core.planning.Planner

import data.reading
from core import planning
from core.estimate import Estimate
from core.forecast import Horizon, Outlook
from dashboard.analysis import Options, analyze
from dashboard.review import review_of
from data.histories import Records, Roster, Scope, roster_of, trace

log = data.reading.SourceFile("log.csv", b"asset,hours\\na,2010\\nb,2580\\nc,3000\\n", data.tables.Kind.LOG)
fleet = data.reading.load([log])
roster = roster_of(records=Records(fleet), scope=Scope(fleet_size=50))
assert isinstance(roster, Roster) and not roster.born.any()
history = trace(roster=roster, component=fleet.log["component"][0]).history
assert (replace(history, born=history.born + 7).born == 7).all()
estimate = Estimate(history, 0.8, 0.9)
assert estimate.field_mtbf == 50 * 3000 / 3
count = planning.Planner(estimate).count(Outlook.over(history, Horizon(1000, in_days=False)))
analysis = analyze(fleet, Scope(fleet_size=50), Options(horizon=Horizon(1000, in_days=False)))
assert analysis.plan().expected == count.mean and analysis.roster.count.sum() == 50
assert review_of(analysis, {}, None).analysis is analysis
"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
