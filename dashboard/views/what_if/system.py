"""What if a system were built from these parts?"""

from functools import lru_cache

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import LAWS
from core.estimation.quantile import DEFAULT_NU
from core.systems.limits import Criterion, Limit, LimitLife, limit_life, propose_limit
from core.systems.system import System
from dashboard.analysis.fleet import Analysis
from dashboard.charts import system as charts
from dashboard.output import parts, text
from dashboard.views.shared import layout, parts_source
from dashboard.views.shared.parts_source import PartsSource
from dashboard.views.shared.scenario_inputs import Fields
from data.model.notes import InputError
from data.parts import PartsList

QUESTION = "How soon and how often would a machine built from these parts fail, and which part matters most?"
METHOD = """
The system fails whenever any part does, and that part is replaced by a new one. Parts fail independently,
and there is no redundancy.

- **First failure** is the MTTF, the mean age at the first failure: exactly ∫ Π R(t)ⁿ dt. The papers' **√n rule**,
  (Σ n/μ²)^−½, approximates it. The **λ-method** gives 1/Σ nλ, with the datasheet's FIT where a part has one and
  1/MTTF elsewhere.
- The **hazard** is the rate of the first failure, among systems that have had none, so its line ends when
  hardly any are left. The **flow** counts all failures. A constant rate makes the two equal, which they are
  not once parts age.
- A **FIT** is one failure in 10⁹ hours. It gives the mean of the DN law whose hazard equals it at the end
  of the maker's test. That reaches far beyond the test, and depends heavily on ν.
- The **service life** is the first age at which the limit is reached. The age that a share γ of systems
  reach is exact for a count of failures. For a flow or an MTBF it is our reading of the 2016 paper: a
  quantile of a DN law with the service life as its mean.
"""

_limit_life = lru_cache(maxsize=16)(limit_life)
_propose_limit = lru_cache(maxsize=4)(propose_limit)


def show(analysis: Analysis | None, answer: DeltaGenerator) -> None:
    """Show the life and failure flow of a series system, from an editable parts list."""
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        source = parts_source.choose(analysis)
    if not source:
        with answer:
            layout.headline("Upload a parts list to see when that system fails.")
        with picture:
            parts_source.explain_upload()
        return
    comparison, original, unit = st.container(), source.listed.system(DEFAULT_NU), source.unit
    with inputs:
        usual = source.limit or _propose_limit(original, original.mttf)
        fields = Fields("system", usual)
        limit = _limit(fields, usual, unit)
        gamma = fields.share("Machines to stay within it", 0.9, 1.0, 99.9, step=1.0)
        reach = 1.5 * max(_limit_life(original, usual, 0.9, source.until).mean or 0, 3 * original.mttf)
        age = fields.number(f"Look as far as ({unit})", text.rounded(reach, 1))
    system = _edit(fields, source) or original
    fields.require(answer)

    systems = {"As listed": original} | ({} if system == original else {"As edited": system})
    with answer:
        lives = {name: _limit_life(each, limit, gamma, source.until) for name, each in systems.items()}
        *_, life = lives.values()
        edited = "This is the list as you edited it. " * (system != original)
        by_lambda = f"{edited}The usual sum of constant failure rates says {text.number(system.lambda_mttf)} {unit}."
        layout.headline(
            parts.first_failure(system, unit), f"{by_lambda} {parts.service_life(life, unit)} {source.remark}"
        )
    with picture:
        chart, measure = st.container(), fields.view(["Failures so far", "Failure rates"])
    with chart:
        draw = charts.hazard_and_flow if measure == "Failure rates" else charts.expected_failures
        layout.show(draw(system, None if system == original else original, life, age, unit))
    with comparison:
        rows = [{"Design": name} | _figures(systems[name], lives[name], age, unit) for name in systems]
        layout.table(pd.DataFrame(rows), "system")
    layout.heading("Which parts fail most")
    shares = parts.parts_table(system, age, unit)
    bar = st.column_config.ProgressColumn(format="%.1f", min_value=0, max_value=100, color="blue")
    layout.table(shares, "dominating_parts", dict.fromkeys(shares.columns[3:], bar))
    layout.method(METHOD)


def _edit(fields: Fields, source: PartsSource) -> System | None:
    """The system as the user has edited it; None while that is impossible."""
    layout.heading("Parts list")
    st.caption("Change a cell, add a row or delete one to compare designs. Nothing is saved.")
    listed, unit = source.listed, source.unit
    number = st.column_config.NumberColumn
    columns = {
        "component": st.column_config.TextColumn("Component"),
        "quantity": number("Quantity", step=1),
        "mttf": number(f"Mean life ({unit})", format="localized"),
        "fit": number("or FIT") if unit == "hours" else None,
        "test_hours": number("with test hours", format="localized") if unit == "hours" else None,
        "nu": number("Scatter ν"),
        "law": st.column_config.SelectboxColumn("Law", options=list(LAWS)),
    }
    rows = listed.rows.astype({"law": "str"}).reset_index(drop=True)
    rows["law"] = rows["law"].fillna("").str.strip().str.casefold().replace("", "dn")
    key = f"parts {pd.util.hash_pandas_object(rows).sum()}"
    rows = st.data_editor(rows, key=key, num_rows="dynamic", hide_index=True, column_config=columns, placeholder="")
    edited = PartsList("The parts list", rows.set_axis(range(1, len(rows) + 1)))
    for note in edited.notes(DEFAULT_NU):
        (st.warning if note.level == "warning" else st.caption)(text.plain(note.message))
    try:
        return edited.system(DEFAULT_NU)
    except InputError as error:
        fields.refuse(str(error))
        return None


def _limit(fields: Fields, usual: Limit, unit: str) -> Limit:
    labels: dict[Criterion, str] = {
        "flow": f"Most failures per 1,000 {unit}",
        "mtbf": f"Least {unit} between failures",
        "failures": "Most failures since new",
    }
    chosen = fields.choice("Limit on failures", labels.values(), labels[usual.criterion])
    criterion = next(name for name, label in labels.items() if label == chosen)
    flow = usual.flow or 1e-3
    starts = {"flow": 1000 * flow, "mtbf": 1 / flow, "failures": 50 if usual.flow else usual.value}
    most = max(1e4, usual.value) if criterion == "failures" else 1e12
    value = fields.number(chosen, text.rounded(starts[criterion], 6), high=most, label_visibility="collapsed")
    return Limit(criterion, value / 1000 if criterion == "flow" else value)


def _figures(system: System, life: LimitLife, age: float, unit: str) -> dict[str, float | None]:
    figures = {f"First failure, {way} ({unit})": mttf for way, mttf in parts.mttfs(system).items()} | {
        f"Service life ({unit})": life.mean,
        f"Reached by {100 * life.gamma:g}% ({unit})": life.gamma_life,
        f"Failures by {text.number(age)}": float(system.expected_failures(age)),
    }
    return {title: value and text.rounded(value, 4) for title, value in figures.items()}
