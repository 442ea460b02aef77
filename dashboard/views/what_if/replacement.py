"""What if parts were changed on a schedule, before they fail?"""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import Law
from core.maintenance.replacement import best_replacement, cost_rate
from core.maintenance.replacement_decision import Policy
from dashboard.analysis.amounts.per_failure import usual_amount
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import mean_life
from dashboard.analysis.replacement import Advice, replacement_advice, replacement_costs
from dashboard.charts import what_if as charts
from dashboard.output import text
from dashboard.output.replacement import action, policy_table, reason
from dashboard.views.shared import layout, session
from dashboard.views.shared.scenario_inputs import Fields, Start
from data.histories.records import SCHEDULED

QUESTION = "Does it pay to change a part on a schedule, before it fails?"
METHOD = """
A part is changed at the age T, or at failure if that comes first, and the new one starts from age 0. In the
long run that costs (failure cost × F(T) + planned cost × R(T)) / ∫₀ᵀ R(t) dt per unit of use, where F is
the chance of failing by T and R = 1 − F. Where the log shows that repairs do not renew the part, it costs
(failure cost × failures expected by T + planned cost) / T.

The cost is averaged over every life law that the record allows, including early failures beside wear-out and a
life that changed at a date. The age with the least average cost is advised only if it has a chance of at least
85% of paying. A life that you type is taken as certain.

Only the ratio of the two costs decides the age. A saving under 1% counts as none. A schedule cannot help
parts that fail at random or soon after fitting, whatever a failure costs. Safety limits and the maker's limits
come first.
"""

Costs = tuple[float, float]  # of a failure, and of a planned change
_EXAMPLE_COSTS = (5000.0, 1000.0)


def show(start: Start, answer: DeltaGenerator) -> None:
    """Show the best age at which to change a part, and what that saves."""
    analysis, component = session.analysis(), start.component
    if analysis and component and (mean := mean_life(analysis, component).mean):
        start = replace(start, law=start.law.scaled(mean / start.law.mean))  # one law alone can be far out
    usual, whence = _starting_costs(analysis, component)
    fields = Fields("replacement", start.law, usual)
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        explained = "All of it: the part, the labour, the lost service and any damage."
        costs = (
            fields.number("Cost of a failure", usual[0], help=explained),
            fields.number("Cost of a planned change", usual[1]),
        )
        own = fields.optional(f"Compare a change at ({start.unit})", placeholder="Any age")
        typed = not component or fields.switch("Type a life of my own", False, help="In place of the log's evidence.")
        law = fields.life(start) if typed else start.law
    fields.require(answer)

    whence = whence if costs == usual else ""
    if analysis and component and not typed:
        advice = replacement_advice(analysis, component, costs, [own] if own else [])
        clause, more, policies = action(advice), f"{reason(advice)} {whence}", _advised_policies(advice, own)
        chart = advice.decision and charts.replacement_savings(advice.decision, _ages(policies), start.unit)
    else:
        policies = _exact_policies(law, costs, own)
        source = "This takes the life below as certain, whatever the log shows." if component else start.caveat(law)
        clause, more = _exact_action(policies.get("Best age"), start.unit), f"{whence} {source}"
        chart = charts.replacement_costs(law, costs, _ages(policies), start.unit)
    with answer:
        layout.headline(f"If a failure costs {_times(costs)} a planned change, {clause}.", more)
    if chart:
        with picture:
            layout.show(chart)
        layout.table(policy_table(policies, start.unit), "scheduled_replacement")
    layout.method(METHOD)


def _starting_costs(analysis: Analysis | None, component: Component | None) -> tuple[Costs, str]:
    """Return the costs that the fields start from, and a sentence on where they come from."""
    if saved := analysis and replacement_costs(analysis):
        return saved, "The costs are those saved with the fleet."
    if analysis and component and (failure := usual_amount(analysis, "cost", component)):
        if planned := usual_amount(analysis, "cost", component, SCHEDULED):
            return (text.rounded(failure), text.rounded(planned)), "The costs are this part's usual ones."
        guess = text.rounded(text.rounded(failure) * _EXAMPLE_COSTS[1] / _EXAMPLE_COSTS[0])
        return (text.rounded(failure), guess), "The cost of a planned change is only an example: type your own."
    return _EXAMPLE_COSTS, "Type your own costs."


def _times(costs: Costs) -> str:
    ratio = text.rounded(costs[0] / costs[1], 2)
    return (
        f"{text.number(ratio)} times" if ratio > 1 else "no more than" if costs[0] <= costs[1] else "about as much as"
    )


def _ages(policies: dict[str, Policy]) -> dict[str, float]:
    return {name: policy.age for name, policy in policies.items() if policy.age}


def _advised_policies(advice: Advice, own: float | None) -> dict[str, Policy]:
    if not (decision := advice.decision):
        return {}
    policies = {
        "No schedule": decision.unscheduled,
        "Advised age": advice.advised,
        "Present schedule": advice.present,
        "Your age": decision.at(own) if own else None,
    }
    return {name: policy for name, policy in policies.items() if policy}


def _exact_policies(law: Law, costs: Costs, own: float | None) -> dict[str, Policy]:
    unscheduled = Policy(None, costs[0] / law.mean, 1 / law.mean, 0.0)

    def at(age: float) -> Policy:
        cost, stay = float(cost_rate(law, age, *costs)), float(law.limited_mean(age))
        return Policy(age, cost, float(law.cdf(age)) / stay, float(law.sf(age)) / stay, 1 - cost / unscheduled.cost)

    ages = {"Best age": best_replacement(law, *costs).age, "Your age": own}
    return {"Run to failure": unscheduled} | {name: at(age) for name, age in ages.items() if age}


def _exact_action(best: Policy | None, unit: str) -> str:
    if not best:
        return "run these parts to failure: no schedule saves even 1%"
    return f"change these parts at about {text.number(best.age)} {unit} and save {text.percent(best.saving)}"
