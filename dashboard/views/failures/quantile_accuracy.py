"""The Failures page's simulation study: how good is a mean life from this many failures?"""

import numpy as np
import pandas as pd
import streamlit as st

from core.estimation.estimate import Estimate
from core.estimation.quantile_accuracy import failures_needed, quantile_accuracy
from dashboard.analysis.component import Component
from dashboard.charts import life_law as charts
from dashboard.output import text
from dashboard.output.cells import figure
from dashboard.output.life_law import quantile_is_contradicted, quantile_method
from dashboard.views.shared import layout

_MOST_FAILURES = 300  # the study is about the first few

study = st.cache_data(max_entries=500, show_spinner=False)(quantile_accuracy)


def show(component: Component) -> None:
    """Show how far the quantile estimate scatters with this many failures."""
    history, nu, confidence = component.history, component.setup.nu, component.setup.confidence
    units = max(round(history.spans.count.sum()) - history.failures * history.replaced, history.failures, 2)
    failures = int(np.clip(history.failures, 1, _MOST_FAILURES))
    own = study(units, failures, nu)
    st.markdown(
        f"**From the first {text.counted(failures, 'failure')} among {units:,} units of equal age, one estimate "
        f"scatters by {text.percent(own.scatter)} and lands within 5% of the truth "
        f"{text.percent(own.within_5_percent)} "
        f"of the time.** On average it is {abs(own.bias):.1%} too {'low' if own.bias > 0 else 'high'}. "
        f"All this holds only if ν really is {nu:g}."
    )
    if quantile_is_contradicted(component):
        st.warning(text.plain(quantile_method(component)))
    left, right = st.columns(2)
    with left:
        counts = np.unique(np.geomspace(1, min(max(3 * failures, 12), units, _MOST_FAILURES), 10).round()).astype(int)
        layout.show(charts.accuracy([study(units, count, nu) for count in counts.tolist()], "failures", failures))
    with right:
        sizes = np.unique(np.geomspace(max(failures, units / 10, 2), 3 * units, 8).round()).astype(int)
        layout.show(charts.accuracy([study(size, failures, nu) for size in sizes.tolist()], "units", units))

    left, right = st.columns(2)
    with left:
        width = st.slider("Wanted width of the interval, as a share of the estimate", 10, 100, 50, 5, format="%d%%")
        needed = failures_needed(units, nu, confidence, width / 100)
        if needed is None:
            st.markdown(f"Even if all {units:,} units failed, the interval would be wider than that.")
        elif needed <= history.failures:
            st.markdown(f"{text.counted(needed, 'failure')} would do, and there are {history.failures:,}.")
        else:
            st.markdown(
                f"That takes about **{text.counted(needed - history.failures, 'more failure')}**, {needed:,} in all."
            )
    with right:
        layout.table(component.cached("other nu", lambda: _with_other_nu(component)), "other_nu")


def _with_other_nu(component: Component) -> pd.DataFrame:
    unit, rows = text.units(component.unit), []
    for nu in sorted({0.4, 0.6, 0.8, 1.0, 1.2, component.setup.nu}):
        found = Estimate(component.history, nu, component.setup.confidence).quantile
        figures = {f"Mean life ({unit})": found.mttf, "At least": found.low, "At most": found.high}
        rows.append({"If ν were": nu} | {title: figure(value) for title, value in figures.items()})
    return pd.DataFrame(rows)
