"""What if parts were changed on a schedule, before they fail?"""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import Law
from core.maintenance.replacement import Replacement, best_replacement, cost_rate
from dashboard.analysis.component import Component
from dashboard.charts import what_if as charts
from dashboard.output import text
from dashboard.views.shared import layout
from dashboard.views.shared.scenario_inputs import Fields, Start
from data.histories.records import FAILURE, SCHEDULED

METHOD = """
A part is changed at the age T, or at failure if that comes first, and the new one starts from age 0. In the
long run that costs (failure cost × F(T) + planned cost × R(T)) / ∫₀ᵀ R(t) dt per unit of use, where F is
the chance of failing by T and R = 1 − F. The whole life is searched for the least cost.

Only the ratio of the two costs decides the age. A saving under 1% counts as none. A schedule cannot help
parts that fail at random or soon after fitting, whatever a failure costs.

The best age rests on the early part of the life law, which a few failures with an assumed scatter ν hardly
test. Try another ν before you change a schedule. Safety limits and the maker's limits come first.
"""


def show(start: Start, answer: DeltaGenerator) -> None:
    """Show the best age at which to change a part, and what that saves."""
    logged = _logged_costs(start.component) if start.component else None
    fields = Fields("replacement", start.law, logged)
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        law = fields.life(start)
        usual_failure, usual_planned = logged or (5000, 1000)
        explained = "All of it: the part, the labour, the lost service and any damage."
        costs = (
            fields.number("Cost of a failure", usual_failure, help=explained),
            fields.number("Cost of a planned change", usual_planned),
        )
        own = fields.optional(f"Compare a change at ({start.unit})", placeholder="Any age")
    fields.require(answer)

    best = best_replacement(law, *costs)
    ages = {name: age for name, age in {"Best age": best.age, "Your age": own}.items() if age}
    with answer:
        whence = "The costs are the log's averages." if logged else "Type your own costs."
        more = [
            whence if costs == (usual_failure, usual_planned) else "",
            _doubt(start, costs) if start.holds_for(law) else "",
            start.caveat(law),
        ]
        layout.headline(_headline(best, costs[0] / costs[1], start.unit), " ".join(more))
    with picture:
        layout.show(charts.replacement_costs(law, costs, ages, start.unit))
    layout.table(_table(law, costs, ages, start.unit), "scheduled_replacement")
    layout.method(METHOD)


def _logged_costs(component: Component) -> tuple[float, float] | None:
    """The mean cost of a failure and of a scheduled change, if the log has both."""
    costs, kinds = component.event_costs, component.events.kind
    failure, planned = (costs[kinds == kind].mean() for kind in (FAILURE, SCHEDULED))
    return (text.rounded(failure), text.rounded(planned)) if failure > 0 and planned > 0 else None


def _headline(best: Replacement, ratio: float, unit: str) -> str:
    given = f"If a failure costs {text.number(ratio, 2)} times a planned change"
    if text.rounded(ratio, 2) <= 1:
        return "If a failure costs no more than a planned change, run these parts to failure."
    if best.age is None:
        return f"{given}, run these parts to failure: no schedule saves even 1%."
    age = f"{text.number(best.age)} {unit}"
    return f"{given}, change these parts at about {age} and save {text.percent(best.saving)}."


def _doubt(start: Start, costs: tuple[float, float]) -> str:
    """How the answer moves within the uncertainty of the fleet's estimate."""
    ages = [best_replacement(law, *costs).age for law in (start.law, *start.neighbours)]
    found = [age for age in ages if age]
    if not (found and start.neighbours):
        return ""
    if len(found) < len(ages):
        return "This is a close call: within the estimate's uncertainty, a schedule may or may not pay."
    return f"The best age is likely {text.number(min(found))} to {text.number(max(found))} {start.unit}."


def _table(law: Law, costs: tuple[float, float], ages: dict[str, float], unit: str) -> pd.DataFrame:
    unscheduled = costs[0] / law.mean
    scenarios = [("Run to failure", None, unscheduled, 1.0, law.mean)] + [
        (
            name,
            text.rounded(age),
            float(cost_rate(law, age, *costs)),
            float(law.cdf(age)),
            float(law.limited_mean(age)),
        )
        for name, age in ages.items()
    ]
    rows = [
        {
            "Scenario": name,
            f"Change at ({unit})": age,
            f"Cost per 1,000 {unit}": text.rounded(1000 * cost),
            "Saving (%)": round(100 * (1 - cost / unscheduled), 1),
            "Parts that fail first (%)": round(100 * failing, 1),
            "Parts used, against running to failure (×)": text.rounded(law.mean / stay),
        }
        for name, age, cost, failing, stay in scenarios
    ]
    return pd.DataFrame(rows)
