"""The prior chance of each family and scatter: the papers' for a component alone, or one learnt from a fleet."""

from functools import cache

import numpy as np

from core.distributions.laws import DN, Exponential, Lognormal, Weibull
from core.estimation.mean_life.shapes import NU_STEP, shapes_at
from core.numerics.arrays import Array

# Each family's chance, its typical ν, and the spread of log ν. DN covers the papers' table of scatters, and Weibull
# the shapes from 1.5 to 5 of parts that wear. A lognormal law is so like DN that it needs little chance of its own.
_PAPERS = {
    DN.name: (0.27, 0.8, 0.35),
    Weibull.name: (0.55, 0.38, 0.35),
    Lognormal.name: (0.03, 0.7, 0.5),
    Exponential.name: (0.15, 1.0, 1.0),
}
_ANY_OTHER = (0.1, 0.6, 0.6)  # for a family that is added to the product
_TAILS = 4  # degrees of freedom of log ν, few so that a record can show any scatter
_PAPERS_WORTH = 4  # components whose law is known, which the papers' prior counts as
_ROUNDS = 60  # of expectation and maximisation; a hundred single failures need about this many
_BLUR = NU_STEP  # in log ν: one component's scatter also speaks for those next to it


@cache
def papers_prior() -> Array:
    """Return the chance of each row of `shapes_at()` before any record is seen."""
    shapes = shapes_at()
    prior = np.empty(len(shapes.laws))
    for family in np.unique(shapes.families):
        own, (chance, typical, spread) = shapes.families == family, _PAPERS.get(family, _ANY_OTHER)
        density = (1 + (np.log(shapes.nus[own] / typical) / spread) ** 2 / _TAILS) ** (-(_TAILS + 1) / 2)
        prior[own] = chance * density / density.sum()
    return prior / prior.sum()


class FleetPrior:
    """Priors learnt from the likelihoods of a fleet's components, each a `Candidates.by_cell()`, by name.

    The fleet's mix of laws is the papers' prior together with what each component's record then says of its own law.
    """

    def __init__(self, likelihoods: dict[str, Array]) -> None:
        shapes, papers = shapes_at(), papers_prior()
        blur = np.exp(-((np.log(shapes.nus[:, None] / shapes.nus) / _BLUR) ** 2) / 2)
        blur *= shapes.families[:, None] == shapes.families
        blur /= blur.sum(axis=1, keepdims=True)
        table = np.reshape(list(likelihoods.values()), (-1, papers.size))
        lessons = np.zeros_like(table)
        for _ in range(_ROUNDS):
            beliefs = table * (_PAPERS_WORTH * papers + np.maximum(lessons.sum(axis=0) - lessons, 0))
            lessons = beliefs / beliefs.sum(axis=1, keepdims=True) @ blur
        self._lessons = dict(zip(likelihoods, lessons, strict=True))
        self._total = lessons.sum(axis=0)

    def of(self, name: str) -> Array:
        """Return the prior for a component, from all the others."""
        prior = _PAPERS_WORTH * papers_prior() + np.maximum(self._total - self._lessons.get(name, 0), 0)
        return prior / prior.sum()
