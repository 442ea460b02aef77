"""Sentences and tables about a component's life law: its mean life, failure pattern and fits."""

import numpy as np
import pandas as pd

from core.distributions.laws import LAWS, Exponential
from core.estimation.estimate import Model
from core.estimation.model_selection import Pattern
from dashboard.analysis.component import Component
from dashboard.output.text import counted, number, percent, units

PATTERNS = {
    Pattern.WEARS_OUT: "Wears out",
    Pattern.RANDOM: "Random",
    Pattern.EARLY: "Early or repeat failures",
    Pattern.TOO_FEW: "Too few to tell",
}


def mean_life(component: Component) -> str:
    """State the mean life with its interval, or why it is not known."""
    estimate, unit = component.estimate, units(component.unit)
    model, quantile = estimate.model, estimate.quantile
    basis = f"{counted(component.history.failures, 'failure')}, with {counted(component.running, 'unit')} running"
    if not model:
        if not quantile.low:
            return "Nothing has run yet, so nothing is known of its life."
        seen = "Nothing has failed after running" if component.history.failures else "Nothing has failed"
        return (
            f"{seen}, so there is only a lower bound: with {percent(estimate.confidence)} confidence the mean "
            f"life is at least {number(quantile.low)} {unit}."
        )
    if estimate.mean_is_out_of_sight:
        return f"So many parts outlast the records that their mean life cannot be told ({basis})."
    return (
        f"Mean life about {number(model.law.mean)} {unit} (likely {number(model.low)} to {number(model.high)}), "
        f"from {basis}."
    )


def verdict(component: Component) -> str:
    """Say how the component fails, which law is used, and why."""
    found, model = component.estimate.verdict, component.estimate.model
    pattern = {
        Pattern.WEARS_OUT: "These parts wear out: the older they are, the more often they fail.",
        Pattern.RANDOM: "These parts fail at random: old ones no more often than new ones.",
        Pattern.EARLY: "These parts fail soon after fitting, or again and again, more often than wear explains.",
        Pattern.TOO_FEW: "The records are too few to tell whether these parts wear out.",
    }[found.pattern]
    if not model:
        return pattern
    if model.basis == "chosen":
        return f"{pattern} Life figures follow {law_name(model)}, as you chose."
    if model.basis == "assumed":
        return f"{pattern} Nothing speaks against {law_name(model)}, so the quantile method's estimate stands."
    if found.rejected and model.law.nu == component.setup.nu and not isinstance(model.law, Exponential):
        return f"{pattern} The quantile method predicts far more failures than came, so {law_name(model)} is fitted."
    if found.rejected:
        return (
            f"{pattern} The failures do not fit the DN law with the assumed scatter ν = {component.setup.nu:g}, "
            f"so life figures follow {law_name(model)}, which fits best."
        )
    return f"{pattern} There are enough failures to measure the scatter, so life figures follow {law_name(model)}."


def law_name(model: Model) -> str:
    """Name a model's law within a sentence, such as "a Weibull law with shape 2.1"."""
    law = model.law
    if isinstance(law, Exponential):
        return "a constant rate"
    name, shape = list(law.parameters.items())[-1]
    return f"a {law.title} law with {name.replace('nu', 'ν').replace('sigma', 'σ')} {number(shape, 2)}"


def quantile_method(component: Component) -> str:
    """State the quantile method's mean life, with a warning if the data reject its law."""
    quantile, unit = component.estimate.quantile, units(component.unit)
    found = (
        f"The quantile method gives {number(quantile.mttf)} {unit} (likely {number(quantile.low)} to "
        f"{number(quantile.high)})"
    )
    if component.estimate.verdict.rejected:
        return f"{found} at ν = {quantile.nu:g}, but the data contradict it: do not plan on it."
    return f"{found} at ν = {quantile.nu:g}."


def fits_table(component: Component) -> pd.DataFrame:
    """Tabulate each law's fitted parameters, their intervals, and its log likelihood below the best law's."""
    fits = component.estimate.verdict.fits
    best = max((fit.log_likelihood for fit in fits.values() if fit), default=0.0)
    rows = []
    for name, fit in fits.items():
        title = LAWS[name].title
        intervals = fit.intervals(component.setup.confidence) if fit else {}
        parameters = [
            f"{label} {number(value)} ({number(intervals[label][0])} to {number(intervals[label][1])})"
            for label, value in (fit.law.parameters if fit else {}).items()
        ]
        rows.append(
            {
                "Law": title[0].upper() + title[1:],
                "Parameters (likely)": "; ".join(parameters) or "no finite fit",
                "Log likelihood behind the best": round(best - fit.log_likelihood, 1) if fit else np.nan,
            }
        )
    return pd.DataFrame(rows)
