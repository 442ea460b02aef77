"""Whether a fix worked: the failures since, against those to expect without it.

Fixes follow peaks, and most peaks are luck or pass by themselves. So the rate without the fix is a mixture. Either
the usual rate still holds, or a lasting change began in one of several recent windows. Each case is weighted by how
well it explains the record before the fix. The verdict is a likelihood ratio, which stays valid however often it is
looked at (Ville's inequality).
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.distributions.counts import Count, negative_binomial_log_pmf
from core.forecasting.alerts import count_tail, dispersion_of
from core.numerics.arrays import Array, floats

WEEKS_BEFORE = 156  # three years show whether peaks recur, and still describe today's fleet
DAYS_JUDGED = 365  # later failures have too many other causes
_CHANGE_WEEKS = (4, 8, 13, 26, 52)  # how long before the fix a lasting change may have begun
_CHANGE_ODDS = 0.1  # before the record is seen; low, because fixes are chosen for the worst of many records
_CHANGE_SHAPE = 1.0  # of the gamma law of a changed rate over the usual one: anything from none to several times
_LEAST_DRIFT = 0.1  # the relative change to allow for in any rate, however steady its record
_PEAK_CHANCE = 0.05  # of so many failures at the usual rate, below which a window looks like a peak
_QUARTER = 13  # weeks
_LEFT_BY_A_FIX = np.array([0.5, 0.25])  # a fix that works leaves half of the failures or fewer
CONVINCING = 10  # the likelihood ratio for a verdict, which holds either error below one in ten
_FEWEST_DAYS = 28  # before any verdict, as work takes time to reach every asset and failures to reach the log
_FEWEST_BEFORE = 3  # failures, without which there is no rate to improve on


class FixVerdict(StrEnum):
    """What the failures since a fix show."""

    WORKED = "worked"
    PEAK_OVER = "peak_over"  # failures fell after a peak, but may have done so anyway
    NO_EFFECT = "no_effect"
    TOO_EARLY = "too_early"
    UNCLEAR = "unclear"  # a year of records cannot settle it


class RatePrior(NamedTuple):
    """What is known of a rate beforehand, as so many `failures` in so much `use`. By default, nothing."""

    failures: float = 0.5
    use: float = 0.0

    @classmethod
    def from_peers(cls, failures: Array, use: Array) -> "RatePrior":
        """Fit the gamma law of the assets' rates by moments, so that a bad record is discounted for luck."""
        failures, use = failures[use > 0], use[use > 0]
        if use.size < 2 or not failures.any():
            return cls()
        rate = failures.sum() / use.sum()
        expected = rate * use
        spread = max((np.sum((failures - expected) ** 2) - expected.sum()) / np.sum(expected**2), _LEAST_DRIFT**2)
        return cls(1 / spread, 1 / spread / rate)


