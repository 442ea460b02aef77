"""Does the DN law with the assumed scatter fit, and if not, what does?"""

import math
from dataclasses import dataclass
from enum import StrEnum

from core.distributions.laws import DN, Exponential, Law, Weibull
from core.estimation.fits import FAMILIES, Fit, maximize_likelihood
from core.estimation.likelihood import Likelihood
from core.observations.lives import Lives

_CHI2_95, _CHI2_98 = 3.84, 5.41  # with one degree of freedom
_GROSS = 15  # twice the log likelihood by which the quantile estimate may fall short of the best with its ν
_FEW = 5  # failures, below which no pattern is named
_ENOUGH = 20  # failures, from which ν is estimated, and "no trend with age" means random


class Pattern(StrEnum):
    WEARS_OUT = "wears_out"
    RANDOM = "random"
    EARLY = "early_or_repeat"
    TOO_FEW = "too_few"


@dataclass(frozen=True, eq=False)
class Verdict:
    """`rejected` tells that the data reject the quantile estimate. While it stands, `chosen` is None."""

    pattern: Pattern
    rejected: bool
    chosen: Fit | None
    fits: dict[str, Fit | None]


def select_model(lives: Lives | Likelihood, nu: float, quantile: DN | None = None) -> Verdict:
    """`quantile` is the quantile method's law, which may be contradicted although DN with this ν is not."""
    peaks, fits = {}, {}
    for family in FAMILIES:
        peaks[family], fits[family] = maximize_likelihood(family, lives)
    named = {family.name: fit for family, fit in fits.items()}
    failures = lives.failures
    if not fits[Exponential]:
        return Verdict(Pattern.TOO_FEW, False, None, named)
    # With few failures a likelihood ratio runs larger than χ², so the bar is raised in Bartlett's manner.
    small_sample = 1 + 2.5 / failures
    # Two failures cannot show a shape.
    rivals = {family: fit for family, fit in fits.items() if failures > 2 or family is Exponential}
    assumed_peak, assumed = maximize_likelihood(DN, lives, shape=nu)
    rejected = 2 * (max(peaks[family] for family in rivals) - assumed_peak) > _CHI2_98 * small_sample
    chosen = _best(rivals, failures) if rejected else fits[DN] if failures >= _ENOUGH else None
    # The quantile method does not see how long the fleet has run since its last failure.
    if not rejected and quantile and assumed and 2 * (assumed_peak - lives.log_likelihood(quantile)) > _GROSS:
        rejected, chosen = True, chosen or assumed
    trend = 2 * (peaks[Weibull] - peaks[Exponential]) > _CHI2_95 * small_sample
    pattern = _pattern(fits[Weibull] or chosen, trend, failures) if peaks[Weibull] > -math.inf else Pattern.TOO_FEW
    return Verdict(pattern, rejected, chosen, named)


def _best(fits: dict[type[Law], Fit | None], failures: int) -> Fit:
    """The likeliest law, once a second parameter has paid its way. A near tie goes to DN.

    The price is AIC's while failures are few, and then a little above BIC's, so that a constant rate is recognised.
    """
    price = 1 if failures < _ENOUGH else 1 + math.log(failures) / 2

    def merit(fit: Fit) -> float:
        return fit.log_likelihood - price * len(fit.law.parameters) + (0.5 if isinstance(fit.law, DN) else 0)

    return max((fit for fit in fits.values() if fit), key=merit)


def _pattern(fit: Fit | None, trend: bool, failures: int) -> Pattern:
    """A trend with age counts once the scatter is a tenth away from the constant rate's."""
    if failures < _FEW:
        return Pattern.TOO_FEW
    if trend and fit and fit.law.nu < 0.9:
        return Pattern.WEARS_OUT
    if trend and fit and fit.law.nu > 1.1:
        return Pattern.EARLY
    return Pattern.RANDOM if failures >= _ENOUGH else Pattern.TOO_FEW
