"""Tests the DN law with the assumed scatter, and chooses another law where the data reject it."""

import math
from dataclasses import dataclass
from enum import StrEnum

from core.distributions.laws import DN, Exponential, Law, Weibull
from core.estimation.fits import FAMILIES, Fit, maximize_likelihood
from core.estimation.likelihood import Likelihood
from core.observations.lives import Lives

_CHI2_95, _CHI2_98 = 3.84, 5.41  # quantiles of χ² with one degree of freedom
# Twice the log likelihood by which the quantile estimate may fall short of the best DN law with its ν. It is far above
# χ², since the quantile method does not maximise the likelihood and always falls a little short.
_MOST_QUANTILE_SHORTFALL = 15
_FEWEST_FOR_PATTERN = 5  # failures; with fewer, no pattern is named
_FEWEST_FOR_SHAPE = 20  # failures, from which ν is estimated, and "no trend with age" means random
_RANDOM_NU = (0.9, 1.1)  # a scatter this near the constant rate's 1 is too slight a trend to act on
_DN_PREFERENCE = 0.5  # log likelihood added to DN, so that a near tie goes to the papers' law


class Pattern(StrEnum):
    """How the failure rate changes with age."""

    WEARS_OUT = "wears_out"
    RANDOM = "random"
    EARLY = "early_or_repeat"
    TOO_FEW = "too_few"


@dataclass(frozen=True, eq=False)
class Verdict:
    """The result of `select_model`.

    `rejected` tells that the data reject the quantile estimate. `chosen` is the fit to use in its place, if any.
    `fits` holds each family's fit by name, or None where it has no finite one.
    """

    pattern: Pattern
    rejected: bool
    chosen: Fit | None
    fits: dict[str, Fit | None]


def select_model(lives: Lives | Likelihood, nu: float, quantile: DN | None = None) -> Verdict:
    """Fit every family, test DN with the scatter `nu` against them, and choose the law to use.

    `quantile` is the quantile method's law, which the data may reject even where they accept DN with this ν.
    """
    peaks, fits = {}, {}
    for family in FAMILIES:
        peaks[family], fits[family] = maximize_likelihood(family, lives)
    named = {family.name: fit for family, fit in fits.items()}
    failures = lives.failures
    if not fits[Exponential]:
        return Verdict(Pattern.TOO_FEW, False, None, named)
    # With few failures a likelihood ratio runs larger than χ², so the threshold gets a Bartlett correction.
    small_sample = 1 + 2.5 / failures
    # Two failures cannot show a shape.
    rivals = {family: fit for family, fit in fits.items() if failures > 2 or family is Exponential}
    assumed_peak, assumed = maximize_likelihood(DN, lives, shape=nu)
    rejected = 2 * (max(peaks[family] for family in rivals) - assumed_peak) > _CHI2_98 * small_sample
    chosen = _best(rivals, failures) if rejected else fits[DN] if failures >= _FEWEST_FOR_SHAPE else None
    # The quantile method does not see how long the fleet has run since its last failure.
    if not rejected and quantile and assumed:
        shortfall = 2 * (assumed_peak - lives.log_likelihood(quantile))
        if shortfall > _MOST_QUANTILE_SHORTFALL:
            rejected, chosen = True, chosen or assumed
    trend = 2 * (peaks[Weibull] - peaks[Exponential]) > _CHI2_95 * small_sample
    pattern = _pattern(fits[Weibull] or chosen, trend, failures) if peaks[Weibull] > -math.inf else Pattern.TOO_FEW
    return Verdict(pattern, rejected, chosen, named)


def _best(fits: dict[type[Law], Fit | None], failures: int) -> Fit:
    """Return the fit with the highest log likelihood after a penalty for each parameter.

    The penalty is AIC's while failures are few, and then a little above BIC's, so that a constant rate is recognised.
    """
    penalty = 1 if failures < _FEWEST_FOR_SHAPE else 1 + math.log(failures) / 2

    def score(fit: Fit) -> float:
        preference = _DN_PREFERENCE if isinstance(fit.law, DN) else 0
        return fit.log_likelihood - penalty * len(fit.law.parameters) + preference

    return max((fit for fit in fits.values() if fit), key=score)


def _pattern(fit: Fit | None, trend: bool, failures: int) -> Pattern:
    """Name the pattern from the fit's scatter, given whether the `trend` with age is significant."""
    if failures < _FEWEST_FOR_PATTERN:
        return Pattern.TOO_FEW
    if trend and fit and fit.law.nu < _RANDOM_NU[0]:
        return Pattern.WEARS_OUT
    if trend and fit and fit.law.nu > _RANDOM_NU[1]:
        return Pattern.EARLY
    return Pattern.RANDOM if failures >= _FEWEST_FOR_SHAPE else Pattern.TOO_FEW
