"""The choice of a parts list: one asset of the open fleet, the papers' circuit board, or the user's file."""

import math
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core.estimation.quantile import DEFAULT_NU
from core.systems.limits import PARTS_CRITERIA, Limit
from core.systems.system import System
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.life_limits import REACH, limit_in_use, oldest_age
from dashboard.output import text
from dashboard.output.exports import csv_bytes
from dashboard.views.shared.scenario_inputs import Fields
from data.model.notes import InputError
from data.parts import COLUMNS, PartsList, read_parts
from data.reading import SourceFile
from data.samples import board

FLEET, SAMPLE, FILE = "One asset of this fleet", "Sample circuit board", "My own file"
WANTED = """
The list needs a row for each component, with `component`, `quantity`, and either its `mttf` in hours or its
datasheet's `fit` and `test_hours`. The scatter `nu` and the `law` are optional.
"""


@dataclass(frozen=True)
class PartsSource:
    """A parts list, with a limit to start from, and the age beyond which nothing is claimed."""

    listed: PartsList
    unit: str = "hours"
    limit: Limit | None = None
    until: float = math.inf
    remark: str = ""


def choose(analysis: Analysis | None) -> PartsSource | None:
    """Return the chosen parts list; None while a file is awaited."""
    options = [FLEET, SAMPLE, FILE] if analysis and analysis.system else [SAMPLE, FILE]
    chosen = Fields("system", options).choice("Parts of", options, options[0])
    if analysis and analysis.system and chosen == FLEET:
        return _asset(analysis, analysis.system)
    if chosen == SAMPLE:
        return PartsSource(board.parts_list(), limit=board.LIMIT, remark="The board is the 2016 paper's example.")
    listed = _upload()
    return PartsSource(listed) if listed else None


def explain_upload() -> None:
    """Say what a parts list must hold, and offer an example."""
    st.markdown(WANTED)
    st.download_button("Download an example", csv_bytes(board.parts_list().rows), "parts.csv")


def _asset(analysis: Analysis, system: System) -> PartsSource:
    rows = [
        (
            part.name,
            part.quantity,
            text.rounded(part.law.mean, 5),
            text.rounded(part.law.nu, 4),
            part.law.name,
        )
        for part in system.parts
    ]
    table = pd.DataFrame(rows, range(1, len(rows) + 1), ["component", "quantity", "mttf", "nu", "law"])
    unfailed, limit = len(analysis.components) - len(rows), limit_in_use(analysis)
    return PartsSource(
        PartsList("The fleet's parts list", table.reindex(columns=COLUMNS)),
        text.units(analysis.unit),
        limit if limit and limit.criterion in PARTS_CRITERIA else None,
        REACH * oldest_age(analysis),
        f"Left out for lack of failures: {text.counted(unfailed, 'component')}." if unfailed else "",
    )


def _upload() -> PartsList | None:
    file = st.file_uploader("Parts list (CSV or Excel)")
    try:
        listed = read_parts(SourceFile(file.name, file.getvalue())) if file else None
        if listed:
            listed.system(DEFAULT_NU)
    except InputError as error:
        st.error(text.plain(str(error)))
        return None
    return listed
