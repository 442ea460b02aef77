"""Charts that compare one component's fitted life laws with its records."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np
import plotly.graph_objects as go
import scipy

from core.distributions.laws import Exponential, Law
from core.distributions.renewal import expected_failures
from core.estimation.misfit.changed_life import ChangedLife
from core.estimation.misfit.comparisons import By, LawComparison
from core.estimation.misfit.differing_assets import DifferingAssets
from core.estimation.misfit.early_failures import EarlyFailures
from core.estimation.misfit.partial_repairs import PartialRepairs
from core.estimation.quantile_accuracy import Accuracy
from core.estimation.survival import Steps
from core.numerics.arrays import Array
from dashboard.analysis.component import Component
from dashboard.analysis.law_check import law_check
from dashboard.charts.style import (
    ACTUAL,
    LAMBDA,
    LIMIT,
    OTHER,
    PREDICTED,
    QUANTILE,
    LineStyle,
    band,
    figure,
    line,
    mark,
)
from dashboard.output import text
from dashboard.output.findings import group_names
from data.model.days import date_of

_HEIGHT = 360
_MOST_POINTS = 250  # of a Kaplan–Meier curve; more cannot be seen, and slow the browser
_OTHER_FITS = (OTHER, LineStyle("#56B4E9", "longdashdot"), LineStyle("#B8A900", "dashdot"))  # reused in turn
_RIVAL = LIMIT
_RIVAL_NAMES = {
    EarlyFailures.code: "With early failures",
    PartialRepairs.code: "New part, before any repair",
    DifferingAssets.code: "With assets that differ",
}


def survival(component: Component, observed: Steps) -> go.Figure:
    """Plot the Kaplan–Meier curve with the share still working by each law, and by the rival that beats them."""
    chart = figure(_age(component), "Share still working", _HEIGHT)
    oldest = component.history.lives.age.max()
    _steps(chart, observed.thinned(_MOST_POINTS), "Kaplan–Meier", start=1, end=oldest)
    ages = np.linspace(0, oldest, 200)
    for name, surviving, style in _rival_curves(component, ages):
        line(chart, ages, surviving, name, style, yhoverformat=".1%")
    for name, law, style, shown in _laws(component):
        line(chart, ages, law.sf(ages), name, style, visible=shown or "legendonly", yhoverformat=".1%")
    return chart.update_yaxes(tickformat=".1~%", rangemode="normal")


def probability_plot(component: Component, observed: Steps) -> go.Figure:
    """Plot the failures on Weibull paper, where a Weibull law is straight and the constant rate has slope 1."""

    def paper(surviving: Array) -> Array:
        return np.log(-np.log(np.clip(surviving, 1e-12, 1 - 1e-12)))

    chart = figure(_age(component), "Share failed", _HEIGHT)
    observed = observed.thinned(_MOST_POINTS)
    inside = observed.values > 0
    x, y = observed.ages[inside], paper(observed.values[inside])
    chart.add_scatter(x=x, y=y, name="Failures", mode="markers", marker={"color": ACTUAL.colour, "size": 8})
    ages = np.geomspace(observed.ages[0] / 1.5, observed.ages[-1] * 1.5, 120)
    for name, surviving, style in _rival_curves(component, ages):
        line(chart, ages, paper(surviving), name, style)
    for name, law, style, shown in _laws(component):
        line(chart, ages, paper(law.sf(ages)), name, style, visible=shown or "legendonly")
    shares = np.array([1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.6, 0.9, 0.99])
    ticks = {"tickvals": paper(1 - shares), "ticktext": [f"{100 * share:g}%" for share in shares]}
    chart.update_yaxes(range=[y.min(initial=-1) - 0.7, y.max(initial=-5) + 0.9], **ticks)
    return chart.update_xaxes(
        type="log", minorloglabels="complete", dtick="D2" if ages[-1] < 1000 * ages[0] else 1
    ).update_layout(hovermode=False)


def mean_cumulative(component: Component, observed: Steps) -> go.Figure:
    """Plot the failures per asset by age, with each law's renewal function where that is comparable."""
    chart = figure(f"Asset's {_age(component).lower()}", "Failures per asset so far", _HEIGHT)
    _steps(chart, observed, "Mean cumulative function", start=0, end=observed.ages[-1])
    history = component.history
    if history.unbroken and not history.spans.entry.any() and not history.spans.settled.any():
        ages = np.linspace(0, observed.ages[-1], 200)
        for name, law, style, shown in _laws(component):
            if shown:
                line(chart, ages, history.quantity * expected_failures(law, ages), name, style)
    return chart


