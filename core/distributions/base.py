"""The base class of the life laws. It derives every curve from a few formulas, in logarithms for accurate tails."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from core.numerics.arrays import Array, floats
from core.numerics.search import root


class Law(ABC):
    """The distribution of one life. Methods that take an age or a share also take an array of them.

    A family is a frozen dataclass whose first field is its scale and whose second, if any, is its shape. It defines
    `name`, `title`, `shape_range`, `mean`, `nu` and the four abstract methods, and inherits the rest.

    Attributes
    ----------
    mean : float
        The mean life.
    nu : float
        The coefficient of variation ν: the standard deviation over the mean.
    parameters : dict
        The fields by name.

    Examples
    --------
    A Weibull law with ν = 1 is exponential, so its hazard is 1/mean at every age.

    >>> from core import Weibull
    >>> law = Weibull.with_moments(mean=500, nu=1)
    >>> law.hazard([10, 1000]).round(6).tolist()
    [0.002, 0.002]
    """

    name: ClassVar[str]  # in JSON and settings
    title: ClassVar[str]  # in sentences
    # The shapes that a fit searches. A likelihood that still rises at either end has no finite maximum.
    shape_range: ClassVar[tuple[float, float] | None] = None
    # A narrower range for likelihoods that need the renewal function, which is slow at extreme shapes.
    renewal_shape_range: ClassVar[tuple[float, float] | None] = None
    # Whether every component's log is fitted with this family, which may then be chosen for it.
    fitted_to_logs: ClassVar[bool] = True

    if TYPE_CHECKING:  # a field in some laws, a property in others

        @property
        def mean(self) -> float: ...

        @property
        def nu(self) -> float:
            """The coefficient of variation."""

    def __post_init__(self) -> None:
        if not all(0 < value < math.inf for value in self.parameters.values()):
            raise ValueError(f"The parameters of a life law must be positive and finite, not {self}.")

    @classmethod
    def with_moments(cls, mean: float, nu: float) -> Self:
        """Return the law of this family with the given mean and coefficient of variation."""
        unit = cls(*[1.0, *cls._shape_for(nu)])
        return unit.scaled(mean / unit.mean)

    @classmethod
    def _shape_for(cls, nu: float) -> tuple[float, ...]:
        """Return the fields after the scale that give the scatter `nu`. Override it where there is a closed form."""
        if not cls.shape_range:
            raise ValueError(f"The {cls.title} law needs a shape_range in which to search for ν = {nu:g}.")

        def nu_at(shape: float) -> float:
            return cls(*[1.0, shape]).nu

        least, most = sorted(map(nu_at, cls.shape_range))
        if not least <= nu <= most:
            raise ValueError(f"The scatter ν of a {cls.title} law must lie between {least:.2g} and {most:.2g}.")
        return (root(lambda shape: nu_at(shape) - nu, *cls.shape_range),)

    @abstractmethod
    def log_pdf(self, age: ArrayLike) -> Array:
        """Return the log of the density at `age`."""

    @abstractmethod
    def log_sf(self, age: ArrayLike) -> Array:
        """Return the log of the chance of surviving to `age`."""

    @abstractmethod
    def quantile(self, share: ArrayLike) -> Array:
        """Return the age by which `share` of the lives have ended."""

    @abstractmethod
    def partial_mean(self, age: ArrayLike) -> Array:
        """Return ∫ t f(t) dt from 0 to `age`."""

    @property
    def parameters(self) -> dict[str, float]:
        """The fields by name, the scale first."""
        return dict(vars(self))

    def scaled(self, factor: float) -> Self:
        """Return the law of the same shape with every life `factor` times as long."""
        scale, *shape = self.parameters.values()
        return type(self)(*[scale * factor, *shape])

    def pdf(self, age: ArrayLike) -> Array:
        """Return the density f at `age`."""
        return np.exp(self.log_pdf(age))

    def sf(self, age: ArrayLike) -> Array:
        """Return the reliability R: the chance of surviving to `age`."""
        return np.exp(self.log_sf(age))

    def cdf(self, age: ArrayLike) -> Array:
        """Return F, the chance of failing by `age`."""
        return -np.expm1(self.log_sf(age))

    def log_hazard(self, age: ArrayLike) -> Array:
        """Return the log of the hazard at `age`."""
        return self.log_pdf(age) - self.log_sf(age)

    def hazard(self, age: ArrayLike) -> Array:
        """Return f/R, the failure rate of parts that have survived to `age`."""
        return np.exp(self.log_hazard(age))

    def limited_mean(self, age: ArrayLike) -> Array:
        """Return the mean life when every life is cut off at `age`: ∫ R(t) dt from 0."""
        return self.partial_mean(age) + floats(age) * self.sf(age)

    def sample(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        """Draw `size` random lives."""
        return self.quantile(rng.random(size))
