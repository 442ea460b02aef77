"""When each asset of a fleet reaches its limit state, and which to replace first."""

from dashboard.analysis.life_limits.ages import REACH, ages_to_show, oldest_age
from dashboard.analysis.life_limits.proposal import limit_in_use
from dashboard.analysis.life_limits.replacement_list import AssetLimits, asset_limits, asset_lives
from dashboard.analysis.life_limits.service_life import RateByAge, fleet_life, rate_by_age
from dashboard.analysis.life_limits.track_record import LimitTrackRecord, limit_track_record

__all__ = [
    "REACH",
    "AssetLimits",
    "LimitTrackRecord",
    "RateByAge",
    "ages_to_show",
    "asset_limits",
    "asset_lives",
    "fleet_life",
    "limit_in_use",
    "limit_track_record",
    "oldest_age",
    "rate_by_age",
]
