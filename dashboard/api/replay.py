"""The back-test: each forecasting method's past forecasts against what followed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from core.forecasting.backtest import Trial
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.track_record import calendar_trials, replay
from dashboard.api.fleets import LoadedFleet, require_fleet
from dashboard.api.remedies import with_flags
from dashboard.api.results import flat_table
from dashboard.api.settings import Topic, checked
from dashboard.output.documents import Document, backtest_document, plain_values
from data.model.notes import Note

_DEFAULT_STEP = 91  # days: a quarter, in whole weeks


@dataclass(frozen=True, eq=False)
class BacktestResult:
    """What `backtest` found. `step` is the days from one forecast to the next."""

    fleet: LoadedFleet
    step: int
    analysis: Analysis = field(repr=False)
    trials: Sequence[Trial] = field(repr=False)
    notes: Sequence[Note] = field(repr=False)

    def to_dict(self) -> Document:
        """Return the document of `fleetlife backtest --json`."""
        notes = with_flags(self.notes, self.fleet.several_files)
        return plain_values(backtest_document(self.trials, self.step, notes))

    @property
    def rows(self) -> pd.DataFrame:
        """A row for each component and origin, with the `actual` failures and columns such as `forecasts_plan`."""
        table = flat_table(self.to_dict()["rows"], ["component", "origin", "actual", "low", "high"])
        return table.assign(origin=pd.to_datetime(table["origin"]))

    @property
    def scores(self) -> pd.Series:
        """Each method's error, Σ|forecast − actual| / Σ actual."""
        return pd.Series(self.to_dict()["scores"], dtype=float, name="error")


def backtest(fleet: LoadedFleet, *, progress: Progress = silently, **settings: Any) -> BacktestResult:
    r"""Replay a fleet's history, and score each forecasting method on what followed.

    Parameters
    ----------
    fleet
        From `load_fleet` or `open_fleet`. Its log needs dates.
    progress
        As for `analyze`.
    settings
        The options of `fleetlife backtest`, such as `step="91d"` and `min_failures=20`.

    Returns
    -------
    BacktestResult
        With `rows`, `scores` and `to_dict()`.

    Examples
    --------
    >>> from dashboard.api import load_fleet
    >>> log = pd.DataFrame({"asset": "Pump 1", "date": pd.date_range("2024-01-01", periods=20, freq="10D")})
    >>> backtest(load_fleet(log), step="50d").rows["actual"].tolist()
    [5, 5, 5]
    """
    fleet = require_fleet(fleet)
    given = checked(settings, Topic.FLEET, Topic.SELECTION, Topic.BACKTEST)
    analysis, step, fewest = fleet.analysis(given), given.get("step", _DEFAULT_STEP), given.get("min_failures", 1)
    components = [item for item in analysis.components.values() if item.history.failures >= fewest]
    notes = [*analysis.fleet.notes, *analysis.scope_notes]
    method = partial(calendar_trials, analysis) if given.get("origins") == "calendar" else replay
    return BacktestResult(fleet, step, analysis, method(components, step, progress), notes)
