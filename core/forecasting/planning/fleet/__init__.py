"""What a component's plan learns from the whole fleet. All of it comes from one `FleetLog`.

- `season`: how the failure rate swings with the time of year.
- `late_reports`: how much of the last weeks is still missing from the log.
- `ageing`: how much older the assets have become.
- `pooling`: what the other components say of one that has seldom failed.
- `correlation`: how far the components' rates move together.
- `context`: these five for each component.
"""

from core.forecasting.planning.fleet.context import FleetContext, contexts_of
from core.forecasting.planning.fleet.log import FleetLog

__all__ = ["FleetContext", "FleetLog", "contexts_of"]
