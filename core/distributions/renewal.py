"""One position whose part is replaced by a new one at each failure: how many failures by each age?"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN, Exponential, Law
from core.numerics.arrays import Array, floats

_TOLERANCE = 3e-5  # relative, before extrapolation
_MOST_STEPS = 2**18
_MOST_TERMS = 120
_ZOOM = 16  # each grid serves the ages from a sixteenth of its span up


class AccuracyError(ArithmeticError):
    """A calculation could not reach its accuracy, and gives no number rather than a wrong one."""


def expected_failures(law: Law, age: ArrayLike) -> Array:
    """The renewal function Ω: the failures that a position, new at 0, expects by `age`."""
    return _renewal(law, floats(age), slope=False)


def failure_flow(law: Law, age: ArrayLike) -> Array:
    """The failure flow ω = Ω′. Its inverse is the MTBF at that age."""
    return _renewal(law, floats(age), slope=True) / law.mean


def count_distribution(law: Law, age: float) -> Array:
    """The chance of 0, 1, 2… failures in one position by `age`."""
    x = age / law.mean
    if isinstance(law, DN) and x < _MOST_STEPS:
        at_least = np.exp(law.log_cdf(age, np.arange(1, x + 9 * law.nu * math.sqrt(x) + 3)))
    else:
        at_least = _sums_of_lives(law, age)
    return np.maximum(-np.diff(np.minimum(at_least, 1), prepend=1, append=0), 0)


def _renewal(law: Law, age: Array, slope: bool) -> Array:
    """Ω, or its slope against the age in mean lives."""
    x = np.maximum(age.ravel(), 0) / law.mean
    result = np.ones_like(x) if slope else x + (law.nu**2 - 1) / 2  # once settled
    unsettled = x < _settled_from(law)
    if unsettled.any():
        x, unit = x[unsettled], _unit(law)
        if isinstance(unit, DN) and 18 * unit.nu * math.sqrt(x.max()) < _MOST_TERMS:
            result[unsettled] = _series(unit, x, slope)
        else:
            result[unsettled] = _from_grids(unit, x, slope)
    return result.reshape(age.shape)


def _settled_from(law: Law) -> float:
    """Mean lives after which Ω is a straight line. Oscillations fade as exp(−2π²ν²x); long tails may not."""
    if isinstance(law, Exponential):
        return 0.0
    return 40 + 1.5 / law.nu**2 if law.nu < 1 else math.inf


def _unit(law: Law) -> Law:
    """The law of the same shape with mean 1, rounded so that all scales of a shape share their grids."""
    return type(law)(*(float(f"{value:.13g}") for value in law.scaled(1 / law.mean).parameters.values()))


def _series(unit: DN, x: Array, slope: bool) -> Array:
    """Σ F_m over the m within nine standard deviations of x; the earlier ones are certain."""
    reach = 9 * unit.nu * np.sqrt(x)
    certain = np.maximum(np.floor(x - reach) - 1, 0)
    lives = certain[:, None] + np.arange(1, (x + reach - certain).max() + 3)
    if slope:
        return np.exp(unit.log_pdf(x[:, None], lives)).sum(axis=1)
    return certain + np.exp(unit.log_cdf(x[:, None], lives)).sum(axis=1)


def _from_grids(unit: Law, x: Array, slope: bool) -> Array:
    """The first failure exactly, and the later ones from a grid whose span suits each age."""
    first = unit.cdf(x)
    later = np.zeros_like(x)
    matters = first > 1e-6  # below it, later failures are at most a millionth of the first
    level = np.ceil(np.log(np.maximum(x, 1e-200)) / math.log(_ZOOM))
    for power in np.unique(level[matters]):
        here, span = matters & (level == power), min(float(_ZOOM**power), _settled_from(unit))
        later[here] = _cubic(_later_failures(unit, span), span, x[here], slope)
    return (unit.pdf(x) if slope else first) + np.maximum(later, 0)


@lru_cache(maxsize=256)
def _later_failures(unit: Law, span: float) -> Array:
    """Ω − F on an even grid to `span`, refined until halving the step no longer changes it."""
    steps = max(256, 2 ** math.ceil(math.log2(4 * span / unit.nu)) if unit.nu < 1 else 0)
    while steps <= _MOST_STEPS:
        ages = np.linspace(0, span, 2 * steps + 1)
        failed = unit.cdf(ages)
        lived = unit.partial_mean(ages) + ages * (1 - failed)
        coarse = _solve(failed[::2], lived[::2], span / steps)
        fine = _solve(failed, lived, span / steps / 2)[::2]
        error = (fine - coarse) / 3
        if np.all((np.abs(error) <= _TOLERANCE * fine + 1e-9)[steps // _ZOOM :]):
            return fine + error - failed[::2]
        steps *= 2
    raise AccuracyError(
        f"The failures over {span:,.0f} mean lives of a {unit.title} law with ν = {unit.nu:.3g} cannot be "
        "computed accurately. Use a shorter span or a less extreme scatter."
    )


def _solve(failed: Array, lived: Array, step: float) -> Array:
    """Ω from F(t) = ∫ R(t − u) dΩ(u), with Ω straight between grid points and R integrated exactly."""
    damping, size = _damping(failed.size - 1)
    ratio = np.fft.rfft(failed[1:] * damping, size) / np.fft.rfft(np.diff(lived) / step * damping, size)
    return np.concatenate([[0], np.cumsum(np.fft.irfft(ratio)[: damping.size] / damping)])


def _damping(terms: int) -> tuple[Array, int]:
    """Weights and a transform size that keep a power series from wrapping round in an FFT."""
    return np.exp(-8.0 * np.arange(terms) / terms), 4 * terms


def _cubic(values: Array, span: float, x: Array, slope: bool) -> Array:
    """The cubic through the four grid points round each x, or its slope."""
    step = span / (values.size - 1)
    i = np.clip((x / step).astype(int) - 1, 0, values.size - 4)
    s = x / step - i
    d1, d2, d3 = (np.diff(values, order)[i] for order in (1, 2, 3))
    if slope:
        return (d1 + d2 * (s - 0.5) + d3 * (s * (s - 2) + 2 / 3) / 2) / step
    return values[i] + s * (d1 + (s - 1) / 2 * (d2 + (s - 2) / 3 * d3))


def _sums_of_lives(law: Law, age: float) -> Array:
    """The chance that 1, 2, 3… lives in a row end by `age`, from powers of the law's transform."""
    if age <= 0:
        return np.zeros(1)
    steps = 2 ** math.ceil(math.log2(max(2048, 32 * age / (law.mean * min(law.nu, 1)))))
    if steps > _MOST_STEPS:
        raise AccuracyError(
            f"The count of failures over {age / law.mean:,.0f} mean lives cannot be computed accurately. "
            "Use a shorter span."
        )
    step = age / steps
    ages = np.arange(steps + 1) * step
    # Each life is shared between its two nearest grid points, which keeps its mean.
    masses = -np.diff(np.diff(law.limited_mean(ages)) / step, prepend=1)
    damping, size = _damping(steps)
    one_life = np.fft.rfft(masses * damping, size)
    # The last life is not put on the grid: P(m lives) = Σ P(m − 1 lives end at u) F(age − u).
    terms = 2 * np.conj(np.fft.rfft(law.cdf(age - ages[:-1]) / damping, size)) / size
    terms[[0, -1]] /= 2
    at_least = [float(law.cdf(age))]
    while at_least[-1] > 1e-10:
        terms = terms * one_life
        at_least.append(float(terms.real.sum()))
        if len(at_least) % 8 == 0:
            alive = np.abs(terms) > 1e-17
            terms, one_life = terms[alive], one_life[alive]
    return np.maximum(at_least, 0)
