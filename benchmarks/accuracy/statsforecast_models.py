"""One-step forecasts by statsforecast's models.

statsforecast needs an older pandas than fleetlife, so it runs in an environment of its own, whose Python the variable
STATSFORECAST_PYTHON names. That Python runs this file, which therefore imports nothing of the product.
"""

import json
import os
import subprocess
import sys
import warnings
from collections.abc import Sequence

import numpy as np

PYTHON_VARIABLE = "STATSFORECAST_PYTHON"
_FEWEST_STEPS = 4  # a shorter series, or one that a model cannot fit, is forecast by its mean

Series = tuple[list[float], int]  # the past values, and the days in a step


def forecasts(series: Sequence[Series]) -> dict[str, list[float]]:
    """Return each model's forecast of the next value of each series; nothing if statsforecast is not set up."""
    if not (python := os.environ.get(PYTHON_VARIABLE)):
        return {}
    done = subprocess.run(
        [python, "-P", __file__], input=json.dumps(series), stdout=subprocess.PIPE, text=True, check=True
    )
    return json.loads(done.stdout)


def _next_values(values: list[float], step: int) -> dict[str, float]:
    from statsforecast import models

    y, year = np.array(values), max(round(365 / step), 1)
    season = year if y.size >= 2 * year else 1
    candidates = {
        "SimpleExponentialSmoothingOptimized": models.SimpleExponentialSmoothingOptimized(),
        "SeasonalExponentialSmoothingOptimized": models.SeasonalExponentialSmoothingOptimized(season),
        "AutoETS": models.AutoETS(season),
        "Theta": models.Theta(season),
        "CrostonOptimized": models.CrostonOptimized(),
        "IMAPA": models.IMAPA(),
    }
    found = dict.fromkeys(candidates, float(y.mean()))
    for name, model in candidates.items() if y.size >= _FEWEST_STEPS else ():
        try:
            value = float(model.forecast(y, h=1)["mean"][0])
        except NotImplementedError:  # its refusal of a series that is too short
            continue
        found[name] = max(value, 0.0) if np.isfinite(value) else found[name]
    return found


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    rows = [_next_values(*each) for each in json.load(sys.stdin)]
    json.dump({name: [row[name] for row in rows] for name in rows[0]}, sys.stdout)
