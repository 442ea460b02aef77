"""The analysis of a fleet, as DataFrames, as the JSON document and as the report."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from core.distributions.counts import Forecast
from dashboard.analysis.amounts import AmountForecast, amount_notes, amount_plan, measures
from dashboard.analysis.asset_forecasts import asset_forecasts
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.replacement_list import DOCUMENTED
from dashboard.analysis.past_forecasts import expect_past_forecasts
from dashboard.analysis.progress import Progress, silently
from dashboard.analysis.review import Review, review_of
from dashboard.analysis.review.periods import replayed_edges
from dashboard.analysis.spares import order_list
from dashboard.analysis.timeline import timeline_edges
from dashboard.api.fleets import LoadedFleet, require_fleet
from dashboard.api.remedies import with_flags
from dashboard.api.settings import Topic, checked, require_fit
from dashboard.output.documents import Document, analysis_document, notes_document, plain_values
from dashboard.output.review.document import review_document
from dashboard.output.spares import order_document
from dashboard.report import FORMATS
from data.model.notes import InputError, Note, Remedy
from data.model.paths import require_file_name

_SPARES = (
    "component",
    "expected",
    "low",
    "high",
    "needed",
    "stock",
    "shortfall",
    "run_out",
    "on_order",
    "cost",
    "period",
)


@dataclass(frozen=True, eq=False)
class FleetResult:
    """What `analyze` found. Numbers are unrounded, and one that does not exist is NaN.

    Ages, means and exposure are in `analysis.unit`.
    """

    fleet: LoadedFleet
    settings: Mapping[str, Any]  # those saved with the fleet, overridden by the keywords
    analysis: Analysis = field(repr=False)
    progress: Progress = field(default=silently, repr=False)

    def to_dict(self) -> Document:
        """Return the document of `fleetlife analyze --json`."""
        notes = with_flags(self.all_notes, self.fleet.several_files)
        return plain_values(analysis_document(self.analysis, notes))

    @property
    def plan(self) -> Forecast:
        """The failures of the whole fleet over the horizon: `expected`, `low` and `high`."""
        return self.analysis.plan()

    @property
    def cost(self) -> AmountForecast | None:
        """The cost of all work over the horizon: `expected`, `low` and `high`. None without costs."""
        return amount_plan(self.analysis, "cost")

    @property
    def downtime(self) -> AmountForecast | None:
        """The hours out of service over the horizon, like `cost`."""
        return amount_plan(self.analysis, "downtime")

    @property
    def assets(self) -> pd.DataFrame:
        """A row for each named asset in service: its record, its `relative_rate`, and its share of the plan."""
        return asset_forecasts(self.analysis).table.reset_index()

    @property
    def unassigned_expected(self) -> float:
        """The part of `plan.expected` that falls on no named asset."""
        return asset_forecasts(self.analysis).unassigned_expected

    @property
    def components(self) -> pd.DataFrame:
        """A row for each component. A nested field of the JSON is a column such as `plan_expected`."""
        rows = [
            {key: row[key] for key in row if key not in ("fits", "findings")} for row in self.to_dict()["components"]
        ]
        return flat_table(rows, ["name"])

    @property
    def findings(self) -> pd.DataFrame:
        """A row for each finding that a component's life law does not fit its record."""
        rows = [{"component": row["name"]} | found for row in self.to_dict()["components"] for found in row["findings"]]
        return flat_table(rows, ["component", "code", "message"])

    @property
    def fits(self) -> pd.DataFrame:
        """A row for each parameter of each law that could be fitted to a component."""
        rows = [
            {"component": component["name"], "law": law, "parameter": name, "value": fit[name]}
            | {"low": low, "high": high, "log_likelihood": fit["log_likelihood"]}
            for component in self.to_dict()["components"]
            for law, fit in component["fits"].items()
            for name, (low, high) in (fit["intervals"] if fit else {}).items()
        ]
        return flat_table(rows, ["component", "law", "parameter", "value", "low", "high", "log_likelihood"])

    @property
    def life_limits(self) -> pd.DataFrame:
        """A row for each named asset in service, the most urgent first, with its date. Empty without a limit."""
        limit = self.to_dict()["life_limit"]
        table = flat_table(limit["assets"] if limit else [], DOCUMENTED)
        return table.assign(**{name: pd.to_datetime(table[name]) for name in ("date", "date_low", "date_high")})

    @property
    def spares(self) -> pd.DataFrame:
        """A row for each part in service: the demand until the next order arrives, the stock needed, and the cost."""
        return flat_table([order_document(order) for order in order_list(self.analysis)], _SPARES)

    @property
    def notes(self) -> pd.DataFrame:
        """Every assumption made and fault found, warnings first. A warning can change the numbers materially."""
        notes = with_flags(self.all_notes, self.fleet.several_files)
        return flat_table(notes_document(notes), ["level", "message", "code"])

    @property
    def all_notes(self) -> list[Note]:
        """The notes on the data and those on cost and downtime, warnings first."""
        analysis = self.analysis
        notes = [*analysis.notes, *(note for measure in measures(analysis) for note in amount_notes(analysis, measure))]
        return sorted(notes, key=lambda note: note.level != "warning")

    def review(self) -> Document:
        """Return the review's figures, alerts, watch list and actions, as `fleetlife report` writes them in JSON."""
        return {"fleet": self.fleet.name} | review_document(self._review())

    def _review(self) -> Review:
        if not self.analysis.components:
            raise InputError("No component has a record by the as-of date. Choose a later one.", Remedy("as_of"))
        return review_of(self.analysis, self.settings, self.fleet.store, self.progress)

    def write_report(self, path: str | os.PathLike) -> Path:
        """Write the review as an HTML file, a workbook or JSON, by the ending of `path`, and return the path."""
        path = output_path(path, self.fleet.paths)
        return write_file(path, FORMATS[path.suffix.lower()](self._review(), self.fleet.name))


