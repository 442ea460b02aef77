"""What the plan is following, in one sentence."""

import numpy as np

from core.estimation.estimate import Estimate
from core.forecasting.planning.mixture import ModelMixture

_FEW = 10  # failures
_QUARTER = np.array([0.0, 91.0])


def explain(estimate: Estimate, blend: ModelMixture) -> str:
    return f"{_ageing(estimate, blend)}{_lately(blend)}."


def _ageing(estimate: Estimate, blend: ModelMixture) -> str:
    if estimate.model and estimate.model.basis == "chosen":
        return f"The plan follows the {estimate.model.law.title} law that you chose"
    failures = estimate.history.failures
    wear = blend.weights @ [law.nu < 1 or law == estimate.quantile.law for law in blend.laws]
    early = blend.weights @ [law.nu > 1 and law != estimate.quantile.law for law in blend.laws]
    if failures < _FEW:
        opening = f"With only {failures} failure{'s' * (failures > 1)} to go on, the plan"
        if wear > 2 / 3:
            return f"{opening} assumes that parts wear out, as the quantile method does"
        if wear > 1 / 3:
            return f"{opening} takes a middle course between wear-out and a constant rate"
        return f"{opening} stays close to the average rate so far"
    if wear > 2 / 3:
        return "Older parts have failed more often, so the plan follows the ages of the parts in service"
    if early > 2 / 3:
        return "Newly fitted parts have failed more often, so the plan follows the ages of the parts in service"
    return "Age has said little about when these parts fail, so the plan follows the fleet's failure rate"


def _lately(blend: ModelMixture) -> str:
    level = float(blend.weights @ blend.level.path(_QUARTER)[:, 0])
    if level >= 1.95:
        return f", multiplied by {round(level, 1):g} because failures have lately run well above their usual level"
    if level >= 1.15:
        rise = round(level - 1, 1)
        return f", raised by {rise:.0%} because failures have lately run above their usual level"
    if level <= 0.85:
        cut = min(round(1 - level, 1), 0.9)
        return f", lowered by {cut:.0%} because failures have lately run below their usual level"
    return ""
