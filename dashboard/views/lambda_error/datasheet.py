"""How wrong is an MTTF taken from a datasheet's failure rate, for one part and for many in series?"""

import numpy as np
import pandas as pd
import streamlit as st

from core.systems.datasheet import FIT, Element
from core.systems.system import System
from dashboard.charts import system as charts
from dashboard.output import text
from dashboard.views.shared import layout, session
from dashboard.views.shared.scenario_inputs import Fields

METHOD = """
A datasheet's rate λ is measured on young parts, and the λ-method takes 1/λ as their mean life. Under the DN
law the hazard starts at zero and rises, so the same measurement gives a far shorter mean: the one whose
hazard equals λ at the end of the test (Gribov, Hryshchenko and Kozhokhina, 2015).

For n such parts in series the λ-method gives 1/(nλ). The exact mean age at the first failure, ∫ R(t)ⁿ dt,
falls much more slowly, as does the paper's √n rule. So the λ-method overstates the MTTF of a few parts and
understates that of many. It is right only at the crossover, where two errors cancel.

All this holds if the parts do follow the DN law with this scatter, far beyond the end of the test.
"""


def show() -> None:
    answer, (usual_fit, usual_nu, source) = st.container(), _start()
    fields = Fields("datasheet", usual_fit, usual_nu)
    with st.container(horizontal=True):
        fit = fields.number("Datasheet rate (FIT)", usual_fit, 1e-4, 1e8, width=200, help="Failures in 10⁹ hours.")
        explained = "How long each part ran in the maker's test, in equivalent hours of service."
        test_hours = fields.number("Length of the test (hours)", 10_000, 1.0, 1e7, width=200, help=explained)
        nu = fields.number("Scatter ν", usual_nu, 0.03, 3.0, width=200, step=0.1)
    fields.require(answer)

    element = Element.from_datasheet(fit * FIT, test_hours, nu)
    crossover = element.crossover
    with answer:
        layout.headline(_headline(element), f"{_crossing(element, crossover)} {source if fit == usual_fit else ''}")
    fits = np.geomspace(min(fit, 0.1), max(fit, 1e4), 21)
    ratios = {
        scatter: np.array([Element.from_datasheet(each * FIT, test_hours, scatter).ratio for each in fits])
        for scatter in dict.fromkeys([nu, 0.5, 1.0, 1.5])
    }
    decades = max(5, len(str(crossover or 0)))
    systems = {n: element.system(n) for n in sorted({round(10 ** (k / 3)) for k in range(3 * decades + 1)})}
    left, right = st.columns(2, gap="medium")
    with left:
        layout.show(charts.element_error(fits, ratios, element))
    with right:
        layout.show(charts.system_error(systems, crossover))
    layout.table(_table([systems[10**k] for k in range(decades + 1)]), "datasheet_error")
    layout.method(METHOD)


def _start() -> tuple[float, float, str]:
    """A rate and scatter to start from: a component's with a datasheet, by preference the one in the URL."""
    analysis = session.analysis()
    components = analysis.components.values() if analysis and analysis.unit == "hours" else ()
    for component in sorted(components, key=lambda each: each.name != session.link().get("component")):
        if mtbf := component.setup.datasheet_mtbf:
            source = f"The rate is from the datasheet of {component.name}; type the length of its test."
            return text.rounded(1 / mtbf / FIT, 4), component.setup.nu, source
    return 1000.0, 1.0, "These are example values: type your own."


def _headline(element: Element) -> str:
    promised, real = text.number(1 / element.rate), text.number(element.law.mean)
    if 0.95 < element.ratio < 1.05:
        return f"The datasheet's 1/λ of {promised} hours is close to this part's mean life of {real}."
    error = f"{text.number(element.ratio, 2)} times" if element.ratio > 1 else f"only {text.percent(element.ratio)} of"
    return f"The datasheet's 1/λ of {promised} hours is {error} this part's mean life of about {real}."


def _crossing(element: Element, crossover: int | None) -> str:
    if crossover is None:
        return "The λ-method overstates the MTTF of any number of these parts in series."
    if crossover == 1:
        return "The λ-method understates the MTTF of any number of these parts in series."
    return (
        f"In series, the λ-method overstates the MTTF of fewer than {crossover:,} such parts, and "
        f"understates it from there on (by the paper's √n rule, from {element.root_n_crossover:,})."
    )


def _table(systems: list[System]) -> pd.DataFrame:
    rows = [
        {
            "Parts in series": system.parts[0].quantity,
            "Exact MTTF (hours)": text.rounded(system.mttf),
            "√n rule (hours)": text.rounded(system.root_n_law.mean),
            "λ-method (hours)": text.rounded(system.lambda_mttf),
            "Error of the λ-method (%)": round(100 * (system.lambda_mttf / system.mttf - 1), 1),
        }
        for system in systems
    ]
    return pd.DataFrame(rows)
