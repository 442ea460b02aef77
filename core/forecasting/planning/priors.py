"""The constants that the plan starts from. One set serves every fleet; docs/forecast.md explains them."""

from dataclasses import dataclass

Choices = tuple[tuple[float, float], ...]  # pairs of a value and its prior probability or odds


@dataclass(frozen=True)
class Priors:
    """The prior odds of each age curve, and the prior probabilities of the ways in which the level may move."""

    # The odds of each age curve.
    constant: float = 0.5
    constant_undated: float = 0.15  # lower, since without dates the ages are the only evidence
    weibull_shapes: Choices = ((0.5, 0.03), (0.75, 0.05), (1.4, 0.04), (2.0, 0.02))
    fitted: float = 0.0002  # low, since this law is judged on the failures that it was fitted to
    quantile: float = 0.7
    # The share of lives failed at which the quantile method has half its odds. The very first failures of a
    # large fleet are more often stray defects than wear.
    tail: float = 0.05
    # Ages at failure count for at most this many failures in favour of a curve, as no curve is exactly right.
    age_evidence: float = 15
    # The weight reserved for the constant rate in a long history, as trends with age seldom carry on in full.
    hedge: float = 0.2

    # A regime of the level is one drift, one swing and one clump. Variances are of the level's logarithm.
    drifts: Choices = ((0, 0.4), (0.04, 0.2), (0.2, 0.2), (1, 0.15), (5, 0.05))  # lasting change: variance a year
    swings: Choices = ((0, 0.55), (0.1, 0.2), (0.5, 0.15), (2.5, 0.1))  # passing change: its variance
    swing_days: float = 30  # the time in which a swing fades by a factor of e
    clumps: Choices = ((1, 0.6), (2, 0.3), (5, 0.1))  # dispersion: variance / mean of a count at a known level
    habit_days: float = 10 * 365  # the mean time for which a component stays in one regime


PRIORS = Priors()
