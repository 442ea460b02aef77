"""The papers' failures by age, Σ n Ω(age), allowing for the parts that the log shows being changed before they fail.

`core.distributions.renewal` is exact, but knows no schedule, and takes seconds for a law with a long tail. Here only
the curve's shape matters, so a fixed grid serves.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.distributions.laws import Law
from core.estimation.estimate import Estimate
from core.estimation.survival import Steps, kaplan_meier
from core.forecasting.asset_rates.curves import TabulatedShape
from core.numerics.arrays import Array
from core.observations.history import History, Known
from core.observations.lives import Lives

_MOST_COMPONENTS = 50  # those with the most failures shape the curve; the rest add their constant rate
_SETTLED_LIVES = 40  # mean lives, after which a position's flow is taken to have settled
_STEPS = 2048  # of a position's grid: at least 50 to a mean life
_NEAR, _FAR = 2, 100  # the spans of the fine and the coarse grid, in units of the oldest age
_DAMPING = np.exp(-8.0 * np.arange(_STEPS) / _STEPS)  # keeps a power series from wrapping round in an FFT
_FEWEST_CHANGES = 5  # parts changed before failing; fewer are no sign of a schedule
_AGES = np.concatenate([[0], np.geomspace(1e-3, _FAR, 1000)])  # of the table, in units of the oldest age


@dataclass(frozen=True, eq=False)
class RenewedPosition:
    """A position whose part has the life `law`, and is renewed when it fails (if `replaced`) or is changed.

    `kept` is the share of working parts that are left in place beyond each age; None if none is ever changed.
    """

    law: Law
    kept: Steps | None = None
    replaced: bool = True

    @classmethod
    def of(cls, history: History, law: Law) -> "RenewedPosition":
        """Return the position with the changes that the history shows."""
        last_day = np.full(history.meter_when_new.size, -np.inf)
        np.maximum.at(last_day, history.spans.asset, history.spans.end)
        spans = history.spans[history.spans.known == Known.LIFE]
        # A life that ends with its asset's record was not changed.
        changed = ~spans.failed & (spans.end < last_day[spans.asset]) & (spans.exit > spans.entry)
        if spans.count @ changed < _FEWEST_CHANGES:
            return cls(law, None, history.replaced)
        return cls(law, kaplan_meier(Lives.of(spans.exit, changed, spans.entry, spans.count)), history.replaced)

    def failures(self, ages: Array, oldest: float) -> Array:
        """Return the failures expected by each age, most accurately up to twice the `oldest`."""
        settled = _SETTLED_LIVES * self.law.mean
        near = self._on_grid(min(_NEAR * oldest, settled))
        if settled <= _NEAR * oldest:
            return near.cumulative(ages)
        far, join = self._on_grid(min(_FAR * oldest, settled)), near.ages[-1]
        return near.cumulative(np.minimum(ages, join)) + far.cumulative(np.maximum(ages, join)) - far.cumulative(join)

    def _on_grid(self, span: float) -> TabulatedShape:
        """Solve ω = f + e ∗ ω, where e is the chance that a life ends in each step, and f that it fails there."""
        step = span / _STEPS
        edges = step * np.append(0, np.arange(_STEPS) + 0.5)  # each life is rounded to the nearest step
        working, left_in = np.exp(self.law.log_sf(edges)), np.ones(edges.size)
        if self.kept:
            left_in = np.append(1, self.kept.values)[np.searchsorted(self.kept.ages, edges, "right")]
        fails = -np.diff(working) * (left_in[1:] + left_in[:-1]) / 2
        ends = -np.diff(working * left_in) * self.replaced
        f, e = np.fft.rfft([fails * _DAMPING, np.minimum(ends, 1 - 1e-9) * _DAMPING], 4 * _STEPS)
        in_step = np.maximum(np.fft.irfft(f / (1 - e))[:_STEPS] / _DAMPING, 0)
        return TabulatedShape(edges, np.append(0, np.cumsum(in_step)), float(in_step[_STEPS // 2 :].mean() / step))


def renewal_shape(estimates: Sequence[Estimate], oldest: float) -> TabulatedShape | None:
    """Return the failures by age of an asset whose parts are renewed, or None if no component has a life law."""
    ages = oldest * _AGES
    laws = [(item.history, item.model.law) for item in estimates if item.model]
    laws.sort(key=lambda pair: -pair[0].failures)
    failures = ages * sum(history.quantity / law.mean for history, law in laws[_MOST_COMPONENTS:])
    for history, law in laws[:_MOST_COMPONENTS]:
        failures += history.quantity * RenewedPosition.of(history, law).failures(ages, oldest)
    settled = float((failures[-1] - failures[-2]) / (ages[-1] - ages[-2]))
    return TabulatedShape(ages, failures, settled) if failures[-1] > 0 else None
