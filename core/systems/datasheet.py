"""The mean life behind a datasheet's failure rate, and the λ-method's error in it."""

import math
from dataclasses import dataclass

from core.distributions.laws import DN
from core.numerics.search import root
from core.systems.system import Part, System

FIT = 1e-9  # one failure in 10⁹ hours

_MOST_PARTS = 10**12  # more than any real system has


def mttf_from_rate(rate: float, test_age: float, nu: float) -> float:
    """Return the mean of the DN law whose hazard at the end of the maker's test is the datasheet rate.

    Parameters
    ----------
    rate : float
        The datasheet's failure rate λ, per hour. One FIT is 1e-9.
    test_age : float
        The length of the test, in hours.
    nu : float
        The scatter of the DN law.

    Returns
    -------
    float
        The mean life, in hours.

    Examples
    --------
    1,000 FIT from a test of 10,000 hours, for which 1/λ would claim a million hours:

    >>> from core import mttf_from_rate
    >>> round(mttf_from_rate(rate=1000e-9, test_age=10_000, nu=1))
    117548
    """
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
        """Make an element with the DN law that `mttf_from_rate` gives."""
        return cls(rate, DN(mttf_from_rate(rate, test_age, nu), nu))

    def system(self, parts: int) -> System:
        """Return a series system of this many such parts."""
        return System((Part("", self.law, parts, self.rate),))

    @property
    def ratio(self) -> float:
        """The λ-method's MTTF over the DN law's, for one part."""
        return 1 / (self.rate * self.law.mean)

    def system_ratio(self, parts: int) -> float:
        """Return the λ-method's MTTF over the exact one, for this many parts in series."""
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
        """The crossover by the papers' √n rule, where 1/(nλ) meets μ/√n."""
        return math.ceil(self.ratio**2)
