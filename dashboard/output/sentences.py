"""The answers in plain words, the same on the pages, the command line and the report. All are plain text."""

from collections import Counter

from core.distributions.laws import Exponential
from core.estimation.estimate import Model
from core.estimation.model_selection import Pattern
from core.forecasting.backtest import FEWEST_FAILURES, Scores
from core.systems.limits import Limit, LimitLife
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import REACH, asset_lives, oldest_age
from dashboard.output.text import ahead, band, counted, failures, month, number, percent, units

PATTERNS = {
    Pattern.WEARS_OUT: "Wears out",
    Pattern.RANDOM: "Random",
    Pattern.EARLY: "Early or repeat failures",
    Pattern.TOO_FEW: "Too few to tell",
}


def outlook(analysis: Analysis, component: Component | None = None) -> str:
    """What is coming, for the fleet or one component."""
    components = [component] if component else list(analysis.components.values())
    if not components:
        return "No component has a record by the as-of date. Choose a later one."
    if not any(item.running for item in components):
        return "Nothing is in service at the as-of date, so there are no failures to forecast."
    if not any(item.history.exposure for item in components):
        return "No running time is on record yet, so there is nothing to forecast from."
    horizon = analysis.horizon
    plan = component.plan(horizon) if component else analysis.plan()
    whose = f"{component.name}: plan" if component else "Plan"
    about = "" if plan.expected < 0.005 else "about "
    return (
        f"{whose} for {about}{failures(plan.expected)} failure{'s' * (failures(plan.expected) != '1')} in "
        f"{ahead(horizon, analysis.unit)} (likely {band(plan)})."
    )


def other_forecasts(analysis: Analysis, component: Component | None = None) -> str:
    """λ and the quantile method beside the plan, and what the component's life is."""
    horizon, components = analysis.horizon, [component] if component else list(analysis.components.values())
    constant = sum(item.lambda_expected(horizon) for item in components)
    quantile = sum(forecast.expected for item in components if (forecast := item.renewal_forecast(horizon)))
    rejected = sum(item.estimate.verdict.rejected for item in components)
    where = "" if component else f" for {rejected} of {counted(len(components), 'component')}"
    doubt = f" (its assumptions do not hold{where})" if rejected else ""
    both = f"The constant rate λ expects {failures(constant)}, and the quantile method {failures(quantile)}{doubt}."
    parts = [both if constant else "", mean_life(component) if component else ""]
    return " ".join(filter(None, parts))


def mean_life(component: Component) -> str:
    estimate, unit = component.estimate, units(component.roster.unit)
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
    """How the component fails, which law is used, and why."""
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
    law = model.law
    if isinstance(law, Exponential):
        return "a constant rate"
    name, shape = list(law.parameters.items())[-1]
    return f"a {law.title} law with {name.replace('nu', 'ν').replace('sigma', 'σ')} {number(shape, 2)}"


def quantile_method(component: Component) -> str:
    quantile, unit = component.estimate.quantile, units(component.roster.unit)
    found = (
        f"The quantile method gives {number(quantile.mttf)} {unit} (likely {number(quantile.low)} to "
        f"{number(quantile.high)})"
    )
    if component.estimate.verdict.rejected:
        return f"{found} at ν = {quantile.nu:g}, but the data contradict it: do not plan on it."
    return f"{found} at ν = {quantile.nu:g}."


def limit_words(limit: Limit, unit: str) -> str:
    if limit.criterion == "failures":
        return f"{number(limit.value, 6)} failures since new"
    if limit.criterion == "mtbf":
        return f"an MTBF of {number(limit.value, 6)} {units(unit)}"
    return f"{number(1000 * limit.value, 6)} failures per 1,000 {units(unit)}"


def limit_state(analysis: Analysis, life: LimitLife) -> str:
    unit, limit = units(analysis.unit), limit_words(life.limit, analysis.unit)
    if not analysis.system:
        return "Nothing has failed yet, so there is no failure flow to hold against a limit."
    if life.mean is None:
        if life.highest_flow is None:
            return f"No asset reaches {limit} within {number(REACH * oldest_age(analysis), 2)} {unit}."
        return (
            f"Assets never age into the limit of {limit}: their flow goes no higher than "
            f"{number(1000 * life.highest_flow)} failures per 1,000 {unit}{' after running in' * bool(life.run_in)}."
        )
    if not life.mean:
        return f"Assets are beyond the limit of {limit} from new, and never come within it."
    reaches = f"An asset typically reaches the limit of {limit} at about {number(life.mean)} {unit}"
    assets = asset_lives(analysis, life).dropna(subset="remaining")
    past = int((assets["remaining"] == 0).sum())
    if past:
        return f"{reaches}; {past:,} of {counted(len(assets), 'asset')} {'is' if past == 1 else 'are'} older."
    if assets.empty:
        return f"{reaches}."
    first = assets.iloc[0]
    when = f"around {month(first['date'])}" if first["date"] else f"in {number(first['remaining'])} {unit}"
    return f"{reaches}; the first is {first['asset']}, {when}."


def limit_basis(analysis: Analysis, life: LimitLife) -> str:
    """Whose limit it is, the γ-percent life, and the laws behind it."""
    unit, parts = units(analysis.unit), []
    if not analysis.options.limit:
        parts.append("This limit is only a proposal, until you set your own.")
    if life.mean:
        parts.append(f"{percent(life.gamma)} of assets stay within it to {number(life.gamma_life)} {unit}.")
    elif life.mean is None and life.highest_flow:
        parts.append("As parts are replaced the flow settles, so choose a lower limit, or limit the count of failures.")
    if life.mean and life.mean > 2 * oldest_age(analysis):
        parts.append(f"No asset is older than {number(oldest_age(analysis))} {unit} yet, so this is an extrapolation.")
    parts.append("Assets are placed by their age, not by their own failures." if life.mean else "")
    models = [model for item in analysis.components.values() if (model := item.estimate.model)]
    laws = ", ".join(f"{count} {title}" for title, count in Counter(model.law.title for model in models).most_common())
    if models:
        parts.append(f"Based on {law_name(models[0]) if len(models) == 1 else f'the components’ laws ({laws})'}.")
    if len(models) < len(analysis.components):
        parts.append(f"Left out for lack of a failure: {counted(len(analysis.components) - len(models), 'component')}.")
    return " ".join(filter(None, parts))


def track_record(scores: Scores, step: int, confidence: float) -> str:
    plan, constant = scores.errors["plan"], scores.errors["lambda"]
    if not scores.trials:
        return (
            f"There is no track record yet: it needs {FEWEST_FAILURES} failures of a component, and then "
            f"{step} more days of records."
        )
    tried = f"In {counted(scores.trials, 'past forecast')} of {step} days, each for one component"
    held = f"Its {percent(confidence)} band held the real number {percent(scores.coverage or 0)} of the time."
    if plan is None or constant is None:
        return f"{tried}, nothing failed. {held}"
    return f"{tried}, the plan was off by {percent(plan)} and the constant rate λ by {percent(constant)}. {held}"
