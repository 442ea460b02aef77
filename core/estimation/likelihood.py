"""The likelihood of a life law given a history, also where the lengths of single lives are unknown."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from core.distributions import unknown_age
from core.distributions.laws import DN, Law
from core.distributions.renewal import expected_failures, failure_flow, interpolated_failures
from core.estimation.quantile import SCENARIOS, QuantileEstimate, quantile_estimate
from core.numerics.arrays import Array, condense
from core.numerics.search import rising_root
from core.observations.history import History, Known
from core.observations.lives import Lives

Term = Callable[[Law], float]  # one addend of a log likelihood


@dataclass(frozen=True, eq=False)
class Likelihood:
    """A likelihood in several terms. `on_grid` tells that a term needs the renewal function."""

    terms: tuple[Term, ...]
    failures: int
    exposure: float
    on_grid: bool
    shows_shape: bool

    def log_likelihood(self, law: Law) -> float:
        """Return the sum of the terms for `law`."""
        return sum(term(law) for term in self.terms)


def evidence_of(history: History) -> Lives | Likelihood:
    """Return the lives if all are known, or else a likelihood that adds parts of unknown age and pooled counts."""
    if history.all_lives_known:
        return history.lives
    spans = history.spans
    terms = (history.lives.log_likelihood, *_late_terms(history), *_pooled_terms(history))
    at_fitting = spans.count[spans.failed & (spans.known == Known.LIFE)].sum() - history.lives.failures
    on_grid = bool(np.any((spans.known != Known.LIFE) & ~spans.settled))
    shows_shape = bool(np.any((spans.known != Known.POOLED) | ~spans.settled))
    return Likelihood(terms, history.failures - round(at_fitting), history.exposure, on_grid, shows_shape)


def predicted_by(history: History, law: Law, days: Array) -> Array:
    """Return the failures that `law` predicts by each of the ordered `days`, at the positions' real usage."""
    return history.accumulate(days, _prediction(history, law))


def predicted_in_spans(history: History, law: Law) -> Array:
    """Return the failures that `law` predicts in each of the history's spans."""
    spans, total = history.spans, _prediction(history, law)
    every = np.arange(spans.count.size)
    return spans.count * (total(every, spans.exit) - total(every, spans.entry))


def _prediction(history: History, law: Law) -> Callable[[Array, Array], Array]:
    """Return a function of (span, age) that gives the failures predicted by that age.

    It is Ω where only failures renew a position, and otherwise the cumulative hazard of each life.
    """
    spans = history.spans
    if history.unbroken:
        age_at_origin = spans.origin - history.meter_when_new[spans.asset]  # NaN where the flow has settled
        renewal = _tabulated(law, np.nanmax(age_at_origin + spans.exit, initial=0))
        aged = np.isfinite(age_at_origin)
        return lambda span, age: np.where(aged[span], renewal(age_at_origin[span] + age), age / law.mean)
    renewal = _tabulated(law, spans.exit[(spans.known != Known.LIFE) & ~spans.settled].max(initial=0))

    def total(span: Array, age: Array) -> Array:
        unknown = np.where(spans.settled[span], age / law.mean, renewal(age))
        return np.where(spans.known[span] == Known.LIFE, -law.log_sf(age), unknown)

    return total


def _total_prediction(history: History) -> Callable[[Law], float]:
    """Return a function that sums `predicted_in_spans` for any law, at a cost that the number of spans hardly moves."""
    spans = history.spans
    if history.unbroken:
        offset = spans.origin - history.meter_when_new[spans.asset]
        renewing, lives = np.isfinite(offset), np.zeros(offset.size, dtype=bool)
    else:
        offset, lives = np.zeros(spans.count.size), spans.known == Known.LIFE
        renewing = ~lives & ~spans.settled
    settled_exposure = (spans.count * (spans.exit - spans.entry))[~renewing & ~lives].sum()

    def ends(rows: Array) -> tuple[Array, Array]:
        """Return the distinct ages at exit and at entry, with the positions that leave less those that enter."""
        both = np.append(spans.exit[rows], spans.entry[rows]) + np.tile(offset[rows], 2)
        ages, which = np.unique(both, return_inverse=True)
        return ages, np.bincount(which, np.append(spans.count[rows], -spans.count[rows]), ages.size)

    (life_ages, life_weights), (ages, weights) = ends(lives), ends(renewing)

    def total(law: Law) -> float:
        renewals = weights @ interpolated_failures(law, ages)
        return float(renewals - life_weights @ law.log_sf(life_ages) + settled_exposure / law.mean)

    return total


