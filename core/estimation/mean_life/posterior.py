"""The doubt about a new part's life: the plain laws and their rivals, weighted by the record."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.estimation.mean_life.candidates import SCORES, Candidates
from core.estimation.mean_life.draws import Explanation, LawDraws, PlainLaws
from core.numerics.arrays import Array

_DRAWS, _LATTICE_STEP = 233, 144  # neighbouring Fibonacci numbers, whose lattice covers shapes and scales evenly
_LEAST_SHARE = 1e-3  # a rival with less is left out
_SCORE_CHANCES = special.softmax(-(SCORES**2) / 2)


@dataclass(frozen=True, eq=False)
class Posterior:
    """The `candidates` under a `prior` over the rows of `shapes_at()`, together with their `rivals`."""

    candidates: Candidates
    prior: Array
    rivals: Sequence[Explanation] = ()

    @cached_property
    def shares(self) -> dict[str, float]:
        """The chance of each family and rival, by name."""
        families, (plain, rivals) = self.candidates.families, self._split
        shares = {str(name): plain * float(self._weights[families == name].sum()) for name in np.unique(families)}
        return shares | {rival.code: share for rival, share in rivals}

    @property
    def model(self) -> str:
        """The name of the likeliest family or rival."""
        return max(self.shares, key=self.shares.__getitem__)

    def chance_of_scatter_above(self, nu: float) -> float:
        """Return the chance, among the plain laws, that the scatter is above `nu`."""
        return float(self._weights @ [law.nu > nu for law in self.candidates.laws])

    def quantiles(self, shares: ArrayLike) -> Array:
        """Return the mean lives that the true one is below with these chances."""
        plain, rivals = self._split
        log_means = [self.candidates.log_means.ravel(), *(np.log(rival.draws.mean) for rival, _ in rivals)]
        weights = [plain * np.outer(self._weights, _SCORE_CHANCES).ravel()]
        weights += [
            np.full(each.size, share / each.size) for each, (_, share) in zip(log_means[1:], rivals, strict=True)
        ]
        values, chances = np.concatenate(log_means), np.concatenate(weights)
        order = np.flatnonzero(chances > 1e-9)
        order = order[np.argsort(values[order])]
        return np.exp(np.interp(np.asarray(shares), np.cumsum(chances[order]) - chances[order] / 2, values[order]))

    @cached_property
    def draws(self) -> LawDraws:
        """A fixed set of laws that stands for the whole posterior."""
        candidates, (plain, rivals), steps = self.candidates, self._split, np.arange(_DRAWS)
        rows = np.searchsorted(np.cumsum(self._weights), (steps + 0.5) / _DRAWS)
        scores = special.ndtri((steps * _LATTICE_STEP % _DRAWS + 0.5) / _DRAWS)
        laws = tuple(
            candidates.laws[row].scaled(float(np.exp(np.interp(score, SCORES, candidates.log_means[row]))))
            for row, score in zip(rows, scores, strict=True)
        )
        sizes = [_DRAWS, *(rival.draws.mean.size for rival, _ in rivals)]
        return LawDraws(
            (PlainLaws(laws), *(rival.draws for rival, _ in rivals)),
            np.repeat(np.divide([plain, *(share for _, share in rivals)], sizes), sizes),
        )

    @cached_property
    def _weights(self) -> Array:
        """The chance of each candidate, given that one of them is the law."""
        return special.softmax(self.candidates.log_likelihoods + np.log(self.prior[self.candidates.cells]))

    @cached_property
    def _split(self) -> tuple[float, list[tuple[Explanation, float]]]:
        """The chance of the plain laws together, and each rival that matters with its own."""
        shares = special.softmax([0, *(rival.log_odds for rival in self.rivals)])[1:].tolist()
        kept = [(rival, share) for rival, share in zip(self.rivals, shares, strict=True) if share > _LEAST_SHARE]
        return max(1 - sum(share for _, share in kept), 0), kept
