"""Sentences and tables of the back-test: how past forecasts compared with what happened."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from core.forecasting.backtest import FEWEST_FAILURES, Scores, Trial, score
from core.forecasting.methods import METHODS
from dashboard.output.cells import expected
from dashboard.output.text import counted, percent
from data.model.days import day_ending


def summary(scores: Scores, step: int, confidence: float) -> str:
    """State the errors of the plan and of λ, and how often the plan's band held."""
    plan, constant = scores.errors["plan"], scores.errors["lambda"]
    if not scores.trials:
        return (
            f"There is no track record yet: it needs {FEWEST_FAILURES} failures of a component, and then "
            f"{step} more days of records."
        )
    tried = f"In {counted(scores.trials, 'past forecast')} of {step} days, each for one component"
    held = f"Its {percent(confidence)} band held the real number {percent(scores.coverage or 0)} of the time."
    if plan is None or constant is None:
        return f"{tried}, nothing failed. {held}"
    return f"{tried}, the plan was off by {percent(plan)} and the constant rate λ by {percent(constant)}. {held}"


def score_table(trials: Sequence[Trial]) -> pd.DataFrame:
    """Tabulate each method's error in percent, by component and for all components."""
    groups = [(name, list(rows)) for name, rows in groupby(trials, key=lambda trial: trial.component)]
    if len(groups) != 1:
        groups.append(("All components", list(trials)))
    rows = []
    for name, group in groups:
        scores = score(group)
        errors = {f"{method.title}, % off": _in_percent(scores.errors[method.key]) for method in METHODS}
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
    """Tabulate every past forecast beside the failures that followed."""
    return pd.DataFrame(
        {
            "Component": trial.component,
            "Forecast on": day_ending(trial.origin),
            "Actual": trial.actual,
            "Plan, low": trial.low,
            "Plan, high": trial.high,
            **{method.title: expected(trial.forecasts[method.key]) for method in METHODS},
        }
        for trial in trials
    )


def _in_percent(share: float | None) -> float:
    return np.nan if share is None else round(100 * share)