@dataclass(frozen=True, eq=False)
class WithoutFix:
    """The failure rate had nothing been done: gamma laws with these `rates`, `shapes` and `weights`.

    The first is the usual rate. `dispersion` is the variance of a short period's count over its mean.
    `peak` is the rate in the window that stood out most before the fix, if any did.
    """

    rates: Array
    shapes: Array
    weights: Array
    dispersion: float
    peak: float | None

    @classmethod
    def of(cls, failures: Array, use: Array, prior: RatePrior | None = None) -> "WithoutFix | None":
        """Estimate it from the `failures` and `use` of each week before the fix; None if they are too few."""
        failures, use, prior = failures[use > 0], use[use > 0], prior or RatePrior()
        if failures.sum() < _FEWEST_BEFORE:
            return None
        dispersion = dispersion_of(failures)
        failures, use = failures / dispersion, use / dispersion  # clustered failures count for less
        wander = _wander(failures[:-_QUARTER], use[:-_QUARTER])
        seen = prior.failures + failures.sum()
        cases = [(seen / (prior.use + use.sum()), 1 / seen, 0.0)]
        peaks: list[tuple[float, float]] = []
        for weeks in (weeks for weeks in _CHANGE_WEEKS if 2 * weeks <= failures.size):
            earlier, lately = prior.failures + failures[:-weeks].sum(), failures[-weeks:].sum()
            usual = earlier / (prior.use + use[:-weeks].sum())
            expected, steady = usual * use[-weeks:].sum(), wander + 1 / earlier
            shapes = 1 / np.array([steady, steady + 1 / _CHANGE_SHAPE])
            unchanged, changed = negative_binomial_log_pmf(lately, expected, shapes)
            rate = usual * (shapes[1] + lately) / (shapes[1] + expected)
            log_odds = changed - unchanged + np.log(_CHANGE_ODDS / len(_CHANGE_WEEKS))
            cases.append((rate, 1 / (shapes[1] + lately), log_odds))
            if lately > expected and (chance := float(count_tail(lately, expected))) < _PEAK_CHANCE:
                peaks.append((chance, lately / use[-weeks:].sum()))
        rates, variances, log_odds = np.array(cases).T
        shapes = 1 / (variances + wander + _LEAST_DRIFT**2)
        return cls(rates, shapes, special.softmax(log_odds), dispersion, min(peaks)[1] if peaks else None)

    @property
    def rate(self) -> float:
        return float(self.weights @ self.rates)

    def count(self, use: float) -> Count:
        """Return the law of the failures in so much use."""
        shares = (np.arange(100) + 0.5) / 100  # a Count weighs its scenarios equally
        case = np.searchsorted(np.cumsum(self.weights), shares)
        means = self.rates[case] * use
        return Count(means, self.dispersion * means + means**2 / self.shapes[case])

    def evidence(self, failures: ArrayLike, use: ArrayLike) -> Array:
        """Return the log of how much likelier these failures are if the fix worked than if it did nothing."""
        seen, run = (floats(each)[..., None, None] / self.dispersion for each in (failures, use))
        left = np.append(1, _LEFT_BY_A_FIX)[:, None]
        by_case = negative_binomial_log_pmf(seen, np.maximum(left * self.rates * run, 1e-12), self.shapes)
        likelihoods = special.logsumexp(by_case, axis=-1, b=self.weights)
        return special.logsumexp(likelihoods[..., 1:], axis=-1, b=1 / _LEFT_BY_A_FIX.size) - likelihoods[..., 0]

    def judge(self, failures: int, use: float, days: float, use_per_day: float) -> tuple[FixVerdict, int | None]:
        """Return the verdict after `days`, and if it is too early, the further days that it is likely to take."""
        evidence, bar = float(self.evidence(failures, use)), np.log(CONVINCING)
        if days >= _FEWEST_DAYS and evidence >= bar:
            return FixVerdict.WORKED, None
        if days >= _FEWEST_DAYS and evidence <= -bar:
            return FixVerdict.PEAK_OVER if self._peak_is_over(failures, use) else FixVerdict.NO_EFFECT, None
        ahead = np.arange(max(7, _FEWEST_DAYS - days), DAYS_JUDGED - days + 1, 7)
        more = use_per_day * ahead
        if_worked = self.evidence(failures + _LEFT_BY_A_FIX.mean() * self.rate * more, use + more) >= bar
        if_not = self.evidence(failures + self.rate * more, use + more) <= -bar
        if not (settled := [int(ahead[reached][0]) for reached in (if_worked, if_not) if reached.any()]):
            is_over = days >= _FEWEST_DAYS and self._peak_is_over(failures, use)
            return FixVerdict.PEAK_OVER if is_over else FixVerdict.UNCLEAR, None
        return FixVerdict.TOO_EARLY, max(settled)

    def _peak_is_over(self, failures: int, use: float) -> bool:
        """Whether the failures since fit the usual rate convincingly better than the peak's."""
        if not self.peak:
            return False
        usual = self.rates[0]
        log_ratio = failures * np.log(usual / self.peak) + (self.peak - usual) * use
        return bool(log_ratio / self.dispersion >= np.log(CONVINCING))


def _wander(failures: Array, use: Array) -> float:
    """Return the relative variance of the rate from quarter to quarter, beyond chance."""
    quarters = failures.size // _QUARTER
    counts, used = (each[each.size - quarters * _QUARTER :].reshape(-1, _QUARTER).sum(1) for each in (failures, use))
    if quarters < 3 or not counts.any():
        return 0.0
    expected = used * counts.sum() / used.sum()
    excess = np.sum((counts - expected) ** 2) * quarters / (quarters - 1) - expected.sum()
    return max(float(excess / np.sum(expected**2)), 0.0)
