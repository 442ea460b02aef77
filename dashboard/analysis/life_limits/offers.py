"""A starting value for the kind of limit that the user has picked."""

import numpy as np

from core.systems.limits import Criterion, Limit
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits.ages import oldest_age
from dashboard.analysis.life_limits.proposal import limit_in_use
from dashboard.analysis.life_limits.replacement_list import asset_limits

_SHARE_WITHIN = 0.9  # of assets are within an offered limit today
_MARGIN = 1.2  # on top of that, so that a fleet of like assets is not all at the limit at once
_OUT_OF_REACH = 1e12  # a limit under which only today's values are of interest
_OF_SETTLED_FLOW = 0.8  # offered without named assets, as in `propose_limit`


def offered_limit(analysis: Analysis, criterion: Criterion) -> Limit | None:
    """Return a limit of this kind that few assets are past. None where the record suggests none, as for a price."""
    usual, system = limit_in_use(analysis), analysis.system
    if usual and usual.criterion == criterion:
        return usual
    if not system or criterion == "economic":
        return None
    probe = asset_limits(analysis, Limit("flow" if criterion == "mtbf" else criterion, _OUT_OF_REACH))
    if probe.obstacle:
        return None
    today = probe.table["value"].dropna().to_numpy(float)
    if today.any():
        value = _MARGIN * float(np.quantile(today, _SHARE_WITHIN))
    elif criterion == "failures":
        value = float(system.expected_failures(2 * oldest_age(analysis)))
    else:
        value = _OF_SETTLED_FLOW * system.steady_flow if criterion in ("flow", "mtbf") else 0.0
    if criterion == "failures":
        value = np.floor(value) + 2
    return Limit(criterion, float(f"{1 / value if criterion == 'mtbf' else value:.2g}")) if value > 0 else None