def estimate_mean_life(
    history: History, evidence: Lives | Likelihood, nu: float, confidence: float
) -> QuantileEstimate:
    """Apply the quantile method. Where lives are unknown, find the DN mean that predicts the count seen."""
    if not history.exposure:
        return QuantileEstimate(None, nu, None, None, np.empty(0))
    guess = history.exposure / (history.failures + 1)
    if not evidence.failures:
        none_seen = math.log1p(-confidence)
        low = rising_root(lambda mean: evidence.log_likelihood(DN(mean, nu)) - none_seen, guess)
        return QuantileEstimate(None, nu, low, None, np.empty(0))
    if isinstance(evidence, Lives):
        return quantile_estimate(evidence, nu, confidence)

    total = _total_prediction(history)
    predicted = cache(lambda mean: total(DN(mean, nu)))  # the five searches share their brackets

    def matching(count: float) -> float:
        return rising_root(lambda mean: count - predicted(mean), guess)

    # Jeffreys' interval for a Poisson count, carried through to the mean life.
    shares = np.concatenate([[(1 + confidence) / 2, (1 - confidence) / 2], SCENARIOS])
    counts = special.gammaincinv(history.failures + 0.5, shares)
    knots = np.sort([counts.min(), history.failures, counts.max(), *counts[:2]])
    means = [matching(count) for count in knots]
    low, high, *scenarios = np.exp(np.interp(np.log(counts), np.log(knots), np.log(means)))
    mttf = means[int(np.searchsorted(knots, history.failures))]
    return QuantileEstimate(mttf, nu, min(float(low), mttf), max(float(high), mttf), np.sort(scenarios))


def _tabulated(law: Law, oldest: float) -> Callable[[Array], Array]:
    """Return the renewal function up to the age `oldest`, interpolated from a table."""
    if oldest <= 0:
        return np.zeros_like
    ages = oldest * np.linspace(0, 1, 513) ** 1.5
    renewals = expected_failures(law, ages)
    return lambda age: np.interp(age, ages, renewals)


def _late_terms(history: History) -> list[Term]:
    """Return the terms for parts that were already in place when the records began."""
    spans = history.spans[history.spans.known == Known.LATE]

    def term(rows: Array, settled: bool, log_chance: Callable[[Law, Array, Array], Array]) -> Term:
        (entry, watched), count = condense(
            [spans.entry[rows], (spans.exit - spans.entry)[rows]], spans.count[rows], 400 if settled else 100
        )
        return lambda law: float(count @ log_chance(law, entry + (np.inf if settled else 0), watched))

    return [
        term(rows, settled, unknown_age.log_density if failed else unknown_age.log_survival)
        for settled in (True, False)
        for failed in (True, False)
        if (rows := (spans.settled == settled) & (spans.failed == failed)).any()
    ]


def _pooled_terms(history: History) -> list[Term]:
    """Return the term for pooled failures, as a Poisson process whose intensity is the positions' flow."""
    spans, events = history.spans, history.events
    pooled = spans.known == Known.POOLED
    if not pooled.any():
        return []
    aged, settled = pooled & ~spans.settled, pooled & spans.settled
    timed = aged[events.span] & (events.age > 0)
    (ages,), failures = condense([events.age[timed]], events.count[timed], 200)
    (entry,), entered = condense([spans.entry[aged]], spans.count[aged], 100)
    (exit_,), left = condense([spans.exit[aged]], spans.count[aged], 100)
    ageless = events.count[pooled[events.span] & ~timed].sum()
    exposure = spans.count[settled] @ spans.exit[settled]

    def term(law: Law) -> float:
        seen = failures @ np.log(np.maximum(failure_flow(law, ages), 1e-300)) - ageless * math.log(law.mean)
        expected = left @ expected_failures(law, exit_) - entered @ expected_failures(law, entry)
        return float(seen - expected - exposure / law.mean)

    return [term]
