"""The effect of which assets will do the work, where some fail more often than others.

An asset's relative rate is that of `core.forecasting.asset_rates`, z = (k + n) / (k + e). Here it comes from one
component's last years, with k by the method of moments, which is quick enough for every origin of a back-test.
"""

from dataclasses import dataclass

import numpy as np

from core.forecasting.renewal_forecast import ForecastPeriod
from core.numerics.arrays import Array
from core.observations.history import History

_MEMORY_DAYS = 3 * 365  # failures before that say little about an asset today
_RECENT_DAYS = 182  # about the time that the level reflects
_DISPERSION = 1.5  # of an asset's count at a known rate, as repairs that do not hold bring repeat failures


@dataclass(frozen=True, eq=False)
class AssetMix:
    """Each asset's failure rate, relative to that of the assets that have lately done the work."""

    rates: Array

    @classmethod
    def of(cls, history: History) -> "AssetMix":
        """Return the mix of a history. Without dates, or where the assets are alike, all rates are 1."""
        spans, events, size = history.spans, history.events, history.meter_when_new.size
        use, recent_use = (_use_since(history, history.now - days) for days in (_MEMORY_DAYS, _RECENT_DAYS))
        remembered = events.count * (events.day >= history.now - _MEMORY_DAYS)
        if not (history.dated and recent_use.any() and remembered.any()):
            return cls(np.ones(size))
        assets = np.ones(size)  # one number stands for all the unnamed assets
        assets[spans.asset] = np.maximum(spans.count / history.quantity, 1)
        failures = np.bincount(spans.asset[events.span], remembered, size) / assets
        expected = use * remembered.sum() / use.sum() / assets
        variance = max(assets @ ((failures - expected) ** 2 - _DISPERSION * expected) / (assets @ expected**2), 0)
        rates = (_DISPERSION + variance * failures) / (_DISPERSION + variance * expected)
        return cls(rates / np.average(rates, weights=recent_use))

    def factor(self, period: ForecastPeriod) -> float:
        """Return the mean rate of the assets that work in `period`. Those that join count as average ones."""
        spans = period.spans
        present = spans.start < period.history.now
        rates = np.where(present, self.rates[np.where(present, spans.asset, 0)], 1)
        return float(np.average(rates, weights=spans.count * period.run))


def _use_since(history: History, day: float) -> Array:
    """Return each asset's exposure since `day`, taking its use as even within a span."""
    spans = history.spans
    share = np.clip((spans.end - day) / np.maximum(spans.end - spans.start, 1e-9), 0, 1)
    return np.bincount(spans.asset, spans.count * (spans.exit - spans.entry) * share, history.meter_when_new.size)
