"""What if a system were built from these parts?"""

from functools import lru_cache

import pandas as pd
import streamlit as st

from core.laws import LAWS
from core.limits import Criterion, Limit, limit_life, propose_limit
from core.quantile import DEFAULT_NU
from core.system import System
from dashboard import parts, text
from dashboard.analysis import Analysis
from dashboard.charts import system as charts
from dashboard.exports import csv_bytes
from dashboard.life_limits import proposed_limit
from dashboard.views import layout
from dashboard.views.assumptions import in_page_words
from dashboard.views.typed import Fields
from data.notes import InputError
from data.parts import COLUMNS, PartsList, read_parts
from data.reading import SourceFile
from data.samples import board

FLEET, SAMPLE, FILE = "One asset of this fleet", "Sample circuit board", "My own file"
METHOD = """
The system fails whenever any part does, and that part is replaced by a new one. Parts fail independently, and
there is no redundancy.

- **MTTF** is the mean age at the first failure, exactly ∫ Π R(t)ⁿ dt. The papers' **√n rule**, (Σ n/μ²)^−½,
  approximates it. The **λ-method** gives 1/Σ nλ, with the datasheet's FIT where a part has one and 1/MTTF
  elsewhere.
- The **hazard** is the rate of the first failure, among systems that have had none. The **flow** counts all
  failures. A constant rate makes the two equal, which they are not once parts age.
- A **FIT** is one failure in 10⁹ hours. It gives the mean of the DN law whose hazard equals it at the end of
  the maker's test. That reaches far beyond the test, and depends heavily on ν.
- The **service life** is the first age at which the limit is reached. The age that a share γ of systems
  reach is exact for a count of failures. For a flow or an MTBF it is our reading of the 2016 paper: a
  quantile of a DN law with the service life as its mean.
"""

_limit_life = lru_cache(maxsize=16)(limit_life)


def show(analysis: Analysis | None) -> None:
    answer = st.container()
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        sources = [FLEET, SAMPLE, FILE] if analysis and analysis.system else [SAMPLE, FILE]
        source = Fields("system", sources).choice("Parts of", sources, sources[0])
        listed = (
            _fleet_parts(analysis)
            if analysis and source == FLEET
            else _upload()
            if source == FILE
            else board.parts_list()
        )
    if not listed:
        with answer:
            layout.say("Upload a parts list to see when that system fails.")
        picture.markdown(
            "It needs a row for each component: `component`, `quantity`, and either `mttf` in hours, or the datasheet's `fit` with its `test_hours`. `nu` and `law` are optional."
        )
        picture.download_button("Download an example", csv_bytes(board.parts_list().rows), "parts.csv")
        return
    unit = text.units(analysis.unit) if analysis and source == FLEET else "hours"
    comparison = st.container()
    systems = _edit(listed, unit)
    if not systems:
        with answer:
            layout.say("Correct the parts list below to see the answer.")
        return
    first, system = next(iter(systems.values())), list(systems.values())[-1]
    usual = board.LIMIT if source == SAMPLE else None
    if analysis and source == FLEET:
        usual = analysis.options.limit or proposed_limit(analysis)
    usual = usual or propose_limit(first, first.mttf)
    fields = Fields("system", source, usual)
    with inputs:
        limit = _limit(fields, usual, unit)
        gamma = fields.share("Share γ to stay within it", 0.9, 1.0, 99.9, step=1.0)
        reach = 1.5 * max(_limit_life(first, usual, 0.9).mean or 0, 3 * first.mttf)
        age = fields.number(f"Look as far as ({unit})", text.rounded(reach, 1))
    fields.require(answer)

    with answer:
        life = _limit_life(system, limit, gamma)
        by_lambda = f"The λ-method puts the first failure at {text.number(system.lambda_mttf)} {unit}."
        layout.say(
            parts.first_failure(system, unit),
            f"{by_lambda} {parts.service_life(life, unit)} {_omitted(analysis) if analysis and source == FLEET else ''}",
        )
    with picture:
        chart, measure = st.container(), fields.view(["Hazard and flow", "Expected failures"])
    with chart:
        draw = charts.hazard_and_flow if measure == "Hazard and flow" else charts.expected_failures
        layout.show(draw(system, None if first is system else first, life, age, unit))
    with comparison:
        layout.table(_table(systems, limit, gamma, age, unit), "system")
    layout.heading("Which parts dominate")
    shares = parts.parts_table(system, age, unit)
    bar = st.column_config.ProgressColumn(format="%.1f", min_value=0, max_value=100, color="blue")
    layout.table(shares, "dominating_parts", dict.fromkeys(shares.columns[3:], bar))
    layout.method(METHOD)


