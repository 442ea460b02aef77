"""The limit that is offered until the user sets one."""

import math

import numpy as np

from core.systems.limits import Limit, propose_limit
from dashboard.analysis.asset_forecasts import asset_rates
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import oldest_age, year_ahead

_SHARE_WITHIN = 0.9  # of assets stay within a proposed limit for the next year, so that it singles out the worst


def limit_in_use(analysis: Analysis) -> Limit | None:
    """Return the user's limit, or else a proposed one that few assets are near. None until something has failed."""
    return analysis.options.limit or analysis.cached(("proposal", year_ahead(analysis)), lambda: _proposal(analysis))


def _proposal(analysis: Analysis) -> Limit | None:
    if not analysis.system:
        return None
    rates = asset_rates(analysis)
    if not rates.failures.size:
        ages = analysis.assets.ages[analysis.assets.in_service]
        known = ages[np.isfinite(ages) & (ages > 0)]
        return propose_limit(analysis.system, float(np.median(known)) if known.size else oldest_age(analysis))
    next_year = rates.failures + rates.expected(np.array([year_ahead(analysis)]))[:, 0]
    count = math.ceil(np.quantile(next_year, _SHARE_WITHIN)) + 1
    step = 10 ** max(len(str(count)) - 2, 0)  # to round up to two digits
    return Limit("failures", float(step * math.ceil(count / step)))
