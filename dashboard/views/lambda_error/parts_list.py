"""How wrong is the λ-method for a system built from a parts list?"""

import streamlit as st

from core.estimation.quantile import DEFAULT_NU
from core.systems.lambda_error import count_chances, system_error
from dashboard.analysis.fleet import Analysis
from dashboard.charts import lambda_error as charts
from dashboard.output import text
from dashboard.output.lambda_error import by_age
from dashboard.views.lambda_error.life_laws import pick_measure
from dashboard.views.shared import layout, parts_source
from dashboard.views.shared.scenario_inputs import Fields

METHOD = """
The λ-method gives the system one constant rate, Σ nλ, with the datasheet's FIT where a part has one and 1/MTTF
elsewhere. Its count of failures is Poisson. The other figures follow each part's own life law, with every failed part
replaced by a new one (Gribov, Kozhokhina and Hryshchenko, 2016).
"""
_LIVES_SHOWN = 1.5  # mean lives of the shortest-lived part: past the first peak of its flow


def show(analysis: Analysis | None) -> None:
    """Show λ's error in a system's count, flow and MTBF, and the chance of each count by both methods."""
    answer, inputs = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with inputs.container(width=320):
        source = parts_source.choose(analysis)
    if not source:
        parts_source.explain_upload()
        return
    system, unit = source.listed.system(DEFAULT_NU), source.unit
    usual = text.rounded(_LIVES_SHOWN * min(part.law.mean for part in system.parts), 2)
    fields = Fields("parts error", usual)
    with inputs:
        age = fields.number(f"Look as far as ({unit})", usual, width=200)
        measure = pick_measure(["failures", "flow", "mtbf"], "parts measure")
    fields.require(answer)
    error = system_error(system, measure, age)
    by_lambda, by_laws = text.failures(age / system.lambda_mttf), text.failures(float(system.expected_failures(age)))
    with answer:
        layout.headline(
            f"In {text.number(age, 6)} {unit} the λ-method expects {by_lambda} failures, and the life laws {by_laws}.",
            f"{by_age(error, unit)} {source.remark}",
        )
    left, right = st.columns(2, gap="medium")
    with left:
        layout.show(charts.both_methods(error, unit), "parts by law")
    with right:
        layout.show(charts.in_percent(error, unit), "parts in percent")
    layout.show(charts.count_distribution(*count_chances(system, age), age, unit))
    layout.method(METHOD)
