"""Fit the model: choose the curve of age, then the frailty and its prior means, then the fleet's level."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from core.forecasting.alerts import count_tail
from core.forecasting.asset_rates.curves import AgeShape, FleetCurve, PowerShape
from core.forecasting.asset_rates.frailty import Frailty, compare, fit_frailty
from core.forecasting.asset_rates.groups import prior_means
from core.forecasting.asset_rates.periods import AssetPeriods
from core.forecasting.asset_rates.rates import AssetRates, LevelAhead
from core.forecasting.planning.level import Level, RateDynamics, filter_level
from core.forecasting.planning.priors import PRIORS
from core.numerics.arrays import Array

_LOG_SHAPES = np.arange(-4, 7) * 0.3  # of the power laws tried first: shapes from 0.3 to 6, with 1 among them
_LOG_SHAPE_SPREAD = 0.6  # of the normal prior about 0: nine shapes in ten lie between 0.4 and 2.7
# Prior probabilities. The renewal curve's is low because its laws were fitted to the failures that it is judged on.
_CHANCES = {"constant": 0.5, "power": 0.35, "renewal": 0.15}
_ALLOWANCE = 0.5  # failures, in a fleet that has had none (Jeffreys' prior)


@dataclass(frozen=True, eq=False)
class AssetModel:
    """The `rates` of every column of a record, and the `attributes` that set their prior means.

    `dispersion` is the variance / mean of an asset's count over a long time, at its own lasting rate.
    """

    rates: AssetRates
    attributes: tuple[str, ...]
    dispersion: float

    def chance_if_typical(self, failures: Array, expected: Array) -> Array:
        """Return the chance that an asset with z = 1 would look as bad, by its `failures` of late or by its record.

        The first shows a sudden change, and the second a lasting excess. The smaller is doubled, as two are tried.
        """
        rates = self.rates
        record = rates.frailty.dispersion * np.array([rates.recent_failures, rates.recent_expected])
        lately, lasting = (count_tail(n, e, self.dispersion) for n, e in ((failures, expected), record))
        return np.minimum(2 * np.minimum(lately, lasting), 1)


@dataclass(frozen=True, eq=False)
class _Choice:
    kind: Literal["renewal", "constant", "power"]
    form: AgeShape
    exponent_variance: float


def fit_assets(
    record: AssetPeriods, renewal: AgeShape | None = None, attributes: Mapping[str, Array] | None = None
) -> AssetModel:
    """Fit each asset's failure rate.

    Parameters
    ----------
    record
        Each asset's ages and failures by period.
    renewal
        The failures by age that the components' life laws give, to compare with a constant rate and a power law.
    attributes
        For each attribute, such as depot, each asset's group number; −1 where it has none.

    Returns
    -------
    AssetModel

    Examples
    --------
    Ten assets of one age fail once a quarter, except that the first fails five times:

    >>> edges, ones = np.arange(9) * 91.0, np.ones(10)
    >>> failures = np.tile([5.0] + [1] * 9, (8, 1))
    >>> record = AssetPeriods(edges, np.outer(edges, ones), failures, ones > 0, count=ones, pace=ones)
    >>> rates = fit_assets(record).rates
    >>> rates.curve.kind, rates.expected([91])[:2, 0].round().tolist()
    ('constant', [4.0, 1.0])
    """
    alike = np.ones(record.count.size)
    frailty = fit_frailty(record, record.exposure(PowerShape(1, record.oldest).cumulative)[0], alike)
    choice = _choose_curve(record, renewal, frailty)
    exposure, mean_rate = record.exposure(choice.form.cumulative)
    failures = record.failures.sum(axis=0)
    prior_mean, used = prior_means(failures, record.shared_out(exposure), frailty, attributes or {})
    if used or choice.kind != "constant":
        frailty = fit_frailty(record, exposure, prior_mean, frailty)
    compared = compare(record, exposure, prior_mean, frailty)

    level, _, scales = _filter(record, compared.exposure[:, None])
    ahead = LevelAhead.of(level)
    scale = float(scales[0]) * (ahead.base if failures.any() else 1)
    curve = FleetCurve(
        choice.kind,
        choice.form,
        scale,
        scale * mean_rate,
        choice.exponent_variance,
        float(np.log1p(level.base_variance[0]) @ level.weight[0]),
        record.typical_age,
        record.oldest,
        record.of_one_age,
    )
    age = np.where(record.aged, record.ages[-1], np.nan)
    evidence = (prior_mean, compared.failures, compared.expected)
    rates = AssetRates(age, record.pace, failures, *evidence, curve, frailty, ahead, record.by_age())
    return AssetModel(rates, used, max(frailty.dispersion, record.dispersion_within_assets(exposure)))


def _choose_curve(record: AssetPeriods, renewal: AgeShape | None, frailty: Frailty) -> _Choice:
    """Return the most probable curve, with a variance of the exponent that allows for the others."""
    constant = PowerShape(1, record.oldest)
    if not record.failures[:, record.aged].any():
        return _Choice("constant", constant, _LOG_SHAPE_SPREAD**2)

    def log_posterior(log_shapes: Array) -> Array:
        powers = [PowerShape(shape, record.oldest) for shape in np.exp(log_shapes)]
        return _log_likelihoods(record, powers, frailty) - (log_shapes / _LOG_SHAPE_SPREAD) ** 2 / 2

    coarse = log_posterior(_LOG_SHAPES)
    peak, _, variance = _parabola(_LOG_SHAPES, coarse)
    near = peak + np.array([-1, 0, 1]) * np.clip(np.sqrt(variance), 0.05, 0.3)
    peak, height, variance = _parabola(near, log_posterior(near))
    power = PowerShape(float(np.exp(peak)), record.oldest)
    evidence = {
        "constant": coarse[_LOG_SHAPES == 0][0],
        "power": height + np.log(variance / _LOG_SHAPE_SPREAD**2) / 2,  # Laplace's approximation
        "renewal": _log_likelihoods(record, [renewal], frailty)[0] if renewal else -np.inf,
    }
    _, of_power, of_renewal = chances = special.softmax([evidence[kind] + np.log(_CHANCES[kind]) for kind in _CHANCES])
    of_shape, gap = variance * power.shape**2, (power.shape - 1) ** 2
    if renewal and of_renewal == chances.max():
        return _Choice("renewal", renewal, of_shape)
    if of_power == chances.max():
        return _Choice("power", power, of_shape + (1 - of_power) * gap)
    return _Choice("constant", constant, (of_power + of_renewal) * (of_shape + gap))


def _parabola(points: Array, values: Array) -> tuple[float, float, float]:
    """Return the place, height and variance of the peak, from the three evenly spaced points around the highest."""
    middle = int(np.clip(np.argmax(values), 1, values.size - 2))
    (before, at, after), step = values[middle - 1 : middle + 2], points[1] - points[0]
    slope = (after - before) / (2 * step)
    curvature = max((2 * at - before - after) / step**2, 1 / _LOG_SHAPE_SPREAD**2)
    move = float(np.clip(slope / curvature, -2 * step, 2 * step))
    return points[middle] + move, at + slope * move - curvature * move**2 / 2, 1 / curvature


def _log_likelihoods(record: AssetPeriods, forms: Sequence[AgeShape], frailty: Frailty) -> Array:
    """Return each curve's log likelihood: of the failures' shares among the assets, and of the fleet's totals.

    The shares compare assets of different ages on one date. The totals follow a level that may drift, so they
    favour a curve only as far as it explains their trend better than drift does.
    """
    alike = np.ones(record.count.size)
    compared = [compare(record, record.exposure(form.cumulative)[0], alike, frailty) for form in forms]
    of_totals = _filter(record, np.transpose([item.exposure for item in compared]))[1]
    return of_totals + [item.log_likelihood for item in compared]


def _filter(record: AssetPeriods, exposure: Array) -> tuple[Level, Array, Array]:
    """Return the level now, the log likelihood of the totals, and the failures per exposure that make level 1.

    `exposure` is by period and curve.
    """
    totals, overall = record.failures.sum(axis=1), exposure.sum(axis=0)
    scales = max(totals.sum(), _ALLOWANCE) / np.where(overall > 0, overall, np.inf)
    days = np.full(totals.size, record.period_days)
    return *filter_level(RateDynamics.of(PRIORS, record.dated), days, totals, exposure * scales), scales
