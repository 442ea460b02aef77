"""What if repairs were deeper, slower or limited in number?"""

import re
from dataclasses import replace
from functools import lru_cache

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import LAWS, Law
from core.distributions.renewal import AccuracyError
from core.estimation.repair_depth import DepthEstimate, estimate_depth, runs_of
from core.maintenance.repair import RepairOutcome, RepairPolicy, repair_outcome
from core.maintenance.spares import restorations_needed
from dashboard.analysis.component import Component
from dashboard.charts import what_if as charts
from dashboard.output import text
from dashboard.views.shared import layout
from dashboard.views.shared.scenario_inputs import LONGEST, Fields, Start, law_title

KINDS = ("As new", "Partly restored", "As before", "Worn spare", "Stored spare")
METHOD = """
A repair at age τ leaves the part as old as qτ (Kijima's first model): depth q = 0 is as new, and q = 1 is
as it was just before the failure. A worn spare starts at the age you give. A stored spare has waited since
the asset was new, ageing at a share of its rate in service.

The figures are for one position, new at age 0, and take the life as exact. They follow the chance of each
failure in turn, on a grid that is refined until the result holds to about 0.1%; if it will not, no figure
is given. With limited restorations the next failure is final, so fewer failures can mean more time out of
service.

As new and as before are not bounds. A DN part's hazard peaks and then falls, so a partial repair can give
the most failures. Where parts fail soon after fitting, an old part is safer than a new one.

The depth in the log is fitted together with a Weibull life, by maximum likelihood. It assumes that the
assets are alike: a few that fail far more than the rest can distort it.
"""


def show(start: Start, answer: DeltaGenerator) -> None:
    """Compare repair policies for one component."""
    depth = _logged_depth(start.component) if start.component else None
    shallow = depth if depth and depth.is_telling and depth.low > 0 else None
    if shallow:
        source = "The life is that of a new part, fitted together with the depth of repair in the log."
        start = replace(start, law=shallow.law, source=source)
    fields = Fields("repair", start.law)
    inputs, picture = st.columns([1, 3], gap="medium")
    with inputs:
        law = fields.life(start)
        horizon = fields.number(f"Service life ({start.unit})", start.service_life)
        gamma = fields.share("Chance that restorations suffice", 0.9, 1.0, 99.9, step=1.0)
    policies = {}
    for letter, kind, column in zip("ABC", KINDS, st.columns(3, border=True), strict=False):
        with column:
            name, policy = _scenario(fields, letter, kind, law, start.unit, shallow.depth if shallow else 0.3)
            policies[name] = policy
    fields.require(answer)

    results = {name: _outcome(policy, horizon) for name, policy in policies.items()}
    outcomes = {name: result for name, result in results.items() if isinstance(result, RepairOutcome)}
    with answer:
        falling = "Under this law old parts fail less than new ones, so a shallower repair can come out best. "
        layout.headline(_headline(outcomes, horizon, start.unit), falling * (law.nu > 1) + start.caveat(law))
        for name, result in results.items():
            if isinstance(result, str):
                st.warning(text.plain(f"No figure for {name}. {result}"))
    if outcomes:
        with picture:
            chart, measure = st.container(), fields.view(list(charts.REPAIR_MEASURES))
        with chart:
            layout.show(charts.repair_policies({name: outcomes.get(name) for name in results}, measure, start.unit))
        table = _table(policies, outcomes, gamma, start.unit)
        layout.table(table, "repair_policies", {table.columns[3]: st.column_config.NumberColumn(format="plain")})
    if start.component:
        layout.heading("How deep are the repairs in the log?")
        st.markdown(text.plain(_depth_words(start.component, depth)))
    layout.method(METHOD)


