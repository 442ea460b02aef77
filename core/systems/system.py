"""An asset as a series system: it fails whenever any of its parts does, and that part is replaced."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike

from core.distributions.count_variance import count_variance
from core.distributions.laws import DN, Law
from core.distributions.renewal import AccuracyError, count_distribution, expected_failures, failure_flow
from core.numerics.arrays import Array
from core.systems.superposition import Curve, Superposition

_MOST_FAILURES = 1_000_000  # bounds the length of the array of chances
_MOST_TRANSFORMED = 30_000_000  # parts × that length; a few seconds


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
        return self._renewals.total(expected_failures, age, self._quantities)[()]

    def flow(self, age: ArrayLike) -> Array:
        """Return the failure flow ω of all positions at `age`."""
        return self.flow_of(np.ones(len(self.parts), dtype=bool), age)

    def flow_of(self, chosen: Array, age: ArrayLike, curve: Curve = failure_flow) -> Array:
        """Return the flow of the `chosen` parts. `curve` gives the flow of one position, for a law of mean 1."""
        return self._renewals.total(curve, age, chosen * self._steady_flows)[()]

    def failures_by_part(self, age: float) -> Array:
        """Return the failures expected of each part by `age`, in all its positions."""
        return self._quantities * self._renewals.each(expected_failures, age, self._quantities > 0)

    def count_variance(self, age: float, chosen: Array) -> float:
        """Return the variance of the number of failures of the `chosen` parts by `age`."""
        return float(self._renewals.total(count_variance, age, chosen * self._quantities))

    def mtbf(self, age: ArrayLike) -> Array:
        """Return 1/ω at `age`, which is infinite while the flow is zero."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.flow(age)

    def count_distribution(self, age: float) -> Array:
        """Return the chance of 0, 1, 2… failures in all positions by `age`."""
        most = min(_MOST_FAILURES, _MOST_TRANSFORMED // len(self.parts))
        if age * self.steady_flow > most and self.expected_failures(age) > most:
            raise AccuracyError(
                f"The chance of each count cannot be computed beyond {most:,} failures. "
                "Use a shorter span or a lower limit."
            )
        counts = [(count_distribution(part.law, age), part.quantity) for part in self.parts]
        mean = sum(n * chances @ np.arange(chances.size) for chances, n in counts)
        square = sum(n * chances @ np.arange(chances.size) ** 2 for chances, n in counts)
        size = int(mean + 10 * math.sqrt(square)) + max(chances.size for chances, _ in counts) + 10
        if size > 20 * most:
            raise AccuracyError("The chance of each count cannot be computed for so wide a scatter. Use a lower one.")
        size = scipy.fft.next_fast_len(size, real=True)
        transform = math.prod(np.fft.rfft(chances, size) ** n for chances, n in counts)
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
        return sum((part.quantity * part.law.log_sf(age) for part in self.parts), np.zeros(()))

    def hazard(self, age: ArrayLike) -> Array:
        """Return the rate of the first failure, among assets that have had none."""
        return sum((part.quantity * part.law.hazard(age) for part in self.parts), np.zeros(()))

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
        failures = self.failures_by_part(age)
        return failures / max(failures.sum(), 1e-300)

    @cached_property
    def _renewals(self) -> Superposition:
        return Superposition.of([part.law for part in self.parts])

    @cached_property
    def _quantities(self) -> Array:
        return np.array([part.quantity for part in self.parts], dtype=float)

    @cached_property
    def _steady_flows(self) -> Array:
        return self._quantities / [part.law.mean for part in self.parts]

    @cached_property
    def _first_failure_ages(self) -> tuple[Array, Array]:
        """Gauss–Legendre points and weights over the log of age, denser where first failures are likelier."""
        shortest = math.log(min(part.law.mean for part in self.parts))

        edges = np.linspace(shortest - 200, shortest + 200, 200)
        for _ in range(3):  # each round narrows the ends to where the cumulative hazard is 1e-10 and 200
            with np.errstate(over="ignore"):
                hazard = -self.log_sf(np.exp(edges))
            first, last = int(np.sum(hazard < 1e-10)) - 1, int(np.sum(hazard < 200))
            edges = np.linspace(edges[max(first, 0)], edges[min(last, edges.size - 1)], 200)
        while (crowded := -np.diff(np.exp(self.log_sf(np.exp(edges)))) > 0.01).any():
            edges = np.sort(np.append(edges, (edges[1:] + edges[:-1])[crowded] / 2))
        points, weights = np.polynomial.legendre.leggauss(5)
        half = np.diff(edges)[:, None] / 2
        ages = np.exp(edges[:-1, None] + half * (1 + points))
        return ages.ravel(), (ages * half * weights).ravel()
