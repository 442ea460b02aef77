"""The renewal process: the failures in one position whose part is replaced by a new one at each failure."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN, Exponential, Law
from core.numerics.arrays import Array, floats

_TOLERANCE = 3e-5  # relative, before extrapolation
_MOST_STEPS = 2**18  # of a grid, to bound time and memory
_MOST_COUNT_WORK = 2**22  # grid points for the chance of each count; a few seconds
_MOST_TERMS = 120  # of the series for DN; a grid is quicker than a longer one
_SERIES_BLOCK = 2048  # ages summed at once
_LEAST_SETTLED = 40  # mean lives, before which no Ω but the exponential's is taken as straight
_SETTLED_TAIL = 1e-7  # share of the mean in longer lives, below which Ω is straight to well within the tolerance
_NEGLIGIBLE_CHANCE = 1e-10  # of a count, at which higher counts are not computed
# A table of Ω in log age pays within these limits: a share of its span, mean lives, and the law's scatter.
_YOUNGEST_TABULATED, _OLDEST_TABULATED, _LEAST_TABULATED_NU = 1e-4, 64, 0.2
_NODES_PER_BEND = 10  # of that table
_SPAN_RATIO = 16  # each grid serves the ages from a sixteenth of its span up


class AccuracyError(ArithmeticError):
    """Raised when a calculation cannot reach its accuracy. The message says what to change.

    Examples
    --------
    >>> from core import AccuracyError, Weibull, count_distribution
    >>> try:
    ...     count_distribution(Weibull(scale=1, shape=2), age=1e6)
    ... except AccuracyError as error:
    ...     print(str(error).split(". ")[-1])
    Use a shorter span.
    """


def expected_failures(law: Law, age: ArrayLike) -> Array:
    """Return the renewal function Ω: the failures expected in one position by `age`.

    Parameters
    ----------
    law : Law
        The life of each part.
    age : array_like
        The age of the position, which was new at 0.

    Returns
    -------
    ndarray
        Of the same shape as `age`.

    Examples
    --------
    For lives of two exponential stages with mean 1 each, Ω(t) = t/2 − (1 − exp(−2t))/4.

    >>> from core import Gamma, expected_failures
    >>> expected_failures(Gamma(scale=1, shape=2), [1, 3]).round(4).tolist()
    [0.2838, 1.2506]
    """
    return _renewal(law, floats(age), slope=False)


def interpolated_failures(law: Law, age: Array) -> Array:
    """Return Ω to within 2e-5 of 1 + Ω, from a table that all scales of a shape share. For searches over laws."""
    x = age / law.mean
    oldest = x.max(initial=0)
    if not _YOUNGEST_TABULATED < oldest < _OLDEST_TABULATED or law.nu < _LEAST_TABULATED_NU:
        return expected_failures(law, age)
    span = 4.0 ** math.ceil(math.log(oldest, 4))
    youngest, depth = span * _YOUNGEST_TABULATED, -math.log(_YOUNGEST_TABULATED)
    table = _by_log_age(unit_law(law), span)
    result = np.maximum(_cubic(table, depth, np.log(np.maximum(x / youngest, 1)), slope=False), 0)
    result[x < youngest] = 0
    if (younger := (x > 0) & (x < youngest)).any():
        result[younger] = expected_failures(law, age[younger])
    return result


@lru_cache(maxsize=64)
def _by_log_age(unit: Law, span: float) -> Array:
    """Return Ω on a grid that is even in log age. It bends over the scatter of a sum of lives, ν / √lives."""
    step, depth = min(unit.nu, 1) / math.sqrt(max(span, 1)) / _NODES_PER_BEND, -math.log(_YOUNGEST_TABULATED)
    return expected_failures(unit, span * np.exp(np.linspace(-depth, 0, math.ceil(depth / step))))


def failure_flow(law: Law, age: ArrayLike) -> Array:
    """Return the failure flow ω = Ω′ of one position. Its inverse is the MTBF at that age.

    Parameters
    ----------
    law : Law
        The life of each part.
    age : array_like
        The age of the position, which was new at 0.

    Returns
    -------
    ndarray
        Failures per unit of age, of the same shape as `age`.

    Examples
    --------
    For lives of two exponential stages with mean 1 each, ω(t) = (1 − exp(−2t))/2.

    >>> from core import Gamma, failure_flow
    >>> failure_flow(Gamma(scale=1, shape=2), [1, 3]).round(4).tolist()
    [0.4323, 0.4988]
    """
    return _renewal(law, floats(age), slope=True) / law.mean


def count_distribution(law: Law, age: float) -> Array:
    """Return the chance of 0, 1, 2… failures in one position by `age`.

    Parameters
    ----------
    law : Law
        The life of each part.
    age : float
        The age of the position, which was new at 0.

    Returns
    -------
    ndarray
        Element k is the chance of exactly k failures. It ends where the chances become negligible.

    Raises
    ------
    AccuracyError
        If `age` is too many mean lives to compute.

    Examples
    --------
    At a constant rate the count is Poisson, here with mean 2.

    >>> from core import Exponential, count_distribution
    >>> count_distribution(Exponential(mean=500), age=1000)[:4].round(4).tolist()
    [0.1353, 0.2707, 0.2707, 0.1804]
    """
    if count_work(law, age) > _MOST_COUNT_WORK:
        raise AccuracyError(
            f"The count of failures over {age / law.mean:,.0f} mean lives cannot be computed accurately. "
            "Use a shorter span."
        )
    if isinstance(law, DN):
        at_least = np.exp(law.log_cdf(age, np.arange(1, _most_lives(law, age))))
    else:
        at_least = _sums_of_lives(law, age)
    return np.maximum(-np.diff(np.minimum(at_least, 1), prepend=1, append=0), 0)


def count_work(law: Law, age: float) -> float:
    """Return about how many grid points `count_distribution` would work on; infinite if it would refuse."""
    lives = _most_lives(law, age)
    if isinstance(law, DN):
        return lives if age / law.mean < _MOST_STEPS else math.inf
    steps = _count_steps(law, age)
    if 0 < (failed := float(law.cdf(age))) < 1:  # m lives end by `age` with a chance of at most F(age) to the m
        lives = min(lives, math.log(_NEGLIGIBLE_CHANCE) / math.log(failed) + 1)
    # Each further life is one product of transforms, whose terms soon become negligible unless lives scatter widely.
    return steps * (1 + lives / 100 * (law.nu > 1)) + 10 * lives if steps <= _MOST_STEPS else math.inf


def _most_lives(law: Law, age: float) -> float:
    """Return the count that is nine standard deviations above the mean."""
    x = max(age, 0) / law.mean
    return x + 9 * law.nu * math.sqrt(x) + 3


def _count_steps(law: Law, age: float) -> int:
    return 2 ** math.ceil(math.log2(max(2048, 32 * age / (law.mean * min(law.nu, 1)))))


def _renewal(law: Law, age: Array, slope: bool) -> Array:
    """Return Ω, or its slope against the age in mean lives."""
    x = np.maximum(age.ravel(), 0) / law.mean
    result = np.ones_like(x) if slope else x + (law.nu**2 - 1) / 2  # once settled
    unsettled = x < (settled_from(law) if x.max(initial=0) > _LEAST_SETTLED or law.nu <= 1 else math.inf)
    if unsettled.any():
        x, unit = x[unsettled], unit_law(law)
        if isinstance(unit, DN) and 18 * unit.nu * math.sqrt(x.max()) < _MOST_TERMS:
            result[unsettled] = _series(unit, x, slope)
        else:
            result[unsettled] = _from_grids(unit, x, slope)
    return result.reshape(age.shape)


def settled_from(law: Law) -> float:
    """Return the mean lives after which Ω is straight. Oscillations fade as exp(−2π²ν²x), and long tails slowly."""
    if isinstance(law, Exponential):
        return 0.0
    if law.nu < 1:
        return _LEAST_SETTLED + 1.5 / law.nu**2
    lives = _LEAST_SETTLED * law.nu**2 * 2.0 ** np.arange(40)
    short = 1 - law.partial_mean(lives * law.mean) / law.mean < _SETTLED_TAIL
    return float(f"{lives[short].min(initial=math.inf):.6g}")


def unit_law(law: Law) -> Law:
    """Return the law of the same shape with mean 1, rounded so that all scales of a shape share cached grids."""
    return type(law)(*(float(f"{value:.13g}") for value in law.scaled(1 / law.mean).parameters.values()))


def _series(unit: DN, x: Array, slope: bool) -> Array:
    """Return Ω = Σ F_m, or its slope. Terms more than nine standard deviations from x are taken as 1 or 0."""
    if x.size > _SERIES_BLOCK:  # young ages need few terms, so they are summed apart from old ones
        result = np.empty_like(x)
        for block in np.array_split(np.argsort(x), math.ceil(x.size / _SERIES_BLOCK)):
            result[block] = _series(unit, x[block], slope)
        return result
    reach = 9 * unit.nu * np.sqrt(x)
    certain = np.maximum(np.floor(x - reach) - 1, 0)
    lives = certain[:, None] + np.arange(1, (x + reach - certain).max() + 3)
    if slope:
        return np.exp(unit.log_pdf(x[:, None], lives)).sum(axis=1)
    return certain + np.exp(unit.log_cdf(x[:, None], lives)).sum(axis=1)


def _from_grids(unit: Law, x: Array, slope: bool) -> Array:
    """Return Ω or its slope: the first failure exactly, and later ones from a grid whose span suits each age."""
    first = unit.cdf(x)
    later = np.zeros_like(x)
    matters = first > 1e-6  # below it, later failures are at most a millionth of the first
    level = np.ceil(np.log(np.maximum(x, 1e-200)) / math.log(_SPAN_RATIO))
    last = settled_from(unit) if x.max() > _SPAN_RATIO else math.inf
    for power in np.unique(level[matters]):
        here, span = matters & (level == power), min(float(_SPAN_RATIO**power), last)
        later[here] = _cubic(_later_failures(unit, span), span, x[here], slope)
    return (unit.pdf(x) if slope else first) + np.maximum(later, 0)


@lru_cache(maxsize=1024)
def _later_failures(unit: Law, span: float) -> Array:
    """Return Ω − F on an even grid to `span`, refined until halving the step does not change it."""
    steps = max(256, 2 ** math.ceil(math.log2(4 * span / unit.nu)) if unit.nu < 1 else 0)
    while steps <= _MOST_STEPS:
        ages = np.linspace(0, span, 2 * steps + 1)
        failed = unit.cdf(ages)
        lived = unit.partial_mean(ages) + ages * (1 - failed)
        coarse = _solve(failed[::2], lived[::2], span / steps)
        fine = _solve(failed, lived, span / steps / 2)[::2]
        error = (fine - coarse) / 3
        if np.all((np.abs(error) <= _TOLERANCE * fine + 1e-9)[steps // _SPAN_RATIO :]):
            return fine + error - failed[::2]
        steps *= 2
    raise AccuracyError(
        f"The failures over {span:,.0f} mean lives of a {unit.title} law with ν = {unit.nu:.3g} cannot be "
        "computed accurately. Use a shorter span or a less extreme scatter."
    )


def _solve(failed: Array, lived: Array, step: float) -> Array:
    """Solve F(t) = ∫ R(t − u) dΩ(u) for Ω, with Ω straight between grid points and R integrated exactly."""
    damping, size = _damping(failed.size - 1)
    ratio = np.fft.rfft(failed[1:] * damping, size) / np.fft.rfft(np.diff(lived) / step * damping, size)
    return np.concatenate([[0], np.cumsum(np.fft.irfft(ratio)[: damping.size] / damping)])


def _damping(terms: int) -> tuple[Array, int]:
    """Return weights and a transform size that keep a power series from wrapping round in an FFT."""
    return np.exp(-8.0 * np.arange(terms) / terms), 4 * terms


def _cubic(values: Array, span: float, x: Array, slope: bool) -> Array:
    """Interpolate the values, or their slope, by the cubic through the four grid points round each x."""
    step = span / (values.size - 1)
    i = np.minimum(np.maximum((x / step).astype(int) - 1, 0), values.size - 4)
    s = x / step - i
    first = values[1:] - values[:-1]
    second = first[1:] - first[:-1]
    d1, d2, d3 = first[i], second[i], (second[1:] - second[:-1])[i]
    if slope:
        return (d1 + d2 * (s - 0.5) + d3 * (s * (s - 2) + 2 / 3) / 2) / step
    return values[i] + s * (d1 + (s - 1) / 2 * (d2 + (s - 2) / 3 * d3))


def _sums_of_lives(law: Law, age: float) -> Array:
    """Return the chance that 1, 2, 3… lives in a row end by `age`, from powers of the law's transform."""
    if age <= 0:
        return np.zeros(1)
    steps = _count_steps(law, age)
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
    while at_least[-1] > _NEGLIGIBLE_CHANCE:
        terms = terms * one_life
        at_least.append(float(terms.real.sum()))
        if len(at_least) % 8 == 0:
            alive = np.abs(terms) > 1e-17
            terms, one_life = terms[alive], one_life[alive]
    return np.maximum(at_least, 0)
