"""The shapes of law that a record may follow, each with its likelihood and the doubt about its mean life."""

import math
from dataclasses import dataclass, fields

import numpy as np

from core.distributions.laws import Exponential, Law
from core.estimation.estimate import Estimate
from core.estimation.fits import Fit
from core.estimation.mean_life.shapes import NU_STEP, NUS, Shapes, shapes_at
from core.estimation.mean_life.surface import Surface, likelihood_surface
from core.numerics.arrays import Array

SCORES = np.linspace(-3.6, 3.6, 49)  # the normal scores at which a candidate's mean life is given

_FEWEST_FOR_FIT = 25  # failures, from which a likelihood is near enough to normal round its maximum
_FINEST_ON_GRID = 0.7 * NU_STEP  # the least standard error of a log shape that the grid of scatters resolves
_SHAPE_SCORES = np.linspace(-3.5, 3.5, 29)  # of the shapes taken round a fit
_SEARCHED = (-5, 11)  # the log mean lives searched, round the oldest age and the exposure per failure
_POINTS, _MOST_ROUNDS = 14, 9  # of the search; each round narrows it up to six times
_DROP = SCORES[-1] ** 2 / 2  # of the log likelihood, from its peak to the outermost score


@dataclass(frozen=True, eq=False)
class Candidates:
    """Laws of mean 1, with what the record says of each.

    `cells` is each law's nearest row in `shapes_at()`, on which priors are stated. `log_likelihoods` is that at the
    best mean life, times the share of its cell that the law stands for. `log_means` has a column for each of `SCORES`.
    """

    laws: Array
    cells: Array
    log_likelihoods: Array
    log_means: Array

    @property
    def families(self) -> Array:
        """The name of each law's family."""
        return shapes_at().families[self.cells]

    def by_cell(self) -> Array:
        """Return the likelihood of each row of `shapes_at()`, relative to the best candidate."""
        likelihoods = np.exp(self.log_likelihoods - self.log_likelihoods.max())
        return np.bincount(self.cells, likelihoods, len(shapes_at().laws))


def candidates_of(estimate: Estimate, nu: float | None = None, family: str | None = None) -> Candidates:
    """Return the candidates for a record with failures. A given `nu` or `family` rules out the others.

    The best mean life stands in for an integral over it. That makes the likelihood of a shape the one given the number
    of failures, which stays unbiased when many components with one or two failures are pooled.
    """
    shapes = shapes_at(nu)
    wanted = shapes.families == family if family else (shapes.families != Exponential.name) | (not nu)
    parts = []
    if not nu and estimate.evidence.failures >= _FEWEST_FOR_FIT:
        for name, fit in estimate.verdict.fits.items():
            if fit and _is_off_grid(fit) and wanted[shapes.families == name].any():
                parts.append(_round_fit(fit))
                wanted = wanted & (shapes.families != name)
    if wanted.any():
        parts.append(_on_grid(estimate, shapes, np.flatnonzero(wanted), exact=bool(parts)))
    return Candidates(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Candidates)))


def _is_off_grid(fit: Fit) -> bool:
    """Tell whether a fitted shape is too well known for the grid of scatters, or lies at or beyond its ends."""
    shaped = len(fit.covariance) > 1
    return shaped and (fit.covariance[1, 1] < _FINEST_ON_GRID**2 or not NUS[1] < fit.law.nu < NUS[-2])


def _round_fit(fit: Fit) -> Candidates:
    """Return shapes round a fit, taking the likelihood as normal in the logs of its parameters."""
    (scale, shape), family = fit.law.parameters.values(), type(fit.law)
    (of_scale, shared), (_, of_shape) = fit.covariance
    moves = np.clip(_SHAPE_SCORES * math.sqrt(of_shape), *np.log(np.divide(family.shape_range or (), shape)))
    laws = [family(*[scale, each]) for each in (shape * np.exp(moves)).tolist()]
    means, nus = np.array([(law.mean, law.nu) for law in laws]).T
    centres = np.log(means) + moves * shared / of_shape
    widths = np.maximum(np.abs(np.gradient(np.log(nus))) / NU_STEP, 1e-300)
    return Candidates(
        np.array([law.scaled(1 / law.mean) for law in laws]),
        shapes_at().nearest(family.name, nus),
        fit.log_likelihood - moves**2 / of_shape / 2 + np.log(widths),
        centres[:, None] + SCORES * math.sqrt(max(of_scale - shared**2 / of_shape, 0)),
    )


