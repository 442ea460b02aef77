"""The typed plan beside the present one."""

import plotly.graph_objects as go

from dashboard.analysis.plan_comparison import PlanSide
from dashboard.charts.style import OTHER, PREDICTED, figure, label
from dashboard.output import text
from dashboard.output.future import PRESENT, TYPED, part_names


def side_by_side(present: PlanSide, typed: PlanSide) -> go.Figure:
    """Draw the failures that each plan expects in each part of the horizon."""
    chart = figure("", "Failures expected", height=280)
    for name, side, ink, pattern in ((PRESENT, present, PREDICTED, ""), (TYPED, typed, OTHER, "/")):
        chart.add_bar(
            x=[label(part) for part in part_names(side)],
            y=side.by_part,
            name=name,
            marker={"color": ink.colour, "pattern_shape": pattern},
            text=[text.failures(count) for count in side.by_part],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
    return chart
