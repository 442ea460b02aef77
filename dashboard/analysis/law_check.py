"""The test of a component's life law against its record."""

from core.estimation.misfit import LawCheck, check_law
from core.estimation.model_selection import Pattern
from dashboard.analysis.component import Component


def law_check(component: Component) -> LawCheck:
    """Return the comparisons, rivals and findings for the law in use, computed once."""
    return component.cached("law check", lambda: check_law(component.estimate))


def pattern(component: Component) -> Pattern:
    """Return how the component fails: by the rival that explains its record, or else by the plain laws."""
    winner = law_check(component).winner
    return winner.pattern if winner else component.estimate.verdict.pattern
