"""Replacement advice in words, tables and JSON."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from core.maintenance.replacement import LEAST_SAVING
from core.maintenance.replacement_decision import VERY_PROBABLE, Policy, ScheduleDecision
from dashboard.analysis.replacement import FEWEST_FAILURES, Advice
from dashboard.output import text

_ABOUT_RIGHT = 0.03  # of the present cost; a smaller gain is not worth changing a schedule for
_MOST_EXPLAINED = 5  # components with no schedule and the same answer; more are only counted
_RENEWS_NOT = "repairs_do_not_renew"
_ONE_EACH = "With no quantity given, each asset is taken to have one such part. If it has more, they can hide wear."
_BY_RIVAL = {
    "early_failures": "Some new parts fail early, and that is counted against each change.",
    "life_changed": "This is for parts fitted now, as those fitted earlier had a different life.",
    "assets_differ": "This is an average over unlike assets: some fail far more often than others.",
}


def action(advice: Advice) -> str:
    """Return what to do, as a clause such as "run these parts to failure"."""
    advised, present = advice.advised, advice.present
    if present and _is_about_right(advice):
        return f"keep changing parts at about {_age(advice, present.age)} and save {text.percent(present.saving)}"
    if advised:
        return f"change these parts at about {_age(advice, advised.age)} and save {text.percent(advised.saving)}"
    if advice.present_is_wasted:
        return "the present schedule is very probably wasted"
    if advice.decision and _cannot_pay(advice.decision) and not advice.present_age:
        return "run these parts to failure"
    if advice.present_age:
        return "the record cannot show whether the present schedule pays"
    return "the record does not justify a schedule"


def reason(advice: Advice) -> str:
    """Return why that is advised, what it assumes, and what becomes of a present schedule."""
    return f"{_evidence(advice)} {_ONE_EACH}" if advice.life.per_asset else _evidence(advice)


def replacement_document(advice: Advice) -> dict[str, Any]:
    """Return a component's `replacement` in the JSON."""
    advised, present = advice.advised, advice.present
    return {
        "age": advised and advised.age,
        "saving": advised.saving if advised else 0.0,
        "saving_low": advised and advised.low,
        "saving_high": advised and advised.high,
        "present_age": advice.present_age,
        "present_saving": present and present.saving,
        "present_wasted": advice.present_is_wasted,
        "reason": f"{action(advice).capitalize()}. {reason(advice)}",
    }


def advice_lines(advices: Iterable[Advice], costs: tuple[float, float]) -> list[str]:
    """Return a line for each component that has a schedule or needs one, and one for each answer given to the rest."""
    lines = [f"If a failure costs {text.number(costs[0], 6)} and a planned change {text.number(costs[1], 6)}:"]
    rest: dict[str, list[tuple[str, str]]] = {}
    unknown_quantity = False
    for advice in advices:
        line = f"{advice.component.name}: {action(advice)}. {_evidence(advice)}"
        unknown_quantity |= advice.life.per_asset
        if advice.advised or advice.present_age:
            lines.append(line)
        else:
            rest.setdefault(action(advice), []).append((advice.component.name, line))
    for answer, found in rest.items():
        if len(found) <= _MOST_EXPLAINED:
            lines += [line for _, line in found]
        else:
            names = ", ".join(name for name, _ in found[:_MOST_EXPLAINED])
            lines.append(f"{names} and {len(found) - _MOST_EXPLAINED:,} more: {answer}. --json gives each reason.")
    return [*lines, _ONE_EACH] if unknown_quantity else lines


def policy_table(policies: Mapping[str, Policy], unit: str) -> pd.DataFrame:
    """Return a row for each named policy. The range of the saving is shown if any policy has one."""
    ranged = any(policy.low < policy.high for policy in policies.values())
    return pd.DataFrame(
        {
            "Scenario": name,
            f"Change at ({unit})": policy.age and text.rounded(policy.age),
            f"Cost per 1,000 {unit}": text.rounded(1000 * policy.cost),
            "Saving (%)": round(100 * policy.saving, 1),
            **({"Likely saving": _likely(policy) if policy.age else None} if ranged else {}),
            f"Failures per 1,000 {unit}": text.rounded(1000 * policy.failures),
            f"Planned changes per 1,000 {unit}": text.rounded(1000 * policy.changes),
        }
        for name, policy in policies.items()
    )


