"""Values that the user types for a scenario. They start from the fleet's estimates, and are never saved."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.distributions.laws import DN, LAWS, Exponential, Law
from core.estimation.quantile import DEFAULT_NU
from dashboard.analysis.amounts.fleet_use import YEAR
from dashboard.analysis.component import Component
from dashboard.analysis.fleet import Analysis
from dashboard.analysis.mean_life import mean_life
from dashboard.output import text
from dashboard.output.life_law import starting_law
from dashboard.views.shared import layout

LONGEST = 1e12  # of any age or duration
_MOST_LIVES = 20  # in the service life that a page starts from; more are slow to compute
_NEAR_HEADLINE = 0.1  # a fitted law is moved this far to the headline mean life; further, it would misfit the log


@dataclass(frozen=True)
class Start:
    """The life that a page starts from, the laws at the edge of its uncertainty, and where it comes from."""

    law: Law
    unit: str
    source: str
    neighbours: tuple[Law, ...] = ()
    component: Component | None = None
    headline: float | None = None  # the mean life on the Failures page

    @classmethod
    def of(cls, component: Component | None, analysis: Analysis | None = None) -> "Start":
        example = DN(10_000, DEFAULT_NU)
        if not component:
            return cls(example, "hours", "These are example values: type your own.")
        unit, model = text.units(component.unit), component.estimate.model
        headline, mean = mean_life(analysis, component).mean if analysis else None, model.law.mean if model else None
        if mean and headline and abs(headline / mean - 1) <= _NEAR_HEADLINE:
            mean = headline
        known, bound = starting_law(component, mean, headline), component.estimate.quantile.low
        source = f"{component.name}: {known[0].lower()}{known[1:]}"
        if model and mean:
            return cls(model.law.scaled(mean / model.law.mean), unit, source, model.neighbours, component, headline)
        if bound:
            return cls(DN(bound, component.setup.nu), unit, f"{source} That bound is used.", (), component)
        return cls(example, unit, f"{source} These are example values: type your own.", (), component)

    @property
    def service_life(self) -> float:
        """Three mean lives or a year, but no more than twice the oldest age on record. Over a year, whole years."""
        oldest = (self.component and self.component.oldest_age) or math.inf
        a_year = min(YEAR, _MOST_LIVES * self.law.mean) if self.unit == "days" else 0
        life = min(max(3 * self.law.mean, a_year), 2 * oldest)
        return (
            YEAR * text.rounded(round(life / YEAR), 2) if self.unit == "days" and life > YEAR else text.rounded(life, 2)
        )

    def holds_for(self, law: Law) -> bool:
        """Whether `law` is still this one, to the figures that its fields show."""
        shown = [(each.name, text.rounded(each.mean), text.rounded(each.nu)) for each in (law, self.law)]
        return shown[0] == shown[1]

    def caveat(self, law: Law) -> str:
        return self.source if self.holds_for(law) else "The life is as you typed it."


class Fields:
    """A page's fields. An impossible value gets a message under its field, and `require` ends the page."""

    def __init__(self, *identity: object) -> None:
        self._identity, self._refusal = repr(identity), ""

    def _kept(self, key: str) -> dict[str, Any]:
        """A value lasts through changes of page, until the fields start from something else."""
        return {"key": f"{key} | {self._identity}", "persist_state": "session"}

    def refuse(self, message: str, label: str = "") -> None:
        st.markdown(f":red[:small[{text.plain(message)}]]")
        self._refusal = self._refusal or f"{label}: {message}".removeprefix(": ")

    def number(
        self, label: str, value: float, low: float = 1e-9, high: float = LONGEST, key: str = "", **look: Any
    ) -> float:
        """A number from `low` to `high`. While it is impossible, `value` stands in for later fields."""
        typed = self._typed(label, value, low, high, key, look)
        return value if typed is None else typed

    def optional(
        self, label: str, low: float = 1e-9, high: float = LONGEST, key: str = "", **look: Any
    ) -> float | None:
        return self._typed(label, None, low, high, key, look)

    def _typed(
        self, label: str, value: float | None, low: float, high: float, key: str, look: dict[str, Any]
    ) -> float | None:
        """Whole limits ask for a whole number."""
        if isinstance(low, int):
            look = {"value": value, "step": 1} | look
        else:
            step = text.rounded((value or 10) / 10, 1)
            look = {"value": None if value is None else float(value), "step": step, "format": "%.10g"} | look
        with st.container(gap=None, width=look.pop("width", "stretch")):
            typed = st.number_input(text.plain(label), **look | self._kept(key or label))
            if typed is None or low <= typed <= high:
                return typed
            bound = f"{text.number(low, 6)} or more" if typed < low else f"{text.number(high, 6)} or less"
            self.refuse("Must be above 0." if typed <= 0 < low < 1e-3 else f"Must be {bound}.", label)
        return None

    def share(self, label: str, value: float, low: float = 0.0, high: float = 100.0, **look: Any) -> float:
        return self.number(f"{label} (%)", 100 * value, low, high, **look) / 100

    def choice(self, label: str, options: Iterable[str], value: str, key: str = "", **look: Any) -> str:
        options = list(options)
        return st.selectbox(label, options, options.index(value), **self._kept(key or label), **look)

    def switch(self, label: str, value: bool, key: str = "", **look: Any) -> bool:
        return st.checkbox(label, value, **self._kept(key or label), **look)

    def words(self, label: str, key: str = "", **look: Any) -> str:
        return st.text_input(text.plain(label), **self._kept(key or label), **look)

    def view(self, options: list[str]) -> str:
        """Which chart to draw."""
        row = st.container(horizontal=True, horizontal_alignment="right")
        look: dict[str, Any] = {"default": options[0], "required": True, "label_visibility": "collapsed"}
        return row.segmented_control("Chart", options, **look | self._kept("chart")) or options[0]

    def laws(self, name: str, means: Iterable[float], nu: float, key: str = "") -> list[Law]:
        """Laws of the family `name` with these means, and a field for their scatter."""
        with st.container(gap=None):
            fixed = name == Exponential.name
            explained = "The standard deviation over the mean: 0.1 is like clockwork, 1 as at random."
            nu = self.number(
                "Scatter ν",
                1.0 if fixed else text.rounded(nu),
                min(0.02, text.rounded(nu)),
                max(10.0, text.rounded(nu)),
                f"{key} ν {fixed}",
                disabled=fixed,
                help=explained,
                step=0.1,
            )
            try:
                return [LAWS[name].with_moments(mean, nu) for mean in means]
            except ValueError as error:
                self.refuse(str(error))
        return [DN(mean, nu) for mean in means]

    def life(self, start: Start, label: str = "Mean life") -> Law:
        mean = self.number(
            f"{label} ({start.unit})", text.rounded(start.law.mean), high=max(LONGEST, 2 * start.law.mean)
        )
        with st.popover("For the engineer: life law", width="stretch"):
            name = self.choice("Law", LAWS, start.law.name, format_func=law_title)
            return self.laws(name, [mean], start.law.nu)[0]

    def require(self, answer: DeltaGenerator) -> None:
        """Without every value there is no answer; `answer` is the place where it would stand."""
        if self._refusal:
            with answer:
                layout.headline("Correct this value to see the answer.", self._refusal)
            st.stop()


def law_title(name: str) -> str:
    title = LAWS[name].title if name in LAWS else name
    return title[0].upper() + title[1:]
