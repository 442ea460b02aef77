"""The families of life laws, and `LAWS`, the one list of them that the rest of the product follows."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.base import Law
from core.numerics.arrays import Array, floats
from core.numerics.search import bisect, root

_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)
_TINY = 1e-150  # stands in for age 0 where a formula divides by the age


def _positive(age: ArrayLike) -> Array:
    """Return the ages as floats, with zero and below raised to a tiny positive number."""
    return np.maximum(floats(age), _TINY)


@dataclass(frozen=True)
class DN(Law):
    """The diffusion non-monotonic life law, which is the inverse Gaussian distribution.

    Parameters
    ----------
    mean : float
        The mean life μ.
    nu : float
        The coefficient of variation ν.

    Examples
    --------
    The ages, in mean lives, by which 1, 2 and 3 units in 50 fail, as printed in the paper on the quantile method:

    >>> from core import DN
    >>> DN(mean=1, nu=0.8).quantile([0.02, 0.04, 0.06]).round(5).tolist()
    [0.19612, 0.23376, 0.26314]
    """

    mean: float
    nu: float
    name = "dn"
    title = "DN"
    shape_range = (0.004, 40)
    renewal_shape_range = (0.05, 6)

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        return (nu,)

    def _tails(self, age: ArrayLike, lives: ArrayLike = 1.0) -> tuple[Array, Array]:
        """Return log F at ages before the mean and log R at ages after it, and a mask of the former.

        The printed form multiplies exp(2m/ν²) by Φ(−b) and overflows. As b² − a² = 4m/ν², both of its
        terms share the factor exp(−a²/2), which leaves two values of erfcx.
        """
        x, m = _positive(age) / self.mean, floats(lives)
        spread = self.nu * np.sqrt(2 * x)
        a, b = (x - m) / spread, (x + m) / spread
        early = a < 0
        both = special.erfcx(np.abs(a)) + np.where(early, 1, -1) * special.erfcx(b)
        return np.log(np.maximum(both / 2, 1e-300)) - a * a, early

    def log_cdf(self, age: ArrayLike, lives: ArrayLike = 1.0) -> Array:
        """Return the log of the chance that `lives` lives in a row have ended by `age`."""
        tail, early = self._tails(age, lives)
        return np.where(early, tail, np.log1p(-np.exp(tail)))

    def log_sf(self, age: ArrayLike) -> Array:
        tail, early = self._tails(age)
        return np.where(early, np.log1p(-np.exp(tail)), tail)

    def log_pdf(self, age: ArrayLike, lives: ArrayLike = 1.0) -> Array:
        x, m = _positive(age) / self.mean, floats(lives)
        front = np.log(m / (self.nu * self.mean)) - _LOG_ROOT_2PI
        return front - 1.5 * np.log(x) - (x - m) ** 2 / (2 * self.nu**2 * x)

    def quantile(self, share: ArrayLike) -> Array:
        # The share's normal score is nearly linear in a = (x − 1)/(ν√x), so Newton's method is quick in a.
        share = floats(share)
        inside = (share > 0) & (share < 1)
        target = special.ndtri(np.where(inside, share, 0.5))
        unit, a = DN(1.0, self.nu), target
        for _ in range(60):
            x = np.exp(2 * np.arcsinh(self.nu * a / 2))
            tail, early = unit._tails(x)
            score = np.where(early, 1, -1) * special.ndtri_exp(tail)
            slope = np.exp((score**2 - a**2) / 2) * 2 / (1 + x)
            step = (score - target) / slope
            a = a - step
            if np.all(np.abs(step) < 1e-8):
                break
        x = np.exp(2 * np.arcsinh(self.nu * a / 2))
        return np.where(inside, self.mean * x, np.where(share <= 0, 0.0, np.inf))

    def partial_mean(self, age: ArrayLike) -> Array:
        # Weighted by length, a DN life is distributed as mean²/life.
        return self.mean * DN(1.0, self.nu).sf(self.mean / _positive(age))

    def sample(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return rng.wald(self.mean, self.mean / self.nu**2, size)


@dataclass(frozen=True)
class Weibull(Law):
    """The Weibull life law, R(t) = exp(−(t/scale)^shape).

    Parameters
    ----------
    scale : float
        The age by which 63.2% of the lives have ended.
    shape : float
        Above 1 the hazard rises with age, and below 1 it falls.

    Examples
    --------
    With shape 2 the mean is scale × √π/2.

    >>> from core import Weibull
    >>> round(Weibull(scale=1000, shape=2).mean, 1)
    886.2
    """

    scale: float
    shape: float
    name = "weibull"
    title = "Weibull"
    shape_range = (0.08, 300)
    renewal_shape_range = (0.35, 15)

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        if nu > 1e6:
            raise ValueError("A Weibull law cannot be computed with a scatter above a million.")
        return (1 / bisect(lambda inverse: cls(1, 1 / inverse).nu - nu, nu / 2 if nu < 1 else 0.5, 50),)

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def nu(self) -> float:
        return math.sqrt(math.expm1(math.lgamma(1 + 2 / self.shape) - 2 * math.lgamma(1 + 1 / self.shape)))

    def log_hazard(self, age: ArrayLike) -> Array:
        return math.log(self.shape / self.scale) + (self.shape - 1) * np.log(_positive(age) / self.scale)

    def log_pdf(self, age: ArrayLike) -> Array:
        return self.log_hazard(age) + self.log_sf(age)

    def log_sf(self, age: ArrayLike) -> Array:
        return -np.exp(np.minimum(self.shape * np.log(_positive(age) / self.scale), 600))

    def quantile(self, share: ArrayLike) -> Array:
        return self.scale * (-special.log1p(-floats(share))) ** (1 / self.shape)

    def partial_mean(self, age: ArrayLike) -> Array:
        return self.mean * special.gammainc(1 + 1 / self.shape, -self.log_sf(age))


@dataclass(frozen=True)
class Lognormal(Law):
    """The life law whose logarithm is normal.

    Parameters
    ----------
    median : float
        The age by which half of the lives have ended.
    sigma : float
        The standard deviation of the log of a life.

    Examples
    --------
    With σ = 1 the mean is median × √e.

    >>> from core import Lognormal
    >>> round(Lognormal(median=1000, sigma=1).mean, 1)
    1648.7
    """

    median: float
    sigma: float
    name = "lognormal"
    title = "lognormal"
    shape_range = (0.004, 12)
    renewal_shape_range = (0.05, 2.5)

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        return (math.sqrt(math.log1p(nu**2)),)

    @property
    def mean(self) -> float:
        return self.median * math.exp(self.sigma**2 / 2)

    @property
    def nu(self) -> float:
        return math.sqrt(math.expm1(self.sigma**2))

    def _score(self, age: ArrayLike) -> Array:
        return np.log(_positive(age) / self.median) / self.sigma

    def log_pdf(self, age: ArrayLike) -> Array:
        return -(self._score(age) ** 2) / 2 - np.log(_positive(age) * self.sigma) - _LOG_ROOT_2PI

    def log_sf(self, age: ArrayLike) -> Array:
        return special.log_ndtr(-self._score(age))

    def quantile(self, share: ArrayLike) -> Array:
        return self.median * np.exp(self.sigma * special.ndtri(share))

    def partial_mean(self, age: ArrayLike) -> Array:
        return self.mean * special.ndtr(self._score(age) - self.sigma)


@dataclass(frozen=True)
class Exponential(Law):
    """The life law with the constant failure rate λ = 1/mean.

    Parameters
    ----------
    mean : float
        The mean life, which is also the MTBF.

    Examples
    --------
    The median is mean × ln 2.

    >>> from core import Exponential
    >>> round(float(Exponential(mean=1000).quantile(0.5)), 1)
    693.1
    """

    mean: float
    name = "exponential"
    title = "exponential"

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        return ()

    @property
    def nu(self) -> float:
        return 1.0

    def log_pdf(self, age: ArrayLike) -> Array:
        return self.log_sf(age) - math.log(self.mean)

    def log_sf(self, age: ArrayLike) -> Array:
        return -np.maximum(floats(age), 0) / self.mean

    def quantile(self, share: ArrayLike) -> Array:
        return -self.mean * special.log1p(-floats(share))

    def partial_mean(self, age: ArrayLike) -> Array:
        return self.mean * special.gammainc(2, -self.log_sf(age))


@dataclass(frozen=True)
class Normal(Law):
    """The normal life law, truncated at age 0.

    Parameters
    ----------
    centre : float
        The mean before truncation.
    spread : float
        The standard deviation before truncation, as a share of `centre`.

    Examples
    --------
    Where the truncation is negligible, Φ(1) of the lives end by one standard deviation above the centre.

    >>> from core import Normal
    >>> round(float(Normal(centre=1000, spread=0.1).cdf(1100)), 4)
    0.8413
    """

    centre: float
    spread: float
    name = "normal"
    title = "normal"
    shape_range = (0.004, 10)
    fitted_to_logs = False

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        if nu > 0.75:  # the limit is the half-normal law, with ν = 0.7555
            raise ValueError("A normal law of positive lives cannot scatter more than ν = 0.75.")
        return (root(lambda spread: cls(1, spread).nu - nu, nu / 2, 100),)

    @property
    def mean(self) -> float:
        return float(self.partial_mean(math.inf))

    @property
    def nu(self) -> float:
        mean = self.mean / self.centre
        return math.sqrt(self.spread**2 - mean * (mean - 1)) / mean

    @property
    def _log_kept(self) -> float:
        return float(special.log_ndtr(1 / self.spread))

    def _score(self, age: ArrayLike) -> Array:
        return (np.maximum(floats(age), 0) / self.centre - 1) / self.spread

    def log_pdf(self, age: ArrayLike) -> Array:
        front = math.log(self.spread * self.centre) + _LOG_ROOT_2PI + self._log_kept
        return -(self._score(age) ** 2) / 2 - front

    def log_sf(self, age: ArrayLike) -> Array:
        return special.log_ndtr(-self._score(age)) - self._log_kept

    def quantile(self, share: ArrayLike) -> Array:
        score = -special.ndtri_exp(special.log1p(-floats(share)) + self._log_kept)
        return np.maximum(self.centre * (1 + self.spread * score), 0)

    def partial_mean(self, age: ArrayLike) -> Array:
        return self.centre * self.cdf(age) + (self.spread * self.centre) ** 2 * (self.pdf(0) - self.pdf(age))


@dataclass(frozen=True)
class Gamma(Law):
    """The gamma life law. With a whole `shape` it is the Erlang law: that many exponential stages in a row.

    Parameters
    ----------
    scale : float
        The mean of one stage.
    shape : float
        The number of stages, which need not be whole.

    Examples
    --------
    Two stages outlast the mean of one with chance 2/e.

    >>> from core import Gamma
    >>> round(float(Gamma(scale=1000, shape=2).sf(1000)), 4)
    0.7358
    """

    scale: float
    shape: float
    name = "gamma"
    title = "gamma"
    shape_range = (0.02, 60_000)
    fitted_to_logs = False

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        return (nu**-2,)

    @property
    def mean(self) -> float:
        return self.scale * self.shape

    @property
    def nu(self) -> float:
        return self.shape**-0.5

    def log_pdf(self, age: ArrayLike) -> Array:
        x = _positive(age) / self.scale
        return (self.shape - 1) * np.log(x) - x - math.lgamma(self.shape) - math.log(self.scale)

    def log_sf(self, age: ArrayLike) -> Array:
        x = _positive(age) / self.scale
        left = special.gammaincc(self.shape, x)
        # Where that underflows, Legendre's continued fraction for R/f needs only a few terms.
        far = fraction = np.maximum(x, self.shape + 30)
        for k in range(6, 0, -1):
            fraction = far + 2 * k - 1 - self.shape + k * (self.shape - k) / fraction
        tail = self.log_pdf(age) + np.log(self.scale * far / np.abs(fraction))
        return np.where(left > 1e-280, np.log(np.maximum(left, 1e-280)), tail)

    def cdf(self, age: ArrayLike) -> Array:
        return special.gammainc(self.shape, np.maximum(floats(age), 0) / self.scale)

    def quantile(self, share: ArrayLike) -> Array:
        return self.scale * special.gammaincinv(self.shape, share)

    def partial_mean(self, age: ArrayLike) -> Array:
        return self.mean * special.gammainc(self.shape + 1, _positive(age) / self.scale)


# Fits, charts, tables, the JSON and every choice of law follow this list, in this order.
LAWS: dict[str, type[Law]] = {law.name: law for law in (DN, Weibull, Lognormal, Exponential, Normal, Gamma)}
