"""The test of a component's life law against its record."""

from core.estimation.misfit import LawCheck, check_law
from dashboard.analysis.component import Component


def law_check(component: Component) -> LawCheck:
    """Return the comparisons, rivals and findings for the law in use, computed once."""
    return component.cached("law check", lambda: check_law(component.estimate))
