"""The test of a component's life law against its record."""

import math

import numpy as np

from core.estimation.misfit import LawCheck
from core.estimation.model_selection import Pattern
from dashboard.analysis.component import Component

_WORST_SHARE = 0.1  # of the assets


def law_check(component: Component) -> LawCheck:
    """Return the comparisons, rivals and findings for the law in use, computed once."""
    return component.law_check


def pattern(component: Component) -> Pattern:
    """Return how the component fails: by the rival that explains its record, or else by the plain laws."""
    winner = law_check(component).winner
    return winner.pattern if winner else component.estimate.verdict.pattern


def worst_assets(component: Component) -> tuple[int, int, float]:
    """Return the number of assets in the tenth that failed most, the number of all, and that tenth's share."""
    spans, events = component.history.spans, component.history.events
    failures = np.sort(np.bincount(spans.asset[events.span], events.count))[::-1]
    assets = np.unique(spans.asset).size
    worst = min(math.ceil(_WORST_SHARE * assets), int(np.count_nonzero(failures)))
    return worst, assets, float(failures[:worst].sum() / failures.sum())
