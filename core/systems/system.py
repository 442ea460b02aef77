"""An asset as a series system: it fails whenever any of its parts does, and that part is replaced."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN, Law
from core.distributions.renewal import AccuracyError, count_distribution, expected_failures, failure_flow
from core.numerics.arrays import Array
from core.numerics.search import root

_MOST_FAILURES = 1_000_000  # bounds the length of the array of chances


@dataclass(frozen=True)
class Part:
    """One component of a `System`.

    Parameters
    ----------
    name : str
        The component's name.
    law : Law
        The life of one part.
    quantity : int
        How many positions of it an asset has.
    datasheet_rate : float, optional
        The maker's λ for one part. Without it, the λ-method takes 1/mean.

    Examples
    --------
    >>> from core import DN, Part
    >>> Part("Pump", DN(mean=5000, nu=0.8), quantity=2).constant_rate
    0.0004
    """

    name: str
    law: Law
    quantity: int = 1
    datasheet_rate: float | None = None

    @property
    def constant_rate(self) -> float:
        """The λ-method's rate for all these positions together."""
        return self.quantity * (self.datasheet_rate or 1 / self.law.mean)


@dataclass(frozen=True)
class System:
    """An asset that fails whenever any of its parts does. The failed part is replaced by a new one.

    Parameters
    ----------
    parts : tuple of Part
        All new at age 0, and failing independently.

    Examples
    --------
    The first of four Weibull lives of shape 2 is Weibull with half the scale, so its mean is 500 × √π/2. The λ-method
    gives half of that.

    >>> from core import Part, System, Weibull
    >>> system = System((Part("Bearing", Weibull(scale=1000, shape=2), quantity=4),))
    >>> round(system.mttf, 1), round(system.lambda_mttf, 1)
    (443.1, 221.6)
    """

    parts: tuple[Part, ...]

    def expected_failures(self, age: ArrayLike) -> Array:
        """Return the failures expected in all positions by `age`."""
        return np.sum([part.quantity * expected_failures(part.law, age) for part in self.parts], axis=0)

    def flow(self, age: ArrayLike) -> Array:
        """Return the failure flow ω of all positions at `age`."""
        return np.sum([part.quantity * failure_flow(part.law, age) for part in self.parts], axis=0)

    def mtbf(self, age: ArrayLike) -> Array:
        """Return 1/ω at `age`, which is infinite while the flow is zero."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.flow(age)

    def count_distribution(self, age: float) -> Array:
        """Return the chance of 0, 1, 2… failures in all positions by `age`."""
        if age * self.steady_flow > _MOST_FAILURES:
            raise AccuracyError(
                f"The chance of each count cannot be computed beyond {_MOST_FAILURES:,} failures. "
                "Use a shorter span or a lower limit."
            )
        counts = [(count_distribution(part.law, age), part.quantity) for part in self.parts]
        mean = sum(n * chances @ np.arange(chances.size) for chances, n in counts)
        square = sum(n * chances @ np.arange(chances.size) ** 2 for chances, n in counts)
        size = int(mean + 10 * math.sqrt(square)) + max(chances.size for chances, _ in counts) + 10
        transform = np.prod([np.fft.rfft(chances, size) ** n for chances, n in counts], axis=0)
        return np.maximum(np.fft.irfft(transform, size), 0)

    @property
    def steady_flow(self) -> float:
        """The flow in the long run, Σ n/μ."""
        return sum(part.quantity / part.law.mean for part in self.parts)

    @property
    def root_n_law(self) -> DN:
        """The law of the age at the first failure, by the papers' √n rule."""
        weights = np.array([part.quantity / part.law.mean**2 for part in self.parts])
        nu_squared = np.average([part.law.nu**2 for part in self.parts], weights=weights)
        return DN(float(weights.sum() ** -0.5), math.sqrt(nu_squared))

    @property
    def lambda_mttf(self) -> float:
        """The λ-method's mean age at the first failure, 1/Σ nλ."""
        return 1 / sum(part.constant_rate for part in self.parts)

    def log_sf(self, age: ArrayLike) -> Array:
        """Return the log of the chance that nothing has failed by `age`."""
        return np.sum([part.quantity * part.law.log_sf(age) for part in self.parts], axis=0)

    def hazard(self, age: ArrayLike) -> Array:
        """Return the rate of the first failure, among assets that have had none."""
        return np.sum([part.quantity * part.law.hazard(age) for part in self.parts], axis=0)

    @cached_property
    def mttf(self) -> float:
        """The exact mean age at the first failure: ∫ Π Rⁿ dt, or by parts ∫ t h Π Rⁿ dt."""
        ages, weights = self._first_failure_ages
        return float(weights @ (ages * self.hazard(ages) * np.exp(self.log_sf(ages))))

    @cached_property
    def first_failure_shares(self) -> Array:
        """Each part's chance of being the first to fail, ∫ n h Π Rⁿ dt."""
        ages, weights = self._first_failure_ages
        intact = weights * np.exp(self.log_sf(ages))
        return np.array([part.quantity * part.law.hazard(ages) @ intact for part in self.parts])

    def failure_shares(self, age: float) -> Array:
        """Return each part's share of the failures expected by `age`."""
        failures = np.array([part.quantity * expected_failures(part.law, age) for part in self.parts])
        return failures / max(failures.sum(), 1e-300)

    @cached_property
    def _first_failure_ages(self) -> tuple[Array, Array]:
        """Gauss–Legendre points and weights over the log of age, denser where first failures are likelier."""
        shortest = math.log(min(part.law.mean for part in self.parts))

        def log_age_at(hazard: float) -> float:
            def excess(log_age: float) -> float:
                return math.log(1e-300 - min(float(self.log_sf(math.exp(log_age))), 0)) - math.log(hazard)

            return root(excess, shortest - 200, shortest + 200)

        edges = np.linspace(log_age_at(1e-10), log_age_at(200), 200)
        while (crowded := -np.diff(np.exp(self.log_sf(np.exp(edges)))) > 0.01).any():
            edges = np.sort(np.append(edges, (edges[1:] + edges[:-1])[crowded] / 2))
        points, weights = np.polynomial.legendre.leggauss(5)
        half = np.diff(edges)[:, None] / 2
        ages = np.exp(edges[:-1, None] + half * (1 + points))
        return ages.ravel(), (ages * half * weights).ravel()
