"""Sentences and tables about a component's life law: its mean life, failure pattern and fits."""

import numpy as np
import pandas as pd

from core.distributions.laws import LAWS, Exponential
from core.estimation.estimate import Model
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.misfit.check import FEWEST_FAILURES
from core.estimation.misfit.differing_assets import DifferingAssets
from core.estimation.misfit.early_failures import EarlyFailures
from core.estimation.misfit.partial_repairs import PartialRepairs
from core.estimation.model_selection import Pattern
from dashboard.analysis.component import Component
from dashboard.analysis.law_check import law_check, pattern
from dashboard.output.findings import findings
from dashboard.output.text import counted, month, number, percent, rounded, units
from data.model.days import date_of

_PATTERNS = {
    Pattern.WEARS_OUT: "Wears out",
    Pattern.RANDOM: "Random",
    Pattern.EARLY: "Early or repeat failures",
    Pattern.TOO_FEW: "Too few to tell",
}
_BY_AGE = {
    Pattern.WEARS_OUT: "wear out: the older they are, the more often they fail",
    Pattern.RANDOM: "fail at random: old ones no more often than new ones",
    Pattern.EARLY: "fail soon after fitting, or again and again, more often than wear explains",
}


def pattern_name(component: Component) -> str:
    """Name how the component fails in a few words. A finding takes the place of the plain laws' pattern."""
    check, name = law_check(component), _PATTERNS[pattern(component)]
    match check.winner:
        case EarlyFailures() as rival:
            return "Early failures, then wear-out" if rival.rest_wear_out else "Some fail early"
        case PartialRepairs():
            return "Repairs do not renew" if component.setup.quantity else "Ages with the asset"
        case ChangedLife() as rival:
            return f"{'Better' if rival.is_better else 'Worse'} since {month(date_of(rival.day))}"
    if not check.findings:
        return name
    return "Assets differ" if check.findings[0].code == DifferingAssets.code else "The law fits poorly"


def starting_law(component: Component, mean: float | None, headline: float | None) -> str:
    """State the `mean` of the one law from which What-if and Spares start, or why there is none."""
    estimate, unit = component.estimate, units(component.unit)
    quantile = estimate.quantile
    basis = f"{counted(component.history.failures, 'failure')}, with {counted(component.running, 'unit')} running"
    if not mean:
        if not quantile.low:
            return "Nothing has run yet, so nothing is known of its life."
        seen = "Nothing has failed after running" if component.history.failures else "Nothing has failed"
        return (
            f"{seen}, so there is only a lower bound: with {percent(estimate.confidence)} confidence the mean "
            f"life is at least {number(quantile.low)} {unit}."
        )
    if mean == headline:
        return f"This takes the mean life of about {number(mean)} {unit}, from {basis}."
    other = other_mean_life(mean, headline, unit)
    if estimate.mean_is_out_of_sight:
        return f"So many parts outlast the records that their life is a guess ({basis}).{other}"
    return f"This takes a life of about {number(mean)} {unit}, the best single fit to {basis}.{other}"


def other_mean_life(mean: float, headline: float | None, unit: str) -> str:
    """Return a sentence to add, on why the `headline` mean life is not this one; nothing if they read the same."""
    if not headline or number(headline) == number(mean):
        return ""
    return f" The Failures page gives {number(headline)} {unit}, as it weighs several fits and this page needs one."


def verdict(component: Component) -> str:
    """Say how the component fails, which law is used, and why."""
    found, model = component.estimate.verdict, component.estimate.model
    seen = _how_they_fail(component)
    if not model:
        return seen
    if law_check(component).findings:
        chosen = "You chose" if model.basis == "chosen" else "The nearest single law is"
        return f"{seen} {chosen} {law_name(model)}, which misses part of the record."
    if model.basis == "chosen":
        return f"{seen} The law in use is {law_name(model)}, as you chose."
    if model.basis == "assumed":
        return f"{seen} Nothing speaks against {law_name(model)}, so the quantile method's estimate stands."
    if found.rejected and model.law.nu == component.setup.nu and not isinstance(model.law, Exponential):
        return f"{seen} The quantile method predicts far more failures than came, so {law_name(model)} is fitted."
    if found.rejected:
        return (
            f"{seen} The failures do not fit the DN law with the assumed scatter ν = {component.setup.nu:g}, "
            f"and {law_name(model)} fits best."
        )
    return f"{seen} There are enough failures to measure the scatter, so {law_name(model)} is fitted."


def _how_they_fail(component: Component) -> str:
    """Say how the failure rate changes with age, after allowing for the finding if there is one."""
    check, found = law_check(component), pattern(component)
    if found is Pattern.TOO_FEW:
        return "The records are too few to tell whether these parts wear out."
    match check.winner:
        case EarlyFailures() as rival:
            rest = "wear out" if rival.rest_wear_out else "show no clear wear"
            return f"Some of these parts fail early, and the rest {rest}."
        case PartialRepairs():
            return "Wear builds up from one failure to the next."
        case ChangedLife() | DifferingAssets():
            which = "Parts fitted now" if isinstance(check.winner, ChangedLife) else "On any one asset, these parts"
            return f"{which} {'show no clear trend with age' if found is Pattern.RANDOM else _BY_AGE[found]}."
    if check.findings:
        return "These parts follow no simple pattern."
    return f"These parts {_BY_AGE[found]}."


def law_name(model: Model) -> str:
    """Name a model's law within a sentence, such as "a Weibull law with shape 2.1"."""
    law = model.law
    if isinstance(law, Exponential):
        return "a constant rate"
    name, shape = list(law.parameters.items())[-1]
    return f"a {law.title} law with {name.replace('nu', 'ν').replace('sigma', 'σ')} {number(shape, 2)}"


def exact_quantile(component: Component) -> float | None:
    """Return the quantile method's mean life to the whole unit, or to three figures if that is finer."""
    mttf = component.estimate.quantile.mttf
    return mttf and (round(mttf) if mttf >= 100 else rounded(mttf))


def quantile_is_contradicted(component: Component) -> bool:
    """Tell whether the record rejects the quantile method's law, or shows that no single law holds."""
    return component.estimate.verdict.rejected or bool(law_check(component).findings)


def quantile_method(component: Component, name_the_law: bool = True) -> str:
    """State the quantile method's mean life and its assumption, with a warning if the record contradicts that."""
    quantile, unit = component.estimate.quantile, units(component.unit)
    if not quantile.mttf:
        return ""
    doubt = " The record contradicts that, so do not plan on it." if quantile_is_contradicted(component) else ""
    law = f" (the DN law, with ν = {quantile.nu:g})" if name_the_law else ""
    return (
        f"The quantile method, which works from the first few failures, gives {number(exact_quantile(component), 9)} "
        f"{unit} (likely {number(quantile.low)} to {number(quantile.high)}). It assumes that all parts wear alike, "
        f"with lives that scatter by {percent(quantile.nu)} of their mean{law}.{doubt}"
    )


def how_well_it_fits(component: Component) -> str:
    """State the outcome of the law's test against the record, or why it could not be tested."""
    check = law_check(component)
    if not check.comparisons:
        return f"The law cannot be tested against the record until {FEWEST_FAILURES} parts of known age have failed."
    outcome = " ".join(findings(component).values()) or "No gap is both clear and large enough to act on."
    return f"The bars are the failures of known age, and the diamonds those that the law in use expects. {outcome}"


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
