"""The import paths and names of release 1.0, which keep working although the code has moved.

Nothing here imports a module until a program asks for an old name. The product itself uses only today's names.
A target is a name beside the old one, or "module:name" elsewhere.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from operator import attrgetter
from pkgutil import resolve_name
from types import ModuleType
from typing import Any


def _moved(old: str, new: str, modules: str) -> dict[str, str]:
    """Map modules from one package to another. "a>b" is a module that was also renamed."""
    return {f"{old}.{name.split('>')[0]}": f"{new}.{name.split('>')[-1]}" for name in modules.split()}


MODULES = {
    **_moved("core", "core.numerics", "arrays search"),
    **_moved("core", "core.distributions", "counts laws renewal late>unknown_age"),
    **_moved("core", "core.observations", "clock history lives"),
    **_moved("core", "core.estimation", "estimate fits quantile survival evidence>likelihood"),
    **_moved("core", "core.estimation", "accuracy>quantile_accuracy depth>repair_depth verdict>model_selection"),
    **_moved("core", "core.forecasting", "alerts backtest planning forecast>renewal_forecast"),
    **_moved("core.planning", "core.forecasting.planning", "planner priors"),
    **_moved("core", "core.systems", "datasheet lambda_error limits system"),
    **_moved("core", "core.maintenance", "inspections repair replacement spares"),
    **_moved("data", "data.model", "days fleet notes tables units"),
    **_moved("data.reading", "data.reading", "answers>questions.answers source>files.source"),
    **_moved("data.histories", "data.histories", "enrolment>observation roster>observed_assets"),
    **_moved("data.histories", "data.histories", "traced>component_history"),
    **_moved("dashboard", "dashboard.analysis", "component life_limits progress review settings track_record"),
    **_moved("dashboard.review", "dashboard.analysis.review", "review"),
    **_moved("dashboard", "dashboard.output", "documents"),
}

# By the module's old path.
NAMES = {
    "core.forecast": {"Outlook": "ForecastPeriod"},
    "core.evidence": {"Evidence": "Likelihood"},
    "core.fits": {"likeliest": "maximize_likelihood"},
    "core.verdict": {"judge": "select_model"},
    "core.alerts": {"surprise": "tail_probability"},
    "core.search": {"climb": "newton_maximize"},
    "core.lambda_error": {"Curve": "ErrorCurve"},
    "data.histories": {
        "Roster": "ObservedAssets",
        "Traced": "ComponentHistory",
        "roster_of": "build_observation",
        "trace": "build_history",
    },
    "data.histories.enrolment": {"roster_of": "build_observation"},
    "data.histories.roster": {"Roster": "ObservedAssets"},
    "data.histories.traced": {"Traced": "ComponentHistory", "trace": "build_history"},
    "data.reading": {"load": "data.merging:load", "fleet_of": "data.merging:merged_fleet"},
    "data.reading.reader": {"load": "data.merging:load", "fleet_of": "data.merging:merged_fleet"},
    "data.store": {"Review": "ClosedReview"},
    "data.store.reviews": {"Review": "ClosedReview"},
    "dashboard.analysis": {
        "Analysis": "dashboard.analysis.fleet:Analysis",
        "Options": "dashboard.analysis.fleet:Options",
        "Workbench": "dashboard.analysis.fleet:AnalysisCache",
        "analyze": "dashboard.analysis.fleet:analyze",
    },
}

# By the module that defines the class today, then "Class.attribute" or "Class.method()". A target elsewhere is
# a function of the object.
ATTRIBUTES = {
    "core.observations.history": {"History.born": "meter_when_new"},
    "data.histories.observed_assets": {
        "ObservedAssets.born": "meter_when_new",
        "ObservedAssets.trusted": "log_meter_usable",
        "ObservedAssets.naming": "describe",
        "ObservedAssets.noting": "with_note",
    },
    "data.store.store": {"Store.start_anew": "make_independent"},
    "data.histories.component_history": {"ComponentHistory.roster": "observed"},
    "dashboard.analysis.review.review": {
        "Review.headline": "dashboard.output.review.sentences:headline",
        "Review.freshness()": "dashboard.output.review.sentences:freshness",
        "Review.changes": "dashboard.output.review.closing:changes",
        "Review.frozen()": "dashboard.output.review.closing:frozen",
    },
    "dashboard.analysis.review.alerts": {"Alert.sentence": "dashboard.output.review.alerts:sentence"},
    "dashboard.analysis.component": {
        "Component.remember": "cached",
        "Component.roster": "observed",
        "Component.traced": "from_log",
    },
    "dashboard.analysis.fleet": {
        "AnalysisCache.records": "_records",
        "Analysis.roster": "observed",
        "Analysis.remember": "cached",
        "Analysis.workbench": "analysis_cache",
    },
}

# By the module that defines the function or method today: its old keywords.
KEYWORDS = {
    "core.observations.history": {"History.__init__": {"born": "meter_when_new"}},
    "data.histories.observed_assets": {
        "ObservedAssets.__init__": {"born": "meter_when_new", "trusted": "log_meter_usable"}
    },
    "data.histories.component_history": {
        "ComponentHistory.__init__": {"roster": "observed"},
        "build_history": {"roster": "observed"},
    },
}

_EXTENDED = {*NAMES, *ATTRIBUTES, *KEYWORDS, *(old.rpartition(".")[0] for old in MODULES)}


def install() -> None:
    """Make the old names importable. `core`, `data` and `dashboard` each call this when they are imported."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
        for name in _EXTENDED & sys.modules.keys():
            _add_old_names(sys.modules[name])


