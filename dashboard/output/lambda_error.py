"""Sentences and tables of the λ error page: whether a constant rate can be planned with, and why."""

import numpy as np
import pandas as pd

from core.systems.lambda_error import LambdaError
from dashboard.analysis.constant_rate import ConstantRate, ErrorByAge, Source, Standing
from dashboard.output.cells import expected, figure
from dashboard.output.text import ahead, band, failures, number, percent, units

SOURCES: dict[Source, str] = {
    "field": "Field: failures / exposure",
    "datasheet": "Datasheet MTBF",
    "mean life": "1 / mean life",
}
_ORIGINS: dict[Source, str] = {
    "field": "all running time over all failures so far",
    "datasheet": "as on the datasheet",
    "mean life": "from the mean life",
}
_STANDINGS = {
    Standing.TOO_LOW: "No: too low",
    Standing.TOO_HIGH: "No: too high",
    Standing.UNSTEADY: "No: the rate moves",
    Standing.UNTESTED: "Too early to tell",
    Standing.ADEQUATE: "Yes",
}
_UNFIT = (Standing.TOO_LOW, Standing.TOO_HIGH, Standing.UNSTEADY)
_CAUSES = {
    "source": "λ differing from the log's own rate",
    "ageing": "the ages of the parts",
    "recent_change": "a recent change",
    "fleet_change": "assets that have left",
}
_MEASURES = {"failures": "the failures", "flow": "the failure flow", "hazard": "the hazard", "mtbf": "the MTBF"}
_PERIOD_NAMES = {
    range(28, 32): "month",
    range(90, 93): "quarter",
    range(180, 185): "half-year",
    range(364, 367): "year",
}
_MOST_NAMED = 3  # components in a sentence; the table has the rest
_NEGLIGIBLE = 0.01  # a relative error too small to see on the chart
_NUMERICAL_NOISE = 1e-3  # the sign of a smaller relative error means nothing


def verdict(constant: ConstantRate) -> str:
    """Say whether λ can be planned with, and how it has done."""
    subject = f" for {next(iter(constant.rates)).name}" if len(constant.analysis.components) > 1 else ""
    subject = " for the fleet's total" if len(constant.rates) > 1 else subject
    opening = {
        Standing.TOO_LOW: f"The constant rate λ is too low{subject}",
        Standing.TOO_HIGH: f"The constant rate λ is too high{subject}",
        Standing.UNSTEADY: f"The failure rate moves too much for a constant λ{subject}",
        Standing.UNTESTED: f"It is too early to tell whether the constant rate λ will do{subject}",
        Standing.ADEQUATE: f"The constant rate λ is good enough{subject}",
    }[constant.standing]
    return f"{opening}{_past(constant)}."


def _past(constant: ConstantRate) -> str:
    record, standing = constant.record, constant.standing
    misses = record.misses
    if misses.size < 2 or not record.actual.any() or standing is Standing.UNTESTED:
        return ""
    periods = f"the last {misses.size} {period_name(constant.step, plural=True)}"
    if standing is Standing.ADEQUATE:
        foreseen, came = failures(record.expected.sum()), f"{record.actual.sum():,.0f}"
        return f": in {periods} it expected {foreseen} failures, and {came} came"
    if standing is Standing.UNSTEADY:
        return f": in {periods} it missed by up to {failures(np.abs(misses).max())} failures"
    if not record.bias:
        return f" from now on, although its misses in {periods} were not clearly one-sided"
    side, count = ("over", np.sum(misses > 0)) if record.bias > 0 else ("short", np.sum(misses < 0))
    return f": it was {side} in {count} of {periods}, by {percent(abs(record.relative_error))} in all"


def period_name(days: int, plural: bool = False) -> str:
    """Name a period, such as "quarter" or "periods of 45 days"."""
    ending = "s" if plural else ""
    names = (f"{name}{ending}" for lengths, name in _PERIOD_NAMES.items() if days in lengths)
    return next(names, f"period{ending} of {days} days")


def detail(constant: ConstantRate) -> str:
    """Give the MTBF and say what λ is, what it means for the horizon, and for which components it fails."""
    first, *others = constant.rates
    of = " for a whole asset" if others else " for one part" if first.history.quantity > 1 else ""
    meaning = (
        f"The MTBF figure is {number(constant.mtbf)} {units(first.unit)}{of} ({_ORIGINS[constant.source]}). "
        "λ is that as a rate, the same for old parts and new."
    )
    return " ".join(filter(None, [meaning, _ahead(constant), _exceptions(constant)]))


