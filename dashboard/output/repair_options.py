"""Ways of repairing a part, compared in a manager's words."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from core.estimation.repair_depth import DepthEstimate
from core.maintenance.repair import RepairOutcome, RepairPolicy
from core.maintenance.spares import restorations_needed
from dashboard.analysis.amounts import availability, last_year
from dashboard.analysis.amounts.fleet_use import YEAR
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.output import text
from dashboard.output.amounts import amount, share

REPLACE, OVERHAUL, PATCH, USED, STORED = "Replace it", "Overhaul it", "Patch it", "Fit a used one", "Fit a stored one"
DOING = {
    REPLACE: "replacing it",
    OVERHAUL: "overhauling it",
    PATCH: "patching it",
    USED: "fitting a used one",
    STORED: "fitting a stored one",
}
_CLEARLY_CHEAPER = 0.01  # a smaller difference is within the solver's accuracy and the rounding


@dataclass(frozen=True, eq=False)
class RepairOption:
    """One of the options A, B and C: its `kind`, which is a key of `DOING`, and the `cost` of one repair if given."""

    letter: str
    kind: str
    policy: RepairPolicy
    cost: float | None

    @property
    def name(self) -> str:
        """Such as "A: replace it", with what is set out of sight."""
        limit = (
            [] if self.policy.restorations is None else [f"at most {text.counted(self.policy.restorations, 'time')}"]
        )
        others = ["other later lives"] * (len(self.policy.laws) > 1)
        return f"{self.letter}: {', '.join([self.kind.lower(), *limit, *others])}"


@dataclass(frozen=True, eq=False)
class RepairComparison:
    """The options that could be computed, for one part over `horizon` in the clock's `unit`.

    `use_per_hour` turns lost use into hours out of service, if it is known.
    """

    outcomes: Sequence[tuple[RepairOption, RepairOutcome]]
    horizon: float
    unit: str
    use_per_hour: float | None

    def headline(self, component: Component | None) -> str:
        """Return the failures to expect with each option."""
        if not self.outcomes:
            return "None of these options can be computed accurately."
        kinds = [option.kind for option, _ in self.outcomes]
        (doing, failures), *others = (
            (
                DOING[option.kind] + f" ({option.letter})" * (kinds.count(option.kind) > 1),
                text.failures(_failures(outcome)),
            )
            for option, outcome in self.outcomes
        )
        each = "a part" if component and component.history.quantity > 1 else "an asset"
        first = f"{doing.capitalize()} each time means about {failures} failures {each} in {self._period}"
        return "; ".join([first, *(f"{doing}, {failures}" for doing, failures in others)]) + "."

    def best(self) -> str:
        """Return which option costs least and which is out of service most, where they differ."""
        words, costs = [], {option.letter: _cost(option, outcome) for option, outcome in self.outcomes}
        priced = {letter: cost for letter, cost in costs.items() if cost}
        if len(priced) == len(costs) > 1 and len({option.cost for option, _ in self.outcomes}) > 1:
            (cheapest, least), (_, second), *_ = sorted(priced.items(), key=lambda item: item[1])
            if second > least * (1 + _CLEARLY_CHEAPER):
                words.append(f"Option {cheapest} costs least, about {amount(least)}.")
        down = {option.letter: _down(outcome) for option, outcome in self.outcomes}
        if down and down[worst := max(down, key=lambda letter: down[letter])]:
            lost = f"{text.number(100 * down[worst], 2)}% of the time"
            hours = f"about {amount(self._hours(down[worst]))} hours" if self.use_per_hour else lost
            words.append(f"Option {worst} is out of service most, {hours}.")
        return " ".join(words)

    def table(self, chance: float) -> pd.DataFrame:
        """Tabulate the options. A column that nothing was given for is left out."""
        rows = []
        for option, outcome in self.outcomes:
            down, cost = _down(outcome), _cost(option, outcome)
            rows.append(
                {
                    "Option": option.name,
                    "Failures": text.rounded(round(_failures(outcome), 3)),
                    "Cost": cost and text.rounded(cost),
                    "Hours out of service": text.rounded(self._hours(down)) if self.use_per_hour else None,
                    "Availability, this part alone (%)": float(share(1 - down)[:-1]),
                    "At the end (%)": float(share(min(float(outcome.availability[-1]), 1))[:-1]),
                    f"Repairs to allow for ({100 * chance:g}% sure)": _sufficient(option.policy, outcome, chance),
                    f"Failures per 1,000 {self.unit} at the end": text.rounded(round(1000 * outcome.flow[-1], 9)),
                }
            )
        table = pd.DataFrame(rows)
        never_down = not any(_down(outcome) for _, outcome in self.outcomes)
        return table.drop(columns=table.columns[3:6] if never_down else []).dropna(axis=1, how="all")

    @property
    def _period(self) -> str:
        if self.unit == "days" and self.horizon >= YEAR:
            years = text.number(self.horizon / YEAR, 2)
            return "a year" if years == "1" else f"{years} years"
        return f"{text.number(self.horizon, 6)} {self.unit}"

    def _hours(self, down: float) -> float:
        return down * self.horizon / (self.use_per_hour or 1)


def downtime_in_the_log(analysis: Analysis, component: Component, hours: float | None) -> str:
    """Return the downtime of a failure that the options start from, beside the fleet's."""
    if not hours:
        return "No downtime is on record for these failures: type it below."
    words = f"A failure keeps its asset out of service for about {amount(hours)} hours"
    if (up := availability(analysis)) and up.past is not None and len(analysis.components) > 1:
        own, whole = (last_year(analysis, "downtime", chosen).total for chosen in ([component], None))
        words += (
            f". {component.name} took {own:,.0f} of the fleet's {whole:,.0f} hours in the last 12 months, when its "
            f"availability was {share(up.past)}"
        )
    return f"{words}."


def depth_in_the_log(component: Component, found: DepthEstimate | None) -> str:
    """Return how much of its age a part keeps after the repairs on record."""
    if component.history.quantity > 1:
        return "The log cannot tell: that needs a component of which an asset has only one."
    if not found:
        return "The log cannot tell: too few assets have been watched from new through repeated failures."
    likely = f"{found.low:.0%} to {found.high:.0%}"
    repeats = f"{text.counted(found.repeats, 'failure')} after a repair"
    if not found.is_telling:
        return f"The log cannot tell: the {repeats} fit a part that keeps anything from {likely} of its wear."
    figures = f"about {found.depth:.0%} of the wear remains (likely {likely}), from {repeats}"
    if found.shows_wear_left:
        return f"Repairs leave these parts older than new: {figures}. Option B starts from that."
    if found.low:
        return f"The log cannot tell: the {repeats} show no wear, so there is none for a repair to leave behind."
    return f"Repairs may well leave these parts as good as new: {figures}."


def _failures(outcome: RepairOutcome) -> float:
    return float(outcome.expected_failures[-1])


def _cost(option: RepairOption, outcome: RepairOutcome) -> float | None:
    return option.cost and option.cost * _failures(outcome)


def _down(outcome: RepairOutcome) -> float:
    return max(round(1 - float(outcome.mean_availability), 8), 0.0)


def _sufficient(policy: RepairPolicy, outcome: RepairOutcome, chance: float) -> str:
    needed, allowed = restorations_needed(outcome.count_distribution, chance), policy.restorations
    return f"{needed:,}" if allowed is None or needed <= allowed else f"More than {allowed:,}"
