"""One sentence that says what a plan is based on."""

import numpy as np

from core.estimation.estimate import Estimate
from core.forecasting.planning.mixture import ModelMixture

_FEW_FAILURES = 10  # with fewer, the weights reflect the priors more than the records
_MOST_WEIGHT, _SOME_WEIGHT = 2 / 3, 1 / 3  # of the curves of one kind, for the sentence to name that kind
_NEXT_QUARTER = np.array([0.0, 91.0])  # the days ahead over which the level is quoted
_LOW_LEVEL, _HIGH_LEVEL = 0.85, 1.15  # a level between these is too near 1 to mention
_DOUBLED_LEVEL = 1.95  # rounds to 2, from where a factor reads better than a percentage


def explain(estimate: Estimate, mixture: ModelMixture) -> str:
    """Return a sentence on the age curves that weigh most, and on the level if it is far from 1."""
    return f"{_age_clause(estimate, mixture)}{_level_clause(mixture)}."


def _age_clause(estimate: Estimate, mixture: ModelMixture) -> str:
    if estimate.model and estimate.model.basis == "chosen":
        return f"The plan follows the {estimate.model.law.title} law that you chose"
    if (since := mixture.curves[0].fitted_since) is not None:
        day = np.datetime64(int(since), "D")
        return f"Parts fitted since {day} have a different life, so the plan follows their ages and their own record"
    failures = estimate.history.failures
    laws = [curve.law for curve in mixture.curves]
    wear_out = mixture.weights @ [law.nu < 1 or law == estimate.quantile.law for law in laws]
    early_failure = mixture.weights @ [law.nu > 1 and law != estimate.quantile.law for law in laws]
    if failures < _FEW_FAILURES:
        opening = f"With only {failures} {'failures' if failures > 1 else 'failure'} to go on, the plan"
        if wear_out > _MOST_WEIGHT:
            return f"{opening} assumes that parts wear out, as the quantile method does"
        if wear_out > _SOME_WEIGHT:
            return f"{opening} takes a middle course between wear-out and a constant rate"
        return f"{opening} stays close to the average rate so far"
    if mixture.weights @ [bool(curve.early) for curve in mixture.curves] > _SOME_WEIGHT:
        return (
            "Both newly fitted and old parts have failed more often, so the plan follows the ages of those in service"
        )
    if wear_out > _MOST_WEIGHT:
        return "Older parts have failed more often, so the plan follows the ages of the parts in service"
    if mixture.weights @ [curve.ageing is not None for curve in mixture.curves] > _SOME_WEIGHT:
        return "Older assets have failed more often, even after a repair, so the plan follows the assets' ages"
    if early_failure > _MOST_WEIGHT:
        return "Newly fitted parts have failed more often, so the plan follows the ages of the parts in service"
    return "Age has said little about when these parts fail, so the plan follows the fleet's failure rate"


def _level_clause(mixture: ModelMixture) -> str:
    level = float(mixture.weights @ mixture.level.means_between(_NEXT_QUARTER)[:, 0])
    if level >= _DOUBLED_LEVEL:
        return f", multiplied by {round(level, 1):g} because failures have lately run well above their usual level"
    if level >= _HIGH_LEVEL:
        rise = round(level - 1, 1)
        return f", raised by {rise:.0%} because failures have lately run above their usual level"
    if level <= _LOW_LEVEL:
        cut = min(round(1 - level, 1), 0.9)  # never "by 100%"
        return f", lowered by {cut:.0%} because failures have lately run below their usual level"
    return ""
