"""How an amount, such as the cost of a failure, changes with an asset's age and differs between assets."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.numerics.arrays import Array
from core.numerics.search import root

_SLOPES = (-0.9, 4.0)  # of a power of age: below −1 the total from new is infinite, and 4 is beyond any real wear
_LEAST_EVENTS = 10  # fewer cannot show a trend
_SIGNIFICANCE = 0.05  # a trend is used only if chance would give it less often than this
_UNKNOWN_SLOPE_SD = 0.5  # where the record cannot tell the slope: doubling the age may change the amount by half
_LEAST_SPREAD = 1e-3  # of log age; with less, all the records are of one age
_FEWEST_CLUSTERS = 8  # with fewer assets, their scatter says too little, so each cell counts as independent


@dataclass(frozen=True, eq=False)
class Cells:
    """Assets × bands of age: the `amount` in each cell, the use or failures that it is `per`, and their mean `age`.

    An age is NaN where unknown. `events` is the number of records behind all the amounts.
    """

    amount: Array
    per: Array
    age: Array
    events: float


@dataclass(frozen=True, eq=False)
class AmountByAge:
    """The amount `level` × (age / `reference`)^`slope` × `relative`, which has an entry for each asset.

    A falling amount is held level below the age `youngest`. `log_variance` is that of each asset's log amount at the
    reference age. `level_variance` is that of the fleet's log level, which is independent of the slope there.
    """

    level: float
    relative: Array
    log_variance: Array
    slope: float = 0.0
    reference: float = 1.0
    youngest: float = 1.0
    level_variance: float = 0.0
    slope_variance: float = _UNKNOWN_SLOPE_SD**2

    def typical(self, ages: Array) -> Array:
        """Return the amount for a typical asset. An unknown age counts as the reference age."""
        ages = np.maximum(np.where(np.isnan(ages), self.reference, ages), self.youngest if self.slope < 0 else 0)
        return self.level * (ages / self.reference) ** self.slope

    def own(self, ages: Array) -> Array:
        """Return each asset's amount at its row of `ages`."""
        return self.relative[:, None] * self.typical(ages)

    def __getitem__(self, rows: Array) -> "AmountByAge":
        return replace(self, relative=self.relative[rows], log_variance=self.log_variance[rows])


def fit_amount(cells: Cells) -> AmountByAge:
    """Fit a power of age by quasi-likelihood, which keeps the total, and each asset's share by credibility."""
    size, total = len(cells.amount), cells.amount[cells.per > 0].sum()
    if not total > 0:
        return AmountByAge(0.0, np.ones(size), np.zeros(size))
    fitted = _with_trend(AmountByAge(1.0, np.ones(size), np.zeros(size)), cells)
    expected = cells.per * fitted.typical(np.where(cells.per > 0, cells.age, np.nan))
    level = total / expected.sum()
    expected, amount = level * expected, np.where(cells.per > 0, cells.amount, 0)
    level_variance = max(_variance_of_sum(amount - expected, cells.per > 0)[0] / total**2, 0.0)
    if cells.events < _LEAST_EVENTS:  # a few amounts may agree by chance; take them to scatter by their mean
        level_variance = max(level_variance, 1 / max(cells.events, 1))
    relative, variance = _credibility(amount, expected)
    return replace(
        fitted, level=level, relative=relative, log_variance=variance + level_variance, level_variance=level_variance
    )


def _with_trend(flat: AmountByAge, cells: Cells) -> AmountByAge:
    """Return the amount with its reference age and its slope, which is 0 unless the record shows one."""
    known = (cells.per > 0) & (cells.age > 0)
    amount, per = np.where(known, cells.amount, 0), np.where(known, cells.per, 0)
    if not amount.sum() > 0:
        return flat
    log_age = np.log(np.where(known, cells.age, 1))
    centre = np.average(log_age, weights=amount)
    x, flat = (log_age - centre) * known, replace(flat, reference=np.exp(centre), youngest=cells.age[known].min())
    if cells.events < _LEAST_EVENTS or np.ptp(x[known]) < _LEAST_SPREAD:
        return flat
    slope = root(lambda slope: float(np.average(x, weights=per * np.exp(slope * x))), *_SLOPES)
    expected = per * np.exp(slope * x)
    expected *= amount.sum() / expected.sum()
    scatter, degrees = _variance_of_sum((amount - expected) * x, known)
    variance = scatter / np.sum(expected * x**2) ** 2
    shown = degrees > 1 and abs(slope) > special.stdtrit(degrees - 1, 1 - _SIGNIFICANCE / 2) * np.sqrt(variance)
    variance = min(variance + (0 if shown else slope**2), _UNKNOWN_SLOPE_SD**2)
    return replace(flat, slope=slope if shown else 0.0, slope_variance=variance)


def _variance_of_sum(residuals: Array, used: Array) -> tuple[float, int]:
    """Return the variance of the residuals' sum and its degrees of freedom. An asset's cells may go together."""
    by_asset = residuals.sum(axis=1)[used.any(axis=1)]
    terms = by_asset if by_asset.size >= _FEWEST_CLUSTERS else residuals[used]
    return float(terms @ terms * terms.size / max(terms.size - 1, 1)), terms.size - 1


def _credibility(amount: Array, expected: Array) -> tuple[Array, Array]:
    """Return each asset's ratio of actual to expected, drawn towards 1 (Bühlmann–Straub), and its log variance."""
    used, weight = expected > 0, expected.sum(axis=1)
    seen, repeats = weight > 0, used.sum() - np.sum(weight > 0)
    if seen.sum() < 2 or repeats < _LEAST_EVENTS:
        return np.ones(weight.size), np.zeros(weight.size)
    ratio = amount.sum(axis=1) / np.where(seen, weight, 1)
    within = np.sum((amount - ratio[:, None] * expected)[used] ** 2 / expected[used]) / repeats
    excess = weight @ (ratio - 1) ** 2 - (seen.sum() - 1) * within
    between = max(excess, 0) / (weight.sum() - weight @ weight / weight.sum())
    trust = weight * between / np.maximum(weight * between + within, 1e-300)
    relative = np.maximum(1 + trust * (ratio - 1), 0)
    return relative, np.log1p(between * (1 - trust) / np.maximum(relative, 1e-3) ** 2)