class _Finder:
    """An import hook that creates the modules that have moved, and adds old names to those that have not."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        spec: Any = PathFinder.find_spec(name, path) if name in _EXTENDED else None
        if spec and spec.origin:
            execute = spec.loader.exec_module

            def execute_and_extend(module: ModuleType) -> None:
                execute(module)
                _add_old_names(module)

            spec.loader.exec_module = execute_and_extend
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to create an empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Fill a moved module with the contents of its successor."""
        successor = vars(import_module(MODULES[module.__name__]))
        kept = {name: value for name, value in successor.items() if not name.startswith("__")}
        public = successor.get("__all__", [name for name in kept if not name.startswith("_")])
        vars(module).update(kept, __doc__=successor["__doc__"], __all__=public)
        _add_old_names(module)


def _add_old_names(module: ModuleType) -> None:
    namespace = vars(module)
    namespace["__getattr__"] = partial(_look_up, module)
    if "__all__" in namespace:
        namespace["__all__"] = list(dict.fromkeys([*module.__all__, *NAMES.get(module.__name__, ())]))
    for old, new in ATTRIBUTES.get(module.__name__, {}).items():
        owner, attribute = old.removesuffix("()").split(".")
        getter = _deferred(new) if ":" in new else attrgetter(new)
        setattr(namespace[owner], attribute, getter if old.endswith("()") else property(getter))
    for path, keywords in KEYWORDS.get(module.__name__, {}).items():
        owner, _, name = path.rpartition(".")
        holder = namespace[owner] if owner else module
        setattr(holder, name, _accepting(getattr(holder, name), keywords))


def _deferred(target: str) -> Callable[..., Any]:
    """Return a function that imports "module:function" when it is called."""
    return lambda *args, **kwargs: resolve_name(target)(*args, **kwargs)


def _accepting(function: Callable[..., Any], keywords: dict[str, str]) -> Callable[..., Any]:
    """Return the function, accepting the old keywords too."""

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        for old in keywords.keys() & kwargs.keys():
            kwargs[keywords[old]] = kwargs.pop(old)
        return function(*args, **kwargs)

    return call


def _look_up(module: ModuleType, name: str) -> Any:
    """Return what an old name in this module stands for."""
    if target := NAMES.get(module.__name__, {}).get(name):
        return resolve_name(target) if ":" in target else getattr(module, target)
    if (path := f"{module.__name__}.{name}") in MODULES:
        return import_module(path)
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
