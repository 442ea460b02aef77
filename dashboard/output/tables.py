"""The tables that the pages, the command line and the report share, rounded as far as the data support."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from core.forecasting.backtest import Trial, score
from core.systems.limits import LimitLife
from dashboard.analysis.component import Component
from dashboard.analysis.constant_rate import Source, rate_of
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import asset_lives
from dashboard.output.sentences import PATTERNS
from dashboard.output.text import band, number, rounded, units
from data.model.days import day_ending

METHOD_NAMES = {
    "plan": "Plan",
    "quantile": "Quantile method",
    "weibull": "Weibull",
    "lambda": "Constant rate λ",
    "trailing": "Recent rate",
}


def figure(value: float | None, digits: int = 3) -> float:
    """A cell: rounded, and empty where there is no value."""
    return np.nan if value is None else rounded(value, digits)


def expected(count: float | None) -> float:
    return np.nan if count is None else rounded(round(count, 2))


def fleet_table(analysis: Analysis) -> pd.DataFrame:
    """A row for each component, those with most failures ahead first."""
    components = sorted(analysis.components.values(), key=lambda item: -item.plan(analysis.horizon).expected)
    return pd.DataFrame([_fleet_row(analysis, component) for component in components])


def _fleet_row(analysis: Analysis, component: Component) -> dict[str, object]:
    estimate, horizon, unit = component.estimate, analysis.horizon, units(analysis.unit)
    model, quantile, renewal = estimate.model, estimate.quantile, component.renewal_forecast(horizon)
    if not model:
        mean, likely = None, f"at least {number(quantile.low)}" if quantile.low else ""
    elif estimate.mean_is_out_of_sight:
        mean, likely = None, "beyond the records"
    else:
        mean, likely = model.law.mean, f"{number(model.low)} to {number(model.high)}"
    return {
        "Component": component.name,
        "Failures": component.history.failures,
        "Plan for": expected(component.plan(horizon).expected),
        "Likely": band(component.plan(horizon)),
        "λ expects": expected(component.lambda_expected(horizon)),
        "Pattern": PATTERNS[estimate.verdict.pattern],
        f"Mean life ({unit})": figure(mean),
        "Mean life, likely": likely,
        "Law": model.law.title if model else "",
        f"Field MTBF ({unit})": figure(estimate.field_mtbf),
        f"Quantile MTTF ({unit})": figure(quantile.mttf),
        "Quantile expects": expected(renewal.expected if renewal else None),
        "Quantile check": "" if not model else "rejected" if estimate.verdict.rejected else "not rejected",
    }


def fits_table(component: Component) -> pd.DataFrame:
    """Each law's likeliest parameters with their intervals, and how far it falls behind the best."""
    fits = component.estimate.verdict.fits
    best = max((fit.log_likelihood for fit in fits.values() if fit), default=0.0)
    rows = []
    for name, fit in fits.items():
        intervals = fit.intervals(component.setup.confidence) if fit else {}
        parameters = [
            f"{label} {number(value)} ({number(intervals[label][0])} to {number(intervals[label][1])})"
            for label, value in (fit.law.parameters if fit else {}).items()
        ]
        rows.append(
            {
                "Law": name.upper() if name == "dn" else name.capitalize(),
                "Parameters (likely)": "; ".join(parameters) or "no finite fit",
                "Log likelihood behind the best": round(best - fit.log_likelihood, 1) if fit else np.nan,
            }
        )
    return pd.DataFrame(rows)


def lambda_table(analysis: Analysis, source: Source = "field") -> pd.DataFrame:
    """Each component's 1/λ against its mean life, and λ's failures over the horizon against the plan's."""
    unit, horizon, rows = units(analysis.unit), analysis.horizon, []
    for component in analysis.components.values():
        rate, model = rate_of(component, source), component.estimate.model
        if rate and model:
            mean = np.nan if component.estimate.mean_is_out_of_sight else model.law.mean
            constant, plan = rate * component.exposure_ahead(horizon), component.plan(horizon).expected
            row = {
                "Component": component.name,
                "Law": model.law.title,
                f"1/λ ({unit})": figure(1 / rate),
                f"Mean life ({unit})": figure(mean),
                "1/λ is off by, %": np.round(100 / (rate * mean) - 100) + 0,
                "λ expects": expected(constant),
                "Plan for": expected(plan),
                "λ is short by": expected(plan - constant) + 0,
            }
            rows.append(row)
    return pd.DataFrame(sorted(rows, key=lambda row: -abs(float(str(row["λ is short by"])))))


def assets_table(analysis: Analysis, life: LimitLife) -> pd.DataFrame:
    assets, unit = asset_lives(analysis, life), units(analysis.unit)
    table = {
        "Asset": assets["asset"],
        f"Age ({unit})": assets["age"].map(lambda age: rounded(age, 5)),
        f"Remaining ({unit})": assets["remaining"].map(rounded),
        "Reaches the limit": assets["date"],
    }
    return pd.DataFrame(table).dropna(axis="columns", how="all")


def score_table(trials: Sequence[Trial]) -> pd.DataFrame:
    """Each method's error in percent, by component and for all."""
    groups = [(name, list(rows)) for name, rows in groupby(trials, key=lambda trial: trial.component)]
    rows = []
    for name, group in [*groups, ("All components", list(trials))][: None if len(groups) > 1 else 1]:
        scores = score(group)
        errors = {
            f"{METHOD_NAMES[method]}, % off": np.nan if error is None else round(100 * error)
            for method, error in scores.errors.items()
        }
        held = round(100 * (scores.coverage or 0))
        rows.append(
            {
                "Component": name,
                "Forecasts": scores.trials,
                "Failures": scores.failures,
                **errors,
                "Band held, %": held,
            }
        )
    return pd.DataFrame(rows)


def trials_table(trials: Sequence[Trial]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Component": trial.component,
            "Forecast on": day_ending(trial.origin),
            "Actual": trial.actual,
            "Plan, low": trial.low,
            "Plan, high": trial.high,
            **{METHOD_NAMES[method]: expected(count) for method, count in trial.forecasts.items()},
        }
        for trial in trials
    )