def _scenario(
    fields: Fields, letter: str, kind: str, law: Law, unit: str, usual_depth: float
) -> tuple[str, RepairPolicy]:
    left, right = st.columns(2)
    with left:
        kind = fields.choice(f"**{letter}**: after a repair", KINDS, kind, f"{letter} kind")
    with right:
        depth, spare_age = float(kind == "As before"), 0.0
        if kind == "Partly restored":
            explained = "The share of its age that the part keeps: 0 is as new, 1 as before."
            usual = text.rounded(usual_depth, 2)
            depth = fields.number("Depth q", usual, 0.0, 1.0, f"{letter} depth", help=explained, step=0.1)
        elif kind == "Worn spare":
            spare_age = fields.number(
                f"Its age ({unit})", text.rounded(min(law.mean / 2, LONGEST), 1), 0.0, key=f"{letter} age"
            )
        elif kind == "Stored spare":
            explained = "How fast a spare ages on the shelf, as a share of its rate in service."
            depth = fields.share("Shelf ageing", 0.1, key=f"{letter} shelf", help=explained)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        explained = "The use that is lost while one repair lasts, on average."
        down = fields.number(f"Repair time ({unit})", 0.0, 0.0, key=f"{letter} time", help=explained)
    with right.popover("More", width="stretch"):
        policy = RepairPolicy(
            (law, *_later_lives(fields, letter, law, unit)),
            depth,
            spare_age,
            _repair_time(fields, letter, down),
            fields.switch("The part ages during a repair", True, f"{letter} ages"),
            _restorations(fields, letter),
        )
    return f"{letter} ({', '.join([kind.lower(), *_extras(policy)])})", policy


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
    most = fields.optional("Restorations allowed", 0, 10_000, f"{letter} most", placeholder="No limit")
    return None if most is None else int(most)


def _extras(policy: RepairPolicy) -> list[str]:
    """What is set out of sight, under More."""
    limit = [] if policy.restorations is None else [text.counted(policy.restorations, "restoration")]
    return limit + ["other later lives"] * (len(policy.laws) > 1)


@lru_cache(maxsize=64)
def _outcome(policy: RepairPolicy, horizon: float) -> RepairOutcome | str:
    try:
        return repair_outcome(policy, horizon)
    except AccuracyError as error:
        return str(error)


def _headline(outcomes: dict[str, RepairOutcome], horizon: float, unit: str) -> str:
    if not outcomes:
        return "None of these policies can be computed accurately."
    *others, last = (
        f"{text.failures(outcome.expected_failures[-1])}{'' if i else ' failures'} with {name}"
        for i, (name, outcome) in enumerate(outcomes.items())
    )
    each = f"{', '.join(others)} and {last}" if others else last
    answer = f"In {text.number(horizon, 6)} {unit}, expect a position to have {each}."
    shares = {name: outcome.mean_availability for name, outcome in outcomes.items()}
    worst = min(shares, key=lambda name: shares[name])
    if shares[worst] > 0.9995:
        return answer
    return f"{answer} {worst[0]} is out of service most, {100 * (1 - shares[worst]):.1f}% of the time."


def _table(
    policies: dict[str, RepairPolicy], outcomes: dict[str, RepairOutcome], gamma: float, unit: str
) -> pd.DataFrame:
    rows = [
        {
            "Scenario": name,
            "Failures expected": text.rounded(round(outcome.expected_failures[-1], 3)),
            f"Restorations that suffice ({100 * gamma:g}%)": _sufficient(policies[name], outcome, gamma),
            f"Final flow (per 1,000 {unit})": text.rounded(round(1000 * outcome.flow[-1], 9)),
            "Average availability (%)": round(100 * outcome.mean_availability, 1),
            "Final availability (%)": round(100 * outcome.availability[-1], 1),
        }
        for name, outcome in outcomes.items()
    ]
    return pd.DataFrame(rows)


def _sufficient(policy: RepairPolicy, outcome: RepairOutcome, gamma: float) -> str:
    needed, allowed = restorations_needed(outcome.count_distribution, gamma), policy.restorations
    return f"{needed:,}" if allowed is None or needed <= allowed else f"More than {allowed:,}"


def _logged_depth(component: Component) -> DepthEstimate | None:
    return component.cached("depth", lambda: estimate_depth(*runs_of(component.history), component.setup.confidence))


def _depth_words(component: Component, found: DepthEstimate | None) -> str:
    if component.history.quantity > 1:
        return "The data cannot tell: the depth is estimated only for a component that an asset has one of."
    if not found:
        return "The data cannot tell: too few positions have been watched from new through repeated failures."
    likely = f"{text.number(found.low, 2)} to {text.number(found.high, 2)}"
    repeats = f"{text.counted(found.repeats, 'failure')} after a repair"
    if not found.is_telling:
        return f"The data cannot tell: any depth from {likely} fits the {repeats}."
    figures = f"depth about {text.number(round(found.depth, 4), 2)} (likely {likely}), from {repeats}"
    if found.low:
        return f"Repairs leave these parts older than new: {figures}. Scenario B starts from that depth."
    return f"Repairs may well leave these parts as good as new: {figures}."
