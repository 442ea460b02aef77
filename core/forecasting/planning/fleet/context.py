"""What each component's plan takes from the rest of the fleet."""

from dataclasses import dataclass, field

import numpy as np

from core.forecasting.planning.fleet.ageing import Ageing, ageing_of
from core.forecasting.planning.fleet.correlation import USUAL_CORRELATION, quarters_of, rate_correlation
from core.forecasting.planning.fleet.late_reports import ReportDelay, report_delay, weeks_of
from core.forecasting.planning.fleet.log import FleetLog
from core.forecasting.planning.fleet.pooling import pattern_odds, pooled_failures
from core.forecasting.planning.fleet.season import Season, seasons_of


@dataclass(frozen=True, eq=False)
class FleetContext:
    """One component's share of what the fleet has shown. The defaults change nothing.

    Attributes
    ----------
    season
        The component's season.
    delay
        The delay with which the fleet's failures are reported.
    ageing
        How the assets have aged; None if their ages are unknown.
    pattern_odds
        The factors on its prior odds of early failures, a constant rate and wear-out.
    pooled_failures
        The failures that a component with 0, 1, 2 … on record had to expect.
    correlation
        The correlation between the components' rates.
    """

    season: Season = field(default_factory=Season)
    delay: ReportDelay = field(default_factory=ReportDelay)
    ageing: Ageing | None = None
    pattern_odds: tuple[float, ...] = (1.0, 1.0, 1.0)
    pooled_failures: tuple[float, ...] = ()
    correlation: float = USUAL_CORRELATION


def contexts_of(log: FleetLog) -> list[FleetContext]:
    """Return the context of each of the log's components."""
    if not log.count.any():
        return [FleetContext()] * log.components
    seasons, weeks, quarters = seasons_of(log), weeks_of(log), quarters_of(log)
    delay = report_delay(log, log.totals @ [season.between(weeks) for season in seasons] / log.totals.sum())
    correlation = rate_correlation(log, np.array([season.between(quarters) for season in seasons]))
    ageing, pooled = ageing_of(log), pooled_failures(log)
    return [
        FleetContext(season, delay, ageing, tuple(odds), pooled, correlation)
        for season, odds in zip(seasons, pattern_odds(log), strict=True)
    ]