def analyze(fleet: LoadedFleet, *, progress: Progress = silently, **settings: Any) -> FleetResult:
    r"""Estimate the life of each component, and forecast the fleet's failures.

    Parameters
    ----------
    fleet
        From `load_fleet` or `open_fleet`.
    progress
        Called with the items of each long job and its label; yields the items. `tqdm` fits.
    settings
        The options of `fleetlife analyze` and `fleetlife report`, such as `horizon="90d"`, `fleet_size=50`,
        `limit_mtbf=200` or `only={"Depot": "Denver"}`. They override those of a stored fleet.

    Returns
    -------
    FleetResult
        With DataFrames such as `components`, and with `to_dict()` and `write_report(path)`.

    Examples
    --------
    >>> from dashboard.api import load_fleet
    >>> result = analyze(load_fleet(b"asset,hours\nR1,2010\nR2,2580\nR3,3000\n"), fleet_size=50, horizon=1000)
    >>> result.components["lambda_mtbf"].tolist()
    [50000.0]
    """
    return _analyzed(fleet, progress, settings, for_report=False)


def analyze_for_report(fleet: LoadedFleet, progress: Progress, settings: Mapping[str, Any]) -> FleetResult:
    """Return what `analyze` does, with a second core already at work on the report's past forecasts."""
    return _analyzed(fleet, progress, settings, for_report=True)


def _analyzed(fleet: LoadedFleet, progress: Progress, settings: Mapping[str, Any], for_report: bool) -> FleetResult:
    fleet = require_fleet(fleet)
    given = checked(settings, *(topic for topic in Topic if topic not in (Topic.BACKTEST, Topic.BUDGET)))
    analysis = fleet.analysis(given)
    result = FleetResult(fleet, {**fleet.settings, **given}, analysis, progress)
    if for_report:
        review = review_of(analysis, result.settings, None)
        expect_past_forecasts(analysis, *replayed_edges(review), timeline_edges(analysis))
    analysis.prepare(progress)
    require_fit(analysis, given)
    return result


def output_path(path: str | os.PathLike, inputs: Sequence[Path], endings: Collection[str] = tuple(FORMATS)) -> Path:
    """Return the path, or raise InputError if it has none of the endings, or is one of the input files."""
    path = Path(path)
    require_file_name(path, Remedy("out"))
    if path.suffix.lower() not in endings:
        raise InputError(f"Cannot tell the format of {path}. End its name in {' or '.join(endings)}.", Remedy("out"))
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is one of the input files, and would be lost. Give another name.", Remedy("out"))
    return path


def write_file(path: Path, content: bytes) -> Path:
    """Write the file and return its path, or raise InputError."""
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.", Remedy("out")) from error
    return path


def flat_table(rows: Sequence[Document], first: Sequence[str]) -> pd.DataFrame:
    """Return JSON objects as a table that begins with the columns `first`. A column of nulls is NaN."""
    table = pd.json_normalize(list(rows), sep="_")
    table = table.reindex(columns=list(dict.fromkeys([*first, *table.columns])))
    return table.astype({name: float for name, column in table.items() if column.isna().all()})
