"""What the plan believes before it has seen a fleet. One set serves every fleet: see docs/forecast.md."""

from dataclasses import dataclass

Choices = tuple[tuple[float, float], ...]  # each value with its chance


@dataclass(frozen=True)
class Priors:
    # The odds of each age curve.
    constant: float = 0.5
    constant_undated: float = 0.15  # without a calendar, age is all that there is to go on
    weibull_shapes: Choices = ((0.5, 0.03), (0.75, 0.05), (1.4, 0.04), (2.0, 0.02))
    fitted: float = 0.0002
    quantile: float = 0.7
    # The share failed at which the quantile method has half its odds: the very first failures of a large
    # fleet are more often stray defects than wear.
    tail: float = 0.05
    # Ages at failure weigh at most as much as those of this many failures, as no curve is the whole truth.
    age_evidence: float = 15
    # The weight that the constant rate keeps in a long history, as trends with age seldom carry on in full.
    hedge: float = 0.2

    # The level's habits. Variances are of its logarithm.
    drifts: Choices = ((0, 0.4), (0.04, 0.2), (0.2, 0.2), (1, 0.15), (5, 0.05))  # variance gained in a year
    swings: Choices = ((0, 0.55), (0.1, 0.2), (0.5, 0.15), (2.5, 0.1))  # variance of passing episodes
    swing_days: float = 30
    clumps: Choices = ((1, 0.6), (2, 0.3), (5, 0.1))  # variance / mean of a count at a known level
    habit_days: float = 10 * 365  # how long a component keeps to one habit


PRIORS = Priors()