def observed_against_expected(component: Component, comparison: LawComparison) -> go.Figure:
    """Plot each group's failures as a bar, and those that the law in use expects with their Poisson range."""
    title = {
        By.AGE: f"Part's {_age(component).lower()}",
        By.DATE: "Parts fitted from",
        By.REPAIRS: "Earlier repairs",
        By.ASSET: "The asset's earlier record",
    }[comparison.by]
    chart, names, expected = figure(title, "Failures", 280), group_names(comparison), comparison.expected
    chart.add_bar(x=names, y=comparison.observed, name="Observed", marker_color=ACTUAL.faint(0.6))
    tail = (1 - component.setup.confidence) / 2
    low, high = scipy.stats.poisson.ppf([[tail], [1 - tail]], expected)
    bars = {"array": np.maximum(high - expected, 0), "arrayminus": np.maximum(expected - low, 0)}
    chart.add_scatter(
        x=names,
        y=expected,
        name="Expected by the law in use",
        mode="markers",
        marker={"color": PREDICTED.colour, "size": 10, "symbol": "diamond"},
        error_y=bars,
        yhoverformat=",.3~r",
    )
    if comparison.by is By.AGE:  # on two lines, so that long ages stay level
        ticks = [name.replace("–", "–<br>").replace(" ", "<br>") for name in names]
        chart.update_xaxes(tickvals=list(range(len(names))), ticktext=ticks, tickangle=0, tickfont_size=13)
    return chart.update_xaxes(type="category")


def accuracy(studies: Sequence[Accuracy], against: str, own: int) -> go.Figure:
    """Plot bias and scatter `against` "failures" or "units", with the fleet's `own` number marked."""
    chart = figure(f"{against.capitalize()} (ν known)", "Share of the true mean life", 300)
    x = [getattr(study, against) for study in studies]
    line(
        chart,
        x,
        [study.scatter for study in studies],
        "Scatter of one estimate",
        PREDICTED,
        yhoverformat=".1%",
    )
    line(chart, x, [study.bias for study in studies], "Bias (too low on average)", QUANTILE, yhoverformat=".1%")
    mark(chart, own, "Yours")
    return chart.update_yaxes(tickformat=".0%")


def _age(component: Component) -> str:
    return f"Age ({text.units(component.unit)})"


def _steps(chart: go.Figure, steps: Steps, name: str, start: float, end: float) -> None:
    """Draw a step function and its band, from the value `start` at age 0 to the age `end`."""
    x = np.concatenate([[0], np.repeat(steps.ages, 2), [end]])
    low, values, high = (np.repeat([start, *column], 2) for column in (steps.low, steps.values, steps.high))
    band(chart, x, low, high, "Its band", ACTUAL, showlegend=False)
    line(chart, x, values, name, ACTUAL)


def _rival_curves(component: Component, ages: Array) -> Iterator[tuple[str, Array, LineStyle]]:
    """Yield (name, share still working, style) for the rival that explains the record, if one does."""
    winner = law_check(component).winner
    if isinstance(winner, ChangedLife):
        date = text.month(date_of(winner.day))
        yield f"Fitted since {date}", np.median(winner.draws.sf(ages), axis=0), _RIVAL
        yield "Fitted before", np.median(winner.earlier.sf(ages), axis=0), LineStyle(_RIVAL.colour, "longdash")
    elif winner:
        yield _RIVAL_NAMES[winner.code], np.median(winner.draws.sf(ages), axis=0), _RIVAL


def _laws(component: Component) -> Iterator[tuple[str, Law, LineStyle, bool]]:
    """Yield (name, law, style, visible). Only the law in use, the quantile method's and λ are visible at first."""
    estimate = component.estimate
    if not estimate.model:
        return
    used, styles = estimate.model.law, cycle(_OTHER_FITS)
    yield f"{used.title} (in use)", used, PREDICTED, True
    if estimate.quantile.law and estimate.quantile.law != used:
        yield "Quantile method", estimate.quantile.law, QUANTILE, True
    for fit in estimate.verdict.fits.values():
        if not fit or fit.law == used:
            continue
        if isinstance(fit.law, Exponential):
            yield "λ", fit.law, LAMBDA, True
        else:
            yield f"{fit.law.title} fit", fit.law, next(styles), False
