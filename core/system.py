"""An asset as a series system: it fails whenever any of its parts does, and that part is replaced."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Array
from core.laws import DN, Law
from core.renewal import count_distribution, expected_failures, failure_flow


@dataclass(frozen=True)
class Part:
    """`quantity` positions of one component."""

    name: str
    law: Law
    quantity: int = 1


@dataclass(frozen=True)
class System:
    parts: tuple[Part, ...]

    def expected_failures(self, age: ArrayLike) -> Array:
        return np.sum([part.quantity * expected_failures(part.law, age) for part in self.parts], axis=0)

    def flow(self, age: ArrayLike) -> Array:
        return np.sum([part.quantity * failure_flow(part.law, age) for part in self.parts], axis=0)

    def mtbf(self, age: ArrayLike) -> Array:
        """1/ω; infinite while no failure is to be expected."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.flow(age)

    def count_distribution(self, age: float) -> Array:
        """The chance of 0, 1, 2… failures in all by `age`."""
        counts = [(count_distribution(part.law, age), part.quantity) for part in self.parts]
        mean = sum(n * chances @ np.arange(chances.size) for chances, n in counts)
        square = sum(n * chances @ np.arange(chances.size) ** 2 for chances, n in counts)
        size = int(mean + 10 * math.sqrt(square)) + max(chances.size for chances, _ in counts) + 10
        transform = np.prod([np.fft.rfft(chances, size) ** n for chances, n in counts], axis=0)
        return np.maximum(np.fft.irfft(transform, size), 0)

    @property
    def steady_flow(self) -> float:
        """Σ n/μ, at which the flow settles."""
        return sum(part.quantity / part.law.mean for part in self.parts)

    @property
    def root_n_law(self) -> DN:
        """The papers' √n rule for the age at the first failure."""
        weights = np.array([part.quantity / part.law.mean**2 for part in self.parts])
        nu_squared = np.average([part.law.nu**2 for part in self.parts], weights=weights)
        return DN(float(weights.sum() ** -0.5), math.sqrt(nu_squared))
