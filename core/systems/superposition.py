"""Renewal curves summed over many parts, with work that follows the number of shapes and not the number of parts."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from core.distributions.laws import DN, Exponential, Law
from core.distributions.renewal import unit_law
from core.numerics.arrays import Array, floats

Curve = Callable[[Law, Array], Array]

_MOST_SHAPES = 32  # each needs its own renewal grids; more are interpolated between standard shapes
_MOST_SHARP_SHAPES = 3  # these need the finest grids
_SHARP_NU = 0.1
_STANDARD_RATIO = 1.12  # between the scatters of neighbouring standard shapes
_WIDE_STEP, _WIDE_STRIDE = 8, 4  # from ν = 2.5 up, grids are slow and curves change little, so every fourth is used
_MANY_LIVES = 16  # the sum of more sharp lives is nearly normal under any law, so the DN series can stand in
_BLOCK = 20_000  # values computed at once, to bound memory


@dataclass(frozen=True, eq=False)
class _Shape:
    """A law of mean 1, and the `parts` (by index) that take a `share` of their curve from it at their `means`."""

    unit: Law
    parts: Array
    means: Array
    shares: Array


@dataclass(frozen=True, eq=False)
class Superposition:
    """Independent renewal processes, grouped by shape. It is `exact` unless shapes had to be interpolated."""

    shapes: tuple[_Shape, ...]
    exact: bool

    @classmethod
    def of(cls, laws: Sequence[Law]) -> "Superposition":
        units = [unit_law(law) for law in laws]
        exact = len(set(units)) <= _MOST_SHAPES and sum(map(_is_sharp, set(units))) <= _MOST_SHARP_SHAPES
        members = defaultdict(list)
        for part, (law, unit) in enumerate(zip(laws, units, strict=True)):
            for shape, share in [(unit, 1.0)] if exact else _standard_shapes(unit):
                members[shape].append((part, law.mean, share))
        return cls(
            tuple(_Shape(unit, *map(np.array, zip(*rows, strict=True))) for unit, rows in members.items()), exact
        )

    def total(self, curve: Curve, ages: ArrayLike, weights: Array) -> Array:
        """Return Σ weight × curve(law of mean 1, age in mean lives) over the parts, at each age."""
        ages = floats(ages)
        blocks = self._blocks(curve, ages.ravel(), weights != 0)
        return sum((weights[parts] @ values for parts, values in blocks), np.zeros(ages.size)).reshape(ages.shape)

    def each(self, curve: Curve, age: float, wanted: Array) -> Array:
        """Return each part's curve at one age; 0 for a part that is not `wanted`."""
        result = np.zeros(wanted.size)
        for parts, values in self._blocks(curve, floats([age]), wanted):
            result[parts] += values[:, 0]
        return result

    def _blocks(self, curve: Curve, ages: Array, wanted: Array) -> Iterator[tuple[Array, Array]]:
        """Yield some parts' indices and their shares of the curve, as parts × ages."""
        step = max(_BLOCK // max(ages.size, 1), 1)
        for shape in self.shapes:
            chosen = np.flatnonzero(wanted[shape.parts])
            for rows in (chosen[first : first + step] for first in range(0, chosen.size, step)):
                values = self._values(curve, shape.unit, ages / shape.means[rows, None])
                yield shape.parts[rows], shape.shares[rows, None] * values

    def _values(self, curve: Curve, unit: Law, lives: Array) -> Array:
        if self.exact or not _is_sharp(unit):
            return curve(unit, lives)
        values, many = np.empty_like(lives), lives > _MANY_LIVES
        values[many], values[~many] = curve(DN(1.0, unit.nu), lives[many]), curve(unit, lives[~many])
        return values


def _is_sharp(unit: Law) -> bool:
    return unit.nu < _SHARP_NU and not isinstance(unit, DN)


def _standard_shapes(unit: Law) -> list[tuple[Law, float]]:
    """Return the standard shapes on either side of a law, weighted by variance or, if wide, by log ν."""
    step = math.floor(math.log(unit.nu, _STANDARD_RATIO))
    stride = _WIDE_STRIDE if step >= _WIDE_STEP else 1
    below, above = (_standard_shape(type(unit), step - step % stride + side) for side in (0, stride))
    if not (below and above):
        return [(unit, 1.0)]
    low, own, high = (law.nu**2 if stride == 1 else math.log(law.nu) for law in (below, unit, above))
    share = (own - low) / (high - low)
    return [(below, 1 - share), (above, share)]


@lru_cache(maxsize=1024)
def _standard_shape(family: type[Law], step: int) -> Law | None:
    """Return the family's law of mean 1 at this step of scatter; None if it has none."""
    try:
        return None if family is Exponential else unit_law(family.with_moments(1.0, _STANDARD_RATIO**step))
    except ValueError:
        return None
