"""The accuracy of the quantile method: the paper's simulation study, for a fleet of any size."""

from dataclasses import dataclass

import numpy as np

from core.estimation.quantile import ratio_quantiles, simulated_ratios
from core.observations.lives import Lives


@dataclass(frozen=True)
class Accuracy:
    """The errors of an estimate, as shares of the true mean life. `bias` is how far it falls short on average."""

    units: int
    failures: int
    bias: float
    scatter: float
    within_5_percent: float


def quantile_accuracy(units: int, failures: int, nu: float) -> Accuracy:
    """Simulate the accuracy of an estimate from the first `failures` among `units` of equal age."""
    ratios = simulated_ratios(_first_failures(units, failures), nu)
    within = float(np.mean(np.abs(ratios - 1) <= 0.05))
    return Accuracy(units, failures, float(1 - ratios.mean()), float(ratios.std()), within)


def interval_width(units: int, failures: int, nu: float, confidence: float) -> float:
    """Return the width of the interval, as a share of the estimate."""
    shares = np.array([1 - confidence, 1 + confidence]) / 2
    high, low = 1 / ratio_quantiles(_first_failures(units, failures), nu, shares)
    return float(high - low)


def failures_needed(units: int, nu: float, confidence: float, width: float) -> int | None:
    """Return the fewest failures that narrow the interval to `width`, or None if the fleet is too small."""
    too_few, enough = 0, min(units, 100_000)
    if interval_width(units, enough, nu, confidence) > width:
        return None
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        narrow = interval_width(units, middle, nu, confidence) <= width
        too_few, enough = (too_few, middle) if narrow else (middle, enough)
    return enough


def _first_failures(units: int, failures: int) -> Lives:
    """Return lives of which the first `failures` have failed. Their ages do not affect the study."""
    return Lives.of(1, failed=[True, False], count=[failures, units - failures])
