"""The log likelihood of a history for many shapes and mean lives at once.

Its terms are those of `core.estimation.likelihood`, read from tables and on condensed rows.
"""

from collections.abc import Callable, Iterator

import numpy as np

from core.estimation.mean_life.shapes import Curve, Shapes, log_flow, log_hazard, log_renewals, log_settled_sf, log_sf
from core.numerics.arrays import Array, condense
from core.observations.history import History, Known
from core.observations.lives import Lives

# Takes rows of the shapes and the logs of mean lives, which broadcast and end in an axis of length 1.
Surface = Callable[[Array, Array], Array]

_MOST_AGES, _MOST_PAIRS = 32, 25  # rows of a term; more change a mean life by under a percent
_EDGES = np.linspace(0, 1, 7) ** 1.5  # of the cells of an unknown age, as shares of the greatest
_OLDEST_SPREADS = 6  # a part is taken to be no older than its mean life plus this many standard deviations
_LEAST = 1e-300


def likelihood_surface(history: History, shapes: Shapes) -> Surface:
    """Return the log likelihood of the history as a function of shape and log mean life."""
    terms = [*_known(history.lives, shapes), *_late(history, shapes), *_pooled(history, shapes)]
    return lambda rows, log_means: np.sum([term(rows, log_means) for term in terms], axis=0)


def _sum(shapes: Shapes, curve: Curve, ages: Array, weights: Array, densities: float = 0) -> Surface:
    """Return the weighted sum of a curve over ages. `densities` of its terms are rates, which scale with the mean."""
    log_ages = np.log(ages)
    return lambda rows, means: shapes.at(curve, rows, log_ages - means) @ weights - densities * means[..., 0]


def _rates(shapes: Shapes, curve: Curve, ages: Array, counts: Array) -> Surface:
    """Return the sum of a log rate over the ages of failures."""
    (youth,), counts = condense([-np.log(ages)], counts, _MOST_AGES)
    return _sum(shapes, curve, np.exp(-youth), counts, counts.sum())


def _stretches(entry: Array, exit_: Array, counts: Array) -> tuple[Array, Array]:
    """Return ages and signed weights that sum a curve's growth from entry to exit. The curve is 0 at age 0."""
    late = entry > 0
    (ages,), from_new = condense([exit_[~late]], counts[~late], _MOST_AGES)
    (entry, watched), entered = condense([entry[late], (exit_ - entry)[late]], counts[late], _MOST_PAIRS)
    ages, weights = np.concatenate([ages, entry + watched, entry]), np.concatenate([from_new, entered, -entered])
    return ages[ages > 0], weights[ages > 0]


def _known(lives: Lives, shapes: Shapes) -> Iterator[Surface]:
    yield _rates(shapes, log_hazard, lives.age[lives.failed], lives.count[lives.failed])
    yield _sum(shapes, log_sf, *_stretches(lives.entry, lives.age, lives.count))


def _late(history: History, shapes: Shapes) -> Iterator[Surface]:
    """Yield the terms for parts that were already in place when the records began."""
    late = history.spans[history.spans.known == Known.LATE]
    for failed in (True, False) if late.count.size else ():
        spans = late[late.failed == failed]
        settled, watched = spans.settled, np.maximum(spans.exit - spans.entry, 1e-9 * late.exit.max() + _LEAST)
        (ages,), counts = condense([watched[settled]], spans.count[settled], _MOST_AGES)
        yield _sum(shapes, log_sf if failed else log_settled_sf, ages, counts, failed * counts.sum())
        if not settled.all():
            pairs, counts = condense([spans.entry[~settled], watched[~settled]], spans.count[~settled], _MOST_PAIRS)
            yield _unknown_age(shapes, pairs[0], pairs[1], counts, failed)


def _unknown_age(shapes: Shapes, entry: Array, watched: Array, counts: Array, failed: bool) -> Surface:
    """Return the term for parts that are either the original one, or were fitted at a failure before the records."""

    def term(rows: Array, log_means: Array) -> Array:
        def at(curve: Curve, ages: Array) -> Array:
            return shapes.at(curve, rows[..., None], np.log(np.maximum(ages, _LEAST)))

        since_new, seen = ((ages * np.exp(-log_means))[..., None] for ages in (entry, watched))
        edges = np.minimum(since_new, 1 + _OLDEST_SPREADS * shapes.nus[rows][..., None]) * _EDGES
        fitted = -np.diff(np.exp(at(log_renewals, since_new - edges))) / np.maximum(np.diff(edges), _LEAST)
        lasted = -np.diff(np.exp(np.minimum(at(log_sf if failed else log_settled_sf, edges + seen), 0)))
        original = at(log_sf, since_new + seen) + (at(log_hazard, since_new + seen) if failed else 0)
        refitted = np.log(np.maximum(np.sum(fitted * lasted, axis=-1), _LEAST))
        return np.logaddexp(original[..., 0], refitted) @ counts - failed * counts.sum() * log_means[..., 0]

    return term


def _pooled(history: History, shapes: Shapes) -> Iterator[Surface]:
    """Yield the terms for pooled failures, as a Poisson process whose intensity is the positions' flow."""
    spans, events = history.spans, history.events
    pooled = spans.known == Known.POOLED
    if not pooled.any():
        return
    aged, settled = pooled & ~spans.settled, pooled & spans.settled
    timed = aged[events.span] & (events.age > 0)
    ageless, exposure = events.count[pooled[events.span] & ~timed].sum(), spans.count[settled] @ spans.exit[settled]
    yield lambda _, log_means: -(ageless * log_means + exposure * np.exp(-log_means))[..., 0]
    if aged.any():
        ages, weights = _stretches(spans.entry[aged], spans.exit[aged], spans.count[aged])
        yield _rates(shapes, log_flow, events.age[timed], events.count[timed])
        yield lambda rows, log_means: -np.exp(shapes.at(log_renewals, rows, np.log(ages) - log_means)) @ weights
