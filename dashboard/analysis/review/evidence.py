"""The log's rows behind an alert on an asset or a serial."""

import numpy as np
import pandas as pd

from dashboard.analysis.fleet import Analysis
from data.histories.records import END, RUNNING


def logged_events(analysis: Analysis, column: str, value: str, component: str | None = None) -> pd.DataFrame:
    """Return the removals and service work with `value` in `column` and their `day`, from the as-of date backwards."""
    log, events = analysis.fleet.log, analysis.events
    chosen = (log[column] == value).to_numpy()[events.line]
    if component:
        chosen &= (log["component"] == component).to_numpy()[events.line]
    events = events[chosen & (events.day < analysis.now) & ~np.isin(events.kind, [RUNNING, END])]
    events = events[np.argsort(-events.day, kind="stable")]
    return log.iloc[events.line].assign(day=events.day)
