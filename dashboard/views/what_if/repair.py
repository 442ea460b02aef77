"""Should a failed part be replaced, overhauled or patched?"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import LAWS, Law
from core.distributions.renewal import AccuracyError
from core.estimation.repair_depth import DepthEstimate, estimate_depth, runs_of
from core.maintenance.repair import RepairOutcome, RepairPolicy, repair_outcome
from dashboard.analysis.amounts.per_failure import use_per_hour, usual_amount
from dashboard.analysis.component import Component
from dashboard.charts import what_if as charts
from dashboard.output import repair_options as words
from dashboard.output import text
from dashboard.output.life_law import other_mean_life
from dashboard.output.repair_options import DOING, OVERHAUL, PATCH, STORED, USED, RepairComparison, RepairOption
from dashboard.views.shared import layout, session
from dashboard.views.shared.scenario_inputs import LONGEST, Fields, Start, law_title

QUESTION = "When a part fails, should we replace it, overhaul it or patch it?"
METHOD = """
A repair at age τ leaves the part as old as qτ (Kijima's first model): the repair depth q is the wear that remains.
Replacing is as new (q = 0), and patching leaves it as it was just before the failure (q = 1). A used part starts at the
age you give. A stored spare has waited since the asset was new, ageing at a share of its rate in service.

The figures are for one position, new at age 0, and take the life as exact. They follow the chance of each
failure in turn, on a grid that is refined until the result holds to about 0.1%; if it will not, no figure
is given. With limited repairs the next failure is final, so fewer failures can mean more time out of
service. Availability counts this part alone.

Replacing and patching are not bounds. A DN part's hazard peaks and then falls, so a partial repair can give
the most failures. Where parts fail soon after fitting, an old part is safer than a new one.

The depth in the log is fitted together with a Weibull life, by maximum likelihood. It assumes that the
assets are alike: a few that fail far more than the rest can distort it.
"""
_EXPLAINED = (
    "Replacing leaves the part as good as new. Overhauling removes some of its wear. Patching gets it going again, as "
    "worn as it was."
)


@dataclass(frozen=True)
class _UsualRepair:
    """What each option starts from. Downtime is typed in hours if the `use_per_hour` is known, else in lost use."""

    depth: float = 0.3
    cost: float | None = None
    hours: float | None = None
    use_per_hour: float | None = 1.0


def show(start: Start, answer: DeltaGenerator) -> None:
    """Compare three ways of repairing one component."""
    analysis, component, usual, logged = session.analysis(), start.component, _UsualRepair(), ""
    depth = _logged_depth(component) if component else None
    if analysis and component:
        cost, hours = (usual_amount(analysis, measure, component) for measure in ("cost", "downtime"))
        usual = replace(usual, cost=cost, hours=hours, use_per_hour=use_per_hour(analysis))
        logged = words.downtime_in_the_log(analysis, component, hours) if component.history.failures else ""
    if depth and depth.shows_wear_left:
        source = "The life is that of a new part, allowing for the wear that repairs in the log leave behind."
        source += other_mean_life(depth.law.mean, start.headline, start.unit)
        start, usual = replace(start, law=depth.law, source=source), replace(usual, depth=depth.depth)
    fields = Fields("repair", start.law, usual)
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        law = fields.life(start)
        horizon = fields.number(f"Service life ({start.unit})", start.service_life)
        chance = fields.share("Allow for enough repairs, how sure", 0.9, 1.0, 99.9, step=1.0)
    options = []
    for letter, kind, column in zip("ABC", DOING, st.columns(3, border=True), strict=False):
        with column:
            options.append(_option(fields, letter, kind, law, start.unit, usual))
    fields.require(answer)

    results = {option: _outcome(option.policy, horizon) for option in options}
    outcomes = {option: result for option, result in results.items() if isinstance(result, RepairOutcome)}
    comparison = RepairComparison(list(outcomes.items()), horizon, start.unit, usual.use_per_hour)
    with answer:
        falling = "Here old parts fail less than new ones, so a lighter repair can come out best." * (law.nu > 1)
        layout.headline(comparison.headline(component), f"{start.caveat(law)} {logged} {comparison.best()} {falling}")
        for option, result in results.items():
            if isinstance(result, str):
                st.warning(text.plain(f"No figure for {option.name}. {result}"))
    if outcomes:
        with picture:
            chart, measure = st.container(), fields.view(list(charts.REPAIR_MEASURES))
        with chart:
            curves = {option.name: outcomes.get(option) for option in options}
            layout.show(charts.repair_policies(curves, measure, start.unit))
        layout.table(comparison.table(chance), "repair_options")
    if component:
        layout.heading("How thorough are the repairs in the log?")
        st.markdown(text.plain(words.depth_in_the_log(component, depth)))
    layout.method(METHOD)


def _option(fields: Fields, letter: str, kind: str, law: Law, unit: str, usual: _UsualRepair) -> RepairOption:
    left, right = st.columns(2)
    with left:
        kind = fields.choice(f"**Option {letter}**", DOING, kind, f"{letter} kind", help=_EXPLAINED)
    with right:
        depth, spare_age = float(kind == PATCH), 0.0
        if kind == OVERHAUL:
            explained = "The share of its age that the part keeps: 0 is as good as new, 100 as worn as it was."
            kept = text.rounded(usual.depth, 2)
            depth = fields.share("Wear that remains", kept, key=f"{letter} depth", help=explained, step=10.0)
        elif kind == USED:
            half = text.rounded(min(law.mean / 2, LONGEST), 1)
            spare_age = fields.number(f"Its age ({unit})", half, 0.0, key=f"{letter} age")
        elif kind == STORED:
            explained = "How fast a spare ages on the shelf, as a share of its rate in service."
            depth = fields.share("Shelf ageing", 0.1, key=f"{letter} shelf", help=explained)
    left, right = st.columns(2)
    with left:
        hours = text.rounded(usual.hours, 2) if usual.hours and usual.use_per_hour else 0.0
        label = f"Downtime each ({'hours' if usual.use_per_hour else unit + ' lost'})"
        down = fields.number(label, hours, 0.0, key=f"{letter} time") * (usual.use_per_hour or 1)
    with right:
        cost = fields.number("Cost each", text.rounded(usual.cost or 0), 0.0, key=f"{letter} cost")
    with st.popover("More", type="tertiary"):
        policy = RepairPolicy(
            (law, *_later_lives(fields, letter, law, unit)),
            depth,
            spare_age,
            _repair_time(fields, letter, down),
            fields.switch("The part ages during a repair", True, f"{letter} ages"),
            _restorations(fields, letter),
        )
    return RepairOption(letter, kind, policy, cost or None)


def _later_lives(fields: Fields, letter: str, law: Law, unit: str) -> list[Law]:
    explained = "The second life, the third and so on, with a space between. The last serves for all the rest."
    label, look = f"Mean of later lives ({unit})", {"placeholder": "Like the first", "help": explained}
    typed = fields.words(label, f"{letter} later", **look).split()
    means = [float(word) for word in typed if re.fullmatch(r"\d+(\.\d+)?", word)]
    if len(means) < len(typed) or len(means) > 10 or not all(0 < mean <= LONGEST for mean in means):
        fields.refuse("Type up to 10 numbers above 0, such as 8000 6000.", label)
        return []
    if not means:
        return []
    name = fields.choice("Law of later lives", LAWS, law.name, f"{letter} later law", format_func=law_title)
    return fields.laws(name, means, law.nu, f"{letter} later")


def _repair_time(fields: Fields, letter: str, mean: float) -> Law | float:
    options = ["fixed", *LAWS]
    name = fields.choice("Law of the repair time", options, "fixed", f"{letter} time law", format_func=law_title)
    return fields.laws(name, [mean], 0.5, f"{letter} time")[0] if mean and name != "fixed" else mean


def _restorations(fields: Fields, letter: str) -> int | None:
    most = fields.optional("Most repairs allowed", 0, 10_000, f"{letter} most", placeholder="No limit")
    return None if most is None else int(most)


@lru_cache(maxsize=64)
def _outcome(policy: RepairPolicy, horizon: float) -> RepairOutcome | str:
    try:
        return repair_outcome(policy, horizon)
    except AccuracyError as error:
        return str(error)


def _logged_depth(component: Component) -> DepthEstimate | None:
    return component.cached("depth", lambda: estimate_depth(*runs_of(component.history), component.setup.confidence))
