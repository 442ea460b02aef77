"""The JSON documents of the command line. Their field names are a promise: add, and never rename."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

import numpy as np

from core.distributions.counts import Forecast
from core.estimation.fits import Fit
from core.forecasting.backtest import Trial, score
from core.forecasting.methods import constant_rate_forecast
from core.systems.limits import LimitLife
from dashboard.analysis.asset_forecasts import asset_forecasts
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.law_check import pattern
from dashboard.analysis.life_limits import asset_lives, fleet_life
from dashboard.analysis.mean_life import mean_life
from dashboard.analysis.replacement import replacement_advice, replacement_costs
from dashboard.analysis.spares import order_list
from dashboard.output.adjustments import adjustments_document
from dashboard.output.amounts import amounts_document, availability_document, component_amounts
from dashboard.output.findings import findings
from dashboard.output.life_law import quantile_is_contradicted
from dashboard.output.mean_life import life_document
from dashboard.output.replacement import replacement_document
from dashboard.output.spares import demand_document, order_document
from data.model.days import day_ending
from data.model.notes import Note
from data.model.row_count import RowCount

Document = dict[str, Any]


def dumps(document: Document) -> str:
    """Serialise a document as JSON, with null for a missing value and dates in ISO form."""
    return json.dumps(plain_values(document), indent=2, allow_nan=False)


def plain_values(value: Any) -> Any:
    """Return `value` with only JSON's types in it: dates become text, and NaN and infinities None."""
    if isinstance(value, dict):
        return {key: plain_values(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_values(item) for item in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def analysis_document(analysis: Analysis, notes: Iterable[Note]) -> Document:
    """Return the document of `fleetlife analyze`."""
    life = fleet_life(analysis, analysis.options.limit) if analysis.options.limit else None
    horizon, assets, amounts = analysis.horizon, asset_forecasts(analysis), component_amounts(analysis)
    return {
        "as_of": analysis.as_of,
        "unit": analysis.unit,
        "confidence": analysis.options.confidence,
        "horizon": {"amount": horizon.amount, "unit": "days" if horizon.in_days else analysis.unit},
        "notes": notes_document(notes),
        "rows": rows_document(analysis.rows),
        "life_limit": life and limit_document(life, asset_lives(analysis, life).to_dict("records")),
        "plan": _forecast(analysis.plan()),
        "adjustments": adjustments_document(analysis),
        **amounts_document(analysis),
        "availability": availability_document(analysis),
        "assets": assets.table.reset_index().to_dict("records"),
        "unassigned_expected": assets.unassigned_expected,
        "orders": [order_document(order) for order in order_list(analysis)],
        "components": [_component(analysis, item) | amounts[name] for name, item in analysis.components.items()],
    }


def limit_document(life: LimitLife, assets: Sequence[Document] = ()) -> Document:
    """Return a limit-state life, with the `assets` that it applies to."""
    return {
        "criterion": life.limit.criterion,
        "limit": life.limit.value,
        "mean": life.mean,
        "gamma": life.gamma,
        "gamma_life": life.gamma_life,
        "highest_flow": life.highest_flow,
        "assets": list(assets),
    }


def backtest_document(trials: Sequence[Trial], step: int, notes: Iterable[Note]) -> Document:
    """Return the document of `fleetlife backtest`."""
    rows = [asdict(trial) | {"origin": day_ending(trial.origin)} for trial in trials]
    scores = score(trials)
    return {
        "step": step,
        "rows": rows,
        "scores": scores.errors,
        "coverage": scores.coverage,
        "notes": notes_document(notes),
    }


def notes_document(notes: Iterable[Note]) -> list[Document]:
    """Return each note's level, message and code."""
    return [{"level": note.level, "message": note.message, "code": note.code} for note in notes]


def rows_document(rows: RowCount) -> Document:
    """Return the number of rows read, and what became of them."""
    return {"read": rows.read} | asdict(rows)


def _component(analysis: Analysis, component: Component) -> Document:
    estimate, history, horizon = component.estimate, component.history, analysis.horizon
    quantile, verdict, model = estimate.quantile, estimate.verdict, estimate.model
    costs = replacement_costs(analysis)
    return {
        "name": component.name,
        "quantity": history.quantity,
        "failures": history.failures,
        "running": component.running,
        "exposure": history.exposure,
        "life": life_document(mean_life(analysis, component)),
        "quantile": {
            "mttf": quantile.mttf,
            "nu": quantile.nu,
            "low": quantile.low,
            "high": quantile.high,
            "rejected": quantile_is_contradicted(component),
        },
        "forecast": _forecast(component.renewal_forecast(horizon)),
        "lambda": {
            "mtbf": estimate.field_mtbf,
            "expected": constant_rate_forecast(component.steady_exposure(horizon), estimate.field_mtbf),
        },
        "lambda_as_planned": component.lambda_expected(horizon),
        "fits": {name: fit and _fit(fit, estimate.confidence) for name, fit in verdict.fits.items()},
        "verdict": pattern(component),
        "findings": [{"code": code, "message": message} for code, message in findings(component).items()],
        "model": model.law.name if model else "dn",
        "plan": _forecast(component.plan(horizon)),
        "reasoning": component.cached("reasoning", lambda: component.planner.reasoning),
        "adjustments": adjustments_document(analysis, component),
        "demand": demand_document(analysis, component),
        "replacement": costs and replacement_document(replacement_advice(analysis, component, costs)),
    }


def _forecast(forecast: Forecast | None) -> Document:
    return {name: forecast and getattr(forecast, name) for name in ("expected", "low", "high")}


def _fit(fit: Fit, confidence: float) -> Document:
    intervals = {name: ends for name, ends in fit.intervals(confidence).items() if name in fit.law.parameters}
    return fit.law.parameters | {"log_likelihood": fit.log_likelihood, "intervals": intervals}