def _age(advice: Advice, age: float | None) -> str:
    return f"{text.number(age)} {text.units(advice.component.unit)}"


def _likely(policy: Policy) -> str:
    ends = (f"{round(100 * share):,}%".replace("-", "−") for share in (policy.low, policy.high))
    return " to ".join(dict.fromkeys(ends))


def _is_about_right(advice: Advice) -> bool:
    """Return whether the present schedule pays, and costs little more than the advised one."""
    present, advised = advice.present, advice.advised
    return bool(present and advised and present.saving > 0 and 1 - advised.cost / present.cost < _ABOUT_RIGHT)


def _cannot_pay(decision: ScheduleDecision) -> bool:
    """Return whether it is very probable that no age saves anything worth having."""
    return decision.chance_that_any_pays <= 1 - VERY_PROBABLE


def _evidence(advice: Advice) -> str:
    decision = advice.decision
    if not decision:
        kept = f" Parts are changed at about {_age(advice, advice.present_age)}." if advice.present_age else ""
        return f"No part has failed after any time in service, so nothing shows when they wear out.{kept}"
    return " ".join(filter(None, [_why(advice, decision), _BY_RIVAL.get(advice.life.model or ""), _present(advice)]))


def _why(advice: Advice, decision: ScheduleDecision) -> str:
    if advised := advice.advised:
        if advice.life.model == _RENEWS_NOT:
            kept = _age(advice, decision.service_life)
            return (
                "Repairs do not renew these parts, so fit a new one at that age however often it was repaired. The "
                f"saving is likely {_likely(advised)}, against repairing it until {kept}."
            )
        found = f"Failures come with age. The saving against running to failure is likely {_likely(advised)}."
        if advised.low < 0:
            found += f" The chance that it pays is {text.percent(advised.chance)}."
        if (advised.age or 0) > advice.component.history.spans.exit.max():
            found += " No part on record has reached that age yet, so check again when some have."
        return found
    if _cannot_pay(decision):
        if decision.failure_cost <= decision.planned_cost:
            return "A failure costs no more than a planned change, so changing early cannot pay."
        return "Old parts do not fail enough more often than new ones to repay changing them early."
    failures, cheapest = text.counted(advice.component.history.failures, "failure"), decision.cheapest
    if advice.component.history.failures < FEWEST_FAILURES:
        return f"With only {failures}, it cannot show whether these parts wear out."
    if cheapest.saving < LEAST_SAVING:
        return f"On the evidence of {failures}, no age of change is expected to save even {LEAST_SAVING:.0%}."
    chance = min(cheapest.chance, VERY_PROBABLE - 0.01)  # so that rounding does not bring it up to what is needed
    return (
        f"A change at about {_age(advice, cheapest.age)} may save {text.percent(cheapest.saving)}, but on the evidence "
        f"of {failures} the chance that it pays is {text.percent(chance)}, and advice needs "
        f"{VERY_PROBABLE:.0%}."
    )


def _present(advice: Advice) -> str:
    present, advised = advice.present, advice.advised
    if not present:
        return ""
    seen = f"The log shows scheduled changes at about {_age(advice, present.age)}"
    if advice.present_is_wasted:
        remedy = "Move them to the advised age" if advised else "Lengthen the interval in steps"
        return (
            f"{seen}, which are wasted: they seem to cost {text.percent(text.rounded(-present.saving, 2))} more than "
            f"having no schedule. {remedy}, unless safety or the maker requires them. If they are services that fit "
            "no new part, this does not apply: mark them as service work."
        )
    if not advised:
        return f"{seen}. They hide how long parts would last, so let a few run longer before you change the schedule."
    if _is_about_right(advice):
        return f"{seen}, which cost nearly the same as at the best age, {_age(advice, advised.age)}."
    return f"{seen}; the advised age costs {text.percent(1 - advised.cost / present.cost)} less than that."
