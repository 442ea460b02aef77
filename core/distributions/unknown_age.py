"""The remaining life of a part that was already in place, at an unknown age, when the records began."""

import numpy as np

from core.distributions.laws import Law
from core.distributions.renewal import interpolated_failures
from core.numerics.arrays import Array

_CELLS = 20  # into which the possible ages of a part are divided, finer where it is young
_CELL_EDGES = np.linspace(0, 1, _CELLS + 1) ** 1.5
_NEGLIGIBLE_SURVIVAL = 1e-6  # ages that so few parts reach are left out


def possible_ages(law: Law, entry: Array, watched: Array) -> tuple[Array, Array]:
    """Return the ages that the part may have now, and the chance that it has each age and has survived.

    The position was `entry` old when the records began (infinite: long settled), and has since run
    `watched` without failing. The part is the original one, or was fitted at an earlier failure.
    """
    edges, flow = _fittings(law, entry, watched)
    original = np.where(np.isfinite(entry), entry, 0) + watched
    ages = np.column_stack([original, (edges[:, 1:] + edges[:, :-1]) / 2])
    chances = np.column_stack([law.sf(original) * np.isfinite(entry), flow * np.diff(law.limited_mean(edges))])
    return ages, np.maximum(chances, 1e-300)


def log_survival(law: Law, entry: Array, watched: Array) -> Array:
    """Return the log of the chance that the part survives the `watched` time."""
    if np.isinf(entry).all():
        return np.log(np.maximum(1 - law.limited_mean(watched) / law.mean, 1e-15))
    return np.log(possible_ages(law, entry, watched)[1].sum(axis=1))


def log_density(law: Law, entry: Array, watched: Array) -> Array:
    """Return the log of the density of its failing at the end of the `watched` time."""
    if np.isinf(entry).all():
        return law.log_sf(watched) - np.log(law.mean)
    edges, flow = _fittings(law, entry, watched)
    original = law.pdf(np.where(np.isfinite(entry), entry, 0) + watched) * np.isfinite(entry)
    return np.log(np.maximum(original - np.sum(flow * np.diff(law.sf(edges)), axis=1), 1e-300))


def _fittings(law: Law, entry: Array, watched: Array) -> tuple[Array, Array]:
    """Return the edges of cells of the part's present age, and the rate at which parts in each were fitted."""
    outlived = np.isinf(entry).any() or law.sf(entry.max(initial=0)) < _NEGLIGIBLE_SURVIVAL  # quicker than a quantile
    oldest = np.minimum(entry, law.quantile(1 - _NEGLIGIBLE_SURVIVAL)) if outlived else entry
    age_at_entry = np.maximum(oldest, 1e-9 * law.mean)[:, None] * _CELL_EDGES
    flow = np.full((entry.size, _CELLS), 1 / law.mean)
    aged = np.isfinite(entry)
    fitted_by = interpolated_failures(law, entry[aged, None] - age_at_entry[aged])
    flow[aged] = np.maximum(-np.diff(fitted_by), 0) / np.diff(age_at_entry[aged])
    return age_at_entry + watched[:, None], flow