def _ahead(constant: ConstantRate) -> str:
    if not any(item.running for item in constant.rates):
        return "Nothing is in service, so its error costs no failures now."
    plan, gap = constant.plan, failures(abs(constant.shortfall))
    both = (
        f"For {ahead(constant.analysis.horizon, constant.analysis.unit)} it expects {failures(constant.expected)} "
        f"and the plan {failures(plan.expected)} ({band(plan)})"
    )
    side = "short" if constant.shortfall > 0 else "over"
    if constant.is_close:
        return f"{both}, which is much the same."
    if constant.is_outside_band:
        return f"{both}, so λ will very probably be {side}, by about {gap}."
    return f"{both}, so λ may be about {gap} {side}, though it is within the plan's range."


def _exceptions(constant: ConstantRate) -> str:
    wrong = [each for each in _worst_first(constant) if each.standing in _UNFIT]
    if len(constant.rates) == 1 or not wrong:
        return ""
    names = [next(iter(each.rates)).name for each in wrong[:_MOST_NAMED]]
    more = f" and {len(wrong) - len(names):,} more" if len(wrong) > len(names) else ""
    return f"Do not plan on it for {', '.join(names)}{more}."


def _worst_first(constant: ConstantRate) -> list[ConstantRate]:
    return sorted(constant.by_component.values(), key=lambda each: (each.standing.value, -abs(each.shortfall)))


def causes(constant: ConstantRate) -> str:
    """Say what the gap between λ and the plan is made of; nothing if there is hardly a gap in any part."""
    parts = {words: expected(getattr(constant.gap, name)) for name, words in _CAUSES.items()}
    least = _NEGLIGIBLE * constant.plan.expected
    said = [
        f"{'+' if size > 0 else '−'}{failures(abs(size))} for {words}"
        for words, size in sorted(parts.items(), key=lambda part: -abs(part[1]))
        if abs(size) > least
    ]
    return f"Why the plan differs from λ, in failures: {', '.join(said)}." if said else ""


def age_chart_title(shown: ErrorByAge, whole_fleet: bool) -> str:
    """Title the chart of the observed rate, naming the component where it stands for a fleet of several."""
    of = f" for {shown.component.name}" if whole_fleet and shown.component else ""
    return f"Failure rate by the age of the {'part' if shown.error.measure == 'hazard' else 'asset'}{of}"


def by_age(error: LambdaError, unit: str) -> str:
    """Say at which ages λ overstates the life law's measure, and at which it understates it."""
    relative, crossings, measure = error.relative.values, error.crossings, _MEASURES[error.measure]
    at_every_age = f"{measure} so far" if error.measure == "failures" else measure
    if np.abs(relative).max() < _NEGLIGIBLE:
        return f"At every age shown, λ gives {at_every_age} to within {_NEGLIGIBLE:.0%}."
    over = relative[np.argmax(np.abs(relative) > _NUMERICAL_NOISE)] > 0
    first, then = ("overstates", "understates") if over else ("understates", "overstates")
    if not crossings.size:
        return f"At every age shown, λ {first} {at_every_age}."
    again = ", with more crossings later" if crossings.size > 1 else ""
    until = f"{number(crossings[0], 2)} {units(unit)}"
    return f"λ {first} {measure} up to an age of about {until}, and then {then} it{again}."


def lambda_table(constant: ConstantRate) -> pd.DataFrame:
    """Tabulate for each component whether λ will do, its past error, and its gap to the plan; the worst first."""
    table = pd.DataFrame(_row(each) for each in _worst_first(constant))
    return table.drop(columns=["Gap: source of λ"] if constant.source == "field" else [], errors="ignore")


def _row(constant: ConstantRate) -> dict[str, object]:
    ((item, rate),), gap = constant.rates.items(), constant.gap
    counts = {
        "λ expects": constant.expected,
        "Plan for": constant.plan.expected,
        "Gap: source of λ": gap.source,
        "Gap: ageing": gap.ageing,
        "Gap: recent change": gap.recent_change,
        "Gap: fleet change": gap.fleet_change,
    }
    return {
        "Component": item.name,
        "Plan on λ?": _STANDINGS[constant.standing],
        f"MTBF, 1/λ ({units(item.unit)})": figure(1 / rate),
        "Past error (%)": np.round(100 * constant.record.relative_error) + 0.0,  # adding 0 turns −0 into 0
        **{title: expected(count) + 0.0 for title, count in counts.items()},
    }
