"""Sentences on where a component's life law does not fit its record, each with what to do about it."""

from collections.abc import Iterable

from core.estimation.misfit import Finding
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.misfit.comparisons import EARLIER_RECORDS, By, LawComparison
from core.estimation.misfit.differing_assets import DifferingAssets
from core.estimation.misfit.early_failures import EarlyFailures
from core.estimation.misfit.partial_repairs import PartialRepairs
from dashboard.analysis.component import Component
from dashboard.analysis.law_check import law_check, worst_assets
from dashboard.output.text import counted, day, failures, month, number, percent, units
from data.model.days import date_of

_AS_OLD = 0.5  # a repair that leaves more of the age than this is said to leave most of it
_RECORD_NAMES = dict(zip(EARLIER_RECORDS, ("good", "usual", "poor", "very poor"), strict=True))


def findings(component: Component) -> dict[str, str]:
    """Return the component's findings as sentences, by their codes."""
    return {finding.code: _sentence(finding, component) for finding in law_check(component).findings}


def fleet_findings(components: Iterable[Component], most: int) -> list[str]:
    """Return the findings of the `most` components that fail most, each under its name, and count the rest."""
    ranked = sorted(components, key=lambda component: -component.history.failures)
    flagged = [component for component in ranked if law_check(component).findings]
    lines = [f"{item.name}: {' '.join(findings(item).values())}" for item in flagged[:most]]
    if rest := flagged[most:]:
        lines.append(f"The table's Pattern column marks {counted(len(rest), 'more component')} with such a finding.")
    return lines


def group_names(comparison: LawComparison) -> list[str]:
    """Name each group of a comparison, such as "120–340", "Mar 2024" or "2 or more"."""
    starts = comparison.starts.tolist()
    ends = [*starts[1:], None]
    match comparison.by:
        case By.AGE:
            return [f"{number(a)}–{number(b)}" if b else f"over {number(a)}" for a, b in zip(starts, ends, strict=True)]
        case By.DATE:
            months = [month(date_of(start)) for start in starts]
            return months if len(set(months)) == len(months) else [day(date_of(start)) for start in starts]
        case By.REPAIRS:
            return [_whole_range(a, b - 1) if b else f"{a} or more" for a, b in zip(starts, ends, strict=True)]
        case By.ASSET:
            return [_RECORD_NAMES[start] for start in starts]


def _whole_range(first: int, last: int) -> str:
    return f"{first:,}" if first == last else f"{first:,}–{last:,}"


def _sentence(finding: Finding, component: Component) -> str:
    match finding.rival:
        case EarlyFailures() as rival:
            return _early_failures(rival, units(component.unit))
        case PartialRepairs() as rival:
            return _partial_repairs(rival, component.setup.quantity is not None)
        case ChangedLife() as rival:
            return _changed_life(rival)
    if finding.code == DifferingAssets.code:
        return _differing_assets(component)
    return _poor_fit(finding.comparison, component)


def _early_failures(rival: EarlyFailures, unit: str) -> str:
    within = f"{number(rival.early_age, 2)} {unit}"
    seen = f"About {percent(rival.early_share)} of these parts fail early, mostly within {within}"
    if rival.rest_wear_out:
        return f"{seen}, and the rest wear out: check the fitting and the supplier, and see What-if for a change age."
    return f"{seen}: check the fitting, the supplier and repeat reports, as changing them early will not help."


def _partial_repairs(rival: PartialRepairs, quantity_given: bool) -> str:
    left = "most" if rival.depth > _AS_OLD else "some"
    if quantity_given:
        return (
            f"A repair leaves {left} of the wear in place, so failures come faster as the part ages: "
            "see What-if for when to fit a new one instead."
        )
    return (
        "Failures come faster as an asset ages, so either repairs do not renew the part or each asset has several: "
        "give the quantity if so, or else see What-if for when to fit a new one."
    )


def _changed_life(rival: ChangedLife) -> str:
    since = f"Parts fitted since about {month(date_of(rival.day))}"
    if rival.is_better:
        return (
            f"{since} last longer than earlier ones: if their failures are all being logged, "
            "review any schedule or stock that was set before then."
        )
    return f"{since} fail sooner than earlier ones: find what changed then in the part, its use or the logging."


def _differing_assets(component: Component) -> str:
    worst, assets, share = worst_assets(component)
    return (
        f"Some assets fail far more often than others, and the worst {worst:,} of {assets:,} had {percent(share)} of "
        "the failures: look for the cause on those assets, as changing the part will not remove it."
    )


def _poor_fit(comparison: LawComparison, component: Component) -> str:
    group = comparison.worst
    name = group_names(comparison)[group]
    where = {
        By.AGE: f"at ages {name} {units(component.unit)}",
        By.DATE: f"among parts fitted in the period from {name}",
        By.REPAIRS: f"among parts with {name} earlier repairs",
    }[comparison.by]
    advice = "try another law" if component.setup.law else "treat the mean life as rough, and order on the plan"
    return (
        f"The life law fits poorly {where}, with {counted(comparison.observed[group], 'failure')} where it expects "
        f"{failures(comparison.expected[group])}: {advice}."
    )