def _on_grid(estimate: Estimate, shapes: Shapes, rows: Array, exact: bool) -> Candidates:
    """Return the shapes in `rows`. With `exact`, each family's peak is recomputed so that it compares with a fit's."""
    evidence = estimate.evidence
    anchors = np.log([estimate.history.spans.exit.max(), evidence.exposure / evidence.failures])
    surface = likelihood_surface(estimate.history, shapes)
    with np.errstate(over="ignore", invalid="ignore"):
        peaks, log_means = _scored(*_search(surface, rows, anchors.min() + _SEARCHED[0], anchors.max() + _SEARCHED[1]))
    laws, cells = np.array(shapes.laws)[rows], np.empty_like(rows)
    for family in np.unique(shapes.families[rows]):
        own = np.flatnonzero(shapes.families[rows] == family)
        cells[own] = shapes_at().nearest(family, shapes.nus[rows[own]])
        if exact:
            best = own[peaks[own].argmax()]
            law: Law = laws[best].scaled(math.exp(log_means[best, SCORES.size // 2]))
            peaks[own] += evidence.log_likelihood(law) - peaks[best]
    return Candidates(laws, cells, peaks, log_means)


def _search(surface: Surface, rows: Array, low: float, high: float) -> tuple[Array, Array]:
    """Return for each shape evenly spaced log mean lives that just span its peak, and their log likelihoods."""
    points = np.tile(np.linspace(low, high, _POINTS), (rows.size, 1))
    values, open_ = np.empty_like(points), np.arange(rows.size)
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        found = surface(rows[open_, None, None], points[open_, :, None])
        values[open_] = found = np.nan_to_num(found, nan=-1e100, posinf=-1e100, neginf=-1e100)
        near = found >= found.max(axis=1, keepdims=True) - _DROP
        first = np.maximum(near.argmax(axis=1) - 1, 0)
        last = np.minimum(_POINTS - near[:, ::-1].argmax(axis=1), _POINTS - 1)
        coarse = last - first < 0.7 * _POINTS
        if not (coarse.any() and rounds_left):
            break
        open_ = open_[coarse]
        points[open_] = np.linspace(points[open_, first[coarse]], points[open_, last[coarse]], _POINTS, axis=1)
    return points, values


def _scored(points: Array, values: Array) -> tuple[Array, Array]:
    """Return each row's peak, and the points at which the signed root of its likelihood ratio equals `SCORES`."""
    rows = np.arange(len(points))
    top = np.clip(values.argmax(axis=1), 1, _POINTS - 2)
    before, middle, after = (values[rows, top + step] for step in (-1, 0, 1))
    shift = np.clip((after - before) / (2 * np.maximum(2 * middle - before - after, 1e-12)), -1, 1)  # of a parabola
    peaks = np.clip(middle + shift * (after - before) / 4, values.max(axis=1), values.max(axis=1) + 0.5)
    side = np.sign(np.arange(_POINTS) - (top + shift)[:, None])
    roots = np.maximum.accumulate(side * np.sqrt(2 * np.minimum(peaks[:, None] - values, 800)), axis=1)
    # One interpolation serves all rows, once each is moved clear of the others.
    apart = 100 * rows[:, None]
    wanted = np.clip(SCORES, roots[:, :1], roots[:, -1:]) + apart
    return peaks, np.interp(wanted, (roots + apart).ravel(), points.ravel())
