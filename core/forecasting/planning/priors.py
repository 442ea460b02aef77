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
    swings: Choices = ((0, 0.55), (0.1, 0.35), (2.5, 0.1))  # passing change: its variance
    swing_days: float = 30  # the time in which a swing fades by a factor of e
    clumps: Choices = ((1, 0.55), (1.6, 0.25), (3, 0.13), (8, 0.07))  # dispersion: variance / mean at a known level
    habit_days: float = 20 * 365  # the mean time for which a component stays in one regime
    # The share of a downward swing that lasts. Bursts pass, while a fall more often has a lasting cause, such as a fix.
    lasting_fall: float = 0.8
    # The share of the drift that the band carries forward. Rates move less in a quarter than their weeks suggest.
    drift_ahead: float = 0.3
    # The relative variance of a season's peak, which depends on the weather: in one past period, and in a forecast.
    peak_scatter: float = 2
    peak_scatter_ahead: float = 0.2

    # The odds of further curves. Those of wear-out as steep as that of tyres, brakes and bearings fade with `tail`,
    # once there are `steep_failures` to go by, and in a record shorter than `wear_days`.
    steep_shapes: Choices = ((3.5, 2.0),)
    steep_failures: float = 20
    wear_days: float = 250
    bathtub: float = 0.02  # early failures and wear-out together
    ageing: float = 0.002  # of each power of the asset's age, as most repairs renew the part


PRIORS = Priors()
