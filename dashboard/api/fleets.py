"""A fleet from files, or from the store."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from dashboard.analysis.fleet import Analysis, AnalysisCache
from dashboard.analysis.settings import options_of, scope_of
from dashboard.api import validation
from dashboard.api.answers import combined
from dashboard.api.inputs import Inputs
from dashboard.api.inspection import Inspection, inspect
from dashboard.api.settings import SETTINGS, checked_value
from data.merging import merged_fleet
from data.model.fleet import Fleet
from data.model.notes import InputError
from data.reading import rejected_rows
from data.store import Store


@dataclass(frozen=True, eq=False)
class LoadedFleet:
    """A fleet that is ready to analyse. It keeps its latest results, so a second analysis is quicker.

    `tables` holds the tidy `log`, `usage`, `assets` and `components`. `settings` are those saved with a stored fleet.
    """

    name: str
    tables: Fleet = field(repr=False)
    settings: Mapping[str, Any] = field(default_factory=dict)
    store: Store | None = field(default=None, repr=False)
    paths: tuple[Path, ...] = field(default=(), repr=False)  # the input files, which a report must not overwrite
    several_files: bool = field(default=False, repr=False)
    _rejected: pd.DataFrame = field(default_factory=lambda: rejected_rows([]), repr=False)

    @classmethod
    def from_inspection(cls, inspection: Inspection, same: Any = ()) -> "LoadedFleet":
        """Return the fleet of files that have been read, or raise AmbiguousFiles."""
        tables = merged_fleet(inspection.settled(), checked_value("same", validation.pairs, same or ()))
        name = Path(inspection.files[0].name).stem
        return cls(name, tables, {}, None, inspection.paths, inspection.several_files, inspection.rejected)

    @property
    def rejected(self) -> pd.DataFrame:
        """The rows that were left out in reading, each with its file, row and reason."""
        if not self.store:
            return self._rejected
        imported = [self.store.rejected(past.id) for past in reversed(self.store.imports())]
        return pd.concat([self._rejected, *imported]).fillna("").drop_duplicates()

    def analysis(self, settings: Mapping[str, Any]) -> Analysis:
        """Return the analysis under checked settings, which override the saved ones."""
        chosen = {**self.settings, **settings}
        scope = scope_of(chosen, chosen.get("as_of"), chosen.get("group"), chosen.get("only", ()))
        return self._cache.analysis(scope, options_of(chosen, chosen.get("horizon")))

    @cached_property
    def _cache(self) -> AnalysisCache:
        return AnalysisCache(self.tables, self.store.path if self.store else None)


def load_fleet(
    *logs: Inputs,
    usage: Inputs = None,
    assets: Inputs = None,
    components: Inputs = None,
    same: Any = None,
    answers: Mapping[str, Any] | None = None,
    **more_answers: Any,
) -> LoadedFleet:
    r"""Read an operator's files into a fleet. A record that several of them hold counts once.

    Parameters
    ----------
    logs
        Failure logs, or workbooks of several tables: each a path, bytes, an open file or a DataFrame.
    usage, assets, components
        The optional tables, in the same forms. Each may be a list.
    same
        Names that are one asset or component, as {wrong: right}.
    answers
        Answers as a dictionary, such as the `suggested` of an AmbiguousFiles.
    more_answers
        Answers as keywords, named like the flags: `date_order="dmy"`, `column={"date": "Reported"}`.

    Returns
    -------
    LoadedFleet
        For `analyze` and `backtest`.

    Raises
    ------
    AmbiguousFiles
        If a question is open.
    InputError
        If a file or an answer cannot be used.

    Examples
    --------
    >>> fleet = load_fleet(b"asset,date\nA,03/04/2025\nB,05/06/2025\n", date_order="dmy")
    >>> fleet.tables.log["date"].dt.month.tolist()
    [4, 6]
    """
    if misplaced := [item.name for items in SETTINGS.values() for item in items if item.name in more_answers]:
        raise InputError(f"{misplaced[0]!r} is a setting. Give it to analyze or backtest.")
    given = combined(answers or {}, more_answers)
    inspection = inspect(*logs, usage=usage, assets=assets, components=components, answers=given)
    return LoadedFleet.from_inspection(inspection, same)


def open_fleet(path: str | os.PathLike) -> LoadedFleet:
    """Open a stored fleet, with the settings that were saved with it.

    Parameters
    ----------
    path
        A file made by `fleetlife import` or downloaded from the dashboard.

    Returns
    -------
    LoadedFleet
        For `analyze` and `backtest`.

    Examples
    --------
    >>> open_fleet("missing.fleet")  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    InputError: There is no stored fleet missing.fleet.
    """
    store = Store(os.fspath(path))
    return LoadedFleet(store.name, store.fleet(), store.settings(), store, (Path(path).resolve(),))


def require_fleet(fleet: object) -> LoadedFleet:
    """Return the argument as a LoadedFleet, or raise InputError."""
    if isinstance(fleet, Fleet):
        return LoadedFleet("fleet", fleet)
    if not isinstance(fleet, LoadedFleet):
        raise InputError(f"The fleet is of type {type(fleet).__name__}. Make one with load_fleet or open_fleet.")
    return fleet
