"""The life estimates of one component, each computed when first asked for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scipy import special

from core.distributions.laws import DN, Exponential, Law
from core.estimation.fits import Fit
from core.estimation.likelihood import Likelihood, estimate_mean_life, evidence_of
from core.estimation.model_selection import Verdict, select_model
from core.estimation.quantile import DEFAULT_NU, QuantileEstimate
from core.observations.history import History
from core.observations.lives import Lives

# A fitted mean is an extrapolation, not a measurement, when either ratio is exceeded.
_MOST_MEAN_OVER_OLDEST = 10  # the mean life over the greatest age on record
_MOST_HIGH_OVER_LOW = 30  # the ends of the mean's interval


@dataclass(frozen=True, eq=False)
class Model:
    """The law in use, the interval of its mean, and laws at the edge of its uncertainty.

    Its `basis` is the quantile estimate with the assumed ν, the fit that the data supports, or the user's choice.
    """

    law: Law
    basis: Literal["assumed", "supported", "chosen"]
    low: float
    high: float
    neighbours: tuple[Law, ...]


@dataclass(frozen=True, eq=False)
class Estimate:
    """The life estimates of one component, given the assumed scatter `nu`.

    `law` names a family to use in place of the one that the data supports.
    """

    history: History
    nu: float = DEFAULT_NU
    confidence: float = 0.9
    law: str | None = None

    @property
    def field_mtbf(self) -> float | None:
        """Exposure per failure: the λ-method's 1/λ."""
        history = self.history
        return history.exposure / history.failures if history.failures and history.exposure else None

    @cached_property
    def evidence(self) -> Lives | Likelihood:
        """The observations that laws are fitted to."""
        return evidence_of(self.history)

    @cached_property
    def quantile(self) -> QuantileEstimate:
        """The quantile method's mean life."""
        return estimate_mean_life(self.history, self.evidence, self.nu, self.confidence)

    @cached_property
    def verdict(self) -> Verdict:
        """The fitted laws, the failure pattern, and the test of the quantile method."""
        return select_model(self.evidence, self.nu, self.quantile.law)

    @cached_property
    def model(self) -> Model | None:
        """The law to use, or None until something has failed.

        If the user's family has no finite fit, the one that the data supports is used.
        """
        verdict, quantile = self.verdict, self.quantile
        if not (quantile.law and quantile.low and quantile.high):
            return None
        if self.law == DN.name and not (verdict.chosen and verdict.fits[DN.name]):
            fit = None
        else:
            fit = verdict.fits.get(self.law or "") or verdict.chosen
        basis: Literal["assumed", "supported", "chosen"] = "supported" if fit else "assumed"
        if self.law == (fit.law.name if fit else DN.name):
            basis = "chosen"
        if fit:
            low, high = self._mean_interval(fit)
            return Model(fit.law, basis, low, high, fit.neighbours(self.confidence))
        edges = (DN(quantile.low, self.nu), DN(quantile.high, self.nu))
        return Model(quantile.law, basis, quantile.low, quantile.high, edges)

    @property
    def mean_is_out_of_sight(self) -> bool:
        """Whether the fitted law's mean lies too far beyond the ages on record to be reported."""
        model = self.model
        if not model or model.basis == "assumed" or isinstance(model.law, Exponential):
            return False
        oldest = self.history.spans.exit.max()
        return model.law.mean > _MOST_MEAN_OVER_OLDEST * oldest or model.high > _MOST_HIGH_OVER_LOW * model.low

    def _mean_interval(self, fit: Fit) -> tuple[float, float]:
        """Return the interval of the fit's mean: Jeffreys' for a constant rate, otherwise Wald's."""
        if not isinstance(fit.law, Exponential):
            return fit.intervals(self.confidence)["mean"]
        shares = [(1 + self.confidence) / 2, (1 - self.confidence) / 2]
        low, high = self.evidence.exposure / special.gammaincinv(self.evidence.failures + 0.5, shares)
        return min(float(low), fit.law.mean), max(float(high), fit.law.mean)
