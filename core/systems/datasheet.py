"""What a datasheet's failure rate says about the mean life, and how far the λ-method is from it."""

import math
from dataclasses import dataclass

from core.distributions.laws import DN
from core.numerics.search import root
from core.systems.system import Part, System

FIT = 1e-9  # one failure in 10⁹ hours

_MOST_PARTS = 10**12


def mttf_from_rate(rate: float, test_age: float, nu: float) -> float:
    """The mean of the DN law whose hazard at the end of the maker's test is `rate`."""
    if not all(0 < value < math.inf for value in (rate, test_age, nu)):
        raise ValueError("A datasheet rate, the length of its test and ν must be above zero.")

    def excess(log_mean: float) -> float:
        return float(DN(math.exp(log_mean), nu).log_hazard(1)) - math.log(rate * test_age)

    low, high = -1.0, 1.0  # in test lengths; the hazard falls as the mean grows
    while excess(low) < 0:
        low -= 1
    while excess(high) > 0:
        high += 1
    return test_age * math.exp(root(excess, low, high))


@dataclass(frozen=True)
class Element:
    """One kind of part, known by its datasheet. Each ratio is the λ-method's MTTF over the DN law's."""

    rate: float
    law: DN

    @classmethod
    def from_datasheet(cls, rate: float, test_age: float, nu: float) -> "Element":
        return cls(rate, DN(mttf_from_rate(rate, test_age, nu), nu))

    def system(self, parts: int) -> System:
        return System((Part("", self.law, parts, self.rate),))

    @property
    def ratio(self) -> float:
        return 1 / (self.rate * self.law.mean)

    def system_ratio(self, parts: int) -> float:
        system = self.system(parts)
        return system.lambda_mttf / system.mttf

    @property
    def crossover(self) -> int | None:
        """The fewest parts in series whose MTTF the λ-method understates; None beyond any real system."""
        low, high = 0, _MOST_PARTS
        if self.system_ratio(high) > 1:
            return None
        while high - low > 1:
            middle = max(math.isqrt(low * high), low + 1)
            low, high = (middle, high) if self.system_ratio(middle) > 1 else (low, middle)
        return high

    @property
    def root_n_crossover(self) -> int:
        """The same by the papers' rule, where 1/(nλ) meets μ/√n."""
        return math.ceil(self.ratio**2)