def _fleet_parts(analysis: Analysis) -> PartsList:
    rows = [
        (
            part.name,
            part.quantity,
            text.rounded(part.law.mean, 5),
            text.rounded(part.law.nu, 4),
            part.law.name,
        )
        for part in (analysis.system.parts if analysis.system else ())
    ]
    table = pd.DataFrame(rows, columns=["component", "quantity", "mttf", "nu", "law"])
    return PartsList("The fleet", table.reindex(columns=COLUMNS))


def _omitted(analysis: Analysis) -> str:
    unfailed = sum(not component.estimate.model for component in analysis.components.values())
    return f"Left out for lack of failures: {text.counted(unfailed, 'component')}." if unfailed else ""


def _upload() -> PartsList | None:
    file = st.file_uploader("Parts list (CSV or Excel)")
    try:
        listed = read_parts(SourceFile(file.name, file.getvalue())) if file else None
        if listed:
            listed.system(DEFAULT_NU)
    except InputError as error:
        st.error(text.plain(in_page_words(str(error))))
        return None
    return listed


def _edit(listed: PartsList, unit: str) -> dict[str, System]:
    """The system as listed and, if the user has changed the list, as edited. Empty while that is impossible."""
    layout.heading("Parts list")
    st.caption("Change a cell, add a row or delete one to compare designs. Nothing is saved.")
    number = st.column_config.NumberColumn
    columns = {
        "component": st.column_config.TextColumn("Component"),
        "quantity": number("Quantity", step=1),
        "mttf": number(f"MTTF ({unit})", format="localized"),
        "fit": number("or FIT") if unit == "hours" else None,
        "test_hours": number("with test hours", format="localized") if unit == "hours" else None,
        "nu": number("Scatter ν"),
        "law": st.column_config.SelectboxColumn("Law", options=list(LAWS)),
    }
    rows = listed.rows.astype({"law": "str"}).reset_index(drop=True)
    rows["law"] = rows["law"].fillna("").str.strip().str.casefold().replace("", "dn")
    key = f"parts {pd.util.hash_pandas_object(rows).sum()}"
    rows = st.data_editor(
        rows, key=key, num_rows="dynamic", hide_index=True, column_config=columns, placeholder=""
    )
    edited = PartsList("The parts list", rows.set_axis(range(1, len(rows) + 1)))
    try:
        before, after = listed.system(DEFAULT_NU), edited.system(DEFAULT_NU)
    except InputError as error:
        st.error(text.plain(str(error)))
        return {}
    for note in edited.notes(DEFAULT_NU):
        (st.warning if note.level == "warning" else st.caption)(text.plain(note.message))
    return {"As listed": before} | ({} if after == before else {"As edited": after})


def _limit(fields: Fields, usual: Limit, unit: str) -> Limit:
    labels: dict[Criterion, str] = {
        "flow": f"Most failures per 1,000 {unit}",
        "mtbf": f"Least MTBF ({unit})",
        "failures": "Most failures since new",
    }
    chosen = fields.choice("Limit state", labels.values(), labels[usual.criterion])
    criterion = next(name for name, label in labels.items() if label == chosen)
    flow = usual.flow or 1e-3
    starts = {"flow": 1000 * flow, "mtbf": 1 / flow, "failures": 50 if usual.flow else usual.value}
    most = 1e5 if criterion == "failures" else 1e12
    value = fields.number(chosen, text.rounded(starts[criterion], 6), high=most, label_visibility="collapsed")
    return Limit(criterion, value / 1000 if criterion == "flow" else value)


def _table(systems: dict[str, System], limit: Limit, gamma: float, age: float, unit: str) -> pd.DataFrame:
    def row(system: System) -> dict[str, float | None]:
        life = _limit_life(system, limit, gamma)
        figures = {f"MTTF, {way} ({unit})": mttf for way, mttf in parts.mttfs(system).items()} | {
            f"Service life ({unit})": life.mean,
            f"{100 * gamma:g}% life ({unit})": life.gamma_life,
            f"Failures by {text.number(age)}": float(system.expected_failures(age)),
        }
        return {title: value and text.rounded(value, 4) for title, value in figures.items()}

    return pd.DataFrame([{"Design": name} | row(system) for name, system in systems.items()])
